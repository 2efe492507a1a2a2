(* OCaml's numbers for signals, which are negative, and those of Linux. *)

(* For -1, -2 and so on. They are the same on all the targets. *)
let known =
  "\006\014\008\001\004\002\009\013\003\011\015\010\012\017\
   \018\019\020\021\022\026\027\007\029\031\005\023\024\025"

let last = 64

let to_system signal =
  if signal < 0 && signal >= -String.length known then Char.code known.[-1 - signal] else signal

let of_system number =
  let rec search i =
    if i = String.length known then number
    else if Char.code known.[i] = number then -1 - i
    else search (i + 1)
  in
  search 0
