(* The process, its environment, and the files that it can name. *)

external argument_count : unit -> int = "%argument_count"
external argument_byte : int -> int -> char = "%argument_byte"

let argv =
  Array.init (argument_count ()) (fun n ->
      let rec length i = if argument_byte n i = '\000' then i else length (i + 1) in
      String.init (length 0) (argument_byte n))

let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let word_size = Raw.word_size
let int_size = Raw.word_size - 1
let max_array_length = Bounds.most_words
let max_floatarray_length = Bounds.most_floats
let max_string_length = Bounds.most_bytes
let ocaml_version = "4.13.1"
let big_endian = Raw.is_big_endian ()
let interactive = ref false

type backend_type = Native | Bytecode | Other of string

let backend_type = Native

external opaque_identity : 'a -> 'a = "%opaque"
external executable_path : bytes -> int = "%executable_path"

let time () =
  let user, kernel = Usage.times Usage.own in
  user +. kernel

let getenv_opt = Environment.find
let getenv name = Search.found (getenv_opt name)

let check subject result = ignore (System_error.checked_at subject result)

let command text =
  if Process.has_zero text then check text System_error.invalid;
  let result, status = Process.command text in
  check text result;
  if Process.fatal_signal status = 0 then Process.exit_code status else 255

(* Files and folders *)

let remove path = check path (File.unlink (File.terminated path))
let chdir path = check path (Kernel.call1 Kernel.chdir (Kernel.path path))
let rmdir path = check path (Kernel.call1 Kernel.rmdir (Kernel.path path))

let mkdir path permissions =
  check path (Kernel.call2 Kernel.mkdir (Kernel.path path) (Kernel.int permissions))

let rename source target =
  let check_whole path = if String.contains path '\000' then check path System_error.no_such_file in
  check_whole source;
  check_whole target;
  ignore (System_error.checked Kernel.(call2 rename (path source) (path target)))

let getcwd () =
  match Folder.working () with
  | Ok path -> path
  | Error result -> raise (Sys_error (System_error.reason (-result)))

let readdir path =
  let rec gather folder names =
    match Folder.next folder with
    | Some ("." | "..") -> gather folder names
    | Some name -> gather folder (name :: names)
    | None -> Folder.close folder; Array.of_list (List.rev names)
  in
  match Folder.start path with
  | Ok folder -> gather folder []
  | Error result -> check path result; [||]

(* The type of a file is the high bits of its mode. *)
let type_of mode = mode land 0o170000
let directory = 0o040000
let regular = 0o100000

let mode path = File.mode (File.terminated path)
let file_exists path = mode path >= 0
let is_directory path = type_of (System_error.checked_at path (mode path)) = directory
let is_regular_file path = type_of (System_error.checked_at path (mode path)) = regular

let is_regular path =
  let mode = mode path in
  mode >= 0 && type_of mode = regular

(* Where a shell would find a command, or else its name. *)
let on_the_path name =
  let within folder = (if folder = "" then "." else folder) ^ "/" ^ name in
  match getenv_opt "PATH" with
  | Some folders when not (String.contains name '/') ->
    let candidates = List.map within (String.split_on_char ':' folders) in
    (match List.find_opt is_regular candidates with Some path -> path | None -> name)
  | _ -> name

(* The kernel's path leads nowhere if the file has been deleted, or never had a name. *)
let executable_name =
  let longest_path = 4096 in
  let buffer = Raw_bytes.create longest_path in
  let path = Raw_bytes.sub buffer 0 (max 0 (executable_path buffer)) in
  if is_regular path then path
  else on_the_path (if Array.length argv = 0 then "" else argv.(0))

(* Signals *)

type signal_behavior = Signal.behavior =
  | Signal_default | Signal_ignore | Signal_handle of (int -> unit)

exception Break

let sigabrt = -1
let sigalrm = -2
let sigfpe = -3
let sighup = -4
let sigill = -5
let sigint = -6
let sigkill = -7
let sigpipe = -8
let sigquit = -9
let sigsegv = -10
let sigterm = -11
let sigusr1 = -12
let sigusr2 = -13
let sigchld = -14
let sigcont = -15
let sigstop = -16
let sigtstp = -17
let sigttin = -18
let sigttou = -19
let sigvtalrm = -20
let sigprof = -21
let sigbus = -22
let sigpoll = -23
let sigsys = -24
let sigtrap = -25
let sigurg = -26
let sigxcpu = -27
let sigxfsz = -28

let signal = Signal.install
let set_signal number behavior = ignore (signal number behavior)
let poll_actions = Signal.run_pending

let catch_break wanted =
  set_signal sigint (if wanted then Signal_handle (fun _ -> raise Break) else Signal_default)

(* The run-time system. It has no variants, and nothing to warn of. *)

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_release = { major = 4; minor = 13; patchlevel = 1; extra = None }
let development_version = false
let runtime_variant () = ""
let wants_warnings = ref false
let enable_runtime_warnings wanted = wants_warnings := wanted
let runtime_warnings_enabled () = !wants_warnings

(* In the form of OCAMLRUNPARAM. *)
let runtime_parameters () =
  let settings = Gc.get () in
  let setting (letter, number) = letter ^ "=" ^ string_of_int number in
  String.concat ","
    (List.map setting
       [ ("a", settings.Gc.allocation_policy);
         ("b", Bool.to_int (Printexc.backtrace_status ()));
         ("H", 0);
         ("i", settings.Gc.major_heap_increment);
         ("l", settings.Gc.stack_limit);
         ("o", settings.Gc.space_overhead);
         ("O", settings.Gc.max_overhead);
         ("p", 0);
         ("s", settings.Gc.minor_heap_size);
         ("t", 0);
         ("v", settings.Gc.verbose);
         ("w", settings.Gc.window_size);
         ("W", Bool.to_int !wants_warnings) ])

module Immediate64 = struct
  module type Non_immediate = sig type t end
  module type Immediate = sig type t [@@immediate] end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) = struct
    type t [@@immediate64]

    (* With layer gadt *)
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr
    (* Without it
    type 'a repr = Immediate | Non_immediate
    *)

    let repr : t repr = if word_size = 64 then Raw.cast Immediate else Raw.cast Non_immediate
  end
end
