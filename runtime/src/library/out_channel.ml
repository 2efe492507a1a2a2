(* Channels for output. *)

type t = out_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary
  | Open_text | Open_nonblock

let stdout = stdout
let stderr = stderr
let open_bin = open_out_bin
let open_text = open_out
let open_gen = open_out_gen
let close = close_out
let close_noerr = close_out_noerr

let with_channel channel use =
  match use channel with
  | result -> close_noerr channel; result
  | exception failure -> close_noerr channel; raise failure

let with_open_bin path use = with_channel (open_bin path) use
let with_open_text path use = with_channel (open_text path) use
let with_open_gen flags permissions path use = with_channel (open_gen flags permissions path) use
let output_char = output_char
let output_byte = output_byte
let output_string = output_string
let output_bytes = output_bytes
let output = output
let output_substring = output_substring
let flush = flush
let flush_all = flush_all
let seek = LargeFile.seek_out
let pos = LargeFile.pos_out
let length = LargeFile.out_channel_length
let set_binary_mode = set_binary_mode_out
let is_binary_mode (_ : t) = true
let inner (out : t) = (Raw.cast out).Channel.output
let isatty out = Descriptor.is_terminal (inner out).Channel.descriptor
let is_buffered out = (inner out).Channel.is_buffered

let set_buffered out wanted =
  (inner out).Channel.is_buffered <- wanted;
  if not wanted then flush out

let rec output_bigarray out array start count =
  Big_bytes.check "output_bigarray" array start count;
  if count > 0 then
    let write buffer length = output out buffer 0 length; length in
    let sent = Big_bytes.drain array start count write in
    output_bigarray out array (start + sent) (count - sent)
