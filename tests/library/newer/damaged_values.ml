(* Damaged bytes give an exception or a well-formed value, where OCaml may crash. *)

let state = ref 1

let below n =
  state := ((!state * 1_664_525) + 12_345) land 0x3fffffff;
  (!state lsr 12) mod n

let text =
  let shared = ref "shared" in
  Marshal.to_string
    ([ shared; shared ], [| 1.5; 2.5 |], 3.5, 1l, 2L, Not_found, Array.make 9 300, String.make 40 'x')
    []

let () =
  for _ = 1 to 300 do
    let damaged = Bytes.of_string text in
    for _ = 0 to below 3 do
      Bytes.set damaged (below (String.length text - 40)) (Char.chr (below (8 lsl below 6)))
    done;
    match Marshal.from_bytes damaged 0 with
    | value -> ignore (Hashtbl.hash value, Marshal.to_string value [])
    | exception (Failure _ | Invalid_argument _) -> ()
  done

let () =
  assert (Int32.hash 5l = Hashtbl.hash 5l && Int32.seeded_hash 3 5l = Hashtbl.seeded_hash 3 5l);
  assert (Int64.hash 5L = Hashtbl.hash 5L && Int64.seeded_hash 3 5L = Hashtbl.seeded_hash 3 5L);
  let n = Nativeint.of_int 5 in
  assert (Nativeint.hash n = Hashtbl.hash n && Nativeint.seeded_hash 3 n = Hashtbl.seeded_hash 3 n)
