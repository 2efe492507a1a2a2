(* Float.Array, of which Array.Floatarray shows a part. A floatarray is a float array under another
   name, with its own messages. *)

type t = floatarray

external floats : t -> float array = "%identity"
external packed : float array -> t = "%identity"

let check name is_valid = if not is_valid then invalid_arg name
let create n = packed (Array.create_float n)
let length a = Array.length (floats a)
let get a i = Array.get (floats a) i
let set a i x = Array.set (floats a) i x
let unsafe_get a i = Array.unsafe_get (floats a) i
let unsafe_set a i x = Array.unsafe_set (floats a) i x

let make n x =
  let a = create n in
  Array.fill (floats a) 0 n x;
  a

let init n f =
  check "Float.Array.init" (n >= 0);
  let a = create n in
  for i = 0 to n - 1 do unsafe_set a i (f i) done;
  a

let append a b = packed (Array.append (floats a) (floats b))
let concat arrays = packed (Array.concat (List.map floats arrays))
let copy a = packed (Array.copy (floats a))

let sub a start count =
  check "Float.Array.sub" (Bounds.spans (length a) start count);
  packed (Array.sub (floats a) start count)

let fill a start count x =
  check "Float.Array.fill" (Bounds.spans (length a) start count);
  Array.fill (floats a) start count x

let blit source start target place count =
  check "Float.array.blit"
    (Bounds.spans (length source) start count && Bounds.spans (length target) place count);
  Array.blit (floats source) start (floats target) place count

let to_list a = Array.to_list (floats a)
let of_list list = packed (Array.of_list list)
let iter f a = Array.iter f (floats a)
let iteri f a = Array.iteri f (floats a)
let map f a = packed (Array.map f (floats a))
let mapi f a = packed (Array.mapi f (floats a))
let fold_left f total a = Array.fold_left f total (floats a)
let fold_right f a last = Array.fold_right f (floats a) last

let iter2 f a b =
  check "Float.Array.iter2: arrays must have the same length" (length a = length b);
  Array.iter2 f (floats a) (floats b)

let map2 f a b =
  check "Float.Array.map2: arrays must have the same length" (length a = length b);
  packed (Array.map2 f (floats a) (floats b))

let for_all test a = Array.for_all test (floats a)
let exists test a = Array.exists test (floats a)
let mem x a = Array.mem x (floats a)
let mem_ieee x a = exists (fun y -> y = x) a
let sort order a = Array.sort order (floats a)
let stable_sort order a = Array.stable_sort order (floats a)
let fast_sort = stable_sort
let to_seq a = Array.to_seq (floats a)
let to_seqi a = Array.to_seqi (floats a)
let of_seq items = packed (Array.of_seq items)
let map_to_array f a = Array.map f (floats a)
let map_from_array f a = packed (Array.map f a)
let map_inplace f a = Array.map_inplace f (floats a)
let mapi_inplace f a = Array.mapi_inplace f (floats a)
let find_opt test a = Array.find_opt test (floats a)
let find_index test a = Array.find_index test (floats a)
let find_map f a = Array.find_map f (floats a)
let find_mapi f a = Array.find_mapi f (floats a)
let shuffle ~rand a = Array.shuffle ~rand (floats a)

let make_matrix rows columns x =
  check "Float.Array.make_matrix" (rows >= 0 && columns >= 0);
  Array.init rows (fun _ -> make columns x)

let init_matrix rows columns f =
  check "Float.Array.init_matrix" (rows >= 0 && columns >= 0);
  Array.init rows (fun i -> init columns (fun j -> f i j))
