(* Channels on descriptors that do not start at the beginning of a file, or have no positions. *)

let show name f =
  Printf.eprintf "%s: %s\n%!" name (try string_of_int (f ()) with Sys_error why -> why)

let writing out =
  show "pos_out" (fun () -> pos_out out);
  show "out_channel_length" (fun () -> out_channel_length out);
  output_string out "first\n";
  show "pos_out" (fun () -> pos_out out);
  flush out;
  show "out_channel_length" (fun () -> out_channel_length out);
  show "pos_out" (fun () -> pos_out out);
  output_string out "second\n";
  show "seek_out" (fun () -> seek_out out (pos_out out - 3); pos_out out);
  output_string out "ND\n"

let reading () =
  show "pos_in" (fun () -> pos_in stdin);
  show "in_channel_length" (fun () -> in_channel_length stdin);
  let start = pos_in stdin in
  prerr_endline (read_line ());
  show "pos_in" (fun () -> pos_in stdin);
  show "in_channel_length" (fun () -> in_channel_length stdin);
  show "back within the buffer" (fun () -> seek_in stdin (start + 1); input_byte stdin);
  show "back before it" (fun () -> seek_in stdin (start - 2); input_byte stdin);
  show "past the end" (fun () -> seek_in stdin 100; pos_in stdin)

let () =
  match Sys.argv.(1) with
  | "write" -> writing stdout
  | "append" -> writing (open_out_gen [ Open_append ] 0 "out")
  | _ -> reading ()
