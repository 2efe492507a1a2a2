(* The digest BLAKE2b of RFC 7693, without a key. *)

let block_size = 128

let initial =
  [| 0x6a09e667f3bcc908L; 0xbb67ae8584caa73bL; 0x3c6ef372fe94f82bL; 0xa54ff53a5f1d36f1L;
     0x510e527fade682d1L; 0x9b05688c2b3e6c1fL; 0x1f83d9abfb41bd6bL; 0x5be0cd19137e2179L |]

(* The order in which each round takes the words of a block, in hexadecimal. *)
let schedules =
  [| "0123456789abcdef"; "ea489fd61c02b753"; "b8c052fdae367194"; "7931dcbe265a40f8";
     "905724afe1bc683d"; "2c6a0b834d75fe19"; "c51fed4a0763928b"; "db7ec13950f4862a";
     "6fe9b308c2d714a5"; "a2847615fb9e3cd0" |]

type t = { size : int; state : int64 array; mutable taken : int64 }

let start size =
  let state = Array.copy initial in
  state.(0) <- Int64.logxor state.(0) (Int64.of_int (0x01010000 + size));
  { size; state; taken = 0L }

let rotated n shift = Int64.(logor (shift_right_logical n shift) (shift_left n (64 - shift)))

(* Takes a block, of which so many bytes are the message's. *)
let compress digest text start count ~is_last =
  let v = Array.append digest.state initial in
  digest.taken <- Int64.add digest.taken (Int64.of_int count);
  v.(12) <- Int64.logxor v.(12) digest.taken;
  if is_last then v.(14) <- Int64.lognot v.(14);
  let stir a b c d word first second =
    v.(a) <- Int64.add (Int64.add v.(a) v.(b)) word;
    v.(d) <- rotated (Int64.logxor v.(d) v.(a)) first;
    v.(c) <- Int64.add v.(c) v.(d);
    v.(b) <- rotated (Int64.logxor v.(b) v.(c)) second
  in
  for round = 0 to 11 do
    let word k =
      let digit = Char.code schedules.(round mod 10).[k] in
      String.get_int64_le text (start + (8 * ((digit land 15) + (9 * (digit lsr 6)))))
    in
    (* The four columns of a square, and then its four diagonals. *)
    for k = 0 to 7 do
      let cell row = (4 * row) + ((k + (row * (k / 4))) land 3) in
      stir (cell 0) (cell 1) (cell 2) (cell 3) (word (2 * k)) 32 24;
      stir (cell 0) (cell 1) (cell 2) (cell 3) (word ((2 * k) + 1)) 16 63
    done
  done;
  Array.mapi_inplace (fun i word -> Int64.logxor word (Int64.logxor v.(i) v.(i + 8))) digest.state

let add_blocks digest text start count =
  for i = 0 to count - 1 do
    compress digest text (start + (i * block_size)) block_size ~is_last:false
  done

let finish digest (_ : int) text start count =
  let whole = (count - 1) / block_size in
  let rest = count - (whole * block_size) in
  add_blocks digest text start whole;
  let last = String.sub text (start + count - rest) rest ^ String.make (block_size - rest) '\000' in
  compress digest last 0 rest ~is_last:true;
  let bytes = Bytes.create 64 in
  Array.iteri (fun i word -> Bytes.set_int64_le bytes (8 * i) word) digest.state;
  Bytes.sub_string bytes 0 digest.size
