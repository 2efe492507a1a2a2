type 'a t = 'a array

let _get_flat a i = if _within_flat i a then _flat_get a i else _out_of_bounds ()
let _get_boxed a i = if _within i a then _field a i else _out_of_bounds ()
let _get a i = if _is_flat a then _get_flat a i else _get_boxed a i
let _set_flat a i x = if _within_flat i a then _flat_set a i x else _out_of_bounds ()
let _set_boxed a i x = if _within i a then _set_field a i x else _out_of_bounds ()
let _set a i x = if _is_flat a then _set_flat a i x else _set_boxed a i x

external length : 'a array -> int = match "boxed" _size | "float" _flat_length | "any" __array_length
external get : 'a array -> int -> 'a = match "boxed" _get_boxed | "float" _get_flat | "any" _get
external set : 'a array -> int -> 'a -> unit = match "boxed" _set_boxed | "float" _set_flat | "any" _set
external unsafe_get : 'a array -> int -> 'a = match "boxed" _field | "float" _flat_get | "any" __array_get
external unsafe_set : 'a array -> int -> 'a -> unit = match "boxed" _set_field | "float" _flat_set | "any" _array_set

(* Room for so many values like a model. *)
let _room name n (model : 'a) : 'a array =
  if n = 0 then [||]
  else if _below (if _is_float model then _most_words / (64 / _word_size) else _most_words) n then invalid_arg name
  else if _is_float model then _new_flat n
  else _new_block 0 n

let make n x =
  let a = _room "Array.make" n x in
  for i = 0 to n - 1 do unsafe_set a i x done;
  a

let create = make
let create_float n = _room "Float.Array.create" n 0.
let make_float = create_float

let init n f =
  if n < 0 then invalid_arg "Array.init"
  else if n = 0 then [||]
  else begin
    let first = f 0 in
    let a = _room "Array.make" n first in
    unsafe_set a 0 first;
    for i = 1 to n - 1 do unsafe_set a i (f i) done;
    a
  end

let make_matrix rows columns x =
  if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> make columns x)

let create_matrix = make_matrix

let blit source start target place count =
  if not (_spans (length source) start count && _spans (length target) place count) then invalid_arg "Array.blit"
  else if place < start then for i = 0 to count - 1 do unsafe_set target (place + i) (unsafe_get source (start + i)) done
  else for i = count - 1 downto 0 do unsafe_set target (place + i) (unsafe_get source (start + i)) done

let sub a start count =
  if not (_spans (length a) start count) then invalid_arg "Array.sub"
  else if count = 0 then [||]
  else begin
    let part = _room "Array.sub" count (unsafe_get a start) in
    blit a start part 0 count;
    part
  end

let copy a = sub a 0 (length a)

let fill a start count x =
  if not (_spans (length a) start count) then invalid_arg "Array.fill";
  for i = start to start + count - 1 do unsafe_set a i x done

let concat arrays =
  match List.find_opt (fun a -> length a > 0) arrays with
  | None -> [||]
  | Some first ->
    let all = _room "Array.concat" (List.fold_left (fun n a -> n + length a) 0 arrays) (unsafe_get first 0) in
    ignore (List.fold_left (fun place a -> blit a 0 all place (length a); place + length a) 0 arrays);
    all

let append a b = concat [ a; b ]
let iteri (f : int -> 'a -> unit) a = for i = 0 to length a - 1 do f i (unsafe_get a i) done
let iter (f : 'a -> unit) a = for i = 0 to length a - 1 do f (unsafe_get a i) done
let mapi f a = init (length a) (fun i -> f i (unsafe_get a i))
let map f a = init (length a) (fun i -> f (unsafe_get a i))

let fold_left f total a =
  let rec from i total = if i = length a then total else from (i + 1) (f total (unsafe_get a i)) in
  from 0 total

let fold_right f a last =
  let rec from i total = if i < 0 then total else from (i - 1) (f (unsafe_get a i) total) in
  from (length a - 1) last

let fold_left_map f total a =
  let total = ref total in
  let made = map (fun x -> let next, y = f !total x in total := next; y) a in
  (!total, made)

let to_list a = fold_right (fun x rest -> x :: rest) a []

let of_list list =
  let rest = ref list in
  init (List.length list) (fun _ -> let x = List.hd !rest in rest := List.tl !rest; x)

let _common name a b = if length a = length b then length a else invalid_arg name

let iter2 (f : 'a -> 'b -> unit) a b =
  for i = 0 to _common "Array.iter2: arrays must have the same length" a b - 1 do f (unsafe_get a i) (unsafe_get b i) done

let map2 f a b =
  init (_common "Array.map2: arrays must have the same length" a b) (fun i -> f (unsafe_get a i) (unsafe_get b i))

let combine a b = init (_common "Array.combine" a b) (fun i -> (unsafe_get a i, unsafe_get b i))
let split pairs = (map fst pairs, map snd pairs)
let rec _any test i n = i < n && (test i || _any test (i + 1) n)
let exists test a = _any (fun i -> test (unsafe_get a i)) 0 (length a)
let for_all test a = not (exists (fun x -> not (test x)) a)
let exists2 test a b = _any (fun i -> test (unsafe_get a i) (unsafe_get b i)) 0 (_common "Array.exists2" a b)

let for_all2 test a b =
  not (_any (fun i -> not (test (unsafe_get a i) (unsafe_get b i))) 0 (_common "Array.for_all2" a b))

let mem x a = exists (fun y -> compare y x = 0) a
let memq x a = exists (fun y -> y == x) a

let find_map f a =
  let rec from i = if i = length a then None else match f (unsafe_get a i) with None -> from (i + 1) | found -> found in
  from 0

let find_opt test a = find_map (fun x -> if test x then Some x else None) a

let to_seq a = Seq._indexed (fun () -> length a) (unsafe_get a) 0
let to_seqi a = Seq._indexed (fun () -> length a) (fun i -> (i, unsafe_get a i)) 0
let of_seq s = of_list (List.of_seq s)

module Floatarray = struct
  let _floats (a : floatarray) : float array = _magic a
  let create n : floatarray = _magic (create_float n)
  let length a = length (_floats a)
  let get a i = get (_floats a) i
  let set a i x = set (_floats a) i x
  let unsafe_get a i = unsafe_get (_floats a) i
  let unsafe_set a i x = unsafe_set (_floats a) i x
end
