(* Queue, Stack, Seq, Option, Result, Either, Fun, Lazy and Bool. *)

open Check

let minus = noted2 int int ( - )
let double = noted int (fun n -> 2 * n)
let same = noted2 int int ( = )
let seen = noted int ignore
let some = [ []; [ 1 ]; [ 1; 2; 3 ] ]

let () =
  let open Queue in
  let on name printer f =
    each ("Queue." ^ name) (pair printer (pair int (seq int)))
      (fun l -> let q = of_seq (List.to_seq l) in let result = f q in push 9 q; (result, (length q, to_seq q))) some in
  on "add" unit (add 0);
  on "take" int take; on "pop" int pop; on "take_opt" (option int) take_opt;
  on "peek" int peek; on "top" int top; on "peek_opt" (option int) peek_opt;
  on "clear" unit clear; on "is_empty" bool is_empty;
  on "copy" (seq int) (fun q -> let other = copy q in add 7 other; to_seq other);
  on "iter" unit (iter seen);
  on "iter while adding" unit (fun q -> iter (noted int (fun n -> if n < 3 then add (n + 10) q)) q);
  on "fold" int (fold minus 0);
  on "transfer from" (seq int) (fun q -> let other = create () in add 7 other; transfer q other; add 8 other; to_seq other);
  on "transfer to" int (fun q -> let other = create () in add 7 other; transfer other q; length other);
  on "add_seq" unit (fun q -> add_seq q (List.to_seq [ 4; 5 ]))

let () =
  let open Stack in
  let on name printer f =
    each ("Stack." ^ name) (pair printer (pair int (seq int)))
      (fun l -> let s = of_seq (List.to_seq l) in let result = f s in push 9 s; (result, (length s, to_seq s))) some in
  on "pop" int pop; on "pop_opt" (option int) pop_opt; on "top" int top; on "top_opt" (option int) top_opt;
  on "clear" unit clear; on "is_empty" bool is_empty;
  on "copy" (seq int) (fun s -> let other = copy s in push 7 other; to_seq other);
  on "iter" unit (iter seen); on "fold" int (fold minus 0);
  on "add_seq" unit (fun s -> add_seq s (List.to_seq [ 4; 5 ]));
  show "Stack.create" int (fun () -> length (create ()))

let () =
  let open Seq in
  let upto n = unfold (noted int (fun i -> if i > n then None else Some (i, i + 1))) 1 in
  let rec first n s = if n = 0 then [] else match s () with Nil -> [] | Cons (x, rest) -> x :: first (n - 1) rest in
  let on name f = each ("Seq." ^ name) ints (fun n -> first n (f (upto 4))) [ 0; 2; 9 ] in
  on "empty" (fun _ -> empty); on "return" (fun _ -> return 1); on "cons" (cons 0);
  on "append" (fun s -> append s s); on "map" (map (noted int Int.neg));
  on "filter" (filter (fun n -> n mod 2 = 0));
  on "filter_map" (filter_map (fun n -> if n > 2 then Some (-n) else None));
  on "concat" (fun s -> concat (map upto s)); on "flat_map" (flat_map upto); on "concat_map" (concat_map return);
  show "Seq.fold_left" int (fun () -> fold_left minus 0 (upto 3));
  show "Seq.iter" unit (fun () -> iter seen (upto 3))

let () =
  let open Option in
  let all = [ none; some 1; Some 2 ] and shown = option int in
  each "Option.value" int (value ~default:0) all;
  each "Option.get" int get all;
  each "Option.bind" shown (fun o -> bind o (fun n -> if n = 1 then None else Some (-n))) all;
  each "Option.join" shown join [ None; Some None; Some (Some 1) ];
  each "Option.map" shown (map double) all;
  each "Option.fold" int (fold ~none:0 ~some:double) all;
  each "Option.iter" unit (iter seen) all;
  each "Option tests" (pair bool bool) (fun o -> (is_none o, is_some o)) all;
  each2 "Option.equal" bool (equal same) all all;
  each2 "Option.compare" int (compare minus) all all;
  each "Option.to_result" (Result.fold ~ok:int ~error:string) (to_result ~none:"no") all;
  each "Option.to_list" (pair ints (seq int)) (fun o -> (to_list o, to_seq o)) all

let () =
  let open Result in
  let all = [ ok 1; Ok 2; error 1; Error 3 ] and shown = fold ~ok:int ~error:(fun n -> "Error " ^ int n) in
  each "Result.value" int (value ~default:0) all;
  each2 "Result.get" int ( @@ ) [ get_ok; get_error ] all;
  each "Result.bind" shown (fun r -> bind r (fun n -> if n = 1 then Error 0 else Ok (-n))) all;
  each "Result.join" shown join [ Error 1; Ok (Error 2); Ok (Ok 3) ];
  each2 "Result.map" shown (fun f -> f double) [ map; map_error ] all;
  each2 "Result.iter" unit (fun f -> f seen) [ iter; iter_error ] all;
  each2 "Result tests" bool ( @@ ) [ is_ok; is_error ] all;
  each2 "Result.equal" bool (equal ~ok:same ~error:( < )) all all;
  each2 "Result.compare" int (compare ~ok:minus ~error:( + )) all all;
  each "Result.to_list" (pair (option int) (pair ints (seq int))) (fun r -> (to_option r, (to_list r, to_seq r))) all

let () =
  let open Either in
  let all = [ left 1; Left 2; right 1; Right 3 ] and shown = fold ~left:int ~right:(fun n -> "Right " ^ int n) in
  each2 "Either tests" bool ( @@ ) [ is_left; is_right; for_all ~left:(( = ) 1) ~right:(( = ) 3) ] all;
  each2 "Either.find" (option int) ( @@ ) [ find_left; find_right ] all;
  each2 "Either.map" shown ( @@ ) [ map_left double; map_right double; map ~left:succ ~right:pred ] all;
  each "Either.iter" unit (iter ~left:seen ~right:ignore) all;
  each2 "Either.equal" bool (equal ~left:same ~right:( < )) all all;
  each2 "Either.compare" int (compare ~left:minus ~right:( + )) all all

let () =
  show "Fun" ints (fun () -> Fun.[ id 1; const 2 3; flip ( - ) 1 5; Bool.to_int (negate (( = ) 1) 2) ]);
  let steps = [ (fun () -> note "fine"); (fun () -> note "failing"; raise Not_found) ] in
  each2 "Fun.protect" unit (fun finally work -> Fun.protect ~finally work) steps steps

let () =
  let open Lazy in
  let twice l = let before = is_val l in let first = outcome int force l in [ bool before; first; outcome int force l; bool (is_val l) ] in
  let rec circular = lazy (force circular + 1) in
  each "Lazy.force" (list Fun.id) twice
    [ lazy (double 1); lazy (double 1 / 0); from_fun (fun () -> double 2); from_val 3; circular; lazy_from_val 4;
      lazy_from_fun (fun () -> 5); map succ (from_val 6); map_val succ (from_val 7); map_val succ (lazy (double 8)) ];
  show "Lazy.force_val" (pair int bool) (fun () -> let l = lazy (double 1) in let n = force_val l in (n, lazy_is_val l));
  show "Lazy.Undefined" bool (fun () -> try force circular = 0 with Undefined -> true);
  show "lazy floats" (array float) (fun () -> Array.map force [| from_val 1.; lazy (sqrt 4.) |])

let () =
  let both = [ false; true ] in
  each2 "Bool" (list bool) (fun a b -> Bool.[ not a; a && b; a || b; equal a b ]) both both;
  each2 "Bool.compare" int Bool.compare both both;
  each "Bool conversions" (list Fun.id) (fun a -> Bool.[ int (to_int a); float (to_float a); to_string a ]) both;
  each "bool_of_string" bool bool_of_string [ "true"; "false"; "True"; "" ];
  each "bool_of_string_opt" (option bool) bool_of_string_opt [ "true"; "1" ]
