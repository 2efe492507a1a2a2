(* Sequences whose elements are computed when they are asked for. *)

type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let return x () = Cons (x, empty)
let cons x rest () = Cons (x, rest)
let rec append a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)
let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let rec filter_map f s () =
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> (match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let filter keep s = filter_map (fun x -> if keep x then Some x else None) s
let rec flat_map f s () = match s () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()
let concat_map = flat_map
let concat s = flat_map (fun inner -> inner) s
let rec fold_left f total s = match s () with Nil -> total | Cons (x, rest) -> fold_left f (f total x) rest
let rec iter (f : 'a -> unit) s = match s () with Nil -> () | Cons (x, rest) -> f x; iter f rest
let rec unfold f seed () = match f seed with None -> Nil | Some (x, next) -> Cons (x, unfold f next)

(* The values of "get" from an index on, for as long as that is below what "length" yields. *)
let rec _indexed length get i () = if i < length () then Cons (get i, _indexed length get (i + 1)) else Nil
