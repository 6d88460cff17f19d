(** * What nawrotzki_contracts/optimised/certificate_sweep.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition rank_of'signature := [
  def "rank_of(pairs: Sequence[Pair] | None, first: Mapping[Pair, int], n: int, m: int) -> int"].

Definition _highest_ranks'signature := [
  def "_highest_ranks(size: int, marks: Iterator[tuple[int, int]]) -> list[int]"].

Definition unsettled_pairs'signature (order : FiniteOrder.t) (line : list nat) (moves : list
      (nat * nat * nat)) (pairs : option (list (nat * nat))) (first : list ((nat * nat) * nat)) :=
      [
  def "unsettled_pairs(order: FiniteOrder, line: Sequence[int], moves: Sequence[tuple[int, int, int]], pairs: Sequence[Pair] | None, first: Mapping[Pair, int]) -> Iterator[Pair]";
  returns (let '(size, position) := (FiniteOrder.size order, positions line) in
  let leaves := _highest_ranks size [(Py.item position n, rank) for (n, _, rank) in moves] in
  let enters := _highest_ranks size [(m, rank) for (_, m, rank) in moves] in
  let crosses := _highest_ranks size (concat [[(p, rank) for p in Py.between (Py.item position n)
      (Py.item position m)] for (n, m, rank) in moves]) in
  let successors := [Py.sorted (Py.set uppers) for uppers in FiniteOrder.successors order] in
  let spans := [(p, size) for p in Py.range size if (0 <? Py.item leaves p)%nat] in
  concat [[(Py.item line p, m) for (m, until) in combine (Py.slice line p size) (Py.accumulate
      (fun a b => Nat.min a b) (Py.slice crosses p (size - 1)%nat) (Py.item leaves p)) if (0 <?
      Py.item enters m)%nat && ((0 <? Nat.land (Nat.shiftr (Py.item bits m) i) 1)%nat && (rank_of
      pairs first (Py.item line p) m <? Nat.min until (Py.item enters m))%nat)] for (p, i, bits)
      in sweeps successors line spans 1024%nat])].
