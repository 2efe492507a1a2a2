(* Options on the command line. *)

type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit

exception Help of string
exception Bad of string

(* What ends a parse: a line for the user, or a request for the list of options. *)
exception Complaint of string
exception Help_wanted

let current = ref 0

let find options (wanted : key) =
  List.find_map (fun (key, spec, _) -> if key = wanted then Some spec else None) options

(* The list of options *)

let help_keys = [ "-help"; "--help" ]

let with_help options =
  let help key = (key, Unit (fun () -> raise Help_wanted), " Display this list of options") in
  options @ List.map help (List.filter (fun key -> Option.is_none (find options key)) help_keys)

let choices opener separator closer = function
  | [] -> "<none>"
  | symbols -> opener ^ String.concat separator symbols ^ closer

let usage_string options heading =
  let line (key, spec, doc) =
    match spec with
    | _ when doc = "" -> ""
    | Symbol (symbols, _) -> "  " ^ key ^ " " ^ choices "{" "|" "}" symbols ^ doc ^ "\n"
    | _ -> "  " ^ key ^ " " ^ doc ^ "\n"
  in
  heading ^ "\n" ^ String.concat "" (List.map line (with_help options))

let usage options heading = prerr_string (usage_string options heading)

(* A doc starts with the name of the option's argument. This is where the rest of it starts. *)
let description_start doc =
  let past_spaces i = Search.in_string doc 1 (i + 1) (fun c -> c <> ' ') in
  match (String.index_opt doc '\t', String.index_opt doc ' ') with
  | Some i, _ | None, Some i -> past_spaces i
  | None, None -> String.length doc

let without_separator doc =
  match String.index_opt doc '\t' with
  | None -> doc
  | Some tab -> String.mapi (fun i c -> if i = tab then ' ' else c) doc

let align ?(limit = max_int) options =
  let options = with_help options in
  let width (key, spec, doc) =
    String.length key + match spec with Symbol _ -> 0 | _ -> description_start doc
  in
  let column = min limit (List.fold_left (fun most option -> max most (width option)) 0 options) in
  let spaces count = String.make (max 0 count) ' ' in
  let padded ((key, spec, doc) as option) =
    let start = description_start doc and plain = without_separator doc in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ -> (key, spec, "\n   " ^ spaces (column - start) ^ plain)
    | _ ->
      let padding = spaces (max 0 column - width option) in
      (key, spec, String.sub plain 0 start ^ padding ^ Raw_bytes.from plain start)
  in
  List.map padded options

(* Parsing *)

(* "place" is that of the word that was read last. Actions may change both. *)
type command = { words : string array ref; place : int ref; may_expand : bool }

let remaining { words; place; _ } =
  let first = min (!place + 1) (Array.length !words) in
  Array.sub !words first (Array.length !words - first)

(* "word" is the option as it was written, and "attached" is what follows an "=" in it. *)
let rec perform ({ words; place; _ } as command) word attached spec =
  let refuse argument wanted =
    let expectation = "option '" ^ word ^ "' expects " ^ wanted in
    raise (Complaint ("wrong argument '" ^ argument ^ "'; " ^ expectation))
  in
  let without_argument () = Option.iter (fun argument -> refuse argument "no argument") attached in
  let has_more () = !place + 1 < Array.length !words in
  let with_argument wanted convert act =
    let argument =
      match attached with
      | Some argument -> argument
      | None when has_more () -> !words.(!place + 1)
      | None -> raise (Complaint ("option '" ^ word ^ "' needs an argument"))
    in
    let result =
      match convert argument with
      | Some value -> act value
      | None -> refuse argument wanted
    in
    if attached = None then incr place;
    result
  in
  let with_string act = with_argument "a string" Option.some act in
  let with_int = with_argument "an integer" int_of_string_opt in
  let with_float = with_argument "a float" float_of_string_opt in
  match spec with
  | Unit act -> without_argument (); act ()
  | Set flag -> without_argument (); flag := true
  | Clear flag -> without_argument (); flag := false
  | Bool act -> with_argument "a boolean" bool_of_string_opt act
  | String act -> with_string act
  | Set_string cell -> with_string (fun text -> cell := text)
  | Int act -> with_int act
  | Set_int cell -> with_int (fun n -> cell := n)
  | Float act -> with_float act
  | Set_float cell -> with_float (fun x -> cell := x)
  | Symbol (symbols, act) ->
    let known text = if List.mem text symbols then Some text else None in
    with_argument ("one of: " ^ choices "" " " "" symbols) known act
  | Tuple specs ->
    without_argument ();
    List.iter (perform command word attached) specs
  | Rest act ->
    without_argument ();
    while has_more () do with_string act done
  | Rest_all act ->
    without_argument ();
    let rest = remaining command in
    place := !place + Array.length rest;
    act (Array.to_list rest)
  | Expand expand ->
    if not command.may_expand then
      invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
    let added = with_string expand in
    words := Array.concat [ Array.sub !words 0 (!place + 1); added; remaining command ]

let parse_option command options word =
  let unknown () =
    if List.mem word help_keys then raise Help_wanted
    else raise (Complaint ("unknown option '" ^ word ^ "'"))
  in
  match (find options word, String.index_opt word '=') with
  | Some spec, _ -> perform command word None spec
  | None, None -> unknown ()
  | None, Some sign -> (
    match find options (String.sub word 0 sign) with
    | Some spec -> perform command word (Some (Raw_bytes.from word (sign + 1))) spec
    | None -> unknown ())

let parse_command ({ words; place; _ } as command) options anonymous heading =
  let first = !place in
  incr place;
  try
    while !place < Array.length !words do
      let word = !words.(!place) in
      if Raw_bytes.peek word 0 = '-' then parse_option command !options word else anonymous word;
      incr place
    done
  with
  | Help_wanted -> raise (Help (usage_string !options heading))
  | Bad problem | Complaint problem ->
    let program = if first < Array.length !words then !words.(first) else "(?)" in
    raise (Bad (program ^ ": " ^ problem ^ ".\n" ^ usage_string !options heading))

let parse_and_expand_argv_dynamic place words options anonymous heading =
  parse_command { words; place; may_expand = true } options anonymous heading

let parse_argv_dynamic ?(current = current) words options anonymous heading =
  parse_command { words = ref words; place = current; may_expand = false } options anonymous heading

let parse_argv ?current words options anonymous heading =
  parse_argv_dynamic ?current words (ref options) anonymous heading

let or_exit parse =
  try parse () with
  | Bad message -> prerr_string message; exit 2
  | Help message -> print_string message; exit 0

let parse_dynamic options anonymous heading =
  or_exit (fun () -> parse_argv_dynamic Sys.argv options anonymous heading)

let parse options anonymous heading = parse_dynamic (ref options) anonymous heading

let parse_expand options anonymous heading =
  or_exit (fun () ->
      parse_and_expand_argv_dynamic (ref !current) (ref Sys.argv) (ref options) anonymous heading)

(* Files of arguments *)

let read_words terminator file =
  let channel = open_in_bin file and text = Buffer.create 256 in
  (try while true do Buffer.add_char text (input_char channel) done with End_of_file -> ());
  close_in channel;
  match List.rev (String.split_on_char terminator (Buffer.contents text)) with
  | "" :: words | words -> Array.of_list (List.rev words)

let read_arg0 file = read_words '\000' file

let read_arg file =
  let without_return line =
    if String.ends_with ~suffix:"\r" line then String.sub line 0 (String.length line - 1) else line
  in
  Array.map without_return (read_words '\n' file)

let write_words terminator file words =
  let channel = open_out_bin file in
  Array.iter (fun word -> output_string channel word; output_char channel terminator) words;
  close_out channel

let write_arg file words = write_words '\n' file words
let write_arg0 file words = write_words '\000' file words
