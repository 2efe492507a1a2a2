(* int32 and int64 on random operands, in loops that keep them unboxed, and as OCaml's primitives. *)

open Check

let edges = [| 0L; 1L; -1L; Int64.max_int; Int64.min_int; 0x7fff_ffffL; -0x8000_0000L; 0xffff_ffffL |]

let operand () =
  if below 4 = 0 then edges.(below 8) else let n = bits () in Int64.shift_right n (below 64)

let long _ =
  let a = operand () in
  let b = operand () in
  let n = below 64 in
  let open Int64 in
  List.map (fun f -> outcome to_string (f a) b)
    [ add; sub; mul; div; rem; unsigned_div; unsigned_rem; logand; logor; logxor; min; max ]
  @ List.map to_string
      [ shift_left a n; shift_right a n; shift_right_logical a n; shift_left a 40; shift_right a 33;
        shift_right_logical a 7; mul (add a 0x1_8000_0000L) (-3L); div a 1000L; rem a 7L; abs a;
        of_float (to_float a /. 2.); bits_of_float (to_float a); of_int32 (to_int32 a) ]
  @ List.map bool [ a < b; a <= b; a > b; a >= b; a = b; a <> b; [ a ] < [ b ] ]
  @ [ int (compare a b); int (unsigned_compare a b); float (float_of_bits a); format "%#22x" a ]

let short _ =
  let a = Int64.to_int32 (operand ()) in
  let b = Int64.to_int32 (operand ()) in
  let n = below 32 in
  let open Int32 in
  List.map (fun f -> outcome to_string (f a) b)
    [ add; sub; mul; div; rem; unsigned_div; unsigned_rem; logand; logor; logxor ]
  @ List.map to_string
      [ shift_left a n; shift_right a n; shift_right_logical a n; neg a; lognot a; div a 10l;
        bits_of_float (float_of_bits a); bits_of_float (ldexp (to_float b /. 3.) ((10 * n) - 190)) ]
  @ [ int (unsigned_compare a b); float (float_of_bits a); format "<%-12lu>" a ]

let () =
  line "int64" (times 6 (fun _ -> digest (List.concat (List.init 8 long))));
  line "int32" (times 6 (fun _ -> digest (List.concat (List.init 8 short))))

let checksums text =
  let long = ref 0xcbf29ce484222325L and short = ref 0x811c9dc5l and all = ref [] in
  for i = 0 to String.length text - 1 do
    long := Int64.mul (Int64.logxor !long (Int64.of_int (Char.code text.[i]))) 0x100000001b3L;
    if i land 1 = 0 then short := Int32.mul (Int32.logxor !short (Int64.to_int32 !long)) 16777619l;
    let kept = !long in
    all := (fun () -> Int64.to_string kept) :: !all
  done;
  Int32.to_string !short :: List.map (fun f -> f ()) !all

let name = function
  | 0L, _ -> "zero"
  | -1L, 1l -> "both"
  | (0x1_0000_0000L | -0x8000_0000_0000_0000L), _ -> "large"
  | _, -1l -> "second"
  | _ -> "other"

let () =
  line "loop" (checksums "unboxed");
  each "patterns" Fun.id name
    [ (0L, 0l); (-1L, 1l); (0xffff_ffffL, 1l); (0x1_0000_0000L, 0l); (Int64.min_int, 0l); (5L, -1l) ]

external swap_16 : int -> int = "%bswap16"
external swap_32 : int32 -> int32 = "%bswap_int32"
external swap_64 : int64 -> int64 = "%bswap_int64"
external big_endian : unit -> bool = "%big_endian"
external get_16 : string -> int -> int = "%caml_string_get16"
external get_64 : bytes -> int -> int64 = "%caml_bytes_get64u"
external set_32 : bytes -> int -> int32 -> unit = "%caml_bytes_set32"
external shifted : int64 -> int -> int64 = "%int64_lsr"
external is_int : 'a -> bool = "%obj_is_int"
external tag : 'a -> int = "caml_obj_tag"
external hash : int -> int -> int -> 'a -> int = "caml_hash" [@@noalloc]
external format_int : string -> int -> string = "caml_format_int"
external format_float : string -> float -> string = "caml_format_float"
external hexadecimal : float -> int -> char -> string = "caml_hexstring_of_float"
external root : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]

let () =
  let ordered swap n = if big_endian () then swap n else n and room = Bytes.make 8 '\001' in
  set_32 room 2 (ordered swap_32 0x1234_5678l);
  line "externals"
    [ int (swap_16 0x1234); Int32.to_string (swap_32 0x1234_56f8l); Int64.to_string (swap_64 0x1ffL);
      int (ordered swap_16 (get_16 "abc" 1)); outcome int (get_16 "abc") 2;
      Int64.to_string (ordered swap_64 (get_64 room 0)); Int64.to_string (shifted (-1L) 60);
      bool (is_int None); int (tag 1.5); int (hash 10 100 0 "a"); format_int "%05d%%" (-42);
      format_float "%.12g" 0.1; format_float "%+10.2e" 1234.5; hexadecimal 1.5 (-1) '-';
      float (root 4.) ]
