(* Chains in an array that doubles. Within a chain, the latest binding of a key comes first.

   A table holds no functions, so that tables can be compared. The operations whose names end in
   "with" take the hash function, which takes a seed, and the test for equal keys. *)

type ('a, 'b) entry = { mutable key : 'a; mutable data : 'b }

type ('a, 'b) t = {
  mutable chains : ('a, 'b) entry list array;
  mutable count : int;
  first_size : int;
  seed : int;
}

let seeded_hash_param = Hash.of_value
let hash_param meaningful total value = seeded_hash_param meaningful total 0 value
let seeded_hash seed value = seeded_hash_param 10 100 seed value
let hash value = seeded_hash 0 value

(* Making tables *)

let randomizes = ref false
let randomize () = randomizes := true
let is_randomized () = !randomizes

(* The size is a power of two, so that a mask finds a slot. *)
let make size seed =
  let rec power n = if n >= size || 2 * n > Bounds.most_words then n else power (2 * n) in
  { chains = Array.make (power 16) []; count = 0; first_size = power 16; seed }

(* Seeds differ from table to table, but not from run to run. *)
let last_seed = ref 0

let create ?(random = !randomizes) size =
  if random then last_seed := Hash.mix !last_seed 1;
  make size (if random then !last_seed else 0)

let length table = table.count

let clear table =
  if table.count > 0 then Array.fill table.chains 0 (Array.length table.chains) [];
  table.count <- 0

let reset table =
  table.chains <- Array.make table.first_size [];
  table.count <- 0

let reversed_copy chain = List.rev_map (fun entry -> { entry with key = entry.key }) chain

let copy table =
  { table with chains = Array.map (fun chain -> List.rev (reversed_copy chain)) table.chains }

(* The operations on one key, for any kind of key *)

let slot hash table key = hash table.seed key land (Array.length table.chains - 1)

let link hash table entry =
  let i = slot hash table entry.key in
  table.chains.(i) <- entry :: table.chains.(i)

let add_with hash table key data =
  link hash table { key; data };
  table.count <- table.count + 1;
  let old = table.chains in
  if table.count > 2 * Array.length old && 2 * Array.length old < Bounds.most_words then begin
    table.chains <- Array.make (2 * Array.length old) [];
    Array.iter (fun chain -> List.iter (link hash table) (List.rev chain)) old
  end

(* A chain, from the latest binding of a key on. *)
let rec from_key same key = function
  | entry :: rest when not (same entry.key key) -> from_key same key rest
  | found -> found

let seek_with hash same table key = from_key same key table.chains.(slot hash table key)
let latest = function [] -> raise Not_found | entry :: _ -> entry.data
let latest_opt = function [] -> None | entry :: _ -> Some entry.data

let all_of same key chain =
  List.filter_map (fun entry -> if same entry.key key then Some entry.data else None) chain

let replace_with hash same table key data =
  match seek_with hash same table key with
  | [] -> add_with hash table key data
  | entry :: _ ->
    entry.key <- key;
    entry.data <- data

let remove_with hash same table key =
  let i = slot hash table key in
  let rec from passed = function
    | [] -> ()
    | entry :: rest when same entry.key key ->
      table.chains.(i) <- List.rev_append passed rest;
      table.count <- table.count - 1
    | entry :: rest -> from (entry :: passed) rest
  in
  from [] table.chains.(i)

(* The same, for keys that compare by their structure *)

(* Whether "compare" gives zero, with short cuts for the commonest keys. *)
let same a b =
  a == b
  || (not (Raw.is_immediate a))
     && if Raw.is_string a then Comparison.string_equal a b else Comparison.order true a b = 0

let add table key data = add_with seeded_hash table key data
let replace table key data = replace_with seeded_hash same table key data
let remove table key = remove_with seeded_hash same table key
let find table key = latest (seek_with seeded_hash same table key)
let find_opt table key = latest_opt (seek_with seeded_hash same table key)
let find_all table key = all_of same key (seek_with seeded_hash same table key)
let mem table key = seek_with seeded_hash same table key != []

(* Whole tables *)

let iter (f : 'a -> 'b -> unit) table =
  Array.iter (List.iter (fun entry -> f entry.key entry.data)) table.chains

let fold f table total =
  let step total entry = f entry.key entry.data total in
  Array.fold_left (List.fold_left step) total table.chains

let filter_map_inplace f table =
  let keep entry =
    match f entry.key entry.data with
    | Some data -> entry.data <- data; true
    | None -> table.count <- table.count - 1; false
  in
  Array.iteri (fun i chain -> table.chains.(i) <- List.filter keep chain) table.chains

let rebuild ?random table =
  let fresh = create ?random (Array.length table.chains) in
  Array.iter (fun chain -> List.iter (link seeded_hash fresh) (reversed_copy chain)) table.chains;
  { fresh with count = table.count }

let to_seq table =
  let entries = Seq.flat_map List.to_seq (Array.to_seq table.chains) in
  Seq.map (fun entry -> (entry.key, entry.data)) entries

let to_seq_keys table = Seq.map fst (to_seq table)
let to_seq_values table = Seq.map snd (to_seq table)
let add_seq table pairs = Seq.iter (fun (key, data) -> add table key data) pairs
let replace_seq table pairs = Seq.iter (fun (key, data) -> replace table key data) pairs

let of_seq pairs =
  let table = create 16 in
  replace_seq table pairs;
  table

type statistics = Hashtbl.statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

let stats table =
  let lengths = Array.map List.length table.chains in
  let max_bucket_length = Array.fold_left max 0 lengths in
  let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
  let num_buckets = Array.length lengths in
  { num_bindings = table.count; num_buckets; max_bucket_length; bucket_histogram }

(* Tables whose keys have their own equality and hash function. The signatures are written once, in
   the interface. *)

module type HashedType = Hashtbl.HashedType
module type SeededHashedType = Hashtbl.SeededHashedType
module type S = Hashtbl.S
module type SeededS = Hashtbl.SeededS

module MakeSeeded (Key : SeededHashedType) = struct
  type key = Key.t
  type nonrec 'a t = (key, 'a) t

  let create = create
  let clear = clear
  let reset = reset
  let copy = copy
  let length = length
  let stats = stats
  let iter = iter
  let fold = fold
  let filter_map_inplace = filter_map_inplace
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
  let add table key data = add_with Key.hash table key data
  let replace table key data = replace_with Key.hash Key.equal table key data
  let remove table key = remove_with Key.hash Key.equal table key
  let seek table key = seek_with Key.hash Key.equal table key
  let find table key = latest (seek table key)
  let find_opt table key = latest_opt (seek table key)
  let find_all table key = all_of Key.equal key (seek table key)
  let mem table key = seek table key != []
  let add_seq table pairs = Seq.iter (fun (key, data) -> add table key data) pairs
  let replace_seq table pairs = Seq.iter (fun (key, data) -> replace table key data) pairs

  let of_seq pairs =
    let table = create 16 in
    replace_seq table pairs;
    table
end

module Make (Key : HashedType) = struct
  include MakeSeeded (struct
    type t = Key.t

    let equal = Key.equal
    let hash (_ : int) key = Key.hash key
  end)

  let create size = create ~random:false size
end
