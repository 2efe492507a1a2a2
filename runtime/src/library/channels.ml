(* Buffered input and output, over system calls that yield an error number negated. *)

external _read : int -> bytes -> int -> int -> int = "%read"
external _write : int -> bytes -> int -> int -> int = "%write"
external _open : string -> int -> int -> int = "%open"
external _close : int -> int = "%close"
external _seek : int -> bytes -> int -> int = "%seek_large"

(* The bytes from _first to _last are waiting. _offset is the position in the file after the last
   system call. As in OCaml, it starts at -1 where there are no positions, as in a pipe. A closed
   channel has the descriptor -1. *)
type _channel = {
  mutable _descriptor : int;
  _buffer : bytes;
  mutable _first : int;
  mutable _last : int;
  mutable _offset : int64;
}

type in_channel = { _input : _channel }
type out_channel = { _output : _channel }

type open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl
  | Open_binary | Open_text | Open_nonblock

(* A path as the system takes it. One with a zero byte in it names no file, and nor does the empty
   one. *)
let _terminated path =
  let rec is_whole i = i = _length path || _byte path i <> '\000' && is_whole (i + 1) in
  if is_whole 0 then path ^ "\000" else "\000"

(* Positions have 64 bits, whatever the size of an integer. _seek takes and leaves one as bytes. *)

let _from_start = 0
let _from_here = 1
let _from_end = 2

let _bytes_of_position position =
  let bytes = _create 8 in
  let set i part =
    _set_byte bytes i (_chr ((part asr 8) land 255));
    _set_byte bytes (i + 1) (_chr (part land 255)) in
  set 0 position._a; set 2 position._b; set 4 position._c; set 6 position._d;
  bytes

let _position_of_bytes (bytes : bytes) =
  let part i = (int_of_char (_byte bytes i) lsl 8) lor int_of_char (_byte bytes (i + 1)) in
  _wide (part 0) (part 2) (part 4) (part 6)

let _advanced position count = _wide position._a position._b position._c (position._d + count)

let _narrowed position =
  let narrow = _int_of_wide position in
  if _wide_of_int narrow = position then narrow else _checked _too_large

(* A descriptor that is inherited may be anywhere in its file. *)
let _channel descriptor =
  let here = _repeat 8 '\000' in
  let offset = if _seek descriptor here _from_here < 0 then -1L else _position_of_bytes here in
  { _descriptor = descriptor; _buffer = _create 65536; _first = 0; _last = 0; _offset = offset }

let _open_file flags permissions path =
  let closed_on_exec = 0o2000000 in
  let rec bits = function
    | [] -> closed_on_exec
    | flag :: rest ->
      bits rest lor
      match flag with
      | Open_wronly -> 1 | Open_append -> 0o2001 | Open_creat -> 0o100 | Open_excl -> 0o200
      | Open_trunc -> 0o1000 | Open_nonblock -> 0o4000
      | Open_rdonly | Open_binary | Open_text -> 0 in
  _channel (_checked_at path (_open (_terminated path) (bits flags) permissions))

let _shut c =
  let descriptor = c._descriptor in
  c._descriptor <- -1;
  if descriptor >= 0 then ignore (_checked (_close descriptor))

let _move c offset whence =
  let position = _bytes_of_position offset in
  let outcome =
    if c._descriptor < 0 then _bad_descriptor else _seek c._descriptor position whence in
  ignore (_checked outcome);
  _position_of_bytes position

(* The file need not be at _offset: it may be appended to, or shared with another descriptor. *)
let _file_length c =
  let here = _move c 0L _from_here in
  let length = _move c 0L _from_end in
  ignore (_move c here _from_start);
  length

(* Output *)

let stdout = { _output = _channel 1 }
let stderr = { _output = _channel 2 }
let _open_outputs = ref [ stdout; stderr ]

let rec _drain c =
  if c._first < c._last then begin
    let written = _write c._descriptor c._buffer c._first (c._last - c._first) in
    if written <> _interrupted then begin
      c._first <- c._first + _checked written;
      c._offset <- _advanced c._offset written
    end;
    _drain c
  end
  else begin c._first <- 0; c._last <- 0 end

let flush { _output = c } = if c._descriptor >= 0 then _drain c

let flush_all () =
  let rec each = function
    | [] -> ()
    | out :: rest -> (try flush out with Sys_error _ -> ()); each rest in
  each !_open_outputs

let output_char { _output = c } byte =
  if c._last = _length c._buffer then _drain c;
  _set_byte c._buffer c._last byte;
  c._last <- c._last + 1

let rec _put c text start count =
  let room = _length c._buffer - c._last in
  let now = if count < room then count else room in
  _blit text start c._buffer c._last now;
  c._last <- c._last + now;
  if now < count then begin _drain c; _put c text (start + now) (count - now) end

let output_string out (text : string) = _put out._output text 0 (_length text)
let output_bytes out (text : bytes) = _put out._output text 0 (_length text)

let output out (text : bytes) start count =
  if _spans (_length text) start count then _put out._output text start count
  else invalid_arg "output"

let output_substring out (text : string) start count =
  if _spans (_length text) start count then _put out._output text start count
  else invalid_arg "output_substring"

let output_byte out n = output_char out (_chr (n land 255))
let output_binary_int out n = for byte = 3 downto 0 do output_byte out (n asr (8 * byte)) done

let open_out_gen flags permissions path =
  let out = { _output = _open_file flags permissions path } in
  _open_outputs := out :: !_open_outputs;
  out

let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let _pos_out { _output = c } = _advanced c._offset (c._last - c._first)
let pos_out out = _narrowed (_pos_out out)
let out_channel_length out = _narrowed (_file_length out._output)
let set_binary_mode_out (_ : out_channel) (_ : bool) = ()

let _seek_out { _output = c } position =
  _drain c;
  c._offset <- _move c position _from_start

let seek_out out position = _seek_out out (_wide_of_int position)

(* A closed channel looks full, so that the next output to it fails. *)
let _shut_output out =
  let rec without = function
    | [] -> []
    | other :: rest -> if other == out then rest else other :: without rest in
  _open_outputs := without !_open_outputs;
  out._output._last <- _length out._output._buffer;
  _shut out._output

let close_out out = flush out; _shut_output out

let close_out_noerr out =
  (try flush out with _ -> ());
  try _shut_output out with _ -> ()

let print_char byte = output_char stdout byte
let print_string text = output_string stdout text
let print_bytes text = output_bytes stdout text
let print_int n = print_string (string_of_int n)
let print_float x = print_string (string_of_float x)
let print_newline () = print_char '\n'; flush stdout
let print_endline text = print_string text; print_newline ()
let prerr_char byte = output_char stderr byte
let prerr_string text = output_string stderr text
let prerr_bytes text = output_bytes stderr text
let prerr_int n = prerr_string (string_of_int n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_newline () = prerr_char '\n'; flush stderr
let prerr_endline text = prerr_string text; prerr_newline ()

(* Input *)

let stdin = { _input = _channel 0 }
let open_in_gen flags permissions path = { _input = _open_file flags permissions path }
let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin = open_in

(* How many bytes are waiting, after reading more if none were. *)
let rec _waiting c =
  if c._first < c._last then c._last - c._first
  else
    let count = _read c._descriptor c._buffer 0 (_length c._buffer) in
    if count = _interrupted then _waiting c
    else begin
      c._last <- _checked count;
      c._first <- 0;
      c._offset <- _advanced c._offset count;
      count
    end

let input_char { _input = c } =
  if _waiting c = 0 then raise End_of_file;
  c._first <- c._first + 1;
  _byte c._buffer (c._first - 1)

let input_byte channel = int_of_char (input_char channel)

let input_binary_int channel =
  let rec read n left =
    if left = 0 then n else read ((n lsl 8) lor input_byte channel) (left - 1) in
  read ((input_byte channel lxor 128) - 128) 3

let input { _input = c } (text : bytes) start count =
  if not (_spans (_length text) start count) then invalid_arg "input";
  let count = if count = 0 then 0 else min count (_waiting c) in
  _blit c._buffer c._first text start count;
  c._first <- c._first + count;
  count

let rec really_input channel (text : bytes) start count =
  if not (_spans (_length text) start count) then invalid_arg "really_input";
  if count > 0 then
    match input channel text start count with
    | 0 -> raise End_of_file
    | got -> really_input channel text (start + got) (count - got)

let unsafe_really_input = really_input

let really_input_string channel count : string =
  let text = _create count in
  really_input channel text 0 count;
  _magic text

let input_line { _input = c } : string =
  let rec joined line length = function
    | [] -> line
    | piece :: earlier ->
      _blit piece 0 line (length - _length piece) (_length piece);
      joined line (length - _length piece) earlier in
  let rec read pieces length =
    if _waiting c = 0 then
      if length = 0 then raise End_of_file else joined (_create length) length pieces
    else begin
      let rec line_end i =
        if i < c._last && _byte c._buffer i <> '\n' then line_end (i + 1) else i in
      let stop = line_end c._first in
      let piece : string = _sub c._buffer c._first (stop - c._first) in
      let length = length + _length piece in
      c._first <- (if stop < c._last then stop + 1 else stop);
      if stop < c._last then joined (_create length) length (piece :: pieces)
      else read (piece :: pieces) length
    end in
  read [] 0

let _pos_in { _input = c } = _advanced c._offset (c._first - c._last)
let pos_in channel = _narrowed (_pos_in channel)
let in_channel_length channel = _narrowed (_file_length channel._input)
let set_binary_mode_in (_ : in_channel) (_ : bool) = ()

let _forget_input c = c._first <- 0; c._last <- 0

(* A position that is still in the buffer needs no system call, so even a pipe can go back to it. *)
let _seek_in { _input = c } position =
  if _advanced c._offset (-c._last) <= position && position <= c._offset && c._descriptor >= 0 then
    c._first <- c._last - (_int_of_wide c._offset - _int_of_wide position)
  else begin
    c._offset <- _move c position _from_start;
    _forget_input c
  end

let seek_in channel position = _seek_in channel (_wide_of_int position)
let close_in { _input = c } = _forget_input c; _shut c
let close_in_noerr channel = try close_in channel with _ -> ()

module LargeFile = struct
  let seek_out = _seek_out
  let pos_out = _pos_out
  let out_channel_length out = _file_length out._output
  let seek_in = _seek_in
  let pos_in = _pos_in
  let in_channel_length channel = _file_length channel._input
end

let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())
