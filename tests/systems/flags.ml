(* Sets of flags that the kernel takes and Rust's library does not, and a name that is no text. *)

let show name f = Printf.printf "%s: %S\n" name (try f () with Sys_error why -> why)

let contents path =
  let channel = open_in path in
  really_input_string channel (in_channel_length channel)

let writing flags path () =
  let out = open_out_gen flags 0o640 path in
  output_string out "new";
  close_out out;
  contents path

let reading flags path () = close_in (open_in_gen flags 0o604 path); contents path

let () =
  show "append and truncate" (writing [ Open_append; Open_trunc ] "first");
  show "exclusive alone" (writing [ Open_wronly; Open_excl ] "second");
  show "read and truncate" (reading [ Open_rdonly; Open_trunc ] "third");
  show "read and create" (reading [ Open_rdonly; Open_creat ] "fourth");
  show "create again" (reading [ Open_rdonly; Open_creat; Open_excl ] "fourth");
  show "write a file opened for reading" (writing [ Open_creat ] "fifth");
  show "Latin-1" (reading [] "caf\233");
  show "new Latin-1" (writing [ Open_wronly; Open_creat ] "th\233");
  show "remove Latin-1" (fun () ->
      Sys.remove "caf\233"; string_of_bool (Sys.file_exists "caf\233"));
  show "remove a folder" (fun () -> Sys.remove "folder"; "");
  show "long name" (fun () -> string_of_bool (Sys.file_exists (String.make 5000 'x')))
