(* maxcon-proved FILE: run the checker that Soundness.v proves sound on a saved certificate. *)

let usage =
  "usage: maxcon-proved FILE [--max-work UNITS]\n\n\
   Check a verified-maxcon certificate with the checker that is proved in Coq. FILE may be - for\n\
   standard input. Exit status 0: the claim is true. 1: it is not proved. 2: the file is\n\
   unreadable, is about continuous curves, or needs too much time or memory.\n\n\
   --max-work allows a second for each 40 million units, or any time if it is inf. By default\n\
   the limit grows with the size of the file."

(* A pipe has no length, so the text is read in chunks until it ends. *)
let contents path =
  let channel = if path = "-" then stdin else open_in_bin path in
  set_binary_mode_in channel true;
  let buffer = Buffer.create 65536 in
  (try
     while true do
       Buffer.add_channel buffer channel 65536
     done
   with End_of_file -> ());
  Buffer.contents buffer

(* A delay of "inf" is easily taken for a claim that the true delay is infinite. *)
let caveat : Checker.claim -> string = function
  | Delay (_, _, None, _) ->
      "; the delay is not determined, since the samples end before the service catches up"
  | _ -> ""

let verify path max_work =
  let text = contents path in
  let units = Option.value max_work ~default:(Limit.default_units (String.length text)) in
  let operation, claim, evidence = Reader.certificate (Json.parse text) in
  if Limit.within units (fun () -> Checker.check claim evidence) then
    Printf.printf "verified: this claim of %s holds, as Specification.v defines it%s\n" operation
      (caveat claim)
  else Json.reject "the proof does not establish the claim; the plain checker can say why"

let fail status verdict reason =
  prerr_endline (verdict ^ ": " ^ reason);
  exit status

let run path max_work =
  try verify path max_work with
  | Json.Rejected reason -> fail 1 "rejected" reason
  | Json.Unreadable reason | Sys_error reason -> fail 2 "unreadable" reason
  | Stack_overflow -> fail 2 "unreadable" "the file is nested too deeply"
  | Reader.Unsupported operation ->
      fail 2 "unsupported"
        (operation ^ " is about continuous curves, which only the plain checker covers")
  | Limit.Exceeded seconds ->
      fail 2 "past the limit"
        (Printf.sprintf "checking needs more than %.3g seconds; allow that with --max-work inf"
           seconds)
  | Out_of_memory | Z.Overflow -> fail 2 "past the limit" "the memory ran out while checking"

let () =
  (* Long lists stay alive for most of a run, so frequent collections would free little. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match List.tl (Array.to_list Sys.argv) with
  | [ ("-h" | "--help") ] -> print_endline usage
  | [ path ] -> run path None
  | [ path; "--max-work"; units ] | [ "--max-work"; units; path ] -> (
      match float_of_string_opt units with
      | Some units when units > 0. -> run path (Some units)
      | _ -> fail 2 "maxcon-proved" "--max-work needs a positive number, or inf")
  | _ ->
      prerr_endline usage;
      exit 2
