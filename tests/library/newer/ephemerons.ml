(* What OCaml 4.14 added to Ephemeron. Keys are told apart by their addresses. *)

open Ephemeron

let one = ref 1 and twin = ref 1 and two = ref 2

let () =
  let single = K1.make one "a" and double = K2.make one two "b" in
  let row = Kn.make [| one; two |] "c" in
  assert (K1.query single one = K1.get_data single && K1.query single twin = None);
  assert (K2.query double one two = Some "b" && K2.query double twin two = None);
  assert (Kn.query row [| one; two |] = Some "c" && Kn.query row [| one; twin |] = None);
  assert (Kn.query row [| one |] = None)

let () =
  let bucket = K1.Bucket.make () in
  List.iter (fun (key, data) -> K1.Bucket.add bucket key data) [ (one, 1); (two, 2); (one, 3) ];
  assert (K1.Bucket.find bucket one = Some 3 && K1.Bucket.find bucket twin = None);
  K1.Bucket.remove bucket twin;
  K1.Bucket.remove bucket one;
  assert (K1.Bucket.find bucket one = Some 1 && K1.Bucket.length bucket = 2);
  K1.Bucket.clear bucket;
  assert (K1.Bucket.length bucket = 0)

let () =
  let pairs = K2.Bucket.make () and rows = Kn.Bucket.make () in
  K2.Bucket.add pairs one two 1;
  Kn.Bucket.add rows [| one; two |] 2;
  assert (K2.Bucket.find pairs one two = Some 1 && K2.Bucket.find pairs two one = None);
  assert (Kn.Bucket.find rows [| one; two |] = Some 2);
  K2.Bucket.remove pairs one two;
  Kn.Bucket.remove rows [| one; two |];
  assert (K2.Bucket.length pairs + Kn.Bucket.length rows = 0)
