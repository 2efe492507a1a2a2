(* The process, its environment, and the files that it can name. *)

external argument_count : unit -> int = "%argument_count"
external argument_byte : int -> int -> char = "%argument_byte"

let argv =
  Array.init (argument_count ()) (fun n ->
      let rec length i = if argument_byte n i = '\000' then i else length (i + 1) in
      String.init (length 0) (argument_byte n))

let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let word_size = Raw.word_size
let int_size = Raw.word_size - 1
let max_array_length = Bounds.most_words
let max_floatarray_length = Bounds.most_floats
let max_string_length = Bounds.most_bytes
let ocaml_version = "4.13.1"
let big_endian = Raw.is_big_endian ()
let interactive = ref false

type backend_type = Native | Bytecode | Other of string

let backend_type = Native

external opaque_identity : 'a -> 'a = "%opaque"
external milliseconds : unit -> int = "%milliseconds"
external unlink : string -> int = "%remove"
external file_mode : string -> int = "%file_mode"
external executable_path : bytes -> int = "%executable_path"

(* Zero at the end of a variable, and -1 past the last variable. *)
external environment_byte : int -> int -> int = "%environment_byte"

exception Break

let time () = float (milliseconds ()) /. 1000.
let remove path = ignore (System_error.checked_at path (unlink (File.terminated path)))

(* The type of a file is the high bits of its mode. *)
let type_of mode = mode land 0o170000
let directory = 0o040000
let regular = 0o100000

let file_exists path = file_mode (File.terminated path) >= 0

let is_directory path =
  type_of (System_error.checked_at path (file_mode (File.terminated path))) = directory

let is_regular path =
  let mode = file_mode (File.terminated path) in
  mode >= 0 && type_of mode = regular

let getenv_opt name =
  let rec from n =
    let rec length i = if environment_byte n i = 0 then i else length (i + 1) in
    if environment_byte n 0 < 0 then None
    else
      let entry = String.init (length 0) (fun i -> Raw.char (environment_byte n i)) in
      if String.starts_with ~prefix:(name ^ "=") entry then
        Some (Raw_bytes.from entry (String.length name + 1))
      else from (n + 1)
  in
  from 0

let getenv name = Search.found (getenv_opt name)

(* Where a shell would find a command, or else its name. *)
let on_the_path name =
  let within folder = (if folder = "" then "." else folder) ^ "/" ^ name in
  match getenv_opt "PATH" with
  | Some folders when not (String.contains name '/') ->
    let candidates = List.map within (String.split_on_char ':' folders) in
    (match List.find_opt is_regular candidates with Some path -> path | None -> name)
  | _ -> name

(* The kernel's path leads nowhere if the file has been deleted, or never had a name. *)
let executable_name =
  let longest_path = 4096 in
  let buffer = Raw_bytes.create longest_path in
  let path = Raw_bytes.sub buffer 0 (max 0 (executable_path buffer)) in
  if is_regular path then path
  else on_the_path (if Array.length argv = 0 then "" else argv.(0))
