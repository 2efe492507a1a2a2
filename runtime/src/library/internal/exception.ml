(* An exception at run time is a block of its number, its name and its arguments. *)

let number (failure : exn) : int = Raw.field failure 0
let name (failure : exn) : string = Raw.field failure 1

(* The number of a local exception. Those of the others are not negative. *)
let last_number = ref 0
let new_number () = decr last_number; !last_number

(* The types of the arguments are not known here. "show" is given those that are strings or
   floats. *)
let describe show failure =
  let argument value =
    if Raw.is_immediate value then string_of_int (Raw.ordinal value)
    else if Raw.is_string value || Raw.is_float value then show value
    else "_"
  in
  let rec arguments block i before =
    if i = Raw.size block then ")"
    else before ^ argument (Raw.field block i) ^ arguments block (i + 1) ", "
  in
  let name = name failure in
  match failure with
  | Match_failure place | Assert_failure place | Undefined_recursive_module place ->
    name ^ arguments (Raw.cast place) 0 "("
  | _ -> if Raw.size failure = 2 then name else name ^ arguments (Raw.cast failure) 2 "("
