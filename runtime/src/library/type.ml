(* An identifier is a number that is given out once, and so stands for one type. *)

(* With layer gadt *)
type (_, _) eq = Equal : ('a, 'a) eq
(* Without it
type ('a, 'b) eq = Equal
*)

module Id = struct
  type 'a t = { uid : int }

  let count = ref 0
  let make () = incr count; { uid = !count }
  let uid id = id.uid
  let provably_equal a b = if a.uid = b.uid then Some (Raw.cast Equal) else None
end
