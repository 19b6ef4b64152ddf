(** * A single maximum, read from the vector

    The estimate that a certificate records beside it (Lemma R13) plays no part in the claim. *)

From Maxcon Require Export Best.

Definition occurrences (value : Q) (v : vector) : Z :=
  let tally n x := match x with Some x => if Qeq_bool x value then n + 1 else n | None => n end in
  fold_left tally v 0.

Definition check_maximum (v : vector) (value : Q) (multiplicity : Z) : bool :=
  all (fun _ x => match x with Some x => Qle_bool x value | None => true end) v &&&
  (0 <? multiplicity) &&& (multiplicity =? occurrences value v).

Lemma R13_maximum v value multiplicity :
  check_maximum v value multiplicity = true -> maximum v value multiplicity.
Proof.
  intros [[below occurs%Z.ltb_lt]%both_true counted%Z.eqb_eq]%both_true.
  unfold maximum. set (is_value := fun x => match x with Some _ => _ | None => false end).
  assert (multiplicity = len (filter is_value v)) as ->.
  { rewrite counted. clear. unfold occurrences. induction v as [|x v IH] using rev_ind; [easy|].
    rewrite fold_left_app, filter_app, len_app, IH.
    destruct x as [x|]; cbn; [destruct (Qeq_bool x value); cbn|]; lia. }
  split; [split | easy].
  - destruct (item_exists (filter is_value v) 0) as [x found]; [lia|].
    assert (member : In x (filter is_value v)) by (apply item_In; eauto).
    apply filter_In in member as [[i in_v]%item_In same]. destruct x as [x|]; [|discriminate].
    exists x. split; [exists i; now apply entry_item | now apply Qeq_bool_iff].
  - intros s [i found%entry_item]. now apply Qle_bool_iff, (all_true below i (Some s)).
Qed.
