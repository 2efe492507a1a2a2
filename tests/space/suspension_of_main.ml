let () =
  let rest = lazy (count_from 1) in
  finish (nth far (Cons (0, rest)))
