(* Requests to the collector, its figures, and finalisers. A major collection is done all at once,
   and always compacts. *)

(* A minor collection, and a major one if taking so many sixteenths of its room fills the old
   space. *)
external collect : int -> unit = "%request_collection"

external forget_variables : unit -> unit = "%forget_variables"
external opaque : 'a -> 'a = "%opaque"
external stack_words : unit -> int = "%stack_words"
external set_overhead : int -> unit = "%set_overhead"

(* Requests *)

let forced_count = ref 0
let compaction_count = ref 0

(* The evaluator lets go of variables only at a call, so this one must stay. *)
let request sixteenths =
  forget_variables ();
  opaque (fun share -> collect share) sixteenths

let minor () =
  request 0;
  Signal.run_pending ()

let major_slice (_ : int) =
  request 1;
  Signal.run_pending ();
  0

let major () =
  request 16;
  Signal.run_pending ()

(* What finalisers have been given takes a second collection to free. *)
let full_major () =
  incr forced_count;
  request 16;
  if not (Signal.is_quiet ()) then begin
    Signal.run_pending ();
    major ()
  end

let compact () =
  incr compaction_count;
  full_major ()

(* Figures *)

type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

let minor_words = Figure.minor_words

let counters () =
  let minor = minor_words () in
  let promoted = Figure.total Figure.promoted_total in
  (minor, promoted, promoted +. Figure.total Figure.large_total)

let allocated_bytes () =
  (minor_words () +. Figure.total Figure.large_total) *. float (Raw.word_size / 8)

let quick_stat () =
  let minor_words, promoted_words, major_words = counters () in
  { minor_words; promoted_words; major_words;
    minor_collections = Figure.get Figure.minor_collections;
    major_collections = Figure.get Figure.major_collections;
    forced_major_collections = !forced_count; compactions = !compaction_count;
    heap_words = Figure.get Figure.heap_words; heap_chunks = 1;
    top_heap_words = Figure.get Figure.top_heap_words; stack_size = stack_words ();
    live_words = 0; live_blocks = 0;
    free_words = 0; free_blocks = 0; largest_free = 0; fragments = 0 }

(* What is free in the old space is in one piece. *)
let stat () =
  let quick = quick_stat () in
  let heap_words = Figure.get Figure.heap_words in
  let live_words = Figure.get Figure.used_words in
  let live_blocks = Figure.get Figure.used_blocks in
  let free_words = heap_words - live_words in
  { quick with
    heap_words; top_heap_words = max heap_words quick.top_heap_words; live_words; live_blocks;
    free_words; free_blocks = min 1 free_words; largest_free = free_words }

let print_stat channel =
  let figures = stat () in
  let count label number = Printf.fprintf channel "%s %d\n" label number in
  (* The numbers of a group end in one column. *)
  let group rows =
    let width = List.fold_left (fun most (_, text) -> max most (String.length text)) 0 rows in
    List.iter (fun (label, text) -> Printf.fprintf channel "%s %*s\n" label width text) rows;
    output_char channel '\n'
  in
  let whole number = Int64.to_string (Int64.of_float number) in
  count "minor_collections:     " figures.minor_collections;
  count "major_collections:     " figures.major_collections;
  count "compactions:           " figures.compactions;
  count "forced_major_collections:" figures.forced_major_collections;
  output_char channel '\n';
  group
    [ ("minor_words:   ", whole figures.minor_words);
      ("promoted_words:", whole figures.promoted_words);
      ("major_words:   ", whole figures.major_words) ];
  group
    [ ("top_heap_words:", string_of_int figures.top_heap_words);
      ("heap_words:    ", string_of_int figures.heap_words);
      ("live_words:    ", string_of_int figures.live_words);
      ("free_words:    ", string_of_int figures.free_words);
      ("largest_free:  ", string_of_int figures.largest_free);
      ("fragments:     ", string_of_int figures.fragments) ];
  count "live_blocks:" figures.live_blocks;
  count "free_blocks:" figures.free_blocks;
  count "heap_chunks:" figures.heap_chunks

let get_minor_free () = max 0 (Figure.get Figure.nursery_words - Figure.get Figure.young_words)

(* No work of a major collection is ever planned ahead or done in advance. *)
let get_bucket index = if index < 0 then invalid_arg "Gc.get_bucket" else 0
let get_credit () = 0

(* No huge pages are asked for, and no events are logged. *)
let huge_fallback_count () = 0
let eventlog_pause () = ()
let eventlog_resume () = ()

(* Settings. All are kept, and "space_overhead" is heeded. *)

type control = {
  mutable minor_heap_size : int;
  mutable major_heap_increment : int;
  mutable space_overhead : int;
  mutable verbose : int;
  mutable max_overhead : int;
  mutable stack_limit : int;
  mutable allocation_policy : int;
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

let current =
  ref
    { minor_heap_size = Figure.get Figure.nursery_words; major_heap_increment = 15;
      space_overhead = 120; verbose = 0; max_overhead = 500; stack_limit = 0;
      allocation_policy = 2; window_size = 1;
      custom_major_ratio = 44; custom_minor_ratio = 100; custom_minor_max_size = 8192 }

(* The fields are mutable, and only "set" may change the settings. *)
let copy settings = { settings with verbose = settings.verbose }
let get () = copy !current

(* With less room, copying would take most of the time. More could overflow a small word. *)
let set settings =
  current := copy settings;
  set_overhead (max 30 (min 400 settings.space_overhead))

(* Finalisers *)

let finalise = Finaliser.at_first_death
let finalise_last = Finaliser.at_last_death
let finalise_release = Finaliser.release

type alarm = bool ref

let create_alarm action =
  let is_active = ref true in
  Finaliser.ring_while is_active action;
  is_active

let delete_alarm is_active = is_active := false
