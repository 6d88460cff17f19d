(** The paper's conditions on the points 0, ..., size - 1, over the rationals.

    Nothing here mentions the code. A measure is a function of a point, a matrix a function of two,
    and a set or a relation is its indicator. [unit] stands for the mass 1. *)

From Coq Require Export Arith QArith Qabs Qminmax List.
Export ListNotations.
Open Scope Q_scope.

(** f 0 + ... + f (size - 1) *)
Fixpoint sum (size : nat) (f : nat -> Q) : Q :=
  match size with O => 0 | S last => sum last f + f last end.

Definition partial_order (leq : nat -> nat -> bool) : Prop :=
  (forall n, leq n n = true) /\
  (forall n m, leq n m = true -> leq m n = true -> n = m) /\
  (forall n m l, leq n m = true -> leq m l = true -> leq n l = true).

Section Points.
  Variable size : nat.
  Variable leq : nat -> nat -> bool.

  Definition sum_over (R : nat -> bool) (f : nat -> Q) : Q :=
    sum size (fun l => if R l then f l else 0).
  Definition row (Lambda : nat -> nat -> Q) (n : nat) : Q := sum size (fun m => Lambda n m).
  Definition column (Lambda : nat -> nat -> Q) (m : nat) : Q := sum size (fun n => Lambda n m).

  (** The ℓ¹ distances of two measures and of two matrices. *)
  Definition apart (f g : nat -> Q) : Q := sum size (fun n => Qabs (f n - g n)).
  Definition apart2 (A B : nat -> nat -> Q) : Q := sum size (fun n => apart (A n) (B n)).

  (** n ≺ m *)
  Definition less (n m : nat) : Prop := n <> m /\ leq n m = true.

  Definition upward_closed (R : nat -> bool) : Prop :=
    forall n m, (n < size)%nat -> (m < size)%nat -> leq n m = true -> R n = true -> R m = true.

  (** Definition 4: R is in 𝓡(n, m). *)
  Definition separates (n m : nat) (R : nat -> bool) : Prop :=
    upward_closed R /\ R n = false /\ R m = true.

  (** Definition 18: R is in 𝓡^L(n, m). *)
  Definition separates_in (L : nat -> bool) (n m : nat) (R : nat -> bool) : Prop :=
    (forall l, (l < size)%nat -> R l = true -> L l = true) /\ R n = false /\ R m = true /\
    forall k l, (k < size)%nat -> (l < size)%nat ->
    R k = true -> L l = true -> leq k l = true -> R l = true.

  (** (1), for one measure *)
  Definition distribution (unit : Q) (mu : nat -> Q) : Prop :=
    (forall n, (n < size)%nat -> 0 <= mu n) /\ sum size mu == unit.

  (** (2), and (12) where mu is the column sums of a matrix *)
  Definition dominance (mu nu : nat -> Q) : Prop :=
    forall R, upward_closed R -> sum_over R mu <= sum_over R nu.

  (** (3) and (10) *)
  Definition distribution2 (unit : Q) (Lambda : nat -> nat -> Q) : Prop :=
    (forall n m, (n < size)%nat -> (m < size)%nat -> 0 <= Lambda n m) /\
    sum size (row Lambda) == unit.

  (** (4) *)
  Definition upwards (Lambda : nat -> nat -> Q) : Prop :=
    forall n m, (n < size)%nat -> (m < size)%nat -> ~ Lambda n m == 0 -> leq n m = true.

  (** Equal measures. (5) and (6) say this of the rows and the columns. *)
  Definition same (f g : nat -> Q) : Prop := forall n, (n < size)%nat -> f n == g n.

  (** (3) to (6) *)
  Definition coupling (unit : Q) (mu nu : nat -> Q) (Lambda : nat -> nat -> Q) : Prop :=
    distribution2 unit Lambda /\ upwards Lambda /\ same (row Lambda) mu /\ same (column Lambda) nu.

  (** [x] is the infimum over 𝓡(n, m) of the sums of [f]. On a finite order it is attained. *)
  Definition infimum (f : nat -> Q) (n m : nat) (x : Q) : Prop :=
    (forall R, separates n m R -> x <= sum_over R f) /\
    exists R, separates n m R /\ sum_over R f == x.

  (** ν_l − λ_{*,l} *)
  Definition room (nu : nat -> Q) (Lambda : nat -> nat -> Q) (l : nat) : Q :=
    nu l - column Lambda l.

  (** Definition 7: [a] is α at (n, m), where [d] is the room at each point. *)
  Definition is_alpha (d : nat -> Q) (n m : nat) (a : Q) : Prop :=
    (less n m -> exists x, infimum d n m x /\ a == Qmax 0 (Qmin (- d n) (Qmin (d m) x))) /\
    (~ less n m -> a == 0).

  (** Definition 7: [after] is [before] with the mass [a] moved from (n, n) to (n, m). *)
  Definition moved (n m : nat) (a : Q) (before after : nat -> nat -> Q) : Prop :=
    forall i j, after i j == before i j
                             - (if ((i =? n) && (j =? n))%nat then a else 0)
                             + (if ((i =? n) && (j =? m))%nat then a else 0).

  (** Definition 7: [after] is Φ of [before], at a pair of points. *)
  Definition step (nu : nat -> Q) (n m : nat) (before after : nat -> nat -> Q) : Prop :=
    (n < size)%nat /\ (m < size)%nat /\
    exists a, is_alpha (room nu before) n m a /\ moved n m a before after.

  (** Definition 9: (n, m) is in S, for α is positive there. *)
  Definition active (d : nat -> Q) (n m : nat) : Prop :=
    (n < size)%nat /\ (m < size)%nat /\ less n m /\ d n < 0 /\ 0 < d m /\
    forall R, separates n m R -> 0 < sum_over R d.

  (** (11) *)
  Definition diagonal_columns (nu : nat -> Q) (Lambda : nat -> nat -> Q) : Prop :=
    forall n m, active (room nu Lambda) n m -> column Lambda n == Lambda n n.

  (** (14): the steps along [pairs] lead from [first] to [final]. *)
  Inductive run (nu : nat -> Q) : list (nat * nat) -> (nat -> nat -> Q) -> (nat -> nat -> Q) -> Prop :=
  | run_nil first : run nu [] first first
  | run_cons n m pairs first next final :
      step nu n m first next -> run nu pairs next final -> run nu ((n, m) :: pairs) first final.

  (** (15) *)
  Definition is_diagonal (mu : nat -> Q) (Lambda : nat -> nat -> Q) : Prop :=
    forall n m, (n < size)%nat -> (m < size)%nat -> Lambda n m == if (n =? m)%nat then mu n else 0.

  (** The sequence covers ≺. *)
  Definition covers (pairs : list (nat * nat)) : Prop :=
    forall n m, (n < size)%nat -> (m < size)%nat -> less n m -> In (n, m) pairs.
End Points.
