(** * Lists with integer indices

    Every function here that the checker runs is tail recursive, since its lists have millions of
    items. Each comes with the lemma that gives its items. *)

From Coq Require Export Bool Lia ZifyBool.
From Maxcon Require Export Specification.

(** [a &&& b] does not evaluate b if a is false, even under [vm_compute], which [&&] would. *)
Notation "a &&& b" := (match a with true => b | false => false end)
  (at level 40, left associativity).
Notation "a ||| b" := (match a with true => true | false => b end)
  (at level 50, left associativity).

Lemma both_true (a b : bool) : a &&& b = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

(** Turn each hypothesis [a &&& b = true] into one for a and one for b. *)
Ltac split_checks :=
  repeat match goal with
  | H : _ &&& _ = true |- _ => apply both_true in H; destruct H
  end.

(** Halving a count this often leaves 1. It bounds the depth of recursions that work by halves. *)
Definition halvings (count : Z) : nat := Z.to_nat (Z.log2_up count).

Section Lists.
Context {A : Type}.
Implicit Types (l : list A) (a : A).

Lemma len_nonnegative l : 0 <= len l.
Proof. rewrite Zlength_correct. lia. Qed.

Lemma len_app l l' : len (l ++ l') = len l + len l'.
Proof. rewrite !Zlength_correct, app_length. lia. Qed.

Lemma item_none l : forall i, item l i = None <-> ~ 0 <= i < len l.
Proof.
  induction l as [|head rest IH]; intro i; cbn [item].
  - rewrite Zlength_nil. split; [lia | reflexivity].
  - rewrite Zlength_cons. pose proof (len_nonnegative rest).
    destruct (Z.eqb_spec i 0).
    + split; [discriminate | lia].
    + rewrite IH. lia.
Qed.

Lemma item_range {l i a} : item l i = Some a -> 0 <= i < len l.
Proof.
  intro found. assert (~ ~ 0 <= i < len l); [|lia].
  rewrite <- item_none. congruence.
Qed.

Lemma item_exists l i : 0 <= i < len l -> exists a, item l i = Some a.
Proof. destruct (item l i) eqn:found; [eauto|]. now apply item_none in found. Qed.

Lemma item_In l a : In a l <-> exists i, item l i = Some a.
Proof.
  induction l as [|head rest IH]; cbn [In item].
  - split; [easy | now intros []].
  - rewrite IH. split.
    + intros [-> | [i found]]; [now exists 0|].
      exists (i + 1). pose proof (item_range found).
      destruct (Z.eqb_spec (i + 1) 0); [lia|]. now rewrite Z.add_simpl_r.
    + intros [i found]. destruct (i =? 0); [left; congruence | eauto].
Qed.

Lemma item_app l l' : forall i,
  item (l ++ l') i = if i <? len l then item l i else item l' (i - len l).
Proof.
  induction l as [|head rest IH]; intro i; cbn [app item].
  - rewrite Zlength_nil, Z.sub_0_r. destruct (Z.ltb_spec i 0); [apply item_none; lia | easy].
  - rewrite IH, Zlength_cons. pose proof (len_nonnegative rest).
    destruct (Z.eqb_spec i 0), (Z.ltb_spec i (Z.succ (len rest))), (Z.ltb_spec (i - 1) (len rest));
      try lia; try reflexivity.
    f_equal. lia.
Qed.

(** ** Reversing and joining *)

Lemma rev'_rev l : rev' l = rev l.
Proof. symmetry. apply rev_alt. Qed.

Lemma len_rev' l : len (rev' l) = len l.
Proof. now rewrite rev'_rev, !Zlength_correct, rev_length. Qed.

Lemma item_rev' l i : item (rev' l) i = item l (len l - 1 - i).
Proof.
  induction l as [|head rest IH]; [reflexivity|].
  pose proof (len_rev' rest) as same. rewrite rev'_rev in *. cbn [rev].
  rewrite item_app, same, IH, Zlength_cons. cbn [item].
  destruct (Z.ltb_spec i (len rest)), (Z.eqb_spec (Z.succ (len rest) - 1 - i) 0),
    (Z.eqb_spec (i - len rest) 0); try lia; try reflexivity.
  - f_equal. lia.
  - symmetry. apply item_none. lia.
Qed.

Definition append l l' := rev_append (rev' l) l'.

Lemma append_app l l' : append l l' = l ++ l'.
Proof. unfold append. now rewrite rev_append_rev, rev'_rev, rev_involutive. Qed.

Lemma In_rev_append a l l' : In a (rev_append l l') <-> In a l \/ In a l'.
Proof. now rewrite rev_append_rev, in_app_iff, <- in_rev. Qed.

(** ** Dropping the first n items *)

Fixpoint drop (n : Z) l : list A :=
  match l with
  | [] => []
  | _ :: rest => if n <=? 0 then l else drop (n - 1) rest
  end.

Lemma item_drop l : forall n i, 0 <= n -> 0 <= i -> item (drop n l) i = item l (n + i).
Proof.
  induction l as [|head rest IH]; intros n i ? ?; [reflexivity|]. cbn [drop].
  destruct (Z.leb_spec n 0).
  - f_equal. lia.
  - rewrite IH by lia. cbn [item]. destruct (Z.eqb_spec (n + i) 0); [lia|]. f_equal. lia.
Qed.

(** ** Testing the items, numbered from [index], that come before number [stop] *)

Fixpoint all_from (test : Z -> A -> bool) (index stop : Z) l : bool :=
  match l with
  | [] => true
  | a :: rest =>
      if index <? stop then test index a &&& all_from test (index + 1) stop rest else true
  end.

Lemma all_from_true {test stop l} : forall {index}, all_from test index stop l = true ->
  forall i a, item l i = Some a -> index + i < stop -> test (index + i) a = true.
Proof.
  induction l as [|head rest IH]; intros index passed i a found before; [discriminate|].
  pose proof (item_range found). cbn [all_from item] in *.
  destruct (Z.ltb_spec index stop); [|lia]. split_checks.
  destruct (Z.eqb_spec i 0) as [-> | ?].
  - rewrite Z.add_0_r. congruence.
  - replace (index + i) with (index + 1 + (i - 1)) by lia. apply IH; auto. lia.
Qed.

Definition all (test : Z -> A -> bool) l : bool := all_from test 0 (len l) l.

Lemma all_true {test l} : all test l = true -> forall i a, item l i = Some a -> test i a = true.
Proof.
  intros passed i a found. apply (all_from_true passed i a found).
  apply item_range in found. lia.
Qed.

Lemma all_In {test l} : all (fun _ => test) l = true -> forall a, In a l -> test a = true.
Proof. intros passed a [i found]%item_In. exact (all_true passed i a found). Qed.

End Lists.

Section Mapping.
Context {A B : Type}.

Lemma item_map (f : A -> B) l : forall i, item (map f l) i = option_map f (item l i).
Proof. induction l as [|head rest IH]; intro i; cbn; [easy|]. now destruct (i =? 0). Qed.

(** ** Applying a function to each index and item *)

Fixpoint map_onto (f : Z -> A -> B) (index : Z) (l : list A) (done : list B) : list B :=
  match l with
  | [] => rev' done
  | a :: rest => map_onto f (index + 1) rest (f index a :: done)
  end.

Definition indexed_map (f : Z -> A -> B) (l : list A) : list B := map_onto f 0 l [].

Lemma map_onto_done f l : forall index done,
  map_onto f index l done = rev done ++ map_onto f index l [].
Proof.
  induction l as [|head rest IH]; intros index done; cbn [map_onto].
  - now rewrite rev'_rev, app_nil_r.
  - rewrite IH, (IH _ [_]). cbn. now rewrite <- app_assoc.
Qed.

Lemma item_indexed_map f l i : item (indexed_map f l) i = option_map (f i) (item l i).
Proof.
  unfold indexed_map. change (f i) with (f (0 + i)). generalize 0. revert i.
  induction l as [|head rest IH]; intros i index; [reflexivity|].
  cbn [map_onto]. rewrite map_onto_done. cbn [rev app item].
  destruct (Z.eqb_spec i 0) as [-> | ?]; [now rewrite Z.add_0_r|].
  rewrite IH. do 2 f_equal. lia.
Qed.

Lemma len_indexed_map f l : len (indexed_map f l) = len l.
Proof.
  unfold indexed_map. generalize 0.
  induction l as [|head rest IH]; intro index; [reflexivity|].
  cbn [map_onto]. rewrite map_onto_done. cbn [rev app]. now rewrite !Zlength_cons, IH.
Qed.

Definition map' (f : A -> B) (l : list A) : list B := indexed_map (fun _ => f) l.

Lemma map'_map f l : map' f l = map f l.
Proof.
  unfold map', indexed_map. generalize 0.
  induction l as [|head rest IH]; intro index; [reflexivity|].
  cbn [map_onto]. now rewrite map_onto_done, IH.
Qed.

Lemma item_map' f l i : item (map' f l) i = option_map f (item l i).
Proof. apply item_indexed_map. Qed.

Lemma len_map' f l : len (map' f l) = len l.
Proof. apply len_indexed_map. Qed.

(** ** Collecting what a function returns, from the items before number [stop] *)

Fixpoint select_from (f : Z -> A -> option B) (index stop : Z) (l : list A) (done : list B) :=
  match l with
  | [] => rev' done
  | a :: rest =>
      if index <? stop
      then select_from f (index + 1) stop rest
             match f index a with Some b => b :: done | None => done end
      else rev' done
  end.

Lemma In_select_from f stop b l : forall index done,
  In b (select_from f index stop l done) <->
  In b done \/ exists i a, item l i = Some a /\ index + i < stop /\ f (index + i) a = Some b.
Proof.
  induction l as [|head rest IH]; intros index done; cbn [select_from].
  { rewrite rev'_rev, <- in_rev. split; [auto | now intros [? | (? & ? & ? & ?)]]. }
  destruct (Z.ltb_spec index stop).
  - rewrite IH. split.
    + intros [earlier | (i & a & found & ? & ?)].
      * destruct (f index head) eqn:result; [destruct earlier as [<- | ?]|]; auto.
        right. exists 0, head. now rewrite Z.add_0_r.
      * right. exists (i + 1), a. pose proof (item_range found). cbn [item].
        destruct (Z.eqb_spec (i + 1) 0); [lia|].
        rewrite Z.add_simpl_r. now replace (index + (i + 1)) with (index + 1 + i) by lia.
    + intros [? | (i & a & found & ? & result)].
      * left. destruct (f index head); cbn; auto.
      * cbn [item] in found. destruct (Z.eqb_spec i 0) as [-> | ?].
        -- injection found as ->. rewrite Z.add_0_r in result. rewrite result. cbn. auto.
        -- right. exists (i - 1), a. now replace (index + 1 + (i - 1)) with (index + i) by lia.
  - rewrite rev'_rev, <- in_rev. split; [auto|].
    intros [? | (i & a & found%item_range & ? & ?)]; [easy | lia].
Qed.

Definition select (f : Z -> A -> option B) (l : list A) : list B := select_from f 0 (len l) l [].

Lemma In_select f l b : In b (select f l) <-> exists i a, item l i = Some a /\ f i a = Some b.
Proof.
  unfold select. rewrite In_select_from. split.
  - intros [[] | (i & a & ? & ? & ?)]. eauto.
  - intros (i & a & found & ?). right. exists i, a. now pose proof (item_range found).
Qed.

End Mapping.

(** ** Keeping the items that pass a test *)

Definition keep {A} (test : A -> bool) : list A -> list A :=
  select (fun _ a => if test a then Some a else None).

Lemma In_keep {A} test (l : list A) a : In a (keep test l) <-> In a l /\ test a = true.
Proof.
  unfold keep. rewrite In_select, item_In. split.
  - intros (i & b & found & kept). destruct (test b) eqn:?; [|easy]. injection kept as <-. eauto.
  - intros [[i found] passed]. exists i, a. now rewrite passed.
Qed.

(** ** The list of f(0), ..., f(n - 1) *)

Definition tabulate {A} (n : Z) (f : Z -> A) : list A :=
  indexed_map (fun i _ => f i) (Z.iter n (cons tt) []).

Lemma len_tabulate {A} n (f : Z -> A) : len (tabulate n f) = Z.max 0 n.
Proof.
  unfold tabulate. rewrite len_indexed_map. destruct n as [|n|n]; try reflexivity. cbn [Z.iter].
  induction n as [|n IH] using Pos.peano_ind; [reflexivity|].
  rewrite Pos.iter_succ, Zlength_cons, IH. lia.
Qed.

Lemma item_tabulate {A} n (f : Z -> A) i : 0 <= i < n -> item (tabulate n f) i = Some (f i).
Proof.
  intro inside. pose proof (len_tabulate n f) as size. unfold tabulate in *.
  rewrite len_indexed_map in size. rewrite item_indexed_map.
  destruct (item_exists (Z.iter n (cons tt) []) i) as [? ->]; [lia | reflexivity].
Qed.

(** ** The greatest and the least of some integers, or 0 if there are none *)

Definition greatest_of (l : list Z) : Z := fold_left Z.max l (hd 0 l).
Definition least_of (l : list Z) : Z := fold_left Z.min l (hd 0 l).

Lemma greatest_of_bounds l a : In a l -> a <= greatest_of l.
Proof.
  unfold greatest_of. generalize (hd 0 l). intros start member.
  assert (either : In a l \/ a <= start) by auto. clear member. revert start either.
  induction l as [|head rest IH]; cbn; intros start either; [tauto|].
  apply IH. destruct either as [[-> | ?] | ?]; auto; right; lia.
Qed.

Lemma least_of_bounds l a : In a l -> least_of l <= a.
Proof.
  unfold least_of. generalize (hd 0 l). intros start member.
  assert (either : In a l \/ start <= a) by auto. clear member. revert start either.
  induction l as [|head rest IH]; cbn; intros start either; [tauto|].
  apply IH. destruct either as [[-> | ?] | ?]; auto; right; lia.
Qed.

Lemma greatest_exists (l : list Z) : l <> [] -> exists m, In m l /\ forall a, In a l -> a <= m.
Proof.
  induction l as [|head [|next rest] IH]; intro nonempty; [easy | |].
  - exists head. split; [now left|]. now intros a [-> | []].
  - destruct IH as (m & member & above); [easy|]. exists (Z.max head m). split.
    + destruct (Z.max_spec head m) as [[_ ->] | [_ ->]]; [now right | now left].
    + intros a [-> | later%above]; lia.
Qed.

(** ** The finite entries of a vector of any kind of number *)

Definition finite_entries {A} : list (option A) -> list A := select (fun _ x => x).

Lemma In_finite_entries {A} (v : list (option A)) i a :
  item v i = Some (Some a) -> In a (finite_entries v).
Proof. intro found. apply In_select. eauto. Qed.

(** ** Mapping with a state that is passed from each item to the next *)

Section Scan.
Context {State A B : Type} (next : State -> A -> State * B).

Fixpoint scan_onto (state : State) (l : list A) (done : list B) : list B :=
  match l with
  | [] => rev' done
  | a :: rest => let (state, b) := next state a in scan_onto state rest (b :: done)
  end.

Definition scan (state : State) (l : list A) : list B := scan_onto state l [].

Lemma scan_cons state a l :
  scan state (a :: l) = snd (next state a) :: scan (fst (next state a)) l.
Proof.
  assert (onto : forall l state done, scan_onto state l done = rev done ++ scan state l).
  { clear. unfold scan. induction l as [|a l IH]; intros state done; cbn [scan_onto].
    - now rewrite rev'_rev, app_nil_r.
    - destruct (next state a) as [state' b]. rewrite IH, (IH _ [b]).
      cbn. now rewrite <- app_assoc. }
  unfold scan at 1. cbn [scan_onto]. destruct (next state a). now rewrite onto.
Qed.

Lemma len_scan l : forall state, len (scan state l) = len l.
Proof. induction l as [|a l IH]; intro; [easy|]. now rewrite scan_cons, !Zlength_cons, IH. Qed.

End Scan.
