(* Marshal and Hashtbl.hash on random values. Equal bytes that read back show that OCaml's do too. *)

open Check

type tree =
  | Leaf
  | Number of int
  | Text of string
  | Real of float
  | Reals of float array
  | Short of int32
  | Long of int64
  | Flags of bool * char * unit
  | Node of { mutable left : tree; right : tree }
  | Many of tree array
  | Listed of (tree * int) list
  | Later of tree Lazy.t

let earlier = ref [| Leaf |]
let pick all = all.(below (Array.length all))
let number () = (below 65536 - 32768) * pick [| 1; 1; 256; 32768 |] asr pick [| 0; 8; 12 |]
let real () = Int64.to_float (bits ()) /. 3e10

(* Each part is named, since the order of evaluation is not the same everywhere. *)
let rec tree depth =
  let several f = List.init (pick [| 0; 1; 3; 9 |]) (fun _ -> f ()) in
  let made =
    match below (if depth = 0 then 8 else 13) with
    | 0 -> pick !earlier
    | 1 -> Number (number ())
    | 2 -> Text (String.init (pick [| 0; 3; 4; 31; 32; 260 |]) (fun i -> Char.chr (i land 255)))
    | 3 -> Real (real ())
    | 4 -> Reals (Array.of_list (several real))
    | 5 -> Short (Int64.to_int32 (bits ()))
    | 6 -> Long (bits ())
    | 7 -> let n = below 256 in Flags (n > 99, Char.chr n, ())
    | 8 | 9 -> let left = tree (depth - 1) in Node { left; right = tree (depth - 1) }
    | 10 -> Many (Array.of_list (several (fun () -> tree (depth - 1))))
    | 11 -> Listed (several (fun () -> let n = number () in (tree (depth - 1), n)))
    | _ -> let later = lazy (tree (depth - 1)) in ignore (Lazy.force later); Later later
  in
  if Array.length !earlier < 20 then earlier := Array.append !earlier [| made |];
  made

let hex text = String.concat "" (List.map (fun c -> Printf.sprintf "%02x" (Char.code c)) (List.of_seq (String.to_seq text)))
let written ?(flags = []) name value = show name hex (fun () -> Marshal.to_string value flags)

let round _ =
  earlier := [| Leaf |];
  let value = tree 3 and seed = number () in
  let shared = Marshal.to_string value [] and apart = Marshal.to_string value [ No_sharing ] in
  let back : tree = Marshal.from_string shared 0 in
  assert (back = value && Marshal.from_string apart 0 = value);
  assert (Marshal.to_string back [] = shared);
  let meaningful = below 30 in
  let hashes =
    [ Hashtbl.hash value; Hashtbl.hash back; Hashtbl.seeded_hash seed value;
      Hashtbl.seeded_hash_param meaningful (below 300 - 5) seed value ]
  in
  digest [ shared; apart ] ^ "/" ^ digest (List.map int hashes)

let () = line "random" (times 25 round)

let () =
  each "hashes" int Hashtbl.hash [ 0.; -0.; nan; -.nan; infinity; 1.5 ];
  each "hashes" int Hashtbl.hash [ 0; -1; 0x3fffffff; -0x40000000 ];
  each "hashes" int Hashtbl.hash (List.map Nativeint.of_int [ 0; -1; 77 ]);
  each "hashes" int Hashtbl.hash (List.init 10 (fun n -> String.make n '\200'));
  each "integers" hex (fun n -> Marshal.to_string n [ Compat_32 ])
    [ 63; 64; -1; 127; 128; -128; -129; 32767; 32768; -32769; 0x3fffffff; -0x40000000 ];
  written "nativeint" (Nativeint.of_int (-5));
  written "exception" (Failure (String.make 1 'a'));
  written "lazy float" (Lazy.from_val (real ()));
  written "empty" (Obj.new_block 20 0, [||]);
  written "function" [ succ ];
  written "unforced" (lazy (below 2));
  written "abstract" (Obj.new_block Obj.abstract_tag 1);
  let knot = Node { left = Leaf; right = Number (below 1) } in
  (match knot with Node node -> node.left <- knot | _ -> ());
  written "cycle" knot;
  show "cycle" bool (fun () ->
      match Marshal.from_string (Marshal.to_string knot []) 0 with
      | Node { left; _ } as back -> left == back
      | _ -> false);
  let deep = List.fold_left (fun left n -> Node { left; right = Number n }) Leaf (List.init 1500 Fun.id) in
  let text = Marshal.to_string (deep, String.make 70_000 'x', deep) [] in
  line "deep" [ int (Hashtbl.hash text); bool (Marshal.to_string (Marshal.from_string text 0) [] = text) ]

let () =
  let buffer = Bytes.make 40 '.' in
  each "to_buffer" int (fun room -> Marshal.to_buffer buffer 3 room "abc" []) [ 38; 23; 24 ];
  each "total_size" int (Marshal.total_size buffer) [ 3; 0; 30; -1 ];
  each "from_bytes" string (fun stop -> Marshal.from_bytes (Bytes.sub buffer 0 stop) 3) [ 27; 26; 5 ];
  let read text =
    let out = open_out_bin "values" in
    output_value out (Some 1.5);
    output_string out text;
    close_out out;
    let source = open_in_bin "values" in
    assert (input_value source = Some 1.5);
    Fun.protect ~finally:(fun () -> close_in source) (fun () -> input_value source)
  in
  let whole = Marshal.to_string "abc" [] in
  each "channel" string read
    [ whole; ""; "abc"; String.make 30 'a'; String.sub whole 0 22; String.sub whole 0 20 ^ "\x1f...";
      String.sub whole 0 20 ^ "\x19_q\000" ]
