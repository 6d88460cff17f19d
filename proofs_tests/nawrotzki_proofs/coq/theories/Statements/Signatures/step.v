(** * What nawrotzki_reference/step.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition slack'signature := [
  def "slack(nu: Measure, Lambda: Matrix, R: Points) -> Mass"].

Definition R_nm'signature (order : FiniteOrder.t) (n : nat) (m : nat) (result : list (list nat))
      := [
  def "R_nm(order: FiniteOrder, n: Point, m: Point) -> list[Points]";
  typed (FiniteOrder.valid order = true /\
  (n < FiniteOrder.size order)%nat /\
  (m < FiniteOrder.size order)%nat);
  (* Definition 4: n ≺ m *)
  require (FiniteOrder.less order n m);
  (* Definition 4: the set above m is in 𝓡 *)
  ensure (Py.mem (Py.item (FiniteOrder.above order) m) result)].

Definition terms'signature (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (n : nat)
      (m : nat) := [
  def "terms(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> tuple[Mass, Mass, Mass]";
  returns (Py.item (Matrix.column_sums Lambda) n - Py.item nu n, Py.item nu m - Py.item
      (Matrix.column_sums Lambda) m, Py.min [slack nu Lambda R for R in R_nm order n m])].

Definition alpha'signature (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (n : nat)
      (m : nat) (result : Q) := [
  def "alpha(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point) -> Mass";
  typed (FiniteOrder.valid order = true /\
  length nu = FiniteOrder.size order /\
  Matrix.valid Lambda = true /\
  Matrix.size Lambda = FiniteOrder.size order /\
  (n < FiniteOrder.size order)%nat /\
  (m < FiniteOrder.size order)%nat);
  (* Definition 7: α is not negative *)
  ensure (0 <=? result)].

Definition pi_1'signature := [
  def "pi_1(pairs: Iterable[Pair]) -> Points"].

Definition pi_2'signature := [
  def "pi_2(pairs: Iterable[Pair]) -> Points"].

Definition S'signature (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (result : list
      (nat * nat)) := [
  def "S(order: FiniteOrder, nu: Measure, Lambda: Matrix) -> frozenset[Pair]";
  typed (FiniteOrder.valid order = true /\
  length nu = FiniteOrder.size order /\
  Matrix.valid Lambda = true /\
  Matrix.size Lambda = FiniteOrder.size order);
  (* Definition 9: π₁(S), π₂(S) are disjoint *)
  ensure (negb (Py.nonempty (Py.intersection (pi_1 result) (pi_2 result))));
  returns (let pairs := list_prod (FiniteOrder.points order) (FiniteOrder.points order) in
  Py.set [(n, m) for (n, m) in pairs if (0 <? alpha order nu Lambda n m)])].

Definition shifted'signature := [
  def "shifted(columns: Measure, n: Point, m: Point, moved: Mass) -> Measure"].

Definition phi'signature (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (n : nat) (m
      : nat) (unit : Q) (result : Matrix.t) := [
  def "phi(order: FiniteOrder, nu: Measure, Lambda: Matrix, n: Point, m: Point, unit: Mass = 1) -> Matrix";
  typed (FiniteOrder.valid order = true /\
  length nu = FiniteOrder.size order /\
  Matrix.valid Lambda = true /\
  Matrix.size Lambda = FiniteOrder.size order /\
  (n < FiniteOrder.size order)%nat /\
  (m < FiniteOrder.size order)%nat);
  (* Proposition 10, repaired: no mass of ν is negative *)
  require (nonnegative (Masses.measure nu));
  (* (10) no entry is negative before the step *)
  require (nonnegative (Masses.matrix Lambda));
  (* (10) the entries sum to 1 before the step *)
  require (unit_mass (Masses.matrix Lambda) unit);
  (* (11) the columns of π₁(S) are diagonal before the step *)
  require (diagonal_on Lambda (pi_1 (S' order nu Lambda)));
  (* (10) no entry is negative after the step *)
  ensure (nonnegative (Masses.matrix result));
  (* (10) the entries sum to 1 after the step *)
  ensure (unit_mass (Masses.matrix result) unit);
  (* (11) the columns of π₁(S) are diagonal after the step *)
  ensure (diagonal_on result (pi_1 (S' order nu result)));
  (* (12) dominance, if it held before the step, holds after it *)
  ensure (dominated order (Matrix.column_sums result) nu || negb (dominated order
      (Matrix.column_sums Lambda) nu));
  (* Proposition 10.2: S gains no pair *)
  ensure (Py.subset (S' order nu result) (S' order nu Lambda));
  (* Proposition 10.2: S loses the current pair *)
  ensure (negb (Py.mem (n, m) (S' order nu result)));
  (* Remark 8.1: the support gains at most (n, n) and (n, m) *)
  ensure (Py.subset (Matrix.support result) (Py.union (Matrix.support Lambda) (Py.set [(n, n); (n,
      m)])));
  (* Remark 8.2: the row sums stay *)
  ensure (has_row_sums result (Matrix.row_sums Lambda));
  (* Remark 8.3: α passes from column n to column m *)
  ensure (has_column_sums result (shifted (Matrix.column_sums Lambda) n m (alpha order nu Lambda n
      m)));
  (* Remark 3: the entries are monotone *)
  ensure (monotone Lambda result)].
