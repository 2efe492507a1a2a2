let numbers = count_from 0
let readers = List.init 3 (fun k -> hide (fun () -> nth k numbers))
let () = List.iter (fun read -> ignore (read ())) readers; finish (nth far numbers)
