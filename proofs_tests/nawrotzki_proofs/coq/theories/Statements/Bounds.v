(** * Consequences A to F of docs/bounds.md, for every partial order on ℕ

    These statements are this project's, not the paper's. They use the words of
    Statements/Countable.v, and hold for all real masses. Where the product computes a bound, a
    second part says that the code generated from its Python computes that bound. This file has no
    proofs; they are gathered in Bounds/Theorems.v. *)

From Coq Require Import Reals List.
From Coq Require Qreals.
From Nawrotzki Require Primitives Generated Statements.Bridge.
From Nawrotzki Require Import Statements.Countable.
Local Open Scope R_scope.

(** ** The setting *)

(** μ and ν satisfy (1) and (2), and Λ is the limit of the run along a sequence that covers ≺. By
    Corollary 12 there always is one. *)
Record setting (leq : nat -> nat -> Prop) (mu nu : measure) (pairs : nat -> nat * nat)
    (Lambda : matrix) : Prop := {
  has_order : partial_order leq;
  has_mu : distribution mu;
  has_nu : distribution nu;
  has_dominance : dominated leq mu nu;
  has_cover : covers leq pairs;
  has_limit : converges (iterate leq nu (diagonal mu) pairs) Lambda }.

(** n ≺ m, with n in excess and m in deficit. *)
Definition movable (leq : nat -> nat -> Prop) (mu nu : measure) (n m : nat) : Prop :=
  less leq n m /\ nu n < mu n /\ mu m < nu m.

Definition transport (leq : nat -> nat -> Prop) (mu nu : measure) (x : matrix) : Prop :=
  (forall n m, 0 <= x n m) /\
  (forall n m, x n m <> 0 -> movable leq mu nu n m) /\
  (forall n, nu n < mu n -> has_sum (fun m => x n m) (mu n - nu n)) /\
  (forall m, mu m < nu m -> has_sum (fun n => x n m) (nu m - mu m)).

Definition off_diagonal (Lambda : matrix) : matrix := fun n m => if n =? m then 0 else Lambda n m.
Definition total (Lambda : matrix) : R := sum (entries Lambda).

(** The pair p occurs in the sequence before q first does. *)
Definition earlier (pairs : nat -> nat * nat) (p q : nat * nat) : Prop :=
  exists j, pairs j = p /\ forall i, (i <= j)%nat -> pairs i <> q.

(** v 0, v 1, …, v r = v 0 goes round r ≥ 3 different points, and each step is [joined]. *)
Definition cycle (joined : nat -> nat -> Prop) (r : nat) (v : nat -> nat) : Prop :=
  (3 <= r)%nat /\ v r = v O /\
  (forall i j, (i < r)%nat -> (j < r)%nat -> v i = v j -> i = j) /\
  (forall i, (i < r)%nat -> joined (v i) (v (S i))).

(** ** A. The diagonal is maximal, and the rest is a forest *)

Definition consequence_a : Prop :=
  forall leq mu nu pairs Lambda, setting leq mu nu pairs Lambda ->
  (forall n, Lambda n n = Rmin (mu n) (nu n)) /\
  transport leq mu nu (off_diagonal Lambda) /\
  (forall r v, ~ cycle (fun n m => Lambda n m <> 0 \/ Lambda m n <> 0) r v).

(** ** B. The coupling is a lexicographic maximum *)

(** Where a pair first occurs, its α is the largest entry there among the transports that agree
    with Λ's on all earlier pairs. Λ's own attains it. *)
Definition lexicographic_maximum : Prop :=
  forall leq mu nu pairs Lambda, setting leq mu nu pairs Lambda ->
  forall k n m, pairs k = (n, m) -> (forall j, (j < k)%nat -> pairs j <> (n, m)) ->
  let a := alpha leq nu (iterate leq nu (diagonal mu) pairs k) n m in
  let agrees x := forall j, (j < k)%nat ->
    entries x (pairs j) = entries (off_diagonal Lambda) (pairs j) in
  transport leq mu nu (off_diagonal Lambda) /\ off_diagonal Lambda n m = a /\
  forall x, transport leq mu nu x -> agrees x -> x n m <= a.

(** A cycle passes the pairs signed + upwards and those signed − downwards. If Λ is positive on
    the latter, then each pair signed + comes after one signed −. So the earliest is signed −. *)
Definition exchange_lemma : Prop :=
  forall leq mu nu pairs Lambda, setting leq mu nu pairs Lambda ->
  let movable := movable leq mu nu in
  forall r v, cycle (fun n m => movable n m \/ movable m n /\ 0 < Lambda m n) r v ->
  forall i, (i < r)%nat -> movable (v i) (v (S i)) ->
  exists j, (j < r)%nat /\ movable (v (S j)) (v j) /\ earlier pairs (v (S j), v j) (v i, v (S i)).

Definition consequence_b : Prop := lexicographic_maximum /\ exchange_lemma.

(** ** C. The ℓ¹ error is computable *)

Definition c_residual : Prop :=
  forall leq mu nu pairs Lambda, setting leq mu nu pairs Lambda ->
  forall k, let Lambda_k := iterate leq nu (diagonal mu) pairs k in
  matrix_distance Lambda Lambda_k = distance (column Lambda_k) nu.

Definition cut_bound (mu nu : measure) (N k : nat) (Delta : matrix) : R :=
  distance (column Delta) (cut nu N) + 2 * 3 ^ k * epsilon_N mu nu N.

Definition c_bound : Prop :=
  forall leq mu nu Lambda, setting leq mu nu (enumeration leq) Lambda ->
  forall N k, let Delta := truncated leq mu nu N k in
  matrix_distance Lambda Delta <= cut_bound mu nu N k Delta.

(** ** D. A cut that keeps dominance *)

(** s and t are [beyond mu N] and [beyond nu N]. *)
Definition beyond (mu : measure) (N : nat) : R := 1 - finite_sum mu (seq 0 (S N)).
Definition tau (mu nu : measure) (N : nat) : R := beyond mu N + beyond nu N.

(** The framed cut, with ⊥ = N + 1 and ⊤ = N + 2. Later points are unrelated and have no mass. *)
Definition framed_leq (leq : nat -> nat -> Prop) (N n m : nat) : Prop :=
  (n = m \/ n <= N /\ m <= N /\ leq n m \/ n = N + 1 /\ m <= N + 2 \/ n <= N + 2 /\ m = N + 2)%nat.
Definition with_rest (mu : measure) (N place : nat) : measure := fun n =>
  if n <? S N then mu n else if n =? place then beyond mu N else 0.
Definition framed_mu (mu : measure) (N : nat) : measure := with_rest mu N (N + 1).
Definition framed_nu (nu : measure) (N : nat) : measure := with_rest nu N (N + 2).

Definition inside (N : nat) (x : matrix) : matrix := fun n m =>
  if ((n <? S N) && (m <? S N))%bool then x n m else 0.

(** X is the inner matrix: the part inside L × L of the framed cut's coupling x, along a sequence
    that has the pairs n ≺ m of L × L in the same order as [pairs]. *)
Definition is_inner leq (mu nu : measure) (pairs : nat -> nat * nat) (N : nat) (X : matrix) : Prop :=
  exists pairs' x,
  covers (framed_leq leq N) pairs' /\
  converges (iterate (framed_leq leq N) (framed_nu nu N) (diagonal (framed_mu mu N)) pairs') x /\
  (forall p q, In p (strict_pairs leq (S N)) -> In q (strict_pairs leq (S N)) ->
     earlier pairs' p q <-> earlier pairs p q) /\
  X = inside N x.

(** So no statement about an inner matrix is empty. *)
Definition inner_exists : Prop :=
  forall leq mu nu pairs Lambda N, setting leq mu nu pairs Lambda ->
  exists X, is_inner leq mu nu pairs N X.

Definition d_1 : Prop :=
  forall leq mu nu N, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu ->
  partial_order (framed_leq leq N) /\
  distribution (framed_mu mu N) /\ distribution (framed_nu nu N) /\
  dominated (framed_leq leq N) (framed_mu mu N) (framed_nu nu N).

(** D.1 read backwards. It asks only that ν has total mass at most 1. *)
Definition d_1_refutation : Prop :=
  forall leq (mu nu : measure) N (U : nat -> Prop), partial_order leq ->
  (forall n, 0 <= mu n) -> summable mu -> (forall n, 0 <= nu n) -> summable nu -> sum nu <= 1 ->
  (forall n, U n -> (n <= N)%nat) -> (forall n m, U n -> (m <= N)%nat -> leq n m -> U m) ->
  sum_on U mu > sum_on U nu + beyond nu N ->
  let above := fun m => exists n, U n /\ leq n m in
  upward_closed leq above /\ sum_on above mu > sum_on above nu.

Definition d_2 : Prop :=
  forall leq mu nu pairs Lambda N X, setting leq mu nu pairs Lambda -> is_inner leq mu nu pairs N X ->
  (forall n, (n <= N)%nat -> X n n = Lambda n n) /\
  (forall n m, (n <= N)%nat -> (m <= N)%nat -> Rabs (Lambda n m - X n m) <= tau mu nu N).

Definition lowered (X : matrix) (by_ : R) : matrix := fun n m =>
  if n =? m then X n m else Rmax 0 (X n m - by_).

Definition d_3 : Prop :=
  forall leq mu nu pairs Lambda, setting leq mu nu pairs Lambda ->
  (forall N X, is_inner leq mu nu pairs N X -> let lower := lowered X (tau mu nu N) in
     (forall n m, 0 <= lower n m <= Lambda n m) /\ matrix_distance Lambda lower = 1 - total lower) /\
  (forall eps, eps > 0 -> exists N0, forall N X, (N >= N0)%nat -> is_inner leq mu nu pairs N X ->
     matrix_distance Lambda (lowered X (tau mu nu N)) <= eps).

(** K is the number of rows or of columns with mass off the diagonal, whichever is smaller. *)
Definition count (N : nat) (P : nat -> Prop) : nat :=
  length (filter (fun n => decide (P n)) (seq 0 (S N))).
Definition K (N : nat) (X : matrix) : nat :=
  Nat.min (count N (fun n => exists m, off_diagonal X n m <> 0))
          (count N (fun m => exists n, off_diagonal X n m <> 0)).
Definition frame_bound (mu nu : measure) (N : nat) (X : matrix) : R :=
  1 - total X + 2 * INR (K N X) * tau mu nu N.

Definition d_4 : Prop :=
  forall leq mu nu pairs Lambda N X, setting leq mu nu pairs Lambda -> is_inner leq mu nu pairs N X ->
  matrix_distance Lambda X <= frame_bound mu nu N X.

(** ** E. A rate in ℓ¹, known in advance *)

Definition e_rate : Prop :=
  forall leq mu nu Lambda, setting leq mu nu (enumeration leq) Lambda ->
  forall N k, (k >= 1)%nat -> (2 * k >= N * (N + 1))%nat ->
  matrix_distance Lambda (Delta leq mu nu k) <= epsilon_N mu nu N + 1 / INR k.

(** ** F. Masses that are known only from below

    The framed cut is built from μ′ and ν′, and Λ is still the limit for μ and ν. *)

Definition minorant (mu' mu : measure) : Prop := forall n, 0 <= mu' n <= mu n.

Definition f_1 : Prop :=
  forall leq mu nu mu' nu' N, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu -> minorant mu' mu -> minorant nu' nu ->
  distribution (framed_mu mu' N) /\ distribution (framed_nu nu' N) /\
  dominated (framed_leq leq N) (framed_mu mu' N) (framed_nu nu' N).

(** One witness refutes (2) for all masses above the lower bounds, with at least its own gap. *)
Definition f_1_refutation : Prop :=
  forall leq (mu nu mu' nu' : measure) N (U : nat -> Prop), partial_order leq ->
  summable mu -> summable nu -> sum nu <= 1 -> minorant mu' mu -> minorant nu' nu ->
  (forall n, U n -> (n <= N)%nat) -> (forall n m, U n -> (m <= N)%nat -> leq n m -> U m) ->
  let above := fun m => exists n, U n /\ leq n m in
  upward_closed leq above /\
  sum_on U mu' <= sum_on above mu /\ sum_on above nu <= sum_on U nu' + beyond nu' N.

(** There is an inner matrix, and D.2, D.3 and D.4 hold for each. *)
Definition f_bounds : Prop :=
  forall leq mu nu pairs Lambda mu' nu' N, setting leq mu nu pairs Lambda ->
  minorant mu' mu -> minorant nu' nu ->
  (exists X, is_inner leq mu' nu' pairs N X) /\
  forall X, is_inner leq mu' nu' pairs N X -> let lower := lowered X (tau mu' nu' N) in
  (forall n, (n <= N)%nat -> X n n = Rmin (mu' n) (nu' n)) /\
  (forall n m, (n <= N)%nat -> (m <= N)%nat -> Rabs (Lambda n m - X n m) <= tau mu' nu' N) /\
  (forall n m, 0 <= lower n m <= Lambda n m) /\ matrix_distance Lambda lower = 1 - total lower /\
  matrix_distance Lambda X <= frame_bound mu' nu' N X.

(** The distance of D.3 tends to 0 with τ, as the cut grows and the lower bounds rise. *)
Definition f_converges : Prop :=
  forall leq mu nu pairs Lambda eps, setting leq mu nu pairs Lambda -> eps > 0 ->
  exists N0 delta, delta > 0 /\ forall mu' nu' N X, minorant mu' mu -> minorant nu' nu ->
  (N >= N0)%nat -> tau mu' nu' N <= delta -> is_inner leq mu' nu' pairs N X ->
  matrix_distance Lambda (lowered X (tau mu' nu' N)) <= eps.

(** ** The code

    [Generated.f] is the translation of the Python function f, and [f'ok] says that the call raises
    nothing by accident and meets every contract on its way. The code counts mass in parts of a
    positive unit; [real] of Statements/Bridge.v divides by it. *)

Import Qreals Primitives Bridge.
Module Problem := Generated.CountableProblem.
Local Open Scope R_scope.

(** The code's problem is this order with these masses. *)
Definition poses (problem : Problem.t) (leq : nat -> nat -> Prop) (mu nu : measure) : Prop :=
  let unit := Problem.unit problem in
  (0 < unit)%Q /\ leq = relation (Problem.leq problem) /\
  mu = real_masses unit (Problem.mu problem) /\ nu = real_masses unit (Problem.nu problem).

(** [residual] is the right side of [c_residual]. *)
Definition c_residual_code : Prop :=
  forall unit nu A, (0 < unit)%Q -> Matrix.valid A = true -> length nu = Matrix.size A ->
  Generated.residual'ok nu A = true /\
  real unit (Generated.residual nu A) = distance (column (real_matrix unit A)) (real_measure unit nu).

(** The [bound] that comes with Λ_N^(k), and so with an [approximant]. *)
Definition c_bound_code : Prop :=
  forall leq mu nu Lambda problem,
  setting leq mu nu (enumeration leq) Lambda -> poses problem leq mu nu ->
  let unit := Problem.unit problem in
  let bounded N k Delta :=
    Generated.l1_bound'ok problem k Delta = true /\
    real unit (Generated.l1_bound problem k Delta) = cut_bound mu nu N k (real_matrix unit Delta) /\
    matrix_distance Lambda (real_matrix unit Delta) <= real unit (Generated.l1_bound problem k Delta) in
  (forall N k, Generated.truncated'ok problem N k = true /\
     bounded N k (Generated.truncated problem N k)) /\
  (forall k budget Delta, (k >= 1)%nat -> Generated.approximant problem k budget = Some Delta ->
     Generated.approximant'ok problem k budget = true /\ bounded (N_k mu nu k) k Delta).

(** The order on L, from any pairs that generate it. *)
Definition is_prefix (leq : nat -> nat -> Prop) (N : nat) (prefix : FiniteOrder.t) : Prop :=
  FiniteOrder.valid prefix = true /\ FiniteOrder.size prefix = S N /\
  forall n m, (n <= N)%nat -> (m <= N)%nat -> leq n m <-> FiniteOrder.leq prefix n m = true.

(** What [entry] and [within] compute from the cut at N. *)
Section Cut.
  Variables (problem : Problem.t) (N : nat) (prefix : FiniteOrder.t).
  Definition frame_order := fst (fst (Generated.framed problem prefix)).
  Definition frame_mu := snd (fst (Generated.framed problem prefix)).
  Definition frame_nu := snd (Generated.framed problem prefix).
  Definition frame_pairs := Generated.strict_pairs frame_order.
  Definition frame_x :=
    Generated.nawrotzki frame_order frame_mu frame_nu frame_pairs (Problem.unit problem).
  Definition frame_inner := Generated.inner_matrix problem N frame_x.
  Definition frame_lower := Generated.lower_matrix problem frame_inner.
End Cut.

(** What that computation on μ and ν shows about Λ. *)
Definition cut_code leq (mu nu : measure) (Lambda : matrix) problem N prefix : Prop :=
  let unit := Problem.unit problem in
  let order := frame_order problem prefix in
  let mu_F := frame_mu problem prefix in
  let nu_F := frame_nu problem prefix in
  let inner := frame_inner problem N prefix in
  let lower := frame_lower problem N prefix in
  let X := real_matrix unit inner in
  let t := real unit (Generated.tau problem N) in
  let bound := real unit (Generated.inner_bound problem inner) in
  (* No call fails. *)
  (Generated.framed'ok problem prefix = true /\ Generated.strict_pairs'ok order = true /\
   Generated.nawrotzki'ok order mu_F nu_F (frame_pairs problem prefix) unit = true /\
   Generated.inner_matrix'ok problem N (frame_x problem prefix) = true /\
   Generated.tau'ok problem N = true /\ Generated.lower_matrix'ok problem inner = true /\
   Generated.inner_bound'ok problem inner = true) /\
  (* The values are those of D. *)
  (is_inner leq mu nu (enumeration leq) N X /\ t = tau mu nu N /\
   real_matrix unit lower = lowered X t /\ bound = frame_bound mu nu N X) /\
  (* D.1 *)
  Generated.dominated order mu_F nu_F = true /\
  (* D.2 *)
  (forall n m, (n <= N)%nat -> (m <= N)%nat -> Rabs (Lambda n m - X n m) <= t) /\
  (* D.3 and D.4, the two bounds of [within] *)
  matrix_distance Lambda (real_matrix unit lower) = real unit (unit - Py.sum (Matrix.values lower)) /\
  matrix_distance Lambda X <= bound.

(** The interval of [entry] holds Λ's entry. *)
Definition interval_code (Lambda : matrix) problem N prefix (doubt : Q) : Prop :=
  forall n m, (n <= N)%nat -> (m <= N)%nat ->
  let unit := Problem.unit problem in
  let inner := frame_inner problem N prefix in
  let bounds := Generated.interval problem inner n m doubt in
  Generated.interval'ok problem inner n m doubt = true /\
  real unit (fst bounds) <= Lambda n m <= real unit (snd bounds).

Definition d_code : Prop :=
  forall leq mu nu Lambda problem N prefix, setting leq mu nu (enumeration leq) Lambda ->
  poses problem leq mu nu -> is_prefix leq N prefix ->
  cut_code leq mu nu Lambda problem N prefix /\ interval_code Lambda problem N prefix 0.

(** Every cut that is large enough satisfies [within], whichever unit it takes. *)
Definition d_code_converges : Prop :=
  forall leq mu nu Lambda eps, setting leq mu nu (enumeration leq) Lambda -> eps > 0 ->
  exists N0, forall problem N prefix, (N >= N0)%nat ->
  poses problem leq mu nu -> is_prefix leq N prefix ->
  let unit := Problem.unit problem in
  real unit (unit - Py.sum (Matrix.values (frame_lower problem N prefix))) <= eps.

Definition e_code : Prop :=
  forall leq mu nu Lambda problem,
  setting leq mu nu (enumeration leq) Lambda -> poses problem leq mu nu ->
  forall N k budget Delta, (k >= 1)%nat -> (2 * k >= N * (N + 1))%nat ->
  Generated.approximant problem k budget = Some Delta ->
  let unit := Problem.unit problem in
  Generated.approximant'ok problem k budget = true /\ Generated.epsilon'ok problem N = true /\
  matrix_distance Lambda (real_matrix unit Delta) <= real unit (Generated.epsilon problem N) + 1 / INR k.

(** The code has the rational lower bounds, and the true masses are any real numbers above them. *)
Definition f_code : Prop :=
  forall leq mu nu Lambda mu' nu' problem N prefix, setting leq mu nu (enumeration leq) Lambda ->
  minorant mu' mu -> minorant nu' nu -> poses problem leq mu' nu' -> is_prefix leq N prefix ->
  cut_code leq mu' nu' Lambda problem N prefix /\
  interval_code Lambda problem N prefix (Generated.tau problem N).

(** On lower bounds too, [within] succeeds on every cut that is large enough and lacks little enough
    mass: the bound of D.3 that the code computes, which is the true distance, is then at most ε. *)
Definition f_code_converges : Prop :=
  forall leq mu nu Lambda eps, setting leq mu nu (enumeration leq) Lambda -> eps > 0 ->
  exists N0 delta, delta > 0 /\ forall mu' nu' problem N prefix,
  minorant mu' mu -> minorant nu' nu -> poses problem leq mu' nu' -> is_prefix leq N prefix ->
  let unit := Problem.unit problem in
  (N >= N0)%nat -> real unit (Generated.tau problem N) <= delta ->
  real unit (unit - Py.sum (Matrix.values (frame_lower problem N prefix))) <= eps.

(** A value within r·x of the mass x gives a lower bound on x. *)
Definition f_from_below : Prop :=
  forall (value r : Q) (x : R), (0 <= r)%Q -> Rabs (Q2R value - x) <= Q2R r * x ->
  Generated.from_below'ok value r = true /\ Q2R (Generated.from_below value r) <= x.

(** For a value that is not negative, that lower bound is not negative, and it is the least real x
    from which the value is at most r·x away. So no better bound follows from the value. *)
Definition f_from_below_least : Prop :=
  forall value r : Q, (0 <= r)%Q -> (0 <= value)%Q ->
  let least := Q2R (Generated.from_below value r) in
  let may_be x := Rabs (Q2R value - x) <= Q2R r * x in
  Generated.from_below'ok value r = true /\ 0 <= least /\ may_be least /\
  forall x, may_be x -> least <= x.

(** ** C to F, whole *)

Definition consequence_c : Prop := c_residual /\ c_bound /\ c_residual_code /\ c_bound_code.
Definition consequence_d : Prop :=
  inner_exists /\ d_1 /\ d_1_refutation /\ d_2 /\ d_3 /\ d_4 /\ d_code /\ d_code_converges.
Definition consequence_e : Prop := e_rate /\ e_code.
Definition consequence_f : Prop :=
  f_1 /\ f_1_refutation /\ f_bounds /\ f_converges /\ f_code /\ f_code_converges /\
  f_from_below /\ f_from_below_least.
