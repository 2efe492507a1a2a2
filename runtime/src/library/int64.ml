type t = int64

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7fff_ffff_ffff_ffffL
let min_int = 0x8000_0000_0000_0000L
let compare (x : t) y = compare x y
let equal (x : t) y = x._d = y._d && x._c = y._c && x._b = y._b && x._a = y._a
let min (x : t) y = min x y
let max (x : t) y = max x y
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
let of_int n = _wide ((n asr 24) asr 24) (((n asr 16) asr 16) land 0xffff) ((n asr 16) land 0xffff) (n land 0xffff)
let to_int x = (((((x._a lsl 16) lor x._b) lsl 16) lor x._c) lsl 16) lor x._d
let unsigned_to_int x = if x._a >= 0 && equal (of_int (to_int x)) x then Some (to_int x) else None
let _times x k = _wide (x._a * k) (x._b * k) (x._c * k) (x._d * k)

(* Byte by byte, from the top of y. *)
let mul x y =
  let step sum part =
    let sum = add (_times sum 256) (_times x ((part asr 8) land 255)) in
    add (_times sum 256) (_times x (part land 255)) in
  step (step (step (step zero y._a) y._b) y._c) y._d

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

(* Long division: by parts if the divisor is small, and otherwise in base two. *)
let _divide x y =
  let rec from x rest bits =
    if bits = 0 then (x, rest)
    else
      let more = add (_times rest 2) (if x._a < 0 then one else zero) and x = _times x 2 in
      if rest._a < 0 || unsigned_compare more y >= 0 then from (succ x) (sub more y) (bits - 1) else from x more (bits - 1) in
  if equal y zero then raise Division_by_zero
  else if y._a <> 0 || y._b <> 0 || y._c <> 0 || y._d > 0x3fff then from x zero 64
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
let to_float x = (float x._a *. 65536. +. float x._b) *. 0x1p32 +. (float x._c *. 65536. +. float x._d)

let of_float x =
  let part scale = truncate (mod_float (abs_float x /. scale) 65536.) in
  let size = _wide (part 0x1p48) (part 0x1p32) (part 0x1p16) (part 1.) in
  if not (abs_float x < 0x1p63) then min_int else if x < 0. then neg size else size

let bits_of_float x = _wide (_part x 0) (_part x 1) (_part x 2) (_part x 3)
let float_of_bits x = _of_parts (x._a land 0xffff) x._b x._c x._d
let to_string x = (if x._a < 0 then "-" else "") ^ _wide_digits 10 (abs x)
let of_int32 (x : int32) : t = _magic x
let to_int32 x : int32 = _magic (_wide 0 0 ((x._c lxor 0x8000) - 0x8000) x._d)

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
