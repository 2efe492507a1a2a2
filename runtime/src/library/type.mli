(* Witnesses of the equality of types. *)

(* Since OCaml 4.14 *)

(* With layer gadt *)
type (_, _) eq = Equal : ('a, 'a) eq
(* Without it
type (!'a, !'b) eq

(* Not supported, as it needs layer `gadt`: Equal *)
*)

module Id : sig
  type !'a t

  val make : unit -> 'a t
  val uid : 'a t -> int
  val provably_equal : 'a t -> 'b t -> ('a, 'b) eq option
end
