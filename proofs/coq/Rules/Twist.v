(** * Lemma R14: the rule [twist]

    Renumbering by i -> q i mod P keeps i + j = k, modulo P. So a bound on the renumbered plane,
    with y written twice to undo the wrapping, is a bound on the region. *)

From Maxcon Require Export Plane.

(** Euclid's algorithm. It needs no proof, because [twisted] tests the inverse that it finds. *)
Fixpoint euclid (rounds : nat) (a b factor_a factor_b : Z) : Z :=
  match rounds with
  | O => factor_a
  | S rounds =>
      if b =? 0 then factor_a
      else euclid rounds b (a mod b) factor_b (factor_a - a / b * factor_b)
  end.

(** Place q (i - origin) mod P holds item i of the part, and other places hold the filler. *)
Definition renumber (modulus inverse : Z) (t : table Z) (part : range) (origin filler : Z) :=
  tabulate modulus (fun place =>
    let i := fst part + (inverse * place + origin - fst part) mod modulus in
    if i <? snd part then match lookup t i with Some v => v | None => filler end else filler).

Lemma item_renumber {modulus inverse multiplier} {t : table Z} {part i v} origin filler :
  (inverse * multiplier - 1) mod modulus = 0 -> snd part - fst part <= modulus ->
  within part i -> item t i = Some v ->
  item (renumber modulus inverse t part origin filler) (multiplier * (i - origin) mod modulus)
  = Some v.
Proof.
  unfold within, renumber. intros inverts fits inside found.
  rewrite item_tabulate by (apply Z.mod_pos_bound; lia).
  replace ((inverse * _ + origin - fst part) mod modulus) with (i - fst part).
  - rewrite Zplus_minus, lookup_item, found. destruct (Z.ltb_spec i (snd part)); [easy | lia].
  - apply Z.mod_divide in inverts as [turns inverts]; [|lia].
    rewrite (Z.mod_eq (multiplier * _)) by lia. set (wraps := _ / modulus).
    apply Z.mod_unique_pos with (turns * (i - origin) - inverse * wraps); [lia|].
    transitivity ((inverse * multiplier - 1) * (i - origin) - inverse * modulus * wraps
                  + (i - fst part)); [ring|]. rewrite inverts. ring.
Qed.

Definition twisted (p : plane) (outputs run : range) (multiplier modulus : Z) : option plane :=
  let others := partners p outputs run in
  let inverse := euclid 200 multiplier modulus 1 0 in
  if (0 <? multiplier) &&& (multiplier <=? modulus) &&&
     ((inverse * multiplier - 1) mod modulus =? 0) &&&
     (snd run - fst run <=? modulus) &&& (snd others - fst others <=? modulus) &&&
     (snd outputs - fst outputs <=? modulus)
  then
    let span := greatest_of (xs p) + greatest_of (ys p) in
    let x := renumber modulus inverse (xs p) run (fst run) (- span - 1) in
    let y := renumber modulus inverse (ys p) others (fst others) (- span - 1) in
    let z := renumber modulus inverse (zs p) (fst outputs - first p, snd outputs - first p)
               (fst run + fst others - first p) span in
    Some (plane_of x (append y y) z modulus)
  else None.

Lemma R14_twist p outputs run multiplier modulus inner :
  twisted p outputs run multiplier modulus = Some inner ->
  (forall i j, bounded inner i j) -> bounded_on p outputs run.
Proof.
  unfold twisted. generalize (euclid 200 multiplier modulus 1 0). intro inverse.
  set (others := partners p outputs run). destruct (_ &&& _) eqn:checks; [|discriminate].
  split_checks. assert (inverts : (inverse * multiplier - 1) mod modulus = 0) by now apply Z.eqb_eq.
  intros [= <-] inner_bounded i j in_run in_outputs x y z (in_x & in_y & in_z).
  pose proof (partners_within in_run in_outputs in_y) as in_others. fold others in in_others.
  set (i' := multiplier * (i - fst run) mod modulus).
  set (j' := multiplier * (j - fst others) mod modulus).
  set (k' := multiplier * (i + j - first p - (fst run + fst others - first p)) mod modulus).
  assert (0 <= i' < modulus /\ 0 <= j' < modulus) as [? ?] by (split; apply Z.mod_pos_bound; lia).
  (* The partner of i' at output P + k' is j', in the first or the second copy of y. *)
  assert (wraps : k' = i' + j' /\ i' + j' < modulus \/
                  k' = i' + j' - modulus /\ modulus <= i' + j').
  { replace k' with ((i' + j') mod modulus)
      by (unfold i', j', k'; rewrite <- Zplus_mod; f_equal; ring).
    destruct (Z.lt_ge_cases (i' + j') modulus); [left | right]; split; try easy.
    - apply Z.mod_small. lia.
    - symmetry. apply Z.mod_unique_pos with 1; lia. }
  apply (inner_bounded i' (modulus + k' - i')). repeat split; cbn [plane_of xs ys zs first].
  - apply item_renumber; auto. lia.
  - cbn [items table_of]. rewrite append_app, item_app. unfold renumber at 1 4.
    rewrite len_tabulate.
    erewrite <- (item_renumber (fst others) _ inverts _ in_others in_y). fold j'.
    destruct (Z.ltb_spec (modulus + k' - i') (Z.max 0 modulus)); (f_equal; lia).
    Unshelve. lia.
  - replace (i' + (modulus + k' - i') - modulus) with k' by lia.
    apply item_renumber; auto; unfold within in *; cbn [fst snd]; lia.
Qed.
