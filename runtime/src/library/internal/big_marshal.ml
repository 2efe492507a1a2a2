(* Big arrays in OCaml's format for marshalled values: the rank, the kind and the layout, the
   dimensions, and the elements. Each number has its most significant byte first. *)

open Big_storage

let identifier = "_bigarr02\000"

(* The room that OCaml's own description of an array takes. *)
let words (a : ('a, 'b, 'c) Big_view.t) = 4 + Array.length a.dims

(* A dimension that is not below this is written after it, in eight bytes. *)
let long_dimension = 0xffff

(* The kind of the parts of an element, and how many it has. *)
let parts = function Complex32 -> (Float32, 2) | Complex64 -> (Float64, 2) | kind -> (kind, 1)

(* These take four bytes each or eight, as a byte before them says. *)
let is_native kind = kind == Int || kind == Nativeint

let is_short kind n =
  if kind == Int then -0x4000_0000L <= n && n < 0x4000_0000L else Raw.word_size = 32

let bits kind store i =
  match kind with
  | Float32 -> Int64.of_int32 (Int32.bits_of_float (get_float store i))
  | Float64 -> Int64.bits_of_float (get_float store i)
  | Int32 -> Int64.of_int32 (get kind store i)
  | Int64 -> get kind store i
  | Nativeint -> Int64.of_nativeint (get kind store i)
  | _ -> Int64.of_int (get_int kind store i)

let set_bits kind store i n =
  match kind with
  | Float32 -> set_float kind store i (Int32.float_of_bits (Int64.to_int32 n))
  | Float64 -> set_float kind store i (Int64.float_of_bits n)
  | Int32 -> set kind store i (Int64.to_int32 n)
  | Int64 | Nativeint -> set Int64 store i n
  | _ -> set_int kind store i (Int64.to_int n)

let write (put : int -> unit) (a : ('a, 'b, 'c) Big_view.t) =
  let put_wide width n =
    for i = width - 1 downto 0 do put (Int64.to_int (Int64.shift_right n (8 * i))) done
  in
  let put_int width n = put_wide width (Int64.of_int n) in
  let put_dimension n =
    put_int 2 (min n long_dimension);
    if n >= long_dimension then put_int 8 n
  in
  put_int 4 (Array.length a.dims);
  put_int 4 ((a.first lsl 8) lor Raw.cast a.kind);
  Array.iter put_dimension a.dims;
  let kind, each = parts a.kind in
  let first = each * a.start and stop = each * (a.start + Big_view.count a.dims) in
  let rec all_fit i = i = stop || (is_short kind (bits kind a.store i) && all_fit (i + 1)) in
  let width = if not (is_native kind) then size_in_bytes kind else if all_fit first then 4 else 8 in
  if is_native kind then put (width / 8);
  for i = first to stop - 1 do put_wide width (bits kind a.store i) done

(* "number" reads so many bytes, with a sign. No more than "available" bytes are left. *)
let read (number : int -> int64) available : ('a, 'b, 'c) Big_view.t =
  let fail problem = failwith ("input_value: " ^ problem) in
  let at_most greatest problem n =
    if n < 0L || n > Int64.of_int greatest then fail problem else Int64.to_int n
  in
  let dimension _ =
    let n = Int64.to_int (number 2) land 0xffff in
    if n < long_dimension then n else at_most max_int "size overflow for bigarray" (number 8)
  in
  let rank = at_most 16 "wrong number of bigarray dimensions" (number 4) in
  let first = at_most 1 "bad bigarray kind" (number 3) in
  let whole : kind = Raw.cast (at_most (Raw.cast Char) "bad bigarray kind" (number 1)) in
  let dims = Array.init rank dimension in
  let kind, each = parts whole and count = Big_view.count dims in
  let width =
    if not (is_native kind) then size_in_bytes kind
    else if number 1 = 0L then 4
    else if Raw.word_size = 64 then 8
    else fail "cannot read bigarray with 64-bit OCaml ints"
  in
  if count > available / (each * width) then fail "truncated object";
  let a = Big_view.create whole first dims in
  for i = 0 to (each * count) - 1 do set_bits kind a.store i (number width) done;
  a
