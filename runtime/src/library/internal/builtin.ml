(* Those of OCaml's primitives that a program may declare, and that no other module has.
   languages/src/ml/external/names.rs says which is which. *)

let swap_16 n = ((n land 0xff) lsl 8) lor ((n lsr 8) land 0xff)

(* Exchanges the bits under a mask with those that are so far above them. *)
let exchange mask distance n =
  let raised = Int64.shift_left (Int64.logand n mask) distance in
  Int64.logor raised (Int64.logand (Int64.shift_right_logical n distance) mask)

let swap_halves_apart n = exchange 0xffff_0000_ffffL 16 (exchange 0xff_00ff_00ff_00ffL 8 n)
let swap_32 n = Int64.to_int32 (swap_halves_apart (Int64.of_int32 n))
let swap_64 n = exchange 0xffff_ffffL 32 (swap_halves_apart n)

let swap_native n =
  let n = Int64.of_nativeint n in
  Int64.to_nativeint (if Raw.word_size = 32 then swap_halves_apart n else swap_64 n)

let floats_length (a : float array) = Array.length a
let floats_get (a : float array) i = a.(i)
let floats_set (a : float array) i x = a.(i) <- x
let word_size () = Raw.word_size
let int_size () = Raw.word_size - 1
let most_words () = Bounds.most_words
let always () = true
let never () = false
let backend_type () = Sys.backend_type

let processor_time includes_children =
  let total whose = let user, kernel = Usage.times whose in user +. kernel in
  total Usage.own +. if includes_children then total Usage.of_children else 0.

(* As for a terminal that does not tell its height. *)
let terminal_rows (_ : out_channel) = -1

(* What only the interpreter of OCaml's bytecode can do. *)
let needs_interpreter _ = failwith "this program has no interpreter of bytecode"
