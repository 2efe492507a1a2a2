(* The MD5 message digest of RFC 1321. Its words have 32 bits, so they are whole integers where
   those are wide enough, and otherwise pairs of halves. *)

(* The whole part of 2^32 * |sin (i + 1)| for each step i, in halves, the upper one first. *)
let sines =
  [| 0xd76a; 0xa478; 0xe8c7; 0xb756; 0x2420; 0x70db; 0xc1bd; 0xceee;
     0xf57c; 0x0faf; 0x4787; 0xc62a; 0xa830; 0x4613; 0xfd46; 0x9501;
     0x6980; 0x98d8; 0x8b44; 0xf7af; 0xffff; 0x5bb1; 0x895c; 0xd7be;
     0x6b90; 0x1122; 0xfd98; 0x7193; 0xa679; 0x438e; 0x49b4; 0x0821;
     0xf61e; 0x2562; 0xc040; 0xb340; 0x265e; 0x5a51; 0xe9b6; 0xc7aa;
     0xd62f; 0x105d; 0x0244; 0x1453; 0xd8a1; 0xe681; 0xe7d3; 0xfbc8;
     0x21e1; 0xcde6; 0xc337; 0x07d6; 0xf4d5; 0x0d87; 0x455a; 0x14ed;
     0xa9e3; 0xe905; 0xfcef; 0xa3f8; 0x676f; 0x02d9; 0x8d2a; 0x4c8a;
     0xfffa; 0x3942; 0x8771; 0xf681; 0x6d9d; 0x6122; 0xfde5; 0x380c;
     0xa4be; 0xea44; 0x4bde; 0xcfa9; 0xf6bb; 0x4b60; 0xbebf; 0xbc70;
     0x289b; 0x7ec6; 0xeaa1; 0x27fa; 0xd4ef; 0x3085; 0x0488; 0x1d05;
     0xd9d4; 0xd039; 0xe6db; 0x99e5; 0x1fa2; 0x7cf8; 0xc4ac; 0x5665;
     0xf429; 0x2244; 0x432a; 0xff97; 0xab94; 0x23a7; 0xfc93; 0xa039;
     0x655b; 0x59c3; 0x8f0c; 0xcc92; 0xffef; 0xf47d; 0x8584; 0x5dd1;
     0x6fa8; 0x7e4f; 0xfe2c; 0xe6e0; 0xa301; 0x4314; 0x4e08; 0x11a1;
     0xf753; 0x7e82; 0xbd3a; 0xf235; 0x2ad7; 0xd2bb; 0xeb86; 0xd391 |]

let hash_length = 16
let block_size = 64

(* The four words in halves, the upper one first, and room for the words of one block. *)
type t = { state : int array; words : int array }

let start () =
  let state = [| 0x6745; 0x2301; 0xefcd; 0xab89; 0x98ba; 0xdcfe; 0x1032; 0x5476 |] in
  { state; words = Array.make 32 0 }

let byte (text : string) i = int_of_char (Raw_bytes.get text i)
let half text i = byte text i lor (byte text (i + 1) lsl 8)
let at (numbers : int array) i = Array.unsafe_get numbers i

(* Adds to one word of the state. What the lower half carries goes to the upper. *)
let accumulate (state : int array) word upper lower =
  let lower = at state ((2 * word) + 1) + lower in
  Array.unsafe_set state (2 * word) ((at state (2 * word) + upper + (lower lsr 16)) land 0xffff);
  Array.unsafe_set state ((2 * word) + 1) (lower land 0xffff)

(* With whole words. The bits above the 32nd are left as they fall, except before a rotation. *)

let whole halves i = (at halves (2 * i) lsl 16) lor at halves ((2 * i) + 1)

let step sum shift base =
  let sum = sum land ((0xffff lsl 16) lor 0xffff) in
  base + ((sum lsl shift) lor (sum lsr (32 - shift)))

let compress_whole { state; words } text start =
  for i = 0 to 15 do
    let place = start + (4 * i) in
    Array.unsafe_set words i (half text place lor (half text (place + 2) lsl 16))
  done;
  let term i word = whole sines i + at words (word land 15) in
  let a = ref (whole state 0) and b = ref (whole state 1) in
  let c = ref (whole state 2) and d = ref (whole state 3) in
  for turn = 0 to 3 do
    let i = 4 * turn in
    a := step (!a + term i i + (!d lxor (!b land (!c lxor !d)))) 7 !b;
    d := step (!d + term (i + 1) (i + 1) + (!c lxor (!a land (!b lxor !c)))) 12 !a;
    c := step (!c + term (i + 2) (i + 2) + (!b lxor (!d land (!a lxor !b)))) 17 !d;
    b := step (!b + term (i + 3) (i + 3) + (!a lxor (!c land (!d lxor !a)))) 22 !c
  done;
  for turn = 4 to 7 do
    let i = 4 * turn in
    a := step (!a + term i (i + 1) + (!c lxor (!d land (!b lxor !c)))) 5 !b;
    d := step (!d + term (i + 1) (i + 6) + (!b lxor (!c land (!a lxor !b)))) 9 !a;
    c := step (!c + term (i + 2) (i + 11) + (!a lxor (!b land (!d lxor !a)))) 14 !d;
    b := step (!b + term (i + 3) i + (!d lxor (!a land (!c lxor !d)))) 20 !c
  done;
  for turn = 8 to 11 do
    let i = 4 * turn in
    a := step (!a + term i (5 - i) + (!b lxor (!c lxor !d))) 4 !b;
    d := step (!d + term (i + 1) (8 - i) + (!a lxor (!b lxor !c))) 11 !a;
    c := step (!c + term (i + 2) (11 - i) + (!d lxor (!a lxor !b))) 16 !d;
    b := step (!b + term (i + 3) (14 - i) + (!c lxor (!d lxor !a))) 23 !c
  done;
  for turn = 12 to 15 do
    let i = 4 * turn in
    a := step (!a + term i (-i) + (!c lxor (!b lor lnot !d))) 6 !b;
    d := step (!d + term (i + 1) (7 - i) + (!b lxor (!a lor lnot !c))) 10 !a;
    c := step (!c + term (i + 2) (14 - i) + (!a lxor (!d lor lnot !b))) 15 !d;
    b := step (!b + term (i + 3) (5 - i) + (!d lxor (!c lor lnot !a))) 21 !c
  done;
  let finish word n = accumulate state word (n lsr 16) (n land 0xffff) in
  finish 0 !a;
  finish 1 !b;
  finish 2 !c;
  finish 3 !d

(* With halves *)

(* Each of the four rounds has four rotations, and its own order of the words. *)
let shifts = [| 7; 12; 17; 22; 5; 9; 14; 20; 4; 11; 16; 23; 6; 10; 15; 21 |]
let first_words = [| 0; 1; 5; 0 |]
let strides = [| 1; 5; 3; 7 |]

let mixed round b c d =
  if round = 0 then d lxor (b land (c lxor d))
  else if round = 1 then c lxor (d land (b lxor c))
  else if round = 2 then b lxor c lxor d
  else c lxor (b lor (d lxor 0xffff))

(* One half of a rotated word, from that half and the other. *)
let rotated own other shift = ((own lsl shift) land 0xffff) lor (other lsr (16 - shift))

(* A name with a prime is the lower half. *)
let compress_halves { state; _ } text start =
  let rec from i a a' b b' c c' d d' =
    if i = 64 then begin
      accumulate state 0 a a';
      accumulate state 1 b b';
      accumulate state 2 c c';
      accumulate state 3 d d'
    end
    else
      let round = i lsr 4 in
      let place = start + (4 * ((at first_words round + (i * at strides round)) land 15)) in
      let lower = a' + mixed round b' c' d' + at sines ((2 * i) + 1) + half text place in
      let upper = a + mixed round b c d + at sines (2 * i) + half text (place + 2) in
      let upper = (upper + (lower lsr 16)) land 0xffff and lower = lower land 0xffff in
      let shift = at shifts ((4 * round) + (i land 3)) in
      let one = rotated upper lower (shift land 15) in
      let other = rotated lower upper (shift land 15) in
      let lower = b' + if shift < 16 then other else one in
      let upper = b + (lower lsr 16) + if shift < 16 then one else other in
      from (i + 1) d d' (upper land 0xffff) (lower land 0xffff) b b' c c'
  in
  let half = at state in
  from 0 (half 0) (half 1) (half 2) (half 3) (half 4) (half 5) (half 6) (half 7)

(* Messages *)

let add_blocks digest text start count =
  for i = 0 to count - 1 do
    let start = start + (i * block_size) in
    if Raw.word_size == 64 then compress_whole digest text start
    else compress_halves digest text start
  done

(* The digest of a message that ends with a stretch of text, after so many blocks. *)
let finish digest blocks text start count : string =
  let more = count / block_size and rest = count mod block_size in
  add_blocks digest text start more;
  let size = if rest < block_size - 8 then block_size else 2 * block_size in
  let last = Raw_bytes.repeat size '\000' in
  let put target i n = Raw_bytes.set target i (Raw.char (n land 255)) in
  Raw_bytes.blit text (start + count - rest) last 0 rest;
  put last rest 0x80;
  (* The length in bits may not fit an integer. *)
  put last (size - 8) (8 * rest);
  let above = ref ((2 * (blocks + more)) + (rest lsr 5)) in
  for i = size - 7 to size - 1 do
    put last i !above;
    above := !above lsr 8
  done;
  add_blocks digest last 0 (size / block_size);
  let bytes = Raw_bytes.create hash_length in
  for i = 0 to hash_length - 1 do
    put bytes i (at digest.state ((i / 2) lxor 1) lsr (8 * (i land 1)))
  done;
  bytes
