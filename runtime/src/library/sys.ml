external _argument_count : unit -> int = "%argument_count"
external _argument_byte : int -> int -> char = "%argument_byte"

let argv =
  Array.init (_argument_count ()) (fun n ->
      let rec length i = if _argument_byte n i = '\000' then i else length (i + 1) in
      String.init (length 0) (_argument_byte n))

let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let word_size = _word_size
let int_size = _word_size - 1
let max_array_length = _most_words
let max_floatarray_length = _most_words / (64 / _word_size)
let max_string_length = _most_bytes
let ocaml_version = "4.13.1"
let big_endian = String._is_big_endian ()
let interactive = ref false

type backend_type = Native | Bytecode | Other of string

let backend_type = Native

external opaque_identity : 'a -> 'a = "%opaque"
external _milliseconds : unit -> int = "%milliseconds"
external _remove : string -> int = "%remove"
external _file_mode : string -> int = "%file_mode"
external _executable_path : bytes -> int = "%executable_path"

(* Zero at the end of a variable, and -1 past the last variable. *)
external _environment_byte : int -> int -> int = "%environment_byte"

exception Break

let time () = float (_milliseconds ()) /. 1000.
let remove path = ignore (_checked_at path (_remove (_terminated path)))

(* The type of a file is the high bits of its mode. *)
let _type_of mode = mode land 0o170000
let _directory = 0o040000
let _regular = 0o100000

let file_exists path = _file_mode (_terminated path) >= 0
let is_directory path = _type_of (_checked_at path (_file_mode (_terminated path))) = _directory

let _is_regular path =
  let mode = _file_mode (_terminated path) in
  mode >= 0 && _type_of mode = _regular

let getenv_opt name =
  let rec from n =
    let rec length i = if _environment_byte n i = 0 then i else length (i + 1) in
    if _environment_byte n 0 < 0 then None
    else
      let entry = String.init (length 0) (fun i -> _chr (_environment_byte n i)) in
      if String.starts_with ~prefix:(name ^ "=") entry then
        Some (_from entry (String.length name + 1))
      else from (n + 1) in
  from 0

let getenv name = List._found (getenv_opt name)

(* Where a shell would find a command, or else its name. *)
let _on_the_path name =
  let within folder = (if folder = "" then "." else folder) ^ "/" ^ name in
  match getenv_opt "PATH" with
  | Some folders when not (String.contains name '/') ->
    let candidates = List.map within (String.split_on_char ':' folders) in
    (match List.find_opt _is_regular candidates with Some path -> path | None -> name)
  | _ -> name

(* The kernel's path leads nowhere if the file has been deleted, or never had a name. *)
let executable_name =
  let longest_path = 4096 in
  let buffer = _create longest_path in
  let path = _sub buffer 0 (max 0 (_executable_path buffer)) in
  if _is_regular path then path else _on_the_path (if Array.length argv = 0 then "" else argv.(0))
