(** * Facts about [best] and [entry], and arithmetic on the rational entries of vectors *)

From Coq Require Export Lqa.
From Maxcon Require Export Table.

(** Decide an inequality that involves [no_better], for a maximum and for a minimum. *)
Ltac by_sense goal := destruct goal; cbn [no_better] in *; lra.

Section Best.
Context {goal : sense} {set : Q -> Prop}.

Lemma best_intro result :
  (forall s, set s -> exists m, result = Some m /\ no_better goal s m) ->
  (forall m, result = Some m -> exists s, set s /\ no_better goal m s) -> best goal set result.
Proof.
  intros above reached. destruct result as [m|].
  - assert (bound : forall s, set s -> no_better goal s m).
    { now intros s (? & [= <-] & ?)%above. }
    split; [|easy]. destruct (reached m eq_refl) as (s & member & ?).
    exists s. split; [easy|]. apply bound in member. by_sense goal.
  - now intros s (? & ? & _)%above.
Qed.

Lemma best_bound {result s} : best goal set result -> set s ->
  exists m, result = Some m /\ no_better goal s m.
Proof. destruct result as [m|]; [intros [_ ?]; eauto | now intros empty ?%empty]. Qed.

Lemma best_unique {m m'} : best goal set (Some m) -> best goal set (Some m') -> m == m'.
Proof.
  intros [(s & member & ?) above] [(s' & member' & ?) above'].
  apply above' in member. apply above in member'. by_sense goal.
Qed.

End Best.

(** Two sets have the same best if each member of either is matched or beaten in the other. *)
Lemma best_transfer {goal} {old : Q -> Prop} (new : Q -> Prop) {result} : best goal old result ->
  (forall s, old s -> exists t, new t /\ no_better goal s t) ->
  (forall t, new t -> exists s, old s /\ no_better goal t s) -> best goal new result.
Proof.
  intros is_best forth back. apply best_intro.
  - intros t (s & member & ?)%back. destruct (best_bound is_best member) as (m & ? & ?).
    exists m. split; [easy | by_sense goal].
  - intros m ->. destruct is_best as [(s & (t & ? & ?)%forth & ?) _].
    exists t. split; [easy | by_sense goal].
Qed.

Lemma best_same {goal} {old : Q -> Prop} (new : Q -> Prop) {result} : best goal old result ->
  (forall s, old s <-> new s) -> best goal new result.
Proof.
  intros is_best same. apply (best_transfer new is_best); intros s member%same; exists s;
    (split; [easy | by_sense goal]).
Qed.

Definition no_better_bool (goal : sense) (x y : Q) : bool :=
  match goal with Max => Qle_bool x y | Min => Qle_bool y x end.

Lemma no_better_bool_true goal x y : no_better_bool goal x y = true <-> no_better goal x y.
Proof. destruct goal; apply Qle_bool_iff. Qed.

Definition Qlt_bool (p q : Q) : bool := negb (Qle_bool q p).

Lemma Qlt_bool_true p q : Qlt_bool p q = true <-> (p < q)%Q.
Proof. unfold Qlt_bool, Qle_bool, Qlt. lia. Qed.

(** ** Entries *)

Lemma entry_item v i x : entry v i = Some x <-> item v i = Some (Some x).
Proof. unfold entry. destruct (item v i); split; congruence. Qed.

Lemma entry_range {v i x} : entry v i = Some x -> 0 <= i < len v.
Proof. intros found%entry_item. exact (item_range found). Qed.

Lemma entry_outside v i : ~ 0 <= i < len v -> entry v i = None.
Proof. intros outside%item_none. unfold entry. now rewrite outside. Qed.

Lemma item_entry v i : 0 <= i < len v -> item v i = Some (entry v i).
Proof. intros [x found]%item_exists. unfold entry. now rewrite found. Qed.

Lemma entry_cons x v i : entry (x :: v) i = if i =? 0 then x else entry v (i - 1).
Proof. unfold entry. cbn [item]. now destruct (i =? 0). Qed.

Lemma entry_map' f v i : entry (map' (option_map f) v) i = option_map f (entry v i).
Proof. unfold entry. rewrite item_map'. now destruct (item v i). Qed.

Lemma entry_rev' v i : entry (rev' v) i = entry v (len v - 1 - i).
Proof. unfold entry. now rewrite item_rev'. Qed.

Lemma entry_take n v i : entry (take n v) i = if i <? n then entry v i else None.
Proof. unfold entry. rewrite item_take. now destruct (i <? n). Qed.

Lemma entry_tabulate n f i : 0 <= i < n -> entry (tabulate n f) i = f i.
Proof. intro. unfold entry. now rewrite item_tabulate. Qed.

Definition entry_in {A} (t : table (option A)) (i : Z) : option A :=
  match lookup t i with Some x => x | None => None end.

Lemma entry_in_table v i : entry_in (table_of v) i = entry v i.
Proof. unfold entry_in. now rewrite lookup_item. Qed.

Definition is_finite (x : option Q) : bool := if x then true else false.
Definition all_finite (v : vector) : bool := all (fun _ => is_finite) v.

Lemma sums_swap a b k s : sums a b k s -> sums b a k s.
Proof.
  intros (i & j & x & y & ? & ? & ? & ?). exists j, i, y, x. repeat split; auto; [lia | lra].
Qed.

(** ** Equal vectors *)

Definition same_entry (x y : option Q) : Prop :=
  match x, y with Some x, Some y => x == y | None, None => True | _, _ => False end.

Fixpoint equal (v w : vector) : bool :=
  match v, w with
  | [], [] => true
  | None :: v, None :: w => equal v w
  | Some x :: v, Some y :: w => Qeq_bool x y &&& equal v w
  | _, _ => false
  end.

Lemma equal_true v : forall w, equal v w = true ->
  len v = len w /\ forall i, same_entry (entry v i) (entry w i).
Proof.
  induction v as [|[x|] v IH]; intros [|[y|] w] passed; try discriminate; [now split | |].
  1: apply both_true in passed as [?%Qeq_bool_iff passed].
  all: apply IH in passed as [? later]; rewrite !Zlength_cons; split; [lia|].
  all: intro i; rewrite !entry_cons; now destruct (i =? 0).
Qed.

Lemma best_same_entry {goal set x} y : best goal set x -> same_entry x y -> best goal set y.
Proof.
  destruct x as [x|], y as [y|]; try easy. intros [(s & ? & ?) above] same. cbn in same. split.
  - exists s. split; [easy | lra].
  - intros t ?%above. by_sense goal.
Qed.

(** ** Addition that keeps the denominator at the certificate's scale

    Plain addition multiplies denominators, so a long sum would have a very long one. *)

Definition rescale (scale : positive) (q : Q) : Q :=
  if Zpos (Qden q) =? Zpos scale then q else
  let scaled := Qnum q * Zpos scale in
  if scaled mod Zpos (Qden q) =? 0 then scaled / Zpos (Qden q) # scale else q.

Lemma rescale_same scale q : rescale scale q == q.
Proof.
  unfold rescale. destruct (_ =? Zpos scale); [easy|].
  destruct (_ =? 0) eqn:divides; [|easy].
  apply Z.eqb_eq, Z.div_exact in divides; [|easy]. unfold Qeq. cbn [Qnum Qden]. lia.
Qed.

Definition add (scale : positive) (p q : Q) : Q :=
  let (p, q) := (rescale scale p, rescale scale q) in
  if Zpos (Qden p) =? Zpos (Qden q) then Qnum p + Qnum q # Qden p else (p + q)%Q.

Lemma add_sum scale p q : add scale p q == p + q.
Proof.
  unfold add.
  transitivity (rescale scale p + rescale scale q)%Q; [|now rewrite !rescale_same].
  destruct (rescale scale p) as [m d], (rescale scale q) as [n d']. cbn [Qnum Qden].
  destruct (Z.eqb_spec (Zpos d) (Zpos d')) as [[= <-] | ?]; [|easy].
  symmetry. apply Qinv_plus_distr.
Qed.
