(** * Lemma R1: from vectors of integers, with missing entries, to a plane

    A slope, the least entries and a unit are removed. Missing entries of x and y become so
    negative that every sum with one is at most -1, and a missing output becomes -1. *)

From Maxcon Require Export Steps Witnesses.

Definition integers := list (option Z).

(** The output is the greatest sum of a finite pair of a and b at k, or missing if there is none. *)
Definition is_output (a b : integers) (k : Z) (output : option Z) : Prop :=
  (forall i j x y, i + j = k -> item a i = Some (Some x) -> item b j = Some (Some y) ->
     exists m, output = Some m /\ x + y <= m) /\
  (forall m, output = Some m ->
     exists i j x y,
       i + j = k /\ item a i = Some (Some x) /\ item b j = Some (Some y) /\ m <= x + y).

Lemma is_output_swap a b k output : is_output b a k output -> is_output a b k output.
Proof.
  intros [above reached]. split.
  - intros i j x y ? in_a in_b. rewrite Z.add_comm. apply (above j i); auto. lia.
  - intros m (j & i & y & x & ? & ? & ? & ?)%reached. exists i, j, x, y. repeat split; auto; lia.
Qed.

(** ** Missing entries *)

Definition filled (missing : Z -> Z) : integers -> list Z :=
  indexed_map (fun i v => match v with Some v => v | None => missing i end).

(** An output that is missing and not [claimed] gets the greatest sum, which no pair exceeds. *)
Definition plane_for (x y z : integers) (first : Z) (claimed : Z -> bool) : plane :=
  let greatest_sum := highest x + highest y in
  plane_of (filled (fun _ => - greatest_sum - 1) x) (filled (fun _ => - greatest_sum - 1) y)
    (filled (fun r => if claimed r then -1 else greatest_sum) z) first.

Definition check_plane x y z first claimed (proof : argument) : bool :=
  let p := plane_for x y z first claimed in
  match check_steps 400 p (steps proof) with
  | Some reached => check_attained p (swap proof) z (witnesses proof) reached
  | None => false
  end.

Lemma R1_missing_entries x y z first claimed proof :
  nonnegative x -> nonnegative y -> nonnegative z -> check_plane x y z first claimed proof = true ->
  forall r output, item z r = Some output -> claimed r = true -> is_output x y (first + r) output.
Proof.
  intros x_signs y_signs z_signs. unfold check_plane. set (p := plane_for _ _ _ _ _).
  destruct (check_steps _ _ _) as [reached|] eqn:stepped; [|discriminate].
  apply check_steps_sound in stepped as [all_bounded by_product].
  intros witnessed r output in_z is_claimed.
  assert (z_is : item (zs p) r = Some match output with Some m => m | None => -1 end).
  { cbn [p plane_for plane_of zs items table_of]. unfold filled.
    now rewrite item_indexed_map, in_z, is_claimed. }
  split.
  - intros i j u v sum_is in_x in_y.
    assert (below : u + v <= match output with Some m => m | None => -1 end).
    { apply (all_bounded i j). split; [|split; [|rewrite <- z_is; f_equal; cbn; lia]];
        cbn [p plane_for plane_of xs ys items table_of]; unfold filled;
        now rewrite item_indexed_map, ?in_x, ?in_y. }
    apply x_signs in in_x. apply y_signs in in_y. destruct output as [m|]; [eauto | lia].
  - intros m ->.
    destruct (check_attained_true _ _ _ _ _ witnessed by_product r m in_z z_is)
      as (i & j & u & v & m' & sum_is & (in_x & in_y & at_sum) & reaches).
    change (Plane.first p) with first in *. replace (i + j - first) with r in at_sum by lia.
    assert (m' = m) as -> by congruence. apply z_signs in in_z.
    cbn [p plane_for plane_of xs ys items table_of] in in_x, in_y. unfold filled in in_x, in_y.
    rewrite item_indexed_map in in_x, in_y.
    (* The sum is at least 0, so neither entry is missing. *)
    assert (0 <= highest x /\ 0 <= highest y) by (split; apply Z.le_max_l).
    pose proof (highest_bounds x i) as x_top. pose proof (highest_bounds y j) as y_top.
    exists i, j, u, v.
    destruct (item x i) as [[u'|]|], (item y j) as [[v'|]|]; try discriminate;
      injection in_x as <-; injection in_y as <-.
    + easy.
    + specialize (x_top u' eq_refl). lia.
    + specialize (y_top v' eq_refl). lia.
    + lia.
Qed.

(** ** The slope, the least entries and the unit *)

Section Units.
Variables slope unit : Z.
Hypothesis unit_positive : 0 < unit.

Definition lowest (v : integers) : Z :=
  least_of (select (fun i => option_map (fun e => e - slope * i)) v).

Definition in_units (low : Z) (v : integers) : option integers :=
  let on_grid i e :=
    match e with
    | Some e => let level := e - slope * i - low in (0 <=? level) &&& (level mod unit =? 0)
    | None => true
    end in
  if all on_grid v
  then Some (indexed_map (fun i => option_map (fun e => (e - slope * i - low) / unit)) v)
  else None.

Lemma in_units_true low v w : in_units low v = Some w ->
  nonnegative w /\
  forall i, item v i = option_map (option_map (fun x => unit * x + slope * i + low)) (item w i).
Proof.
  unfold in_units. destruct (all _ v) eqn:on_grid; [|discriminate]. intros [= <-].
  split; intro i; rewrite item_indexed_map; destruct (item v i) as [[e|]|] eqn:found; try easy;
    apply (all_true on_grid), both_true in found as [? exact%Z.eqb_eq].
  - intros g [= <-]. apply Z.div_pos; lia.
  - cbn [option_map]. apply Z.div_exact in exact; [|lia]. do 2 f_equal. lia.
Qed.

Definition check_normalised (a b : integers) first (c : integers) claimed proof : bool :=
  let (a_low, b_low) := (lowest a, lowest b) in
  match in_units a_low a, in_units b_low b, in_units (slope * first + a_low + b_low) c with
  | Some x, Some y, Some z => check_plane x y z first claimed proof
  | _, _, _ => false
  end.

Lemma R1_normalise a b first c claimed proof : check_normalised a b first c claimed proof = true ->
  forall r output, item c r = Some output -> claimed r = true -> is_output a b (first + r) output.
Proof.
  unfold check_normalised. generalize (lowest a) (lowest b). intros a_low b_low.
  destruct (in_units a_low a) as [x|] eqn:x_is; [|discriminate].
  destruct (in_units b_low b) as [y|] eqn:y_is; [|discriminate].
  destruct (in_units _ c) as [z|] eqn:z_is; [|discriminate].
  apply in_units_true in x_is as [x_signs a_is], y_is as [y_signs b_is], z_is as [z_signs c_is].
  intros passed r output in_c is_claimed. rewrite c_is in in_c.
  destruct (item z r) as [level|] eqn:in_z; [|discriminate]. injection in_c as <-.
  destruct (R1_missing_entries _ _ _ _ _ _ x_signs y_signs z_signs passed r level in_z is_claimed)
    as [above reached].
  split.
  - intros i j u v sum_is. rewrite a_is, b_is. specialize (above i j).
    destruct (item x i) as [[u'|]|], (item y j) as [[v'|]|]; try discriminate. intros [= <-] [= <-].
    destruct (above u' v') as (m & -> & below); auto. eexists. split; [reflexivity|].
    replace j with (first + r - i) by lia. clear - below unit_positive. nia.
  - destruct level as [m|]; [|discriminate]. intros ? [= <-].
    destruct (reached m eq_refl) as (i & j & u & v & sum_is & in_x & in_y & reaches).
    exists i, j. rewrite a_is, b_is, in_x, in_y. do 2 eexists. repeat split; [easy|].
    replace j with (first + r - i) by lia. clear - reaches unit_positive. nia.
Qed.

End Units.
