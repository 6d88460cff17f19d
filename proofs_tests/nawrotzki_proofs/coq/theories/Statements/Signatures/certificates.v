(** * What nawrotzki_contracts/certificates.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition _rank'signature := [
  def "_rank(pairs: Sequence[Pair] | None, first: Mapping[Pair, int], n: int, m: int) -> int"].

Definition _latest'signature := [
  def "_latest(size: int, marks: Iterator[tuple[int, int]]) -> list[int]"].

Definition _unsettled'signature (order : FiniteOrder.t) (line : list nat) (moves : list (nat *
      nat * nat)) (pairs : option (list (nat * nat))) (first : list ((nat * nat) * nat)) := [
  def "_unsettled(order: FiniteOrder, line: Sequence[int], moves: Sequence[tuple[int, int, int]], pairs: Sequence[Pair] | None, first: Mapping[Pair, int]) -> Iterator[Pair]";
  returns (let '(size, position) := (FiniteOrder.size order, positions line) in
  let leaves := _latest size [(Py.item position n, rank) for (n, _, rank) in moves] in
  let enters := _latest size [(m, rank) for (_, m, rank) in moves] in
  let crosses := _latest size (concat [[(p, rank) for p in Py.between (Py.item position n)
      (Py.item position m)] for (n, m, rank) in moves]) in
  let successors := [Py.sorted (Py.set uppers) for uppers in FiniteOrder.successors order] in
  let spans := [(p, size) for p in Py.range size if (0 <? Py.item leaves p)%nat] in
  concat [[(Py.item line p, m) for (m, until) in combine (Py.slice line p size) (Py.accumulate
      (fun a b => Nat.min a b) (Py.slice crosses p (size - 1)%nat) (Py.item leaves p)) if (0 <?
      Py.item enters m)%nat && ((0 <? Nat.land (Nat.shiftr (Py.item bits m) i) 1)%nat && (_rank
      pairs first (Py.item line p) m <? Nat.min until (Py.item enters m))%nat)] for (p, i, bits)
      in sweeps successors line spans 1024%nat])].

Definition check_certificate'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q)
      (Lambda : Matrix.t) (line : list nat) (pairs : option (list (nat * nat))) (unit : Q) := [
  def "check_certificate(order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, line: Sequence[int], pairs: Sequence[Pair] | None = None, unit: Mass = 1) -> list[Finding]";
  returns (let findings := check_coupling order mu nu Lambda unit 0 in
  if Py.nonempty findings then findings else if negb (is_line (FiniteOrder.size order) line) then
      [Finding.make "line"%string [] 0 0] else let position := positions line in
  let given := match pairs with None => [] | Some pairs => pairs end in
  let first := rev [(Py.item given k, k) for k in rev (Py.range (length given))] in
  let moves := [(n, m, _rank pairs first n m) for (n, m) in Py.sorted_pairs (Matrix.support
      Lambda) if negb (n =? m)%nat] in
  let descents := [(n, m) for (n, m) in FiniteOrder.generators order if (Py.item position m <?
      Py.item position n)%nat] in
  let kept := [(n, Matrix.get Lambda (n, n), Qmin (Py.item mu n) (Py.item nu n)) for n in
      FiniteOrder.points order] in
  let unvisited := match pairs with None => [] | Some pairs => [(n, m) for (n, m, rank) in moves
      if (rank =? length pairs)%nat] end in
  let early := firstn 1%nat (_unsettled order line moves pairs first) in
  [(Finding.make "line"%string (Py.items2 pair') 0 0) for pair' in descents] ++ [(Finding.make
      "diagonal"%string [n] x most) for (n, x, most) in kept if negb (x =? most)] ++
      [(Finding.make "unvisited"%string (Py.items2 pair') (Matrix.get Lambda pair') 0) for pair'
      in unvisited] ++ [(Finding.make "step"%string (Py.items2 pair') 0 0) for pair' in early])].

Definition check_alpha'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (n : nat)
      (m : nat) (alpha : Q) (R : list nat) (pairs : list (nat * nat)) (flow : list Q) := [
  def "check_alpha(order: FiniteOrder, mu: Measure, nu: Measure, n: Point, m: Point, alpha: Mass, R: Points, pairs: Sequence[Pair], flow: Sequence[Mass]) -> list[Finding]";
  returns (let most := if Py.nonempty (FiniteOrder.unrelated order [(n, m)]) then 0 else Qmin
      (Py.item mu n - Py.item nu n) (Py.item nu m - Py.item mu m) in
  let inside := Py.all [Py.mem l (FiniteOrder.points order) for l in R] in
  let separates := inside && (negb (Py.mem n R) && (Py.mem m R && is_upward_closed order R)) in
  let high := if separates then Qmin most (Measure.of nu R - Measure.of mu R) else most in
  let room := [((Py.item nu l - Py.item mu l) + out) for (l, out) in Py.enumerate (net_outflow
      (FiniteOrder.size order) pairs flow)] in
  let least := Py.item room m + Py.sum [Qmin 0 (Py.item room l) for l in FiniteOrder.points order
      if negb (Py.mem l [n; m])] in
  let upwards := Py.all [(0 <=? x) for x in flow] && negb (Py.nonempty (FiniteOrder.unrelated
      order pairs)) in
  let low := if upwards then Qmin most least else 0 in
  let shown := (Qmax 0 high <=? alpha) && (alpha <=? Qmax 0 low) in
  if shown then [] else [Finding.make "alpha"%string [n; m] alpha (Qmax 0 high)])].
