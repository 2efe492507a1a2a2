(* An int64 is four parts of 16 bits, of which the first has a sign. So it compares structurally as
   it should, and no part overflows an integer of 31 bits. An int32 or a nativeint is the int64
   of the same value. *)

type parts = { top : int; high : int; low : int; bottom : int }

external parts : int64 -> parts = "%identity"
external of_parts : parts -> int64 = "%identity"
external of_int32 : int32 -> int64 = "%identity"
external of_nativeint : nativeint -> int64 = "%identity"

(* The parts may be too large, or negative: what does not fit is carried. *)
let make top high low bottom =
  let low = low + (bottom asr 16) in
  let high = high + (low asr 16) in
  of_parts
    { top = ((top + (high asr 16) + 0x8000) land 0xffff) - 0x8000;
      high = high land 0xffff;
      low = low land 0xffff;
      bottom = bottom land 0xffff }

let make_int32 low bottom : int32 =
  Raw.cast (make 0 0 (((low land 0xffff) lxor 0x8000) - 0x8000) bottom)

(* No shift is by 31 places or more, which a target of 32 bits would get wrong. *)
let of_int n =
  let low = n asr 16 in
  make ((n asr 24) asr 24) ((low asr 16) land 0xffff) (low land 0xffff) (n land 0xffff)

let to_int n =
  let n = parts n in
  (((((n.top lsl 16) lor n.high) lsl 16) lor n.low) lsl 16) lor n.bottom

let is_negative n = (parts n).top < 0
let lower_half n = of_parts { (parts n) with top = 0; high = 0 }

let negate n =
  let n = parts n in
  make (-n.top) (-n.high) (-n.low) (-n.bottom)

(* The digits of a number without sign. *)
let digits base n =
  let digits = Raw_bytes.create 22 and n = parts n in
  let rec fill i top high low bottom =
    let high = (top mod base * 65536) + high in
    let low = (high mod base * 65536) + low in
    let bottom = (low mod base * 65536) + bottom in
    Raw_bytes.set digits i (Integer_printing.digit (bottom mod base));
    if top = 0 && high = 0 && low = 0 && bottom < base then Raw_bytes.from digits i
    else fill (i - 1) (top / base) (high / base) (low / base) (bottom / base)
  in
  fill 21 (n.top land 0xffff) n.high n.low n.bottom

(* The factor is small, so that no product overflows. *)
let times n factor =
  let n = parts n in
  make (n.top * factor) (n.high * factor) (n.low * factor) (n.bottom * factor)
