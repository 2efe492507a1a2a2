(* The types and exceptions that the language itself needs. *)

type int
type bool
type char
type string
type bytes
type float
type unit
type exn
type !'a array
type floatarray
type 'a list = [] | ( :: ) of 'a * 'a list
type 'a option = None | Some of 'a
type int32
type int64
type nativeint
type extension_constructor
type +!'a lazy_t
type (!'a, !'b, !'c, !'d, !'e, !'f) format6

exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Out_of_memory
exception Stack_overflow
exception Sys_error of string
exception End_of_file
exception Division_by_zero
exception Sys_blocked_io
exception Undefined_recursive_module of (string * int * int)
