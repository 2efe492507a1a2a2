(* Weak arrays, which are ephemerons without data, and hash sets of them. *)

type 'a t = 'a Ephemeral.block

let create count : 'a t = Ephemeral.create_for "Weak.create" count
let length (weak : 'a t) = Ephemeral.length weak
let get (weak : 'a t) i : 'a option = Ephemeral.read weak (Ephemeral.place "Weak.get" weak i)
let check (weak : 'a t) i = Ephemeral.is_full weak (Ephemeral.place "Weak.check" weak i)

let get_copy (weak : 'a t) i : 'a option =
  Ephemeral.read_copy weak (Ephemeral.place "Weak.get_copy" weak i)

let set (weak : 'a t) i (content : 'a option) =
  let place = Ephemeral.place "Weak.set" weak i in
  match content with
  | Some value -> Ephemeral.set_field weak place value
  | None -> Ephemeral.vacate weak place

let fill weak start count content =
  if not (Bounds.spans (length weak) start count) then invalid_arg "Weak.fill";
  for i = start to start + count - 1 do set weak i content done

let blit (source : 'a t) start (target : 'a t) first count =
  Ephemeral.blit_for "Weak.blit" source start target first count

(* Sets. An element takes the first empty place of its bucket, and its hash is kept beside it, so
   that growing needs no look at the element. *)

type 'a bucket = { elements : 'a t; hashes : int array }

(* A bucket is crowded once it is longer than "roomy". *)
type 'a set = { mutable buckets : 'a bucket array; mutable crowded : int }

let roomy = 7
let grown size = min Bounds.most_words ((size * 3 / 2) + 3)
let new_bucket size = { elements = create size; hashes = Array.make size 0 }
let capacity bucket = Array.length bucket.hashes
let new_set size = { buckets = Array.make size (new_bucket 0); crowded = 0 }
let position set hash = hash land max_int mod Array.length set.buckets

let population bucket =
  let count = ref 0 in
  for i = 0 to capacity bucket - 1 do
    if check bucket.elements i then incr count
  done;
  !count

let transfer source i target j =
  blit source.elements i target.elements j 1;
  target.hashes.(j) <- source.hashes.(i)

(* The new bucket must have room for all that are alive. *)
let replace_bucket set index size =
  let old = set.buckets.(index) and fresh = new_bucket size and used = ref 0 in
  for i = 0 to capacity old - 1 do
    if check old.elements i then begin
      transfer old i fresh !used;
      incr used
    end
  done;
  if capacity old > roomy then set.crowded <- set.crowded - 1;
  if size > roomy then set.crowded <- set.crowded + 1;
  set.buckets.(index) <- fresh

(* An empty place in the bucket at an index, which may be another bucket afterwards. *)
let rec vacant_place set index i =
  let bucket = set.buckets.(index) in
  if i = capacity bucket then begin
    replace_bucket set index (grown i);
    vacant_place set index 0
  end
  else if check bucket.elements i then vacant_place set index (i + 1)
  else i

let spread set =
  let larger = new_set (grown (Array.length set.buckets)) in
  let move bucket =
    for i = 0 to capacity bucket - 1 do
      if check bucket.elements i then begin
        let index = position larger bucket.hashes.(i) in
        let place = vacant_place larger index 0 in
        transfer bucket i larger.buckets.(index) place
      end
    done
  in
  Array.iter move set.buckets;
  set.buckets <- larger.buckets;
  set.crowded <- larger.crowded

(* The set grows unless deaths have relieved half of the crowded buckets. *)
let relieve set =
  let shrink index bucket =
    if capacity bucket > roomy && population bucket <= roomy then replace_bucket set index roomy
  in
  Array.iteri shrink set.buckets;
  if set.crowded > Array.length set.buckets / 4 then spread set

let insert set hash element =
  let index = position set hash in
  let place = vacant_place set index 0 in
  let bucket = set.buckets.(index) in
  Ephemeral.set_field bucket.elements (place + 1) element;
  bucket.hashes.(place) <- hash;
  if set.crowded > Array.length set.buckets / 2 then relieve set

let fold_set f set first =
  let rec fold_from bucket i so_far =
    if i = capacity bucket then so_far
    else
      match get bucket.elements i with
      | Some element -> fold_from bucket (i + 1) (f element so_far)
      | None -> fold_from bucket (i + 1) so_far
  in
  Array.fold_right (fun bucket so_far -> fold_from bucket 0 so_far) set.buckets first

let iter_set f set =
  let visit bucket =
    for i = 0 to capacity bucket - 1 do Option.iter f (get bucket.elements i) done
  in
  Array.iter visit set.buckets

let count_set set = Array.fold_left (fun sum bucket -> sum + population bucket) 0 set.buckets

let set_stats set =
  let sizes = Array.map capacity set.buckets in
  let count = Array.length sizes in
  Array.sort Int.compare sizes;
  let total = Array.fold_left ( + ) 0 sizes in
  (count, count_set set, total, sizes.(0), sizes.(count / 2), sizes.(count - 1))

module type S = sig
  type data
  type t

  val create : int -> t
  val clear : t -> unit
  val merge : t -> data -> data
  val add : t -> data -> unit
  val remove : t -> data -> unit
  val find : t -> data -> data
  val find_opt : t -> data -> data option
  val find_all : t -> data -> data list
  val mem : t -> data -> bool
  val iter : (data -> unit) -> t -> unit
  val fold : (data -> 'a -> 'a) -> t -> 'a -> 'a
  val count : t -> int
  val stats : t -> int * int * int * int * int * int
end

module Make (H : Hashtbl.HashedType) = struct
  type data = H.t
  type t = data set

  let create size : t = new_set (max 7 (min size Bounds.most_words))

  let clear (set : t) =
    Array.fill set.buckets 0 (Array.length set.buckets) (new_bucket 0);
    set.crowded <- 0

  (* The first element from a place on that equals a model, with its own place. *)
  let rec search bucket hash model i =
    if i = capacity bucket then None
    else if bucket.hashes.(i) <> hash then search bucket hash model (i + 1)
    else
      match get bucket.elements i with
      | Some element when H.equal element model -> Some (element, i)
      | _ -> search bucket hash model (i + 1)

  let bucket_of (set : t) hash = set.buckets.(position set hash)
  let add (set : t) element = insert set (H.hash element) element

  let merge set model =
    let hash = H.hash model in
    match search (bucket_of set hash) hash model 0 with
    | Some (element, _) -> element
    | None ->
      insert set hash model;
      model

  let find_opt set model =
    let hash = H.hash model in
    Option.map fst (search (bucket_of set hash) hash model 0)

  let find set model = match find_opt set model with Some found -> found | None -> raise Not_found
  let mem set model = Option.is_some (find_opt set model)

  let find_all set model =
    let hash = H.hash model in
    let bucket = bucket_of set hash in
    let rec gather start found =
      match search bucket hash model start with
      | Some (element, i) -> gather (i + 1) (element :: found)
      | None -> found
    in
    gather 0 []

  let remove set model =
    let hash = H.hash model in
    let bucket = bucket_of set hash in
    match search bucket hash model 0 with
    | Some (_, i) -> Ephemeral.vacate bucket.elements (i + 1)
    | None -> ()

  let iter f (set : t) = iter_set f set
  let fold f (set : t) first = fold_set f set first
  let count (set : t) = count_set set
  let stats (set : t) = set_stats set
end
