(* The first bytes of the items in OCaml's format for marshalled values. Lengths and integers
   follow with their most significant byte first. *)

(* These hold a small number themselves: a length, an integer, or a tag and a size. *)
let small_string = 0x20
let small_int = 0x40
let small_block = 0x80

let int_8 = 0x00
let int_16 = 0x01
let int_32 = 0x02
let int_64 = 0x03
let shared_8 = 0x04
let shared_16 = 0x05
let shared_32 = 0x06
let shared_64 = 0x14
let block_32 = 0x08
let block_64 = 0x13
let string_8 = 0x09
let string_32 = 0x0a
let string_64 = 0x15
let float_big = 0x0b
let float_little = 0x0c
let floats_8_big = 0x0d
let floats_8_little = 0x0e
let floats_32_big = 0x0f
let floats_32_little = 0x07
let floats_64_big = 0x16
let floats_64_little = 0x17
let code_pointer = 0x10
let custom_old = 0x12
let custom_sized = 0x18
let custom_fixed = 0x19

(* A header starts with these bytes, and one more that tells its length. *)
let magic = "\x84\x95\xa6"
let short_mark = 0xbe
let long_mark = 0xbf
let short_header = 20
let long_header = 32
