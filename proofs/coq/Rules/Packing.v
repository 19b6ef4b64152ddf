(** * Lemma R7: one long product of integers multiplies two polynomials

    Write each list of coefficients as the digits of an integer in base 2^w. If no coefficient of
    the product reaches 2^w, nothing carries, and they are the digits of the integers' product. *)

From Maxcon Require Export Lists.

Definition digit (l : list Z) (k : Z) : Z := match item l k with Some d => d | None => 0 end.

Fixpoint numeral (base : Z) (digits : list Z) : Z :=
  match digits with [] => 0 | d :: rest => d + base * numeral base rest end.

Lemma digit_cons d l k : digit (d :: l) k = if k =? 0 then d else digit l (k - 1).
Proof. unfold digit. cbn [item]. now destruct (k =? 0). Qed.

Lemma digit_negative l k : k < 0 -> digit l k = 0.
Proof. intro. unfold digit. now rewrite (proj2 (item_none l k)) by lia. Qed.

Lemma digit_tl l k : 0 <= k -> digit (tl l) k = digit l (k + 1).
Proof.
  intro. destruct l as [|d l]; [reflexivity|]. rewrite digit_cons, Z.add_simpl_r.
  destruct (Z.eqb_spec (k + 1) 0); [lia | reflexivity].
Qed.

Lemma digits_unique base k : 0 <= k -> forall l l',
  (forall n, 0 <= n -> 0 <= digit l n < base) -> (forall n, 0 <= n -> 0 <= digit l' n < base) ->
  numeral base l = numeral base l' -> digit l k = digit l' k.
Proof.
  assert (first_digit : forall l l', 0 <= digit l 0 < base -> 0 <= digit l' 0 < base ->
    numeral base l = numeral base l' ->
    numeral base (tl l) = numeral base (tl l') /\ digit l 0 = digit l' 0).
  { intros l l' ? ? same. apply (Z.div_mod_unique base); auto.
    destruct l, l'; cbn [numeral tl digit item Z.eqb] in *; lia. }
  revert k. refine (natlike_ind _ _ _).
  - intros l l' small small' same. apply first_digit; auto with zarith.
  - intros k ? IH l l' small small' same. unfold Z.succ. rewrite <- !digit_tl by easy. apply IH.
    + intros n ?. rewrite digit_tl by easy. apply small. lia.
    + intros n ?. rewrite digit_tl by easy. apply small'. lia.
    + apply first_digit; auto with zarith.
Qed.

(** ** The product of polynomials, by definition. The checker never runs this. *)

Fixpoint plus (x y : list Z) : list Z :=
  match x, y with
  | [], _ => y
  | _, [] => x
  | a :: x, b :: y => a + b :: plus x y
  end.

Fixpoint times (x y : list Z) : list Z :=
  match x with [] => [] | a :: x => plus (map (Z.mul a) y) (0 :: times x y) end.

Lemma digit_times a x y k : digit (times (a :: x) y) k = a * digit y k + digit (times x y) (k - 1).
Proof.
  assert (digit_plus : forall u v n, digit (plus u v) n = digit u n + digit v n).
  { induction u as [|b u IH]; intros [|c v] n; cbn [plus]; try (change (digit [] n) with 0; lia).
    rewrite !digit_cons, IH. now destruct (n =? 0). }
  cbn [times]. rewrite digit_plus, digit_cons. f_equal.
  - unfold digit. rewrite item_map. destruct (item y k); cbn; lia.
  - destruct (Z.eqb_spec k 0); [|easy]. rewrite digit_negative; lia.
Qed.

Lemma numeral_times base x y : numeral base (times x y) = numeral base x * numeral base y.
Proof.
  assert (numeral_plus : forall u v, numeral base (plus u v) = numeral base u + numeral base v).
  { induction u as [|b u IH]; intros [|c v]; cbn [plus numeral]; rewrite ?IH; lia. }
  assert (numeral_scaled : forall a v, numeral base (map (Z.mul a) v) = a * numeral base v).
  { induction v as [|b v IH]; cbn [map numeral]; rewrite ?IH; lia. }
  induction x as [|a x IH]; [reflexivity|]. cbn [times].
  rewrite numeral_plus, numeral_scaled. cbn [numeral]. rewrite IH. lia.
Qed.

Definition total (l : list Z) : Z := fold_left Z.add l 0.

Lemma total_cons a l : total (a :: l) = a + total l.
Proof. unfold total. rewrite !fold_symmetric by (intros; lia). reflexivity. Qed.

Lemma digit_times_bounds x y top : (forall a, In a x -> 0 <= a) ->
  (forall k, 0 <= digit y k <= top) -> forall k, 0 <= digit (times x y) k <= total x * top.
Proof.
  intros nonnegative bounded. induction x as [|a x IH]; intro k; [cbn; lia|].
  rewrite digit_times, total_cons. specialize (IH (fun b later => nonnegative b (or_intror later))).
  specialize (IH (k - 1)). specialize (bounded k). specialize (nonnegative a (or_introl eq_refl)).
  nia.
Qed.

(** ** Packing by halves, which takes nearly linear time *)

Fixpoint pair_up (width : Z) (l done : list Z) : list Z :=
  match l with
  | [] => rev' done
  | [a] => rev' (a :: done)
  | a :: b :: rest => pair_up width rest (a + Z.shiftl b width :: done)
  end.

Lemma pair_up_done width : forall l done, pair_up width l done = rev done ++ pair_up width l [].
Proof.
  fix IH 1. intros [|a [|b rest]] done; cbn [pair_up].
  - now rewrite rev'_rev, app_nil_r.
  - now rewrite rev'_rev.
  - rewrite IH, (IH _ [_]). cbn [rev]. now rewrite <- app_assoc.
Qed.

Lemma numeral_pair_up width : 0 <= width ->
  forall l, numeral (2 ^ (width + width)) (pair_up width l []) = numeral (2 ^ width) l.
Proof.
  intro. fix IH 1. intros [|a [|b rest]]; cbn [pair_up].
  - reflexivity.
  - cbn [rev' rev_append numeral]. lia.
  - rewrite pair_up_done. cbn [rev app numeral].
    rewrite IH, Z.shiftl_mul_pow2, Z.pow_add_r by easy. ring.
Qed.

Fixpoint pack (rounds : nat) (width : Z) (l : list Z) : option Z :=
  match l, rounds with
  | [], _ => Some 0
  | [a], _ => Some a
  | _, O => None
  | _, S rounds => pack rounds (width + width) (pair_up width l [])
  end.

Lemma pack_numeral rounds : forall width l n, 0 <= width ->
  pack rounds width l = Some n -> numeral (2 ^ width) l = n.
Proof.
  induction rounds as [|rounds IH]; intros width [|a [|b rest]] n ? packed;
    try discriminate; try (injection packed as <-; cbn [numeral]; lia).
  rewrite <- numeral_pair_up by easy. apply IH; [lia | exact packed].
Qed.

(** ** Finding the digits and their width

    These two need no proof, because [multiply] packs the digits again and compares. *)

Fixpoint unpack (depth : nat) (width count n : Z) (later : list Z) : list Z :=
  match depth with
  | O => n :: later
  | S depth =>
      if count <=? 1 then n :: later else
      let half := count / 2 in
      let high := Z.shiftr n (width * half) in
      unpack depth width half (n - Z.shiftl high (width * half))
        (unpack depth width (count - half) high later)
  end.

Fixpoint width_for (tries : nat) (n width : Z) : Z :=
  match tries with
  | O => width
  | S tries => if Z.shiftr n width =? 0 then width else width_for tries n (width + width / 16 + 1)
  end.

Definition multiply (x y : list Z) : option (list Z) :=
  let top := Z.max 0 (greatest_of y) in
  let width := Z.abs (width_for 400 (total x * top) 1) in
  let base := Z.shiftl 1 width in
  match pack 40 width x, pack 40 width y with
  | Some packed_x, Some packed_y =>
      let product := packed_x * packed_y in
      let digits := unpack 40 width (len x + len y - 1) product [] in
      if all (fun _ a => 0 <=? a) x &&& all (fun _ b => 0 <=? b) y &&& (total x * top <? base) &&&
         all (fun _ d => (0 <=? d) &&& (d <? base)) digits &&&
         match pack 40 width digits with Some again => again =? product | None => false end
      then Some digits else None
  | _, _ => None
  end.

Lemma R7_multiply x y digits : multiply x y = Some digits ->
  forall k, digit digits k = digit (times x y) k.
Proof.
  unfold multiply. set (top := Z.max _ _). generalize (width_for 400 (total x * top) 1).
  intro signed. pose proof (Z.abs_nonneg signed) as whole. set (width := Z.abs signed) in *.
  rewrite Z.shiftl_1_l. assert (0 < 2 ^ width) by now apply Z.pow_pos_nonneg.
  destruct (pack 40 width x) as [packed_x|] eqn:x_is; [|discriminate].
  destruct (pack 40 width y) as [packed_y|] eqn:y_is; [|discriminate].
  generalize (unpack 40 width (len x + len y - 1) (packed_x * packed_y) []). intro found.
  destruct (_ &&& _) eqn:checks; [|discriminate]. intros [= ->] k.
  apply both_true in checks
    as [[[[x_signs y_signs]%both_true fits]%both_true small]%both_true same].
  destruct (pack 40 width digits) as [again|] eqn:digits_are; [|discriminate].
  apply pack_numeral in x_is, y_is, digits_are; try exact whole.
  destruct (Z.lt_ge_cases k 0); [now rewrite !digit_negative|].
  apply (digits_unique (2 ^ width)); [easy | | | rewrite numeral_times; lia].
  - intros n _. unfold digit. destruct (item digits n) as [d|] eqn:place; [|lia].
    apply (all_true small) in place. split_checks. lia.
  - intros n _. enough (0 <= digit (times x y) n <= total x * top) by lia.
    apply digit_times_bounds.
    + intros a member%(all_In x_signs). lia.
    + intro j. unfold digit. destruct (item y j) as [b|] eqn:place; [|lia].
      pose proof (all_true y_signs j b place).
      assert (b <= greatest_of y) by (apply greatest_of_bounds, item_In; eauto). cbv beta in *. lia.
Qed.
