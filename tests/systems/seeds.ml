let () =
  for _ = 1 to 2 do
    Random.self_init ();
    Printf.printf "%d %d\n" (Random.bits ()) (Random.bits ())
  done
