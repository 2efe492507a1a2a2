(* Makes a tree of CamlinternalFormatBasics from the text of a format. The text decides the type of
   the tree, so all trees have one type here, and the caller hides it. *)

(* With layer gadt *)
open CamlinternalFormatBasics
open Format_reader

type tree = (unit, unit, unit, unit, unit, unit) fmt
type demands = (unit, unit, unit, unit, unit, unit) fmtty

(* A part of a format, as what it puts before the rest of the tree and of the tree's demands. *)
type piece = { link : tree -> tree; demand : demands -> demands }

let piece link demand =
  { link = (fun rest -> Raw.cast (link rest)); demand = (fun rest -> Raw.cast (demand rest)) }

let plain link = piece link Fun.id
let skipped what = plain (fun rest -> Ignored_param (Raw.cast what, rest))

(* These take the pieces last first. *)
let tree pieces = List.fold_left (fun rest piece -> piece.link rest) End_of_format pieces
let demands pieces last = List.fold_left (fun rest piece -> piece.demand rest) last pieces

let literal text =
  if String.length text = 1 then plain (fun rest -> Char_literal (text.[0], rest))
  else plain (fun rest -> String_literal (text, rest))

(* Widths and precisions *)

let side directive =
  if has directive '-' then Left
  else if has directive '0' && directive.width <> Given 0 then Zeros
  else Right

let without_zeros = function Zeros -> Right | side -> side

let padding side = function
  | Absent -> Raw.cast No_padding
  | Starred -> Raw.cast (Arg_padding side)
  | Given width -> Raw.cast (Lit_padding (side, width))

let precision directive =
  match directive.precision with
  | Absent -> Raw.cast No_precision
  | Starred -> Raw.cast Arg_precision
  | Given digits -> Raw.cast (Lit_precision digits)

(* A star takes an integer before the value. *)
let starred amount piece =
  if amount <> Starred then piece
  else { piece with demand = (fun rest -> Raw.cast (Int_ty (piece.demand rest))) }

let fixed reader directive culprit = function
  | Absent -> None
  | Starred -> clash reader directive "'*'" culprit
  | Given amount -> Some amount

let limit reader directive culprit amount =
  if reader.is_strict && side directive <> Right then
    clash reader directive (if has directive '-' then "'-'" else "'0'") culprit;
  fixed reader directive culprit amount

(* Conversions *)

let integer_conversion directive style =
  let signed ~plus ~space ~grouped bare =
    if has directive '+' then plus
    else if has directive ' ' then space
    else if has directive '#' then grouped
    else bare
  in
  match (style, has directive '#') with
  | 'd', _ -> signed ~plus:Int_pd ~space:Int_sd ~grouped:Int_Cd Int_d
  | 'i', _ -> signed ~plus:Int_pi ~space:Int_si ~grouped:Int_Ci Int_i
  | 'x', is_marked -> if is_marked then Int_Cx else Int_x
  | 'X', is_marked -> if is_marked then Int_CX else Int_X
  | 'o', is_marked -> if is_marked then Int_Co else Int_o
  | _, is_marked -> if is_marked then Int_Cu else Int_u

let integer reader directive style =
  let conversion = integer_conversion directive style in
  if has directive '_' then
    let width = limit reader directive '_' directive.width in
    match directive.style with
    | 'l' -> skipped (Ignored_int32 (conversion, width))
    | 'n' -> skipped (Ignored_nativeint (conversion, width))
    | 'L' -> skipped (Ignored_int64 (conversion, width))
    | _ -> skipped (Ignored_int (conversion, width))
  else
    let side = side directive in
    let side = if directive.precision = Absent then side else without_zeros side in
    let width () = padding side directive.width and digits () = precision directive in
    let value =
      match directive.style with
      | 'l' -> piece (fun it -> Int32 (conversion, width (), digits (), it)) (fun it -> Int32_ty it)
      | 'n' ->
        let link it = Nativeint (conversion, width (), digits (), it) in
        piece link (fun it -> Nativeint_ty it)
      | 'L' -> piece (fun it -> Int64 (conversion, width (), digits (), it)) (fun it -> Int64_ty it)
      | _ -> piece (fun it -> Int (conversion, width (), digits (), it)) (fun it -> Int_ty it)
    in
    starred directive.width (starred directive.precision value)

let float_conversion directive =
  let sign =
    if has directive '+' then Float_flag_p
    else if has directive ' ' then Float_flag_s
    else Float_flag_
  in
  match directive.style with
  | 'f' -> (sign, Float_f)
  | 'e' -> (sign, Float_e)
  | 'E' -> (sign, Float_E)
  | 'g' -> (sign, Float_g)
  | 'G' -> (sign, Float_G)
  | 'h' -> (sign, Float_h)
  | 'H' -> (sign, Float_H)
  | _ -> (sign, if has directive '#' then Float_CF else Float_F)

let float reader directive =
  if has directive '_' then
    let digits = fixed reader directive '_' directive.precision in
    skipped (Ignored_float (limit reader directive '_' directive.width, digits))
  else
    let link rest =
      let width = padding (side directive) directive.width in
      Float (float_conversion directive, width, precision directive, rest)
    in
    starred directive.width (starred directive.precision (piece link (fun it -> Float_ty it)))

(* A string or a boolean. The precision may stand in for a missing width, with its sign. *)
let word reader directive =
  let amount, side =
    match directive.width with
    | Absent when directive.is_precision_negative -> (directive.precision, Left)
    | Absent -> (directive.precision, without_zeros (side directive))
    | width -> (width, without_zeros (side directive))
  in
  if has directive '_' then
    let width = limit reader directive '_' amount in
    match directive.style with
    | 's' -> skipped (Ignored_string width)
    | 'S' -> skipped (Ignored_caml_string width)
    | _ -> skipped (Ignored_bool width)
  else
    starred amount
      (match directive.style with
      | 's' -> piece (fun it -> String (padding side amount, it)) (fun it -> String_ty it)
      | 'S' -> piece (fun it -> Caml_string (padding side amount, it)) (fun it -> String_ty it)
      | _ -> piece (fun it -> Bool (padding side amount, it)) (fun it -> Bool_ty it))

let either directive ignored piece = if has directive '_' then skipped ignored else piece

let character reader directive =
  match limit reader directive 'c' directive.width with
  | Some 0 ->
    either directive Ignored_scan_next_char
      (piece (fun it -> Scan_next_char it) (fun it -> Char_ty it))
  | Some _ when reader.is_strict ->
    fail_at reader reader.next "non-zero widths are unsupported for %c conversions"
  | _ -> either directive Ignored_char (piece (fun it -> Char it) (fun it -> Char_ty it))

let counter directive which =
  either directive (Ignored_scan_get_counter which)
    (piece (fun it -> Scan_get_counter (which, it)) (fun it -> Int_ty it))

let width_of_group reader directive =
  limit reader directive (if has directive '_' then '_' else directive.style) directive.width

let set reader directive =
  let members = character_set reader in
  let width = width_of_group reader directive in
  either directive (Ignored_scan_char_set (width, members))
    (piece (fun it -> Scan_char_set (width, members, it)) (fun it -> String_ty it))

let format_argument reader directive inner =
  let width = width_of_group reader directive and wanted = demands inner End_of_fmtty in
  either directive (Ignored_format_arg (width, wanted))
    (piece (fun it -> Format_arg (width, wanted, it)) (fun it -> Format_arg_ty (wanted, it)))

let substitution reader directive inner =
  let width = width_of_group reader directive and wanted = demands inner End_of_fmtty in
  if has directive '_' then
    { (skipped (Ignored_format_subst (width, wanted))) with demand = demands inner }
  else
    let link it = Format_subst (width, wanted, it) in
    piece link (fun it -> Format_subst_ty (wanted, wanted, it))

(* Refuses the options that mean nothing to a style. *)
let check_options reader directive style =
  let is_among styles = String.contains styles style and is_skipped = has directive '_' in
  let refuse option = clash reader directive option (if is_skipped then '_' else style) in
  let is_float = is_among "feEgGFhH" and is_integer = is_among "dixXou" in
  if is_skipped && is_among (if reader.is_strict then "at%@!," else "at") then
    clash reader directive "'_'" style;
  if reader.is_strict then begin
    let is_signed = (is_float || is_among "di") && not is_skipped in
    if has directive '+' && has directive ' ' then clash reader directive "'+'" ' ';
    if has directive '+' && not is_signed then refuse "'+'";
    if has directive ' ' && not is_signed then refuse "' '";
    let has_sign = has directive '+' || has directive ' ' in
    if has directive '#' && not (is_float || (is_integer && not has_sign)) then refuse "'#'";
    if directive.width <> Absent && is_among "Catr%@!,lnLN" then refuse "`padding'";
    if directive.precision <> Absent && not (is_float || (is_integer && not is_skipped)) then
      refuse "`precision'";
    if side directive = Zeros && is_among "sSbB" then refuse "0";
    if side directive = Zeros && is_integer && directive.precision <> Absent then
      clash reader directive "precision" '0'
  end

(* The pieces to the end of a reader, last first. *)
let rec pieces reader made =
  let start = reader.next in
  match peek reader with
  | None -> made
  | Some '%' -> pieces reader (conversion reader (directive reader) :: made)
  | Some '@' -> pieces reader (annotation reader :: made)
  | Some _ ->
    while not (is_over reader || String.contains "%@" (current reader)) do advance reader done;
    pieces reader (literal (since reader start) :: made)

and conversion reader directive =
  let style =
    match (directive.style, peek reader) with
    | ('l' | 'n' | 'L'), Some ('d' | 'i' | 'x' | 'X' | 'o' | 'u') -> take reader
    | style, _ -> style
  in
  let made = conversion_in reader directive style in
  check_options reader directive style;
  made

and conversion_in reader directive = function
  | ('d' | 'i' | 'x' | 'X' | 'o' | 'u') as style -> integer reader directive style
  | 'f' | 'e' | 'E' | 'g' | 'G' | 'F' | 'h' | 'H' -> float reader directive
  | 's' | 'S' | 'b' | 'B' -> word reader directive
  | 'c' -> character reader directive
  | 'C' ->
    either directive Ignored_caml_char (piece (fun it -> Caml_char it) (fun it -> Char_ty it))
  | 'l' -> counter directive Line_counter
  | 'n' -> counter directive Char_counter
  | 'L' | 'N' -> counter directive Token_counter
  | 'a' -> piece (fun it -> Alpha it) (fun it -> Alpha_ty it)
  | 't' -> piece (fun it -> Theta it) (fun it -> Theta_ty it)
  | 'r' when has directive '_' ->
    piece (skipped Ignored_reader).link (fun it -> Ignored_reader_ty it)
  | 'r' -> piece (fun it -> Reader it) (fun it -> Reader_ty it)
  | '[' -> set reader directive
  | '{' -> format_argument reader directive (pieces (nested reader '}') [])
  | '(' -> substitution reader directive (pieces (nested reader ')') [])
  | '!' -> plain (fun it -> Flush it)
  | ',' -> plain Fun.id
  | ('%' | '@') as escaped -> literal (String.make 1 escaped)
  | ('_' | '-' | '+' | '#' | ' ') as flag ->
    fail_at reader directive.percent
      ("flag " ^ shown flag ^ " is only allowed after the '%', before padding and precision")
  | other ->
    fail_at reader (reader.next - 1) ("invalid conversion \"%" ^ String.make 1 other ^ "\"")

and annotation reader =
  let start = reader.next in
  let simple hint = plain (fun rest -> Formatting_lit (hint, rest)) in
  advance reader;
  match peek reader with
  | None -> literal "@"
  | Some '%' when reader.next + 1 = reader.stop || reader.text.[reader.next + 1] <> '%' ->
    literal "@"
  | Some '<' -> (
    match bracketed_numbers reader ~most:1 with
    | [ size ] -> simple (Magic_size (since reader start, size))
    | _ -> simple (Scan_indic (take reader)))
  | Some _ -> (
    match take reader with
    | '[' -> opening reader (fun format -> Open_box format)
    | '{' -> opening reader (fun format -> Open_tag format)
    | ']' -> simple Close_box
    | '}' -> simple Close_tag
    | ',' -> simple (Break ("@,", 0, 0))
    | ' ' -> simple (Break ("@ ", 1, 0))
    | ';' -> (
      match bracketed_numbers reader ~most:2 with
      | [ spaces; offset ] -> simple (Break (since reader start, spaces, offset))
      | [ spaces ] -> simple (Break (since reader start, spaces, 0))
      | _ -> simple (Break ("@;", 1, 0)))
    | '?' -> simple FFlush
    | '\n' -> simple Force_newline
    | '.' -> simple Flush_newline
    | '@' -> simple Escaped_at
    | '%' -> advance reader; simple Escaped_percent
    | other -> simple (Scan_indic other))

and opening reader wrap =
  let start = reader.next in
  let inner, text =
    match bracketed reader with
    | Some within -> (pieces within [], since reader start)
    | None -> ([], "")
  in
  piece (fun rest -> Formatting_gen (wrap (Format (tree inner, text)), rest)) (demands inner)

let of_text ~is_strict text =
  tree (pieces { text; is_strict; next = 0; stop = String.length text } [])
(* Without it *)
