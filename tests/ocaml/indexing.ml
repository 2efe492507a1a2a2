(* Indexing operators, operators that start with "#", native integers and idle C bindings. *)

external digest : string -> int -> int -> string = "caml_md5_string"
let idle = [ (fun text -> digest text 0 1) ]

let ( .%() ) = Hashtbl.find
let ( .%()<- ) = Hashtbl.replace
let ( .?[] ) list n = List.nth_opt list n

module Grid = struct
  let ( .@{;..} ) grid at = grid.(at.(0)).(at.(1))
  let ( .@{;..}<- ) grid at value = grid.(at.(0)).(at.(1)) <- value
  let ( .@{} ) grid row = grid.(row)
end

let ( #@ ) f x = f x
let ( #+ ) a b = (10 * a) + b

let () =
  let table = Hashtbl.create 1 and grid = Array.make_matrix 2 2 0 in
  table.%("a") <- 1;
  table.%("b") <- table.%("a") + 1;
  grid.Grid.@{1; 0} <- table.%("b");
  let cell = ref table in
  Printf.printf "%d %d %d\n" grid.Grid.@{1; 0} grid.Grid.@{1}.(0) !cell.%("a");
  Printf.printf "%b %d %d\n" ([ 1 ].?[3] = None) (succ #@ 1 * 3) (succ 1 #+ 2 #+ 3);
  print_int (Grid.( .@{;..} ) grid [| 1; 0 |] + - 1 #+ grid.(1).(0));
  print_newline ()

external add : nativeint -> nativeint -> nativeint = "%nativeint_add"
let () = Printf.printf "%nd %d\n" (add 1n 2n) (snd (__LINE_OF__ 4))

let name = function 0n -> "zero" | -1n -> "minus one" | 0x10n -> "sixteen" | _ -> "other"

let () =
  let open Nativeint in
  List.iter (fun n -> print_endline (name n)) [ zero; pred 0n; shift_left 1n 4; 5n ];
  Printf.printf "%nd %5nx %s %b\n" (mul (-6n) 7n) 255n (to_string (div 100n 7n)) (-3n < 2n);
  Printf.printf "%b %b\n" (succ max_int = min_int) (size = Sys.word_size);
  Printf.printf "%b\n" (String.length (Printf.sprintf "%nx" minus_one) = size / 4);
  Printf.printf "%nd %nd\n" (shift_right_logical minus_one (size - 3)) (of_string "-0x7f");
  Printf.printf "%nd %b\n" (unsigned_rem minus_one 16n) (unsigned_compare minus_one one > 0);
  Scanf.sscanf "-12" "%nd" (fun n -> Printf.printf "%Ld %ld\n" (Int64.of_nativeint n) (to_int32 n))
