(** * Lemma R11, part 2: the sub-additive closure, by squaring until nothing changes *)

From Maxcon Require Export Convolution.

Section Closure.
Variables (scale : positive) (curve : vector).

(** s is a sum of entries of the curve whose indices add up to k. *)
Definition split_of (k : Z) (s : Q) : Prop := exists n, choice (repeat (Dense curve) n) k s.

Lemma splits_join i j x y s : split_of i x -> split_of j y -> s == x + y -> split_of (i + j) s.
Proof.
  intros [m one] [n other]. exists (m + n)%nat. revert i x s one H.
  induction m as [|m IH]; intros i x s one s_is.
  - destruct one as [-> ?]. destruct n; cbn in *.
    + split; [easy | lra].
    + destruct other as (k & u & v & ? & ? & ?). exists k, u, v. repeat split; auto. lra.
  - destruct one as (k & u & v & ? & rest & ?). exists k, u, (v + y)%Q.
    repeat split; [easy | | lra]. replace (i + j - k) with (i - k + j) by lia. now apply (IH _ v).
Qed.

Definition at_most (g : vector) (k : Z) (x : Q) : Prop :=
  exists y, entry g k = Some y /\ (y <= x)%Q.

(** What stays true of the curve g through every squaring. *)
Record invariant (g : vector) : Prop := {
  same_length : len g = len curve;
  made_of_splits : forall k x, entry g k = Some x -> exists s, split_of k s /\ s == x;
  under_the_curve : forall k x, entry curve k = Some x -> at_most g k x;
  empty_sum : at_most g 0 0;
}.

Lemma squaring_keeps g next : invariant g -> len next = len g -> convolution Min g g 0 next ->
  invariant next.
Proof.
  intros [size_is splits under (zero & at_zero & ?)] same squared.
  assert (lowers : forall k x, at_most g k x -> at_most next k x).
  { intros k x (y & found & ?). pose proof (entry_range found).
    destruct (@best_bound _ _ _ (y + zero)%Q (squared k ltac:(lia))) as (m & ? & below).
    - exists k, 0, y, zero. repeat split; auto. lia.
    - exists m. cbn in below. split; [easy | lra]. }
  split; [lia | | auto | apply lowers; now exists zero].
  intros k m found. specialize (squared k (entry_range found)). rewrite found in squared.
  destruct squared as [(s & (i & j & x & y & sum_is & in_i & in_j & ?) & ?) _].
  apply splits in in_i as (x' & one & ?), in_j as (y' & other & ?).
  exists m. split; [|easy]. replace k with (i + j) by lia.
  apply (splits_join _ _ _ _ _ one other). lra.
Qed.

(** A curve that is its own square is sub-additive, so no split is below it. *)
Lemma fixed_point_is_closure g : invariant g ->
  (forall k, 0 <= k < len g -> best Min (sums (entry g) (entry g) k) (entry g k)) ->
  forall k, 0 <= k < len g -> best Min (split_of k) (entry g k).
Proof.
  intros [size_is splits under empty] square k [_ early]. apply best_intro.
  - intros s [n chosen]. revert k s early chosen. induction n as [|n IH]; intros k s early.
    + intros [-> ?]. destruct empty as (y & ? & ?). exists y. split; [easy | cbn; lra].
    + intros (i & x & y & (x' & in_i & ?)%under & rest & ?). pose proof (entry_range in_i).
      apply IH in rest as (y' & in_rest & ?); [|lia]. pose proof (entry_range in_rest).
      destruct (@best_bound _ _ _ (x' + y')%Q (square k ltac:(lia))) as (m & ? & ?).
      * exists i, (k - i), x', y'. repeat split; auto. lia.
      * exists m. cbn [no_better] in *. split; [easy | lra].
  - intros m (s & ? & ?)%splits. exists s. split; [easy | cbn; lra].
Qed.

Fixpoint square_until_fixed (g c : vector) (proofs : list proof) : bool :=
  match proofs with
  | [] => false
  | by_proof :: later =>
      match intermediate Min scale g g (len g) by_proof with
      | Some next =>
          if equal next g then (len later =? 0) &&& equal g c else square_until_fixed next c later
      | None => false
      end
  end.

Lemma square_until_fixed_sound c proofs : forall g, invariant g ->
  square_until_fixed g c proofs = true -> closure curve c.
Proof.
  induction proofs as [|proof later IH]; intros g holds passed; [discriminate|].
  cbn [square_until_fixed] in passed.
  destruct (intermediate _ _ _ _ _ _) as [next|] eqn:square; [|discriminate].
  apply intermediate_sound in square as [size_is square].
  destruct (equal next g) eqn:fixed; [|now apply (IH next); [apply (squaring_keeps g)|]].
  apply equal_true in fixed as [_ fixed]. apply both_true in passed as [_ [? is_c]%equal_true].
  split; [destruct holds; lia|]. intros k inside. refine (best_same_entry _ _ (is_c k)).
  apply fixed_point_is_closure; [easy | | lia].
  intros n ?. refine (best_same_entry _ (square n _) (fixed n)). lia.
Qed.

End Closure.

Definition check_closure scale (curve c : vector) (proofs : list proof) : bool :=
  match curve with
  | start :: rest =>
      match start with Some x => Qle_bool 0 x | None => true end &&&
      square_until_fixed scale (Some 0%Q :: rest) c proofs
  | [] => false
  end.

Lemma R11_closure scale curve c proofs :
  check_closure scale curve c proofs = true -> closure curve c.
Proof.
  destruct curve as [|start rest]; [discriminate|]. intros [sign passed]%both_true.
  refine (square_until_fixed_sound _ _ _ _ _ _ passed). split.
  - now rewrite !Zlength_cons.
  - intros k x found. exists x. split; [|easy].
    rewrite entry_cons in found. destruct (Z.eqb_spec k 0) as [-> | ?].
    + injection found as <-. now exists 0%nat.
    + exists 1%nat, k, x, 0%Q. cbn [has_entry]. rewrite entry_cons.
      destruct (Z.eqb_spec k 0); [easy|]. repeat split; [easy | lia | lra].
  - intros k x. unfold at_most. rewrite !entry_cons. destruct (k =? 0); intros found.
    + subst start. exists 0%Q. now apply Qle_bool_iff in sign.
    + exists x. split; [easy | lra].
  - now exists 0%Q.
Qed.
