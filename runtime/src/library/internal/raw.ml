(* Values as they are at run time. Nothing here checks a type or an index. *)

external identity : 'a -> 'b = "%identity"
external disguise : 'a -> 'b = "%disguise"

(* A number must not lead the compiler to unbox what has its new type. *)
external cast : 'a -> 'b = match "number" disguise | "any" identity

external like_ocaml : unit -> unit = "%like_ocaml"
external char : int -> char = "%identity"
external is_big_endian : unit -> bool = "%is_big_endian"

let word_size = if max_int lsr 30 == 0 then 32 else 64

(* What a value is *)

external is_immediate : 'a -> bool = "%is_immediate"
external is_string : 'a -> bool = "%holds_bytes"
external is_float : 'a -> bool = "%holds_float"
external is_flat : 'a -> bool = "%holds_floats"
external is_function : 'a -> bool = "%holds_code"

(* The integer that an immediate value is. *)
external ordinal : 'a -> int = "%identity"

(* Blocks *)

external new_block : int -> int -> 'a = "%allocate"
external tag : 'a -> int = "%mutable_tag"
external set_tag : 'a -> int -> unit = "%set_tag"
external size : 'a -> int = "%size"
external field : 'a -> int -> 'b = "%mutable_field"
external set_field : 'a -> int -> 'b -> unit = "%set_field"

(* What a program's own externals "%field0" and "%field1" stand for. *)
let first_field block = field block 0
let second_field block = field block 1

(* The tags that no constructor has. Those that the collector skips start at "abstract_tag". A
   program's own abstract blocks have "opaque_tag" instead. *)
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let opaque_tag = 249
let forward_tag = 250
let abstract_tag = 251
let string_tag = 252
let float_tag = 253
let flat_tag = 254
let wide_tag = 255

(* The first field of a big array is a function from the array to what it is compared by. *)
let big_array_mark = -0x2b1ec7ed

let is_big_array block =
  tag block == opaque_tag && size block == 7 && field block 1 == big_array_mark

(* Arrays. One of floats is flat unless it is empty, and then both kinds read the same. *)

external new_flat : int -> 'a = "%allocate_floats"
external flat_length : 'a -> int = "%floats_length"
external flat_get : 'a -> int -> 'b = "%floats_get"
external flat_set : 'a -> int -> 'b -> unit = "%floats_set"

let array_length (a : 'a array) = if is_flat a then flat_length a else size a
let array_get (a : 'a array) i : 'a = if is_flat a then flat_get a i else field a i
let array_set (a : 'a array) i (x : 'a) = if is_flat a then flat_set a i x else set_field a i x
