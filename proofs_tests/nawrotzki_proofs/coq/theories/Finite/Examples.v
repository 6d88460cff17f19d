(** No statement of Statements/Finite.v is empty: each example gives its theorem every hypothesis.

    The order is 0 ≺ 1, 0 ≺ 2, 1 ≺ 3, 2 ≺ 3, and the masses count sixths. Point 2 has none. *)

From Nawrotzki Require Import Code.Contracts Finite.Theorems.

Definition diamond := FiniteOrder.make 4 [(0, 1); (0, 2); (1, 3); (2, 3)]%nat.
Definition mu := [3; 2; 0; 1].
Definition nu := [1; 2; 0; 3].
Definition start := diagonal mu.
Definition L := [0; 1; 3]%nat.
Definition other := [1; 1; 2; 2].

Lemma order : is_order diamond. Proof. reflexivity. Qed.
Lemma zero : (0 < size diamond)%nat. Proof. cbn. lia. Qed.
Lemma three : (3 < size diamond)%nat. Proof. cbn. lia. Qed.
Lemma data x : length x = 4%nat -> data_on diamond x start. Proof. easy. Qed.
Lemma walk : pairs_on diamond (strict_pairs diamond). Proof. now refine (proj1 (all_within _ _) _). Qed.

Lemma set_of R : Py.subset R (Py.range 4) && (length (Py.set R) =? length R)%nat = true -> set_on diamond R.
Proof. now rewrite andb_true_iff, subset_range, Nat.eqb_eq, set_length. Qed.

Lemma pair_of x y :
  length x = 4%nat -> length y = 4%nat ->
  is_distribution (Masses.measure x) 6 && is_distribution (Masses.measure y) 6 && dominated diamond x y = true ->
  dominated_pair diamond 6 x y.
Proof.
  intros E F. rewrite !andb_true_iff, (is_distribution_measure E), (is_distribution_measure F), dominated_iff.
  pose proof order. unfold dominated_pair. tauto.
Qed.

Lemma below : dominated_pair diamond 6 mu nu. Proof. now apply pair_of. Qed.

Lemma nu_on_L : forall l, ~ at_ nu l == 0 -> In l L.
Proof.
  now apply (supported_iff diamond nu L eq_refl), (supported_in_measure (mu := nu) eq_refl).
Qed.

Lemma start_on_L : lives_on L start.
Proof.
  destruct (data nu eq_refl) as (_ & _ & made).
  now apply (supported2_iff _ _ _ made), (supported_in_matrix made).
Qed.

Example theorem_2_example :=
  let (canonical, run) := theorem_2 diamond 6 mu nu below in run _ walk (proj1 (proj2 canonical)).

Example proposition_5_example : same 4 (at_ mu) (at_ mu).
Proof.
  apply (proposition_5 diamond 6); [now apply pair_of|]. intros n m _ _ _.
  now rewrite (proj2 (no_excess_iff mu mu n) (Qle_refl _)).
Qed.

Lemma closed_sets R : In R [[1; 3]; [2; 3]]%nat -> set_on diamond R /\ is_upward_closed diamond R = true.
Proof. intros [<- | [<- | []]]; now split; [apply set_of|]. Qed.
Example lemma_6_example := lemma_6 diamond 6 mu nu _ below closed_sets.

Example remark_8_example := remark_8 diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three.

Lemma start_invariants : invariants diamond 6 nu start.
Proof.
  destruct below as (_ & _ & _ & first & _ & above). pose proof (diagonal_is_diagonal (size diamond) mu).
  split; [|split]; eauto using diagonal_distribution2, diagonal_diagonal_columns, diagonal_dominance.
Qed.
Example proposition_10_example :=
  proposition_10 diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three
    (proj1 (nonnegative_measure (mu := nu) eq_refl) eq_refl) start_invariants eq_refl.

Example lemma_16_example :=
  lemma_16 diamond nu other start start 0%nat 3%nat (data nu eq_refl) (data other eq_refl) zero three.

Example corollary_17_example :=
  corollary_17 diamond 6 nu other start start _ _ (data nu eq_refl) (data other eq_refl) walk (le_n _).

Example lemma_19_example :=
  lemma_19 diamond 6 nu start L (data nu eq_refl) (set_of L eq_refl) nu_on_L start_on_L 0%nat 3%nat zero three.

Example corollary_20_example :
  alpha diamond nu start 0 3 == alpha (restriction (leq diamond) L) [1; 2; 3] (diagonal [3; 2; 1]) 0 2.
Proof.
  refine (proj2 (proj2 (corollary_20 diamond nu start L [1; 2; 3] (diagonal [3; 2; 1]) (data nu eq_refl)
                          (set_of L eq_refl) nu_on_L start_on_L eq_refl _ (conj eq_refl eq_refl) _) 0%nat 2%nat _ _)).
  - intros [|[|[|]]] I; [easy.. | cbn in I; lia].
  - intros [|[|[|]]] [|[|[|]]] I J; cbn in I, J; (lia || reflexivity).
  - cbn. lia.
  - cbn. lia.
Qed.

Example definitions_example := definitions diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three.

Example predicates_example :=
  predicates diamond 6 mu nu start start L 0%nat 3%nat (data nu eq_refl) eq_refl (set_of L eq_refl) zero three.

Example checker_coupling_example : dominance 4 (leq diamond) (at_ mu) (at_ nu).
Proof.
  apply (checker_coupling diamond 6 mu nu (nawrotzki diamond mu nu (strict_pairs diamond) 6));
    now repeat split; vm_compute.
Qed.

Example checker_flow_example : dominance 4 (leq diamond) (at_ mu) (at_ nu).
Proof.
  apply (checker_flow diamond mu nu (FiniteOrder.pairs diamond) [2; 0; 2; 0]); try reflexivity.
  - exact (pairs_inside _ order).
  - apply leq_pair.
Qed.

Example checker_refusal_example : ~ dominance 4 (leq diamond) (at_ nu) (at_ mu).
Proof. apply (checker_refusal diamond nu mu [3%nat] (Some 2)); repeat constructor. easy. Qed.

Example witness_example := witness diamond nu mu order eq_refl eq_refl eq_refl checker_refusal_example.

(** The types and the preconditions of each function that has contracts can be met. *)
Definition problem := CountableProblem.make (leq diamond) (at_ mu) (at_ nu) 6.

Lemma problem_typed : well_typed problem.
Proof.
  destruct below as (_ & _ & _ & first & second & _).
  assert (finite : forall x, length x = 4%nat -> distribution 4 6 (at_ x) -> mass_function 6 (at_ x)).
  { intros x long [masses total].
    assert (all : forall n, 0 <= at_ x n).
    { intro n. destruct (Nat.lt_ge_cases n 4); [auto | now rewrite item_outside by lia]. }
    split; [easy|]. intro N. rewrite <- total, <- (sum_extend 4 (N + 4)), <- (sum_grow N (N + 4)); auto with arith.
    - lra.
    - intros n ?. now rewrite item_outside by lia. }
  split; [exact (valid_partial_order _ order) | split; now apply finite].
Qed.

Example contracts_example :
  let pairs := strict_pairs diamond in
  (R_nm'types diamond 0 3 /\ phi'types diamond nu start 0 3 6 /\ iterate'types diamond nu start pairs 6 /\
   nawrotzki'types diamond mu nu pairs 6 /\ violating_set'types diamond nu mu) /\
  (N_k'types problem 1 4 /\ framed'types problem diamond /\ lower_matrix'types problem start) /\
  R_nm'requires diamond 0 3 && phi'requires diamond nu start 0 3 6 &&
  iterate'requires diamond nu start pairs 6 && nawrotzki'requires diamond mu nu pairs 6 &&
  violating_set'requires diamond nu mu && restriction'requires (leq diamond) L &&
  N_k'requires problem 1 4 && truncated'requires problem 3 2 && lower_matrix'requires problem start = true.
Proof.
  split; [repeat split; (exact zero || exact three)|]. split; [|now vm_compute].
  destruct problem_typed as (? & ? & ?). unfold N_k'types, framed'types, lower_matrix'types. auto 10.
Qed.
