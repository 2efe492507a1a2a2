//! What classes and the layers of modules need only together.

use crate::class::{CLASS_INTERFACE, ClassType, heirs, interface_path};
use crate::ml::TYPE_NAME;
use crate::prelude::*;
use crate::recursive_module::CAN_WAIT;
use crate::signature_operation::applied_path::{APPLIED_PATH, ProjectedType};
use crate::typed::SIMPLE_TYPE;

layer! {
    /// Classes in recursive modules, and the class types `F(X).c` and `#F(X).c`.
    language class-in-module: class + recursive-module + applied-path;

    syntax CLASS_INTERFACE = module:APPLIED_PATH "." word:TYPE_NAME => {
            let named = interface_path(cx, word, List::new());
            cx.add(ProjectedType { module, named })
        }
        | "[" all:[TYPE ","]+ "]" module:APPLIED_PATH "." word:TYPE_NAME => {
            let named = interface_path(cx, word, all);
            cx.add(ProjectedType { module, named })
        };
    syntax SIMPLE_TYPE = "#" module:APPLIED_PATH "." word:TYPE_NAME => {
            let named = heirs(cx, word, &[]);
            cx.add(ProjectedType { module, named })
        }
        | only:SIMPLE_TYPE "#" module:APPLIED_PATH "." word:TYPE_NAME => {
            let named = heirs(cx, word, &[only]);
            cx.add(ProjectedType { module, named })
        };
}

/// A class is a function at run time.
#[cases(CAN_WAIT, class-in-module)]
fn can_wait(cx: &mut Checker, node: Node) -> bool {
    match node {
        ClassType { .. } => true,
    }
}
