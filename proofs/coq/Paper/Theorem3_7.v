(** * Theorem 3.7: the error of the p-norm (Lemma B5 of proofs/bounds.md)

    The paper's proof reads g_2 as a gap between the logarithms of the entries. Here it is a gap
    between the entries, as in the paper's notation, and entries may be 0. *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols RealFacts RealSums Gaps.

Definition entries_up_to (B : R) (v : list R) : Prop := forall x, In x v -> 0 <= x <= B.

Lemma norm_of_nonnegative B v p :
  entries_up_to B v -> norm v p = power (sum (fun x => power x p) v) (1 / p).
Proof.
  intros bounded. unfold norm. f_equal. apply sum_ext. intros x inside.
  rewrite Rabs_pos_eq; [reflexivity | now apply bounded].
Qed.

Lemma norm_of_zeros v p : entries_up_to 0 v -> norm v p = 0.
Proof.
  intros zeros. rewrite (norm_of_nonnegative 0) by assumption.
  rewrite (sum_ext _ (fun x => 0 * x)).
  - rewrite <- sum_scale, Rmult_0_l. apply power_of_0.
  - intros x inside. specialize (zeros x inside).
    replace x with 0 by lra. rewrite power_of_0. ring.
Qed.

(** With gap = top - x, (x / top)^p = (1 - gap / top)^p <= exp (- p gap / top). *)
Lemma power_below_the_top x top p g scale :
  0 <= x -> 0 < top <= scale -> p > 0 -> 0 <= g <= top - x ->
  power x p <= top ** p * exp (- p * g / scale).
Proof.
  intros [x_positive | <-] top_in_range p_positive gap.
  - assert (ln x - ln top <= x / top - 1).
    { rewrite <- ln_quotient by lra. apply ln_below_tangent, Rdiv_lt_0_compat; lra. }
    assert (g / scale <= 1 - x / top).
    { assert (x / top * top = x) by (field; lra).
      assert (x / top <= 1) by (apply div_le_iff; lra).
      apply div_le_iff; nra. }
    rewrite power_of_positive by assumption.
    unfold Rpower. rewrite <- exp_plus. apply exp_le. nra.
  - rewrite power_of_0. apply Rlt_le, Rmult_lt_0_compat; apply exp_pos.
Qed.

(** The p-th power of the norm is M^p times a number between 1 and the worst case. *)
Lemma sum_of_powers_between v B g p :
  v <> [] -> entries_up_to B v -> gaps_at_least g v -> g >= 0 -> p > 0 -> M v > 0 ->
  M v ** p <= sum (fun x => power x p) v
           <= M v ** p * (mu v + (N v - mu v) * exp (- p * g / Rmax 1 B)).
Proof.
  intros nonempty bounded gaps g_nonnegative p_positive M_positive. split.
  - assert (maxima : mu v * power (M v) p <= sum (fun x => power x p) v).
    { apply (sum_at_least (fun x => power x p)). auto using power_nonnegative. }
    rewrite power_of_positive in maxima by assumption.
    pose proof (mu_at_least_1 v nonempty).
    pose proof (Rpower_positive (M v) p). nra.
  - eapply Rle_trans; [apply (worst_case _ (M v ** p * exp (- p * g / Rmax 1 B))) |].
    + intros x inside below.
      pose proof (bounded x inside).
      pose proof (bounded _ (M_is_an_entry v nonempty)).
      pose proof (gaps x inside below).
      pose proof (Rmax_r 1 B).
      apply power_below_the_top; lra.
    + cbv beta. rewrite power_of_positive by assumption. lra.
Qed.

Lemma norm_between B v p low high :
  entries_up_to B v -> p > 0 -> low > 0 -> high > 0 ->
  low ** p <= sum (fun x => power x p) v < high ** p -> low <= norm v p < high.
Proof.
  intros bounded p_positive low_positive high_positive between.
  pose proof (Rpower_positive low p).
  assert (0 < 1 / p) by (apply Rdiv_lt_0_compat; lra).
  rewrite (norm_of_nonnegative B), power_of_positive by (assumption || lra). split.
  - rewrite <- (root_of_power low p) by assumption. apply Rle_Rpower_l; lra.
  - rewrite <- (root_of_power high p) by assumption. apply Rlt_Rpower_l; lra.
Qed.

Lemma B5 v B g delta p :
  v <> [] -> entries_up_to B v -> gaps_at_least g v -> g >= 0 -> B > 0 -> delta > 0 -> p > 0 ->
  (1 + delta / B) ** p > mu v + (N v - mu v) * exp (- p * g / Rmax 1 B) ->
  0 <= norm v p - M v < delta.
Proof.
  intros nonempty bounded gaps g_nonnegative B_positive delta_positive p_positive p_large.
  destruct (bounded _ (M_is_an_entry v nonempty)) as [[M_positive | M_zero] M_at_most_B].
  - (* The norm is below M (1 + delta / B), which is at most M + delta. *)
    assert (0 < delta / B) by now apply Rdiv_lt_0_compat.
    assert (delta / B * B = delta) by (field; lra).
    enough (M v <= norm v p < M v * (1 + delta / B)) by nra.
    apply (norm_between B); try assumption; [nra |].
    rewrite <- Rpower_mult_distr by lra.
    pose proof (sum_of_powers_between v B g p nonempty bounded gaps g_nonnegative p_positive
                  M_positive).
    pose proof (Rpower_positive (M v) p). nra.
  - (* If M is 0, so are all the entries and the norm. *)
    rewrite norm_of_zeros; [lra |]. intros x inside.
    pose proof (bounded x inside).
    pose proof (M_is_greatest v x inside). lra.
Qed.

(** A condition that needs neither the multiplicity nor a gap. *)
Lemma B5_any_multiplicity v B delta p :
  v <> [] -> entries_up_to B v -> B > 0 -> delta > 0 -> p > 0 ->
  (1 + delta / B) ** p > N v ->
  0 <= norm v p - M v < delta.
Proof.
  intros nonempty bounded B_positive delta_positive p_positive p_large.
  apply (B5 v B 0); auto using gaps_at_least_0; [lra |].
  replace (- p * 0 / Rmax 1 B) with 0 by lra. rewrite exp_0. lra.
Qed.

(** ** The statement of the paper

    It asks for u > 1, and u > 0 is enough. Its Delta is defined only for M > 0. *)
Theorem theorem_3_7 v g2 delta u :
  v <> [] -> (forall x, In x v -> 0 <= x <= 1) -> M v > 0 ->
  gaps_at_least g2 v -> g2 >= 0 -> delta > 0 ->
  u > 0 ->
  let Delta := ln (1 + delta / M v) in
  exp (u * (Delta + g2)) - exp (u * g2) * mu v - (N v - mu v) > 0 ->
  0 <= norm v u - M v < delta.
Proof.
  intros nonempty bounded M_positive gaps g2_nonnegative delta_positive u_positive Delta u_large.
  (* This is B5 with B = M, multiplied by exp (u g2). *)
  apply (B5 v (M v) g2); try assumption.
  - intros x inside. split; [now apply bounded | now apply M_is_greatest].
  - rewrite Rmax_left by now apply bounded, M_is_an_entry.
    replace (- u * g2 / 1) with (- (u * g2)) by field.
    rewrite exp_Ropp. unfold Rpower. fold Delta.
    rewrite Rmult_plus_distr_l, exp_plus in u_large.
    enough ((N v - mu v) / exp (u * g2) < exp (u * Delta) - mu v) by lra.
    apply div_lt_iff; [apply exp_pos | lra].
Qed.
