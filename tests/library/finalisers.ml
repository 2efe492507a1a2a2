(* Requests to the collector, finalisers and alarms. *)

let show = Printf.printf
let keep value = ignore (Sys.opaque_identity value)
let failing f = try ignore (f ()) with Invalid_argument why -> show "%s\n" why

let collect () =
  Gc.full_major ();
  Gc.full_major ();
  show "\n"

(* Under stress the order of deaths is that of the collections, so these die together. *)
let together make =
  let held = ref (make ()) in
  Gc.minor ();
  keep !held;
  held := []

let () =
  together (fun () ->
      List.init 3 (fun i ->
          let cell = ref i in
          Gc.finalise_last (fun () -> show "last %d, " i) cell;
          Gc.finalise (fun cell -> show "first %d, " !cell) cell;
          Gc.finalise (fun cell -> show "second %d, " !cell) cell;
          cell));
  collect ()

let at_top_level = ref 0

let () =
  Gc.finalise (fun _ -> show "wrong") at_top_level;
  collect ();
  failing (fun () -> Gc.finalise ignore 1);
  failing (fun () -> Gc.finalise ignore [||]);
  failing (fun () -> Gc.finalise_last ignore None);
  failing (fun () -> Gc.get_bucket (-1))

(* A value lives on if its finaliser keeps it, even for a weak pointer. *)
let () =
  let saved = ref [] and weak = Weak.create 1 in
  together (fun () ->
      let text = String.make 3 'a' in
      Weak.set weak 0 (Some text);
      Gc.finalise (fun text -> saved := [ text ]) text;
      Gc.finalise_last (fun () -> show "gone %b" (Weak.check weak 0)) text;
      [ text ]);
  collect ();
  show "%s %b\n" (String.concat "" !saved) (Weak.check weak 0);
  saved := [];
  collect ();
  keep saved

(* A global that only a finaliser mentions is still there for it. *)
let only_for_finaliser = List.init 3 string_of_int

let () =
  together (fun () ->
      let cell = ref (fun () -> String.concat "" only_for_finaliser) in
      Gc.finalise (fun cell -> show "%s" (!cell ())) cell;
      [ cell ]);
  collect ()

(* An exception leaves the others for later. *)
let () =
  let count = ref 0 in
  (try
     together (fun () ->
         let cells = [ ref 0; ref 1 ] in
         List.iter (Gc.finalise (fun cell -> if !cell = 1 then raise Exit else incr count)) cells;
         cells);
     Gc.full_major ()
   with Exit -> show "raised");
  collect ();
  show "%d\n" !count

let nested releases =
  let finaliser cell =
    show "(%d" !cell;
    if releases then Gc.finalise_release ();
    Gc.full_major ();
    show ")"
  in
  together (fun () ->
      let cells = [ ref 1; ref 2 ] in
      List.iter (Gc.finalise finaliser) cells;
      cells);
  collect ()

let () = nested false; nested true

(* Without any request, in a loop whose variables the optimiser keeps in registers. *)
let () =
  let turns = ref 0 and sum = ref 0. in
  let arm () = Gc.finalise_last (fun () -> raise Exit) (ref 0) in
  (try
     arm ();
     while true do
       incr turns;
       sum := !sum +. 1.;
       keep (!turns, !turns)
     done
   with Exit -> show "%b\n" (!sum = float !turns));
  let is_done = ref false in
  let arm () = Gc.finalise_last (fun () -> is_done := true) (ref 0) in
  arm ();
  while not !is_done do keep (ref 0) done

let () =
  let rings = ref 0 in
  let alarm = Gc.create_alarm (fun () -> incr rings) in
  for _ = 1 to 4 do Gc.major () done;
  Gc.delete_alarm alarm;
  let before = !rings in
  Gc.full_major ();
  show "%b %b\n" (before > 0) (!rings = before)

let () =
  let before = Gc.quick_stat () in
  keep (ref 0);
  Gc.minor ();
  Gc.major ();
  Gc.compact ();
  let after = Gc.stat () in
  show "%b %b %b %b %b\n"
    (after.minor_collections > before.minor_collections)
    (after.major_collections > before.major_collections + 1)
    (after.compactions > before.compactions)
    (after.forced_major_collections > before.forced_major_collections)
    (after.live_words + after.free_words <= after.heap_words);
  Gc.set { (Gc.get ()) with space_overhead = 200 };
  show "%d %d\n" (Gc.get ()).space_overhead (Gc.major_slice 0)
