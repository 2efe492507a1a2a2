(* The process, its environment and the machine. *)

val argv : string array
val executable_name : string
val file_exists : string -> bool
val is_directory : string -> bool
val remove : string -> unit
val getenv : string -> string
val getenv_opt : string -> string option
val time : unit -> float
val interactive : bool ref
val os_type : string

type backend_type = Native | Bytecode | Other of string

val backend_type : backend_type
val unix : bool
val win32 : bool
val cygwin : bool
val word_size : int
val int_size : int
val big_endian : bool
val max_string_length : int
val max_array_length : int
val max_floatarray_length : int

exception Break

val ocaml_version : string
val opaque_identity : 'a -> 'a
