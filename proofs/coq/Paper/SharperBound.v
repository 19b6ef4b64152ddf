(** * A smaller t for integers (Lemmas B3 and B14 of proofs/bounds.md)

    For an error below 1, Theorems 3.3 and 3.6 ask for t > N - 1 when the maximum occurs once. But
    gaps of 1 cannot raise a mean of the gaps to 1, and the worst gap is 2. So for t >= 2 it is
    enough that t^2 > N - 1 for R, and that t1 t2 > N - 1 for D with t1 = t and t2 = alpha t. *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols RealFacts RealSums Gaps Theorem3_3 Theorem3_6.

Lemma inverse_at_most_half t : t >= 2 -> 0 < / t <= 1 / 2.
Proof.
  intros t_at_least_2. split; [apply Rinv_0_lt_compat; lra |].
  replace (1 / 2) with (/ 2) by field. apply Rinv_le_contravar; lra.
Qed.

Lemma small_powers u (h : nat) : 0 < u <= 1 / 2 -> 0 < u ^ h <= 1.
Proof. intros small. induction h; simpl; nra. Qed.

Lemma term_of_integer_gap t (h : nat) : t > 0 -> t ** (- (INR h + 1)) = (/ t) ^ S h.
Proof. intros t_positive. rewrite <- S_INR. now apply Rpower_negative_whole. Qed.

(** ** The ratio *)

(** Over whole numbers h, h u^h is greatest at h = 1. *)
Lemma multiple_of_power u (h : nat) : 0 < u <= 1 / 2 -> INR h * u ^ h <= u.
Proof.
  intros small. induction h as [| h IH]; [simpl; lra |].
  destruct h as [| h]; [simpl; lra |].
  assert (u ^ S h <= u) by (pose proof (small_powers u h small); simpl; nra).
  rewrite S_INR. change (u ^ S (S h)) with (u * u ^ S h). nra.
Qed.

(** M - R < 1 says that (g - 1) t^-g has a negative sum over all entries. The maxima give -mu, and
    each other entry gives at most t^-2. *)
Theorem B3 v t :
  v <> [] -> integers v -> t >= 2 ->
  mu v * t ^ 2 > N v - mu v ->
  0 <= M v - Ratio v t < 1.
Proof.
  intros nonempty whole t_at_least_2 t_large.
  split; [apply Ratio_at_most_M; [assumption | lra] |].
  assert (excess : weighted_gaps v t - scaled_F v t <= - mu v + (N v - mu v) / t ^ 2).
  { unfold weighted_gaps, scaled_F. rewrite sum_minus.
    eapply Rle_trans; [apply (worst_case _ (/ t * / t)) |].
    - intros x inside below. destruct (integer_gap v x whole inside below) as [h ->].
      pose proof (inverse_at_most_half t t_at_least_2) as small.
      pose proof (multiple_of_power (/ t) h small).
      rewrite term_of_integer_gap by lra. simpl. nra.
    - cbv beta. rewrite term_at_the_maximum. apply Req_le. field. lra. }
  apply div_lt_iff in t_large; [| nra].
  pose proof (scaled_F_at_least_1 v t nonempty).
  rewrite M_minus_Ratio by (assumption || lra).
  apply div_lt_iff; lra.
Qed.

(** ** The difference *)

(** Over whole numbers h, u^h - w^h is greatest at h = 1. *)
Lemma difference_of_powers u w (h : nat) : 0 < w <= u -> u <= 1 / 2 -> u ^ h - w ^ h <= u - w.
Proof.
  intros ordered small. induction h as [| h IH]; [simpl; lra |].
  destruct h as [| h]; [simpl; lra |].
  assert (0 < w ^ h <= 1) by (apply small_powers; lra).
  assert (w ^ S h <= 1 / 2) by (simpl; nra).
  replace (u ^ S (S h) - w ^ S (S h))
    with (u * (u ^ S h - w ^ S h) + w ^ S h * (u - w)) by (simpl; ring).
  nra.
Qed.

(** M - D is below 1 exactly when t times the scaled sum is greater at t2 than at t1. *)
Lemma M_minus_D_against_1 v t1 t2 :
  v <> [] -> 0 < t1 < t2 ->
  M v - D v t1 (t2 / t1) - 1
  = (ln (t1 * scaled_F v t1) - ln (t2 * scaled_F v t2)) / (ln t2 - ln t1).
Proof.
  intros nonempty ordered.
  pose proof (scaled_F_at_least_1 v t1 nonempty).
  pose proof (scaled_F_at_least_1 v t2 nonempty).
  assert (ln t1 < ln t2) by (apply ln_increasing; lra).
  assert (back : t2 / t1 * t1 = t2) by (field; lra).
  rewrite M_minus_D, back by (assumption || nra).
  rewrite ln_quotient, !ln_mult by lra. field. lra.
Qed.

(** The maxima make it rise by mu (t2 - t1). Each other entry takes away at most 1/t1 - 1/t2. *)
Lemma scaled_F_times_t_rises v t1 t2 :
  integers v -> 2 <= t1 < t2 -> mu v * (t1 * t2) > N v - mu v ->
  t1 * scaled_F v t1 < t2 * scaled_F v t2.
Proof.
  intros whole ordered t_large.
  apply div_lt_iff in t_large; [| nra].
  enough (t1 * scaled_F v t1 - t2 * scaled_F v t2
          <= (t2 - t1) * ((N v - mu v) / (t1 * t2) - mu v)) by nra.
  unfold scaled_F. rewrite !sum_scale, sum_minus.
  eapply Rle_trans; [apply (worst_case _ (/ t1 - / t2)) |].
  - intros x inside below. destruct (integer_gap v x whole inside below) as [h ->].
    rewrite !term_of_integer_gap by lra. simpl.
    rewrite <- !Rmult_assoc, !Rinv_r, !Rmult_1_l by lra.
    apply difference_of_powers; [split |].
    + apply Rinv_0_lt_compat. lra.
    + apply Rinv_le_contravar; lra.
    + apply inverse_at_most_half. lra.
  - cbv beta. rewrite !term_at_the_maximum. apply Req_le. field. lra.
Qed.

Theorem B14 v t1 t2 :
  v <> [] -> integers v -> 2 <= t1 < t2 ->
  mu v * (t1 * t2) > N v - mu v ->
  0 <= M v - D v t1 (t2 / t1) < 1.
Proof.
  intros nonempty whole ordered t_large.
  assert (t2 / t1 * t1 = t2) by (field; lra).
  split; [apply D_at_most_M; (assumption || nra) |].
  apply Rminus_lt. rewrite M_minus_D_against_1 by (assumption || lra).
  pose proof (scaled_F_at_least_1 v t1 nonempty).
  pose proof (scaled_F_times_t_rises v t1 t2 whole ordered t_large) as rises.
  apply ln_increasing in rises; [| nra].
  assert (ln t1 < ln t2) by (apply ln_increasing; lra).
  apply div_lt_iff; lra.
Qed.

(** The worst multiplicity is 1. *)
Corollary sharper_bound v t1 t2 :
  v <> [] -> integers v -> 2 <= t1 < t2 ->
  t1 * t2 > N v - 1 ->
  0 <= M v - D v t1 (t2 / t1) < 1.
Proof.
  intros nonempty whole ordered t_large.
  pose proof (mu_at_least_1 v nonempty).
  assert (0 < t1 * t2) by nra.
  apply B14; (assumption || nra).
Qed.

(** The bound cannot be lowered. With one maximum, all gaps 2 and t1 t2 = N - 1, the error is 1. *)
Theorem sharper_bound_is_tight (others : nat) t1 t2 :
  let v := 2 :: repeat 0 others in
  0 < t1 < t2 -> t1 * t2 = N v - 1 -> M v - D v t1 (t2 / t1) = 1.
Proof.
  intros v ordered on_the_bound.
  assert (top : M v = 2).
  { apply M_is; [now left |]. intros x [<- | inside]; [| apply repeat_spec in inside]; lra. }
  assert (count : INR others = t1 * t2).
  { rewrite on_the_bound. unfold N, v. cbn [length]. rewrite repeat_length, S_INR. ring. }
  assert (level : forall t, t > 0 -> t * scaled_F v t = t + t1 * t2 / t).
  { intros t t_positive. unfold scaled_F. rewrite top. unfold v. cbn [sum].
    rewrite sum_repeat, term_at_the_maximum, count.
    replace (2 - 0) with (INR 2) by (simpl; ring).
    rewrite Rpower_negative_whole by assumption. field. lra. }
  apply Rminus_diag_uniq.
  rewrite M_minus_D_against_1, !level by (discriminate || lra).
  replace (t1 + t1 * t2 / t1) with (t2 + t1 * t2 / t2) by (field; lra). lra.
Qed.
