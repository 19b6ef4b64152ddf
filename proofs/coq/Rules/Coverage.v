(** * Lemma R8: the regions of the steps cover every pair

    The range of outputs is split until each region either spans a part or misses it. On the way
    down, the runs of the regions that span the part are merged in order. *)

From Maxcon Require Export Plane Sorting.

(** A range of outputs, and runs of indices. *)
Definition region := (range * list range)%type.

Definition in_runs (runs : list range) (i : Z) : Prop := exists run, In run runs /\ within run i.

Definition covered (regions : list region) (k i : Z) : Prop :=
  exists r, In r regions /\ within (fst r) k /\ in_runs (snd r) i.

(** The first index from [start] on that no run holds, if the runs are sorted. *)
Fixpoint reach (start : Z) (runs : list range) : Z :=
  match runs with
  | [] => start
  | run :: rest => reach (if fst run <=? start then Z.max start (snd run) else start) rest
  end.

Lemma reach_in_runs i runs : forall start, start <= i < reach start runs -> in_runs runs i.
Proof.
  induction runs as [|run rest IH]; intro start; cbn [reach]; [lia|].
  set (next := if _ <=? _ then _ else _). intro inside. destruct (Z.lt_ge_cases i next).
  - exists run. split; [now left|]. unfold within, next in *.
    destruct (Z.leb_spec (fst run) start); lia.
  - destruct (IH next) as (later & ? & ?); [lia|]. exists later. split; [now right | easy].
Qed.

Definition all_runs (regions : list region) : list range :=
  fold_left (fun runs r => rev_append (snd r) runs) regions [].

Lemma In_all_runs run regions :
  In run (all_runs regions) -> exists r, In r regions /\ In run (snd r).
Proof.
  unfold all_runs. induction regions as [|r regions IH] using rev_ind; [easy|].
  rewrite fold_left_app. cbn [fold_left]. setoid_rewrite in_app_iff.
  intros [here | (earlier & ? & ?)%IH]%In_rev_append; [exists r; cbn | exists earlier]; auto.
Qed.

(** The end of a region that lies inside the part and is nearest to its middle. Any cut is sound. *)
Definition cut_point (low high : Z) (regions : list region) : Z :=
  let distance cut := Z.abs (2 * cut - low - high) in
  let nearer cut other := if distance other <? distance cut then other else cut in
  fold_left (fun cut r => nearer (nearer cut (fst (fst r))) (snd (fst r))) regions low.

Fixpoint cover (depth : nat) (p : plane) (low high : Z) (runs : list range)
    (regions : list region) : bool :=
  let spans (r : region) := (fst (fst r) <=? low) &&& (high <=? snd (fst r)) in
  let straddles (r : region) := (fst (fst r) <? high) &&& (low <? snd (fst r)) &&& negb (spans r) in
  let runs := merge fst (sort fst (all_runs (keep spans regions))) runs in
  match keep straddles regions, depth with
  | [], _ => Z.min high (size (xs p)) <=? reach (Z.max 0 (low - size (ys p) + 1)) runs
  | _, O => false
  | rest, S depth =>
      let cut := cut_point low high rest in
      cover depth p low cut runs rest &&& cover depth p cut high runs rest
  end.

Lemma cover_true p i j : 0 <= i < size (xs p) -> 0 <= j < size (ys p) ->
  forall depth low high runs regions, cover depth p low high runs regions = true ->
  low <= i + j < high -> in_runs runs i \/ covered regions (i + j) i.
Proof.
  intros in_x in_y.
  assert (merged : forall low high runs (regions : list region), low <= i + j < high ->
    let spans (r : region) := (fst (fst r) <=? low) &&& (high <=? snd (fst r)) in
    in_runs (merge fst (sort fst (all_runs (keep spans regions))) runs) i ->
    in_runs runs i \/ covered regions (i + j) i).
  { intros low high runs regions inside spans (run & [new | old]%In_merge & holds).
    - apply In_sort, In_all_runs in new as (r & [? [? ?]%both_true]%In_keep & ?).
      right. exists r. split; [easy|]. split; [unfold within; lia | now exists run].
    - left. now exists run. }
  induction depth as [|depth IH]; intros low high runs regions passed inside;
    cbn [cover] in passed; destruct (keep _ regions) as [|r rest] eqn:straddling in passed at 1;
    try discriminate.
  1, 2: apply (merged low high _ _ inside), reach_in_runs with (Z.max 0 (low - size (ys p) + 1));
    lia.
  rewrite <- straddling in passed. set (cut := cut_point _ _ _) in passed.
  apply both_true in passed as [before after].
  destruct (Z.lt_ge_cases (i + j) cut); [apply IH in before as found | apply IH in after as found];
    try lia.
  all: destruct found as [found | (r' & [member _]%In_keep & holds)];
    [exact (merged low high _ _ inside found) | right; now exists r'].
Qed.

Definition check_coverage (p : plane) (regions : list region) : bool :=
  cover (8 * S (halvings (size (zs p)))) p (first p) (first p + size (zs p)) [] regions.

Lemma R8_coverage p regions : check_coverage p regions = true ->
  (forall r run, In r regions -> In run (snd r) -> bounded_on p (fst r) run) ->
  forall i j, bounded p i j.
Proof.
  intros passed each i j x y z pair.
  pose proof pair as (in_x%table_range & in_y%table_range & in_z%table_range).
  apply (cover_true p i j in_x in_y) in passed; [|lia].
  destruct passed as [(? & [] & _) | (r & member & in_outputs & run & listed & in_run)].
  exact (each r run member listed i j in_run in_outputs x y z pair).
Qed.
