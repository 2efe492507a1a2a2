(* Polymorphic variants: open and closed rows, recursion, abbreviations and coercions. *)

type 'a sum = [ `Number of int | `Plus of 'a * 'a ]
type 'a product = [ 'a sum | `Times of 'a * 'a | `Zero ]
type term = term product

let of_sum value : 'a sum -> int = function
  | `Number n -> n
  | `Plus (a, b) -> value a + value b

let rec of_term : term -> int = function
  | #sum as it -> of_sum of_term it
  | `Times (a, b) -> of_term a * of_term b
  | `Zero -> 0

let rec length = function `Nil -> 0 | `Cons (_, rest) -> 1 + length rest
let rec map f = function `Nil -> `Nil | `Cons (x, rest) -> `Cons (f x, map f rest)

let name = function
  | `Red | `Crimson -> "red"
  | `Grey 0 -> "black"
  | `Grey n when n > 200 -> "white"
  | `A | `B | `C | `D | `E | `F -> "letter"
  | `Both (`Red, _) -> "reddish"
  | _ -> "other"

module Access : sig
  type -'a t
  val make : int -> [ `Read | `Write ] t
  val freeze : [> `Read ] t -> [ `Read ] t
  val get : [> `Read ] t -> int
  val set : [> `Write ] t -> int -> unit
end = struct
  type 'a t = int ref
  let make = ref
  let freeze it = it
  let get = ( ! )
  let set = ( := )
end

let () =
  Printf.printf "%d\n" (of_term (`Times (`Plus (`Number 1, `Number 2), `Plus (`Zero, `Number 7))));
  Printf.printf "%d\n" (length (map string_of_int (`Cons (1, `Cons (2, `Nil)))));
  [ `Crimson; `Grey 0; `Grey 255; `Grey 7; `E; `Both (`Red, 1); `Both (`Blue, 2); `Unheard_of 1.5 ]
  |> List.map name |> String.concat " " |> print_endline;
  let small : [ `Low | `High of int ] list = [ `Low; `High 3 ] in
  let all = `Middle :: (small :> [ `Low | `High of int | `Middle ] list) in
  List.sort compare all
  |> List.iter (function
       | `Low -> print_string "low "
       | `Middle -> print_string "middle "
       | `High n -> Printf.printf "high %d\n" n);
  Printf.printf "%b %b %b\n" (`A = `A) (`A 1 < `A 2) (compare `Apple `Pear > 0);
  let cell = Access.make 1 in
  Access.set cell 5;
  Printf.printf "%d\n" (Access.get (Access.freeze cell));
  let rec ring = `Cons (1, `Cons (2, ring)) in
  match ring with `Cons (_, `Cons (_, `Cons (n, _))) -> Printf.printf "%d\n" n
