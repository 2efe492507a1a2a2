(* Conversion to continuation-passing style. As a pattern, it converts back. *)

(* The conversion has three variables of its own. *)
type variable = Named of string | K | F | V
type term = Var of variable | Fun of variable * term | Apply of term * term

view Cps (source : term) : term
  matches (notall (result))
  ensures (result = Fun (K, Apply _))
=
  | Fun (K, Apply (Var K, Var x)) where source = Var x
  | Fun (K, Apply (Var K, Fun (x, Cps body))) where source = Fun (x, body)
  | Fun (K, Apply (Cps f, Fun (F, Apply (Cps a, Fun (V, Apply (Apply (Var F, Var V), Var K))))))
    where source = Apply (f, a)

let name = function Named text -> text | K -> "k" | F -> "f" | V -> "v"

let rec show = function
  | Var x -> name x
  | Fun (x, body) -> Printf.sprintf "(fun %s -> %s)" (name x) (show body)
  | Apply (f, a) -> Printf.sprintf "(%s %s)" (show f) (show a)

let describe = function
  | Cps (Apply (f, _)) -> "the conversion of a call of " ^ show f
  | Cps source -> "the conversion of " ^ show source
  | _ -> "no conversion"

let () =
  let x = Var (Named "x") in
  let identity = Fun (Named "x", x) in
  List.iter
    (fun term -> Printf.printf "%s\n  is %s\n" (show term) (describe term))
    [ Cps x; Cps identity; Cps (Apply (identity, x)); Fun (K, Apply (Var K, identity)) ]
