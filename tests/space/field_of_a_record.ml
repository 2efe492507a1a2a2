type both = { small : int; large : stream }
let make () = { small = hide 0; large = count_from 0 }
let () =
  let both = make () in
  let small = both.small in
  let later = hide (fun n -> n + small) in
  finish (later (nth far both.large))
