//! Random Mini-Caml programs, made of what the optimiser works on, print the same at every level.
//!
//! The oracle is the evaluator at `-O0`; for 31-bit integers, it is the machine at `-O0`.
//! `NANOC_KEEP=FOLDER` saves the programs there.

use crate::{MACHINES, seeds};
use fastrand::Rng;

const PRELUDE: &str = r#"
type r = { mutable a : int; mutable x : float; b : int }
type v = { mutable p : float; q : float }
type t = A | B | C of int | D of float * t | E of int * int
exception Stop of int
let fuel = ref 400
let show x = if x <> x then "nan" else Printf.sprintf "%h" x
let cut s = if String.length s > 20 then String.sub s 3 5 else s
let twice f x = f (f x)
let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)
let rec depth = function D (_, t) -> 1 + depth t | C n -> n | E (a, b) -> a - b | A -> 0 | B -> 1
"#;

/// A type's letter, its simplest expressions, and the others, all parted by ` ; `.
///
/// `$t` is an expression of type `t`, and `?t` a variable. `@t` binds a variable, from the next
/// `[` to its `]`. `#` is a literal, and `$*` is of the type being made.
const TYPES: [(char, &str, &str); 13] = [
    (
        'i',
        "# ; # ; 0 ; 1",
        "$i + $i ; $i - $i ; $i * $i ; $i + # ; # - $i ; $i * # ; $i / # ; $i mod # ; $i / $i ; - $i ; \
         $i land $i ; $i lor # ; $i lxor $i ; $i lsl 3 ; $i asr ($i land 15) ; $i lsr 2 ; abs $i ; \
         min $i $i ; compare $i $i ; compare $f $f ; compare $s $s ; compare $l $l ; !$I ; !?I ; \
         $r.a ; $r.b ; ?r.a ; $a.($i land 3) ; ?a.($i mod 5) ; Array.length $a ; fst $p ; $g $i ; \
         ?g $i ; ?h $i $f ; twice $g $i ; repeat 3 $g $i ; List.length $l ; depth $t ; \
         List.fold_left (fun @i @i -> [$i]) $i $l ; Array.fold_left (fun @i @f -> [$i]) $i $A ; \
         String.length $s ; Char.code (String.get $s ($i land 1)) ; if $b then 1 else 0 ; \
         let rec go n @i = [if n <= 0 then $i else go (n - 1) $i] in go 3 $i ; \
         let rec go n @i = [if n <= 0 then $i else go (n - 1) $i + go (n - 2) ?i] in go 3 $i ; \
         let rec odd n @i = [if n = 0 then $i else even (n - 1) $i] \
           and even n k = if n = 0 then k else odd (n - 1) (k + 1) in odd 4 $i",
    ),
    (
        'f',
        "0.5 ; (-3.25) ; 1e10 ; 0.0 ; 7.0",
        "$f +. $f ; $f -. $f ; $f *. $f ; $f /. $f ; -. $f ; abs_float $f ; sqrt (abs_float $f) ; \
         float ($i land 4095) ; !$F ; !?F ; $r.x ; $v.p ; ?v.q ; $A.($i land 1) ; ?A.($i land 3) ; \
         snd $p ; max $f $f ; twice (fun @f -> [$f]) $f ; repeat 2 (fun @f -> [$f]) $f ; \
         let rec go n @f @f = [if n <= 0 then $f else go (n - 1) $f $f] in go 3 $f $f ; \
         let rec go n @f = [if n <= 0 then $f else $f +. go (n - 1) $f] in go 2 $f",
    ),
    (
        'b',
        "true ; false",
        "$i < $i ; $i = $i ; $i >= # ; ?i <= ?i ; $f < $f ; $f >= $f ; $f <> $f ; $b && $b ; \
         $b || $b ; not $b ; $s = $s ; $t = $t ; $p < $p ; List.mem $i $l ; \
         List.exists (fun @i -> [$b]) $l",
    ),
    (
        'u',
        "()",
        "?I := $i ; ?F := $f ; incr ?I ; ?F := !?F +. $f ; ?r.a <- $i ; ?r.x <- $f ; ?v.p <- $f ; \
         ?a.($i land 3) <- $i ; ?A.($i land 1) <- $f ; ?L := $l ; print_int $i ; if $b then $u ; \
         Printf.printf \"%d %s|%5d\" $i $s $i ; print_string (show $f) ; \
         for @i = 0 to $i land 3 do [$u; $u] done ; for @i = 2 downto $i land 3 do [$u] done ; \
         let n = ref 0 in while !n < 3 && $b do incr n; $u done ; List.iter (fun @i -> [$u]) $l ; \
         Array.iteri (fun @i @f -> [$u]) $A ; if $b then raise (Stop $i)",
    ),
    (
        's',
        "\"\" ; \"abc\"",
        "cut ($s ^ $s) ; string_of_int $i ; cut (Printf.sprintf \"%x%s\" $i $s)",
    ),
    (
        'l',
        "List.init 3 succ ; List.init 0 succ",
        "$i :: $l ; List.map $g $l ; List.rev $l ; List.filter (fun @i -> [$b]) $l ; !?L ; \
         List.sort compare $l ; Array.to_list $a",
    ),
    ('p', "1, 2.5", "$i, $f"),
    ('t', "A ; B ; C 4", "C $i ; D ($f, $t) ; E ($i, $i)"),
    ('r', "{ a = 1; x = 2.0; b = 3 }", "{ a = $i; x = $f; b = $i } ; { ?r with b = $i }"),
    ('v', "{ p = 1.5; q = -1.0 }", "{ p = $f; q = $f } ; { ?v with q = $f }"),
    ('a', "Array.make 4 9", "Array.init 4 $g ; Array.map $g $a ; Array.make 5 $i"),
    ('A', "Array.make 3 0.25", "Array.init 2 (fun @i -> [$f]) ; Array.map (fun @f -> [$f]) $A"),
    (
        'g',
        "succ ; ( * ) 3",
        "fun @i -> [$i] ; (+) $i ; twice $g ; let @i = $i in [fun k -> k + $i]",
    ),
];

/// Likewise, for types that need no more than one form.
const HOLDERS: [(char, &str, &str); 4] = [
    ('I', "ref 0", "ref $i"),
    ('F', "ref 1.0", "ref $f"),
    ('L', "ref (List.init 1 succ)", "ref $l"),
    ('h', "fun n _ -> n", "fun @i @f -> [$i]"),
];

/// What can be of any type.
const CONTROL: &str = "if $b then $* else $* ; $u; $* ; $u; $u; $* ; let @I = ref $i in [$u; $*] ; \
    let @F = ref $f in [$u; $*] ; let @i = $i in [$*] ; let @f = $f in [$*] ; let @r = $r in [$u; $*] ; \
    let @v = $v in [$u; $*] ; let @g = $g in [$*] ; let @h = $h in [$*] ; let (@i, @f) = $p in [$*] ; \
    match $t with A | B -> $* | C 0 -> $* | C @i -> [$*] | D (@f, @t) -> [$*] | E (@i, _) -> [$*] ; \
    match $i land 7 with 0 -> $* | 1 | 2 -> $* | 3 -> $* | @i when [$b] -> $* | _ -> $* ; \
    match $l with @i :: @l -> [$*] | _ -> $* ; try $* with Stop @i -> [$*] ; \
    try $u; $* with Invalid_argument _ | Division_by_zero -> $*";

const LITERALS: [i32; 14] =
    [2, 3, 7, 8, 10, -1, -4, -7, 255, 1000, 32767, -32769, 65536, (1 << 30) - 1];

struct Generator {
    random: Rng,
    scope: Vec<(char, String)>,
    names: usize,
}

impl Generator {
    fn pick<'a>(&mut self, forms: &'a str) -> &'a str {
        self.random.choice(forms.split(" ; ").collect::<Vec<_>>()).unwrap()
    }

    fn expression(&mut self, kind: char, depth: usize) -> String {
        let (_, simplest, others) = TYPES.iter().chain(&HOLDERS).find(|it| it.0 == kind).unwrap();
        let known: Vec<_> = self.scope.iter().rev().filter(|it| it.0 == kind).take(5).collect();
        if depth == 0 || self.random.u8(..8) == 0 {
            if !known.is_empty() && kind != 'u' && self.random.u8(..8) > 0 {
                return self.random.choice(known).unwrap().1.clone();
            }
            let form = self.pick(simplest);
            return self.fill(form, kind, 0);
        }
        let forms = if self.random.u8(..3) == 0 { CONTROL } else { others };
        let form = self.pick(forms);
        self.fill(form, kind, depth - 1)
    }

    fn fill(&mut self, form: &str, own: char, depth: usize) -> String {
        let (mut text, mut rest) = (String::from("("), form.chars());
        let (mut waiting, mut mark) = (Vec::new(), 0);
        while let Some(next) = rest.next() {
            match next {
                '$' | '?' => {
                    let kind = rest.next().filter(|&it| it != '*').unwrap_or(own);
                    text += &self.expression(kind, if next == '$' { depth } else { 0 });
                }
                '@' => {
                    self.names += 1;
                    waiting.push((rest.next().unwrap(), format!("v{}", self.names)));
                    text += &waiting.last().unwrap().1;
                }
                '[' => {
                    mark = self.scope.len();
                    self.scope.append(&mut waiting);
                }
                ']' => self.scope.truncate(mark),
                '#' => text += &format!("({})", self.random.choice(LITERALS).unwrap()),
                other => text.push(other),
            }
        }
        text + ")"
    }

    fn program(&mut self) -> String {
        let mut text = PRELUDE.to_owned();
        for (number, kind) in "IFLaArvhghgh".chars().enumerate() {
            let value = match kind {
                'g' => self.fill("fun @i -> [decr fuel; if !fuel < 0 then 1 else $i]", kind, 3),
                'h' => self.fill("fun @i @f -> [decr fuel; if !fuel < 0 then 2 else $i]", kind, 4),
                _ => self.expression(kind, 0),
            };
            text += &format!("let top{number} = {value}\n");
            self.scope.push((kind, format!("top{number}")));
        }
        for _ in 0..6 {
            let step = self.fill("$u; Printf.printf \" %d %s\\n\" $i (show $f)", 'u', 4);
            text +=
                &format!("let () = try {step} with e -> print_endline (Printexc.to_string e)\n");
        }
        text
    }
}

#[test]
fn random_programs_print_the_same_at_every_level() {
    for seed in seeds() {
        let source = Generator { random: Rng::with_seed(seed), scope: vec![], names: 0 }.program();
        if let Some(folder) = std::env::var_os("NANOC_KEEP") {
            std::fs::write(std::path::Path::new(&folder).join(format!("p{seed}.ml")), &source)
                .unwrap();
        }
        let run = |flags: &[&[&str]]| {
            let done = nanoc::capture(
                &[&["run", "--lang", "minicaml"], &flags.concat()[..]].concat(),
                &source,
            );
            assert_eq!(done.status, 0, "seed {seed} with {flags:?}: {}", done.errors);
            done.output
        };
        let wide = run(&[&["--to", "minicaml", "-O0"]]);
        let narrow = run(&[MACHINES[0], &["-O0"]]);
        assert_eq!(run(&[&["--to", "closed", "--verify"]]), wide, "seed {seed}");
        for &machine in MACHINES {
            let expected = if machine == MACHINES[0] { &narrow } else { &wide };
            for flags in [&["-O1"][..], &["--nursery", "512"]] {
                assert_eq!(&run(&[machine, flags]), expected, "seed {seed}: {machine:?} {flags:?}");
            }
        }
    }
}
