(* An additive lagged Fibonacci generator of 30 bits. Its sequences are not OCaml's. *)

external _fill_random : bytes -> unit = "%fill_random"

module State = struct
  type t = { _history : int array; mutable _position : int }

  let bits s =
    s._position <- (s._position + 1) mod 127;
    let next = (s._history.(s._position) + s._history.((s._position + 30) mod 127)) land 0x3fffffff in
    s._history.(s._position) <- next;
    next lxor (next lsr 13)

  let make seeds =
    let mixed = ref (Array.fold_left Hashtbl._mix 0x1234567 seeds) in
    let s = { _history = Array.init 127 (fun i -> mixed := Hashtbl._mix !mixed (i + 1); !mixed); _position = 0 } in
    s._history.(0) <- s._history.(0) lor 1;
    for _ = 1 to 500 do ignore (bits s) done;
    s

  let make_self_init () =
    let entropy = _create 12 in
    _fill_random entropy;
    make (Array.init (_length entropy) (fun i -> int_of_char (_byte entropy i)))

  let copy s = { s with _history = Array.copy s._history }

  (* A draw from the last, incomplete stretch would favour small results. *)
  let rec int s bound =
    if bound <= 0 || bound > 0x3fffffff then invalid_arg "Random.int";
    let n = bits s in
    if n - n mod bound > 0x3fffffff - bound + 1 then int s bound else n mod bound

  let rec _below name s bound =
    if bound <= 0L then invalid_arg name;
    let n = _wide (bits s land 0x7fff) (bits s land 0xffff) (bits s land 0xffff) (bits s land 0xffff) in
    let rest = Int64.rem n bound in
    if Int64.sub n rest > Int64.succ (Int64.sub Int64.max_int bound) then _below name s bound else rest

  let int64 s bound = _below "Random.int64" s bound
  let int32 s bound = Int64.to_int32 (_below "Random.int32" s (Int64.of_int32 bound))
  let full_int s bound = Int64.to_int (_below "Random.full_int" s (Int64.of_int bound))
  let bool s = bits s land 0x100 = 0
  let float s bound = (float (bits s lsr 7) *. 0x1p-53 +. float (bits s) *. 0x1p-30) *. bound
end

let _current = ref (State.make [| 27 |])
let full_init seeds = _current := State.make seeds
let init seed = full_init [| seed |]
let self_init () = _current := State.make_self_init ()
let get_state () = State.copy !_current
let set_state s = _current := State.copy s
let bits () = State.bits !_current
let int bound = State.int !_current bound
let full_int bound = State.full_int !_current bound
let int32 bound = State.int32 !_current bound
let int64 bound = State.int64 !_current bound
let float bound = State.float !_current bound
let bool () = State.bool !_current
