(* Lists that match from either end, in three representations. *)

module type LIST = sig
  type 'a t

  view Nil : 'a t matches (notall (result))
  view Cons (head : 'a, tail : 'a t) : 'a t matches (notall (result))

  (* [Snoc] matches exactly the lists that [Cons] does. *)
  view Snoc (front : 'a t, last : 'a) : 'a t matches ensures (result = Cons _)

  invariant (l : 'a t) = l = (Nil | Cons _)
end

module Cons_list : LIST = struct
  type 'a t = Nil | Cons of 'a * 'a t

  view Snoc (front : 'a t, last : 'a) : 'a t =
    | Cons (last, Nil) where front = Nil
    | Cons (head, Snoc (middle, last)) where front = Cons (head, middle)
end

module Snoc_list : LIST = struct
  type 'a t = Nil | Snoc of 'a t * 'a

  view Cons (head : 'a, tail : 'a t) : 'a t matches ensures (result = Snoc _) =
    | Snoc (Nil, head) where tail = Nil
    | Snoc (Cons (head, middle), last) where tail = Snoc (middle, last)
end

(* A slice of an array. Functions cannot be run backwards, so building has a body of its own. *)
module Array_list : LIST = struct
  type 'a t = Slice of 'a array * int * int

  let contents (Slice (items, start, stop)) = Array.sub items start (stop - start)

  invariant (l : 'a t) = l = Slice (_, start, stop) && start <= stop

  view Nil : 'a t
    returns (result) with (Slice ((val [||]), 0, 0))
    returns ()
  = Slice (_, start, start)

  view Cons (head : 'a, tail : 'a t) : 'a t
    returns (result) with (Slice ((val Array.append [| head |] (contents tail)), 0, stop - start + 1)
      where tail = Slice (_, start, stop))
    returns (head, tail)
  = Slice (items, start, stop)
    where start < stop && head = items.(start) && tail = Slice (items, start + 1, stop)

  view Snoc (front : 'a t, last : 'a) : 'a t
    returns (result) with (Slice ((val Array.append (contents front) [| last |]), 0, stop - start + 1)
      where front = Slice (_, start, stop))
    returns (front, last)
  = Slice (items, start, stop)
    where start < stop && last = items.(stop - 1) && front = Slice (items, start, stop - 1)
end

module Client (L : LIST) = struct
  open L

  let of_list all = List.fold_left (fun front last -> Snoc (front, last)) Nil all
  let rec to_list = function Nil -> [] | Cons (head, tail) -> head :: to_list tail
  let rec reverse = function Nil -> Nil | Snoc (front, last) -> Cons (last, reverse front)

  let rec is_palindrome = function
    | Nil | Cons (_, Nil) -> true
    | Cons (first, Snoc (middle, last)) -> first = last && is_palindrome middle

  view Member (x : 'a, l : 'a t) iterates (x) = l = Cons (head, tail) && (x = head || Member (x, tail))

  let show name =
    let digits = of_list [ 1; 2; 3; 4 ] in
    Printf.printf "%s: %s" name (String.concat " " (List.map string_of_int (to_list (reverse digits))));
    Printf.printf ", %b %b," (is_palindrome digits) (is_palindrome (of_list [ 'a'; 'b'; 'a' ]));
    for half where Member (2 * half, digits) do Printf.printf " %d" half done;
    Printf.printf ", %b\n" (Member (3, digits))
end

module C = Client (Cons_list)
module S = Client (Snoc_list)
module A = Client (Array_list)

view ( = ) (a : 'a Snoc_list.t, b : 'a Array_list.t) =
  | a = Snoc_list.Nil && b = Array_list.Nil
  | a = Snoc_list.Cons (x, one) && b = Array_list.Cons (x, other) && one = other

let () =
  C.show "cons";
  S.show "snoc";
  A.show "arrays";
  let snoc = S.of_list [ 1; 2 ] in
  Printf.printf "%b %b\n" (view snoc = A.of_list [ 1; 2 ]) (view snoc = A.of_list [ 2; 1 ])
