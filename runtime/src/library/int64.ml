type t = int64

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7fff_ffff_ffff_ffffL
let min_int = 0x8000_0000_0000_0000L

let compare x y =
  if x._a <> y._a then _compare_ints x._a y._a
  else if x._b <> y._b then _compare_ints x._b y._b
  else if x._c <> y._c then _compare_ints x._c y._c
  else _compare_ints x._d y._d

let equal (x : t) y = x._d = y._d && x._c = y._c && x._b = y._b && x._a = y._a
let min x y = if compare x y <= 0 then x else y
let max x y = if compare x y >= 0 then x else y
let neg = _wide_negate
let add x y = _wide (x._a + y._a) (x._b + y._b) (x._c + y._c) (x._d + y._d)
let sub x y = _wide (x._a - y._a) (x._b - y._b) (x._c - y._c) (x._d - y._d)
let succ x = add x one
let pred x = sub x one
let abs x = if x._a < 0 then neg x else x
let logand x y = { _a = x._a land y._a; _b = x._b land y._b; _c = x._c land y._c; _d = x._d land y._d }
let logor x y = { _a = x._a lor y._a; _b = x._b lor y._b; _c = x._c lor y._c; _d = x._d lor y._d }
let logxor x y = { _a = x._a lxor y._a; _b = x._b lxor y._b; _c = x._c lxor y._c; _d = x._d lxor y._d }
let lognot x = logxor x minus_one
let unsigned_compare x y = compare (logxor x min_int) (logxor y min_int)
let of_int = _wide_of_int
let to_int = _int_of_wide
let unsigned_to_int x = if x._a >= 0 && equal (of_int (to_int x)) x then Some (to_int x) else None
let _times x k = _wide (x._a * k) (x._b * k) (x._c * k) (x._d * k)

(* A product of two parts can overflow 31 bits. So it is added to its column as its low half, which
   wrapping leaves intact, and to the next as its high half. *)
let _low p q = (p * q) land 0xffff
let _high p q = (p * (q lsr 8) + ((p * (q land 255)) lsr 8)) lsr 8

let mul x y =
  _wide
    (_low x._a y._d + _low x._b y._c + _low x._c y._b + _low x._d y._a + _high x._b y._d + _high x._c y._c + _high x._d y._b)
    (_low x._b y._d + _low x._c y._c + _low x._d y._b + _high x._c y._d + _high x._d y._c)
    (_low x._c y._d + _low x._d y._c + _high x._d y._d)
    (_low x._d y._d)

let rec shift_left x n =
  if n >= 16 then shift_left (_wide x._b x._c x._d 0) (n - 16)
  else if n > 8 then shift_left (_times x 256) (n - 8)
  else _times x (1 lsl n)

let rec _shifted top x n =
  let part high low = ((high lsl (16 - n)) lor ((low land 0xffff) lsr n)) land 0xffff in
  if n >= 16 then _shifted top (_wide top (x._a land 0xffff) x._b x._c) (n - 16)
  else _wide (part top x._a) (part x._a x._b) (part x._b x._c) (part x._c x._d)

let shift_right x n = _shifted (x._a asr 15) x n
let shift_right_logical x n = _shifted 0 x n

let _real top x = (float top *. 65536. +. float x._b) *. 0x1p32 +. (float x._c *. 65536. +. float x._d)
let to_float x = _real x._a x

(* The whole part of a float from zero up to 2^64. Each subtraction is exact. *)
let _whole x =
  let a = truncate (x *. 0x1p-48) in
  let x = x -. float a *. 0x1p48 in
  let b = truncate (x *. 0x1p-32) in
  let x = x -. float b *. 0x1p32 in
  let c = truncate (x *. 0x1p-16) in
  _wide a b c (truncate (x -. float c *. 0x1p16))

let of_float x = if not (abs_float x < 0x1p63) then min_int else if x < 0. then neg (_whole (-.x)) else _whole x

(* Without sign: by parts if the divisor is small, and otherwise by estimates that are never too large. *)
let _divide x y =
  let real n = _real (n._a land 0xffff) n in
  let rec refine quotient rest =
    if unsigned_compare rest y < 0 then (quotient, rest)
    else
      let estimate = real rest /. real y *. (1. -. 0x1p-50) in
      let more = if estimate < 1. then one else _whole estimate in
      refine (add quotient more) (sub rest (mul more y)) in
  if equal y zero then raise Division_by_zero
  else if y._a <> 0 || y._b <> 0 || y._c <> 0 || y._d > 0x3fff then refine zero x
  else
    let a = x._a land 0xffff and k = y._d in
    let b = (a mod k * 65536) + x._b in
    let c = (b mod k * 65536) + x._c in
    let d = (c mod k * 65536) + x._d in
    (_wide (a / k) (b / k) (c / k) (d / k), of_int (d mod k))

let unsigned_div x y = fst (_divide x y)
let unsigned_rem x y = snd (_divide x y)
let div x y = let size = unsigned_div (abs x) (abs y) in if x._a lxor y._a < 0 then neg size else size
let rem x y = let size = unsigned_rem (abs x) (abs y) in if x._a < 0 then neg size else size
let bits_of_float x = _wide (_part x 0) (_part x 1) (_part x 2) (_part x 3)
let float_of_bits x = _of_parts (x._a land 0xffff) x._b x._c x._d
let to_string x = (if x._a < 0 then "-" else "") ^ _wide_digits 10 (abs x)
let of_int32 (x : int32) : t = _magic x
let to_int32 x = _int32 x._c x._d

(* A decimal has a sign, and the other bases may spell out all the bits of "most". *)
let _read most text =
  let base, start, is_negative, is_signed = _integer_form text in
  let limit = if not is_signed then most else add (shift_right_logical most 1) (if is_negative then one else zero) in
  let rec read i n =
    if i = _length text then Some (if is_negative then neg n else n)
    else if _byte text i = '_' then read (i + 1) n
    else
      let digit = _digit_value (_byte text i) in
      if digit >= base || unsigned_compare n (unsigned_div (sub limit (of_int digit)) (of_int base)) > 0 then None
      else read (i + 1) (add (_times n base) (of_int digit)) in
  if _digit_value (_at text start) < base then read start zero else None

let of_string_opt text = _read minus_one text
let of_string text = match of_string_opt text with Some n -> n | None -> failwith "Int64.of_string"
