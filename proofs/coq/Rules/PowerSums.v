(** * Lemma R7, continued: F(t) at every output, from one product

    With t = p / q, an entry g between 0 and R has the whole weight p^g q^(R - g) = q^R t^g. The
    product of the two polynomials of weights lists F(t) at each output, times a power of q. *)

From Coq Require Import Qpower Lqa.
From Maxcon Require Export Table Rounding Packing.

(** The entries that a product keeps, with [None] in the other places. *)
Definition kept := list (option Z).

(** The sums of the kept pairs of output k. *)
Fixpoint pair_sums (x y : kept) (k : Z) : list Z :=
  match x with
  | [] => []
  | a :: x =>
      match a, item y k with
      | Some g, Some (Some h) => g + h :: pair_sums x y (k - 1)
      | _, _ => pair_sums x y (k - 1)
      end
  end.

Lemma In_pair_sums y s x : forall k, In s (pair_sums x y k) <->
  exists i g h, item x i = Some (Some g) /\ item y (k - i) = Some (Some h) /\ s = g + h.
Proof.
  induction x as [|a x IH]; intro k; [split; [easy | now intros (? & ? & ? & ? & _)]|].
  assert (here_or_later : In s (pair_sums (a :: x) y k) <->
    (exists g h, a = Some g /\ item y k = Some (Some h) /\ s = g + h) \/
    In s (pair_sums x y (k - 1))).
  { cbn [pair_sums]. destruct a as [g|], (item y k) as [[h|]|]; cbn [In]; split; auto;
      try (intros [(? & ? & [=] & [=] & ?) | ?]; subst; auto).
    intros [<- | ?]; eauto 6. }
  rewrite here_or_later, IH. cbn [item]. split.
  - intros [(g & h & -> & ? & ?) | (i & g & h & in_x & in_y & ?)].
    + exists 0, g, h. now rewrite Z.sub_0_r.
    + exists (i + 1), g, h. pose proof (item_range in_x). destruct (Z.eqb_spec (i + 1) 0); [lia|].
      rewrite Z.add_simpl_r. now replace (k - (i + 1)) with (k - 1 - i) by lia.
  - intros (i & g & h & in_x & in_y & ?). destruct (Z.eqb_spec i 0) as [-> | ?].
    + left. exists g, h. rewrite Z.sub_0_r in in_y. now injection in_x.
    + right. exists (i - 1), g, h. now replace (k - 1 - (i - 1)) with (k - i) by lia.
Qed.

(** ** An output has no more kept pairs than either side has kept entries *)

Definition is_kept (a : option Z) : Z := if a then 1 else 0.
Definition number_kept (x : kept) : Z := total (map' is_kept x).

Lemma number_kept_cons a x : number_kept (a :: x) = is_kept a + number_kept x.
Proof. unfold number_kept. rewrite !map'_map. apply total_cons. Qed.

Lemma pairs_at_most_left y x : forall k, len (pair_sums x y k) <= number_kept x.
Proof.
  induction x as [|a x IH]; intro k; [reflexivity|]. specialize (IH (k - 1)).
  rewrite number_kept_cons. cbn [pair_sums].
  destruct a, (item y k) as [[?|]|]; rewrite ?Zlength_cons; cbn [is_kept]; lia.
Qed.

Fixpoint kept_up_to (y : kept) (k : Z) : Z :=
  match y with [] => 0 | b :: y => (if k <? 0 then 0 else is_kept b) + kept_up_to y (k - 1) end.

Lemma kept_up_to_facts y : forall k, 0 <= kept_up_to y k <= number_kept y /\
  kept_up_to y k = kept_up_to y (k - 1) + match item y k with Some b => is_kept b | None => 0 end.
Proof.
  induction y as [|b y IH]; intro k; [cbn; lia|]. specialize (IH (k - 1)).
  rewrite number_kept_cons. cbn [kept_up_to item].
  assert (0 <= is_kept b) by now destruct b.
  destruct (Z.eqb_spec k 0), (Z.ltb_spec k 0), (Z.ltb_spec (k - 1) 0); try lia.
  rewrite (proj2 (item_none y (k - 1))) in IH; lia.
Qed.

Lemma pairs_at_most_right y x k : len (pair_sums x y k) <= number_kept y.
Proof.
  transitivity (kept_up_to y k); [|apply kept_up_to_facts].
  revert k. induction x as [|a x IH]; intro k; [apply kept_up_to_facts|]. specialize (IH (k - 1)).
  rewrite (proj2 (kept_up_to_facts y k)). cbn [pair_sums].
  destruct a, (item y k) as [[?|]|]; rewrite ?Zlength_cons; cbn [is_kept]; lia.
Qed.

(** ** Weights *)

(** [Z.pow] multiplies n times. This squares. *)
Definition power (a n : Z) : Z := match n with Zpos n => pow_pos Z.mul a n | _ => 1 end.

Lemma power_Qpower a n : 0 <= n -> inject_Z (power a n) == inject_Z a ^ n.
Proof.
  destruct n as [|n|n]; intro whole; [reflexivity | | lia]. clear whole.
  cbn [power Qpower]. unfold Qpower_positive.
  induction n as [n IH | n IH |]; cbn [pow_pos]; now rewrite ?inject_Z_mult, ?IH.
Qed.

Definition highest (x : kept) : Z := Z.max 0 (greatest_of (finite_entries x)).

Lemma highest_bounds x i g : item x i = Some (Some g) -> g <= highest x.
Proof. intros member%In_finite_entries%greatest_of_bounds. unfold highest. lia. Qed.

Definition nonnegative (x : kept) : Prop := forall i g, item x i = Some (Some g) -> 0 <= g.

Section Weights.
Variable t : Q.
Hypothesis t_positive : (0 < t)%Q.

Definition weight (top : Z) (a : option Z) : Z :=
  match a with Some g => power (Qnum t) g * power (Zpos (Qden t)) (top - g) | None => 0 end.

Definition scaling (top : Z) : Q := inject_Z (power (Zpos (Qden t)) top).

Lemma scaling_positive top : 0 <= top -> (0 < scaling top)%Q.
Proof. intro. unfold scaling. rewrite power_Qpower by easy. now apply Qpower_0_lt. Qed.

Lemma weight_value top g : 0 <= g <= top -> inject_Z (weight top (Some g)) == scaling top * t ^ g.
Proof.
  intro. unfold weight, scaling. rewrite inject_Z_mult, !power_Qpower by lia.
  set (q := inject_Z (Zpos (Qden t))).
  assert (numerator : inject_Z (Qnum t) == t * q) by (unfold Qeq; cbn; lia).
  replace top with (top - g + g) at 2 by lia.
  rewrite numerator, Qmult_power, Qpower_plus by easy. ring.
Qed.

Lemma weighted_product top_x top_y y x :
  (forall g, In (Some g) x -> 0 <= g <= top_x) ->
  (forall j h, item y j = Some (Some h) -> 0 <= h <= top_y) ->
  forall k, inject_Z (digit (times (map (weight top_x) x) (map (weight top_y) y)) k) ==
            scaling top_x * scaling top_y * F t (pair_sums x y k).
Proof.
  intros x_range y_range. induction x as [|a x IH]; intro k; [cbn; ring|].
  cbn [map pair_sums]. rewrite digit_times, inject_Z_plus, inject_Z_mult.
  rewrite IH by (intros; apply x_range; now right). unfold digit. rewrite item_map.
  destruct a as [g|]; [|cbn [weight]; ring].
  destruct (item y k) as [[h|]|] eqn:in_y; cbn [option_map F]; [|cbn [weight]; ring ..].
  rewrite (weight_value top_x g), (weight_value top_y h), Qpower_plus; [ring | lra | eauto |].
  apply x_range. now left.
Qed.

Definition power_sums (x y : kept) : option (table Q) :=
  let (top_x, top_y) := (highest x, highest y) in
  let shrink := Qinv (scaling top_x * scaling top_y) in
  option_map (fun digits => table_of (map' (fun d => inject_Z d * shrink)%Q digits))
    (multiply (map' (weight top_x) x) (map' (weight top_y) y)).

Definition F_at (row : table Q) (k : Z) : Q :=
  match lookup row k with Some f => f | None => 0%Q end.

Lemma R7_power_sums x y row : nonnegative x -> nonnegative y -> power_sums x y = Some row ->
  forall k, F_at row k == F t (pair_sums x y k).
Proof.
  intros x_signs y_signs. unfold power_sums.
  destruct (multiply _ _) as [digits|] eqn:product; [|discriminate]. intros [= <-] k.
  assert (0 < scaling (highest x))%Q by (apply scaling_positive, Z.le_max_l).
  assert (0 < scaling (highest y))%Q by (apply scaling_positive, Z.le_max_l).
  transitivity (inject_Z (digit digits k) / (scaling (highest x) * scaling (highest y)))%Q.
  - unfold F_at, digit. rewrite lookup_item. cbn [items table_of]. rewrite item_map'.
    now destruct (item digits k).
  - rewrite (R7_multiply _ _ _ product), !map'_map, weighted_product.
    + field. lra.
    + intros g [i found]%item_In. eauto using highest_bounds.
    + eauto using highest_bounds.
Qed.

End Weights.
