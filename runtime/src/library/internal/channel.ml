(* What channels for input and for output share: a descriptor, a buffer and a position. *)

(* The bytes from "first" to "last" are waiting. "offset" is the position in the file after the last
   system call. As in OCaml, it starts at -1 where there are no positions, as in a pipe. A closed
   channel has the descriptor -1. *)
type t = {
  mutable descriptor : int;
  buffer : bytes;
  mutable first : int;
  mutable last : int;
  mutable offset : int64;
  mutable is_buffered : bool;
}

type input = { input : t }
type output = { output : t }

(* Positions have 64 bits, whatever the size of an integer, so this takes and leaves one as bytes.
   Its last argument is one of the origins below. *)
external seek : int -> bytes -> int -> int = "%seek_large"

let from_start = 0
let from_here = 1
let from_end = 2

let position_of_bytes (bytes : bytes) =
  let part i =
    (int_of_char (Raw_bytes.get bytes i) lsl 8) lor int_of_char (Raw_bytes.get bytes (i + 1))
  in
  Wide.make (part 0) (part 2) (part 4) (part 6)

let advanced position count =
  let { Wide.top; high; low; bottom } = Wide.parts position in
  Wide.make top high low (bottom + count)

(* A descriptor that is inherited may be anywhere in its file. *)
let make descriptor =
  let here = Raw_bytes.repeat 8 '\000' in
  let offset = if seek descriptor here from_here < 0 then -1L else position_of_bytes here in
  { descriptor; buffer = Raw_bytes.create 65536; first = 0; last = 0; offset; is_buffered = true }

let discard channel =
  channel.first <- 0;
  channel.last <- 0
