(* Asking about a file must not open it. *)

let () =
  for i = 1 to Array.length Sys.argv - 1 do
    let path = Sys.argv.(i) in
    let is_directory = try string_of_bool (Sys.is_directory path) with Sys_error why -> why in
    Printf.printf "%s: %b, %s\n" path (Sys.file_exists path) is_directory
  done
