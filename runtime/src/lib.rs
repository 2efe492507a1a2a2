//! The run-time system of compiled programs, written once for all targets in the language `low`,
//! and the library of Mini-Caml, written in itself.
//!
//! The routines in `low` hold raw words, which the collector knows nothing of. So a collection never
//! starts while one of them holds a value.

use nanoc_backends::{OwnSource, RuntimeSource};
use nanoc_languages::module::elaboration::{LibraryModule, Role};

macro_rules! sources {
    ($($name:literal),*) => {$(
        inventory::submit!(OwnSource(RuntimeSource { name: $name, text: include_str!($name) }));
    )*};
}

sources!("machine.low", "values.low", "primitives.low", "compare.low");
sources!("blocks.low", "floats.low", "files.low", "allocate.low");
sources!("output.low", "show.low", "errors.low", "start.low");
sources!("memory.low", "text.low", "multiply_add.low");
sources!("collect.low", "roots.low", "remember.low", "statics.low");
sources!("stress.low", "validate.low");

macro_rules! text {
    ($name:literal) => {
        (concat!("library/", $name), include_str!(concat!("library/", $name)))
    };
}

/// Each line has a role, a module, perhaps its interface after a colon, and the files that define it.
macro_rules! library {
    ($($role:ident $module:ident $(: $interface:literal)? = $($file:literal)+;)*) => {$(
        inventory::submit!(LibraryModule {
            name: stringify!($module),
            role: Role::$role,
            interface: [$(Some(text!($interface)),)? None][0],
            files: &[$(text!($file)),+],
        });
    )*};
}

library! {
    Predefined Predefined = "predefined.ml";
    Internal Answer = "answer.ml";
    Public Stdlib = "core.ml" "compare.ml" "maths.ml" "numerals.ml" "wide.ml" "system_errors.ml" "channels.ml" "main.ml";
    Public Array = "array.ml" "array_sort.ml";
    Public Bool = "bool.ml";
    Public Buffer = "buffer.ml";
    Public Bytes = "bytes.ml";
    Public Char = "char.ml";
    Public Either = "either.ml";
    Public Float = "float.ml" "error_function.ml" "float_array.ml";
    Public Fun = "fun.ml";
    Public Gc = "gc.ml";
    Public Hashtbl = "hash.ml" "hashtbl.ml" "hashtbl_functors.ml";
    Public Int = "int.ml";
    Public Int32 = "int32.ml";
    Public Int64 = "int64.ml";
    Public Lazy = "lazy.ml";
    Public List = "list.ml";
    Public Map = "map.ml";
    Public Option = "option.ml";
    Public Pervasives = "pervasives.ml";
    Public Printexc = "printexc.ml";
    Public Printf = "directives.ml" "conversions.ml" "printf.ml" "expansions.ml";
    Public Queue = "queue.ml";
    Public Random = "random.ml";
    Public Result = "result.ml";
    Public Scanf = "scanning.ml" "tokens.ml" "scanf.ml";
    Public Seq = "seq.ml";
    Public Set = "set.ml";
    Public Stack = "stack.ml";
    Public String = "string.ml";
    Public Sys = "sys.ml";
    Public Uchar = "uchar.ml";
}
