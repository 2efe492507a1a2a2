(* Hashtbl and Random, whose hash values and sequences are not OCaml's. *)

open Check

let bindings = list (pair int int)
let sorted t = List.stable_sort (fun (a, _) (b, _) -> compare a b) (List.of_seq (Hashtbl.to_seq t))

let () =
  let open Hashtbl in
  let on name printer f =
    show name (pair printer (pair int bindings)) (fun () ->
        let t = create 0 in
        add_seq t (List.to_seq [ (1, 10); (2, 20); (1, 11) ]);
        let result = f t in
        (result, (length t, sorted t))) in
  List.iter (fun k ->
      on "find" int (fun t -> find t k); on "find_opt" (option int) (fun t -> find_opt t k);
      on "find_all" ints (fun t -> find_all t k); on "mem" bool (fun t -> mem t k);
      on "remove" unit (fun t -> remove t k); on "replace" unit (fun t -> replace t k 0))
    [ 1; 3 ];
  on "clear" unit clear; on "reset" unit reset;
  on "copy" bindings (fun t -> let other = copy t in replace other 1 0; remove other 2; sorted other);
  on "iter" unit (iter (fun k v -> if k = 1 then note (int v)));
  on "fold" ints (fun t -> fold (fun k v rest -> if k = 1 then v :: rest else rest) t []);
  on "filter_map_inplace" unit (filter_map_inplace (fun k v -> if v = 11 then None else Some (k + v)));
  on "keys and values" ints (fun t -> List.sort compare (List.of_seq (Seq.append (to_seq_keys t) (to_seq_values t))));
  on "replace_seq" unit (fun t -> replace_seq t (List.to_seq [ (1, 0); (3, 0) ]));
  on "rebuild" bindings (fun t -> sorted (rebuild ~random:true t));
  on "comparison" (pair bool bool) (fun t -> (t = copy t, t = create 0));
  show "of_seq" bindings (fun () -> sorted (of_seq (List.to_seq [ (1, 1); (1, 2) ])));
  show "float keys" (list bool) (fun () -> let t = create 1 in add t nan (); add t 0. (); [ mem t nan; mem t (-0.); mem t 1. ]);
  show "sizes" ints (fun () ->
      let t = create 100 in
      let size () = (stats t).num_buckets in
      let first = size () in
      for i = 1 to 300 do add t i i done;
      let grown = size () in
      reset t;
      [ first; grown; size () ]);
  let rec circle = 1 :: circle and joined = String.concat "" [ "a"; "b" ] in
  each "hash" bool Fun.id
    [ hash (joined, [ 1.5 ], 2L) = hash ("ab", [ 1.5 ], 2L); hash circle >= 0; hash min_int >= 0; hash (-1) < 1 lsl 29 * 2 - 1; hash succ >= 0;
      seeded_hash 1 "a" <> seeded_hash 2 "a"; hash_param 1 100 (1, 2) = hash_param 1 100 (1, 3); hash (1, 2) <> hash (2, 1);
      seeded_hash_param 10 100 0 [ 1 ] = hash [ 1 ]; hash (List.init 20 Fun.id) = hash (List.init 30 Fun.id) ];
  let spread key = let t = create 512 in for i = 0 to 511 do replace t (key i) () done; (stats t).max_bucket_length <= 8 in
  each "spread" bool Fun.id
    [ spread Fun.id; spread (fun i -> i lsl (Sys.int_size - 10)); spread (fun i -> (i / 20, i mod 20)); spread int; spread float_of_int;
      spread Int64.of_int; spread (fun i -> List.init 9 (fun bit -> (i lsr bit) land 1)); spread (fun i -> [| float_of_int i; 1. |]) ];
  show "randomize" (pair bool bool) (fun () -> let before = is_randomized () in randomize (); (before, is_randomized ()))

(* With one's own hash function, even the order of iteration is OCaml's. *)
module Own = Hashtbl.Make (struct type t = int let equal a b = a / 2 = b / 2 let hash n = n / 2 * 7 end)
module Seeded = Hashtbl.MakeSeeded (struct type t = int let equal = ( = ) let hash = Hashtbl.seeded_hash end)

let () =
  let plain = Hashtbl.create 1 and seeded = Seeded.create ~random:true 1 and own = Own.create 1 in
  let step model i =
    let k = below 80 in
    let model =
      match below 4 with
      | 0 | 1 -> Hashtbl.add plain k i; Seeded.add seeded k i; Own.add own k i; (k, i) :: model
      | 2 -> Hashtbl.replace plain k i; Seeded.replace seeded k i; Own.replace own k i; (k, i) :: List.remove_assoc k model
      | _ -> Hashtbl.remove plain k; Seeded.remove seeded k; Own.remove own k; List.remove_assoc k model in
    let k = below 80 in
    let all = List.filter_map (fun (key, v) -> if key = k then Some v else None) model in
    assert (Hashtbl.find_all plain k = all && Seeded.find_all seeded k = all && Hashtbl.length plain = List.length model);
    assert (Seeded.find_opt seeded k = List.nth_opt all 0 && Seeded.mem seeded k = (all <> []));
    model in
  show "against a list" int (fun () -> List.length (List.fold_left step [] (times 250 Fun.id)));
  show "own order" bindings (fun () -> Own.fold (fun k v rest -> (k, v) :: rest) own []);
  show "own sequence" (seq int) (fun () -> Own.to_seq_keys (Own.of_seq (Own.to_seq (Own.copy own))));
  each "own find" int (Own.find own) [ 0; 1; 2; 3; 100 ];
  show "own statistics" (array int) (fun () -> (Own.stats own).Hashtbl.bucket_histogram)

let () =
  let open Random in
  let draws f = List.init 200 (fun _ -> f ()) and shown = Check.bool in
  let covers n f = List.sort_uniq compare (draws f) = List.init n Fun.id in
  each "bad bounds" unit (fun f -> f ())
    [ (fun () -> ignore (int 0)); (fun () -> ignore (int (-1))); (fun () -> ignore (full_int 0));
      (fun () -> ignore (int32 0l)); (fun () -> ignore (int64 (-1L))) ];
  each "ranges" shown Fun.id
    [ covers 1 (fun () -> int 1); covers 7 (fun () -> int 7); covers 5 (fun () -> full_int 5); covers 2 (fun () -> Bool.to_int (bool ()));
      covers 4 (fun () -> bits () lsr 28); covers 4 (fun () -> bits () land 3); covers 4 (fun () -> int 0x3fffffff lsr 28);
      covers 3 (fun () -> Int32.to_int (int32 3l)); covers 4 (fun () -> Int64.(to_int (shift_right (int64 max_int) 61)));
      covers 4 (fun () -> full_int max_int lsr (Sys.int_size - 3)); covers 6 (fun () -> truncate (float 6.)); float (-1.) <= 0. ];
  let after start = start (); List.init 5 (fun _ -> bits ()) and saved = get_state () in
  let own s = State.[ bits s; int s 9; full_int s 9; Int32.to_int (int32 s 9l); Int64.to_int (int64 s 9L); truncate (float s 9.); Bool.to_int (bool s) ] in
  each "states" shown Fun.id
    [ after (fun () -> init 1) = after (fun () -> full_init [| 1 |]); after (fun () -> init 1) <> after (fun () -> init 2);
      after (fun () -> set_state saved) = after (fun () -> set_state saved); after self_init <> after self_init;
      own (State.make [||]) = own (State.make [||]); own (State.copy saved) = own (State.copy saved);
      own (State.make_self_init ()) <> own (State.make_self_init ()) ]
