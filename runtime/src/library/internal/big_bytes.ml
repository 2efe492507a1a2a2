(* Big arrays of bytes, for input and output. Their elements are characters or integers, which look
   alike, and pass through a buffer. *)

let most_at_once = 65536

let check name array start count =
  if not (Bounds.spans (Bigarray.Array1.dim array) start count) then invalid_arg name

(* Each gives a function a buffer and a count, and yields how many bytes that has moved. *)

let fill array start count read =
  let buffer = Bytes.create (min count most_at_once) in
  let got = read buffer (Bytes.length buffer) in
  for i = 0 to got - 1 do
    Bigarray.Array1.unsafe_set array (start + i) (Raw.cast (Bytes.get buffer i))
  done;
  got

let drain array start count write =
  let byte i : char = Raw.cast (Bigarray.Array1.unsafe_get array (start + i)) in
  let buffer = Bytes.init (min count most_at_once) byte in
  write buffer (Bytes.length buffer)
