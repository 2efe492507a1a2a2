(* The parts of the library that need more than Mini-Caml. *)

open Bigarray

let zero : type a b. (a, b) kind -> a = function
  | Float32 -> 0.
  | Int8_signed -> 0
  | Char -> '0'
  | _ -> invalid_arg "zero"

let first : type a. a layout -> int = function C_layout -> 0 | Fortran_layout -> 1

let () =
  let plane = Array2.init Float32 Fortran_layout 2 2 (fun _ _ -> zero Float32) in
  let space = Genarray.create Int8_signed C_layout [| 1; 1; 1; 2 |] in
  plane.{1, 2} <- 0.5;
  space.{0, 0, 0, 1} <- 255;
  let column = Array2.slice_right plane 2 in
  Printf.printf "%g %d\n" column.{first (Array1.layout column)} space.{0, 0, 0, 1}

let () =
  let counter = object val mutable n = 0 method next = n <- n + 1; n end in
  ignore counter#next;
  let twin = Oo.copy counter in
  ignore twin#next;
  Printf.printf "%d %d %b\n" counter#next twin#next (Oo.id counter < Oo.id twin)

let () =
  let module Labelled = MoreLabels.Set.Make (Int) in
  let module Plain = Set.Make (Int) in
  Labelled.iter ~f:print_int (Plain.of_list [ 2; 1 ])
