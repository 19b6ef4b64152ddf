(** * Theorem 3.3: the error of R (Lemma B2 of proofs/bounds.md)

    The paper argues from the signs of a series' coefficients, which can be negative. This proof
    uses instead that M - R is a weighted mean of the gaps. The entries are any reals. *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols RealFacts RealSums Gaps.

(** This shows that [Ratio v t] is t F'(t) / F(t), as the paper defines it. *)
Lemma F'_is_the_derivative v t : t > 0 -> derivable_pt_lim (F v) t (F' v t).
Proof.
  intros t_positive. induction v as [| x rest IH].
  - apply (derivable_pt_lim_const 0).
  - apply (derivable_pt_lim_plus (fun s => s ** x) (F rest)); [| exact IH].
    now apply derivable_pt_lim_power.
Qed.

(** The sum of g t^-g over the gaps g. *)
Definition weighted_gaps (v : list R) (t : R) : R :=
  sum (fun x => (M v - x) * t ** (- (M v - x))) v.

Lemma M_minus_Ratio v t : v <> [] -> t > 0 -> M v - Ratio v t = weighted_gaps v t / scaled_F v t.
Proof.
  intros nonempty t_positive.
  assert (numerator : t * F' v t = t ** M v * (M v * scaled_F v t - weighted_gaps v t)).
  { unfold F', scaled_F, weighted_gaps.
    rewrite (sum_scale (M v)), sum_minus, !sum_scale. apply sum_ext. intros x _.
    replace (x - 1) with (M v + - (M v - x) + - (1)) by ring.
    rewrite !Rpower_plus, Rpower_minus_1 by assumption. field. lra. }
  pose proof (scaled_F_at_least_1 v t nonempty).
  pose proof (Rpower_positive t (M v)).
  unfold Ratio. rewrite numerator, F_factors. field. lra.
Qed.

Lemma Ratio_at_most_M v t : v <> [] -> t > 0 -> 0 <= M v - Ratio v t.
Proof.
  intros nonempty t_positive.
  pose proof (scaled_F_at_least_1 v t nonempty).
  rewrite M_minus_Ratio by assumption.
  apply le_div_iff; [lra |].
  unfold scaled_F. rewrite sum_scale. apply sum_le. intros x inside.
  pose proof (M_is_greatest v x inside).
  pose proof (Rpower_positive t (- (M v - x))). nra.
Qed.

(** The function x t^-x falls once x is past 1 / ln t. *)
Lemma weighted_gap_falls t g x :
  0 < g -> t > exp (1 / g) -> g <= x -> x * t ** (- x) <= g * t ** (- g).
Proof.
  intros g_positive t_large x_past_g.
  destruct (above_root_of_e g t g_positive t_large) as [_ past_the_peak].
  (* x <= g (1 + (x - g) ln t) <= g t^(x - g). *)
  assert (growth : x <= g * t ** (x - g)).
  { pose proof (exp_ineq1_le ((x - g) * ln t)). unfold Rpower. nra. }
  replace (- g) with (x - g + - x) by ring. rewrite Rpower_plus.
  pose proof (Rpower_positive t (- x)). nra.
Qed.

(** Each of the N - mu gaps adds at most g t^-g to the numerator. The denominator is at least mu. *)
Lemma B2 v g delta t :
  v <> [] -> gaps_at_least g v -> g > 0 -> delta > 0 ->
  t > exp (1 / g) -> delta * mu v * t ** g > (N v - mu v) * g ->
  0 <= M v - Ratio v t < delta.
Proof.
  intros nonempty gaps g_positive delta_positive t_past_peak t_large.
  destruct (above_root_of_e g t g_positive t_past_peak) as [t_above_1 _].
  split; [apply Ratio_at_most_M; [assumption | lra] |].
  assert (numerator : weighted_gaps v t <= (N v - mu v) * g / t ** g).
  { eapply Rle_trans; [apply (worst_case _ (g * t ** (- g))) |].
    - intros x inside below. apply weighted_gap_falls; auto.
    - rewrite (Rpower_Ropp t g). lra. }
  apply (div_lt_iff _ _ _ (Rpower_positive t g)) in t_large.
  pose proof (scaled_F_at_least_mu v t).
  pose proof (mu_at_least_1 v nonempty).
  rewrite M_minus_Ratio by (assumption || lra).
  apply div_lt_iff; nra.
Qed.

(** ** The two statements of the paper *)

(** For a constant vector the base in the last hypothesis is 0, and Coq reads that hypothesis as
    t > 1, which follows from the one before it. *)
Theorem theorem_3_3 v g2 delta t :
  v <> [] -> gaps_at_least g2 v -> g2 > 0 -> delta > 0 ->
  t > exp (1 / g2) ->
  t > ((N v - mu v) * g2 / (delta * mu v)) ** (1 / g2) ->
  0 <= M v - Ratio v t < delta.
Proof.
  intros nonempty gaps g2_positive delta_positive t_past_peak t_large.
  pose proof (mu_at_least_1 v nonempty).
  apply (B2 v g2); try assumption.
  apply above_root, div_lt_iff in t_large; [lra | nra | assumption].
Qed.

Theorem theorem_3_3_integers v t :
  v <> [] -> integers v ->
  t > Rmax (exp 1) ((N v - mu v) / mu v) ->
  0 <= M v - Ratio v t < 1.
Proof.
  intros nonempty whole t_large.
  apply Rmax_Rlt in t_large as [t_above_e t_large].
  pose proof (mu_at_least_1 v nonempty).
  pose proof e_above_2.
  apply div_lt_iff in t_large; [| lra].
  apply (B2 v 1); auto using integer_gaps_at_least_1; try lra.
  - now replace (1 / 1) with 1 by field.
  - rewrite Rpower_1; lra.
Qed.
