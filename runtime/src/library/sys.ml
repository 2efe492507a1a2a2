external _argument_count : unit -> int = "%argument_count"
external _argument_byte : int -> int -> char = "%argument_byte"

let argv =
  Array.init (_argument_count ()) (fun n ->
      let rec length i = if _argument_byte n i = '\000' then i else length (i + 1) in
      String.init (length 0) (_argument_byte n))

let executable_name = argv.(0)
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

(* Zero at the end of a variable, and -1 past the last variable. *)
external _environment_byte : int -> int -> int = "%environment_byte"

exception Break

let time () = float (_milliseconds ()) /. 1000.
let remove path = ignore (_checked_at path (_remove (_terminated path)))

(* Zero if there is such a file, even one that may not be read, and otherwise an error number negated. *)
let _probe path =
  let without_waiting = 0o4000 and denied = -13 in
  let descriptor = _open (_terminated path) without_waiting 0 in
  if descriptor >= 0 then _close descriptor else if descriptor = denied then 0 else descriptor

let file_exists path = _probe path = 0
let is_directory path = _checked_at path (_probe path) = 0 && file_exists (path ^ "/")

let getenv_opt name =
  let rec from n =
    let rec length i = if _environment_byte n i = 0 then i else length (i + 1) in
    if _environment_byte n 0 < 0 then None
    else
      let entry = String.init (length 0) (fun i -> _chr (_environment_byte n i)) in
      if String.starts_with ~prefix:(name ^ "=") entry then Some (_from entry (String.length name + 1)) else from (n + 1) in
  from 0

let getenv name = List._found (getenv_opt name)
