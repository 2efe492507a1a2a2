let run numbers =
  let rec start k = if k = 0 then walk far numbers else start (k - 1)
  and walk k (Cons (x, rest)) = if k = 0 then x else walk (k - 1) (Lazy.force rest) in
  start 2
let () = finish (hide run (count_from 0))
