(** * Lemma R12: deconvolution, output bounds, backlog and delay *)

From Maxcon Require Export Convolution.

Section Service.
Variable scale : positive.

(** ** Part 1: deconvolution is a convolution with -g reversed *)

Definition check_deconvolution (f g c : vector) (by_proof : proof) : bool :=
  all_finite f &&& all_finite c &&& (len c =? len f) &&&
  final Max scale f (map' (option_map Qopp) (rev' g)) (len g - 1) c by_proof.

Lemma R12_deconvolution f g c proof : check_deconvolution f g c proof = true -> deconvolution f g c.
Proof.
  intros [[_ ?%Z.eqb_eq]%both_true convolved%final_sound]%both_true. split; [easy|].
  intros k inside. apply (best_same _ (convolved k inside)). intro s.
  unfold sums. setoid_rewrite entry_map'. setoid_rewrite entry_rev'. split.
  - intros (i & j & x & y' & ? & in_f & in_g & ?).
    destruct (entry g (len g - 1 - j)) as [y|] eqn:?; [|discriminate]. injection in_g as <-.
    exists (len g - 1 - j), x, y. now replace (k + _) with i by lia.
  - intros (u & x & y & in_f & in_g & ?). exists (k + u), (len g - 1 - u), x, (- y)%Q.
    replace (len g - 1 - (len g - 1 - u)) with u by lia. rewrite in_g. repeat split; auto. lia.
Qed.

(** ** Bounds on the output *)

Definition curves_fit (arrivals service : vector) : bool :=
  all_finite arrivals &&& is_finite (entry service 0) &&& (len arrivals <=? len service).

Definition check_output_bound (arrivals service bound : vector) (by_proof : proof) : bool :=
  curves_fit arrivals service &&& (len bound =? len arrivals) &&&
  final Min scale arrivals service 0 bound by_proof.

Lemma R12_output_bound arrivals service bound proof :
  check_output_bound arrivals service bound proof = true -> output_bound arrivals service bound.
Proof. now intros [[_ ?%Z.eqb_eq]%both_true ?%final_sound]%both_true. Qed.

(** ** Part 2: what is served in the first [horizon] steps *)

Definition service_given (arrivals service : vector) (horizon : Z) (by_proof : proof) :=
  let go_on (t : table (option Q)) i := entry_in t (Z.min i (size t - 1)) in
  let (a, b) := (table_of arrivals, table_of service) in
  let arrived i := if i =? 0 then option_map (Qmin 0) (entry arrivals 0) else go_on a i in
  if curves_fit arrivals service
  then intermediate Min scale (tabulate horizon arrived) (tabulate horizon (go_on b)) horizon
         by_proof
  else None.

Lemma service_given_sound arrivals service horizon proof sent :
  service_given arrivals service horizon proof = Some sent ->
  len sent = horizon /\
  forall k, 0 <= k < horizon ->
    best Min (sums (from_rest arrivals) (continued service) k) (entry sent k).
Proof.
  unfold service_given. destruct (curves_fit _ _); [|discriminate].
  intros [<- convolved]%intermediate_sound. split; [easy|]. intros k inside.
  apply (best_same _ (convolved k inside)). intro s.
  split; intros (i & j & x & y & ? & in_a & in_b & ?); exists i, j, x, y.
  - pose proof (entry_range in_a) as i_range. pose proof (entry_range in_b) as j_range.
    rewrite len_tabulate in i_range, j_range.
    now rewrite entry_tabulate, entry_in_table in in_a, in_b by lia.
  - assert (0 <= j) by (apply entry_range in in_b; lia).
    assert (0 <= i).
    { unfold from_rest in in_a. destruct (Z.eqb_spec i 0); [lia|]. apply entry_range in in_a. lia. }
    now rewrite !entry_tabulate, !entry_in_table by lia.
Qed.

(** ** Backlog *)

Definition check_backlog (arrivals service : vector) (value : Q) (time : Z) (by_proof : proof) :=
  match service_given arrivals service (len arrivals) by_proof with
  | Some sent =>
      let sent := table_of sent in
      let fits k arrived :=
        match arrived, entry_in sent k with
        | Some arrived, Some sent =>
            let queue := Qmax 0 (arrived - sent) in
            if k <? time then Qlt_bool queue value
            else if k =? time then Qeq_bool queue value
            else Qle_bool queue value
        | _, _ => false
        end in
      (0 <=? time) &&& (time <? len arrivals) &&& all fits arrivals
  | None => false
  end.

Lemma R12_backlog arrivals service value time proof :
  check_backlog arrivals service value time proof = true -> backlog arrivals service value time.
Proof.
  unfold check_backlog. destruct (service_given _ _ _ _) as [sent|] eqn:given; [|discriminate].
  apply service_given_sound in given as [_ given].
  intros [[? ?]%both_true fits]%both_true. split; [lia|]. intros k inside.
  apply all_true with (i := k) (a := entry arrivals k) in fits; [|now apply item_entry].
  specialize (given k inside). rewrite entry_in_table in fits.
  destruct (entry arrivals k) as [x|], (entry sent k) as [y|]; try discriminate.
  exists x, y. do 2 (split; [easy|]). cbv zeta in *.
  destruct (Z.ltb_spec k time); [|destruct (Z.eqb_spec k time)].
  - apply Qlt_bool_true in fits. repeat split; lia || lra.
  - apply Qeq_bool_iff in fits. repeat split; lia || lra.
  - apply Qle_bool_iff in fits. repeat split; lia || lra.
Qed.

(** ** Delay

    A tree of maxima finds the first time from k on at which an amount has been sent. The search
    needs no proof, because [is_served] tests the time that it finds. *)

Inductive peaks := Time (t : Z) (sent : Q) | Period (peak : Q) (middle : Z) (early late : peaks).

Definition peak_of (tree : peaks) : Q := match tree with Time _ q | Period q _ _ _ => q end.

Fixpoint peaks_of (depth : nat) (start count : Z) (sent : vector) : peaks :=
  let single := Time start (match sent with Some q :: _ => q | _ => 0%Q end) in
  match depth with
  | O => single
  | S depth =>
      if count <=? 1 then single else
      let half := count / 2 in
      let early := peaks_of depth start half sent in
      let late := peaks_of depth (start + half) (count - half) (drop half sent) in
      Period (Qmax (peak_of early) (peak_of late)) (start + half) early late
  end.

Fixpoint first_reaching (tree : peaks) (k : Z) (amount : Q) : option Z :=
  if Qlt_bool (peak_of tree) amount then None else
  match tree with
  | Time t _ => Some t
  | Period _ middle early late =>
      match (if k <? middle then first_reaching early k amount else None) with
      | Some t => Some t
      | None => first_reaching late k amount
      end
  end.

Definition is_served (sent : table (option Q)) (tree : peaks) (k d : Z) (arrived : Q) : bool :=
  match first_reaching tree k arrived with
  | Some t =>
      (k <=? t) &&& (t <=? k + d) &&&
      match entry_in sent t with Some amount => Qle_bool arrived amount | None => false end
  | None => false
  end.

Definition is_waiting (sent : table (option Q)) (k d : Z) (arrived : Q) : bool :=
  every sent k (k + d + 1) (fun _ amount =>
    match amount with Some amount => Qlt_bool amount arrived | None => true end).

(** A wait that never ends is treated as a wait of the whole horizon. *)
Definition check_delay (arrivals service : vector) (value : option Z) time (by_proof : proof) :=
  let horizon := len arrivals + len service - 1 in
  match service_given arrivals service horizon by_proof with
  | Some sent =>
      let tree := peaks_of (halvings horizon) 0 horizon sent in
      let sent := table_of sent in
      let d := match value with Some d => d | None => horizon end in
      let fits k arrived :=
        match arrived with
        | Some x =>
            (if k <? time then is_served sent tree k (d - 1) x
             else match value with Some _ => is_served sent tree k d x | None => true end) &&&
            (if k =? time then is_waiting sent k (d - 1) x else true)
        | None => false
        end in
      (0 <=? time) &&& (time <? len arrivals) &&& all fits arrivals
  | None => false
  end.

Lemma R12_delay arrivals service value time proof :
  check_delay arrivals service value time proof = true -> delay arrivals service value time.
Proof.
  unfold check_delay. set (horizon := _ - 1).
  destruct (service_given _ _ _ _) as [sent|] eqn:given; [|discriminate].
  apply service_given_sound in given as [size_is given].
  generalize (peaks_of (halvings horizon) 0 horizon sent). intro tree.
  set (d := match value with Some d => d | None => horizon end).
  intros [[? ?]%both_true fits]%both_true.
  assert (served : forall k e x, entry arrivals k = Some x ->
    is_served (table_of sent) tree k e x = true -> waits_at_most arrivals service k e).
  { intros k e x arrived. unfold is_served.
    destruct (first_reaching _ _ _) as [t|]; [|discriminate].
    rewrite entry_in_table. intros [[? ?]%both_true enough]%both_true.
    destruct (entry sent t) as [y|] eqn:at_t; [|discriminate]. apply Qle_bool_iff in enough.
    pose proof (entry_range at_t). specialize (given t ltac:(lia)). rewrite at_t in given.
    exists t, x, y. fold horizon. do 2 (split; [lia|]). easy. }
  assert (each : forall k, 0 <= k < len arrivals ->
    (k < time -> waits_at_most arrivals service k (d - 1)) /\
    (time <= k -> value <> None -> waits_at_most arrivals service k d) /\
    (k = time -> ~ waits_at_most arrivals service k (d - 1))).
  { intros k inside. pose proof (all_true fits k _ (item_entry _ k inside)) as here.
    cbv beta in here. destruct (entry arrivals k) as [x|] eqn:arrived; [|discriminate].
    apply both_true in here as [soon late]. repeat split.
    - intro. destruct (Z.ltb_spec k time); [eauto | lia].
    - intros ? ?. destruct (Z.ltb_spec k time), value; try lia; [eauto | easy].
    - intros <- (t & x' & y & ? & ? & ? & sure & ?). rewrite Z.eqb_refl in late.
      assert (x' = x) as -> by congruence. specialize (given t ltac:(lia)).
      apply every_true with (i := t) (a := entry sent t) in late;
        [|apply item_entry; cbn; lia | lia].
      destruct (entry sent t) as [y'|].
      + apply Qlt_bool_true in late. pose proof (best_unique sure given). lra.
      + destruct sure as [(s & ?%given & _) _]. easy. }
  split; [lia|]. destruct value as [steps|]; subst d; repeat split.
  - intros k inside. destruct (Z.lt_ge_cases k time) as [before | ?]; [|now apply each].
    apply each in before as (t & x & y & ? & ?); [|easy]. exists t, x, y. split; [lia | easy].
  - apply each; lia.
  - intros k ?. apply each; lia.
  - intros e (t & x & y & ? & within_horizon & ?). apply (each time); [lia | easy |].
    exists t, x, y. fold horizon in within_horizon. split; [lia | easy].
  - intros k ?. exists (horizon - 1). apply each; lia.
Qed.

End Service.
