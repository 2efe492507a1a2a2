(* What passes/src/ml/expand_formats.rs makes of a format: a list of strings, and one of the
   printers at the end. It names each value with two underscores in front.

   All of it is compiled for any program that uses Printf, so it keeps clear of large modules such
   as List and Bytes, which would have to be parsed. *)

open Directive

let nil : string list = []
let cons (piece : string) rest = piece :: rest

(* It is told from other empty strings by its address. *)
let flush_mark : string = Raw_bytes.create 0

let directive flags width precision style =
  let size n = if n < 0 then absent else n in
  let width = size width and precision = size precision in
  { flags; width; precision; size_mark = ' '; style; inner = ""; after = 0 }

(* These have neither flags nor a width, and so need none of the code for padding. *)

let plain_int n = string_of_int n
let plain_string (text : string) = text
let plain_char byte = String.make 1 byte
let plain_bool truth = string_of_bool truth

let plain_float { style; precision; _ } x =
  (if Float_bits.is_negative x then "-" else "")
  ^ Float_printing.magnitude style (if precision = absent then 6 else precision) x

let quoted_string = Conversion.quoted_string
let quoted_char = Conversion.quoted_char

(* These heed all of a directive. *)

let int = Conversion.int
let string = Conversion.string
let float = Conversion.float

(* For 'f', 'e' and 'g', which need no hexadecimal digits. *)
let fixed directive x =
  let places = if directive.precision = absent then 6 else directive.precision in
  let sign = Conversion.sign directive (Float_bits.is_negative x) in
  Conversion.padded directive true (sign ^ Float_printing.magnitude directive.style places x)

(* The printers *)

let rec fprintf out = function
  | [] -> ()
  | piece :: rest ->
    if piece == flush_mark then flush out else output_string out piece;
    fprintf out rest

let printf pieces = fprintf stdout pieces
let eprintf pieces = fprintf stderr pieces
let sprintf pieces = String.concat "" pieces

let rec bprintf buffer = function
  | [] -> ()
  | piece :: rest ->
    Buffer.add_string buffer piece;
    bprintf buffer rest
