(** * Theorem 3.6: the error of D (Lemma B4 of proofs/bounds.md)

    The proof in proofs/bounds.md integrates R. This one replaces each integral by a tangent line to
    the exponential or the logarithm. The entries are any reals. *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols RealFacts RealSums Gaps Theorem3_3.

(** ** Part 1: the two points of evaluation can be swapped *)

Lemma B4_1 v t alpha : v <> [] -> alpha > 0 -> D v t alpha = D v (alpha * t) (/ alpha).
Proof.
  intros nonempty alpha_positive. unfold D, log.
  replace (/ alpha * (alpha * t)) with t by (field; lra).
  rewrite !ln_quotient, ln_Rinv by auto using F_positive.
  unfold Rdiv. rewrite Rinv_opp. ring.
Qed.

(** ** Part 2: D lies between R and M *)

Lemma M_minus_D v t alpha :
  v <> [] -> t > 0 -> alpha > 1 ->
  M v - D v t alpha = (ln (scaled_F v t) - ln (scaled_F v (alpha * t))) / ln alpha.
Proof.
  intros nonempty t_positive alpha_above_1.
  pose proof (ln_positive alpha alpha_above_1).
  unfold D, log. rewrite ln_quotient, !ln_F by auto using F_positive.
  rewrite ln_mult by lra. field. lra.
Qed.

Lemma D_at_most_M v t alpha : v <> [] -> t > 0 -> alpha > 1 -> 0 <= M v - D v t alpha.
Proof.
  intros nonempty t_positive alpha_above_1.
  assert (falls : scaled_F v (alpha * t) <= scaled_F v t).
  { apply sum_le. intros x inside.
    pose proof (M_is_greatest v x inside).
    pose proof (Rpower_positive t (- (M v - x))).
    assert (alpha ** (- (M v - x)) <= 1) by (apply Rpower_at_most_1; lra).
    rewrite <- Rpower_mult_distr; nra. }
  pose proof (scaled_F_at_least_1 v (alpha * t) nonempty).
  apply ln_le in falls; [| lra].
  rewrite M_minus_D by assumption.
  apply le_div_iff; [now apply ln_positive | lra].
Qed.

(** Jensen's inequality. Under the weights t^-g, the mean of alpha^-g is at least alpha^-mean, where
    mean is that of the gaps g: add up the tangents to alpha^-g at g = mean. *)
Lemma mean_of_powers v t alpha mean :
  t > 0 -> alpha > 0 -> weighted_gaps v t = mean * scaled_F v t ->
  alpha ** (- mean) * scaled_F v t <= scaled_F v (alpha * t).
Proof.
  intros t_positive alpha_positive is_mean.
  replace (alpha ** (- mean) * scaled_F v t)
    with (alpha ** (- mean) * ((1 + mean * ln alpha) * scaled_F v t - ln alpha * weighted_gaps v t))
    by (rewrite is_mean; ring).
  unfold scaled_F, weighted_gaps. rewrite !sum_scale, sum_minus, sum_scale.
  apply sum_le. intros x _. set (gap := M v - x).
  assert (tangent : alpha ** (- mean) * (1 + (- gap * ln alpha - - mean * ln alpha))
                    <= alpha ** (- gap)) by apply exp_above_tangent.
  pose proof (Rpower_positive t (- gap)).
  rewrite <- Rpower_mult_distr by assumption. nra.
Qed.

Lemma B4_2 v t alpha : v <> [] -> t > 0 -> alpha > 1 -> Ratio v t <= D v t alpha <= M v.
Proof.
  intros nonempty t_positive alpha_above_1.
  pose proof (D_at_most_M v t alpha nonempty t_positive alpha_above_1).
  pose proof (scaled_F_at_least_1 v t nonempty).
  enough (M v - D v t alpha <= M v - Ratio v t) by lra.
  assert (jensen : alpha ** (- (M v - Ratio v t)) * scaled_F v t <= scaled_F v (alpha * t)).
  { apply mean_of_powers; [assumption | lra |]. rewrite M_minus_Ratio by assumption. field. lra. }
  pose proof (Rpower_positive alpha (- (M v - Ratio v t))).
  apply ln_le in jensen; [| nra].
  rewrite ln_mult, ln_Rpower in jensen by lra.
  rewrite M_minus_D by assumption.
  apply div_le_iff; [now apply ln_positive | lra].
Qed.

(** ** Part 3: a bound of its own *)

(** 1 - alpha^-x is concave and is 0 at 0, so its quotient by x falls. *)
Lemma chord_falls alpha g x :
  0 < g <= x -> g * (1 - alpha ** (- x)) <= x * (1 - alpha ** (- g)).
Proof.
  intros [g_positive x_past_g].
  pose proof (exp_above_tangent (- g * ln alpha) (- x * ln alpha)) as tangent_at_x.
  pose proof (exp_above_tangent (- g * ln alpha) 0) as tangent_at_0.
  rewrite exp_0 in tangent_at_0.
  (* Add g times the first to x - g times the second. *)
  unfold Rpower. nra.
Qed.

(** So t^-x (1 - alpha^-x), which is x t^-x times that quotient, falls wherever x t^-x does. *)
Lemma difference_falls t alpha g x :
  alpha > 1 -> 0 < g <= x -> t > exp (1 / g) ->
  t ** (- x) * (1 - alpha ** (- x)) <= t ** (- g) * (1 - alpha ** (- g)).
Proof.
  intros alpha_above_1 ordered t_past_peak.
  pose proof (chord_falls alpha g x ordered).
  assert (x * t ** (- x) <= g * t ** (- g)) by (apply weighted_gap_falls; lra).
  assert (alpha ** (- g) <= 1) by (apply Rpower_at_most_1; lra).
  pose proof (Rpower_positive t (- x)).
  apply Rmult_le_reg_l with g; [lra |].
  apply Rle_trans with (x * t ** (- x) * (1 - alpha ** (- g))); nra.
Qed.

Lemma scaled_F_drop v g t alpha :
  gaps_at_least g v -> g > 0 -> alpha > 1 -> t > exp (1 / g) ->
  scaled_F v t - scaled_F v (alpha * t) <= (N v - mu v) * (1 - alpha ** (- g)) / t ** g.
Proof.
  intros gaps g_positive alpha_above_1 t_past_peak.
  destruct (above_root_of_e g t g_positive t_past_peak) as [t_above_1 _].
  unfold scaled_F. rewrite sum_minus.
  eapply Rle_trans; [apply (worst_case _ (t ** (- g) * (1 - alpha ** (- g)))) |].
  - intros x inside below. rewrite <- Rpower_mult_distr by lra.
    eapply Rle_trans; [| apply (difference_falls t alpha g (M v - x)); auto]. lra.
  - cbv beta. rewrite !term_at_the_maximum, (Rpower_Ropp t g). lra.
Qed.

Lemma B4_3 v g delta t alpha :
  v <> [] -> gaps_at_least g v -> g > 0 -> delta > 0 -> alpha > 1 ->
  t > exp (1 / g) -> delta * mu v * t ** g * ln alpha > (N v - mu v) * (1 - alpha ** (- g)) ->
  0 <= M v - D v t alpha < delta.
Proof.
  intros nonempty gaps g_positive delta_positive alpha_above_1 t_past_peak t_large.
  destruct (above_root_of_e g t g_positive t_past_peak) as [t_above_1 _].
  split; [apply D_at_most_M; (assumption || lra) |].
  pose proof (ln_positive alpha alpha_above_1).
  pose proof (scaled_F_at_least_1 v t nonempty).
  pose proof (scaled_F_at_least_1 v (alpha * t) nonempty).
  (* The scaled sum drops by less than mu delta ln alpha, to a value that is at least mu. *)
  assert (small_drop : scaled_F v t - scaled_F v (alpha * t) < delta * ln alpha * mu v).
  { eapply Rle_lt_trans; [now apply (scaled_F_drop v g) |].
    apply div_lt_iff; [apply Rpower_positive | lra]. }
  assert (small_quotient : scaled_F v t / scaled_F v (alpha * t) < 1 + delta * ln alpha).
  { pose proof (scaled_F_at_least_mu v (alpha * t)).
    assert (0 < delta * ln alpha) by nra.
    apply div_lt_iff; nra. }
  (* Now use ln y <= y - 1. *)
  rewrite M_minus_D, <- ln_quotient by (assumption || lra).
  apply div_lt_iff; [assumption |].
  eapply Rle_lt_trans; [apply ln_below_tangent, Rdiv_lt_0_compat |]; lra.
Qed.

(** ** The two statements of the paper *)

(** The paper also asks for t > alpha^(alpha^-g2 / (1 - alpha^-g2)), which is not needed. As in
    Theorem 3.3, the last hypothesis asks nothing more of t if the vector is constant. *)
Theorem theorem_3_6 v g2 delta t alpha :
  v <> [] -> gaps_at_least g2 v -> g2 > 0 -> delta > 0 -> alpha > 1 ->
  t > exp (1 / g2) ->
  t > ((N v - mu v) / (delta * mu v) * ((1 - alpha ** (- g2)) / ln alpha)) ** (1 / g2) ->
  0 <= M v - D v t alpha < delta.
Proof.
  intros nonempty gaps g2_positive delta_positive alpha_above_1 t_past_peak t_large.
  pose proof (mu_at_least_1 v nonempty).
  pose proof (ln_positive alpha alpha_above_1).
  apply (B4_3 v g2); try assumption.
  apply above_root in t_large; [| assumption].
  assert (cleared : (N v - mu v) * (1 - alpha ** (- g2)) / (delta * mu v * ln alpha) < t ** g2).
  { eapply Rle_lt_trans; [| exact t_large]. apply Req_le. field. lra. }
  apply div_lt_iff in cleared; [lra |].
  repeat apply Rmult_lt_0_compat; lra.
Qed.

Theorem theorem_3_6_integers v t alpha :
  v <> [] -> integers v -> alpha > 1 ->
  t > Rmax (exp 1) ((N v - mu v) / mu v) ->
  0 <= M v - D v t alpha < 1.
Proof.
  intros nonempty whole alpha_above_1 t_large.
  pose proof (theorem_3_3_integers v t nonempty whole t_large).
  apply Rmax_Rlt in t_large as [t_above_e _].
  pose proof e_above_2.
  assert (Ratio v t <= D v t alpha <= M v) by (apply B4_2; (assumption || lra)).
  lra.
Qed.
