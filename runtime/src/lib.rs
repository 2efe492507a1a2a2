//! The run-time system of compiled programs, written once for all targets in the language `low`,
//! and the library of Mini-Caml, written in itself.
//!
//! The routines in `low` hold raw words, which the collector knows nothing of. So a collection never
//! starts while one of them holds a value.

use nanoc_backends::{OwnSource, RuntimeSource};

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

macro_rules! library {
    ($($module:literal $order:literal $file:literal)*) => {$(
        inventory::submit!(nanoc_languages::module::LibrarySource {
            module: $module,
            order: $order,
            name: concat!("library/", $file),
            text: include_str!(concat!("library/", $file)),
        });
    )*};
}

library! {
    "Stdlib" 0 "core.ml"
    "Stdlib" 1 "compare.ml"
    "Stdlib" 2 "maths.ml"
    "Stdlib" 3 "numerals.ml"
    "Stdlib" 4 "wide.ml"
    "Stdlib" 5 "system_errors.ml"
    "Stdlib" 6 "channels.ml"
    "Stdlib" 7 "main.ml"
    "Array" 0 "array.ml"
    "Array" 1 "array_sort.ml"
    "Bool" 0 "bool.ml"
    "Buffer" 0 "buffer.ml"
    "Bytes" 0 "bytes.ml"
    "Char" 0 "char.ml"
    "Either" 0 "either.ml"
    "Float" 0 "float.ml"
    "Float" 1 "error_function.ml"
    "Float" 2 "float_array.ml"
    "Fun" 0 "fun.ml"
    "Gc" 0 "gc.ml"
    "Hashtbl" 0 "hash.ml"
    "Hashtbl" 1 "hashtbl.ml"
    "Hashtbl" 2 "hashtbl_functors.ml"
    "Int" 0 "int.ml"
    "Int32" 0 "int32.ml"
    "Int64" 0 "int64.ml"
    "Lazy" 0 "lazy.ml"
    "List" 0 "list.ml"
    "Map" 0 "map.ml"
    "Option" 0 "option.ml"
    "Pervasives" 0 "pervasives.ml"
    "Printexc" 0 "printexc.ml"
    "Printf" 0 "directives.ml"
    "Printf" 1 "conversions.ml"
    "Printf" 2 "printf.ml"
    "Printf" 3 "expansions.ml"
    "Queue" 0 "queue.ml"
    "Random" 0 "random.ml"
    "Result" 0 "result.ml"
    "Scanf" 0 "scanning.ml"
    "Scanf" 1 "tokens.ml"
    "Scanf" 2 "scanf.ml"
    "Seq" 0 "seq.ml"
    "Set" 0 "set.ml"
    "Stack" 0 "stack.ml"
    "String" 0 "string.ml"
    "Sys" 0 "sys.ml"
    "Uchar" 0 "uchar.ml"
}
