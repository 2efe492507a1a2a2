(* Values as they are at run time. Nothing here checks a type or an index. *)

external cast : 'a -> 'b = "%identity"
external char : int -> char = "%identity"
external is_big_endian : unit -> bool = "%is_big_endian"

let word_size = if max_int lsr 30 == 0 then 32 else 64

(* What a value is *)

external is_immediate : 'a -> bool = "%is_immediate"
external is_string : 'a -> bool = "%holds_bytes"
external is_float : 'a -> bool = "%holds_float"
external is_flat : 'a -> bool = "%holds_floats"
external is_function : 'a -> bool = "%holds_code"

(* Immediate values of one type are in the order of their ranks. *)
external rank : 'a -> int = "%rank"

(* The integer that OCaml has for an immediate value. Booleans and unit are not integers here. *)
let ordinal value : int =
  if value == cast true then 1
  else if value == cast false || value == cast () then 0
  else cast value

(* Blocks *)

external new_block : int -> int -> 'a = "%allocate"
external tag : 'a -> int = "%tag"
external size : 'a -> int = "%size"
external field : 'a -> int -> 'b = "%mutable_field"
external set_field : 'a -> int -> 'b -> unit = "%set_field"

(* What a program's own externals "%field0" and "%field1" stand for. *)
let first_field block = field block 0
let second_field block = field block 1

(* An object has the last tag, and a mark that tells it from a constructor with that tag. Its first
   field is its identity. *)
let object_tag = 191
let object_mark = -0x2b1ec7ed
let is_object block = tag block == object_tag && size block == 5 && field block 1 == object_mark

(* Arrays. One of floats is flat unless it is empty, and then both kinds read the same. *)

external new_flat : int -> 'a = "%allocate_floats"
external flat_length : 'a -> int = "%floats_length"
external flat_get : 'a -> int -> 'b = "%floats_get"
external flat_set : 'a -> int -> 'b -> unit = "%floats_set"

let array_length (a : 'a array) = if is_flat a then flat_length a else size a
let array_get (a : 'a array) i : 'a = if is_flat a then flat_get a i else field a i
let array_set (a : 'a array) i (x : 'a) = if is_flat a then flat_set a i x else set_field a i x
