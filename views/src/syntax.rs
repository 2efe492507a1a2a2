//! The constructs of the layer, and how they are written.

use crate::declare::{self, call, clause, cons, list, variable};
use nanoc_languages::atom::CAPITALISED;
use nanoc_languages::matching::Arm;
use nanoc_languages::ml::{CONSTRUCTOR, Composite, ITEM, Item, PATH, Part, SPECIFICATION};
use nanoc_languages::operator::{COMPARING, MULTIPLYING};
use nanoc_languages::prelude::*;

layer! {
    /// The declarations and the uses of views, whether there are modules or not.
    language view-terms: definition + variant + typedmatching + operator;

    /// A pattern, a value or a formula, as its place and its known variables decide.
    abstract class Term {}
    class Mention: Term { name: Name }
    class Anything: Term {}
    class Given: Term { value: Expr }
    /// A constructor or a view.
    class Built: Term { name: Name, argument: Term? }
    class Several: Term { parts: [Term] }
    class Called: Term { function: Expr, arguments: [Term] }
    class Negation: Term { inner: Term }
    class NotAll: Term { parts: [Term] }
    abstract class Joined: Term { left: Term, right: Term }
    class Plus: Joined;
    class Minus: Joined;
    class Times: Joined;
    class Equals: Joined;
    class Both: Joined;
    class Where: Joined;
    class AnyOf: Joined;
    class OneOf: Joined;

    /// A term with its own unknowns. `equal` is the library's `=`, or else [`Equalities`].
    class Clause: Part { export unknowns: [Binder], term: Term in unknowns, equal: Expr }
    /// The library's `=`, and the views that the terms of a clause know by these numbers.
    class Equalities: Expr { structural: Expr, numbers: [i64], views: [Name] }
    class Formal: Part { export name: Binder, stated: Type }
    /// `unknowns` has a bit for each formal.
    class Direction: Part { unknowns: i64, iterates: bool, body: Clause? }
    /// If it has a result, that is its last formal.
    class Head: Part {
        export name: Binder,
        formals: [Formal],
        has_result: bool,
        directions: [Direction] in formals,
        matches: Clause? in formals,
        ensures: Clause? in formals,
        body: Clause? in formals,
    }
    class Views: Item { export heads: [Head] in heads }
    class Invariant: Item { is_public: bool, formal: Formal, clause: Clause in formal }
    /// What a head says between its type and its body, while it is being parsed.
    annotation class Remark { word: Symbol, names: [Name], term: Term? }

    /// The uses of a view. They are written as those of a constructor.
    class Viewed: Composite { name: Name, export argument: Pattern? }
    class Viewing: Expr { name: Name, argument: Expr? }
    class ViewMatch: Expr { is_handler: bool, subject: Expr, arms: [Arm] }

    class Embedded: Composite { export clause: Clause }
    class Holds: Expr { clause: Clause }
    abstract class Query: Expr { clause: Clause, body: Expr in clause }
    class Each: Query;
    class Only: Query;

    category HEAD: Node;
    category DEFINED: Node;
    category VIEW_NAME: Symbol as "a capitalised name";
    category FORMALS: List<Node>;
    category FORMAL: Node as "a name";
    category RESULT: Node;
    category REMARK: Node;
    syntax ITEM = "view" heads:[DEFINED "and"]+ => Views
        | "invariant" "(" formal:FORMAL ")" "=" term:TERM => {
            declare::invariant(cx, false, formal, term)?
        };
    syntax SPECIFICATION = "view" head:HEAD => { cx.add(Views { heads: List::from_elem(head, 1) }) }
        | "invariant" "(" formal:FORMAL ")" "=" term:TERM => {
            declare::invariant(cx, true, formal, term)?
        };
    syntax DEFINED = head:HEAD "=" term:TERM => { declare::defined(cx, head, term)? };
    syntax HEAD = name:VIEW_NAME formals:FORMALS result:RESULT? remarks:[REMARK] => {
        declare::head(cx, name, formals, result, &remarks)?
    };
    syntax VIEW_NAME = name:CAPITALISED => name | "(" "=" ")" => { declare::EQUALITY.into() };
    syntax FORMALS = => { List::new() } | "(" all:[FORMAL ","]+ ")" => { all };
    syntax FORMAL = name:NAME ":" stated:TYPE => Formal;
    syntax RESULT = ":" stated:TYPE => stated;

    category MODE: Symbol;
    category PROMISE: Symbol;
    syntax MODE = "returns" => { "returns".into() } | "iterates" => { "iterates".into() };
    syntax PROMISE = "matches" => { "matches".into() }
        | "ensures" => { "ensures".into() }
        | "matches" "ensures" => { "both".into() };
    syntax REMARK = word:MODE "(" names:[NAME ","] ")" => {
            cx.add(Remark { word, names, term: None })
        }
        | word:MODE "(" names:[NAME ","] ")" "with" "(" it:TERM ")" => {
            cx.add(Remark { word, names, term: Some(it) })
        }
        | word:PROMISE "(" it:TERM ")" => {
            cx.add(Remark { word, names: List::new(), term: Some(it) })
        };

    syntax PATTERN = "(" "view" term:TERM ")" => {
        let clause = declare::binding(cx, term);
        cx.add(Embedded { clause })
    };
    syntax OPERAND = "(" "view" term:TERM ")" => {
        let clause = clause(cx, List::new(), term);
        cx.add(Holds { clause })
    };
    syntax OPERATION = "for" names:[NAME ","]+ "where" term:TERM "do" body:EXPRESSION "done" => {
            let clause = clause(cx, names, term);
            cx.add(Each { clause, body })
        }
        | "let" "view" names:[NAME ","]+ "where" term:TERM "in" body:EXPRESSION => {
            let clause = clause(cx, names, term);
            cx.add(Only { clause, body })
        };

    category TERM: Node as "a pattern or a formula";
    category REFINED: Node;
    category DISJUNCTION: Node;
    category CONJUNCTION: Node;
    category RELATION: Node;
    category ALIASED: Node;
    category LISTED: Node;
    category SUM: Node;
    category PRODUCT: Node;
    category APPLIED: Node;
    category SIMPLE: Node as "a pattern";
    syntax TERM = inner:REFINED => inner
        | "|" inner:REFINED => inner
        | left:TERM "|" right:REFINED => OneOf;
    syntax REFINED = inner:DISJUNCTION => inner | left:REFINED "where" right:DISJUNCTION => Where;
    syntax DISJUNCTION = inner:CONJUNCTION => inner
        | left:DISJUNCTION "||" right:CONJUNCTION => AnyOf;
    syntax CONJUNCTION = inner:RELATION => inner | left:CONJUNCTION "&&" right:RELATION => Both;
    syntax RELATION = inner:ALIASED => inner
        | left:ALIASED "=" right:ALIASED => Equals
        | left:ALIASED operator:COMPARING right:ALIASED => {
            call(cx, operator.as_str(), &[left, right])
        };
    syntax ALIASED = inner:LISTED => inner | left:ALIASED "as" right:LISTED => Both;
    syntax LISTED = inner:SUM => inner | head:SUM "::" tail:LISTED => { cons(cx, head, tail) };
    syntax SUM = inner:PRODUCT => inner
        | left:SUM "+" right:PRODUCT => Plus
        | left:SUM "-" right:PRODUCT => Minus;
    syntax PRODUCT = inner:APPLIED => inner
        | left:PRODUCT "*" right:APPLIED => Times
        | left:PRODUCT operator:MULTIPLYING right:APPLIED => {
            call(cx, operator.as_str(), &[left, right])
        }
        | left:PRODUCT "mod" right:APPLIED => { call(cx, "mod", &[left, right]) };
    syntax APPLIED = inner:SIMPLE => inner
        | "-" right:APPLIED => { declare::negative(cx, right) }
        | name:CONSTRUCTOR it:SIMPLE => { cx.add(Built { name, argument: Some(it) }) }
        | "notall" "(" parts:[TERM ","]+ ")" => NotAll
        | name:NAME arguments:[SIMPLE]+ => {
            let function = cx.text(name);
            call(cx, function, &arguments)
        }
        | path:PATH name:NAME arguments:[SIMPLE]+ => {
            let function = format!("{path}{}", cx.text(name));
            call(cx, &function, &arguments)
        };

    category CONSTANT: Node;
    syntax SIMPLE = name:NAME => {
            if cx.text(name) == "_" { cx.add(Anything {}) } else { cx.add(Mention { name }) }
        }
        | path:PATH name:NAME => {
            let text = format!("{path}{}", cx.text(name));
            let value = variable(cx, &text);
            cx.add(Given { value })
        }
        | name:CONSTRUCTOR => { cx.add(Built { name, argument: None }) }
        | value:CONSTANT => Given
        | "(" "val" value:EXPRESSION ")" => Given
        | "(" parts:[TERM ","]+ ")" => {
            if let [only] = parts[..] { only } else { cx.add(Several { parts }) }
        }
        | "[" all:[TERM ";"]+ "]" => { list(cx, &all) }
        | array:SIMPLE "." "(" index:TERM ")" => { call(cx, "Array.get", &[array, index]) };
    syntax CONSTANT = value:nanoc_languages::atom::NUMBER => Integer
        | code:nanoc_languages::character::CHAR => {
            cx.add(nanoc_languages::character::Character { code })
        }
        | literal:nanoc_languages::string::STRING => {
            cx.add(nanoc_languages::string::Text { literal })
        }
        | "true" => { cx.add(Boolean { value: true }) }
        | "false" => { cx.add(Boolean { value: false }) };
}
