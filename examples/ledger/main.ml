(* Prints bank 1337.75, landlord 800.00, grocer 62.25; skipped 1 *)

module Accounts = Totals.Make (String)

let journal =
  {|salary 2200 from employer to bank
    rent 800 from bank to landlord
    food 41.50 from bank to grocer
    food twenty from bank to grocer
    food 20.75 from bank to grocer|}

let book accounts { Entry.amount; payer; payee; _ } =
  accounts |> Accounts.add payee amount |> Accounts.add payer (Money.negate amount)

let () =
  let entries, mistakes =
    String.split_on_char '\n' journal
    |> List.partition_map (fun line -> Result.fold ~ok:Either.left ~error:Either.right (Entry.parse line))
  in
  let richest = Accounts.ranking ~limit:3 (List.fold_left book Accounts.empty entries) in
  let show (name, balance) = name ^ " " ^ Money.to_string balance in
  Printf.printf "%s; skipped %d\n" (String.concat ", " (List.map show richest)) (List.length mistakes)
