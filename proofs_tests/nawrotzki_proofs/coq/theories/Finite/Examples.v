(** No statement of Statements/Finite.v is empty: each example gives its theorem every hypothesis.

    The order is 0 ≺ 1, 0 ≺ 2, 1 ≺ 3, 2 ≺ 3, and the masses count sixths. Point 2 has none. *)

From Nawrotzki Require Export Statements.Instances Code.Contracts Finite.Theorems.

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

Example theorem_2_example : example_of Finite.theorem_2.
Proof. instance (theorem_2 diamond 6 mu nu below). Qed.

Lemma blocked n m : (n < size diamond)%nat -> (m < size diamond)%nat -> less (leq diamond) n m ->
  no_excess mu mu n || no_deficit mu mu m || has_tight_set mu mu (R_nm diamond n m) = true.
Proof. intros _ _ _. now rewrite (proj2 (no_excess_iff mu mu n) (Qle_refl _)). Qed.
Example proposition_5_example : example_of Finite.proposition_5.
Proof.
  instance (proposition_5 diamond 6 mu mu (pair_of mu mu eq_refl eq_refl eq_refl) blocked).
Qed.

Lemma closed_sets R : In R [[1; 3]; [2; 3]]%nat -> set_on diamond R /\ is_upward_closed diamond R = true.
Proof. intros [<- | [<- | []]]; now split; [apply set_of|]. Qed.
Example lemma_6_example : example_of Finite.lemma_6.
Proof. instance (lemma_6 diamond 6 mu nu _ below closed_sets). Qed.

Example remark_8_example : example_of Finite.remark_8.
Proof. instance (remark_8 diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three). Qed.

Lemma start_invariants : invariants diamond 6 nu start.
Proof.
  destruct below as (_ & _ & _ & first & _ & above). pose proof (diagonal_is_diagonal (size diamond) mu).
  split; [|split]; eauto using diagonal_distribution2, diagonal_diagonal_columns, diagonal_dominance.
Qed.
Example proposition_10_example : example_of Finite.proposition_10.
Proof.
  instance (proposition_10 diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three
    (proj1 (nonnegative_measure (mu := nu) eq_refl) eq_refl) start_invariants eq_refl).
Qed.

Example lemma_16_example : example_of Finite.lemma_16.
Proof.
  instance (lemma_16 diamond nu other start start 0%nat 3%nat (data nu eq_refl) (data other eq_refl) zero three).
Qed.

Example corollary_17_example : example_of Finite.corollary_17.
Proof.
  instance (corollary_17 diamond 6 nu other start start _ _ (data nu eq_refl) (data other eq_refl) walk (le_n _)).
Qed.

Example lemma_19_example : example_of Finite.lemma_19.
Proof.
  instance (lemma_19 diamond 6 nu start L (data nu eq_refl) (set_of L eq_refl) nu_on_L start_on_L 0%nat 3%nat zero three).
Qed.

Example corollary_20_example : example_of Finite.corollary_20.
Proof.
  assert (same_nu : forall i, (i < length L)%nat -> at_ [1; 2; 3] i == at_ nu (Py.item L i)).
  { intros [|[|[|]]] I; [easy.. | cbn in I; lia]. }
  assert (same_start : forall i j, (i < length L)%nat -> (j < length L)%nat ->
            entry (diagonal [3; 2; 1]) i j == entry start (Py.item L i) (Py.item L j)).
  { intros [|[|[|]]] [|[|[|]]] I J; cbn in I, J; (lia || reflexivity). }
  instance (corollary_20 diamond nu start L [1; 2; 3] (diagonal [3; 2; 1]) (data nu eq_refl)
              (set_of L eq_refl) nu_on_L start_on_L eq_refl same_nu (conj eq_refl eq_refl) same_start).
Qed.

Example definitions_example : example_of Finite.definitions.
Proof. instance (definitions diamond 6 nu start 0%nat 3%nat (data nu eq_refl) zero three). Qed.

Example predicates_example : example_of Finite.predicates.
Proof.
  instance (predicates diamond 6 mu nu start start L 0%nat 3%nat (data nu eq_refl) eq_refl (set_of L eq_refl) zero three).
Qed.

Example checker_coupling_example : example_of Finite.checker_coupling.
Proof.
  pose (A := nawrotzki diamond mu nu (strict_pairs diamond) 6).
  assert (accepted : check_coupling diamond mu nu A 6 0 = []) by now vm_compute.
  assert (made : data_on diamond nu A) by now repeat split; vm_compute.
  instance (checker_coupling diamond 6 mu nu A made eq_refl).
Qed.

Example checker_flow_example : example_of Finite.checker_flow.
Proof.
  assert (accepted : check_flow (FiniteOrder.pairs diamond) mu nu [2; 0; 2; 0] = []) by reflexivity.
  instance (checker_flow diamond mu nu _ [2; 0; 2; 0] eq_refl eq_refl (pairs_inside _ order) eq_refl
              (leq_pair diamond)).
Qed.

Lemma refused : ~ dominance 4 (leq diamond) (at_ nu) (at_ mu).
Proof. apply (checker_refusal diamond nu mu [3%nat] (Some 2)); repeat constructor. easy. Qed.

Example checker_refusal_example : example_of Finite.checker_refusal.
Proof.
  instance (checker_refusal diamond nu mu [3%nat] (Some 2) order eq_refl eq_refl
              (proj1 (set_of [3%nat] eq_refl))).
Qed.

Example witness_example : example_of Finite.witness.
Proof. instance (witness diamond nu mu order eq_refl eq_refl eq_refl refused). Qed.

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

(** Once the arguments are given, [meets theorem] shows their types and computes the preconditions. *)
Ltac meets theorem :=
  let typed := fresh "typed" in
  let required := fresh "required" in
  lazymatch goal with |- exists (_ : ?types) (_ : ?requires), _ =>
    assert (typed : types) by (pose proof problem_typed as (? & ? & ?); hnf; auto 10 using zero, three);
    assert (required : requires) by (now vm_compute)
  end;
  exists typed, required; try now apply theorem.

Example diagonal'example : example_of diagonal'ensures_1'holds.
Proof. exists mu. meets diagonal'ensures_1. Qed.
Example R_nm'example : example_of R_nm'ensures_1'holds.
Proof. exists diamond, 0%nat, 3%nat. meets R_nm'ensures_1. Qed.
Example alpha'example : example_of alpha'ensures_1'holds.
Proof. exists diamond, nu, start, 0%nat, 3%nat. meets alpha'ensures_1. Qed.
Example S'example : example_of S'ensures_1'holds.
Proof. exists diamond, nu, start. meets S'ensures_1. Qed.
Example phi'example : example_of phi'ensures_1'holds.
Proof. exists diamond, nu, start, 0%nat, 3%nat, 6. meets phi'ensures_1. Qed.
Example iterate'example : example_of iterate'ensures_1'holds.
Proof. exists diamond, nu, start, (strict_pairs diamond), 6. meets iterate'ensures_1. Qed.
Example nawrotzki'example : example_of nawrotzki'ensures_1'holds.
Proof. exists diamond, mu, nu, (strict_pairs diamond), 6. meets nawrotzki'ensures_1. Qed.
Example violating_set'example : example_of violating_set'ensures_1'holds.
Proof. exists diamond, nu, mu. meets violating_set'ensures_1. Qed.
Example restriction'example : example_of restriction'ensures_1'holds.
Proof. exists (leq diamond), L. meets restriction'ensures_1. Qed.
Example cut'example : example_of cut'ensures_1'holds.
Proof. exists (at_ mu), 2%nat, 6. meets cut'ensures_1. Qed.
Example epsilon'example : example_of epsilon'ensures_1'holds.
Proof. exists problem, 2%nat. meets epsilon'ensures_1. Qed.
Example N_k'example : example_of N_k'ensures_1'holds.
Proof. exists problem, 1%nat, 4%nat. meets N_k'ensures_1. now exists 3%nat, eq_refl. Qed.
Example truncated'example : example_of truncated'ensures_1'holds.
Proof. exists problem, 3%nat, 2%nat. meets truncated'ensures_1. Qed.
Example approximant'example : example_of approximant'ensures_1'holds.
Proof.
  exists problem, 1%nat, 4%nat. meets approximant'ensures_1.
  exists (truncated problem 3 1), eq_refl. now vm_compute.
Qed.
Example k_0'example : example_of k_0'ensures_1'holds.
Proof. exists (leq diamond), 0%nat, 3%nat, (1 # 10). meets k_0'ensures_1. Qed.
Example framed'example : example_of framed'ensures_1'holds.
Proof. exists problem, diamond. meets framed'ensures_1. Qed.
Example lower_matrix'example : example_of lower_matrix'ensures_1'holds.
Proof. exists problem, start. meets lower_matrix'ensures_1. Qed.
Example l1_bound'example : example_of l1_bound'ensures_1'holds.
Proof. exists problem, 2%nat, start. meets l1_bound'ensures_1. Qed.
Example inner_bound'example : example_of inner_bound'ensures_1'holds.
Proof. exists problem, start. meets inner_bound'ensures_1. Qed.
Example from_below'example : example_of from_below'ensures_1'holds.
Proof. exists (11 # 20), (1 # 10). meets from_below'ensures_1. Qed.
Example interval'example : example_of interval'ensures_1'holds.
Proof. exists problem, start, 0%nat, 3%nat, 0. meets interval'ensures_1. Qed.
