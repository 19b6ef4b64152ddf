(** [make audit-proofs] fails unless each of these prints "Closed under the global context". *)

From Maxcon Require Import Soundness Examples.

Print Assumptions soundness.
Print Assumptions example_6_1.
