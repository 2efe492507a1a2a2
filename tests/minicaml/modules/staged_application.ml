(* When a function and its arguments are evaluated, if labels skip some parameters. *)
let say s v = print_string s; v
let nl () = print_newline ()
let staged a =
  print_string "A"; fun ~b -> print_string "B"; fun ~c -> print_string "C";
  fun d -> print_string "D"; fun ~e -> print_string "E"; a + b + c + d + e
let () =
  let g = (say "f" staged) (say "a" 1) ~c:(say "c" 3) ~e:(say "e" 5) in print_string "|";
  let h = g ~b:2 in print_string "|"; print_int (h 4); print_int (h 4); nl ()
let () =
  let g = (say "f" staged) ~c:(say "c" 3) ~e:(say "e" 5) ~b:(say "b" 2) in print_string "|";
  let h = g 1 in print_string "|"; print_int (h 4); print_int (h 4); nl ()
let () =
  let g = (say "f" staged) (say "a" 1) ~b:(say "b" 2) ~e:(say "e" 5) in print_string "|";
  let h = g ~c:1 in print_string "|"; print_int (h 4); print_int (h 4); nl ()
let opt ?(x = 0) =
  print_string "X"; fun ?(y = 0) -> print_string "Y"; fun ~z -> print_string "Z";
  fun ~w -> print_string "W"; fun () -> x + y + z + w
let () =
  let g = opt ~x:(say "x" 1) ~y:(say "y" 1) ~w:(say "w" 2) in print_string "|"; let h = g ~z:1 in
  print_string "|"; print_int (h ()); nl ()
let () = let g = opt ~w:(say "w" 2) (say "u" ()) in print_string "|"; print_int (g ~z:1); nl ()
let () =
  let g = opt ~y:(say "y" 2) ~w:(say "w" 2) in print_string "|"; let h = g ~x:1 in
  print_string "|"; let k = h ~z:1 in print_string "|"; print_int (k ()); nl ()
let () =
  let g = opt ~x:(say "x" 2) ~z:(say "z" 2) in print_string "|"; let h = g ~y:1 in
  print_string "|"; let k = h ~w:1 in print_string "|"; print_int (k ()); nl ()
let mixed a =
  print_string "A"; fun ?(o = 1) -> print_string "O"; fun ~b -> print_string "B";
  fun ~c -> print_string "C"; a + o + b + c
let () =
  let g = mixed (say "a" 1) ~o:(say "o" 1) ~c:(say "c" 1) in print_string "|"; print_int (g ~b:1);
  nl ()
let () =
  let g = mixed (say "a" 1) ~c:(say "c" 1) in print_string "|"; let h = g ~o:1 in
  print_string "|"; print_int (h ~b:1); nl ()
let erased ?(x = 0) = print_string "X"; fun y -> print_string "Y"; x + y
let () = List.iter print_int (List.map (say "f" erased) [1; 2]); nl ()
let () = List.iter print_int (List.map erased [1; 2]); nl ()
let ( let* ) x f = print_string "L"; f x
let ( and* ) a b = print_string "&"; (a, b)
let () =
  (let* a = say "1" 1 and* b = say "2" 2 and* c = say "3" 3 and* d = say "4" 4 in
  print_int (a + b + c + d)); nl ()
let dflt ?(x = say "d" 0) ~a ~b () = x + a + b
let () = let g = dflt ~a:1 () in print_string "|"; print_int (g ~b:1); print_int (g ~b:2); nl ()
let pat (Some a) ~b ~c = a + b + c
let () =
  (try let g = pat None ~c:1 in print_string "|";
  print_int (g ~b:1) with Match_failure _ -> print_string "M"); nl ()
