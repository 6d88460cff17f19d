(** * The paper's statements for every finite order, about the code generated from the Python

    [alpha], [phi], [iterate], [nawrotzki] and the like are the functions of Generated.v, where
    Python's [S] is called [S']. Where [f'ok] is true, the call of f raises nothing by accident and
    meets every contract on its way. Where a statement lacks it, Python's preconditions may refuse
    the call, and the statement is about the body. [x'default] is the default of each parameter x.
    The paper's conditions are in Statements/Conditions.v, and [unit] stands for the mass 1. The
    proofs are gathered in Finite/Theorems.v. *)

From Nawrotzki Require Import Statements.Conditions Primitives Generated.

(** A measure and a matrix as functions, and a set as its indicator *)
Notation at_ := (@Py.item Q _).
Notation entry := Matrix.entry.
Notation in_ R := (fun l : nat => Py.mem l R).
Notation size := FiniteOrder.size.
Notation leq := FiniteOrder.leq.

(** Arguments are as the constructors make them, and belong to the order. *)
Definition is_order (P : FiniteOrder.t) : Prop := FiniteOrder.valid P = true.
Definition measure_on P (mu : list Q) : Prop := length mu = size P.
Definition matrix_on P (A : Matrix.t) : Prop := Matrix.valid A = true /\ Matrix.size A = size P.
Definition set_on P (R : list nat) : Prop := NoDup R /\ forall n, In n R -> (n < size P)%nat.
Definition pairs_on P (pairs : list (nat * nat)) : Prop :=
  forall n m, In (n, m) pairs -> (n < size P /\ m < size P)%nat.
Definition data_on P nu A : Prop := is_order P /\ measure_on P nu /\ matrix_on P A.

(** (1) and (2) *)
Definition dominated_pair P unit (mu nu : list Q) : Prop :=
  is_order P /\ measure_on P mu /\ measure_on P nu /\
  distribution (size P) unit (at_ mu) /\ distribution (size P) unit (at_ nu) /\
  dominance (size P) (leq P) (at_ mu) (at_ nu).

(** (10), (11) and (12) *)
Definition invariants P unit (nu : list Q) (A : Matrix.t) : Prop :=
  distribution2 (size P) unit (entry A) /\ diagonal_columns (size P) (leq P) (at_ nu) (entry A) /\
  dominance (size P) (leq P) (column (size P) (entry A)) (at_ nu).

(** (17) *)
Definition lives_on (L : list nat) (A : Matrix.t) : Prop :=
  forall n m, ~ entry A n m == 0 -> In n L /\ In m L.

(** ** The statements *)

(** Theorem 2. Along every sequence that covers ≺, the algorithm reaches a coupling. The paper's
    enumeration is such a sequence. *)
Definition theorem_2 : Prop :=
  forall P unit mu nu, dominated_pair P unit mu nu ->
  (pairs_on P (strict_pairs P) /\ covers (size P) (leq P) (strict_pairs P) /\ strict_pairs'ok P = true) /\
  forall pairs, pairs_on P pairs -> covers (size P) (leq P) pairs ->
  nawrotzki'ok P mu nu pairs unit = true /\
  coupling (size P) (leq P) unit (at_ mu) (at_ nu) (entry (nawrotzki P mu nu pairs unit)).

(** Proposition 5. If (7), (8) or (9) holds at every n ≺ m, then μ = ν. *)
Definition proposition_5 : Prop :=
  forall P unit mu nu, dominated_pair P unit mu nu ->
  (forall n m, (n < size P)%nat -> (m < size P)%nat -> less (leq P) n m ->
     no_excess mu nu n || no_deficit mu nu m || has_tight_set mu nu (R_nm P n m) = true) ->
  same (size P) (at_ mu) (at_ nu).

(** Lemma 6. A union of upward closed sets is one, and ν − μ is subadditive on them. *)
Definition lemma_6 : Prop :=
  forall P unit mu nu sets, dominated_pair P unit mu nu ->
  (forall R, In R sets -> set_on P R /\ is_upward_closed P R = true) ->
  let union := Py.set (concat sets) in
  is_upward_closed P union = true /\
  Measure.of nu union - Measure.of mu union <= Py.sum [Measure.of nu R - Measure.of mu R for R in sets].

(** Remark 8. A step adds at most two places to the support, keeps the row sums, and moves α from
    column n to column m. *)
Definition remark_8 : Prop :=
  forall P unit nu A n m, data_on P nu A -> (n < size P)%nat -> (m < size P)%nat ->
  let A' := phi P nu A n m unit in
  let a := alpha P nu A n m in
  matrix_on P A' /\
  (forall i j, ~ entry A' i j == 0 -> ~ entry A i j == 0 \/ (i, j) = (n, n) \/ (i, j) = (n, m)) /\
  (forall l, row (size P) (entry A') l == row (size P) (entry A) l) /\
  (forall l, column (size P) (entry A') l
             == column (size P) (entry A) l - (if (l =? n)%nat then a else 0) + (if (l =? m)%nat then a else 0)).

(** Proposition 10. A step with α > 0 keeps (10), (11) and (12), and S loses that pair and gains
    none. Erratum: ν must not be negative. *)
Definition proposition_10 : Prop :=
  forall P unit nu A n m, data_on P nu A -> (n < size P)%nat -> (m < size P)%nat ->
  (forall l, (l < size P)%nat -> 0 <= at_ nu l) -> invariants P unit nu A -> 0 < alpha P nu A n m ->
  let A' := phi P nu A n m unit in
  phi'ok P nu A n m unit = true /\ invariants P unit nu A' /\
  forall p, In p (S' P nu A') -> In p (S' P nu A) /\ p <> (n, m).

(** Lemma 16, inequality (16). α changes by no more than its data do. *)
Definition lemma_16 : Prop :=
  forall P nu nu' A A' n m, data_on P nu A -> data_on P nu' A' -> (n < size P)%nat -> (m < size P)%nat ->
  Qabs (alpha P nu A n m - alpha P nu' A' n m)
  <= apart2 (size P) (entry A) (entry A') + apart (size P) (at_ nu) (at_ nu').

(** Corollary 17. Each step at most triples the distance between two runs along one sequence. *)
Definition corollary_17 : Prop :=
  forall P unit nu nu' A A' pairs k, data_on P nu A -> data_on P nu' A' -> pairs_on P pairs ->
  (k <= length pairs)%nat ->
  let distance B B' := apart2 (size P) (entry B) (entry B') + apart (size P) (at_ nu) (at_ nu') in
  (forall nu A, length (iterate P nu A pairs unit) = length pairs + 1)%nat /\
  distance (Py.item (iterate P nu A pairs unit) k) (Py.item (iterate P nu' A' pairs unit) k)
  <= Py.mass (3 ^ k) * distance A A'.

(** Lemma 19. If the data live on L, then steps outside L × L move nothing (18), no step leaves
    L × L (19), and the infimum may be taken within L (20), where [R_L] is Definition 18. *)
Definition lemma_19 : Prop :=
  forall P unit nu A L, data_on P nu A -> set_on P L ->
  (forall l, ~ at_ nu l == 0 -> In l L) -> lives_on L A ->
  forall n m, (n < size P)%nat -> (m < size P)%nat ->
  (~ (In n L /\ In m L) -> alpha P nu A n m == 0) /\
  lives_on L (phi P nu A n m unit) /\
  (In n L -> In m L -> less (leq P) n m ->
     R_L'ok (leq P) L n m = true /\
     (forall R, In R (R_L (leq P) L n m) ->
        NoDup R /\ incl R L /\ separates_in (size P) (leq P) (in_ L) n m (in_ R)) /\
     (forall T, separates_in (size P) (leq P) (in_ L) n m T ->
        exists R, In R (R_L (leq P) L n m) /\ forall l, (l < size P)%nat -> Py.mem l R = T l) /\
     Py.min [slack nu A R for R in R_nm P n m] == Py.min [slack nu A R for R in R_L (leq P) L n m]).

(** Corollary 20. If the data live on L, then the column sums and α can be computed from the order
    on L alone: [nu_L] and [A_L] are the data there, each point renamed to its position in L. *)
Definition corollary_20 : Prop :=
  forall P nu A L nu_L A_L, data_on P nu A -> set_on P L ->
  (forall l, ~ at_ nu l == 0 -> In l L) -> lives_on L A ->
  let P_L := restriction (leq P) L in
  let point := Py.item L in
  measure_on P_L nu_L -> (forall i, (i < length L)%nat -> at_ nu_L i == at_ nu (point i)) ->
  matrix_on P_L A_L ->
  (forall i j, (i < length L)%nat -> (j < length L)%nat -> entry A_L i j == entry A (point i) (point j)) ->
  restriction'ok (leq P) L = true /\
  forall i j, (i < length L)%nat -> (j < length L)%nat ->
  at_ (Matrix.column_sums A) (point j) == at_ (Matrix.column_sums A_L) j /\
  alpha P nu A (point i) (point j) == alpha P_L nu_L A_L i j.

(** ** The code means what the paper does *)

(** The constructor gives a partial order. [R_nm], [alpha], [phi], [S'] and its projections
    are Definitions 4, 7 and 9. *)
Definition definitions : Prop :=
  forall P unit nu A n m, data_on P nu A -> (n < size P)%nat -> (m < size P)%nat ->
  let d := room (size P) (at_ nu) (entry A) in
  partial_order (leq P) /\
  (forall R, In R (R_nm P n m) -> set_on P R /\ separates (size P) (leq P) n m (in_ R)) /\
  (forall R, separates (size P) (leq P) n m R -> In (filter R (Py.range (size P))) (R_nm P n m)) /\
  (alpha'ok P nu A n m = true /\ is_alpha (size P) (leq P) d n m (alpha P nu A n m)) /\
  moved n m (alpha P nu A n m) (entry A) (entry (phi P nu A n m unit)) /\
  (S'ok P nu A = true /\ (In (n, m) (S' P nu A) <-> active (size P) (leq P) d n m)) /\
  (In n (pi_1 (S' P nu A)) <-> exists l, In (n, l) (S' P nu A)) /\
  (In m (pi_2 (S' P nu A)) <-> exists l, In (l, m) (S' P nu A)).

(** Each predicate is true if and only if its condition holds, and none raises. *)
Definition predicates : Prop :=
  forall P unit mu nu A B R n m,
  data_on P nu A -> measure_on P mu -> set_on P R -> (n < size P)%nat -> (m < size P)%nat ->
  let N := size P in
  unit'default = 1 /\
  (nonnegative (Masses.measure mu) = true <-> forall l, (l < N)%nat -> 0 <= at_ mu l) /\
  (nonnegative (Masses.matrix A) = true <-> forall i j, 0 <= entry A i j) /\
  (unit_mass (Masses.measure mu) unit = true <-> sum N (at_ mu) == unit) /\
  (unit_mass (Masses.matrix A) unit = true <-> sum N (row N (entry A)) == unit) /\
  (is_distribution (Masses.measure mu) unit = true <-> distribution N unit (at_ mu)) /\
  (is_distribution (Masses.matrix A) unit = true <-> distribution2 N unit (entry A)) /\
  (is_upward_closed P R = true <-> upward_closed N (leq P) (in_ R)) /\
  (dominated P mu nu = true <-> dominance N (leq P) (at_ mu) (at_ nu)) /\
  (moves_upwards P A = true <-> upwards N (leq P) (entry A)) /\
  (has_row_sums A mu = true <-> same N (row N (entry A)) (at_ mu)) /\
  (has_column_sums A nu = true <-> same N (column N (entry A)) (at_ nu)) /\
  (is_coupling P mu nu A unit = true <-> coupling N (leq P) unit (at_ mu) (at_ nu) (entry A)) /\
  (no_excess mu nu n = true <-> at_ mu n <= at_ nu n) /\
  (no_deficit mu nu m = true <-> at_ nu m <= at_ mu m) /\
  (less (leq P) n m ->
     has_tight_set'ok mu nu (R_nm P n m) = true /\
     (has_tight_set mu nu (R_nm P n m) = true <-> infimum N (leq P) (fun l => at_ nu l - at_ mu l) n m 0)) /\
  (diagonal_on A R = true <-> forall l, In l R -> column N (entry A) l == entry A l l) /\
  (monotone A B = true
   <-> forall i j, if (i =? j)%nat then entry B i j <= entry A i j else entry A i j <= entry B i j) /\
  (supported_in (Masses.measure mu) R = true <-> forall l, ~ at_ mu l == 0 -> In l R) /\
  (supported_in (Masses.matrix A) R = true <-> lives_on R A) /\
  (forall x, nonnegative'ok x && unit_mass'ok x unit && is_distribution'ok x unit &&
             supported_in'ok x R = true) /\
  moves_upwards'ok P A && has_row_sums'ok A mu && has_column_sums'ok A nu && monotone'ok A B &&
  is_upward_closed'ok P R && dominated'ok P mu nu && is_coupling'ok P mu nu A unit &&
  no_excess'ok mu nu n && no_deficit'ok mu nu m && diagonal_on'ok A R = true.

(** ** The checker, with no tolerance, which is its default *)

(** It accepts the couplings and nothing else, and a coupling implies (2). *)
Definition checker_coupling : Prop :=
  forall P unit mu nu A, data_on P nu A -> measure_on P mu ->
  tolerance'default = 0 /\ check_coupling'ok P mu nu A unit 0 = true /\
  (check_coupling P mu nu A unit 0 = [] <-> coupling (size P) (leq P) unit (at_ mu) (at_ nu) (entry A)) /\
  (check_coupling P mu nu A unit 0 = [] -> dominance (size P) (leq P) (at_ mu) (at_ nu)).

(** An accepted flow along pairs of the order implies (2). *)
Definition checker_flow : Prop :=
  forall P mu nu pairs flow, measure_on P mu -> measure_on P nu -> pairs_on P pairs ->
  length pairs = length flow -> (forall n m, In (n, m) pairs -> leq P n m = true) ->
  check_flow'ok pairs mu nu flow = true /\
  (check_flow pairs mu nu flow = [] -> dominance (size P) (leq P) (at_ mu) (at_ nu)).

(** An accepted witness is upward closed, has more μ than ν and the gap that it states, and denies
    (2). Between equal totals, each such set is accepted. *)
Definition checker_refusal : Prop :=
  forall P mu nu R stated, is_order P -> measure_on P mu -> measure_on P nu -> NoDup R ->
  let refutes :=
    set_on P R /\ upward_closed (size P) (leq P) (in_ R) /\ Measure.of nu R < Measure.of mu R /\
    forall gap, stated = Some gap -> gap == Measure.of mu R - Measure.of nu R in
  (tolerance'default = 0 /\ stated_gap'default = None) /\ check_refusal'ok P mu nu R stated 0 = true /\
  (check_refusal P mu nu R stated 0 = Some [] ->
     refutes /\ ~ dominance (size P) (leq P) (at_ mu) (at_ nu)) /\
  (Py.sum mu == Py.sum nu -> refutes -> check_refusal P mu nu R stated 0 = Some []).

(** Where (2) fails between equal totals, [violating_set] is a witness that the checker accepts. No
    upward closed set has a larger gap, and each with the same gap holds this one. *)
Definition witness : Prop :=
  forall P mu nu, is_order P -> measure_on P mu -> measure_on P nu -> Py.sum mu == Py.sum nu ->
  ~ dominance (size P) (leq P) (at_ mu) (at_ nu) ->
  let W := violating_set P mu nu in
  let gap R := sum_over (size P) R (at_ mu) - sum_over (size P) R (at_ nu) in
  violating_set'ok P mu nu = true /\ check_refusal P mu nu W None 0 = Some [] /\
  forall R, upward_closed (size P) (leq P) R ->
  gap R <= gap (in_ W) /\ (gap R == gap (in_ W) -> forall l, In l W -> R l = true).
