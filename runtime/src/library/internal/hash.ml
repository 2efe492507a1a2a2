(* Structural hashing, to 30 bits. The values are not OCaml's, but they are the same on every
   target. *)

let mix hash n =
  let hash = ((hash lxor n) * 0x2c1b3c6d) land 0x3fffffff in
  hash lxor (hash lsr 15)

let mix_int hash n = mix hash (n + (0x9e3779 * (n asr 30)))

(* The two zeros are equal keys, and so are all NaNs. *)
let mix_float hash x =
  let open Float_bits in
  if x = 0. || x <> x then hash
  else mix (mix hash (part x 0 lxor (part x 1 lsl 14))) (part x 2 lxor (part x 3 lsl 14))

let rec mix_bytes hash text i =
  if i = Raw_bytes.length text then mix hash i
  else
    let hash = ((0x1000193 * hash) + int_of_char (Raw_bytes.get text i)) land 0x3fffffff in
    mix_bytes hash text (i + 1)

let is_leaf value =
  Raw.is_immediate value || Raw.is_string value || Raw.is_float value || Raw.is_function value
  || ((not (Raw.is_flat value)) && Raw.is_object value)

let mix_leaf hash value =
  if Raw.is_immediate value then mix_int hash (Raw.ordinal value)
  else if Raw.is_string value then mix_bytes hash value 0
  else if Raw.is_float value then mix_float hash (Raw.cast value)
  else if Raw.is_function value then hash
  else mix_int hash (Raw.field value 0)

(* Goes breadth first, until so many leaves have counted or so many values have been seen.
   Only blocks wait in the queue, so a flat key allocates nothing. *)
let rec mix_block hash wanted room block now later =
  let size = Raw.array_length block in
  let hash = mix hash (if Raw.is_flat block then size else size + (1000 * Raw.tag block)) in
  mix_fields hash wanted room block 0 now later

and mix_fields hash wanted room block i now later =
  if wanted <= 0 then hash
  else if i < Raw.array_length block && room > 0 then
    let value = Raw.array_get block i in
    if is_leaf value then
      mix_fields (mix_leaf hash value) (wanted - 1) (room - 1) block (i + 1) now later
    else mix_fields hash wanted (room - 1) block (i + 1) now (Raw.cast value :: later)
  else
    match now with
    | next :: now -> mix_block hash wanted room next now later
    | [] -> if later == [] then hash else mix_fields hash wanted room block i (List.rev later) []

let of_value meaningful total seed value =
  let hash =
    if is_leaf value then mix_leaf seed value
    else mix_block seed meaningful (min total 256) (Raw.cast value) [] []
  in
  mix hash 1
