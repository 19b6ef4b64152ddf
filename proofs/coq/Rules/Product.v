(** * Lemmas R5 and R6: the rule [product]

    Algorithm 1 or 2 is run, exactly, on the entries that can reach the floor. The other pairs are
    below the floor, and Lemma R4 deals with them. *)

From Coq Require Import Qpower.
From Maxcon Require Export Best Window PowerSums.

(** ** What an algorithm says about one output, whose claimed value is e *)

Inductive verdict := Wrong | Bounded | Attained.

Definition justified (v : verdict) (sums : list Z) (e : Z) : Prop :=
  (v <> Wrong -> forall g, In g sums -> g <= e) /\ (v = Attained -> exists g, In g sums /\ e <= g).

Lemma wrong_justified sums e : justified Wrong sums e.
Proof. now split. Qed.

Lemma zero_justified t sums e : (0 < t)%Q -> F t sums == 0 -> justified Bounded sums e.
Proof. intros positive zero. split; [|easy]. intros _ g member%(F_positive t); lra. Qed.

Lemma nonzero_greatest t sums : ~ F t sums == 0 -> exists M, is_greatest M sums.
Proof. intro nonzero. apply greatest_exists. intros ->. now apply nonzero. Qed.

(** No sum is outside 0 to [top], so neither algorithm raises t to any other power. *)
Definition algorithm_1 (t : Q) (top : Z) (f : Q) (e : Z) : verdict :=
  if Qeq_bool f 0 ||| (top <? e) then Bounded else
  if e <? 0 then Wrong else
  let expected := (t ^ e)%Q in
  if Qlt_bool f expected then Bounded else
  if Qlt_bool f (expected * t) then Attained else Wrong.

Lemma R5_algorithm_1 t top f e sums : (1 < t)%Q -> (count sums < t)%Q ->
  (forall g, In g sums -> g <= top) -> f == F t sums -> justified (algorithm_1 t top f e) sums e.
Proof.
  intros large few below_top f_is. unfold algorithm_1.
  destruct (Qeq_bool f 0) eqn:zero.
  { apply Qeq_bool_iff in zero. apply (zero_justified t); lra. }
  destruct (Z.ltb_spec top e).
  { split; [|easy]. intros _ g member%below_top. lia. }
  destruct (e <? 0); [apply wrong_justified|].
  assert (0 < t ^ e)%Q by (apply Qpower_0_lt; lra).
  destruct (Qlt_bool f (t ^ e)) eqn:short.
  { apply Qlt_bool_true in short. split; [|easy]. intros _ g. apply (R5_bounded t); nra. }
  destruct (Qlt_bool f (t ^ e * t)) eqn:under; [|apply wrong_justified].
  apply Qlt_bool_true in under. split.
  - intros _ g. apply (R5_bounded t); lra.
  - intros _. apply Qeq_bool_neq in zero. rewrite f_is in zero.
    destruct (nonzero_greatest t sums zero) as [M greatest]. exists M. split; [apply greatest|].
    apply (R5_attained t sums); auto. apply negb_false_iff, Qle_bool_iff in short. lra.
Qed.

Definition algorithm_2 (base : Q) (top : Z) (f_low f_high : Q) (e : Z) : verdict :=
  if Qeq_bool f_low 0 then Bounded else
  if (0 <=? e) &&& (e <=? top) then
    let raised := (base ^ e * f_low)%Q in
    if Qle_bool f_high raised &&& Qlt_bool raised (base * f_high) then Attained else Wrong
  else Wrong.

Lemma R6_algorithm_2 t base top f_low f_high e sums :
  (2 <= t)%Q -> (1 < base)%Q -> (count sums - 1 < t * t)%Q ->
  f_low == F t sums -> f_high == F (t * base) sums ->
  justified (algorithm_2 base top f_low f_high e) sums e.
Proof.
  intros t_large base_large few low_is high_is. unfold algorithm_2.
  destruct (Qeq_bool f_low 0) eqn:zero.
  { apply Qeq_bool_iff in zero. apply (zero_justified t); lra. }
  destruct (_ &&& _); [|apply wrong_justified].
  destruct (_ &&& _) eqn:ratio; [|apply wrong_justified].
  apply both_true in ratio as [at_least_one%Qle_bool_iff under_base%Qlt_bool_true].
  apply Qeq_bool_neq in zero. rewrite low_is in *. rewrite high_is in *.
  destruct (nonzero_greatest t sums zero) as [M greatest].
  assert (e = M) as -> by (apply (R6_exact t base M) with (l := sums); auto; nra).
  split; intros _; [apply greatest | exists M; split; [apply greatest | lia]].
Qed.

(** ** The bounds on t, and the choice of algorithm *)

Definition judge_for (x y : kept) (t : Q) (alpha : option Q) : option (Z -> Z -> verdict) :=
  let terms := inject_Z (Z.max 1 (Z.min (number_kept x) (number_kept y))) in
  let top := highest x + highest y in
  match alpha with
  | None =>
      if Qlt_bool terms t
      then option_map (fun row k => algorithm_1 t top (F_at row k)) (power_sums t x y)
      else None
  | Some alpha =>
      let (low, base) := if Qlt_bool alpha 1 then (Qred (t * alpha), / alpha)%Q else (t, alpha) in
      if Qle_bool 2 low &&& Qlt_bool 1 base &&& Qlt_bool (terms - 1) (low * low) then
        match power_sums low x y, power_sums (Qred (low * base)) x y with
        | Some lows, Some highs =>
            Some (fun k => algorithm_2 base top (F_at lows k) (F_at highs k))
        | _, _ => None
        end
      else None
  end.

Lemma F_proper t t' l : t == t' -> F t l == F t' l.
Proof. intro same. induction l as [|g l IH]; cbn [F]; [easy|]. now rewrite IH, same. Qed.

Lemma judge_justified x y t alpha judge : nonnegative x -> nonnegative y ->
  judge_for x y t alpha = Some judge -> forall k e, justified (judge k e) (pair_sums x y k) e.
Proof.
  intros x_signs y_signs chosen k e. unfold judge_for in chosen.
  set (terms := inject_Z _) in chosen.
  assert (1 <= terms)%Q by (change 1%Q with (inject_Z 1); unfold terms; rewrite <- Zle_Qle; lia).
  assert (count (pair_sums x y k) <= terms)%Q.
  { unfold count, terms. rewrite <- Zle_Qle.
    pose proof (pairs_at_most_left y x k). pose proof (pairs_at_most_right y x k). lia. }
  destruct alpha as [alpha|].
  - destruct (if Qlt_bool alpha 1 then _ else _) as [low base].
    destruct (_ &&& _) eqn:bounds; [|discriminate].
    apply both_true in bounds as [[?%Qle_bool_iff ?%Qlt_bool_true]%both_true ?%Qlt_bool_true].
    destruct (power_sums low x y) as [lows|] eqn:lows_are; [|discriminate].
    destruct (power_sums (Qred _) x y) as [highs|] eqn:highs_are; [|discriminate].
    injection chosen as <-. apply (R6_algorithm_2 low); try lra.
    + apply R7_power_sums; auto. lra.
    + rewrite <- (F_proper _ _ _ (Qred_correct _)).
      apply R7_power_sums; auto. rewrite Qred_correct. nra.
  - destruct (Qlt_bool terms t) eqn:bound; [|discriminate]. apply Qlt_bool_true in bound.
    destruct (power_sums t x y) as [row|] eqn:row_is; [|discriminate].
    injection chosen as <-. apply R5_algorithm_1; try lra.
    + intros g (i & a & b & ?%highest_bounds & ?%highest_bounds & ->)%In_pair_sums. lia.
    + apply R7_power_sums; auto. lra.
Qed.

(** ** Keeping the entries from a threshold up, less the least of them *)

Definition lowest_kept (threshold : Z) (side : list Z) : Z :=
  least_of (keep (Z.leb threshold) side).

Definition keep_from (threshold : Z) (side : list Z) : kept :=
  let lowest := lowest_kept threshold side in
  map' (fun v => if threshold <=? v then Some (v - lowest) else None) side.

Lemma item_keep_from threshold side i g : item (keep_from threshold side) i = Some (Some g) <->
  item side i = Some (g + lowest_kept threshold side) /\
  threshold <= g + lowest_kept threshold side.
Proof.
  unfold keep_from. rewrite item_map'. destruct (item side i) as [v|]; [|now split]. cbn.
  destruct (Z.leb_spec threshold v); split.
  - intros [= <-]. now rewrite Z.sub_add.
  - intros [[= ->] _]. now rewrite Z.add_simpl_r.
  - discriminate.
  - intros [[= ->] ?]. lia.
Qed.

Lemma keep_from_nonnegative threshold side : nonnegative (keep_from threshold side).
Proof.
  intros i g [found reaches]%item_keep_from.
  enough (lowest_kept threshold side <= g + lowest_kept threshold side) by lia.
  apply least_of_bounds, In_keep. split; [apply item_In; eauto | lia].
Qed.

(** ** The rule. It returns the outputs that the product attains. *)

Definition check_product p (outputs run : range) (floor : Z) t alpha : option (list Z) :=
  let others := partners p outputs run in
  let x := slice (xs p) (fst run) (snd run) in
  let y := slice (ys p) (fst others) (snd others) in
  let x_threshold := floor - greatest_of y in
  let y_threshold := floor - greatest_of x in
  let corner := fst run + fst others in
  let lowest := lowest_kept x_threshold x + lowest_kept y_threshold y in
  if (0 <=? fst run) &&& (0 <=? floor) &&&
     enumerate_below p outputs run {| level := floor; rise := 0; denominator := 1 |}
  then
    match judge_for (keep_from x_threshold x) (keep_from y_threshold y) t alpha with
    | Some judge =>
        let verdicts :=
          gather (zs p) (fst outputs - first p) (snd outputs - first p)
            (fun r z => Some (first p + r, judge (first p + r - corner) (z - lowest))) in
        if all (fun _ '(_, v) => match v with Wrong => false | _ => true end) verdicts
        then Some (select (fun _ '(k, v) => match v with Attained => Some k | _ => None end)
                     verdicts)
        else None
    | None => None
    end
  else None.

Lemma R5_R6_product p outputs run floor t alpha reached :
  check_product p outputs run floor t alpha = Some reached ->
  bounded_on p outputs run /\ forall k, In k reached -> attained p k.
Proof.
  unfold check_product. set (others := partners p outputs run).
  set (X := slice (xs p) _ _). set (Y := slice (ys p) _ _).
  set (x_low := lowest_kept _ X). set (y_low := lowest_kept _ Y).
  destruct (_ &&& _) eqn:checks; [|discriminate].
  apply both_true in checks as [[run_start%Z.leb_le _]%both_true below_floor].
  assert (others_start : 0 <= fst others) by apply Z.le_max_l.
  destruct (judge_for _ _ t alpha) as [judge|] eqn:chosen; [|discriminate].
  pose proof (judge_justified _ _ _ _ _ (keep_from_nonnegative _ _) (keep_from_nonnegative _ _)
                chosen) as sound.
  destruct (all _ _) eqn:none_wrong; [|discriminate]. intros [= <-]. split.
  - intros i j in_run in_outputs x y z pair. destruct (Z.lt_ge_cases (x + y) floor).
    { apply (R4_below_the_line below_floor in_run in_outputs pair).
      unfold height. cbn [level rise denominator]. lia. }
    (* The pair reaches the floor, so both of its entries are kept. *)
    destruct pair as (in_x & in_y & in_z).
    pose proof (partners_within in_run in_outputs in_y) as in_others. fold others in in_others.
    assert (in_X : item X (i - fst run) = Some x) by (apply item_slice; now rewrite ?Zplus_minus).
    assert (in_Y : item Y (j - fst others) = Some y)
      by (apply item_slice; now rewrite ?Zplus_minus).
    assert (x <= greatest_of X) by (apply greatest_of_bounds, item_In; eauto).
    assert (y <= greatest_of Y) by (apply greatest_of_bounds, item_In; eauto).
    enough (x - x_low + (y - y_low) <= z - (x_low + y_low)) by lia.
    apply (sound (i + j - (fst run + fst others))).
    + intro wrong. enough (listed : false = true) by discriminate.
      apply (all_In none_wrong (i + j, Wrong)), In_gather. exists (i + j - first p), z.
      rewrite Zplus_minus, wrong. unfold within in in_outputs. repeat split; auto; lia.
    + apply In_pair_sums. exists (i - fst run), (x - x_low), (y - y_low).
      replace (i + j - _ - _) with (j - fst others) by lia.
      rewrite !item_keep_from. fold x_low y_low. rewrite !Z.sub_add. repeat split; auto; lia.
  - intros k (n & [k' v] & found & selected)%In_select.
    destruct v; try discriminate. injection selected as ->.
    assert (listed : exists n, _ = Some (k, Attained)) by (exists n; exact found).
    apply item_In, In_gather in listed as (r & z & in_z & _ & [= <- verdict]).
    apply sound in verdict as (s & (i & g & h & in_x & in_y & ->)%In_pair_sums & reaches).
    apply item_keep_from in in_x as [[in_x _]%item_slice _], in_y as [[in_y _]%item_slice _]; auto.
    change (Z.max 0 (fst outputs - snd run + 1)) with (fst others) in in_y.
    eexists _, _, _, _, z. split; [|split; [split; [exact in_x | split; [exact in_y|]]|]].
    + lia.
    + rewrite <- in_z. f_equal. lia.
    + fold x_low y_low. lia.
Qed.
