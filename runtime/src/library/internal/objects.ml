(* Objects. Each has an array of slots, for its variables and for its methods, which are functions
   of self. A table that the objects of a class share gives the slot of each label. *)

(* What a slot holds. It is no float, so an array of them is never flat. *)
type any = Any of any

(* Comparison and hashing know the tag, and that the second field is the identity. *)
type t = {
  mutable table : int array;
  mutable identity : int;
  mutable slots : any array;
  mutable postponed : (t -> unit) list;
}

(* Where the members of one class are, within the objects of itself or of one heir. A member that
   the heir does not see has a slot of its own, whatever its label. *)
type layout = {
  mutable positions : int array;
  size : int ref;
  heir : layout option;
  (* The labels that the heir sees, in three bytes each. *)
  shown : string;
  (* By the sites of an "inherit" and of the class that it names. *)
  mutable parents : (int * int * layout) list;
}

(* A class that has all its arguments. Its site is the place in the program where it is written. *)
type blueprint = { site : int; build : layout -> t -> unit }

let nothing : any = Raw.cast 0

let copy_slots (slots : any array) size =
  let copy = Array.make size nothing in
  for i = 0 to Array.length slots - 1 do
    Array.unsafe_set copy i (Array.unsafe_get slots i)
  done;
  copy

(* An array that has some index. *)
let reaching index absent array =
  if index < Array.length array then array else Array.append array (Array.make (index + 1) absent)

let rec is_shown shown label i =
  let byte offset = Char.code shown.[i + offset] lsl (8 * offset) in
  i < String.length shown && (byte 0 + byte 1 + byte 2 = label || is_shown shown label (i + 3))

let rec slot layout label =
  let positions = layout.positions in
  if label < Array.length positions && positions.(label) >= 0 then positions.(label)
  else begin
    let position =
      match layout.heir with
      | Some heir when is_shown layout.shown label 0 -> slot heir label
      | _ ->
          incr layout.size;
          !(layout.size) - 1
    in
    layout.positions <- reaching label (-1) positions;
    layout.positions.(label) <- position;
    position
  end

let get (self : t) position = Raw.cast (Array.unsafe_get self.slots position)
let find (self : t) label = get self (Array.unsafe_get self.table label)

(* The first object of a class grows, since its size is not known yet. *)
let grow self position = self.slots <- copy_slots self.slots ((2 * position) + 1)

let set (self : t) position value =
  if position >= Array.length self.slots then grow self position;
  Array.unsafe_set self.slots position (Raw.cast value : any)

let postpone initialise self = self.postponed <- initialise :: self.postponed
let ancestor self = copy_slots self.slots (Array.length self.slots)
let inherited (ancestor : any array) position = Raw.cast (Array.unsafe_get ancestor position)
let blueprint site build = { site; build }

let rec parent_layout (site : int) (parent : int) shown heir = function
  | (one, other, layout) :: _ when one = site && other = parent -> layout
  | _ :: rest -> parent_layout site parent shown heir rest
  | [] ->
      let layout = { positions = [||]; size = heir.size; heir = Some heir; shown; parents = [] } in
      heir.parents <- (site, parent, layout) :: heir.parents;
      layout

let extend parent site shown heir self =
  parent.build (parent_layout site parent.site shown heir heir.parents) self

let layouts : layout option array ref = ref [||]

let own_layout site =
  match if site < Array.length !layouts then !layouts.(site) else None with
  | Some layout -> layout
  | None ->
      let layout = { positions = [||]; size = ref 0; heir = None; shown = ""; parents = [] } in
      layouts := reaching site None !layouts;
      !layouts.(site) <- Some layout;
      layout

let allocate table slots =
  let self : t = Raw.new_block Raw.object_tag 4 in
  self.identity <- Exception.new_number ();
  self.table <- table;
  self.slots <- slots;
  self.postponed <- [];
  self

let copy self = allocate self.table (ancestor self)

let rec initialise self = function
  | [] -> ()
  | last :: earlier ->
      initialise self earlier;
      last self

let immediate site build =
  let layout = own_layout site in
  let self = allocate layout.positions (Array.make !(layout.size) nothing) in
  build layout self;
  self.table <- layout.positions;
  let postponed = self.postponed in
  self.postponed <- [];
  initialise self postponed;
  self

(* What "new" makes of a class, which may still need arguments. *)
let rec create (made : any) : any =
  if Raw.is_function made then Raw.cast (fun (argument : any) -> create (Raw.cast made argument))
  else
    let { site; build } = Raw.cast made in
    Raw.cast (immediate site build)
