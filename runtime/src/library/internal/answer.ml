(* Prints the value that a program ends in, for passes/src/ml/flatten_modules/answer.rs. A printer
   takes whether its value is the argument of a constructor, and then the value. *)

(* A value may be cyclic, so only so many parts are shown. *)
let parts_left = ref 1_000_000

let part printer is_argument value =
  decr parts_left;
  if !parts_left < 0 then print_string "..." else printer is_argument value

let enclosed is_argument print =
  if is_argument then print_char '(';
  print ();
  if is_argument then print_char ')'

let number is_argument text = enclosed (is_argument && text.[0] = '-') (fun () -> print_string text)
let opaque text _ _ = print_string text
let int is_argument n = number is_argument (string_of_int n)
let int32 is_argument n = number is_argument (Int32.to_string n ^ "l")
let int64 is_argument n = number is_argument (Int64.to_string n ^ "L")
let nativeint is_argument n = number is_argument (Nativeint.to_string n ^ "n")
let float is_argument x = number is_argument (string_of_float x)
let bool _ b = print_string (string_of_bool b)
let unit _ () = print_string "()"
let char _ c = print_string ("'" ^ Char.escaped c ^ "'")
let string _ text = print_string ("\"" ^ String.escaped text ^ "\"")

let exn is_argument failure =
  enclosed is_argument (fun () -> print_string (Exception.name failure))

let rec separated separator print = function
  | [] -> ()
  | [ last ] -> print last
  | first :: rest ->
    print first;
    print_string separator;
    if !parts_left < 0 then print_string "..." else separated separator print rest

let list element _ all =
  print_char '[';
  separated "; " (part element false) all;
  print_char ']'

let array element _ all =
  print_string "[|";
  separated "; " (part element false) (Array.to_list all);
  print_string "|]"

let numbered first all = List.mapi (fun i x -> (first + i, x)) all

let fields printers first block =
  let print (i, printer) = part printer false (Raw.field block i) in
  enclosed true (fun () -> separated ", " print (numbered first printers))

let tuple printers _ block = fields printers 0 block

let braced get labels block =
  let print (i, (label, printers, _)) =
    print_string (label ^ " = ");
    part (List.hd printers) false (get block i)
  in
  print_char '{';
  separated "; " print (numbered 0 labels);
  print_char '}'

let record labels _ block = braced Raw.field labels block
let flat_record labels _ block = braced Raw.flat_get labels block
let unboxed_record labels _ value = braced (fun value _ -> value) labels value

(* With more constructors than there are tags, a block starts with a number and a name. *)
let most_tags = Raw.lazy_tag

(* A case is a name, the printers of its arguments, and whether its value is its argument. *)
let variant cases is_argument value =
  let constants, blocks = List.partition (fun (_, printers, _) -> printers == []) cases in
  if constants != [] && Raw.is_immediate value then
    let name, _, _ = List.nth constants (Raw.cast value) in
    print_string name
  else begin
    let first = if List.length blocks > most_tags then 2 else 0 in
    let name, printers, is_transparent =
      match blocks with
      | [ only ] -> only
      | _ -> List.nth blocks (if first = 0 then Raw.tag value else Raw.field value 0)
    in
    enclosed is_argument (fun () ->
        print_string (name ^ " ");
        match printers with
        | [ only ] -> part only true (if is_transparent then value else Raw.field value first)
        | _ -> fields printers first value)
  end

let print printer value =
  if Raw.cast printer != unit then begin
    printer false value;
    print_newline ()
  end
