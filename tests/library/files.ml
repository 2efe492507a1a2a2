(* Channels and Sys. It runs in an empty folder. *)

open Check

let writing path f = let out = open_out_bin path in let result = f out in close_out out; result
let reading path f = let channel = open_in_bin path in let result = f channel in close_in channel; result
let contents path = reading path (fun channel -> really_input_string channel (in_channel_length channel))
let written f = writing "file" f; contents "file"
let given text f = writing "file" (fun out -> output_string out text); reading "file" f
let rec all read channel = match read channel with x -> x :: all read channel | exception End_of_file -> []

let () =
  show "output" string (fun () ->
      written (fun out ->
          output_char out 'a'; output_bytes out (Bytes.of_string "bc"); output out (Bytes.of_string "xdex") 1 2;
          output_substring out "xfx" 1 1; output_byte out 359; output_binary_int out (-2); set_binary_mode_out out true));
  each "bad ranges" string written [ (fun out -> output out Bytes.empty 0 1); (fun out -> output_substring out "a" (-1) 1) ];
  show "seek_out" string (fun () ->
      written (fun out ->
          output_string out "abcdef"; note (int (pos_out out)); note (int (out_channel_length out));
          seek_out out 2; output_char out '*'; note (int (pos_out out)); flush out; note (int (out_channel_length out));
          LargeFile.(seek_out out 8L; note (Int64.to_string (Int64.add (pos_out out) (out_channel_length out))));
          output_char out '!'));
  show "output waits for a flush" (list string) (fun () ->
      writing "file" (fun out -> output_char out 'a'; let before = contents "file" in flush_all (); [ before; contents "file" ]));
  each "open_out_gen" string
    (fun flags -> given "abc" ignore; let out = open_out_gen flags 0o644 "file" in output_char out '*'; close_out out; contents "file")
    [ [ Open_append ]; [ Open_wronly; Open_text ]; [ Open_wronly; Open_trunc ]; [ Open_wronly; Open_creat; Open_excl ]; [ Open_rdonly ] ];
  each "input_line" (list string) (fun text -> given text (all input_line)) [ ""; "\n"; "a"; "a\n\nb\r\nc" ];
  show "input_char" (list char) (fun () -> given "a\255" (all input_char));
  show "input_byte" ints (fun () -> given "a\255" (all input_byte));
  show "input_binary_int" ints (fun () -> given "\000\001\002\003\255\255\255\254\001" (all input_binary_int));
  let into f = let b = Bytes.make 5 '.' in given "abc" (fun channel -> note (outcome int (f channel) b)); b in
  each2 "input" bytes (fun i n -> into (fun channel b -> input channel b i n)) [ -1; 1 ] [ 0; 2; 4; 5 ];
  each "really_input" bytes (fun n -> into (fun channel b -> really_input channel b 1 n; 0)) [ -1; 0; 3; 4; 5 ];
  each "really_input_string" string (fun n -> given "abc" (fun channel -> really_input_string channel n)) [ -1; 0; 2; 4 ];
  each "add_channel" string
    (fun n -> let b = Buffer.create 1 in given "abc" (fun channel -> note (outcome unit (Buffer.add_channel b channel) n)); Buffer.contents b)
    [ -1; 2; 4 ];
  each "seek_in" (pair int (list char))
    (fun n -> given "abcd" (fun channel -> ignore (input_char channel); seek_in channel n; let at = pos_in channel in (at, all input_char channel)))
    [ -2; 0; 3; 9 ];
  show "LargeFile" (list Int64.to_string) (fun () ->
      given "abcd" (fun channel -> set_binary_mode_in channel false; LargeFile.(seek_in channel 1L; [ pos_in channel; in_channel_length channel ])));
  show "more than a buffer" ints (fun () ->
      let long = String.concat "" (List.init 70 (fun _ -> String.make 1000 'x')) in
      given (long ^ "\nend") (fun channel ->
          let first = input_line channel in
          let at = pos_in channel and length = in_channel_length channel in
          [ Bool.to_int (first = long); at; length; String.length (input_line channel) ]))

let () =
  let out = open_out "file" and channel = open_in_gen [ Open_rdonly ] 0 "file" in
  close_out out;
  close_in channel;
  each "closed channels" unit (fun f -> f ())
    [ (fun () -> output_char out 'a'); (fun () -> output_string out "a"); (fun () -> output_string out ""); (fun () -> flush out);
      (fun () -> close_out out); (fun () -> close_out_noerr out); (fun () -> ignore (input_char channel));
      (fun () -> ignore (input_line channel)); (fun () -> ignore (in_channel_length channel)); (fun () -> close_in channel);
      (fun () -> close_in_noerr channel) ];
  let paths = [ "file"; "."; "missing"; "file/below"; ""; "file\000" ] in
  each "open_in" (list string) (fun path -> reading path (all input_line)) paths;
  each "open_out" unit (fun path -> writing path ignore) [ "."; "missing/below" ];
  each "file_exists" bool Sys.file_exists paths;
  each "is_directory" bool Sys.is_directory paths;
  each "remove" unit Sys.remove [ "file"; "file" ]

let () =
  show "argv" (array string) (fun () -> Array.sub Sys.argv 1 (Array.length Sys.argv - 1));
  each "getenv" string Sys.getenv [ "LIBRARY_TEST"; "LIBRARY_TES"; "" ];
  each "getenv_opt" (option string) Sys.getenv_opt [ "LIBRARY_TEST"; "LIBRARY_TESTS" ];
  each "facts" bool Fun.id
    Sys.[ executable_name <> ""; os_type = "Unix"; unix; win32; cygwin; !interactive; int_size = word_size - 1; time () >= 0.;
          max_string_length > max_array_length; max_floatarray_length <= max_array_length; opaque_identity true;
          String.sub ocaml_version 0 4 = "4.13"; backend_type <> Other "" ];
  show "Gc" (list bool) (fun () ->
      Gc.(minor (); major (); full_major (); compact (); ignore (major_slice 0, counters ()));
      Gc.set { (Gc.get ()) with Gc.space_overhead = 200 };
      Gc.[ (get ()).space_overhead = 200; minor_words () >= 0.; allocated_bytes () >= 0.; (stat ()).heap_words >= 0; (quick_stat ()).compactions >= 0 ])

let () =
  show "read_line" string read_line;
  each "read_int" int read_int [ (); () ];
  each "read_int_opt" (option int) read_int_opt [ (); () ];
  each "read_float" float read_float [ (); () ];
  each "read_float_opt" (option float) read_float_opt [ (); () ];
  each "the last line" string read_line [ (); () ];
  print_char 'a'; print_bytes (Bytes.of_string "b"); print_int (-1); print_float 2.; print_newline ();
  prerr_char 'a'; prerr_string "b"; prerr_bytes (Bytes.of_string "c"); prerr_int 1; prerr_float 0.5; prerr_newline (); prerr_endline "d"
