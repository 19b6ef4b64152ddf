(** * Algorithm 1 returns the max-plus convolution

    The arithmetic is exact. The paper suggests t >= max (n, m) + 1, which is one too small when the
    two vectors have the same length. *)

From Coq Require Import Lra Lia.
From Maxcon.Paper Require Import Symbols RealFacts Gaps Theorem3_1 ClassicalConvolution.

(** Lines 2 to 5 of the algorithm. Line 1, the choice of t, is a hypothesis of each theorem. *)
Definition algorithm_1 (t : R) (a b : list Z) : list Z :=
  let l := star (powers t a) (powers t b) in
  map (fun k => floor (log t (l k))) (outputs a b).

(** It is right for any t that meets a bound of Theorem 3.1, with delta = 1, at every output. *)
Theorem algorithm_1_from_bounds t a b :
  a <> [] -> b <> [] ->
  (forall k, In k (outputs a b) -> 0 <= L (terms a b k) t - M (terms a b k) < 1) ->
  is_max_convolution a b (algorithm_1 t a b).
Proof.
  intros a_nonempty b_nonempty within_1.
  apply max_convolution_by_outputs; try assumption. intros k top is_output is_top.
  rewrite star_of_powers by assumption.
  apply floor_is. rewrite <- is_top. now apply within_1.
Qed.

(** The corrected choice is t > min (n, m) + 1. *)
Theorem algorithm_1_correct t a b :
  a <> [] -> b <> [] ->
  t > shorter_length a b ->
  is_max_convolution a b (algorithm_1 t a b).
Proof.
  intros a_nonempty b_nonempty t_large.
  apply algorithm_1_from_bounds; try assumption. intros k is_output.
  pose proof (terms_are_few a b a_nonempty b_nonempty k).
  apply L_within_1; [now apply terms_nonempty | lra].
Qed.

(** ** The counterexample to the suggested t *)

(** The middle output has two pairs, so its entry of the classical convolution is 2 = t^1. *)
Lemma algorithm_1_on_zeros : algorithm_1 2 [0; 0]%Z [0; 0]%Z = [0; 1; 0]%Z.
Proof.
  assert (0 < ln 2) by (apply ln_positive; lra).
  unfold algorithm_1, star, log. simpl. rewrite Rpower_O by lra.
  replace (1 * 1 + (1 * 1 + 0)) with 2 by ring.
  replace (1 * 1 + 0) with 1 by ring.
  replace (ln 2 / ln 2) with 1 by (field; lra).
  rewrite ln_1, (floor_is 0 (0 / ln 2)), (floor_is 1 1) by lra. reflexivity.
Qed.

Theorem suggested_t_is_too_small :
  let a := [0; 0]%Z in
  let b := [0; 0]%Z in
  let t := INR (Nat.max (last_index a) (last_index b)) + 1 in
  ~ is_max_convolution a b (algorithm_1 t a b).
Proof.
  intros a b t claimed.
  replace t with 2 in claimed by (unfold t; simpl; ring).
  unfold a, b in claimed. rewrite algorithm_1_on_zeros in claimed.
  assert (truth : is_max_convolution a b (direct_maxima a b))
    by now apply direct_maxima_are_right.
  discriminate (max_convolution_is_unique _ _ _ _ claimed truth).
Qed.
