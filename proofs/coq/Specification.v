(** * What a certificate claims

    This is the only file that a reader must believe. Soundness.v proves that when the checker
    accepts a claim, the claim [holds] as defined at the end of this file.

    How to read it: [Z] is the integers and [Q] the rationals, whose equality is written [==].
    [/\] is "and", [~] is "not" and [->] is "implies". A [Prop] is a statement. A set of numbers is
    a statement about a number, so [fun s => P] is the set of those s for which P is true.
    An [option Q] is either [Some x], the finite number x, or [None], an infinity.

    [f x y] is f(x, y). [match] defines by cases, in which [_] is anything, and a [Fixpoint] is a
    definition by recursion. [=?], [<=?], [<?] and [&&] are =, <=, < and "and" as tests.
    [x :: v] is the list v with x put in front, and [++] joins two lists. [map f v] applies f to
    each item, [filter] keeps those that pass a test, and [repeat x n] is n copies of x.

    A claim is about the outputs that it lists, which need not be all of them. Nothing here says
    that a claim is well formed: one that lists no outputs holds, though the checker refuses it. *)

From Coq Require Export ZArith QArith Qminmax List.
Export ListNotations.
Open Scope Z_scope.

(** ** Vectors *)

(** A missing entry, [None], is minus infinity in a maximum and plus infinity in a minimum. *)
Definition vector := list (option Q).

Notation len := Zlength.

(** Item i of a list, counting from 0, or [None] if there is no such place. *)
Fixpoint item {A} (items : list A) (i : Z) : option A :=
  match items with
  | [] => None
  | head :: rest => if i =? 0 then Some head else item rest (i - 1)
  end.

(** Entry i of a vector. Outside the vector, every entry is missing. *)
Definition entry (v : vector) (i : Z) : option Q :=
  match item v i with Some x => x | None => None end.

(** ** Maxima and minima *)

Inductive sense := Max | Min.

Definition no_better (goal : sense) (x y : Q) : Prop :=
  match goal with Max => (x <= y)%Q | Min => (y <= x)%Q end.

(** The result is the greatest, or least, member of the set. It is missing if the set is empty. *)
Definition best (goal : sense) (set : Q -> Prop) (result : option Q) : Prop :=
  match result with
  | Some m => (exists s, set s /\ s == m) /\ (forall s, set s -> no_better goal s m)
  | None => forall s, ~ set s
  end.

(** ** Convolution *)

(** The set of finite sums a(i) + b(j) with i + j = k. *)
Definition sums (a b : Z -> option Q) (k : Z) : Q -> Prop :=
  fun s => exists i j x y, i + j = k /\ a i = Some x /\ b j = Some y /\ s == x + y.

(** c lists the outputs from index [first] on. *)
Definition convolution (goal : sense) (a b : vector) (first : Z) (c : vector) : Prop :=
  forall r, 0 <= r < len c -> best goal (sums (entry a) (entry b) (first + r)) (entry c r).

(** Each output lies between bounds that are at most [tolerance] apart, or all three are missing. *)
Definition enclosure goal (a b : vector) first (lower upper : vector) (tolerance : Q) : Prop :=
  len upper = len lower /\
  forall r, 0 <= r < len lower ->
    exists output, best goal (sums (entry a) (entry b) (first + r)) output /\
      match entry lower r, output, entry upper r with
      | Some l, Some m, Some u => (l <= m <= u /\ u - l <= tolerance)%Q
      | None, None, None => True
      | _, _, _ => False
      end.

(** ** Sums of consecutive entries *)

(** The sum of a list. *)
Definition sum_of : list Q -> Q := fold_right Qplus 0%Q.

(** s is the sum of k consecutive entries of the series, none of them missing. *)
Definition window (series : vector) (k : Z) : Q -> Prop :=
  fun s => exists before inside after,
    series = before ++ map Some inside ++ after /\ len inside = k /\ s == sum_of inside.

(** c lists the best sum for each length from [shortest] on. *)
Definition window_sums (goal : sense) (series : vector) (shortest : Z) (c : vector) : Prop :=
  forall r, 0 <= r < len c -> best goal (window series (shortest + r)) (entry c r).

(** Windows either avoid the missing entries, or count them as 0. *)
Inductive gaps := Avoid | AsZero.

Definition treat (how : gaps) (x : option Q) : option Q :=
  match how, x with AsZero, None => Some 0%Q | _, _ => x end.

(** ** Many vectors *)

(** A sparse vector lists its finite entries, each as (index, value). Its size plays no part. *)
Inductive factor := Dense (v : vector) | Sparse (size : Z) (finite : list (Z * Q)).

Definition has_entry (v : factor) (i : Z) (x : Q) : Prop :=
  match v with Dense v => entry v i = Some x | Sparse _ finite => In (i, x) finite end.

(** s is a sum of one finite entry from each vector, at indices that add up to k. *)
Fixpoint choice (vectors : list factor) (k : Z) (s : Q) : Prop :=
  match vectors with
  | [] => k = 0 /\ s == 0
  | v :: rest => exists i x y, has_entry v i x /\ choice rest (k - i) y /\ s == x + y
  end.

Definition convolution_of_all (goal : sense) (vectors : list factor) (c : vector) : Prop :=
  forall k, 0 <= k < len c -> best goal (choice vectors k) (entry c k).

(** ** Network calculus *)

(** c(k) is the least sum of any number of entries of the curve whose indices add up to k. *)
Definition closure (curve c : vector) : Prop :=
  len c = len curve /\
  forall k, 0 <= k < len c ->
    best Min (fun s => exists n, choice (repeat (Dense curve) n) k s) (entry c k).

(** c(k) is the greatest f(k + u) - g(u), over the u for which both are listed and finite. *)
Definition deconvolution (f g c : vector) : Prop :=
  len c = len f /\
  forall k, 0 <= k < len c ->
    best Max (fun s => exists u x y, entry f (k + u) = Some x /\ entry g u = Some y /\ s == x - y)
      (entry c k).

Definition output_bound (arrivals service bound : vector) : Prop :=
  len bound = len arrivals /\ convolution Min arrivals service 0 bound.

(** A curve goes on at its last value. Arrivals are also taken to start from at most 0. *)
Definition continued (v : vector) (i : Z) : option Q := entry v (Z.min i (len v - 1)).

Definition from_rest (v : vector) (i : Z) : option Q :=
  if i =? 0 then option_map (Qmin 0) (entry v 0) else continued v i.

(** The amount served by time k is output k of the min-plus convolution of those two curves. *)
Definition served (arrivals service : vector) (k : Z) (amount : Q) : Prop :=
  best Min (sums (from_rest arrivals) (continued service) k) (Some amount).

(** [value] is the greatest backlog, and [time] is the first time that has it. *)
Definition backlog (arrivals service : vector) (value : Q) (time : Z) : Prop :=
  0 <= time < len arrivals /\
  forall k, 0 <= k < len arrivals ->
    exists arrived sent, entry arrivals k = Some arrived /\ served arrivals service k sent /\
      let queue := Qmax 0 (arrived - sent) in
      (queue <= value)%Q /\ (k = time -> queue == value) /\ (k < time -> (queue < value)%Q).

(** What has arrived by time k is served at most d steps later, and before the horizon, which is
    time len arrivals + len service - 1. *)
Definition waits_at_most (arrivals service : vector) (k d : Z) : Prop :=
  exists t arrived sent,
    k <= t <= k + d /\ t < len arrivals + len service - 1 /\
    entry arrivals k = Some arrived /\ served arrivals service t sent /\ (arrived <= sent)%Q.

(** [value] is the longest wait, and [time] is the first time that has it. [None] says only that
    this wait does not end before the horizon, and not that the true delay is infinite. *)
Definition delay (arrivals service : vector) (value : option Z) (time : Z) : Prop :=
  let wait := waits_at_most arrivals service in
  0 <= time < len arrivals /\
  match value with
  | Some d => (forall k, 0 <= k < len arrivals -> wait k d) /\
              ~ wait time (d - 1) /\ (forall k, 0 <= k < time -> wait k (d - 1))
  | None => (forall d, ~ wait time d) /\ (forall k, 0 <= k < time -> exists d, wait k d)
  end.

(** ** A single maximum *)

(** [value] is the greatest finite entry, and occurs [multiplicity] times. *)
Definition maximum (v : vector) (value : Q) (multiplicity : Z) : Prop :=
  let is_value x := match x with Some x => Qeq_bool x value | None => false end in
  best Max (fun s => exists i, entry v i = Some s) (Some value) /\
  multiplicity = len (filter is_value v).

(** ** Arrays *)

(** A shape or a position has one integer for each axis. [zip] combines two, axis by axis. *)
Definition zip {A} (f : Z -> Z -> A) (p q : list Z) : list A :=
  map (fun '(u, v) => f u v) (combine p q).

(** Position p has as many axes as the shape, and 0 <= i < n on each. *)
Fixpoint inside (shape p : list Z) : bool :=
  match shape, p with
  | [], [] => true
  | n :: shape, i :: p => (0 <=? i) && (i <? n) && inside shape p
  | _, _ => false
  end.

(** The entries of an array are listed with the last axis varying fastest. *)
Record array := Array { shape : list Z; entries : vector }.

(** The product of the lengths of the axes. *)
Definition volume : list Z -> Z := fold_right Z.mul 1.

(** The place of position p in the list of entries. *)
Fixpoint offset (shape p : list Z) : Z :=
  match shape, p with _ :: shape, i :: p => i * volume shape + offset shape p | _, _ => 0 end.

(** The entry at position p. Outside the shape, every entry is missing. *)
Definition cell (shape : list Z) (listed : Z -> option Q) (p : list Z) : option Q :=
  if inside shape p then listed (offset shape p) else None.

(** How an array goes on outside its shape. The last four ways replace each coordinate i by one
    within its axis, whose length is n. For n > 0, [i mod n] is from 0 to n - 1. *)
Inductive border := NoBorder | Constant (fill : Q) | Nearest | Wrap | Reflect | Mirror.

Definition extended (edge : border) (shape : list Z) (listed : Z -> option Q) (p : list Z) :=
  let moved move := cell shape listed (zip move shape p) in
  match edge with
  | NoBorder => cell shape listed p
  | Constant fill => if inside shape p then cell shape listed p else Some fill
  | Nearest => moved (fun n i => Z.min (Z.max i 0) (n - 1))
  | Wrap => moved (fun n i => i mod n)
  | Reflect => moved (fun n i => let q := i mod (2 * n) in Z.min q (2 * n - 1 - q))
  | Mirror => moved (fun n i => if n =? 1 then 0 else
                                let q := i mod (2 * n - 2) in Z.min q (2 * n - 2 - q))
  end.

(** c(r) is the best a(first + r - j) + b(j). *)
Definition array_convolution goal (edge : border) (a b : array) (first : list Z) (c : array) :=
  forall r, inside (shape c) r = true ->
    best goal
      (fun s => exists j x y,
         extended edge (shape a) (entry (entries a)) (zip Z.sub (zip Z.add first r) j) = Some x /\
         cell (shape b) (entry (entries b)) j = Some y /\ s == x + y)
      (cell (shape c) (entry (entries c)) r).

(** ** Claims: one for each operation of a certificate *)

Inductive claim :=
| Convolution (goal : sense) (a b : vector) (first : Z) (c : vector)
| Enclosure (goal : sense) (a b : vector) (first : Z) (lower upper : vector) (tolerance : Q)
| Subsums (goal : sense) (series c : vector)
| WindowSums (goal : sense) (series : vector) (how : gaps) (shortest : Z) (c : vector)
| ConvolutionOfAll (goal : sense) (vectors : list factor) (c : vector)
| Closure (curve c : vector)
| Deconvolution (f g c : vector)
| OutputBounds (arrivals min_service max_service lower upper : vector)
| Backlog (arrivals service : vector) (value : Q) (time : Z)
| Delay (arrivals service : vector) (value : option Z) (time : Z)
| Maximum (v : vector) (value : Q) (multiplicity : Z)
| ArrayConvolution (goal : sense) (edge : border) (a b : array) (first : list Z) (c : array).

Definition holds (statement : claim) : Prop :=
  match statement with
  | Convolution goal a b first c => convolution goal a b first c
  | Enclosure goal a b first lower upper tolerance => enclosure goal a b first lower upper tolerance
  | Subsums goal series c => len c = len series /\ window_sums goal series 1 c
  | WindowSums goal series how shortest c => window_sums goal (map (treat how) series) shortest c
  | ConvolutionOfAll goal vectors c => convolution_of_all goal vectors c
  | Closure curve c => closure curve c
  | Deconvolution f g c => deconvolution f g c
  | OutputBounds arrivals min_service max_service lower upper =>
      output_bound arrivals min_service lower /\ output_bound arrivals max_service upper
  | Backlog arrivals service value time => backlog arrivals service value time
  | Delay arrivals service value time => delay arrivals service value time
  | Maximum v value multiplicity => maximum v value multiplicity
  | ArrayConvolution goal edge a b first c => array_convolution goal edge a b first c
  end.
