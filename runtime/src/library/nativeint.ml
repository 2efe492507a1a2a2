(* A nativeint is the int64 of the same value. *)

type t = nativeint

let size = Raw.word_size
let widen = Wide.of_nativeint
let narrow = Int64.to_nativeint
let unsigned x = if size = 32 then Wide.lower_half (widen x) else widen x
let widened f x y = narrow (f (widen x) (widen y))

let zero = narrow 0L
let one = narrow 1L
let minus_one = narrow (-1L)
let max_int = narrow (if size = 32 then 0x7fff_ffffL else Int64.max_int)
let min_int = narrow (if size = 32 then 0x8000_0000L else Int64.min_int)
let add x y = widened Int64.add x y
let sub x y = widened Int64.sub x y
let mul x y = widened Int64.mul x y
let div x y = widened Int64.div x y
let rem x y = widened Int64.rem x y
let logand x y = widened Int64.logand x y
let logor x y = widened Int64.logor x y
let logxor x y = widened Int64.logxor x y
let unsigned_div x y = narrow (Int64.unsigned_div (unsigned x) (unsigned y))
let unsigned_rem x y = narrow (Int64.unsigned_rem (unsigned x) (unsigned y))
let unsigned_compare x y = Int64.unsigned_compare (unsigned x) (unsigned y)
let unsigned_to_int x = Int64.unsigned_to_int (unsigned x)
let neg x = sub zero x
let succ x = add x one
let pred x = sub x one
let abs x = narrow (Int64.abs (widen x))
let lognot x = logxor x minus_one
let shift_left x n = narrow (Int64.shift_left (widen x) n)
let shift_right x n = narrow (Int64.shift_right (widen x) n)
let shift_right_logical x n = narrow (Int64.shift_right_logical (unsigned x) n)
let of_int n = narrow (Int64.of_int n)
let to_int x = Int64.to_int (widen x)
let of_float x = narrow (Int64.of_float x)
let to_float x = Int64.to_float (widen x)
let to_string x = Int64.to_string (widen x)
let compare x y = Int64.compare (widen x) (widen y)
let equal x y = Int64.equal (widen x) (widen y)
let min x y = widened Int64.min x y
let max x y = widened Int64.max x y

let of_int32 x = narrow (Int64.of_int32 x)
let to_int32 x = Int64.to_int32 (widen x)

let of_string_opt text =
  match Integer_parsing.wide (unsigned minus_one) text with
  | Some n -> Some (narrow n)
  | None -> None

let of_string text =
  match of_string_opt text with
  | Some n -> n
  | None -> failwith "Nativeint.of_string"
