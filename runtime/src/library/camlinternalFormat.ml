(* With layer gadt *)
type ('b, 'c, 'e, 'f) fmt_ebb =
  | Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.fmt -> ('b, 'c, 'e, 'f) fmt_ebb

let fmt_ebb_of_string ?(legacy_behavior = true) text =
  Fmt_EBB (Raw.cast (Format_tree.of_text ~is_strict:(not legacy_behavior) text))
(* Without it *)
