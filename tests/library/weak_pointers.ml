(* Weak arrays, weak sets and ephemerons. What is to die is made in a function of its own. *)

let show = Printf.printf
let text = function Some cell -> string_of_int !cell | None -> "-"
let keep value = ignore (Sys.opaque_identity value)
let failing f = try ignore (f ()) with Invalid_argument why -> show "%s\n" why

let contents weak =
  String.concat " " (List.init (Weak.length weak) (fun i -> text (Weak.get weak i)))

let seed = ref 1

let random bound =
  seed := ((!seed * 75) + 74) mod 65537;
  !seed mod bound

(* Arrays *)

let at_top_level = ref 7
let weak = Weak.create 6

let () =
  let kept = ref 1 in
  let fill () =
    Weak.fill weak 0 6 (Some (ref 0));
    Weak.set weak 1 (Some kept);
    Weak.set weak 2 (Some at_top_level);
    Weak.set weak 3 None
  in
  fill ();
  Gc.full_major ();
  show "%s\n" (contents weak);
  Weak.blit weak 1 weak 2 3;
  Weak.blit weak 2 weak 0 2;
  show "%s %b %b\n" (contents weak) (Weak.check weak 0) (Weak.check weak 5);
  let copy = Option.get (Weak.get_copy weak 0) in
  show "%d %b\n" !copy (copy == kept);
  keep kept

let () =
  Gc.full_major ();
  show "%s\n" (contents weak);
  failing (fun () -> Weak.create (-1));
  failing (fun () -> Weak.get weak 6);
  failing (fun () -> Weak.get_copy weak (-1));
  failing (fun () -> Weak.set weak 6 None);
  failing (fun () -> Weak.check weak 6);
  failing (fun () -> Weak.fill weak 5 2 None);
  failing (fun () -> Weak.blit weak 0 weak 1 6);
  let numbers = Weak.create 1 in
  Weak.set numbers 0 (Some 0);
  Gc.full_major ();
  show "%b\n" (Weak.get numbers 0 = Some 0)

(* A young value in an old array, which is large, dies in a minor collection. *)
let () =
  let large = Weak.create 1000 and kept = ref 2 in
  Gc.minor ();
  let fill () = Weak.set large 998 (Some (ref 1)) in
  fill ();
  Weak.set large 999 (Some kept);
  Gc.full_major ();
  show "%s %s\n" (text (Weak.get large 998)) (text (Weak.get large 999));
  keep kept

type point = { x : int; y : int }

let () =
  let points = Weak.create 1 in
  let add x = Weak.set points 0 (Some { x; y = x }) in
  add 1;
  Gc.full_major ();
  show "%b\n" (Weak.check points 0)

(* A value is kept alive by a field that nothing reads, and by a result that nothing uses. *)
type holder = { held : int ref; watcher : int ref Weak.t }

let watched cell =
  let watcher = Weak.create 1 in
  Weak.set watcher 0 (Some cell);
  watcher

let returning () =
  let cell = ref 5 in
  let watcher = watched cell in
  Gc.full_major ();
  show "%s\n" (contents watcher);
  cell

let () =
  let held = ref 4 in
  let holder = { held; watcher = watched held } in
  Gc.full_major ();
  show "%s " (contents holder.watcher);
  ignore (returning ())

(* Ephemerons *)

module K1 = Ephemeron.K1

let ephemeron key data =
  let made = K1.create () in
  K1.set_key made key;
  K1.set_data made data;
  made

let count_alive all = Array.fold_left (fun sum it -> sum + Bool.to_int (K1.check_data it)) 0 all

let shuffle all =
  for i = Array.length all - 1 downto 1 do
    let j = random (i + 1) and last = all.(i) in
    all.(i) <- all.(j);
    all.(j) <- last
  done

(* Each link is the key of the next. *)
let () =
  let root = ref (ref 0) in
  let chain () =
    let last = ref !root in
    Array.init 300 (fun i ->
        let link = ephemeron !last (ref i) in
        last := Option.get (K1.get_data link);
        link)
  in
  let links = chain () in
  shuffle links;
  Gc.full_major ();
  show "%d" (count_alive links);
  root := ref 0;
  Gc.full_major ();
  show " %d\n" (count_alive links);
  keep root

(* Data does not keep its own key alive. *)
let () =
  let make () = let key = ref 1 in ephemeron key (key, key) in
  let circular = make () in
  Gc.full_major ();
  show "%b %b\n" (K1.check_key circular) (K1.check_data circular)

(* A random graph, against a search of its own. Keys are strings, closures and records. *)
type node = { name : string; mutable next : node list }

let () =
  for _ = 1 to 6 do
    let size = 40 in
    let edges = List.init 15 (fun _ -> (random size, random size)) in
    let rules = Array.init 70 (fun _ -> (List.init (random 3) (fun _ -> random size), random size)) in
    let observed = Weak.create size and roots = ref [] in
    let build () =
      let nodes = Array.init size (fun i -> { name = string_of_int i; next = [] }) in
      Array.iteri (fun i node -> Weak.set observed i (Some node)) nodes;
      List.iter (fun (a, b) -> nodes.(a).next <- nodes.(b) :: nodes.(a).next) edges;
      roots := [ nodes.(0); nodes.(1) ];
      let made = Array.map (fun (keys, _) -> Ephemeron.Kn.create (1 + List.length keys)) rules in
      if random 2 = 0 then Gc.minor ();
      let fill i (keys, data) =
        List.iteri (fun j key -> Ephemeron.Kn.set_key made.(i) j nodes.(key)) (i mod size :: keys);
        Ephemeron.Kn.set_data made.(i) nodes.(data)
      in
      Array.iteri fill rules;
      made
    in
    let made = build () in
    let alive = Array.init size (fun i -> i < 2) in
    for _ = 1 to size do
      List.iter (fun (a, b) -> if alive.(a) then alive.(b) <- true) edges;
      let follow i (keys, data) =
        if List.for_all (Array.get alive) (i mod size :: keys) then alive.(data) <- true
      in
      Array.iteri follow rules
    done;
    Gc.full_major ();
    let agrees i = Option.map (fun it -> it.name) (Weak.get observed i)
                   = if alive.(i) then Some (string_of_int i) else None in
    let with_data = List.filter Ephemeron.Kn.check_data (Array.to_list made) in
    show "%b %d " (List.for_all agrees (List.init size Fun.id)) (List.length with_data);
    keep roots
  done;
  show "\n"

let () =
  let module K2 = Ephemeron.K2 in
  let name = String.make 9 'k' and both = K2.create () and half = K2.create () in
  let closure = Sys.opaque_identity (fun () -> name) in
  let fill ending =
    K2.set_key1 both name;
    K2.set_key2 both closure;
    K2.set_data both (ref 1);
    K2.blit_key1 both half;
    K2.set_data half (ref 2);
    K2.set_key2 half (Sys.opaque_identity (fun () -> name ^ ending))
  in
  Sys.opaque_identity fill "!";
  Gc.full_major ();
  show "%s %s %b %b %s\n" (text (K2.get_data both)) (text (K2.get_data half)) (K2.check_key1 half)
    (K2.check_key2 half) (closure ());
  K2.unset_key2 both;
  K2.blit_data both half;
  show "%s %b\n" (text (K2.get_data_copy half)) (K2.get_key1_copy half = Some name)

(* Tables *)

module Key = struct
  type t = int ref

  let equal = ( = )
  let hash key = !key * 5
end

module Set = Weak.Make (Key)

let () =
  let set = Set.create 1 in
  let all = Array.init 200 (fun i -> Set.merge set (ref (i mod 150))) in
  let buckets, count, total, least, median, most = Set.stats set in
  show "%b %d %d %d %d %d %d\n" (all.(3) == all.(153)) buckets count total least median most;
  Array.fill all 20 180 all.(0);
  Gc.full_major ();
  Set.remove set (ref 4);
  Set.add set all.(5);
  Set.iter (fun it -> show "%d " !it) set;
  show "\n%s\n" (String.concat " " (Set.fold (fun it rest -> string_of_int !it :: rest) set []));
  show "%d %b %b %d %s\n" (Set.count set) (Set.mem set (ref 4)) (Set.find set (ref 6) == all.(6))
    (List.length (Set.find_all set (ref 5))) (text (Set.find_opt set (ref 99)));
  Set.clear set;
  show "%d\n" (Set.count set);
  keep all

module Table = K1.Make (Key)
module Pairs = Ephemeron.K2.Make (Key) (Key)
module Rows = Ephemeron.Kn.Make (Key)

let () =
  let table = Table.create 1 and pairs = Pairs.create 1 and rows = Rows.create 1 in
  let keys = Array.init 60 ref in
  for step = 1 to 200 do
    let key = keys.(random 60) and other = keys.(random 60) in
    match random 4 with
    | 0 -> Table.remove table key; Pairs.remove pairs (key, other)
    | 1 -> Table.replace table key step; Rows.replace rows [| key; other |] step
    | _ -> Table.add table key step; Pairs.add pairs (key, other) step
  done;
  show "%d %d %d\n" (Table.length table) (Pairs.length pairs) (Rows.length rows);
  Array.fill keys 20 40 keys.(0);
  Gc.full_major ();
  Table.filter_map_inplace (fun key data -> if !key = 1 then None else Some (data + 1)) table;
  Table.iter (fun key data -> show "%d:%d " !key data) table;
  Pairs.iter (fun (a, b) data -> show "%d,%d:%d " !a !b data) pairs;
  Seq.iter (fun (row, data) -> show "%d,%d:%d " !(row.(0)) !(row.(1)) data) (Rows.to_seq rows);
  show "\n%d %d" (Pairs.stats pairs).num_bindings (Pairs.stats_alive pairs).num_bindings;
  Pairs.clean pairs;
  show " %d %d %b\n" (Pairs.length pairs) (List.length (Table.find_all table (ref 2)))
    (Table.mem (Table.of_seq (Table.to_seq (Table.copy table))) (ref 3));
  keep keys

let () =
  let module Untyped = Obj.Ephemeron in
  let untyped = Untyped.create 2 in
  Untyped.set_key untyped 1 (Obj.repr at_top_level);
  Untyped.set_data untyped (Obj.repr (ref 3));
  Gc.full_major ();
  show "%d %s %b\n" (Untyped.length untyped) (text (Option.map Obj.obj (Untyped.get_data untyped)))
    (Obj.tag (Obj.repr untyped) = Obj.abstract_tag);
  failing (fun () -> Untyped.get_key untyped 2);
  failing (fun () -> compare weak (Weak.create 6));
  show "%b\n" (Hashtbl.hash (weak, 1) = Hashtbl.hash (Weak.create 0, 1))
