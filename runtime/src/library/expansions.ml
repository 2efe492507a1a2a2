(* What passes/src/ml/expand_formats.rs makes of a format: a list of strings, and one of these printers. *)

let __nil : string list = []
let __cons (piece : string) rest = piece :: rest

(* It is told from other empty strings by its address. *)
let __flush_mark : string = _create 0

let __directive _flags width precision _style =
  let size n = if n < 0 then _absent else n in
  { _flags; _width = size width; _precision = size precision; _size_mark = ' '; _style; _inner = ""; _after = 0 }

let __plain_int n = string_of_int n
let __plain_string (text : string) = text
let __plain_char c = String.make 1 c
let __plain_bool b = string_of_bool b
let __plain_float d x = (if _is_negative x then "-" else "") ^ _float_text d._style (if d._precision = _absent then 6 else d._precision) x
let __int d n = _integer d (n < 0) (fun negated base -> _unsigned base (if negated then -n else n))
let __string d text = _word d text
let __fixed d x = _padded d true (_sign d (_is_negative x) ^ _float_text d._style (if d._precision = _absent then 6 else d._precision) x)
let __float d x = _real d x
let __quoted_string text = "\"" ^ String.escaped text ^ "\""
let __quoted_char c = "'" ^ Char.escaped c ^ "'"

let rec __fprintf out = function
  | [] -> ()
  | piece :: rest -> if piece == __flush_mark then flush out else output_string out piece; __fprintf out rest

let __printf pieces = __fprintf stdout pieces
let __eprintf pieces = __fprintf stderr pieces
let __sprintf pieces = String.concat "" pieces
let __bprintf b pieces = List.iter (Buffer.add_string b) pieces
