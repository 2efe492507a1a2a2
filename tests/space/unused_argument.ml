let constantly (_ : stream) step n = n + step
let () =
  let numbers = hide (count_from 0) in
  let add = hide (hide constantly numbers 0) in
  finish (add (nth far numbers))
