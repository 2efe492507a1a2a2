(* The elements are at the start of an array of slots. The other slots are vacant, so that they keep
   nothing alive. *)

(* An element is cast to a slot, not wrapped. The type only keeps the array from being flat. *)
type 'a slot = Vacant | Held of 'a
type 'a t = { mutable used : int; mutable slots : 'a slot array }

let refuse name problem = invalid_arg ("Dynarray." ^ name ^ ": " ^ problem)
let check_size name what n = if n < 0 then refuse name ("negative " ^ what ^ " " ^ string_of_int n)
let read (a : 'a t) i : 'a = Raw.cast a.slots.(i)
let write (a : 'a t) i (x : 'a) = a.slots.(i) <- Raw.cast x
let create () = { used = 0; slots = [||] }
let length a = a.used
let is_empty a = a.used = 0

(* Capacity *)

let capacity a = Array.length a.slots

let set_capacity a n =
  check_size "set_capacity" "capacity" n;
  if n <> capacity a then begin
    let slots = Array.make n Vacant in
    a.used <- min a.used n;
    Array.blit a.slots 0 slots 0 a.used;
    a.slots <- slots
  end

let ensure_capacity a n =
  check_size "ensure_capacity" "capacity" n;
  if n > Bounds.most_words then refuse "ensure_capacity" "the capacity is too large";
  if n > capacity a then set_capacity a (max n (min Bounds.most_words (max 8 (2 * capacity a))))

let ensure_extra_capacity a more = ensure_capacity a (a.used + more)
let fit_capacity a = set_capacity a a.used
let reset a = set_capacity a 0

(* Single elements *)

let out_of_bounds name a i =
  let range = if a.used = 0 then "empty dynarray" else "0.." ^ string_of_int (a.used - 1) in
  refuse name ("index " ^ string_of_int i ^ " out of bounds (" ^ range ^ ")")

let get a i = if Bounds.is_below i a.used then read a i else out_of_bounds "get" a i
let set a i x = if Bounds.is_below i a.used then write a i x else out_of_bounds "set" a i
let get_last a = if a.used = 0 then refuse "get_last" "empty array" else read a (a.used - 1)
let find_last a = if a.used = 0 then None else Some (get_last a)

let add_last a x =
  if a.used = capacity a then ensure_extra_capacity a 1;
  write a a.used x;
  a.used <- a.used + 1

let truncate a n =
  check_size "truncate" "length" n;
  while a.used > n do
    a.used <- a.used - 1;
    a.slots.(a.used) <- Vacant
  done

let clear a = truncate a 0
let remove_last a = if a.used > 0 then truncate a (a.used - 1)

let pop_last_opt a =
  let last = find_last a in
  remove_last a;
  last

let pop_last a = Search.found (pop_last_opt a)

(* Making *)

let build name n f =
  check_size name "length" n;
  let a = { used = n; slots = Array.make n Vacant } in
  for i = 0 to n - 1 do write a i (f i) done;
  a

let make n x = build "make" n (fun _ -> x)
let init n f = build "init" n f
let copy a = init a.used (read a)

(* Iterators. None allows the length to change on the way. *)

let check_length name a before =
  if a.used <> before then
    refuse name
      ("a length change from " ^ string_of_int before ^ " to " ^ string_of_int a.used
       ^ " occurred during iteration")

let search name f a =
  let length = a.used in
  let rec from i =
    if i = length then None
    else
      let found = f i (read a i) in
      check_length name a length;
      if found == None then from (i + 1) else found
  in
  from 0

let visit name (f : int -> 'a -> unit) a = ignore (search name (fun i x -> f i x; None) a)
let iteri f a = visit "iteri" f a
let iter f a = visit "iter" (fun _ x -> f x) a
let find_mapi f a = search "find_mapi" f a
let find_map f a = search "find_map" (fun _ x -> f x) a
let find_opt test a = search "find_opt" (fun _ x -> if test x then Some x else None) a
let index name test a = search name (fun i x -> if test x then Some i else None) a
let find_index test a = index "find_index" test a
let exists test a = index "exists" test a != None
let for_all test a = index "for_all" (fun x -> not (test x)) a == None
let mem x a = exists (fun y -> compare y x = 0) a
let memq x a = exists (fun y -> y == x) a

let gather name f a =
  let made = create () in
  visit name (fun i x -> f (add_last made) i x) a;
  made

let mapi f a = gather "mapi" (fun add i x -> add (f i x)) a
let map f a = gather "map" (fun add _ x -> add (f x)) a
let filter test a = gather "filter" (fun add _ x -> if test x then add x) a
let filter_map f a = gather "filter_map" (fun add _ x -> Option.iter add (f x)) a

let fold_left f total a =
  let total = ref total in
  visit "fold_left" (fun _ x -> total := f !total x) a;
  !total

let fold_right f a last =
  let total = ref last in
  visit "fold_right" (fun i _ -> total := f (read a (a.used - 1 - i)) !total) a;
  !total

(* The shorter array comes first. *)
let compare order a b =
  let length = b.used in
  let decide i x =
    let decided = order x (read b i) in
    check_length "compare" b length;
    if decided = 0 then None else Some decided
  in
  if a.used <> length then compare a.used length
  else Option.value (search "compare" decide a) ~default:0

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

(* Several elements *)

let append_iter a iter source = iter (add_last a) source
let append_array a items = append_iter a Array.iter items
let append_list a items = append_iter a List.iter items
let append_seq a items = append_iter a Seq.iter items
let append a b = visit "append" (fun _ x -> add_last a x) b

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  if not (Bounds.spans src.used src_pos len) then refuse "blit" "invalid source region";
  if not (Bounds.spans dst.used dst_pos 0) then refuse "blit" "invalid target region";
  ensure_capacity dst (dst_pos + len);
  Array.blit src.slots src_pos dst.slots dst_pos len;
  dst.used <- max dst.used (dst_pos + len)

let of_array items = init (Array.length items) (fun i -> items.(i))
let to_array a = Array.init a.used (read a)
let of_list items = of_array (Array.of_list items)
let to_list a = List.init a.used (read a)

let of_seq items =
  let a = create () in
  append_seq a items;
  a

let sequence name place a =
  let length = a.used in
  let rec from i () =
    check_length name a length;
    if i = length then Seq.Nil else Seq.Cons (read a (place i), from (i + 1))
  in
  from 0

let to_seq a = sequence "to_seq" (fun i -> i) a
let to_seq_rev a = sequence "to_seq_rev" (fun i -> a.used - 1 - i) a
let to_seq_reentrant a = Indexed.to_seq (fun () -> a.used) (read a) 0

let to_seq_rev_reentrant a =
  let rec before i () =
    let i = min i a.used in
    if i = 0 then Seq.Nil else Seq.Cons (read a (i - 1), before (i - 1))
  in
  before a.used
