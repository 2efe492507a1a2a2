(* Tables whose keys have their own equality and hash function. *)

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

module type S = sig
  type key
  type 'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : int -> t -> int
end

module type SeededS = sig
  include S
  val create : ?random:bool -> int -> 'a t
end

module MakeSeeded (Key : SeededHashedType) : SeededS with type key = Key.t = struct
  type key = Key.t
  type nonrec 'a t = (key, 'a) t
  let create = create and clear = clear and reset = reset and copy = copy and length = length and stats = stats
  let iter = iter and fold = fold and filter_map_inplace = filter_map_inplace
  let to_seq = to_seq and to_seq_keys = to_seq_keys and to_seq_values = to_seq_values
  let add t key data = _add Key.hash t key data
  let replace t key data = _replace Key.hash Key.equal t key data
  let remove t key = _remove Key.hash Key.equal t key
  let seek t key = _seek Key.hash Key.equal t key
  let find t key = _latest (seek t key)
  let find_opt t key = _latest_opt (seek t key)
  let find_all t key = _all Key.equal key (seek t key)
  let mem t key = seek t key != []
  let add_seq t pairs = Seq.iter (fun (key, data) -> add t key data) pairs
  let replace_seq t pairs = Seq.iter (fun (key, data) -> replace t key data) pairs
  let of_seq pairs = let t = create 16 in replace_seq t pairs; t
end

module Make (Key : HashedType) : S with type key = Key.t = struct
  include MakeSeeded (struct type t = Key.t let equal = Key.equal let hash (_ : int) key = Key.hash key end)
  let create size = create ~random:false size
end
