(** * What nawrotzki_contracts/sums.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition net_outflow'signature := [
  def "net_outflow(size: int, pairs: Sequence[Pair], flow: Sequence[Mass]) -> list[Mass], raises IndexError"].

Definition row_totals'signature := [
  def "row_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]"].

Definition column_totals'signature := [
  def "column_totals(size: int, entries: Iterator[tuple[Pair, Mass]]) -> list[Mass]"].

Definition total_difference'signature := [
  def "total_difference(a: Mapping[Pair, Mass], b: Mapping[Pair, Mass]) -> Mass"].
