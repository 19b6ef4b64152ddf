(** * The symbols of the paper

    T. Brysiewicz, J. D. Hauenstein, C. Hills, "Max-convolution through numerics and tropical
    geometry", arXiv:2306.11506. This file holds the definitions that Theorems 3.1, 3.3, 3.6 and 3.7
    are stated with, and nothing else. A vector is a list of reals, and [R] is the set of reals.
    [INR] and [IZR] turn a natural number and an integer into a real. *)

From Coq Require Export Reals List.
Export ListNotations.
Open Scope R_scope.

(** ** Powers, logarithms and rounding *)

(** [t ** x] is exp (x ln t), which is t to the power x for t > 0. Coq puts ln 0 = 0, so that
    [0 ** x] is 1. Where a base can be 0, [power] gives the usual value. *)
Infix "**" := Rpower (at level 30, right associativity) : R_scope.

Definition power (base exponent : R) : R := if Rlt_dec 0 base then base ** exponent else 0.

Definition log (base x : R) : R := ln x / ln base.

Definition floor (x : R) : Z := Int_part x.

Definition ceiling (x : R) : Z := (- floor (- x))%Z.

(** ** Vectors (Section 2) *)

(** The sum of [f x] over the entries [x] of a list. *)
Fixpoint sum {A : Type} (f : A -> R) (v : list A) : R :=
  match v with
  | [] => 0
  | x :: rest => f x + sum f rest
  end.

(** The number of entries. The paper calls it n, and proofs/bounds.md calls it N. *)
Definition N (v : list R) : R := INR (length v).

(** The greatest entry. Every theorem asks that there be an entry. *)
Definition M (v : list R) : R := fold_right Rmax (hd 0 v) v.

(** The number of entries that equal the greatest. *)
Definition mu (v : list R) : R := INR (count_occ Req_EM_T v (M v)).

(** Every other entry lies at least [g] below the greatest. The paper's g_2 is the largest such
    [g]. The theorems hold for each such [g], so they cover constant vectors, which have no g_2. *)
Definition gaps_at_least (g : R) (v : list R) : Prop :=
  forall x, In x v -> x < M v -> g <= M v - x.

Definition integers (v : list R) : Prop := forall x, In x v -> exists z : Z, x = IZR z.

(** ** The smooth maxima (Section 1 and Proposition 2.6) *)

Definition F (v : list R) (t : R) : R := sum (fun x => t ** x) v.

(** The derivative of [F v], as [F'_is_the_derivative] in Theorem3_3.v proves. *)
Definition F' (v : list R) (t : R) : R := sum (fun x => x * t ** (x - 1)) v.

Definition L (v : list R) (t : R) : R := log t (F v t).

(** The paper's R. *)
Definition Ratio (v : list R) (t : R) : R := t * F' v t / F v t.

Definition D (v : list R) (t alpha : R) : R := log alpha (F v (alpha * t) / F v t).

Definition norm (v : list R) (p : R) : R := power (sum (fun x => power (Rabs x) p) v) (1 / p).
