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

(* Consuming *)

let uncons items = match items () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let is_empty items = items () == Nil
let length items = fold_left (fun n _ -> n + 1) 0 items

let fold_lefti f total items =
  let rec from i total items =
    match items () with
    | Nil -> total
    | Cons (x, rest) -> from (i + 1) (f total i x) rest
  in
  from 0 total items

let iteri (f : int -> 'a -> unit) items = fold_lefti (fun () i x -> f i x) () items

let find_mapi f items =
  let rec from i items =
    match items () with
    | Nil -> None
    | Cons (x, rest) -> (match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 items

let find_map f items = find_mapi (fun _ x -> f x) items
let find test items = find_mapi (fun _ x -> if test x then Some x else None) items
let find_index test items = find_mapi (fun i x -> if test x then Some i else None) items
let exists test items = find_index test items != None
let for_all test items = not (exists (fun x -> not (test x)) items)

(* Making *)

let init count f =
  let rec from i () = if i < count then Cons (f i, from (i + 1)) else Nil in
  if count < 0 then invalid_arg "Seq.init" else from 0

let rec ints first () = Cons (first, ints (first + 1))
let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)

let cycle items () =
  let rec again () = append items again () in
  match items () with
  | Nil -> Nil
  | Cons (x, rest) -> Cons (x, append rest again)

let iterate f first =
  let rec after x () =
    let next = f x in
    Cons (next, after next)
  in
  cons first (after first)

let rec of_dispenser next () =
  match next () with
  | None -> Nil
  | Some x -> Cons (x, of_dispenser next)

let to_dispenser items =
  let unread = ref items in
  fun () ->
    match !unread () with
    | Nil -> None
    | Cons (x, rest) -> unread := rest; Some x

(* Two sequences, as far as the shorter goes. The second is not asked once the first has ended. *)

let rec map2 f a b () =
  match a () with
  | Nil -> Nil
  | Cons (x, a) -> (match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip a b = map2 (fun x y -> (x, y)) a b
let fold_left2 f total a b = fold_left (fun total (x, y) -> f total x y) total (zip a b)
let iter2 f a b = iter (fun () -> ()) (map2 f a b)
let for_all2 test a b = for_all (fun truth -> truth) (map2 test a b)
let exists2 test a b = exists (fun truth -> truth) (map2 test a b)

(* Transforming *)

let mapi f items = map2 f (ints 0) items

let scan f first items =
  let rec after total items () =
    match items () with
    | Nil -> Nil
    | Cons (x, rest) ->
      let total = f total x in
      Cons (total, after total rest)
  in
  cons first (after first items)

let rec take count items =
  if count < 0 then invalid_arg "Seq.take"
  else if count = 0 then empty
  else fun () -> match items () with Nil -> Nil | Cons (x, rest) -> Cons (x, take (count - 1) rest)

let drop count items =
  let rec skip count items =
    match items () with
    | Cons (_, rest) when count > 0 -> skip (count - 1) rest
    | node -> node
  in
  if count < 0 then invalid_arg "Seq.drop"
  else if count = 0 then items
  else fun () -> skip count items

let rec take_while test items () =
  match items () with
  | Cons (x, rest) when test x -> Cons (x, take_while test rest)
  | _ -> Nil

let rec drop_while test items () =
  match items () with
  | Cons (x, rest) when test x -> drop_while test rest ()
  | node -> node

let rec group same items () =
  match items () with
  | Nil -> Nil
  | Cons (x, rest) ->
    Cons (cons x (take_while (same x) rest), group same (drop_while (same x) rest))

(* Puts a guard around each step. *)
let rec guarded guard items =
  guard (fun () -> match items () with Nil -> Nil | Cons (x, rest) -> Cons (x, guarded guard rest))

let memoize items =
  let remembered step =
    let node = lazy (step ()) in
    fun () -> Lazy.force node
  in
  guarded remembered items

exception Forced_twice

let once items =
  let single step =
    let unused = ref step in
    fun () ->
      let step = !unused in
      unused := (fun () -> raise Forced_twice);
      step ()
  in
  guarded single items

(* Splitting. Each of the two results goes through the whole sequence on its own. *)

let unzip pairs = (map fst pairs, map snd pairs)
let split = unzip
let partition test items = (filter test items, filter (fun x -> not (test x)) items)

let partition_map f items =
  let side find = filter_map (fun x -> find (f x)) items in
  (side Either.find_left, side Either.find_right)

(* Combining *)

let rec interleave a b () =
  match a () with
  | Nil -> b ()
  | Cons (x, a) -> Cons (x, interleave b a)

let sorted_merge order a b () =
  let rec merged first second =
    match (first, second) with
    | Nil, node | node, Nil -> node
    | Cons (x, a), Cons (y, b) ->
      if order x y <= 0 then Cons (x, fun () -> merged (a ()) second)
      else Cons (y, fun () -> merged first (b ()))
  in
  let first = a () in
  merged first (b ())

(* The first elements of the rows that have any, and the rests of those rows. *)
let first_column rows = unzip (filter_map uncons rows)

let rec transpose rows () =
  let firsts, rests = first_column rows in
  if is_empty firsts then Nil else Cons (firsts, transpose rests)

(* Goes along the diagonals, so that each pair comes in the end even if both sequences are infinite.
   Each diagonal has one element of each row that has been started, the latest row first. *)
let map_product f a b =
  let rec diagonal started a () =
    match a () with
    | Cons (x, a) -> along (map (f x) b :: started) [] a
    | Nil -> if started == [] then Nil else along started [] empty
  and along rows passed a =
    match rows with
    | [] -> if passed == [] then Nil else diagonal (List.rev passed) a ()
    | row :: rows -> (
      match row () with
      | Nil -> along rows passed a
      | Cons (y, row) -> Cons (y, fun () -> along rows (row :: passed) a))
  in
  diagonal [] a

let product a b = map_product (fun x y -> (x, y)) a b

(* Comparing. It comes last, since it hides Stdlib's "compare". *)

let rec compare order a b =
  let first = a () in
  match (first, b ()) with
  | Cons (x, a), Cons (y, b) -> (match order x y with 0 -> compare order a b | decided -> decided)
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0
