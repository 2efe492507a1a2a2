(* The part of Unix that starts processes, waits for them and signals them. *)

open Unix_failure

let getpid () = checked "getpid" "" (Kernel.call0 Kernel.getpid)
let getppid () = checked "getppid" "" (Kernel.call0 Kernel.getppid)
let fork () = checked "fork" "" (Kernel.call0 Kernel.fork)
let setsid () = checked "setsid" "" (Kernel.call0 Kernel.setsid)
let _exit = Termination.leave

(* The kernel gives 20 less the niceness, so that it is not negative. *)
let nice increment =
  let present () = 20 - checked "nice" "" (Kernel.call0 Kernel.getpriority) in
  let wanted = present () + max (-40) (min 40 increment) in
  if Kernel.(call3 setpriority (int 0) (int 0) (int wanted)) < 0 then fail EPERM "nice" "";
  present ()

(* Waiting *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED

let decoded call (child, status) =
  check call "" child;
  if Process.is_stopped status then (child, WSTOPPED (Signal.of_system (Process.exit_code status)))
  else if Process.fatal_signal status = 0 then (child, WEXITED (Process.exit_code status))
  else (child, WSIGNALED (Signal.of_system (Process.fatal_signal status)))

let wait () = decoded "wait" (Process.wait_once (-1) 0)

let waitpid flags child =
  let add bits = function WNOHANG -> bits lor 1 | WUNTRACED -> bits lor 2 in
  decoded "waitpid" (Process.wait_once child (List.fold_left add 0 flags))

let ending child = snd (decoded "waitpid" (Process.wait child))

(* Replacing the program *)

let check_texts call path arguments environment =
  let refuse error text = if Process.has_zero text then fail error call text in
  refuse ENOENT path;
  List.iter (Array.iter (refuse EINVAL)) [ arguments; environment ]

let exactly call path arguments environment =
  check_texts call path arguments environment;
  fail_with (Process.execute path arguments environment) call path

let searching call name arguments environment =
  check_texts call name arguments environment;
  let attempt path = Process.execute_or_interpret path arguments environment in
  fail_with (Process.search name attempt) call name

let execv path arguments = exactly "execv" path arguments (Environment.entries ())
let execve path arguments environment = exactly "execve" path arguments environment
let execvp name arguments = searching "execvp" name arguments (Environment.entries ())
let execvpe name arguments environment = searching "execvpe" name arguments environment

(* Children *)

let create_process_env name arguments environment input output errors =
  check_texts "create_process" name arguments environment;
  let streams = [| input; output; errors |] in
  checked "create_process" name (Process.spawn name arguments environment streams)

let create_process name arguments input output errors =
  create_process_env name arguments (Environment.entries ()) input output errors

let by_shell start command = start Process.shell [| Process.shell; "-c"; command |]
let system command = ending (by_shell create_process command 0 1 2)

(* Children at the other end of pipes *)

(* Starts one with pipes for some of its standard streams. Yields the parent's ends of those. *)
let with_pipes piped name arguments environment =
  let theirs = [| 0; 1; 2 |] and ours = [| -1; -1; -1 |] in
  let connect stream =
    let reader, writer = Unix_descriptors.pipe ~cloexec:true () in
    theirs.(stream) <- (if stream = 0 then reader else writer);
    ours.(stream) <- (if stream = 0 then writer else reader)
  in
  let close ends = List.iter (fun it -> if ours.(it) >= 0 then Descriptor.close ends.(it)) piped in
  match
    List.iter connect piped;
    create_process_env name arguments environment theirs.(0) theirs.(1) theirs.(2)
  with
  | child -> close theirs; (child, ours)
  | exception failure -> close theirs; close ours; raise failure

(* A child is known by its very channels. *)
type channels = in_channel list * out_channel list

let children : (channels * int) list ref = ref []
let remember channels child = children := (channels, child) :: !children

let entry call (inputs, outputs) =
  let matches ((its_inputs, its_outputs), _) =
    List.equal ( == ) inputs its_inputs && List.equal ( == ) outputs its_outputs
  in
  match List.find_opt matches !children with Some entry -> entry | None -> fail EBADF call ""

let finish call ((inputs, outputs) as channels) =
  let found = entry call channels in
  children := List.filter (fun other -> other != found) !children;
  List.iter close_in inputs;
  List.iter close_out_noerr outputs;
  ending (snd found)

let reading = Unix_files.in_channel_of_descr
let writing = Unix_files.out_channel_of_descr

let open_process_args_in name arguments =
  let child, ends = with_pipes [ 1 ] name arguments (Environment.entries ()) in
  let source = reading ends.(1) in
  remember ([ source ], []) child;
  source

let open_process_args_out name arguments =
  let child, ends = with_pipes [ 0 ] name arguments (Environment.entries ()) in
  let out = writing ends.(0) in
  remember ([], [ out ]) child;
  out

let open_process_args name arguments =
  let child, ends = with_pipes [ 1; 0 ] name arguments (Environment.entries ()) in
  let source = reading ends.(1) and out = writing ends.(0) in
  remember ([ source ], [ out ]) child;
  (source, out)

let open_process_args_full name arguments environment =
  let child, ends = with_pipes [ 1; 0; 2 ] name arguments environment in
  let source = reading ends.(1) and out = writing ends.(0) and errors = reading ends.(2) in
  remember ([ source; errors ], [ out ]) child;
  (source, out, errors)

let open_process_in command = by_shell open_process_args_in command
let open_process_out command = by_shell open_process_args_out command
let open_process command = by_shell open_process_args command
let open_process_full command environment = by_shell open_process_args_full command environment
let process_in_pid source = snd (entry "process_in_pid" ([ source ], []))
let process_out_pid out = snd (entry "process_out_pid" ([], [ out ]))
let process_pid (source, out) = snd (entry "process_pid" ([ source ], [ out ]))

let process_full_pid (source, out, errors) =
  snd (entry "process_full_pid" ([ source; errors ], [ out ]))

let close_process_in source = finish "close_process_in" ([ source ], [])
let close_process_out out = finish "close_process_out" ([], [ out ])
let close_process (source, out) = finish "close_process" ([ source ], [ out ])

let close_process_full (source, out, errors) =
  finish "close_process_full" ([ source; errors ], [ out ])

(* Signals. A set has a bit for each, from the first on. *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

let set_bytes = 8

let set_of signals =
  let set = Kernel.blank set_bytes in
  let add signal =
    let bit = Signal.to_system signal - 1 in
    if Bounds.is_below bit (8 * set_bytes) then Unix_descriptors.add_bit set bit
  in
  List.iter add signals;
  set

let signals_in set =
  let bits = List.filter (Unix_descriptors.has_bit set) (List.init (8 * set_bytes) Fun.id) in
  List.rev_map (fun bit -> Signal.of_system (bit + 1)) bits

let kill target signal =
  check "kill" "" Kernel.(call2 kill (int target) (int (Signal.to_system signal)));
  Signal.run_pending ()

let sigprocmask command signals =
  let how = match command with SIG_BLOCK -> 0 | SIG_UNBLOCK -> 1 | SIG_SETMASK -> 2 in
  let wanted = set_of signals and before = Kernel.blank set_bytes in
  check "sigprocmask" ""
    Kernel.(call4 rt_sigprocmask (int how) (address wanted) (address before) (int set_bytes));
  Signal.run_pending ();
  signals_in before

let sigpending () =
  let pending = Kernel.blank set_bytes in
  check "sigpending" "" Kernel.(call2 rt_sigpending (address pending) (int set_bytes));
  signals_in pending

let sigsuspend signals =
  let blocked = set_of signals in
  let result = Kernel.(call2 rt_sigsuspend (address blocked) (int set_bytes)) in
  if result = System_error.interrupted then Signal.run_pending () else check "sigsuspend" "" result

let pause () = sigsuspend (sigprocmask SIG_BLOCK [])
