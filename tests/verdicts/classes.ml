class type named = object method name : string end

class virtual ['a] source (first : 'a) =
  object (self)
    val mutable last = first
    method virtual step : 'a -> 'a
    method private keep (next : 'a) = last <- next
    method next = self#keep (self#step last); last
    method restart = {< last = first >}
  end

class counter (by : int) =
  object
    inherit [int] source 0 as super
    method step n = n + by
    method name = string_of_int super#next
    method apply : 'b. (int -> 'b) -> 'b = fun f -> f last
  end

module Hidden : sig
  class counter : int -> object method name : string end
end = struct
  class counter (n : int) = object val count = n method name = string_of_int count end
end

let names : named list = [ (new counter 1 :> named); new Hidden.counter 2 ]
let length (it : #named) : int = String.length it#name
let pair : < left : int; right : bool > = object method left = 1 method right = true end
(* uses *)
let () = List.iter (fun (it : named) -> print_string it#name) names
let () = print_int (length (new counter 20) + (new counter 3)#restart#apply succ + pair#left)
