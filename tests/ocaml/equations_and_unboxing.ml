(* Through an equation, one variable may hold a number or something else. *)

type _ sort = Float : float sort | Long : int64 sort | Other : 'a sort

let step : type a. a sort -> a -> a option =
 fun sort x -> Some (match sort with Float -> x +. 1. | Long -> Int64.succ x | Other -> x)

let halve : type a. a sort -> a -> a -> a list =
 fun sort x y -> [ (match sort with Float -> x /. 2. | _ -> y) ]

let () =
  print_float (Option.get (Sys.opaque_identity step Float 1.));
  print_string (Int64.to_string (Option.get (Sys.opaque_identity step Long 1L)));
  print_string (List.hd (Sys.opaque_identity halve Other "a" "b"));
  print_int (List.hd (Sys.opaque_identity halve Other 1 2));
  print_newline ()
