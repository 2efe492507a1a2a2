%{
/// A name and its value.
pub type Setting<'input> = (&'input str, String);
%}
%define parse.depth 50
%parse-param {log: &mut Vec<String>}
%token <&'input str> NAME "name"
%token <String> TEXT
%token END 0
%type <Vec<Setting<'input>>> file settings
%type <Option<Setting<'input>>> setting
%type <String> value joined
%nonassoc "<="
%%
file: settings END
settings: %empty { Vec::new() }
  | settings[all] setting { $all.extend($setting); $$ = $all; }
setting: "name"[key] '=' { log.push(format!("{} $1 }}", $key)) } <usize>{ $1.len() } value ';'
    { Some(($key, $5.repeat($4))) }
  | error ';' { None }
value: TEXT | '(' value ')' { $2 } | joined TEXT { $1 + &$2 } | value "<=" value { $1.min($3) }
joined: value '+'
%nonassoc '+';
