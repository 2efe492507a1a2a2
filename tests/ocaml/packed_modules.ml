(* Modules as values: with types, exceptions, functors and inner modules. *)

module type SHOW = sig type t val value : t val show : t -> string end

let pack (type a) (value : a) show =
  (module struct type t = a let value = value let show = show end : SHOW with type t = a)

let show (module M : SHOW) = M.show M.value
let value (type a) (module M : SHOW with type t = a) = M.value
let all : (module SHOW) list =
  [ (pack 1 string_of_int :> (module SHOW));
    (module struct type t = bool let value = true let show = string_of_bool end) ]

let () = List.iter (fun packed -> print_endline (show packed)) all
let () = print_endline (string_of_int (value (pack 41 string_of_int) + 1))

(* The signature is known from the context. *)
let () = match all with
  | (module M) :: _ when M.show M.value = "1" -> print_endline (M.show M.value ^ "!")
  | _ -> ()
let () =
  let (module M) = List.nth all 1 in
  let module N = (val List.hd all) in
  print_endline (M.show M.value ^ N.show N.value)

module type FAILING = sig
  exception Stop of int
  type colour = Red | Green of int
  module Inner : sig val run : colour -> int end
  module Twice (X : sig val n : int end) : sig val n : int end
end

let failing step = (module struct
  exception Stop of int
  type colour = Red | Green of int
  module Inner = struct let run = function Red -> raise (Stop step) | Green n -> n + step end
  module Twice (X : sig val n : int end) = struct let n = 2 * X.n + step end
end : FAILING)

module A = (val failing 1 : FAILING)
module B = (val if Array.length Sys.argv > 9 then failing 0 else failing 2 : FAILING)

let () =
  let module T = B.Twice (struct let n = 10 end) in
  Printf.printf "%d %d\n" T.n A.(Inner.run (Green 4));
  print_endline (try string_of_int (B.Inner.run B.Red) with A.Stop _ -> "A" | B.Stop _ -> "B")

let sort (type a) compare (elements : a list) =
  let module Order = struct type t = a let compare = compare end in
  let set = (module Set.Make (Order) : Set.S with type elt = a) in
  let (module S) = set in
  S.elements (S.of_list elements)

let () = List.iter print_int (sort (fun a b -> b - a) [ 2; 3; 1; 2 ]); print_newline ()

module type MAKER = functor (X : SHOW) -> SHOW with type t = X.t list
module Singleton (X : SHOW) = struct
  type t = X.t list
  let value = [ X.value ]
  let show all = "[" ^ String.concat ";" (List.map X.show all) ^ "]"
end

let rec nest depth (module F : MAKER) (module M : SHOW) =
  if depth = 0 then M.show M.value else nest (depth - 1) (module F) (module F (M))

let () = print_endline (nest 3 (module Singleton) (List.hd all))

module Chosen (X : sig val index : int end) () = (val List.nth all X.index : SHOW)
module First = Chosen (struct let index = 0 end) ()
module Second = Chosen (struct let index = 1 end) ()
let () = print_endline (First.show First.value ^ Second.show Second.value)
