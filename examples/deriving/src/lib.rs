//! `[@@deriving show]`: a printer for each type that asks for one.

use nanoc::languages::datatype::{Declaration, Types};
use nanoc::languages::definition::BINDING;
use nanoc::languages::matching::ARM;
use nanoc::languages::ml::{GROUP, Named, Row, attributes};
use nanoc::languages::record::{Label, Labels};
use nanoc::languages::string::Text;
use nanoc::languages::typed::Placeholder;
use nanoc::languages::typedpair::Product;
use nanoc::languages::variant::{Variant, Variants};
use nanoc::prelude::*;

layer! {
    /// `[@@deriving show]`.
    language deriving: minicaml;
}

/// Defines a printer after each type that asks for one.
#[translator(deriving, check, before = "resolve-names")]
fn derive_show(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Types { declarations } if declarations.iter().any(|&it| asks_for_show(cx, it)) => {
            let printers: Vec<Node> = declarations.iter().map(|&it| definition(cx, it)).collect();
            quote!(cx, GROUP "$node let rec $( $printers ) and *")
        }
    }
}

fn asks_for_show(program: &Program, declaration: Node) -> bool {
    attributes(program, declaration).iter().any(|it| it.name == "deriving" && it.payload == "show")
}

fn definition(cx: &mut Rewriter, declaration: Node) -> Node {
    let Declaration { parameters, name, manifest, representation } = cx.read(declaration);
    let shown = match (representation, manifest) {
        (Some(own), _) if cx.is::<Labels>(own) => record(cx, own),
        (Some(own), _) => {
            let constructors = cx.read::<Variants>(own).constructors;
            let cases: Vec<Node> = constructors.into_iter().map(|it| case(cx, it)).collect();
            quote!(cx, EXPRESSION "function $( $cases )|*")
        }
        (None, Some(same)) => printer(cx, same),
        (None, None) => refuse(cx, declaration, "an abstract type"),
    };
    let function = printer_name(cx, name);
    let parameters: Vec<Name> = parameters.iter().map(|it| parameter_name(cx, *it)).collect();
    quote!(cx, BINDING "$function = fun $( $parameters )* value -> $shown value")
}

fn record(cx: &mut Rewriter, labels: Node) -> Node {
    let mut parts = Vec::new();
    for label in cx.read::<Labels>(labels).labels {
        let Label { name, stated, .. } = cx.read(label);
        let (show, caption, field) = (printer(cx, stated), caption(cx, name), mention(cx, name));
        parts.push(quote!(cx, EXPRESSION r#"fun it -> $caption ^ " = " ^ $show it.$field"#));
    }
    quote!(cx, EXPRESSION r#"fun record ->
        "{ " ^ String.concat "; " (List.map (fun part -> part record) [$( ($parts) );*]) ^ " }""#)
}

fn case(cx: &mut Rewriter, variant: Node) -> Node {
    let Variant { name, arguments } = cx.read(variant);
    let (caption, constructor) = (caption(cx, name), mention(cx, name));
    let (names, text) = components(cx, &arguments);
    match arguments.len() {
        0 => quote!(cx, ARM "$constructor -> $caption"),
        1 => quote!(cx, ARM r#"$constructor $( $names )* -> "(" ^ $caption ^ " " ^ $text ^ ")""#),
        _ => {
            quote!(cx, ARM r#"$constructor ($( $names ),*) -> "(" ^ $caption ^ " (" ^ $text ^ "))""#)
        }
    }
}

/// A new variable for each type, and an expression that shows them all.
fn components(cx: &mut Rewriter, types: &[Node]) -> (Vec<Name>, Node) {
    let names: Vec<Name> = types.iter().map(|_| cx.fresh("part")).collect();
    let printers: Vec<Node> = types.iter().map(|&it| printer(cx, it)).collect();
    let text = quote!(cx, EXPRESSION r#"String.concat ", " [$( $printers $names );*]"#);
    (names, text)
}

/// A function from the values of a type to strings.
fn printer(cx: &mut Rewriter, written: Node) -> Node {
    if let Some(Named { name, arguments }) = cx.get(written) {
        let inner: Vec<Node> = arguments.iter().map(|&it| printer(cx, it)).collect();
        named(cx, name, &inner)
    } else if let Some(Placeholder { spelling }) = cx.get(written) {
        let name = parameter_name(cx, spelling);
        cx.add(Variable { name })
    } else if cx.is::<Product>(written) || cx.is::<Row>(written) {
        let (names, text) = components(cx, &cx.children(written));
        quote!(cx, EXPRESSION r#"fun ($( $names ),*) -> "(" ^ $text ^ ")""#)
    } else if cx.is::<Arrow>(written) {
        quote!(cx, EXPRESSION r#"fun _ -> "<fun>""#)
    } else {
        refuse(cx, written, "this type")
    }
}

fn named(cx: &mut Rewriter, name: Name, inner: &[Node]) -> Node {
    match (cx.text(name), inner) {
        ("int", []) => quote!(cx, EXPRESSION "string_of_int"),
        ("bool", []) => quote!(cx, EXPRESSION "string_of_bool"),
        ("float", []) => quote!(cx, EXPRESSION "string_of_float"),
        ("char", []) => quote!(cx, EXPRESSION r#"Printf.sprintf "%C""#),
        ("string", []) => quote!(cx, EXPRESSION r#"Printf.sprintf "%S""#),
        ("unit", []) => quote!(cx, EXPRESSION r#"fun () -> "()""#),
        ("option", [show]) => {
            quote!(cx, EXPRESSION r#"function None -> "None" | Some x -> "(Some " ^ $show x ^ ")""#)
        }
        ("list", [show]) => {
            quote!(cx, EXPRESSION r#"fun all -> "[" ^ String.concat "; " (List.map $show all) ^ "]""#)
        }
        ("array", [show]) => quote!(cx, EXPRESSION
            r#"fun all -> "[|" ^ String.concat "; " (List.map $show (Array.to_list all)) ^ "|]""#),
        _ => {
            let function = printer_name(cx, name);
            quote!(cx, EXPRESSION "$function $( $inner )*")
        }
    }
}

/// `M.show_point` for `M.point`. It is resolved as if the program had written it.
fn printer_name(program: &mut Program, its_type: Name) -> Name {
    let text = program.text(its_type);
    let (path, last) = text.split_at(text.rfind('.').map_or(0, |dot| dot + 1));
    let suffix = if last == "t" { String::new() } else { format!("_{last}") };
    program.unresolved(format!("{path}show{suffix}").as_str())
}

fn parameter_name(program: &mut Program, parameter: Symbol) -> Name {
    program.unresolved(format!("show{parameter}").as_str())
}

/// A use of a constructor or a field.
fn mention(program: &mut Program, name: Name) -> Name {
    let spelling = program.spelling(name);
    program.unresolved(spelling)
}

fn caption(program: &mut Program, name: Name) -> Node {
    let text = Text::of(program.text(name).as_bytes());
    program.add(text)
}

fn refuse(cx: &mut Rewriter, node: Node, what: &str) -> Node {
    let error = cx.error(node, format!("`show` cannot be derived for {what}"));
    cx.report(error);
    quote!(cx, EXPRESSION r#"fun _ -> """#)
}
