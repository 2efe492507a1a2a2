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
let max_string_length = _most_bytes
