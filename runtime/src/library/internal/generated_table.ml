(* The tables that ocamllex and ocamlyacc write: strings of signed 16-bit integers, each with its
   lower byte first. *)

let get (table : string) i =
  let place = i + i in
  if Bounds.is_below (place + 1) (Raw_bytes.length table) then
    let upper = int_of_char (Raw_bytes.get table (place + 1)) in
    let unsigned = int_of_char (Raw_bytes.get table place) + (upper lsl 8) in
    if upper < 0x80 then unsigned else unsigned - 0x10000
  else Bounds.fail ()
