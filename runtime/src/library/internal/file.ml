(* Channels to files: opening, closing and positions. *)

open Channel

external open_descriptor : string -> int -> int -> int = "%open"
external close_descriptor : int -> int = "%close"
external unlink : string -> int = "%remove"
external mode : string -> int = "%file_mode"

(* A path as the system takes it. One with a zero byte in it names no file, and nor does the empty
   one. *)
let terminated path =
  let rec is_whole i =
    i = Raw_bytes.length path || (Raw_bytes.get path i <> '\000' && is_whole (i + 1))
  in
  if is_whole 0 then path ^ "\000" else "\000"

(* Opening *)

let flag_bits = function
  | Open_wronly -> 1
  | Open_append -> 0o2001
  | Open_creat -> 0o100
  | Open_excl -> 0o200
  | Open_trunc -> 0o1000
  | Open_nonblock -> 0o4000
  | Open_rdonly | Open_binary | Open_text -> 0

let closed_on_exec = 0o2000000

let open_channel flags permissions path =
  let rec bits = function [] -> closed_on_exec | flag :: rest -> bits rest lor flag_bits flag in
  make (System_error.checked_at path (open_descriptor (terminated path) (bits flags) permissions))

let open_in_gen flags permissions path = { input = open_channel flags permissions path }
let open_in path = open_in_gen [ Open_rdonly ] 0 path

let for_output channel =
  let out = { output = channel } in
  Output.open_channels := out :: !Output.open_channels;
  out

let open_out_gen flags permissions path = for_output (open_channel flags permissions path)
let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path

(* Closing *)

let shut channel =
  let descriptor = channel.descriptor in
  channel.descriptor <- -1;
  if descriptor >= 0 then ignore (System_error.checked (close_descriptor descriptor))

let close_in { input = channel } = discard channel; shut channel
let close_in_noerr source = try close_in source with _ -> ()

(* A closed channel looks full, so that the next output to it fails. *)
let shut_output out =
  let rec without = function
    | [] -> []
    | other :: rest -> if other == out then rest else other :: without rest
  in
  Output.open_channels := without !Output.open_channels;
  out.output.last <- Raw_bytes.length out.output.buffer;
  shut out.output

let close_out out = Output.flush out; shut_output out

let close_out_noerr out =
  (try Output.flush out with _ -> ());
  try shut_output out with _ -> ()

(* Positions *)

let bytes_of_position position =
  let bytes = Raw_bytes.create 8 and { Wide.top; high; low; bottom } = Wide.parts position in
  let set i part =
    Raw_bytes.set bytes i (Raw.char ((part asr 8) land 255));
    Raw_bytes.set bytes (i + 1) (Raw.char (part land 255))
  in
  set 0 top;
  set 2 high;
  set 4 low;
  set 6 bottom;
  bytes

let move channel offset origin =
  let position = bytes_of_position offset in
  let outcome =
    if channel.descriptor < 0 then System_error.bad_descriptor
    else seek channel.descriptor position origin
  in
  ignore (System_error.checked outcome);
  position_of_bytes position

(* The file need not be at the channel's offset: it may be appended to, or shared with another
   descriptor. *)
let length channel =
  let here = move channel 0L from_here in
  let length = move channel 0L from_end in
  ignore (move channel here from_start);
  length

module Large = struct
  let seek_out { output = channel } position =
    Output.drain channel;
    channel.offset <- move channel position from_start

  (* A position that is still in the buffer needs no system call, so even a pipe can go back. *)
  let seek_in { input = channel } position =
    if advanced channel.offset (-channel.last) <= position
       && position <= channel.offset
       && channel.descriptor >= 0
    then channel.first <- channel.last - (Wide.to_int channel.offset - Wide.to_int position)
    else begin
      channel.offset <- move channel position from_start;
      discard channel
    end

  let pos_out { output = channel } = advanced channel.offset (channel.last - channel.first)
  let pos_in { input = channel } = advanced channel.offset (channel.first - channel.last)
  let out_channel_length out = length out.output
  let in_channel_length source = length source.input
end

let narrowed position =
  let narrow = Wide.to_int position in
  if Wide.of_int narrow = position then narrow else System_error.checked System_error.too_large

let seek_out out position = Large.seek_out out (Wide.of_int position)
let seek_in source position = Large.seek_in source (Wide.of_int position)
let pos_out out = narrowed (Large.pos_out out)
let pos_in source = narrowed (Large.pos_in source)
let out_channel_length out = narrowed (Large.out_channel_length out)
let in_channel_length source = narrowed (Large.in_channel_length source)
