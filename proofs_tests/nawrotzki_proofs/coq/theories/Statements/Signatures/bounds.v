(** * What nawrotzki_reference/bounds.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition residual'signature := [
  def "residual(nu: Measure, Lambda: Matrix) -> Mass"].

Definition l1_bound'signature := [
  def "l1_bound(problem: CountableProblem, k: int, Delta: Matrix) -> Mass"].

Definition tau'signature := [
  def "tau(problem: CountableProblem, N: int) -> Mass"].

Definition framed'signature (problem : CountableProblem.t) (prefix : FiniteOrder.t) (result :
      FiniteOrder.t * (list Q) * (list Q)) := [
  def "framed(problem: CountableProblem, prefix: FiniteOrder) -> tuple[FiniteOrder, Measure, Measure]";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem) /\
  FiniteOrder.valid prefix = true);
  (* (1) both sides of the framed cut sum to 1 *)
  ensure (Py.all [unit_mass (Masses.measure side) (CountableProblem.unit problem) for side in [let
      '(_, x, _) := result in x; let '(_, _, x) := result in x]]);
  (* (1) no mass of the framed cut is negative *)
  ensure (Py.all [nonnegative (Masses.measure side) for side in [let '(_, x, _) := result in x;
      let '(_, _, x) := result in x]]);
  returns (let '(least, greatest) := (FiniteOrder.size prefix, (FiniteOrder.size prefix + 1)%nat)
      in
  let frame := concat [[pair' for pair' in [(least, n); (n, greatest)]] for n in
      FiniteOrder.points prefix] in
  let '(mu, nu) := ([CountableProblem.mu problem n for n in FiniteOrder.points prefix],
      [CountableProblem.nu problem n for n in FiniteOrder.points prefix]) in
  (FiniteOrder.make (FiniteOrder.size prefix + 2)%nat (FiniteOrder.generators prefix ++ frame),
      (mu ++ [CountableProblem.unit problem - Py.sum mu] ++ [0]), (nu ++ [0] ++
      [CountableProblem.unit problem - Py.sum nu])))].

Definition inner_matrix'signature := [
  def "inner_matrix(problem: CountableProblem, N: int, x: Matrix) -> Matrix"].

Definition inner_bound'signature := [
  def "inner_bound(problem: CountableProblem, inner: Matrix) -> Mass"].

Definition lower_matrix'signature (problem : CountableProblem.t) (inner : Matrix.t) (result :
      Matrix.t) := [
  def "lower_matrix(problem: CountableProblem, inner: Matrix) -> Matrix";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem) /\
  Matrix.valid inner = true);
  (* D: the inner matrix has a diagonal, with no negative entry *)
  require ((0 <? Matrix.size inner)%nat && Py.all [(0 <=? Matrix.get inner (n, n)) for n in
      Py.range (Matrix.size inner)]);
  (* D: no entry of the lower matrix is negative *)
  ensure (nonnegative (Masses.matrix result))].

Definition from_below'signature := [
  def "from_below(value: Mass, r: Fraction) -> Mass"].

Definition interval'signature (problem : CountableProblem.t) (inner : Matrix.t) (n : nat) (m :
      nat) (doubt : Q) := [
  def "interval(problem: CountableProblem, inner: Matrix, n: int, m: int, doubt: Mass) -> tuple[Mass, Mass]";
  returns (let '(x, error) := (Matrix.get inner (n, m), tau problem (Matrix.size inner - 1)%nat)
      in
  if (n =? m)%nat then (x, x + doubt) else if negb (CountableProblem.leq problem n m) then (0, 0)
      else let room := Qmin (CountableProblem.mu problem n - CountableProblem.nu problem n)
      (CountableProblem.nu problem m - CountableProblem.mu problem m) + doubt in
  (Qmax 0 (x - error), Qmax 0 (Qmin (x + error) room)))].
