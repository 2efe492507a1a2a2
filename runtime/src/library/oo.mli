(* Operations on any object. *)

(* Not supported, as methods are found in another way: new_method public_method_label *)

(* With layer object *)
val copy : (< .. > as 'a) -> 'a
val id : < .. > -> int
(* Without it
(* Not supported, as it needs layer `object`: copy id *)
*)
