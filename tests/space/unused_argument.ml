let rec add (_ : stream) step n = if n < 0 then 1 + add (count_from n) step (n + 1) else n + step
let () =
  let numbers = hide (count_from 0) in
  let add_nothing = hide (hide add numbers 0) in
  finish (add_nothing (nth far numbers))
