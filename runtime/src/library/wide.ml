(* Integers of 64 and of 32 bits are four parts of 16 bits, the first with a sign. So they compare
   structurally as they should, and no part overflows an integer of 31 bits. *)

(* The parts may be too large, or negative. *)
let _wide a b c d =
  let c = c + (d asr 16) in
  let b = b + (c asr 16) in
  { _a = ((a + (b asr 16) + 0x8000) land 0xffff) - 0x8000; _b = b land 0xffff; _c = c land 0xffff; _d = d land 0xffff }

let _wide_of_int n = _wide ((n asr 24) asr 24) (((n asr 16) asr 16) land 0xffff) ((n asr 16) land 0xffff) (n land 0xffff)
let _int_of_wide n = (((((n._a lsl 16) lor n._b) lsl 16) lor n._c) lsl 16) lor n._d
let _int32 high low : int32 = _magic (_wide 0 0 (((high land 0xffff) lxor 0x8000) - 0x8000) low)
let _wide_negate n = _wide (-n._a) (-n._b) (-n._c) (-n._d)
let _low_half n = { n with _a = 0; _b = 0 }

(* The digits of a number without sign. *)
let _wide_digits base n =
  let digits = _create 22 in
  let rec fill i a b c d =
    let b = (a mod base * 65536) + b in
    let c = (b mod base * 65536) + c in
    let d = (c mod base * 65536) + d in
    _set_byte digits i (_digit (d mod base));
    if a = 0 && b = 0 && c = 0 && d < base then _from digits i else fill (i - 1) (a / base) (b / base) (c / base) (d / base) in
  fill 21 (n._a land 0xffff) n._b n._c n._d
