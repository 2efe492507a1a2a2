(* Names of files, by the conventions of Unix. *)

let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"

let is_relative name = not (String.starts_with ~prefix:"/" name)

let is_implicit name =
  let starts prefix = String.starts_with ~prefix name in
  not (starts "/" || starts "./" || starts "../")

let concat folder name =
  if folder = "" || String.ends_with ~suffix:"/" folder then folder ^ name else folder ^ "/" ^ name

(* Each of these is a length: that of what is left without the slashes, or the other characters,
   that are just before "stop". *)
let without_slashes name stop = Search.in_string name (-1) (stop - 1) (fun c -> c <> '/') + 1
let without_component name stop = Search.in_string name (-1) (stop - 1) (fun c -> c = '/') + 1

let basename name =
  let stop = without_slashes name (String.length name) in
  let start = without_component name stop in
  if name = "" then current_dir_name
  else if stop = 0 then "/"
  else String.sub name start (stop - start)

let dirname name =
  let last_start = without_component name (without_slashes name (String.length name)) in
  let stop = without_slashes name last_start in
  if stop > 0 then String.sub name 0 stop else if is_relative name then current_dir_name else "/"

(* Suffixes *)

let check_suffix name suffix = String.ends_with ~suffix name

let chop_suffix name suffix =
  let kept = String.length name - String.length suffix in
  if kept < 0 then invalid_arg "Filename.chop_suffix" else String.sub name 0 kept

let chop_suffix_opt ~suffix name =
  if check_suffix name suffix then Some (chop_suffix name suffix) else None

(* The dots that a component starts with begin no extension. *)
let extension name =
  let stop = String.length name in
  let stem = Search.in_string name 1 (without_component name stop) (fun c -> c <> '.') in
  let dot = Search.in_string name (-1) (stop - 1) (fun c -> c = '.') in
  if dot > stem then String.sub name dot (stop - dot) else ""

let remove_extension name = chop_suffix name (extension name)

let chop_extension name =
  if extension name = "" then invalid_arg "Filename.chop_extension" else remove_extension name

(* Commands of the shell *)

let quote word = "'" ^ String.concat "'\\''" (String.split_on_char '\'' word) ^ "'"

let quote_command command ?stdin ?stdout ?stderr arguments =
  let redirection sign = function None -> "" | Some file -> sign ^ quote file in
  String.concat " " (List.map quote (command :: arguments))
  ^ redirection " <" stdin ^ redirection " >" stdout
  ^ if stderr <> None && stderr = stdout then " 2>&1" else redirection " 2>" stderr

(* Temporary files *)

let temp_dir_name = match Sys.getenv_opt "TMPDIR" with Some folder -> folder | None -> "/tmp"
let temporary_folder = ref temp_dir_name
let get_temp_dir_name () = !temporary_folder
let set_temp_dir_name folder = temporary_folder := folder

(* It is apart from the program's generator, whose sequence must not change. *)
let generator = lazy (Random.State.make_self_init ())

let random_digits () =
  let bits = Random.State.bits (Lazy.force generator) in
  String.init 6 (fun i -> Integer_printing.digit ((bits lsr (4 * i)) land 15))

(* "create" must fail if the name is taken. *)
let with_fresh_name folder prefix suffix create =
  let rec attempt tries_left =
    try create (concat folder (prefix ^ random_digits () ^ suffix))
    with Sys_error _ when tries_left > 0 -> attempt (tries_left - 1)
  in
  attempt 1000

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = !temporary_folder) prefix
    suffix =
  with_fresh_name temp_dir prefix suffix (fun name ->
      (name, open_out_gen (Open_wronly :: Open_creat :: Open_excl :: mode) perms name))

let temp_file ?temp_dir prefix suffix =
  let name, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  name

let temp_dir ?(temp_dir = !temporary_folder) ?(perms = 0o700) prefix suffix =
  with_fresh_name temp_dir prefix suffix (fun name -> Sys.mkdir name perms; name)
