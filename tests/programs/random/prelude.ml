type r = { mutable a : int; mutable x : float; b : int }
type v = { mutable p : float; q : float }
type t = A | B | C of int | D of float * t | E of int * int | F of { mutable n : int; w : float }
type poly = { pick : 'a. 'a -> 'a -> 'a }
exception Stop of int
exception Both of string * float
external same : 'a -> 'a = "%identity"
module Id : sig type t = private int val make : int -> t end = struct type t = int let make n = n land 255 end
module type STEP = sig type t val start : t val step : t -> t end
module Twice (S : STEP) = struct include S let step x = step (step x) end
let fuel = ref 400
let show x = if x <> x then "nan" else Int64.to_string (Int64.bits_of_float x)
let cut s = if String.length s > 20 then String.sub s 3 5 else s
let twice f x = f (f x)
let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)
let rec depth = function D (_, t) -> 1 + depth t | C n | F { n; _ } -> n | E (a, b) -> a - b | A -> 0 | B -> 1
let ( let* ) o f = match o with Some x -> f x | None -> None
let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None
let ( +! ) a b = a * 3 + b
let either (type a) (first : bool) (x : a) (y : a) : a = if first then x else y
let name = function Match_failure _ -> "match" | Assert_failure _ -> "assert" | Stop n -> string_of_int n
  | Failure s | Invalid_argument s | Both (s, _) -> s | Not_found -> "not found" | _ -> "other"
