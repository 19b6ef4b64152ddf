(* maxcon-proved FILE: run the checker that Soundness.v proves sound on a saved certificate. *)

let usage =
  "usage: maxcon-proved FILE\n\n\
   Check a verified-maxcon certificate with the checker that is proved in Coq. FILE may be - for\n\
   standard input. Exit status 0: the claim is true. 1: it is not proved. 2: the file is\n\
   unreadable, is about continuous curves, or needs more memory than there is."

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

let verify path =
  let operation, claim, evidence = Reader.certificate (Json.parse (contents path)) in
  if Checker.check claim evidence then
    Printf.printf "verified: this claim of %s holds, as Specification.v defines it\n" operation
  else Json.reject "the proof does not establish the claim; the plain checker can say why"

let fail status verdict reason =
  prerr_endline (verdict ^ ": " ^ reason);
  exit status

let () =
  (* Long lists stay alive for most of a run, so frequent collections would free little. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match Sys.argv with
  | [| _; ("-h" | "--help") |] -> print_endline usage
  | [| _; path |] -> (
      try verify path with
      | Json.Rejected reason -> fail 1 "rejected" reason
      | Json.Unreadable reason | Sys_error reason -> fail 2 "unreadable" reason
      | Reader.Unsupported operation ->
          fail 2 "unsupported"
            (operation ^ " is about continuous curves, which only the plain checker covers")
      | Stack_overflow -> fail 2 "unreadable" "the file is nested too deeply"
      | Out_of_memory | Z.Overflow -> fail 2 "past the limit" "the memory ran out while checking")
  | _ ->
      prerr_endline usage;
      exit 2
