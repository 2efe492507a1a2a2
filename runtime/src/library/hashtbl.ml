(* Chains in an array that doubles. Within a chain, the latest binding of a key comes first.

   A table holds no functions, so that tables can be compared. The private operations take the
   hash function, which takes a seed, and the test for equal keys. *)

type ('a, 'b) _entry = { mutable _key : 'a; mutable _data : 'b }
type ('a, 'b) t = { mutable _chains : ('a, 'b) _entry list array; mutable _count : int; _first_size : int; _seed : int }

let _is_randomized = ref false
let randomize () = _is_randomized := true
let is_randomized () = !_is_randomized

let _table size _seed =
  let rec power n = if n >= size || 2 * n > _most_words then n else power (2 * n) in
  { _chains = Array.make (power 16) []; _count = 0; _first_size = power 16; _seed }

(* Seeds differ from table to table, but not from run to run. *)
let _last_seed = ref 0

let create ?(random = !_is_randomized) size =
  if random then _last_seed := _mix !_last_seed 1;
  _table size (if random then !_last_seed else 0)

let length t = t._count
let clear t = if t._count > 0 then Array.fill t._chains 0 (Array.length t._chains) []; t._count <- 0
let reset t = t._chains <- Array.make t._first_size []; t._count <- 0
let _copied chain = List.rev_map (fun e -> { e with _key = e._key }) chain
let copy t = { t with _chains = Array.map (fun chain -> List.rev (_copied chain)) t._chains }
let _slot hash t key = hash t._seed key land (Array.length t._chains - 1)
let _link hash t entry = let i = _slot hash t entry._key in t._chains.(i) <- entry :: t._chains.(i)

let _add hash t _key _data =
  _link hash t { _key; _data };
  t._count <- t._count + 1;
  let old = t._chains in
  if t._count > 2 * Array.length old && 2 * Array.length old < _most_words then begin
    t._chains <- Array.make (2 * Array.length old) [];
    Array.iter (fun chain -> List.iter (_link hash t) (List.rev chain)) old
  end

(* A chain, from the latest binding of a key on. *)
let rec _from_key same key = function entry :: rest when not (same entry._key key) -> _from_key same key rest | found -> found
let _seek hash same t key = _from_key same key t._chains.(_slot hash t key)
let _latest = function [] -> raise Not_found | entry :: _ -> entry._data
let _latest_opt = function [] -> None | entry :: _ -> Some entry._data
let _all same key chain = List.filter_map (fun e -> if same e._key key then Some e._data else None) chain

let _replace hash same t key data =
  match _seek hash same t key with [] -> _add hash t key data | entry :: _ -> entry._key <- key; entry._data <- data

let _remove hash same t key =
  let i = _slot hash t key in
  let rec from passed = function
    | [] -> ()
    | entry :: rest when same entry._key key -> t._chains.(i) <- List.rev_append passed rest; t._count <- t._count - 1
    | entry :: rest -> from (entry :: passed) rest in
  from [] t._chains.(i)

let _same a b = a == b || not (_is_immediate a) && if _is_string a then _same_strings a b else _order true a b = 0
let add t key data = _add seeded_hash t key data
let replace t key data = _replace seeded_hash _same t key data
let remove t key = _remove seeded_hash _same t key
let find t key = _latest (_seek seeded_hash _same t key)
let find_opt t key = _latest_opt (_seek seeded_hash _same t key)
let find_all t key = _all _same key (_seek seeded_hash _same t key)
let mem t key = _seek seeded_hash _same t key != []
let iter (f : 'a -> 'b -> unit) t = Array.iter (List.iter (fun e -> f e._key e._data)) t._chains
let fold f t total = Array.fold_left (List.fold_left (fun total e -> f e._key e._data total)) total t._chains

let filter_map_inplace f t =
  let keep e = match f e._key e._data with Some data -> e._data <- data; true | None -> t._count <- t._count - 1; false in
  Array.iteri (fun i chain -> t._chains.(i) <- List.filter keep chain) t._chains

let rebuild ?random t =
  let fresh = create ?random (Array.length t._chains) in
  Array.iter (fun chain -> List.iter (_link seeded_hash fresh) (_copied chain)) t._chains;
  { fresh with _count = t._count }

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
