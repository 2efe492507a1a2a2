(* The Gregorian calendar. Days count from the first of January 1970, and months from zero. Days and
   years are whole floats, which hold on every machine what an integer of 31 bits cannot. *)

(* The quotient is rounded down, so the remainder is not negative. *)
let divided number divisor =
  let rest = truncate (mod_float number (float divisor)) in
  let rest = if rest < 0 then rest + divisor else rest in
  (Float.round ((number -. float rest) /. float divisor), rest)

(* The calendar repeats after an era of 400 years. Here a year starts in March, so that a leap day
   is its last one. Then each five months have 153 days. *)
let days_in_era = 146097
let days_before_1970 = 719468.
let days_before_year year = (365 * year) + (year / 4) - (year / 100) + (year / 400)
let days_before_month month = ((153 * month) + 2) / 5

let first_of year month =
  let era, year = divided (if month < 2 then year -. 1. else year) 400 in
  let within = days_before_year year + days_before_month ((month + 10) mod 12) in
  (era *. float days_in_era) +. float within -. days_before_1970

(* The year, the month, and the day of that from one on. *)
let date days =
  let era, day = divided (days +. days_before_1970) days_in_era in
  let year = if days_before_year (day / 365) > day then (day / 365) - 1 else day / 365 in
  let day = day - days_before_year year in
  let since_march = ((5 * day) + 2) / 153 in
  let year = if since_march >= 10 then year + 1 else year in
  ((era *. 400.) +. float year, (since_march + 2) mod 12, day - days_before_month since_march + 1)

(* From Sunday on. *)
let weekday days = snd (divided (days +. 4.) 7)
