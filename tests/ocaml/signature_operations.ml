(* Signatures that are made from modules and from other signatures. *)

module Counter = struct type t = int let zero = 0 let next n = n + 1 exception Full end
module Copy : module type of Counter = Counter
module Longer : sig include module type of List val second : 'a list -> 'a end = struct
  include List
  let second all = hd (tl all)
end
module Table : module type of struct include Hashtbl end = Hashtbl
let () = print_int (Copy.next Copy.zero + Longer.second [ 1; 2 ] + Hashtbl.length (Table.create 1))

module type TYPE = sig type t end
module type BOX = sig module Item : TYPE val item : Item.t end
module Box : BOX with module Item = Counter = struct module Item = Counter let item = 4 end
module Bare : BOX with module Item := Counter = struct let item = 5 end
let () = print_int (Box.Item.next Box.item + Bare.item)

module type HOLDER = sig module type S module Held : S end
module type NUMBER = sig val n : int end
module Holder : HOLDER with module type S = NUMBER = struct
  module type S = NUMBER
  module Held = struct let n = 6 end
end
module Plain : HOLDER with module type S := sig val n : int end = Holder
module Identity (X : HOLDER) = X.Held
module Same = Identity (Holder)
let () = print_int (Holder.Held.n + Plain.Held.n + Same.n)

module Local : sig
  type 'a pair := 'a * 'a
  module C := Counter
  module type N := NUMBER
  val swap : C.t pair -> C.t pair
  module Seven : N
end = struct
  let swap (a, b) = (b, a)
  module Seven = struct let n = 7 end
end
let () = print_int (fst (Local.swap (1, Local.Seven.n)))

module Words = Set.Make (String)
module Index = Map.Make (String)
let size (words : Set.Make(String).t) (index : int Map.Make(String).t) =
  Words.cardinal words + Index.cardinal index
module Signature (X : TYPE) = struct module type S = sig val x : X.t end end
module Eight : Signature(Counter).S = struct let x = 8 end
let () = print_int (size (Words.singleton "a") Index.empty + Eight.x); print_newline ()
