let same (a : stream) b = a == b
let run numbers other =
  let is_same = same numbers other in
  let last = hide nth far numbers in
  if is_same then -1 else last
let () = finish (hide run (count_from 0) (count_from 1))
