(* What the searches of several modules share. *)

let found = function Some x -> x | None -> raise Not_found

(* The first index from i on, in steps, that passes a test or is outside the string. *)
let rec in_string (text : string) step i test =
  if Bounds.is_below i (Raw_bytes.length text) && not (test (Raw_bytes.get text i)) then
    in_string text step (i + step) test
  else i
