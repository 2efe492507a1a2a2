//! Types that have names. An abbreviation stays as it is written, and is expanded on demand.

use super::*;
use crate::typed::{
    Copies, ELABORATE, EXPAND, GENERIC, Placeholder, SCOPE, Unknown, VARIANCES, Variance,
};
use nanoc_core::count;
use rustc_hash::FxHashMap;

const ANYTHING: &str = "_";

pub fn written(program: &mut Program, name: Name, arguments: &[Node]) -> Node {
    match program.text(name) {
        ANYTHING if arguments.is_empty() => program.add(Placeholder { spelling: ANYTHING.into() }),
        _ => program.add(Named { name, arguments: arguments.into() }),
    }
}

impl Checker<'_> {
    /// A type of the library, such as `string` or `list`.
    pub fn named(&mut self, text: &str, arguments: &[Node]) -> Node {
        let name = Declarations::predefined_type(self, text);
        self.applied(name, arguments)
    }

    /// A declared type with its arguments.
    pub fn applied(&mut self, name: Name, arguments: &[Node]) -> Node {
        let is =
            |text| self.text(name) == text && name == Declarations::predefined_type(self, text);
        if is("int") {
            self.add(Int {})
        } else if is("bool") {
            self.add(Bool {})
        } else {
            self.add(Named { name, arguments: arguments.into() })
        }
    }

    /// An unknown that a written type has without naming it, as `_` has.
    pub fn anonymous(&mut self) -> Node {
        // It is listed only so that a declaration can refuse it.
        let (unknown, spelling) = (self.unknown(), format!("_{}", self.placeholders.len()));
        self.placeholders.insert(spelling.as_str().into(), unknown);
        unknown
    }

    /// Runs `body` with these placeholders, and refuses any other that they do not determine.
    pub(crate) fn with_parameters<T>(
        &mut self,
        node: Node,
        parameters: impl IntoIterator<Item = (Symbol, Node)>,
        body: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let parameters: Vec<(Symbol, Node)> = parameters.into_iter().collect();
        let given: FxHashMap<Symbol, Node> = parameters.iter().copied().collect();
        let outer =
            (std::mem::replace(&mut self.placeholders, given.clone()), self.placeholder_level);
        self.placeholder_level = self.level;
        let result = body(self);
        let mut inner = std::mem::replace(&mut self.placeholders, outer.0);
        self.placeholder_level = outer.1;
        inner.retain(|spelling, _| !given.contains_key(spelling));
        if !inner.is_empty() {
            let bound: Vec<Node> =
                parameters.iter().flat_map(|it| self.unknowns_in(it.1)).collect();
            inner.retain(|_, its_type| {
                self.unknowns_in(*its_type).iter().any(|it| !bound.contains(it))
            });
        }
        match inner.keys().map(|it| it.as_str()).min() {
            Some(stray) if result.is_ok() => {
                let what = if stray.starts_with('_') {
                    "a type variable without a name".to_owned()
                } else {
                    format!("the type variable `{stray}`")
                };
                Err(self.error(node, format!("{what} is not a parameter of this declaration")))
            }
            _ => result,
        }
    }

    /// The unknowns in a type, each once.
    pub(crate) fn unknowns_in(&mut self, its_type: Node) -> Vec<Node> {
        let mut found = Vec::new();
        self.each_part(its_type, |cx, part| {
            found.extend(cx.is::<Unknown>(part).then_some(part));
            true
        });
        found
    }

    /// Whether the parameters of a type are anything but different unknowns.
    pub(crate) fn is_constrained(&mut self, info: &TypeInfo) -> bool {
        let all: List<Node> = info.parameters.iter().map(|&it| self.representative(it)).collect();
        all.iter().enumerate().any(|(at, it)| !self.is::<Unknown>(*it) || all[..at].contains(it))
    }

    /// A part of a declaration, with arguments in the place of its parameters.
    pub(crate) fn specialised(&mut self, info: &TypeInfo, part: Node, arguments: &[Node]) -> Node {
        if self.is_constrained(info) {
            return self.constrained(None, info, part, arguments);
        }
        let parameters: List<Node> =
            info.parameters.iter().map(|&it| self.representative(it)).collect();
        let mut copies = Copies::of(parameters.into_iter().zip(arguments.iter().copied()));
        self.instance_by(part, &mut copies, &mut |cx| cx.unknown())
    }

    /// The same under constraints. These may mention the type that is being `expanded`.
    fn constrained(
        &mut self,
        expanded: Option<Name>,
        info: &TypeInfo,
        part: Node,
        arguments: &[Node],
    ) -> Node {
        // The result is kept, so an attempt that fails must not take its unknowns back.
        let mut result = part;
        self.apart(|cx| result = cx.knowingly(|cx| cx.solved(expanded, info, part, arguments)));
        result
    }

    fn solved(
        &mut self,
        expanded: Option<Name>,
        info: &TypeInfo,
        part: Node,
        arguments: &[Node],
    ) -> Node {
        // At this level, they lower that of no argument.
        let (mut copies, mut make) = (Copies::default(), |cx: &mut Checker| cx.unknown_at(GENERIC));
        let shapes = info.parameters.iter().map(|&it| self.instance_by(it, &mut copies, &mut make));
        let (shapes, knot): (List<Node>, _) = (shapes.collect(), self.unknown_at(GENERIC));
        for given in [arguments, &shapes] {
            let key = expanded.map(|name| (name, given.into()));
            self.fact_mut::<Declarations>().expansions.extend(key.zip(Some(knot)));
        }
        for (&argument, &shape) in arguments.iter().zip(&shapes) {
            self.unify(argument, shape);
        }
        // The result mentions the arguments themselves, so that a recursive type comes back to them.
        for (&parameter, &argument) in info.parameters.iter().zip(arguments) {
            copies.set(self.representative(parameter), argument);
        }
        let result = self.instance_by(part, &mut copies, &mut make);
        self.unify(result, knot);
        result
    }

    /// Makes arguments meet the constraints on the parameters of a type.
    pub(crate) fn meet_constraints(
        &mut self,
        node: Node,
        info: &TypeInfo,
        arguments: &[Node],
    ) -> Result<(), Diagnostic> {
        let (mut copies, is_constrained) = (Copies::default(), self.is_constrained(info));
        for (&parameter, &argument) in
            info.parameters.iter().zip(arguments).filter(|_| is_constrained)
        {
            let shape = self.instance_by(parameter, &mut copies, &mut |cx| cx.unknown());
            self.agree(node, argument, shape)
                .map_err(|it| it.note("that is a constraint on the parameter"))?;
        }
        Ok(())
    }

    /// What a type stands for, if it is a private abbreviation.
    pub(crate) fn revealed(&mut self, its_type: Node) -> Option<Node> {
        let found = self.find(its_type);
        let Named { name, arguments } = self.get(found)?;
        let info = self.declaration(name);
        info.manifest.map(|manifest| self.specialised(&info, manifest, &arguments))
    }
}

#[cases(ELABORATE, ml)]
fn elaborate(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Placeholder { spelling } if spelling.as_str() == ANYTHING => Ok(cx.anonymous()),
        Placeholder { spelling } if spelling.as_str().starts_with("'_") => {
            Err(cx.error(node, "the name of a type variable cannot start with `_`"))
        }
        Named { name, mut arguments } => {
            let info = cx.declaration(name);
            let arity = info.parameters.len();
            let is_anything = |it: Placeholder| it.spelling.as_str() == ANYTHING;
            if arity > 1 && arguments.len() == 1 && cx.get(arguments[0]).is_some_and(is_anything) {
                arguments = List::from_elem(arguments[0], arity);
            } else if arguments.len() != arity {
                let (text, wanted) = (cx.text(name), count(arity, "argument"));
                let message = format!("the type `{text}` takes {wanted}, not {}", arguments.len());
                return Err(cx.error(node, message));
            }
            let arguments: Result<List<Node>, _> =
                arguments.into_iter().map(|it| cx.elaborate(it)).collect();
            let arguments = arguments?;
            // Within its own declaration, the constraints are not all known yet.
            if info
                .parameters
                .iter()
                .all(|&it| cx.is_polymorphic(it) || cx.unknowns_in(it).is_empty())
            {
                meet_or_wait(cx, node, &info, &arguments)?;
            }
            Ok(cx.applied(name, &arguments))
        }
    }
}

/// A type of the group that is being declared may turn out to meet a constraint. The group checks that.
fn meet_or_wait(
    cx: &mut Checker,
    node: Node,
    info: &TypeInfo,
    arguments: &[Node],
) -> Result<(), Diagnostic> {
    if !cx.is_constrained(info) {
        return Ok(());
    }
    let mut may_wait = false;
    for &argument in arguments {
        cx.each_part(argument, |cx, part| {
            may_wait |= cx.get::<Named>(part).is_some_and(|it| cx.declaration(it.name).is_pending);
            !may_wait
        });
    }
    if may_wait {
        cx.attempt(|cx| cx.meet_constraints(node, info, arguments).is_ok());
        return Ok(());
    }
    cx.meet_constraints(node, info, arguments)
}

#[cases(EXPAND, ml)]
fn expand(cx: &mut Checker, node: Node) -> Option<Node> {
    match node {
        Named { name, arguments } => {
            let info = cx.declaration(name);
            // The numbers differ only while a module is being found not to fit its signature.
            let manifest =
                info.abbreviated().filter(|_| info.parameters.len() == arguments.len())?;
            if arguments.is_empty() {
                return Some(manifest);
            }
            let key: (Name, List<Node>) =
                (name, arguments.iter().map(|&it| cx.representative(it)).collect());
            let known = cx.fact_mut::<Declarations>().expansions.get(&key).copied();
            known.or_else(|| {
                let expansion = match cx.is_constrained(&info) {
                    true => cx.constrained(Some(name), &info, manifest, &key.1),
                    false => cx.specialised(&info, manifest, &key.1),
                };
                cx.fact_mut::<Declarations>().expansions.insert(key, expansion);
                Some(expansion)
            })
        }
    }
}

#[cases(SCOPE, ml)]
fn scope(cx: &mut Checker, node: Node) -> u32 {
    match node {
        Named { name, .. } => cx.declaration(name).scope,
    }
}

#[cases(VARIANCES, ml)]
fn variances(cx: &mut Checker, node: Node) -> List<Variance> {
    match node {
        Named { arguments: [], .. } => List::new(),
        Named { name, .. } => cx.declaration(name).variances.clone(),
    }
}

#[cases(PRINT, ml)]
fn print(cx: &mut Printer, node: Node, slot: Slot) {
    match node {
        Int {} => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token("int")),
        Bool {} => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| cx.token("bool")),
        Named { name, arguments } => cx.phrase(&SIMPLE_TYPE, slot, &mut |cx| {
            match arguments[..] {
                [] => {}
                [only] => cx.print(only, cx.slot(&SIMPLE_TYPE)),
                _ => cx.list(["(", ",", ")"], &arguments, cx.slot(&TYPE)),
            }
            match cx.fact::<Declarations>().and_then(|it| it.paths.get(&name)).cloned() {
                Some(path) => cx.token(&path),
                None => cx.name(name),
            }
        }),
    }
}
