module type BOX = sig
  type ('a, 'b) t = Left of 'a | Right of 'b
  type 'a cell = { mutable held : 'a; count : int }
  type poly = { apply : 'a. 'a -> 'a }
  val make : 'a -> 'a cell
  val sample : (int, string) t
  val identity : poly
end
module Box : BOX = struct
  type ('a, 'b) t = Left of 'a | Right of 'b
  type 'a cell = { mutable held : 'a; count : int }
  type poly = { apply : 'a. 'a -> 'a }
  let make held = { held; count = 1 }
  let sample : (int, string) t = Right "right"
  let identity = { apply = (fun x -> x) }
end
type ('a, 'b) again = ('a, 'b) Box.t = Left of 'a | Right of 'b
type 'b slot = 'b Box.cell = { mutable held : 'b; count : int }
(* uses *)
let () = match Box.sample with Left n -> print_int (n + 1) | Right s -> print_string (s ^ "!")
let cell = Box.make "text"
let () = cell.held <- Box.identity.apply "other"; print_string cell.held; print_int cell.count
