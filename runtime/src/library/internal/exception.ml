(* An exception is known by its identity, a block of its name and its number. That is its value if
   it has no arguments, and otherwise the field before them. *)

let identity (failure : exn) =
  if Raw.tag failure == Raw.object_tag then failure else Raw.field failure 0

let name failure : string = Raw.field (identity failure) 0
let number failure : int = Raw.field (identity failure) 1

(* The numbers that the compiler gives out are smaller. *)
let last_number = ref 0x1000000
let new_number () = incr last_number; !last_number

let new_identity (name : string) : exn =
  let made = Raw.new_block Raw.object_tag 2 in
  Raw.set_field made 0 name;
  Raw.set_field made 1 (new_number ());
  made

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
  let own = identity failure in
  let name = Raw.field own 0 and number = Raw.field own 1 in
  (* These are Match_failure, Assert_failure and Undefined_recursive_module. Naming them would put
     their names in every program. *)
  let has_place = number == -8 || number == -11 || number == -12 in
  if own == failure then name
  else
    let block = if has_place then Raw.field failure 1 else failure in
    name ^ arguments block (if has_place then 0 else 1) "("
