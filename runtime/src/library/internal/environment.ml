(* The variables of the environment, each as "NAME=value". *)

(* Zero at the end of a variable, and -1 past the last variable. *)
external inherited_byte : int -> int -> int = "%environment_byte"

let inherited number =
  let rec length i = if inherited_byte number i = 0 then i else length (i + 1) in
  String.init (length 0) (fun i -> Raw.char (inherited_byte number i))

(* They are read when they are first wanted. *)
let known : string array option ref = ref None

let entries () =
  match !known with
  | Some entries -> entries
  | None ->
    let rec count n = if inherited_byte n 0 < 0 then n else count (n + 1) in
    let entries = Array.init (count 0) inherited in
    known := Some entries;
    entries

let position name =
  let entries = entries () and prefix = name ^ "=" in
  let rec from i =
    if i = Array.length entries then None
    else if String.starts_with ~prefix entries.(i) then Some i
    else from (i + 1)
  in
  from 0

let find name =
  match position name with
  | Some i when name <> "" -> Some (Raw_bytes.from (entries ()).(i) (String.length name + 1))
  | _ -> None

let put entry =
  match position (String.sub entry 0 (String.index entry '=')) with
  | Some i -> (entries ()).(i) <- entry
  | None -> known := Some (Array.append (entries ()) [| entry |])
