(* Each result is computed as an int64, and then narrowed. *)

type t = int32

let narrow = Wide.to_int32
let unsigned = Wide.lower_half

let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7fff_ffffl
let min_int = 0x8000_0000l
let add x y = narrow (Wide.add x y)
let sub x y = narrow (Wide.subtract x y)
let mul x y = narrow (Wide.multiply x y)
let div x y = narrow (Wide.divide_words x y)
let rem x y = narrow (Wide.remainder_of_words x y)
let logand x y = narrow (Wide.logand x y)
let logor x y = narrow (Wide.logor x y)
let logxor x y = narrow (Wide.logxor x y)
let unsigned_div x y = narrow (Int64.div (unsigned x) (unsigned y))
let unsigned_rem x y = narrow (Int64.rem (unsigned x) (unsigned y))
let unsigned_compare x y = Int64.compare (unsigned x) (unsigned y)
let unsigned_to_int x = Int64.unsigned_to_int (unsigned x)
let neg x = narrow (Wide.negate x)
let succ x = add x 1L
let pred x = sub x 1L
let abs (x : t) = if Wide.is_negative x then neg x else x
let lognot x = logxor x (-1L)
let shift_left x n = narrow (Wide.shift_left x n)
let shift_right x n = narrow (Wide.shift_right x n)
let shift_right_logical x n = narrow (Wide.shift_right_logical (unsigned x) n)
let of_int n = narrow (Wide.of_int n)
let to_int = Wide.to_int
let of_float x = narrow (Int64.of_float x)
let to_float = Wide.word_to_float
let to_string x = Int64.to_string (Wide.to_int64 x)
let format format x = C_format.integer 'l' format x
let compare (x : t) y = compare x y
let equal = Wide.equal
let min (x : t) y = if x <= y then x else y
let max (x : t) y = if x >= y then x else y
let hash = Hash.plain
let seeded_hash = Hash.seeded

let of_string_opt text =
  match Integer_parsing.wide 0xffff_ffffL text with
  | Some n -> Some (narrow n)
  | None -> None

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int32.of_string"

(* The bits are those of a float of single precision. A double has 29 more in its fraction, and the
   bias of its exponent is greater by 896. A NaN becomes quiet either way. *)

let float_of_bits x =
  let size = Wide.logand x 0x7fff_ffffL in
  let widened =
    if size < 0x80_0000L then Int64.bits_of_float (Wide.word_to_float size *. 0x1p-149)
    else if size < 0x7f80_0000L then Int64.shift_left (Int64.add size 0x1_c000_0000L) 29
    else if size = 0x7f80_0000L then 0x7ff0_0000_0000_0000L
    else Int64.logor (Int64.shift_left size 29) 0x7ff8_0000_0000_0000L
  in
  Int64.float_of_bits (Int64.logor widened (Wide.logand x Int64.min_int))

(* Rounding up may carry into the exponent, which is as it should be. *)
let bits_of_float x =
  let bits = Int64.bits_of_float x and magnitude = abs_float x in
  let size =
    if magnitude < 0x1p-126 then Wide.word_of_float (Float_bits.nearest (magnitude *. 0x1p149))
    else if magnitude < 0x1p128 then
      let bits = Int64.logand bits Int64.max_int in
      let half = Int64.add 0xfff_ffffL (Int64.logand (Int64.shift_right bits 29) 1L) in
      Int64.sub (Int64.shift_right (Int64.add bits half) 29) 0x1_c000_0000L
    else if x = x then 0x7f80_0000L
    else Int64.logor (Int64.logand (Int64.shift_right bits 29) 0x3f_ffffL) 0x7fc0_0000L
  in
  logor size (Int64.logand (Int64.shift_right bits 32) 0x8000_0000L)
