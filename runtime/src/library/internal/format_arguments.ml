(* Takes the arguments of a format for printing, which the type checker has matched with its
   directives. The type of each step depends on the text of the format, hence the casts. *)

open Directive

(* A value of any type. *)
type argument

(* The arguments that are still to be printed. *)
type t = { mutable rest : argument list }

let rec reversed arguments onto =
  match arguments with
  | [] -> onto
  | argument :: rest -> reversed rest (argument :: onto)

let count directive =
  let star number = if number = starred then 1 else 0 in
  match directive.style with
  | _ when has_flag directive '_' -> 0
  | '%' | '@' | ',' | '!' -> 0
  | 'a' -> 2
  | _ -> 1 + star directive.width + star directive.precision

(* Takes those from place "i" on. "taken" has the last first. *)
let rec take_from finish text i taken =
  let percent = next_percent text i in
  if percent = String.length text then Raw.cast (finish taken)
  else
    match Raw_bytes.peek text (percent + 1) with
    | 's' | 'd' | 't' -> take_some 1 finish text (percent + 2) taken
    | 'a' -> take_some 2 finish text (percent + 2) taken
    | _ ->
      let directive = parse text (percent + 1) in
      let go_on taken = take_from finish text directive.after taken in
      if directive.style <> '(' then take_some (count directive) finish text directive.after taken
      else if has_flag directive '_' then take_from go_on directive.inner 0 taken
      else Raw.cast (fun inner -> take_from go_on (Raw.cast inner) 0 (inner :: taken))

and take_some count finish text i (taken : argument list) : argument =
  if count = 0 then take_from finish text i taken
  else Raw.cast (fun argument -> take_some (count - 1) finish text i (argument :: taken))

(* The function that takes them all, and then gives them to "finish". *)
let take finish format =
  let text = string_of_format format in
  Raw.cast (take_from (fun taken -> Raw.cast (finish text (reversed taken []))) text 0 [])

let skip finish format =
  Raw.cast (take_from (fun _ -> Raw.cast (finish ())) (string_of_format format) 0 [])

(* Using them *)

let next arguments =
  match arguments.rest with
  | [] -> invalid_arg "Printf: too few arguments"
  | argument :: rest ->
    arguments.rest <- rest;
    Raw.cast argument

let without_stars arguments directive =
  if directive.width <> starred && directive.precision <> starred then directive
  else
    let filled number = if number = starred then given (next arguments) else number in
    let width = filled directive.width in
    { directive with width; precision = filled directive.precision }

(* The text of a directive that stands for text. *)
let converted arguments directive =
  match directive.style with
  | _ when has_flag directive '_' -> invalid_arg "Printf: bad conversion %_"
  | '[' -> invalid_arg "Printf: bad conversion %["
  | '%' -> "%"
  | '@' -> "@"
  | _ ->
    let directive = without_stars arguments directive in
    Conversion.any directive (next arguments)

(* What the printer of a "%a" or a "%t" makes of a target. *)
let printed arguments style target =
  let printer = next arguments in
  if style = 't' then printer target
  else
    let value = next arguments in
    Raw.cast printer target value
