(** * What nawrotzki_contracts/checker.py promises, in the words of Clauses.v *)

From Coq Require Import String.
From Nawrotzki Require Import Statements.Signatures.Clauses Statements.Conditions.
From Nawrotzki Require Import Primitives Generated.

Definition Finding'signature := [
  def "Finding(clause: Clause, place: tuple[int, ...], actual: Mass, expected: Mass)"].

Definition _differences'signature (clause : string) (sums : list Q) (wanted : list Q) := [
  def "_differences(clause: Clause, sums: Measure, wanted: Measure) -> list[Finding]";
  returns [Finding.make clause [n] actual expected for (n, (actual, expected)) in Py.enumerate
      (combine sums wanted) if negb (actual =? expected)]].

Definition check_coupling'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (Lambda
      : Matrix.t) (unit : Q) (tolerance : Q) := [
  def "check_coupling(order: FiniteOrder, mu: Measure, nu: Measure, Lambda: Matrix, unit: Mass = 1, tolerance: Mass = 0) -> list[Finding]";
  returns (let support := [pair' for (pair', x) in Py.items (Matrix.entries Lambda) if negb (x =?
      0)] in
  let clauses := [[(Finding.make "nonnegative"%string (Py.items2 pair') x 0) for (pair', x) in
      Py.items (Matrix.entries Lambda) if (x <? 0)]; [Finding.make "total"%string [] (Py.sum
      (Matrix.values Lambda)) unit]; [(Finding.make "support"%string (Py.items2 pair') (Matrix.get
      Lambda pair') 0) for pair' in FiniteOrder.unrelated order support]; _differences
      "row"%string (Matrix.row_sums Lambda) mu; _differences "column"%string (Matrix.column_sums
      Lambda) nu] in
  concat [[finding for finding in findings] for findings in clauses if (tolerance <? Py.sum [Qabs
      (Finding.actual finding - Finding.expected finding) for finding in findings])])].

Definition check_flow'signature (pairs : list (nat * nat)) (mu : list Q) (nu : list Q) (flow :
      list Q) := [
  def "check_flow(pairs: Sequence[Pair], mu: Measure, nu: Measure, flow: Sequence[Mass]) -> list[Finding]";
  returns (let arcs := combine pairs flow in
  let excess := [(before - after) for (before, after) in combine mu nu] in
  [(Finding.make "nonnegative"%string (Py.items2 pair') x 0) for (pair', x) in arcs if (x <? 0)]
      ++ (_differences "balance"%string (net_outflow (length mu) pairs flow) excess))].

Definition check_refusal'signature (order : FiniteOrder.t) (mu : list Q) (nu : list Q) (R : list
      nat) (stated_gap : option Q) (tolerance : Q) := [
  def "check_refusal(order: FiniteOrder, mu: Measure, nu: Measure, R: Points, stated_gap: Mass | None = None, tolerance: Mass = 0) -> list[Finding], raises IndexError";
  returns (if negb (Py.all [Py.mem n (FiniteOrder.points order) for n in R]) then None else let
      gap := Measure.of mu R - Measure.of nu R in
  let stated := match stated_gap with None => gap | Some stated_gap => stated_gap end in
  let leaks := concat [[(n, m) for m in Py.item (FiniteOrder.successors order) n if negb (Py.mem m
      R)] for n in Py.sorted R] in
  let no_gap := ((gap + tolerance) <=? 0) || Py.mem (length R) [0%nat; FiniteOrder.size order] in
  let misstated := tolerance <? Qabs (stated - gap) in
  let about_closure := [(Finding.make "upward-closed"%string (Py.items2 pair') 0 0) for pair' in
      leaks] in
  let about_gap := if no_gap then [Finding.make "gap"%string [] (Measure.of mu R) (Measure.of nu
      R)] else [] in
  let about_stated_gap := if misstated then [Finding.make "stated-gap"%string [] stated gap] else
      [] in
  Some (about_closure ++ about_gap ++ about_stated_gap))].
