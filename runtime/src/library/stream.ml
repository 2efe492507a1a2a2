(* Sequences that are consumed as they are read. *)

exception Failure
exception Error of string

(* What is left of a stream. Only a generator changes, and all streams that hold it see that. *)
type 'a source =
  | Ended
  | Item of 'a * 'a source
  | Joined of 'a source * 'a source
  | Delayed of 'a source Lazy.t
  | Generated of 'a generator

(* "ahead" is an answer of "produce" that is not consumed yet. Discarding the end of a generator
   asks it again, unless it reads a channel. *)
and 'a generator = {
  produce : int -> 'a option;
  mutable ahead : 'a option option;
  is_channel : bool;
}

type 'a state = { mutable count : int; mutable source : 'a source }

(* The empty stream must have nothing mutable, to be of every type. *)
type 'a t = 'a state option

let make source = Some { count = 0; source }
let source = function None -> Ended | Some state -> state.source
let count = function None -> 0 | Some state -> state.count

(* Reading *)

let look generator count =
  match generator.ahead with
  | Some answer -> answer
  | None ->
    let answer = generator.produce count in
    generator.ahead <- Some answer;
    answer

(* The same elements, as an item or the end. *)
let rec exposed count source =
  match source with
  | Ended | Item _ -> source
  | Delayed later -> exposed count (Lazy.force later)
  | Joined (front, back) -> (
    match exposed count front with
    | Item (first, rest) -> Item (first, Joined (rest, back))
    | _ -> exposed count back)
  | Generated generator -> (
    match look generator count with
    | None -> Ended
    | Some first ->
      generator.ahead <- None;
      Item (first, source))

let rec first state =
  match state.source with
  | Ended -> None
  | Item (item, _) -> Some item
  | Delayed later ->
    state.source <- Lazy.force later;
    first state
  | Joined _ -> (
    match exposed state.count state.source with
    | Item (item, _) as source ->
      state.source <- source;
      Some item
    | _ -> None)
  | Generated generator ->
    let answer = look generator state.count in
    if generator.is_channel && Option.is_none answer then state.source <- Ended;
    answer

let rec discard state =
  match state.source with
  | Item (_, rest) ->
    state.count <- state.count + 1;
    state.source <- rest
  | Generated ({ ahead = Some answer; is_channel; _ } as generator)
    when Option.is_some answer || not is_channel ->
    state.count <- state.count + 1;
    generator.ahead <- None
  | _ -> if Option.is_some (first state) then discard state

let peek = function None -> None | Some state -> first state
let junk = function None -> () | Some state -> discard state

let next stream =
  match peek stream with
  | None -> raise Failure
  | Some item -> junk stream; item

let empty stream = if Option.is_some (peek stream) then raise Failure

let rec iter f stream =
  match peek stream with
  | None -> ()
  | Some item ->
    junk stream;
    f item;
    iter f stream

let in_front last_first source =
  List.fold_left (fun rest item -> Item (item, rest)) source last_first

(* Takes the elements, and puts them back. *)
let npeek wanted = function
  | None -> []
  | Some state ->
    let rec take wanted taken =
      match if wanted > 0 then first state else None with
      | None -> taken
      | Some item ->
        discard state;
        take (wanted - 1) (item :: taken)
    in
    let taken = take wanted [] in
    state.count <- state.count - List.length taken;
    state.source <- in_front taken state.source;
    List.rev taken

(* Making streams *)

let from produce = make (Generated { produce; ahead = None; is_channel = false })
let of_list items = make (in_front (List.rev items) Ended)

(* The count of a stream is no index, since other elements may be put before these. *)
let of_bytes bytes =
  let place = ref 0 in
  from (fun _ ->
      if !place = Bytes.length bytes then None
      else begin
        incr place;
        Some (Bytes.get bytes (!place - 1))
      end)

let of_string text = of_bytes (Bytes.unsafe_of_string text)

let of_channel channel =
  let buffer = Bytes.create 4096 and place = ref 0 and filled = ref 0 in
  let produce _ =
    if !place = !filled then begin
      filled := input channel buffer 0 (Bytes.length buffer);
      place := 0
    end;
    if !filled = 0 then None
    else begin
      incr place;
      Some (Bytes.get buffer (!place - 1))
    end
  in
  make (Generated { produce; ahead = None; is_channel = true })

(* What the stream syntax of Camlp4 expands to *)

let sempty = None
let ising item = make (Item (item, Ended))
let icons item rest = make (Item (item, source rest))
let iapp front back = make (Joined (source front, source back))
let slazy later = make (Delayed (lazy (source (later ()))))
let lsing later = make (Delayed (lazy (Item (later (), Ended))))

let lcons later rest =
  slazy (fun () ->
      let rest = source rest in
      make (Item (later (), rest)))

let lapp later back =
  slazy (fun () ->
      let back = source back in
      make (Joined (source (later ()), back)))

let dump print stream =
  let rec print_source = function
    | Ended -> print_string "Sempty"
    | Item (item, rest) -> print_pair "Scons" (fun () -> print item) rest
    | Joined (front, back) -> print_pair "Sapp" (fun () -> print_source front) back
    | Delayed _ -> print_string "Slazy"
    | Generated { is_channel; _ } -> print_string (if is_channel then "Sbuffio" else "Sgen")
  and print_pair name print_first second =
    print_string (name ^ " (");
    print_first ();
    print_string ", ";
    print_source second;
    print_string ")"
  in
  print_string ("{count = " ^ string_of_int (count stream) ^ "; data = ");
  print_source (source stream);
  print_endline "}"
