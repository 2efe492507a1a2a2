(* Structural hashing, to 30 bits. The values are not OCaml's, but they are the same on every target. *)

let _mix h n = let h = ((h lxor n) * 0x2c1b3c6d) land 0x3fffffff in h lxor (h lsr 15)
let _mix_int h n = _mix h (n + 0x9e3779 * (n asr 30))

let _mix_float h x =
  if x = 0. || x <> x then h else _mix (_mix h (_part x 0 lxor (_part x 1 lsl 14))) (_part x 2 lxor (_part x 3 lsl 14))

let rec _mix_bytes h s i =
  if i = _length s then _mix h i else _mix_bytes ((0x1000193 * h + int_of_char (_byte s i)) land 0x3fffffff) s (i + 1)

let _is_leaf v = _is_immediate v || _is_string v || _is_float v || _is_function v

let _mix_leaf h v =
  if _is_immediate v then _mix_int h (_ordinal v)
  else if _is_string v then _mix_bytes h v 0
  else if _is_float v then _mix_float h (_magic v)
  else h

(* Goes breadth first, until so many leaves have counted or so many values have been seen.
   Only blocks wait in the queue, so a flat key allocates nothing. *)
let rec _mix_block h wanted room block now later =
  let size = __array_length block in
  _mix_fields (_mix h (if _is_flat block then size else size + 1000 * _tag block)) wanted room block 0 now later

and _mix_fields h wanted room block i now later =
  if wanted <= 0 then h
  else if i < __array_length block && room > 0 then
    let v = __array_get block i in
    if _is_leaf v then _mix_fields (_mix_leaf h v) (wanted - 1) (room - 1) block (i + 1) now later
    else _mix_fields h wanted (room - 1) block (i + 1) now (_magic v :: later)
  else
    match now with
    | next :: now -> _mix_block h wanted room next now later
    | [] -> if later == [] then h else _mix_fields h wanted room block i (List.rev later) []

let seeded_hash_param meaningful total seed value =
  _mix (if _is_leaf value then _mix_leaf seed value else _mix_block seed meaningful (min total 256) (_magic value) [] []) 1

let hash_param meaningful total value = seeded_hash_param meaningful total 0 value
let seeded_hash seed value = seeded_hash_param 10 100 seed value
let hash value = seeded_hash 0 value
