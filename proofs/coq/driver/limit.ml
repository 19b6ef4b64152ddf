(* A limit on processor time, since a short file can ask for any amount of work.

   It can only stop a check with no verdict. The units and the default are those of checker.py. *)

exception Exceeded of float

let units_per_second = 40e6

let default_units file_size =
  let bytes = float_of_int file_size in
  Float.min 5e8 (1e7 +. (1e5 *. bytes)) +. (4000. *. bytes)

let set_timer seconds = ignore (Unix.setitimer ITIMER_PROF { it_interval = 0.; it_value = seconds })

(* Run [check] for at most the time that [units] stand for. The timer cannot count years. *)
let within units check =
  let seconds = units /. units_per_second in
  Sys.set_signal Sys.sigprof (Signal_handle (fun _ -> raise (Exceeded seconds)));
  if seconds < 1e8 then set_timer seconds;
  let result = check () in
  set_timer 0.;
  result
