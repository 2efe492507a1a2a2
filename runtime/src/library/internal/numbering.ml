(* Numbers blocks in the order in which they are met, to find those that are shared. Blocks move,
   so the primitive keeps the hash table, and makes it anew when they have. *)

(* An array that is never flat. *)
type cells

(* The primitive knows the order of the fields. The last two are its own, but that a stamp of zero
   has it fill the slots anew. The number of slots is a power of two. *)
type t = {
  mutable slots : cells;
  mutable blocks : cells;
  mutable count : int;
  mutable stamp : int;
  mutable epoch : int;
}

external position : t -> 'a -> int = "%number_block"

let make_room numbering slots blocks =
  let larger : cells = Raw.new_block 0 blocks in
  for i = 0 to numbering.count - 1 do Raw.set_field larger i (Raw.field numbering.blocks i) done;
  numbering.blocks <- larger;
  numbering.slots <- Raw.new_block 0 slots;
  numbering.stamp <- 0

(* A record that is written out might be static, and this one must be young. *)
let create () =
  let numbering : t = Raw.new_block 0 5 in
  numbering.count <- 0;
  make_room numbering 32 16;
  numbering

(* The largest table that a target allows may get fuller than half. *)
let grow numbering =
  let slots = Raw.size numbering.slots in
  if slots <= Bounds.most_words / 2 then make_room numbering (2 * slots) slots
  else if numbering.count = slots / 2 then make_room numbering slots (slots - (slots / 16))
  else raise Out_of_memory

(* How many blocks ago a block was first met. If this is the first time, it is zero. *)
let age numbering block =
  if numbering.count = Raw.size numbering.blocks then grow numbering;
  let age = numbering.count - position numbering block in
  if age = 0 then begin
    Raw.set_field numbering.blocks numbering.count block;
    numbering.count <- numbering.count + 1
  end;
  age
