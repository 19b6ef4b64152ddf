(** * A convolution computed from its finite pairs, for a proof that is [null] *)

From Maxcon Require Export Best.

Section Direct.
Variables (goal : sense) (scale : positive).

Definition better (x y : option Q) : option Q :=
  match x, y with
  | Some p, Some q => if no_better_bool goal q p then x else y
  | None, _ => y
  | _, None => x
  end.

Lemma best_union (one other : Q -> Prop) x y : best goal one x -> best goal other y ->
  best goal (fun s => one s \/ other s) (better x y).
Proof.
  intros x_best y_best. apply best_intro.
  - intros s [member | member].
    + destruct (best_bound x_best member) as (p & -> & ?). destruct y as [q|]; cbn; [|eauto].
      destruct (no_better_bool goal q p) eqn:order; [eauto|]. exists q. split; [easy|].
      rewrite <- not_true_iff_false, no_better_bool_true in order. by_sense goal.
    + destruct (best_bound y_best member) as (q & -> & ?). destruct x as [p|]; cbn; [|eauto].
      destruct (no_better_bool goal q p) eqn:order; [|eauto]. exists p. split; [easy|].
      apply no_better_bool_true in order. by_sense goal.
  - intros m chosen. assert (x = Some m \/ y = Some m) as [-> | ->].
    { destruct x, y; cbn in chosen; auto. destruct (no_better_bool _ _ _); auto. }
    + destruct x_best as [(s & ? & ?) _]. exists s. split; [auto | by_sense goal].
    + destruct y_best as [(s & ? & ?) _]. exists s. split; [auto | by_sense goal].
Qed.

(** Improve the outputs with the sums of y and the entries of a, moved [delay] places later. *)
Definition overlay (y : Q) (delay : Z) (a outputs : vector) : vector :=
  scan (fun '(delay, a) output =>
          if 0 <? delay then ((delay - 1, a), output)
          else ((0, tl a), better output (option_map (add scale y) (hd None a))))
    (delay, a) outputs.

Lemma entry_overlay y outputs : forall delay a k, 0 <= delay -> 0 <= k < len outputs ->
  entry (overlay y delay a outputs) k =
  better (entry outputs k) (option_map (add scale y) (entry a (k - delay))).
Proof.
  unfold overlay. induction outputs as [|output outputs IH]; intros delay a k ? inside.
  { rewrite Zlength_nil in inside. lia. }
  rewrite Zlength_cons in inside. rewrite scan_cons, !entry_cons.
  destruct (Z.ltb_spec 0 delay), (Z.eqb_spec k 0); cbn [fst snd]; rewrite ?IH by lia.
  - rewrite entry_outside by lia. now destruct output.
  - do 3 f_equal. lia.
  - replace (k - delay) with 0 by lia. now destruct a.
  - destruct a as [|x a]; [reflexivity|]. rewrite entry_cons.
    destruct (Z.eqb_spec (k - delay) 0); [lia|]. cbn [tl]. do 3 f_equal. lia.
Qed.

Definition finite_places : vector -> list (Z * Q) := select (fun j => option_map (pair j)).

Lemma In_finite_places b j y : In (j, y) (finite_places b) <-> entry b j = Some y.
Proof.
  unfold finite_places. rewrite In_select, entry_item. split.
  - now intros (i & [x|] & found & [= <- <-]).
  - intro found. now exists j, (Some y).
Qed.

Definition overlay_all (a : vector) (places : list (Z * Q)) (size : Z) : vector :=
  fold_left (fun outputs '(j, y) => overlay y j a outputs) places (tabulate size (fun _ => None)).

Lemma overlay_all_best a size places : 0 <= size -> (forall j y, In (j, y) places -> 0 <= j) ->
  len (overlay_all a places size) = size /\
  forall k, 0 <= k < size ->
    best goal (fun s => exists j x y, In (j, y) places /\ entry a (k - j) = Some x /\ s == x + y)
      (entry (overlay_all a places size) k).
Proof.
  intro. unfold overlay_all. induction places as [|[j y] places IH] using rev_ind; intro indices.
  { cbn [fold_left]. split; [rewrite len_tabulate; lia|].
    intros k ?. rewrite entry_tabulate by easy. now intros s (? & ? & ? & [] & _). }
  rewrite fold_left_app. cbn [fold_left]. setoid_rewrite in_app_iff in indices.
  destruct IH as [size_is earlier]; [eauto|]. split; [unfold overlay at 1; now rewrite len_scan|].
  intros k inside. rewrite entry_overlay; [|apply (indices j y); cbn; auto | lia].
  assert (newest : best goal (fun s => exists x, entry a (k - j) = Some x /\ s == x + y)
                     (option_map (add scale y) (entry a (k - j)))).
  { apply best_intro.
    - intros s (x & -> & ?). exists (add scale y x). pose proof (add_sum scale y x).
      split; [easy | by_sense goal].
    - destruct (entry a (k - j)) as [x|]; intros m [= <-]. pose proof (add_sum scale y x).
      exists (x + y)%Q. split; [now exists x | by_sense goal]. }
  apply (best_same _ (best_union _ _ _ _ (earlier k inside) newest)).
  intro s. setoid_rewrite in_app_iff. split.
  - intros [(j' & x & y' & ? & ?) | (x & ?)]; [exists j', x, y' | exists j, x, y]; cbn; auto.
  - intros (j' & x & y' & [? | [[= <- <-] | []]] & ?); eauto 6.
Qed.

(** The time is [size] for each finite entry of the vector that has fewer. *)
Definition directly (a b : vector) (size : Z) : vector :=
  let (in_a, in_b) := (finite_places a, finite_places b) in
  if len in_b <=? len in_a then overlay_all a in_b size else overlay_all b in_a size.

Lemma directly_convolution a b size : 0 <= size ->
  len (directly a b size) = size /\ convolution goal a b 0 (directly a b size).
Proof.
  intro whole.
  assert (one_way : forall a b, let c := overlay_all a (finite_places b) size in
                                len c = size /\ convolution goal a b 0 c).
  { clear a b. intros a b c.
    destruct (overlay_all_best a size (finite_places b) whole) as [size_is each].
    { now intros j y ?%In_finite_places%entry_range. }
    split; [easy|]. intros k inside. fold c in size_is. rewrite size_is in inside.
    apply (best_same _ (each k inside)). intro s. setoid_rewrite In_finite_places. split.
    - intros (j & x & y & ? & ? & ?). exists (k - j), j, x, y. repeat split; auto. lia.
    - intros (i & j & x & y & ? & ? & ? & ?). exists j, x, y. now replace (k - j) with i by lia. }
  unfold directly. destruct (_ <=? _); [apply one_way|].
  destruct (one_way b a) as [size_is each]. split; [easy|]. intros k inside.
  apply (best_same _ (each k inside)). split; apply sums_swap.
Qed.

End Direct.
