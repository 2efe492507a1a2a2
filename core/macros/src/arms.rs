//! Turns the arms of `match node { Class { .. } => ... }` into tests on the tree.

use crate::template;
use nanoc_notation::Template;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Error, Expr, FnArg, Ident, ItemFn, Pat, Path, Result, Stmt, parse_quote};

/// A function whose body is one `match` on its second parameter.
pub struct Function {
    pub item: ItemFn,
    /// The context, the node and any further inputs.
    pub parameters: Vec<Ident>,
    pub arms: Vec<Arm>,
}

/// One arm, with one alternative of its pattern.
pub struct Arm {
    pub class: Path,
    pub span: Span,
    /// Whether a node of the class can fail to match.
    pub refutable: bool,
    /// The fields for which it has a class pattern, each with that class.
    pub narrowed: Vec<(String, Path)>,
    /// Returns the arm's value if the node matches, and otherwise falls through.
    pub code: TokenStream,
}

impl Function {
    pub fn parse(tokens: TokenStream) -> Result<Function> {
        let item: ItemFn = syn::parse2(tokens)?;
        let parameters = item.sig.inputs.iter().map(parameter).collect::<Result<Vec<_>>>()?;
        let [context, node, ..] = &parameters[..] else {
            return Err(Error::new(item.sig.span(), "expected a context and a node as parameters"));
        };
        let shape = format!("the body must be a single `match {node} {{ ... }}`");
        let [Stmt::Expr(Expr::Match(body), None)] = &item.block.stmts[..] else {
            return Err(Error::new(item.block.span(), shape));
        };
        if !matches!(&*body.expr, Expr::Path(path) if path.path.is_ident(node)) {
            return Err(Error::new(body.expr.span(), shape));
        }
        let mut arms = Vec::new();
        for arm in &body.arms {
            let alternatives = match &arm.pat {
                Pat::Or(choice) => choice.cases.iter().collect(),
                single => vec![single],
            };
            for pattern in alternatives {
                arms.push(compile(arm, pattern.clone(), context, node)?);
            }
        }
        Ok(Function { item, parameters, arms })
    }

    /// A function called `run` with this one's signature. It tries `arms`, then `fallback`, which
    /// the arms can also reach as `next!()`. `next_case` is that as a function.
    pub fn assemble(
        &self,
        arms: &[&Arm],
        next_case: &TokenStream,
        fallback: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let mut signature = self.item.sig.clone();
        signature.ident = format_ident!("run");
        let parameters = &self.parameters;
        let inputs = &parameters[2..];
        let unchanged = fallback(quote!(#(#inputs),*));
        let changed = fallback(quote!($($input),+));
        let code = arms.iter().map(|arm| &arm.code);
        quote! {
            #[allow(unreachable_code, irrefutable_let_patterns, unused_macros, unused_braces)]
            #[allow(non_shorthand_field_patterns, clippy::diverging_sub_expression)]
            #signature {
                macro_rules! next {
                    () => { #unchanged };
                    ($($input:expr),+) => { #changed };
                }
                macro_rules! next_case {
                    () => { #next_case };
                }
                let _ = (#(&#parameters),*);
                #(#code)*
                #unchanged
            }
        }
    }
}

fn parameter(argument: &FnArg) -> Result<Ident> {
    if let FnArg::Typed(typed) = argument
        && let Pat::Ident(name) = &*typed.pat
    {
        return Ok(name.ident.clone());
    }
    Err(Error::new(argument.span(), "each parameter needs a plain name"))
}

fn compile(arm: &syn::Arm, mut pattern: Pat, context: &Ident, node: &Ident) -> Result<Arm> {
    let span = pattern.span();
    let mut nested =
        Nested { context, tests: Vec::new(), refutable: arm.guard.is_some(), count: 0 };
    let mut narrowed = Vec::new();
    if let Pat::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = &pattern {
        return compile_quoted(arm, Template::new(None, text.clone())?, context, node);
    }
    let class: Path = match &mut pattern {
        Pat::Wild(_) => parse_quote!(nanoc_support::Phrase),
        Pat::Struct(view) => {
            for field in &mut view.fields {
                let name = field.member.to_token_stream().to_string();
                narrowed.extend(Some(name).zip(class_in(&field.pat)));
                nested.lift(&mut field.pat);
            }
            view.path.clone()
        }
        _ => {
            return Err(Error::new(
                span,
                "expected a class pattern, as in `Pair { first, .. }`, or quoted syntax",
            ));
        }
    };
    let body = &arm.body;
    let mut code = quote!(#[allow(clippy::unused_unit)] return #body;);
    if let Some((_, guard)) = &arm.guard {
        code = quote!(if #guard { #code });
    }
    let code = nested.tests.iter().rfold(code, |inner, test| quote!(if #test { #inner }));
    let read = quote!(<#class as nanoc_support::Construct>::read(&#context, #node));
    Ok(Arm {
        class,
        span,
        refutable: nested.refutable,
        narrowed,
        code: quote!(if let #pattern = #read { #code }),
    })
}

/// An arm whose pattern is quoted syntax. It is tried on every node.
fn compile_quoted(
    arm: &syn::Arm,
    template: Template,
    context: &Ident,
    node: &Ident,
) -> Result<Arm> {
    let (variables, description) =
        (template::variables(&template)?, template::description(&template));
    let values = template.holes.iter().enumerate().map(|(index, (_, is_name))| match is_name {
        true => quote!(found[#index].name(&#context)),
        false => quote!(found[#index].node()),
    });
    let (body, guard) = (&arm.body, arm.guard.as_ref().map(|(_, guard)| quote!(if #guard)));
    let code = quote!({
        static PATTERN: nanoc_support::Template = #description;
        if let Some(found) = #context.quoted(&PATTERN, #node) {
            let _ = &found;
            let (#(#variables,)*) = (#(#values,)*);
            #guard { return #body; }
        }
    });
    let (class, span) = (parse_quote!(nanoc_support::Phrase), template.text.span());
    Ok(Arm { class, span, refutable: true, narrowed: Vec::new(), code })
}

fn class_in(pattern: &Pat) -> Option<Path> {
    match pattern {
        Pat::Struct(view) => Some(view.path.clone()),
        Pat::Ident(name) => class_in(&name.subpat.as_ref()?.1),
        _ => None,
    }
}

/// The tests that the patterns inside a class pattern stand for, outermost first.
struct Nested<'a> {
    context: &'a Ident,
    tests: Vec<TokenStream>,
    refutable: bool,
    count: usize,
}

impl Nested<'_> {
    /// Replaces each class or list pattern in `pattern` by a variable and a test of that variable.
    fn lift(&mut self, pattern: &mut Pat) {
        let (variable, mut inner) = match pattern {
            Pat::Wild(_) | Pat::Rest(_) => return,
            Pat::Ident(name) => match name.subpat.take() {
                Some((_, inner)) => (name.ident.clone(), *inner),
                None => return self.refutable |= name.ident == "None",
            },
            Pat::Struct(_) | Pat::Slice(_) => {
                self.count += 1;
                let variable = format_ident!("part{}", self.count, span = Span::mixed_site());
                (variable.clone(), std::mem::replace(pattern, parse_quote!(#variable)))
            }
            Pat::TupleStruct(option) => {
                option.elems.iter_mut().for_each(|element| self.lift(element));
                return self.refutable = true;
            }
            _ => return self.refutable = true,
        };
        self.refutable = true;
        let (context, position) = (self.context, self.tests.len());
        let test = match &mut inner {
            Pat::Struct(view) => {
                view.fields.iter_mut().for_each(|field| self.lift(&mut field.pat));
                quote!(let Some(#view) = nanoc_support::Program::get(&#context, #variable))
            }
            Pat::Slice(list) => {
                list.elems.iter_mut().for_each(|element| self.lift(element));
                quote!(let #list = #variable[..])
            }
            other => quote!(let #other = #variable),
        };
        self.tests.insert(position, test);
    }
}

impl Arm {
    pub fn calls_next(&self) -> bool {
        mentions_next(self.code.clone())
    }

    pub fn class_name(&self) -> String {
        self.class.to_token_stream().to_string()
    }
}

fn mentions_next(tokens: TokenStream) -> bool {
    use proc_macro2::TokenTree::{Group, Ident, Punct};
    let tokens: Vec<_> = tokens.into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match (token, tokens.get(index + 1)) {
        (Group(group), _) => mentions_next(group.stream()),
        (Ident(name), Some(Punct(bang))) => {
            (name == "next" || name == "next_case") && bang.as_char() == '!'
        }
        _ => false,
    })
}
