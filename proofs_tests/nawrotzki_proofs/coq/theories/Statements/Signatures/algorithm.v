(** * What nawrotzki_reference/algorithm.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition enumeration'signature := [
  def "enumeration() -> Iterator[Pair]";
  returns (fun N =>
  let edge := [(N, m) for m in Py.range N] ++ [(n, N) for n in rev (Py.range (N + 1)%nat)] in
  if (0 <? (N mod 2))%nat then rev edge else edge)].

Definition strict_pairs'signature (order : FiniteOrder.t) := [
  def "strict_pairs(order: FiniteOrder) -> list[Pair]";
  returns [(n, m) for (n, m) in Py.islice enumeration (FiniteOrder.size order ^ 2)%nat if
      FiniteOrder.less order n m]].

Definition diagonal'signature (mu : list Q) (result : Matrix.t) := [
  def "diagonal(mu: Measure) -> Matrix";
  typed True;
  (* (15) the start has row sums μ *)
  ensure (has_row_sums result mu);
  (* (15) the start is diagonal *)
  ensure (Py.all [(n =? m)%nat for (n, m) in Matrix.support result])].

Definition iterate'signature (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (pairs :
      list (nat * nat)) (unit : Q) (result : list Matrix.t) := [
  def "iterate(order: FiniteOrder, nu: Measure, Lambda: Matrix, pairs: Sequence[Pair], unit: Mass = 1) -> list[Matrix]";
  typed (FiniteOrder.valid order = true /\
  length nu = FiniteOrder.size order /\
  Matrix.valid Lambda = true /\
  Matrix.size Lambda = FiniteOrder.size order /\
  forallb (Py.within (FiniteOrder.size order)) pairs = true);
  (* Corollary 12: the first step starts from (10) and (11), with ν ≥ 0 *)
  require ((length pairs =? 0)%nat || (nonnegative (Masses.measure nu) && (is_distribution
      (Masses.matrix Lambda) unit && diagonal_on Lambda (pi_1 (S' order nu Lambda)))));
  (* (14) each pair gives one matrix *)
  ensure (length result =? (length pairs + 1))%nat].

Definition nawrotzki'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (pairs : list
      (nat * nat)) (unit : Q) (result : Matrix.t) := [
  def "nawrotzki(order: FiniteOrder, mu: Measure, nu: Measure, pairs: Sequence[Pair], unit: Mass = 1) -> Matrix";
  typed (FiniteOrder.valid order = true /\
  length mu = FiniteOrder.size order /\
  length nu = FiniteOrder.size order /\
  forallb (Py.within (FiniteOrder.size order)) pairs = true);
  (* (1) no mass of μ is negative *)
  require (nonnegative (Masses.measure mu));
  (* (1) no mass of ν is negative *)
  require (nonnegative (Masses.measure nu));
  (* (1) μ sums to 1 *)
  require (unit_mass (Masses.measure mu) unit);
  (* (1) ν sums to 1 *)
  require (unit_mass (Masses.measure nu) unit);
  (* (2) ν dominates μ *)
  require (dominated order mu nu);
  (* Theorem 2: the sequence covers ≺ *)
  require (Py.subset (strict_pairs order) (Py.set pairs));
  (* (3) no entry is negative *)
  ensure (nonnegative (Masses.matrix result));
  (* (3) the entries sum to 1 *)
  ensure (unit_mass (Masses.matrix result) unit);
  (* (4) mass moves only upwards *)
  ensure (moves_upwards order result);
  (* (5) the row sums are μ *)
  ensure (has_row_sums result mu);
  (* (6) the column sums are ν *)
  ensure (has_column_sums result nu);
  (* Theorem 2: S is empty at the end *)
  ensure (negb (Py.nonempty (S' order nu result)))].

Definition violating_set'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (result :
      list nat) := [
  def "violating_set(order: FiniteOrder, mu: Measure, nu: Measure) -> Points";
  typed (FiniteOrder.valid order = true /\
  length mu = FiniteOrder.size order /\
  length nu = FiniteOrder.size order);
  (* (2) fails *)
  require (negb (dominated order mu nu));
  (* (2) the witness is upward closed *)
  ensure (is_upward_closed order result);
  (* (2) the witness has more μ than ν *)
  ensure (Measure.of nu result <? Measure.of mu result)].
