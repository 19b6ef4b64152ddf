(** * Lemmas R5 and R6: why Algorithms 1 and 2 round to the maximum

    F(t) is the sum of t^g over a list of integers g, whose greatest is M. The algorithms take
    logarithms of F. Here each statement about a logarithm is an inequality between powers, so
    rational numbers are enough. *)

From Coq Require Import Qpower Lqa.
From Maxcon Require Export Lists.
Local Open Scope Q_scope.

Fixpoint F (t : Q) (exponents : list Z) : Q :=
  match exponents with [] => 0 | g :: rest => t ^ g + F t rest end.

Definition is_greatest (M : Z) (l : list Z) : Prop := In M l /\ forall g, In g l -> (g <= M)%Z.

Definition count (l : list Z) : Q := inject_Z (len l).

Lemma count_cons g l : count (g :: l) == count l + 1.
Proof. unfold count. rewrite Zlength_cons. unfold Z.succ. now rewrite inject_Z_plus. Qed.

Lemma power_succ t g : 0 < t -> t ^ (g + 1) == t ^ g * t.
Proof. intro. rewrite Qpower_plus by lra. reflexivity. Qed.

Lemma F_nonnegative t l : 0 < t -> 0 <= F t l.
Proof.
  intro positive. induction l as [|g l IH]; cbn [F]; [lra|].
  pose proof (Qpower_0_lt t g positive). lra.
Qed.

Lemma term_le_F t l g : 0 < t -> In g l -> t ^ g <= F t l.
Proof.
  intro positive. induction l as [|h l IH]; [easy|]. cbn [F].
  pose proof (F_nonnegative t l positive). pose proof (Qpower_0_lt t h positive).
  intros [-> | later%IH]; lra.
Qed.

Lemma F_positive t l g : 0 < t -> In g l -> 0 < F t l.
Proof.
  intros positive member. pose proof (term_le_F t l g positive member).
  pose proof (Qpower_0_lt t g positive). lra.
Qed.

Lemma F_le_count t M l : 1 <= t -> (forall g, In g l -> (g <= M)%Z) -> F t l <= count l * t ^ M.
Proof.
  intros large. induction l as [|g l IH]; intro below; cbn [F].
  - change (count []) with 0. lra.
  - rewrite count_cons. specialize (IH (fun h later => below h (or_intror later))).
    pose proof (Qpower_le_compat_l t g M (below g (or_introl eq_refl)) large). lra.
Qed.

(** ** Algorithm 1 *)

(** Part 1 of Lemma R5. *)
Lemma R5_bounded t l e g : 1 < t -> F t l < t ^ e * t -> In g l -> (g <= e)%Z.
Proof.
  intros large small member. rewrite <- power_succ in small by lra.
  apply Z.lt_succ_r, (Qpower_lt_compat_l_inv t); [|easy].
  apply Qle_lt_trans with (F t l); [apply term_le_F; [lra | easy] | easy].
Qed.

(** Part 2: with fewer than t terms, F(t) < t^(M + 1). *)
Lemma R5_attained t l e M : 1 < t -> count l < t -> is_greatest M l -> t ^ e <= F t l -> (e <= M)%Z.
Proof.
  intros large few [_ below] reaches.
  apply Z.lt_succ_r, (Qpower_lt_compat_l_inv t); [|easy].
  unfold Z.succ. rewrite power_succ by lra.
  assert (F t l <= count l * t ^ M) by (apply F_le_count; [lra | easy]).
  assert (0 < t ^ M) by (apply Qpower_0_lt; lra). nra.
Qed.

(** ** Algorithm 2 *)

Lemma difference_of_powers u v h : 0 < v <= u -> u <= 1 # 2 -> (0 <= h)%Z -> u ^ h - v ^ h <= u - v.
Proof.
  intros order small whole. destruct (Z.eq_dec h 0) as [-> | ?]; [cbn; lra|].
  enough (both : forall k, (0 <= k)%Z -> u ^ (k + 1) - v ^ (k + 1) <= u - v /\ v ^ (k + 1) <= v).
  { replace h with (h - 1 + 1)%Z by lia. apply both. lia. }
  apply natlike_ind; [cbn; lra|]. intros k _ [gap shrinks]. unfold Z.succ.
  rewrite (power_succ u (k + 1)), (power_succ v (k + 1)) by lra.
  (* u^(k+1) - v^(k+1) = u (u^k - v^k) + v^k (u - v), and u + v^k <= 1. *)
  set (U := u ^ (k + 1)) in *. set (V := v ^ (k + 1)) in *.
  assert (u * (U - V) <= u * (u - v)) by nra.
  assert ((u + V) * (u - v) <= u - v) by nra. split; nra.
Qed.

Section Algorithm2.
Variables (t alpha : Q) (M : Z).
Hypotheses (t_large : 2 <= t) (alpha_large : 1 < alpha).

(** The estimate exceeds M - 1 when the terms' [excess] adds up to less than 0. The term at M
    contributes - [slack], and no other term more than [slack] / (alpha t^2). *)
Let excess (g : Z) : Q := alpha ^ (M - 1) * t ^ g - (t * alpha) ^ g.
Let slack : Q := alpha ^ (M - 1) * t ^ M * (alpha - 1).
Let share : Q := slack / (t * (t * alpha)).

Lemma alpha_to_M : alpha ^ M == alpha ^ (M - 1) * alpha.
Proof. rewrite <- power_succ by lra. now rewrite Z.sub_add. Qed.

Lemma excess_at_M : excess M == - slack.
Proof. unfold excess, slack. rewrite Qmult_power, alpha_to_M. ring. Qed.

Lemma leading_positive : 0 < alpha ^ (M - 1) * t ^ M.
Proof. apply Qmult_lt_0_compat; apply Qpower_0_lt; lra. Qed.

Lemma share_positive : 0 < share.
Proof. pose proof leading_positive. apply Qlt_shift_div_l; unfold slack; nra. Qed.

Lemma excess_le_share g : (g <= M)%Z -> excess g <= share.
Proof.
  intro below. pose proof leading_positive as leading. destruct (Z.eq_dec g M) as [-> | ?].
  { rewrite excess_at_M. pose proof share_positive. unfold slack. nra. }
  set (h := (M - 1 - g)%Z). set (u := / t). set (v := / (t * alpha)).
  assert (u * t == 1) by (unfold u; field; lra).
  assert (v * alpha == u) by (unfold u, v; field; lra).
  assert (0 < u) by nra. assert (0 < v) by nra.
  assert (gap : u ^ h - v ^ h <= u - v) by (apply difference_of_powers; nra || lia).
  assert (lowered : forall base, 0 < base -> base ^ g == base ^ M * / base * (/ base) ^ h).
  { intros base ?. rewrite Qinv_power. replace M with (g + h + 1)%Z by lia.
    rewrite !Qpower_plus by lra. assert (0 < base ^ h) by now apply Qpower_0_lt.
    change (base ^ 1) with base. field. lra. }
  assert (excess_is : excess g == alpha ^ (M - 1) * t ^ M * u * (u ^ h - v ^ h)).
  { unfold excess. rewrite (lowered t), (lowered (t * alpha)) by nra.
    rewrite Qmult_power, alpha_to_M. unfold u, v. field. lra. }
  assert (share_is : share == alpha ^ (M - 1) * t ^ M * u * (u - v)).
  { unfold share, slack, u, v. field. lra. }
  rewrite excess_is, share_is. apply Qmult_le_l; [nra | easy].
Qed.

Let total_excess (l : list Z) : Q := alpha ^ (M - 1) * F t l - F (t * alpha) l.

Lemma total_excess_bounds l : (forall g, In g l -> (g <= M)%Z) ->
  total_excess l <= count l * share /\ (In M l -> total_excess l <= (count l - 1) * share - slack).
Proof.
  unfold total_excess. induction l as [|g l IH]; intro below; cbn [F].
  { change (count []) with 0. split; [lra | easy]. }
  destruct (IH (fun h later => below h (or_intror later))) as [any with_M].
  pose proof (excess_le_share g (below g (or_introl eq_refl))) as term. pose proof excess_at_M.
  unfold excess in *. rewrite count_cons. split; [lra|]. intros [-> | later%with_M]; lra.
Qed.

(** M - 1 < log_alpha (F(alpha t) / F(t)), under the sharper bound t1 t2 > N - 1. *)
Lemma estimate_above l : is_greatest M l -> count l - 1 < t * (t * alpha) ->
  alpha ^ (M - 1) * F t l < F (t * alpha) l.
Proof.
  intros [member below] few. apply total_excess_bounds in member; [|easy].
  assert (slack == t * (t * alpha) * share) by (unfold share; field; lra).
  pose proof share_positive. unfold total_excess in member. nra.
Qed.

(** log_alpha (F(alpha t) / F(t)) <= M. *)
Lemma estimate_below l : (forall g, In g l -> (g <= M)%Z) -> F (t * alpha) l <= alpha ^ M * F t l.
Proof.
  induction l as [|g l IH]; intro below; cbn [F]; [lra|].
  specialize (IH (fun h later => below h (or_intror later))). rewrite Qmult_power.
  assert (alpha ^ g <= alpha ^ M) by (apply Qpower_le_compat_l; [apply below; now left | lra]).
  assert (0 < t ^ g) by (apply Qpower_0_lt; lra). nra.
Qed.

Lemma R6_exact l e : is_greatest M l -> count l - 1 < t * (t * alpha) ->
  F (t * alpha) l <= alpha ^ e * F t l -> alpha ^ e * F t l < alpha * F (t * alpha) l -> e = M.
Proof.
  intros greatest few at_least_one under_alpha.
  pose proof (estimate_above l greatest few) as above.
  pose proof (estimate_below l (proj2 greatest)) as below.
  assert (0 < F t l) by (apply (F_positive t l M); [lra | apply greatest]).
  assert (M - 1 < e)%Z by (apply (Qpower_lt_compat_l_inv alpha); [nra | easy]).
  assert (e < M + 1)%Z; [|lia].
  apply (Qpower_lt_compat_l_inv alpha); [|easy]. rewrite power_succ by lra.
  apply (Qmult_lt_r _ _ (F t l)); [easy | nra].
Qed.

End Algorithm2.
