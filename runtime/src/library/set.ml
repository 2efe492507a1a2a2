(* A set is a map to unit. *)

module type OrderedType = Map.OrderedType

module type S = sig
  type elt
  type t
  val empty : t
  val is_empty : t -> bool
  val mem : elt -> t -> bool
  val add : elt -> t -> t
  val singleton : elt -> t
  val remove : elt -> t -> t
  val union : t -> t -> t
  val inter : t -> t -> t
  val disjoint : t -> t -> bool
  val diff : t -> t -> t
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val subset : t -> t -> bool
  val iter : (elt -> unit) -> t -> unit
  val map : (elt -> elt) -> t -> t
  val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (elt -> bool) -> t -> bool
  val exists : (elt -> bool) -> t -> bool
  val filter : (elt -> bool) -> t -> t
  val filter_map : (elt -> elt option) -> t -> t
  val partition : (elt -> bool) -> t -> t * t
  val cardinal : t -> int
  val elements : t -> elt list
  val min_elt : t -> elt
  val min_elt_opt : t -> elt option
  val max_elt : t -> elt
  val max_elt_opt : t -> elt option
  val choose : t -> elt
  val choose_opt : t -> elt option
  val split : elt -> t -> t * bool * t
  val find : elt -> t -> elt
  val find_opt : elt -> t -> elt option
  val find_first : (elt -> bool) -> t -> elt
  val find_first_opt : (elt -> bool) -> t -> elt option
  val find_last : (elt -> bool) -> t -> elt
  val find_last_opt : (elt -> bool) -> t -> elt option
  val of_list : elt list -> t
  val to_seq_from : elt -> t -> elt Seq.t
  val to_seq : t -> elt Seq.t
  val to_rev_seq : t -> elt Seq.t
  val add_seq : elt Seq.t -> t -> t
  val of_seq : elt Seq.t -> t
end

module Make (Element : OrderedType) : S with type elt = Element.t = struct
  module M = Map.Make (Element)
  type elt = Element.t
  type t = unit M.t

  let empty = M.empty and is_empty = M.is_empty and mem = M.mem and remove = M.remove and cardinal = M.cardinal
  let add x t = M.add x () t
  let singleton x = M.singleton x ()
  let union a b = M.union (fun _ () () -> Some ()) a b
  let compare a b = M.compare (fun () () -> 0) a b
  let equal a b = cardinal a = cardinal b && M.equal (fun () () -> true) a b
  let iter f t = M.iter (fun x () -> f x) t
  let fold f t total = M.fold (fun x () total -> f x total) t total
  let for_all test t = M.for_all (fun x () -> test x) t
  let exists test t = M.exists (fun x () -> test x) t
  let filter test t = M.filter (fun x () -> test x) t
  let partition test t = M.partition (fun x () -> test x) t
  let split x t = let below, found, above = M.split x t in (below, found != None, above)
  let subset a b = cardinal a <= cardinal b && for_all (fun x -> mem x b) a
  let disjoint a b = if cardinal a <= cardinal b then not (exists (fun x -> mem x b) a) else not (exists (fun x -> mem x a) b)
  let diff a b = if cardinal a <= cardinal b then filter (fun x -> not (mem x b)) a else fold remove b a
  let element = function None -> None | Some (x, ()) -> Some x
  let find_first_opt test t = element (M.find_first_opt test t)
  let find_last_opt test t = element (M.find_last_opt test t)
  let find_first test t = fst (M.find_first test t)
  let find_last test t = fst (M.find_last test t)
  let find_opt x t = if mem x t then find_first_opt (fun y -> Element.compare y x >= 0) t else None
  let find x t = List._found (find_opt x t)

  let inter a b =
    if cardinal a <= 4 * cardinal b then filter (fun x -> mem x b) a
    else fold (fun x both -> match find_opt x a with Some x -> add x both | None -> both) b empty

  let min_elt t = fst (M.min_binding t)
  let max_elt t = fst (M.max_binding t)
  let min_elt_opt t = element (M.min_binding_opt t)
  let max_elt_opt t = element (M.max_binding_opt t)
  let choose = min_elt and choose_opt = min_elt_opt
  let elements t = List.rev (fold List.cons t [])
  let of_list list = List.fold_left (fun t x -> add x t) empty list

  (* A set that does not change is returned as it is. *)
  let filter_map f t =
    let images = M.mapi (fun x () -> f x) t in
    if M.for_all (fun x -> function Some y -> y == x | None -> false) images then t
    else M.fold (fun _ image made -> match image with Some y -> add y made | None -> made) images empty

  let map f t = filter_map (fun x -> Some (f x)) t
  let to_seq t = Seq.map fst (M.to_seq t)
  let to_rev_seq t = Seq.map fst (M.to_rev_seq t)
  let to_seq_from x t = Seq.map fst (M.to_seq_from x t)
  let add_seq items t = Seq.fold_left (fun t x -> add x t) t items
  let of_seq items = add_seq items empty
end
