(* Unix on child processes, the environment and accounts. *)
open Check
open Unix

let status = function
  | WEXITED code -> "exited " ^ int code
  | WSIGNALED signal -> "signalled " ^ int signal
  | WSTOPPED signal -> "stopped " ^ int signal

let rec lines source = match input_line source with line -> line :: lines source | exception End_of_file -> []
let ending child = snd (waitpid [] child)
let heard = pair (list string) status
let hear source = let said = lines source in (said, close_process_in source)

let script name permissions text =
  let out = open_out_gen [ Open_wronly; Open_creat ] permissions name in
  output_string out text;
  close_out out

let () =
  each2 "putenv" unit putenv [ "ADDED"; ""; "A=B"; "A\000" ] [ "a\000"; "first"; "second" ];
  each "getenv" string getenv [ "ADDED"; "LIBRARY_TEST"; "ADD"; "" ];
  show "Sys.getenv" string (fun () -> Sys.getenv "ADDED");
  show "environment" (list string) (fun () -> List.filter (String.starts_with ~prefix:"ADDED") (Array.to_list (environment ())));
  show "inherited" heard (fun () -> hear (open_process_in "echo $ADDED; echo $0; exit 3"));
  each "system" status system [ "true"; "exit 200"; "kill -TERM $$"; "kill -USR2 $$"; "a\000" ]

let () =
  mkdir "bin" 0o755;
  script "bin/good" 0o755 "#!/bin/sh\necho $# \"$1\"\n";
  script "bin/plain" 0o644 "";
  script "bin/bare" 0o755 "echo bare \"$@\"\n";
  putenv "PATH" ("absent:bin/plain:bin:" ^ getenv "PATH");
  let run name = hear (open_process_args_in name [| name; "a b"; "" |]) in
  each "search" heard run [ "good"; "bin/good"; "plain"; "./good"; "absent-command"; ""; "./bin"; "a\000" ];
  each "execv" unit (fun name -> execv name [| name |]) [ "good"; "bin/plain"; "" ];
  each "execvp" unit (fun name -> execvp name [| name |]) [ "absent-command"; "plain" ]

let () =
  let ((source, out) as both) = open_process "tr a-z A-Z" in
  output_string out "shout\n";
  close_out out;
  show "both" heard (fun () -> let said = lines source in (said, close_process both));
  show "again" status (fun () -> close_process both);
  let ((source, out, errors) as all) = open_process_full "read a; echo $a$B; echo $$ >&2" [| "B=b" |] in
  output_string out "a\n";
  flush out;
  show "full" (list string) (fun () -> lines source);
  show "pid" bool (fun () -> lines errors = [ int (process_full_pid all) ]);
  show "pid" int (fun () -> process_in_pid source);
  show "full" status (fun () -> close_process_full all);
  let out = open_process_out "cat > copied" in
  output_string out "copy\n";
  show "out" heard (fun () -> let status = close_process_out out in (lines (open_in "copied"), status));
  flush Stdlib.stdout;
  show "swapped" status (fun () -> ending (create_process "sh" [| "sh"; "-c"; "echo swapped >&2" |] stdin stderr stdout))

let () =
  let reader, writer = pipe ~cloexec:true () in
  let child = create_process_env "cat" [| "cat" |] [||] reader stdout stderr in
  let outcome (pid, it) = (if pid = child then "child " else int pid ^ " ") ^ status it in
  show "running" outcome (fun () -> kill child 0; waitpid [ WNOHANG ] child);
  show "stopped" outcome (fun () -> kill child Sys.sigstop; waitpid [ WUNTRACED ] child);
  show "killed" outcome (fun () -> kill child Sys.sigkill; wait ());
  show "none" outcome wait;
  show "none" outcome (fun () -> waitpid [] child);
  show "signal" unit (fun () -> kill (create_process "true" [| "true" |] stdin stdout stderr) 1000);
  ignore (wait ());
  close writer;
  show "closed" int (fun () -> create_process "true" [| "true" |] writer stdout stderr)

let () =
  let says command text = hear (open_process_in command) = ([ text ], WEXITED 0) in
  each "identity" bool (fun (command, text) -> says command text)
    [ ("echo $PPID", int (getpid ())); ("uname -n", gethostname ()); ("id -ru", int (getuid ())); ("id -rg", int (getgid ())) ];
  show "groups" bool (fun () -> Array.for_all (fun it -> it >= 0) (getgroups ()) && getppid () >= 0);
  show "root" (pair string int) (fun () -> ((getpwuid 0).pw_name, (getpwnam "root").pw_uid));
  show "root" int (fun () -> (getgrnam (getgrgid 0).gr_name).gr_gid);
  show "nobody" unit (fun () -> ignore (getpwnam "no such user"));
  show "nobody" unit (fun () -> ignore (getgrgid 987654))

let () =
  flush Stdlib.stdout;
  print_string "never flushed";
  execvp "bare" [| "ignored"; "replaced" |]
