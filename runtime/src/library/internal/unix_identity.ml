(* The part of Unix that knows users, groups, the name of the machine and the environment. *)

open Unix_failure

let getuid () = checked "getuid" "" (Kernel.call0 Kernel.getuid)
let geteuid () = checked "geteuid" "" (Kernel.call0 Kernel.geteuid)
let getgid () = checked "getgid" "" (Kernel.call0 Kernel.getgid)
let getegid () = checked "getegid" "" (Kernel.call0 Kernel.getegid)
let setuid user = check "setuid" "" (Kernel.call1 Kernel.setuid (Kernel.int user))
let setgid group = check "setgid" "" (Kernel.call1 Kernel.setgid (Kernel.int group))

let getgroups () =
  let ask room table = checked "getgroups" "" Kernel.(call2 getgroups (int room) (address table)) in
  let room = ask 0 Bytes.empty in
  let table = Kernel.blank (4 * room) in
  Array.init (min room (ask room table)) (fun i -> Kernel.get table (4 * i) 4)

let set_groups call groups =
  let table = Kernel.blank (4 * Array.length groups) in
  Array.iteri (fun i group -> Kernel.set table (4 * i) 4 group) groups;
  check call "" Kernel.(call2 setgroups (int (Array.length groups)) (address table))

let setgroups groups = set_groups "setgroups" groups

let gethostname () =
  let names = Kernel.blank 390 in
  check "gethostname" "" Kernel.(call1 uname (address names));
  Kernel.get_text names 65

(* Accounts. Only the local files are consulted. *)

type passwd_entry = {
  pw_name : string;
  pw_passwd : string;
  pw_uid : int;
  pw_gid : int;
  pw_gecos : string;
  pw_dir : string;
  pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

let lines path = try In_channel.with_open_bin path In_channel.input_lines with Sys_error _ -> []

(* A line that is a comment, or is malformed, has no entry. *)
let entries path entry =
  let of_line line =
    if Raw_bytes.peek line 0 = '#' then None
    else try Some (entry (String.split_on_char ':' line)) with Failure _ | Not_found -> None
  in
  List.filter_map of_line (lines path)

let users () =
  entries "/etc/passwd" (function
    | [ pw_name; pw_passwd; user; group; pw_gecos; pw_dir; pw_shell ] ->
      let pw_uid = int_of_string user and pw_gid = int_of_string group in
      { pw_name; pw_passwd; pw_uid; pw_gid; pw_gecos; pw_dir; pw_shell }
    | _ -> raise Not_found)

let groups () =
  entries "/etc/group" (function
    | [ gr_name; gr_passwd; group; members ] ->
      let members = List.filter (fun it -> it <> "") (String.split_on_char ',' members) in
      { gr_name; gr_passwd; gr_gid = int_of_string group; gr_mem = Array.of_list members }
    | _ -> raise Not_found)

let getpwnam name = List.find (fun it -> it.pw_name = name) (users ())
let getpwuid user = List.find (fun it -> it.pw_uid = user) (users ())
let getgrnam name = List.find (fun it -> it.gr_name = name) (groups ())
let getgrgid group = List.find (fun it -> it.gr_gid = group) (groups ())

let initgroups name group =
  let other it = if it.gr_gid <> group && Array.mem name it.gr_mem then Some it.gr_gid else None in
  set_groups "initgroups" (Array.of_list (group :: List.filter_map other (groups ())))

let getlogin () =
  try (getpwuid (int_of_string (String.concat "" (lines "/proc/self/loginuid")))).pw_name
  with Failure _ | Not_found -> fail ENOENT "getlogin" ""

(* The environment. A program with more rights than its user does not trust that. *)

let is_privileged () = Kernel.(call0 getuid <> call0 geteuid || call0 getgid <> call0 getegid)
let unsafe_environment () = Array.copy (Environment.entries ())
let environment () = if is_privileged () then [||] else unsafe_environment ()
let unsafe_getenv name = Search.found (Environment.find name)
let getenv name = if is_privileged () then raise Not_found else unsafe_getenv name

let putenv name value =
  let entry = name ^ "=" ^ value in
  if Process.has_zero entry then fail EINVAL "putenv" name else Environment.put entry
