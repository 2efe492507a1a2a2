(* Each result is computed as an int64, and then narrowed. *)

type t = nativeint

let size = Raw.word_size
let narrow = Wide.to_nativeint
let unsigned x = if size = 32 then Wide.lower_half x else Wide.to_int64 x

let zero = narrow 0L
let one = narrow 1L
let minus_one = narrow (-1L)
let max_int = narrow (if size = 32 then 0x7fff_ffffL else Int64.max_int)
let min_int = narrow (if size = 32 then 0x8000_0000L else Int64.min_int)
let of_int32 = Wide.to_nativeint
let to_int32 = Wide.to_int32
let add x y = narrow (Wide.add x y)
let sub x y = narrow (Wide.subtract x y)
let mul x y = narrow (Wide.multiply x y)
let div x y = narrow (Wide.divide_words x y)
let rem x y = narrow (Wide.remainder_of_words x y)
let logand x y = narrow (Wide.logand x y)
let logor x y = narrow (Wide.logor x y)
let logxor x y = narrow (Wide.logxor x y)
let unsigned_div x y = narrow (Int64.unsigned_div (unsigned x) (unsigned y))
let unsigned_rem x y = narrow (Int64.unsigned_rem (unsigned x) (unsigned y))
let unsigned_compare x y = Int64.unsigned_compare (unsigned x) (unsigned y)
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
let format format x = C_format.integer 'n' format x
let compare (x : t) y = compare x y
let equal = Wide.equal
let min (x : t) y = if x <= y then x else y
let max (x : t) y = if x >= y then x else y
let hash = Hash.plain
let seeded_hash = Hash.seeded

let of_string_opt text =
  match Integer_parsing.wide (unsigned minus_one) text with
  | Some n -> Some (narrow n)
  | None -> None

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Nativeint.of_string"
