(** * What nawrotzki_reference/bounds.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition residual'signature := [
  def "residual(nu: Measure, Lambda: Matrix) -> Mass"].

Definition column_error'signature := [
  def "column_error(problem: CountableProblem, Delta: Matrix) -> Mass"].

Definition l1_bound'signature (problem : CountableProblem.t) (k : nat) (Delta : Matrix.t)
      (result : Q) := [
  def "l1_bound(problem: CountableProblem, k: int, Delta: Matrix) -> Mass";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem) /\
  Matrix.valid Delta = true);
  (* C: the number of steps is not negative *)
  require (0 <=? k)%nat;
  (* C: the matrix has at least one point *)
  require (0 <? Matrix.size Delta)%nat;
  (* C: the bound covers the error of the column sums *)
  ensure (column_error problem Delta <=? result);
  (* C: the bound exceeds the error of the column sums by at most (2·3^k + 1)·ε_N *)
  ensure (result <=? (column_error problem Delta + (Py.mass ((2 * (3 ^ k)) + 1)%nat * epsilon
      problem (Matrix.size Delta - 1)%nat)))].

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

Definition inner_bound'signature (problem : CountableProblem.t) (inner : Matrix.t) (result : Q)
      := [
  def "inner_bound(problem: CountableProblem, inner: Matrix) -> Mass";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem) /\
  Matrix.valid inner = true);
  (* D.4: the inner matrix has at least one point *)
  require (0 <? Matrix.size inner)%nat;
  (* D.4: the bound covers the mass that the inner matrix lacks *)
  ensure ((CountableProblem.unit problem - Py.sum (Matrix.values inner)) <=? result);
  (* D.4: the bound exceeds the mass that is lacking by at most 2τ for each point *)
  ensure (result <=? ((CountableProblem.unit problem - Py.sum (Matrix.values inner)) + (Py.mass (2
      * Matrix.size inner)%nat * tau problem (Matrix.size inner - 1)%nat)))].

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

Definition from_below'signature (value : Q) (r : Q) (result : Q) := [
  def "from_below(value: Mass, r: Fraction) -> Mass";
  typed True;
  (* F: the relative error is not negative *)
  require (0 <=? r);
  (* F: the lower bound is not negative *)
  ensure ((value <? 0) || (0 <=? result));
  (* F: the lower bound is itself a mass that the value may stand for *)
  ensure ((value <? 0) || (Qabs (value - result) <=? (r * result)));
  (* F: the value is too far above every smaller mass *)
  ensure ((r * result) <=? (value - result))].

Definition entry_cap'signature := [
  def "entry_cap(problem: CountableProblem, n: int, m: int, doubt: Mass) -> Mass"].

Definition interval'signature (problem : CountableProblem.t) (inner : Matrix.t) (n : nat) (m :
      nat) (doubt : Q) (result : Q * Q) := [
  def "interval(problem: CountableProblem, inner: Matrix, n: int, m: int, doubt: Mass) -> tuple[Mass, Mass]";
  typed (partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem) /\
  Matrix.valid inner = true);
  (* D.2: n and m are points of the inner matrix *)
  require (Nat.max n m <? Matrix.size inner)%nat;
  (* F: the doubt is not negative *)
  require (0 <=? doubt);
  (* D: the inner entry is not negative *)
  require (0 <=? Matrix.get inner (n, m));
  (* A: the inner entry moves no more mass than can move *)
  require ((n =? m)%nat || (Matrix.get inner (n, m) <=? entry_cap problem n m doubt));
  (* (3) the interval contains no negative number *)
  ensure (0 <=? (let '(x, _) := result in x));
  (* D.2: the interval contains the inner entry *)
  ensure (((let '(x, _) := result in x) <=? Matrix.get inner (n, m)) && (Matrix.get inner (n, m)
      <=? (let '(_, x) := result in x)));
  (* D.2: the interval reaches down by τ, or to 0 *)
  ensure ((n =? m)%nat || ((let '(x, _) := result in x) <=? Qmax 0 (Matrix.get inner (n, m) - tau
      problem (Matrix.size inner - 1)%nat)));
  (* D.2: the interval reaches up by τ, or to the most that can move *)
  ensure ((n =? m)%nat || (Qmin (Matrix.get inner (n, m) + tau problem (Matrix.size inner -
      1)%nat) (entry_cap problem n m doubt) <=? (let '(_, x) := result in x)));
  (* D.2: the interval is at most 2τ wide *)
  ensure ((n =? m)%nat || (((let '(_, x) := result in x) - (let '(x, _) := result in x)) <=? (2 *
      tau problem (Matrix.size inner - 1)%nat)));
  (* A and F: on the diagonal, the interval reaches up by the doubt *)
  ensure (negb (n =? m)%nat || ((let '(_, x) := result in x) =? (Matrix.get inner (n, m) +
      doubt)));
  (* A and F: on the diagonal, the interval starts at the inner entry *)
  ensure (negb (n =? m)%nat || ((let '(x, _) := result in x) =? Matrix.get inner (n, m)));
  returns (let '(x, error) := (Matrix.get inner (n, m), tau problem (Matrix.size inner - 1)%nat)
      in
  if (n =? m)%nat then (x, x + doubt) else if negb (CountableProblem.leq problem n m) then (0, 0)
      else let room := Qmin (CountableProblem.mu problem n - CountableProblem.nu problem n)
      (CountableProblem.nu problem m - CountableProblem.mu problem m) + doubt in
  (Qmax 0 (x - error), Qmax 0 (Qmin (x + error) room)))].
