let numbers = count_from 0
let first = hide (fun () -> nth 0 numbers)
let () = try ignore (first ()); finish (nth far numbers) with Not_found -> print_string "wrong"
