(* Where the bytes go and where they come from. The format is in internal/marshal_output.ml and
   internal/marshal_input.ml. *)

type extern_flags = No_sharing | Closures | Compat_32

(* Writing *)

let pieces value flags =
  Marshal_output.pieces ~has_sharing:(not (List.memq No_sharing flags))
    ~is_for_32_bits:(List.memq Compat_32 flags) value

let length_of pieces = List.fold_left (fun sum (_, length) -> sum + length) 0 pieces

let join pieces (target : bytes) start =
  let copy place (piece, length) =
    Raw_bytes.blit piece 0 target place length;
    place + length
  in
  ignore (List.fold_left copy start pieces)

let to_channel channel value flags =
  List.iter (fun (piece, length) -> output channel piece 0 length) (pieces value flags)

let to_bytes value flags =
  let pieces = pieces value flags in
  if length_of pieces > Bounds.most_bytes then raise Out_of_memory;
  let text = Raw_bytes.allocate (length_of pieces) in
  join pieces text 0;
  text

let to_string value flags : string = Raw.cast (to_bytes value flags)

let to_buffer buffer start room value flags =
  if not (Bounds.spans (Raw_bytes.length buffer) start room) then
    invalid_arg "Marshal.to_buffer: substring out of bounds";
  let pieces = pieces value flags in
  if length_of pieces > room then failwith "Marshal.to_buffer: buffer overflow";
  join pieces buffer start;
  length_of pieces

(* Reading *)

let header_size = Marshal_code.short_header

let data_size text start =
  if not (Bounds.spans (Raw_bytes.length text) start header_size) then
    invalid_arg "Marshal.data_size";
  let length = Marshal_input.header_length "Marshal.data_size" text start in
  length - header_size + Marshal_input.data_length text start length

let total_size text start = header_size + data_size text start

let from_bytes text start =
  let has count = Bounds.spans (Raw_bytes.length text) start count in
  if not (has header_size && has (total_size text start)) then invalid_arg "Marshal.from_bytes";
  let length = Marshal_input.header_length "input_value" text start in
  Marshal_input.value text (start + length) (start + total_size text start)
    (Marshal_input.block_count text start length)

let from_string (text : string) start = from_bytes (Raw.cast text) start

let from_channel = input_value
