(** No statement of Statements/Verdicts.v is empty. The data are those of Finite/Examples.v. *)

From Nawrotzki Require Import Finite.Verdicts Finite.Examples.

Definition limit := nawrotzki diamond mu nu (strict_pairs diamond) 6.
Definition line := [0; 2; 1; 3]%nat.
Definition asked := [(0, 3); (1, 2)]%nat.

Lemma limit_data : data_on diamond nu limit. Proof. now repeat split; vm_compute. Qed.
Lemma asked_inside : pairs_on diamond asked. Proof. now refine (proj1 (all_within _ _) _). Qed.
Lemma top_alone : NoDup [3%nat]. Proof. now apply set_length. Qed.

Example checker_run_example : example_of Statements.Verdicts.checker_run.
Proof.
  destruct checker_run as (sound & complete & safe & one_step). repeat match goal with |- _ /\ _ => split end.
  - assert (accepted : check_certificate diamond mu nu limit line None 6 = []) by now vm_compute.
    instance (sound diamond 6 mu nu limit line None limit_data eq_refl walk accepted).
  - instance (complete diamond 6 mu nu limit None below (proj2 (proj2 limit_data)) walk (fun n m => Qeq_refl (entry limit n m))
                (or_introl (proj1 (proj2 (proj1 (theorem_2 _ _ _ _ below)))))).
  - instance (safe diamond 6 mu nu limit line None limit_data eq_refl).
  - assert (arcs : pairs_on diamond [(1, 3)]%nat) by now refine (proj1 (all_within _ _) _).
    assert (accepted : check_alpha diamond (Matrix.column_sums start) nu 0 3 2 [3%nat] [(1, 3)]%nat [0] = []) by now vm_compute.
    instance (one_step diamond nu start 0%nat 3%nat 2 [3%nat] [(1, 3)]%nat [0] (data nu eq_refl) zero three top_alone arcs eq_refl accepted).
Qed.

(** The start is within 4 of a coupling, and {3} within 4 of a witness. *)
Example checker_tolerance_example : example_of Statements.Verdicts.checker_tolerance.
Proof.
  destruct checker_tolerance as [couplings witnesses]. assert (slack : 0 <= 4) by lra. split.
  - instance (couplings diamond 6 mu nu start 4 (data nu eq_refl) eq_refl slack).
  - instance (witnesses diamond mu nu [3%nat] None 4 order eq_refl eq_refl top_alone slack).
Qed.

Example near_misses : check_coupling diamond mu nu start 6 4 = [] /\ check_refusal diamond mu nu [3%nat] None 4 = Some [].
Proof. now vm_compute. Qed.

Example checker_support_example : example_of Statements.Verdicts.checker_support.
Proof.
  destruct checker_support as (sweeping & walking & joining & comparing & adding & subtracting).
  repeat match goal with |- _ /\ _ => split end.
  - assert (listed : forall n m, (n < size diamond)%nat ->
                     In m (Py.item (FiniteOrder.successors diamond) n) <-> In (n, m) (FiniteOrder.generators diamond)).
    { intros. now rewrite successors_In, generators_In. }
    instance (sweeping diamond _ line asked 1%nat order asked_inside Nat.lt_0_1 (successors_length diamond) listed).
  - assert (steps : forall i n m, In (i, n, m) [(0, 0, 1); (0, 1, 3)]%nat ->
                                  (i < length asked)%nat /\ In (n, m) (FiniteOrder.generators diamond)).
    { intros i n m [[= <- <- <-] | [[= <- <- <-] | []]]; cbn; auto. }
    instance (walking diamond asked _ order asked_inside steps).
  - assert (hubs : incl [1%nat] (FiniteOrder.points diamond)) by now refine (proj1 (subset_iff _ _) _).
    assert (arcs : incl (combine [0; 1] [1; 3])%nat (FiniteOrder.generators diamond)) by now refine (proj1 (subset_iff _ _) _).
    instance (joining diamond asked _ [0; 1]%nat [1; 3]%nat order asked_inside hubs eq_refl arcs).
  - set (axes := [[0; 1; 0; 1]; [0; 0; 1; 1]]%nat).
    assert (long : Forall (fun axis => length axis = size diamond) axes) by repeat constructor.
    assert (square : forall n m, (n < size diamond)%nat -> (m < size diamond)%nat ->
                                 leq diamond n m = forallb (fun axis => Py.item axis n <=? Py.item axis m)%nat axes).
    { change (size diamond) with 4%nat. intros [|[|[|[|]]]] [|[|[|[|]]]] ? ?; (lia || reflexivity). }
    instance (comparing diamond asked axes asked_inside long square).
  - instance (adding diamond start _ (proj2 (proj2 (data nu eq_refl))) (Permutation_sym (Permutation_rev (Py.items (Matrix.entries start))))).
  - instance (subtracting start limit eq_refl (proj1 (proj2 (proj2 limit_data)))).
Qed.
