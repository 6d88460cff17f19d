(** * What a verdict rests on, for every finite order, about the code generated from the Python

    These statements use the words of Statements/Finite.v. The proofs are gathered in
    Finite/Verdicts.v. *)

From Coq Require Import Arith Permutation.
From Nawrotzki Require Import Statements.Conditions Primitives Generated Statements.Finite.
Open Scope Q_scope.

(** ** The algorithm's own results *)

(** The sequence that [check_certificate] is asked about. *)
Definition sequence P (pairs : option (list (nat * nat))) :=
  match pairs with None => strict_pairs P | Some given => given end.

(** Whatever the line, an accepted matrix is the reference's along the sequence, which may repeat
    pairs and need not cover ≺. If it does cover ≺, [nawrotzki] meets its contracts too. *)
Definition certified_run : Prop :=
  forall P unit mu nu A line pairs, data_on P nu A -> measure_on P mu -> pairs_on P (sequence P pairs) ->
  check_certificate P mu nu A line pairs unit = [] ->
  dominated_pair P unit mu nu /\ iterate'ok P nu (diagonal mu) (sequence P pairs) unit = true /\
  forall n m, entry A n m == entry (nawrotzki P mu nu (sequence P pairs) unit) n m.

(** The reference's matrix has a certificate, if the sequence covers ≺ or else finishes. *)
Definition certifiable_run : Prop :=
  forall P unit mu nu A pairs, dominated_pair P unit mu nu -> matrix_on P A -> pairs_on P (sequence P pairs) ->
  (forall n m, entry A n m == entry (nawrotzki P mu nu (sequence P pairs) unit) n m) ->
  covers (size P) (leq P) (sequence P pairs) \/ same (size P) (column (size P) (entry A)) (at_ nu) ->
  exists line, check_certificate P mu nu A line pairs unit = [].

(** No line makes the check raise. *)
Definition any_line : Prop :=
  forall P unit mu nu A line pairs, data_on P nu A -> measure_on P mu ->
  pairs'default = None /\ check_certificate'ok P mu nu A line pairs unit = true.

(** Whatever the set and the flow, an accepted amount is the reference's α, dominated or not. *)
Definition certified_step : Prop :=
  forall P nu A n m a R pairs flow, data_on P nu A -> (n < size P)%nat -> (m < size P)%nat ->
  NoDup R -> pairs_on P pairs -> length pairs = length flow ->
  check_alpha P (Matrix.column_sums A) nu n m a R pairs flow = [] ->
  check_alpha'ok P (Matrix.column_sums A) nu n m a R pairs flow = true /\ a == alpha P nu A n m.

Definition checker_run : Prop := certified_run /\ certifiable_run /\ any_line /\ certified_step.

(** ** A tolerance *)

(** A matrix is accepted exactly if each of five errors is at most T. Then no gap is above 4T. *)
Definition nearly_a_coupling : Prop :=
  forall P unit mu nu A T, data_on P nu A -> measure_on P mu -> 0 <= T ->
  let N := size P in
  check_coupling'ok P mu nu A unit T = true /\
  (check_coupling P mu nu A unit T = [] <->
     sum N (row N (fun n m => Qmax 0 (- entry A n m))) <= T /\
     Qabs (sum N (row N (entry A)) - unit) <= T /\
     sum N (row N (fun n m => if leq P n m then 0 else Qabs (entry A n m))) <= T /\
     apart N (row N (entry A)) (at_ mu) <= T /\ apart N (column N (entry A)) (at_ nu) <= T) /\
  (check_coupling P mu nu A unit T = [] ->
     forall R, upward_closed N (leq P) R -> sum_over N R (at_ mu) - sum_over N R (at_ nu) <= 4 * T).

(** A set is accepted exactly if it is upward closed and proper, with a gap above −T that is within
    T of the stated one. *)
Definition nearly_a_witness : Prop :=
  forall P mu nu R stated T, is_order P -> measure_on P mu -> measure_on P nu -> NoDup R -> 0 <= T ->
  let gap := Measure.of mu R - Measure.of nu R in
  check_refusal'ok P mu nu R stated T = true /\
  (check_refusal P mu nu R stated T = Some [] <->
     set_on P R /\ upward_closed (size P) (leq P) (in_ R) /\ (0 < length R < size P)%nat /\
     - T < gap /\ forall x, stated = Some x -> Qabs (x - gap) <= T).

Definition checker_tolerance : Prop := nearly_a_coupling /\ nearly_a_witness.

(** ** The code behind [unrelated], and behind the sums *)

(** [kept] has only some of the pairs, but each for which n ≼ m fails. Sieves can be chained. *)
Definition sieve P (pairs kept : list (nat * nat)) : Prop :=
  incl kept pairs /\ incl (FiniteOrder.unrelated P pairs) kept.
Definition exactly P (pairs kept : list (nat * nat)) : Prop :=
  sieve P pairs kept /\ incl kept (FiniteOrder.unrelated P pairs).

(** Each point comes once, after the points below it. *)
Definition linear_extension P (line : list nat) : Prop :=
  Permutation (FiniteOrder.points P) line /\
  forall p q, (p < size P)%nat -> (q < size P)%nat -> leq P (Py.item line p) (Py.item line q) = true -> (p <= q)%nat.

(** The sweep is a sieve along any line, and exact along a linear extension. The successors may come
    in any order. *)
Definition by_sweeps : Prop :=
  forall P successors line pairs width, is_order P -> pairs_on P pairs -> (0 < width)%nat ->
  length successors = size P ->
  (forall n m, (n < size P)%nat -> In m (Py.item successors n) <-> In (n, m) (FiniteOrder.generators P)) ->
  let kept := without_path successors line pairs width in
  without_path'ok successors line pairs width = true /\ sieve P pairs kept /\
  (linear_extension P line -> exactly P pairs kept).

(** Any steps along generating pairs make a sieve. *)
Definition by_walks : Prop :=
  forall P pairs steps, is_order P -> pairs_on P pairs ->
  (forall i n m, In (i, n, m) steps -> (i < length pairs)%nat /\ In (n, m) (FiniteOrder.generators P)) ->
  without_walk'ok pairs steps = true /\ sieve P pairs (without_walk pairs steps).

(** So do any hubs, with any generating pairs in any order. *)
Definition by_hubs : Prop :=
  forall P pairs hubs lower upper, is_order P -> pairs_on P pairs -> incl hubs (FiniteOrder.points P) ->
  length lower = length upper -> incl (combine lower upper) (FiniteOrder.generators P) ->
  without_hub'ok pairs hubs (size P) lower upper = true /\ sieve P pairs (without_hub pairs hubs (size P) lower upper).

(** In an order that compares coordinates, comparing them is exact. *)
Definition by_coordinates : Prop :=
  forall P pairs (axes : list (list nat)), pairs_on P pairs -> Forall (fun axis => length axis = size P) axes ->
  (forall n m, (n < size P)%nat -> (m < size P)%nat ->
     leq P n m = forallb (fun axis => Py.item axis n <=? Py.item axis m)%nat axes) ->
  without_rise'ok pairs axes = true /\ exactly P pairs (without_rise pairs axes).

(** In whichever order the entries come, their totals are the row and the column sums. *)
Definition by_totals : Prop :=
  forall P A entries, matrix_on P A -> Permutation entries (Py.items (Matrix.entries A)) ->
  let rows := row_totals (size P) entries in
  let columns := column_totals (size P) entries in
  (row_totals'ok (size P) entries = true /\ measure_on P rows /\ same (size P) (at_ rows) (at_ (Matrix.row_sums A))) /\
  (column_totals'ok (size P) entries = true /\ measure_on P columns /\
   same (size P) (at_ columns) (at_ (Matrix.column_sums A))).

(** The ℓ¹ distance. Measures are handed over as matrices of one row. *)
Definition by_differences : Prop :=
  forall A B, Matrix.valid A = true -> Matrix.valid B = true ->
  total_difference'ok (Matrix.entries A) (Matrix.entries B) = true /\
  total_difference (Matrix.entries A) (Matrix.entries B) == Matrix.distance A B.

Definition checker_support : Prop :=
  by_sweeps /\ by_walks /\ by_hubs /\ by_coordinates /\ by_totals /\ by_differences.
