(** [make audit-proofs] fails if these theorems use any axiom but those of the real numbers. *)

From Maxcon Require Import Theorem3_1 Theorem3_3 Theorem3_6 Theorem3_7 SharperBound.
From Maxcon Require Import Algorithm1 Algorithm2.

Definition theorems := (
  theorem_3_1, theorem_3_1_integers, theorem_3_1_single_maximum,
  theorem_3_3, theorem_3_3_integers,
  theorem_3_6, theorem_3_6_integers,
  theorem_3_7,
  sharper_bound, sharper_bound_is_tight,
  algorithm_1_correct, suggested_t_is_too_small,
  algorithm_2_correct, algorithm_2_sharper, algorithm_2_suggested_t).

Print Assumptions theorems.
