type t = int

let zero = 0
let add = ( + )
let negate cents = -cents
let compare = Int.compare

let parse text =
  match List.map int_of_string_opt (String.split_on_char '.' text) with
  | [ Some whole ] -> Some (100 * whole)
  | [ Some whole; Some cents ] when cents < 100 -> Some ((100 * whole) + cents)
  | _ -> None

let to_string cents =
  Printf.sprintf "%s%d.%02d" (if cents < 0 then "-" else "") (abs cents / 100) (abs cents mod 100)
