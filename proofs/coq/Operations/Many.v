(** * Lemma R11, part 1: many vectors, convolved one at a time *)

From Maxcon Require Export Convolution.

(** ** Writing out a sparse vector *)

Definition length_of (v : factor) : Z := match v with Dense v => len v | Sparse n _ => n end.

Fixpoint increasing (low size : Z) (finite : list (Z * Q)) : bool :=
  match finite with
  | [] => true
  | (i, _) :: rest => (low <=? i) &&& (i <? size) &&& increasing (i + 1) size rest
  end.

Lemma increasing_bounds size i x finite : forall low,
  increasing low size finite = true -> In (i, x) finite -> low <= i < size.
Proof.
  induction finite as [|[j y] rest IH]; intros low passed member; [easy|].
  apply both_true in passed as [[? ?]%both_true later].
  destruct member as [[= -> ->] | ?%(IH _ later)]; lia.
Qed.

Definition scatter (place : Z) (finite : list (Z * Q)) : vector -> vector :=
  scan (fun '(place, finite) _ =>
          match finite with
          | (i, x) :: rest =>
              if i =? place then ((place + 1, rest), Some x) else ((place + 1, finite), None)
          | [] => ((place + 1, finite), None)
          end)
    (place, finite).

Lemma entry_scatter size x blank : forall place finite n,
  increasing place size finite = true -> 0 <= n < len blank ->
  entry (scatter place finite blank) n = Some x <-> In (place + n, x) finite.
Proof.
  unfold scatter. induction blank as [|? blank IH]; intros place finite n ordered inside.
  { rewrite Zlength_nil in inside. lia. }
  rewrite Zlength_cons in inside. rewrite scan_cons, entry_cons.
  replace (place + n) with (place + 1 + (n - 1)) by lia.
  destruct finite as [|[i y] rest]; cbn [fst snd].
  { destruct (Z.eqb_spec n 0); [easy|]. apply IH; [easy | lia]. }
  cbn [increasing] in ordered. apply both_true in ordered as [[? ?]%both_true later].
  pose proof (increasing_bounds size (place + 1 + (n - 1)) x rest _ later) as beyond.
  destruct (Z.eqb_spec i place) as [-> | ?], (Z.eqb_spec n 0) as [-> | ?]; cbn [fst snd].
  - split; [intros [= ->]; left; f_equal; lia | intros [[= _ ->] | ?%beyond]; [easy | lia]].
  - rewrite IH by (easy || lia). split; [now right | intros [[= ? _] | ?]; [lia | easy]].
  - split; [easy | intros [[= ? _] | ?%beyond]; lia].
  - apply IH; [|lia]. cbn [increasing]. rewrite later.
    destruct (Z.leb_spec (place + 1) i), (i <? size); easy || lia.
Qed.

Definition well_formed (v : factor) : bool :=
  match v with Dense _ => true | Sparse n finite => increasing 0 n finite end.

(** The first [count] entries. *)
Definition written_out (count : Z) (v : factor) : vector :=
  match v with
  | Dense v => take count v
  | Sparse n finite => scatter 0 finite (tabulate (Z.min count n) (fun _ => None))
  end.

Lemma has_entry_range v i x : well_formed v = true -> has_entry v i x -> 0 <= i < length_of v.
Proof. destruct v; [intro; apply entry_range | apply increasing_bounds]. Qed.

Lemma entry_written_out count v i x : well_formed v = true ->
  entry (written_out count v) i = Some x <-> has_entry v i x /\ i < count.
Proof.
  intro formed. pose proof (has_entry_range v i x formed) as range.
  destruct v as [v | n finite]; cbn [written_out has_entry length_of] in *.
  - rewrite entry_take. destruct (Z.ltb_spec i count); split; easy || lia.
  - split.
    + intro found. pose proof (entry_range found) as inside. unfold scatter in inside.
      rewrite len_scan in inside. apply (entry_scatter n) in found; auto.
      rewrite len_tabulate in inside. split; [easy | lia].
    + intros [member ?]. apply (entry_scatter n); auto. apply range in member.
      rewrite len_tabulate. lia.
Qed.

Section Many.
Variables (goal : sense) (scale : positive) (kept : Z).

(** Each of the first [kept] entries of the total is the best of its set. *)
Definition summarises (total : vector) (sets : Z -> Q -> Prop) : Prop :=
  forall k, k < kept -> best goal (sets k) (entry total k).

Definition then_add (sets others : Z -> Q -> Prop) (k : Z) (s : Q) : Prop :=
  exists i x y, sets i x /\ others (k - i) y /\ s == x + y.

(** A sparse vector is cut to the outputs that are kept, and a dense one is not. *)
Definition multiply_by (total : vector) (v : factor) (by_proof : proof) : option vector :=
  let count := match v with Dense entries => len entries | Sparse _ _ => kept end in
  intermediate goal scale total (written_out count v)
    (Z.min kept (len total + length_of v - 1)) by_proof.

Lemma multiply_by_sound total sets v proof next : well_formed v = true ->
  summarises total sets -> multiply_by total v proof = Some next ->
  summarises next (then_add sets (has_entry v)).
Proof.
  intros formed so_far [size_is convolved]%intermediate_sound k early.
  set (b := written_out _ v) in *.
  assert (beaten : forall s, then_add sets (has_entry v) k s -> 0 <= k < len next /\
                             exists t, sums (entry total) (entry b) k t /\ no_better goal s t).
  { intros s (i & x & y & member & in_v & ?). pose proof (has_entry_range _ _ _ formed in_v).
    destruct (best_bound (so_far i ltac:(lia)) member) as (m & in_total & ?).
    pose proof (entry_range in_total). split; [lia|].
    exists (m + y)%Q. split; [|by_sense goal]. exists i, (k - i), m, y.
    repeat split; auto; [lia|]. apply entry_written_out; [easy|].
    split; [easy | destruct v; cbn [length_of] in *; lia]. }
  assert (0 <= k < len next \/ ~ 0 <= k < len next) as [inside | outside] by lia.
  - apply (best_transfer _ (convolved k inside)); [|apply beaten].
    intros s (i & j & m & y & ? & in_total & [in_v _]%entry_written_out & ?); [|easy].
    pose proof (has_entry_range _ _ _ formed in_v).
    specialize (so_far i ltac:(lia)). rewrite in_total in so_far.
    destruct so_far as [(x & ? & ?) _]. exists (x + y)%Q. split; [|by_sense goal].
    exists i, x, y. now replace (k - i) with j by lia.
  - rewrite entry_outside by easy. now intros s [? _]%beaten.
Qed.

Fixpoint multiply_all (total : vector) (vectors : list factor) (proofs : list proof) :=
  match vectors, proofs with
  | [], [] => Some total
  | v :: vectors, by_proof :: proofs =>
      match multiply_by total v by_proof with
      | Some next => multiply_all next vectors proofs
      | None => None
      end
  | _, _ => None
  end.

Lemma multiply_all_sound vectors : (forall v, In v vectors -> well_formed v = true) ->
  forall total sets proofs result, summarises total sets ->
  multiply_all total vectors proofs = Some result ->
  summarises result (then_add sets (choice vectors)).
Proof.
  induction vectors as [|v rest IH]; intros formed total sets [|proof proofs] result so_far passed;
    try discriminate; cbn [multiply_all] in passed; intros k early.
  - injection passed as <-. apply (best_transfer _ (so_far k early)).
    + intros s ?. exists s. split; [|by_sense goal].
      exists k, s, 0%Q. repeat split; auto; [lia | lra].
    + intros s (i & x & y & ? & [? ?] & ?). exists x.
      split; [now replace k with i by lia | by_sense goal].
  - destruct (multiply_by total v proof) as [next|] eqn:step; [|discriminate].
    apply (multiply_by_sound _ sets) in step; auto with datatypes.
    apply (IH (fun v later => formed v (or_intror later)) _ _ _ _ step) in passed.
    (* Addition is associative. *)
    apply (best_same _ (passed k early)). intro s. split.
    + intros (n & xy & z & (i & x & y & ? & ? & ?) & ? & ?). exists i, x, (y + z)%Q.
      repeat split; [easy | | lra]. exists (n - i), y, z.
      now replace (k - i - (n - i)) with (k - n) by lia.
    + intros (i & x & yz & ? & (j & y & z & ? & ? & ?) & ?). exists (i + j), (x + y)%Q, z.
      rewrite Z.sub_add_distr. repeat split; [|easy | lra].
      exists i, x, y. now rewrite Z.add_simpl_l.
Qed.

End Many.

Definition check_many goal scale (vectors : list factor) (c : vector) (proofs : list proof) :=
  (0 <? len c) &&& all (fun _ => well_formed) vectors &&&
  match vectors with
  | v :: rest =>
      match multiply_all goal scale (len c) (written_out (len c) v) rest proofs with
      | Some total => equal total c
      | None => false
      end
  | [] => false
  end.

Lemma R11_many goal scale vectors c proofs :
  check_many goal scale vectors c proofs = true -> convolution_of_all goal vectors c.
Proof.
  intros [[_ checked]%both_true passed]%both_true k inside.
  pose proof (all_In checked) as formed. destruct vectors as [|v rest]; [discriminate|].
  destruct (multiply_all _ _ _ _ _ _) as [total|] eqn:result; [|discriminate].
  apply (multiply_all_sound _ _ _ rest) with (sets := has_entry v) in result; auto with datatypes.
  - apply (best_same_entry _ (result k (proj2 inside))), equal_true, passed.
  - intros i early. apply best_intro.
    + intros x found. exists x.
      split; [apply entry_written_out; auto with datatypes | by_sense goal].
    + intros x [found _]%entry_written_out; auto with datatypes.
      exists x. split; [easy | by_sense goal].
Qed.
