(** * Lemma R3: the rule [bound]

    With slope s, if max (x(i) - s i) + max (y(j) - s j) < min (z(k) + 1 - s k), then every pair has
    x(i) + y(j) < z(k) + 1. Everything is multiplied by the denominator of s. *)

From Maxcon Require Export Plane.

(** The denominator of s, times value - s * position. *)
Definition tilt (s : Q) (position value : Z) : Z := Zpos (Qden s) * value - Qnum s * position.

Definition check_bound (p : plane) (outputs : range) (runs : list range) (block : Z) (s : Q) :=
  let least_output :=
    - greatest (zs p) (fst outputs - first p) (snd outputs - first p)
        (fun r z => - tilt s (first p + r) (z + 1)) in
  let piece_is_below piece :=
    let others := partners p outputs piece in
    greatest (xs p) (fst piece) (snd piece) (tilt s)
    + greatest (ys p) (fst others) (snd others) (tilt s) <? least_output in
  (0 <? block) &&& all (fun _ run => every_piece p outputs run block piece_is_below) runs.

Lemma R3_bound p outputs runs block s : check_bound p outputs runs block s = true ->
  forall run, In run runs -> bounded_on p outputs run.
Proof.
  intros [_ passed]%both_true run member.
  apply (every_piece_bounded (all_In passed run member)).
  intros piece below%Z.ltb_lt i j in_piece in_outputs x y z (in_x & in_y & in_z).
  pose proof (greatest_bounds _ _ _ (tilt s) _ _ in_x in_piece) as x_bound.
  pose proof (greatest_bounds _ _ _ (tilt s) _ _ in_y (partners_within in_piece in_outputs in_y))
    as y_bound.
  assert (in_range : fst outputs - first p <= i + j - first p < snd outputs - first p)
    by (unfold within in in_outputs; lia).
  pose proof (greatest_bounds _ _ _ (fun r z => - tilt s (first p + r) (z + 1)) _ _ in_z in_range)
    as z_bound.
  cbv beta in z_bound. rewrite Zplus_minus in z_bound.
  assert (tilted : tilt s i x + tilt s j y < tilt s (i + j) (z + 1)) by lia.
  clear - tilted. unfold tilt in tilted. nia.
Qed.
