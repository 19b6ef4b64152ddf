(** * Algorithm 2 returns the max-plus convolution

    The arithmetic is exact. *)

From Coq Require Import Lra Lia.
From Maxcon.Paper Require Import Symbols RealFacts Gaps SharperBound ClassicalConvolution.

(** Lines 2 to 7 of the algorithm. Line 1, the choice of t and alpha, is a hypothesis of each
    theorem. *)
Definition algorithm_2 (t alpha : R) (a b : list Z) : list Z :=
  let l := star (powers t a) (powers t b) in
  let l' := star (powers (alpha * t) a) (powers (alpha * t) b) in
  map (fun k => ceiling (log alpha (l' k / l k))) (outputs a b).

(** It is right for any t and alpha that meet a bound of Theorem 3.6, with delta = 1, at every
    output. *)
Theorem algorithm_2_from_bounds t alpha a b :
  a <> [] -> b <> [] ->
  (forall k, In k (outputs a b) -> 0 <= M (terms a b k) - D (terms a b k) t alpha < 1) ->
  is_max_convolution a b (algorithm_2 t alpha a b).
Proof.
  intros a_nonempty b_nonempty within_1.
  apply max_convolution_by_outputs; try assumption. intros k top is_output is_top.
  rewrite !star_of_powers by assumption.
  apply ceiling_is. rewrite <- is_top. now apply within_1.
Qed.

(** The sharper bound t1 t2 > N - 1, with t1 = t and t2 = alpha t. The choices below follow. *)
Theorem algorithm_2_sharper t alpha a b :
  a <> [] -> b <> [] -> alpha > 1 -> t >= 2 ->
  t * (alpha * t) > shorter_length a b - 1 ->
  is_max_convolution a b (algorithm_2 t alpha a b).
Proof.
  intros a_nonempty b_nonempty alpha_above_1 t_at_least_2 t_large.
  apply algorithm_2_from_bounds; try assumption. intros k is_output.
  pose proof (terms_are_few a b a_nonempty b_nonempty k).
  replace alpha with (alpha * t / t) by (field; lra).
  apply sharper_bound; [now apply terms_nonempty | apply integers_IZR | nra | lra].
Qed.

(** The bound of Theorem 3.6 at the worst multiplicity, which is t > max (e, min (n, m)). *)
Theorem algorithm_2_correct t alpha a b :
  a <> [] -> b <> [] -> alpha > 1 ->
  t > Rmax (exp 1) (shorter_length a b - 1) ->
  is_max_convolution a b (algorithm_2 t alpha a b).
Proof.
  intros a_nonempty b_nonempty alpha_above_1 [t_above_e t_large]%Rmax_Rlt.
  pose proof e_above_2.
  assert (alpha * t > 2) by nra.
  apply algorithm_2_sharper; (assumption || nra).
Qed.

(** The paper suggests t > max (e, n - 1, m - 1). For n = m that is one less than Theorem 3.6 asks,
    but it meets the sharper bound, so it is safe. *)
Theorem algorithm_2_suggested_t t alpha a b :
  a <> [] -> b <> [] -> alpha > 1 ->
  t > Rmax (exp 1) (Rmax (INR (last_index a) - 1) (INR (last_index b) - 1)) ->
  is_max_convolution a b (algorithm_2 t alpha a b).
Proof.
  intros a_nonempty b_nonempty alpha_above_1 [t_above_e [t_large _]%Rmax_Rlt]%Rmax_Rlt.
  pose proof e_above_2.
  assert (alpha * t > 2) by nra.
  assert (shorter_length a b <= INR (last_index a) + 1).
  { rewrite <- S_INR, <- length_by_last_index by assumption. apply le_INR, Nat.le_min_l. }
  apply algorithm_2_sharper; (assumption || nra).
Qed.
