let numbers = count_from 0
let rec peek k = if k > 0 then peek (k - 1) + nth k numbers else 0
let () = ignore (hide (peek 3 + peek 4)); finish (nth far numbers)
