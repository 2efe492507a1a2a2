(* What int32, int64 and nativeint share. An operand may be any of the three, and counts as the
   int64 of the same value. *)

external add : 'a -> 'b -> int64 = "%wide_add"
external subtract : 'a -> 'b -> int64 = "%wide_subtract"
external multiply : 'a -> 'b -> int64 = "%wide_multiply"
external logand : 'a -> 'b -> int64 = "%wide_land"
external logor : 'a -> 'b -> int64 = "%wide_lor"
external logxor : 'a -> 'b -> int64 = "%wide_lxor"
external shift_left : 'a -> int -> int64 = "%wide_lsl"
external shift_right : 'a -> int -> int64 = "%wide_asr"
external shift_right_logical : 'a -> int -> int64 = "%wide_lsr"
external equal : 'a -> 'b -> bool = "%wide_equal"
external less : 'a -> 'b -> bool = "%wide_less"
external of_int : int -> int64 = "%wide_of_int"
external to_int : 'a -> int = "%wide_to_int"
external to_int32 : 'a -> int32 = "%wide_as_int32"
external to_int64 : 'a -> int64 = "%wide_as_int64"
external to_nativeint : 'a -> nativeint = "%wide_as_nativeint"
external of_int32 : int32 -> int64 = "%wide_as_int64"
external of_nativeint : nativeint -> int64 = "%wide_as_int64"

(* These are only for numbers that fit in a word. A divisor must be neither 0 nor -1. *)
external word_quotient : 'a -> 'b -> int64 = "%wide_quotient"
external word_remainder : 'a -> 'b -> int64 = "%wide_remainder"
external word_of_float : float -> int64 = "%wide_of_float"
external word_to_float : 'a -> float = "%wide_to_float"

type variety = Short | Long | Native

external variety : 'a -> variety = "%wide_variety"

let is_negative n = less n 0L
let negate n = subtract 0L n
let lower_half n = logand n 0xffff_ffffL
let times n factor = multiply n (of_int factor)

let divide_words x y =
  if equal y 0L then raise Division_by_zero
  else if equal y (-1L) then negate x
  else word_quotient x y

let remainder_of_words x y =
  if equal y 0L then raise Division_by_zero else if equal y (-1L) then 0L else word_remainder x y

(* Parts of 16 bits, which fit in an integer on every target. The first has the sign. *)

type parts = { top : int; high : int; low : int; bottom : int }

let parts (n : int64) =
  let from position = to_int (shift_right n position) in
  { top = from 48; high = from 32 land 0xffff; low = from 16 land 0xffff;
    bottom = from 0 land 0xffff }

(* The parts may be too large, or negative: what does not fit is carried. *)
let make top high low bottom =
  let append n part = add (shift_left n 16) (of_int part) in
  append (append (append (of_int top) high) low) bottom

let make_int32 low bottom = to_int32 (add (shift_left (of_int low) 16) (of_int bottom))

(* The digits of a number without sign. *)
let digits base n =
  let digits = Raw_bytes.create 22 in
  let rec fill i top high low bottom =
    let high = (top mod base * 65536) + high in
    let low = (high mod base * 65536) + low in
    let bottom = (low mod base * 65536) + bottom in
    Raw_bytes.set digits i (Integer_printing.digit (bottom mod base));
    if top = 0 && high = 0 && low = 0 && bottom < base then Raw_bytes.from digits i
    else fill (i - 1) (top / base) (high / base) (low / base) (bottom / base)
  in
  if equal (of_int (to_int n)) n && to_int n >= 0 then Integer_printing.unsigned base (to_int n)
  else
    let n = parts n in
    fill 21 (n.top land 0xffff) n.high n.low n.bottom
