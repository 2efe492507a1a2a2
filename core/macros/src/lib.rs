//! The five macros of nanoc. Their expansions refer to `nanoc_support`, which the prelude brings
//! into scope, so they work under any name that a crate gives its dependency.

mod arms;
mod cases;
mod layer;
mod pass;
mod template;
mod words;

use proc_macro::TokenStream;

/// Declares a layer: its parents, classes and syntax. `docs/extending.md` has the whole notation.
///
/// | Declaration | Meaning |
/// |---|---|
/// | `language pair: expr;` | A layer with these parents |
/// | `language lcpair = lc + pair;` | A layer that is present whenever all its parts are |
/// | `class Fun: Expr { parameter: Pattern, body: Expr in parameter }` | A construct |
/// | `extend Expr: Typed;` | A new superclass for an existing class |
/// | `withdraw Fst;` | A class, `syntax` for a class, or a `"keyword"` that is gone |
/// | `syntax OPERAND = "(" first:EXPRESSION "," second:EXPRESSION ")" => Pair;` | A production |
/// | `precedence power: right above multiplicative;` | A precedence level |
/// | `category TYPE: Node as "a type";` | A nonterminal |
/// | `token FLOAT: Symbol as "a float" = r"[0-9]+\.[0-9]*";` | A terminal |
/// | `typing Not { operand: "bool" } => "bool";` | A typing rule |
/// | `translator name(source -> target) { Class { field } => "template" }` | A pass |
#[proc_macro]
pub fn layer(input: TokenStream) -> TokenStream {
    finish(layer::expand(input.into()))
}

/// `#[cases(OPERATOR, layer)]` turns each arm of a function's `match` into a case of the operator.
///
/// The function has the operator's signature: a context, a node, and any further inputs. Patterns
/// name classes and may be nested or guarded; a node that no arm matches goes to the next most
/// specific case, which an arm can also call as `next!()` or `next!(inputs)`, or get as a function
/// from `next_case!()`.
#[proc_macro_attribute]
pub fn cases(arguments: TokenStream, function: TokenStream) -> TokenStream {
    finish(cases::expand(arguments.into(), function.into()))
}

/// `#[translator(source -> target)]` makes a pass from the arms of a function's `match`.
///
/// The function has the signature `fn(&mut Rewriter, Node) -> Node`. The first arm that matches a
/// node replaces it; other nodes are carried over. Parts of the old tree that an arm puts in its
/// result are translated in turn. The options are those of [`macro@pass`].
#[proc_macro_attribute]
pub fn translator(arguments: TokenStream, function: TokenStream) -> TokenStream {
    finish(pass::expand_translator(arguments.into(), function.into()))
}

/// `#[pass(source -> target)]` or `#[pass(language)]` registers a function over a whole program.
///
/// The function has the signature `fn(&mut Program) -> Result<(), Diagnostic>`. Its name, with
/// hyphens, is the name of the pass, and the first line of its documentation is the summary.
///
/// | Option | Meaning |
/// |---|---|
/// | `check` | Validates the source program and changes nothing |
/// | `level = 1` | Runs only at this optimisation level and above |
/// | `when = layer` | Runs only for programs whose language has that layer |
/// | `after = "name"`, `before = "name"` | Its place in the route |
/// | `strict` | Takes exactly the source language and carries nothing over |
/// | `fallback` | Used only where there is no other route |
#[proc_macro_attribute]
pub fn pass(arguments: TokenStream, function: TokenStream) -> TokenStream {
    finish(pass::expand_pass(arguments.into(), function.into()))
}

/// `quote!(cx, "fun x -> $body")` builds a tree from text in a translator's target language.
///
/// `$name` stands for the Rust variable `name`: a `Node`, a `Name`, an `i64` or a `Symbol`, or within
/// `$( ... )*` a list of those. Variables that the text binds are fresh each time, and its free names
/// are the library's, so neither meets the program's. The text is a phrase of the category that the
/// rule replaces, or of the one that is named: `quote!(cx, PATTERN "($a, _)")`.
#[proc_macro]
pub fn quote(input: TokenStream) -> TokenStream {
    finish(template::expand(input.into()))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
