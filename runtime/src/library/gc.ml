(* A program cannot tell when the collector runs, so asking for a collection does nothing.
   The settings are kept but not heeded, and the statistics are all zero. *)

let minor () = ()
let major () = ()
let major_slice (_ : int) = 0
let full_major () = ()
let compact () = ()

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

let stat () =
  { minor_words = 0.; promoted_words = 0.; major_words = 0.;
    minor_collections = 0; major_collections = 0; forced_major_collections = 0; compactions = 0;
    heap_words = 0; heap_chunks = 0; top_heap_words = 0; stack_size = 0;
    live_words = 0; live_blocks = 0;
    free_words = 0; free_blocks = 0; largest_free = 0; fragments = 0 }

let quick_stat = stat
let counters () = (0., 0., 0.)
let minor_words () = 0.
let allocated_bytes () = 0.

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
    { minor_heap_size = 262_144; major_heap_increment = 15; space_overhead = 120; verbose = 0;
      max_overhead = 500; stack_limit = 0; allocation_policy = 2; window_size = 1;
      custom_major_ratio = 44; custom_minor_ratio = 100; custom_minor_max_size = 8192 }

(* The fields are mutable, and only "set" may change the settings. *)
let copy settings = { settings with verbose = settings.verbose }
let get () = copy !current
let set settings = current := copy settings
