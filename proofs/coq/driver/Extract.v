(** * The checker as OCaml

    Integers become Zarith's, by the table that comes with Coq. Nothing is added to that table. *)

From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Maxcon Require Import Soundness.

Extraction "checker.ml" check.
