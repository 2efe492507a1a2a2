(* Arithmetic on the four parts of 16 bits that internal/wide.ml describes. *)

open Wide

type t = int64

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7fff_ffff_ffff_ffffL
let min_int = 0x8000_0000_0000_0000L

(* Bits *)

let logand x y =
  let x = parts x and y = parts y in
  of_parts
    { top = x.top land y.top; high = x.high land y.high;
      low = x.low land y.low; bottom = x.bottom land y.bottom }

let logor x y =
  let x = parts x and y = parts y in
  of_parts
    { top = x.top lor y.top; high = x.high lor y.high;
      low = x.low lor y.low; bottom = x.bottom lor y.bottom }

let logxor x y =
  let x = parts x and y = parts y in
  of_parts
    { top = x.top lxor y.top; high = x.high lxor y.high;
      low = x.low lxor y.low; bottom = x.bottom lxor y.bottom }

let lognot x = logxor x minus_one

let rec shift_left x n =
  if n >= 16 then
    let x = parts x in
    shift_left (make x.high x.low x.bottom 0) (n - 16)
  else if n > 8 then shift_left (times x 256) (n - 8)
  else times x (1 lsl n)

(* "fill" has the bits that come in from the left. *)
let rec shifted_right fill x n =
  let part upper lower = ((upper lsl (16 - n)) lor ((lower land 0xffff) lsr n)) land 0xffff in
  let x = parts x in
  if n >= 16 then shifted_right fill (make fill (x.top land 0xffff) x.high x.low) (n - 16)
  else make (part fill x.top) (part x.top x.high) (part x.high x.low) (part x.low x.bottom)

let shift_right x n = shifted_right ((parts x).top asr 15) x n
let shift_right_logical x n = shifted_right 0 x n

(* Comparisons *)

let compare x y =
  let x = parts x and y = parts y in
  if x.top <> y.top then compare x.top y.top
  else if x.high <> y.high then compare x.high y.high
  else if x.low <> y.low then compare x.low y.low
  else compare x.bottom y.bottom

let equal x y =
  let x = parts x and y = parts y in
  x.bottom = y.bottom && x.low = y.low && x.high = y.high && x.top = y.top

let unsigned_compare x y = compare (logxor x min_int) (logxor y min_int)
let min x y = if compare x y <= 0 then x else y
let max x y = if compare x y >= 0 then x else y

(* Sums and products *)

let add x y =
  let x = parts x and y = parts y in
  make (x.top + y.top) (x.high + y.high) (x.low + y.low) (x.bottom + y.bottom)

let sub x y =
  let x = parts x and y = parts y in
  make (x.top - y.top) (x.high - y.high) (x.low - y.low) (x.bottom - y.bottom)

let neg = negate
let succ x = add x one
let pred x = sub x one
let abs x = if is_negative x then neg x else x

(* A product of two parts can overflow 31 bits. So it is added to its column as its lower half,
   which wrapping leaves intact, and to the next as its upper half. *)
let lower p q = (p * q) land 0xffff
let upper p q = ((p * (q lsr 8)) + ((p * (q land 255)) lsr 8)) lsr 8

let mul x y =
  let x = parts x and y = parts y in
  make
    (lower x.top y.bottom + lower x.high y.low + lower x.low y.high + lower x.bottom y.top
    + upper x.high y.bottom + upper x.low y.low + upper x.bottom y.high)
    (lower x.high y.bottom + lower x.low y.low + lower x.bottom y.high
    + upper x.low y.bottom + upper x.bottom y.low)
    (lower x.low y.bottom + lower x.bottom y.low + upper x.bottom y.bottom)
    (lower x.bottom y.bottom)

(* Conversions between numbers *)

let of_int = Wide.of_int
let to_int = Wide.to_int
let of_int32 = Wide.of_int32
let to_int32 x = make_int32 (parts x).low (parts x).bottom

let unsigned_to_int x =
  if (parts x).top >= 0 && equal (of_int (to_int x)) x then Some (to_int x) else None

(* Both halves are exact, so their sum rounds once. *)
let float_with_top top x =
  (((float top *. 65536.) +. float x.high) *. 0x1p32) +. ((float x.low *. 65536.) +. float x.bottom)

let to_float x = float_with_top (parts x).top (parts x)
let unsigned_to_float x = float_with_top ((parts x).top land 0xffff) (parts x)

(* The whole part of a float from zero up to 2^64. Each subtraction is exact. *)
let whole_part x =
  let top = truncate (x *. 0x1p-48) in
  let x = x -. (float top *. 0x1p48) in
  let high = truncate (x *. 0x1p-32) in
  let x = x -. (float high *. 0x1p32) in
  let low = truncate (x *. 0x1p-16) in
  make top high low (truncate (x -. (float low *. 0x1p16)))

let of_float x =
  if not (abs_float x < 0x1p63) then min_int
  else if x < 0. then neg (whole_part (-.x))
  else whole_part x

let bits_of_float x =
  make (Float_bits.part x 0) (Float_bits.part x 1) (Float_bits.part x 2) (Float_bits.part x 3)

let float_of_bits x =
  let x = parts x in
  Float_bits.of_parts (x.top land 0xffff) x.high x.low x.bottom

(* Division *)

(* Without sign: by parts if the divisor is small, and otherwise by estimates that are never too
   large. *)
let divide x y =
  let rec refine quotient rest =
    if unsigned_compare rest y < 0 then (quotient, rest)
    else
      let estimate = unsigned_to_float rest /. unsigned_to_float y *. (1. -. 0x1p-50) in
      let more = if estimate < 1. then one else whole_part estimate in
      refine (add quotient more) (sub rest (mul more y))
  in
  let divisor = parts y in
  if equal y zero then raise Division_by_zero
  else if divisor.top <> 0 || divisor.high <> 0 || divisor.low <> 0 || divisor.bottom > 0x3fff then
    refine zero x
  else
    let x = parts x and k = divisor.bottom in
    let top = x.top land 0xffff in
    let high = (top mod k * 65536) + x.high in
    let low = (high mod k * 65536) + x.low in
    let bottom = (low mod k * 65536) + x.bottom in
    (make (top / k) (high / k) (low / k) (bottom / k), of_int (bottom mod k))

let unsigned_div x y = fst (divide x y)
let unsigned_rem x y = snd (divide x y)

let div x y =
  let size = unsigned_div (abs x) (abs y) in
  if (parts x).top lxor (parts y).top < 0 then neg size else size

let rem x y =
  let size = unsigned_rem (abs x) (abs y) in
  if is_negative x then neg size else size

(* Text *)

let to_string x = (if is_negative x then "-" else "") ^ digits 10 (abs x)
let of_string_opt text = Integer_parsing.wide minus_one text

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Int64.of_string"

let of_nativeint = Wide.of_nativeint
let to_nativeint x : nativeint = if Raw.word_size = 32 then Raw.cast (to_int32 x) else Raw.cast x
