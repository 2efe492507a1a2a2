(* Chains in an array that doubles. Within a chain, the latest binding of a key comes first. The
   fields are those of OCaml's tables, which Marshal shows.

   A table holds no functions, so that tables can be compared. The operations whose names end in
   "with" take the hash function, which takes a seed, and the test for equal keys. *)

type ('a, 'b) chain =
  | End
  | Link of { mutable key : 'a; mutable data : 'b; mutable next : ('a, 'b) chain }

type ('a, 'b) t = {
  mutable count : int;
  mutable chains : ('a, 'b) chain array;
  seed : int;
  (* It is negated during a walk over the table, which must not see its links change. *)
  mutable first_size : int;
}

(* A table that OCaml 3 has marshalled lacks the last two fields, and has another hash function. *)
let is_ancient (table : ('a, 'b) t) = Raw.size table < 4

let seeded_hash_param = Hash.of_value
let hash_param meaningful total value = seeded_hash_param meaningful total 0 value
let seeded_hash seed value = seeded_hash_param 10 100 seed value
let hash value = seeded_hash 0 value

(* Making tables *)

external fill_random : bytes -> unit = "%fill_random"

let randomizes =
  let settings =
    match Sys.getenv_opt "OCAMLRUNPARAM" with
    | None -> Sys.getenv_opt "CAMLRUNPARAM"
    | found -> found
  in
  ref (match settings with None -> false | Some letters -> String.contains letters 'R')

let randomize () = randomizes := true
let is_randomized () = !randomizes

let random_seed () =
  let entropy = Raw_bytes.create 4 in
  fill_random entropy;
  let byte i = int_of_char (Raw_bytes.get entropy i) lsl (8 * i) in
  (byte 0 lor byte 1 lor byte 2 lor byte 3) land 0x3fffffff

(* The size is a power of two, so that a mask finds a slot. *)
let make size seed =
  let rec power n = if n >= size || 2 * n > Bounds.most_words then n else power (2 * n) in
  { count = 0; chains = Array.make (power 16) End; seed; first_size = power 16 }

let create ?(random = !randomizes) size = make size (if random then random_seed () else 0)
let length table = table.count

let clear table =
  if table.count > 0 then Array.fill table.chains 0 (Array.length table.chains) End;
  table.count <- 0

let reset table =
  if is_ancient table || Array.length table.chains = abs table.first_size then clear table
  else begin
    table.chains <- Array.make (abs table.first_size) End;
    table.count <- 0
  end

(* Makes a chain follow a link, or else start a slot. *)
let attach chains slot previous chain =
  match previous with
  | End -> chains.(slot) <- chain
  | Link link -> link.next <- chain

let copy table =
  let chains = Array.make (Array.length table.chains) End in
  let rec copy_after slot previous = function
    | End -> ()
    | Link { key; data; next } ->
      let link = Link { key; data; next = End } in
      attach chains slot previous link;
      copy_after slot link next
  in
  Array.iteri (fun slot chain -> copy_after slot End chain) table.chains;
  { table with chains }

(* The operations on one key, for any kind of key *)

let slot hash table key = hash table.seed key land (Array.length table.chains - 1)

(* Fills an empty table with the bindings of some chains, and keeps their order. *)
let spread hash table ~reuses old =
  let chains = table.chains in
  let lasts = Array.make (Array.length chains) End in
  let rec move = function
    | End -> ()
    | Link { key; data; next } as link ->
      let link = if reuses then link else Link { key; data; next = End } in
      let i = slot hash table key in
      attach chains i lasts.(i) link;
      lasts.(i) <- link;
      move next
  in
  Array.iter move old;
  Array.iter (function End -> () | Link last -> last.next <- End) lasts

let grow hash table =
  let old = table.chains in
  if 2 * Array.length old < Bounds.most_words then begin
    table.chains <- Array.make (2 * Array.length old) End;
    spread hash table ~reuses:(table.first_size > 0) old
  end

let add_at hash table i key data =
  table.chains.(i) <- Link { key; data; next = table.chains.(i) };
  table.count <- table.count + 1;
  if table.count > 2 * Array.length table.chains then grow hash table

let add_with hash table key data = add_at hash table (slot hash table key) key data

let chain_with hash table key =
  let i = slot hash table key in
  table.chains.(i)

(* A chain, from the latest binding of a key on. *)
let rec from_key same key = function
  | Link { key = other; next; _ } when not (same other key) -> from_key same key next
  | found -> found

let latest = function End -> raise Not_found | Link { data; _ } -> data
let latest_opt = function End -> None | Link { data; _ } -> Some data

let all_of same key chain =
  let rec collect found chain =
    match from_key same key chain with
    | End -> List.rev found
    | Link { data; next; _ } -> collect (data :: found) next
  in
  collect [] chain

let replace_with hash same table key data =
  let i = slot hash table key in
  match from_key same key table.chains.(i) with
  | End -> add_at hash table i key data
  | Link link ->
    link.key <- key;
    link.data <- data

let remove_with hash same table key =
  let i = slot hash table key in
  let rec after previous = function
    | End -> ()
    | Link { key = other; next; _ } as link ->
      if same other key then begin
        table.count <- table.count - 1;
        attach table.chains i previous next
      end
      else after link next
  in
  after End table.chains.(i)

(* The same, for keys that compare by their structure *)

(* Whether "compare" gives zero, with short cuts for the commonest keys. *)
let same a b =
  a == b
  || (not (Raw.is_immediate a))
     && if Raw.is_string a && Raw.is_string b then Comparison.string_equal a b else compare a b = 0

let modern table =
  if is_ancient table then invalid_arg "Hashtbl: unsupported hash table format" else table

let chain table key = chain_with seeded_hash (modern table) key
let seek table key = from_key same key (chain table key)
let add table key data = add_with seeded_hash (modern table) key data
let replace table key data = replace_with seeded_hash same (modern table) key data
let remove table key = remove_with seeded_hash same (modern table) key
let find table key = latest (seek table key)
let find_opt table key = latest_opt (seek table key)
let find_all table key = all_of same key (chain table key)
let mem table key = seek table key != End

let rebuild ?(random = !randomizes) table =
  let seed = if random then random_seed () else if is_ancient table then 0 else table.seed in
  let fresh = make (Array.length table.chains) seed in
  fresh.count <- table.count;
  if not (is_ancient table) then fresh.first_size <- table.first_size;
  spread seeded_hash fresh ~reuses:false table.chains;
  fresh

(* Whole tables *)

let walking table walk =
  if is_ancient table || table.first_size < 0 then walk table.chains
  else begin
    let flip () = table.first_size <- -table.first_size in
    flip ();
    match walk table.chains with
    | result -> flip (); result
    | exception failure -> flip (); raise failure
  end

let rec fold_chain f total = function
  | End -> total
  | Link { key; data; next } -> fold_chain f (f key data total) next

let fold f table total =
  walking table (fun chains -> Array.fold_left (fun total it -> fold_chain f total it) total chains)

let iter (f : 'a -> 'b -> unit) table = fold (fun key data () -> f key data) table ()

let filter_map_inplace f table =
  let rec after i previous = function
    | End -> attach table.chains i previous End
    | Link link as chain -> (
      let next = link.next in
      match f link.key link.data with
      | Some data ->
        attach table.chains i previous chain;
        link.data <- data;
        after i chain next
      | None ->
        table.count <- table.count - 1;
        after i previous next)
  in
  walking table (fun chains ->
      for i = 0 to Array.length chains - 1 do after i End table.chains.(i) done)

let to_seq table =
  let chains = table.chains in
  let rec from i chain () =
    match chain with
    | Link { key; data; next } -> Seq.Cons ((key, data), from i next)
    | End -> if i < Array.length chains then from (i + 1) chains.(i) () else Seq.Nil
  in
  from 0 End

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
  let lengths = Array.map (fold_chain (fun _ _ n -> n + 1) 0) table.chains in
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
  let chain table key = chain_with Key.hash table key
  let find_all table key = all_of Key.equal key (chain table key)
  let mem table key = from_key Key.equal key (chain table key) != End

  (* OCaml gives "equal" its arguments the other way round for these two. *)
  let seek table key = from_key (fun other key -> Key.equal key other) key (chain table key)
  let find table key = latest (seek table key)
  let find_opt table key = latest_opt (seek table key)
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

  let create size = make size 0

  let of_seq pairs =
    let table = create 16 in
    replace_seq table pairs;
    table
end
