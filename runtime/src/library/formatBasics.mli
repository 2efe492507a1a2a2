(* Formats as trees, which is how OCaml's compiler sees them. Here a format is its text, so "Format"
   belongs to a type of its own, and not to "format6". CamlinternalFormat makes a tree of a text. *)

type nonrec ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) format6
type padty = Left | Right | Zeros

type int_conv =
  | Int_d | Int_pd | Int_sd | Int_i | Int_pi | Int_si | Int_x | Int_Cx | Int_X | Int_CX
  | Int_o | Int_Co | Int_u | Int_Cd | Int_Ci | Int_Cu

type float_flag_conv = Float_flag_ | Float_flag_p | Float_flag_s

type float_kind_conv =
  | Float_f | Float_e | Float_E | Float_g | Float_G | Float_F | Float_h | Float_H | Float_CF

type float_conv = float_flag_conv * float_kind_conv
type char_set = string
type counter = Line_counter | Char_counter | Token_counter
type pad_option = int option
type prec_option = int option
type block_type = Pp_hbox | Pp_vbox | Pp_hvbox | Pp_hovbox | Pp_box | Pp_fits

type formatting_lit =
  | Close_box
  | Close_tag
  | Break of string * int * int
  | FFlush
  | Force_newline
  | Flush_newline
  | Magic_size of string * int
  | Escaped_at
  | Escaped_percent
  | Scan_indic of char

(* With layer gadt *)
type ('a, 'b) padding =
  | No_padding : ('a, 'a) padding
  | Lit_padding : padty * int -> ('a, 'a) padding
  | Arg_padding : padty -> (int -> 'a, 'a) padding

type ('a, 'b) precision =
  | No_precision : ('a, 'a) precision
  | Lit_precision : int -> ('a, 'a) precision
  | Arg_precision : (int -> 'a, 'a) precision

type ('a, 'b, 'c) custom_arity =
  | Custom_zero : ('a, string, 'a) custom_arity
  | Custom_succ : ('a, 'b, 'c) custom_arity -> ('a, 'x -> 'b, 'x -> 'c) custom_arity

type ('a, 'b, 'c, 'd, 'e, 'f) formatting_gen =
  | Open_tag : ('a, 'b, 'c, 'd, 'e, 'f) format_tree -> ('a, 'b, 'c, 'd, 'e, 'f) formatting_gen
  | Open_box : ('a, 'b, 'c, 'd, 'e, 'f) format_tree -> ('a, 'b, 'c, 'd, 'e, 'f) formatting_gen

and ('a, 'b, 'c, 'd, 'e, 'f) fmtty = ('a, 'b, 'c, 'd, 'e, 'f, 'a, 'b, 'c, 'd, 'e, 'f) fmtty_rel

and ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel =
  | Char_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (char -> 'a, 'b, 'c, 'd, 'e, 'f, char -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | String_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (string -> 'a, 'b, 'c, 'd, 'e, 'f, string -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Int_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (int -> 'a, 'b, 'c, 'd, 'e, 'f, int -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Int32_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (int32 -> 'a, 'b, 'c, 'd, 'e, 'f, int32 -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Nativeint_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (nativeint -> 'a, 'b, 'c, 'd, 'e, 'f, nativeint -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Int64_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (int64 -> 'a, 'b, 'c, 'd, 'e, 'f, int64 -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Float_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (float -> 'a, 'b, 'c, 'd, 'e, 'f, float -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Bool_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (bool -> 'a, 'b, 'c, 'd, 'e, 'f, bool -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Format_arg_ty : ('m, 'n, 'o, 'p, 'q, 'r) fmtty
      * ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (('m, 'n, 'o, 'p, 'q, 'r) format6 -> 'a, 'b, 'c, 'd, 'e, 'f,
          ('m, 'n, 'o, 'p, 'q, 'r) format6 -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Format_subst_ty : ('m, 'n, 'o, 'p, 'q, 'r, 's, 'b, 'c, 't, 'd, 'a) fmtty_rel
      * ('m, 'n, 'o, 'p, 'q, 'r, 'u, 'h, 'i, 'v, 'j, 'g) fmtty_rel
      * ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (('m, 'n, 'o, 'p, 'q, 'r) format6 -> 's, 'b, 'c, 't, 'e, 'f,
          ('m, 'n, 'o, 'p, 'q, 'r) format6 -> 'u, 'h, 'i, 'v, 'k, 'l) fmtty_rel
  | Alpha_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (('b -> 'x -> 'c) -> 'x -> 'a, 'b, 'c, 'd, 'e, 'f,
          ('h -> 'x -> 'i) -> 'x -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Theta_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> (('b -> 'c) -> 'a, 'b, 'c, 'd, 'e, 'f, ('h -> 'i) -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Any_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> ('x -> 'a, 'b, 'c, 'd, 'e, 'f, 'x -> 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
  | Reader_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> ('x -> 'a, 'b, 'c, ('b -> 'x) -> 'd, 'e, 'f,
          'x -> 'g, 'h, 'i, ('h -> 'x) -> 'j, 'k, 'l) fmtty_rel
  | Ignored_reader_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel
      -> ('a, 'b, 'c, ('b -> 'x) -> 'd, 'e, 'f, 'g, 'h, 'i, ('h -> 'x) -> 'j, 'k, 'l) fmtty_rel
  | End_of_fmtty : ('f, 'b, 'c, 'd, 'd, 'f, 'l, 'h, 'i, 'j, 'j, 'l) fmtty_rel

and ('a, 'b, 'c, 'd, 'e, 'f) fmt =
  | Char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Caml_char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | String : ('x, string -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Caml_string : ('x, string -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Int : int_conv * ('x, 'y) padding * ('y, int -> 'a) precision
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Int32 : int_conv * ('x, 'y) padding * ('y, int32 -> 'a) precision
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Nativeint : int_conv * ('x, 'y) padding * ('y, nativeint -> 'a) precision
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Int64 : int_conv * ('x, 'y) padding * ('y, int64 -> 'a) precision
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Float : float_conv * ('x, 'y) padding * ('y, float -> 'a) precision
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Bool : ('x, bool -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x, 'b, 'c, 'd, 'e, 'f) fmt
  | Flush : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | String_literal : string * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Char_literal : char * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Format_arg : pad_option * ('m, 'n, 'o, 'p, 'q, 'r) fmtty * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> (('m, 'n, 'o, 'p, 'q, 'r) format6 -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Format_subst : pad_option * ('m, 'n, 'o, 'p, 'q, 'r, 's, 'b, 'c, 't, 'd, 'a) fmtty_rel
      * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> (('m, 'n, 'o, 'p, 'q, 'r) format6 -> 's, 'b, 'c, 't, 'e, 'f) fmt
  | Alpha : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (('b -> 'x -> 'c) -> 'x -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Theta : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (('b -> 'c) -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Formatting_lit : formatting_lit * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Formatting_gen : ('a, 'b, 'c, 'd, 'y, 'x) formatting_gen * ('x, 'b, 'c, 'y, 'e, 'f) fmt
      -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Reader : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('x -> 'a, 'b, 'c, ('b -> 'x) -> 'd, 'e, 'f) fmt
  | Scan_char_set : pad_option * char_set * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> (string -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Scan_get_counter : counter * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (int -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Scan_next_char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Ignored_param : ('a, 'b, 'c, 'd, 'y, 'x) ignored * ('x, 'b, 'c, 'y, 'e, 'f) fmt
      -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Custom : ('a, 'x, 'y) custom_arity * (unit -> 'x) * ('a, 'b, 'c, 'd, 'e, 'f) fmt
      -> ('y, 'b, 'c, 'd, 'e, 'f) fmt
  | End_of_format : ('f, 'b, 'c, 'e, 'e, 'f) fmt

and ('a, 'b, 'c, 'd, 'e, 'f) ignored =
  | Ignored_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_caml_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_string : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_caml_string : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int32 : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_nativeint : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int64 : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_float : pad_option * prec_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_bool : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_format_arg : pad_option * ('m, 'n, 'o, 'p, 'q, 'r) fmtty
      -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_format_subst : pad_option * ('a, 'b, 'c, 'd, 'e, 'f) fmtty
      -> ('a, 'b, 'c, 'd, 'e, 'f) ignored
  | Ignored_reader : ('a, 'b, 'c, ('b -> 'x) -> 'd, 'd, 'a) ignored
  | Ignored_scan_char_set : pad_option * char_set -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_scan_get_counter : counter -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_scan_next_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored

and ('a, 'b, 'c, 'd, 'e, 'f) format_tree = Format of ('a, 'b, 'c, 'd, 'e, 'f) fmt * string
(* Without it *)

(* Not supported, as a format is its text: concat_fmtty erase_rel concat_fmt *)
