(* Each program walks a stream. If anything holds on to its head, all of it stays in memory. *)
type stream = Cons of int * stream Lazy.t
let rec count_from n = Cons (n, lazy (count_from (n + 1)))
let rec nth k (Cons (x, rest)) = if k = 0 then x else nth (k - 1) (Lazy.force rest)
let far = int_of_string Sys.argv.(1)
let hide = Sys.opaque_identity
let finish n = print_string (if n = far then "done" else "wrong")
