(** * Facts about quotients, powers, logarithms and rounding that Coq's library lacks *)

From Coq Require Import Lra Lia.
From Maxcon.Paper Require Import Symbols.

(** ** Clearing a positive denominator *)

Lemma div_lt_iff x y d : 0 < d -> (x / d < y <-> x < y * d).
Proof.
  intros d_positive.
  assert (x = x / d * d) by (field; lra).
  split; nra.
Qed.

Lemma div_le_iff x y d : 0 < d -> (x / d <= y <-> x <= y * d).
Proof.
  intros d_positive.
  assert (x = x / d * d) by (field; lra).
  split; nra.
Qed.

Lemma le_div_iff x y d : 0 < d -> (y <= x / d <-> y * d <= x).
Proof.
  intros d_positive.
  assert (x = x / d * d) by (field; lra).
  split; nra.
Qed.

(** ** The exponential and the logarithm *)

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof.
  intros [less | ->].
  - now apply Rlt_le, exp_increasing.
  - apply Rle_refl.
Qed.

(** The exponential lies above its tangent at [c]. Every use of convexity comes from this. *)
Lemma exp_above_tangent c x : exp c * (1 + (x - c)) <= exp x.
Proof.
  replace (exp x) with (exp c * exp (x - c)) by (rewrite <- exp_plus; f_equal; ring).
  apply Rmult_le_compat_l.
  - apply Rlt_le, exp_pos.
  - apply exp_ineq1_le.
Qed.

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof.
  intros x_positive [less | ->].
  - now apply Rlt_le, ln_increasing.
  - apply Rle_refl.
Qed.

Lemma ln_positive t : 1 < t -> 0 < ln t.
Proof. intros t_above_1. rewrite <- ln_1. apply ln_increasing; lra. Qed.

Lemma ln_below_tangent x : 0 < x -> ln x <= x - 1.
Proof.
  intros x_positive.
  pose proof (exp_ineq1_le (ln x)) as tangent.
  rewrite exp_ln in tangent; lra.
Qed.

Lemma ln_quotient x y : 0 < x -> 0 < y -> ln (x / y) = ln x - ln y.
Proof.
  intros x_positive y_positive. unfold Rdiv.
  rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat.
Qed.

Lemma e_above_2 : 2 < exp 1.
Proof. apply (exp_ineq1 1). lra. Qed.

(** What the paper's hypothesis t > e^(1/g) is used for. *)
Lemma above_root_of_e g t : 0 < g -> t > exp (1 / g) -> 1 < t /\ 1 < ln t * g.
Proof.
  intros g_positive t_large.
  assert (0 < 1 / g) by (apply Rdiv_lt_0_compat; lra).
  split.
  - pose proof (exp_ineq1_le (1 / g)). lra.
  - apply div_lt_iff; [assumption |].
    rewrite <- (ln_exp (1 / g)).
    apply ln_increasing; [apply exp_pos | assumption].
Qed.

(** ** Real powers *)

Lemma Rpower_positive t x : 0 < t ** x.
Proof. apply exp_pos. Qed.

Lemma Rpower_cancel t x : t ** x * t ** (- x) = 1.
Proof. rewrite Rpower_Ropp. apply Rinv_r, Rgt_not_eq, Rpower_positive. Qed.

Lemma Rpower_minus_1 t : 0 < t -> t ** (- (1)) = / t.
Proof. intros t_positive. now rewrite Rpower_Ropp, Rpower_1. Qed.

Lemma Rpower_at_most_1 t x : 1 <= t -> x <= 0 -> t ** x <= 1.
Proof. intros. rewrite <- (Rpower_O t) by lra. now apply Rle_Rpower. Qed.

Lemma Rpower_negative_whole t (h : nat) : 0 < t -> t ** (- INR h) = (/ t) ^ h.
Proof. intros t_positive. now rewrite Rpower_Ropp, Rpower_pow, pow_inv. Qed.

Lemma root_of_power x p : 0 < x -> 0 < p -> (x ** p) ** (1 / p) = x.
Proof.
  intros x_positive p_positive. rewrite Rpower_mult.
  replace (p * (1 / p)) with 1 by (field; lra).
  now apply Rpower_1.
Qed.

(** The paper writes t^g > y as t > y^(1/g). *)
Lemma above_root g t y : 0 < g -> t > y ** (1 / g) -> t ** g > y.
Proof.
  intros g_positive t_large.
  destruct (Rlt_dec 0 y) as [y_positive | y_not_positive].
  - replace y with ((y ** (1 / g)) ** g).
    + apply Rlt_Rpower_l; auto using Rpower_positive.
    + rewrite Rpower_mult. replace (1 / g * g) with 1 by (field; lra). now apply Rpower_1.
  - pose proof (Rpower_positive t g). lra.
Qed.

Lemma power_of_positive x p : 0 < x -> power x p = x ** p.
Proof. intros x_positive. unfold power. now destruct (Rlt_dec 0 x). Qed.

Lemma power_of_0 p : power 0 p = 0.
Proof. unfold power. destruct (Rlt_dec 0 0); lra. Qed.

Lemma power_nonnegative x p : 0 <= power x p.
Proof. unfold power. pose proof (Rpower_positive x p). destruct (Rlt_dec 0 x); lra. Qed.

(** ** Rounding *)

Lemma floor_is (z : Z) x : 0 <= x - IZR z < 1 -> floor x = z.
Proof.
  intros near. unfold floor, Int_part.
  rewrite <- (tech_up x (z + 1)); [lia | |]; rewrite plus_IZR; lra.
Qed.

Lemma ceiling_is (z : Z) x : 0 <= IZR z - x < 1 -> ceiling x = z.
Proof.
  intros near. unfold ceiling.
  rewrite (floor_is (- z)); [lia |]. rewrite opp_IZR. lra.
Qed.
