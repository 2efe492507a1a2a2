(* An additive lagged Fibonacci generator of 30 bits, with the lags 55 and 31. It draws the same
   numbers as that of OCaml 4.13, and a state has the same fields. *)

external fill_random : bytes -> unit = "%fill_random"

let most = 0x3fffffff
let lag = 55

module State = struct
  type t = { history : int array; mutable position : int }

  let wrapped i = if i >= lag then i - lag else i

  let bits state =
    let position = wrapped (state.position + 1) in
    let oldest = state.history.(position) and later = state.history.(wrapped (position + 24)) in
    let next = (later + (oldest lxor ((oldest lsr 25) land 31))) land most in
    state.history.(position) <- next;
    state.position <- position;
    next

  (* The seeds go round, in decimal, through a chain of digests. *)
  let make seeds =
    let seeds = if Array.length seeds = 0 then [| 0 |] else seeds in
    let history = Array.init lag (fun i -> i) and chain = ref "x" in
    for i = 0 to lag - 1 + max lag (Array.length seeds) do
      let text = !chain ^ string_of_int seeds.(i mod Array.length seeds) in
      chain := Md5.finish (Md5.start ()) 0 text 0 (String.length text);
      let word = Md5.half !chain 0 lor (Md5.half !chain 2 lsl 16) in
      history.(i mod lag) <- (history.(i mod lag) lxor word) land most
    done;
    { history; position = 0 }

  let make_self_init () =
    let entropy = Raw_bytes.create 12 in
    fill_random entropy;
    make (Array.init (Raw_bytes.length entropy) (fun i -> int_of_char (Raw_bytes.get entropy i)))

  let copy state = { state with history = Array.copy state.history }
  let bool state = bits state land 1 = 0

  let float state bound =
    let lower = float (bits state) in
    let upper = float (bits state) in
    ((lower *. 0x1p-30) +. upper) *. 0x1p-30 *. bound

  (* Integers below a bound. A draw from the last, incomplete stretch would favour small results, so
     it is made again. *)

  let rec below draw largest state bound =
    let n = draw state in
    let rest = n mod bound in
    if n - rest > largest - bound + 1 then below draw largest state bound else rest

  let rec wide_below draw largest state bound =
    let n = draw state in
    let rest = Int64.rem n bound in
    if Int64.sub n rest > Int64.succ (Int64.sub largest bound) then
      wide_below draw largest state bound
    else rest

  let int state bound =
    if bound <= 0 || bound > most then invalid_arg "Random.int" else below bits most state bound

  (* These two are only for integers of 63 bits. *)

  let bits31 state =
    let lower = bits state lsr 15 in
    ((bits state lsr 14) lsl 15) lor lower

  let bits62 state =
    let lower = bits state lsr 10 in
    let middle = bits state lsr 9 in
    ((((bits state lsr 9) lsl 21) lor middle) lsl 20) lor lower

  let full_int state bound =
    if bound <= 0 then invalid_arg "Random.full_int"
    else if bound <= most then below bits most state bound
    else if bound lsr 1 <= most then below bits31 ((2 * most) + 1) state bound
    else below bits62 max_int state bound

  let placed part shift = Int64.shift_left (Int64.of_int part) shift

  let wide31 state =
    let lower = placed (bits state) 0 in
    Int64.logor lower (placed (bits state land 1) 30)

  let wide63 state =
    let lower = placed (bits state) 0 in
    let middle = placed (bits state) 30 in
    Int64.logor (Int64.logor lower middle) (placed (bits state land 7) 60)

  let int32 state bound =
    if bound <= 0l then invalid_arg "Random.int32"
    else Int64.to_int32 (wide_below wide31 0x7fff_ffffL state (Int64.of_int32 bound))

  let int64 state bound =
    if bound <= 0L then invalid_arg "Random.int64" else wide_below wide63 Int64.max_int state bound

  let nativeint state bound =
    if Raw.word_size == 32 then Nativeint.of_int32 (int32 state (Nativeint.to_int32 bound))
    else Int64.to_nativeint (int64 state (Int64.of_nativeint bound))

  (* Whole words *)

  let bits32 state =
    let lower = placed (bits state lsr 14) 0 in
    Int64.to_int32 (Int64.logor lower (placed (bits state lsr 14) 16))

  let bits64 state =
    let lower = placed (bits state lsr 9) 0 in
    let middle = placed (bits state lsr 9) 21 in
    Int64.logor (Int64.logor lower middle) (placed (bits state lsr 8) 42)

  let nativebits state =
    if Raw.word_size == 32 then Nativeint.of_int32 (bits32 state)
    else Int64.to_nativeint (bits64 state)

  (* Ranges. One of 2^63 numbers or more has at least half of all words in it. *)

  let in_range name state (least : int64) greatest =
    if least > greatest then invalid_arg name;
    let rec any () =
      let n = bits64 state in
      if least <= n && n <= greatest then n else any ()
    in
    let count = Int64.succ (Int64.sub greatest least) in
    if count <= 0L then any () else Int64.add least (int64 state count)

  let int64_in_range state ~min ~max = in_range "Random.int64_in_range" state min max

  let int_in_range state ~min ~max =
    Int64.to_int (in_range "Random.int_in_range" state (Int64.of_int min) (Int64.of_int max))

  let int32_in_range state ~min ~max =
    let min = Int64.of_int32 min and max = Int64.of_int32 max in
    Int64.to_int32 (in_range "Random.int32_in_range" state min max)

  let nativeint_in_range state ~min ~max =
    let min = Int64.of_nativeint min and max = Int64.of_nativeint max in
    Int64.to_nativeint (in_range "Random.nativeint_in_range" state min max)

  let split state = make (Array.init 8 (fun _ -> bits state))

  (* As text: a mark, and then the history from its oldest number on, in four bytes each. *)

  let mark = "lfsr1:"

  let to_binary_string state =
    let buffer = Buffer.create (String.length mark + (4 * lag)) in
    Buffer.add_string buffer mark;
    for i = 0 to lag - 1 do
      Buffer.add_int32_le buffer (Int32.of_int state.history.(wrapped (state.position + i)))
    done;
    Buffer.contents buffer

  let of_binary_string text =
    let start = String.length mark in
    if String.length text <> start + (4 * lag) || not (String.starts_with ~prefix:mark text) then
      failwith "Random.State.of_binary_string: expected a format compatible with OCaml 4.13.1";
    let number i = Int32.to_int (String.get_int32_le text (start + (4 * i))) land most in
    { history = Array.init lag number; position = 0 }
end

(* What the seed 27182818 gives. It is written out, so that only seeding needs digests. *)
let first_history =
  [| 0x3ae2522b; 0x1d8d4634; 0x15b4fad0; 0x18b14ace; 0x12f8a3c4; 0x3b086c47; 0x16d467d6;
     0x101d91c7; 0x321df177; 0x0176c193; 0x1ff72bf1; 0x1e889109; 0x0b464b18; 0x2b86b97c;
     0x0891da48; 0x03137463; 0x085ac5a1; 0x15d61f2f; 0x3bced359; 0x29c1c132; 0x3a86766e;
     0x366d8c86; 0x1f5b6222; 0x3ce1b59f; 0x2ebf78e1; 0x27cd1b86; 0x258f3dc3; 0x389a8194;
     0x02e4c44c; 0x18c43f7d; 0x0f6e534f; 0x1e7df359; 0x055d0b7e; 0x10e84e7e; 0x126198e4;
     0x0e7722cb; 0x1cbede28; 0x3391b964; 0x3d40e92a; 0x0c59933d; 0x0b8cd0b7; 0x24efff1c;
     0x2803fdaa; 0x08ebc72e; 0x0f522e32; 0x05398edc; 0x2144a04c; 0x0aef3cbd; 0x01ad4719;
     0x35b93cd6; 0x2a559d4f; 0x1e6fd768; 0x26e27f36; 0x186f18c3; 0x2fbf967a |]

let current = { State.history = first_history; position = 0 }
let get_state () = State.copy current

let set_state (state : State.t) =
  Array.blit state.history 0 current.history 0 lag;
  current.position <- state.position

let full_init seeds = set_state (State.make seeds)
let init seed = full_init [| seed |]
let self_init () = set_state (State.make_self_init ())
let bits () = State.bits current
let int bound = State.int current bound
let full_int bound = State.full_int current bound
let int32 bound = State.int32 current bound
let nativeint bound = State.nativeint current bound
let int64 bound = State.int64 current bound
let float bound = State.float current bound
let bool () = State.bool current
let bits32 () = State.bits32 current
let bits64 () = State.bits64 current
let nativebits () = State.nativebits current
let int_in_range ~min ~max = State.int_in_range current ~min ~max
let int32_in_range ~min ~max = State.int32_in_range current ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range current ~min ~max
let int64_in_range ~min ~max = State.int64_in_range current ~min ~max
let split () = State.split current
