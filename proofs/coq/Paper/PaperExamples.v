(** * The hypotheses of each theorem can be met

    Each example applies one theorem to numbers, most of them the paper's own. *)

From Coq Require Import Lra Lia.
From Maxcon.Paper Require Import Symbols RealFacts Gaps.
From Maxcon.Paper Require Import Theorem3_1 Theorem3_3 Theorem3_6 Theorem3_7 SharperBound.
From Maxcon.Paper Require Import ClassicalConvolution Algorithm1 Algorithm2.

(** ** The vectors v1 and v2 of Example 3.2 *)

Definition v1 : list R := map IZR [1; 2; 3; 4; 5; 6; 7]%Z.
Definition v2 : list R := map IZR [1; 2; 3; 4; 5; 6; 7; 7; 7; 7; 7]%Z.

Lemma mu_of_integers v top :
  M (map IZR v) = IZR top -> mu (map IZR v) = INR (count_occ Z.eq_dec v top).
Proof. intros is_top. unfold mu. now rewrite is_top, <- (count_occ_map IZR Z.eq_dec _ eq_IZR). Qed.

Lemma M_v1 : M v1 = 7.
Proof. unfold v1. now rewrite M_of_integers. Qed.

Lemma M_v2 : M v2 = 7.
Proof. unfold v2. now rewrite M_of_integers. Qed.

Lemma mu_v1 : mu v1 = 1.
Proof. exact (mu_of_integers _ 7 M_v1). Qed.

Lemma mu_v2 : mu v2 = 5.
Proof. rewrite (mu_of_integers _ 7 M_v2 : mu v2 = _). simpl. ring. Qed.

Lemma N_v1 : N v1 = 7.
Proof. unfold N. simpl. ring. Qed.

Lemma N_v2 : N v2 = 11.
Proof. unfold N. simpl. ring. Qed.

Lemma gaps_v1 : gaps_at_least 1 v1.
Proof. apply integer_gaps_at_least_1, integers_IZR. Qed.

(** ** Theorem 3.1 *)

Example example_3_1 t : t > 3 -> 0 <= L v1 t - 7 < 1.
Proof.
  intros t_large. rewrite <- M_v1.
  apply (theorem_3_1 v1 1); [discriminate | exact gaps_v1 | lra |].
  rewrite mu_v1, N_v1, Rpower_plus, Rpower_1; nra.
Qed.

Example example_3_1_integers t : t > 6 -> 0 <= L v2 t - 7 < 1.
Proof.
  intros t_large. rewrite <- M_v2.
  apply theorem_3_1_integers; [discriminate | apply integers_IZR |].
  rewrite mu_v2, N_v2. replace (5 ^ 2 + 4 * (11 - 5)) with (7 * 7) by ring.
  rewrite sqrt_square; lra.
Qed.

Example example_3_1_single_maximum : 0 <= L v1 3.5 - 7 < 1.
Proof.
  rewrite <- M_v1.
  apply theorem_3_1_single_maximum; [discriminate | apply integers_IZR | exact mu_v1 |].
  assert (sqrt 7 * sqrt 7 = 7) by (apply sqrt_sqrt; lra).
  rewrite N_v1. nra.
Qed.

(** ** Theorem 3.3 *)

Example example_3_3 t : t > 60 -> 0 <= 7 - Ratio v1 t < 1 / 10.
Proof.
  intros t_large. rewrite <- M_v1. pose proof exp_le_3.
  apply (theorem_3_3 v1 1); [discriminate | exact gaps_v1 | lra | lra | |].
  - replace (1 / 1) with 1 by field. lra.
  - replace (1 / 1) with 1 by field. rewrite mu_v1, N_v1, Rpower_1; lra.
Qed.

Example example_3_3_integers t : t > exp 1 -> 0 <= 7 - Ratio v2 t < 1.
Proof.
  intros t_large. rewrite <- M_v2. pose proof e_above_2.
  apply theorem_3_3_integers; [discriminate | apply integers_IZR |].
  rewrite mu_v2, N_v2. apply Rmax_lub_lt; lra.
Qed.

(** ** Theorem 3.6 *)

(** With alpha = e the bound is 60 (1 - 1/e), which is at most 40. *)
Example example_3_6 t : t > 40 -> 0 <= 7 - D v1 t (exp 1) < 1 / 10.
Proof.
  intros t_large. rewrite <- M_v1. pose proof exp_le_3. pose proof e_above_2.
  assert (/ 3 <= / exp 1 <= / 2) by (split; apply Rinv_le_contravar; lra).
  apply (theorem_3_6 v1 1); [discriminate | exact gaps_v1 | lra | lra | lra | |].
  - replace (1 / 1) with 1 by field. lra.
  - replace (1 / 1) with 1 by field.
    rewrite mu_v1, N_v1, ln_exp, Rpower_minus_1, Rpower_1; lra.
Qed.

Example example_3_6_integers t alpha : t > exp 1 -> alpha > 1 -> 0 <= 7 - D v2 t alpha < 1.
Proof.
  intros t_large alpha_above_1. rewrite <- M_v2. pose proof e_above_2.
  apply theorem_3_6_integers; [discriminate | apply integers_IZR | assumption |].
  rewrite mu_v2, N_v2. apply Rmax_lub_lt; lra.
Qed.

(** ** Theorem 3.7 *)

(** Here g2 = 1/2 and Delta = ln (3/2), so the condition is e (9/4 - 1) > 2. *)
Example example_3_7 : 0 <= norm [0; 1 / 2; 1] 2 - 1 < 1 / 2.
Proof.
  set (v := [0; 1 / 2; 1]).
  assert (top : M v = 1) by (apply M_is; simpl; intuition lra).
  assert (single : mu v = 1).
  { unfold mu. rewrite top. unfold v. now rewrite 2 count_occ_cons_neq, count_occ_cons_eq by lra. }
  assert (count : N v = 3) by (unfold N; simpl; ring).
  replace (norm v 2 - 1) with (norm v 2 - M v) by now rewrite top.
  apply (theorem_3_7 v (1 / 2)); try lra.
  - discriminate.
  - simpl. intuition lra.
  - intros x. rewrite top. simpl. intuition lra.
  - rewrite top, single, count.
    set (Delta := ln _).
    replace (2 * (Delta + 1 / 2)) with (Delta + Delta + 1) by field.
    replace (2 * (1 / 2)) with 1 by field.
    unfold Delta. rewrite !exp_plus, exp_ln by lra.
    pose proof e_above_2. lra.
Qed.

(** ** The sharper bounds, at a t for which the paper would ask t > 6 *)

Example example_B3 : 0 <= 7 - Ratio v1 (5 / 2) < 1.
Proof.
  rewrite <- M_v1. apply B3; [discriminate | apply integers_IZR | lra |].
  rewrite mu_v1, N_v1. lra.
Qed.

Example example_sharper_bound : 0 <= 7 - D v1 2 (4 / 2) < 1.
Proof.
  rewrite <- M_v1. apply sharper_bound; [discriminate | apply integers_IZR | lra |].
  rewrite N_v1. lra.
Qed.

Example example_tight : let v := [2; 0; 0; 0; 0; 0; 0] in M v - D v 2 (3 / 2) = 1.
Proof. apply (sharper_bound_is_tight 6); unfold N; simpl; lra. Qed.

(** ** The algorithms, on the vectors of Examples 6.1 and 6.3 *)

Definition a : list Z := [3; 1; 2; 4; 1; 2]%Z.
Definition b : list Z := [5; 3; 0; 4]%Z.
Definition c : list Z := [8; 6; 7; 9; 7; 7; 8; 5; 6]%Z.

Lemma only_c output : is_max_convolution a b output -> output = c.
Proof.
  intros claimed. apply (max_convolution_is_unique a b _ _ claimed).
  now apply (direct_maxima_are_right a b).
Qed.

Lemma shorter_length_is_4 : shorter_length a b = 4.
Proof. unfold shorter_length. simpl. ring. Qed.

Example example_6_1 : algorithm_1 6 a b = c.
Proof.
  apply only_c, algorithm_1_correct; try discriminate.
  rewrite shorter_length_is_4. lra.
Qed.

Example example_6_3 : algorithm_2 6 (exp 1) a b = c.
Proof.
  pose proof e_above_2. pose proof exp_le_3.
  apply only_c, algorithm_2_correct; try discriminate; [lra |].
  rewrite shorter_length_is_4. apply Rmax_lub_lt; lra.
Qed.

Example example_6_3_suggested_t : algorithm_2 5 2 a b = c.
Proof.
  pose proof exp_le_3.
  apply only_c, algorithm_2_suggested_t; try discriminate; [lra |].
  simpl. repeat apply Rmax_lub_lt; lra.
Qed.

(** The paper observes that t = 2 and alpha = 1.05 work, without a bound that covers them. *)
Example example_6_3_small_t : algorithm_2 2 1.05 a b = c.
Proof.
  apply only_c, algorithm_2_sharper; try discriminate; try lra.
  rewrite shorter_length_is_4. lra.
Qed.
