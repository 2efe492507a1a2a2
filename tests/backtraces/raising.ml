(* The ways to raise, to catch and to raise again. *)

exception Bad of int
exception Inline of { number : int; text : string }

let keep = Sys.opaque_identity

let show f =
  try ignore (f ())
  with failure ->
    print_endline (Printexc.to_string failure);
    Printexc.print_backtrace stdout

module Outer = struct
  let rec deep n = if n = 0 then raise (Bad n) else 1 + (deep (n - 1))

  let twice n =
    let rec local m = if m > 0 then local (m - 1) else deep n + 1 in
    local 1 * 2
end

let passed_on () = try Outer.twice 1 with Exit -> 0
let raised_again () = try Outer.deep 0 with failure -> raise failure
let replaced () = try Outer.deep 0 with Bad _ -> raise Exit

let matched () =
  match Outer.deep 0 with
  | n -> n
  | exception (Exit as failure) -> raise failure
  | exception failure -> ignore (keep failure); raise failure

let interrupted () =
  try Outer.deep 0
  with failure ->
    (try ignore (Outer.deep 1) with _ -> ());
    raise failure

let saved () =
  try Outer.deep 0
  with failure ->
    let trace = Printexc.get_raw_backtrace () in
    (try ignore (Outer.deep 1) with _ -> ());
    print_string (Printexc.raw_backtrace_to_string trace);
    0

let in_a_loop () =
  for i = 1 to 3 do
    while keep i = 2 do
      ignore
        (Outer.deep
           0)
    done
  done

let untraced () = try raise (Bad 1) with _ -> raise_notrace Exit

let () =
  List.iter show [ passed_on; raised_again; replaced; matched; interrupted; saved ];
  show in_a_loop;
  show untraced;
  show (fun () -> raise (Inline { number = 1; text = "a" }));
  show (fun () -> assert (keep false));
  show (fun () -> List.iter (fun n -> ignore (keep (Outer.deep n))) [ 0 ]; keep ());
  show (fun () -> if keep true then failwith "why"; keep ());
  Printexc.record_backtrace false;
  Printf.printf "%b\n" (Printexc.backtrace_status ());
  Printexc.record_backtrace true;
  at_exit (fun () -> try ignore (Outer.deep 3) with _ -> print_endline "at exit")

let result = Outer.twice 0
