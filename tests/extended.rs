//! Mini-Caml with layers from outside.

use nanoc::prelude::*;

layer! {
    /// `larger a b`, which knows nothing of Mini-Caml.
    language larger: expr;

    class Larger: Expr { left: Expr, right: Expr }
    syntax APPLICATION = "larger" left:OPERAND right:OPERAND => Larger;
}

#[cases(TYPE_OF, larger)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Larger { left, right } => cx.expect_a(left, Int {}).and(cx.expect_a(right, Int {})),
    }
}

/// Compares the operands.
#[translator(larger -> let + cond)]
fn expand_larger(cx: &mut Rewriter, node: Node) -> Node {
    match node {
        Larger { left, right } => {
            quote!(cx, "let x = $left in let y = $right in if x < y then y else x")
        }
    }
}

mod repeat {
    use nanoc::prelude::*;

    layer! {
        /// `repeat e until c done`, which builds on the loops of Mini-Caml.
        language repeat: minicaml;

        class Repeat: Expr { body: Expr, condition: Expr }
        syntax OPERATION = "repeat" body:EXPRESSION "until" condition:EXPRESSION "done" => Repeat;
    }

    #[cases(TYPE_OF, repeat)]
    fn type_of(cx: &mut Checker, node: Node) -> Typing {
        match node {
            Repeat { body, condition } => {
                cx.expect_a(condition, Bool {}).and(cx.expect_named(body, "unit"))
            }
        }
    }

    /// Runs the body within the condition of a `while`.
    #[translator(repeat -> loops)]
    fn expand_repeat(cx: &mut Rewriter, node: Node) -> Node {
        match node {
            Repeat { body, condition } => {
                quote!(cx, "while $body; if $condition then false else true do () done")
            }
        }
    }
}

const SOURCE: &str = "
    module F (X : sig val least : int end) = struct let lift n = larger n X.least end
    module M : sig val lift : int -> int end = F (struct let least = 2 end)
    module S = Set.Make (Int)
    let x = ref 0
    let () = repeat Printf.printf \"%d \" (M.lift !x); incr x until !x > 3 || S.mem 9 S.empty done";

#[test]
fn two_layers_work_in_the_evaluator_and_on_a_machine() {
    for target in [&["--to", "minicaml+larger+repeat"][..], &["--to", "ppc"]] {
        let done = nanoc::capture(
            &[&["run", "--lang", "minicaml+larger+repeat"], target].concat(),
            SOURCE,
        );
        assert_eq!(done.errors + &done.output, "2 2 2 3 ");
    }
}

#[test]
fn their_constructs_are_checked() {
    let done = nanoc::capture(&["check", "--lang", "minicaml+larger"], "let x = larger 1 \"a\"");
    assert!(done.status == 1 && done.errors.contains("`string`, but `int` is expected"));
}

const INTEGER: Sort = Sort::Only(&nanoc::languages::base::INTEGER);

values! {
    static TRIPLE: Primitive =
        Primitive::pure("triple", &[INTEGER], INTEGER, |it| Ok((3 * it[0].number()).into()));
}

// The collector has a `mark` and a `reach` of its own.
nanoc_support::inventory::submit!(nanoc::RuntimeSource {
    name: "triple.low",
    text: "constant mark = 3
        function reach(n) = n * mark
        inline primitive_triple(n) = tagged(reach(untagged(n)))",
});

#[test]
fn a_routine_may_have_the_name_of_one_of_the_run_time_system() {
    let flags = ["run", "-O0", "--stress", "1", "--lang", "primitive", "--to", "ppc"];
    let done = nanoc::capture(&flags, "%triple(14)");
    assert_eq!(done.errors + &done.output, "42\n");
}

mod mutable_kinds {
    use nanoc::prelude::*;

    values! {
        static LINK: Kind = Kind::data("link", "a link", &["label", "next"], "link ^ ^")
            .with_setters(&["set_label", "set_next"]);
    }

    layer! {
        /// `relabel e`, which puts `e` in a new link and reads it again. It has a type, so that
        /// the optimisations for typed programs meet a mutable kind.
        language relabel: expr;

        class Relabel: Expr { value: Expr }
        syntax APPLICATION = "relabel" value:OPERAND => Relabel;
    }

    #[cases(TYPE_OF, relabel)]
    fn type_of(cx: &mut Checker, node: Node) -> Typing {
        match node {
            Relabel { value } => cx.infer(value),
        }
    }

    /// Changes the link in a function, so that the link escapes.
    #[translator(relabel -> letrec + let + cond + primitive)]
    fn expand_relabel(cx: &mut Rewriter, node: Node) -> Node {
        match node {
            Relabel { value } => quote!(
                cx,
                "let link = %link(0, 0) in
                 let rec after n = if n > 0 then after (n - 1) else %set_label(link, $value) in
                 let _ = after 3 in %label(link)"
            ),
        }
    }

    const LANGUAGE: &str = "lcpair+let+cond+letrec+primitive";

    fn prints_everywhere(language: &str, source: &str, expected: &str) {
        let ways: [&[&str]; 6] = [
            &[],
            &["--to", "kernel"],
            &["--to", "cps"],
            &["--to", "ppc", "--engine", "sim", "--stress", "1", "--nursery", "0"],
            &["--to", "ppc", "--engine", "sim", "--nursery", "256"],
            &["--to", "ppc64le", "--engine", "sim", "--stress", "2"],
        ];
        for way in ways {
            for level in ["-O0", "-O2"] {
                let flags = [&["run", "--verify", "--lang", language, level], way].concat();
                let done = nanoc::capture(&flags, source);
                assert_eq!((done.errors + &done.output).trim_end(), expected, "{flags:?}");
            }
        }
    }

    #[test]
    fn a_read_sees_the_latest_write() {
        let source = "let a = %link(1, 2) in let before = %next(a) in
            let _ = %set_next(a, -3) in (before, (%next(a), a))";
        prints_everywhere(LANGUAGE, source, "(2, (-3, link 1 (-3)))");
        prints_everywhere(
            "letpoly+pair+relabel",
            "(relabel 4, relabel (5, true))",
            "(4, (5, true))",
        );
    }

    #[test]
    fn values_with_constant_fields_are_not_shared() {
        let source = "let rec make n = if n = 0 then %link(0, 0) else make (n - 1) in
            let a = make 1 in let b = make 2 in let before = a = b in
            let _ = %set_label(a, 1) in ((before, a = b), b)";
        prints_everywhere(LANGUAGE, source, "((true, false), link 0 0)");
    }

    #[test]
    fn an_old_value_keeps_a_young_one_alive() {
        let source = "let rec grow n = if n = 0 then %link(0, 0) else %link(n, grow (n - 1)) in
            let rec fill link = if %label(link) = 0 then 0 else
                let rest = %next(link) in
                let _ = %set_next(link, (%label(link), rest)) in fill rest in
            let rec sum link = if %label(link) = 0 then 0 else
                fst %next(link) + sum (snd %next(link)) in
            let chain = grow 40 in let _ = fill chain in let _ = grow 40 in sum chain";
        prints_everywhere(LANGUAGE, source, "820");
    }

    #[test]
    fn a_setter_checks_its_operand() {
        let message = "<stdin>:1:1: run-time error: expected a link, found a pair";
        prints_everywhere(LANGUAGE, "%set_next((1, 2), 3)", message);
    }
}

/// Back ends for the shell, which every Unix has.
#[cfg(unix)]
mod text_backends {
    use nanoc::TextBackend;
    use nanoc::framework::Listing;
    use nanoc::prelude::nanoc_support::inventory::submit;
    use nanoc::prelude::*;

    /// A program that is one integer echoes its arguments and its input, and exits with that.
    fn write(program: &Program, out: &mut Listing) -> Result<(), Diagnostic> {
        let Some(Integer { value }) = program.get(program.root) else {
            return Err(program.error(program.root, "this is no integer"));
        };
        let bits = program.settings.integer_bits.unwrap();
        out.mark(program.span(program.root));
        out.text += &format!("echo \"${{0##*.}} {bits} $# $*\"; cat; echo oh >&2; exit {value}\n");
        Ok(())
    }

    const fn shell(name: &'static str) -> TextBackend {
        TextBackend::new(name, "Writes a shell script.", "expr", write)
    }

    submit!(shell("shell").integer_bits(32).extension("sh").runner(&["sh", "-u"]));
    submit!(shell("absent").runner(&["nanoc-test-absent-runner"]));
    submit!(shell("x86-64"));
    submit!(shell("lifted"));
    submit!(shell("twice"));
    submit!(shell("twice"));
    submit!(TextBackend::new("lost", "", "nowhere", write));
    submit!(TextBackend::new("broken", "", "expr", |_, _| fault("no luck")));

    fn nanoc(command: &str) -> nanoc::Captured {
        nanoc::capture(&command.split(' ').collect::<Vec<_>>(), "input\n")
    }

    #[track_caller]
    fn fails(command: &str, status: u8, message: &str) {
        let done = nanoc(command);
        assert!(done.status == status && done.errors.contains(message), "{done:?}");
    }

    #[test]
    fn the_runner_has_the_arguments_the_streams_and_the_status() {
        let done = nanoc("run --lang expr --to shell -e 7 -- a b");
        assert_eq!(
            (done.status, &*done.output, &*done.errors),
            (7, "sh 32 2 a b\ninput\n", "oh\n")
        );
    }

    #[test]
    fn the_text_goes_to_the_output_a_file_a_dump_or_a_page() {
        let text = nanoc("--lang expr --to shell -e 7").output;
        assert!(text.ends_with("exit 7\n"));
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let flags = ["--lang", "expr", "--to", "shell", "--dump-after", "write-text", "-o"];
        let done = nanoc::capture(&[&flags[..], &[path.to_str().unwrap()]].concat(), "7");
        assert_eq!(std::fs::read_to_string(path).unwrap(), text);
        assert_eq!(done.errors, format!("(* after write-text: sh *)\n{text}\n"));
        let page = nanoc("explore --lang expr --to shell -e 7").output;
        assert!(page.contains("exit 7") && page.contains("Writes a shell script."));
    }

    #[test]
    fn it_is_listed_where_it_can_be_reached() {
        let passes = nanoc("passes --lang expr --to shell").output;
        assert!(passes.ends_with("write-text            Writes a shell script.\n"));
        assert!(nanoc("langs expr").output.contains(" shell,"));
        assert!(!nanoc("langs lc").output.contains("shell"));
        fails("--lang lc --to shell -e 7", 2, "the back end for shell starts from there");
    }

    #[test]
    fn it_hides_a_target_of_nanoc_only_from_those_who_name_it() {
        assert!(nanoc("--lang expr --to x86-64 -e 7").output.ends_with("exit 7\n"));
        assert!(nanoc("--lang expr --to lifted -e 7").output.ends_with("exit 7\n"));
        assert_eq!(nanoc("langs expr").output.matches("x86-64").count(), 1);
        assert_eq!(nanoc("run --lang expr -e 7").output, "7\n");
    }

    #[test]
    fn what_cannot_be_run_gets_a_message() {
        let run = "run --lang expr -e 7 --to";
        fails(&format!("{run} absent"), 2, "`nanoc-test-absent-runner` is not on the PATH");
        fails(&format!("{run} lifted"), 2, "names no runner");
        fails(&format!("{run} shell --stats"), 2, "are for machine code");
        fails("--lang expr --to shell -e (true) --error-format short", 1, ":1:2: ");
    }

    #[test]
    fn a_mistake_names_the_back_end() {
        fails("--lang expr -e 7 --to twice", 70, "has the name of the one at tests/extended.rs:");
        fails("--lang expr -e 7 --to lost", 70, "back end `lost` (tests/extended.rs:");
        fails("--lang expr -e 7 --to broken", 70, "failed: no luck");
    }
}

mod quoting {
    use nanoc::languages::ml::{Declarations, attributes};
    use nanoc::languages::typed::Types;
    use nanoc::prelude::*;

    // It has the name of one of nanoc's layers, and its pass that of one of nanoc's passes.
    layer! {
        language lazy: minicaml;
        class Kept: Expr { tests: [Expr] }
        class Describe: Expr { value: Expr }
        syntax OPERAND = "kept" "{" tests:[OPERATION ";"] "}" => Kept;
        syntax APPLICATION = "describe" value:OPERAND => Describe;
        typing Kept { tests: "'a option" } => "'a list";
        typing Describe { value: "'a" } => "string";
    }

    #[translator(lazy -> minicaml)]
    fn drop_lazy(cx: &mut Rewriter, node: Node) -> Node {
        match node {
            Kept { tests } => quote!(
                cx,
                "[] @ List.filter_map (function Some x -> Some x | None -> None) [$( $tests );*]"
            ),
            Describe { value } => {
                let (name, declared) =
                    Declarations::of(cx, Types::of_node(cx, value).unwrap()).unwrap();
                let notes = attributes(cx, value).into_iter().map(|it| it.name + "=" + &it.payload);
                let text = format!(
                    "{}/{} {}",
                    cx.text(name),
                    declared.members.len(),
                    notes.collect::<String>()
                );
                cx.add(nanoc::languages::string::Text::of(text.as_bytes()))
            }
        }
    }

    #[translator(minicaml, when = lazy, before = "drop-lazy")]
    fn double_in_words(cx: &mut Rewriter, node: Node) -> Node {
        match node {
            "string_of_int ($n * 2)" => quote!(cx, r#""twice " ^ string_of_int $n"#),
        }
    }

    fn run(language: &str, source: &str) -> String {
        let done =
            nanoc::capture(&["run", "--lang", language, "--to", "ppc", "--engine", "sim"], source);
        done.output + &done.errors
    }

    #[test]
    fn a_template_is_a_phrase_with_the_names_of_the_library() {
        let source = "type t = Some | None module List = struct end let ( @ ) = 0
            let all = kept { Option.some 1; Option.none; Option.some (Lazy.force (lazy 2)) }
            let () = Stdlib.List.iter print_int all; print_string \".\"";
        assert_eq!(run("lazy", source), "12.");
    }

    #[test]
    fn quoted_patterns_match_what_names_mean_and_only_with_their_layer() {
        let source = "print_string (string_of_int (4 * 2)); let ( * ) = ( + ) in print_string (string_of_int (4 * 2))";
        assert_eq!([run("lazy", source), run("minicaml", source)], ["twice 46", "86"]);
    }

    #[test]
    fn types_and_attributes_reach_a_pass_after_another() {
        let source = "type t = A | B of string type u = t let f x : u = B x
            let () = print_string (describe (f (string_of_int (1 * 2)) [@note some [1]]))";
        assert_eq!(run("lazy", source), "t/2 note=some [1]");
    }
}
