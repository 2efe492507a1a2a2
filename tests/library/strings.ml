(* Char, Uchar, and what String and Bytes have in common. *)

open Check

let every = List.init 256 Char.chr

let () =
  each "chr" char Char.chr [ -1; 0; 65; 255; 256 ];
  each "char_of_int" char char_of_int [ -1; 97; 256 ];
  each "code" int Char.code [ '\000'; Char.unsafe_chr 65; '\255' ];
  line "escaped" [ String.concat "" (List.map Char.escaped every) ];
  each "cases" digest (fun f -> List.map (fun c -> char (f c)) every) Char.[ lowercase; uppercase; lowercase_ascii; uppercase_ascii ];
  each2 "compare" (pair int bool) (fun a b -> (Char.compare a b, Char.equal a b)) [ 'a'; '\255' ] [ 'a'; 'z' ];
  let code u = int (Uchar.to_int u) and edges = List.map Uchar.of_int [ 0; 255; 256; 0xd7ff; 0xe000; 0x10ffff ] in
  each "Uchar.of_int" code Uchar.of_int [ 0xd800; 0xdfff; 0x110000; 65 ];
  each "Uchar.is_valid" bool Uchar.is_valid [ -1; 0; 0xd800; 0x10ffff ];
  each "Uchar constants" code Fun.id Uchar.[ min; max; bom; rep; of_char '\233'; unsafe_of_int 7 ];
  each "Uchar.succ" code Uchar.succ edges;
  each "Uchar.pred" code Uchar.pred edges;
  each "Uchar.to_char" char Uchar.to_char edges;
  each "Uchar tests" ints (fun u -> Uchar.[ Bool.to_int (is_char u); Bool.to_int (equal u min); compare u bom; hash u ]) edges

module type Text = sig
  type t
  val name : string
  val of_string : string -> t
  val to_string : t -> string
  val empty : t
  val length : t -> int
  val get : t -> int -> char
  val make : int -> char -> t
  val init : int -> (int -> char) -> t
  val copy : t -> t
  val sub : t -> int -> int -> t
  val concat : t -> t list -> t
  val cat : t -> t -> t
  val equal : t -> t -> bool
  val compare : t -> t -> int
  val starts_with : prefix:t -> t -> bool
  val ends_with : suffix:t -> t -> bool
  val contains : t -> char -> bool
  val contains_from : t -> int -> char -> bool
  val rcontains_from : t -> int -> char -> bool
  val split_on_char : char -> t -> t list
  val map : (char -> char) -> t -> t
  val mapi : (int -> char -> char) -> t -> t
  val fold_left : ('a -> char -> 'a) -> 'a -> t -> 'a
  val fold_right : (char -> 'a -> 'a) -> t -> 'a -> 'a
  val for_all : (char -> bool) -> t -> bool
  val exists : (char -> bool) -> t -> bool
  val trim : t -> t
  val escaped : t -> t
  val uppercase_ascii : t -> t
  val lowercase_ascii : t -> t
  val capitalize_ascii : t -> t
  val uncapitalize_ascii : t -> t
  val uppercase : t -> t
  val lowercase : t -> t
  val capitalize : t -> t
  val uncapitalize : t -> t
  val iter : (char -> unit) -> t -> unit
  val iteri : (int -> char -> unit) -> t -> unit
  val index : t -> char -> int
  val index_opt : t -> char -> int option
  val rindex : t -> char -> int
  val rindex_opt : t -> char -> int option
  val index_from : t -> int -> char -> int
  val index_from_opt : t -> int -> char -> int option
  val rindex_from : t -> int -> char -> int
  val rindex_from_opt : t -> int -> char -> int option
  val to_seq : t -> char Seq.t
  val to_seqi : t -> (int * char) Seq.t
  val of_seq : char Seq.t -> t
  val get_uint8 : t -> int -> int
  val get_int8 : t -> int -> int
  val get_uint16_be : t -> int -> int
  val get_uint16_le : t -> int -> int
  val get_uint16_ne : t -> int -> int
  val get_int16_be : t -> int -> int
  val get_int16_le : t -> int -> int
  val get_int16_ne : t -> int -> int
  val get_int32_be : t -> int -> int32
  val get_int32_le : t -> int -> int32
  val get_int32_ne : t -> int -> int32
  val get_int64_be : t -> int -> int64
  val get_int64_le : t -> int -> int64
  val get_int64_ne : t -> int -> int64
end

module Test (T : Text) = struct
  open T

  let text t = string (to_string t)
  let all = List.map of_string
  let some = all [ ""; "a"; "ab"; "b\000a" ]
  let word = of_string "abca"
  let places = [ -2; -1; 0; 1; 3; 4; 5; max_int ]
  let is_a = noted char (( = ) 'a')

  let () =
    print_endline name;
    each "length" int length (empty :: some);
    each "get" char (get word) places;
    each "make" text (fun n -> make n 'x') [ -1; 0; 3; max_int ];
    each "init" text (fun n -> init n (noted int (fun i -> Char.chr (97 + i)))) [ -1; 0; 3 ];
    each "copy" text copy some;
    each2 "sub" text (sub word) [ -1; 1; 4; max_int ] [ -1; 0; 3; 4; max_int ];
    each2 "concat" text concat (all [ ""; ", " ]) [ []; [ word ]; some ];
    each2 "cat" text cat some some;
    each2 "compare" (pair int bool) (fun a b -> (compare a b, equal a b)) (of_string "\255" :: some) some;
    each2 "starts_with" bool (fun prefix t -> starts_with ~prefix t) some some;
    each2 "ends_with" bool (fun suffix t -> ends_with ~suffix t) some some;
    each2 "contains" bool contains some [ 'a'; '\000' ];
    each "contains_from" bool (fun i -> contains_from word i 'b') places;
    each "rcontains_from" bool (fun i -> rcontains_from word i 'b') places;
    each "split_on_char" (list text) (split_on_char ',') (all [ ""; ","; "a"; ",a,,bc," ]);
    each "map" text (map (noted char Char.uppercase_ascii)) some;
    each "mapi" text (mapi (noted2 int char (fun i _ -> Char.chr (48 + i)))) some;
    each "fold_left" (list char) (fold_left (fun l c -> c :: l) []) some;
    each "fold_right" (list char) (fun t -> fold_right (noted char List.cons) t []) some;
    each "for_all" bool (for_all is_a) some;
    each "exists" bool (exists is_a) some;
    each "trim" text trim (all [ ""; " \t\n\r\012"; " a b "; "a"; "\011a\000" ]);
    each "escaped" to_string escaped (all [ ""; "it's"; "\"\\\n\t\r\b\000\127\255 ~'" ]);
    each2 "cases" text ( @@ )
      [ uppercase_ascii; lowercase_ascii; capitalize_ascii; uncapitalize_ascii; uppercase; lowercase; capitalize; uncapitalize ]
      (all [ ""; "aB"; "Ab"; "\233\201"; "\201\233" ]);
    each "iter" unit (iter (noted char ignore)) some;
    each "iteri" unit (iteri (noted2 int char (fun _ _ -> ()))) some;
    each2 "index" int (fun f c -> f word c) [ index; rindex ] [ 'a'; 'z' ];
    each2 "index_opt" (option int) (fun f t -> f t 'a') [ index_opt; rindex_opt ] some;
    each2 "index_from" int (fun f i -> f word i 'b') [ index_from; rindex_from ] places;
    each2 "index_from_opt" (option int) (fun f i -> f word i 'b') [ index_from_opt; rindex_from_opt ] places;
    each "to_seqi" (seq (pair int char)) to_seqi some;
    each "of_seq" text (fun t -> of_seq (to_seq t)) some

  let () =
    let data = of_string "\x01\x82\x03\xf4\x85\x06\x77\xe8\x99" in
    let read f i = f data i and native big little = if Sys.big_endian then big else little in
    each2 "8 bits" int read [ get_uint8; get_int8 ] [ -1; 0; 8; 9 ];
    each2 "16 bits" int read [ get_uint16_be; get_uint16_le; get_int16_be; get_int16_le ] [ -1; 0; 7; 8 ];
    each2 "32 bits" Int32.to_string read [ get_int32_be; get_int32_le ] [ -1; 0; 1; 5; 6; max_int ];
    each2 "64 bits" Int64.to_string read [ get_int64_be; get_int64_le ] [ -1; 0; 1; 2; max_int ];
    each "native order" bool Fun.id
      [ get_uint16_ne data 1 = native get_uint16_be get_uint16_le data 1; get_int16_ne data 1 = native get_int16_be get_int16_le data 1;
        get_int32_ne data 1 = native get_int32_be get_int32_le data 1; get_int64_ne data 1 = native get_int64_be get_int64_le data 1 ]
end

module Strings = Test (struct include String let name = "String" let of_string s = s let to_string s = s end)
module Byte_strings = Test (struct include Bytes let name = "Bytes" end)
