type 'a stack = 'a list ref
let count (type a) (all : a list) : int =
  let module S = struct
    type t = Item of a
    exception Found of a
    let items = List.map (fun x -> Item x) all
  end in
  List.length S.items
let saved : int stack = ref []
module Later = struct
  type t = Mark of int
  let value (Mark n) = n
  let () = saved := [ value (Mark 3) ]
end
let hidden : string =
  let open struct
    type u = string
    let text : u = "text"
  end in
  text
module Shadow = struct
  include Later
  type nonrec t = t list
  let all : t = [ Mark 4 ]
end
(* uses *)
let () = print_int (count [ 1.5 ] + List.hd !saved + Later.value (List.hd Shadow.all))
let () = print_string hidden
