(* Positions beyond 31 and 32 bits, in sparse files. *)

let show name f = Printf.printf "%s: %s\n" name (try f () with Sys_error why -> why)
let wide name f = show name (fun () -> Printf.sprintf "%Lx" (f ()))
let narrow name f = show name (fun () -> Printf.sprintf "%x" (f ()))
let places = [ 0x5L; 0x3fff_fffcL; 0x4000_0005L; 0x7fff_fffeL; 0x8000_0005L; 0x1_0000_0005L ]

let () =
  let out = open_out_gen [ Open_wronly ] 0 "large" in
  wide "out_channel_length" (fun () -> LargeFile.out_channel_length out);
  List.iteri
    (fun number place ->
      LargeFile.seek_out out place;
      Printf.fprintf out "at%d" number;
      wide "pos_out" (fun () -> LargeFile.pos_out out);
      narrow "  as an integer" (fun () -> pos_out out))
    places;
  narrow "out_channel_length" (fun () -> out_channel_length out);
  close_out out;
  let channel = open_in "large" in
  List.iter
    (fun place ->
      LargeFile.seek_in channel place;
      show "contents" (fun () -> really_input_string channel 3);
      wide "pos_in" (fun () -> LargeFile.pos_in channel);
      narrow "  as an integer" (fun () -> pos_in channel))
    (List.rev places);
  wide "in_channel_length" (fun () -> LargeFile.in_channel_length channel);
  narrow "  as an integer" (fun () -> in_channel_length channel);
  show "before the start" (fun () -> LargeFile.seek_in channel (-0x1_0000_0000L); "");
  show "status" (fun () ->
      string_of_bool (Sys.file_exists "large" && not (Sys.is_directory "large")))
