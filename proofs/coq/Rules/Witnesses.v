(** * Every finite output is attained

    This is the second paragraph of the proof of Theorem R: an output has a witness, or a product
    attains it. *)

From Maxcon Require Export Plane Sorting.

(** Test each witness, and list the finite outputs that have none, from the last one back. *)
Fixpoint unwitnessed (test : Z -> Z -> Z -> bool) (k : Z) (outputs witnesses : list (option Z))
    (bare : list Z) : option (list Z) :=
  match outputs, witnesses with
  | [], [] => Some bare
  | None :: outputs, None :: witnesses => unwitnessed test (k + 1) outputs witnesses bare
  | Some _ :: outputs, None :: witnesses => unwitnessed test (k + 1) outputs witnesses (k :: bare)
  | Some z :: outputs, Some i :: witnesses =>
      if test k z i then unwitnessed test (k + 1) outputs witnesses bare else None
  | _, _ => None
  end.

Lemma unwitnessed_true test outputs : forall k witnesses before bare,
  unwitnessed test k outputs witnesses before = Some bare ->
  incl before bare /\
  forall r z, item outputs r = Some (Some z) ->
    In (k + r) bare \/ exists i, test (k + r) z i = true.
Proof.
  induction outputs as [|output outputs IH]; intros k witnesses before bare passed.
  { destruct witnesses; [|discriminate]. injection passed as <-. now split. }
  assert (exists later next, unwitnessed test (k + 1) outputs later next = Some bare /\
            incl before next /\
            forall z, output = Some z -> In k next \/ exists i, test k z i = true)
    as (later & next & [grows rest]%IH & included & here).
  { destruct output as [z|], witnesses as [|[i|] later]; try discriminate; cbn in passed.
    - destruct (test k z i) eqn:?; [|discriminate].
      exists later, before. repeat split; auto with datatypes. intros ? [= <-]. eauto.
    - exists later, (k :: before). repeat split; auto with datatypes.
    - exists later, before. now repeat split. }
  split; [eapply incl_tran; eauto|]. intros r z. cbn [item]. destruct (Z.eqb_spec r 0) as [-> | ?].
  - rewrite Z.add_0_r. intros [= [? | ?]%here]; auto.
  - replace (k + r) with (k + 1 + (r - 1)) by lia. apply rest.
Qed.

(** Each wanted number is available. Both lists are in increasing order. *)
Fixpoint included (wanted available : list Z) {struct available} : bool :=
  match wanted, available with
  | [], _ => true
  | _, [] => false
  | k :: rest, other :: available => included (if k =? other then rest else wanted) available
  end.

Lemma included_true available : forall wanted, included wanted available = true ->
  incl wanted available.
Proof.
  induction available as [|other available IH]; intros [|k rest] passed; try easy.
  apply IH in passed. destruct (Z.eqb_spec k other) as [-> | ?]; auto with datatypes.
Qed.

(** A witness is an index of a, which is y if the vectors were swapped. *)
Definition is_witness (p : plane) (swapped : bool) (k z witness : Z) : bool :=
  let i := if swapped then k - witness else witness in
  match lookup (xs p) i, lookup (ys p) (k - i) with
  | Some x, Some y => x + y =? z
  | _, _ => false
  end.

Definition check_attained p swapped (outputs witnesses : list (option Z)) (reached : list Z) :=
  match unwitnessed (is_witness p swapped) (first p) outputs witnesses [] with
  | Some bare => included (rev' bare) (sort (fun k => k) reached)
  | None => false
  end.

Lemma check_attained_true p swapped outputs witnesses reached :
  check_attained p swapped outputs witnesses reached = true ->
  (forall k, In k reached -> attained p k) ->
  forall r z, item outputs r = Some (Some z) -> item (zs p) r = Some z -> attained p (first p + r).
Proof.
  unfold check_attained. destruct (unwitnessed _ _ _ _ _) as [bare|] eqn:tested; [|discriminate].
  intros subset%included_true by_product r z finite in_z.
  apply unwitnessed_true in tested as [_ tested].
  destruct (tested r z finite) as [listed | [witness passed]].
  - eapply by_product, In_sort, subset. now rewrite rev'_rev, <- in_rev.
  - unfold is_witness in passed. set (i := if swapped then _ else _) in passed.
    rewrite !lookup_item in passed.
    destruct (item (xs p) i) as [x|] eqn:in_x; [|discriminate].
    destruct (item (ys p) _) as [y|] eqn:in_y; [|discriminate].
    exists i, (first p + r - i), x, y, z. repeat split; auto; try lia.
    rewrite <- in_z. f_equal. lia.
Qed.
