(* Unix, with labels. *)

(* The implementation has no labels *)

(* Not supported, as big arrays are in the heap: map_file *)

(* Not supported, as the library has no sockets and resolves no names: inet_addr inet_addr_of_string
   string_of_inet_addr inet_addr_any inet_addr_loopback inet6_addr_any inet6_addr_loopback
   is_inet6_addr socket_domain PF_UNIX PF_INET PF_INET6 socket_type SOCK_STREAM SOCK_DGRAM SOCK_RAW
   SOCK_SEQPACKET sockaddr ADDR_UNIX ADDR_INET socket domain_of_sockaddr socketpair accept bind
   connect listen shutdown_command SHUTDOWN_RECEIVE SHUTDOWN_SEND SHUTDOWN_ALL shutdown getsockname
   getpeername msg_flag MSG_OOB MSG_DONTROUTE MSG_PEEK recv recvfrom send send_substring sendto
   sendto_substring socket_bool_option SO_DEBUG SO_BROADCAST SO_REUSEADDR SO_KEEPALIVE SO_DONTROUTE
   SO_OOBINLINE SO_ACCEPTCONN TCP_NODELAY IPV6_ONLY SO_REUSEPORT socket_int_option SO_SNDBUF
   SO_RCVBUF SO_ERROR SO_TYPE SO_RCVLOWAT SO_SNDLOWAT socket_optint_option SO_LINGER
   socket_float_option SO_RCVTIMEO SO_SNDTIMEO getsockopt setsockopt getsockopt_int setsockopt_int
   getsockopt_optint setsockopt_optint getsockopt_float setsockopt_float getsockopt_error
   open_connection shutdown_connection establish_server host_entry h_name h_aliases h_addrtype
   h_addr_list protocol_entry p_name p_aliases p_proto service_entry s_name s_aliases s_port s_proto
   gethostbyname gethostbyaddr getprotobyname getprotobynumber getservbyname getservbyport addr_info
   ai_family ai_socktype ai_protocol ai_addr ai_canonname getaddrinfo_option AI_FAMILY AI_SOCKTYPE
   AI_PROTOCOL AI_NUMERICHOST AI_CANONNAME AI_PASSIVE getaddrinfo name_info ni_hostname ni_service
   getnameinfo_option NI_NOFQDN NI_NUMERICHOST NI_NAMEREQD NI_NUMERICSERV NI_DGRAM getnameinfo *)

(* Not supported, as the library does not control terminals: terminal_io c_ignbrk c_brkint c_ignpar
   c_parmrk c_inpck c_istrip c_inlcr c_igncr c_icrnl c_ixon c_ixoff c_opost c_obaud c_ibaud c_csize
   c_cstopb c_cread c_parenb c_parodd c_hupcl c_clocal c_isig c_icanon c_noflsh c_echo c_echoe
   c_echok c_echonl c_vintr c_vquit c_verase c_vkill c_veof c_veol c_vmin c_vtime c_vstart c_vstop
   tcgetattr setattr_when TCSANOW TCSADRAIN TCSAFLUSH tcsetattr tcsendbreak tcdrain flush_queue
   TCIFLUSH TCOFLUSH TCIOFLUSH tcflush flow_action TCOOFF TCOON TCIOFF TCION tcflow *)

(* Errors *)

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

exception Unix_error of error * string * string

val error_message : error -> string
val handle_unix_error : ('a -> 'b) -> 'a -> 'b

(* The environment *)

val environment : unit -> string array
val unsafe_environment : unit -> string array
val getenv : string -> string
val unsafe_getenv : string -> string
val putenv : string -> string -> unit

(* Descriptors *)

type file_descr = Unix.file_descr
type file_perm = int

type open_flag = Unix.open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type seek_command = Unix.seek_command = SEEK_SET | SEEK_CUR | SEEK_END
type lock_command = Unix.lock_command =
  | F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

val stdin : file_descr
val stdout : file_descr
val stderr : file_descr
val openfile : string -> mode:open_flag list -> perm:file_perm -> file_descr
val close : file_descr -> unit
val fsync : file_descr -> unit
val read : file_descr -> buf:bytes -> pos:int -> len:int -> int
val write : file_descr -> buf:bytes -> pos:int -> len:int -> int
val single_write : file_descr -> buf:bytes -> pos:int -> len:int -> int
val write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
val single_write_substring : file_descr -> buf:string -> pos:int -> len:int -> int
val in_channel_of_descr : file_descr -> in_channel
val out_channel_of_descr : file_descr -> out_channel
val descr_of_in_channel : in_channel -> file_descr
val descr_of_out_channel : out_channel -> file_descr
val lseek : file_descr -> int -> mode:seek_command -> int
val isatty : file_descr -> bool
val dup : ?cloexec:bool -> file_descr -> file_descr
val dup2 : ?cloexec:bool -> src:file_descr -> dst:file_descr -> unit
val set_nonblock : file_descr -> unit
val clear_nonblock : file_descr -> unit
val set_close_on_exec : file_descr -> unit
val clear_close_on_exec : file_descr -> unit
val pipe : ?cloexec:bool -> unit -> file_descr * file_descr
val lockf : file_descr -> mode:lock_command -> len:int -> unit
val select :
  read:file_descr list -> write:file_descr list -> except:file_descr list -> timeout:float ->
  file_descr list * file_descr list * file_descr list

(* Files *)

type file_kind = Unix.file_kind =
  | S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK
type access_permission = Unix.access_permission = R_OK | W_OK | X_OK | F_OK

type stats = Unix.stats = {
  st_dev : int;
  st_ino : int;
  st_kind : file_kind;
  st_perm : file_perm;
  st_nlink : int;
  st_uid : int;
  st_gid : int;
  st_rdev : int;
  st_size : int;
  st_atime : float;
  st_mtime : float;
  st_ctime : float;
}

val stat : string -> stats
val lstat : string -> stats
val fstat : file_descr -> stats
val truncate : string -> len:int -> unit
val ftruncate : file_descr -> len:int -> unit

module LargeFile : sig
  type stats = Unix.LargeFile.stats = {
    st_dev : int;
    st_ino : int;
    st_kind : file_kind;
    st_perm : file_perm;
    st_nlink : int;
    st_uid : int;
    st_gid : int;
    st_rdev : int;
    st_size : int64;
    st_atime : float;
    st_mtime : float;
    st_ctime : float;
  }

  val stat : string -> stats
  val lstat : string -> stats
  val fstat : file_descr -> stats
  val lseek : file_descr -> int64 -> mode:seek_command -> int64
  val truncate : string -> len:int64 -> unit
  val ftruncate : file_descr -> len:int64 -> unit
end

val unlink : string -> unit
val rename : src:string -> dst:string -> unit
val link : ?follow:bool -> src:string -> dst:string -> unit
val symlink : ?to_dir:bool -> src:string -> dst:string -> unit
val has_symlink : unit -> bool
val readlink : string -> string
val realpath : string -> string
val mkfifo : string -> perm:file_perm -> unit
val chmod : string -> perm:file_perm -> unit
val fchmod : file_descr -> perm:file_perm -> unit
val chown : string -> uid:int -> gid:int -> unit
val fchown : file_descr -> uid:int -> gid:int -> unit
val umask : int -> int
val access : string -> perm:access_permission list -> unit
val utimes : string -> access:float -> modif:float -> unit

(* Folders *)

type dir_handle = Unix.dir_handle

val mkdir : string -> perm:file_perm -> unit
val rmdir : string -> unit
val chdir : string -> unit
val getcwd : unit -> string
val chroot : string -> unit
val opendir : string -> dir_handle
val readdir : dir_handle -> string
val rewinddir : dir_handle -> unit
val closedir : dir_handle -> unit

(* Processes *)

type process_status = Unix.process_status =
  | WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = Unix.wait_flag = WNOHANG | WUNTRACED

val execv : prog:string -> args:string array -> 'a
val execve : prog:string -> args:string array -> env:string array -> 'a
val execvp : prog:string -> args:string array -> 'a
val execvpe : prog:string -> args:string array -> env:string array -> 'a
val fork : unit -> int
val wait : unit -> int * process_status
val waitpid : mode:wait_flag list -> int -> int * process_status
val system : string -> process_status
val _exit : int -> 'a
val getpid : unit -> int
val getppid : unit -> int
val nice : int -> int
val setsid : unit -> int
val create_process :
  prog:string -> args:string array -> stdin:file_descr -> stdout:file_descr -> stderr:file_descr ->
  int
val create_process_env :
  prog:string -> args:string array -> env:string array -> stdin:file_descr -> stdout:file_descr ->
  stderr:file_descr -> int
val open_process_in : string -> in_channel
val open_process_out : string -> out_channel
val open_process : string -> in_channel * out_channel
val open_process_full : string -> env:string array -> in_channel * out_channel * in_channel
val open_process_args_in : string -> string array -> in_channel
val open_process_args_out : string -> string array -> out_channel
val open_process_args : string -> string array -> in_channel * out_channel
val open_process_args_full :
  string -> string array -> string array -> in_channel * out_channel * in_channel
val process_in_pid : in_channel -> int
val process_out_pid : out_channel -> int
val process_pid : in_channel * out_channel -> int
val process_full_pid : in_channel * out_channel * in_channel -> int
val close_process_in : in_channel -> process_status
val close_process_out : out_channel -> process_status
val close_process : in_channel * out_channel -> process_status
val close_process_full : in_channel * out_channel * in_channel -> process_status

(* Signals *)

type sigprocmask_command = Unix.sigprocmask_command =
  | SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

val kill : pid:int -> signal:int -> unit
val sigprocmask : mode:sigprocmask_command -> int list -> int list
val sigpending : unit -> int list
val sigsuspend : int list -> unit
val pause : unit -> unit

(* Time *)

type process_times = Unix.process_times = {
  tms_utime : float;
  tms_stime : float;
  tms_cutime : float;
  tms_cstime : float;
}

type tm = Unix.tm = {
  tm_sec : int;
  tm_min : int;
  tm_hour : int;
  tm_mday : int;
  tm_mon : int;
  tm_year : int;
  tm_wday : int;
  tm_yday : int;
  tm_isdst : bool;
}

type interval_timer = Unix.interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = Unix.interval_timer_status = { it_interval : float; it_value : float }

val time : unit -> float
val gettimeofday : unit -> float
val gmtime : float -> tm
val localtime : float -> tm
val mktime : tm -> float * tm
val alarm : int -> int
val sleep : int -> unit
val sleepf : float -> unit
val times : unit -> process_times
val getitimer : interval_timer -> interval_timer_status
val setitimer : interval_timer -> interval_timer_status -> interval_timer_status

(* Users and groups *)

type passwd_entry = Unix.passwd_entry = {
  pw_name : string;
  pw_passwd : string;
  pw_uid : int;
  pw_gid : int;
  pw_gecos : string;
  pw_dir : string;
  pw_shell : string;
}

type group_entry = Unix.group_entry = {
  gr_name : string;
  gr_passwd : string;
  gr_gid : int;
  gr_mem : string array;
}

val getuid : unit -> int
val geteuid : unit -> int
val setuid : int -> unit
val getgid : unit -> int
val getegid : unit -> int
val setgid : int -> unit
val getgroups : unit -> int array
val setgroups : int array -> unit
val initgroups : string -> int -> unit
val getlogin : unit -> string
val getpwnam : string -> passwd_entry
val getgrnam : string -> group_entry
val getpwuid : int -> passwd_entry
val getgrgid : int -> group_entry
val gethostname : unit -> string

(* Since OCaml 4.14 *)

val read_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t ->
  pos:int -> len:int -> int
val write_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t ->
  pos:int -> len:int -> int
val single_write_bigarray :
  file_descr -> buf:(_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t ->
  pos:int -> len:int -> int
