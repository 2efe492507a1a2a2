(* The errors of Linux. A system call yields the number of one negated. *)

(* Line n has the text of error n. One string takes less than half the room of a match, and every
   program has it. The numbers are the same on all targets, but that only PowerPC has 58. *)
let texts = "\
  \nOperation not permitted\
  \nNo such file or directory\
  \nNo such process\
  \nInterrupted system call\
  \nInput/output error\
  \nNo such device or address\
  \nArgument list too long\
  \nExec format error\
  \nBad file descriptor\
  \nNo child processes\
  \nResource temporarily unavailable\
  \nCannot allocate memory\
  \nPermission denied\
  \nBad address\
  \nBlock device required\
  \nDevice or resource busy\
  \nFile exists\
  \nInvalid cross-device link\
  \nNo such device\
  \nNot a directory\
  \nIs a directory\
  \nInvalid argument\
  \nToo many open files in system\
  \nToo many open files\
  \nInappropriate ioctl for device\
  \nText file busy\
  \nFile too large\
  \nNo space left on device\
  \nIllegal seek\
  \nRead-only file system\
  \nToo many links\
  \nBroken pipe\
  \nNumerical argument out of domain\
  \nNumerical result out of range\
  \nResource deadlock avoided\
  \nFile name too long\
  \nNo locks available\
  \nFunction not implemented\
  \nDirectory not empty\
  \nToo many levels of symbolic links\
  \nUnknown error 41\
  \nNo message of desired type\
  \nIdentifier removed\
  \nChannel number out of range\
  \nLevel 2 not synchronized\
  \nLevel 3 halted\
  \nLevel 3 reset\
  \nLink number out of range\
  \nProtocol driver not attached\
  \nNo CSI structure available\
  \nLevel 2 halted\
  \nInvalid exchange\
  \nInvalid request descriptor\
  \nExchange full\
  \nNo anode\
  \nInvalid request code\
  \nInvalid slot\
  \nFile locking deadlock error\
  \nBad font file format\
  \nDevice not a stream\
  \nNo data available\
  \nTimer expired\
  \nOut of streams resources\
  \nMachine is not on the network\
  \nPackage not installed\
  \nObject is remote\
  \nLink has been severed\
  \nAdvertise error\
  \nSrmount error\
  \nCommunication error on send\
  \nProtocol error\
  \nMultihop attempted\
  \nRFS specific error\
  \nBad message\
  \nValue too large for defined data type\
  \nName not unique on network\
  \nFile descriptor in bad state\
  \nRemote address changed\
  \nCan not access a needed shared library\
  \nAccessing a corrupted shared library\
  \n.lib section in a.out corrupted\
  \nAttempting to link in too many shared libraries\
  \nCannot exec a shared library directly\
  \nInvalid or incomplete multibyte or wide character\
  \nInterrupted system call should be restarted\
  \nStreams pipe error\
  \nToo many users\
  \nSocket operation on non-socket\
  \nDestination address required\
  \nMessage too long\
  \nProtocol wrong type for socket\
  \nProtocol not available\
  \nProtocol not supported\
  \nSocket type not supported\
  \nOperation not supported\
  \nProtocol family not supported\
  \nAddress family not supported by protocol\
  \nAddress already in use\
  \nCannot assign requested address\
  \nNetwork is down\
  \nNetwork is unreachable\
  \nNetwork dropped connection on reset\
  \nSoftware caused connection abort\
  \nConnection reset by peer\
  \nNo buffer space available\
  \nTransport endpoint is already connected\
  \nTransport endpoint is not connected\
  \nCannot send after transport endpoint shutdown\
  \nToo many references: cannot splice\
  \nConnection timed out\
  \nConnection refused\
  \nHost is down\
  \nNo route to host\
  \nOperation already in progress\
  \nOperation now in progress\
  \nStale file handle\
  \nStructure needs cleaning\
  \nNot a XENIX named type file\
  \nNo XENIX semaphores available\
  \nIs a named type file\
  \nRemote I/O error\
  \nDisk quota exceeded\
  \nNo medium found\
  \nWrong medium type\
  \nOperation canceled\
  \nRequired key not available\
  \nKey has expired\
  \nKey has been revoked\
  \nKey was rejected by service\
  \nOwner died\
  \nState not recoverable\
  \nOperation not possible due to RF-kill\
  \nMemory page has hardware error\
  \n"

let reason number : string =
  let rec line_end at = if Raw_bytes.get texts at = '\n' then at else line_end (at + 1) in
  let rec search line start =
    if start = Raw_bytes.length texts then "Unknown error " ^ string_of_int number
    else if line = number then Raw_bytes.sub texts start (line_end start - start)
    else search (line + 1) (line_end start + 1)
  in
  search 1 1

let no_such_file = -2
let interrupted = -4
let bad_descriptor = -9
let would_block = -11
let invalid = -22
let too_large = -75

(* The result of a system call, unless that failed. *)
let checked result =
  if result >= 0 then result
  else raise (if result = would_block then Sys_blocked_io else Sys_error (reason (-result)))

let checked_at path result =
  if result >= 0 then result else raise (Sys_error (path ^ ": " ^ reason (-result)))
