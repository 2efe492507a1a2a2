%token NAME
%%
list: list ',' item | item
item: NAME | NAME '(' list ')'
