let main () =
  let numbers = count_from 0 in
  List.iter (fun k -> ignore (hide k)) (List.map (hide (fun k -> nth k numbers)) [1; 2; 3]);
  finish (nth far numbers)
let () = main ()
