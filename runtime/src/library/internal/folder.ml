(* The names in a folder, and the working folder. An error is its number negated. *)

(* The entries from "first" to "last" have been read and not yet given out. *)
type t = { mutable descriptor : int; entries : bytes; mutable first : int; mutable last : int }

(* The slash refuses what is no folder. The flag for that differs between machines. *)
let start path =
  let name = File.terminated (if path = "" then "" else path ^ "/") in
  let descriptor = File.open_descriptor name File.closed_on_exec 0 in
  if descriptor < 0 then Error descriptor
  else Ok { descriptor; entries = Raw_bytes.create 8192; first = 0; last = 0 }

let rec next folder =
  let size_offset = 16 and name_offset = 19 in
  if folder.first < folder.last then begin
    let entry = folder.first in
    folder.first <- entry + Kernel.get folder.entries (entry + size_offset) 2;
    Some (Kernel.get_text folder.entries (entry + name_offset))
  end
  else begin
    let { descriptor; entries; _ } = folder and room = Bytes.length folder.entries in
    folder.first <- 0;
    folder.last <- Kernel.(call3 getdents64 (int descriptor) (address entries) (int room));
    if folder.last > 0 then next folder else None
  end

let rewind folder =
  ignore (Channel.seek folder.descriptor (Kernel.blank 8) Channel.from_start);
  folder.last <- 0

let close folder =
  ignore (File.close_descriptor folder.descriptor);
  folder.descriptor <- -1

let longest_path = 4096

(* A folder that is outside the root has a name without a slash in front. *)
let working () =
  let name = Kernel.blank longest_path in
  let result = Kernel.(call2 getcwd (address name) (int longest_path)) in
  if result < 0 then Error result
  else if Bytes.get name 0 <> '/' then Error System_error.no_such_file
  else Ok (Kernel.get_text name 0)
