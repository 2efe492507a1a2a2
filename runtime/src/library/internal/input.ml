(* Buffered input. *)

open Channel

external read : int -> bytes -> int -> int -> int = "%read"

let stdin = { input = make 0 }

(* How many bytes are waiting, after reading more if none were. *)
let rec waiting channel =
  if channel.first < channel.last then channel.last - channel.first
  else
    let count = read channel.descriptor channel.buffer 0 (Raw_bytes.length channel.buffer) in
    if count = System_error.interrupted then (Signal.run_pending (); waiting channel)
    else begin
      channel.last <- System_error.checked count;
      channel.first <- 0;
      channel.offset <- advanced channel.offset count;
      count
    end

let input_char { input = channel } =
  if waiting channel = 0 then raise End_of_file;
  channel.first <- channel.first + 1;
  Raw_bytes.get channel.buffer (channel.first - 1)

let input_byte source = int_of_char (input_char source)

let input_binary_int source =
  let rec more n left =
    if left = 0 then n else more ((n lsl 8) lor input_byte source) (left - 1)
  in
  more ((input_byte source lxor 128) - 128) 3

let input { input = channel } (text : bytes) start count =
  if not (Bounds.spans (Raw_bytes.length text) start count) then invalid_arg "input";
  let count = if count = 0 then 0 else min count (waiting channel) in
  Raw_bytes.blit channel.buffer channel.first text start count;
  channel.first <- channel.first + count;
  count

let rec really_input source (text : bytes) start count =
  if not (Bounds.spans (Raw_bytes.length text) start count) then invalid_arg "really_input";
  if count > 0 then
    match input source text start count with
    | 0 -> raise End_of_file
    | got -> really_input source text (start + got) (count - got)

let really_input_string source count : string =
  let text = Raw_bytes.create count in
  really_input source text 0 count;
  Raw.cast text

(* A line may be longer than the buffer. Its pieces are collected with the last one first. *)
let input_line { input = channel } : string =
  let rec joined line length = function
    | [] -> line
    | piece :: earlier ->
      let start = length - Raw_bytes.length piece in
      Raw_bytes.blit piece 0 line start (Raw_bytes.length piece);
      joined line start earlier
  in
  let rec collect pieces length =
    if waiting channel = 0 then
      if length = 0 then raise End_of_file else joined (Raw_bytes.create length) length pieces
    else begin
      let rec line_end i =
        if i < channel.last && Raw_bytes.get channel.buffer i <> '\n' then line_end (i + 1) else i
      in
      let stop = line_end channel.first in
      let piece : string = Raw_bytes.sub channel.buffer channel.first (stop - channel.first) in
      let length = length + Raw_bytes.length piece in
      channel.first <- (if stop < channel.last then stop + 1 else stop);
      if stop < channel.last then joined (Raw_bytes.create length) length (piece :: pieces)
      else collect (piece :: pieces) length
    end
  in
  collect [] 0
