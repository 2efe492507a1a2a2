(* Printf, with each mixture of flags, width and precision. *)

open Check
open Printf

let sweep model size styles precisions values =
  let row style flags =
    List.concat_map (fun measure ->
        let format = Scanf.format_from_string ("%" ^ flags ^ measure ^ size ^ style) model in
        List.map (sprintf format) values)
      (List.concat_map (fun width -> List.map (( ^ ) width) precisions) [ ""; "12" ]) in
  List.iter (fun (style, flags) -> List.iter (fun flags -> line ("%" ^ flags ^ size ^ style) (row style flags)) flags) styles

let () =
  let signed = [ ""; "-"; "0"; "+"; " "; "+0"; "-+"; "#"; "#0" ] and unsigned = [ ""; "-"; "0"; "#"; "#0" ] in
  sweep "%d" "" [ ("d", signed); ("i", [ "" ]) ] [ ""; ".0"; ".6" ] [ 0; -42; 1234567 ];
  sweep "%d" "" [ ("u", unsigned); ("x", unsigned); ("X", [ "#" ]); ("o", unsigned) ] [ ""; ".6" ] [ 0; 3054 ];
  let wide = [ ("d", [ ""; "+0"; "#" ]); ("u", [ ""; "#" ]); ("x", [ "#" ]); ("X", [ "" ]); ("o", [ "" ]) ] in
  sweep "%ld" "l" wide [ "" ] [ 0l; -1l; Int32.min_int ];
  sweep "%Ld" "L" wide [ "" ] [ 0L; -1L; Int64.min_int ];
  let real = [ ""; "-"; "0"; "+"; " "; "+0" ] in
  sweep "%f" "" [ ("f", real); ("e", [ "+0" ]); ("E", [ "" ]); ("g", [ "0" ]); ("G", [ "" ]); ("F", "#" :: real); ("h", real); ("H", [ "" ]) ]
    [ ""; ".2" ] [ 1.; -1234.5678e-9; infinity; neg_infinity; nan ];
  sweep "%s" "" [ ("s", [ ""; "-" ]); ("S", [ ""; "-" ]) ] [ "" ] [ ""; "a\"b\n"; "longer than the width" ];
  sweep "%B" "" [ ("B", [ ""; "-" ]); ("b", [ "" ]) ] [ "" ] [ true; false ]

let () =
  each "stars" Fun.id (fun n -> sprintf "%*d/%-*d/%0*d/%.*d/%*s/%*.*f/%.*h" n 1 n 2 n 3 n 4 n "s" n n 0.5 n 0.1) [ -4; 0; 4 ];
  each "characters" Fun.id (fun c -> sprintf "%c%C" (if c > '~' || c < ' ' then '?' else c) c) [ 'a'; '\''; '"'; '\n'; '\200' ];
  show "odd but allowed" Fun.id (fun () -> sprintf "%5c/%05s/%.4s/%-05d/%+ d/%+x/%#f/%.f" 'a' "b" "c" 1 2 3 4. 5.5);
  show "no arguments" Fun.id (fun () -> sprintf "100%% %@ %,a%! @[<v 2>@ @,@]@. @@ @%% @%d" 1);
  show "counters" Fun.id (fun () -> sprintf "%n %l %L %N" 1 2 3 4);
  show "printers" Fun.id (fun () -> sprintf "%a %t %a" (fun () -> noted int int) 1 (fun () -> note "t"; "t") (fun () -> noted int int) 2);
  show "nested formats" Fun.id (fun () -> sprintf "%(%d%s%)!%d %{%5d %S%a%ld%f%c%b%}" "<%x|%S>" 255 "s" 1 "%d%s%a%ld%g%C%B");
  each "only for scanning" Fun.id (fun f -> f ()) [ (fun () -> sprintf "%[a-z]" "a"); (fun () -> sprintf "%_d") ];
  show "joined formats" (pair Fun.id Fun.id) (fun () -> let f = "%d" ^^ "-%s" in (string_of_format f, sprintf f 1 "a"));
  show "partial application" (list Fun.id) (fun () -> let f = sprintf "a%db%d" 1 in [ f 2; f 3 ]);
  let waiting = printf "nothing is written early: %d %d\n" 1 in
  print_endline "first";
  waiting 2;
  printf "%a%t\n" output_string "to the " (fun out -> fprintf out "%s" "channel");
  let b = Buffer.create 1 in
  bprintf b "%a%t%!" Buffer.add_string "to the " (fun b -> bprintf b "buffer");
  ibprintf b "%d" 1;
  ifprintf stdout "%a %*d %t" (fun _ _ -> print_string "never") () 1 2 (fun _ -> print_string "never");
  show "kbprintf" Fun.id (fun () -> kbprintf Buffer.contents b "%c" '!');
  show "ikbprintf" int (fun () -> ikbprintf Buffer.length b "%s" "never");
  show "kfprintf" bool (fun () -> kfprintf (fun out -> out == stdout) stdout "%d " 1);
  show "ikfprintf" int (fun () -> ikfprintf succ 1 "%s%f" "never" 1.);
  show "ksprintf" int (fun () -> ksprintf failwith "%d%s" 1 "a");
  show "kprintf" int (fun () -> kprintf String.length "%5d" 1);
  eprintf "%s\n" "to the errors"
