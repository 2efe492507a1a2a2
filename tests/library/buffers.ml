(* What changes bytes, and Buffer. *)

open Check

let changed f = let b = Bytes.of_string "abcdefghi" in f b; b
let places = [ -1; 0; 7; 8; 9; max_int ]

let () =
  each "create" int (fun n -> Bytes.length (Bytes.create n)) [ -1; 0; 5; max_int ];
  each "String.create" int (fun n -> Bytes.length (String.create n)) [ -1; 5 ];
  each2 "set" bytes (fun set i -> changed (fun b -> set b i '*')) [ Bytes.set; String.set ] [ -1; 8; 9 ];
  each2 "fill" bytes (fun fill i -> changed (fun b -> fill b i 2 '*')) [ Bytes.fill; String.fill ] places;
  each2 "blit" bytes (fun i j -> changed (fun b -> Bytes.blit b i b j 7)) [ -1; 0; 2; 3 ] [ -1; 0; 1; 3 ];
  each2 "blit_string" bytes (fun blit i -> changed (fun b -> blit "XYZ" 1 b i 2)) [ Bytes.blit_string; String.blit ] places;
  each "sub_string" string (fun i -> Bytes.sub_string (changed ignore) i 2) places;
  each2 "extend" int (fun l r -> Bytes.length (Bytes.extend (changed ignore) l r)) [ -10; 0; 2; max_int ] [ -1; 3; max_int ];
  show "extend keeps" bytes (fun () -> Bytes.sub (Bytes.extend (changed ignore) 2 (-3)) 2 6);
  show "extend cuts" bytes (fun () -> Bytes.sub (Bytes.extend (changed ignore) (-7) 3) 0 2);
  show "unsafe" bytes (fun () ->
      changed (fun b ->
          Bytes.unsafe_set b 0 (Bytes.unsafe_get b 8); Bytes.unsafe_fill b 1 2 '-'; Bytes.unsafe_blit b 0 b 3 2;
          Bytes.unsafe_blit_string "XY" 0 b 5 1; String.unsafe_blit "XY" 1 b 6 1; String.unsafe_set b 7 (String.unsafe_get "Z" 0)));
  show "results are fresh" bytes (fun () ->
      changed (fun b ->
          List.iter (fun f -> Bytes.set (f b) 0 '*')
            Bytes.[ copy; trim; escaped; cat empty; (fun b -> concat empty [ b ]); (fun b -> sub b 0 9); (fun b -> List.hd (split_on_char ',' b));
                    (fun b -> String.to_bytes (unsafe_to_string b)); (fun b -> unsafe_of_string (String.of_bytes b)) ]));
  let stored value set i = changed (fun b -> set b i value) in
  each2 "8 bits" bytes (stored (-191)) Bytes.[ set_uint8; set_int8 ] [ -1; 8; 9 ];
  each2 "16 bits" bytes (stored 0x15859) Bytes.[ set_uint16_be; set_uint16_le; set_int16_be; set_int16_le ] [ -1; 7; 8 ];
  each2 "32 bits" bytes (stored 0xf1424344l) Bytes.[ set_int32_be; set_int32_le ] [ -1; 5; 6 ];
  each2 "64 bits" bytes (stored 0xf142434445464748L) Bytes.[ set_int64_be; set_int64_le ] [ -1; 1; 2 ];
  show "nothing is half written" bytes (fun () -> changed (fun b -> try Bytes.set_int32_be b 6 0l with _ -> ()));
  show "native order" (list bool) (fun () ->
      Bytes.[ get_uint16_ne (stored 258 set_uint16_ne 1) 1 = 258; get_int16_ne (stored (-258) set_int16_ne 1) 1 = -258;
              get_int32_ne (stored (-258l) set_int32_ne 1) 1 = -258l; get_int64_ne (stored (-258L) set_int64_ne 1) 1 = -258L ])

let filled f = let b = Buffer.create 1 in Buffer.add_string b "abc"; f b; Buffer.contents b
let abc () = Buffer.of_seq (String.to_seq "abc")

let () =
  let open Buffer in
  each "create" int (fun n -> length (create n)) [ -1; 0; 100 ];
  show "to_bytes" string (fun () -> filled (fun b -> Bytes.set (to_bytes b) 0 '*'; add_bytes b (to_bytes b)));
  each2 "sub" string (sub (abc ())) [ -1; 1; 3 ] [ -1; 0; 2; 3 ];
  each2 "blit" bytes (fun i j -> changed (fun b -> blit (abc ()) i b j 2)) [ -1; 1; 2 ] [ -1; 7; 8 ];
  each "nth" char (nth (abc ())) [ -1; 2; 3 ];
  each "clear and reset" string (fun f -> filled (fun b -> f b; add_string b "de")) [ clear; reset ];
  each "truncate" string (fun n -> filled (fun b -> truncate b n; add_char b '.')) [ -1; 0; 3; 4 ];
  each2 "add_substring" string (fun i n -> filled (fun b -> add_substring b "xyz" i n)) [ -1; 1; 3 ] [ -1; 0; 2; 3 ];
  each "add_subbytes" string (fun n -> filled (fun b -> add_subbytes b (Bytes.of_string "xyz") 1 n)) [ 2; 3 ];
  show "add_buffer" string (fun () -> filled (fun b -> add_buffer b b; add_buffer b b));
  show "growth" digest (fun () -> [ filled (fun b -> for i = 1 to 500 do add_string b (int i); add_char b ' ' done) ]);
  each2 "unicode" string (fun add n -> filled (fun b -> add b (Uchar.of_int n)))
    [ add_utf_8_uchar; add_utf_16be_uchar; add_utf_16le_uchar ] [ 0x7f; 0x80; 0x7ff; 0x800; 0xffff; 0x10000; 0x10ffff ];
  each "add_substitute" string (fun s -> filled (fun b -> add_substitute b (fun name -> "<" ^ name ^ ">") s))
    [ "$a_1 $b"; "$(a(b)c)${d{}}"; "\\$a"; "\\\\$a"; "\\a\\"; "$"; "a$"; "$(a"; "$$"; "$ a"; "$()"; "$-a b"; "\\\\\\$a" ];
  let added value add = filled (fun b -> add b value) in
  each "small integers" string (added 0x15859) [ add_uint8; add_int8; add_uint16_be; add_uint16_le; add_int16_be; add_int16_le ];
  each "32 bits" string (added 0xf1424344l) [ add_int32_be; add_int32_le ];
  each "64 bits" string (added 0xf142434445464748L) [ add_int64_be; add_int64_le ];
  show "native order" (list bool) (fun () ->
      String.[ get_uint16_ne (added 258 add_uint16_ne) 3 = 258; get_int16_ne (added (-258) add_int16_ne) 3 = -258;
               get_int32_ne (added 258l add_int32_ne) 3 = 258l; get_int64_ne (added 258L add_int64_ne) 3 = 258L ]);
  show "sequences" (pair (seq char) (seq (pair int char))) (fun () -> let b = abc () in add_seq b (List.to_seq [ 'd' ]); (to_seq b, to_seqi b));
  output_buffer stdout (abc ());
  print_newline ()
