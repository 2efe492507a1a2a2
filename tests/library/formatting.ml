(* Format, by seeded random use. Each call of an output function is compared, not just the text. *)

open Check
open Format

let pick items = List.nth items (below (List.length items))
let word () = String.make (below 9) (Char.chr (97 + below 26))

let item = function
  | Output_flush -> "F"
  | Output_newline -> "N"
  | Output_string text -> string text
  | Output_spaces n -> "s" ^ int n
  | Output_indent n -> "i" ^ int n

let traced print =
  let buffer = make_symbolic_output_buffer () in
  let ppf = formatter_of_symbolic_output_buffer buffer in
  let ending = outcome unit print ppf in
  pp_print_flush ppf ();
  String.concat " " (ending :: List.map item (flush_symbolic_output_buffer buffer))

let sweep name count case =
  let cases = times count (fun _ -> case ()) in
  if Sys.getenv_opt "SWEEP" <> None then List.iter print_endline cases;
  line name [ List.hd cases; digest cases ]

let set_up ppf =
  match below 8 with
  | 0 -> pp_set_margin ppf (below 40)
  | 1 -> pp_set_max_indent ppf (below 30)
  | 2 -> let margin = below 40 in pp_safe_set_geometry ppf ~max_indent:(below 30) ~margin
  | 3 -> let margin = below 40 in pp_update_geometry ppf (fun it -> { it with margin })
  | 4 -> pp_set_max_boxes ppf (below 8); pp_set_ellipsis_text ppf (word ())
  | 5 -> pp_set_print_tags ppf (below 3 > 0)
  | 6 -> pp_set_mark_tags ppf (below 3 > 0)
  | _ -> note (ints [ pp_get_margin ppf (); pp_get_max_indent ppf () ] ^ bool (pp_over_max_boxes ppf ()))

let gap () =
  let before = pick [ ""; ";"; " \\" ] in
  let after = pick [ ""; "| " ] in
  (before, below 4, after)

let command ppf =
  let n = below 6 - 1 in
  match below 44 with
  | 0 -> pp_open_box ppf n
  | 1 -> pp_open_hbox ppf ()
  | 2 -> pp_open_vbox ppf n
  | 3 -> pp_open_hvbox ppf n
  | 4 -> pp_open_hovbox ppf n
  | 5 -> pp_open_box ppf 2
  | 6 | 7 | 8 | 9 | 10 -> pp_close_box ppf ()
  | 11 | 12 | 13 | 14 -> pp_print_space ppf ()
  | 15 | 16 -> pp_print_cut ppf ()
  | 17 | 18 -> pp_print_break ppf (below 4) n
  | 19 -> let fits = gap () in pp_print_custom_break ppf ~fits ~breaks:(gap ())
  | 20 -> pick [ pp_force_newline; pp_print_if_newline ] ppf ()
  | 21 -> pick [ pp_open_tbox; pp_open_tbox; pp_close_tbox ] ppf ()
  | 22 -> pp_set_tab ppf ()
  | 23 -> pp_print_tbreak ppf (below 3) n
  | 24 -> pp_open_stag ppf (String_tag (word ()))
  | 25 -> pp_close_stag ppf ()
  | 26 -> pp_print_as ppf (n + 1) (word ())
  | 27 -> pp_print_text ppf (String.init (below 12) (fun _ -> pick [ 'a'; 'b'; 'c'; ' '; ' '; '\n' ]))
  | 28 when n < 0 -> pick [ pp_print_flush; pp_print_newline; (fun ppf () -> set_up ppf) ] ppf ()
  | _ -> pp_print_string ppf (word ())

let commands ppf =
  let loud sign tag = pp_print_string ppf (sign ^ tag) in
  let functions = pp_get_formatter_tag_functions ppf () in
  pp_set_formatter_tag_functions ppf
    { functions with print_open_tag = loud "("; print_close_tag = loud ")" };
  pp_set_margin ppf (10 + below 30);
  for _ = 1 to below 5 do set_up ppf done;
  for _ = 1 to below 70 do command ppf done

let () = sweep "commands" 30 (fun () -> traced commands)

(* Formats, well formed or not *)

let pieces =
  [ "@["; "@[<v>"; "@[<hov 2>"; "@[<hv1>"; "@[<h>"; "@[< b -1 >"; "@[<3>"; "@]"; "@]"; "@]"; "@ "; "@ ";
    "@,"; "@;"; "@;<2 1>"; "@;< 3 >"; "@\n"; "@."; "@?"; "@{"; "@{<t>"; "@}"; "@<1>"; "@< 12 >"; "@@";
    "%%"; "%@"; "%!"; "@"; "@"; "<"; ">"; " "; "1"; "v"; "some"; "longer words"; "\n" ]

let random_format () =
  let text () = String.concat "" (List.init (below 5) (fun _ -> pick pieces)) in
  let directives = [ pick [ "%s"; "%4s"; "%S" ]; "%d"; "%a"; "%c"; "" ] in
  String.concat "" (List.rev (List.rev_map (fun directive -> text () ^ directive) directives))

let print_random_format () =
  let text = random_format () in
  let margin = 5 + below 25 in
  let print ppf =
    pp_set_margin ppf margin;
    pp_set_tags ppf true;
    fprintf ppf (Scanf.format_from_string text "%s%d%a%c") "hv" 2 pp_print_bool true 'x'
  in
  let on_string () = sprintf (Scanf.format_from_string text "%s%d%a%c") "v" 1 (fun () -> int) 3 '>' in
  string text ^ " " ^ traced print ^ " " ^ outcome string on_string ()

let () = sweep "formats" 25 print_random_format

let () =
  let shown name print = line name [ traced print ] in
  shown "parameters" (fun ppf -> fprintf ppf "@[<%s %d>a@,@[<%t>b@,c" "v" 2 (dprintf "v%d" 3));
  shown "nested" (fun ppf -> fprintf ppf "@<1>%(%d%)%{%s%}%*.*f" "%d@ @" 1 "%s" 6 2 0.5);
  shown "joined" (fun ppf -> fprintf ppf ("a@" ^^ " b@[" ^^ "<v>c@[<v" ^^ ">@;" ^^ "<1 2>"));
  shown "data" (fun ppf ->
      let pp_sep ppf () = fprintf ppf ",@ " in
      pp_print_list ~pp_sep (pp_print_option pp_print_float) ppf [ Some 1.; None; Some 0.5 ];
      pp_print_seq (pp_print_result ~ok:pp_print_int ~error:pp_print_bytes) ppf
        (List.to_seq [ Ok 1; Error (Bytes.make 2 'e') ]);
      pp_print_either ~left:pp_print_char ~right:pp_print_int ppf (Left 'l'));
  shown "string tags" (fun ppf ->
      pp_set_tags ppf true;
      let functions = pp_get_formatter_tag_functions ppf () in
      pp_set_formatter_tag_functions ppf { functions with mark_close_tag = String.uppercase_ascii };
      pp_open_tag ppf "old");
  each2 "geometry" unit (fun max_indent margin -> pp_set_geometry str_formatter ~max_indent ~margin)
    [ 1; 68 ] [ 5; 78 ];
  show "widest" int (fun () ->
      let ppf = formatter_of_buffer stdbuf in
      pp_set_margin ppf max_int;
      pp_get_margin ppf ());
  show "delayed" string (fun () -> let later = dprintf "%d@ %s" 1 "a" in asprintf "@[<v>%t@,%t" later later);
  show "partial" string (fun () -> let f = kasprintf String.uppercase_ascii "%s@,%s" "a" in f "b" ^ f "c");
  show "silent" int (fun () -> ikfprintf (fun _ -> 1) std_formatter "%a%(%s%)" (fun _ -> failwith) "a" "%s" "b");
  show "string" string (fun () -> fprintf str_formatter "@[<v 90>a@,b@;<200 0>"; flush_str_formatter ());
  show "buffer" string (fun () -> bprintf stdbuf "@[<h>a@;<170 0>b"; Buffer.contents stdbuf)

(* Formats that Printf and Scanf share with it *)
let () =
  show "signed precision" string (fun () -> Printf.sprintf "%.-4s|%6.-3d|%#+d|%0.4s" "a" 1 1234 "b");
  show "nested reader" string (fun () ->
      let reader source = Scanf.bscanf source "%d" succ in
      Scanf.sscanf "\"<%r>\"<1>2" "%(%r%)%r" reader reader (fun inner a b -> string_of_format inner ^ ints [ a; b ]));
  show "stops" string (fun () -> Scanf.sscanf "a,%-" ("%0s%s" ^^ "@,%[%%-a]") (sprintf "%s|%s|%s"))

(* What waits at the end is written after the program's own last wishes. *)
let () =
  at_exit (fun () -> print_string "wish"; Stdlib.print_string "first ");
  set_margin 20;
  open_hovbox 2;
  for i = 1 to 12 do print_int (i * i); print_space () done;
  eprintf "@[<v 1>errors@,too"
