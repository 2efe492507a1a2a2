(* Top-level values that only data, closures or handlers still lead to survive major collections. *)
let hide = Sys.opaque_identity
let fresh n = List.init (hide 3) (fun i -> n + i)
let show list = List.iter (Printf.printf "%d ") list; print_newline ()
let churn () =
  let kept = ref [] in
  for i = 1 to 300_000 do kept := i :: (if i mod 100_000 = 0 then [] else !kept) done

let by_closure = fresh 10
let readers = List.init 2 (fun k -> hide (fun () -> k :: by_closure))

let cell = ref (fresh 20)
let holder = Array.make (hide 2) cell

let inner = ref (fresh 30)
let outer = ref inner
let constant = hide (Some (outer, 1))

let by_code = fresh 40
let read_it () = by_code
let table = hide [ ("it", read_it) ]

let by_handler = fresh 50
let by_second_argument = fresh 60
let curried = hide (fun a b -> a :: b :: by_second_argument)
let at_the_end = fresh 70
let () = at_exit (fun () -> churn (); show at_the_end)

let ping = fresh 80
let pong = fresh 90
let rec even n = if n = 0 then ping else (churn (); List.rev (odd (n - 1)))
and odd n = if n = 0 then pong else List.rev (even (n - 1))

let () =
  churn ();
  List.iter (fun read -> show (read ())) readers;
  show !(holder.(1));
  (match constant with Some (it, _) -> show !(!it) | None -> ());
  show (List.assoc "it" table ());
  (try churn (); raise Exit with Exit -> show by_handler);
  show (curried 1 2);
  show (even 2);
  show (even 1)
