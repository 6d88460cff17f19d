(** * What nawrotzki_contracts/conditions.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition is_upward_closed'signature := [
  def "is_upward_closed(order: FiniteOrder, R: Points) -> bool"].

Definition nonnegative'signature := [
  def "nonnegative(masses: Measure | Matrix) -> bool"].

Definition unit_mass'signature := [
  def "unit_mass(masses: Measure | Matrix, unit: Mass = 1) -> bool"].

Definition is_distribution'signature := [
  def "is_distribution(masses: Measure | Matrix, unit: Mass = 1) -> bool"].

Definition dominated'signature := [
  def "dominated(order: FiniteOrder, mu: Measure, nu: Measure) -> bool"].

Definition moves_upwards'signature := [
  def "moves_upwards(order: FiniteOrder, Lambda: Matrix) -> bool"].

Definition has_row_sums'signature := [
  def "has_row_sums(Lambda: Matrix, mu: Measure) -> bool"].

Definition has_column_sums'signature := [
  def "has_column_sums(Lambda: Matrix, nu: Measure) -> bool"].

Definition is_coupling'signature := [
  def "is_coupling(order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, unit: Mass = 1) -> bool"].

Definition no_excess'signature := [
  def "no_excess(mu: Measure, nu: Measure, n: Point) -> bool"].

Definition no_deficit'signature := [
  def "no_deficit(mu: Measure, nu: Measure, m: Point) -> bool"].

Definition has_tight_set'signature := [
  def "has_tight_set(mu: Measure, nu: Measure, family: Iterable[Points]) -> bool"].

Definition diagonal_on'signature := [
  def "diagonal_on(Lambda: Matrix, points: Iterable[Point]) -> bool"].

Definition monotone'signature := [
  def "monotone(before: Matrix, after: Matrix) -> bool"].

Definition supported_in'signature := [
  def "supported_in(masses: Measure | Matrix, L: Points) -> bool"].
