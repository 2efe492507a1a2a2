(* An exception is named by where it is written. *)
let p e = print_endline (Printexc.to_string e)
exception Top
module Outer = struct module Inner = struct exception Bad end exception Mid of int end
module Alias = Outer.Inner
module Sealed : sig exception E module N : sig exception F end end =
  struct exception E module N = struct exception F end end
module F (X : sig end) = struct exception E module N = struct exception G end end
module A = F (struct end)
module B = F (Outer)
module F2 (X : sig end) (Y : sig end) = struct exception E end
module C = F2 (Outer) (Outer)
module O = struct module G (X : sig end) = struct exception E end end
module D = O.G (Outer)
include struct exception Included end
module I = struct include struct exception Inc end  include F (Outer) end
module Exception_names = struct exception Namesake end
module Id (X : sig exception E end) = X
module H = Id (struct exception E end)
module F3 (_ : sig end) = struct exception E end
module F4 () = struct exception E end
module J = F3 (Outer) module K = F4 ()
module R = struct exception Renamed = Outer.Mid end
module _ = struct exception Anon let () = p Anon end
let () =
  p Top; p Outer.Inner.Bad; p (Outer.Mid 1); p Alias.Bad; p Sealed.E; p Sealed.N.F; p A.E;
  p B.N.G; p C.E; p D.E;
  p Exception_names.Namesake; p Included; p I.Inc; p I.E; p H.E; p J.E; p K.E;
  p (R.Renamed 2);
  (let exception Local in p Local);
  (let module L = struct exception E module M = struct exception F end end in p L.E; p L.M.F);
  (let module L = F (Outer) in p L.E);
  (let open struct exception Lo end in p Lo);
  p Exit; p Not_found; p Queue.Empty; p Stack.Empty; p Lazy.Undefined; p (Scanf.Scan_failure "x");
  p Sys.Break; p (Fun.Finally_raised Exit)
module W = struct let f () = let exception In in
  In  let g () = let module L = struct exception E end in L.E end
let () = p (W.f ()); p (W.g ())
