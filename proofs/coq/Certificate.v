(** * The proofs in a certificate

    These types mirror docs/format.md. Nothing in them is believed: the soundness theorem holds for
    every value of them. *)

From Maxcon Require Export Specification.

(** A range (start, stop) holds start and not stop. *)
Definition range := (Z * Z)%type.

Inductive rule :=
| Enumerate
| Bound (block : Z) (slope : Q)
| Window (slope floor : Q)
| Product (floor : Z) (t : Q) (alpha : option Q)
| Twist (multiplier modulus : Z) (inner : list step)
with step :=
| Step (outputs : range) (runs : list range) (by_rule : rule).

Record argument := Argument {
  slope : Q;
  unit_size : Q;
  swap : bool;
  witnesses : list (option Z);
  steps : list step;
}.

(** The proof of one convolution. [outputs] is read only for an intermediate result.
    [Direct] asks the checker to compute the convolution from its finite pairs. *)
Inductive proof :=
| Direct
| Argued (outputs : vector) (by_argument : argument).

(** Everything in a certificate but its claim. Only an enclosure has a [grid]. *)
Record evidence := Evidence { scale : positive; grid : Q; proofs : list proof }.
