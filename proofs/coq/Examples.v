(** * The specification is not empty

    Example 6.1 of the paper satisfies it, and the same claim with one output raised or lowered does
    not. These proofs use the definitions alone, and no part of the checker. *)

From Coq Require Import Lia Lqa.
From Maxcon Require Import Specification.

Definition whole : list Z -> vector := map (fun n => Some (inject_Z n)).

Definition a := whole [3; 1; 2; 4; 1; 2].
Definition b := whole [5; 3; 0; 4].

(** From [entry v i = Some x], consider each place of a vector that is written out. *)
Ltac each_place found :=
  unfold entry in found; cbn [a b whole map item] in found;
  repeat match type of found with
  | context [?i =? 0] => destruct (Z.eqb_spec i 0); [injection found as <- |]
  end;
  [.. | discriminate].

(** No pair of output k exceeds the value in the goal. *)
Ltac compare_every_pair :=
  intros s (i & j & x & y & sum_is & in_a & in_b & s_is); cbn [no_better]; rewrite s_is;
  each_place in_a; each_place in_b; (discriminate || lia).

Lemma pair_sum i j x y : entry a i = Some x -> entry b j = Some y ->
  exists s, sums (entry a) (entry b) (i + j) s /\ s == x + y.
Proof. intros. exists (x + y)%Q. split; [|reflexivity]. now exists i, j, x, y. Qed.

Theorem example_6_1 : holds (Convolution Max a b 0 (whole [8; 6; 7; 9; 7; 7; 8; 5; 6])).
Proof.
  intros k inside. change (len _) with 9 in inside.
  assert (k = 0 \/ k = 1 \/ k = 2 \/ k = 3 \/ k = 4 \/ k = 5 \/ k = 6 \/ k = 7 \/ k = 8)
    as [-> | [-> | [-> | [-> | [-> | [-> | [-> | [-> | ->]]]]]]]] by lia.
  all: split; [|compare_every_pair].
  (* A pair that attains each output. *)
  - exact (pair_sum 0 0 3 5 eq_refl eq_refl).
  - exact (pair_sum 0 1 3 3 eq_refl eq_refl).
  - exact (pair_sum 2 0 2 5 eq_refl eq_refl).
  - exact (pair_sum 3 0 4 5 eq_refl eq_refl).
  - exact (pair_sum 3 1 4 3 eq_refl eq_refl).
  - exact (pair_sum 5 0 2 5 eq_refl eq_refl).
  - exact (pair_sum 3 3 4 4 eq_refl eq_refl).
  - exact (pair_sum 4 3 1 4 eq_refl eq_refl).
  - exact (pair_sum 5 3 2 4 eq_refl eq_refl).
Qed.

(** Output 3 is 9, so 8 is exceeded by a pair, *)
Theorem too_low : ~ holds (Convolution Max a b 0 (whole [8; 6; 7; 8; 7; 7; 8; 5; 6])).
Proof.
  intro claimed. destruct (claimed 3) as [_ above]; [now split|].
  destruct (pair_sum 3 0 4 5 eq_refl eq_refl) as (s & exceeds%above & s_is).
  change (s <= 8)%Q in exceeds. lra.
Qed.

(** and no pair attains 10. *)
Theorem too_high : ~ holds (Convolution Max a b 0 (whole [8; 6; 7; 10; 7; 7; 8; 5; 6])).
Proof.
  intro claimed. destruct (claimed 3) as [(s & member & s_is) _]; [now split|].
  destruct (example_6_1 3) as [_ above]; [now split|]. apply above in member.
  change (s <= 9)%Q in member. change (s == 10) in s_is. lra.
Qed.
