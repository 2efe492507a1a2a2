(* The comparisons. Each use of one is a primitive if its type is known to have one, and otherwise
   goes by the structure of the values. *)

external compare_ints : int -> int -> int = "%int_compare"
external int_equal : int -> int -> bool = "%int_equal"
external int_not_equal : int -> int -> bool = "%int_not_equal"
external int_less : int -> int -> bool = "%int_less"
external int_less_equal : int -> int -> bool = "%int_less_equal"
external int_greater : int -> int -> bool = "%int_greater"
external int_greater_equal : int -> int -> bool = "%int_greater_equal"
external float_equal : float -> float -> bool = "%float_equal"
external float_not_equal : float -> float -> bool = "%float_not_equal"
external float_less : float -> float -> bool = "%float_less"
external float_less_equal : float -> float -> bool = "%float_less_equal"
external float_greater : float -> float -> bool = "%float_greater"
external float_greater_equal : float -> float -> bool = "%float_greater_equal"
external compare_strings : 'a -> 'a -> int = "%compare_bytes"
external string_equal : 'a -> 'a -> bool = "%same_bytes"
external wide_equal : 'a -> 'a -> bool = "%wide_equal"
external wide_less : 'a -> 'a -> bool = "%wide_less"

let wide_not_equal a b = not (wide_equal a b)
let wide_greater a b = wide_less b a
let wide_less_equal a b = not (wide_less b a)
let wide_greater_equal a b = not (wide_less a b)
let compare_wide a b = if wide_less a b then -1 else if wide_less b a then 1 else 0

(* An order is -1, 0 or 1. Unless it is total, a NaN makes it 2. *)
let order_floats is_total a b =
  if float_less a b then -1
  else if float_less b a then 1
  else if float_equal a b then 0
  else if not is_total then 2
  else if float_equal a a then 1
  else if float_equal b b then -1
  else 0

(* A forced suspension counts as its result. *)
let rec order is_total a b =
  if Raw.is_immediate a then
    if Raw.is_immediate b then compare_ints (Raw.ordinal a) (Raw.ordinal b)
    else if Raw.tag b == Raw.forward_tag then order is_total a (Raw.field b 0)
    else -1
  else if Raw.is_immediate b then
    if Raw.tag a == Raw.forward_tag then order is_total (Raw.field a 0) b else 1
  else if is_total && a == b then 0
  else
    let tag = Raw.tag a and other = Raw.tag b in
    if tag == Raw.forward_tag then order is_total (Raw.field a 0) b
    else if tag != other then
      if other == Raw.forward_tag then order is_total a (Raw.field b 0) else compare_ints tag other
    else if tag >= Raw.closure_tag then order_special is_total tag a b
    else if Raw.size a != Raw.size b || Raw.size a == 0 then compare_ints (Raw.size a) (Raw.size b)
    else order_fields is_total a b 0

(* The tests for floats disappear from a program that has none. *)
and order_special is_total tag a b =
  if tag == Raw.string_tag then compare_strings a b
  else if Raw.is_float a then order_floats is_total (Raw.cast a) (Raw.cast b)
  else if Raw.is_flat a then
    let decided = compare_ints (Raw.flat_length a) (Raw.flat_length b) in
    if decided == 0 then order_flat is_total a b 0 else decided
  else if tag == Raw.wide_tag then compare_wide a b
  else if tag == Raw.object_tag then compare_ints (Raw.field a 1) (Raw.field b 1)
  else if tag == Raw.closure_tag then invalid_arg "compare: functional value"
  else if Raw.is_big_array a && Raw.is_big_array b then
    order is_total (Raw.field a 0 a) (Raw.field b 0 b)
  else invalid_arg "compare: abstract value"

(* The last field is a tail call, so a long list needs no stack. *)
and order_fields is_total a b i =
  if i + 1 == Raw.size a then order is_total (Raw.field a i) (Raw.field b i)
  else
    let decided = order is_total (Raw.field a i) (Raw.field b i) in
    if decided == 0 then order_fields is_total a b (i + 1) else decided

and order_flat is_total a b i =
  if i == Raw.flat_length a then 0
  else
    let decided = order_floats is_total (Raw.flat_get a i) (Raw.flat_get b i) in
    if decided == 0 then order_flat is_total a b (i + 1) else decided

(* Each of these is small enough to be inlined, and needs no call for integers. *)

let are_immediate a b = Raw.is_immediate b && Raw.is_immediate a

let ordered is_total a b =
  if are_immediate a b then compare_ints (Raw.ordinal a) (Raw.ordinal b) else order is_total a b

let compare_any a b = ordered true a b
let compare_floats a b = order_floats true a b
let equal a b = if are_immediate a b then a == b else order false a b == 0
let not_equal a b = not (equal a b)
let string_not_equal a b = not (string_equal a b)

(* No block equals an immediate value, unless it is a suspension. *)
let strict_equal a b =
  if Raw.is_immediate b || Raw.is_immediate a then a == b else order false a b == 0

let strict_not_equal a b = not (strict_equal a b)
let less a b = if are_immediate a b then Raw.ordinal a < Raw.ordinal b else order false a b < 0
let greater a b = if are_immediate a b then Raw.ordinal a > Raw.ordinal b else order false a b == 1

let less_equal a b =
  if are_immediate a b then not (Raw.ordinal a > Raw.ordinal b) else order false a b < 1

let greater_equal a b =
  if are_immediate a b then not (Raw.ordinal a < Raw.ordinal b)
  else Bounds.is_below (order false a b) 2

external compare : 'a -> 'a -> int =
  match "int" compare_ints | "float" compare_floats | "string" compare_strings
  | "wide" compare_wide | "any" compare_any

external ( = ) : 'a -> 'a -> bool =
  match "int" int_equal | "float" float_equal | "string" string_equal | "wide" wide_equal
  | "strict" strict_equal | "any" equal

external ( <> ) : 'a -> 'a -> bool =
  match "int" int_not_equal | "float" float_not_equal | "string" string_not_equal
  | "wide" wide_not_equal | "strict" strict_not_equal | "any" not_equal

external ( < ) : 'a -> 'a -> bool =
  match "int" int_less | "float" float_less | "wide" wide_less | "any" less

external ( > ) : 'a -> 'a -> bool =
  match "int" int_greater | "float" float_greater | "wide" wide_greater | "any" greater

external ( <= ) : 'a -> 'a -> bool =
  match "int" int_less_equal | "float" float_less_equal | "wide" wide_less_equal | "any" less_equal

external ( >= ) : 'a -> 'a -> bool =
  match "int" int_greater_equal | "float" float_greater_equal | "wide" wide_greater_equal
  | "any" greater_equal

let any_min a b = if a <= b then a else b
let int_min (a : int) b = if a <= b then a else b
let float_min (a : float) b = if a <= b then a else b
let any_max a b = if a >= b then a else b
let int_max (a : int) b = if a >= b then a else b
let float_max (a : float) b = if a >= b then a else b

external min : 'a -> 'a -> 'a = match "int" int_min | "float" float_min | "any" any_min
external max : 'a -> 'a -> 'a = match "int" int_max | "float" float_max | "any" any_max
