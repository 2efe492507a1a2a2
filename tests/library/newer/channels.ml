(* In_channel, Out_channel and the newer values of Sys, against the values of Stdlib. *)

let contents path =
  let source = open_in_bin path in
  let text = really_input_string source (in_channel_length source) in
  close_in source;
  text

let is_refused f = match f () with _ -> false | exception (Sys_error _ | Invalid_argument _) -> true
let reading text f = Out_channel.with_open_bin "f" (fun out -> output_string out text); In_channel.with_open_text "f" f

let () =
  let long = String.concat "" (List.init 70 (fun i -> String.make 1000 (Char.chr (48 + i)))) in
  List.iter (fun text -> assert (reading text In_channel.input_all = text)) [ ""; "a\nb"; long ];
  assert (reading long (fun it -> ignore (input_char it); In_channel.input_all it) = String.sub long 1 69999);
  assert (reading "a\n\nb" In_channel.input_lines = [ "a"; ""; "b" ]);
  assert (reading "a\nb\n" (In_channel.fold_lines ( ^ ) "<") = "<ab");
  reading "abc\ndef" (fun source ->
      let open In_channel in
      let buffer = Bytes.make 3 '.' in
      assert (input_char source = Some 'a' && input_byte source = Some 98);
      assert (input_line source = Some "c" && pos source = 4L && length source = 7L);
      assert (really_input_string source 4 = None && input_char source = None);
      assert (input_byte source = None && input_line source = None && input_all source = "");
      seek source 1L;
      assert (really_input source buffer 1 2 = Some () && Bytes.to_string buffer = ".bc");
      assert (really_input_string source 2 = Some "\nd" && really_input source buffer 0 3 = None);
      assert (is_refused (fun () -> really_input source buffer 2 2));
      assert (is_binary_mode source && not (isatty source)))

let () =
  let kept = ref stdin in
  (try reading "a" (fun source -> kept := source; raise Exit) with Exit -> ());
  assert (is_refused (fun () -> In_channel.input_char !kept));
  assert (is_refused (fun () -> In_channel.with_open_bin "absent" ignore))

let () =
  Out_channel.with_open_gen [ Open_wronly; Open_trunc ] 0 "f" (fun out ->
      let open Out_channel in
      output_string out "ab";
      assert (is_buffered out && contents "f" = "" && pos out = 2L && length out = 0L);
      set_buffered out false;
      assert ((not (is_buffered out)) && contents "f" = "ab");
      output_char out 'c';
      assert (contents "f" = "abc");
      Printf.fprintf out "%d" 12;
      assert (contents "f" = "abc12");
      set_buffered out true;
      seek out 1L;
      output_substring out "xyz" 1 1;
      assert (contents "f" = "abc12" && not (isatty out)));
  assert (contents "f" = "ayc12")

let () =
  let { Sys.major; minor; patchlevel; extra } = Sys.ocaml_release in
  assert (Printf.sprintf "%d.%d.%d" major minor patchlevel = Sys.ocaml_version && extra = None);
  assert (Sys.is_regular_file "f" && not (Sys.is_regular_file "." || Sys.development_version));
  assert (is_refused (fun () -> Sys.is_regular_file "absent"));
  Sys.poll_actions ()

let () =
  let open Bigarray in
  let numbers = Array1.init int8_unsigned c_layout 6 (fun i -> 97 + i) in
  let letters = Array1.init char c_layout 5 (fun _ -> '.') in
  let text () = String.init 5 (Array1.get letters) in
  Out_channel.with_open_bin "f" (fun out -> Out_channel.output_bigarray out numbers 1 5);
  In_channel.with_open_bin "f" (fun source ->
      assert (In_channel.really_input_bigarray source letters 1 2 = Some () && text () = ".bc..");
      assert (is_refused (fun () -> In_channel.input_bigarray source letters 4 2));
      assert (In_channel.input_bigarray source letters 4 1 = 1 && text () = ".bc.d");
      assert (In_channel.really_input_bigarray source letters 0 3 = None));
  let reader, writer = Unix.pipe () in
  assert (Unix.write_bigarray writer numbers 0 2 = 2);
  assert (UnixLabels.single_write_bigarray writer ~buf:numbers ~pos:5 ~len:1 = 1);
  assert (Unix.read_bigarray reader letters 0 5 = 3 && text () = "abf.d")
