(* The part of Unix that asks about files and folders, and changes them. *)

open Unix_failure

let on_path call name file a b = check name file Kernel.(call3 call (path file) (int a) (int b))

let on_descriptor call name descriptor a b =
  check name "" Kernel.(call3 call (int descriptor) (int a) (int b))

(* Status *)

type file_perm = int

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

type stats = {
  st_dev : int;
  st_ino : int;
  st_kind : file_kind;
  st_perm : file_perm;
  st_nlink : int;
  st_uid : int;
  st_gid : int;
  st_rdev : int;
  st_size : int;
  st_atime : float;
  st_mtime : float;
  st_ctime : float;
}

(* A "struct statx", which is laid out alike on all machines. *)
let status call folder path flags =
  let record = Kernel.blank 256 and basic_fields = 0x7ff in
  let name = Kernel.path path in
  check call path Kernel.(call5 statx folder name (int flags) (int basic_fields) (address record));
  record

let status_of_path path = status "stat" Kernel.working_folder path 0
let status_of_link call path = status call Kernel.working_folder path 0x100

let status_of_descriptor call descriptor =
  if descriptor < 0 then fail EBADF call "" else status call (Kernel.int descriptor) "" 0x1000

let mode record = Kernel.get record 28 2
let size record = Kernel.get_int64 record 40

let kind record =
  match mode record lsr 12 with
  | 0o01 -> S_FIFO
  | 0o02 -> S_CHR
  | 0o04 -> S_DIR
  | 0o06 -> S_BLK
  | 0o12 -> S_LNK
  | 0o14 -> S_SOCK
  | _ -> S_REG

let device record offset =
  let major = Kernel.get record offset 4 and minor = Kernel.get record (offset + 4) 4 in
  ((minor lsr 8) lsl 20) lor (major lsl 8) lor (minor land 0xff)

(* Rounding must not carry it into the next second. *)
let timestamp record offset =
  let seconds = Kernel.get_float record offset 8 in
  let time = seconds +. (Kernel.get_float record (offset + 8) 4 /. 1e9) in
  if time = seconds +. 1. then Float.pred time else time

let stats_with st_size record =
  { st_dev = device record 136;
    st_ino = Kernel.get record 32 8;
    st_kind = kind record;
    st_perm = mode record land 0o7777;
    st_nlink = Kernel.get record 16 4;
    st_uid = Kernel.get record 20 4;
    st_gid = Kernel.get record 24 4;
    st_rdev = device record 128;
    st_size;
    st_atime = timestamp record 64;
    st_mtime = timestamp record 112;
    st_ctime = timestamp record 96 }

let stats call path record = stats_with (Unix_descriptors.narrowed call path (size record)) record
let stat path = stats "stat" path (status_of_path path)
let lstat path = stats "lstat" path (status_of_link "lstat" path)
let fstat descriptor = stats "fstat" "" (status_of_descriptor "fstat" descriptor)

module LargeFile = struct
  let widened record = (stats_with 0 record, size record)

  type stats = {
    st_dev : int;
    st_ino : int;
    st_kind : file_kind;
    st_perm : file_perm;
    st_nlink : int;
    st_uid : int;
    st_gid : int;
    st_rdev : int;
    st_size : int64;
    st_atime : float;
    st_mtime : float;
    st_ctime : float;
  }

  let stats record : stats =
    let small, st_size = widened record in
    { st_dev = small.st_dev; st_ino = small.st_ino; st_kind = small.st_kind;
      st_perm = small.st_perm; st_nlink = small.st_nlink; st_uid = small.st_uid;
      st_gid = small.st_gid; st_rdev = small.st_rdev; st_size; st_atime = small.st_atime;
      st_mtime = small.st_mtime; st_ctime = small.st_ctime }

  let stat path = stats (status_of_path path)
  let lstat path = stats (status_of_link "lstat" path)
  let fstat descriptor = stats (status_of_descriptor "fstat" descriptor)
  let lseek = Unix_descriptors.lseek_large

  let truncate path length =
    check "truncate" path (Kernel.call_with_length Kernel.truncate (Kernel.path path) length)

  let ftruncate descriptor length =
    check "ftruncate" "" (Kernel.call_with_length Kernel.ftruncate (Kernel.int descriptor) length)
end

let truncate path length = LargeFile.truncate path (Int64.of_int length)
let ftruncate descriptor length = LargeFile.ftruncate descriptor (Int64.of_int length)

(* Channels. A folder or a disc is no stream. *)

let channel_of call descriptor =
  match kind (status_of_descriptor call descriptor) with
  | S_REG | S_CHR | S_FIFO | S_SOCK -> Channel.make descriptor
  | S_DIR | S_BLK | S_LNK -> fail EINVAL call ""

let in_channel_of_descr descriptor : in_channel =
  Raw.cast { Channel.input = channel_of "in_channel_of_descr" descriptor }

let out_channel_of_descr descriptor : out_channel =
  Raw.cast (File.for_output (channel_of "out_channel_of_descr" descriptor))

let descriptor_of { Channel.descriptor; _ } =
  System_error.checked (if descriptor < 0 then System_error.bad_descriptor else descriptor)

let descr_of_in_channel (source : in_channel) = descriptor_of (Raw.cast source).Channel.input
let descr_of_out_channel (out : out_channel) = descriptor_of (Raw.cast out).Channel.output

(* Permissions and times *)

type access_permission = R_OK | W_OK | X_OK | F_OK

let access path permissions =
  let bit = function R_OK -> 4 | W_OK -> 2 | X_OK -> 1 | F_OK -> 0 in
  let bits = List.fold_left (fun bits it -> bits lor bit it) 0 permissions in
  on_path Kernel.access "access" path bits 0

let chmod path permissions = on_path Kernel.chmod "chmod" path permissions 0
let fchmod descriptor permissions = on_descriptor Kernel.fchmod "fchmod" descriptor permissions 0
let chown path user group = on_path Kernel.chown "chown" path user group
let fchown descriptor user group = on_descriptor Kernel.fchown "fchown" descriptor user group
let umask mask = checked "umask" "" (Kernel.call1 Kernel.umask (Kernel.int mask))

let utimes path accessed modified =
  let times =
    if accessed = 0. && modified = 0. then Kernel.int 0
    else Kernel.address (Bytes.cat (Unix_clock.timespec accessed) (Unix_clock.timespec modified))
  in
  check "utimes" path (Kernel.call3 Kernel.utimensat Kernel.working_folder (Kernel.path path) times)

(* Names *)

(* The error names the path that cannot be passed, or else the one that is given. *)
let on_two_paths name subject first second call =
  List.iter (fun path -> if Process.has_zero path then fail ENOENT name path) [ first; second ];
  check name subject (call (Kernel.path first) (Kernel.path second))

let unlink path = check "unlink" path (File.unlink (File.terminated path))
let rename source target = on_two_paths "rename" source source target (Kernel.call2 Kernel.rename)

let mkfifo path permissions =
  on_path Kernel.mknod "mkfifo" path (0o010000 lor (permissions land 0o7777)) 0

let link ?(follow = false) source target =
  let flags = Kernel.int (if follow then 0x400 else 0) in
  on_two_paths "link" target source target (fun source target ->
      Kernel.(call5 linkat working_folder source working_folder target flags))

let has_symlink () = true

let symlink ?to_dir:(_ : bool option) source target =
  on_two_paths "symlink" target source target (Kernel.call2 Kernel.symlink)

let link_target link =
  let target = Bytes.create Folder.longest_path in
  let length = Kernel.(call3 readlink (path link) (address target) (int Folder.longest_path)) in
  if length < 0 then Error length else Ok (Bytes.sub_string target 0 length)

let readlink path = obtained "readlink" path (link_target path)

(* The names that are walked are the last one first, and none of them is a link. *)
let realpath path =
  let most_links = 40 and parts = String.split_on_char '/' in
  let joined walked = "/" ^ String.concat "/" (List.rev walked) in
  let rec walk links walked = function
    | [] -> joined walked
    | ("" | ".") :: rest -> walk links walked rest
    | ".." :: rest -> walk links (match walked with [] -> [] | _ :: above -> above) rest
    | name :: rest ->
      (match link_target (joined (name :: walked)) with
       | Ok _ when links = most_links -> fail ELOOP "realpath" path
       | Ok target ->
         walk (links + 1) (if target.[0] = '/' then [] else walked) (parts target @ rest)
       | Error result when result = System_error.invalid -> walk links (name :: walked) rest
       | Error result -> fail_with result "realpath" path)
  in
  (* The kernel finds what is wrong with the path, such as a file where a folder should be. *)
  check "realpath" path (File.mode (File.terminated path));
  let start = if path.[0] = '/' then "" else obtained "realpath" path (Folder.working ()) in
  walk 0 [] (parts (start ^ "/" ^ path))

(* Folders *)

type dir_handle = Folder.t

let mkdir path permissions = on_path Kernel.mkdir "mkdir" path permissions 0
let rmdir path = on_path Kernel.rmdir "rmdir" path 0 0
let chdir path = on_path Kernel.chdir "chdir" path 0 0
let chroot path = on_path Kernel.chroot "chroot" path 0 0
let getcwd () = obtained "getcwd" "" (Folder.working ())
let opendir path = obtained "opendir" path (Folder.start path)
let still_open call folder = if folder.Folder.descriptor < 0 then fail EBADF call "" else folder
let rewinddir folder = Folder.rewind (still_open "rewinddir" folder)
let closedir folder = Folder.close (still_open "closedir" folder)

let readdir folder =
  match Folder.next (still_open "readdir" folder) with
  | Some name -> name
  | None -> raise End_of_file
