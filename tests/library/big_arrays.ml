(* Bigarray, as far as Mini-Caml can name it. *)

open Check
module B = Bigarray

let elements a =
  let flat = B.reshape_1 (B.Genarray.change_layout a B.c_layout) (Array.fold_left ( * ) 1 (B.Genarray.dims a)) in
  List.init (B.Array1.dim flat) (B.Array1.get flat)

let whole item a = ints (Array.to_list (B.Genarray.dims a)) ^ list item (elements a)

let kept name printer kind values =
  let a = B.Array1.of_array kind B.fortran_layout (Array.of_list values) in
  B.Array1.blit (B.Array1.sub a 1 2) (B.Array1.sub a 2 2);
  let filled = B.Array1.create kind B.c_layout 3 in
  B.Array1.fill filled (B.Array1.get a 1);
  line name [ whole printer (B.genarray_of_array1 a); whole printer (B.genarray_of_array1 filled) ]

let () =
  let numbers = [ -1; 200; 0; 40000; -70000 ] in
  let complex { Complex.re; im } = pair float float (re, im) in
  let complexes = List.map (fun n -> { Complex.re = 0.1; im = float_of_int n }) numbers in
  kept "int8_signed" int B.int8_signed numbers;
  kept "int8_unsigned" int B.int8_unsigned numbers;
  kept "int16_signed" int B.int16_signed numbers;
  kept "int16_unsigned" int B.int16_unsigned numbers;
  kept "int" int B.int numbers;
  kept "int32" Int32.to_string B.int32 [ Int32.min_int; 1l; 2l; -3l ];
  kept "int64" Int64.to_string B.int64 [ Int64.min_int; 1L; 2L; -3L ];
  kept "nativeint" Nativeint.to_string B.nativeint (List.map Nativeint.of_int numbers);
  kept "char" char B.char [ 'a'; '\255'; 'c' ];
  kept "float64" float B.float64 [ 0.1; -0.; 1.; nan ];
  kept "complex32" complex B.complex32 complexes;
  kept "complex64" complex B.complex64 complexes;
  kept "float32" float B.float32
    [ 0.1; -0.; 0.; nan; -1e39; 0x1.fffffefp127; 0x1.ffffffp127; 0x1p-150; -0x1.8p-149; 0x1.000001p0; 0x1.000003p0 ];
  line "sizes" [ ints B.[ kind_size_in_bytes complex32; Array2.size_in_bytes (Array2.create int16_signed c_layout 2 3) ] ]

let () =
  let cell = B.Array1.create B.float32 B.c_layout 1 in
  let rounded _ =
    let tie = Int64.logand (bits ()) (if below 2 = 0 then -1L else 0xffff_ffff_f000_0000L) in
    let fraction = fst (frexp (Int64.float_of_bits tie)) in
    B.Array1.set cell 0 (ldexp fraction (below 290 - 155));
    float (B.Array1.get cell 0)
  in
  line "single precision" [ digest (times 20 rounded) ]

let views name layout sub slice =
  let number at = noted (array int) (Array.fold_left (fun n i -> (10 * n) + i) 0) at in
  let shown = whole int and name what = name ^ " " ^ what in
  show (name "init") shown (fun () -> B.Genarray.init B.int layout [| 2; 3 |] number);
  let a = B.Genarray.init B.int layout [| 2; 3; 2 |] number in
  calls := [];
  each (name "get") int (B.Genarray.get a) [ [| 1; 2; 1 |]; [| 0; 0; 0 |]; [| 2; 3; 2 |]; [| 1 |] ];
  each (name "set") unit (fun at -> B.Genarray.set a at 7) [ [| 1; 1; 1 |]; [||] ];
  each2 (name "sub") shown (sub a) [ 0; 1; 3 ] [ -1; 0; 1; 2 ];
  each (name "slice") shown (slice a) [ [||]; [| 1 |]; [| 2; 1 |]; [| 1; 2 |]; [| 1; 2; 1 |]; [| 1; 1; 1; 1 |] ];
  each (name "empty slice") shown (slice (B.Genarray.create B.int layout [| 2; 0; 2 |])) [ [| 1 |] ];
  each (name "reshape") shown (B.reshape (sub a 1 1)) [ [| 3; 2 |]; [| 5 |]; [| -6; -1 |]; Array.make 17 1 ];
  each (name "nth_dim") int (B.Genarray.nth_dim a) [ -1; 1; 3 ];
  each (name "blit") unit (B.Genarray.blit (sub a 1 1)) [ a ];
  B.Genarray.fill (slice a [| 1; 1 |]) 9;
  show (name "fill") shown (fun () -> a);
  let cube = B.array3_of_genarray a and square = B.reshape_2 a 3 4 in
  each2 (name "Array3") int (fun i j -> B.Array3.get cube i j 1) [ 0; 1; 2 ] [ 0; 2; 3 ];
  each2 (name "Array2") int (B.Array2.get square) [ 0; 1; 3 ] [ 0; 2; 4 ];
  show (name "Array0") int (fun () -> B.Array0.get (B.Array1.slice (B.reshape_1 a 12) 5));
  show (name "rank") int (fun () -> B.Array2.dim1 (B.array2_of_genarray a));
  each (name "of_array") shown
    (fun rows -> B.genarray_of_array2 (B.Array2.of_array B.int layout rows))
    [ [||]; [| [| 1; 2 |]; [| 3; 4 |] |]; [| [| 1 |]; [||] |] ];
  each (name "of_array") shown
    (fun planes -> B.genarray_of_array3 (B.Array3.of_array B.int layout planes))
    [ [| [||] |]; [| [| [| 1; 2 |] |]; [| [| 3; 4 |] |] |]; [| [| [| 1 |] |]; [| [||] |] |] ]

let () =
  views "C" B.c_layout B.Genarray.sub_left B.Genarray.slice_left;
  views "Fortran" B.fortran_layout B.Genarray.sub_right B.Genarray.slice_right;
  each "create" (whole int) (B.Genarray.create B.int B.c_layout) [ [| -1 |]; Array.make 17 1; [| max_int; 4 |] ]

let () =
  let numbers = B.Array1.of_array B.int B.c_layout in
  let all = numbers [| 1; 2; 1; 2; 0 |] and part = B.Array1.sub in
  each "compare" int (compare (part all 0 2)) [ part all 2 2; part all 1 2; part all 3 1; all ];
  let undefined = B.Array0.of_value B.float32 B.c_layout nan in
  line "nan" [ bool (undefined = undefined); int (compare undefined undefined) ];
  let marshalled kind values =
    let a = B.Array2.of_array kind B.fortran_layout [| values; values |] in
    let text = Marshal.to_string (B.Array2.sub_right a 2 1) [] in
    digest [ text ] ^ bool (Marshal.from_string text 0 = B.Array2.sub_right a 2 1)
  in
  line "Marshal"
    [ marshalled B.int [| 1; -2 |]; marshalled B.int16_signed [| 1; -2 |];
      marshalled B.char [| 'a'; '\255' |]; marshalled B.float32 [| 1.; -0.1 |];
      marshalled B.int32 [| 1l; -2l |]; marshalled B.int64 [| 1L; Int64.min_int |];
      marshalled B.complex64 Complex.[| one; i |] ]
