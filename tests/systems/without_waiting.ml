(* A pipe that is opened with Open_nonblock, as it fills and empties. *)

let show name f =
  print_endline (name ^ ": " ^ try f () with Sys_error why -> why | Sys_blocked_io -> "blocked")

let open_writer () = open_out_gen [ Open_wronly; Open_nonblock ] 0 "fifo"

let rec drain channel received =
  match input_char channel with
  | byte -> Buffer.add_char received byte; drain channel received
  | exception Sys_blocked_io -> ()

let () =
  show "without a reader" (fun () -> close_out (open_writer ()); "opened");
  let channel = open_in_gen [ Open_rdonly; Open_nonblock ] 0 "fifo" in
  let out = open_writer () in
  show "empty" (fun () -> input_line channel);
  (* The second piece fits only in part, and what did fit must not be sent again. *)
  let piece letter = String.make 50_000 letter and received = Buffer.create 1 in
  show "first piece" (fun () -> output_string out (piece 'a'); flush out; "sent");
  show "second piece" (fun () -> output_string out (piece 'b'); flush out; "sent");
  drain channel received;
  show "the rest" (fun () -> flush out; "sent");
  drain channel received;
  show "intact" (fun () -> string_of_bool (Buffer.contents received = piece 'a' ^ piece 'b'))
