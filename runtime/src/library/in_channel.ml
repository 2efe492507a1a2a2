(* Channels for input. *)

type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary
  | Open_text | Open_nonblock

let stdin = stdin
let open_bin = open_in_bin
let open_text = open_in
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr

let with_channel channel use =
  match use channel with
  | result -> close_noerr channel; result
  | exception failure -> close_noerr channel; raise failure

let with_open_bin path use = with_channel (open_bin path) use
let with_open_text path use = with_channel (open_text path) use
let with_open_gen flags permissions path use = with_channel (open_gen flags permissions path) use
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let set_binary_mode = set_binary_mode_in
let is_binary_mode (_ : t) = true
let inner (source : t) = (Raw.cast source).Channel.input
let isatty source = Descriptor.is_terminal (inner source).Channel.descriptor

(* Reading *)

let input = input
let input_char source = try Some (input_char source) with End_of_file -> None
let input_byte source = try Some (input_byte source) with End_of_file -> None
let input_line source = try Some (input_line source) with End_of_file -> None

let really_input source buffer start count =
  try Some (really_input source buffer start count) with End_of_file -> None

let really_input_string source count =
  try Some (really_input_string source count) with End_of_file -> None

let rec fold_lines f so_far source =
  match input_line source with
  | Some line -> fold_lines f (f so_far line) source
  | None -> so_far

let input_lines source = List.rev (fold_lines (fun lines line -> line :: lines) [] source)

(* A length would only be a guess: files grow, and those under /proc claim to be empty. *)
let input_all source =
  let rec gather pieces length =
    match Input.waiting (inner source) with
    | 0 -> String.concat "" (List.rev pieces)
    | count when count > Bounds.most_bytes - length ->
      invalid_arg "In_channel.input_all: channel content is larger than maximum string length"
    | count -> gather (Stdlib.really_input_string source count :: pieces) (length + count)
  in
  gather [] 0

let input_bigarray source array start count =
  Big_bytes.check "input_bigarray" array start count;
  Big_bytes.fill array start count (fun buffer -> input source buffer 0)

let rec really_input_bigarray source array start count =
  Big_bytes.check "really_input_bigarray" array start count;
  if count = 0 then Some ()
  else
    match input_bigarray source array start count with
    | 0 -> None
    | got -> really_input_bigarray source array (start + got) (count - got)
