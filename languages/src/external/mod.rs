//! Primitives under a name and a type. The declaration is trusted, as in OCaml.
//!
//! The library also has `external ( < ) : t = "%int_less" "%float_less" else less`, which is the
//! first on integers and characters, the second on floats, and the function on any other type.

use crate::ml::{DECLARE, Declarations, ITEM, Item, Named};
use crate::operator::OPERATOR_NAME;
use crate::prelude::*;
use crate::string::STRING;
use crate::typed::Types;
use rustc_hash::FxHashMap;

layer! {
    /// `external name : type = "%primitive"`.
    partial language external: operator;

    class External: Item { export name: Binder, stated: Type, primitives: [Symbol], otherwise: Name? }

    category EXTERNAL_NAME: Name as "a name";
    category OTHERWISE: Name;
    syntax EXTERNAL_NAME = name:NAME => name | name:OPERATOR_NAME => name;
    syntax OTHERWISE = "else" name:NAME => name;
    syntax ITEM = "external" name:EXTERNAL_NAME ":" stated:TYPE "=" primitives:[STRING]+ otherwise:OTHERWISE? => External;
}

/// What are no primitives of the run-time system, with their arities.
pub const SPECIAL: [(&str, usize); 4] = [("identity", 1), ("raise", 1), ("sequand", 2), ("sequor", 2)];

/// The fact of what the externals are, and of the types at which some are used.
#[derive(Clone, Default)]
pub struct Externals {
    declarations: FxHashMap<Name, External>,
    instances: FxHashMap<Node, Node>,
}

fn primitive_name(literal: Symbol) -> Option<&'static str> {
    literal.as_str().trim_matches('"').strip_prefix('%')
}

fn arity(name: &str) -> Option<usize> {
    let special = SPECIAL.iter().find(|it| it.0 == name).map(|it| it.1);
    let ordinary = Primitive::find(name.into()).filter(|it| !matches!(it.meaning, crate::base::Meaning::Float));
    special.or(ordinary.map(|it| it.operands.len()))
}

impl Externals {
    /// If `node` is the use of an external: its primitive with the arity of that, or a function.
    pub fn meaning(program: &Program, node: Node) -> Option<Result<(&'static str, usize), Name>> {
        let externals = program.fact::<Externals>()?;
        let External { primitives, otherwise, .. } = externals.declarations.get(&program.get::<Variable>(node)?.name)?;
        let operand = externals.instances.get(&node).zip(program.fact::<Types>()).map(|(&it, types)| types.resolved(it));
        let is = |text| operand.and_then(|it| program.get::<Named>(it)).is_some_and(|it| it.name == Declarations::predefined(program, text));
        let choice = match otherwise {
            Some(_) if is("type float") && primitives.len() > 1 => 1,
            Some(function) if !is("type char") && !operand.is_some_and(|it| program.is::<Int>(it)) => return Some(Err(*function)),
            _ => 0,
        };
        let name = primitive_name(primitives[choice])?;
        Some(Ok((name, arity(name)?)))
    }
}

#[cases(DECLARE, external)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        External { name, stated, primitives, .. } => {
            for &literal in &primitives {
                let problem = match primitive_name(literal) {
                    None => "C bindings are not supported".to_owned(),
                    Some(primitive) if arity(primitive).is_none() => format!("the primitive `%{primitive}` is not supported"),
                    Some(_) => continue,
                };
                return Err(cx.error(node, problem));
            }
            let declaration = cx.read(node);
            cx.fact_mut::<Externals>().declarations.insert(name, declaration);
            cx.definitions(node, |cx| cx.elaborate(stated).inspect(|&it| cx.declare(name, it)).map(|it| List::from_elem(it, 1)))
        }
    }
}

#[cases(TYPE_OF, external)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Variable { name } if cx.fact::<Externals>().and_then(|it| it.declarations.get(&name)).is_some_and(|it| it.otherwise.is_some()) => {
            let instance = cx.variable(name);
            if let Some(Arrow { from, .. }) = cx.get(instance) {
                cx.fact_mut::<Externals>().instances.insert(node, from);
            }
            Ok(instance)
        }
    }
}
