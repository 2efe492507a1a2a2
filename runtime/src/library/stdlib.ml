(* The values that every program can name. Every program parses this file, so all but the shortest
   definitions are in internal modules, which are read only when one of their values is needed. *)

(* Exceptions *)

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"

let invalid_arg text = raise (Invalid_argument text)
let failwith text = raise (Failure text)

exception Exit

(* Booleans and functions *)

external not : bool -> bool = "%not"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( & ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ( or ) : bool -> bool -> bool = "%sequor"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

let ignore _ = ()

(* Comparisons *)

external ( == ) : 'a -> 'a -> bool = "%same"

let ( != ) a b = not (a == b)
let ( = ) = Comparison.( = )
let ( <> ) = Comparison.( <> )
let ( < ) = Comparison.( < )
let ( > ) = Comparison.( > )
let ( <= ) = Comparison.( <= )
let ( >= ) = Comparison.( >= )
let compare = Comparison.compare
let min = Comparison.min
let max = Comparison.max

(* Integers *)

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
external quotient : int -> int -> int = "%quotient"
external remainder : int -> int -> int = "%remainder"

let ( / ) a b = if b == 0 then raise Division_by_zero else quotient a b
let ( mod ) a b = if b == 0 then raise Division_by_zero else remainder a b
let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = -1 lsr 1
let min_int = max_int + 1

(* Floats *)

external ( ~-. ) : float -> float = "%float_negate"
external ( ~+. ) : float -> float = "%identity"
external ( +. ) : float -> float -> float = "%float_add"
external ( -. ) : float -> float -> float = "%float_subtract"
external ( *. ) : float -> float -> float = "%float_multiply"
external ( /. ) : float -> float -> float = "%float_divide"
external abs_float : float -> float = "%float_absolute"
external float : int -> float = "%float_of_int"
external float_of_int : int -> float = "%float_of_int"
external truncate : float -> int = "%float_truncate"
external int_of_float : float -> int = "%float_truncate"

let infinity = 1e999
let neg_infinity = -1e999
let nan = Float_bits.of_parts 0x7ff0 0 0 1
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let classify_float x =
  if x <> x then FP_nan
  else if not (Float_bits.is_finite x) then FP_infinite
  else if x = 0. then FP_zero
  else if abs_float x < min_float then FP_subnormal
  else FP_normal

let copysign = Float_bits.copysign
let frexp = Float_bits.frexp
let ldexp = Float_bits.ldexp
let floor = Float_bits.floor
let ceil = Float_bits.ceil
let modf = Float_bits.modf
let mod_float = Float_bits.mod_float
let sqrt = Square_root.sqrt
let hypot = Square_root.hypot
let ( ** ) = Exponential.power
let exp = Exponential.exp
let expm1 = Exponential.expm1
let log = Exponential.log
let log10 = Exponential.log10
let log1p = Exponential.log1p
let cosh = Exponential.cosh
let sinh = Exponential.sinh
let tanh = Exponential.tanh
let acosh = Exponential.acosh
let asinh = Exponential.asinh
let atanh = Exponential.atanh
let cos = Trigonometry.cos
let sin = Trigonometry.sin
let tan = Trigonometry.tan
let acos = Trigonometry.acos
let asin = Trigonometry.asin
let atan = Trigonometry.atan
let atan2 = Trigonometry.atan2

(* Characters and strings *)

external int_of_char : char -> int = "%identity"

let char_of_int code = if Bounds.is_below code 256 then Raw.char code else invalid_arg "char_of_int"
let ( ^ ) = Raw_bytes.append

(* Conversions to and from text *)

let string_of_bool truth = if truth then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string text =
  match bool_of_string_opt text with
  | Some truth -> truth
  | None -> invalid_arg "bool_of_string"

let string_of_int = Integer_printing.string_of_int
let int_of_string_opt = Integer_parsing.int_of_string_opt
let int_of_string = Integer_parsing.int_of_string
let string_of_float = Float_printing.string_of_float
let valid_float_lexem = Float_printing.valid_float_lexem
let float_of_string_opt = Float_parsing.float_of_string_opt
let float_of_string = Float_parsing.float_of_string

(* Pairs, lists, references and results *)

let fst (a, _) = a
let snd (_, b) = b

let rec ( @ ) front back =
  match front with
  | [] -> back
  | x :: rest -> x :: (rest @ back)

type 'a ref = { mutable contents : 'a }

let ref contents = { contents }
let ( ! ) cell = cell.contents
let ( := ) cell value = cell.contents <- value
let incr cell = cell.contents <- cell.contents + 1
let decr cell = cell.contents <- cell.contents - 1

type ('a, 'b) result = Ok of 'a | Error of 'b

(* Channels. The internal modules know the flags by the type in the interface. *)

type in_channel = Channel.input
type out_channel = Channel.output

type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

let stdout = Output.stdout
let stderr = Output.stderr
let flush = Output.flush
let flush_all = Output.flush_all
let output_char = Output.output_char
let output_string = Output.output_string
let output_bytes = Output.output_bytes
let output = Output.output
let output_substring = Output.output_substring
let output_byte = Output.output_byte
let output_binary_int = Output.output_binary_int
let output_value = Marshal_output.output_value
let stdin = Input.stdin
let input_char = Input.input_char
let input_line = Input.input_line
let input = Input.input
let really_input = Input.really_input
let unsafe_really_input = Input.really_input
let really_input_string = Input.really_input_string
let input_byte = Input.input_byte
let input_binary_int = Input.input_binary_int
let input_value = Marshal_input.input_value
let open_out = File.open_out
let open_out_bin = File.open_out
let open_out_gen = File.open_out_gen
let seek_out = File.seek_out
let pos_out = File.pos_out
let out_channel_length = File.out_channel_length
let close_out = File.close_out
let close_out_noerr = File.close_out_noerr
let set_binary_mode_out _ _ = ()
let open_in = File.open_in
let open_in_bin = File.open_in
let open_in_gen = File.open_in_gen
let seek_in = File.seek_in
let pos_in = File.pos_in
let in_channel_length = File.in_channel_length
let close_in = File.close_in
let close_in_noerr = File.close_in_noerr
let set_binary_mode_in _ _ = ()

module LargeFile = File.Large

(* The standard channels *)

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
let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

(* Formats. At run time one is its text. *)

type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

let string_of_format = Raw.cast
let format_of_string = Raw.cast
let ( ^^ ) a b = Raw.cast (string_of_format a ^ "%," ^ string_of_format b)

(* The end of the program *)

let exit = Termination.exit
let at_exit = Termination.at_exit
let do_at_exit = Termination.do_at_exit
