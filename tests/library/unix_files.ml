(* Unix on files, folders and descriptors. *)
open Check
open Unix

let octal = Printf.sprintf "%o"
let large = Int64.to_string
let odd = [ ""; "absent"; "f/a"; "f\000" ]
let write_all descriptor text = ignore (write_substring descriptor text 0 (String.length text))

let take descriptor count =
  let buffer = Bytes.create count in
  Bytes.sub_string buffer 0 (read descriptor buffer 0 count)

let kind = function
  | S_REG -> "file" | S_DIR -> "folder" | S_CHR -> "characters" | S_BLK -> "blocks" | S_LNK -> "link"
  | S_FIFO -> "fifo" | S_SOCK -> "socket"

let status it =
  let size = if it.st_kind = S_DIR then "" else " " ^ int it.st_size ^ " " ^ int it.st_nlink in
  kind it.st_kind ^ " " ^ octal it.st_perm ^ size

let () =
  ignore (umask 0o027);
  show "umask" octal (fun () -> umask 0o022);
  let f = openfile "f" [ O_RDWR; O_CREAT; O_EXCL; O_CLOEXEC ] 0o666 in
  each "openfile" unit (fun path -> close (openfile path [ O_RDONLY ] 0)) odd;
  show "exclusive" unit (fun () -> close (openfile "f" [ O_CREAT; O_EXCL ] 0));
  each2 "write" int (write_substring f "abcdef") [ -1; 0; 4 ] [ 0; 3 ];
  each2 "single_write" int (single_write_substring f "ghi") [ 1; 4 ] [ 0; 2 ];
  each2 "lseek" int (lseek f) [ 1; -2; -9 ] [ SEEK_SET; SEEK_CUR; SEEK_END ];
  show "read" string (fun () -> ignore (lseek f 1 SEEK_SET); take f 10);
  show "read" int (fun () -> read f (Bytes.create 1) 1 1);
  let appending = openfile "f" [ O_WRONLY; O_APPEND; O_SYNC; O_NOCTTY ] 0 in
  write_all appending "end";
  show "appended" string (fun () -> fsync appending; take f 10);
  show "unreadable" string (fun () -> take appending 1);
  each "ftruncate" status (fun length -> ftruncate f length; fstat f) [ 3; 100; -1 ];
  each "truncate" status (fun path -> truncate path 2; stat path) ("f" :: odd);
  each "fchmod" status (fun mode -> fchmod f mode; fstat f) [ 0o4751; 0o644 ];
  each "lockf" unit (fun command -> lockf f command 0) [ F_TEST; F_LOCK; F_TLOCK; F_RLOCK; F_TRLOCK; F_ULOCK ];
  each "lockf" unit (fun length -> lockf appending F_RLOCK length) [ 1; -100 ];
  show "fchown" unit (fun () -> fchown f (-1) (getegid ()); chown "f" (geteuid ()) (-1));
  show "owner" bool (fun () -> (fstat f).st_uid = geteuid () && (fstat f).st_gid = getegid ());
  show "isatty" bool (fun () -> isatty f);
  close appending;
  each "closed" unit (fun use -> use appending)
    [ close; fsync; set_nonblock; clear_nonblock; set_close_on_exec; clear_close_on_exec;
      (fun it -> ignore (dup it)); (fun it -> dup2 it f); (fun it -> ignore (fstat it));
      (fun it -> write_all it "a"); (fun it -> ignore (lseek it 0 SEEK_SET));
      (fun it -> ignore (in_channel_of_descr it)); (fun it -> ignore (out_channel_of_descr it));
      (fun it -> ignore (select [ it ] [] [] 0.)); (fun it -> fchmod it 0); (fun it -> ftruncate it 0) ];
  (* The file has no blocks. *)
  each "large" large (fun length -> LargeFile.ftruncate f length; (LargeFile.fstat f).LargeFile.st_size)
    [ 0x1_8000_0001L; 0xffff_ffffL ];
  show "large" large (fun () -> LargeFile.truncate "f" 0x2_c000_0000L; LargeFile.lseek f (-1L) SEEK_END);
  ftruncate f 2;
  close f

let () =
  each "mkdir" unit (fun path -> mkdir path 0o777) [ "d"; "d"; ""; "f/a" ];
  each "mkfifo" unit (fun path -> mkfifo path 0o660) [ "d/p"; "d/p" ];
  List.iter (fun (target, name) -> symlink target name)
    [ ("../f", "d/up"); ("d", "short"); ("loop", "loop"); ("absent", "broken"); (getcwd () ^ "/d", "far") ];
  each "symlink" unit (symlink "f") [ "f"; "a\000" ];
  each "link" unit (fun path -> link path "hard") ("f" :: "f" :: odd);
  each "follow" status (fun follow -> link ~follow "d/up" (bool follow); lstat (bool follow)) [ true; false ];
  let paths = [ "f"; "d"; "d/p"; "d/up"; "short"; "loop"; "broken"; "/dev/null" ] @ odd in
  each "stat" status stat paths;
  each "lstat" status lstat paths;
  show "device" int (fun () -> (stat "/dev/null").st_rdev);
  each "same" bool (fun path -> (stat path).st_ino = (stat "f").st_ino && (stat path).st_dev = (stat ".").st_dev) [ "hard"; "d" ];
  each "readlink" string readlink paths;
  let top = String.length (getcwd ()) in
  let within path = let full = realpath path in String.sub full top (String.length full - top) in
  each "realpath" string within ([ "."; "short/up"; "far/.././d//"; "short/up/"; "f/.."; "loop"; "broken" ] @ odd);
  each "realpath" string realpath [ "/"; "/../." ];
  each2 "access" unit access [ "f"; "d"; "absent" ] [ []; [ F_OK ]; [ R_OK; W_OK ]; [ X_OK ] ];
  each "chmod" unit (fun path -> chmod path 0o600) ("f" :: odd);
  let times (a, m) = utimes "f" a m; let it = stat "f" in (it.st_atime, it.st_mtime) in
  each "utimes" (pair float float) times [ (1.5, 0.); (1e9, 5e9 +. 0.25); (-86400., 2.000001) ];
  show "utimes" bool (fun () -> abs_float (snd (times (0., 0.)) -. time ()) < 60.);
  each "rename" unit (fun path -> rename path "renamed") ("hard" :: odd);
  each "unlink" unit unlink ("renamed" :: "d" :: odd);
  each "rmdir" unit rmdir ("d" :: "f" :: odd);
  each "chdir" unit chdir ("f" :: odd);
  each "opendir" unit (fun path -> closedir (opendir path)) paths;
  let folder = opendir "short" in
  let rec names () = match readdir folder with name -> name :: names () | exception End_of_file -> [] in
  each "readdir" (list string) (fun step -> step folder; List.sort compare (names ())) [ ignore; ignore; rewinddir; closedir ];
  each "closedir" unit (fun use -> use folder) [ closedir; rewinddir ];
  show "folder" unit (fun () -> ignore (in_channel_of_descr (openfile "d" [] 0)))

let () =
  let reader, writer = pipe () in
  let name it = if it = reader then "reader" else if it = writer then "writer" else "copy" in
  let sets (a, b, c) = list (list name) [ a; b; c ] and copy = dup ~cloexec:true writer in
  let ready seconds = select [ reader ] [ writer; copy ] [ reader ] seconds in
  show "select" sets (fun () -> ready (-1.));
  show "select" sets (fun () -> select [ reader ] [] [] 0.01);
  show "select" sets (fun () -> write_all copy "ab"; ready 0.);
  show "pipe" string (fun () -> kind (fstat reader).st_kind ^ take reader 5);
  show "lseek" int (fun () -> lseek reader 0 SEEK_CUR);
  List.iter set_nonblock [ reader; writer ];
  show "empty" string (fun () -> take reader 1);
  let source = in_channel_of_descr reader and out = out_channel_of_descr writer in
  show "empty" char (fun () -> input_char source);
  clear_nonblock reader;
  output_string out "one\ntwo";
  show "descriptors" (list name) (fun () -> [ descr_of_in_channel source; descr_of_out_channel out ]);
  close_out out;
  close copy;
  each "lines" string input_line [ source; source; source ];
  show "closed" name (fun () -> descr_of_out_channel out)

let () =
  let saved = dup stdout and file = openfile "captured" [ O_RDWR; O_CREAT ] 0o600 in
  flush Stdlib.stdout;
  dup2 file stdout;
  print_endline "redirected";
  dup2 saved stdout;
  dup2 ~cloexec:false saved saved;
  show "dup2" string (fun () -> ignore (lseek file 0 SEEK_SET); take file 20);
  show "labels" string (fun () -> ignore (UnixLabels.lseek file 2 ~mode:UnixLabels.SEEK_SET); take file 6)

let () =
  each "messages" string error_message [ E2BIG; EWOULDBLOCK; EDEADLK; ELOOP; EOVERFLOW; EUNKNOWNERR (-1) ];
  show "messages" digest (fun () -> List.init 140 (fun n -> if n = 58 then "" else error_message (EUNKNOWNERR n)));
  each "printer" string (fun it -> Printexc.to_string (Unix_error (it, "a\n", "\""))) [ EXDEV; EWOULDBLOCK; EUNKNOWNERR 3 ];
  Sys.argv.(0) <- "program";
  handle_unix_error rmdir "absent"
