//! The run-time system of compiled programs, written once for all targets in the language `low`,
//! and the library of Mini-Caml, written in itself.
//!
//! The routines in `low` hold raw words, which the collector knows nothing of. So a collection
//! never starts while one of them holds a value.

use nanoc_backends::{OwnSource, RareSource, RuntimeSource};
use nanoc_languages::module::elaboration::{LibraryModule, Role};

macro_rules! sources {
    ($($name:literal),*) => {$(
        inventory::submit!(OwnSource(RuntimeSource { name: $name, text: include_str!($name) }));
    )*};
}

/// Such a file is read only when a program reaches one of its definitions.
macro_rules! rare_sources {
    ($($name:literal),*) => {$(
        inventory::submit!(RareSource(RuntimeSource { name: $name, text: include_str!($name) }));
    )*};
}

sources!("machine.low", "values.low", "primitives.low");
sources!("blocks.low", "files.low", "allocate.low");
sources!("output.low", "errors.low", "start.low");
sources!("memory.low", "text.low");
sources!("collect.low", "roots.low", "remember.low", "statics.low");

rare_sources!("compare.low", "show.low", "floats.low", "multiply_add.low");
rare_sources!("stress.low", "validate.low", "hash.low", "representation.low");
rare_sources!("requests.low", "vector.low", "deaths.low", "weak.low", "finalise.low");
rare_sources!("signal.low", "backtrace.low");

macro_rules! text {
    ($name:literal) => {
        (concat!("library/", $name), include_str!(concat!("library/", $name)))
    };
}

/// Each line has a role, a module, perhaps its interface after a colon, and its implementation.
macro_rules! library {
    ($($role:ident $module:ident $(: $interface:literal)? = $implementation:literal;)*) => {$(
        inventory::submit!(LibraryModule {
            name: stringify!($module),
            role: Role::$role,
            interface: [$(Some(text!($interface)),)? None][0],
            files: &[text!($implementation)],
        });
    )*};
}

library! {
    Predefined Predefined = "predefined.ml";
    // It includes `Stdlib`, and so has that module's interface.
    Public Pervasives = "pervasives.ml";
    // These have only types, so each interface is its own implementation.
    Public CamlinternalFormatBasics: "formatBasics.mli" = "formatBasics.mli";
    Public CamlinternalOO: "camlinternalOO.mli" = "camlinternalOO.mli";

    Public Arg: "arg.mli" = "arg.ml";
    Public Array: "array.mli" = "array.ml";
    Public ArrayLabels: "arrayLabels.mli" = "arrayLabels.ml";
    Public Atomic: "atomic.mli" = "atomic.ml";
    Public Bigarray: "bigarray.mli" = "bigarray.ml";
    Public Bool: "bool.mli" = "bool.ml";
    Public Buffer: "buffer.mli" = "buffer.ml";
    Public Bytes: "bytes.mli" = "bytes.ml";
    Public BytesLabels: "bytesLabels.mli" = "bytesLabels.ml";
    Public Callback: "callback.mli" = "callback.ml";
    Public CamlinternalFormat: "camlinternalFormat.mli" = "camlinternalFormat.ml";
    Public CamlinternalLazy: "camlinternalLazy.mli" = "camlinternalLazy.ml";
    Public Char: "char.mli" = "char.ml";
    Public Complex: "complex.mli" = "complex.ml";
    Public Digest: "digest.mli" = "digest.ml";
    Public Dynarray: "dynarray.mli" = "dynarray.ml";
    Public Either: "either.mli" = "either.ml";
    Public Ephemeron: "ephemeron.mli" = "ephemeron.ml";
    Public Filename: "filename.mli" = "filename.ml";
    Public Float: "float.mli" = "float.ml";
    Public Format: "format.mli" = "format.ml";
    Public Fun: "fun.mli" = "fun.ml";
    Public Gc: "gc.mli" = "gc.ml";
    Public Genlex: "genlex.mli" = "genlex.ml";
    Public Hashtbl: "hashtbl.mli" = "hashtbl.ml";
    Public In_channel: "in_channel.mli" = "in_channel.ml";
    Public Int: "int.mli" = "int.ml";
    Public Int32: "int32.mli" = "int32.ml";
    Public Int64: "int64.mli" = "int64.ml";
    Public Lazy: "lazy.mli" = "lazy.ml";
    Public Lexing: "lexing.mli" = "lexing.ml";
    Public List: "list.mli" = "list.ml";
    Public ListLabels: "listLabels.mli" = "listLabels.ml";
    Public Map: "map.mli" = "map.ml";
    Public Marshal: "marshal.mli" = "marshal.ml";
    Public MoreLabels: "moreLabels.mli" = "moreLabels.ml";
    Public Nativeint: "nativeint.mli" = "nativeint.ml";
    Public Obj: "obj.mli" = "obj.ml";
    Public Oo: "oo.mli" = "oo.ml";
    Public Option: "option.mli" = "option.ml";
    Public Out_channel: "out_channel.mli" = "out_channel.ml";
    Public Parsing: "parsing.mli" = "parsing.ml";
    Public Printexc: "printexc.mli" = "printexc.ml";
    Public Printf: "printf.mli" = "printf.ml";
    Public Queue: "queue.mli" = "queue.ml";
    Public Random: "random.mli" = "random.ml";
    Public Result: "result.mli" = "result.ml";
    Public Scanf: "scanf.mli" = "scanf.ml";
    Public Seq: "seq.mli" = "seq.ml";
    Public Set: "set.mli" = "set.ml";
    Public Stack: "stack.mli" = "stack.ml";
    Public StdLabels: "stdLabels.mli" = "stdLabels.ml";
    Public Stdlib: "stdlib.mli" = "stdlib.ml";
    Public Str: "str.mli" = "str.ml";
    Public Stream: "stream.mli" = "stream.ml";
    Public String: "string.mli" = "string.ml";
    Public StringLabels: "stringLabels.mli" = "stringLabels.ml";
    Public Sys: "sys.mli" = "sys.ml";
    Public Type: "type.mli" = "type.ml";
    Public Uchar: "uchar.mli" = "uchar.ml";
    Public Unit: "unit.mli" = "unit.ml";
    Public Unix: "unix.mli" = "unix.ml";
    Public UnixLabels: "unixLabels.mli" = "unixLabels.ml";
    Public Weak: "weak.mli" = "weak.ml";

    Support Printf_support = "internal/printf_support.ml";
    Support Support = "internal/support.ml";

    Internal Answer = "internal/answer.ml";
    Internal Array_sort = "internal/array_sort.ml";
    Internal Backtrace = "internal/backtrace.ml";
    Internal Big_bytes = "internal/big_bytes.ml";
    Internal Big_marshal = "internal/big_marshal.ml";
    Internal Big_storage = "internal/big_storage.ml";
    Internal Big_view = "internal/big_view.ml";
    Internal Bigstring = "internal/bigstring.ml";
    Internal Blake2b = "internal/blake2b.ml";
    Internal Bounds = "internal/bounds.ml";
    Internal Builtin = "internal/builtin.ml";
    Internal C_format = "internal/c_format.ml";
    Internal C_lexer = "internal/c_lexer.ml";
    Internal Calendar = "internal/calendar.ml";
    Internal Channel = "internal/channel.ml";
    Internal Comparison = "internal/comparison.ml";
    Internal Conversion = "internal/conversion.ml";
    Internal Decimal = "internal/decimal.ml";
    Internal Descriptor = "internal/descriptor.ml";
    Internal Directive = "internal/directive.ml";
    Internal Environment = "internal/environment.ml";
    Internal Ephemeral = "internal/ephemeral.ml";
    Internal Ephemeron_table = "internal/ephemeron_table.ml";
    Internal Error_function = "internal/error_function.ml";
    Internal Event = "internal/event.ml";
    Internal Exception = "internal/exception.ml";
    Internal Exponential = "internal/exponential.ml";
    Internal Figure = "internal/figure.ml";
    Internal File = "internal/file.ml";
    Internal Finaliser = "internal/finaliser.ml";
    Internal Float_array = "internal/float_array.ml";
    Internal Float_bits = "internal/float_bits.ml";
    Internal Float_parsing = "internal/float_parsing.ml";
    Internal Float_printing = "internal/float_printing.ml";
    Internal Folder = "internal/folder.ml";
    Internal Format_arguments = "internal/format_arguments.ml";
    Internal Format_reader = "internal/format_reader.ml";
    Internal Format_tree = "internal/format_tree.ml";
    Internal Generated_table = "internal/generated_table.ml";
    Internal Hash = "internal/hash.ml";
    Internal Indexed = "internal/indexed.ml";
    Internal Indication = "internal/indication.ml";
    Internal Input = "internal/input.ml";
    Internal Integer_parsing = "internal/integer_parsing.ml";
    Internal Integer_printing = "internal/integer_printing.ml";
    Internal Kernel = "internal/kernel.ml";
    Internal Lookahead = "internal/lookahead.ml";
    Internal Map_tree = "internal/map_tree.ml";
    Internal Marshal_code = "internal/marshal_code.ml";
    Internal Marshal_input = "internal/marshal_input.ml";
    Internal Marshal_output = "internal/marshal_output.ml";
    Internal Md5 = "internal/md5.ml";
    Internal Numbering = "internal/numbering.ml";
    Internal Objects = "internal/objects.ml";
    Internal Output = "internal/output.ml";
    Internal Page = "internal/page.ml";
    Internal Parser_trace = "internal/parser_trace.ml";
    Internal Process = "internal/process.ml";
    Internal Raw = "internal/raw.ml";
    Internal Raw_bytes = "internal/raw_bytes.ml";
    Internal Regexp_matcher = "internal/regexp_matcher.ml";
    Internal Regexp_program = "internal/regexp_program.ml";
    Internal Regexp_syntax = "internal/regexp_syntax.ml";
    Internal Scan_source = "internal/scan_source.ml";
    Internal Scan_token = "internal/scan_token.ml";
    Internal Search = "internal/search.ml";
    Internal Series = "internal/series.ml";
    Internal Set_tree = "internal/set_tree.ml";
    Internal Signal = "internal/signal.ml";
    Internal Signal_handler = "internal/signal_handler.ml";
    Internal Signal_number = "internal/signal_number.ml";
    Internal Square_root = "internal/square_root.ml";
    Internal Suspension = "internal/suspension.ml";
    Internal System_error = "internal/system_error.ml";
    Internal Termination = "internal/termination.ml";
    Internal Time_zone = "internal/time_zone.ml";
    Internal Trigonometry = "internal/trigonometry.ml";
    Internal Unix_clock = "internal/unix_clock.ml";
    Internal Unix_descriptors = "internal/unix_descriptors.ml";
    Internal Unix_failure = "internal/unix_failure.ml";
    Internal Unix_files = "internal/unix_files.ml";
    Internal Unix_identity = "internal/unix_identity.ml";
    Internal Unix_processes = "internal/unix_processes.ml";
    Internal Usage = "internal/usage.ml";
    Internal Utf = "internal/utf.ml";
    Internal Wide = "internal/wide.ml";
}
