module type SHOW = sig
  type t
  type 'a many
  val show : t -> string
  val all : t many
end
module type PAIR = sig
  module L : SHOW
  module R : SHOW with type t = L.t
end
module type INTS = sig
  type u = int
  include SHOW with type t := u and type 'a many = 'a list
  val next : u -> u
end
module N : INTS = struct
  type u = int
  type 'a many = 'a list
  let show = string_of_int
  let all = [ 1; 2 ]
  let next = succ
end
module Both : PAIR with type L.t = int and type 'a R.many = 'a list = struct
  module L = struct
    type t = int
    include N
  end
  module R = L
end
module Extended = struct
  include Both.R
  let shown = List.map show all
end
(* uses *)
let () = List.iter print_string Extended.shown; print_string (Both.L.show (N.next 3))
