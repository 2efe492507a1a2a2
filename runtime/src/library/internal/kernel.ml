(* The system calls of Linux. Each yields its result, or the number of an error negated. The
   evaluator and the simulator answer them in src/system/calls/. *)

type operand

external system_call : int -> operand -> operand -> operand -> operand -> operand -> int
  = "%system_call"

external is_power_pc : unit -> bool = "%is_power_pc"

(* An evaluated program has the calls of x86-64, whatever the size of its integers. *)
let is_narrow () = is_power_pc () && Raw.word_size == 32
let word () = if is_narrow () then 4 else 8

(* Calls, by their numbers on x86-64, ppc64le and ppc. The last takes the variant that has 64 bits
   for offsets and times, where there is one. *)

let access = (21, 33, 33)
let alarm = (37, 27, 27)
let chdir = (80, 12, 12)
let chmod = (90, 15, 15)
let chown = (92, 181, 181)
let chroot = (161, 61, 61)
let clock_gettime = (228, 246, 403)
let clock_nanosleep = (230, 248, 407)
let dup3 = (292, 316, 316)
let execve = (59, 11, 11)
let fchmod = (91, 94, 94)
let fchown = (93, 95, 95)
let fcntl = (72, 55, 204)
let fork = (57, 2, 2)
let fsync = (74, 118, 118)
let ftruncate = (77, 93, 194)
let getcwd = (79, 182, 182)
let getdents64 = (217, 202, 202)
let getegid = (108, 50, 50)
let geteuid = (107, 49, 49)
let getgid = (104, 47, 47)
let getgroups = (115, 80, 80)
let getitimer = (36, 105, 105)
let getpid = (39, 20, 20)
let getppid = (110, 64, 64)
let getpriority = (140, 96, 96)
let getrusage = (98, 77, 77)
let getuid = (102, 24, 24)
let ioctl = (16, 54, 54)
let kill = (62, 37, 37)
let linkat = (265, 294, 294)
let mkdir = (83, 39, 39)
let mknod = (133, 14, 14)
let pipe2 = (293, 317, 317)
let pselect6 = (270, 280, 413)
let readlink = (89, 85, 85)
let rename = (82, 38, 38)
let rmdir = (84, 40, 40)
let rt_sigaction = (13, 173, 173)
let rt_sigpending = (127, 175, 175)
let rt_sigprocmask = (14, 174, 174)
let rt_sigsuspend = (130, 178, 178)
let setgid = (106, 46, 46)
let setgroups = (116, 81, 81)
let setitimer = (38, 104, 104)
let setpriority = (141, 97, 97)
let setsid = (112, 66, 66)
let setuid = (105, 23, 23)
let statx = (332, 383, 383)
let symlink = (88, 83, 83)
let truncate = (76, 92, 193)
let umask = (95, 60, 60)
let uname = (63, 122, 122)
let utimensat = (280, 304, 412)
let wait4 = (61, 114, 114)

(* Only the evaluator and the simulator have this one. *)
let spawn = (0x7000, 0x7000, 0x7000)

(* Structures. A field has an offset and a size, and its bytes are in the machine's order. *)

let blank size : bytes = Raw_bytes.repeat size '\000'

(* Where a byte of a field is, counting from the least significant one. *)
let place offset size rank = offset + (if Raw.is_big_endian () then size - 1 - rank else rank)
let byte record offset size rank = Bytes.get_uint8 record (place offset size rank)

(* It has no sign, and wraps if it does not fit. *)
let get record offset size =
  let sum = ref 0 in
  for rank = size - 1 downto 0 do sum := (!sum lsl 8) lor byte record offset size rank done;
  !sum

let set (record : bytes) offset size number =
  let rest = ref number in
  for rank = 0 to size - 1 do
    Raw_bytes.set record (place offset size rank) (Raw.char (!rest land 255));
    rest := !rest asr 8
  done

(* It has a sign. *)
let get_float record offset size =
  let sum = ref (float ((byte record offset size (size - 1) lxor 128) - 128)) in
  for rank = size - 2 downto 0 do
    sum := (!sum *. 256.) +. float (byte record offset size rank)
  done;
  !sum

let get_int64 record offset = Bytes.get_int64_ne record offset

let set_int64 record offset size number =
  for rank = 0 to size - 1 do
    set record (place offset size rank) 1 (Int64.to_int (Int64.shift_right number (8 * rank)))
  done

(* A text that ends with a zero byte. *)
let get_text (record : bytes) offset : string =
  let rec stop at = if Raw_bytes.get record at = '\000' then at else stop (at + 1) in
  Raw_bytes.sub record offset (stop offset - offset)

(* Operands *)

external int : int -> operand = "%identity"
external address : bytes -> operand = "%identity"

let path name : operand = Raw.cast (File.terminated name)

(* The low bits of a number, to fill a register even where an integer cannot. *)
let register number : operand =
  let bits = blank (word ()) in
  set_int64 bits 0 (word ()) number;
  Raw.cast (bits, 0)

(* An array of pointers to texts. The call turns offsets into addresses, so it serves only once. *)
let vector texts : operand =
  let start = (Array.length texts + 1) * word () in
  let all = blank (Array.fold_left (fun sum text -> sum + String.length text + 1) start texts) in
  let next = ref start in
  for i = 0 to Array.length texts - 1 do
    set all (i * word ()) (word ()) !next;
    Raw_bytes.blit texts.(i) 0 all !next (String.length texts.(i));
    next := !next + String.length texts.(i) + 1
  done;
  Raw.cast (all, 1)

(* What stands for the working folder where a call wants the descriptor of one. *)
let working_folder = int (-100)

(* Making calls *)

let call5 (x86_64, ppc64le, ppc) a b c d e =
  let number = if is_narrow () then ppc else if is_power_pc () then ppc64le else x86_64 in
  system_call number a b c d e

let call4 call a b c d = call5 call a b c d (int 0)
let call3 call a b c = call4 call a b c (int 0)
let call2 call a b = call3 call a b (int 0)
let call1 call a = call2 call a (int 0)
let call0 call = call1 call (int 0)

(* On ppc a number of 64 bits takes an aligned pair of registers. *)
let call_with_length call a length =
  if is_narrow () then
    call4 call a (int 0) (register (Int64.shift_right length 32)) (register length)
  else call2 call a (register length)

(* Whether the program runs within nanoc, and so has no process of its own. *)
let is_hosted () =
  let names = blank 390 in
  call1 uname (address names) < 0 || get_text names 0 = "nanoc"
