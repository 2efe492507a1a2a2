(* What OCaml 4.14 and 5 added to the containers, the strings and the numbers. *)

let refuses f = match f () with _ -> false | exception Invalid_argument _ -> true
let is_small n = n < 2
let sum_if_large i x = if is_small x then None else Some (i + x)

let () =
  let list = [ 0; 1; 2; 0 ] in
  assert (List.is_empty [] && not (List.is_empty list));
  assert (List.find_index (( = ) 2) list = Some 2 && List.find_mapi sum_if_large list = Some 4);
  for n = 0 to 5 do
    assert (List.take n list = List.filteri (fun i _ -> i < n) list);
    assert (List.take n list @ List.drop n list = list)
  done;
  assert (refuses (fun () -> List.take (-1) list) && refuses (fun () -> List.drop (-1) list));
  assert (List.take_while is_small list = [ 0; 1 ] && ListLabels.drop_while list ~f:is_small = [ 2; 0 ]);
  let a = Array.of_list list and floats = Float.Array.init 3 float in
  assert (Array.find_index (( = ) 2) a = Some 2 && Array.find_mapi sum_if_large a = Some 4);
  Array.map_inplace succ a;
  Array.mapi_inplace ( * ) a;
  ArrayLabels.shuffle a ~rand:(fun _ -> 0);
  assert (a = [| 2; 6; 3; 0 |] && refuses (fun () -> Array.shuffle ~rand:Fun.id a));
  assert (Array.init_matrix 2 2 ( - ) = [| [| 0; -1 |]; [| 1; 0 |] |]);
  Float.Array.map_inplace (( *. ) 2.) floats;
  assert (Float.Array.find_index (( < ) 3.) floats = Some 2);
  assert (Float.Array.make_matrix 2 1 3. = Float.Array.init_matrix 2 1 (fun _ _ -> 3.));
  let queue = Queue.of_seq (List.to_seq list) and stack = Stack.of_seq (List.to_seq list) in
  Queue.drop queue;
  Stack.drop stack;
  assert (Queue.peek queue = 1 && Stack.top stack = 2 && Fun.compose succ abs (-1) = 2)

let () =
  let module M = Map.Make (Int) in
  let module S = Set.Make (Int) in
  assert (M.to_list (M.add_to_list 1 'a' (M.of_list [ (1, []); (1, [ 'b' ]) ])) = [ (1, [ 'a'; 'b' ]) ]);
  assert (S.to_list (S.of_list [ 2; 1 ]) = [ 1; 2 ]);
  assert (Int.hash 5 = Hashtbl.hash 5 && String.seeded_hash 3 "a" = Hashtbl.seeded_hash 3 "a");
  assert (Char.hash 'a' = Hashtbl.hash 'a' && Bool.hash true = Hashtbl.hash true);
  let id : int Type.Id.t = Type.Id.make () in
  assert (Type.Id.provably_equal id id <> None && Type.Id.provably_equal id (Type.Id.make ()) = None)

(* A decoding as its length, which is negative if it is not valid. *)
let lengths get text =
  let rec from i =
    if i = String.length text then []
    else
      let found = get text i in
      let length = Uchar.utf_decode_length found in
      (if Uchar.utf_decode_is_valid found then length else -length) :: from (i + length)
  in
  from 0

let () =
  let codec set get n expected =
    let size = String.length expected and scalar = Uchar.of_int n in
    let bytes = Bytes.create size in
    assert (set bytes 0 scalar = size && Bytes.to_string bytes = expected);
    assert (size = 1 || set bytes 1 scalar = 0);
    assert (Uchar.utf_decode_uchar (get bytes 0) = scalar && refuses (fun () -> get bytes size))
  in
  let utf_8 = codec Bytes.set_utf_8_uchar Bytes.get_utf_8_uchar in
  List.iter2 utf_8 [ 0x7f; 0x80; 0x7ff; 0x800; 0xffff; 0x10000; 0x10ffff ]
    [ "\u{7f}"; "\u{80}"; "\u{7ff}"; "\u{800}"; "\u{ffff}"; "\u{10000}"; "\u{10ffff}" ];
  codec Bytes.set_utf_16be_uchar Bytes.get_utf_16be_uchar 0x10437 "\xd8\x01\xdc\x37";
  codec Bytes.set_utf_16le_uchar Bytes.get_utf_16le_uchar 0x20ac "\xac\x20";
  (* The example of table 3-11 of the Unicode standard. *)
  assert (lengths String.get_utf_8_uchar "\xe1\x80\xe2\xf0\x91\x92\xf1\xbfA" = [ -2; -1; -3; -2; 1 ]);
  assert (not (List.exists String.is_valid_utf_8 [ "\xc0\xaf"; "\xe0\x80\xbf"; "\xed\xa0\x80"; "\xf4\x90\x80\x80" ]));
  assert (lengths String.get_utf_16be_uchar "\xdc\x00\xd8\x00\x00A\xd8\x00\x00" = [ -2; -2; 2; -3 ]);
  assert (String.is_valid_utf_8 "a\u{e9}" && not (String.is_valid_utf_16le "a"))

let () =
  let state = Random.State.make [| 1 |] in
  for _ = 1 to 5 do
    let n = Random.State.int_in_range state ~min:(-2) ~max:2 in
    assert (abs n <= 2 && Random.int64_in_range ~min:(-1L) ~max:Int64.max_int >= -1L)
  done;
  assert (Random.int32_in_range ~min:3l ~max:3l = 3l && refuses (fun () -> Random.int_in_range ~min:1 ~max:0));
  let twin = Random.State.(of_binary_string (to_binary_string state)) in
  assert (Random.State.bits64 twin = Random.State.bits64 state);
  assert (Digest.MD5.string "abc" = Digest.of_hex "900150983cd24fb0d6963f7d28e17f72");
  assert (Digest.BLAKE128.(to_hex (string "")) = "cae66941d9efbd404e4d88758ea67670");
  assert (Digest.BLAKE256.(to_hex (string (String.make 129 'a'))) = "2f64744a6de0d2c0b56e64cf6e29a5aaa255010d415d51c75ccc82f73dccd865")

let () =
  let open Dynarray in
  let a = of_list [ 0.5; 1.5 ] in
  for i = 2 to 20 do add_last a (float i) done;
  assert (length a = 21 && pop_last a = 20. && get_last a = 19. && capacity a >= 20);
  truncate a 3;
  set a 1 1.;
  blit ~src:a ~src_pos:0 ~dst:a ~dst_pos:2 ~len:2;
  fit_capacity a;
  assert (to_array a = [| 0.5; 1.; 0.5; 1. |] && capacity a = 4 && refuses (fun () -> get a 4));
  assert (to_list (filter (( < ) 1) (mapi (fun i _ -> i) (copy a))) = [ 2; 3 ]);
  assert (fold_right List.cons a [] = List.rev (List.of_seq (to_seq_rev a)));
  assert (find_index (( = ) 1.) a = Some 1 && equal ( = ) a (of_seq (to_seq a)));
  assert (refuses (fun () -> append a a) && refuses (fun () -> iter (fun _ -> remove_last a) a));
  reset a;
  assert (is_empty a && pop_last_opt a = None)
