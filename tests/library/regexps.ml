(* Str, on seeded random expressions and texts. *)

open Check
open Str

let pick items = List.nth items (below (List.length items))
let joined count piece = String.concat "" (List.init count (fun _ -> piece ()))

let rec expression depth =
  let branch () = joined (below 4) (fun () -> repetition depth) in
  let first = branch () in
  if below 4 = 0 then first ^ "\\|" ^ expression depth else first

and repetition depth =
  let operand = atom depth in
  operand ^ pick [ ""; ""; ""; ""; ""; "*"; "*"; "+"; "?"; "+?" ]

and atom depth =
  if depth > 0 && below 3 = 0 then "\\(" ^ expression (depth - 1) ^ "\\)"
  else
    pick [ "a"; "a"; "a"; "b"; "b"; "B"; " "; "."; "[ab]"; "[^a]"; "[A-b]"; "^"; "$"; "\\b"; "\\1"; "\\2"; "\233" ]

let noise () = joined (below 7) (fun () -> pick [ "a"; "b"; "["; "]"; "^"; "-"; "\\"; "("; ")"; "|"; "*" ])
let subject () = joined (below 8) (fun () -> pick [ "a"; "a"; "a"; "b"; "b"; "A"; " "; "\n"; "-"; "]"; "\201" ])

let groups () =
  let edges n = (group_beginning n, group_end n) in
  String.concat "" (List.map (fun n -> try pair int int (edges n) with Not_found -> "-" | Invalid_argument _ -> "!") [ 0; 1; 2; 3 ])

let part = function Text text -> string text | Delim text -> "<" ^ string text ^ ">"

let uses regexp =
  let text = subject () in
  let start = below (String.length text + 1) in
  let most = below 4 in
  let template = pick [ "<\\0>"; "\\1."; ""; "\\\\\\n"; "x\\" ] in
  let searched printer search = let found = outcome printer (search regexp text) start in found ^ groups () in
  List.map (fun use -> use ())
    [ (fun () -> string text ^ int start);
      (fun () -> searched bool string_match);
      (fun () -> outcome bool (string_partial_match regexp text) start);
      (fun () -> searched int search_forward);
      (fun () -> searched int search_backward);
      (fun () -> outcome string (global_replace regexp template) text);
      (fun () -> outcome string (substitute_first regexp (matched_group 1)) text);
      (fun () -> list string (bounded_split regexp text most));
      (fun () -> list string (bounded_split_delim regexp text most));
      (fun () -> list part (bounded_full_split regexp text most)) ]

let sweep name count source =
  let case _ =
    let text = source () in
    let compile = pick [ regexp; regexp; regexp; regexp_case_fold ] in
    string text ^ " " ^ outcome (String.concat " ") (fun () -> uses (compile text)) ()
  in
  let cases = times count case in
  if Sys.getenv_opt "SWEEP" <> None then List.iter print_endline cases;
  line name [ List.hd cases; digest cases ]

let () =
  sweep "expressions" 14 (fun () -> expression 2);
  sweep "noise" 10 noise;
  show "quote" string (fun () -> quote "a$^\\.*+?[]|(){}-");
  show "literal" int (fun () -> search_forward (regexp_string "a.*") "ab a.*" 0);
  show "any case" int (fun () -> search_forward (regexp_string_case_fold "\233.") "\233x\201." 0);
  show "first" string (fun () -> replace_first (regexp "\\([a-z]+\\) \\([a-z]+\\)") "\\2 \\1" "a bc d e");
  show "nested" string (fun () ->
      global_substitute (regexp "[a-z]+") (fun s -> global_replace (regexp "a") "A" (matched_string s)) "ab, ca");
  each "split" (list string) (split (regexp "[ \t]+")) [ ""; " "; " a \tb " ];
  each "delimited" (list string) (split_delim (regexp ",")) [ ""; ","; "a,,b" ];
  each "full" (list part) (full_split (regexp "[{}]")) [ ""; "{ab}" ];
  each2 "outside" unit (fun search start -> search (regexp "a") "a" start)
    [ (fun r s i -> ignore (string_match r s i)); (fun r s i -> ignore (string_partial_match r s i));
      (fun r s i -> ignore (search_forward r s i)); (fun r s i -> ignore (search_backward r s i)) ]
    [ -1; 2 ];
  each "no group" string (fun n -> matched_group n "a") [ -1; 5 ];
  each2 "parts" string (fun f n -> f "abc" n) [ string_before; string_after; first_chars; last_chars ] [ 1; 4 ];
  show "equal" bool (fun () -> regexp "\\(ab\\)*c" = regexp "\\(ab\\)*c")
