(* Immediate objects, their types, copies, coercions and identity. *)

type shape = < area : float; name : string >
type solid = < shape; height : float >

let square side =
  object
    method area = side *. side
    method name = "square"
    method side = side
  end

let describe (it : < name : string; area : float; .. >) = Printf.printf "%s %.1f\n" it#name it#area

let counter start =
  object (self)
    val mutable count = start
    val step = 1
    method private advance by = count <- count + by
    method next = self#advance step; count
    method by step = {< step >}
    method scaled ?(times = 2) ~plus () = (count * times) + plus
    initializer Printf.printf "from %d\n" count
  end

let stack =
  object
    val items = [ 1; 2; 3 ]
    method push item = {< items = item :: items >}
    method fold : 'a. ('a -> int -> 'a) -> 'a -> 'a = fun f start -> List.fold_left f start items
  end

let outer =
  object (outside)
    val mutable total = 0.5
    method total = total
    method adder = object method add x = total <- total +. x; outside#total end
  end

let () =
  let cube : solid = object method area = 6. method name = "cube" method height = 1. end in
  List.iter describe [ (square 2. :> shape); (cube :> shape) ];
  let slow = counter 10 in
  let fast = slow#by 5 in
  ignore slow#next;
  Printf.printf "%d %d\n" slow#next fast#next;
  Printf.printf "%d %d\n" (slow#scaled ~plus:1 ()) (slow#scaled () ~plus:0 ~times:3);
  print_endline ((stack#push 0)#fold (fun text n -> text ^ string_of_int n) "");
  Printf.printf "%d %.1f\n" (stack#fold ( + ) 0) (outer#adder#add 2.);
  Printf.printf "%b %b %d\n" (slow = slow) (slow = fast) (compare [ slow ] [ fast ]);
  let table = Hashtbl.create 8 in
  Hashtbl.add table slow "slow";
  Hashtbl.add table fast "fast";
  ignore slow#next;
  print_endline (Hashtbl.find table slow)
