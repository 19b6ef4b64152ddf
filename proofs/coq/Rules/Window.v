(** * Lemma R4: the rule [window]

    A pair below a line can exceed only an output that is more than 1 below the line. So it is
    enough to enumerate those outputs, and to compare the pairs that reach the line. *)

From Maxcon Require Export Enumerate Sorting.

(** The line h(k) = (level + rise * k) / denominator. *)
Record line := { level : Z; rise : Z; denominator : positive }.

(** The line through (start, floor) with the given slope. *)
Definition line_through (start : Z) (floor slope : Q) : line :=
  let rise := Qnum slope * Zpos (Qden floor) in
  {| level := Qnum floor * Zpos (Qden slope) - rise * start;
     rise := rise;
     denominator := Qden slope * Qden floor |}.

(** A pair reaches the line when the heights of its two entries add up to at least [level]. *)
Definition height (h : line) (position value : Z) : Z :=
  Zpos (denominator h) * value - rise h * position.

Definition enumerate_below (p : plane) (outputs run : range) (h : line) : bool :=
  every_output p outputs (fun k z =>
    if height h k (z + 1) <? level h then enumerate_output p run k z else true).

Lemma R4_below_the_line {p outputs run h i j x y z} : enumerate_below p outputs run h = true ->
  within run i -> within outputs (i + j) -> pair_of p i j x y z ->
  height h i x + height h j y < level h -> x + y <= z.
Proof.
  intros passed in_run in_outputs pair below.
  apply every_output_true with (k := i + j) (z := z) in passed; [|apply pair|easy].
  destruct (Z.ltb_spec (height h (i + j) (z + 1)) (level h)) as [_ | high].
  - exact (enumerate_output_true passed in_run pair).
  - clear - below high. unfold height in *. nia.
Qed.

(** ** The pairs that reach the line

    An entry of y reaches it with any entry of x whose height is at least its [need]. With the
    entries sorted by need, those are the first few. *)

Record partner := { need : Z; position : Z; value : Z }.

Definition pair_is_bounded (p : plane) (outputs : range) (k sum : Z) : bool :=
  if (fst outputs <=? k) &&& (k <? snd outputs)
  then match lookup (zs p) (k - first p) with Some z => sum <=? z | None => true end
  else true.

Fixpoint meet (p : plane) (outputs : range) (i x x_height : Z) (sorted : list partner) : bool :=
  match sorted with
  | [] => true
  | other :: rest =>
      if x_height <? need other then true
      else pair_is_bounded p outputs (i + position other) (x + value other) &&&
           meet p outputs i x x_height rest
  end.

Lemma meet_true {p outputs i x x_height sorted} :
  meet p outputs i x x_height sorted = true -> ascending need sorted = true ->
  forall other, In other sorted -> need other <= x_height ->
  pair_is_bounded p outputs (i + position other) (x + value other) = true.
Proof.
  induction sorted as [|head rest IH]; intros passed ordered other member reaches; [easy|].
  apply ascending_cons in ordered as [ordered least]. cbn [meet] in passed.
  destruct (Z.ltb_spec x_height (need head)).
  - destruct member as [-> | later%least]; lia.
  - split_checks. destruct member as [-> | later]; auto.
Qed.

Definition compare_reaching (p : plane) (outputs : range) (h : line) (piece : range) : bool :=
  let others := partners p outputs piece in
  let tallest := greatest (xs p) (fst piece) (snd piece) (height h) in
  let candidate j y :=
    let need := level h - height h j y in
    if need <=? tallest then Some {| need := need; position := j; value := y |} else None in
  let sorted := sort need (gather (ys p) (fst others) (snd others) candidate) in
  ascending need sorted &&&
  every (xs p) (fst piece) (snd piece) (fun i x => meet p outputs i x (height h i x) sorted).

Lemma compare_reaching_true {p outputs h piece i j x y z} :
  compare_reaching p outputs h piece = true ->
  within piece i -> within outputs (i + j) -> pair_of p i j x y z ->
  level h <= height h i x + height h j y -> x + y <= z.
Proof.
  intros [ordered passed]%both_true in_piece in_outputs (in_x & in_y & in_z) reaches.
  pose proof (greatest_bounds _ _ _ (height h) _ _ in_x in_piece) as tallest.
  assert (compared : pair_is_bounded p outputs (i + j) (x + y) = true).
  { apply (meet_true (every_true passed i x in_x in_piece) ordered
             {| need := level h - height h j y; position := j; value := y |}); [|cbn [need]; lia].
    apply In_sort, In_gather. exists j, y.
    split; [exact in_y|]. split; [exact (partners_within in_piece in_outputs in_y)|].
    cbv zeta. destruct (_ <=? _) eqn:candidate; [reflexivity | lia]. }
  unfold pair_is_bounded, within in *. rewrite lookup_item, in_z in compared.
  destruct (Z.leb_spec (fst outputs) (i + j)), (Z.ltb_spec (i + j) (snd outputs)); lia.
Qed.

(** Pieces as long as the range of outputs keep the pairs that miss that range to about half. *)
Definition check_window (p : plane) (outputs run : range) (slope floor : Q) : bool :=
  let h := line_through (fst outputs) floor slope in
  every_piece p outputs run (snd outputs - fst outputs) (fun piece =>
    enumerate_below p outputs piece h &&& compare_reaching p outputs h piece).

Lemma R4_window p outputs run slope floor :
  check_window p outputs run slope floor = true -> bounded_on p outputs run.
Proof.
  unfold check_window. generalize (line_through (fst outputs) floor slope). intros h passed.
  apply (every_piece_bounded passed).
  intros piece [low reaching]%both_true i j in_piece in_outputs x y z pair.
  destruct (Z.lt_ge_cases (height h i x + height h j y) (level h)).
  - now apply (R4_below_the_line low in_piece in_outputs pair).
  - now apply (compare_reaching_true reaching in_piece in_outputs pair).
Qed.
