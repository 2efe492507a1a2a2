(* Stream and Genlex, by seeded random use. *)

open Check

let pick items = List.nth items (below (List.length items))

let sweep name count case =
  let cases = times count (fun _ -> case ()) in
  if Sys.getenv_opt "SWEEP" <> None then List.iter print_endline cases;
  line name [ List.hd cases; digest cases ]

let letter () = Char.chr (97 + below 26)
let later name value () = note name; value

let rec stream depth =
  let inner () = stream (depth - 1) in
  match below (if depth = 0 then 6 else 11) with
  | 0 -> Stream.sempty
  | 1 -> Stream.of_list (List.init (below 3) (fun _ -> letter ()))
  | 2 -> Stream.of_string (String.init (below 3) (fun _ -> letter ()))
  | 3 -> Stream.from (fun count -> note (int count); if below 3 = 0 then None else Some (letter ()))
  | 4 -> Stream.ising (letter ())
  | 5 -> Stream.lsing (later "lsing" (letter ()))
  | 6 -> let rest = inner () in Stream.icons (letter ()) rest
  | 7 -> let rest = inner () in Stream.lcons (later "lcons" (letter ())) rest
  | 8 -> let back = inner () in Stream.iapp (inner ()) back
  | 9 -> let back = inner () in Stream.lapp (later "lapp" (inner ())) back
  | _ -> Stream.slazy (later "slazy" (inner ()))

let use stream =
  match below 6 with
  | 0 -> outcome (option char) Stream.peek stream
  | 1 -> outcome unit Stream.junk stream
  | 2 -> outcome char Stream.next stream
  | 3 -> outcome unit Stream.empty stream
  | 4 -> outcome (list char) (Stream.npeek (below 4)) stream
  | _ -> int (Stream.count stream)

let token : Genlex.token -> string = function
  | Kwd name -> "Kwd " ^ string name
  | Ident name -> "Ident " ^ string name
  | Int n -> int n
  | Float x -> float x
  | String text -> string text
  | Char c -> char c

let lexer = Genlex.make_lexer [ "let"; "("; ")"; "+"; "->"; "." ]

let pieces =
  [ "let"; "x"; "_"; "\233"; "e"; " "; " "; "\n"; "\012"; "\026"; "1"; "25"; "."; "-"; "+"; ">"; "*"; "("; ")";
    "(*"; "*)"; "\""; "\"s\""; "'"; "'c'"; "\\"; "\\n"; "\\065"; "\\3"; ";"; "#"; "~|" ]

let tokens () =
  let text = String.concat "" (List.init (below 9) (fun _ -> pick pieces)) in
  let input = Stream.of_string text in
  let ending = outcome unit (Stream.iter (fun it -> note (token it))) (lexer input) in
  string text ^ " " ^ ending ^ " " ^ int (Stream.count input)

let () =
  sweep "streams" 40 (fun () -> let it = stream 3 in String.concat ", " (List.init 8 (fun _ -> use it)));
  sweep "tokens" 60 tokens;
  for _ = 1 to 6 do Stream.dump print_char (stream 2) done;
  let input = Stream.of_channel stdin in
  Stream.dump print_char input;
  show "channel" unit (fun () -> Stream.iter (fun it -> note (token it)) (lexer input));
  Stream.junk input;
  Stream.dump print_char input
