(** * What nawrotzki_contracts/reach.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition is_line'signature := [
  def "is_line(size: int, line: Sequence[int]) -> bool"].

Definition positions'signature := [
  def "positions(line: Sequence[int]) -> list[int]"].

Definition spread'signature := [
  def "spread(size: int, sources: Sequence[int], arcs: Iterator[Pair]) -> list[int]"].

Definition _sweep'signature := [
  def "_sweep(successors: Sequence[Sequence[int]], line: Sequence[int], spans: Sequence[Pair]) -> list[int]"].

Definition sweeps'signature (successors : list (list nat)) (line : list nat) (spans : list (nat
      * nat)) (width : nat) := [
  def "sweeps(successors: Sequence[Sequence[int]], line: Sequence[int], spans: Sequence[Pair], width: int) -> Iterator[tuple[int, int, list[int]]]";
  returns (concat [concat [[(p, i, bits) for (i, (p, _)) in Py.enumerate batch] for bits in
      [_sweep successors line batch]] for batch in [Py.slice spans k (k + width)%nat for k in
      Py.every 0%nat (length spans) width]])].
