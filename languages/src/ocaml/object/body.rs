//! Checks the components of an object: first what each declares, and then the code of its methods.

use super::members::Members;
use super::*;
use crate::typed::annotations;

type Checked = Result<(), Diagnostic>;

/// What the methods of an object can see of it.
#[derive(Clone)]
pub(super) struct Body {
    pub members: Members,
    /// The names of self.
    pub selves: List<Name>,
    pub variables: Vec<Name>,
    pub ancestors: Vec<(Name, Members)>,
}

/// The fact of the objects whose methods are being checked, innermost last.
#[derive(Clone, Default)]
struct Enclosing(Vec<Body>);

/// Those objects, innermost first.
pub(super) fn enclosing(program: &Program) -> impl Iterator<Item = &Body> {
    program.fact::<Enclosing>().into_iter().flat_map(|it| it.0.iter().rev())
}

/// The variable that an expression is, if it has no annotation.
pub(super) fn bare_variable(program: &Program, node: Node) -> Option<Name> {
    program
        .get::<Variable>(node)
        .filter(|_| annotations(program, node).is_empty())
        .map(|it| it.name)
}

pub(super) fn check(cx: &mut Checker, node: Node) -> Result<Members, Diagnostic> {
    let Object { own, components, .. } = cx.read(node);
    let (members, selves) = (Members::new(cx), own.map(|it| cx.exports(it)).unwrap_or_default());
    own.map(|it| cx.expect(it, members.own)).transpose()?;
    check_uses(cx, &components, &selves)?;
    check_repetitions(cx, &components)?;
    let mut body = Body { members, selves, variables: Vec::new(), ancestors: Vec::new() };
    let mut code = Vec::new();
    for component in components {
        code.extend(body.declare(cx, component)?);
    }
    let mut members = body.members.clone();
    cx.fact_mut::<Enclosing>().0.push(body);
    let checked = code.into_iter().try_for_each(|(code, wanted)| check_code(cx, code, wanted));
    cx.fact_mut::<Enclosing>().0.pop();
    checked.and_then(|()| members.complete(cx, node)).and(Ok(members))
}

impl Body {
    /// Returns the code that is left to check, with its type.
    fn declare(
        &mut self,
        cx: &mut Checker,
        node: Node,
    ) -> Result<Option<(Node, Node)>, Diagnostic> {
        if let Some(State { is_override, stated, name, value }) = cx.get(node) {
            let its_type = self.member(cx, node, stated, is_override)?;
            value.map(|it| cx.expect(it, its_type)).transpose()?;
            cx.declare(name, its_type);
            self.variables.push(name);
        } else if let Some(Method { is_override, stated, body }) = cx.get(node) {
            let its_type = self.member(cx, node, stated, is_override)?;
            if let Some(body) = body.filter(|_| !cx.is_quantified(its_type)) {
                let outline = cx.approximate(body)?;
                cx.agree(body, outline, its_type)?;
            }
            return Ok(body.zip(Some(its_type)));
        } else if let Some(Initializer { body }) = cx.get(node) {
            return Ok(Some((body, cx.named("unit", &[]))));
        } else if let Some(Constraint { left, right }) = cx.get(node) {
            let (left, right) = (cx.elaborate(left)?, cx.elaborate(right)?);
            cx.agree(node, right, left)?;
        } else {
            self.inherit(cx, node)?;
        }
        Ok(None)
    }

    fn member(&mut self, cx: &mut Checker, node: Node, stated: Node, is_override: bool) -> Typing {
        let member: Member = cx.read(stated);
        let earlier = self.members.get(member.label, member.is_variable);
        if is_override && earlier.is_none_or(|it| it.is_virtual) {
            return Err(cx.error(node, format!("there is no {} to override", member.text())));
        }
        self.members.declare(cx, node, stated)
    }

    fn inherit(&mut self, cx: &mut Checker, node: Node) -> Checked {
        let Inherit { parent, variables, ancestor, .. } = cx.read(node);
        let class = cx.infer(parent)?;
        let inherited = self.members.inherit(cx, parent, class)?;
        for &name in &variables {
            let member = inherited.get(cx.spelling(name), true).ok_or_else(|| {
                cx.error(parent, format!("this class has no variable `{}`", cx.text(name)))
            })?;
            cx.declare(name, member.its_type());
        }
        if inherited.all.iter().filter(|it| it.is_variable).count() != variables.len() {
            return Err(cx.error(parent, "inheriting variables in this way is not supported"));
        }
        let methods =
            inherited.all.iter().filter(|it| !it.is_variable).map(|it| it.label).collect();
        self.variables.extend(&variables);
        self.ancestors.extend(ancestor.zip(Some(inherited)));
        cx.overwrite(node, Inherit { parent, variables, ancestor, methods });
        Ok(())
    }
}

/// A method runs anew at each call, so it is under no value restriction.
fn check_code(cx: &mut Checker, code: Node, wanted: Node) -> Checked {
    if !cx.is_quantified(wanted) {
        return cx.expect(code, wanted).map(drop);
    }
    let is_general = cx.stay_general(|cx| {
        let (instance, unknowns) = cx.opened(wanted);
        cx.expect(code, instance).and(Ok(unknowns))
    })?;
    if is_general {
        return Ok(());
    }
    let wanted = cx.describe(wanted);
    Err(cx.error(code, format!("this method is less general than `{wanted}`")))
}

/// Only code that runs once the object is whole may use it, and an ancestor is no value.
fn check_uses(cx: &Program, components: &[Node], selves: &[Name]) -> Checked {
    let mut own: Vec<Name> = components.iter().flat_map(|&it| cx.exports(it)).collect();
    own.extend(selves);
    let ancestors: Vec<Name> =
        components.iter().filter_map(|&it| cx.get::<Inherit>(it)?.ancestor).collect();
    for &component in components {
        let is_early = cx.is::<State>(component) || cx.is::<Inherit>(component);
        let mut receiver = None;
        for part in cx.descendants(component).take_while(|_| is_early || !ancestors.is_empty()) {
            for name in cx.uses(part) {
                let problem = if is_early && own.contains(&name) {
                    "can be used only in methods and initializers"
                } else if ancestors.contains(&name) && receiver != Some(part) {
                    "is an ancestor, so it can only stand before `#`"
                } else {
                    continue;
                };
                return Err(cx.error(part, format!("`{}` {problem}", cx.text(name))));
            }
            let invoked = cx.get::<Invoke>(part).map(|it| it.receiver);
            receiver = invoked.filter(|&it| bare_variable(cx, it).is_some());
        }
    }
    Ok(())
}

fn check_repetitions(cx: &Program, components: &[Node]) -> Checked {
    let mut defined = rustc_hash::FxHashSet::default();
    for &component in components {
        let stated = cx.children(component).into_iter().find_map(|it| cx.get::<Member>(it));
        if let Some(member) = stated.filter(|it| !it.is_virtual)
            && !defined.insert((member.label, member.is_variable))
        {
            return Err(cx.error(component, format!("the {} is defined twice here", member.text())));
        }
    }
    Ok(())
}
