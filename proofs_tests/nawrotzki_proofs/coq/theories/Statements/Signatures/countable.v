(** * What nawrotzki_reference/countable.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition CountableProblem'signature := [
  def "CountableProblem(leq: PartialOrder, mu: MassFunction, nu: MassFunction, unit: Mass = 1)"].

Definition cut'signature (mass : nat -> Q) (N : nat) (unit : Q) (result : list Q) := [
  def "cut(mass: MassFunction, N: int, unit: Mass = 1) -> Measure";
  typed (mass_function unit mass);
  (* (1) no mass of the cut is negative *)
  ensure (nonnegative (Masses.measure result));
  (* (1) the cut sums to 1 *)
  ensure (unit_mass (Masses.measure result) unit)].

Definition epsilon'signature (problem : CountableProblem.t) (N : nat) (result : Q) := [
  def "epsilon(problem: CountableProblem, N: int) -> Mass";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem));
  (* (21) ε_N is not negative *)
  ensure (0 <=? result)].

Definition restriction'signature (leq : nat -> nat -> bool) (L : list nat) (result :
      FiniteOrder.t) := [
  def "restriction(leq: PartialOrder, L: Sequence[int]) -> FiniteOrder";
  typed (partial_order leq);
  (* Definition 18: L names each point once *)
  require (length (Py.set L) =? length L)%nat;
  (* Theorem 2: ≼ is a partial order *)
  ensure (Py.all [Bool.eqb (FiniteOrder.leq result i j) (leq (Py.item L i) (Py.item L j)) for (i,
      j) in list_prod (FiniteOrder.points result) (FiniteOrder.points result)])].

Definition R_L'signature (leq : nat -> nat -> bool) (L : list nat) (n : nat) (m : nat) := [
  def "R_L(leq: PartialOrder, L: Points, n: int, m: int) -> list[Points]";
  (* Definition 18: n and m are in L *)
  require (Py.subset [n; m] L);
  (* Definition 18: n ≺ m *)
  require (negb (n =? m)%nat && leq n m)].

Definition N_k'signature (problem : CountableProblem.t) (k : nat) (budget : nat) (result : nat)
      := [
  def "N_k(problem: CountableProblem, k: int, budget: int) -> int, raises OverBudget";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem));
  (* Theorem 15: the sequence starts at k = 1 *)
  require (1 <=? k)%nat;
  (* Theorem 15: ε at N_k is at most 1/(k·3^k) *)
  ensure (((epsilon problem result * Py.mass k) * Py.mass (3 ^ k)%nat) <=? CountableProblem.unit
      problem);
  (* Theorem 15: N_k is the least such N *)
  ensure ((result =? 0)%nat || (CountableProblem.unit problem <? ((epsilon problem (result -
      1)%nat * Py.mass k) * Py.mass (3 ^ k)%nat)))].

Definition truncated'signature (problem : CountableProblem.t) (N : nat) (k : nat) (result :
      Matrix.t) := [
  def "truncated(problem: CountableProblem, N: int, k: int) -> Matrix";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem));
  (* (14) the number of steps is not negative *)
  require (0 <=? k)%nat;
  (* (3) no entry of a cut's matrix is negative *)
  ensure (nonnegative (Masses.matrix result));
  (* (4) a cut's mass moves only upwards *)
  ensure (moves_upwards (restriction (CountableProblem.leq problem) (Py.range (N + 1)%nat))
      result);
  (* (5) a cut's row sums are μ_N *)
  ensure (has_row_sums result (cut (CountableProblem.mu problem) N (CountableProblem.unit
      problem)))].

Definition approximant'signature (problem : CountableProblem.t) (k : nat) (budget : nat) (result
      : Matrix.t) := [
  def "approximant(problem: CountableProblem, k: int, budget: int) -> Matrix";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem));
  (* Theorem 15: the sequence starts at k = 1 *)
  require (1 <=? k)%nat;
  (* (3) no entry of the approximant is negative, and they sum to 1 *)
  ensure (is_distribution (Masses.matrix result) (CountableProblem.unit problem));
  (* (4) the approximant moves mass only upwards *)
  ensure (Py.all [(Matrix.get result (n, m) =? 0) for (n, m) in Py.keys (Matrix.entries result) if
      negb (CountableProblem.leq problem n m)]);
  (* (5) the row sums of the approximant are μ, cut at its last point *)
  ensure (has_row_sums result (cut (CountableProblem.mu problem) (Matrix.size result - 1)%nat
      (CountableProblem.unit problem)));
  (* Theorem 15: the error of the cut, grown by 3^k as in (21), is at most 1/k *)
  ensure (((epsilon problem (Matrix.size result - 1)%nat * Py.mass k) * Py.mass (3 ^ k)%nat) <=?
      CountableProblem.unit problem)].

Definition k_0'signature (leq : nat -> nat -> bool) (n : nat) (m : nat) (eps : Q) (result : nat)
      := [
  def "k_0(leq: PartialOrder, n: int, m: int, eps: Fraction) -> int";
  typed (partial_order leq);
  (* Theorem 15.3: n ≺ m *)
  require (negb (n =? m)%nat && leq n m);
  (* Theorem 15.3: ε is positive *)
  require (0 <? eps);
  (* Theorem 15.3: the error 1/k₀ is at most ε *)
  ensure ((1 / eps) <=? Py.mass result);
  (* Theorem 15.3: k₀ ≥ max(n, m)², so the step at (n, m) has been taken *)
  ensure ((Nat.max n m ^ 2) <=? result)%nat;
  (* Theorem 15.3: k₀ is the least such k *)
  ensure ((Py.mass result <? ((1 / eps) + 1)) || (result =? (Nat.max n m ^ 2))%nat)].
