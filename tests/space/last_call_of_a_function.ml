let numbers = count_from 0
let walk = hide (fun k -> nth k numbers)
let () = ignore (walk 1); finish (walk far)
