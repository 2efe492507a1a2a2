(* A set is a map to unit. *)

(* The signatures are written once, in the interface. *)
module type OrderedType = Set.OrderedType
module type S = Set.S

module Make (Element : OrderedType) = struct
  module Tree = Map.Make (Element)

  type elt = Element.t
  type t = unit Tree.t

  let empty = Tree.empty
  let is_empty = Tree.is_empty
  let mem = Tree.mem
  let remove = Tree.remove
  let cardinal = Tree.cardinal
  let add x set = Tree.add x () set
  let singleton x = Tree.singleton x ()
  let union a b = Tree.union (fun _ () () -> Some ()) a b
  let compare a b = Tree.compare (fun () () -> 0) a b
  let equal a b = cardinal a = cardinal b && Tree.equal (fun () () -> true) a b
  let iter f set = Tree.iter (fun x () -> f x) set
  let fold f set total = Tree.fold (fun x () total -> f x total) set total
  let for_all test set = Tree.for_all (fun x () -> test x) set
  let exists test set = Tree.exists (fun x () -> test x) set
  let filter test set = Tree.filter (fun x () -> test x) set
  let partition test set = Tree.partition (fun x () -> test x) set

  let split x set =
    let below, found, above = Tree.split x set in
    (below, found != None, above)

  let subset a b = cardinal a <= cardinal b && for_all (fun x -> mem x b) a

  (* These walk the smaller set, and search the larger. *)

  let disjoint a b =
    if cardinal a <= cardinal b then not (exists (fun x -> mem x b) a)
    else not (exists (fun x -> mem x a) b)

  let diff a b =
    if cardinal a <= cardinal b then filter (fun x -> not (mem x b)) a else fold remove b a

  let element = function None -> None | Some (x, ()) -> Some x
  let find_first_opt test set = element (Tree.find_first_opt test set)
  let find_last_opt test set = element (Tree.find_last_opt test set)
  let find_first test set = fst (Tree.find_first test set)
  let find_last test set = fst (Tree.find_last test set)

  let find_opt x set =
    if mem x set then find_first_opt (fun y -> Element.compare y x >= 0) set else None

  let find x set = Search.found (find_opt x set)

  (* Of two equal elements it keeps that of the first set, as OCaml does. *)
  let inter a b =
    if cardinal a <= 4 * cardinal b then filter (fun x -> mem x b) a
    else fold (fun x both -> match find_opt x a with Some x -> add x both | None -> both) b empty

  let min_elt set = fst (Tree.min_binding set)
  let max_elt set = fst (Tree.max_binding set)
  let min_elt_opt set = element (Tree.min_binding_opt set)
  let max_elt_opt set = element (Tree.max_binding_opt set)
  let choose = min_elt
  let choose_opt = min_elt_opt
  let elements set = List.rev (fold List.cons set [])
  let of_list list = List.fold_left (fun set x -> add x set) empty list

  (* A set that does not change is returned as it is. *)
  let filter_map f set =
    let images = Tree.mapi (fun x () -> f x) set in
    if Tree.for_all (fun x -> function Some y -> y == x | None -> false) images then set
    else
      let add_image _ image made = match image with Some y -> add y made | None -> made in
      Tree.fold add_image images empty

  let map f set = filter_map (fun x -> Some (f x)) set
  let to_seq set = Seq.map fst (Tree.to_seq set)
  let to_rev_seq set = Seq.map fst (Tree.to_rev_seq set)
  let to_seq_from x set = Seq.map fst (Tree.to_seq_from x set)
  let add_seq items set = Seq.fold_left (fun set x -> add x set) set items
  let of_seq items = add_seq items empty
end
