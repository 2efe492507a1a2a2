(* The everyday part of OCaml's Unix: all but sockets, name resolution and terminals. *)

include Unix_failure

exception Unix_error of error * string * string

include Unix_descriptors
include Unix_files
include Unix_processes
include Unix_clock
include Unix_identity

let () = Printexc.register_printer Unix_failure.describe
