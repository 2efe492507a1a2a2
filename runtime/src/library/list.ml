(* Each function applies its argument to the elements from the first on, as in OCaml, except those
   that fold from the right. *)

type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let length list =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 list

let rec compare_lengths a b =
  match (a, b) with
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
  | _ :: a, _ :: b -> compare_lengths a b

let rec compare_length_with list n =
  match list with
  | [] -> compare 0 n
  | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let is_empty list = list == []
let cons x rest = x :: rest
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: rest -> rest

let rec nth_opt list n =
  if n < 0 then invalid_arg "List.nth"
  else
    match list with
    | [] -> None
    | x :: rest -> if n = 0 then Some x else nth_opt rest (n - 1)

let nth list n =
  let rec from n = function
    | [] -> failwith "nth"
    | x :: rest -> if n = 0 then x else from (n - 1) rest
  in
  if n < 0 then invalid_arg "List.nth" else from n list

let rec rev_append list onto =
  match list with
  | [] -> onto
  | x :: rest -> rev_append rest (x :: onto)

let rev list = rev_append list []
let append = ( @ )
let rec concat = function [] -> [] | first :: rest -> first @ concat rest
let flatten = concat

let init n f =
  let rec build i made = if i = n then rev made else build (i + 1) (f i :: made) in
  if n < 0 then invalid_arg "List.init" else build 0 []

(* Iterators *)

let rec iter (f : 'a -> unit) = function
  | [] -> ()
  | x :: rest -> f x; iter f rest

let rec map f = function
  | [] -> []
  | x :: rest ->
    let y = f x in
    y :: map f rest

let mapi f list =
  let rec from i = function
    | [] -> []
    | x :: rest ->
      let y = f i x in
      y :: from (i + 1) rest
  in
  from 0 list

let rec fold_left f total = function
  | [] -> total
  | x :: rest -> fold_left f (f total x) rest

let rec fold_right f list last =
  match list with
  | [] -> last
  | x :: rest -> f x (fold_right f rest last)

let iteri (f : int -> 'a -> unit) list = ignore (fold_left (fun i x -> f i x; i + 1) 0 list)
let rev_map f list = fold_left (fun made x -> f x :: made) [] list
let concat_map f list = rev (fold_left (fun made x -> rev_append (f x) made) [] list)

let filter_map f list =
  rev (fold_left (fun made x -> match f x with Some y -> y :: made | None -> made) [] list)

let fold_left_map f total list =
  let step (total, made) x =
    let total, y = f total x in
    (total, y :: made)
  in
  let total, made = fold_left step (total, []) list in
  (total, rev made)

(* Two lists of one length. "name" is what the exception says if they are not. *)

let rec fold_both name f total a b =
  match (a, b) with
  | [], [] -> total
  | x :: a, y :: b -> fold_both name f (f total x y) a b
  | _ -> invalid_arg name

let fold_left2 f total a b = fold_both "List.fold_left2" f total a b
let iter2 (f : 'a -> 'b -> unit) a b = fold_both "List.iter2" (fun () x y -> f x y) () a b
let rev_map2 f a b = fold_both "List.rev_map2" (fun made x y -> f x y :: made) [] a b
let map2 f a b = rev (fold_both "List.map2" (fun made x y -> f x y :: made) [] a b)
let combine a b = rev (fold_both "List.combine" (fun made x y -> (x, y) :: made) [] a b)
let split pairs = fold_left (fun (a, b) (x, y) -> (x :: a, y :: b)) ([], []) (rev pairs)

let fold_right2 f a b last =
  let reversed = fold_both "List.fold_right2" (fun made x y -> (x, y) :: made) [] a b in
  fold_left (fun total (x, y) -> f x y total) last reversed

let rec any_pair_gives name wanted test a b =
  match (a, b) with
  | [], [] -> false
  | x :: a, y :: b -> test x y == wanted || any_pair_gives name wanted test a b
  | _ -> invalid_arg name

let exists2 test a b = any_pair_gives "List.exists2" true test a b
let for_all2 test a b = not (any_pair_gives "List.for_all2" false test a b)

(* Searching *)

let rec for_all test = function [] -> true | x :: rest -> test x && for_all test rest
let rec exists test = function [] -> false | x :: rest -> test x || exists test rest
let rec mem x = function [] -> false | y :: rest -> compare y x = 0 || mem x rest
let rec memq x = function [] -> false | y :: rest -> y == x || memq x rest

let rec find_opt test = function
  | [] -> None
  | x :: rest -> if test x then Some x else find_opt test rest

let rec find_map f = function
  | [] -> None
  | x :: rest -> (match f x with None -> find_map f rest | found -> found)

let find_mapi f list =
  let rec from i = function
    | [] -> None
    | x :: rest -> (match f i x with None -> from (i + 1) rest | found -> found)
  in
  from 0 list

let find_index test list = find_mapi (fun i x -> if test x then Some i else None) list
let find test list = Search.found (find_opt test list)
let filter test list = rev (fold_left (fun kept x -> if test x then x :: kept else kept) [] list)
let find_all = filter

let filteri test list =
  let i = ref (-1) in
  filter (fun x -> incr i; test !i x) list

let partition_map f list =
  let step (lefts, rights) x =
    match f x with
    | Either.Left y -> (y :: lefts, rights)
    | Either.Right y -> (lefts, y :: rights)
  in
  let lefts, rights = fold_left step ([], []) list in
  (rev lefts, rev rights)

let partition test list =
  partition_map (fun x -> if test x then Either.Left x else Either.Right x) list

(* The start of a list, and the rest *)

let take n list =
  let rec from n taken = function
    | x :: rest when n > 0 -> from (n - 1) (x :: taken) rest
    | _ -> rev taken
  in
  if n < 0 then invalid_arg "List.take" else from n [] list

let rec drop n = function
  | _ :: rest when n > 0 -> drop (n - 1) rest
  | rest -> if n < 0 then invalid_arg "List.drop" else rest

let take_while test list =
  let rec from taken = function
    | x :: rest when test x -> from (x :: taken) rest
    | _ -> rev taken
  in
  from [] list

let rec drop_while test = function x :: rest when test x -> drop_while test rest | rest -> rest

(* Lists of keys and values *)

let rec assoc_opt key = function
  | [] -> None
  | (other, value) :: rest -> if compare other key = 0 then Some value else assoc_opt key rest

let rec assq_opt key = function
  | [] -> None
  | (other, value) :: rest -> if other == key then Some value else assq_opt key rest

let assoc key pairs = Search.found (assoc_opt key pairs)
let assq key pairs = Search.found (assq_opt key pairs)
let mem_assoc key pairs = assoc_opt key pairs != None
let mem_assq key pairs = assq_opt key pairs != None

let rec remove_first test = function
  | [] -> []
  | pair :: rest -> if test (fst pair) then rest else pair :: remove_first test rest

let remove_assoc key pairs = remove_first (fun other -> compare other key = 0) pairs
let remove_assq key pairs = remove_first (fun other -> other == key) pairs

(* Sorting *)

let merge order a b =
  let rec step made a b =
    match (a, b) with
    | [], rest | rest, [] -> rev_append made rest
    | x :: a', y :: b' -> if order x y <= 0 then step (x :: made) a' b else step (y :: made) a b'
  in
  step [] a b

(* Merging onto a list reverses the order, so the levels take turns to rise and to fall. The halves
   are cut as in OCaml, so that "order" is asked the same questions. *)
let merge_sort is_unique order list =
  let rec join rises made a b =
    match (a, b) with
    | [], rest | rest, [] -> rev_append rest made
    | x :: a', y :: b' ->
      let decided = order x y in
      if is_unique && decided = 0 then join rises (x :: made) a' b'
      else if (decided > 0) == rises then join rises (x :: made) a' b
      else join rises (y :: made) a b'
  in
  let unread = ref list in
  let next () =
    let x = hd !unread in
    unread := tl !unread;
    x
  in
  let rec sorted rises n =
    if n = 1 then [ next () ]
    else if n = 3 then
      let x = next () in
      let y = next () in
      let pair = match join (not rises) [] [ x ] [ y ] with [ _ ] -> [ y ] | pair -> pair in
      join rises [] pair [ next () ]
    else
      let front = sorted (not rises) (n / 2) in
      join rises [] front (sorted (not rises) (n - (n / 2)))
  in
  match list with
  | [] | [ _ ] -> list
  | _ -> sorted true (length list)

let stable_sort order list = merge_sort false order list
let sort = stable_sort
let fast_sort = stable_sort
let sort_uniq order list = merge_sort true order list

(* Sequences *)

let rec to_seq list () = match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let of_seq items = rev (Seq.fold_left (fun made x -> x :: made) [] items)

(* Comparing. It comes last, since it hides Stdlib's "compare". *)

let rec equal same a b =
  match (a, b) with
  | [], [] -> true
  | x :: a, y :: b -> same x y && equal same a b
  | _ -> false

let rec compare order a b =
  match (a, b) with
  | x :: a, y :: b -> (match order x y with 0 -> compare order a b | decided -> decided)
  | _ -> compare_lengths a b
