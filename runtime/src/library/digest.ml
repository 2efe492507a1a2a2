(* Digests of strings and of files. The arithmetic is in internal/md5.ml and internal/blake2b.ml. *)

module type S = Digest.S

module type Algorithm = sig
  type t

  val hash_length : int
  val block_size : int
  val start : unit -> t

  (* Takes so many blocks from a place in a string. More of the message follows. *)
  val add_blocks : t -> string -> int -> int -> unit

  (* Takes so many bytes from a place in a string, which end the message, after so many blocks. *)
  val finish : t -> int -> string -> int -> int -> string
end

let hexadecimal size digest =
  if String.length digest <> size then invalid_arg "Digest.to_hex";
  let digit i = (Char.code digest.[i / 2] lsr if i land 1 = 0 then 4 else 0) land 15 in
  String.init (2 * size) (fun i -> "0123456789abcdef".[digit i])

let parse name size text =
  if String.length text <> 2 * size then invalid_arg name;
  let digit i =
    match Char.lowercase_ascii text.[i] with
    | '0' .. '9' as c -> Char.code c - Char.code '0'
    | 'a' .. 'f' as c -> Char.code c - Char.code 'a' + 10
    | _ -> invalid_arg name
  in
  String.init size (fun i -> Char.unsafe_chr ((16 * digit (2 * i)) + digit ((2 * i) + 1)))

module Make (Algorithm : Algorithm) = struct
  type t = string

  let hash_length = Algorithm.hash_length
  let compare = String.compare
  let equal = String.equal

  let substring text start count =
    if not (Bounds.spans (String.length text) start count) then invalid_arg "Digest.substring";
    Algorithm.finish (Algorithm.start ()) 0 text start count

  let string text = substring text 0 (String.length text)
  let bytes bytes = string (Bytes.unsafe_to_string bytes)
  let subbytes bytes start count = substring (Bytes.unsafe_to_string bytes) start count

  (* A negative count stands for all that is left. The piece has room for one byte after its blocks,
     which shows that they are not the last. *)
  let channel source count =
    let digest = Algorithm.start () and blocks = 32 in
    let size = blocks * Algorithm.block_size in
    let piece = Bytes.create (size + 1) in
    let rec fill used wanted =
      match if used = wanted then 0 else input source piece used (wanted - used) with
      | 0 -> if count >= 0 && used < wanted then raise End_of_file else used
      | got -> fill (used + got) wanted
    in
    let rec from added used left =
      let used = fill used (if count < 0 then size + 1 else min (size + 1) left) in
      if used <= size then Algorithm.finish digest added (Bytes.unsafe_to_string piece) 0 used
      else begin
        Algorithm.add_blocks digest (Bytes.unsafe_to_string piece) 0 blocks;
        Bytes.set piece 0 (Bytes.get piece size);
        from (added + blocks) 1 (left - size)
      end
    in
    from 0 0 count

  let file path =
    let source = open_in_bin path in
    match channel source (-1) with
    | digest -> close_in source; digest
    | exception failure -> close_in source; raise failure

  let output = output_string
  let input source = really_input_string source hash_length
  let to_hex digest = hexadecimal hash_length digest
  let of_hex text = parse "Digest.of_hex" hash_length text
end

module Blake (Size : sig val hash_length : int end) = Make (struct
  include Blake2b
  include Size

  let start () = start hash_length
end)

module MD5 = Make (Md5)
module BLAKE128 = Blake (struct let hash_length = 16 end)
module BLAKE256 = Blake (struct let hash_length = 32 end)
module BLAKE512 = Blake (struct let hash_length = 64 end)

include MD5

let from_hex text = parse "Digest.from_hex" hash_length text
