(* Structural comparison. *)

external _is_immediate : 'a -> bool = "%is_immediate"
external _is_string : 'a -> bool = "%holds_bytes"
external _is_function : 'a -> bool = "%holds_code"
external _rank : 'a -> int = "%rank"
external _tag : 'a -> int = "%tag"
external _compare_strings : 'a -> 'a -> int = "%compare_bytes"
external _float_less : float -> float -> bool = "%float_less"
external _float_equal : float -> float -> bool = "%float_equal"

(* The integer that OCaml has for an immediate value. Booleans and unit are not integers here. *)
let _ordinal value : int =
  if value == _magic true then 1 else if value == _magic false || value == _magic () then 0 else _magic value

external _compare_ints : int -> int -> int = "%int_compare"
external _same_strings : 'a -> 'a -> bool = "%same_bytes"

(* An order is -1, 0 or 1. Unless it is total, a NaN makes it 2. *)
let _order_floats total a b =
  if _float_less a b then -1
  else if _float_less b a then 1
  else if _float_equal a b then 0
  else if not total then 2
  else if _float_equal a a then 1
  else if _float_equal b b then -1
  else 0

let rec _order total a b =
  if _is_immediate a then if _is_immediate b then _compare_ints (_rank a) (_rank b) else -1
  else if _is_immediate b then 1
  else if total && a == b then 0
  else if _is_string a then _compare_strings a b
  else if _is_float a then _order_floats total (_magic a) (_magic b)
  else if _is_function a then invalid_arg "compare: functional value"
  else if _is_flat a || _is_flat b then
    let order = _compare_ints (__array_length (_magic a)) (__array_length (_magic b)) in
    if order == 0 then _order_flat total a b 0 else order
  else if _tag a != _tag b then _compare_ints (_tag a) (_tag b)
  else if _size a != _size b || _size a == 0 then _compare_ints (_size a) (_size b)
  else _order_fields total a b 0

(* The last field is a tail call, so a long list needs no stack. *)
and _order_fields total a b i =
  if i + 1 == _size a then _order total (_field a i) (_field b i)
  else
    let order = _order total (_field a i) (_field b i) in
    if order == 0 then _order_fields total a b (i + 1) else order

and _order_flat total a b i =
  if i == _flat_length a then 0
  else
    let order = _order_floats total (_flat_get a i) (_flat_get b i) in
    if order == 0 then _order_flat total a b (i + 1) else order

(* Each of these is small enough to be inlined, and needs no call for integers. *)
let _are_immediate a b = _is_immediate b && _is_immediate a
let _ordered total a b = if _are_immediate a b then _compare_ints (_rank a) (_rank b) else _order total a b
let _compare a b = _ordered true a b
let _compare_floats a b = _order_floats true a b
let _equal a b = if _is_immediate b || _is_immediate a then a == b else _order false a b == 0
let _not_equal a b = not (_equal a b)
let _differ_strings a b = not (_same_strings a b)
let _less a b = if _are_immediate a b then _rank a < _rank b else _order false a b < 0
let _less_equal a b = if _are_immediate a b then not (_rank a > _rank b) else _order false a b < 1
let _greater a b = if _are_immediate a b then _rank a > _rank b else _order false a b == 1
let _greater_equal a b = if _are_immediate a b then not (_rank a < _rank b) else _below (_order false a b) 2

external _int_equal : int -> int -> bool = "%int_equal"
external _int_not_equal : int -> int -> bool = "%int_not_equal"
external _int_less : int -> int -> bool = "%int_less"
external _int_less_equal : int -> int -> bool = "%int_less_equal"
external _int_greater : int -> int -> bool = "%int_greater"
external _int_greater_equal : int -> int -> bool = "%int_greater_equal"
external _float_not_equal : float -> float -> bool = "%float_not_equal"
external _float_less_equal : float -> float -> bool = "%float_less_equal"
external _float_greater : float -> float -> bool = "%float_greater"
external _float_greater_equal : float -> float -> bool = "%float_greater_equal"

external compare : 'a -> 'a -> int = match "int" _compare_ints | "float" _compare_floats | "string" _compare_strings | "any" _compare
external ( = ) : 'a -> 'a -> bool = match "int" _int_equal | "float" _float_equal | "string" _same_strings | "any" _equal
external ( <> ) : 'a -> 'a -> bool = match "int" _int_not_equal | "float" _float_not_equal | "string" _differ_strings | "any" _not_equal
external ( < ) : 'a -> 'a -> bool = match "int" _int_less | "float" _float_less | "any" _less
external ( <= ) : 'a -> 'a -> bool = match "int" _int_less_equal | "float" _float_less_equal | "any" _less_equal
external ( > ) : 'a -> 'a -> bool = match "int" _int_greater | "float" _float_greater | "any" _greater
external ( >= ) : 'a -> 'a -> bool = match "int" _int_greater_equal | "float" _float_greater_equal | "any" _greater_equal

let _min a b = if a <= b then a else b
let _min_int (a : int) b = if a <= b then a else b
let _min_float (a : float) b = if a <= b then a else b
let _max a b = if a >= b then a else b
let _max_int (a : int) b = if a >= b then a else b
let _max_float (a : float) b = if a >= b then a else b

external min : 'a -> 'a -> 'a = match "int" _min_int | "float" _min_float | "any" _min
external max : 'a -> 'a -> 'a = match "int" _max_int | "float" _max_float | "any" _max
