(** * Finite sums of reals *)

From Coq Require Import Lra.
From Maxcon.Paper Require Import Symbols.

Lemma sum_ext {A} (f g : A -> R) v : (forall x, In x v -> f x = g x) -> sum f v = sum g v.
Proof.
  induction v as [| x rest IH]; intros equal; simpl in *; [reflexivity |].
  rewrite equal, IH; auto.
Qed.

Lemma sum_le {A} (f g : A -> R) v : (forall x, In x v -> f x <= g x) -> sum f v <= sum g v.
Proof.
  induction v as [| x rest IH]; intros below; simpl in *; [lra |].
  apply Rplus_le_compat; auto.
Qed.

Lemma sum_scale {A} c (f : A -> R) v : c * sum f v = sum (fun x => c * f x) v.
Proof. induction v as [| x rest IH]; simpl; [| rewrite <- IH]; ring. Qed.

Lemma sum_minus {A} (f g : A -> R) v : sum f v - sum g v = sum (fun x => f x - g x) v.
Proof. induction v as [| x rest IH]; simpl; [| rewrite <- IH]; ring. Qed.

Lemma sum_map {A B} (f : B -> R) (g : A -> B) v : sum f (map g v) = sum (fun x => f (g x)) v.
Proof. induction v as [| x rest IH]; simpl; congruence. Qed.

Lemma sum_repeat {A} (f : A -> R) x (count : nat) : sum f (repeat x count) = INR count * f x.
Proof. induction count as [| count IH]; [simpl | rewrite S_INR; simpl; rewrite IH]; ring. Qed.

(** ** The worst case

    Each bound of the paper counts the terms at the maximum exactly, and replaces each of the other
    N - mu terms by one bound [c]. *)

Lemma sum_at_most (f : R -> R) top c v :
  (forall x, In x v -> x <> top -> f x <= c) ->
  sum f v <= INR (count_occ Req_EM_T v top) * f top + (N v - INR (count_occ Req_EM_T v top)) * c.
Proof.
  unfold N. induction v as [| x rest IH]; intros bounded; [simpl; lra |].
  specialize (IH (fun y inside => bounded y (or_intror inside))).
  cbn [sum count_occ length].
  destruct (Req_EM_T x top) as [-> | differs]; rewrite !S_INR.
  - lra.
  - pose proof (bounded x (or_introl eq_refl) differs). lra.
Qed.

Lemma sum_at_least (f : R -> R) top v :
  (forall x, In x v -> 0 <= f x) -> INR (count_occ Req_EM_T v top) * f top <= sum f v.
Proof.
  induction v as [| x rest IH]; intros nonnegative; [simpl; lra |].
  specialize (IH (fun y inside => nonnegative y (or_intror inside))).
  cbn [sum count_occ].
  destruct (Req_EM_T x top) as [-> | differs].
  - rewrite S_INR. lra.
  - pose proof (nonnegative x (or_introl eq_refl)). lra.
Qed.
