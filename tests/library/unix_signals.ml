(* What needs a process of its own: fork, timers and signals. It prints only what is wrong. *)
open Unix

let expect name holds = if not holds then print_endline name
let fails error f = match f () with _ -> false | exception Unix_error (found, _, _) -> found = error
let in_child f = match fork () with 0 -> _exit (f ()) | child -> snd (waitpid [] child)
let as_code holds = if holds then 0 else 1
let after it_value = ignore (setitimer ITIMER_REAL { it_interval = 0.; it_value })

let processes () =
  let parent = getpid () in
  expect "parent" (in_child (fun () -> as_code (getppid () = parent && setsid () = getpid ())) = WEXITED 0);
  expect "nice" (in_child (fun () -> let before = nice 0 in as_code (nice 1 = min 19 (before + 1))) = WEXITED 0);
  expect "execve" (in_child (fun () -> execve "/bin/sh" [| "sh"; "-c"; "exit $A" |] [| "A=9" |]) = WEXITED 9);
  expect "pause" (in_child (fun () -> after 0.01; pause (); 0) = WSIGNALED Sys.sigalrm);
  expect "command" (Sys.command "kill -INT $PPID" = 0);
  let file = openfile "locked" [ O_RDWR; O_CREAT ] 0o600 in
  ignore (lseek file 10 SEEK_SET);
  lockf file F_LOCK (-5);
  let is_taken start = ignore (lseek file start SEEK_SET); fails EACCES (fun () -> lockf file F_TEST 1) in
  expect "lockf" (in_child (fun () -> as_code (List.map is_taken [ 4; 5; 9; 10 ] = [ false; true; true; false ])) = WEXITED 0)

let timers () =
  ignore (setitimer ITIMER_REAL { it_interval = 1000.25; it_value = 500. });
  let { it_interval; it_value } = getitimer ITIMER_REAL in
  expect "getitimer" (it_interval = 1000.25 && it_value > 400. && it_value <= 500.);
  expect "alarm" (alarm 0 > 400)

let handlers () =
  let seen = ref [] in
  let taken () = let all = !seen in seen := []; all in
  List.iter (fun it -> Sys.set_signal it (Sys.Signal_handle (fun it -> seen := it :: !seen))) Sys.[ sigusr1; sigalrm ];
  kill (getpid ()) Sys.sigusr1;
  expect "kill" (taken () = [ Sys.sigusr1 ]);
  let before = sigprocmask SIG_BLOCK [ Sys.sigusr1; Sys.sigxfsz ] in
  kill (getpid ()) Sys.sigusr1;
  expect "sigpending" (sigpending () = [ Sys.sigusr1 ] && taken () = []);
  sigsuspend [];
  expect "sigprocmask" (sigprocmask SIG_SETMASK before = [ Sys.sigxfsz; Sys.sigusr1 ] || before <> []);
  expect "sigsuspend" (taken () = [ Sys.sigusr1 ]);
  let start = gettimeofday () in
  after 0.01;
  sleepf 0.05;
  expect "sleepf" (taken () = [ Sys.sigalrm ] && gettimeofday () -. start >= 0.049);
  let reader, writer = pipe () in
  let source = in_channel_of_descr reader in
  let again () = ignore (setitimer ITIMER_REAL { it_interval = 0.02; it_value = 0.02 }) in
  again ();
  expect "read" (fails EINTR (fun () -> read reader (Bytes.create 1) 0 1) && taken () <> []);
  Sys.set_signal Sys.sigalrm (Sys.Signal_handle (fun _ -> after 0.; raise Exit));
  expect "input" (try again (); input_char source = 'x' with Exit -> true);
  let out = out_channel_of_descr writer in
  expect "output" (try again (); while true do output_string out (String.make 5000 'x') done; false with Exit -> true);
  Sys.set_signal Sys.sigpipe Sys.Signal_ignore;
  close reader;
  expect "sigpipe" (fails EPIPE (fun () -> write_substring writer "a" 0 1));
  close_out_noerr out;
  Sys.catch_break true;
  expect "break" (try kill (getpid ()) Sys.sigint; false with Sys.Break -> true)

let () =
  match in_child (fun () -> 5) with
  | status -> expect "fork" (status = WEXITED 5); processes (); timers (); handlers ()
  | exception Invalid_argument why -> expect why (why = "Unix.fork: not possible in the evaluator or the simulator")
