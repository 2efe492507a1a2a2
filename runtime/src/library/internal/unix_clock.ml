(* The part of Unix that reads clocks, sleeps and sets timers. *)

open Unix_failure

(* A "struct timespec" of 64 bits, in whole units of so many nanoseconds. *)
let timespec_by unit time =
  let record = Kernel.blank 16 and seconds = Int64.of_float time in
  let units = (time -. Int64.to_float seconds) *. float (1_000_000_000 / unit) in
  Kernel.set_int64 record 0 8 seconds;
  Kernel.set record 8 8 (unit * truncate units);
  record

let timespec time = timespec_by 1000 time

let now call =
  let record = Kernel.blank 16 and real_time = 0 in
  check call "" Kernel.(call2 clock_gettime (int real_time) (address record));
  record

let time () = Kernel.get_float (now "time") 0 8

let gettimeofday () =
  let record = now "gettimeofday" in
  Kernel.get_float record 0 8 +. (float (Kernel.get record 8 8 / 1000) /. 1e6)

(* An interrupted call leaves the time that remains. *)
let sleepf seconds =
  let rest = Kernel.address (timespec_by 1 seconds) and monotonic = 1 in
  let rec resume () =
    let result = Kernel.(call4 clock_nanosleep (int monotonic) (int 0) rest rest) in
    if result = System_error.interrupted then (Signal.run_pending (); resume ())
    else check "sleep" "" result
  in
  if seconds > 0. then resume ()

let sleep seconds = sleepf (float seconds)

type process_times = {
  tms_utime : float;
  tms_stime : float;
  tms_cutime : float;
  tms_cstime : float;
}

let times () =
  let tms_utime, tms_stime = Usage.times Usage.own in
  let tms_cutime, tms_cstime = Usage.times Usage.of_children in
  { tms_utime; tms_stime; tms_cutime; tms_cstime }

(* Timers *)

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

let alarm seconds = checked "alarm" "" (Kernel.call1 Kernel.alarm (Kernel.int seconds))

let timer which =
  Kernel.int (match which with ITIMER_REAL -> 0 | ITIMER_VIRTUAL -> 1 | ITIMER_PROF -> 2)

let timer_status record =
  { it_interval = Usage.interval record 0; it_value = Usage.interval record (2 * Kernel.word ()) }

(* It is rounded up, so that a short time does not stop the timer. *)
let set_interval record offset time =
  let word = Kernel.word () and fraction, whole = modf time in
  let microseconds = truncate (ceil (fraction *. 1e6)) in
  let carry = microseconds / 1_000_000 in
  Kernel.set_int64 record offset word (Int64.of_float (whole +. float carry));
  Kernel.set record (offset + word) word (microseconds mod 1_000_000)

let getitimer which =
  let record = Kernel.blank 32 in
  check "getitimer" "" (Kernel.call2 Kernel.getitimer (timer which) (Kernel.address record));
  timer_status record

let setitimer which { it_interval; it_value } =
  let wanted = Kernel.blank 32 and before = Kernel.blank 32 in
  set_interval wanted 0 it_interval;
  set_interval wanted (2 * Kernel.word ()) it_value;
  check "setitimer" "" Kernel.(call3 setitimer (timer which) (address wanted) (address before));
  timer_status before

(* Dates *)

type tm = {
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

(* As in C, the year must fit 32 bits. *)
let broken_down call time { Time_zone.ahead; is_summer } =
  let local = time +. float ahead in
  if not (abs_float local < 1e17) then fail EINVAL call "";
  let days, second = Calendar.divided local 86400 in
  let year, tm_mon, tm_mday = Calendar.date days in
  let since_1900 = year -. 1900. in
  if abs_float (since_1900 +. 0.5) > min 2147483648. (float max_int) then fail EINVAL call "";
  { tm_sec = second mod 60;
    tm_min = second / 60 mod 60;
    tm_hour = second / 3600;
    tm_mday;
    tm_mon;
    tm_year = truncate since_1900;
    tm_wday = Calendar.weekday days;
    tm_yday = truncate (days -. Calendar.first_of year 0);
    tm_isdst = is_summer }

let gmtime time = broken_down "gmtime" (Float.trunc time) Time_zone.universal

let localtime time =
  let time = Float.trunc time in
  if not (abs_float time < 1e17) then fail EINVAL "localtime" "";
  broken_down "localtime" time (Time_zone.offset_at (Time_zone.current ()) time)

let mktime date =
  let years, month = Calendar.divided (float date.tm_mon) 12 in
  let first = Calendar.first_of (float date.tm_year +. 1900. +. years) month in
  let hours = ((first +. float date.tm_mday -. 1.) *. 24.) +. float date.tm_hour in
  let local = (((hours *. 60.) +. float date.tm_min) *. 60.) +. float date.tm_sec in
  try
    if not (abs_float local < 1e17) then fail ERANGE "mktime" "";
    let time = Time_zone.moment_of (Time_zone.current ()) local in
    (time, localtime time)
  with Unix.Unix_error _ -> fail ERANGE "mktime" ""
