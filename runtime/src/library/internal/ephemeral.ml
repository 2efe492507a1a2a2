(* Ephemerons without types, as Obj.Ephemeron has them. Each is a weak block of weak.low: its data,
   and then its keys. *)

type !'a block
type t = unit block

external make : int -> 'a block = "%make_weak"
external size : 'a block -> int = "%weak_size"
external field : 'a block -> int -> 'b = "%weak_field"
external set_field : 'a block -> int -> 'b -> unit = "%set_weak_field"
external vacate : 'a block -> int -> unit = "%vacate"
external is_vacancy : 'a -> bool = "%is_vacancy"

let max_ephe_length = Bounds.most_words - 2
let length block = size block - 1

let create_for caller count =
  if count < 0 || count > max_ephe_length then invalid_arg caller;
  make (count + 1)

(* Fields *)

let read block i =
  let value = field block i in
  if is_vacancy value then None else Some value

let is_full block i = not (is_vacancy (field block i))

let shallow_copy value =
  if Raw.is_immediate value || Raw.tag value = Raw.abstract_tag then value
  else Raw.cast (Obj.dup (Raw.cast value))

let read_copy block i = Option.map shallow_copy (read block i)

(* The field of a key. *)
let place caller block i =
  if not (Bounds.is_below i (length block)) then invalid_arg caller;
  i + 1

let blit_for caller source start target first count =
  if not (Bounds.spans (length source) start count && Bounds.spans (length target) first count) then
    invalid_arg caller;
  if first <= start then
    for i = 1 to count do set_field target (first + i) (field source (start + i)) done
  else for i = count downto 1 do set_field target (first + i) (field source (start + i)) done

(* Keys *)

let create count : t = create_for "Obj.Ephemeron.create" count
let get_key block i = read block (place "Obj.Ephemeron.get_key" block i)
let get_key_copy block i = read_copy block (place "Obj.Ephemeron.get_key_copy" block i)
let set_key block i key = set_field block (place "Obj.Ephemeron.set_key" block i) key
let unset_key block i = vacate block (place "Obj.Ephemeron.unset_key" block i)
let check_key block i = is_full block (place "Obj.Ephemeron.check_key" block i)

let blit_key source start target first count =
  blit_for "Obj.Ephemeron.blit_key" source start target first count

(* Data *)

let get_data block = read block 0
let get_data_copy block = read_copy block 0
let set_data block data = set_field block 0 data
let unset_data block = vacate block 0
let check_data block = is_full block 0
let blit_data source target = set_field target 0 (field source 0)
