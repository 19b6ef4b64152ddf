(** * Lemma R2: the rule [enumerate] compares each pair with its output *)

From Maxcon Require Export Plane.

(** The first [count] sums of an item of x and the item of y beside it are at most z. *)
Fixpoint sums_at_most (z count : Z) (x y : list Z) : bool :=
  match x, y with
  | a :: x, b :: y => if count =? 0 then true else (a + b <=? z) &&& sums_at_most z (count - 1) x y
  | _, _ => true
  end.

Lemma sums_at_most_true {z x} : forall {count y}, sums_at_most z count x y = true ->
  forall n a b, item x n = Some a -> item y n = Some b -> n < count -> a + b <= z.
Proof.
  induction x as [|a' x IH]; intros count [|b' y] passed n a b in_x in_y early; try discriminate.
  pose proof (item_range in_x). cbn [sums_at_most item] in *.
  destruct (Z.eqb_spec count 0); [lia|]. apply both_true in passed as [here later].
  destruct (n =? 0).
  - injection in_x as <-. injection in_y as <-. lia.
  - apply (IH _ _ later (n - 1)); auto. lia.
Qed.

Definition enumerate_output (p : plane) (run : range) (k z : Z) : bool :=
  (* Index i of x meets index [offset + i] of y backwards. *)
  let offset := size (ys p) - 1 - k in
  let low := Z.max 0 (Z.max (fst run) (- offset)) in
  if snd run <=? low then true else
  sums_at_most z (snd run - low) (from (xs p) low) (from (ys_backwards p) (offset + low)).

Lemma enumerate_output_true {p run i j x y z} :
  enumerate_output p run (i + j) z = true -> within run i -> pair_of p i j x y z -> x + y <= z.
Proof.
  unfold enumerate_output, within. set (offset := _ - (i + j)). set (low := Z.max 0 _).
  intros passed in_run (in_x & in_y & _).
  pose proof (table_range in_x). pose proof (table_range in_y).
  destruct (Z.leb_spec (snd run) low); [lia|].
  apply (sums_at_most_true passed (i - low)); [| |lia]; unfold from; rewrite index_items by lia.
  - rewrite <- in_x. f_equal. lia.
  - rewrite ys_backwards_items, item_rev', <- size_len, <- in_y. f_equal. lia.
Qed.

Definition check_enumerate (p : plane) (outputs run : range) : bool :=
  every_output p outputs (enumerate_output p run).

Lemma R2_enumerate p outputs run : check_enumerate p outputs run = true -> bounded_on p outputs run.
Proof.
  intros passed i j in_run in_outputs x y z pair.
  refine (enumerate_output_true _ in_run pair).
  apply (every_output_true passed); [apply pair | easy].
Qed.
