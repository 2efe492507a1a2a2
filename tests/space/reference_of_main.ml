let main () =
  let first = hide (ref (count_from 0)) in
  finish (nth far !first)
let () = main ()
