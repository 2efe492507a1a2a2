(* Functions on the predefined type "option". *)

type 'a t = 'a option = None | Some of 'a

let none = None
let some x = Some x
let fold ~none ~some = function None -> none | Some x -> some x
let value option ~default = match option with None -> default | Some x -> x
let get = function None -> invalid_arg "option is None" | Some x -> x
let bind option f = match option with None -> None | Some x -> f x
let join option = bind option (fun inner -> inner)
let map f = function None -> None | Some x -> Some (f x)
let iter f = function None -> () | Some x -> f x
let is_none option = option == None
let is_some option = option != None
let to_result ~none = function None -> Error none | Some x -> Ok x
let to_list = function None -> [] | Some x -> [ x ]
let to_seq = function None -> Seq.empty | Some x -> Seq.return x

let equal same a b =
  match (a, b) with
  | Some x, Some y -> same x y
  | _ -> a == b

let compare order a b =
  match (a, b) with
  | Some x, Some y -> order x y
  | _ -> compare (is_some a) (is_some b)
