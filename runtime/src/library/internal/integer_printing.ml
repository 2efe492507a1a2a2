(* Integers as text. *)

let digit value = Raw_bytes.get "0123456789abcdef" value

(* The base is even, so halving first keeps the sign bit out of the division. *)
let unsigned_quotient n base = (n lsr 1) / (base lsr 1)

let unsigned base n =
  let digits = Raw_bytes.create Raw.word_size in
  let rec fill i n =
    let rest = unsigned_quotient n base in
    Raw_bytes.set digits i (digit (n - (rest * base)));
    if rest = 0 then Raw_bytes.from digits i else fill (i - 1) rest
  in
  fill (Raw.word_size - 1) n

(* The number is not negated, since min_int cannot be. *)
let string_of_int n =
  let rec width count n = if n > -10 && n < 10 then count else width (count + 1) (n / 10) in
  let text : string = Raw_bytes.allocate (width (if n < 0 then 2 else 1) n) in
  let rec fill i n =
    Raw_bytes.set text i (Raw.char (48 + abs (n mod 10)));
    if n / 10 <> 0 then fill (i - 1) (n / 10)
  in
  Raw_bytes.set text 0 '-';
  fill (Raw_bytes.length text - 1) n;
  text
