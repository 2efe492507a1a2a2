(* GADTs and extensible variants. *)

type _ term =
  | Int : int -> int term
  | Real : float -> float term
  | Less : 'a term * 'a term -> bool term
  | Pair : 'a term * 'b term -> ('a * 'b) term
  | First : ('a * _) term -> 'a term
  | If : { test : bool term; yes : 'a term; no : 'a term } -> 'a term

let rec value : type a. a term -> a = function
  | Int n -> n
  | Real x -> x
  | Less (a, b) -> value a < value b
  | Pair (a, b) -> (value a, value b)
  | First both -> fst (value both)
  | If { test; yes; no } -> value (if value test then yes else no)

type (_, _) equal = Same : ('a, 'a) equal
type _ kind = Number : int kind | Floats : float kind | Many : 'a kind -> 'a array kind
type packed = Packed : 'a kind * 'a -> packed

let rec same : type a b. a kind -> b kind -> (a, b) equal option =
 fun a b ->
  match (a, b) with
  | Number, Number -> Some Same
  | Floats, Floats -> Some Same
  | Many a, Many b -> ( match same a b with Some Same -> Some Same | None -> None)
  | _ -> None

let unpack (type a) (wanted : a kind) (Packed (kind, it)) : a option =
  match same kind wanted with Some Same -> Some it | None -> None

let rec total : type a. a kind -> a -> float =
 fun kind it ->
  match kind with
  | Number -> float it
  | Floats -> it
  | Many inner -> Array.fold_left (fun sum part -> sum +. total inner part) 0. it

module Mixed = struct
  type _ t = [] : unit t | ( :: ) : 'a * 'b t -> ('a * 'b) t

  let second : type a b c. (a * (b * c)) t -> b = function _ :: it :: _ -> it
end

type nothing = |

let surely : (int, nothing) result -> int = function Ok n -> n | Error _ -> .

type _ request = ..
type _ request += Count : int request | Echo : 'a -> 'a request

module Later = struct
  type 'a request += Twice of 'a * 'a | Again = Count
end

let answer : type a. a request -> a = function
  | Count -> 3
  | Echo it -> it
  | Later.Twice (_, it) -> it
  | _ -> raise Not_found

type 'a pairs = 'b list constraint 'a = 'b * 'b

let () =
  let test = Less (Real 2., Real 1.) in
  Printf.printf "%d\n" (value (First (If { test; yes = Pair (Int 1, Int 2); no = Pair (Int 3, Int 4) })));
  let all = [ Packed (Number, 1); Packed (Many Floats, [| 1.5; 2. |]); Packed (Many (Many Number), [| [| 4 |] |]) ] in
  List.iter (fun (Packed (kind, it)) -> Printf.printf "%g " (total kind it)) all;
  List.iter (fun it -> Option.iter (fun it -> print_float it.(0)) (unpack (Many Floats) it)) all;
  Printf.printf "\n%s %d\n" Mixed.(second [ 1; "two"; 3. ]) (surely (Ok 4));
  Printf.printf "%d %s %c\n" (answer Later.Again) (answer (Echo "echo")) (answer (Later.Twice ('a', 'b')));
  Printf.printf "%d\n" (List.hd ([ 5 ] : (int * int) pairs))
