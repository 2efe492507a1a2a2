(* The right sides of "let rec" beyond functions and constructors. *)

type node = { label : int; next : node array; back : node option ref }
type stream = Cell of int * stream Lazy.t
type point = { x : float; y : float }

let rec ring = [| first; second |]
and first = { label = 1; next = ring; back = link }
and link = ref (Some second)
and second = let model = { label = 0; next = [||]; back = ref None } in
  { model with label = 2; next = ring }

let () =
  let behind = match !(first.back) with Some node -> node.label | None -> 0 in
  Printf.printf "%d %d %d\n" first.next.(1).label second.next.(0).label behind

let rec ones = print_endline "once"; let head = 1 in let whole = head :: ones in whole
let () = print_int (List.nth ones 7); print_newline ()

let rec evens = let rec odds = 1 :: evens in 0 :: odds
let () = Printf.printf "%d %d\n" (List.nth evens 4) (List.nth evens 5)

let rec factorial =
  let table = Hashtbl.create 8 in
  let compute n = if n = 0 then 1 else n * factorial (n - 1) in
  let remembered n =
    try Hashtbl.find table n with Not_found -> let m = compute n in Hashtbl.add table n m; m
  in
  remembered

let () = Printf.printf "%d\n" (factorial 10)

let rec handlers = [| (fun n -> if n = 0 then "even" else handlers.(1) (n - 1)); odd |]
and odd n = if n = 0 then "odd" else handlers.(0) (n - 1)
let () = print_endline (handlers.(0) 7)

let rec counter = let again = lazy counter.contents in ref (fun () -> ignore again; 3)
let () = Printf.printf "%d\n" (!counter ())

let rec sevens = let rest = lazy (Fun.id sevens) in Cell (7, rest)
let () = let (Cell (_, (lazy (Cell (n, _))))) = sevens in Printf.printf "%d\n" n

(* These mention their groups, and hold nothing of them. *)
let rec number = let _ = (number, pair) in 5
and pair = (number, floats)
and floats = let _unused = (floats, 0) and half = 0.5 in [| half; 1.5 |]
and origin = let _ = origin in { x = 1.; y = 2. }
and nothing = for _ = 1 to 2 do let _ = nothing in print_char '.' done

let () = Printf.printf "%d %g %g %b\n" (fst pair) (snd pair).(1) origin.y (nothing = ())

let scale ~by ~others = by * List.length (fst others)
let rec triple = scale ~others:both and both = ([ 1; 2; 3 ], 0)
let () = Printf.printf "%d\n" (triple ~by:5)

let rec local = let module M = struct let k = 4 end in let exception Unused in M.k :: local
let () = Printf.printf "%d\n" (List.nth local 3)
