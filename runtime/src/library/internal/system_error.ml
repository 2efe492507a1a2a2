(* The errors of Linux. A system call yields the number of one negated. *)

(* One string takes less than half the room of a match, and every program has it. The numbers are
   the same on all targets, but that only PowerPC has 58. *)
let texts = "\
  \n1 Operation not permitted\
  \n2 No such file or directory\
  \n3 No such process\
  \n4 Interrupted system call\
  \n5 Input/output error\
  \n6 No such device or address\
  \n7 Argument list too long\
  \n8 Exec format error\
  \n9 Bad file descriptor\
  \n10 No child processes\
  \n11 Resource temporarily unavailable\
  \n12 Cannot allocate memory\
  \n13 Permission denied\
  \n14 Bad address\
  \n15 Block device required\
  \n16 Device or resource busy\
  \n17 File exists\
  \n18 Invalid cross-device link\
  \n19 No such device\
  \n20 Not a directory\
  \n21 Is a directory\
  \n22 Invalid argument\
  \n23 Too many open files in system\
  \n24 Too many open files\
  \n25 Inappropriate ioctl for device\
  \n26 Text file busy\
  \n27 File too large\
  \n28 No space left on device\
  \n29 Illegal seek\
  \n30 Read-only file system\
  \n31 Too many links\
  \n32 Broken pipe\
  \n33 Numerical argument out of domain\
  \n34 Numerical result out of range\
  \n35 Resource deadlock avoided\
  \n36 File name too long\
  \n37 No locks available\
  \n38 Function not implemented\
  \n39 Directory not empty\
  \n40 Too many levels of symbolic links\
  \n42 No message of desired type\
  \n43 Identifier removed\
  \n44 Channel number out of range\
  \n45 Level 2 not synchronized\
  \n46 Level 3 halted\
  \n47 Level 3 reset\
  \n48 Link number out of range\
  \n49 Protocol driver not attached\
  \n50 No CSI structure available\
  \n51 Level 2 halted\
  \n52 Invalid exchange\
  \n53 Invalid request descriptor\
  \n54 Exchange full\
  \n55 No anode\
  \n56 Invalid request code\
  \n57 Invalid slot\
  \n58 File locking deadlock error\
  \n59 Bad font file format\
  \n60 Device not a stream\
  \n61 No data available\
  \n62 Timer expired\
  \n63 Out of streams resources\
  \n64 Machine is not on the network\
  \n65 Package not installed\
  \n66 Object is remote\
  \n67 Link has been severed\
  \n68 Advertise error\
  \n69 Srmount error\
  \n70 Communication error on send\
  \n71 Protocol error\
  \n72 Multihop attempted\
  \n73 RFS specific error\
  \n74 Bad message\
  \n75 Value too large for defined data type\
  \n76 Name not unique on network\
  \n77 File descriptor in bad state\
  \n78 Remote address changed\
  \n79 Can not access a needed shared library\
  \n80 Accessing a corrupted shared library\
  \n81 .lib section in a.out corrupted\
  \n82 Attempting to link in too many shared libraries\
  \n83 Cannot exec a shared library directly\
  \n84 Invalid or incomplete multibyte or wide character\
  \n85 Interrupted system call should be restarted\
  \n86 Streams pipe error\
  \n87 Too many users\
  \n88 Socket operation on non-socket\
  \n89 Destination address required\
  \n90 Message too long\
  \n91 Protocol wrong type for socket\
  \n92 Protocol not available\
  \n93 Protocol not supported\
  \n94 Socket type not supported\
  \n95 Operation not supported\
  \n96 Protocol family not supported\
  \n97 Address family not supported by protocol\
  \n98 Address already in use\
  \n99 Cannot assign requested address\
  \n100 Network is down\
  \n101 Network is unreachable\
  \n102 Network dropped connection on reset\
  \n103 Software caused connection abort\
  \n104 Connection reset by peer\
  \n105 No buffer space available\
  \n106 Transport endpoint is already connected\
  \n107 Transport endpoint is not connected\
  \n108 Cannot send after transport endpoint shutdown\
  \n109 Too many references: cannot splice\
  \n110 Connection timed out\
  \n111 Connection refused\
  \n112 Host is down\
  \n113 No route to host\
  \n114 Operation already in progress\
  \n115 Operation now in progress\
  \n116 Stale file handle\
  \n117 Structure needs cleaning\
  \n118 Not a XENIX named type file\
  \n119 No XENIX semaphores available\
  \n120 Is a named type file\
  \n121 Remote I/O error\
  \n122 Disk quota exceeded\
  \n123 No medium found\
  \n124 Wrong medium type\
  \n125 Operation canceled\
  \n126 Required key not available\
  \n127 Key has expired\
  \n128 Key has been revoked\
  \n129 Key was rejected by service\
  \n130 Owner died\
  \n131 State not recoverable\
  \n132 Operation not possible due to RF-kill\
  \n133 Memory page has hardware error\
  \n"

let reason number : string =
  let open Raw_bytes in
  let key = "\n" ^ string_of_int number ^ " " in
  let rec has_key at i = i = length key || (get texts (at + i) = get key i && has_key at (i + 1)) in
  let rec line_end at = if get texts at = '\n' then at else line_end (at + 1) in
  let rec search at =
    if at = length texts - 1 then "Unknown error " ^ string_of_int number
    else if has_key at 0 then
      let start = at + length key in
      sub texts start (line_end start - start)
    else search (line_end (at + 1))
  in
  search 0

let interrupted = -4
let bad_descriptor = -9
let would_block = -11
let too_large = -75

(* The result of a system call, unless that failed. *)
let checked result =
  if result >= 0 then result
  else raise (if result = would_block then Sys_blocked_io else Sys_error (reason (-result)))

let checked_at path result =
  if result >= 0 then result else raise (Sys_error (path ^ ": " ^ reason (-result)))
