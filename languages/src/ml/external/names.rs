//! What OCaml's primitives and the C functions of its run-time system are here.

use nanoc_core::Symbol;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// OCaml's names for those of its primitives that are primitives here too.
const PRIMITIVES: &str = "addint=add subint=subtract mulint=multiply negint=negate succint=inc \
    predint=dec andint=land orint=lor xorint=lxor lslint=lsl lsrint=lsr asrint=asr boolnot=not \
    eq=same reraise=raise addfloat=float_add subfloat=float_subtract \
    mulfloat=float_multiply divfloat=float_divide negfloat=float_negate absfloat=float_absolute \
    floatofint=float_of_int intoffloat=float_truncate string_length=length bytes_length=length \
    string_unsafe_get=byte bytes_unsafe_get=byte bytes_unsafe_set=set_byte \
    bytes_to_string=identity bytes_of_string=identity obj_is_int=is_immediate \
    big_endian=is_big_endian ltint=int_less leint=int_less_equal gtint=int_greater \
    geint=int_greater_equal eqfloat=float_equal noteqfloat=float_not_equal ltfloat=float_less \
    lefloat=float_less_equal gtfloat=float_greater gefloat=float_greater_equal";

/// OCaml's other primitives, with the functions of the library that they are.
const FUNCTIONS: &str = "equal:= notequal:<> lessthan:< lessequal:<= greaterthan:> \
    greaterequal:>= compare:compare noteq:!= divint:/ modint:mod ignore:ignore makemutable:ref \
    incr:incr decr:decr field0:Raw.first_field field1:Raw.second_field setfield0::= \
    array_length:Array.length array_safe_get:Array.get array_safe_set:Array.set \
    array_unsafe_get:Array.unsafe_get array_unsafe_set:Array.unsafe_set \
    floatarray_length:Builtin.floats_length floatarray_safe_get:Builtin.floats_get \
    floatarray_safe_set:Builtin.floats_set floatarray_unsafe_get:Raw.flat_get \
    floatarray_unsafe_set:Raw.flat_set string_safe_get:String.get bytes_safe_get:Bytes.get \
    bytes_safe_set:Bytes.set string_safe_set:Bytes.set string_unsafe_set:Bytes.unsafe_set \
    obj_size:Obj.size obj_field:Obj.field obj_set_field:Obj.set_field lazy_force:Lazy.force \
    bswap16:Builtin.swap_16 bswap_int32:Builtin.swap_32 bswap_int64:Builtin.swap_64 \
    bswap_native:Builtin.swap_native word_size:Builtin.word_size int_size:Builtin.int_size \
    max_wosize:Builtin.most_words ostype_unix:Builtin.always ostype_win32:Builtin.never \
    ostype_cygwin:Builtin.never backend_type:Builtin.backend_type \
    raise_with_backtrace:Printexc.raise_with_backtrace sys_argv:Sys.argv \
    caml_ba_dim_1:Bigstring.first_dimension caml_ba_dim_2:Bigstring.second_dimension \
    caml_ba_dim_3:Bigstring.third_dimension";

/// The operations on wide integers, with the library's names where those differ.
const WIDE: &str = "neg add sub mul div mod:rem and:logand or:logor xor:logxor lsl:shift_left \
    asr:shift_right lsr:shift_right_logical of_int to_int of_int32 to_int32 of_nativeint \
    to_nativeint of_float to_float of_string compare format bits_of_float float_of_bits";

/// The C functions without their `caml_`, with the functions of the library that they are.
const BINDINGS: &str = "hash:Hashtbl.seeded_hash_param compare:compare equal:= notequal:<> \
    lessthan:< lessequal:<= greaterthan:> greaterequal:>= int_compare:Int.compare \
    float_compare:Float.compare string_compare:String.compare bytes_compare:Bytes.compare \
    string_equal:String.equal bytes_equal:Bytes.equal string_notequal:<> \
    create_bytes:Bytes.create create_string:Bytes.create fill_bytes:Bytes.unsafe_fill \
    fill_string:Bytes.unsafe_fill blit_bytes:Bytes.unsafe_blit \
    blit_string:Bytes.unsafe_blit_string ml_string_length:String.length \
    ml_bytes_length:Bytes.length make_vect:Array.make make_float_vect:Array.create_float \
    floatarray_create:Array.create_float array_sub:Array.sub array_append:Array.append \
    array_concat:Array.concat array_blit:Array.blit array_fill:Array.fill \
    floatarray_blit:Array.blit int_of_string:int_of_string float_of_string:float_of_string \
    format_int:C_format.int format_float:C_format.float hexstring_of_float:C_format.hexadecimal \
    md5_string:Digest.substring md5_chan:Digest.channel obj_tag:Obj.tag obj_set_tag:Obj.set_tag \
    obj_block:Obj.new_block obj_dup:Obj.dup obj_with_tag:Obj.with_tag obj_truncate:Obj.truncate \
    obj_reachable_words:Obj.reachable_words obj_raw_field:Obj.raw_field \
    obj_set_raw_field:Obj.set_raw_field obj_is_block:Obj.is_block \
    lazy_make_forward:Suspension.forward fresh_oo_id:Exception.new_number \
    weak_create:Weak.create weak_set:Weak.set weak_get:Weak.get weak_get_copy:Weak.get_copy \
    weak_check:Weak.check weak_blit:Weak.blit \
    output_value:Marshal.to_channel output_value_to_string:Marshal.to_string \
    output_value_to_bytes:Marshal.to_bytes output_value_to_buffer:Marshal.to_buffer \
    input_value:Marshal.from_channel input_value_from_bytes:Marshal.from_bytes \
    input_value_from_string:Marshal.from_string marshal_data_size:Marshal.data_size \
    power_float:Float.pow fmod_float:mod_float round_float:Float.round trunc_float:Float.trunc \
    fma_float:Float.fma nextafter_float:Float.next_after signbit_float:Float.sign_bit \
    classify_float:classify_float sys_exit:Termination.leave sys_getenv:Sys.getenv \
    sys_time:Sys.time sys_file_exists:Sys.file_exists sys_is_directory:Sys.is_directory \
    sys_isatty:Out_channel.isatty sys_time_include_children:Builtin.processor_time \
    terminfo_rows:Builtin.terminal_rows \
    sys_remove:Sys.remove ml_flush:flush ml_output_char:output_char ml_input_char:input_char \
    gc_minor:Gc.minor gc_major:Gc.major gc_full_major:Gc.full_major gc_compaction:Gc.compact \
    gc_stat:Gc.stat gc_quick_stat:Gc.quick_stat gc_counters:Gc.counters \
    gc_minor_words:Gc.minor_words lex_engine:C_lexer.engine new_lex_engine:C_lexer.new_engine";

/// The C functions that serve the interpreter of bytecode. OCaml's compiler links them without
/// calling them, so each is a function that raises `Failure`.
const INTERPRETER: &str = "dynlink_open_lib dynlink_close_lib dynlink_lookup_symbol \
    dynlink_add_primitive dynlink_get_current_libs get_global_data realloc_global \
    reify_bytecode static_release_bytecode invoke_traced_function get_section_table";

/// The functions of `Float` that are `caml_NAME_float` in C.
const MATHEMATICS: &str = "sqrt cbrt exp exp2 expm1 log log10 log2 log1p cos sin tan acos asin \
    atan atan2 hypot cosh sinh tanh acosh asinh atanh erf erfc ceil floor modf frexp ldexp";

fn text(literal: Symbol) -> &'static str {
    literal.as_str().trim_matches('"')
}

fn listed(table: &'static str, key: &str, separator: char) -> Option<&'static str> {
    table.split(' ').find_map(|it| it.strip_prefix(key)?.strip_prefix(separator))
}

type Index = FxHashMap<&'static str, &'static str>;

/// For the tables that each external of the library is looked up in. The first of two rows wins.
fn indexed(table: &'static str, separator: char) -> Index {
    table.split(' ').rev().filter_map(|it| it.split_once(separator)).collect()
}

pub fn primitive_name(literal: Symbol) -> Option<&'static str> {
    let name = text(literal).strip_prefix('%')?;
    static BY_NAME: LazyLock<Index> = LazyLock::new(|| indexed(PRIMITIVES, '='));
    Some(BY_NAME.get(name).copied().unwrap_or(name))
}

pub fn is_cast(literal: Symbol) -> bool {
    let prefixes = ["%identity", "%opaque", "%obj_", "%field", "%setfield", "%array_", "caml_obj_"];
    prefixes.iter().any(|it| text(literal).starts_with(it))
}

pub fn function_name(literal: Symbol) -> Option<String> {
    let Some(primitive) = primitive_name(literal) else {
        return binding(text(literal).strip_prefix("caml_")?);
    };
    static BY_NAME: LazyLock<Index> = LazyLock::new(|| indexed(FUNCTIONS, ':'));
    let found = BY_NAME.get(primitive).map(|&it| it.to_owned());
    found
        .or_else(|| wide_function(primitive))
        .or_else(|| accessor(primitive.strip_prefix("caml_")?))
}

fn binding(name: &str) -> Option<String> {
    let mathematical = || match name.strip_suffix("_float")? {
        "copysign" => Some("copysign".to_owned()),
        stem => MATHEMATICS.split(' ').find(|&it| it == stem).map(|it| format!("Float.{it}")),
    };
    if INTERPRETER.split(' ').any(|it| it == name) {
        return Some("Builtin.needs_interpreter".to_owned());
    }
    let found = listed(BINDINGS, name, ':').map(str::to_owned);
    found.or_else(mathematical).or_else(|| wide_function(name)).or_else(|| accessor(name))
}

/// `int32_add` is `Int32.add`.
fn wide_function(primitive: &str) -> Option<String> {
    let (its_type, operation) = primitive.split_once('_')?;
    let mut modules = ["Int32", "Int64", "Nativeint"].into_iter();
    let module = modules.find(|it| it.to_lowercase() == its_type)?;
    let mut pairs = WIDE.split(' ').map(|it| it.split_once(':').unwrap_or((it, it)));
    let (_, function) = pairs.find(|it| it.0 == operation)?;
    let is_own = ["of_", "to_"].iter().any(|it| operation.strip_prefix(it) == Some(its_type));
    let is_absent = match module {
        "Int32" => operation.ends_with("nativeint"),
        "Nativeint" => operation.contains("bits"),
        _ => false,
    };
    (!is_own && !is_absent).then(|| format!("{module}.{function}"))
}

/// `bytes_get16` is `Bytes.get_uint16_ne`. So is `bytes_get16u`, which need not check its index.
fn accessor(name: &str) -> Option<String> {
    let (container, operation) = name.split_once('_')?;
    let module = match container {
        "bytes" | "string" => "Bytes",
        "bigstring" => "Bigstring",
        "ba" => return element_accessor(operation),
        _ => return None,
    };
    let (verb, bits) = operation.trim_end_matches('u').split_at_checked(3)?;
    let its_type = match bits {
        "16" => "uint16",
        "32" => "int32",
        "64" => "int64",
        _ => return None,
    };
    ["get", "set"].contains(&verb).then(|| format!("{module}.{verb}_{its_type}_ne"))
}

/// `unsafe_ref_2` is `Bigarray.Array2.unsafe_get`.
fn element_accessor(operation: &str) -> Option<String> {
    let (verb, rank) = operation.rsplit_once('_')?;
    let function =
        listed("ref:get set:set unsafe_ref:unsafe_get unsafe_set:unsafe_set", verb, ':')?;
    ["1", "2", "3"].contains(&rank).then(|| format!("Bigarray.Array{rank}.{function}"))
}
