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
    partial language external: definition;

    class External: Item { export name: Binder, stated: Type, primitives: [Symbol], otherwise: Name? }

    category EXTERNAL_NAME: Name as "a name";
    category OTHERWISE: Name;
    syntax EXTERNAL_NAME = name:NAME => name | name:OPERATOR_NAME => name;
    syntax OTHERWISE = "else" name:NAME => name;
    category EXTERNAL: Node;
    syntax ITEM = item:EXTERNAL => item;
    syntax EXTERNAL = "external" name:EXTERNAL_NAME ":" stated:TYPE "=" primitives:[STRING]+ otherwise:OTHERWISE? => { external(cx, External { name, stated, primitives, otherwise }) };
}

/// What are no primitives of the run-time system, with their arities.
pub const SPECIAL: [(&str, usize); 4] =
    [("identity", 1), ("raise", 1), ("sequand", 2), ("sequor", 2)];

/// OCaml's names for those of its common primitives that are primitives here too.
const OCAML: &str = "addint=add subint=subtract mulint=multiply negint=negate succint=inc predint=dec andint=land \
    orint=lor xorint=lxor lslint=lsl lsrint=lsr asrint=asr boolnot=not eq=same opaque=identity raise_notrace=raise \
    addfloat=float_add subfloat=float_subtract mulfloat=float_multiply divfloat=float_divide negfloat=float_negate \
    absfloat=float_absolute floatofint=float_of_int intoffloat=float_truncate string_length=length bytes_length=length \
    string_unsafe_get=byte bytes_unsafe_get=byte bytes_unsafe_set=set_byte bytes_to_string=identity bytes_of_string=identity";

/// OCaml's other common primitives, with the functions of the library that they are.
const FUNCTIONS: &str = "equal:= notequal:<> lessthan:< lessequal:<= greaterthan:> greaterequal:>= compare:compare noteq:!= \
    divint:/ modint:mod ignore:ignore revapply:|> apply:@@ makemutable:ref incr:incr decr:decr field0:_field0 field1:_field1 \
    setfield0::= array_length:Array.length array_safe_get:Array.get array_safe_set:Array.set array_unsafe_get:Array.unsafe_get \
    array_unsafe_set:Array.unsafe_set string_safe_get:String.get bytes_safe_get:Bytes.get bytes_safe_set:Bytes.set";

/// An external for one of [`FUNCTIONS`] is a definition with its stated type.
fn external(cx: &mut Program, declaration: External) -> Node {
    let primitive = primitive_name(declaration.primitives[0]).unwrap_or_default();
    let Some(function) =
        FUNCTIONS.split(' ').find_map(|it| it.strip_prefix(primitive)?.strip_prefix(':'))
    else {
        return cx.add(declaration);
    };
    let (value, pattern) = (
        crate::ml::variable(cx, &format!("Stdlib.{function}")),
        cx.add(Bind { name: declaration.name }),
    );
    crate::typed::annotate(cx, pattern, crate::typed::Ascription { stated: declaration.stated });
    let bindings = List::from_elem(cx.add(crate::definition::Binding { pattern, value }), 1);
    cx.add(crate::definition::Values { bindings })
}

/// The fact of what the externals are, and of the types at which some are used.
#[derive(Clone, Default)]
pub struct Externals {
    declarations: FxHashMap<Name, External>,
    instances: FxHashMap<Node, Node>,
}

fn primitive_name(literal: Symbol) -> Option<&'static str> {
    let name = literal.as_str().trim_matches('"').strip_prefix('%')?;
    Some(OCAML.split(' ').find_map(|it| it.strip_prefix(name)?.strip_prefix('=')).unwrap_or(name))
}

fn arity(name: &str) -> Option<usize> {
    let special = SPECIAL.iter().find(|it| it.0 == name).map(|it| it.1);
    let ordinary = Primitive::find(name.into())
        .filter(|it| !matches!(it.meaning, crate::base::Meaning::Float));
    special.or(ordinary.map(|it| it.operands.len()))
}

impl Externals {
    /// If `node` is the use of an external: its primitive with the arity of that, or a function.
    pub fn meaning(program: &Program, node: Node) -> Option<Result<(&'static str, usize), Name>> {
        let externals = program.fact::<Externals>()?;
        let External { primitives, otherwise, .. } =
            externals.declarations.get(&program.get::<Variable>(node)?.name)?;
        let operand = externals
            .instances
            .get(&node)
            .zip(program.fact::<Types>())
            .map(|(&it, types)| types.resolved(it));
        let is = |text| {
            operand
                .and_then(|it| program.get::<Named>(it))
                .is_some_and(|it| it.name == Declarations::predefined(program, text))
        };
        let choice = match otherwise {
            Some(_) if is("type float") && primitives.len() > 1 => 1,
            Some(function)
                if !is("type char") && !operand.is_some_and(|it| program.is::<Int>(it)) =>
            {
                return Some(Err(*function));
            }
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
                    Some(primitive) if arity(primitive).is_none() => {
                        format!("the primitive `%{primitive}` is not supported")
                    }
                    Some(_) => continue,
                };
                return Err(cx.error(node, problem));
            }
            let declaration = cx.read(node);
            cx.fact_mut::<Externals>().declarations.insert(name, declaration);
            cx.definitions(node, |cx| {
                cx.elaborate(stated)
                    .inspect(|&it| cx.declare(name, it))
                    .map(|it| List::from_elem(it, 1))
            })
        }
    }
}

#[cases(TYPE_OF, external)]
fn type_of(cx: &mut Checker, node: Node) -> Typing {
    match node {
        Variable { name }
            if cx
                .fact::<Externals>()
                .and_then(|it| it.declarations.get(&name))
                .is_some_and(|it| it.otherwise.is_some()) =>
        {
            let instance = cx.variable(name);
            if let Some(Arrow { from, .. }) = cx.get(instance) {
                cx.fact_mut::<Externals>().instances.insert(node, from);
            }
            Ok(instance)
        }
    }
}
