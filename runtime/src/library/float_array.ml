(* A floatarray is a float array under another name, with its own messages. *)

module Array = struct
  type t = floatarray

  let _floats = Array.Floatarray._floats
  let _packed (a : float array) : t = _magic a
  let _check name is_valid = if not is_valid then invalid_arg name
  let create = Array.Floatarray.create
  let length = Array.Floatarray.length
  let get = Array.Floatarray.get
  let set = Array.Floatarray.set
  let unsafe_get = Array.Floatarray.unsafe_get
  let unsafe_set = Array.Floatarray.unsafe_set
  let make n x = let a = create n in Array.fill (_floats a) 0 n x; a

  let init n f =
    _check "Float.Array.init" (n >= 0);
    let a = create n in
    for i = 0 to n - 1 do unsafe_set a i (f i) done;
    a

  let append a b = _packed (Array.append (_floats a) (_floats b))
  let concat arrays = _packed (Array.concat (List.map _floats arrays))
  let copy a = _packed (Array.copy (_floats a))

  let sub a start count =
    _check "Float.Array.sub" (_spans (length a) start count);
    _packed (Array.sub (_floats a) start count)

  let fill a start count x =
    _check "Float.Array.fill" (_spans (length a) start count);
    Array.fill (_floats a) start count x

  let blit source start target place count =
    _check "Float.array.blit" (_spans (length source) start count && _spans (length target) place count);
    Array.blit (_floats source) start (_floats target) place count

  let to_list a = Array.to_list (_floats a)
  let of_list list = _packed (Array.of_list list)
  let iter f a = Array.iter f (_floats a)
  let iteri f a = Array.iteri f (_floats a)
  let map f a = _packed (Array.map f (_floats a))
  let mapi f a = _packed (Array.mapi f (_floats a))
  let fold_left f total a = Array.fold_left f total (_floats a)
  let fold_right f a last = Array.fold_right f (_floats a) last

  let iter2 f a b =
    _check "Float.Array.iter2: arrays must have the same length" (length a = length b);
    Array.iter2 f (_floats a) (_floats b)

  let map2 f a b =
    _check "Float.Array.map2: arrays must have the same length" (length a = length b);
    _packed (Array.map2 f (_floats a) (_floats b))

  let for_all test a = Array.for_all test (_floats a)
  let exists test a = Array.exists test (_floats a)
  let mem x a = Array.mem x (_floats a)
  let mem_ieee x a = exists (fun y -> y = x) a
  let sort order a = Array.sort order (_floats a)
  let stable_sort order a = Array.stable_sort order (_floats a)
  let fast_sort = stable_sort
  let to_seq a = Array.to_seq (_floats a)
  let to_seqi a = Array.to_seqi (_floats a)
  let of_seq s = _packed (Array.of_seq s)
  let map_to_array f a = Array.map f (_floats a)
  let map_from_array f a = _packed (Array.map f a)
end
