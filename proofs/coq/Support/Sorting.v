(** * Merge sort by an integer key

    Only one fact about the sort is proved: it keeps the same members. The one rule whose soundness
    depends on the order, [window], tests the order with [ascending]. *)

From Maxcon Require Export Lists.

Section Sorting.
Context {A : Type} (key : A -> Z).

Fixpoint merge_onto (left : list A) : list A -> list A -> list A :=
  fix along_right right done :=
    match left, right with
    | [], _ => rev_append done right
    | _, [] => rev_append done left
    | a :: left', b :: right' =>
        if key a <=? key b
        then merge_onto left' right (a :: done)
        else along_right right' (b :: done)
    end.

Definition merge (left right : list A) : list A := merge_onto left right [].

Lemma In_merge a left right : In a (merge left right) <-> In a left \/ In a right.
Proof.
  enough (onto : forall done, In a (merge_onto left right done) <->
                              In a left \/ In a right \/ In a done).
  { unfold merge. rewrite onto. cbn. tauto. }
  revert right. induction left as [|l left IHleft].
  - intros [|r right] done; cbn [merge_onto]; rewrite In_rev_append; cbn; tauto.
  - induction right as [|r right IHright]; intro done; cbn [merge_onto].
    + rewrite In_rev_append. cbn. tauto.
    + destruct (key l <=? key r).
      * rewrite IHleft. cbn. tauto.
      * etransitivity; [apply IHright|]. cbn. tauto.
Qed.

(** Deal the items onto two piles in turn. *)
Fixpoint deal (l one other : list A) : list A * list A :=
  match l with
  | [] => (one, other)
  | a :: rest => deal rest other (a :: one)
  end.

Lemma In_deal a l : forall one other,
  In a (fst (deal l one other)) \/ In a (snd (deal l one other)) <->
  In a l \/ In a one \/ In a other.
Proof. induction l as [|b l IH]; intros; cbn [deal]; [|rewrite IH]; cbn; tauto. Qed.

Fixpoint sort_to_depth (depth : nat) (l : list A) : list A :=
  match depth, l with
  | S depth, _ :: _ :: _ =>
      let piles := deal l [] [] in
      merge (sort_to_depth depth (fst piles)) (sort_to_depth depth (snd piles))
  | _, _ => l
  end.

Definition sort (l : list A) : list A := sort_to_depth (halvings (len l)) l.

Lemma In_sort a l : In a (sort l) <-> In a l.
Proof.
  unfold sort. generalize (halvings (len l)) as depth. intro depth. revert l.
  induction depth as [|depth IH]; intros [|b [|c l]]; try reflexivity.
  cbn [sort_to_depth]. rewrite In_merge, !IH, In_deal. cbn. tauto.
Qed.

Fixpoint ascending (l : list A) : bool :=
  match l with
  | a :: (b :: _) as rest => (key a <=? key b) &&& ascending rest
  | _ => true
  end.

Lemma ascending_cons l : forall a, ascending (a :: l) = true ->
  ascending l = true /\ forall b, In b l -> key a <= key b.
Proof.
  induction l as [|next l IH]; intros a ordered; [easy|].
  apply both_true in ordered as [step ordered]. split; [easy|].
  intros b [<- | later]; [lia|]. apply (IH next ordered) in later. lia.
Qed.

End Sorting.
