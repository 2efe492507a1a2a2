//! Seeded random grammars, as Yacc files whose actions print the tree.

/// Its tokens are `a` to `d`.
pub fn grammar(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let phrases = &["A", "B", "C", "D", "E"][..random.usize(1..=5)];
    let symbols = [phrases, &["a", "b", "c", "d"]].concat();
    let mut text = format!("%token a b c d\n%type <String> {}\n%%\n", phrases.join(" "));
    let lefts: Vec<&str> = phrases.iter().flat_map(|&it| vec![it; random.usize(1..=3)]).collect();
    for (number, left) in lefts.into_iter().enumerate() {
        let length = random.choice([0, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
        let right: Vec<&str> = (0..length).map(|_| *random.choice(&symbols).unwrap()).collect();
        let value = |(index, it): (usize, &&str)| match phrases.contains(it) {
            true => format!(", ${}", index + 1),
            false => format!(", {it:?}"),
        };
        let (holes, values) =
            (" {}".repeat(length), right.iter().enumerate().map(value).collect::<String>());
        text +=
            &format!("{left}: {} {{ format!(\"({number}{holes})\"{values}) }};\n", right.join(" "));
    }
    text
}
