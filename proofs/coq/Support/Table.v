(** * Tables: lists that can be entered at any index in logarithmic time

    A table is a list together with a balanced tree of its suffixes, which share their cells with
    it. This serves as an array both in the extracted program and under [vm_compute], and needs
    neither axioms nor mutable state. *)

From Maxcon Require Export Lists.

Section Table.
Context {A : Type}.

Inductive tree :=
| Leaf (start : Z) (suffix : list A)
| Node (middle : Z) (before after : tree).

Fixpoint descend (t : tree) (i : Z) : list A :=
  match t with
  | Leaf start suffix => drop (i - start) suffix
  | Node middle before after => if i <? middle then descend before i else descend after i
  end.

(** The tree for [count] indices from [start] on. If [depth] runs out it is only slower. *)
Fixpoint build (depth : nat) (start count : Z) (suffix : list A) : tree :=
  match depth with
  | O => Leaf start suffix
  | S depth =>
      if count <=? 4 then Leaf start suffix else
      let half := count / 2 in
      Node (start + half)
        (build depth start half suffix)
        (build depth (start + half) (count - half) (drop half suffix))
  end.

Lemma descend_build depth : forall start count suffix i n, start <= i -> 0 <= n ->
  item (descend (build depth start count suffix) i) n = item suffix (i - start + n).
Proof.
  induction depth as [|depth IH]; intros start count suffix i n ? ?; cbn [build].
  { apply item_drop; lia. }
  destruct (Z.leb_spec count 4); [apply item_drop; lia|].
  assert (0 <= count / 2) by (apply Z.div_pos; lia).
  cbn [descend]. destruct (Z.ltb_spec i (start + count / 2)).
  - now apply IH.
  - rewrite IH, item_drop by lia. f_equal. lia.
Qed.

Record table := {
  items :> list A;
  size : Z;
  index : tree;
  size_len : size = len items;
  index_items : forall i n, 0 <= i -> 0 <= n -> item (descend index i) n = item items (i + n);
}.

Lemma build_indexes count l i n : 0 <= i -> 0 <= n ->
  item (descend (build (halvings count) 0 count l) i) n = item l (i + n).
Proof. intros. now rewrite descend_build, Z.sub_0_r. Qed.

Definition table_of (l : list A) : table :=
  let count := len l in
  {| items := l; size := count; index := build (halvings count) 0 count l;
     size_len := eq_refl; index_items := build_indexes count l |}.

Lemma table_range {t : table} {i a} : item t i = Some a -> 0 <= i < size t.
Proof. rewrite size_len. apply item_range. Qed.

(** The items from index i on, or all of them if i is negative. *)
Definition from (t : table) (i : Z) : list A := descend (index t) (Z.max 0 i).

Lemma item_from t low i : Z.max 0 low <= i -> item (from t low) (i - Z.max 0 low) = item t i.
Proof. intro. unfold from. rewrite index_items by lia. f_equal. lia. Qed.

Definition lookup (t : table) (i : Z) : option A :=
  if i <? 0 then None else hd_error (descend (index t) i).

Lemma lookup_item t i : lookup t i = item t i.
Proof.
  unfold lookup. destruct (Z.ltb_spec i 0); [symmetry; apply item_none; lia|].
  rewrite <- (Z.add_0_r i) at 2. rewrite <- index_items by lia. now destruct (descend _ _).
Qed.

(** ** Loops over the indices low <= i < high that the table has *)

Definition every (t : table) (low high : Z) (test : Z -> A -> bool) : bool :=
  all_from test (Z.max 0 low) high (from t low).

Lemma every_true {t low high test} : every t low high test = true ->
  forall i a, item t i = Some a -> low <= i < high -> test i a = true.
Proof.
  intros passed i a found inside. pose proof (item_range found).
  rewrite <- (item_from t low) in found by lia.
  replace i with (Z.max 0 low + (i - Z.max 0 low)) by lia.
  apply (all_from_true passed _ _ found). lia.
Qed.

Fixpoint greatest_from (f : Z -> A -> Z) (i stop : Z) (l : list A) (so_far : Z) : Z :=
  match l with
  | [] => so_far
  | a :: rest =>
      if i <? stop then greatest_from f (i + 1) stop rest (Z.max so_far (f i a)) else so_far
  end.

Lemma greatest_from_bounds f stop l : forall i so_far,
  so_far <= greatest_from f i stop l so_far /\
  forall n a, item l n = Some a -> i + n < stop -> f (i + n) a <= greatest_from f i stop l so_far.
Proof.
  induction l as [|head rest IH]; intros i so_far; cbn [greatest_from]; [now split|].
  destruct (Z.ltb_spec i stop).
  - destruct (IH (i + 1) (Z.max so_far (f i head))) as [grows later]. split; [lia|].
    intros n a found ?. cbn [item] in found. destruct (Z.eqb_spec n 0) as [-> | ?].
    + injection found as ->. rewrite Z.add_0_r. lia.
    + replace (i + n) with (i + 1 + (n - 1)) by lia. apply later; [easy | lia].
  - split; [lia|]. intros n a ?%item_range. lia.
Qed.

Definition greatest (t : table) (low high : Z) (f : Z -> A -> Z) : Z :=
  let start := Z.max 0 low in
  match from t low with
  | [] => 0
  | (a :: _) as l => greatest_from f start high l (f start a)
  end.

Lemma greatest_bounds (t : table) low high f i a :
  item t i = Some a -> low <= i < high -> f i a <= greatest t low high f.
Proof.
  intros found inside. pose proof (item_range found).
  rewrite <- (item_from t low) in found by lia.
  unfold greatest. destruct (from t low) as [|head rest]; [discriminate|].
  replace i with (Z.max 0 low + (i - Z.max 0 low)) by lia.
  apply greatest_from_bounds; [easy | lia].
Qed.

Definition gather {B} (t : table) (low high : Z) (f : Z -> A -> option B) : list B :=
  select_from f (Z.max 0 low) high (from t low) [].

Lemma In_gather {B} t low high (f : Z -> A -> option B) b :
  In b (gather t low high f) <-> exists i a, item t i = Some a /\ low <= i < high /\ f i a = Some b.
Proof.
  unfold gather. rewrite In_select_from. split.
  - intros [[] | (n & a & found & ? & ?)]. exists (Z.max 0 low + n), a.
    pose proof (item_range found). unfold from in found. rewrite index_items in found by lia.
    repeat split; auto. lia.
  - intros (i & a & found & ? & ?). right. exists (i - Z.max 0 low), a.
    pose proof (item_range found). rewrite item_from, Zplus_minus by lia. now repeat split.
Qed.

(** ** A part of a table as a list *)

Fixpoint take_onto (n : Z) (l done : list A) : list A :=
  match l with
  | [] => rev' done
  | a :: rest => if n <=? 0 then rev' done else take_onto (n - 1) rest (a :: done)
  end.

Definition take (n : Z) (l : list A) : list A := take_onto n l [].

Lemma take_cons n a l : take n (a :: l) = if n <=? 0 then [] else a :: take (n - 1) l.
Proof.
  assert (onto : forall l n done, take_onto n l done = rev done ++ take n l).
  { clear. unfold take. induction l as [|a l IH]; intros n done; cbn [take_onto].
    - now rewrite rev'_rev, app_nil_r.
    - destruct (n <=? 0); [now rewrite rev'_rev, app_nil_r|].
      rewrite IH, (IH _ [a]). cbn. now rewrite <- app_assoc. }
  unfold take at 1. cbn [take_onto]. now rewrite onto.
Qed.

Lemma item_take l : forall n i, item (take n l) i = if i <? n then item l i else None.
Proof.
  induction l as [|a l IH]; intros n i; [now destruct (i <? n)|].
  rewrite take_cons. destruct (Z.leb_spec n 0).
  - destruct (Z.ltb_spec i n); [|easy]. symmetry. apply item_none. lia.
  - cbn [item]. rewrite IH.
    destruct (Z.eqb_spec i 0), (Z.ltb_spec i n), (Z.ltb_spec (i - 1) (n - 1)); easy || lia.
Qed.

Lemma len_take l : forall n, len (take n l) = Z.max 0 (Z.min n (len l)).
Proof.
  induction l as [|a l IH]; intro n; [cbn; lia|].
  rewrite take_cons, Zlength_cons. pose proof (len_nonnegative l).
  destruct (Z.leb_spec n 0); [rewrite Zlength_nil | rewrite Zlength_cons, IH]; lia.
Qed.

Definition slice (t : table) (low high : Z) : list A := take (high - low) (from t low).

Lemma item_slice t low high n a : 0 <= low ->
  item (slice t low high) n = Some a <-> item t (low + n) = Some a /\ low <= low + n < high.
Proof.
  intro. unfold slice. rewrite item_take. unfold from. rewrite Z.max_r by easy.
  destruct (Z.ltb_spec n (high - low)); [|split; [easy | lia]]. split.
  - intro found. pose proof (item_range found). rewrite index_items in found by lia.
    split; [easy | lia].
  - intros [found ?]. now rewrite index_items by lia.
Qed.

End Table.

Arguments table : clear implicits.
