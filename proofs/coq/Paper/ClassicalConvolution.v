(** * From the classical convolution to the max-plus convolution (Section 6 of the paper)

    What Algorithms 1 and 2 share. The vectors are a = (a_0, ..., a_n) and b = (b_0, ..., b_m). *)

From Coq Require Import Lra Lia ZArith QArith.
From Maxcon Require Specification.
From Maxcon.Paper Require Import Symbols RealSums Gaps.

(** ** Definitions *)

(** The n of (a_0, ..., a_n). *)
Definition last_index {A} (a : list A) : nat := length a - 1.

(** The outputs 0, ..., n + m. The list [seq first count] counts up from [first]. *)
Definition outputs {A} (a b : list A) : list nat := seq 0 (last_index a + last_index b + 1).

(** The i with max (0, k - m) <= i <= min (k, n). Subtraction of natural numbers stops at 0. *)
Definition indices {A} (a b : list A) (k : nat) : list nat :=
  let first := (k - last_index b)%nat in
  seq first (Nat.min k (last_index a) + 1 - first).

(** Entry k of the classical convolution of x and y. *)
Definition star (x y : list R) (k : nat) : R :=
  sum (fun i => nth i x 0 * nth (k - i) y 0) (indices x y k).

(** The vector (t^a_0, ..., t^a_n). *)
Definition powers (t : R) (a : list Z) : list R := map (fun x => t ** IZR x) a.

(** The length of the shorter vector, min (n, m) + 1. No output has more pairs than that. *)
Definition shorter_length (a b : list Z) : R := INR (Nat.min (length a) (length b)).

Definition as_vector (a : list Z) : Specification.vector := map (fun x => Some (inject_Z x)) a.

(** c is the whole max-plus convolution, in the sense that the proved checker uses too. *)
Definition is_max_convolution (a b c : list Z) : Prop :=
  length c = (length a + length b - 1)%nat /\
  Specification.convolution Specification.Max (as_vector a) (as_vector b) 0 (as_vector c).

(** ** The sums of the pairs of one output *)

Definition pair_sum (a b : list Z) (k i : nat) : Z := (nth i a 0 + nth (k - i) b 0)%Z.

(** The paper's v^(k). *)
Definition terms (a b : list Z) (k : nat) : list R :=
  map IZR (map (pair_sum a b k) (indices a b k)).

Lemma length_by_last_index {A} (a : list A) : a <> [] -> length a = S (last_index a).
Proof. unfold last_index. destruct a; simpl; [contradiction | lia]. Qed.

Lemma nth_map_inside {A B} (f : A -> B) a i default other :
  (i < length a)%nat -> nth i (map f a) other = f (nth i a default).
Proof.
  intros inside. rewrite (nth_indep _ other (f default)); [apply map_nth | now rewrite map_length].
Qed.

(** An entry of the specification's vector is finite exactly at the places of the list. *)
Lemma entry_as_vector a : forall i x,
  Specification.entry (as_vector a) i = Some x <->
  exists place, i = Z.of_nat place /\ (place < length a)%nat /\ x = inject_Z (nth place a 0%Z).
Proof.
  unfold Specification.entry. induction a as [| head rest IH]; intros i x; simpl.
  - split; [discriminate | intros (place & _ & inside & _); lia].
  - destruct (Z.eqb_spec i 0) as [-> | later]; [| rewrite IH]; split.
    + intros [= <-]. exists 0%nat. repeat split. lia.
    + intros ([| place] & is_0 & _ & ->); [reflexivity | lia].
    + intros (place & ? & ? & ?). exists (S place). repeat split; (assumption || lia).
    + intros ([| place] & ? & ? & ?); [lia |]. exists place. repeat split; (assumption || lia).
Qed.

Lemma entry_at_place a place :
  (place < length a)%nat ->
  Specification.entry (as_vector a) (Z.of_nat place) = Some (inject_Z (nth place a 0%Z)).
Proof. intros inside. apply entry_as_vector. now exists place. Qed.

Section TwoVectors.
  Variables a b : list Z.
  Hypothesis a_nonempty : a <> [].
  Hypothesis b_nonempty : b <> [].

  Let length_a := length_by_last_index a a_nonempty.
  Let length_b := length_by_last_index b b_nonempty.

  Lemma in_indices k i :
    In i (indices a b k) <-> (i <= k /\ i < length a /\ k - i < length b)%nat.
  Proof. unfold indices. rewrite in_seq, length_a, length_b. lia. Qed.

  Lemma terms_nonempty k : In k (outputs a b) -> terms a b k <> [].
  Proof.
    intros inside empty. apply in_seq in inside. apply length_zero_iff_nil in empty.
    unfold terms, indices in empty. rewrite !map_length, seq_length in empty. lia.
  Qed.

  Lemma terms_are_few k : N (terms a b k) <= shorter_length a b.
  Proof.
    apply le_INR. unfold terms, indices.
    rewrite !map_length, seq_length, length_a, length_b. lia.
  Qed.

  (** The idea of both algorithms: t^x t^y = t^(x + y), so one classical convolution evaluates F at
      every v^(k). *)
  Lemma star_of_powers t k : star (powers t a) (powers t b) k = F (terms a b k) t.
  Proof.
    unfold star, F, terms. rewrite !sum_map.
    replace (indices (powers t a) (powers t b) k) with (indices a b k)
      by (unfold indices, last_index, powers; now rewrite !map_length).
    apply sum_ext. intros i inside. apply in_indices in inside.
    unfold powers, pair_sum. rewrite !(nth_map_inside _ _ _ 0%Z) by lia.
    now rewrite plus_IZR, Rpower_plus.
  Qed.

  (** The paper's v^(k) lists the set of sums that the specification describes. *)
  Lemma sums_are_the_terms k s :
    Specification.sums (Specification.entry (as_vector a)) (Specification.entry (as_vector b))
      (Z.of_nat k) s <->
    exists i, In i (indices a b k) /\ (s == inject_Z (pair_sum a b k i))%Q.
  Proof.
    unfold pair_sum. split.
    - intros (? & ? & x & y & total & in_a & in_b & is_sum).
      apply entry_as_vector in in_a as (i & -> & i_inside & ->).
      apply entry_as_vector in in_b as (j & -> & j_inside & ->).
      exists i. rewrite in_indices, inject_Z_plus. replace (k - i)%nat with j by lia.
      split; [lia | assumption].
    - intros (i & inside & is_sum). apply in_indices in inside. rewrite inject_Z_plus in is_sum.
      exists (Z.of_nat i), (Z.of_nat (k - i)). do 2 eexists.
      rewrite !entry_at_place by lia. repeat split; [lia | exact is_sum].
  Qed.

  Lemma M_is_best k top :
    In k (outputs a b) -> M (terms a b k) = IZR top ->
    Specification.best Specification.Max
      (Specification.sums (Specification.entry (as_vector a)) (Specification.entry (as_vector b))
         (Z.of_nat k))
      (Some (inject_Z top)).
  Proof.
    intros is_output is_top. split.
    - pose proof (M_is_an_entry _ (terms_nonempty k is_output)) as attained.
      rewrite is_top in attained. unfold terms in attained. rewrite map_map in attained.
      apply in_map_iff in attained as (i & <-%eq_IZR & inside).
      eexists. split; [| reflexivity]. apply sums_are_the_terms. now exists i.
    - intros s (i & inside & is_sum)%sums_are_the_terms.
      simpl. rewrite is_sum, <- Zle_Qle. apply le_IZR. rewrite <- is_top.
      now apply M_is_greatest, in_map, in_map.
  Qed.

  (** So an algorithm is right if it gives the maximum of v^(k) at each output k. *)
  Lemma max_convolution_by_outputs (output : nat -> Z) :
    (forall k top, In k (outputs a b) -> M (terms a b k) = IZR top -> output k = top) ->
    is_max_convolution a b (map output (outputs a b)).
  Proof.
    intros finds_the_maximum.
    assert (count : length (outputs a b) = (last_index a + last_index b + 1)%nat)
      by apply seq_length.
    split; [rewrite map_length, count, length_a, length_b; lia |].
    intros r inside. unfold as_vector in inside. rewrite Zlength_correct, !map_length in inside.
    replace r with (Z.of_nat (Z.to_nat r)) in * by lia. set (k := Z.to_nat r) in *.
    assert (is_output : In k (outputs a b)) by (apply in_seq; lia).
    destruct (integers_IZR _ _ (M_is_an_entry _ (terms_nonempty k is_output))) as [top is_top].
    rewrite entry_at_place, (nth_map_inside _ _ _ 0%nat) by (rewrite ?map_length; lia).
    unfold outputs. rewrite seq_nth by lia. simpl (0 + k)%nat.
    rewrite (finds_the_maximum k top) by assumption.
    now apply M_is_best.
  Qed.
End TwoVectors.

(** ** There is exactly one answer, and Coq can compute it *)

Definition direct_maxima (a b : list Z) : list Z :=
  map (fun k => greatest (map (pair_sum a b k) (indices a b k))) (outputs a b).

Lemma direct_maxima_are_right a b :
  a <> [] -> b <> [] -> is_max_convolution a b (direct_maxima a b).
Proof.
  intros a_nonempty b_nonempty.
  apply max_convolution_by_outputs; try assumption. intros k top _ is_top.
  apply eq_IZR. now rewrite <- M_of_integers.
Qed.

Lemma max_convolution_is_unique a b c c' :
  is_max_convolution a b c -> is_max_convolution a b c' -> c = c'.
Proof.
  assert (at_most : forall c c' k, is_max_convolution a b c -> is_max_convolution a b c' ->
                    (k < length c)%nat -> (nth k c 0 <= nth k c' 0)%Z).
  { (* An entry of the first is a sum, and the entry of the second bounds every sum. *)
    clear. intros c c' k [count best] [count' best'] inside.
    specialize (best (Z.of_nat k)). specialize (best' (Z.of_nat k)).
    rewrite entry_at_place, Zlength_correct in best, best' by lia.
    destruct best as [(s & is_sum & attains) _]; [unfold as_vector; rewrite map_length; lia |].
    destruct best' as [_ bounds]; [unfold as_vector; rewrite map_length; lia |].
    rewrite Zle_Qle, <- attains. now apply bounds. }
  intros first second.
  assert (length c = length c') by (destruct first, second; congruence).
  apply (nth_ext _ _ 0%Z 0%Z); [assumption |]. intros k inside.
  apply Z.le_antisymm; apply at_most; (assumption || lia).
Qed.
