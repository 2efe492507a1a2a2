(* What Obj, compare and hash see of each sort of value, and programs that rely on casts. *)

open Check

let rec outline o =
  let tag = Obj.tag o in
  let parts () = String.concat " " (List.init (Obj.size o) (fun i -> outline (Obj.field o i))) in
  if Obj.is_int o then int (Obj.obj o)
  else if tag = Obj.string_tag then string (Obj.obj o)
  else if tag = Obj.double_tag then float (Obj.obj o)
  else if tag = Obj.object_tag then "<identity>"
  else if tag = Obj.closure_tag || tag = Obj.custom_tag then "<" ^ int tag ^ ">"
  else "[" ^ int tag ^ ": " ^ parts () ^ "]"

let look name value = show name outline (fun () -> Obj.repr value)

type shape = Dot | Circle of float | Line | Box of { mutable w : int; h : int } | Pair of int * int
type ring = Link of { label : int; next : ring }
type point = { x : float; y : float }

exception Plain
exception Carrying of int * string
exception Labelled of { code : int; mutable text : string }

let () =
  look "immediate" (true, false, (), 'a', Line, None, 3 < 4, print_string "");
  look "blocks" ((1, 2), (1, 2, 3), [ 1 ], Some 1, [||], ref 1, Circle 1., Pair (1, 2));
  look "inline" (Box { w = 1; h = 2 });
  look "floats" ({ x = 1.; y = 2. }, [| 3. |], (4., 5.));
  look "others" (1l, 1L, succ, "text", lazy (print_string ""), Lazy.from_val 3, Lazy.from_val 1.);
  look "exceptions" (Plain, Carrying (1, "a"), Labelled { code = 1; text = "b" }, Failure "c")

(* Inline records *)

let () =
  let box = Box { w = 1; h = 2 } in
  let again = match box with Box r -> r.w <- 5; Box r | other -> other in
  let taller = match box with Box r -> Box { r with h = 9 } | other -> other in
  look "inline changes" (box == again, box, taller);
  let rec ring = Link { label = 1; next = Link { label = 2; next = ring } } in
  let rec labels (Link { label; next }) n = if n = 0 then [] else label :: labels next (n - 1) in
  show "inline cycle" ints (fun () -> labels ring 5);
  show "inline exception" unit (fun () ->
      try raise (Labelled { code = 1; text = "a" })
      with Labelled r as e -> r.text <- r.text ^ int r.code; raise e)

(* Exceptions *)

let local () =
  let exception Local in
  (Local, function Local -> true | _ -> false)

let () =
  let open Obj.Extension_constructor in
  let all = [ Not_found; Failure ""; Stack_overflow; Division_by_zero; End_of_file ] in
  each "names" string (fun e -> name (of_val e)) (Plain :: Carrying (1, "") :: all);
  each "numbers" int (fun e -> id (of_val e)) all;
  each "hashes" int Hashtbl.hash all;
  each2 "order" int compare (Plain :: all) (Plain :: all);
  show "no exception" string (fun () -> name (of_val (1, 2)));
  let one, is_one = local () and other, _ = local () in
  line "identity"
    (List.map bool
       [ is_one one; is_one other; one = other; Sys.opaque_identity Plain == Plain;
         of_val (Carrying (1, "")) == of_val (Carrying (2, "")) ])

(* Suspensions *)

let () =
  let forced x = let s = lazy (Sys.opaque_identity x) in ignore (Lazy.force s); s in
  each2 "lazy order" int compare [ forced 1; Lazy.from_val 2 ] [ forced 2; lazy 1 ];
  each2 "lazy equal" bool ( = ) [ forced 1; Lazy.from_val 1 ] [ forced 1; Lazy.from_val 2 ];
  each "lazy hash" int Hashtbl.hash [ forced (1, 2); Lazy.from_val (1, 2) ];
  show "lazy unforced" int (fun () -> compare (lazy (succ 1)) (lazy (succ 2)));
  let n = below 5 in
  each "is_val" bool Lazy.is_val [ lazy 1; lazy n; lazy (n + 1); forced n ];
  show "nested" int (fun () -> Lazy.force (Lazy.force (Lazy.from_val (lazy (n + 1)))));
  show "floats" (array float) (fun () -> Array.map Lazy.force (Array.make 2 (Lazy.from_val 1.)));
  let failing = lazy (raise Exit) in
  each "force_val" int (fun force -> force failing) [ Lazy.force_val; Lazy.force ]

(* Making and changing blocks *)

let () =
  let made name f = show name outline f in
  let fresh () = Obj.repr (below 1, "a", [ 2 ]) in
  made "new_block" (fun () -> Obj.new_block 245 2);
  made "dup" (fun () -> let a = fresh () in let b = Obj.dup a in Obj.set_field b 0 a; b);
  made "dup floats" (fun () -> Obj.dup (Obj.repr [| 1.; 2. |]));
  made "with_tag" (fun () -> Obj.with_tag 7 (fresh ()));
  made "set_tag" (fun () -> let a = fresh () in Obj.set_tag a 9; a);
  made "truncate" (fun () -> let a = fresh () in Obj.truncate a 1; Gc.full_major (); a);
  made "truncate floats" (fun () -> let a = Obj.repr (Array.make 3 1.) in Obj.truncate a 2; a);
  made "double_field" (fun () ->
      let a = Obj.repr (Array.make 2 1.) in
      Obj.set_double_field a 1 (Obj.double_field a 0 +. 1.); a);
  each "refused" int (fun tag -> Obj.size (Obj.new_block tag 0)) [ 252; 255; 247; 251 ];
  show "abstract" int (fun () -> compare (Obj.new_block 251 1) (Obj.new_block 251 1));
  show "reachable" int (fun () ->
      let shared = List.init 3 (fun i -> ref i) in
      Obj.reachable_words (Obj.repr (shared, shared)))

(* Casts *)

type 'a cell = { head : 'a; mutable tail : 'a list }

let set_tail (l : 'a list) (tail : 'a list) = Obj.set_field (Obj.repr l) 1 (Obj.repr tail)
let singleton x = [ x ]

let map f l =
  let first = [ Obj.magic 0 ] in
  let append last x = let next = [ f x ] in set_tail last next; next in
  ignore (List.fold_left append first l);
  let result = List.tl first in
  set_tail first [];
  result

module Slots (Element : sig type t end) = struct
  let make n : Element.t array = Array.make n (Obj.magic 0)
  let put (a : Element.t array) i x = a.(i) <- x
  let get (a : Element.t array) i = a.(i)
end

module Float_slots = Slots (Float)

let () =
  let one = Sys.opaque_identity 1 in
  line "booleans"
    [ bool (Obj.magic 1); bool (not (Obj.magic one)); int (Obj.magic true + Obj.magic (one = 1));
      bool (Obj.magic 1 == true); bool (Obj.magic one = true); bool (Obj.magic () == 0);
      (match Obj.magic (one > 0) with Dot -> "Dot" | Line -> "Line" | _ -> "?") ];
  show "mutable as list" ints (fun () ->
      let cell = { head = 1; tail = [] } in
      cell.tail <- [ 2 ];
      match Obj.magic cell with a :: rest -> a :: a :: rest | [] -> []);
  show "list as mutable" ints (fun () ->
      let l = [ one ] in
      (Obj.magic l).tail <- [ 2 ];
      List.tl l);
  each "constant after inlining" ints
    (fun n -> let l = singleton 1 in if n > 0 then set_tail l [ n ]; l)
    [ 2; 0; 3; 0 ];
  show "map" int (fun () -> List.length (map (fun i -> String.make i 'x') (List.init 300 Fun.id)));
  each "two kinds in one variable" outline
    (fun (is_float, x, other) -> Obj.repr (Some (if is_float then Obj.repr (x +. 1.) else other)))
    [ (true, 1., Obj.repr 0); (false, 1., Obj.repr 7); (false, 1., Obj.repr "text") ];
  show "floats behind a functor" float (fun () ->
      let a = Float_slots.make 2 in
      Float_slots.put a 1 2.5;
      Gc.full_major ();
      Float_slots.get a 1)
