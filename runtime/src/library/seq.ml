(* Sequences whose elements are computed when they are asked for. *)

type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let return x () = Cons (x, empty)
let cons x rest () = Cons (x, rest)

let rec append first second () =
  match first () with
  | Nil -> second ()
  | Cons (x, rest) -> Cons (x, append rest second)

let rec map f items () =
  match items () with
  | Nil -> Nil
  | Cons (x, rest) -> Cons (f x, map f rest)

let rec filter_map f items () =
  match items () with
  | Nil -> Nil
  | Cons (x, rest) -> (
    match f x with
    | Some y -> Cons (y, filter_map f rest)
    | None -> filter_map f rest ())

let filter keep items = filter_map (fun x -> if keep x then Some x else None) items

let rec flat_map f items () =
  match items () with
  | Nil -> Nil
  | Cons (x, rest) -> append (f x) (flat_map f rest) ()

let concat_map = flat_map
let concat items = flat_map (fun inner -> inner) items

let rec fold_left f total items =
  match items () with
  | Nil -> total
  | Cons (x, rest) -> fold_left f (f total x) rest

let rec iter (f : 'a -> unit) items =
  match items () with
  | Nil -> ()
  | Cons (x, rest) -> f x; iter f rest

let rec unfold f seed () =
  match f seed with
  | None -> Nil
  | Some (x, next) -> Cons (x, unfold f next)
