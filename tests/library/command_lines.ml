(* Arg and Filename, on seeded random words. *)

open Check

let pick items = List.nth items (below (List.length items))

let sweep name count case =
  let cases = times count (fun _ -> case ()) in
  if Sys.getenv_opt "SWEEP" <> None then List.iter print_endline cases;
  line name [ List.hd cases; digest cases ]

let flag, text, number, real = (ref false, ref "", ref 0, ref 0.)
let current = ref 0
let seen printer x = note (printer x ^ "@" ^ int !current)

let specs : (string * Arg.spec) list =
  [ ("-u", Unit (seen unit)); ("-b", Bool (seen bool)); ("-set", Set flag); ("-clear", Clear flag);
    ("-s", String (seen string)); ("--text", Set_string text); ("-i", Int (seen int));
    ("-n", Set_int number); ("-f", Float (seen float)); ("-x", Set_float real);
    ("-t", Tuple [ Int (seen int); Set flag; String (seen string) ]);
    ("-y", Symbol ([ "a"; "1" ], seen string)); ("-none", Symbol ([], ignore));
    ("--", Rest (seen string)); ("-all", Rest_all (seen (list string)));
    ("-e", Expand (fun word -> [| "-s"; word |])); ("-bad", Unit (fun () -> raise (Arg.Bad "no")));
    ("-skip", Unit (fun () -> incr current)); ("-help", Unit (seen unit)); ("-a=b", Set flag) ]

let docs = [ ""; " Plain"; "<n> With a name"; "<a b>\tWith\ta tab"; "word"; "<n>   Spaced"; "\t" ]

let some_options () =
  List.filter_map (fun (key, spec) -> if below 3 = 0 then Some (key, spec, pick docs) else None) specs

let parse () =
  let options = some_options () in
  let value () = pick [ "a"; "1"; "1"; "0x1f"; "2.5"; "true"; "" ] in
  let word _ =
    let key = pick ("-" :: "--help" :: List.concat_map (fun (key, _, _) -> [ key; key; key ]) options) in
    match below 7 with 0 -> key ^ "=" ^ value () | 1 | 2 | 3 -> key | _ -> value ()
  in
  let words = ref (Array.init (below 7) word) in
  let shown = array string !words in
  current := below 5 / 4;
  let run () =
    if below 2 = 0 then Arg.parse_argv ~current !words options (seen string) "usage"
    else Arg.parse_and_expand_argv_dynamic current words (ref options) (seen string) "usage"
  in
  let ending = outcome unit run () in
  String.concat " " [ shown; ending; int !current; bool !flag; !text; int !number; float !real; array string !words ]

let aligned () =
  let options = some_options () in
  let limit = pick [ None; Some 0; Some 9; Some (-1) ] in
  string (Arg.usage_string (Arg.align ?limit options) "usage")

let path () = String.init (below 7) (fun _ -> pick [ '/'; '/'; '.'; '.'; 'a'; 'b'; '\'' ])

let names () =
  let open Filename in
  let name = path () in
  let other = pick [ ""; "a"; ".a"; "/" ] in
  String.concat " "
    (bool (is_relative name) :: bool (is_implicit name) :: bool (check_suffix name other)
     :: option string (chop_suffix_opt ~suffix:other name)
     :: List.map (fun f -> outcome string f name)
          [ Fun.id; basename; dirname; extension; remove_extension; chop_extension; quote;
            (fun name -> concat name other); (fun name -> chop_suffix name other) ])

let () =
  sweep "parse" 25 parse;
  sweep "align" 8 aligned;
  sweep "names" 30 names;
  each2 "command" string (fun stdout stderr -> Filename.quote_command "c d" ~stdin:"i" ?stdout ?stderr [ "it's" ])
    [ None; Some "o" ] [ None; Some "o" ]

let () =
  Filename.set_temp_dir_name Filename.current_dir_name;
  let first = Filename.temp_file "a" ".b" in
  let second, channel = Filename.open_temp_file ~mode:[ Open_binary ] "a" ".b" in
  line "temporary" [ bool (first <> second); int (String.length first); Filename.extension second ];
  output_string channel "a\r\n\nb\000c\r";
  close_out channel;
  each "read" (array string) (fun read -> read second) [ Arg.read_arg; Arg.read_arg0 ];
  show "written" (array string) (fun () -> Arg.write_arg first [| "a"; ""; "b c" |]; Arg.read_arg first);
  show "with zeros" (array string) (fun () -> Arg.write_arg0 first [| "a\n"; "" |]; Arg.read_arg0 first);
  List.iter Sys.remove [ first; second ];
  show "no folder" bool (fun () -> try Filename.temp_file ~temp_dir:first "" "" = "" with Sys_error _ -> true)

(* The last argument is "-x". *)
let () =
  let options = ref [] in
  let anonymous word = options := [ ("-x", Arg.Unit (fun () -> raise (Arg.Help "help\n")), word) ] in
  Arg.usage [ ("-o", Set flag, "Shown") ] "usage";
  Arg.parse_dynamic options anonymous "usage";
  print_string "not reached"
