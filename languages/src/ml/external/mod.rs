//! Primitives under a name and a type. The declaration is trusted, as in OCaml.

mod choice;

pub use choice::Choice;

use crate::ml::{DECLARE, ITEM, Item, Part};
use crate::operator::OPERATOR_NAME;
use crate::prelude::*;
use crate::string::STRING;
use rustc_hash::FxHashMap;

layer! {
    /// `external name : type = "%primitive"`.
    partial language external: definition;

    class External: Item { export name: Binder, stated: Type, primitive: Symbol }

    category EXTERNAL_NAME: Name as "a name";
    syntax EXTERNAL_NAME = name:NAME => name | name:OPERATOR_NAME => name;
    category EXTERNAL: Node;
    syntax ITEM = item:EXTERNAL => item;
    syntax EXTERNAL = "external" name:EXTERNAL_NAME ":" stated:TYPE "=" all:[STRING]+ => { external(cx, External { name, stated, primitive: all[0] }) };

    /// The library's `external f : t = match "float" g | "any" h`. A use of `f` is the first function whose
    /// word describes what the first type variable of `t` stands for there.
    class ByType: Item { export name: Binder, stated: Type, alternatives: [Alternative] }
    class Alternative: Part { word: Symbol, function: Name }
    category ALTERNATIVE: Node;
    syntax EXTERNAL = "external" name:EXTERNAL_NAME ":" stated:TYPE "=" "match" alternatives:[ALTERNATIVE "|"]+ => ByType;
    syntax ALTERNATIVE = word:STRING function:NAME => Alternative;
}

/// What are no primitives of the run-time system, with their arities.
pub(crate) const SPECIAL: [(&str, usize); 6] =
    [("identity", 1), ("raise", 1), ("sequand", 2), ("sequor", 2), ("apply", 2), ("revapply", 2)];

/// OCaml's names for those of its common primitives that are primitives here too.
const OCAML: &str = "addint=add subint=subtract mulint=multiply negint=negate succint=inc predint=dec andint=land \
    orint=lor xorint=lxor lslint=lsl lsrint=lsr asrint=asr boolnot=not eq=same raise_notrace=raise \
    addfloat=float_add subfloat=float_subtract mulfloat=float_multiply divfloat=float_divide negfloat=float_negate \
    absfloat=float_absolute floatofint=float_of_int intoffloat=float_truncate string_length=length bytes_length=length \
    string_unsafe_get=byte bytes_unsafe_get=byte bytes_unsafe_set=set_byte bytes_to_string=identity bytes_of_string=identity";

/// OCaml's other common primitives, with the functions of the library that they are.
const FUNCTIONS: &str = "equal:= notequal:<> lessthan:< lessequal:<= greaterthan:> greaterequal:>= compare:compare noteq:!= \
    divint:/ modint:mod ignore:ignore makemutable:ref incr:incr decr:decr field0:_field0 field1:_field1 \
    setfield0::= array_length:Array.length array_safe_get:Array.get array_safe_set:Array.set array_unsafe_get:Array.unsafe_get \
    array_unsafe_set:Array.unsafe_set string_safe_get:String.get bytes_safe_get:Bytes.get bytes_safe_set:Bytes.set";

/// An external for one of [`FUNCTIONS`] is a definition with its stated type.
fn external(cx: &mut Program, declaration: External) -> Node {
    let primitive = primitive_name(declaration.primitive).unwrap_or_default();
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

/// The fact of what the externals are.
#[derive(Clone, Default)]
pub struct Externals(FxHashMap<Name, (&'static str, usize)>);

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
    pub(crate) fn declare(cx: &mut Program, node: Node) -> Result<(), Diagnostic> {
        let External { name, primitive, .. } = cx.read(node);
        let primitive = primitive_name(primitive)
            .ok_or_else(|| cx.error(node, "C bindings are not supported"))?;
        let arity = arity(primitive).ok_or_else(|| {
            cx.error(node, format!("the primitive `%{primitive}` is not supported"))
        })?;
        cx.fact_mut::<Externals>().0.insert(name, (primitive, arity));
        Ok(())
    }

    /// The primitive that a name stands for, with the arity of that.
    pub fn meaning(program: &Program, name: Name) -> Option<(&'static str, usize)> {
        program.fact::<Externals>()?.0.get(&name).copied()
    }
}

fn declare_stated(
    cx: &mut Checker,
    node: Node,
    name: Name,
    stated: Node,
) -> Result<(), Diagnostic> {
    cx.definitions(node, |cx| {
        cx.elaborate(stated).inspect(|&it| cx.declare(name, it)).map(|it| List::from_elem(it, 1))
    })
}

#[cases(DECLARE, external)]
fn declare(cx: &mut Checker, node: Node) -> Result<(), Diagnostic> {
    match node {
        External { name, stated, .. } => {
            Externals::declare(cx, node).and_then(|()| declare_stated(cx, node, name, stated))
        }
        ByType { name, stated, alternatives } => {
            choice::declare(cx, name, &alternatives);
            declare_stated(cx, node, name, stated)
        }
    }
}
