(* What casts see of the constructs that Mini-Caml lacks, and variables that hold several kinds. *)

let hex value =
  let text = Marshal.to_string value [ No_sharing ] in
  String.iteri (fun i c -> if i >= 20 then Printf.printf "%02x" (Char.code c)) text;
  Printf.printf " %d\n" (Hashtbl.hash value)

type id = Id of int [@@unboxed]
type twin = Id' of int
type length = { metres : float } [@@unboxed]
type name = Name of { text : string } [@@unboxed]
type stream = More of (int * stream) [@@unboxed]
type real = Real of float [@@unboxed]

module Boxed = struct type t = Id of int end

let () =
  hex (Id 1, Id' 2, Boxed.Id 3, { metres = 1.5 }, Name { text = "a" });
  hex (`A, `B 1, `C (1, 2), 5n, -1n);
  let reals = Array.map (fun x -> Real x) [| 1.; 2. |] in
  reals.(0) <- Real 3.;
  hex reals;
  let (Real first) = reals.(0) and { metres } = Sys.opaque_identity { metres = 2. } in
  let rec ones = More (1, ones) in
  let (More (_, More (second, _))) = ones and (Name { text }) = Name { text = "b" } in
  Printf.printf "%g %g %d %s\n" first metres second text;
  print_endline (match Nativeint.neg 5n with 5n -> "plus" | -5n -> "minus" | _ -> "other")

type event = ..
type event += Click of { x : int; mutable y : int } | Quit

module type Failing = sig
  exception Stop of { code : int }
end

let code (module M : Failing) = try raise (M.Stop { code = 4 }) with M.Stop { code } -> code

let () =
  let click = Click { x = 1; y = 2 } in
  (match click with Click r -> r.y <- 3 | _ -> ());
  let size = Obj.size (Obj.repr click) and y : int = Obj.obj (Obj.field (Obj.repr click) 2) in
  let own = code (module struct exception Stop of { code : int } end) in
  Printf.printf "%d %d %d %d\n" size y (Obj.tag (Obj.repr Quit)) own;
  let a = object method x = 1 end and b = object method x = 1 end in
  Printf.printf "%d %d %b\n" (Obj.tag (Obj.repr a)) (compare a b) (Hashtbl.hash a = Hashtbl.hash a)
