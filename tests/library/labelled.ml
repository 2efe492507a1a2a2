(* The Labels modules, and that values newer than OCaml 4.13 hide nothing. *)

open Check

let take = "own"
let hash _ = "own"

let () =
  line "opened" [ List.(take); Seq.(take); String.(hash "x"); int Seq.(compare 1 2) ];
  let module Before = struct
    let drop = "own"

    include List

    let seen = [ take; drop ]
  end in
  let module Again = struct
    include Before
    include Seq
  end in
  line "included" (Before.drop :: Again.drop :: Before.seen)

open StdLabels
open MoreLabels

let () =
  show "List" ints (fun () -> List.map [ 3; 1; 2 ] ~f:succ |> List.sort ~cmp:compare);
  show "fold" int (fun () -> List.fold_right [ 1; 2; 3 ] ~init:10 ~f:( - ));
  let floats = Array.init 4 ~f:float_of_int in
  Array.blit ~len:2 ~dst:floats ~src:floats ~dst_pos:0 ~src_pos:2;
  floats.(3) <- floats.(0) +. 5.;
  show "Array" (array float) (fun () -> floats);
  show "String" string (fun () -> String.concat [ String.sub "abcd" ~len:2 ~pos:1; "e" ] ~sep:"-");
  each "prefix" bool (String.starts_with ~prefix:"ab") [ "abc"; "a" ];
  show "Bytes" bytes (fun () -> Bytes.mapi (Bytes.make 2 'a') ~f:(fun i c -> if i = 0 then c else 'b'));
  show "Float" float (fun () -> Float.ArrayLabels.(fold_left (init 3 ~f:float_of_int) ~f:( +. ) ~init:1.))

module Names = Map.Make (String)
module Numbers = Set.Make (Int)

module Table = Hashtbl.Make (struct
  include Int

  let hash n = n
end)

module Keys (M : Map.S) = struct
  let all map = M.fold map ~init:[] ~f:(fun ~key ~data:_ keys -> key :: keys)
end

let () =
  let module Listed = Keys (Names) in
  let table = Hashtbl.create 1 and other = Table.create 1 in
  Hashtbl.replace table ~data:1 ~key:"one";
  Table.add other ~data:"two" ~key:2;
  show "Hashtbl" int (fun () -> Stdlib.Hashtbl.find table "one");
  Table.iter other ~f:(fun ~key ~data -> line data [ int key ]);
  show "Map" (list string) (fun () -> Listed.all (Names.add (Names.singleton "a" 1) ~data:2 ~key:"b"));
  show "Set" ints (fun () -> Numbers.(elements (filter (of_list [ 1; 2; 3 ]) ~f:(( <> ) 2))))
