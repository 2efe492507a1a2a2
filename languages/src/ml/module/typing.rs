//! Checks the items of a file one by one, and each item of a signature against its original.

use super::*;
use crate::datatype::Types;
use crate::variant::{Constructors, Exception};

#[cases(TYPE_OF, module)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Opened { .. } => fault("a module was not expanded"),
        File { library, items } => {
            check_all(cx, &[&library[..], &items].concat())?;
            let shown = flattened(cx, &items)
                .into_iter()
                .filter(|&it| !cx.is::<Revealed>(it))
                .flat_map(|item| cx.exports(item));
            let is_value = |&it: &Name| {
                cx.spelling(it).as_str() == cx.text(it)
                    && cx.text(it) != "_"
                    && !library::is_copied(cx, it)
            };
            cx.types.signature = Some(shown.filter(is_value).collect());
            Ok(cx.named("unit", &[]))
        }
    }
}

fn check_all(cx: &mut Checker, items: &[Node]) -> Result<(), Diagnostic> {
    for item in flattened(cx, items) {
        if cx.level == 1 {
            (cx.placeholders, cx.placeholder_level) = (Default::default(), 2);
        }
        let Err(error) = cx.item(item) else { continue };
        let names = cx.exports(item);
        if cx.level > 1
            || cx.is::<Trial>(item)
            || names.iter().any(|&it| cx.spelling(it).as_str().contains(' '))
        {
            return Err(error);
        }
        // Its variables get every type, so that the rest is checked without an echo.
        cx.report(error);
        cx.definitions(item, |cx| {
            let anything = cx.unknown();
            names.into_iter().for_each(|name| cx.declare(name, anything));
            Ok(List::from_elem(anything, 1))
        })?;
    }
    Ok(())
}

#[cases(DECLARE, module)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        Group { items } | Trial { items } => deep(|| check_all(cx, &items)),
        Value { name, stated } => {
            let outer = (std::mem::take(&mut cx.placeholders), cx.placeholder_level);
            cx.placeholder_level = cx.level + 1;
            let declared = cx.definitions(node, |cx| {
                cx.elaborate(stated)
                    .inspect(|&it| cx.declare(name, it))
                    .map(|it| List::from_elem(it, 1))
            });
            (cx.placeholders, cx.placeholder_level) = outer;
            declared
        }
        Revealed { specification, originals, seal } => {
            reveal(cx, node, specification, &originals, seal)
        }
        Define { .. } | Open { .. } | Include { .. } => fault("a module was not expanded"),
    }
}

/// Declares a specification twice: first with the seal lifted, to compare it, and then for good.
fn reveal(
    cx: &mut Checker,
    node: Node,
    specification: Node,
    originals: &[Name],
    seal: i64,
) -> Result<(), Diagnostic> {
    let names = cx.exports(specification);
    let original =
        |name| names.iter().position(|&it| it == name).map_or(name, |index| originals[index]);
    let declarations = cx.get::<Types>(specification).map(|it| it.declarations).unwrap_or_default();
    let declarations: Vec<Declaration> = declarations.into_iter().map(|it| cx.read(it)).collect();
    for Declaration { name, parameters, representation, .. } in &declarations {
        if cx.type_info(original(*name)).parameters.len() != parameters.len() {
            return Err(cx.error(
                node,
                format!(
                    "the type `{}` of this module has other parameters in its signature",
                    cx.text(*name)
                ),
            ));
        }
        let hiding = Some(seal).filter(|_| seal != 0 && representation.is_none());
        cx.fact_mut::<Declarations>().implementations.insert(*name, (original(*name), hiding));
    }
    cx.fact_mut::<Declarations>().revealed = Some(seal);
    let compared = cx.item(specification).and_then(|()| match names[..] {
        [name] if !cx.is::<Types>(specification) => compare_values(cx, node, name, originals[0]),
        _ => declarations.iter().try_for_each(|it| compare_types(cx, node, it, original(it.name))),
    });
    cx.fact_mut::<Declarations>().revealed = None;
    compared.and_then(|()| cx.item(specification))?;
    if cx.is::<Exception>(specification) {
        Constructors::identify(cx, names[0], originals[0]);
    }
    for each in cx.get::<Types>(specification).map(|it| it.declarations).unwrap_or_default() {
        let Declaration { name, parameters, .. } = cx.read(each);
        let stated = cx
            .extension::<crate::datatype::Marks>(each)
            .map(|it| it.covariant.clone())
            .unwrap_or_default();
        // The library's abstract types are trusted to keep their variance without saying so.
        let arguments: List<Node> = parameters.iter().map(|_| cx.unknown()).collect();
        let whole = cx.expand(node, original(name), arguments.clone())?;
        let inputs = cx.inputs(whole);
        for (index, argument) in arguments.into_iter().enumerate() {
            if is_of_library(cx, name) || stated.get(index) == Some(&true) {
                let is_input =
                    inputs.iter().any(|&it| cx.descendants(it).any(|part| part == argument));
                cx.type_info(name).is_input[index] &= is_input;
            }
        }
    }
    Ok(())
}

fn mismatch(cx: &Checker, node: Node, name: Name, found: &str, wanted: &str) -> Diagnostic {
    let text = cx.text(name);
    cx.error(node, format!("`{text}` of this module does not fit its signature"))
        .note(format!("the module has `{found}`"))
        .note(format!("the signature has `{wanted}`"))
}

fn compare_values(
    cx: &mut Checker,
    node: Node,
    name: Name,
    original: Name,
) -> Result<(), Diagnostic> {
    let [wanted, found] = [name, original].map(|it| cx.types.declared(it).unwrap_or(node));
    let mut fits = false;
    let is_general = cx.holds_generally(wanted, |cx, instance| {
        let found = cx.variable(original);
        fits = cx.unify(found, instance);
        Ok(())
    })?;
    if fits && is_general {
        return Ok(());
    }
    let [found, wanted] =
        [found, wanted].map(|it| format!("{} : {}", cx.text(name), cx.describe(it)));
    Err(mismatch(cx, node, name, &found, &wanted))
}

fn compare_types(
    cx: &mut Checker,
    node: Node,
    declaration: &Declaration,
    original: Name,
) -> Result<(), Diagnostic> {
    let Declaration { name, parameters, manifest, representation } = declaration;
    let arguments: List<Node> =
        parameters.iter().map(|&spelling| cx.rigid_placeholder(spelling)).collect();
    let found = cx.expand(node, original, arguments.clone())?;
    if let Some(manifest) = *manifest {
        let wanted = cx.with_parameters(node, parameters.iter().copied().zip(arguments), |cx| {
            cx.elaborate(manifest)
        })?;
        if !cx.unify(found, wanted) {
            let [found, wanted] =
                [found, wanted].map(|it| format!("{} = {}", cx.text(*name), cx.describe(it)));
            return Err(mismatch(cx, node, *name, &found, &wanted));
        }
    }
    let members = cx.type_info(original).members.clone();
    if representation.is_none() || cx.same_members(*name, &members) {
        return Ok(());
    }
    let [found, wanted] = [members, cx.type_info(*name).members.clone()].map(|all| {
        all.into_iter()
            .map(|it| {
                let its_type = cx.variable(it);
                format!("{} : {}", cx.text(it), cx.describe(its_type))
            })
            .collect::<Vec<_>>()
            .join("; ")
    });
    Err(mismatch(cx, node, *name, &found, &wanted))
}

impl Checker<'_> {
    /// Whether an item of a signature is being declared only to be compared with its module's. The
    /// abstract types are then those of the module. The item is declared again afterwards.
    pub fn is_comparing(&self) -> bool {
        self.fact::<Declarations>().is_some_and(|it| it.revealed.is_some())
    }

    /// A type that equals no other, and prints as a placeholder.
    fn rigid_placeholder(&mut self, spelling: Symbol) -> Node {
        let name = spelled(self, "type", spelling.as_str());
        self.add(Named { name, arguments: List::new() })
    }
}
