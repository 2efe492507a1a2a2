(* Strings and float records of a constant size are made where other blocks have been. *)
type point = { mutable x : float; mutable y : float }

let () =
  let text = Sys.opaque_identity "abcdefghijklmnopq" and wrong = ref 0 in
  let expect holds = if not holds then incr wrong in
  for i = 1 to 20_000 do
    ignore (Sys.opaque_identity (String.make (i mod 90) '\255'));
    expect (String.make 1 text.[0] = "a");
    expect (String.sub text 0 3 = "abc" && String.sub text 0 7 = "abcdefg");
    expect (String.sub text 0 8 = "abcdefgh" && compare (String.sub text 0 9) "abcdefghi" = 0);
    expect (Hashtbl.hash (String.init 5 (String.get text)) = Hashtbl.hash "abcde");
    let bytes = Bytes.create 2 in
    Bytes.set bytes 0 'o';
    Bytes.set bytes 1 'k';
    expect (match Bytes.unsafe_to_string bytes with "ok" -> true | _ -> false);
    let point = Sys.opaque_identity { x = float i; y = 0.5 } in
    expect (point = { x = float i; y = 0.5 })
  done;
  print_int !wrong
