(* One number in a format of C's "printf", as OCaml's run-time system writes it. *)

let rec written show format i =
  let percent = Directive.next_percent format i in
  let before : string = Raw_bytes.sub format i (percent - i) in
  if percent = Raw_bytes.length format then before
  else
    let directive = Directive.parse format (percent + 1) in
    let own = if directive.Directive.style = '%' then "%" else show directive in
    before ^ own ^ written show format directive.Directive.after

(* The value has the type that the mark calls for, whatever the format says. *)
let integer size_mark format value =
  let show directive =
    if not (String.contains "diuxXo" directive.Directive.style) then
      invalid_arg "format_int: bad conversion";
    Conversion.any { directive with Directive.size_mark } value
  in
  written show format 0

let int format (n : int) = integer ' ' format n

let float format x =
  let show directive =
    if not (String.contains "feEgG" directive.Directive.style) then
      invalid_arg "format_float: bad conversion";
    Conversion.float directive x
  in
  written show format 0

(* "sign" is the flag that says what comes before a number that is not negative. *)
let hexadecimal x precision sign =
  let places = if precision < 0 then "" else "." ^ string_of_int precision in
  Conversion.float (Directive.parse (String.make 1 sign ^ places ^ "h") 0) x
