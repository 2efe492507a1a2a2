(* Classes: inheritance, hiding, type parameters, recursion, and classes in modules. *)

class virtual animal name =
  object (self)
    val virtual mutable legs : int
    method virtual sound : string
    method private shout = String.uppercase_ascii self#sound
    method describe = Printf.sprintf "%s on %d legs: %s" name legs self#shout
    initializer print_endline ("made " ^ name)
  end

class aged ?(years = 1) () =
  object
    val mutable years = years
    method birthday = years <- years + 1
    method older = {< years = years + 10 >}
  end

class dog ~name =
  let () = print_endline "a dog" in
  object
    inherit animal name as super
    inherit aged ~years:3 ()
    val mutable legs = 4
    method sound = "woof"
    method! describe = super#describe ^ ", aged " ^ string_of_int years
    initializer legs <- legs - 1
  end

class ticket =
  let issued = ref 0 in
  object
    val number = incr issued; !issued
    method number = number
  end

class ['a] cell (first : 'a) =
  object
    val mutable content = first
    method get = content
    method set next = content <- next
    method twin = new cell content
    method map : 'b. ('a -> 'b) -> 'b = fun f -> f content
  end

class type named = object method name : string end

class secret : named =
  object (self)
    val word = "hidden"
    method private reveal = word
    method name = self#reveal
  end

class spy =
  object
    inherit secret
    val word = 7
    method reveal = word
  end

class node (value : int) =
  object (self)
    val mutable next : node option = None
    method value = value
    method link (other : node) = next <- Some other
    method cursor = new cursor (self :> node)
    method next = next
  end

and cursor (at : node) =
  object
    method sum : int = at#value + match at#next with Some it -> it#cursor#sum | None -> 0
  end

module type Base = sig
  class base : int -> object
    val start : int
    method twice : int
  end
end

module Extend (B : Base) = struct
  class heir n = object (self) inherit B.base (n + 1) method more = self#twice + start end
end

module Extended = Extend (struct
  class base n = object val factor = 2 val start = n method twice = factor * start end
end)

let name_of (it : #named) = it#name

let () =
  let rex = new dog ~name:"rex" in
  rex#birthday;
  let animals = [ (rex :> animal); (rex#older :> animal) ] in
  List.iter (fun (it : animal) -> print_endline it#describe) animals;
  let first = new ticket in
  Printf.printf "%d %d\n" first#number (new ticket)#number;
  let cell = new cell 1.5 in
  let twin = cell#twin in
  cell#set 2.5;
  let length = (new cell "four")#map String.length in
  Printf.printf "%.1f %s %d\n" twin#get (cell#map string_of_float) length;
  Printf.printf "%s %d\n" (name_of (new spy)) (new spy)#reveal;
  let head = new node 1 in
  head#link (new node 2);
  Printf.printf "%d %d\n" head#cursor#sum (new Extended.heir 4)#more
