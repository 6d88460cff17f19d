(** Theorem 15 without real numbers, about the code that is generated from the Python.

    The order is any function that decides a partial order on ℕ, and the masses are rational. The
    limit Δ need not be rational, so where the paper compares Δ^(k) with Δ, this file compares it
    with Δ^(j). A bound on an ℓ¹ norm is a bound on the sum over the first [size] points, for every
    [size]. [unit] stands for the mass 1. The proofs are gathered in Constructive/Theorems.v. *)

From Nawrotzki Require Import Statements.Conditions Primitives Generated.

(** The mass beyond the point N. *)
Definition tail (unit : Q) (mass : nat -> Q) (N : nat) : Q := unit - sum (S N) mass.

(** (1): no mass is negative, no partial sum exceeds 1, and the tails tend to 0. *)
Definition countable_distribution (unit : Q) (mass : nat -> Q) : Prop :=
  mass_function unit mass /\ forall eps, 0 < eps -> exists N, tail unit mass N <= eps.

(** (2), as far as the points 0, ..., N can see it. *)
Definition countable_dominance (leq : nat -> nat -> bool) (unit : Q) (mu nu : nat -> Q) : Prop :=
  forall N R, upward_closed (S N) leq R ->
  sum_over (S N) R mu <= sum_over (S N) R nu + tail unit nu N.

Definition is_least (P : nat -> Prop) (N : nat) : Prop := P N /\ forall M, P M -> (N <= M)%nat.

Section Problem.
  Variable problem : CountableProblem.t.
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).

  Definition hypotheses : Prop :=
    partial_order leq /\ 0 < unit /\
    countable_distribution unit mu /\ countable_distribution unit nu /\
    countable_dominance leq unit mu nu.

  (** ε_N, and the paper's demand on N_k. [Py.mass] makes a natural number a rational. *)
  Definition epsilon_N (N : nat) : Q := 2 * (tail unit mu N + tail unit nu N).
  Definition fine_enough (k N : nat) : Prop := epsilon_N N <= unit / Py.mass (k * 3 ^ k).

  (** [Delta] is Δ^(k): the code returns it, within some budget. *)
  Definition is_Delta (k : nat) (Delta : Matrix.t) : Prop :=
    (1 <= k)%nat /\ exists budget, approximant problem k budget = Some Delta.

  Notation delta := Matrix.entry.
  Notation rows Delta := (row (Matrix.size Delta) (delta Delta)).
  Notation columns Delta := (column (Matrix.size Delta) (delta Delta)).

  (** 15.1. N_k exists. Every budget above it gives the same Δ^(k), and no other gives any. The
      matrix lives on {0..N_k}² and has (3), (4), and (5) below the point of the cut. No call raises
      by accident or breaks a contract on its way. *)
  Definition computed : Prop :=
    forall k, (1 <= k)%nat -> exists N Delta,
    is_least (fine_enough k) N /\
    (forall budget,
       N_k problem k budget = (if (N <? budget)%nat then Some N else None) /\
       approximant problem k budget = (if (N <? budget)%nat then Some Delta else None) /\
       approximant'ok problem k budget = true) /\
    Matrix.size Delta = S N /\ (forall n m, (N < n \/ N < m)%nat -> delta Delta n m == 0) /\
    distribution2 (S N) unit (delta Delta) /\ upwards (S N) leq (delta Delta) /\
    same N (rows Delta) mu.

  (** 15.2, with a modulus that the paper lacks. From k = N(N+1)/2 on, the terms lie close together
      in ℓ¹, and their row and column sums lie close to μ and ν, which is (5) and (6). *)
  Definition modulus : Prop :=
    forall N k j Delta Delta' size, is_Delta k Delta -> is_Delta j Delta' ->
    (N * (N + 1) <= 2 * k)%nat -> (k <= j)%nat ->
    apart2 size (delta Delta) (delta Delta') <= epsilon_N N + unit / Py.mass k + unit / Py.mass j /\
    apart size (rows Delta) mu <= unit / Py.mass (k * 3 ^ k) /\
    apart size (columns Delta) nu <= epsilon_N N + unit / Py.mass k.

  (** 15.2. So the sequence is Cauchy in ℓ¹, and its marginals converge in ℓ¹ to μ and ν. *)
  Definition cauchy : Prop :=
    forall eps, 0 < eps -> exists K,
    forall k j Delta Delta' size, is_Delta k Delta -> is_Delta j Delta' -> (K <= k <= j)%nat ->
    apart2 size (delta Delta) (delta Delta') <= eps /\
    apart size (rows Delta) mu <= eps /\ apart size (columns Delta) nu <= eps.

  (** 15.3. k₀ is the paper's number, and from it on the entry at n ≺ m is within ε of its limit:
      that is the last line as j grows. *)
  Definition pointwise : Prop :=
    forall n m eps, less leq n m -> 0 < eps ->
    k_0'ok leq n m eps = true /\
    is_least (fun k => 1 / eps <= Py.mass k /\ (Nat.max n m ^ 2 <= k)%nat) (k_0 leq n m eps) /\
    forall k j Delta Delta', is_Delta k Delta -> is_Delta j Delta' ->
    (k_0 leq n m eps <= k <= j)%nat ->
    Qabs (delta Delta n m - delta Delta' n m) <= eps * unit + unit / Py.mass j.
End Problem.

Definition theorem_15 : Prop :=
  forall problem, hypotheses problem ->
  computed problem /\ modulus problem /\ cauchy problem /\ pointwise problem.
