(* An int32 is the int64 of the same value. *)

type t = int32

let widen = Wide.of_int32
let narrow = Int64.to_int32
let unsigned x = Wide.lower_half (widen x)
let widened f x y = narrow (f (widen x) (widen y))

let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7fff_ffffl
let min_int = 0x8000_0000l
let add x y = widened Int64.add x y
let sub x y = widened Int64.sub x y
let mul x y = widened Int64.mul x y
let div x y = widened Int64.div x y
let rem x y = widened Int64.rem x y
let logand x y = widened Int64.logand x y
let logor x y = widened Int64.logor x y
let logxor x y = widened Int64.logxor x y
let unsigned_div x y = narrow (Int64.div (unsigned x) (unsigned y))
let unsigned_rem x y = narrow (Int64.rem (unsigned x) (unsigned y))
let unsigned_compare x y = Int64.compare (unsigned x) (unsigned y)
let unsigned_to_int x = Int64.unsigned_to_int (unsigned x)
let neg x = sub zero x
let succ x = add x one
let pred x = sub x one
let abs x = narrow (Int64.abs (widen x))
let lognot x = logxor x minus_one
let shift_left x n = narrow (Int64.shift_left (widen x) n)
let shift_right x n = narrow (Int64.shift_right (widen x) n)
let shift_right_logical x n = narrow (Int64.shift_right (unsigned x) n)
let of_int n = narrow (Int64.of_int n)
let to_int x = Int64.to_int (widen x)
let of_float x = narrow (Int64.of_float x)
let to_float x = Int64.to_float (widen x)
let to_string x = Int64.to_string (widen x)
let compare x y = Int64.compare (widen x) (widen y)
let equal x y = Int64.equal (widen x) (widen y)
let min x y = widened Int64.min x y
let max x y = widened Int64.max x y

let of_string_opt text =
  match Integer_parsing.wide 0xffff_ffffL text with
  | Some n -> Some (narrow n)
  | None -> None

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int32.of_string"

(* The bits are those of a float of single precision. *)
let float_of_bits x =
  let { Wide.low; bottom; _ } = Wide.parts (widen x) in
  let exponent = (low lsr 7) land 255 and fraction = float (((low land 127) lsl 16) lor bottom) in
  let size =
    if exponent = 255 then if fraction = 0. then infinity else nan
    else if exponent = 0 then ldexp fraction (-149)
    else ldexp (fraction +. 0x1p23) (exponent - 150)
  in
  if low > 0x7fff then -.size else size

(* Rounding up may carry into the exponent, which is as it should be. *)
let bits_of_float x =
  let exponent = if x = 0. then 1 else Stdlib.max 1 (snd (frexp x) + 126) in
  let size =
    if x <> x then 0x7fc0_0000l
    else if abs_float x >= 0x1p128 then 0x7f80_0000l
    else
      let fraction = Float_bits.nearest (ldexp (abs_float x) (150 - exponent)) in
      add (shift_left (of_int (exponent - 1)) 23) (of_float fraction)
  in
  if Float_bits.is_negative x then logor size min_int else size
