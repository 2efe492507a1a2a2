(* The errors of Unix: their numbers, their names, and how they are raised. *)

type error = Unix.error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG
  | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT
  | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM
  | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY
  | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL
  | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN
  | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP
  | EOVERFLOW | EUNKNOWNERR of int

let known = [
  (E2BIG, 7, "E2BIG"); (EACCES, 13, "EACCES"); (EAGAIN, 11, "EAGAIN"); (EBADF, 9, "EBADF");
  (EBUSY, 16, "EBUSY"); (ECHILD, 10, "ECHILD"); (EDEADLK, 35, "EDEADLK"); (EDOM, 33, "EDOM");
  (EEXIST, 17, "EEXIST"); (EFAULT, 14, "EFAULT"); (EFBIG, 27, "EFBIG"); (EINTR, 4, "EINTR");
  (EINVAL, 22, "EINVAL"); (EIO, 5, "EIO"); (EISDIR, 21, "EISDIR"); (EMFILE, 24, "EMFILE");
  (EMLINK, 31, "EMLINK"); (ENAMETOOLONG, 36, "ENAMETOOLONG"); (ENFILE, 23, "ENFILE");
  (ENODEV, 19, "ENODEV"); (ENOENT, 2, "ENOENT"); (ENOEXEC, 8, "ENOEXEC"); (ENOLCK, 37, "ENOLCK");
  (ENOMEM, 12, "ENOMEM"); (ENOSPC, 28, "ENOSPC"); (ENOSYS, 38, "ENOSYS"); (ENOTDIR, 20, "ENOTDIR");
  (ENOTEMPTY, 39, "ENOTEMPTY"); (ENOTTY, 25, "ENOTTY"); (ENXIO, 6, "ENXIO"); (EPERM, 1, "EPERM");
  (EPIPE, 32, "EPIPE"); (ERANGE, 34, "ERANGE"); (EROFS, 30, "EROFS"); (ESPIPE, 29, "ESPIPE");
  (ESRCH, 3, "ESRCH"); (EXDEV, 18, "EXDEV"); (EWOULDBLOCK, 11, "EWOULDBLOCK");
  (EINPROGRESS, 115, "EINPROGRESS"); (EALREADY, 114, "EALREADY"); (ENOTSOCK, 88, "ENOTSOCK");
  (EDESTADDRREQ, 89, "EDESTADDRREQ"); (EMSGSIZE, 90, "EMSGSIZE"); (EPROTOTYPE, 91, "EPROTOTYPE");
  (ENOPROTOOPT, 92, "ENOPROTOOPT"); (EPROTONOSUPPORT, 93, "EPROTONOSUPPORT");
  (ESOCKTNOSUPPORT, 94, "ESOCKTNOSUPPORT"); (EOPNOTSUPP, 95, "EOPNOTSUPP");
  (EPFNOSUPPORT, 96, "EPFNOSUPPORT"); (EAFNOSUPPORT, 97, "EAFNOSUPPORT");
  (EADDRINUSE, 98, "EADDRINUSE"); (EADDRNOTAVAIL, 99, "EADDRNOTAVAIL"); (ENETDOWN, 100, "ENETDOWN");
  (ENETUNREACH, 101, "ENETUNREACH"); (ENETRESET, 102, "ENETRESET");
  (ECONNABORTED, 103, "ECONNABORTED"); (ECONNRESET, 104, "ECONNRESET"); (ENOBUFS, 105, "ENOBUFS");
  (EISCONN, 106, "EISCONN"); (ENOTCONN, 107, "ENOTCONN"); (ESHUTDOWN, 108, "ESHUTDOWN");
  (ETOOMANYREFS, 109, "ETOOMANYREFS"); (ETIMEDOUT, 110, "ETIMEDOUT");
  (ECONNREFUSED, 111, "ECONNREFUSED"); (EHOSTDOWN, 112, "EHOSTDOWN");
  (EHOSTUNREACH, 113, "EHOSTUNREACH"); (ELOOP, 40, "ELOOP"); (EOVERFLOW, 75, "EOVERFLOW");
]

let of_number number =
  match List.find_opt (fun (_, its_number, _) -> its_number = number) known with
  | Some (error, _, _) -> error
  | None -> EUNKNOWNERR number

let number_and_name = function
  | EUNKNOWNERR number -> (number, "EUNKNOWNERR " ^ string_of_int number)
  | error ->
    let _, number, name = List.find (fun (other, _, _) -> other == error) known in
    (number, name)

let error_message error =
  match fst (number_and_name error) with 0 -> "Success" | number -> System_error.reason number

let fail error call subject = raise (Unix.Unix_error (error, call, subject))

let fail_with result call subject =
  let error = of_number (-result) in
  if error == EINTR then Signal.run_pending ();
  if error == ENOSYS && Kernel.is_hosted () then
    invalid_arg ("Unix." ^ call ^ ": not possible in the evaluator or the simulator")
  else fail error call subject

(* The result of a system call, unless that failed. *)
let checked call subject result = if result >= 0 then result else fail_with result call subject
let check call subject result = ignore (checked call subject result)
let obtained call subject = function Ok it -> it | Error result -> fail_with result call subject

let describe = function
  | Unix.Unix_error (error, call, subject) ->
    let quoted text = "\"" ^ String.escaped text ^ "\"" in
    let parts = [ "Unix." ^ snd (number_and_name error); quoted call; quoted subject ] in
    Some ("Unix.Unix_error(" ^ String.concat ", " parts ^ ")")
  | _ -> None

let handle_unix_error f x =
  try f x
  with Unix.Unix_error (error, call, subject) ->
    let on = if subject = "" then "" else " on \"" ^ subject ^ "\"" in
    prerr_endline (Sys.argv.(0) ^ ": \"" ^ call ^ "\" failed" ^ on ^ ": " ^ error_message error);
    exit 2
