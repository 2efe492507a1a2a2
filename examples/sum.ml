(* Prints 42 *)
let rec sum = function
  | [] -> 0
  | x :: rest -> x * x + sum rest

let () = print_int (sum [1; 4; 5])
