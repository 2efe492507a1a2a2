(* Buffered output. *)

open Channel

external write : int -> bytes -> int -> int -> int = "%write"

let stdout = { output = make 1 }
let stderr = { output = make 2 }

(* These are flushed when the program ends. *)
let open_channels = ref [ stdout; stderr ]

let rec drain channel =
  if channel.first < channel.last then begin
    let count = channel.last - channel.first in
    let written = write channel.descriptor channel.buffer channel.first count in
    if written = System_error.interrupted then Signal.run_pending ()
    else begin
      channel.first <- channel.first + System_error.checked written;
      channel.offset <- advanced channel.offset written
    end;
    drain channel
  end
  else discard channel

let flush { output = channel } = if channel.descriptor >= 0 then drain channel

let flush_all () =
  let rec each = function
    | [] -> ()
    | out :: rest ->
      (try flush out with Sys_error _ -> ());
      each rest
  in
  each !open_channels

let output_char { output = channel } byte =
  if channel.last = Raw_bytes.length channel.buffer then drain channel;
  Raw_bytes.set channel.buffer channel.last byte;
  channel.last <- channel.last + 1;
  if not channel.is_buffered then drain channel

let rec put channel text start count =
  let room = Raw_bytes.length channel.buffer - channel.last in
  let now = if count < room then count else room in
  Raw_bytes.blit text start channel.buffer channel.last now;
  channel.last <- channel.last + now;
  if count >= room && count > 0 then begin
    drain channel;
    put channel text (start + now) (count - now)
  end
  else if not channel.is_buffered then drain channel

let output_string out (text : string) = put out.output text 0 (Raw_bytes.length text)
let output_bytes out (text : bytes) = put out.output text 0 (Raw_bytes.length text)

let output_substring out (text : string) start count =
  if Bounds.spans (Raw_bytes.length text) start count then put out.output text start count
  else invalid_arg "output_substring"

let output out (text : bytes) start count =
  if Bounds.spans (Raw_bytes.length text) start count then put out.output text start count
  else invalid_arg "output"

let output_byte out n = output_char out (Raw.char (n land 255))
let output_binary_int out n = for i = 3 downto 0 do output_byte out (n asr (8 * i)) done
