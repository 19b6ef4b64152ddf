(** * Planes, regions, and what it means to bound them

    The words are those of proofs/rules.md. *)

From Maxcon Require Export Table Certificate.

(** Item r of [zs] is output [first + r]. Enumerating an output walks up x and down y, so the plane
    holds y backwards too. *)
Record plane := {
  xs : table Z;
  ys : table Z;
  zs : table Z;
  first : Z;
  ys_backwards : table Z;
  ys_backwards_items : items ys_backwards = rev' ys;
}.

Definition plane_of (x y z : list Z) (first : Z) : plane :=
  {| xs := table_of x; ys := table_of y; zs := table_of z; first := first;
     ys_backwards := table_of (rev' y); ys_backwards_items := eq_refl |}.

Definition within (r : range) (i : Z) : Prop := fst r <= i < snd r.

(** (i, j) is a pair with entries x and y, and its output is z. *)
Definition pair_of (p : plane) (i j x y z : Z) : Prop :=
  item (xs p) i = Some x /\ item (ys p) j = Some y /\ item (zs p) (i + j - first p) = Some z.

Definition bounded (p : plane) (i j : Z) : Prop := forall x y z, pair_of p i j x y z -> x + y <= z.

(** The plane is bounded on the pairs of these outputs whose index of x is in the run. *)
Definition bounded_on (p : plane) (outputs run : range) : Prop :=
  forall i j, within run i -> within outputs (i + j) -> bounded p i j.

(** Some pair of output k is at least the output. *)
Definition attained (p : plane) (k : Z) : Prop :=
  exists i j x y z, i + j = k /\ pair_of p i j x y z /\ z <= x + y.

(** ** Loops that the rules share *)

Definition every_output (p : plane) (outputs : range) (test : Z -> Z -> bool) : bool :=
  every (zs p) (fst outputs - first p) (snd outputs - first p) (fun r z => test (first p + r) z).

Lemma every_output_true {p outputs test} : every_output p outputs test = true ->
  forall k z, item (zs p) (k - first p) = Some z -> within outputs k -> test k z = true.
Proof.
  unfold within. intros passed k z found inside.
  rewrite <- (Zplus_minus (first p) k). apply (every_true passed _ _ found). lia.
Qed.

(** The indices of y that form a pair of these outputs with some index in the run. *)
Definition partners (p : plane) (outputs run : range) : range :=
  (Z.max 0 (fst outputs - snd run + 1), Z.min (size (ys p)) (snd outputs - fst run)).

Lemma partners_within {p outputs run i j y} : within run i -> within outputs (i + j) ->
  item (ys p) j = Some y -> within (partners p outputs run) j.
Proof. unfold within, partners. intros ? ? ?%table_range. cbn [fst snd]. lia. Qed.

Definition has_pairs (p : plane) (outputs run : range) : bool :=
  let others := partners p outputs run in fst others <? snd others.

Lemma no_pairs_bounded p outputs run : has_pairs p outputs run = false -> bounded_on p outputs run.
Proof.
  intros empty i j in_run in_outputs x y z (_ & found & _).
  pose proof (partners_within in_run in_outputs found). unfold has_pairs, within in *. lia.
Qed.

(** Cut a run into pieces of [block] indices, and test each piece that has pairs. *)
Definition every_piece p (outputs run : range) (block : Z) (test : range -> bool) : bool :=
  (0 <? block) &&&
  all (fun _ start =>
         let piece := (start, Z.min (start + block) (snd run)) in
         if has_pairs p outputs piece then test piece else true)
    (tabulate ((snd run - fst run - 1) / block + 1) (fun n => fst run + block * n)).

Lemma every_piece_bounded {p outputs run block test} :
  every_piece p outputs run block test = true ->
  (forall piece, test piece = true -> bounded_on p outputs piece) ->
  bounded_on p outputs run.
Proof.
  intros [positive passed]%both_true sound i j in_run in_outputs. unfold within in in_run.
  set (n := (i - fst run) / block).
  assert (counted : 0 <= n < (snd run - fst run - 1) / block + 1).
  { split; [apply Z.div_pos | apply Z.lt_succ_r, Z.div_le_mono]; lia. }
  apply all_true with (i := n) (a := fst run + block * n) in passed;
    [|now rewrite item_tabulate].
  cbv zeta in passed. set (piece := (_, _)) in passed.
  assert (in_piece : within piece i).
  { pose proof (Z.div_mod (i - fst run) block). pose proof (Z.mod_pos_bound (i - fst run) block).
    unfold within, piece, n. cbn [fst snd]. lia. }
  destruct (has_pairs p outputs piece) eqn:pairs.
  - now apply (sound piece).
  - now apply (no_pairs_bounded _ _ _ pairs).
Qed.
