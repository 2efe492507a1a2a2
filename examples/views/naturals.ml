(* Natural numbers as integers and as Peano terms, behind one signature. *)

module type NAT = sig
  type t

  (* Building always succeeds. Matching may fail, since then the result is known. *)
  view Zero : t matches (notall (result))
  view Succ (n : t) : t matches (notall (result))

  (* Every number is one or the other, and none is both. *)
  invariant (x : t) = x = (Zero | Succ _)
end

module Integer : NAT = struct
  type t = int

  invariant (x : t) = x >= 0
  view Zero : t = 0
  view Succ (n : t) : t = n + 1 where n >= 0
end

(* A constructor is a view of itself. *)
module Peano : NAT = struct
  type t = Zero | Succ of t
end

module Arithmetic (N : NAT) = struct
  open N

  let rec of_int n = if n = 0 then Zero else Succ (of_int (n - 1))
  let rec to_int = function Zero -> 0 | Succ n -> 1 + to_int n

  let rec fibonacci = function
    | Zero -> 0
    | Succ Zero -> 1
    | Succ (Succ n as m) -> fibonacci m + fibonacci n

  (* One definition adds, subtracts, and lists the ways to split a number. *)
  view Sum (a : t, b : t, sum : t) returns (sum) returns (b) iterates (a, b) =
    | a = Zero && sum = b
    | a = Succ c && sum = Succ rest && Sum (c, b, rest)

  let show name =
    let three = of_int 3 and ten = of_int 10 in
    Printf.printf "%s: fibonacci 10 = %d\n" name (fibonacci ten);
    for sum where Sum (three, ten, sum) do Printf.printf "3 + 10 = %d\n" (to_int sum) done;
    for b where Sum (three, b, ten) do Printf.printf "10 - 3 = %d\n" (to_int b) done;
    for a, b where Sum (a, b, three) do Printf.printf "%d + %d = 3\n" (to_int a) (to_int b) done
end

module I = Arithmetic (Integer)
module P = Arithmetic (Peano)

(* Equality across the two representations, which also converts either way. *)
view ( = ) (a : Integer.t, b : Peano.t) returns (a) returns (b) =
  | a = Integer.Zero && b = Peano.Zero
  | a = Integer.Succ m && b = Peano.Succ n && m = n

let () =
  I.show "integers";
  P.show "Peano terms";
  let four = I.of_int 4 in
  Printf.printf "%b %b\n" (view four = P.of_int 4) (view four = P.of_int 5);
  for n where four = Peano.Succ n do Printf.printf "4 follows %d\n" (P.to_int n) done
