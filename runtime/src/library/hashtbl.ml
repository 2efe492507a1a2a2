(* Chains in an array that doubles. Within a chain, the latest binding of a key comes first. *)

let _mix h n = let h = ((h lxor n) * 0x2c1b3c6d) land 0x3fffffff in h lxor (h lsr 15)

(* Looks at the values nearest the root, until so many have counted or so many have been queued. *)
let seeded_hash_param meaningful total seed value =
  let add_float h x = if x = 0. || x <> x then h else _mix (_mix h (_part x 0 lxor (_part x 1 lsl 12))) (_part x 2 lxor (_part x 3 lsl 12)) in
  let rec add_bytes h s i = if i = _length s then _mix h i else add_bytes ((31 * h + int_of_char (_byte s i)) land 0x3fffffff) s (i + 1) in
  let rec visit h wanted room now later =
    match now with
    | _ when wanted = 0 -> h
    | [] -> if later == [] then h else visit h wanted room (List.rev later) []
    | v :: now when _is_immediate v -> visit (_mix h (_rank v lxor (_rank v asr 30))) (wanted - 1) room now later
    | v :: now when _is_string v -> visit (add_bytes h v 0) (wanted - 1) room now later
    | v :: now when _is_float v -> visit (add_float h (_magic v)) (wanted - 1) room now later
    | v :: now when _is_function v -> visit h wanted room now later
    | v :: now ->
      let count = min room (__array_length (_magic v)) in
      let rec queue i later = if i = count then later else queue (i + 1) (__array_get (_magic v) i :: later) in
      visit (_mix h (count + if _is_flat v then 0 else 1000 * _tag v)) wanted (room - count) now (queue 0 later) in
  _mix (if _is_immediate value then seed lxor _rank value else visit seed meaningful total [ _magic value ] []) 1

let hash_param meaningful total value = seeded_hash_param meaningful total 0 value
let seeded_hash seed value = seeded_hash_param 10 100 seed value
let hash value = seeded_hash 0 value

type ('a, 'b) _entry = { _key : 'a; mutable _data : 'b }

type ('a, 'b) t = {
  _hash : 'a -> int;
  _same : 'a -> 'a -> bool;
  mutable _chains : ('a, 'b) _entry list array;
  mutable _count : int;
}

let _table _hash _same size =
  let rec power n = if n >= size || 2 * n > _most_words then n else power (2 * n) in
  { _hash; _same; _chains = Array.make (power 16) []; _count = 0 }

let _same_key a b = compare a b = 0
let create ?random:(_ : bool option) size = _table hash _same_key size
let length t = t._count
let clear t = Array.fill t._chains 0 (Array.length t._chains) []; t._count <- 0
let reset t = t._chains <- Array.make 16 []; t._count <- 0
let copy t = { t with _chains = Array.map (List.map (fun e -> { e with _key = e._key })) t._chains }
let _slot t key = t._hash key land (Array.length t._chains - 1)
let _link t entry = let i = _slot t entry._key in t._chains.(i) <- entry :: t._chains.(i)

let add t _key _data =
  _link t { _key; _data };
  t._count <- t._count + 1;
  let old = t._chains in
  if t._count > 2 * Array.length old && 2 * Array.length old < _most_words then begin
    t._chains <- Array.make (2 * Array.length old) [];
    Array.iter (fun chain -> List.iter (_link t) (List.rev chain)) old
  end

(* The chain of a key, from its latest binding on. *)
let _seek t key =
  let rec from = function entry :: rest when not (t._same entry._key key) -> from rest | found -> found in
  from t._chains.(_slot t key)

let find t key = match _seek t key with [] -> raise Not_found | entry :: _ -> entry._data
let find_opt t key = match _seek t key with [] -> None | entry :: _ -> Some entry._data
let mem t key = _seek t key != []
let find_all t key = List.filter_map (fun e -> if t._same e._key key then Some e._data else None) (_seek t key)
let replace t key data = match _seek t key with [] -> add t key data | entry :: _ -> entry._data <- data

let remove t key =
  match _seek t key with
  | [] -> ()
  | found :: _ ->
    let i = _slot t key in
    t._chains.(i) <- List.filter (fun entry -> entry != found) t._chains.(i);
    t._count <- t._count - 1

let iter (f : 'a -> 'b -> unit) t = Array.iter (List.iter (fun e -> f e._key e._data)) t._chains
let fold f t total = Array.fold_left (List.fold_left (fun total e -> f e._key e._data total)) total t._chains

let filter_map_inplace f t =
  let keep e = match f e._key e._data with Some data -> e._data <- data; true | None -> t._count <- t._count - 1; false in
  Array.iteri (fun i chain -> t._chains.(i) <- List.filter keep chain) t._chains

let to_seq t = Seq.map (fun e -> (e._key, e._data)) (Seq.flat_map List.to_seq (Array.to_seq t._chains))
let to_seq_keys t = Seq.map fst (to_seq t)
let to_seq_values t = Seq.map snd (to_seq t)
let add_seq t pairs = Seq.iter (fun (key, data) -> add t key data) pairs
let replace_seq t pairs = Seq.iter (fun (key, data) -> replace t key data) pairs
let of_seq pairs = let t = create 16 in replace_seq t pairs; t

type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }

let stats t =
  let lengths = Array.map List.length t._chains in
  let max_bucket_length = Array.fold_left max 0 lengths in
  let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
  { num_bindings = t._count; num_buckets = Array.length lengths; max_bucket_length; bucket_histogram }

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

module Make (Key : HashedType) : S with type key = Key.t = struct
  type key = Key.t
  type nonrec 'a t = (key, 'a) t
  let create size = _table Key.hash Key.equal size
  let of_seq pairs = let t = create 16 in replace_seq t pairs; t
  let clear = clear and reset = reset and copy = copy and length = length and stats = stats
  let add = add and remove = remove and replace = replace and mem = mem
  let find = find and find_opt = find_opt and find_all = find_all
  let iter = iter and fold = fold and filter_map_inplace = filter_map_inplace
  let to_seq = to_seq and to_seq_keys = to_seq_keys and to_seq_values = to_seq_values
  let add_seq = add_seq and replace_seq = replace_seq
end
