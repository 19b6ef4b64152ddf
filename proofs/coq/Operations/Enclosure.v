(** * Lemma R9: an enclosure, from the convolution of entries rounded down to a grid *)

From Coq Require Import Qround.
From Maxcon Require Export Convolution.

Definition round_down (grid x : Q) : Q := (inject_Z (Qfloor (x / grid)) * grid)%Q.

Lemma round_down_bounds grid x : (0 < grid -> round_down grid x <= x <= round_down grid x + grid)%Q.
Proof.
  intro positive. unfold round_down.
  pose proof (Qfloor_le (x / grid)) as below. pose proof (Qlt_floor (x / grid)) as above.
  rewrite inject_Z_plus in above. change (inject_Z 1) with 1%Q in above.
  assert (x == x / grid * grid) by (field; lra). split; nra.
Qed.

(** Every output has a value, since [directly] computes one. *)
Lemma output_exists goal a b k : exists output, best goal (sums (entry a) (entry b) k) output.
Proof.
  destruct (Z.lt_ge_cases k 0).
  - exists None. intros s (i & j & x & y & ? & ?%entry_range & ?%entry_range & _). lia.
  - destruct (directly_convolution goal 1 a b (k + 1)) as [size_is each]; [lia|].
    eexists. apply (each k). lia.
Qed.

Definition check_enclosure goal scale (a b : vector) first (lower upper : vector)
    (tolerance grid : Q) (by_proof : proof) : bool :=
  let rounded := map' (option_map (round_down grid)) in
  Qlt_bool 0 grid &&& Qle_bool (2 * grid) tolerance &&&
  equal (map' (option_map (add scale (2 * grid))) lower) upper &&&
  final goal scale (rounded a) (rounded b) first lower by_proof.

Lemma R9_enclosure goal scale a b first lower upper tolerance grid proof :
  check_enclosure goal scale a b first lower upper tolerance grid proof = true ->
  enclosure goal a b first lower upper tolerance.
Proof.
  intros [[[positive%Qlt_bool_true fine%Qle_bool_iff]%both_true [sizes two_up]%equal_true]%both_true
          rounded%final_sound]%both_true.
  rewrite len_map' in sizes. split; [easy|]. intros r inside.
  specialize (rounded r inside). specialize (two_up r). rewrite entry_map' in two_up.
  destruct (output_exists goal a b (first + r)) as [output exact]. exists output. split; [easy|].
  set (true_sums := sums (entry a) (entry b) _) in *.
  set (low_sums := sums (entry (map' _ a)) _ _) in *.
  (* Rounding lowers each pair by at most two steps of the grid. *)
  assert (down : forall s, true_sums s -> exists t, low_sums t /\ (t <= s <= t + 2 * grid)%Q).
  { intros s (i & j & x & y & ? & in_a & in_b & ?).
    exists (round_down grid x + round_down grid y)%Q. split.
    - exists i, j. rewrite !entry_map', in_a, in_b. now do 2 eexists.
    - pose proof (round_down_bounds grid x positive).
      pose proof (round_down_bounds grid y positive). lra. }
  assert (up : forall t, low_sums t -> exists s, true_sums s /\ (t <= s <= t + 2 * grid)%Q).
  { intros t (i & j & x' & y' & ? & in_a & in_b & ?). rewrite entry_map' in in_a, in_b.
    destruct (entry a i) as [x|] eqn:?, (entry b j) as [y|] eqn:?; try discriminate.
    injection in_a as <-. injection in_b as <-. exists (x + y)%Q. split; [now exists i, j, x, y|].
    pose proof (round_down_bounds grid x positive).
    pose proof (round_down_bounds grid y positive). lra. }
  destruct (entry lower r) as [l|], output as [m|], (entry upper r) as [u|]; try easy.
  - cbn [option_map same_entry] in two_up. rewrite add_sum in two_up.
    destruct rounded as [(t & (s & s_true & ?)%up & ?) low_best].
    destruct exact as [(s' & (t' & t'_low & ?)%down & ?) true_best].
    apply true_best in s_true. apply low_best in t'_low. by_sense goal.
  - destruct rounded as [(t & (s & ?%exact & _)%up & _) _]. easy.
  - destruct exact as [(s & (t & ?%rounded & _)%down & _) _]. easy.
Qed.
