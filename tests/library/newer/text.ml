(* What Format, Scanf and Filename have gained since OCaml 4.13, against what they had. *)

open Format

let text print value = asprintf "@[<hov 1>%a@]" print value
let numbers = List.init 40 (fun i -> i * i)
let pp_sep ppf () = fprintf ppf ",@ "

let () =
  let as_list = text (pp_print_list ~pp_sep pp_print_int) numbers in
  assert (text (pp_print_array ~pp_sep pp_print_int) (Array.of_list numbers) = as_list);
  assert (text (pp_print_iter ~pp_sep List.iter pp_print_int) numbers = as_list);
  assert (text (pp_print_array pp_print_int) [||] = "");
  assert (text pp_print_nothing () = "");
  assert (text (pp_print_substring ~pos:1 ~len:2) "abcd" = "bc");
  let wide ppf = pp_print_substring_as ~pos:1 ~len:2 ppf 90 in
  assert (asprintf "@[%a@ e@]" wide "abcd" = asprintf "@[@<90>bc@ e@]");
  print_substring ~pos:1 ~len:0 "a";
  print_substring_as ~pos:0 ~len:0 0 "a";
  assert (get_std_formatter () == std_formatter && get_err_formatter () == err_formatter);
  assert (get_str_formatter () == str_formatter && get_stdbuf () == stdbuf);
  pp_set_margin str_formatter max_int;
  assert (pp_get_margin str_formatter () = pp_infinity - 1)

let () =
  assert (Scanf.sscanf_opt "1 a" "%d %s" (fun n s -> (n, s)) = Some (1, "a"));
  assert (Scanf.sscanf_opt "a" "%d" succ = None);
  assert (Scanf.sscanf_opt "a" "a" 1 = Some 1);
  assert (Scanf.bscanf_opt (Scanf.Scanning.from_string "") "%c" Char.code = None);
  assert (Scanf.scanf_opt "%c" Char.code = None);
  assert (try Scanf.sscanf_opt "a" "%s" failwith = Some () with Failure _ -> true)

let () =
  let folder = Filename.temp_dir ~temp_dir:Filename.current_dir_name "a" ".b" in
  assert (Sys.readdir folder = [||] && Filename.extension folder = ".b");
  Sys.rmdir folder
