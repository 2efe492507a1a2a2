type cell = { mutable a : int; mutable x : float; b : int }
type point = { mutable p : float; q : float }
type shape = A | B | C of int | D of float * shape | E of int * int
  | F of { mutable n : int; w : float }
type 'a box = { title : string; mutable item : 'a; mutable history : 'a list }
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type colour = Red | Green | Blue | Cyan | Black | White
type poly = { pick : 'a. 'a -> 'a -> 'a }
type _ kind = Number : int kind | Real : float kind | Many : 'a kind -> 'a list kind
type packed = Packed : 'a kind * 'a -> packed
type nothing = |
type event = ..
type event += Key of int | Tick
let rec measure : type a. a kind -> a -> int = fun kind it -> match kind with
  | Number -> it | Real -> compare it 0.5
  | Many inner -> List.fold_left (fun sum part -> sum + measure inner part) 0 it
let surely : (int, nothing) result -> int = function Ok n -> n | Error _ -> .
let rec weigh = function `Light -> 1 | `Heavy (n, rest) -> n + weigh rest
class tally start = object
  val mutable sum = start
  method add n = sum <- sum + n
  method total = sum
  method twin = {< sum = sum + 1 >} end
class doubled start = object inherit tally start as plain method! add n = plain#add (2 * n) end
module type Sized = sig val size : int -> int end
module rec Even : Sized = struct let size n = if n land 7 = 0 then n else Odd.size (n - 1) end
  and Odd : Sized = struct let size n = 1 + Even.size (n land -2) end
let sized by : (module Sized) = (module struct let size n = n + by end)
let ( .%() ) = List.nth
exception Stop of int
exception Both of string * float
external same : 'a -> 'a = "%identity"
module Id : sig type t = private int val make : int -> t end = struct
  type t = int let make n = n land 255 end
module type STEP = sig type t val start : t val step : t -> t end
module Twice (S : STEP) = struct include S let step x = step (step x) end
module Int_map = Map.Make (Int)
module String_set = Set.Make (String)
module Int_table = Hashtbl.Make (struct type t = int let equal = ( = ) let hash n = n land 7 end)
module Seeded_table = Hashtbl.MakeSeeded (struct
  type t = int let equal = ( = ) let hash _ n = n land 7 end)

let twice f x = f (f x)
let rec repeat n f x = if n <= 0 then x else repeat (n - 1) f (f x)
let rec depth = function
  D (_, t) -> 1 + depth t | C n | F { n; _ } -> n | E (a, b) -> a - b | A -> 0 | B -> 1
let rec insert x = function Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (insert x l, y, r) else Node (l, y, insert x r)
let ( let* ) o f = match o with Some x -> f x | None -> None
let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None
let ( +! ) a b = a * 3 + b
let either (type a) (first : bool) (x : a) (y : a) : a = if first then x else y

(* These keep a program short in time and small in memory. *)
let fuel = ref 200
let is_spent () = decr fuel; !fuel < 0
let cut s = if String.length s > 20 then String.sub s 3 5 else s
let cut_bytes b = if Bytes.length b > 20 then Bytes.sub b 3 5 else b
let cut_list = function _ :: _ :: a :: _ :: b :: _ :: c :: _ -> [a; b; c] | short -> short
let cut_array a = if Array.length a > 8 then Array.sub a 2 4 else a
let cut_floats a = if Float.Array.length a > 8 then Float.Array.sub a 2 4 else a
let rec take n s () = if n = 0 then Seq.Nil else
  match s () with Seq.Nil -> Seq.Nil | Seq.Cons (x, s) -> Seq.Cons (x, take (n - 1) s)

(* These keep a program from what OCaml leaves open. *)
let not_nan (x : float) = if x <> x then 0.25 else x
let modest x = if abs_float x < 1e8 then x else 3.5

(* What a program computes goes into a checksum, which is printed after each step. *)
let checksum = ref 0
let see_int n = checksum := !checksum * 31 + n
let see_bool b = see_int (if b then 1 else 2)
let see_char c = see_int (Char.code c)
let see_string s = see_int (String.length s); String.iter see_char s
let see_int64 n = see_int (Int64.to_int n); see_int (Int64.to_int (Int64.shift_right n 30));
  see_bool (n < 0L)
let see_int32 n = see_int (Int32.to_int n); see_bool (n < 0l)
let see_float x = see_int64 (Int64.bits_of_float (not_nan x))
let see_list see l = List.iter see l; see_int 3
let see_array see a = Array.iter see a; see_int 4
let see_seq see s = Seq.iter see s; see_int 5
let see_option see = function None -> see_int 6 | Some x -> see x
let see_pair first second (x, y) = first x; second y
let see_cell r = see_int r.a; see_float r.x; see_int r.b
let rec see_shape = function
  A -> see_int 7 | B -> see_int 8 | C n -> see_int n | E (m, n) -> see_int m; see_int n
  | D (x, t) -> see_float x; see_shape t | F { n; w } -> see_int n; see_float w
let rec see_tree see = function
  Leaf -> see_int 9 | Node (l, x, r) -> see_tree see l; see x; see_tree see r
let see_colour c =
  see_int (match c with Red -> 3 | Green -> 1 | Blue -> 4 | Cyan -> 5 | Black -> 9 | White -> 2)
let see_unordered see all = let before = !checksum and total = ref 0 in
  Seq.iter (fun x -> checksum := 1; see x; total := !total + !checksum) all;
  checksum := before; see_int !total
let see_exception = function
  Stop n -> see_int n | Failure s | Invalid_argument s | Both (s, _) -> see_string s
  | Not_found -> see_int 10 | Division_by_zero -> see_int 11 | Exit -> see_int 12
  | Match_failure _ -> see_int 13 | Assert_failure _ -> see_int 14 | _ -> see_int 15
let report () = print_int !checksum; print_char '\n'
let step f = report (try f () with e -> see_exception e)
let restart () = checksum := 0; fuel := 200
