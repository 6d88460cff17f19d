(** * On rational data, the paper's definitions are the code

    [Countable.f] is a definition of Statements/Countable.v, with infinite sums and a true infimum.
    [Generated.f] is the translation of a Python function. The code counts mass in parts of a
    positive [unit]. This file has no proofs; they are gathered in Bridge/Theorems.v. *)

From Coq Require Import Reals Qreals.
From Nawrotzki Require Import Primitives Generated Statements.Countable.
From Nawrotzki Require Statements.Constructive.
Local Open Scope R_scope.

(** ** The code's data, read as the paper's. A list or a matrix is 0 beyond its size. *)

Definition real (unit x : Q) : R := Q2R x / Q2R unit.
Definition real_masses (unit : Q) (mass : nat -> Q) : measure := fun n => real unit (mass n).
Definition real_measure (unit : Q) (mu : list Q) : measure := real_masses unit (Py.item mu).
Definition real_matrix (unit : Q) (A : Matrix.t) : matrix :=
  fun n m => real unit (Matrix.entry A n m).
Definition relation (leq : nat -> nat -> bool) (n m : nat) : Prop := leq n m = true.

(** ** Data with finite support, in any partial order on ℕ *)

Section Finite.
  Variables (leq : nat -> nat -> Prop) (order : FiniteOrder.t).
  Variables (unit : Q) (mu nu : list Q) (Lambda : Matrix.t).
  Notation size := (FiniteOrder.size order).
  Notation mu' := (real_measure unit mu).
  Notation nu' := (real_measure unit nu).
  Notation Lambda' := (real_matrix unit Lambda).

  (** The data have one size, and [order] is ≼ on the points below it. Masses have either sign. *)
  Definition finite_data : Prop :=
    (0 < unit)%Q /\ partial_order leq /\ FiniteOrder.valid order = true /\
    (forall n m, (n < size)%nat -> (m < size)%nat -> leq n m <-> FiniteOrder.leq order n m = true) /\
    length mu = size /\ length nu = size /\ Matrix.valid Lambda = true /\ Matrix.size Lambda = size.

  (** (1) to (6), the last four together, and (11). *)
  Definition same_conditions : Prop :=
    (distribution mu' <-> Generated.is_distribution (Masses.measure mu) unit = true) /\
    (Countable.dominated leq mu' nu' <-> Generated.dominated order mu nu = true) /\
    (joint_distribution Lambda' <-> Generated.is_distribution (Masses.matrix Lambda) unit = true) /\
    ((forall n m, Lambda' n m <> 0 -> leq n m) <-> Generated.moves_upwards order Lambda = true) /\
    (row Lambda' = mu' <-> Generated.has_row_sums Lambda mu = true) /\
    (column Lambda' = nu' <-> Generated.has_column_sums Lambda nu = true) /\
    (coupling leq mu' nu' Lambda' <-> Generated.is_coupling order mu nu Lambda unit = true) /\
    (givers_are_diagonal leq nu' Lambda' <->
     Generated.diagonal_on Lambda (Generated.pi_1 (Generated.S' order nu Lambda)) = true).

  (** Definitions 7 and 9. *)
  Definition same_step : Prop :=
    (forall n m, (n < size)%nat -> (m < size)%nat ->
       Countable.alpha leq nu' Lambda' n m = real unit (Generated.alpha order nu Lambda n m) /\
       Phi leq nu' Lambda' n m = real_matrix unit (Generated.phi order nu Lambda n m unit)) /\
    (forall n m, S_of leq nu' Lambda' n m <-> In (n, m) (Generated.S' order nu Lambda)).

  (** (14), (15), and the run in the proof of Theorem 2. *)
  Definition same_run : Prop :=
    Countable.diagonal mu' = real_matrix unit (Generated.diagonal mu) /\
    forall pairs k, (forall j, (j < k)%nat -> Py.within size (pairs j) = true) ->
    let first_k := map pairs (seq 0 k) in
    map (Countable.iterate leq nu' Lambda' pairs) (seq 0 (S k))
      = map (real_matrix unit) (Generated.iterate order nu Lambda first_k unit) /\
    Countable.iterate leq nu' (Countable.diagonal mu') pairs k
      = real_matrix unit (Generated.nawrotzki order mu nu first_k unit).
End Finite.

Definition finite_support : Prop :=
  forall leq order unit mu nu Lambda, finite_data leq order unit mu nu Lambda ->
  same_conditions leq order unit mu nu Lambda /\ same_step leq order unit nu Lambda /\
  same_run leq order unit mu nu Lambda.

(** ** A countable problem *)

Section Problem.
  Variable problem : CountableProblem.t.
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).
  Notation leq' := (relation leq).
  Notation mu' := (real_masses unit mu).
  Notation nu' := (real_masses unit nu).

  (** The hypotheses of Theorems 2 and 15 are those of Statements/Constructive.v. *)
  Definition same_hypotheses : Prop :=
    partial_order leq' /\ distribution mu' /\ distribution nu' /\ Countable.dominated leq' mu' nu'
    <-> Constructive.hypotheses problem.

  (** The construction of Section 3. It needs no dominance. *)
  Definition same_construction : Prop :=
    (forall size, Countable.strict_pairs leq' size
                  = Generated.strict_pairs (Generated.restriction leq (Py.range size))) /\
    (forall mass N, Countable.cut (real_masses unit mass) N
                    = real_measure unit (Generated.cut mass N unit)) /\
    (forall N, epsilon_N mu' nu' N = real unit (Generated.epsilon problem N)) /\
    (forall N k, Countable.truncated leq' mu' nu' N k
                 = real_matrix unit (Generated.truncated problem N k)) /\
    (forall n m eps, (0 < eps)%Q -> Countable.k_0 n m (Q2R eps) = Generated.k_0 leq n m eps) /\
    (forall k budget, (k >= 1)%nat ->
       let N := Countable.N_k mu' nu' k in
       Generated.N_k problem k budget = (if (N <? budget)%nat then Some N else None) /\
       option_map (real_matrix unit) (Generated.approximant problem k budget)
       = (if (N <? budget)%nat then Some (Delta leq' mu' nu' k) else None)).

  (** Theorem 15 about the code, with the true limit, which is that of the run on the full data.
      [is_Delta problem k A] says that k ≥ 1 and [approximant] returns A within some budget. *)
  Definition code_converges : Prop :=
    exists Lambda, coupling leq' mu' nu' Lambda /\ converges (untruncated leq' mu' nu') Lambda /\
    (forall k, (k >= 1)%nat -> exists A, Constructive.is_Delta problem k A) /\
    (forall eps, 0 < eps -> exists K, forall k A, Constructive.is_Delta problem k A -> (k >= K)%nat ->
       l1 (real_matrix unit A) /\ matrix_distance (real_matrix unit A) Lambda <= eps) /\
    (forall n m eps k A, less leq' n m -> (0 < eps)%Q -> Constructive.is_Delta problem k A ->
       (k >= Generated.k_0 leq n m eps)%nat -> Rabs (real_matrix unit A n m - Lambda n m) <= Q2R eps).

  Definition countable_problem : Prop :=
    (0 < unit)%Q ->
    same_hypotheses /\
    (partial_order leq' -> distribution mu' -> distribution nu' -> same_construction) /\
    (Constructive.hypotheses problem -> code_converges).
End Problem.

Definition bridge : Prop := finite_support /\ forall problem, countable_problem problem.
