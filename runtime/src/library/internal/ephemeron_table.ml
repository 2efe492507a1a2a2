(* Hash tables whose bindings are in containers that can die. A binding keeps its hash, since its
   key may be gone when the table grows. The newest binding of a chain is its first. *)

type equal = ETrue | EFalse | EDead

module type Container = sig
  type t
  type 'a container

  val hash : int -> t -> int
  val equal : 'a container -> t -> equal
  val create : t -> 'a -> 'a container
  val get_key : 'a container -> t option
  val get_data : 'a container -> 'a option
  val set_key_data : 'a container -> t -> 'a -> unit
  val check_key : 'a container -> bool
end

type 'container binding = { hash : int; container : 'container }

type 'container table = {
  mutable chains : 'container binding list array;
  mutable count : int;
  seed : int;
  first_size : int;
}

let make size seed =
  let rec enough power =
    if power >= size || 2 * power > Bounds.most_words then power else enough (2 * power)
  in
  let first_size = enough 16 in
  { chains = Array.make first_size []; count = 0; seed; first_size }

let index table hash = hash land (Array.length table.chains - 1)

(* Takes out the bindings that a function refuses. *)
let sift table keeps =
  let is_kept binding =
    let verdict = keeps binding.container in
    if not verdict then table.count <- table.count - 1;
    verdict
  in
  Array.iteri (fun i chain -> table.chains.(i) <- List.filter is_kept chain) table.chains

let double table =
  let old = table.chains in
  let link binding =
    let i = index table binding.hash in
    table.chains.(i) <- binding :: table.chains.(i)
  in
  table.chains <- Array.make (2 * Array.length old) [];
  Array.iter (fun chain -> List.iter link (List.rev chain)) old

let statistics table counts : Hashtbl.statistics =
  let measure chain = List.length (List.filter (fun it -> counts it.container) chain) in
  let lengths = Array.map measure table.chains in
  let longest = Array.fold_left max 0 lengths in
  let histogram = Array.make (longest + 1) 0 in
  Array.iter (fun length -> histogram.(length) <- histogram.(length) + 1) lengths;
  { num_bindings = Array.fold_left ( + ) 0 lengths; num_buckets = Array.length lengths;
    max_bucket_length = longest; bucket_histogram = histogram }

module Make (C : Container) = struct
  type key = C.t

  (* A type of its own is injective, whatever that of the containers is. *)
  type 'a t = Table of 'a C.container table

  let create_unseeded size = Table (make size 0)

  let create ?(random = Hashtbl.is_randomized ()) size =
    Table (make size (if random then Random.State.bits (Random.State.make_self_init ()) else 0))

  let length (Table table) = table.count

  let clear (Table table) =
    Array.fill table.chains 0 (Array.length table.chains) [];
    table.count <- 0

  let reset (Table table) =
    table.chains <- Array.make table.first_size [];
    table.count <- 0

  let copy (Table table) = Table { table with chains = Array.copy table.chains }
  let clean (Table table) = sift table C.check_key
  let stats (Table table) = statistics table (fun _ -> true)
  let stats_alive (Table table) = statistics table C.check_key

  (* One key *)

  let holds hash key binding =
    binding.hash = hash && match C.equal binding.container key with ETrue -> true | _ -> false

  let link table hash key data =
    let i = index table hash in
    table.chains.(i) <- { hash; container = C.create key data } :: table.chains.(i);
    table.count <- table.count + 1;
    let size = Array.length table.chains in
    if table.count > 2 * size && 2 * size <= Bounds.most_words then begin
      sift table C.check_key;
      if table.count >= size then double table
    end

  let add (Table table) key data = link table (C.hash table.seed key) key data

  let replace (Table table) key data =
    let hash = C.hash table.seed key in
    match List.find_opt (holds hash key) table.chains.(index table hash) with
    | Some binding -> C.set_key_data binding.container key data
    | None -> link table hash key data

  (* Dead bindings with the key's hash go too, as far as the search comes. *)
  let remove (Table table) key =
    let hash = C.hash table.seed key in
    let rec without passed = function
      | [] -> List.rev passed
      | binding :: rest ->
        (match if binding.hash = hash then C.equal binding.container key else EFalse with
         | EFalse -> without (binding :: passed) rest
         | EDead ->
           table.count <- table.count - 1;
           without passed rest
         | ETrue ->
           table.count <- table.count - 1;
           List.rev_append passed rest)
    in
    let i = index table hash in
    table.chains.(i) <- without [] table.chains.(i)

  let data_for hash key binding =
    if holds hash key binding then C.get_data binding.container else None

  let find_opt (Table table) key =
    let hash = C.hash table.seed key in
    List.find_map (data_for hash key) table.chains.(index table hash)

  let find table key = match find_opt table key with Some data -> data | None -> raise Not_found

  let find_all (Table table) key =
    let hash = C.hash table.seed key in
    List.filter_map (data_for hash key) table.chains.(index table hash)

  let mem (Table table) key =
    let hash = C.hash table.seed key in
    List.exists (holds hash key) table.chains.(index table hash)

  (* All the bindings that are alive *)

  let contents container =
    match (C.get_key container, C.get_data container) with
    | Some key, Some data -> Some (key, data)
    | _ -> None

  let fold f (Table table) first =
    let step so_far binding =
      match contents binding.container with Some (key, data) -> f key data so_far | None -> so_far
    in
    Array.fold_left (List.fold_left step) first table.chains

  let iter f table = fold (fun key data () -> f key data) table ()

  let filter_map_inplace f (Table table) =
    let revise container =
      match contents container with
      | None -> false
      | Some (key, data) ->
        (match f key data with
         | Some revised ->
           C.set_key_data container key revised;
           true
         | None -> false)
    in
    sift table revise

  let to_seq (Table table) =
    let alive chain = Seq.filter_map (fun it -> contents it.container) (List.to_seq chain) in
    Seq.flat_map alive (Array.to_seq table.chains)

  let to_seq_keys table = Seq.map fst (to_seq table)
  let to_seq_values table = Seq.map snd (to_seq table)
  let add_seq table pairs = Seq.iter (fun (key, data) -> add table key data) pairs
  let replace_seq table pairs = Seq.iter (fun (key, data) -> replace table key data) pairs

  let of_seq pairs =
    let table = create_unseeded 16 in
    replace_seq table pairs;
    table
end
