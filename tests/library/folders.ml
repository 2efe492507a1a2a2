(* Sys on folders, commands and the clock. *)
open Check

let touch path = close_out (open_out path)
let sorted path = List.sort compare (Array.to_list (Sys.readdir path))
let top = Sys.getcwd ()
let relative path = String.sub path (String.length top) (String.length path - String.length top)
let odd = [ ""; "absent/a"; "d/f"; "d/f/a"; "d\000" ]

let () =
  each "mkdir" unit (fun path -> Sys.mkdir path 0o755) [ "d"; "d"; "d/e" ];
  touch "d/f";
  each "mkdir" unit (fun path -> Sys.mkdir path 0o755) odd;
  each "readdir" (list string) sorted ([ "d"; "d/"; "d/e" ] @ odd);
  each "chdir" unit Sys.chdir odd;
  each "rmdir" unit Sys.rmdir ("d" :: odd);
  each "rename from" unit (fun path -> Sys.rename path "d/e") odd;
  each "rename to" unit (Sys.rename "d/e") odd;
  show "rename" (list string) (fun () -> Sys.rename "d/f" "d/g"; sorted "d")

let () =
  Sys.chdir "d/e/..";
  show "getcwd" string (fun () -> relative (Sys.getcwd ()));
  touch "here";
  each "exists" bool Sys.file_exists [ "here"; "d"; "../d/here" ];
  each "command" int Sys.command [ "test -f here"; "exit 7"; "kill -9 $$"; ""; "a\000"; "absent-command 2>/dev/null" ];
  flush stdout;
  show "output" int (fun () -> Sys.command "echo $0 $LIBRARY_TEST");
  Sys.remove "here";
  Sys.chdir "e";
  Sys.rmdir "../e";
  show "removed" string Sys.getcwd;
  Sys.chdir top

(* More entries than one system call gives. *)
let () =
  let names = List.init 60 (fun i -> String.make 200 'n' ^ int (100 + i)) in
  Sys.mkdir "many" 0o700;
  List.iter (fun name -> touch ("many/" ^ name)) names;
  show "many" bool (fun () -> sorted "many" = names)

let () =
  let before = Sys.time () in
  let rec later () = if Sys.time () > before then Sys.time () else later () in
  show "time" bool (fun () -> before >= 0. && later () < 600.);
  show "signals" ints (fun () -> Sys.[ sigabrt; sigint; sigkill; sigterm; sigchld; sigprof; sigbus; sigxfsz ]);
  show "variant" string Sys.runtime_variant;
  each "warnings" bool (fun it -> Sys.enable_runtime_warnings it; Sys.runtime_warnings_enabled ()) [ true; false ]
