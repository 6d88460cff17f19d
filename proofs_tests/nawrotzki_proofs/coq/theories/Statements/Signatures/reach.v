(** * What nawrotzki_contracts/optimised/reach.py promises, in the words of Clauses.v *)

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
  returns (let batches := [Py.slice spans k (k + width)%nat for k in Py.every 0%nat (length spans)
      width] in
  let swept := [(batch, _sweep successors line batch) for batch in batches] in
  concat [[(p, i, bits) for (i, (p, _)) in Py.enumerate batch] for (batch, bits) in swept])].

Definition without_path'signature (successors : list (list nat)) (line : list nat) (pairs : list
      (nat * nat)) (width : nat) := [
  def "without_path(successors: Sequence[Sequence[int]], line: Sequence[int], pairs: Sequence[Pair], width: int) -> list[Pair]";
  returns (if negb (is_line (length successors) line) then pairs else let targets := let targets
      := [[] for _ in line] in
  List.fold_left (fun targets '((n, m)) =>
  if negb (n =? m)%nat then Py.put targets n (Py.item targets n ++ [m]) else targets) pairs
      targets in
  let far := [(if Py.nonempty ms then Py.difference (Py.set ms) (Py.item successors n) else ms)
      for (n, ms) in Py.enumerate targets] in
  let position := positions line in
  let spans := [(p, List.list_max [Py.item position m for m in Py.item far n]) for (p, n) in
      Py.enumerate line if Py.nonempty (Py.item far n)] in
  let swept := sweeps successors line spans width in
  concat [[(Py.item line p, m) for m in Py.item far (Py.item line p) if negb (0 <? Nat.land
      (Nat.shiftr (Py.item bits m) i) 1)%nat] for (p, i, bits) in swept])].

Definition without_walk'signature (pairs : list (nat * nat)) (steps : list (nat * nat * nat)) :=
      [
  def "without_walk(pairs: Sequence[Pair], steps: Iterator[tuple[int, int, int]]) -> list[Pair]";
  returns (let reached := let reached := [n for (n, _) in pairs] in
  List.fold_left (fun reached '((i, lower, upper)) =>
  if (Py.item reached i =? lower)%nat then Py.put reached i upper else reached) steps reached in
  [(n, m) for ((n, m), end') in combine pairs reached if negb (end' =? m)%nat])].

Definition without_hub'signature (pairs : list (nat * nat)) (hubs : list nat) (size : nat)
      (lower : list nat) (upper : list nat) := [
  def "without_hub(pairs: Sequence[Pair], hubs: Sequence[int], size: int, lower: Sequence[int], upper: Sequence[int]) -> list[Pair]";
  returns (let below := spread size hubs (combine lower upper) in
  let above := spread size hubs (combine (rev upper) (rev lower)) in
  [(n, m) for (n, m) in pairs if negb (0 <? Nat.land (Py.item above n) (Py.item below m))%nat])].

Definition without_rise'signature (pairs : list (nat * nat)) (axes : list (list nat)) := [
  def "without_rise(pairs: Iterable[Pair], axes: Sequence[Sequence[int]]) -> list[Pair]";
  returns (concat [[(n, m) for axis in axes if (Py.item axis m <? Py.item axis n)%nat] for (n, m)
      in pairs])].
