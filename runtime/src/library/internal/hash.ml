(* Structural hashing, to the numbers that OCaml gives. It takes how many numbers and strings may
   count, how many values may be looked at, and a seed. *)

external of_value : int -> int -> int -> 'a -> int = "%murmur_hash"

let seeded seed value = of_value 10 100 seed value
let plain value = seeded 0 value
let mix seed (n : int) = seeded seed n
