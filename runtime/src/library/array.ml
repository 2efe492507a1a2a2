(* An array of floats is flat, and any other holds its elements as fields. Each access is compiled
   for one of the two where the type of the elements is known, and otherwise tests which it is. *)

type 'a t = 'a array

external is_within_boxed : int -> 'a -> bool = "%within"
external is_within_flat : int -> 'a -> bool = "%floats_within"

let length_boxed = Raw.size
let length_flat = Raw.flat_length
let length_any = Raw.array_length
let unsafe_get_boxed = Raw.field
let unsafe_get_flat = Raw.flat_get
let unsafe_get_any = Raw.array_get
let unsafe_set_boxed = Raw.set_field
let unsafe_set_flat = Raw.flat_set
let unsafe_set_any = Raw.array_set
let get_boxed a i = if is_within_boxed i a then Raw.field a i else Bounds.fail ()
let get_flat a i = if is_within_flat i a then Raw.flat_get a i else Bounds.fail ()
let get_any a i = if Raw.is_flat a then get_flat a i else get_boxed a i
let set_boxed a i x = if is_within_boxed i a then Raw.set_field a i x else Bounds.fail ()
let set_flat a i x = if is_within_flat i a then Raw.flat_set a i x else Bounds.fail ()
let set_any a i x = if Raw.is_flat a then set_flat a i x else set_boxed a i x

external length : 'a array -> int =
  match "boxed" length_boxed | "float" length_flat | "any" length_any

external get : 'a array -> int -> 'a = match "boxed" get_boxed | "float" get_flat | "any" get_any

external set : 'a array -> int -> 'a -> unit =
  match "boxed" set_boxed | "float" set_flat | "any" set_any

external unsafe_get : 'a array -> int -> 'a =
  match "boxed" unsafe_get_boxed | "float" unsafe_get_flat | "any" unsafe_get_any

external unsafe_set : 'a array -> int -> 'a -> unit =
  match "boxed" unsafe_set_boxed | "float" unsafe_set_flat | "any" unsafe_set_any

(* Making and copying *)

(* Room for so many values like a model. *)
let room name n (model : 'a) : 'a array =
  if n = 0 then [||]
  else if Bounds.is_below (if Raw.is_float model then Bounds.most_floats else Bounds.most_words) n
  then invalid_arg name
  else if Raw.is_float model then Raw.new_flat n
  else Raw.new_block 0 n

let make n x =
  let a = room "Array.make" n x in
  for i = 0 to n - 1 do unsafe_set a i x done;
  a

let create = make
let create_float n = room "Float.Array.create" n 0.
let make_float = create_float

let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let first = f 0 in
    let a = room "Array.make" n first in
    unsafe_set a 0 first;
    for i = 1 to n - 1 do unsafe_set a i (f i) done;
    a
  end

let make_matrix rows columns x =
  if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> make columns x)

let create_matrix = make_matrix

let init_matrix rows columns f =
  if rows < 0 || columns < 0 then invalid_arg "Array.init_matrix"
  else init rows (fun i -> init columns (fun j -> f i j))

(* The two stretches may overlap, hence the two directions. *)
let blit source start target place count =
  if not (Bounds.spans (length source) start count && Bounds.spans (length target) place count) then
    invalid_arg "Array.blit"
  else if place < start then
    for i = 0 to count - 1 do unsafe_set target (place + i) (unsafe_get source (start + i)) done
  else
    for i = count - 1 downto 0 do unsafe_set target (place + i) (unsafe_get source (start + i)) done

let sub a start count =
  if not (Bounds.spans (length a) start count) then invalid_arg "Array.sub"
  else if count = 0 then [||]
  else begin
    let part = room "Array.sub" count (unsafe_get a start) in
    blit a start part 0 count;
    part
  end

let copy a = sub a 0 (length a)

let fill a start count x =
  if not (Bounds.spans (length a) start count) then invalid_arg "Array.fill";
  for i = start to start + count - 1 do unsafe_set a i x done

let concat arrays =
  match List.find_opt (fun a -> length a > 0) arrays with
  | None -> [||]
  | Some first ->
    let total = List.fold_left (fun n a -> n + length a) 0 arrays in
    let all = room "Array.concat" total (unsafe_get first 0) in
    let put place a =
      blit a 0 all place (length a);
      place + length a
    in
    ignore (List.fold_left put 0 arrays);
    all

let append a b = concat [ a; b ]

(* Iterators *)

let iteri (f : int -> 'a -> unit) a = for i = 0 to length a - 1 do f i (unsafe_get a i) done
let iter (f : 'a -> unit) a = for i = 0 to length a - 1 do f (unsafe_get a i) done
let mapi f a = init (length a) (fun i -> f i (unsafe_get a i))
let map f a = init (length a) (fun i -> f (unsafe_get a i))
let mapi_inplace f a = iteri (fun i x -> unsafe_set a i (f i x)) a
let map_inplace f a = iteri (fun i x -> unsafe_set a i (f x)) a

let fold_left f total a =
  let rec from i total = if i = length a then total else from (i + 1) (f total (unsafe_get a i)) in
  from 0 total

let fold_right f a last =
  let rec from i total = if i < 0 then total else from (i - 1) (f (unsafe_get a i) total) in
  from (length a - 1) last

let fold_left_map f total a =
  let total = ref total in
  let step x =
    let next, y = f !total x in
    total := next;
    y
  in
  let made = map step a in
  (!total, made)

let to_list a = fold_right (fun x rest -> x :: rest) a []

let of_list list =
  let rest = ref list in
  init (List.length list) (fun _ ->
      let x = List.hd !rest in
      rest := List.tl !rest;
      x)

(* Two arrays of one length *)

let common_length name a b = if length a = length b then length a else invalid_arg name

let iter2 (f : 'a -> 'b -> unit) a b =
  let n = common_length "Array.iter2: arrays must have the same length" a b in
  for i = 0 to n - 1 do f (unsafe_get a i) (unsafe_get b i) done

let map2 f a b =
  let n = common_length "Array.map2: arrays must have the same length" a b in
  init n (fun i -> f (unsafe_get a i) (unsafe_get b i))

let combine a b =
  init (common_length "Array.combine" a b) (fun i -> (unsafe_get a i, unsafe_get b i))

let split pairs = (map fst pairs, map snd pairs)

(* Searching *)

let rec any_index test i n = i < n && (test i || any_index test (i + 1) n)
let exists test a = any_index (fun i -> test (unsafe_get a i)) 0 (length a)
let for_all test a = not (exists (fun x -> not (test x)) a)

let exists2 test a b =
  let n = common_length "Array.exists2" a b in
  any_index (fun i -> test (unsafe_get a i) (unsafe_get b i)) 0 n

let for_all2 test a b =
  let n = common_length "Array.for_all2" a b in
  not (any_index (fun i -> not (test (unsafe_get a i) (unsafe_get b i))) 0 n)

let mem x a = exists (fun y -> compare y x = 0) a
let memq x a = exists (fun y -> y == x) a

let find_mapi f a =
  let rec from i =
    if i = length a then None
    else
      match f i (unsafe_get a i) with
      | None -> from (i + 1)
      | found -> found
  in
  from 0

let find_map f a = find_mapi (fun _ x -> f x) a
let find_index test a = find_mapi (fun i x -> if test x then Some i else None) a
let find_opt test a = find_map (fun x -> if test x then Some x else None) a

(* Shuffling, sorting and sequences *)

let shuffle ~rand a =
  for last = length a - 1 downto 1 do
    let chosen = rand (last + 1) in
    if not (Bounds.is_below chosen (last + 1)) then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (last + 1) ^ "' returned " ^ string_of_int chosen
         ^ ", out of expected range [0; " ^ string_of_int last ^ "]");
    let x = unsafe_get a chosen in
    unsafe_set a chosen (unsafe_get a last);
    unsafe_set a last x
  done

let sort = Array_sort.sort
let stable_sort = Array_sort.stable_sort
let fast_sort = Array_sort.stable_sort
let to_seq a = Indexed.to_seq (fun () -> length a) (unsafe_get a) 0
let to_seqi a = Indexed.to_seq (fun () -> length a) (fun i -> (i, unsafe_get a i)) 0
let of_seq items = of_list (List.of_seq items)

module Floatarray = Float_array
