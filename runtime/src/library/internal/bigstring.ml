(* OCaml's primitives on big arrays that Bigarray itself does not have. Most read or write a number
   in a big array of bytes, in the order of the target. *)

open Bigarray

type t = (char, int8_unsigned_elt, c_layout) Array1.t

let dimension array i = Genarray.nth_dim (Raw.cast array) i
let first_dimension array = dimension array 0
let second_dimension array = dimension array 1
let third_dimension array = dimension array 2

let check (array : t) start count =
  if not (Bounds.spans (Array1.dim array) start count) then Bounds.fail ()

(* Where a byte of a number is, counted from the least significant. *)
let place start count i = if Raw.is_big_endian () then start + count - 1 - i else start + i

let get array start count =
  check array start count;
  let n = ref 0L in
  for i = count - 1 downto 0 do
    let byte = int_of_char (Array1.unsafe_get array (place start count i)) in
    n := Int64.logor (Int64.shift_left !n 8) (Int64.of_int byte)
  done;
  !n

let set array start count n =
  check array start count;
  for i = 0 to count - 1 do
    let byte = Int64.to_int (Int64.shift_right n (8 * i)) land 255 in
    Array1.unsafe_set array (place start count i) (Raw.char byte)
  done

let get_uint16_ne array start = Int64.to_int (get array start 2)
let get_int32_ne array start = Int64.to_int32 (get array start 4)
let get_int64_ne array start = get array start 8
let set_uint16_ne array start n = set array start 2 (Int64.of_int n)
let set_int32_ne array start n = set array start 4 (Int64.of_int32 n)
let set_int64_ne array start n = set array start 8 n
