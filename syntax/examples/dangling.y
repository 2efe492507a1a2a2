%token IF THEN ELSE test call
%%
statement: IF test THEN statement
         | IF test THEN statement ELSE statement
         | call
