(* A format is its text, whose directives the type checker has matched with the arguments. Nothing
   is written until the last argument has come. *)

let _has flags flag = String.contains flags flag

(* Zeros go between a sign or a prefix and the digits. *)
let _pad flags width prefix digits =
  let room = abs width - String.length prefix - String.length digits in
  if room <= 0 then prefix ^ digits
  else if width < 0 || _has flags '-' then prefix ^ digits ^ String.make room ' '
  else if _has flags '0' then prefix ^ String.make room '0' ^ digits
  else String.make room ' ' ^ prefix ^ digits

let _without_zero flags = String.map (fun flag -> if flag = '0' then '_' else flag) flags
let _sign flags is_negative = if is_negative then "-" else if _has flags '+' then "+" else if _has flags ' ' then " " else ""

let rec _grouped digits =
  let n = String.length digits in
  if n <= 3 then digits else _grouped (String.sub digits 0 (n - 3)) ^ "_" ^ String.sub digits (n - 3) 3

(* "digits" gives those of the number without sign, or of its negation, in a base. *)
let _integer flags width precision style is_negative digits =
  let is_signed = style = 'd' || style = 'i' in
  let is_marked = _has flags '#' && digits false 10 <> "0" in
  let prefix, digits =
    match style with
    | 'x' -> ((if is_marked then "0x" else ""), digits false 16)
    | 'X' -> ((if is_marked then "0X" else ""), String.uppercase_ascii (digits false 16))
    | 'o' -> ((if is_marked then "0" else ""), digits false 8)
    | _ ->
      let digits = digits (is_signed && is_negative) 10 in
      ((if is_signed then _sign flags is_negative else ""), if is_marked then _grouped digits else digits) in
  if precision < 0 then _pad flags width prefix digits
  else _pad (_without_zero flags) width prefix (_pad "0" precision "" digits)

let _hexadecimal precision x =
  let exponent = if x = 0. then 0 else max 1 (_biased_exponent x) - 1023 in
  let scaled = ldexp (abs_float x) (-exponent) in
  let scaled = if _below precision 13 then ldexp (_nearest (ldexp scaled (4 * precision))) (-4 * precision) else scaled in
  let rec digits rest count =
    if count = precision || precision < 0 && rest = 0. then ""
    else let whole = floor (16. *. rest) in _unsigned 16 (truncate whole) ^ digits (16. *. rest -. whole) (count + 1) in
  let fraction = digits (scaled -. floor scaled) 0 in
  "0x" ^ string_of_int (truncate scaled) ^ (if fraction = "" then "" else "." ^ fraction)
  ^ (if exponent < 0 then "p" else "p+") ^ string_of_int exponent

let _real flags width precision style x =
  let places = if precision >= 0 then precision else if style = 'F' then 12 else 6 in
  let digits =
    match style with
    | 'F' | 'h' | 'H' when not (_is_finite x) ->
      if x <> x then "nan" else if style = 'F' && x < 0. then "neg_infinity" else "infinity"
    | 'F' -> valid_float_lexem (_float_text 'g' places x)
    | 'h' | 'H' -> _hexadecimal precision x
    | _ -> _float_text (Char.lowercase_ascii style) places x in
  let sign = if style = 'F' && not (_is_finite x) then "" else _sign flags (_is_negative x) in
  let digits = match style with 'E' | 'G' | 'H' -> String.uppercase_ascii digits | _ -> digits in
  _pad (if _is_finite x then flags else _without_zero flags) width sign digits

let _convert flags width precision style value =
  let plain text = _pad (_without_zero flags) width "" text in
  match style with
  | 's' -> plain (_magic value)
  | 'S' -> plain ("\"" ^ String.escaped (_magic value) ^ "\"")
  | 'c' -> String.make 1 (_magic value)
  | 'C' -> "'" ^ Char.escaped (_magic value) ^ "'"
  | 'b' | 'B' -> plain (string_of_bool (_magic value))
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> _real flags width precision style (_magic value)
  | _ when _is_immediate value ->
    let n = _magic value in
    _integer flags width precision style (n < 0) (fun negated base -> _unsigned base (if negated then -n else n))
  | _ ->
    let n = _magic value in
    let bits = if _has flags 'l' then _low_half n else n in
    _integer flags width precision style (n._a < 0) (fun negated base -> _wide_digits base (if negated then _wide_negate n else bits))

(* Where the text goes: how to write it, how to run a printer of "%a" or "%t", and how to flush. *)
type _sink = { _write : string -> unit; _run : (unit -> unit) -> unit; _flush : unit -> unit }

(* Takes the arguments of a format one by one, and then gives "finish" what to do with a sink. *)
let _interpret finish format =
  let text = string_of_format format in
  let rec from i steps =
    let percent = String._scan text 1 i (fun c -> c = '%') in
    let steps = if percent = i then steps else written (String.sub text i (percent - i)) steps in
    if percent = String.length text then
      _magic (finish (fun sink -> List.iter (fun step -> step sink) (List.rev steps)))
    else
      let i = String._scan text 1 (percent + 1) (fun c -> not (String.contains "-+ #0" c)) in
      let flags = String.sub text (percent + 1) (i - percent - 1) in
      number i (fun width i ->
          if text.[i] = '.' then number (i + 1) (fun precision i -> directive flags width precision i steps)
          else directive flags width (-1) i steps)
  and written piece steps = (fun sink -> sink._write piece) :: steps
  and number i next =
    let rec digits n i = match text.[i] with '0' .. '9' as c -> digits (10 * n + _digit_value c) (i + 1) | _ -> next n i in
    if text.[i] = '*' then _magic (fun n -> next n (i + 1)) else digits 0 i
  and directive flags width precision i steps =
    match text.[i] with
    | ('%' | '@') as c -> from (i + 1) (written (String.make 1 c) steps)
    | ',' -> from (i + 1) steps
    | ('l' | 'L') as size when String.contains "diuxXo" (_at text (i + 1)) -> directive (flags ^ String.make 1 size) width precision (i + 1) steps
    | '!' -> from (i + 1) ((fun sink -> sink._flush ()) :: steps)
    | 't' -> _magic (fun printer -> from (i + 1) ((fun sink -> sink._run printer) :: steps))
    | 'a' -> _magic (fun printer value -> from (i + 1) ((fun sink -> sink._run (fun out -> printer out value)) :: steps))
    | style -> _magic (fun value -> from (i + 1) (written (_convert flags width precision style value) steps)) in
  _magic (from 0 [])

let kfprintf (next : out_channel -> 'd) out (format : ('b, out_channel, unit, 'd) format4) : 'b =
  let sink = { _write = output_string out; _run = (fun printer -> printer (_magic out)); _flush = (fun () -> flush out) } in
  _interpret (fun write -> write sink; next out) format

let kbprintf (next : Buffer.t -> 'd) b (format : ('b, Buffer.t, unit, 'd) format4) : 'b =
  let sink = { _write = Buffer.add_string b; _run = (fun printer -> printer (_magic b)); _flush = ignore } in
  _interpret (fun write -> write sink; next b) format

let ksprintf (next : string -> 'd) (format : ('b, unit, string, 'd) format4) : 'b =
  let finish write =
    let b = Buffer.create 32 in
    write { _write = Buffer.add_string b; _run = (fun printer -> Buffer.add_string b (_magic (printer ()))); _flush = ignore };
    next (Buffer.contents b) in
  _interpret finish format

let ikfprintf (next : 'b -> 'd) (out : 'b) (format : ('a, 'b, 'c, 'd) format4) : 'a = _interpret (fun _ -> next out) format
let ikbprintf (next : Buffer.t -> 'd) b (format : ('b, Buffer.t, unit, 'd) format4) : 'b = ikfprintf next b format
let fprintf out format = kfprintf ignore out format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let bprintf b format = kbprintf ignore b format
let sprintf format = ksprintf (fun text -> text) format
let ifprintf out format = ikfprintf ignore out format
let ibprintf b format = ikbprintf ignore b format
let kprintf = ksprintf
