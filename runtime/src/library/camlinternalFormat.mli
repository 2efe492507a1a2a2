(* The part that OCaml's compiler uses to give a type to a format. *)

(* With layer gadt *)
type ('b, 'c, 'e, 'f) fmt_ebb =
  | Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.fmt -> ('b, 'c, 'e, 'f) fmt_ebb

val fmt_ebb_of_string : ?legacy_behavior:bool -> string -> ('b, 'c, 'e, 'f) fmt_ebb
(* Without it *)

(* Not supported, as a format is its text: is_in_char_set rev_char_set create_char_set
   add_in_char_set freeze_char_set param_format_of_ignored_format make_printf make_iprintf
   output_acc bufput_acc strput_acc type_format format_of_string_fmtty format_of_string_format
   char_of_iconv string_of_formatting_lit string_of_fmtty string_of_fmt open_box_of_string symm
   trans recast *)
