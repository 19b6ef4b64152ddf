(** * The maximum, and the gaps below it

    Every proof divides F(t) by t^M, which leaves a sum over the gaps M - x. This file follows the
    opening of proofs/bounds.md. *)

From Coq Require Import Lra Lia.
From Maxcon.Paper Require Import Symbols RealFacts RealSums.

(** ** The maximum and its multiplicity *)

Lemma M_is_greatest v x : In x v -> x <= M v.
Proof.
  unfold M. generalize (hd 0 v) as start.
  induction v as [| y rest IH]; intros start inside; [contradiction |].
  destruct inside as [-> | inside]; simpl.
  - apply Rmax_l.
  - eapply Rle_trans; [apply IH, inside | apply Rmax_r].
Qed.

Lemma M_is_an_entry v : v <> [] -> In (M v) v.
Proof.
  intros nonempty.
  assert (stays_inside : forall part, incl part v -> In (fold_right Rmax (hd 0 v) part) v).
  { induction part as [| y rest IH]; intros included; simpl.
    - destruct v; [contradiction | now left].
    - apply incl_cons_inv in included as [y_inside rest_inside].
      apply Rmax_case; auto. }
  apply stays_inside, incl_refl.
Qed.

Lemma M_is v top : In top v -> (forall x, In x v -> x <= top) -> M v = top.
Proof.
  intros inside bounded. apply Rle_antisym.
  - apply bounded, M_is_an_entry. now intros ->.
  - now apply M_is_greatest.
Qed.

(** For integers, Coq can compute the maximum. *)
Definition greatest (v : list Z) : Z := fold_right Z.max (hd 0%Z v) v.

Lemma M_of_integers v : M (map IZR v) = IZR (greatest v).
Proof.
  unfold M, greatest. replace (hd 0 (map IZR v)) with (IZR (hd 0%Z v)) by now destruct v.
  generalize (hd 0%Z v) as start.
  induction v as [| x rest IH]; intros start; simpl; [reflexivity |].
  rewrite IH. apply Z.max_case_strong; intros ordered%IZR_le.
  - now apply Rmax_left.
  - now apply Rmax_right.
Qed.

Lemma mu_at_least_1 v : v <> [] -> 1 <= mu v.
Proof. intros nonempty. apply (le_INR 1), count_occ_In, M_is_an_entry, nonempty. Qed.

Lemma mu_at_most_N v : mu v <= N v.
Proof. apply le_INR, count_occ_bound. Qed.

Lemma worst_case (f : R -> R) c v :
  (forall x, In x v -> x < M v -> f x <= c) -> sum f v <= mu v * f (M v) + (N v - mu v) * c.
Proof.
  intros bounded. apply sum_at_most. intros x inside differs.
  pose proof (M_is_greatest v x inside).
  apply bounded; [assumption | lra].
Qed.

(** ** Gaps *)

Lemma gaps_at_least_0 v : gaps_at_least 0 v.
Proof. intros x _ below. lra. Qed.

Lemma integers_IZR (v : list Z) : integers (map IZR v).
Proof. intros x inside. apply in_map_iff in inside as (z & <- & _). now exists z. Qed.

Lemma integer_gap v x : integers v -> In x v -> x < M v -> exists h : nat, M v - x = INR h + 1.
Proof.
  intros whole inside below.
  assert (nonempty : v <> []) by now intros ->.
  destruct (whole _ (M_is_an_entry v nonempty)) as [top top_is].
  destruct (whole _ inside) as [z ->].
  rewrite top_is in *. apply lt_IZR in below.
  exists (Z.to_nat (top - z - 1)).
  rewrite INR_IZR_INZ, Z2Nat.id, !minus_IZR by lia. ring.
Qed.

Lemma integer_gaps_at_least_1 v : integers v -> gaps_at_least 1 v.
Proof.
  intros whole x inside below.
  destruct (integer_gap v x whole inside below) as [h ->].
  pose proof (pos_INR h). lra.
Qed.

(** ** F divided by t^M *)

(** The function that proofs/bounds.md calls Z. In Coq that letter is the set of integers. *)
Definition scaled_F (v : list R) (t : R) : R := sum (fun x => t ** (- (M v - x))) v.

Lemma F_factors v t : F v t = t ** M v * scaled_F v t.
Proof.
  unfold F, scaled_F. rewrite sum_scale. apply sum_ext. intros x _.
  rewrite <- Rpower_plus. f_equal. ring.
Qed.

Lemma term_at_the_maximum t top : t ** (- (top - top)) = 1.
Proof. unfold Rpower. rewrite <- exp_0. f_equal. ring. Qed.

Lemma scaled_F_at_least_mu v t : mu v <= scaled_F v t.
Proof.
  rewrite <- (Rmult_1_r (mu v)), <- (term_at_the_maximum t (M v)).
  apply (sum_at_least (fun x => t ** (- (M v - x)))).
  intros x _. apply Rlt_le, Rpower_positive.
Qed.

Lemma scaled_F_at_least_1 v t : v <> [] -> 1 <= scaled_F v t.
Proof.
  intros nonempty.
  apply Rle_trans with (mu v); [now apply mu_at_least_1 | apply scaled_F_at_least_mu].
Qed.

Lemma F_positive v t : v <> [] -> 0 < F v t.
Proof.
  intros nonempty. rewrite F_factors.
  pose proof (scaled_F_at_least_1 v t nonempty).
  apply Rmult_lt_0_compat; [apply Rpower_positive | lra].
Qed.

Lemma ln_F v t : v <> [] -> ln (F v t) = M v * ln t + ln (scaled_F v t).
Proof.
  intros nonempty.
  pose proof (scaled_F_at_least_1 v t nonempty).
  rewrite F_factors, ln_mult, ln_Rpower; [reflexivity | apply Rpower_positive | lra].
Qed.
