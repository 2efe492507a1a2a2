(* Integers of 64 and of 32 bits are four parts of 16 bits, the first with a sign. So they compare
   structurally as they should, and no part overflows an integer of 31 bits. *)

type int64 = { _a : int; _b : int; _c : int; _d : int }
type int32

(* The parts may be too large, or negative. *)
let _wide a b c d =
  let c = c + (d asr 16) in
  let b = b + (c asr 16) in
  { _a = ((a + (b asr 16) + 0x8000) land 0xffff) - 0x8000; _b = b land 0xffff; _c = c land 0xffff; _d = d land 0xffff }

let _wide_negate n = _wide (-n._a) (-n._b) (-n._c) (-n._d)
let _low_half n = { n with _a = 0; _b = 0 }

(* The digits of a number without sign. *)
let rec _wide_digits base n =
  let a = n._a land 0xffff in
  let b = (a mod base * 65536) + n._b in
  let c = (b mod base * 65536) + n._c in
  let d = (c mod base * 65536) + n._d in
  let rest = _wide (a / base) (b / base) (c / base) (d / base) in
  (if rest = _wide 0 0 0 0 then "" else _wide_digits base rest) ^ _repeat 1 (_digit (d mod base))
