(* Ephemerons with types. The interface gives the types; here all are those of Ephemeral. *)

module type S = sig
  include Hashtbl.S

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

module type SeededS = sig
  include Hashtbl.SeededS

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

module GenHashTable = struct
  type equal = Ephemeron_table.equal = ETrue | EFalse | EDead

  module MakeSeeded (H : Ephemeron_table.Container) = Ephemeron_table.Make (H)
end

(* What all the kinds share *)

module Data = struct
  let get_data = Ephemeral.get_data
  let get_data_copy = Ephemeral.get_data_copy
  let set_data = Ephemeral.set_data
  let unset_data = Ephemeral.unset_data
  let check_data = Ephemeral.check_data
  let blit_data = Ephemeral.blit_data
end

module Unseeded (H : Hashtbl.HashedType) = struct
  type t = H.t

  let equal = H.equal
  let hash (_ : int) key = H.hash key
end

let compare_key equal ephemeron i key : Ephemeron_table.equal =
  match Ephemeral.get_key ephemeron i with
  | None -> EDead
  | Some own -> if equal key own then ETrue else EFalse

(* Data that is set after its key has died would never be cleared. *)
external keep : 'a -> 'a = "%opaque"

let has_key ephemeron i key = Ephemeral.field ephemeron (i + 1) == key

let has_all_keys ephemeron =
  let rec from i = i < 0 || (Ephemeral.check_key ephemeron i && from (i - 1)) in
  from (Ephemeral.length ephemeron - 1)

let mixed hash other = hash + (other * 65599)

(* Lists of ephemerons, the newest first. *)
module Row = struct
  type row = Ephemeral.t list ref

  let make () : row = ref []
  let push row ephemeron = row := ephemeron :: !row
  let length (row : row) = List.length !row
  let clear (row : row) = row := []
  let find_first (row : row) fits = Option.bind (List.find_opt fits !row) Ephemeral.get_data

  let remove_first (row : row) fits =
    let rec search passed = function
      | [] -> ()
      | first :: rest when fits first -> row := List.rev_append passed rest
      | first :: rest -> search (first :: passed) rest
    in
    search [] !row
end

module K1 = struct
  type ('k, 'd) t = Ephemeral.t

  include Data

  let create () = Ephemeral.create 1
  let get_key ephemeron = Ephemeral.get_key ephemeron 0
  let get_key_copy ephemeron = Ephemeral.get_key_copy ephemeron 0
  let set_key ephemeron key = Ephemeral.set_key ephemeron 0 key
  let unset_key ephemeron = Ephemeral.unset_key ephemeron 0
  let check_key ephemeron = Ephemeral.check_key ephemeron 0
  let blit_key source target = Ephemeral.blit_key source 0 target 0 1

  let fill ephemeron key data =
    set_key ephemeron key;
    set_data ephemeron data;
    ignore (keep key)

  let make key data =
    let ephemeron = create () in
    fill ephemeron key data;
    ephemeron

  let fits key ephemeron = has_key ephemeron 0 key
  let query ephemeron key = if fits key ephemeron then get_data ephemeron else None

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Ephemeron_table.Make (struct
    type t = H.t
    type 'a container = Ephemeral.t

    let hash = H.hash
    let equal ephemeron key = compare_key H.equal ephemeron 0 key
    let create = make
    let get_key = get_key
    let get_data = get_data
    let set_key_data = fill
    let check_key = check_key
  end)

  module Make (H : Hashtbl.HashedType) = struct
    include MakeSeeded (Unseeded (H))

    let create = create_unseeded
  end

  module Bucket = struct
    type ('k, 'd) t = Row.row

    let add row key data = Row.push row (make key data)
    let remove row key = Row.remove_first row (fits key)
    let find row key = Row.find_first row (fits key)

    include Row
  end
end

module K2 = struct
  type ('k1, 'k2, 'd) t = Ephemeral.t

  include Data

  let create () = Ephemeral.create 2
  let get_key1 ephemeron = Ephemeral.get_key ephemeron 0
  let get_key1_copy ephemeron = Ephemeral.get_key_copy ephemeron 0
  let set_key1 ephemeron key = Ephemeral.set_key ephemeron 0 key
  let unset_key1 ephemeron = Ephemeral.unset_key ephemeron 0
  let check_key1 ephemeron = Ephemeral.check_key ephemeron 0
  let get_key2 ephemeron = Ephemeral.get_key ephemeron 1
  let get_key2_copy ephemeron = Ephemeral.get_key_copy ephemeron 1
  let set_key2 ephemeron key = Ephemeral.set_key ephemeron 1 key
  let unset_key2 ephemeron = Ephemeral.unset_key ephemeron 1
  let check_key2 ephemeron = Ephemeral.check_key ephemeron 1
  let blit_key1 source target = Ephemeral.blit_key source 0 target 0 1
  let blit_key2 source target = Ephemeral.blit_key source 1 target 1 1
  let blit_key12 source target = Ephemeral.blit_key source 0 target 0 2

  let fill ephemeron first second data =
    set_key1 ephemeron first;
    set_key2 ephemeron second;
    set_data ephemeron data;
    ignore (keep first);
    ignore (keep second)

  let make first second data =
    let ephemeron = create () in
    fill ephemeron first second data;
    ephemeron

  let fits first second ephemeron = has_key ephemeron 0 first && has_key ephemeron 1 second

  let query ephemeron first second =
    if fits first second ephemeron then get_data ephemeron else None

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) =
  Ephemeron_table.Make (struct
    type t = H1.t * H2.t
    type 'a container = Ephemeral.t

    let hash seed (first, second) = mixed (H1.hash seed first) (H2.hash seed second)

    let get_key ephemeron =
      match (get_key1 ephemeron, get_key2 ephemeron) with
      | Some first, Some second -> Some (first, second)
      | _ -> None

    let equal ephemeron (first, second) : Ephemeron_table.equal =
      match get_key ephemeron with
      | None -> EDead
      | Some (one, two) -> if H1.equal first one && H2.equal second two then ETrue else EFalse

    let create (first, second) data = make first second data
    let get_data = get_data
    let set_key_data ephemeron (first, second) data = fill ephemeron first second data
    let check_key = has_all_keys
  end)

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) = struct
    include MakeSeeded (Unseeded (H1)) (Unseeded (H2))

    let create = create_unseeded
  end

  module Bucket = struct
    type ('k1, 'k2, 'd) t = Row.row

    let add row first second data = Row.push row (make first second data)
    let remove row first second = Row.remove_first row (fits first second)
    let find row first second = Row.find_first row (fits first second)

    include Row
  end
end

module Kn = struct
  type ('k, 'd) t = Ephemeral.t

  include Data

  let create = Ephemeral.create
  let get_key = Ephemeral.get_key
  let get_key_copy = Ephemeral.get_key_copy
  let set_key = Ephemeral.set_key
  let unset_key = Ephemeral.unset_key
  let check_key = Ephemeral.check_key
  let blit_key = Ephemeral.blit_key

  let fill ephemeron keys data =
    Array.iteri (set_key ephemeron) keys;
    set_data ephemeron data;
    ignore (keep keys)

  let make keys data =
    let ephemeron = create (Array.length keys) in
    fill ephemeron keys data;
    ephemeron

  let fits keys ephemeron =
    let rec from i = i < 0 || (has_key ephemeron i keys.(i) && from (i - 1)) in
    Ephemeral.length ephemeron = Array.length keys && from (Array.length keys - 1)

  let query ephemeron keys = if fits keys ephemeron then get_data ephemeron else None

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Ephemeron_table.Make (struct
    type t = H.t array
    type 'a container = Ephemeral.t

    let hash seed keys =
      let add_key sum key = mixed sum (H.hash seed key) in
      Array.fold_left add_key 0 keys

    let equal ephemeron keys : Ephemeron_table.equal =
      let rec from i : Ephemeron_table.equal =
        if i < 0 then ETrue
        else match compare_key H.equal ephemeron i keys.(i) with ETrue -> from (i - 1) | no -> no
      in
      if Ephemeral.length ephemeron = Array.length keys then from (Array.length keys - 1)
      else EFalse

    let get_key ephemeron =
      let keys = Array.init (Ephemeral.length ephemeron) (get_key ephemeron) in
      if Array.for_all Option.is_some keys then Some (Array.map Option.get keys) else None

    let create = make
    let get_data = get_data
    let set_key_data = fill
    let check_key = has_all_keys
  end)

  module Make (H : Hashtbl.HashedType) = struct
    include MakeSeeded (Unseeded (H))

    let create = create_unseeded
  end

  module Bucket = struct
    type ('k, 'd) t = Row.row

    let add row keys data = Row.push row (make keys data)
    let remove row keys = Row.remove_first row (fits keys)
    let find row keys = Row.find_first row (fits keys)

    include Row
  end
end
