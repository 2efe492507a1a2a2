(* The operations that are primitives. *)

type ('a, 'b) result = Ok of 'a | Error of 'b
type 'a ref = { mutable contents : 'a }
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

exception Exit

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"
external _magic : 'a -> 'b = "%identity"

let invalid_arg text = raise (Invalid_argument text)
let failwith text = raise (Failure text)

external not : bool -> bool = "%not"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( & ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ( or ) : bool -> bool -> bool = "%sequor"
external ( == ) : 'a -> 'a -> bool = "%same"

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

let ( != ) a b = not (a == b)
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b

(* Integers. Until compare.ml, the comparisons are for integers alone. *)

external ( < ) : int -> int -> bool = "%int_less"
external ( > ) : int -> int -> bool = "%int_greater"
external ( ~- ) : int -> int = "%negate"
external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%inc"
external pred : int -> int = "%dec"
external ( + ) : int -> int -> int = "%add"
external ( - ) : int -> int -> int = "%subtract"
external ( * ) : int -> int -> int = "%multiply"
external ( land ) : int -> int -> int = "%land"
external ( lor ) : int -> int -> int = "%lor"
external ( lxor ) : int -> int -> int = "%lxor"
external ( lsl ) : int -> int -> int = "%lsl"
external ( lsr ) : int -> int -> int = "%lsr"
external ( asr ) : int -> int -> int = "%asr"
external _quotient : int -> int -> int = "%quotient"
external _remainder : int -> int -> int = "%remainder"

(* Compares without sign. *)
external _below : int -> int -> bool = "%below"

let ( / ) a b = if b == 0 then raise Division_by_zero else _quotient a b
let ( mod ) a b = if b == 0 then raise Division_by_zero else _remainder a b
let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = -1 lsr 1
let min_int = max_int + 1
let _word_size = if max_int lsr 30 == 0 then 32 else 64

(* References *)

let ref contents = { contents }
let ( ! ) cell = cell.contents
let ( := ) cell value = cell.contents <- value
let incr cell = cell.contents <- cell.contents + 1
let decr cell = cell.contents <- cell.contents - 1

(* Characters and strings. Both kinds of string look alike, so these take either. *)

external int_of_char : char -> int = "%identity"
external _chr : int -> char = "%identity"
external _length : 'a -> int = "%length"
external _byte : 'a -> int -> char = "%byte"
external _set_byte : 'a -> int -> char -> unit = "%set_byte"
external _blit : 'a -> int -> 'b -> int -> int -> unit = "%blit_bytes"
external _new_bytes : int -> 'a = "%allocate_bytes"

let char_of_int code = if _below code 256 then _chr code else invalid_arg "char_of_int"
let _out_of_bounds () = invalid_arg "index out of bounds"

(* A header counts the words of a block in 22 bits, or in 54. *)
let _most_words = (1 lsl (_word_size - 10)) - 1
let _most_bytes = (_most_words - 1) * (_word_size lsr 3) + 3

let _create count = if _below _most_bytes count then invalid_arg "Bytes.create" else _new_bytes count

(* Whether so many elements from a start on are within a length. *)
let _spans length start count = not (start < 0 || count < 0 || start > length - count)

let _sub text start count =
  let part = _create count in
  _blit text start part 0 count;
  part

let _repeat count byte =
  let text = _create count in
  for i = 0 to count - 1 do _set_byte text i byte done;
  text

let ( ^ ) (a : string) (b : string) : string =
  let both = _create (_length a + _length b) in
  _blit a 0 both 0 (_length a);
  _blit b 0 both (_length a) (_length b);
  both

external string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"
external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

let ( ^^ ) (a : ('a, 'b, 'c, 'd, 'e, 'f) format6) (b : ('f, 'b, 'c, 'e, 'g, 'h) format6)
  : ('a, 'b, 'c, 'd, 'g, 'h) format6 =
  _magic (string_of_format a ^ "%," ^ string_of_format b)

let rec ( @ ) front back = match front with [] -> back | x :: rest -> x :: (rest @ back)

(* Arrays. One of floats is flat, unless it is empty; then its length and its bounds read the same. *)

external _size : 'a -> int = "%size"
external _field : 'a -> int -> 'b = "%mutable_field"
external _set_field : 'a -> int -> 'b -> unit = "%set_field"
external _new_block : int -> int -> 'a = "%allocate"
external _is_float : 'a -> bool = "%holds_float"
external _is_flat : 'a -> bool = "%holds_floats"
external _new_flat : int -> 'a = "%allocate_floats"
external _flat_length : 'a -> int = "%floats_length"
external _within : int -> 'a -> bool = "%within"
external _within_flat : int -> 'a -> bool = "%floats_within"
external _flat_get : 'a -> int -> 'b = "%floats_get"
external _flat_set : 'a -> int -> 'b -> unit = "%floats_set"

let __array_length (a : 'a array) = if _is_flat a then _flat_length a else _size a
let __array_get (a : 'a array) i : 'a = if _is_flat a then _flat_get a i else _field a i
let _array_set (a : 'a array) i (x : 'a) = if _is_flat a then _flat_set a i x else _set_field a i x

(* A literal, which is not empty. *)
let __array boxed =
  if _is_float (_field boxed 0) then begin
    let flat = _new_flat (_size boxed) in
    for i = 0 to _size boxed - 1 do _flat_set flat i (_field boxed i) done;
    flat
  end
  else boxed

(* The number of a local exception. Those of the others are not negative. *)
let _last_exception = ref 0
let __new_exception () = decr _last_exception; !_last_exception

(* What "lazy" makes. Forcing replaces the thunk by one that repeats its outcome. *)
type 'a _suspension = { mutable _is_forced : bool; mutable _thunk : unit -> 'a }

module CamlinternalLazy = struct exception Undefined end

let __force (lazy_value : 'a lazy_t) : 'a =
  let suspension : 'a _suspension = _magic lazy_value in
  let thunk = suspension._thunk in
  if suspension._is_forced then thunk ()
  else begin
    suspension._thunk <- (fun () -> raise CamlinternalLazy.Undefined);
    let value =
      try thunk () with failure -> suspension._thunk <- (fun () -> raise failure); raise failure in
    suspension._thunk <- (fun () -> value);
    suspension._is_forced <- true;
    value
  end

let _field0 block = _field block 0
let _field1 block = _field block 1

(* Completes a value of a "let rec". *)
let __overwrite blank model = for i = 0 to _size model - 1 do _set_field blank i (_field model i) done
