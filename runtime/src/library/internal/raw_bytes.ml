(* Sequences of bytes, with few checks. A string and a "bytes" look alike, so most of these take
   either. *)

external length : 'a -> int = "%length"
external get : 'a -> int -> char = "%byte"
external set : 'a -> int -> char -> unit = "%set_byte"
external blit : 'a -> int -> 'b -> int -> int -> unit = "%blit_bytes"
external allocate : int -> 'a = "%allocate_bytes"

let create count =
  if Bounds.is_below Bounds.most_bytes count then invalid_arg "Bytes.create" else allocate count

let repeat count byte =
  let text = create count in
  for i = 0 to count - 1 do set text i byte done;
  text

let sub text start count =
  let part = create count in
  blit text start part 0 count;
  part

let from (text : string) start : string = sub text start (length text - start)

let append (a : string) (b : string) : string =
  let both = create (length a + length b) in
  blit a 0 both 0 (length a);
  blit b 0 both (length a) (length b);
  both

(* It is zero outside the string, so that a parser can look ahead without a test. *)
let peek (text : string) i = if Bounds.is_below i (length text) then get text i else '\000'

let lowercase byte = if byte >= 'A' && byte <= 'Z' then Raw.char (int_of_char byte + 32) else byte
