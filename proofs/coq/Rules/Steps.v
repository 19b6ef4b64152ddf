(** * A list of steps bounds a plane

    This is the first paragraph of the proof of Theorem R: each step passes the test of its rule,
    and together they cover every pair. *)

From Maxcon Require Export Enumerate Bound Window Product Twist Coverage.

(** A check of steps returns [None] to reject, or else the outputs that its products attain. *)
Definition outcome := option (list Z).

Definition bounds_plane (check : plane -> list step -> outcome) : Prop :=
  forall p steps reached, check p steps = Some reached ->
    (forall i j, bounded p i j) /\ (forall k, In k reached -> attained p k).

Definition nothing_attained (passed : bool) : outcome := if passed then Some [] else None.

Definition region_of (s : step) : region := let (outputs, runs, _) := s in (outputs, runs).

Definition lies_in (low high : Z) (r : range) : bool :=
  (low <=? fst r) &&& (fst r <? snd r) &&& (snd r <=? high).

Definition check_rule (check_inner : plane -> list step -> outcome) p outputs runs rule : outcome :=
  let with_pairs := keep (has_pairs p outputs) runs in
  match rule, with_pairs with
  | Enumerate, _ => nothing_attained (all (fun _ => check_enumerate p outputs) with_pairs)
  | Bound block slope, _ => nothing_attained (check_bound p outputs with_pairs block slope)
  | Window slope floor, _ =>
      nothing_attained (all (fun _ run => check_window p outputs run slope floor) with_pairs)
  | Product floor t alpha, [run] => check_product p outputs run floor t alpha
  | Twist multiplier modulus inner, [run] =>
      match twisted p outputs run multiplier modulus with
      | Some renumbered => nothing_attained (if check_inner renumbered inner then true else false)
      | None => None
      end
  | _, _ => None
  end.

Lemma check_rule_sound check_inner p outputs runs rule reached : bounds_plane check_inner ->
  check_rule check_inner p outputs runs rule = Some reached ->
  (forall run, In run runs -> bounded_on p outputs run) /\ (forall k, In k reached -> attained p k).
Proof.
  intros inner_sound passed. unfold check_rule in passed.
  enough (goal : (forall run, In run (keep (has_pairs p outputs) runs) -> bounded_on p outputs run)
                 /\ (forall k, In k reached -> attained p k)).
  { split; [|apply goal]. intros run member. destruct (has_pairs p outputs run) eqn:pairs.
    - now apply goal, In_keep.
    - now apply no_pairs_bounded. }
  assert (plain : forall test (P : Prop), nothing_attained test = Some reached ->
                  (test = true -> P) -> P /\ (forall k, In k reached -> attained p k)).
  { intros [|] P [= <-] holds. split; [auto | easy]. }
  destruct rule as [|block slope|slope floor|floor t alpha|multiplier modulus inner].
  - apply (plain _ _ passed). intros each run member. apply R2_enumerate, (all_In each), member.
  - apply (plain _ _ passed), R3_bound.
  - apply (plain _ _ passed). intros each run member.
    apply (R4_window _ _ _ slope floor), (all_In each), member.
  - destruct (keep _ runs) as [|run [|]]; try discriminate.
    apply R5_R6_product in passed as [? ?]. split; [|easy]. now intros ? [<- | []].
  - destruct (keep _ runs) as [|run [|]]; try discriminate.
    destruct (twisted _ _ _ _ _) as [renumbered|] eqn:twist; [|discriminate].
    apply (plain _ _ passed). destruct (check_inner _ _) eqn:inside; [|discriminate].
    intros _ ? [<- | []]. apply (R14_twist _ _ _ _ _ _ twist), (inner_sound _ _ _ inside).
Qed.

Fixpoint check_each check_inner (p : plane) (steps : list step) (reached : list Z) : outcome :=
  match steps with
  | [] => Some reached
  | Step outputs runs rule :: rest =>
      if lies_in (first p) (first p + size (zs p)) outputs &&&
         all (fun _ => lies_in 0 (size (xs p))) runs
      then match check_rule check_inner p outputs runs rule with
           | Some more => check_each check_inner p rest (rev_append more reached)
           | None => None
           end
      else None
  end.

Lemma check_each_sound check_inner p steps : bounds_plane check_inner ->
  forall before reached, check_each check_inner p steps before = Some reached ->
  (forall k, In k before -> attained p k) ->
  (forall r run, In r (map region_of steps) -> In run (snd r) -> bounded_on p (fst r) run) /\
  (forall k, In k reached -> attained p k).
Proof.
  intro inner_sound. induction steps as [|[outputs runs rule] rest IH];
    intros before reached passed earlier; cbn [check_each] in passed.
  { injection passed as <-. now split. }
  destruct (_ &&& _); [|discriminate].
  destruct (check_rule _ _ _ _ _) as [more|] eqn:here; [|discriminate].
  apply check_rule_sound in here as [bounded_here attained_here]; [|easy].
  apply IH in passed as [bounded_later attained_all].
  - split; [|easy]. intros r run [<- | later]; [apply bounded_here | now apply bounded_later].
  - intros k [? | ?]%In_rev_append; auto.
Qed.

(** [depth] limits how deeply twists are nested. *)
Fixpoint check_steps (depth : nat) (p : plane) (steps : list step) : outcome :=
  match depth with
  | O => None
  | S depth =>
      if check_coverage p (map' region_of steps) then check_each (check_steps depth) p steps []
      else None
  end.

Lemma check_steps_sound depth : bounds_plane (check_steps depth).
Proof.
  induction depth as [|depth IH]; intros p steps reached passed; [discriminate|].
  cbn [check_steps] in passed. rewrite map'_map in passed.
  destruct (check_coverage _ _) eqn:covers; [|discriminate].
  apply check_each_sound in passed as [each attains]; try easy.
  split; [exact (R8_coverage _ _ covers each) | easy].
Qed.
