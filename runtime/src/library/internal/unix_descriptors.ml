(* The part of Unix that opens, reads, writes and controls descriptors. *)

open Unix_failure

type file_descr = int
type file_perm = int

let stdin = 0
let stdout = 1
let stderr = 2

(* Opening and closing *)

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

let without_waiting = 0o4000

let flag_bits = function
  | O_WRONLY -> 0o1
  | O_RDWR -> 0o2
  | O_CREAT -> 0o100
  | O_EXCL -> 0o200
  | O_NOCTTY -> 0o400
  | O_TRUNC -> 0o1000
  | O_APPEND -> 0o2000
  | O_NONBLOCK -> without_waiting
  | O_DSYNC -> 0o10000
  | O_SYNC | O_RSYNC -> 0o4010000
  | O_CLOEXEC -> File.closed_on_exec
  | O_RDONLY | O_SHARE_DELETE | O_KEEPEXEC -> 0

let openfile path flags permissions =
  let bits = List.fold_left (fun bits flag -> bits lor flag_bits flag) 0 flags in
  checked "open" path (File.open_descriptor (File.terminated path) bits permissions)

let close descriptor = check "close" "" (File.close_descriptor descriptor)
let fsync descriptor = check "fsync" "" (Kernel.call1 Kernel.fsync (Kernel.int descriptor))
let pipe ?(cloexec = false) () = obtained "pipe" "" (Descriptor.pipe ~cloexec)
let isatty = Descriptor.is_terminal

(* Reading and writing. One call moves no more than it does in OCaml. *)

let most_at_once count = if count < 65536 then count else 65536

let check_span name (buffer : bytes) start count =
  if not (Bounds.spans (Bytes.length buffer) start count) then invalid_arg name

let read descriptor buffer start count =
  check_span "Unix.read" buffer start count;
  checked "read" "" (Input.read descriptor buffer start (most_at_once count))

(* It stops early at a descriptor that would block. *)
let write_all call count write_from =
  let rec from sent =
    if sent = count then sent
    else
      let result = write_from sent in
      if result = System_error.would_block && sent > 0 then sent
      else from (sent + checked call "" result)
  in
  from 0

let write descriptor buffer start count =
  check_span "Unix.write" buffer start count;
  write_all "write" count (fun sent ->
      Output.write descriptor buffer (start + sent) (most_at_once (count - sent)))

let single_write descriptor buffer start count =
  check_span "Unix.single_write" buffer start count;
  if count = 0 then 0
  else checked "single_write" "" (Output.write descriptor buffer start (most_at_once count))

let write_substring descriptor text = write descriptor (Bytes.unsafe_of_string text)
let single_write_substring descriptor text = single_write descriptor (Bytes.unsafe_of_string text)

let read_bigarray descriptor array start count =
  Big_bytes.check "Unix.read_bigarray" array start count;
  let read buffer = Input.read descriptor buffer 0 in
  checked "read_bigarray" "" (Big_bytes.fill array start count read)

let write_part descriptor array start count =
  Big_bytes.drain array start count (fun buffer -> Output.write descriptor buffer 0)

let write_bigarray descriptor array start count =
  Big_bytes.check "Unix.write_bigarray" array start count;
  write_all "write_bigarray" count (fun sent ->
      write_part descriptor array (start + sent) (count - sent))

let single_write_bigarray descriptor array start count =
  Big_bytes.check "Unix.single_write_bigarray" array start count;
  if count = 0 then 0 else checked "write_bigarray" "" (write_part descriptor array start count)

(* Positions *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

let lseek_large descriptor offset command =
  let origin =
    match command with
    | SEEK_SET -> Channel.from_start
    | SEEK_CUR -> Channel.from_here
    | SEEK_END -> Channel.from_end
  in
  let position = File.bytes_of_position offset in
  check "lseek" "" (Channel.seek descriptor position origin);
  Channel.position_of_bytes position

let narrowed call subject number =
  let narrow = Int64.to_int number in
  if Int64.equal (Int64.of_int narrow) number then narrow else fail EOVERFLOW call subject

let lseek descriptor offset command =
  narrowed "lseek" "" (lseek_large descriptor (Int64.of_int offset) command)

(* Copies and flags *)

let dup ?(cloexec = false) descriptor =
  checked "dup" "" (Descriptor.duplicate ~cloexec descriptor 0)

let dup2 ?cloexec source target =
  check "dup2" ""
    (match cloexec with
     | _ when source <> target ->
       Descriptor.duplicate_to ~cloexec:(cloexec = Some true) source target
     | Some wanted -> Descriptor.set_cloexec target wanted
     | None -> Descriptor.descriptor_flags target)

let change_flags call change descriptor =
  let flags = checked call "" (Descriptor.status_flags descriptor) in
  check call "" (Descriptor.set_status_flags descriptor (change flags))

let set_nonblock descriptor = change_flags "set_nonblock" (( lor ) without_waiting) descriptor

let clear_nonblock descriptor =
  change_flags "clear_nonblock" (( land ) (lnot without_waiting)) descriptor

let set_close_on_exec descriptor =
  check "set_close_on_exec" "" (Descriptor.set_cloexec descriptor true)

(* OCaml's error has the name of the function above. *)
let clear_close_on_exec descriptor =
  check "set_close_on_exec" "" (Descriptor.set_cloexec descriptor false)

(* Waiting. A set has a bit for each descriptor, in an array of words. *)

let byte_in_set bit =
  let word = Kernel.word () and byte = bit / 8 in
  Kernel.place (byte - (byte mod word)) word (byte mod word)

let has_bit set bit = Bytes.get_uint8 set (byte_in_set bit) land (1 lsl (bit mod 8)) <> 0

let add_bit set bit =
  let at = byte_in_set bit in
  Bytes.set_uint8 set at (Bytes.get_uint8 set at lor (1 lsl (bit mod 8)))

let set_of descriptors =
  let most = 1024 in
  let set = Kernel.blank (most / 8) in
  let add it = if Bounds.is_below it most then add_bit set it else fail EINVAL "select" "" in
  List.iter add descriptors;
  set

let members set descriptors = List.rev (List.filter (has_bit set) descriptors)

let select reading writing urgent seconds =
  let highest = List.fold_left (List.fold_left max) (-1) [ reading; writing; urgent ] in
  let readable = set_of reading and writable = set_of writing and pressing = set_of urgent in
  let limit = if seconds < 0. then Kernel.int 0 else Kernel.address (Unix_clock.timespec seconds) in
  let watch = Kernel.(call5 pselect6 (int (highest + 1))) in
  check "select" "" Kernel.(watch (address readable) (address writable) (address pressing) limit);
  (members readable reading, members writable writing, members pressing urgent)

(* Locks *)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

let lockf descriptor command length =
  let shared = 0 and exclusive = 1 and unlocked = 2 in
  let test = if Kernel.is_narrow () then 12 else 5 in
  let attempt = test + 1 and insist = test + 2 in
  let action, kind =
    match command with
    | F_ULOCK -> (attempt, unlocked)
    | F_LOCK -> (insist, exclusive)
    | F_TLOCK -> (attempt, exclusive)
    | F_TEST -> (test, exclusive)
    | F_RLOCK -> (insist, shared)
    | F_TRLOCK -> (attempt, shared)
  in
  let lock = Kernel.blank 32 in
  Kernel.set lock 0 2 kind;
  Kernel.set lock 2 2 Channel.from_here;
  Kernel.set lock 8 8 (min length 0);
  Kernel.set lock 16 8 (abs length);
  check "lockf" "" Kernel.(call3 fcntl (int descriptor) (int action) (address lock));
  if action = test && Kernel.get lock 0 2 <> unlocked then fail EACCES "lockf" ""
