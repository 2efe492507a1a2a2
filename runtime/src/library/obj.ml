(* Nothing here lets a program break the heap: a request that would is refused. What the compiler
   does about casts is in passes/src/ml/flatten_modules/casts.rs. *)

type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external set_any_field : t -> int -> t -> unit = "%set_any_field"
external shorten : t -> int -> unit = "%truncate_block"

(* Tags *)

let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = Raw.lazy_tag - 1
let lazy_tag = Raw.lazy_tag
let closure_tag = Raw.closure_tag
let object_tag = Raw.object_tag
let infix_tag = 249
let forward_tag = Raw.forward_tag
let no_scan_tag = Raw.abstract_tag
let abstract_tag = Raw.abstract_tag
let string_tag = Raw.string_tag
let double_tag = Raw.float_tag
let double_array_tag = Raw.flat_tag
let custom_tag = Raw.wide_tag
let final_tag = custom_tag
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002

let is_int (value : t) = Raw.is_immediate value
let is_block value = not (is_int value)

let tag value =
  if is_int value then int_tag
  else if Raw.tag value = Raw.opaque_tag then abstract_tag
  else Raw.tag value

(* Whether blocks with a tag of our own are just their fields. *)
let is_plain own_tag = Bounds.is_below own_tag abstract_tag && own_tag <> closure_tag

let has_fields value = is_block value && is_plain (Raw.tag value)
let has_floats value = is_block value && Raw.is_flat value

(* The tag that a block of fields gets when one of OCaml's is asked for. *)
let own_tag caller tag =
  if tag = abstract_tag then Raw.opaque_tag
  else if is_plain tag && tag <> infix_tag then tag
  else invalid_arg caller

(* Sizes *)

let word = Raw.word_size / 8

let words value =
  if is_int value then invalid_arg "Obj.size"
  else if Raw.is_string value then (Raw_bytes.length value / word) + 1
  else if Raw.is_float value then 8 / word
  else if Raw.is_flat value then Raw.flat_length value * (8 / word)
  else if Raw.tag value <> custom_tag then Raw.size value
  else if Wide.variety value = Wide.Long then 1 + (8 / word)
  else 2

let size value = if has_floats value then Raw.flat_length value else words value

let reachable_words root =
  let numbering = Numbering.create () in
  let rec with_fields block first i pending =
    if i < first then pending else with_fields block first (i - 1) (Raw.field block i :: pending)
  in
  let rec count sum = function
    | [] -> sum
    | value :: pending when is_int value || Numbering.age numbering value > 0 -> count sum pending
    | block :: pending ->
      (* The first field of a closure is its code. *)
      let first = if Raw.is_function block then 1 else 0 in
      let last = if Raw.tag block < abstract_tag then Raw.size block - 1 else -1 in
      count (sum + 1 + words block) (with_fields block first last pending)
  in
  count 0 [ root ]

(* Fields *)

let has_field value i = has_fields value && Bounds.is_below i (Raw.size value)
let has_float value i = has_floats value && Bounds.is_below i (Raw.flat_length value)

let other_field value i : t =
  if has_float value i then Raw.flat_get value i
  else if tag value = closure_tag && Bounds.is_below i (size value) then repr ()
  else invalid_arg "Obj.field"

let field value i = if has_field value i then Raw.field value i else other_field value i

(* What identifies an exception may be a constant that the collector never looks at. *)
let is_identity value =
  tag value = object_tag && size value = 2 && tag (Raw.field value 0) = string_tag

let set_field block i value =
  if has_field block i && not (is_block value && is_identity block) then set_any_field block i value
  else if has_float block i && tag value = double_tag then Raw.flat_set block i value
  else invalid_arg "Obj.set_field"

let double_field value i : float =
  if has_float value i then Raw.flat_get value i
  else if tag value = double_tag && i = 0 then obj value
  else invalid_arg "Obj.double_field"

let set_double_field block i (x : float) =
  if has_float block i then Raw.flat_set block i x else invalid_arg "Obj.set_double_field"

(* A block has no address that lasts, so only a word that holds none can be read or written. *)

let raw_field block i =
  let word =
    if has_field block i && is_int (field block i) then
      Int64.succ (Int64.shift_left (Int64.of_int (obj (field block i))) 1)
    else if word = 8 && (has_float block i || (tag block = double_tag && i = 0)) then
      Int64.bits_of_float (double_field block i)
    else if tag block = custom_tag && size block = 2 && i = 1 then Wide.to_int64 block
    else invalid_arg "Obj.raw_field"
  in
  Int64.to_nativeint word

let set_raw_field block i data =
  let data = Int64.of_nativeint data in
  if has_field block i && Int64.logand data 1L = 1L then
    set_field block i (repr (Int64.to_int (Int64.shift_right data 1)))
  else if word = 8 && has_float block i then set_double_field block i (Int64.float_of_bits data)
  else invalid_arg "Obj.set_raw_field"

(* Making blocks *)

let block_of own_tag size content : t =
  if size = 0 && own_tag = 0 then repr [||]
  else begin
    let block = Raw.new_block own_tag size in
    for i = 0 to size - 1 do Raw.set_field block i (content i : t) done;
    block
  end

let floats_of length content : t =
  let block = Raw.new_flat length in
  for i = 0 to length - 1 do Raw.flat_set block i (content i : float) done;
  block

let new_block tag size =
  if size < 0 || size >= Bounds.most_words then invalid_arg "Obj.new_block"
  else if tag = string_tag && size > 0 then Raw_bytes.repeat ((size * word) - 1) '\000'
  else if tag = double_tag && size = 8 / word then repr 0.
  else if tag = double_array_tag then floats_of (size * word / 8) (fun _ -> 0.)
  else block_of (own_tag "Obj.new_block" tag) size (fun _ -> repr ())

(* What cannot change needs no copy. *)
let dup value =
  if has_fields value then block_of (Raw.tag value) (Raw.size value) (fun i -> Raw.field value i)
  else if has_floats value then floats_of (Raw.flat_length value) (fun i -> Raw.flat_get value i)
  else if tag value = string_tag then Raw_bytes.sub value 0 (Raw_bytes.length value)
  else if tag value = abstract_tag then invalid_arg "Obj.dup"
  else value

let with_tag wanted value =
  if wanted = tag value then dup value
  else if not (has_fields value) then invalid_arg "Obj.with_tag"
  else block_of (own_tag "Obj.with_tag" wanted) (Raw.size value) (fun i -> Raw.field value i)

(* Changing blocks *)

(* In a program that sets a field so, equal constants are apart, and so can change one by one. *)
let prepare_change caller block =
  if not (has_field block 0) || is_identity block then invalid_arg caller;
  set_any_field block 0 (Raw.field block 0)

let set_tag block wanted =
  if wanted <> tag block then begin
    prepare_change "Obj.set_tag" block;
    Raw.set_tag block (own_tag "Obj.set_tag" wanted)
  end

let truncate block wanted =
  if not (has_floats block) then prepare_change "Obj.truncate" block;
  if wanted <= 0 || wanted > size block then invalid_arg "Obj.truncate";
  if wanted < size block then shorten block wanted

(* Functions and exceptions *)

module Closure = struct
  type info = { arity : int; start_env : int }

  let info value =
    if tag value <> closure_tag then invalid_arg "Obj.Closure.info";
    { arity = 1; start_env = size value }
end

module Extension_constructor = struct
  type t = extension_constructor

  let of_val value : t =
    let value = repr value in
    if is_identity value then obj value
    else if has_field value 0 && is_identity (field value 0) then obj (field value 0)
    else invalid_arg "Obj.extension_constructor"

  let name (identity : t) : string = Raw.field identity 0
  let id (identity : t) : int = Raw.field identity 1
end

let extension_constructor = Extension_constructor.of_val
let extension_name = Extension_constructor.name
let extension_id = Extension_constructor.id
let marshal (value : t) = Marshal.to_bytes value []

let unmarshal text start : t * int =
  (Marshal.from_bytes text start, start + Marshal.total_size text start)

module Ephemeron = struct
  type obj_t = t

  include Ephemeral
end
