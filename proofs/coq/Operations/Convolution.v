(** * One convolution of rational vectors, by its proof

    Multiplying by the scale makes every entry an integer, and negating turns a minimum into a
    maximum. Lemma R1 takes over from there. Every operation calls on [final] or [intermediate]. *)

From Maxcon Require Export Normalise Direct.

Definition signed (goal : sense) (q : Q) : Q := match goal with Max => q | Min => - q end.

(** ** Fractions *)

Definition is_whole (scale : positive) (q : Q) : bool :=
  Zpos (Qden (rescale scale q)) =? Zpos scale.
Definition scaled (scale : positive) (q : Q) : Z := Qnum (rescale scale q).

Lemma scaled_value scale q : is_whole scale q = true -> q == scaled scale q # scale.
Proof.
  unfold is_whole, scaled. intros [= denominator]%Z.eqb_eq. rewrite <- (rescale_same scale q) at 1.
  destruct (rescale scale q). cbn in *. now subst.
Qed.

Section Convolution.
Variables (goal : sense) (scale : positive).

Definition to_integer (q : Q) : Z := scaled scale (signed goal q).

Definition all_whole (v : vector) : bool :=
  all (fun _ x => match x with Some q => is_whole scale (signed goal q) | None => true end) v.

Lemma integer_order {a b c i j r x y m} :
  all_whole a = true -> all_whole b = true -> all_whole c = true ->
  entry a i = Some x -> entry b j = Some y -> entry c r = Some m ->
  (to_integer x + to_integer y <= to_integer m -> no_better goal (x + y) m) /\
  (to_integer m <= to_integer x + to_integer y -> no_better goal m (x + y)).
Proof.
  intros a_whole b_whole c_whole x_is%entry_item y_is%entry_item m_is%entry_item.
  apply (all_true a_whole), scaled_value in x_is. apply (all_true b_whole), scaled_value in y_is.
  apply (all_true c_whole), scaled_value in m_is. unfold to_integer.
  assert (monotone : forall u v, u <= v -> (u # scale <= v # scale)%Q).
  { intros u v ?. unfold Qle. cbn. nia. }
  split; intro order; apply monotone in order;
    rewrite <- Qinv_plus_distr, <- x_is, <- y_is, <- m_is in order;
    destruct goal; cbn [signed no_better] in *; lra.
Qed.

Definition to_integers : vector -> integers := map' (option_map to_integer).

Lemma item_to_integers v i n :
  item (to_integers v) i = Some (Some n) <-> exists x, entry v i = Some x /\ n = to_integer x.
Proof.
  unfold to_integers, entry. rewrite item_map'. split.
  - destruct (item v i) as [[x|]|]; intros [= <-]. eauto.
  - intros (x & found & ->). destruct (item v i); [now subst | discriminate].
Qed.

(** ** A proof by steps *)

Definition outputs_exist (a b : vector) (first size : Z) : bool :=
  (0 <? size) &&& (0 <=? first) &&& (first + size <=? len a + len b - 1).

(** Nothing is shown about a missing output that is not [claimed]. *)
Definition check_argument (a b : vector) first (c : vector) claimed (proof : argument) : bool :=
  let (x, y) := if swap proof then (b, a) else (a, b) in
  outputs_exist a b first (len c) &&& all_whole a &&& all_whole b &&& all_whole c &&&
  is_whole scale (slope proof) &&& is_whole scale (unit_size proof) &&&
  (0 <? scaled scale (unit_size proof)) &&&
  check_normalised (scaled scale (slope proof)) (scaled scale (unit_size proof))
    (to_integers x) (to_integers y) first (to_integers c) claimed proof.

Lemma check_argument_sound a b first c claimed proof :
  check_argument a b first c claimed proof = true ->
  forall r, 0 <= r < len c -> claimed r = true ->
  best goal (sums (entry a) (entry b) (first + r)) (entry c r).
Proof.
  intros passed r inside is_claimed.
  assert (all_whole a = true /\ all_whole b = true /\ all_whole c = true /\
          is_output (to_integers a) (to_integers b) (first + r) (option_map to_integer (entry c r)))
    as (a_whole & b_whole & c_whole & above & reached).
  { assert (in_c : item (to_integers c) r = Some (option_map to_integer (entry c r))).
    { unfold to_integers. now rewrite item_map', item_entry. }
    unfold check_argument in passed.
    destruct (swap proof); apply both_true in passed as [[? ?%Z.ltb_lt]%both_true passed];
      split_checks; do 3 (split; [assumption|]).
    - eapply is_output_swap, R1_normalise; eassumption.
    - eapply R1_normalise; eassumption. }
  apply best_intro.
  - intros s (i & j & x & y & sum_is & in_a & in_b & s_is).
    destruct (above i j (to_integer x) (to_integer y) sum_is) as (n & n_is & below);
      [apply item_to_integers; eauto ..|].
    destruct (entry c r) as [m|] eqn:in_c; [|discriminate]. injection n_is as <-.
    apply (integer_order a_whole b_whole c_whole in_a in_b in_c) in below.
    exists m. split; [easy|]. clear - below s_is. by_sense goal.
  - intros m in_c. rewrite in_c in reached.
    destruct (reached _ eq_refl) as (i & j & u & v & sum_is & in_a & in_b & reaches).
    apply item_to_integers in in_a as (x & in_a & ->), in_b as (y & in_b & ->).
    apply (integer_order a_whole b_whole c_whole in_a in_b in_c) in reaches.
    exists (x + y)%Q. split; [|easy]. now exists i, j, x, y.
Qed.

(** ** Results that the claim states, and results that only a proof holds *)

Definition final (a b : vector) (first : Z) (c : vector) (by_proof : proof) : bool :=
  match by_proof with
  | Argued _ proof => check_argument a b first c (fun _ => true) proof
  | Direct =>
      outputs_exist a b first (len c) &&&
      equal (drop first (directly goal scale a b (first + len c))) c
  end.

Lemma final_sound a b first c proof :
  final a b first c proof = true -> convolution goal a b first c.
Proof.
  destruct proof as [|outputs proof]; intros passed r inside.
  - apply both_true in passed as [in_range [_ same]%equal_true].
    unfold outputs_exist in in_range. split_checks.
    destruct (directly_convolution goal scale a b (first + len c)) as [size_is each]; [lia|].
    specialize (same r). unfold entry at 1 in same. rewrite item_drop in same by lia.
    refine (best_same_entry _ (each (first + r) _) same). lia.
  - now apply (check_argument_sound _ _ _ _ _ _ passed).
Qed.

Definition intermediate (a b : vector) (size : Z) (by_proof : proof) : option vector :=
  match by_proof with
  | Argued c _ => if (len c =? size) &&& final a b 0 c by_proof then Some c else None
  | Direct => if outputs_exist a b 0 size then Some (directly goal scale a b size) else None
  end.

Lemma intermediate_sound a b size proof c : intermediate a b size proof = Some c ->
  len c = size /\ convolution goal a b 0 c.
Proof.
  unfold intermediate. destruct proof as [|outputs proof].
  - destruct (outputs_exist a b 0 size) eqn:in_range; intros [= <-].
    unfold outputs_exist in in_range. split_checks. apply directly_convolution. lia.
  - destruct (_ &&& _) eqn:passed; intros [= <-].
    apply both_true in passed as [?%Z.eqb_eq ?%final_sound]. now split.
Qed.

End Convolution.
