(* Starting programs and waiting for them. An error is its number negated. *)

let shell = "/bin/sh"
let has_zero text = String.contains text '\000'

let wait_once child flags =
  let status = Kernel.blank 4 in
  let result = Kernel.(call3 wait4 (int child) (address status) (int flags)) in
  (result, Kernel.get status 0 4)

let rec wait child =
  let ((result, _) as outcome) = wait_once child 0 in
  if result = System_error.interrupted then (Signal.run_pending (); wait child) else outcome

(* The parts of a status *)

let fatal_signal status = status land 0x7f
let exit_code status = (status lsr 8) land 0xff
let is_stopped status = status land 0xff = 0x7f

(* Replacing the program. Within nanoc a child takes its place, and it ends as that does. *)

let execute file arguments environment =
  let result = Kernel.(call3 execve (path file) (vector arguments) (vector environment)) in
  if result < 0 then result
  else
    let _, status = wait result in
    let signal = fatal_signal status in
    Termination.leave (if signal = 0 then exit_code status else 128 + signal)

(* A file that the kernel cannot run is taken for a script. *)
let execute_or_interpret path arguments environment =
  let not_executable = -8 and result = execute path arguments environment in
  if result <> not_executable then result
  else
    let rest = match Array.to_list arguments with [] -> [] | _ :: rest -> rest in
    execute shell (Array.of_list (shell :: path :: rest)) environment

(* Tries each place where a shell would look for a program. *)
let search name attempt =
  let forbidden = -13 and not_a_folder = -20 in
  let rec within failure = function
    | [] -> failure
    | folder :: others ->
      let result = attempt (if folder = "" then name else folder ^ "/" ^ name) in
      if result = forbidden then within forbidden others
      else if result = System_error.no_such_file || result = not_a_folder then
        within (if failure = forbidden then failure else result) others
      else result
  in
  if name = "" || String.contains name '/' then attempt name
  else
    let folders = Option.value (Environment.find "PATH") ~default:"/bin:/usr/bin" in
    within System_error.no_such_file (String.split_on_char ':' folders)

(* Starting a child *)

let first_other = 3

(* Makes three descriptors the standard ones. They may be standard ones in another order. *)
let redirect streams =
  let failure = ref 0 in
  let noted result = if result < 0 && !failure = 0 then failure := result in
  let copy target source =
    if source = target then ignore (Descriptor.set_cloexec source false);
    if source = target then source else Descriptor.duplicate ~cloexec:true source first_other
  in
  let install target source =
    noted source;
    if source <> target then noted (Descriptor.duplicate_to ~cloexec:false source target)
  in
  Array.iteri install (Array.mapi copy streams);
  Array.iter (fun source -> if source >= first_other then Descriptor.close source) streams;
  !failure

(* The child reports a failure through a pipe, which closes with nothing in it on success. *)
let fork_and streams run =
  let report = Kernel.blank 4 in
  let in_child writer =
    let writer = Descriptor.duplicate ~cloexec:true writer first_other in
    let failure = redirect streams in
    Kernel.set report 0 4 (-(if failure < 0 then failure else run ()));
    ignore (Output.write writer report 0 4)
  in
  let rec outcome reader child =
    let count = Input.read reader report 0 4 in
    if count = System_error.interrupted then outcome reader child
    else if count <= 0 then child
    else (ignore (wait child); -Kernel.get report 0 4)
  in
  match Descriptor.pipe ~cloexec:true with
  | Error failure -> failure
  | Ok (reader, writer) when Array.mem reader streams || Array.mem writer streams ->
    List.iter Descriptor.close [ reader; writer ];
    System_error.bad_descriptor
  | Ok (reader, writer) ->
    let child = Kernel.(call0 fork) in
    if child = 0 then begin
      (try in_child writer with _ -> ());
      Termination.leave 127
    end;
    Descriptor.close writer;
    let result = if child < 0 then child else outcome reader child in
    Descriptor.close reader;
    result

let spawn_hosted streams arguments environment file =
  let table = Kernel.blank 12 in
  Array.iteri (fun i stream -> Kernel.set table (4 * i) 4 stream) streams;
  Kernel.(call4 spawn (path file) (vector arguments) (vector environment) (address table))

(* Yields the child. "prepare" is called in it, before the program starts. *)
let spawn ?(prepare = ignore) name arguments environment streams =
  let run () = prepare (); search name (fun path -> execute path arguments environment) in
  if Kernel.is_hosted () then search name (spawn_hosted streams arguments environment)
  else fork_and streams run

(* Commands *)

let swap_action signal action =
  let before = Kernel.blank 32 in
  ignore Kernel.(call4 rt_sigaction (int signal) (address action) (address before) (int 8));
  before

(* An interrupt from the keyboard is for the command alone. Yields the way back. *)
let ignore_keyboard () =
  let interrupt = 2 and quit = 3 and ignoring = Kernel.blank 32 in
  Kernel.set ignoring 0 (Kernel.word ()) 1;
  let before = List.map (fun signal -> (signal, swap_action signal ignoring)) [ interrupt; quit ] in
  fun () -> List.iter (fun (signal, action) -> ignore (swap_action signal action)) before

let command text =
  let restore = if Kernel.is_hosted () then ignore else ignore_keyboard () in
  let arguments = [| "sh"; "-c"; text |] in
  let child = spawn ~prepare:restore shell arguments (Environment.entries ()) [| 0; 1; 2 |] in
  match if child < 0 then (child, 0) else wait child with
  | outcome -> restore (); outcome
  | exception failure -> restore (); raise failure
