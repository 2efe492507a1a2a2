(* Digest, Random, Complex, Atomic and Unit. *)

open Check

let hex text = Digest.to_hex (Digest.string text)
let text n = String.init n (fun _ -> Char.chr (below 256))

let () =
  each "digests" Fun.id hex [ ""; "a"; "abc"; "message digest" ];
  show "all paddings" digest (fun () -> List.map (fun n -> hex (text n)) [ 55; 56; 63; 64; 119; 120; 128 ]);
  show "any length" digest (fun () -> times 4 (fun _ -> hex (text (below 300))));
  each2 "substring" Digest.to_hex (Digest.substring "abcd") [ -1; 1 ] [ 0; 3; 4 ];
  each "subbytes" Digest.to_hex (Digest.subbytes (Bytes.of_string "abcd") 2) [ 2; 3 ];
  each "to_hex" Fun.id Digest.to_hex [ "short" ];
  each "from_hex" string Digest.from_hex [ "00"; String.make 32 'g'; "0123456789abcdefABCDEF0011223344" ];
  let out = open_out_bin "message" in
  Digest.output out (Digest.string "x");
  output_string out (String.make 4100 'y');
  close_out out;
  let source = open_in_bin "message" in
  show "input" Digest.to_hex (fun () -> Digest.input source);
  each "channel" Digest.to_hex (Digest.channel source) [ 0; 4096; 2; 3; -1 ];
  each "file" Digest.to_hex Digest.file [ "message"; "absent" ]

let draws () =
  let drawn printer f x = outcome printer f x in
  let bound = 1 + below 1000 in
  List.map
    (fun f -> f ())
    [ (fun () -> drawn int Random.bits ());
      (fun () -> drawn int Random.int bound);
      (fun () -> drawn int Random.int 0x2fffffff);
      (fun () -> drawn int Random.full_int 0x3fffffff);
      (fun () -> drawn Int32.to_string Random.int32 0x5fffffffl);
      (fun () -> drawn Int64.to_string Random.int64 0x5fff_ffff_ffff_ffffL);
      (fun () -> drawn Int64.to_string Random.int64 (Int64.of_int bound));
      (fun () -> drawn float Random.float 3.7);
      (fun () -> drawn bool Random.bool ()) ]

let () =
  line "default" (draws ());
  show "later" digest (fun () -> List.concat (times 8 (fun _ -> draws ())));
  Random.init (-42);
  line "init" (draws ());
  let saved = Random.get_state () in
  Random.full_init (Array.init 57 Fun.id);
  line "full_init" (draws ());
  Random.set_state saved;
  show "set_state" bool (fun () -> Random.bits () = Random.State.bits saved);
  show "no seeds" int (fun () -> Random.State.bits (Random.State.make [||]));
  each "int" int Random.int [ 0; -1 ];
  each "full_int" int Random.full_int [ 0 ];
  each "int32" Int32.to_string Random.int32 [ 0l ];
  each "int64" Int64.to_string Random.int64 [ -1L ]

let complex { Complex.re; im } = pair float float (re, im)
let rounded { Complex.re; im } = Printf.sprintf "%.10g %.10g" re im

let () =
  let parts = [ 0.; -2.5; 0.3; 1e300; infinity ] in
  let all = List.concat_map (fun re -> List.map (fun im -> { Complex.re; im }) parts) parts in
  let few = Complex.[ one; { re = -1.5; im = 0.7 }; { re = 0.2; im = -3. } ] in
  let exact name printer f = show name digest (fun () -> List.map (fun z -> printer (f z)) all) in
  exact "sqrt" complex Complex.sqrt;
  exact "inv" complex Complex.inv;
  exact "norm" float Complex.norm;
  exact "norm2" float Complex.norm2;
  each2 "div" complex Complex.div few few;
  each2 "others" complex Complex.(fun a b -> sub (mul a (conj b)) (add (neg a) i)) few few;
  each2 "pow" rounded Complex.pow few few;
  each "polar" rounded Complex.(fun z -> polar (norm z) (arg z)) few

let () =
  let cell = Atomic.make 1 in
  Atomic.incr cell;
  each "exchange" int (Atomic.exchange cell) [ 5; 6 ];
  each "compare_and_set" bool (fun seen -> Atomic.compare_and_set cell seen 9) [ 5; 6 ];
  each "fetch_and_add" int (Atomic.fetch_and_add cell) [ 2; 3 ];
  show "decr" int (fun () -> Atomic.decr cell; Atomic.get cell);
  line "unit" [ Unit.to_string (); bool (Unit.equal () ()); int (Unit.compare () ()) ]
