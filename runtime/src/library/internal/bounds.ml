(* Checks of indices, and the limits of sizes. *)

(* Compares without sign, so that one test refuses a negative index too. *)
external is_below : int -> int -> bool = "%below"

(* Whether so many elements from a start on are within a length. *)
let spans length start count = not (start < 0 || count < 0 || start > length - count)
let fail () = raise (Invalid_argument "index out of bounds")

(* A header counts the words of a block in 22 bits, or in 54. *)
let most_words = (1 lsl (Raw.word_size - 10)) - 1
let most_bytes = ((most_words - 1) * (Raw.word_size lsr 3)) + 3
let most_floats = if Raw.word_size == 64 then most_words else most_words lsr 1
