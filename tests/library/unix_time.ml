(* Unix on dates, time zones and clocks. *)
open Check
open Unix

let date it =
  Printf.sprintf "%d-%d-%d %d:%d:%d w%d y%d%s" (it.tm_year + 1900) (it.tm_mon + 1) it.tm_mday it.tm_hour it.tm_min
    it.tm_sec it.tm_wday it.tm_yday (if it.tm_isdst then " summer" else "")

let whole = Printf.sprintf "%.0f"
let made = pair whole date

let at (year, month, tm_mday, tm_hour, tm_min) =
  mktime { (gmtime 0.) with tm_year = year - 1900; tm_mon = month - 1; tm_mday; tm_hour; tm_min }

(* From 1970 to 2106. *)
let moment _ = (float_of_int (below 65536) *. 65536.) +. float_of_int (below 65536)

let () =
  each "gmtime" date gmtime [ 0.; -0.5; -1.; 951782400.; 951868800.; 4107542400.; 2147483648.; -62167219200.; 1e15; 1e18; nan; infinity ];
  show "gmtime" digest (fun () -> Check.times 40 (fun i -> date (gmtime ((moment i -. 2e9) *. 50.))))

let sweep zone =
  putenv "TZ" zone;
  let round_trip i = let local = localtime (moment i) in date local ^ made (mktime local) in
  show zone digest (fun () -> Check.times 6 round_trip)

let () =
  List.iter sweep
    [ ""; "UTC0"; "nonsense"; "<+0545>-5:45"; "AAA3:30:15"; "AEST-10AEDT,M10.1.0,M4.1.0/3"; "AAA2BBB0:30,J60/-1,300/26";
      "CET-1CEST,M3.5.0,M10.5.0/3" ];
  each "changes" date localtime [ 1616893199.; 1616893200.; 1635641999.; 1635642000. ];
  each "mktime" made at
    [ (2021, 1, 1, 0, 0); (2021, 3, 28, 2, 30); (2021, 7, 1, 0, 0); (2021, 10, 31, 2, 30); (2021, 12, 1, 0, 0);
      (2021, 10, 31, 2, 30); (2024, 14, 31, 25, 61); (2000, -11, 0, -1, -1) ]

(* A zone of version 2 with two changes and a rule. *)
let () =
  let file = Buffer.create 200 in
  let part add_time =
    Buffer.add_string file ("TZif2" ^ String.make 15 '\000');
    List.iter (Buffer.add_int32_be file) [ 0l; 0l; 0l; 2l; 3l; 4l ];
    List.iter add_time [ -1000000000L; 1000000000L ];
    Buffer.add_string file "\001\002";
    List.iter (fun (ahead, rest) -> Buffer.add_int32_be file ahead; Buffer.add_string file rest)
      [ (1234l, "\000\000"); (-7200l, "\000\000"); (-14400l, "\001\000") ];
    Buffer.add_string file "ABC\000"
  in
  part (fun time -> Buffer.add_int32_be file (Int64.to_int32 time));
  part (Buffer.add_int64_be file);
  Buffer.add_string file "\nEST5EDT,M3.2.0,M11.1.0\n";
  let zone name length =
    let out = open_out_bin name in
    output_string out (Buffer.sub file 0 length);
    close_out out;
    putenv "TZ" (":" ^ getcwd () ^ "/" ^ name);
    each name date localtime [ -2e9; -1e9; 999999999.; 1e9; 1.01e9; 5e9 ]
  in
  zone "whole" (Buffer.length file);
  zone "cut" 100

let () =
  let before = gettimeofday () in
  sleepf 0.02;
  sleep 0;
  let slept = gettimeofday () -. before and now = time () in
  show "clock" bool (fun () -> slept >= 0.019 && slept < 60. && before > 1.6e9 && abs_float (now -. before) < 60. && now = floor now);
  each "sleep" unit sleepf [ -1.; 0. ];
  let spent = Unix.times () in
  show "times" bool (fun () -> spent.tms_utime +. spent.tms_stime <= Sys.time () && spent.tms_cutime >= 0.)
