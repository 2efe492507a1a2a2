(* An int32 is the int64 of the same value. *)

type t = int32

let _long = Int64.of_int32
let _short = Int64.to_int32
let _unsigned x = _low_half (_long x)
let _on_longs f x y = _short (f (_long x) (_long y))
let _larger = max
let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7fff_ffffl
let min_int = 0x8000_0000l
let add x y = _on_longs Int64.add x y
let sub x y = _on_longs Int64.sub x y
let mul x y = _on_longs Int64.mul x y
let div x y = _on_longs Int64.div x y
let rem x y = _on_longs Int64.rem x y
let logand x y = _on_longs Int64.logand x y
let logor x y = _on_longs Int64.logor x y
let logxor x y = _on_longs Int64.logxor x y
let unsigned_div x y = _short (Int64.div (_unsigned x) (_unsigned y))
let unsigned_rem x y = _short (Int64.rem (_unsigned x) (_unsigned y))
let unsigned_compare x y = Int64.compare (_unsigned x) (_unsigned y)
let unsigned_to_int x = Int64.unsigned_to_int (_unsigned x)
let neg x = sub zero x
let succ x = add x one
let pred x = sub x one
let abs x = _short (Int64.abs (_long x))
let lognot x = logxor x minus_one
let shift_left x n = _short (Int64.shift_left (_long x) n)
let shift_right x n = _short (Int64.shift_right (_long x) n)
let shift_right_logical x n = _short (Int64.shift_right (_unsigned x) n)
let of_int n = _short (Int64.of_int n)
let to_int x = Int64.to_int (_long x)
let of_float x = _short (Int64.of_float x)
let to_float x = Int64.to_float (_long x)
let to_string x = Int64.to_string (_long x)
let of_string_opt text = match Int64._read 0xffff_ffffL text with Some n -> Some (_short n) | None -> None
let of_string text = match of_string_opt text with Some n -> n | None -> failwith "Int32.of_string"
let compare x y = Int64.compare (_long x) (_long y)
let equal x y = Int64.equal (_long x) (_long y)
let min x y = _on_longs Int64.min x y
let max x y = _on_longs Int64.max x y

let float_of_bits x =
  let { _c = high; _d = low; _ } = _long x in
  let exponent = (high lsr 7) land 255 and fraction = float (((high land 127) lsl 16) lor low) in
  let size =
    if exponent = 255 then if fraction = 0. then infinity else nan
    else if exponent = 0 then ldexp fraction (-149)
    else ldexp (fraction +. 0x1p23) (exponent - 150) in
  if high > 0x7fff then -.size else size

(* Rounding up may carry into the exponent, which is as it should be. *)
let bits_of_float x =
  let exponent = if x = 0. then 1 else _larger 1 (snd (frexp x) + 126) in
  let size =
    if x <> x then 0x7fc0_0000l
    else if abs_float x >= 0x1p128 then 0x7f80_0000l
    else add (shift_left (of_int (exponent - 1)) 23) (of_float (_nearest (ldexp (abs_float x) (150 - exponent)))) in
  if _is_negative x then logor size min_int else size
