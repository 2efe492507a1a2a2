(* Local time, from a file in the format TZif (RFC 8536) or a rule such as
   "CET-1CEST,M3.5.0,M10.5.0/3" (POSIX). Times are whole seconds since 1970. *)

type offset = { ahead : int; is_summer : bool }

type day =
  | Ordinal of int
  | Ordinal_without_leap_day of int
  | Weekday of { month : int; week : int; weekday : int }

(* A change is on a day, at a second of the local time before it. *)
type rule =
  | Fixed of offset
  | Seasonal of { winter : offset; summer : offset; start : day * int; stop : day * int }

(* The rule holds from the last change on. *)
type t = { first : offset; changes : (float * offset) array; rule : rule option }

let universal = { ahead = 0; is_summer = false }

(* Looking up *)

let day_in year = function
  | Ordinal day -> Calendar.first_of year 0 +. float day
  | Ordinal_without_leap_day day when day < 60 -> Calendar.first_of year 0 +. float (day - 1)
  | Ordinal_without_leap_day day -> Calendar.first_of year 2 +. float (day - 60)
  | Weekday { month; week; weekday } ->
    let first = Calendar.first_of year month in
    let day = first +. float (((weekday - Calendar.weekday first + 7) mod 7) + (7 * (week - 1))) in
    let _, its_month, _ = Calendar.date day in
    if its_month = month then day else day -. 7.

let by_rule time = function
  | Fixed offset -> offset
  | Seasonal { winter; summer; start; stop } ->
    let year, _, _ = Calendar.date (fst (Calendar.divided time 86400)) in
    let moment (day, second) { ahead; _ } = (day_in year day *. 86400.) +. float (second - ahead) in
    let start = moment start winter and stop = moment stop summer in
    let has_started = start <= time and has_stopped = stop <= time in
    let is_summer =
      if start <= stop then has_started && not has_stopped else has_started || not has_stopped
    in
    if is_summer then summer else winter

let offset_at { first; changes; rule } time =
  let rec passed low high =
    let middle = (low + high) / 2 in
    if low = high then low
    else if fst changes.(middle) <= time then passed (middle + 1) high
    else passed low middle
  in
  match (passed 0 (Array.length changes), rule) with
  | count, Some rule when count = Array.length changes -> by_rule time rule
  | 0, _ -> first
  | count, _ -> snd changes.(count - 1)

(* Of a local time that occurs twice, the C library takes the one with the offset that it found
   last. One that is skipped is read as if the clocks had not changed yet. *)
let last_ahead = ref 0

let moment_of zone local =
  let rec refine tries ahead =
    let found = (offset_at zone (local -. float ahead)).ahead in
    if found = ahead then ahead else if tries = 0 then min ahead found else refine (tries - 1) found
  in
  last_ahead := refine 4 !last_ahead;
  local -. float !last_ahead

(* Reading a rule *)

exception Malformed

type cursor = { text : string; mutable at : int }

let peek cursor = Raw_bytes.peek cursor.text cursor.at
let advance cursor = cursor.at <- cursor.at + 1
let accept cursor wanted = peek cursor = wanted && (advance cursor; true)
let expect cursor wanted = if not (accept cursor wanted) then raise Malformed
let is_digit byte = byte >= '0' && byte <= '9'
let is_letter byte = Raw_bytes.lowercase byte >= 'a' && Raw_bytes.lowercase byte <= 'z'

let number cursor lowest highest =
  let rec more sum =
    let byte = peek cursor in
    if sum > highest || not (is_digit byte) then sum
    else (advance cursor; more ((10 * sum) + Char.code byte - Char.code '0'))
  in
  let found = if is_digit (peek cursor) then more 0 else -1 in
  if found < lowest || found > highest then raise Malformed else found

let skip_name cursor =
  let is_quoted = accept cursor '<' in
  let belongs byte = is_letter byte || (is_quoted && (is_digit byte || byte = '+' || byte = '-')) in
  let start = cursor.at in
  while belongs (peek cursor) do advance cursor done;
  if cursor.at - start < 3 then raise Malformed;
  if is_quoted then expect cursor '>'

let duration cursor =
  let is_negative = accept cursor '-' in
  if not is_negative then ignore (accept cursor '+');
  let sixtieths () = if accept cursor ':' then number cursor 0 59 else 0 in
  let hours = number cursor 0 167 in
  let minutes = sixtieths () in
  let seconds = (((hours * 60) + minutes) * 60) + sixtieths () in
  if is_negative then -seconds else seconds

let change cursor =
  let after_point lowest highest = expect cursor '.'; number cursor lowest highest in
  expect cursor ',';
  let day =
    if accept cursor 'J' then Ordinal_without_leap_day (number cursor 1 365)
    else if accept cursor 'M' then
      let month = number cursor 1 12 - 1 in
      let week = after_point 1 5 in
      Weekday { month; week; weekday = after_point 0 6 }
    else Ordinal (number cursor 0 365)
  in
  (day, if accept cursor '/' then duration cursor else 7200)

(* Without days for the changes, they are those of the United States. *)
let seasons cursor winter =
  skip_name cursor;
  let has_offset = peek cursor <> ',' && peek cursor <> '\000' in
  let ahead = if has_offset then -duration cursor else winter.ahead + 3600 in
  let cursor = if peek cursor = '\000' then { text = ",M3.2.0,M11.1.0"; at = 0 } else cursor in
  let start = change cursor in
  Seasonal { winter; summer = { ahead; is_summer = true }; start; stop = change cursor }

let rule_of text =
  let cursor = { text; at = 0 } in
  match skip_name cursor; { ahead = -duration cursor; is_summer = false } with
  | winter -> Some (try seasons cursor winter with Malformed -> Fixed winter)
  | exception Malformed -> None

(* Reading a file *)

let signed text offset size =
  if not (Bounds.spans (String.length text) offset size) then raise Malformed;
  let sum = ref (float (String.get_int8 text offset)) in
  for i = 1 to size - 1 do sum := (!sum *. 256.) +. float (String.get_uint8 text (offset + i)) done;
  !sum

(* The part with a header at "start", whose times have so many bytes, and where it ends. *)
let part text start size =
  let count index =
    let count = signed text (start + 20 + (4 * index)) 4 in
    if count < 0. || count > float (String.length text) then raise Malformed else truncate count
  in
  let times = start + 44 in
  let choices = times + (count 3 * size) in
  let kinds = choices + count 3 in
  let offset kind =
    if kind >= count 4 then raise Malformed;
    let at = kinds + (6 * kind) in
    { ahead = truncate (signed text at 4); is_summer = signed text (at + 4) 1 <> 0. }
  in
  let change i =
    let kind = truncate (signed text (choices + i) 1) land 255 in
    (signed text (times + (i * size)) size, offset kind)
  in
  let stop = kinds + (6 * count 4) + count 5 + (count 2 * (size + 4)) + count 1 + count 0 in
  ({ first = offset 0; changes = Array.init (count 3) change; rule = None }, stop)

(* A file of version 2 or later repeats its data with longer times, and ends with a rule. *)
let decoded text =
  if not (String.starts_with ~prefix:"TZif" text) then raise Malformed;
  let short, stop = part text 0 4 in
  if text.[4] = '\000' then short
  else
    let zone, stop = part text stop 8 in
    let last_line = Raw_bytes.from text (min (stop + 1) (String.length text)) in
    { zone with rule = rule_of (String.trim last_line) }

let of_file path =
  let largest = 1 lsl 20 in
  let contents source = really_input_string source (min largest (in_channel_length source)) in
  try Some (decoded (In_channel.with_open_bin path contents))
  with Sys_error _ | End_of_file | Malformed -> None

(* What is neither a file nor a rule means universal time. *)
let named name =
  let name = if Raw_bytes.peek name 0 = ':' then Raw_bytes.from name 1 else name in
  let folder = Option.value (Environment.find "TZDIR") ~default:"/usr/share/zoneinfo" in
  match of_file (if Raw_bytes.peek name 0 = '/' then name else folder ^ "/" ^ name) with
  | Some zone -> zone
  | None -> { first = universal; changes = [||]; rule = rule_of name }

let last_read : (string * t) option ref = ref None

let current () =
  let name = Option.value (Environment.find "TZ") ~default:"/etc/localtime" in
  match !last_read with
  | Some (its_name, zone) when its_name = name -> zone
  | _ ->
    let zone = named name in
    last_read := Some (name, zone);
    zone
