(* Scanf. Each outcome shows what was left unread too. *)

open Check
open Scanf

let reads printer format inputs =
  let read text =
    let source = Scanning.from_string text in
    let value = kscanf source (fun _ failure -> "!" ^ Printexc.to_string failure) format printer in
    bscanf source "%[\000-\255]" (fun rest -> if rest = "" then value else value ^ " before " ^ string rest) in
  each (String.escaped (string_of_format format)) Fun.id read inputs

let () =
  let integers = [ ""; "-"; "12"; "+1_2x"; "-012"; " 1"; "_1"; "0x1fg"; "0o78"; "0b12"; "0x"; "0xg"; "fF"; "9"; "99999999999999999999" ] in
  List.iter (fun format -> reads int format integers) [ "%d"; "%i"; "%u"; "%x"; "%X"; "%o"; "%1d"; "%2i"; "%3d"; " %d" ];
  reads Int32.to_string "%ld" [ "-2147483648"; "2147483648" ];
  reads Int32.to_string "%lx" [ "ffffffff" ];
  reads Int64.to_string "%Li" [ "0xffffffffffffffff"; "9223372036854775808" ];
  reads Int64.to_string "%Lu" [ "18446744073709551615" ];
  let floats =
    [ ""; "x"; "-"; "1"; "-1.5x"; ".5"; "1."; "."; "1e3"; "1.25E-1x"; "1e"; "1ex"; "1_0.2_5"; "1._5"; "0"; "0.5"; "0x1.8p1"; "-0X1P+2"; "0x1"; "0x";
      "0x.8"; "0x1.p1"; "0x1px"; "0xg"; "nan"; "-infinity"; "inf" ] in
  List.iter (fun format -> reads float format floats) [ "%f"; "%3e"; "%.1g"; "%F"; "%3F"; "%h" ];
  let words = [ ""; "ab cd"; " a"; "a\tb"; "abc:d"; ":"; "a]-^%@b" ] in
  List.iter (fun format -> reads string format words)
    [ "%s"; "%2s"; "%s@:"; "%3s@:"; "%s@ "; "%s@%%"; "%s@@"; "%s@"; "%[a-c]"; "%2[a-c]"; "%[^ :]"; "%[]a-]"; "%[^]]"; "%[a^%%%@-]"; "%[]-a%@]"; "%[a-c]@:"; "%_s %s" ];
  reads string "%S"
    [ ""; "a"; {|"a b"c|}; {|"a|}; {|"\n\t\r\b\\\"\'\065\x41"|}; {|"\ "|}; {|"\q"|}; {|"\300"|}; {|"\1a"|}; {|"\xg"|}; {|"\1|}; {|"\|};
      "\"a\\\n   b\""; "\"a\\\r\n b\""; "\"a\\\rbc\""; "\"a\nb\"" ];
  reads string "%4S" [ {|"ab"|}; {|"abc"|} ];
  List.iter (fun format -> reads char format [ ""; "ab"; " a"; "'a'b"; "'\\n'"; "'\\065'"; "'ab'"; "'a"; "'''" ]) [ "%c"; "%0c"; " %c"; "%C" ];
  reads bool "%B" [ ""; "true"; "falsey"; "tru e"; "x"; "fxxxxx" ];
  List.iter (fun format -> reads int format [ ""; "1"; "1\n"; "1\r\n"; "1\r"; "1 \n\t x"; "1%"; "1@"; "1,x" ])
    [ "%d\n"; "%d "; "%d%%"; "%d%@"; "%d@@"; "%d,"; "%d%!"; "%d%,"; "%_d %n"; "%_d %l"; "%_d%_c%N" ]

(* Random text, from the characters that matter to each directive. *)
let () =
  let garbled printer characters formats =
    let text _ = String.init (below 8) (fun _ -> characters.[below (String.length characters)]) in
    List.iter (fun format -> reads printer format (times 6 text)) formats in
  garbled int "0011789_-+xob " [ "%d"; "%i"; "%3i"; "%2x" ];
  garbled float "000115..e_-xxp " [ "%f"; "%4f"; "%4.1f"; "%.0f"; "%F"; "%4F"; "%.1F"; "%h"; "%4h" ];
  garbled string "\"\"\"\\\\1ax \n\r" [ "%S"; "%5S"; "%2s@a"; "%2[^a]@a" ];
  garbled char "'''\\\\1an" [ "%C" ]

let () =
  each "messages" int (fun text -> sscanf text "%d+%d" ( + )) [ "1+2"; "1-2"; "1+x"; "1+"; "1+99999999999999999999" ];
  show "the receiver's exceptions pass" int (fun () -> ksscanf "1" (fun _ _ -> 0) "%d" (fun _ -> failwith "own"));
  show "many values" Fun.id (fun () -> sscanf "x = 1.5, 'c' \"s\" true" "%s = %f, %C %S %B" (Printf.sprintf "%s %g %c %s %b"));
  let number source = bscanf source " %d" Fun.id in
  show "readers" ints (fun () -> sscanf "1 2 3;4" "%r%_r%r;%d" number number number (fun a b c -> [ a; b; c ]));
  each "%{" Fun.id (fun text -> sscanf text "%{%d%}" (fun f -> Printf.sprintf f 255)) [ {|"<%x>"|}; {|"%s"|} ];
  show "%(" (pair Fun.id ints) (fun () -> sscanf {|"<%x>"<ff>1|} "%(%d%)%d" (fun f a b -> (string_of_format f, [ a; b ])));
  show "%_(" int (fun () -> sscanf {|"%o"17|} "%_(%d%)" Fun.id);
  each "format_from_string" string_of_format (fun text -> format_from_string text "%d %s") [ "%x%S!"; "%*s"; "%d"; "%d%s%"; "%d%y" ];
  show "sscanf_format" Fun.id (fun () -> sscanf_format {|"%03d"|} "%d" (fun f -> Printf.sprintf f 7));
  show "bscanf_format" Fun.id (fun () -> bscanf_format (Scanning.from_string {|"%s"|}) "%d" string_of_format);
  each "unescaped" string unescaped [ ""; {|a\n\"|}; {|a"b|}; {|\|} ];
  let source = Scanning.from_string "a" in
  let state () = Scanning.(let first = beginning_of_input source in (first, end_of_input source)) in
  show "at the start" (pair bool bool) state;
  show "after a look" (pair bool bool) state;
  show "at the end" (pair bool bool) (fun () -> bscanf source "a" (); state ());
  let count = ref 0 in
  let digits = Scanning.from_function (fun () -> incr count; Char.chr (48 + !count)) in
  show "from_function" ints (fun () -> let n = bscanf digits "%3d" Fun.id in [ n; !count ]);
  let out = open_out "numbers" in
  output_string out "1 2 3";
  close_out out;
  let file = Scanning.open_in "numbers" and channel = open_in "numbers" in
  each "from a file" int (fun () -> number file) [ (); (); (); () ];
  Scanning.close_in file;
  each "fscanf" int (fun () -> fscanf channel "%d%c" (fun n _ -> n)) [ (); () ];
  show "kfscanf" int (fun () -> kfscanf channel (fun _ _ -> -1) "x" 0);
  each "name_of_input" string Scanning.name_of_input Scanning.[ stdin; stdib; source; digits; file; from_file "numbers"; from_channel channel ];
  show "a missing file" unit (fun () -> ignore (Scanning.from_file_bin "missing"));
  each "standard input" (pair string int) (fun () -> scanf " %s %d" (fun s n -> (s, n))) [ (); (); () ]
