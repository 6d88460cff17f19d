(** * The paper's statements, for every partial order on ℕ and all real masses

    The numbers are those printed in A. Sokolova and H. Woracek, "Nawrotzki's Algorithm for the
    Countable Splitting Lemma, Constructively". Each departure from the printed text is marked
    "Erratum" and explained in docs/errata.md. This file has no proofs and imports only Coq's
    standard library. The proofs are gathered in Real/Theorems.v.

    [R] is the type of real numbers, so sets of points are called [U] here, not R. *)

From Coq Require Import Reals List ClassicalEpsilon.
Import ListNotations.
Local Open Scope R_scope.

(** ** Choice, sums and infima

    Coq's functions are total. A sum of a family that is not summable, or an infimum that does
    not exist, is some real number about which nothing is known. So the statements say what is
    summable, and [sums_are_series] and [infima_exist] at the end tie these notions to the usual
    ones. *)

(** [decide P] lets an [if] ask whether any proposition holds. *)
Definition decide (P : Prop) : bool := if excluded_middle_informative P then true else false.

Definition is_glb (E : R -> Prop) (x : R) : Prop :=
  (forall y, E y -> x <= y) /\ (forall b, (forall y, E y -> b <= y) -> b <= x).
Definition is_least (P : nat -> Prop) (N : nat) : Prop := P N /\ forall M, P M -> (N <= M)%nat.

(** [epsilon _ P] is an object with the property [P], if there is one. *)
Definition supremum (E : R -> Prop) : R := epsilon (inhabits 0) (is_lub E).
Definition infimum (E : R -> Prop) : R := epsilon (inhabits 0) (is_glb E).
Definition least (P : nat -> Prop) : nat := epsilon (inhabits 0%nat) (is_least P).

Section Sums.
  Context {I : Type}.

  Definition finite_sum (f : I -> R) (l : list I) : R := fold_right (fun i s => f i + s) 0 l.

  (** The sums of f over finite sets, which are lists without repetition. *)
  Definition finite_sums (f : I -> R) (s : R) : Prop := exists l, NoDup l /\ s = finite_sum f l.

  (** f is in ℓ¹: the finite sums of |f| have an upper bound. *)
  Definition summable (f : I -> R) : Prop := bound (finite_sums (fun i => Rabs (f i))).

  (** Σ f is the sum of the positive part minus the sum of the negative part. *)
  Definition sum (f : I -> R) : R :=
    supremum (finite_sums (fun i => Rmax (f i) 0))
    - supremum (finite_sums (fun i => Rmax (- f i) 0)).

  Definition has_sum (f : I -> R) (s : R) : Prop := summable f /\ sum f = s.

  (** The sum over a set U. *)
  Definition restrict (U : I -> Prop) (f : I -> R) (i : I) : R := if decide (U i) then f i else 0.
  Definition sum_on (U : I -> Prop) (f : I -> R) : R := sum (restrict U f).

  (** ‖f‖₁ and ‖f − g‖₁. *)
  Definition norm (f : I -> R) : R := sum (fun i => Rabs (f i)).
  Definition distance (f g : I -> R) : R := norm (fun i => f i - g i).

  Definition finitely_supported (f : I -> R) : Prop := exists l, forall i, f i <> 0 -> In i l.
End Sums.

(** ** Matrices *)

Definition measure : Type := nat -> R.
Definition matrix : Type := nat -> nat -> R.

(** A matrix as a family over ℕ × ℕ, and membership in ℓ¹(ℕ × ℕ). *)
Definition entries (Lambda : matrix) (p : nat * nat) : R := Lambda (fst p) (snd p).
Definition l1 (Lambda : matrix) : Prop := summable (entries Lambda).
Definition matrix_distance (Lambda Lambda' : matrix) : R :=
  distance (entries Lambda) (entries Lambda').

(** The sum of row n and the sum of column m. *)
Definition row (Lambda : matrix) (n : nat) : R := sum (fun m => Lambda n m).
Definition column (Lambda : matrix) (m : nat) : R := sum (fun n => Lambda n m).

(** The sequence and its limit are in ℓ¹, and their distance tends to 0. *)
Definition converges (Lambdas : nat -> matrix) (Lambda : matrix) : Prop :=
  (forall k, l1 (Lambdas k)) /\ l1 Lambda /\
  Un_cv (fun k => matrix_distance (Lambdas k) Lambda) 0.

(** Condition (1), for one of the two sequences. *)
Definition distribution (mu : measure) : Prop := (forall n, 0 <= mu n) /\ has_sum mu 1.

(** Conditions (3) and (10), which are the same. *)
Definition joint_distribution (Lambda : matrix) : Prop :=
  (forall n m, 0 <= Lambda n m) /\ has_sum (entries Lambda) 1.

(** (15): the matrix at which the algorithm starts. *)
Definition diagonal (mu : measure) : matrix := fun n m => if n =? m then mu n else 0.

(** The support of Λ lies in L × L. *)
Definition supported_in (L : nat -> Prop) (Lambda : matrix) : Prop :=
  forall n m, Lambda n m <> 0 -> L n /\ L m.

(** ** Section 2: the order and the algorithm *)

Section Order.
  Variable leq : nat -> nat -> Prop.

  Definition partial_order : Prop :=
    (forall n, leq n n) /\
    (forall n m, leq n m -> leq m n -> n = m) /\
    (forall n m l, leq n m -> leq m l -> leq n l).

  (** n ≺ m. *)
  Definition less (n m : nat) : Prop := leq n m /\ n <> m.

  Definition upward_closed (U : nat -> Prop) : Prop := forall n m, U n -> leq n m -> U m.

  (** Condition (2). Condition (12) is [dominated (column Lambda) nu]. *)
  Definition dominated (mu nu : measure) : Prop :=
    forall U, upward_closed U -> sum_on U mu <= sum_on U nu.

  (** Conditions (3), (4), (5) and (6), in this order. *)
  Definition coupling (mu nu : measure) (Lambda : matrix) : Prop :=
    joint_distribution Lambda /\
    (forall n m, Lambda n m <> 0 -> leq n m) /\
    (forall n, has_sum (fun m => Lambda n m) (mu n)) /\
    (forall m, has_sum (fun n => Lambda n m) (nu m)).

  (** Definition 4: U belongs to 𝓡(n, m). *)
  Definition R_nm (n m : nat) (U : nat -> Prop) : Prop := ~ U n /\ U m /\ upward_closed U.

  (** Definition 18: U belongs to 𝓡^L(n, m). *)
  Definition R_L (L : nat -> Prop) (n m : nat) (U : nat -> Prop) : Prop :=
    (forall l, U l -> L l) /\ ~ U n /\ U m /\ (forall k l, U k -> L l -> leq k l -> U l).

  (** The sum of ν − μ over U, and its infimum over a family of sets, as in (9). *)
  Definition slack (mu nu : measure) (U : nat -> Prop) : R := sum_on U (fun l => nu l - mu l).
  Definition slacks (mu nu : measure) (family : (nat -> Prop) -> Prop) (s : R) : Prop :=
    exists U, family U /\ s = slack mu nu U.
  Definition inf_slack (mu nu : measure) (family : (nat -> Prop) -> Prop) : R :=
    infimum (slacks mu nu family).

  (** Definition 7: the mass α that a step at (n, m) moves.
      Erratum: n ≺ m for n ≼ m, since 𝓡(n, n) is not defined. *)
  Definition alpha (nu : measure) (Lambda : matrix) (n m : nat) : R :=
    let minimum := Rmin (Rmin (column Lambda n - nu n) (nu m - column Lambda m))
                        (inf_slack (column Lambda) nu (R_nm n m)) in
    if decide (less n m /\ 0 < minimum) then minimum else 0.

  (** Definition 7: the step Φ moves α from the entry (n, n) to the entry (n, m). *)
  Definition Phi (nu : measure) (Lambda : matrix) (n m : nat) : matrix := fun l k =>
    if ((l =? n) && (k =? n))%bool then Lambda l k - alpha nu Lambda n m
    else if ((l =? n) && (k =? m))%bool then Lambda l k + alpha nu Lambda n m
    else Lambda l k.

  (** Definition 9: (n, m) belongs to S(Λ). *)
  Definition S_of (nu : measure) (Lambda : matrix) (n m : nat) : Prop := 0 < alpha nu Lambda n m.

  (** Condition (11): a column that can still give has all its mass on the diagonal. *)
  Definition givers_are_diagonal (nu : measure) (Lambda : matrix) : Prop :=
    forall n m, S_of nu Lambda n m -> column Lambda n = Lambda n n.

  (** (14): Λ^(k). Sequences count from 0 here, so [pairs 0] is the paper's (n₁, m₁). *)
  Fixpoint iterate (nu : measure) (Lambda : matrix) (pairs : nat -> nat * nat) (k : nat) : matrix :=
    match k with
    | O => Lambda
    | S j => Phi nu (iterate nu Lambda pairs j) (fst (pairs j)) (snd (pairs j))
    end.

  (** The same along a finite list of pairs. *)
  Definition along (nu : measure) (Lambda : matrix) (pairs : list (nat * nat)) : matrix :=
    fold_left (fun Lambda p => Phi nu Lambda (fst p) (snd p)) pairs Lambda.

  Definition covers (pairs : nat -> nat * nat) : Prop :=
    forall n m, less n m -> exists k, pairs k = (n, m).
End Order.

(** ** Section 3: the construction in the proof of Theorem 15 *)

(** The walk through ℕ × ℕ: (0,0) (0,1) (1,1) (1,0) (2,0) (2,1) (2,2) (1,2) (0,2) and so on.
    [edge N] is its part with max(n, m) = N, and [square size] its part with n, m < size. *)
Definition edge (N : nat) : list (nat * nat) :=
  let path := map (fun m => (N, m)) (seq 0 N) ++ map (fun n => (n, N)) (rev (seq 0 (S N))) in
  if Nat.odd N then rev path else path.
Definition square (size : nat) : list (nat * nat) := flat_map edge (seq 0 size).

(** What is left of that square when the pairs outside ≺ are dropped. *)
Definition strict_pairs (leq : nat -> nat -> Prop) (size : nat) : list (nat * nat) :=
  filter (fun p => decide (less leq (fst p) (snd p))) (square size).

(** The k-th pair that is left of the whole walk, read from the first square that has one. If ≺
    is finite, the sequence goes on with (0, 0), where Φ changes nothing. *)
Definition enumeration (leq : nat -> nat -> Prop) (k : nat) : nat * nat :=
  nth k (strict_pairs leq (least (fun size => k < length (strict_pairs leq size))%nat)) (0, 0)%nat.

(** μ_N: the point N takes all the mass from N on. *)
Definition cut (mu : measure) (N : nat) : measure := fun n =>
  if n <? N then mu n else if n =? N then 1 - finite_sum mu (seq 0 N) else 0.

(** ε_N: twice the mass that μ and ν have beyond N. *)
Definition epsilon_N (mu nu : measure) (N : nat) : R :=
  2 * (2 - finite_sum (fun n => mu n + nu n) (seq 0 (S N))).

(** N_k. Erratum: k starts at 1, and N_k is the least N that serves. *)
Definition fine_enough (mu nu : measure) (k N : nat) : Prop :=
  epsilon_N mu nu N <= 1 / (INR k * 3 ^ k).
Definition N_k (mu nu : measure) (k : nat) : nat := least (fine_enough mu nu k).

(** Λ^(k) from the full data, Λ_N^(k) from the cuts, and Δ^(k). *)
Definition untruncated (leq : nat -> nat -> Prop) (mu nu : measure) (k : nat) : matrix :=
  iterate leq nu (diagonal mu) (enumeration leq) k.
Definition truncated (leq : nat -> nat -> Prop) (mu nu : measure) (N k : nat) : matrix :=
  untruncated leq (cut mu N) (cut nu N) k.
Definition Delta (leq : nat -> nat -> Prop) (mu nu : measure) (k : nat) : matrix :=
  truncated leq mu nu (N_k mu nu k) k.

(** k₀: the least integer that is at least 1/ε and max(n, m)². *)
Definition late_enough (n m : nat) (eps : R) (k : nat) : Prop :=
  Rmax (1 / eps) (INR (Nat.max n m) ^ 2) <= INR k.
Definition k_0 (n m : nat) (eps : R) : nat := least (late_enough n m eps).

(** ** The statements *)

(** Theorem 2. If ν dominates μ, then they have a coupling that moves mass only upwards. *)
Definition theorem_2 : Prop :=
  forall leq mu nu, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu ->
  exists Lambda, coupling leq mu nu Lambda.

(** Proposition 5. If ν dominates μ and every pair n ≺ m is blocked, by (7), (8) or (9), then
    the two are equal. *)
Definition proposition_5 : Prop :=
  forall leq mu nu, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu ->
  (forall n m, less leq n m ->
     mu n <= nu n \/ mu m >= nu m \/ inf_slack mu nu (R_nm leq n m) = 0) ->
  forall n, mu n = nu n.

(** Lemma 6. Slack is subadditive on upward closed sets. They are numbered by any K ⊆ ℕ, so there
    may be finitely or infinitely many. No term on the right is negative, so where that series is
    not summable it is +∞ and bounds everything. *)
Definition lemma_6 : Prop :=
  forall leq mu nu (K : nat -> Prop) (U : nat -> nat -> Prop),
  partial_order leq -> distribution mu -> distribution nu -> dominated leq mu nu ->
  (forall k, K k -> upward_closed leq (U k)) ->
  let union := fun l => exists k, K k /\ U k l in
  let term := fun k => slack mu nu (U k) in
  upward_closed leq union /\
  (forall k, K k -> 0 <= term k) /\
  (summable (restrict K term) -> slack mu nu union <= sum_on K term).

(** Remark 8. A step stays in ℓ¹, adds at most two points to the support, keeps the row sums, and
    moves α from column n to column m. *)
Definition remark_8 : Prop :=
  forall leq nu Lambda n m, partial_order leq -> summable nu -> l1 Lambda ->
  let Lambda' := Phi leq nu Lambda n m in
  let a := alpha leq nu Lambda n m in
  l1 Lambda' /\
  (forall l k, Lambda' l k <> 0 -> Lambda l k <> 0 \/ (l, k) = (n, n) \/ (l, k) = (n, m)) /\
  (forall l, row Lambda' l = row Lambda l) /\
  (forall l, column Lambda' l =
     if l =? n then column Lambda l - a else if l =? m then column Lambda l + a
     else column Lambda l).

(** Proposition 10. A step with α > 0 keeps (10), (11) and (12), and S loses that pair and gains
    none. Erratum: ν must not be negative. *)
Definition proposition_10 : Prop :=
  forall leq nu Lambda n' m', partial_order leq -> summable nu -> (forall n, 0 <= nu n) ->
  joint_distribution Lambda -> givers_are_diagonal leq nu Lambda ->
  dominated leq (column Lambda) nu ->
  0 < alpha leq nu Lambda n' m' ->
  let Lambda' := Phi leq nu Lambda n' m' in
  (joint_distribution Lambda' /\ givers_are_diagonal leq nu Lambda' /\
   dominated leq (column Lambda') nu) /\
  (forall n m, S_of leq nu Lambda' n m -> S_of leq nu Lambda n m /\ (n, m) <> (n', m')).

(** Lemma 11. Nonnegative matrices of bounded norm converge in ℓ¹ if the entries in some set A
    never fall and the others never rise. *)
Definition lemma_11 : Prop :=
  forall (Lambdas : nat -> matrix) (A : nat -> nat -> Prop),
  (forall k, l1 (Lambdas k)) ->
  (exists C, forall k, norm (entries (Lambdas k)) <= C) ->
  (forall k n m, 0 <= Lambdas k n m) ->
  (forall n m, A n m -> forall k, Lambdas k n m <= Lambdas (S k) n m) ->
  (forall n m, ~ A n m -> forall k, Lambdas (S k) n m <= Lambdas k n m) ->
  exists Lambda, converges Lambdas Lambda.

(** Corollary 12. From a matrix with (10) and (11), the steps converge in ℓ¹ along any sequence.
    Here ν may have either sign. *)
Definition corollary_12 : Prop :=
  forall leq nu Lambda0 pairs, partial_order leq -> summable nu ->
  joint_distribution Lambda0 -> givers_are_diagonal leq nu Lambda0 ->
  exists Lambda, converges (iterate leq nu Lambda0 pairs) Lambda.

(** Lemma 13. A pair in S of an ℓ¹ limit is in S of all but finitely many terms. *)
Definition lemma_13 : Prop :=
  forall leq nu Lambdas Lambda, partial_order leq -> summable nu -> converges Lambdas Lambda ->
  forall n m, S_of leq nu Lambda n m ->
  exists N, forall k, (k >= N)%nat -> S_of leq nu (Lambdas k) n m.

(** Remark 14. In a run of the algorithm, an entry off the diagonal changes at most once, and only
    in a step at its own pair with α > 0. *)
Definition remark_14 : Prop :=
  forall leq mu nu pairs, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu -> covers leq pairs ->
  forall n m, n <> m ->
  let Lambdas := iterate leq nu (diagonal mu) pairs in
  let changes := fun k => Lambdas (S k) n m <> Lambdas k n m in
  (forall j k, changes j -> changes k -> j = k) /\
  (forall k, changes k -> pairs k = (n, m) /\ 0 < alpha leq nu (Lambdas k) n m).

(** Theorem 15, for the sequence Δ^(k) that its proof builds.

    1. N_k exists, and Δ^(k) lives on {0..N_k}² and is reached by at most k steps at pairs of that
       square, from data with finite support. By Corollary 20 each step is finite arithmetic.
       Erratum: to carry the steps out one must be able to decide ≼. What is stated here holds
       for every order.
    2. Δ^(k) converges in ℓ¹ to a coupling, which is also the limit of the run on the full data.
    3. For n ≺ m, k₀ exists, and from k₀ on the entry (n, m) is within ε of its limit. *)
Definition theorem_15 : Prop :=
  forall leq mu nu, partial_order leq -> distribution mu -> distribution nu ->
  dominated leq mu nu ->
  (forall k, (k >= 1)%nat ->
     let N := N_k mu nu k in
     is_least (fine_enough mu nu k) N /\
     supported_in (fun n => n <= N)%nat (Delta leq mu nu k) /\
     Delta leq mu nu k =
       along leq (cut nu N) (diagonal (cut mu N)) (firstn k (strict_pairs leq (S N)))) /\
  exists Lambda,
    converges (Delta leq mu nu) Lambda /\ coupling leq mu nu Lambda /\
    converges (untruncated leq mu nu) Lambda /\
    forall n m eps, less leq n m -> eps > 0 ->
      is_least (late_enough n m eps) (k_0 n m eps) /\
      forall k, (k >= k_0 n m eps)%nat -> Rabs (Delta leq mu nu k n m - Lambda n m) <= eps.

(** Estimate (21). After k steps, cutting at N has cost at most 3^k·ε_N. It needs no dominance.
    Erratum: ‖ν − ν_N‖₁ for ‖ν − ν‖₁. *)
Definition theorem_15_estimate : Prop :=
  forall leq mu nu, partial_order leq -> distribution mu -> distribution nu ->
  forall k N,
  l1 (untruncated leq mu nu k) /\ l1 (truncated leq mu nu N k) /\ summable (cut nu N) /\
  matrix_distance (untruncated leq mu nu k) (truncated leq mu nu N k) + distance nu (cut nu N)
    <= 3 ^ k * epsilon_N mu nu N.

(** Lemma 16, inequality (16). α changes by no more than its data do. *)
Definition lemma_16 : Prop :=
  forall leq nu nu' Lambda Lambda' n m, partial_order leq ->
  summable nu -> summable nu' -> l1 Lambda -> l1 Lambda' ->
  Rabs (alpha leq nu Lambda n m - alpha leq nu' Lambda' n m)
    <= matrix_distance Lambda Lambda' + distance nu nu'.

(** Corollary 17. Each step at most triples the distance between two runs along one sequence. *)
Definition corollary_17 : Prop :=
  forall leq nu nu' Lambda Lambda' pairs, partial_order leq ->
  summable nu -> summable nu' -> l1 Lambda -> l1 Lambda' ->
  let eps := matrix_distance Lambda Lambda' + distance nu nu' in
  forall k,
  l1 (iterate leq nu Lambda pairs k) /\ l1 (iterate leq nu' Lambda' pairs k) /\
  matrix_distance (iterate leq nu Lambda pairs k) (iterate leq nu' Lambda' pairs k)
    + distance nu nu' <= 3 ^ k * eps.

(** Lemma 19. If the data live on L, which is (17), then steps outside L × L move nothing (18),
    no step leaves L × L (19), and the infimum may be taken within L (20). *)
Definition lemma_19 : Prop :=
  forall leq nu Lambda (L : nat -> Prop), partial_order leq -> summable nu -> l1 Lambda ->
  (forall n, nu n <> 0 -> L n) -> supported_in L Lambda ->
  (forall n m, ~ (L n /\ L m) -> alpha leq nu Lambda n m = 0) /\
  (forall n m, supported_in L (Phi leq nu Lambda n m)) /\
  (forall n m, L n -> L m -> less leq n m ->
     inf_slack (column Lambda) nu (R_nm leq n m) = inf_slack (column Lambda) nu (R_L leq L n m)).

(** All the subsets of a finite set. *)
Fixpoint subsets (L : list nat) : list (list nat) :=
  match L with
  | [] => [[]]
  | n :: rest => map (cons n) (subsets rest) ++ subsets rest
  end.

(** Corollary 20. For data with finite support, each column sum is a finite sum, and the infimum
    in α is the minimum of the finite sums over the sets of 𝓡^L(n, m), for some finite L.
    Erratum: the second part needs n ≺ m, as Definition 7 does. *)
Definition corollary_20 : Prop :=
  forall leq nu Lambda, partial_order leq ->
  finitely_supported nu -> finitely_supported (entries Lambda) ->
  (forall n, exists L, NoDup L /\ (forall l, Lambda l n <> 0 -> In l L) /\
     column Lambda n = finite_sum (fun l => Lambda l n) L) /\
  (forall n m, less leq n m -> exists L, NoDup L /\
     let in_R_L := fun U => decide (R_L leq (fun l => In l L) n m (fun l => In l U)) in
     let sums := map (finite_sum (fun l => nu l - column Lambda l)) (filter in_R_L (subsets L)) in
     let inf := inf_slack (column Lambda) nu (R_nm leq n m) in
     In inf sums /\ forall s, In s sums -> inf <= s).

(** ** The definitions mean what they should

    These two are not in the paper. They show that no statement above speaks of a sum or an
    infimum that does not exist. *)

(** Summable means absolutely convergent, and then [sum] is the limit of the partial sums, in the
    words of Coq's own library. Restrictions, rows, columns and the column sums are summable. *)
Definition sums_are_series : Prop :=
  (forall f : nat -> R, summable f <-> exists s, infinite_sum (fun n => Rabs (f n)) s) /\
  (forall f : nat -> R, summable f -> infinite_sum f (sum f)) /\
  (forall (f : nat -> R) U, summable f -> summable (restrict U f)) /\
  (forall Lambda, l1 Lambda ->
     (forall n, summable (fun m => Lambda n m)) /\ (forall m, summable (fun n => Lambda n m)) /\
     has_sum (row Lambda) (sum (entries Lambda)) /\ has_sum (column Lambda) (sum (entries Lambda))).

(** Over a family with a member, [inf_slack] is the greatest lower bound. For n ≺ m, 𝓡(n, m) has a
    member, and so has 𝓡^L(n, m) if m is in L. *)
Definition infima_exist : Prop :=
  (forall mu nu family, summable mu -> summable nu -> (exists U, family U) ->
     is_glb (slacks mu nu family) (inf_slack mu nu family)) /\
  (forall leq n m, partial_order leq -> less leq n m ->
     (exists U, R_nm leq n m U) /\ forall L : nat -> Prop, L m -> exists U, R_L leq L n m U).
