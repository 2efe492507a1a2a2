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

let _compare_ints a b = if a < b then -1 else if a > b then 1 else 0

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

let compare a b = _order true a b
let _equal a b = _order false a b == 0
let _not_equal a b = _order false a b != 0
let _less a b = _order false a b < 0
let _less_equal a b = _order false a b < 1
let _greater a b = _order false a b == 1
let _greater_equal a b = _below (_order false a b) 2

external ( = ) : 'a -> 'a -> bool = "%int_equal" "%float_equal" else _equal
external ( <> ) : 'a -> 'a -> bool = "%int_not_equal" "%float_not_equal" else _not_equal
external ( < ) : 'a -> 'a -> bool = "%int_less" "%float_less" else _less
external ( <= ) : 'a -> 'a -> bool = "%int_less_equal" "%float_less_equal" else _less_equal
external ( > ) : 'a -> 'a -> bool = "%int_greater" "%float_greater" else _greater
external ( >= ) : 'a -> 'a -> bool = "%int_greater_equal" "%float_greater_equal" else _greater_equal

let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
