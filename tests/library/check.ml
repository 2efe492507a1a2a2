(* What the programs of this folder share. Their output must not depend on the width of an int. *)

(* Printers *)

let int = string_of_int
let bool = string_of_bool
let unit () = "()"
let char c = "'" ^ Char.escaped c ^ "'"
let string s = "\"" ^ String.escaped s ^ "\""
let bytes b = string (Bytes.to_string b)
let list item items = "[" ^ String.concat "; " (List.map item items) ^ "]"
let array item items = list item (Array.to_list items)
let seq item items = list item (List.of_seq items)
let option item = function None -> "None" | Some x -> "Some " ^ item x
let pair first second (a, b) = "(" ^ first a ^ ", " ^ second b ^ ")"
let ints = list int

(* The sign of a NaN depends on the processor. *)
let float x = if x <> x then "nan" else Printf.sprintf "%h" x

(* The calls that "noted" has seen are shown with the next outcome. *)
let calls = ref []
let note text = calls := text :: !calls
let noted printer f x = note (printer x); f x
let noted2 first second f x y = note (first x ^ "," ^ second y); f x y

let outcome printer f x =
  let text = match f x with value -> printer value | exception failure -> "!" ^ Printexc.to_string failure in
  let seen = List.rev !calls in
  calls := [];
  if seen = [] then text else text ^ " after " ^ String.concat " " seen

let line name texts = print_string (name ^ ": " ^ String.concat " | " texts ^ "\n")

(* A line for one computation, for a function on each of some arguments, or on each pair of them. *)
let show name printer f = line name [ outcome printer f () ]
let each name printer f xs = line name (List.map (outcome printer f) xs)
let each2 name printer f xs ys = line name (List.concat_map (fun x -> List.map (outcome printer (f x)) ys) xs)

(* A seeded generator, and a digest of long outputs. Wrapping leaves their low 30 bits alone. *)
let state = ref 1

let below n =
  state := (!state * 1_664_525 + 12_345) land 0x3fffffff;
  (!state lsr 12) mod n

let bits () = List.fold_left (fun n _ -> Int64.(add (shift_left n 16) (of_int (below 65536)))) 0L [ 1; 2; 3; 4 ]
let digest texts = int (List.fold_left (String.fold_left (fun h c -> (h * 31 + Char.code c) land 0x3fffffff)) 0 texts)

(* For a longer sweep than the recorded one, run OCaml and nanoc with SWEEP=100. *)
let times count f = List.init (count * Option.fold ~none:1 ~some:int_of_string (Sys.getenv_opt "SWEEP")) f
