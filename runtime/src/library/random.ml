(* An additive lagged Fibonacci generator of 30 bits. Its sequences are not OCaml's. *)

external fill_random : bytes -> unit = "%fill_random"

module State = struct
  type t = { history : int array; mutable position : int }

  let bits state =
    state.position <- (state.position + 1) mod 127;
    let sum = state.history.(state.position) + state.history.((state.position + 30) mod 127) in
    let next = sum land 0x3fffffff in
    state.history.(state.position) <- next;
    next lxor (next lsr 13)

  let make seeds =
    let mixed = ref (Array.fold_left Hash.mix 0x1234567 seeds) in
    let next i =
      mixed := Hash.mix !mixed (i + 1);
      !mixed
    in
    let state = { history = Array.init 127 next; position = 0 } in
    (* If all the history were even, all its sums would be. *)
    state.history.(0) <- state.history.(0) lor 1;
    for _ = 1 to 500 do ignore (bits state) done;
    state

  let make_self_init () =
    let entropy = Raw_bytes.create 12 in
    fill_random entropy;
    make (Array.init (Raw_bytes.length entropy) (fun i -> int_of_char (Raw_bytes.get entropy i)))

  let copy state = { state with history = Array.copy state.history }

  (* A draw from the last, incomplete stretch would favour small results. *)
  let rec int state bound =
    if bound <= 0 || bound > 0x3fffffff then invalid_arg "Random.int";
    let n = bits state in
    if n - (n mod bound) > 0x3fffffff - bound + 1 then int state bound else n mod bound

  let rec wide name state bound =
    if bound <= 0L then invalid_arg name;
    let n =
      Wide.make (bits state land 0x7fff) (bits state land 0xffff) (bits state land 0xffff)
        (bits state land 0xffff)
    in
    let rest = Int64.rem n bound in
    if Int64.sub n rest > Int64.succ (Int64.sub Int64.max_int bound) then wide name state bound
    else rest

  let int64 state bound = wide "Random.int64" state bound
  let int32 state bound = Int64.to_int32 (wide "Random.int32" state (Int64.of_int32 bound))

  let nativeint state bound =
    Int64.to_nativeint (wide "Random.nativeint" state (Int64.of_nativeint bound))

  let full_int state bound = Int64.to_int (wide "Random.full_int" state (Int64.of_int bound))
  let bool state = bits state land 0x100 = 0

  let float state bound =
    ((float (bits state lsr 7) *. 0x1p-53) +. (float (bits state) *. 0x1p-30)) *. bound
end

let current = ref (State.make [| 27 |])
let full_init seeds = current := State.make seeds
let init seed = full_init [| seed |]
let self_init () = current := State.make_self_init ()
let get_state () = State.copy !current
let set_state state = current := State.copy state
let bits () = State.bits !current
let int bound = State.int !current bound
let full_int bound = State.full_int !current bound
let int32 bound = State.int32 !current bound
let nativeint bound = State.nativeint !current bound
let int64 bound = State.int64 !current bound
let float bound = State.float !current bound
let bool () = State.bool !current
