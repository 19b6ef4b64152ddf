(** * Theorem 3.1: the error of L (Lemma B1 of proofs/bounds.md)

    The paper states it for rational entries. Here they are any reals. *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols RealFacts RealSums Gaps.

Lemma L_minus_M v t : v <> [] -> t > 1 -> L v t - M v = ln (scaled_F v t) / ln t.
Proof.
  intros nonempty t_above_1.
  pose proof (ln_positive t t_above_1).
  unfold L, log. rewrite ln_F by assumption. field. lra.
Qed.

(** Each term away from the maximum is at most t^-g. *)
Lemma scaled_F_at_most v g t :
  gaps_at_least g v -> t > 1 -> scaled_F v t <= mu v + (N v - mu v) * t ** (- g).
Proof.
  intros gaps t_above_1.
  eapply Rle_trans; [apply (worst_case _ (t ** (- g))) |].
  - intros x inside below. specialize (gaps x inside below). apply Rle_Rpower; lra.
  - cbv beta. rewrite term_at_the_maximum. lra.
Qed.

(** The scaled sum lies in [1, t^delta), so its logarithm to base t lies in [0, delta). *)
Lemma B1 v g delta t :
  v <> [] -> gaps_at_least g v ->
  t > 1 -> t ** delta > mu v + (N v - mu v) * t ** (- g) ->
  0 <= L v t - M v < delta.
Proof.
  intros nonempty gaps t_above_1 t_large.
  pose proof (ln_positive t t_above_1).
  pose proof (scaled_F_at_least_1 v t nonempty).
  pose proof (scaled_F_at_most v g t gaps t_above_1).
  rewrite L_minus_M by assumption. split.
  - apply le_div_iff; [assumption |]. rewrite Rmult_0_l, <- ln_1. apply ln_le; lra.
  - apply div_lt_iff; [assumption |]. rewrite <- ln_Rpower. apply ln_increasing; lra.
Qed.

(** A condition that needs neither the multiplicity nor a gap. *)
Lemma B1_any_multiplicity v delta t :
  v <> [] -> t > 1 -> t ** delta > N v -> 0 <= L v t - M v < delta.
Proof.
  intros nonempty t_above_1 t_large.
  apply (B1 v 0); auto using gaps_at_least_0.
  rewrite Ropp_0, Rpower_O; lra.
Qed.

(** ** The three statements of the paper *)

Theorem theorem_3_1 v g2 delta t :
  v <> [] -> gaps_at_least g2 v ->
  t > 1 ->
  t ** (delta + g2) - t ** g2 * mu v - (N v - mu v) > 0 ->
  0 <= L v t - M v < delta.
Proof.
  intros nonempty gaps t_above_1 t_large.
  apply (B1 v g2); try assumption.
  (* The paper's condition is that of B1, multiplied by t^g2. *)
  rewrite Rpower_plus in t_large. rewrite Rpower_Ropp.
  enough ((N v - mu v) / t ** g2 < t ** delta - mu v) by lra.
  apply div_lt_iff; [apply Rpower_positive | lra].
Qed.

Theorem theorem_3_1_integers v t :
  v <> [] -> integers v ->
  t > (mu v + sqrt (mu v ^ 2 + 4 * (N v - mu v))) / 2 ->
  0 <= L v t - M v < 1.
Proof.
  intros nonempty whole t_large.
  pose proof (mu_at_least_1 v nonempty).
  pose proof (mu_at_most_N v).
  (* The bound is the larger root of t^2 - mu t - (N - mu), and that root is at least mu. *)
  set (root := sqrt _) in t_large.
  assert (0 <= root) by apply sqrt_pos.
  assert (root * root = mu v ^ 2 + 4 * (N v - mu v)) by (apply sqrt_sqrt; nra).
  assert (mu v <= root) by nra.
  apply (theorem_3_1 v 1); auto using integer_gaps_at_least_1; [lra |].
  rewrite Rpower_plus, Rpower_1; nra.
Qed.

Theorem theorem_3_1_single_maximum v t :
  v <> [] -> integers v -> mu v = 1 ->
  t > 1 / 2 + sqrt (N v) ->
  0 <= L v t - M v < 1.
Proof.
  intros nonempty whole single t_large.
  pose proof (mu_at_most_N v).
  pose proof (sqrt_pos (N v)).
  assert (sqrt (N v) * sqrt (N v) = N v) by (apply sqrt_sqrt; lra).
  assert (1 <= sqrt (N v)) by nra.
  apply (theorem_3_1 v 1); auto using integer_gaps_at_least_1; [lra |].
  rewrite Rpower_plus, Rpower_1, single; nra.
Qed.

(** The form that Algorithm 1 uses. *)
Corollary L_within_1 v t : v <> [] -> t > N v -> 0 <= L v t - M v < 1.
Proof.
  intros nonempty t_large.
  pose proof (mu_at_least_1 v nonempty).
  pose proof (mu_at_most_N v).
  apply B1_any_multiplicity; [assumption | lra |].
  rewrite Rpower_1; lra.
Qed.
