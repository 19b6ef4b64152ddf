(** * Lemma A1: a convolution in several dimensions is one convolution of laid-out vectors

    The part of each array that can reach an output is laid out in one vector, with each axis given
    a [pitch] so long that no sum carries from it into another claimed output. *)

From Maxcon Require Export Convolution.

(** ** Laying out a box of positions, with a pitch for each axis *)

Fixpoint position_at (pitches : list Z) (place : Z) : list Z :=
  match pitches with
  | [] => []
  | _ :: later => place / volume later :: position_at later (place mod volume later)
  end.

Definition last_place (pitches box : list Z) : Z := offset pitches (map Z.pred box).

Definition lay_out {A} (pitches box : list Z) (value : list Z -> option A) : list (option A) :=
  tabulate (last_place pitches box + 1) (fun place =>
    let p := position_at pitches place in if inside box p then value p else None).

Definition fits (pitches box : list Z) : Prop :=
  Forall2 (fun pitch n => 1 <= n <= pitch) pitches box.

Lemma inside_cons n box p : inside (n :: box) p = true ->
  exists i rest, p = i :: rest /\ 0 <= i < n /\ inside box rest = true.
Proof. destruct p as [|i rest]; [easy|]. cbn [inside]. exists i, rest. split; [easy | lia]. Qed.

Lemma last_place_bounds {pitches box} : fits pitches box ->
  0 <= last_place pitches box < volume pitches.
Proof.
  unfold last_place. induction 1; cbn [map offset volume fold_right]; fold volume; nia.
Qed.

Lemma position_at_offset {pitches box} : fits pitches box -> forall p, inside box p = true ->
  0 <= offset pitches p <= last_place pitches box /\ position_at pitches (offset pitches p) = p.
Proof.
  induction 1 as [|pitch n pitches box ? later IH]; [now intros [|]|].
  intros p (i & rest & -> & ? & [? decoded]%IH)%inside_cons.
  pose proof (last_place_bounds later). unfold last_place in *. cbn [map offset position_at].
  split; [nia|]. f_equal.
  - symmetry. apply Z.div_unique_pos with (offset pitches rest); lia.
  - rewrite Z.add_comm, Z_mod_plus_full, Z.mod_small; [easy | lia].
Qed.

Lemma offset_position_at {pitches box} : fits pitches box ->
  forall place, 0 <= place < volume pitches -> offset pitches (position_at pitches place) = place.
Proof.
  induction 1 as [|pitch n pitches box ? later IH]; intros place ?; [cbn in *; lia|].
  pose proof (last_place_bounds later). cbn [position_at offset].
  rewrite IH by (apply Z.mod_pos_bound; lia). pose proof (Z.div_mod place (volume pitches)). lia.
Qed.

Lemma entry_lay_out {pitches box} value p : fits pitches box -> inside box p = true ->
  entry (lay_out pitches box value) (offset pitches p) = value p.
Proof.
  intros fit within. destruct (position_at_offset fit p within) as [? decoded].
  unfold lay_out. rewrite entry_tabulate by lia. cbv zeta. now rewrite decoded, within.
Qed.

Lemma lay_out_finite {pitches box value place x} : fits pitches box ->
  entry (lay_out pitches box value) place = Some x ->
  exists p, inside box p = true /\ offset pitches p = place /\ value p = Some x.
Proof.
  intros fit found. pose proof (entry_range found) as range. pose proof (last_place_bounds fit).
  unfold lay_out in *. rewrite len_tabulate in range. rewrite entry_tabulate in found by lia.
  exists (position_at pitches place). cbv zeta in found. destruct (inside _ _); [|discriminate].
  repeat split; [|easy]. apply (offset_position_at fit). lia.
Qed.

(** ** The axes *)

Record axis := Axis { a_length : Z; b_length : Z; c_length : Z; c_first : Z }.

Definition axis_fits (x : axis) : bool :=
  (1 <=? a_length x) && (1 <=? b_length x) && (1 <=? c_length x) && (0 <=? c_first x) &&
  (c_first x + c_length x <=? a_length x + b_length x - 1).

Section Axes.

(** Whether a is missing outside its shape. *)
Variable bare : bool.

(** The coordinates of a, and of b, that can reach an output: where they start, and how many. *)
Definition a_start x :=
  let start := c_first x - b_length x + 1 in if bare then Z.max 0 start else start.
Definition b_start x := if bare then Z.max 0 (c_first x - a_length x + 1) else 0.
Definition c_stop x := c_first x + c_length x.
Definition a_count x := (if bare then Z.min (a_length x) (c_stop x) else c_stop x) - a_start x.
Definition b_count x := (if bare then Z.min (b_length x) (c_stop x) else b_length x) - b_start x.

Definition shift x := c_first x - a_start x - b_start x.
Definition pitch x := Z.max (shift x + c_length x) (a_count x + b_count x - 1 - shift x).

Lemma axis_facts x : axis_fits x = true ->
  1 <= a_count x <= pitch x /\ 1 <= b_count x <= pitch x /\ 1 <= c_length x <= pitch x.
Proof.
  unfold axis_fits, pitch, shift, a_count, b_count, a_start, b_start, c_stop. destruct bare; lia.
Qed.

Lemma boxes_fit axes : forallb axis_fits axes = true ->
  let fit count := fits (map pitch axes) (map count axes) in
  fit a_count /\ fit b_count /\ fit c_length.
Proof.
  induction axes as [|x axes IH]; [repeat constructor|].
  intros [?%axis_facts (? & ? & ?)%IH]%andb_prop. repeat split; now constructor.
Qed.

(** How far the place of the pair (p, q) is from that of output r. *)
Definition distance axes (p q r : list Z) : Z :=
  let place := offset (map pitch axes) in place p + place q - place (map shift axes) - place r.

Definition meet_at axes (p q r : list Z) : Prop :=
  zip Z.add (map a_start axes) p =
  zip Z.sub (zip Z.add (map c_first axes) r) (zip Z.add (map b_start axes) q).

(** Nothing carries: a pair that lands on the place of a claimed output belongs to it. *)
Lemma no_carry axes : forall p q r,
  inside (map a_count axes) p = true -> inside (map b_count axes) q = true ->
  inside (map c_length axes) r = true ->
  Z.abs (distance axes p q r) < volume (map pitch axes) /\
  (distance axes p q r = 0 -> meet_at axes p q r).
Proof.
  induction axes as [|x axes IH]; [now intros|].
  intros p' q' r' (i & p & -> & ? & in_p)%inside_cons (j & q & -> & ? & in_q)%inside_cons
    (k & r & -> & ? & in_r)%inside_cons.
  destruct (IH p q r in_p in_q in_r) as [near same]. set (e := i + j - shift x - k).
  assert (small : - pitch x < e < pitch x) by (unfold pitch; lia).
  replace (distance (x :: axes) _ _ _) with (e * volume (map pitch axes) + distance axes p q r)
    by (unfold distance, e; cbn [map offset]; ring).
  change (volume (map pitch (x :: axes))) with (pitch x * volume (map pitch axes)).
  split; [clear - small near; nia|]. intro zero. assert (e = 0) by (clear - zero near; nia).
  unfold meet_at in *. cbn. f_equal; [unfold e, shift in *; lia | apply same; lia].
Qed.

(** Every pair of a claimed output is among the coordinates that were kept. *)
Lemma pair_is_kept axes : forall r j,
  inside (map c_length axes) r = true -> inside (map b_length axes) j = true ->
  (bare = true ->
   inside (map a_length axes) (zip Z.sub (zip Z.add (map c_first axes) r) j) = true) ->
  exists p q, inside (map a_count axes) p = true /\ inside (map b_count axes) q = true /\
              zip Z.add (map b_start axes) q = j /\ distance axes p q r = 0.
Proof.
  induction axes as [|x axes IH]; [intros [|] [|]; try easy; now exists [], []|].
  intros r' j' (k & r & -> & ? & in_r)%inside_cons (u & j & -> & ? & in_j)%inside_cons in_a.
  assert (bare = true -> 0 <= c_first x + k - u < a_length x /\
    inside (map a_length axes) (zip Z.sub (zip Z.add (map c_first axes) r) j) = true) as split_a.
  { now intros (? & ? & [= <- <-] & ?)%in_a%inside_cons. }
  destruct (IH r j in_r in_j) as (p & q & in_p & in_q & <- & level); [apply split_a|].
  exists (c_first x + k - u - a_start x :: p), (u - b_start x :: q).
  cbn [map inside]. rewrite in_p, in_q. repeat split.
  all: clear IH in_a in_p in_q in_r in_j.
  1, 2: unfold a_count, b_count, a_start, b_start, c_stop; destruct bare; lia.
  - cbn. f_equal. ring.
  - unfold distance in *. cbn [map offset]. unfold shift at 1. clear - level. lia.
Qed.

End Axes.

(** ** The check *)

Fixpoint axes_of (a_shape b_shape c_shape first : list Z) : option (list axis) :=
  match a_shape, b_shape, c_shape, first with
  | [], [], [], [] => Some []
  | n :: a_shape, m :: b_shape, s :: c_shape, f :: first =>
      option_map (cons (Axis n m s f)) (axes_of a_shape b_shape c_shape first)
  | _, _, _, _ => None
  end.

Lemma axes_of_columns a_shape : forall b_shape c_shape first axes,
  axes_of a_shape b_shape c_shape first = Some axes ->
  a_shape = map a_length axes /\ b_shape = map b_length axes /\
  c_shape = map c_length axes /\ first = map c_first axes.
Proof.
  induction a_shape as [|n a_shape IH]; intros [|m b_shape] [|s c_shape] [|f first] axes;
    try discriminate; cbn [axes_of]; [now intros [= <-]|].
  destruct (axes_of _ _ _ _) eqn:later; intros [= <-].
  now apply IH in later as (-> & -> & -> & ->).
Qed.

Definition is_full (a : array) : bool := len (entries a) =? volume (shape a).

Definition check_array goal scale edge (a b : array) first (c : array) (proof : argument) : bool :=
  match axes_of (shape a) (shape b) (shape c) first with
  | Some axes =>
      forallb axis_fits axes &&& is_full a &&& is_full b &&& is_full c &&&
      (len (witnesses proof) =? len (entries c)) &&&
      let bare := match edge with NoBorder => true | _ => false end in
      let column (field : bool -> axis -> Z) := map (field bare) axes in
      let pitches := column pitch in
      let (in_a, in_b) := (table_of (entries a), table_of (entries b)) in
      let (in_c, in_witnesses) := (table_of (entries c), table_of (witnesses proof)) in
      check_argument goal scale
        (lay_out pitches (column a_count) (fun p =>
           extended edge (shape a) (entry_in in_a) (zip Z.add (column a_start) p)))
        (lay_out pitches (column b_count) (fun q =>
           cell (shape b) (entry_in in_b) (zip Z.add (column b_start) q)))
        (offset pitches (column shift))
        (lay_out pitches (shape c) (cell (shape c) (entry_in in_c)))
        (fun place => inside (shape c) (position_at pitches place))
        {| slope := slope proof; unit_size := unit_size proof; swap := swap proof;
           steps := steps proof;
           witnesses :=
             lay_out pitches (shape c) (fun r => entry_in in_witnesses (offset (shape c) r)) |}
  | None => false
  end.

Lemma cell_table shape v p : cell shape (entry_in (table_of v)) p = cell shape (entry v) p.
Proof. unfold cell. now rewrite entry_in_table. Qed.

Lemma extended_table edge shape v p :
  extended edge shape (entry_in (table_of v)) p = extended edge shape (entry v) p.
Proof. destruct edge; cbn [extended]; now rewrite cell_table. Qed.

Lemma A1_arrays goal scale edge a b first c proof :
  check_array goal scale edge a b first c proof = true -> array_convolution goal edge a b first c.
Proof.
  unfold check_array, array_convolution. destruct (axes_of _ _ _ _) as [axes|] eqn:columns; [|easy].
  apply axes_of_columns in columns as (-> & -> & -> & ->).
  set (bare := match edge with NoBorder => true | _ => false end).
  intros [[[[[fit _]%both_true _]%both_true _]%both_true _]%both_true passed]%both_true r in_c.
  apply (boxes_fit bare) in fit as (a_fits & b_fits & c_fits).
  destruct (position_at_offset c_fits r in_c) as [range decoded].
  apply check_argument_sound with (r := offset (map (pitch bare) axes) r) in passed;
    [|unfold lay_out; rewrite len_tabulate; clear - range; lia | now rewrite decoded].
  rewrite (entry_lay_out _ _ c_fits in_c), cell_table in passed.
  apply (best_same _ passed). clear passed. intro s. split.
  - intros (i & j & x & y & sum_is & finite_a & finite_b & ?).
    apply (lay_out_finite a_fits) in finite_a as (p & in_p & <- & x_is).
    apply (lay_out_finite b_fits) in finite_b as (q & in_q & <- & y_is).
    rewrite extended_table in x_is. rewrite cell_table in y_is.
    destruct (no_carry bare axes p q r in_p in_q in_c) as [_ meets].
    exists (zip Z.add (map (b_start bare) axes) q), x, y.
    rewrite <- meets; [easy | clear - sum_is; unfold distance; lia].
  - intros (j & x & y & x_is & y_is & ?).
    destruct (pair_is_kept bare axes r j in_c) as (p & q & in_p & in_q & <- & level).
    { unfold cell in y_is. now destruct (inside _ j). }
    { destruct edge; try discriminate. cbn [extended] in x_is. unfold cell in x_is.
      now destruct (inside (map a_length axes) _). }
    destruct (no_carry bare axes p q r in_p in_q in_c) as [_ meets].
    exists (offset (map (pitch bare) axes) p), (offset (map (pitch bare) axes) q), x, y.
    rewrite !entry_lay_out, extended_table, cell_table, (meets level) by assumption.
    split; [clear - level; unfold distance in level; lia | easy].
Qed.
