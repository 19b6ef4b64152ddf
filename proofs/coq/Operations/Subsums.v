(** * Lemma R10: the best sums of consecutive entries

    A window's sum is a difference of two prefix sums. A gap is filled with a penalty so large that
    a window which holds it cannot be the best. *)

From Maxcon Require Export Convolution.

Lemma sum_of_app l l' : sum_of (l ++ l') == sum_of l + sum_of l'.
Proof. induction l as [|x l IH]; cbn [app sum_of fold_right] in *; fold sum_of; lra. Qed.

Lemma split_at {A} (l : list A) i : 0 <= i <= len l -> exists u v, l = u ++ v /\ len u = i.
Proof.
  intro inside. exists (firstn (Z.to_nat i) l), (skipn (Z.to_nat i) l).
  rewrite firstn_skipn, Zlength_correct, firstn_length in *. split; [easy | lia].
Qed.

Lemma len_map {A B} (f : A -> B) l : len (map f l) = len l.
Proof. rewrite <- map'_map. apply len_map'. Qed.

Section Subsums.
Variables (goal : sense) (scale : positive).

(** ** Prefix sums *)

Section Prefixes.
Variable value : option Q -> Q.

Definition running (start : Q) : vector -> vector :=
  scan (fun total x => let total := add scale total (value x) in (total, Some total)) start.

Definition prefix_sums (series : vector) : vector := Some 0%Q :: running 0 series.

Lemma len_prefix_sums series : len (prefix_sums series) = len series + 1.
Proof. unfold prefix_sums, running. now rewrite Zlength_cons, len_scan. Qed.

Lemma entry_prefix_sums before after : exists p,
  entry (prefix_sums (before ++ after)) (len before) = Some p /\ p == sum_of (map value before).
Proof.
  enough (from_any : forall start, exists p,
    entry (Some start :: running start (before ++ after)) (len before) = Some p /\
    p == start + sum_of (map value before)).
  { destruct (from_any 0%Q) as (p & ? & ?). exists p. split; [easy | lra]. }
  induction before as [|x before IH]; intro start.
  - exists start. split; [reflexivity | cbn; lra].
  - destruct (IH (add scale start (value x))) as (p & found & p_is). exists p. split.
    + rewrite Zlength_cons, entry_cons. pose proof (len_nonnegative before).
      destruct (Z.eqb_spec (Z.succ (len before)) 0); [lia|].
      unfold running. cbn [app]. rewrite scan_cons, <- found. f_equal. lia.
    + rewrite p_is, add_sum. cbn [map sum_of fold_right]. fold sum_of. lra.
Qed.

Definition starts (prefixes : vector) : vector :=
  map' (option_map Qopp) (take (len prefixes - 1) prefixes).
Definition ends (prefixes : vector) : vector := take (len prefixes - 1) (rev' prefixes).

(** The pairs of output n - k are the windows of k entries. *)
Lemma R10_pairs series k s : 1 <= k ->
  sums (entry (starts (prefix_sums series))) (entry (ends (prefix_sums series))) (len series - k) s
  <-> exists before inside after,
        series = before ++ inside ++ after /\ len inside = k /\ s == sum_of (map value inside).
Proof.
  intro long.
  assert (ends_of : forall before inside after, series = before ++ inside ++ after -> exists p q,
    entry (prefix_sums series) (len before) = Some p /\
    entry (prefix_sums series) (len before + len inside) = Some q /\
    q - p == sum_of (map value inside)).
  { intros before inside after ->.
    destruct (entry_prefix_sums before (inside ++ after)) as (p & ? & ?).
    destruct (entry_prefix_sums (before ++ inside) after) as (q & found & q_is).
    rewrite <- app_assoc, len_app in found. rewrite map_app, sum_of_app in q_is.
    exists p, q. repeat split; auto. lra. }
  unfold sums, starts, ends. setoid_rewrite entry_map'. setoid_rewrite entry_take.
  setoid_rewrite entry_rev'. rewrite len_prefix_sums, Z.add_simpl_r. split.
  - intros (i & j & x & y & ? & in_starts & in_ends & s_is).
    destruct (i <? _), (j <? _); try discriminate.
    destruct (entry _ i) as [p|] eqn:at_i; [|discriminate]. injection in_starts as <-.
    pose proof (entry_range at_i). pose proof (entry_range in_ends) as end_range.
    rewrite len_prefix_sums in end_range.
    destruct (split_at series i) as (before & rest & parts & ?); [lia|].
    destruct (split_at rest k) as (inside & after & -> & ?); [rewrite parts, len_app in *; lia|].
    exists before, inside, after. repeat split; auto.
    destruct (ends_of _ _ _ parts) as (p' & q & at_start & at_end & <-).
    replace (len before + len inside) with (len series - j) in at_end by lia.
    assert (p' = p) as -> by congruence. assert (q = y) as -> by congruence. lra.
  - intros (before & inside & after & parts & ? & s_is).
    destruct (ends_of _ _ _ parts) as (p & q & at_start & at_end & difference).
    apply (f_equal (@Zlength _)) in parts. rewrite !len_app in parts.
    pose proof (len_nonnegative before). pose proof (len_nonnegative after).
    exists (len before), (len after), (- p)%Q, q.
    destruct (Z.ltb_spec (len before) (len series)), (Z.ltb_spec (len after) (len series)); try lia.
    rewrite at_start, <- at_end. repeat split; [lia | f_equal; lia | lra].
Qed.

End Prefixes.

(** ** Gaps *)

Definition total_of (value : option Q -> Q) (series : vector) : Q :=
  fold_left (fun total x => add scale total (value x)) series 0%Q.

Lemma total_of_sum value series : total_of value series == sum_of (map value series).
Proof.
  unfold total_of. induction series as [|x series IH] using rev_ind; [easy|].
  rewrite fold_left_app, map_app, sum_of_app. cbn [fold_left]. rewrite add_sum, IH. cbn. lra.
Qed.

(** How much an entry can improve a window, and how much it can harm one. *)
Definition gain (x : option Q) : Q :=
  match x with Some q => if Qle_bool 0 (signed goal q) then signed goal q else 0 | None => 0 end.
Definition loss (x : option Q) : Q := gain (option_map Qopp x).

Lemma gain_bounds x : (0 <= gain x /\ forall q, x = Some q -> signed goal q <= gain x)%Q.
Proof.
  destruct x as [q|]; [|now split]. cbn [gain]. destruct (Qle_bool 0 _) eqn:sign.
  - apply Qle_bool_iff in sign. split; [easy|]. intros ? [= <-]. lra.
  - rewrite <- not_true_iff_false, Qle_bool_iff in sign. split; [lra|]. intros ? [= <-]. lra.
Qed.

Lemma gains_nonnegative series : (0 <= sum_of (map gain series))%Q.
Proof.
  induction series as [|x series IH]; cbn [map sum_of fold_right]; fold sum_of; [lra|].
  pose proof (proj1 (gain_bounds x)). lra.
Qed.

Definition penalised (penalty : Q) (x : option Q) : Q :=
  match x with Some q => q | None => signed goal (- penalty) end.

Lemma gap_or_not penalty inside : (0 <= penalty)%Q ->
  let sum := signed goal (sum_of (map (penalised penalty) inside)) in
  (sum <= sum_of (map gain inside))%Q /\
  ((sum <= sum_of (map gain inside) - penalty)%Q \/ exists finite, inside = map Some finite).
Proof.
  intro. induction inside as [|x inside [at_most gapped]]; cbn zeta in *.
  { split; [destruct goal; cbn; lra | right; now exists []]. }
  cbn [map sum_of fold_right]. fold sum_of. destruct x as [q|]; cbn [penalised].
  - pose proof (proj2 (gain_bounds (Some q)) q eq_refl).
    split; [destruct goal; cbn [signed] in *; lra|].
    destruct gapped as [? | [finite ->]]; [left | right; now exists (q :: finite)].
    destruct goal; cbn [signed] in *; lra.
  - cbn [gain]. split; [|left]; destruct goal; cbn [signed] in *; lra.
Qed.

Fixpoint longest_run (current longest : Z) (series : vector) : Z :=
  match series with
  | [] => Z.max current longest
  | Some _ :: rest => longest_run (current + 1) longest rest
  | None :: rest => longest_run 0 (Z.max current longest) rest
  end.

Lemma window_fits series k s : window series k s -> k <= longest_run 0 0 series.
Proof.
  intros (before & inside & after & -> & <- & _).
  assert (grows : forall rest current longest,
    Z.max current longest <= longest_run current longest rest).
  { induction rest as [|[?|] rest IH]; intros; cbn [longest_run]; rewrite <- ?IH; lia. }
  assert (runs : forall current longest,
    current + len inside <= longest_run current longest (map Some inside ++ after)).
  { induction inside as [|x inside IH]; intros; cbn [map app longest_run].
    - rewrite <- grows, Zlength_nil. lia.
    - rewrite <- IH, Zlength_cons. lia. }
  enough (from_any : forall current longest, 0 <= current ->
    len inside <= longest_run current longest (before ++ map Some inside ++ after))
    by now apply from_any.
  induction before as [|[?|] before IH]; intros; cbn [app longest_run]; [|apply IH; lia ..].
  rewrite <- runs. lia.
Qed.

(** ** The check *)

Definition check_window_sums (series : vector) shortest (c : vector) (proofs : list proof) : bool :=
  let gains := total_of gain series in
  let penalty := add scale (add scale gains (total_of loss series)) (1 # scale) in
  let prefixes := prefix_sums (penalised penalty) series in
  let possible := Z.min (len c) (longest_run 0 0 series - shortest + 1) in
  let gapped := add scale gains (- penalty) in
  let plausible r output :=
    match output with
    | Some m => (r <? possible) &&& Qlt_bool gapped (signed goal m)
    | None => possible <=? r
    end in
  (1 <=? shortest) &&& (0 <? len c) &&& (shortest + len c - 1 <=? len series) &&&
  Qle_bool 0 penalty &&& all plausible c &&&
  match proofs with
  | [] => possible <=? 0
  | [by_proof] =>
      final goal scale (starts prefixes) (ends prefixes) (len series - shortest - possible + 1)
        (rev' (take possible c)) by_proof
  | _ => false
  end.

Lemma R10_window_sums series shortest c proofs :
  check_window_sums series shortest c proofs = true -> window_sums goal series shortest c.
Proof.
  unfold check_window_sums. set (penalty := add scale _ (1 # scale)). set (possible := Z.min _ _).
  intros [[[ranges ?%Qle_bool_iff]%both_true plausible]%both_true proved]%both_true r inside.
  split_checks. pose proof (all_true plausible r _ (item_entry c r inside)) as here.
  cbv beta in here. destruct (entry c r) as [m|] eqn:in_c; [|intros s ?%window_fits; lia].
  apply both_true in here as [early%Z.ltb_lt no_gap%Qlt_bool_true].
  rewrite add_sum, total_of_sum in no_gap.
  destruct proofs as [|proof [|]]; try lia. apply final_sound in proved.
  assert (sizes : len (take possible c) = possible) by (rewrite len_take; lia).
  specialize (proved (possible - 1 - r)). rewrite len_rev', entry_rev', sizes, entry_take in proved.
  replace (possible - 1 - (possible - 1 - r)) with r in proved by lia.
  replace (_ + (possible - 1 - r)) with (len series - (shortest + r)) in proved by lia.
  rewrite (proj2 (Z.ltb_lt _ _) early), in_c in proved.
  destruct proved as [(s & member & s_is) above]; [lia|].
  assert (unchanged : forall finite, map (penalised penalty) (map Some finite) = finite).
  { intro. rewrite map_map. apply map_id. }
  split.
  - apply R10_pairs in member as (before & part & after & parts & size_is & sum_is); [|lia].
    destruct (gap_or_not penalty part) as [_ [gapped | [finite ->]]]; [easy | exfalso |].
    + (* A window with a gap is worse than m. *)
      rewrite parts, !map_app, !sum_of_app in no_gap.
      pose proof (gains_nonnegative before). pose proof (gains_nonnegative after).
      clearbody penalty. destruct goal; cbn [signed] in *; lra.
    + exists s. split; [|easy]. exists before, finite, after.
      now rewrite len_map, unchanged in *.
  - intros t (before & finite & after & ? & ? & ?). apply above, R10_pairs; [lia|].
    exists before, (map Some finite), after. now rewrite len_map, unchanged.
Qed.

End Subsums.
