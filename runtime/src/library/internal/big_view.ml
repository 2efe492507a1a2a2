(* A big array is a stretch of a store, which it may share with others. In C's layout indices start
   at 0 and the last varies fastest; in Fortran's they start at 1 and the first does. *)

(* Raw.is_big_array knows the tag and the mark. *)
type ('a, 'b, 'c) t = {
  (* What comparisons look at, since the store may hold more than this array. *)
  contents : ('a, 'b, 'c) t -> int * int * int * int array * 'a array;
  mark : int;
  kind : Big_storage.kind;
  first : int;
  dims : int array;
  store : Big_storage.t;
  start : int;
}

let dim a n = Array.unsafe_get a.dims n

(* An index along one dimension, counted from zero. *)
let checked a n i = if Bounds.is_below (i - a.first) (dim a n) then i - a.first else Bounds.fail ()

(* The dimension that is so many places from the one that varies slowest. *)
let from_slowest a n = if a.first = 0 then n else Array.length a.dims - 1 - n

(* It is max_int if there are more elements than that. *)
let count dims =
  Array.fold_left (fun n dim -> if dim > 0 && n > max_int / dim then max_int else n * dim) 1 dims

let contents a =
  let element i = Big_storage.get a.kind a.store (a.start + i) in
  (-a.first, -Raw.cast a.kind, -Array.length a.dims, a.dims, Array.init (count a.dims) element)

let make kind first dims store start : ('a, 'b, 'c) t =
  let a = { contents; mark = Raw.big_array_mark; kind; first; dims; store; start } in
  Raw.set_tag a Raw.opaque_tag;
  a

let check_dims name dims =
  if Array.length dims > 16 then invalid_arg (name ^ ": bad number of dimensions");
  if Array.exists (fun dim -> dim < 0) dims then invalid_arg (name ^ ": negative dimension")

let create kind first dims =
  check_dims "Bigarray.create" dims;
  make kind first dims (Big_storage.create kind (count dims)) 0

(* Elements *)

(* How many parts come before the one that some indices choose along the slowest dimensions. *)
let parts_before a indices =
  let given = Array.length indices and before = ref 0 in
  for k = 0 to given - 1 do
    let n = from_slowest a k in
    before := (!before * dim a n) + checked a n indices.(if a.first = 0 then k else given - 1 - k)
  done;
  !before

let position name a indices =
  if Array.length indices = Array.length a.dims then a.start + parts_before a indices
  else invalid_arg (name ^ ": wrong number of indices")

let get (a : ('a, 'b, 'c) t) indices : 'a =
  Big_storage.get a.kind a.store (position "Bigarray.get" a indices)

let set (a : ('a, 'b, 'c) t) indices (x : 'a) =
  Big_storage.set a.kind a.store (position "Bigarray.set" a indices) x

(* The indices turn like an odometer, so the elements come in the order of the store. *)
let initialise (a : ('a, 'b, 'c) t) (f : int array -> 'a) =
  let indices = Array.make (Array.length a.dims) a.first in
  let rec advance k =
    if k >= 0 then begin
      let n = from_slowest a k in
      indices.(n) <- indices.(n) + 1;
      if indices.(n) - a.first = dim a n then begin
        indices.(n) <- a.first;
        advance (k - 1)
      end
    end
  in
  for i = 0 to count a.dims - 1 do
    Big_storage.set a.kind a.store (a.start + i) (f indices);
    advance (Array.length indices - 1)
  done

(* What is filled doubles at each step. *)
let fill (a : ('a, 'b, 'c) t) (x : 'a) =
  let total = count a.dims in
  let rec extend filled =
    if filled < total then begin
      let more = min filled (total - filled) in
      Big_storage.blit a.kind a.store a.start a.store (a.start + filled) more;
      extend (filled + more)
    end
  in
  if total > 0 then Big_storage.set a.kind a.store a.start x;
  extend 1

let blit (source : ('a, 'b, 'c) t) (target : ('a, 'b, 'c) t) =
  if source.dims <> target.dims then invalid_arg "Bigarray.blit: dimension mismatch";
  let total = count source.dims in
  Big_storage.blit source.kind source.store source.start target.store target.start total

(* Other views of the same store *)

let part (a : ('a, 'b, 'c) t) dims skipped : ('a, 'b, 'c) t =
  make a.kind a.first dims a.store (a.start + skipped)

let without_slowest a dropped =
  Array.sub a.dims (if a.first = 0 then dropped else 0) (Array.length a.dims - dropped)

let sub a index length =
  let n = from_slowest a 0 and skipped = index - a.first in
  if Array.length a.dims = 0 || not (Bounds.spans (dim a n) skipped length) then
    invalid_arg "Bigarray.sub: bad sub-array";
  let dims = Array.mapi (fun k dim -> if k = n then length else dim) a.dims in
  part a dims (skipped * count (without_slowest a 1))

let slice a indices =
  if Array.length indices > Array.length a.dims then invalid_arg "Bigarray.slice: too many indices";
  let dims = without_slowest a (Array.length indices) in
  (* As in OCaml, the other indices are the first ones, which an empty dimension does not have. *)
  if count dims = 0 then Bounds.fail ();
  part a dims (parts_before a indices * count dims)

let reshape a dims =
  check_dims "Bigarray.reshape" dims;
  if count dims <> count a.dims then invalid_arg "Bigarray.reshape: size mismatch";
  part a dims 0

let with_first first (a : ('a, 'b, 'c) t) : ('a, 'b, 'd) t =
  let rank = Array.length a.dims in
  let dims = if first = a.first then a.dims else Array.init rank (fun n -> dim a (rank - 1 - n)) in
  make a.kind first dims a.store a.start
