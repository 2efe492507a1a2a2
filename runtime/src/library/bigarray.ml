(* The types, and the arrays of each rank. All are the views of internal/big_view.ml. An access is
   compiled for floats or for integers where the type of the elements is known. *)

open Big_view

(* The kinds are in the order of Big_storage.kind, and a layout is its first index. *)

type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt
type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ

(* With layer gadt *)
type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind

type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout
(* Without it
type (!'a, !'b) kind
type !'a layout
*)

let float32 : (float, float32_elt) kind = Raw.cast Big_storage.Float32
let float64 : (float, float64_elt) kind = Raw.cast Big_storage.Float64
let int8_signed : (int, int8_signed_elt) kind = Raw.cast Big_storage.Int8_signed
let int8_unsigned : (int, int8_unsigned_elt) kind = Raw.cast Big_storage.Int8_unsigned
let int16_signed : (int, int16_signed_elt) kind = Raw.cast Big_storage.Int16_signed
let int16_unsigned : (int, int16_unsigned_elt) kind = Raw.cast Big_storage.Int16_unsigned
let int32 : (int32, int32_elt) kind = Raw.cast Big_storage.Int32
let int64 : (int64, int64_elt) kind = Raw.cast Big_storage.Int64
let int : (int, int_elt) kind = Raw.cast Big_storage.Int
let nativeint : (nativeint, nativeint_elt) kind = Raw.cast Big_storage.Nativeint
let complex32 : (Complex.t, complex32_elt) kind = Raw.cast Big_storage.Complex32
let complex64 : (Complex.t, complex64_elt) kind = Raw.cast Big_storage.Complex64
let char : (char, int8_unsigned_elt) kind = Raw.cast Big_storage.Char
let kind_size_in_bytes (kind : ('a, 'b) kind) = Big_storage.size_in_bytes (Raw.cast kind)
let c_layout : c_layout layout = Raw.cast 0
let fortran_layout : fortran_layout layout = Raw.cast 1

let make (kind : ('a, 'b) kind) (layout : 'c layout) dims : ('a, 'b, 'c) t =
  Big_view.create (Raw.cast kind) (Raw.cast layout) dims

let make_by kind layout dims f =
  let a = make kind layout dims in
  initialise a f;
  a

(* Whether each row of nested arrays is as long as the first, and that length. *)
let width problem rows =
  let first = if Array.length rows = 0 then 0 else Array.length rows.(0) in
  if Array.for_all (fun row -> Array.length row = first) rows then first else invalid_arg problem

module Any_rank = struct
  type ('a, 'b, 'c) t = ('a, 'b, 'c) Big_view.t

  let kind (a : ('a, 'b, 'c) t) : ('a, 'b) kind = Raw.cast a.kind
  let layout (a : ('a, 'b, 'c) t) : 'c layout = Raw.cast a.first

  let change_layout (a : ('a, 'b, 'c) t) (layout : 'd layout) : ('a, 'b, 'd) t =
    with_first (Raw.cast layout) a

  let size_in_bytes a = count a.dims * Big_storage.size_in_bytes a.kind
  let blit = blit
  let fill = fill
  let sub_left = sub
  let sub_right = sub
end

module Genarray = struct
  include Any_rank

  let create kind layout dims = make kind layout (Array.copy dims)
  let init kind layout dims f = make_by kind layout (Array.copy dims) f
  let num_dims a = Array.length a.dims
  let dims a = Array.copy a.dims
  let nth_dim a n = if Bounds.is_below n (num_dims a) then dim a n else invalid_arg "Bigarray.dim"
  let get = get
  let set = set
  let slice_left = slice
  let slice_right = slice
end

module Array0 = struct
  include Any_rank

  let create kind layout = make kind layout [||]
  let init kind layout x = make_by kind layout [||] (fun _ -> x)
  let of_value = init
  let get a = get a [||]
  let set a x = set a [||] x
end

module Array1 = struct
  include Any_rank

  let create kind layout n = make kind layout [| n |]
  let init kind layout n f = make_by kind layout [| n |] (fun at -> f at.(0))

  let of_array kind layout items =
    init kind layout (Array.length items) (fun i -> items.(i - Raw.cast layout))

  let position a i = a.start + checked a 0 i
  let dim a = dim a 0
  let sub = sub
  let slice a i = slice a [| i |]
  let get_float a i = Big_storage.get_float a.store (position a i)
  let get_int a i = Big_storage.get_int a.kind a.store (position a i)
  let get_any a i = Big_storage.get a.kind a.store (position a i)
  let set_float a i x = Big_storage.set_float a.kind a.store (position a i) x
  let set_int a i x = Big_storage.set_int a.kind a.store (position a i) x
  let set_any a i x = Big_storage.set a.kind a.store (position a i) x

  external get : ('a, 'b, 'c) t -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external set : ('a, 'b, 'c) t -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any

  external unsafe_get : ('a, 'b, 'c) t -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any
end

module Array2 = struct
  include Any_rank

  let create kind layout m n = make kind layout [| m; n |]
  let init kind layout m n f = make_by kind layout [| m; n |] (fun at -> f at.(0) at.(1))

  let of_array kind layout rows =
    let n = width "Bigarray.Array2.of_array: non-rectangular data" rows in
    let first = Raw.cast layout in
    init kind layout (Array.length rows) n (fun i j -> rows.(i - first).(j - first))

  let position a i j =
    let i = checked a 0 i and j = checked a 1 j in
    a.start + if a.first = 0 then (i * dim a 1) + j else (j * dim a 0) + i

  let dim1 a = dim a 0
  let dim2 a = dim a 1
  let slice_left a i = slice a [| i |]
  let slice_right = slice_left
  let get_float a i j = Big_storage.get_float a.store (position a i j)
  let get_int a i j = Big_storage.get_int a.kind a.store (position a i j)
  let get_any a i j = Big_storage.get a.kind a.store (position a i j)
  let set_float a i j x = Big_storage.set_float a.kind a.store (position a i j) x
  let set_int a i j x = Big_storage.set_int a.kind a.store (position a i j) x
  let set_any a i j x = Big_storage.set a.kind a.store (position a i j) x

  external get : ('a, 'b, 'c) t -> int -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any

  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any
end

module Array3 = struct
  include Any_rank

  let create kind layout l m n = make kind layout [| l; m; n |]

  let init kind layout l m n f =
    make_by kind layout [| l; m; n |] (fun at -> f at.(0) at.(1) at.(2))

  let of_array kind layout planes =
    let problem = "Bigarray.Array3.of_array: non-cubic data" and first = Raw.cast layout in
    let m = width problem planes and n = width problem (Array.concat (Array.to_list planes)) in
    init kind layout (Array.length planes) m n (fun i j k ->
        planes.(i - first).(j - first).(k - first))

  let position a i j k =
    let i = checked a 0 i and j = checked a 1 j and k = checked a 2 k in
    if a.first = 0 then a.start + (((i * dim a 1) + j) * dim a 2) + k
    else a.start + (((k * dim a 1) + j) * dim a 0) + i

  let dim1 a = dim a 0
  let dim2 a = dim a 1
  let dim3 a = dim a 2
  let slice_left_1 a i j = slice a [| i; j |]
  let slice_right_1 = slice_left_1
  let slice_left_2 a i = slice a [| i |]
  let slice_right_2 = slice_left_2
  let get_float a i j k = Big_storage.get_float a.store (position a i j k)
  let get_int a i j k = Big_storage.get_int a.kind a.store (position a i j k)
  let get_any a i j k = Big_storage.get a.kind a.store (position a i j k)
  let set_float a i j k x = Big_storage.set_float a.kind a.store (position a i j k) x
  let set_int a i j k x = Big_storage.set_int a.kind a.store (position a i j k) x
  let set_any a i j k x = Big_storage.set a.kind a.store (position a i j k) x

  external get : ('a, 'b, 'c) t -> int -> int -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any

  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a =
    match "float" get_float | "int" get_int | "any" get_any

  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit =
    match "float" set_float | "int" set_int | "any" set_any
end

(* Changing the rank *)

let of_rank rank a =
  if Array.length a.dims = rank then a
  else invalid_arg ("Bigarray.array" ^ string_of_int rank ^ "_of_genarray")

let genarray_of_array0 a = a
let genarray_of_array1 a = a
let genarray_of_array2 a = a
let genarray_of_array3 a = a
let array0_of_genarray a = of_rank 0 a
let array1_of_genarray a = of_rank 1 a
let array2_of_genarray a = of_rank 2 a
let array3_of_genarray a = of_rank 3 a
let reshape a dims = reshape a (Array.copy dims)
let reshape_0 a = reshape a [||]
let reshape_1 a n = reshape a [| n |]
let reshape_2 a m n = reshape a [| m; n |]
let reshape_3 a l m n = reshape a [| l; m; n |]
