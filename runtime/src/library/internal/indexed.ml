(* Sequences over containers that have indices. *)

(* The values of "get" from an index on. The length is asked anew at each step, since a buffer may
   change meanwhile. *)
let rec to_seq length get i () =
  if i < length () then Seq.Cons (get i, to_seq length get (i + 1)) else Seq.Nil
