(** * Theorem R: what the checker accepts is true *)

From Maxcon Require Export Specification Certificate.
From Maxcon Require Import Enclosure Subsums Many Closure Service Maximum Arrays.

Definition check (statement : claim) (given : evidence) : bool :=
  let scale := scale given in
  match statement, proofs given with
  | Convolution goal a b first c, [proof] => final goal scale a b first c proof
  | Enclosure goal a b first lower upper tolerance, [proof] =>
      check_enclosure goal scale a b first lower upper tolerance (grid given) proof
  | Subsums goal series c, proofs =>
      all_finite series &&& (len c =? len series) &&& check_window_sums goal scale series 1 c proofs
  | WindowSums goal series how shortest c, proofs =>
      check_window_sums goal scale (map' (treat how) series) shortest c proofs
  | ConvolutionOfAll goal vectors c, proofs => check_many goal scale vectors c proofs
  | Closure curve c, proofs => check_closure scale curve c proofs
  | Deconvolution f g c, [proof] => check_deconvolution scale f g c proof
  | OutputBounds arrivals min_service max_service lower upper, [of_lower; of_upper] =>
      check_output_bound scale arrivals min_service lower of_lower &&&
      check_output_bound scale arrivals max_service upper of_upper
  | Backlog arrivals service value time, [proof] =>
      check_backlog scale arrivals service value time proof
  | Delay arrivals service value time, [proof] =>
      check_delay scale arrivals service value time proof
  | Maximum v value multiplicity, [] => check_maximum v value multiplicity
  | ArrayConvolution goal edge a b first c, [Argued _ proof] =>
      check_array goal scale edge a b first c proof
  | _, _ => false
  end.

Theorem soundness : forall statement given, check statement given = true -> holds statement.
Proof.
  intros statement [scale grid proofs]. destruct statement; cbn [check holds Certificate.proofs].
  - destruct proofs as [|? [|]]; try discriminate. apply final_sound.
  - destruct proofs as [|? [|]]; try discriminate. apply R9_enclosure.
  - now intros [[_ ?%Z.eqb_eq]%both_true ?%R10_window_sums]%both_true.
  - rewrite map'_map. apply R10_window_sums.
  - apply R11_many.
  - apply R11_closure.
  - destruct proofs as [|? [|]]; try discriminate. apply R12_deconvolution.
  - destruct proofs as [|? [|? [|]]]; try discriminate.
    now intros [?%R12_output_bound ?%R12_output_bound]%both_true.
  - destruct proofs as [|? [|]]; try discriminate. apply R12_backlog.
  - destruct proofs as [|? [|]]; try discriminate. apply R12_delay.
  - destruct proofs; try discriminate. apply R13_maximum.
  - destruct proofs as [|[|] [|]]; try discriminate. apply A1_arrays.
Qed.
