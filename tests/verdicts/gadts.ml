type _ kind = Int : int kind | Text : string kind | Both : 'a kind * 'b kind -> ('a * 'b) kind
type packed = Packed : 'a kind * 'a -> packed
type event = ..
type event += Key of string | Tick of int

module type SIZE = sig
  type 'a t = 'a kind
  type event += Other of packed
  val size : 'a t -> 'a -> int
end

module Size : SIZE = struct
  type 'a t = 'a kind
  type event += Other of packed

  let rec size : type a. a kind -> a -> int =
   fun kind it ->
    match kind with
    | Int -> it + 1
    | Text -> String.length it
    | Both (first, second) -> size first (fst it) + size second (snd it)
end

let weigh = function
  | Key text -> String.length text
  | Tick count -> count + 1
  | Size.Other (Packed (kind, it)) -> Size.size kind it
  | _ -> 0

(* uses *)
let () = print_int (weigh (Size.Other (Packed (Both (Int, Text), (1, "ab")))) + weigh (Key "k") + weigh (Tick 2))
