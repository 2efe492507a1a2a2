(* What channels, processes and Unix all do with descriptors. An error is its number negated. *)

let control descriptor command operand =
  Kernel.(call3 fcntl (int descriptor) (int command) (int operand))

let flags_for ~cloexec = if cloexec then File.closed_on_exec else 0
let close descriptor = ignore (File.close_descriptor descriptor)
let descriptor_flags descriptor = control descriptor 1 0
let set_cloexec descriptor wanted = control descriptor 2 (if wanted then 1 else 0)
let status_flags descriptor = control descriptor 3 0
let set_status_flags descriptor flags = control descriptor 4 flags
let duplicate ~cloexec descriptor lowest = control descriptor (if cloexec then 1030 else 0) lowest

let duplicate_to ~cloexec source target =
  Kernel.(call3 dup3 (int source) (int target) (int (flags_for ~cloexec)))

let pipe ~cloexec =
  let ends = Kernel.blank 8 in
  let result = Kernel.(call2 pipe2 (address ends) (int (flags_for ~cloexec))) in
  if result < 0 then Error result else Ok (Kernel.get ends 0 4, Kernel.get ends 4 4)

(* Only a terminal has the settings that TCGETS asks for. *)
let is_terminal descriptor =
  let request = if Kernel.is_power_pc () then 0x402c7413L else 0x5401L in
  Kernel.(call3 ioctl (int descriptor) (register request) (address (blank 64))) = 0
