(* Sorting in place. Both sorts ask "order" the same questions as OCaml's do. *)

open Array

(* Two arrays hold the same elements, and take turns to receive the merged halves.
   Short stretches are sorted by insertion. *)
let stable_sort order a =
  let rec insert target first hole x =
    if hole > first && order (unsafe_get target (hole - 1)) x > 0 then begin
      unsafe_set target hole (unsafe_get target (hole - 1));
      insert target first (hole - 1) x
    end
    else unsafe_set target hole x
  in
  let rec sort_into target source first last =
    if last - first <= 5 then
      for i = first + 1 to last - 1 do insert target first i (unsafe_get target i) done
    else begin
      let middle = (first + last) lsr 1 in
      sort_into source target middle last;
      sort_into source target first middle;
      let rec merge place i j =
        if place < last then
          if j = last || (i < middle && order (unsafe_get source i) (unsafe_get source j) <= 0)
          then begin
            unsafe_set target place (unsafe_get source i);
            merge (place + 1) (i + 1) j
          end
          else begin
            unsafe_set target place (unsafe_get source j);
            merge (place + 1) i (j + 1)
          end
      in
      merge first first middle
    end
  in
  sort_into a (copy a) 0 (length a)

(* A heap in which each node has three children, and an element sinks to the bottom before it
   rises to its place. Equal elements then end up in the order in which OCaml leaves them. *)
let sort order a =
  let largest_child size parent =
    let first = (3 * parent) + 1 in
    let larger i j = if j < size && order (unsafe_get a i) (unsafe_get a j) < 0 then j else i in
    if first < size then larger (larger first (first + 1)) (first + 2) else -1
  in
  let rec sink size hole x =
    let child = largest_child size hole in
    if child >= 0 && order (unsafe_get a child) x > 0 then begin
      unsafe_set a hole (unsafe_get a child);
      sink size child x
    end
    else unsafe_set a hole x
  in
  let rec bottom size hole =
    match largest_child size hole with
    | -1 -> hole
    | child ->
      unsafe_set a hole (unsafe_get a child);
      bottom size child
  in
  let rec rise hole x =
    let parent = (hole - 1) / 3 in
    if hole > 0 && order (unsafe_get a parent) x < 0 then begin
      unsafe_set a hole (unsafe_get a parent);
      rise parent x
    end
    else unsafe_set a hole x
  in
  for parent = (length a + 1) / 3 - 1 downto 0 do
    sink (length a) parent (unsafe_get a parent)
  done;
  for last = length a - 1 downto 1 do
    let x = unsafe_get a last in
    unsafe_set a last (unsafe_get a 0);
    rise (bottom last 0) x
  done
