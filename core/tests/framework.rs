//! The framework on toy languages of its own, which form a diamond: `both` extends `left` and
//! `right`, which extend `root`.

use nanoc_core::prelude::*;
use nanoc_core::{Language, Route, Scope, resolve};

layer! { language base; }

layer! {
    language root: base;

    abstract class Term {}
    abstract class Leaf: Term {}
    class Dot: Leaf {}
    class Use: Leaf { name: Name }
    class Twin: Term { first: Term, second: Term }
    class Abstraction: Term { name: Binder, body: Term in name }

    skip " +";
    token NAME: Name = "[a-z_][a-z_0-9]*";
    category TERM: Node;
    start TERM;
    syntax TERM = "." => Dot
        | name:NAME => Use
        | "(" first:TERM second:TERM ")" => Twin
        | "fn" name:NAME body:TERM => Abstraction;
}

layer! {
    language left: root;

    abstract class Marked {}
    extend Twin: Marked;
    class Square: Term { inner: Term }
    syntax TERM = "square" inner:TERM => Square;
}

layer! {
    language right: root;

    class Cube: Term { inner: Term }
    syntax TERM = "cube" inner:TERM => Cube;
}

layer! { language both: left + right; }
layer! { language joined = left + dotless; }
layer! { language dotless: root; withdraw Dot; }
layer! { language flat: base; class Count { nodes: i64 } category COUNT: Node; start COUNT; syntax COUNT = "n" => { cx.add(Count { nodes: 0 }) }; }

fn language(name: &str) -> &'static Language {
    Language::named(name).unwrap()
}

fn parse(name: &str, text: &str) -> Program {
    let mut program = Program::new(language(name));
    program.parse("test", text).unwrap();
    let root = program.root;
    resolve(&mut program, root, &mut Scope::default());
    assert!(!program.has_errors());
    program
}

#[test]
fn a_set_of_layers_has_one_identity() {
    assert_eq!(language("left+right"), language("right+root+left"));
    assert_ne!(language("left+right"), language("both"));
    assert_eq!(language("dotless+left").name(), "joined");
    assert!(language("both").includes("root") && !language("left").includes("right"));
}

#[test]
fn a_later_layer_adds_a_superclass_for_itself_only() {
    let program = parse("both", "(. .)");
    let marked = |name| program.view(language(name)).get::<Marked>(program.root).unwrap().is_some();
    assert_eq!(["root", "right", "left", "both"].map(marked), [false, false, true, true]);
}

#[test]
fn a_withdrawn_construct_is_neither_parsed_nor_seen() {
    assert!(Program::new(language("dotless")).parse("test", ".").is_err());
    let program = parse("root", ".");
    let refusal = program.view(language("dotless")).get::<Term>(program.root).unwrap_err();
    assert_eq!(refusal.message(), "`Dot` of layer `root` is not part of `dotless`");
}

#[derive(Clone, Default, Debug, PartialEq, serde::Serialize)]
struct Visits(u32);

impl Extension for Visits {
    const LAYER: &'static str = "root";
}

#[derive(Clone, Default, Debug, PartialEq, serde::Serialize)]
struct Colour(String);

impl Extension for Colour {
    const LAYER: &'static str = "left";
}

#[test]
fn an_extension_object_is_made_once_under_a_diamond() {
    let mut program = parse("both", ".");
    let (root, nodes) = (program.root, program.node_count());
    for name in ["left", "right", "both"] {
        program.set_language(language(name));
        program.extension_mut::<Visits>(root).0 += 1;
    }
    assert_eq!(program.extension(root), Some(&Visits(3)));
    assert_eq!(program.node_count(), nodes, "a change of view copies nothing");
}

#[test]
fn extension_objects_are_seen_by_their_languages_and_cloned_with_their_nodes() {
    let mut program = parse("both", "fn x x");
    let root = program.root;
    program.extension_mut::<Colour>(root).0 += "red";
    let copy = program.copy(root);
    program.extension_mut::<Colour>(copy).0 += "dish";
    let colour =
        |name, node| program.view(language(name)).extension::<Colour>(node).map(|it| it.0.as_str());
    assert_eq!(
        [colour("left", root), colour("both", copy), colour("right", root)],
        [Some("red"), Some("reddish"), None]
    );
    assert_ne!(program.binders(root), program.binders(copy));
}

type Naming = fn(&Program, Node) -> String;

static DESCRIBE: Operator<Naming> =
    Operator::<Naming>::new("describe", "root", Term::class).optional();

#[cases(DESCRIBE, root)]
fn describe_root(cx: &Program, node: Node) -> String {
    match node {
        Term {} => "root term".to_owned(),
        Leaf {} => format!("root leaf, {}", next!()),
        Dot {} => format!("root dot, {}", next!()),
    }
}

#[cases(DESCRIBE, left)]
fn describe_left(cx: &Program, node: Node) -> String {
    match node {
        Term {} => format!("left term, {}", next!()),
    }
}

#[cases(DESCRIBE, right)]
fn describe_right(cx: &Program, node: Node) -> String {
    match node {
        Twin { first: Dot {}, .. } => "right twin".to_owned(),
    }
}

#[cases(DESCRIBE, both)]
fn describe_both(cx: &Program, node: Node) -> String {
    match node {
        Twin { .. } => {
            let [left, right] = [DESCRIBE.named::<Term>("left"), DESCRIBE.named::<Twin>("right")];
            format!("{} and {}", left(cx, node), right(cx, node))
        }
    }
}

fn describe(name: &str, text: &str) -> String {
    let program = parse(name, text);
    DESCRIBE.case(&program, program.root)(&program, program.root)
}

#[test]
fn the_language_decides_before_the_class() {
    assert_eq!(describe("root", "."), "root dot, root leaf, root term");
    assert_eq!(describe("left", "."), "left term, root dot, root leaf, root term");
    assert_eq!(describe("both", "."), describe("left", "."));
}

#[test]
fn a_node_that_no_arm_matches_goes_to_the_next_case() {
    assert_eq!(
        [describe("right", "(. .)"), describe("right", "(cube . .)")],
        ["right twin", "root term"]
    );
}

#[test]
fn the_sides_of_a_diamond_are_ambiguous_until_its_foot_calls_them_by_name() {
    let clash = language("left+right").check().unwrap_err();
    assert_eq!(
        clash.message(),
        "layers `left` and `right` clash: operator `describe` is ambiguous for `Twin`"
    );
    assert_eq!(clash.to_string().matches("core/tests/framework.rs:").count(), 2);
    assert_eq!(describe("both", "(. .)"), "left term, root term and right twin");
}

static WEIGH: Operator<Naming> = Operator::<Naming>::new("weigh", "joined", Leaf::class);

#[cases(WEIGH, root)]
fn weigh(cx: &Program, node: Node) -> String {
    match node {
        Dot {} => "light".to_owned(),
    }
}

#[test]
fn a_missing_case_is_found_without_a_program() {
    let missing = language("joined").check().unwrap_err();
    assert_eq!(
        missing.message(),
        "operator `weigh` of layer `joined` has no case for `Use` of layer `root`"
    );
    assert!(language("left").check().is_ok());
}

#[translator(left -> root)]
fn expand_square(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Square { inner: inner @ Dot {} } => inner,
        Square { inner } => quote!(cx, "fn x ($inner $inner)"),
    }
}

#[translator(right -> left)]
fn expand_cube(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Cube { inner } => quote!(cx, "square square $inner"),
    }
}

#[translator(root -> flat, strict)]
fn count_nodes(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Dot {} | Use { .. } | Twin { .. } | Abstraction { .. } => {
            let counts: Vec<Node> =
                cx.children(node).into_iter().map(|child| cx.translate(child)).collect();
            let nodes =
                1 + counts.into_iter().map(|count| cx.read::<Count>(count).nodes).sum::<i64>();
            cx.add(Count { nodes })
        }
    }
}

layer! { language careless: base; start TERM; }

#[translator(flat -> careless, strict)]
fn forget_everything(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Dot {} => node,
    }
}

#[pass(root, level = 1, after = "z-first")]
fn a_second(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}

#[pass(root, level = 1, after = "expand-square")]
fn z_first(_: &mut Program) -> Result<(), Diagnostic> {
    Ok(())
}

fn compile(from: &str, to: &str, text: &str) -> Program {
    let mut program = parse(from, text);
    for step in Route::new(language(from), &[language(to)], 0).unwrap().steps() {
        assert!(step.run(&mut program, true), "{:?}", program.take_diagnostics());
    }
    program
}

#[test]
fn the_scheduler_finds_the_route_and_runs_each_goal_once_after_its_prerequisites() {
    let route = |from, level| {
        let route = Route::new(language(from), &[language("flat")], level).unwrap();
        route.steps().iter().map(|step| step.pass.name).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(route("root", 0), "count-nodes");
    assert_eq!(route("both", 0), "expand-cube expand-square count-nodes");
    assert_eq!(route("both", 1), "expand-cube expand-square z-first a-second count-nodes");
    assert!(Route::new(language("flat"), &[language("root")], 0).is_err());
}

#[test]
fn a_translator_carries_the_rest_over_and_shares_what_it_does_not_change() {
    let program = compile("left", "root", "((. .) square .)");
    assert_eq!(program.to_text(), "((. .) .)\n");
    assert!(
        program.read::<Twin>(program.root).first.index()
            < parse("left", "((. .) square .)").node_count()
    );
}

#[test]
fn a_template_is_hygienic_and_copies_what_it_uses_twice() {
    assert_eq!(compile("left", "root", "fn x square x").to_text(), "fn x fn x_1 (x x)\n");
    assert_eq!(compile("left", "root", "square fn y y").to_text(), "fn x (fn y y fn y_1 y_1)\n");
}

#[test]
fn translators_compose() {
    let program = compile("both", "flat", "cube (. .)");
    assert_eq!(program.read::<Count>(program.root).nodes, 2 + 2 * (2 + 2 * 3));
}

#[test]
fn a_strict_translator_needs_a_rule_for_everything() {
    let refusal = Route::new(language("flat"), &[language("careless")], 0).err().unwrap();
    assert!(refusal.message().contains("has no rule for `Count` of layer `flat`"), "{refusal}");
}
