(* A type that is an integer only where that has 63 bits. *)

module Counter : sig
  type t [@@immediate64]

  val of_int : int -> t
  val to_string : t -> string
end = struct
  include Sys.Immediate64.Make (Int) (Int64)

  let make (type a) (repr : a repr) (n : int) : a =
    match repr with Immediate -> n | Non_immediate -> Int64.of_int n

  let show (type a) (repr : a repr) (n : a) : string =
    match repr with
    | Immediate -> assert (Sys.word_size = 64); Int.to_string n
    | Non_immediate -> assert (Sys.word_size = 32); Int64.to_string n

  let of_int = make repr
  let to_string = show repr
end

let () = print_endline (Counter.to_string (Counter.of_int 42))
