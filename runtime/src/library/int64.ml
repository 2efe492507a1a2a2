(* Most of these are primitives. A target of 32 bits divides and converts in several steps. *)

type t = int64

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7fff_ffff_ffff_ffffL
let min_int = 0x8000_0000_0000_0000L

(* Bits *)

let logand = Wide.logand
let logor = Wide.logor
let logxor = Wide.logxor
let lognot x = logxor x (-1L)
let shift_left = Wide.shift_left
let shift_right = Wide.shift_right
let shift_right_logical = Wide.shift_right_logical

(* Comparisons *)

let compare (x : t) y = compare x y
let equal = Wide.equal
let unsigned_compare x y = compare (logxor x min_int) (logxor y min_int)
let is_below x y = logxor x min_int < logxor y min_int
let min (x : t) y = if x <= y then x else y
let max (x : t) y = if x >= y then x else y
let hash = Hash.plain
let seeded_hash = Hash.seeded

(* Sums and products *)

let add = Wide.add
let sub = Wide.subtract
let mul = Wide.multiply
let neg = Wide.negate
let succ x = add x 1L
let pred x = sub x 1L
let abs x = if x < 0L then neg x else x

(* Conversions between numbers *)

external bits_of_float : float -> t = "%wide_of_bits"
external float_of_bits : t -> float = "%wide_to_bits"

let of_int = Wide.of_int
let to_int = Wide.to_int
let of_int32 = Wide.of_int32
let to_int32 = Wide.to_int32
let of_nativeint = Wide.of_nativeint
let to_nativeint = Wide.to_nativeint
let unsigned_to_int x = if x >= 0L && of_int (to_int x) = x then Some (to_int x) else None

(* Both halves are exact, so their sum rounds once. *)
let float_with_top top { Wide.high; low; bottom; _ } =
  (((float top *. 65536.) +. float high) *. 0x1p32) +. ((float low *. 65536.) +. float bottom)

let unsigned_to_float x =
  let x = Wide.parts x in
  float_with_top (x.Wide.top land 0xffff) x

let to_float x =
  if Raw.word_size = 64 then Wide.word_to_float x
  else
    let x = Wide.parts x in
    float_with_top x.Wide.top x

(* The whole part of a float from zero up to 2^64. Each subtraction is exact. *)
let whole_part x =
  let top = truncate (x *. 0x1p-48) in
  let x = x -. (float top *. 0x1p48) in
  let high = truncate (x *. 0x1p-32) in
  let x = x -. (float high *. 0x1p32) in
  let low = truncate (x *. 0x1p-16) in
  Wide.make top high low (truncate (x -. (float low *. 0x1p16)))

let of_float x =
  if not (abs_float x < 0x1p63) then 0x8000_0000_0000_0000L
  else if Raw.word_size = 64 then Wide.word_of_float x
  else if x < 0. then neg (whole_part (-.x))
  else whole_part x

(* Division *)

let fits_in_word x = of_nativeint (to_nativeint x) = x

(* Without sign, by estimates that are never too large. *)
let long_quotient x y =
  let rec refine quotient rest =
    if is_below rest y then quotient
    else
      let estimate = unsigned_to_float rest /. unsigned_to_float y *. (1. -. 0x1p-50) in
      let more = if estimate < 1. then 1L else whole_part estimate in
      refine (add quotient more) (sub rest (mul more y))
  in
  if y = 0L then raise Division_by_zero else refine 0L x

let signed_long_quotient x y =
  let size = long_quotient (abs x) (abs y) in
  if logxor x y < 0L then neg size else size

let div x y =
  if Raw.word_size = 64 || (fits_in_word x && fits_in_word y) then Wide.divide_words x y
  else signed_long_quotient x y

let rem x y = if Raw.word_size = 64 then Wide.remainder_of_words x y else sub x (mul (div x y) y)

(* Half of the dividend has no sign, and leads to a quotient that is at most one too small. *)
let unsigned_div x y =
  let near = if y < 0L then 0L else shift_left (div (shift_right_logical x 1) y) 1 in
  if is_below (sub x (mul near y)) y then near else succ near

let unsigned_rem x y = sub x (mul (unsigned_div x y) y)

(* Text *)

let to_string x = if x < 0L then "-" ^ Wide.digits 10 (neg x) else Wide.digits 10 x
let format format x = C_format.integer 'L' format x
let of_string_opt text = Integer_parsing.wide minus_one text

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int64.of_string"
