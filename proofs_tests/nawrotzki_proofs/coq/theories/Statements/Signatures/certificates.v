(** * What nawrotzki_contracts/certificates.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition check_certificate'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q)
      (Lambda : Matrix.t) (line : list nat) (pairs : option (list (nat * nat))) (unit : Q) := [
  def "check_certificate(order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, line: Sequence[int], pairs: Sequence[Pair] | None = None, unit: Mass = 1) -> list[Finding]";
  returns (let findings := check_coupling order mu nu Lambda unit 0 in
  if Py.nonempty findings then findings else if negb (is_line (FiniteOrder.size order) line) then
      [Finding.make "line"%string [] 0 0] else let position := positions line in
  let given := match pairs with None => [] | Some pairs => pairs end in
  let first := rev [(Py.item given k, k) for k in rev (Py.range (length given))] in
  let moves := [(n, m, rank_of pairs first n m) for (n, m) in Py.sorted_pairs (Matrix.support
      Lambda) if negb (n =? m)%nat] in
  let descents := [(n, m) for (n, m) in FiniteOrder.generators order if (Py.item position m <?
      Py.item position n)%nat] in
  let kept := [(n, Matrix.get Lambda (n, n), Qmin (Py.item mu n) (Py.item nu n)) for n in
      FiniteOrder.points order] in
  let unvisited := match pairs with None => [] | Some pairs => [(n, m) for (n, m, rank) in moves
      if (rank =? length pairs)%nat] end in
  let unsettled := firstn 1%nat (unsettled_pairs order line moves pairs first) in
  [(Finding.make "line"%string (Py.items2 pair') 0 0) for pair' in descents] ++ [(Finding.make
      "diagonal"%string [n] x most) for (n, x, most) in kept if negb (x =? most)] ++
      [(Finding.make "unvisited"%string (Py.items2 pair') (Matrix.get Lambda pair') 0) for pair'
      in unvisited] ++ [(Finding.make "step"%string (Py.items2 pair') 0 0) for pair' in
      unsettled])].

Definition check_alpha'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (n : nat)
      (m : nat) (alpha : Q) (R : list nat) (pairs : list (nat * nat)) (flow : list Q) := [
  def "check_alpha(order: FiniteOrder, mu: Measure, nu: Measure, n: Point, m: Point, alpha: Mass, R: Points, pairs: Sequence[Pair], flow: Sequence[Mass]) -> list[Finding]";
  returns (let cap := if Py.nonempty (FiniteOrder.unrelated order [(n, m)]) then 0 else Qmin
      (Py.item mu n - Py.item nu n) (Py.item nu m - Py.item mu m) in
  let inside := Py.all [Py.mem l (FiniteOrder.points order) for l in R] in
  let separates := inside && (negb (Py.mem n R) && (Py.mem m R && is_upward_closed order R)) in
  let high := if separates then Qmin cap (Measure.of nu R - Measure.of mu R) else cap in
  let deficit := [((Py.item nu l - Py.item mu l) + out) for (l, out) in Py.enumerate (net_outflow
      (FiniteOrder.size order) pairs flow)] in
  let least_slack := Py.item deficit m + Py.sum [Qmin 0 (Py.item deficit l) for l in
      FiniteOrder.points order if negb (Py.mem l [n; m])] in
  let upwards := Py.all [(0 <=? x) for x in flow] && negb (Py.nonempty (FiniteOrder.unrelated
      order pairs)) in
  let low := if upwards then Qmin cap least_slack else 0 in
  let confirmed := (Qmax 0 high <=? alpha) && (alpha <=? Qmax 0 low) in
  if confirmed then [] else [Finding.make "alpha"%string [n; m] alpha (Qmax 0 high)])].
