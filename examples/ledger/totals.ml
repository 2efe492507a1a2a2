(* Sums by any key. *)

module Make (Key : Map.OrderedType) : sig
  type t

  val empty : t
  val add : Key.t -> Money.t -> t -> t

  (* The largest come first. *)
  val ranking : ?limit:int -> t -> (Key.t * Money.t) list
end = struct
  module Table = Map.Make (Key)

  type t = Money.t Table.t

  let empty = Table.empty
  let add key amount = Table.update key (fun old -> Some (Money.add amount (Option.value old ~default:Money.zero)))

  let ranking ?(limit = max_int) totals =
    Table.bindings totals
    |> List.stable_sort (fun (_, a) (_, b) -> Money.compare b a)
    |> List.filteri (fun place _ -> place < limit)
end
