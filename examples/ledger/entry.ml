(* One line of a journal: "rent 800 from bank to landlord". *)

type t = { purpose : string; amount : Money.t; payer : string; payee : string }

let ( let* ) = Result.bind

let parse line =
  match List.filter (( <> ) "") (String.split_on_char ' ' line) with
  | [ purpose; figure; "from"; payer; "to"; payee ] ->
    let* amount = Option.to_result ~none:(figure ^ " is no amount") (Money.parse figure) in
    if payer = payee then Error (payer ^ " pays itself") else Ok { purpose; amount; payer; payee }
  | _ -> Error ("cannot read: " ^ line)
