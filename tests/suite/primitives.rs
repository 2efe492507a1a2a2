//! Writes `docs/primitives.md` from the declarations of the kinds and primitives.

use nanoc::languages::base::{Kind, Meaning, Primitive, Sort};
use std::fs;

const PAGE: &str = "docs/primitives.md";

const INTRODUCTION: &str = "\
# Primitives

<!-- Made from the `values!` declarations by `NANOC_UPDATE=1 cargo test --test suite primitives`. -->

A primitive is written `%name(a, b)` in the language `primitive`, in those below it, and in templates
for them. Its operands are `a`, `b`, `c` and so on. It checks them against their sorts from left to
right, unless the program is typed; whatever else they must be is not checked. Integers wrap at the
target's width, and a path is a string that ends in a zero byte.
[Values and targets](values-and-targets.md) shows how to declare more.

| Behaviour | Meaning |
|---|---|
| pure | It has no effect, so it may be computed early, or dropped if its result is unused |
| query | It depends on the store or on the target, or makes something that can change. It is dropped if its result is unused. |
| effect | It is always performed, in its place |
| can fail | It can end the program even with operands of the right sorts, so it is never dropped |
";

fn one_line(documentation: &str) -> String {
    documentation.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn sort(sort: Sort) -> String {
    match sort {
        Sort::Any => "any".to_owned(),
        _ => {
            let names: Vec<&str> = sort.kinds().map(|kind| kind.name).collect();
            names.join(" or ")
        }
    }
}

fn behaviour(primitive: &Primitive) -> String {
    let word = match primitive.meaning {
        Meaning::Effect(_) => "effect",
        Meaning::Query(_) | Meaning::Block { mutable: true } => "query",
        Meaning::Build(kind) | Meaning::Select(kind, _) if kind.mutable => "query",
        _ => "pure",
    };
    if primitive.partial { format!("{word}, can fail") } else { word.to_owned() }
}

fn meaning(primitive: &Primitive) -> String {
    match (primitive.meaning, primitive.sets) {
        (Meaning::Build(kind), _) => format!("Makes {}.", kind.description),
        (Meaning::Test(kind), _) => format!("Whether `a` is {}.", kind.description),
        (Meaning::Select(_, index), _) => format!("Field {index} of `a`."),
        (_, Some(index)) => format!("Puts `b` in field {index} of `a`."),
        _ => one_line(primitive.documentation),
    }
}

fn kinds() -> String {
    let mut table = "| Kind | In messages | Family | Meaning |\n|---|---|---|---|\n".to_owned();
    for Kind { name, description, family, documentation, .. } in Kind::all() {
        assert!(!documentation.is_empty(), "kind `{name}` has no comment");
        let family = if family == description { "" } else { family };
        table += &format!("| {name} | {description} | {family} | {} |\n", one_line(documentation));
    }
    table
}

fn primitives() -> String {
    let mut table = "| Primitive | Operands | Result | Behaviour | Meaning |\n".to_owned();
    table += "|---|---|---|---|---|\n";
    for primitive in Primitive::all() {
        let operands: Vec<String> = primitive.operands.iter().copied().map(sort).collect();
        let meaning = meaning(primitive);
        assert!(!meaning.is_empty(), "`%{}` has no comment", primitive.name);
        table += &format!(
            "| `%{}` | {} | {} | {} | {meaning} |\n",
            primitive.name,
            operands.join(", "),
            sort(primitive.result),
            behaviour(primitive),
        );
    }
    table
}

#[test]
fn the_page_is_current() {
    let page =
        format!("{INTRODUCTION}\n## Kinds\n\n{}\n## Operations\n\n{}", kinds(), primitives());
    if std::env::var_os("NANOC_UPDATE").is_some() {
        fs::write(PAGE, &page).unwrap();
    }
    assert!(page == fs::read_to_string(PAGE).unwrap(), "{PAGE} is stale: set NANOC_UPDATE=1");
}
