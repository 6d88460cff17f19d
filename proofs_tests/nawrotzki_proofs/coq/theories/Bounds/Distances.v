(** * The ℓ¹ distance from the limit to Λ^(k) and to Δ^(k): C and E *)

From Nawrotzki Require Export Bounds.Transport.
Local Open Scope R_scope.

Lemma beyond_sum mu N : distribution mu -> sum_on (fun n => N < n)%nat mu = beyond mu N.
Proof. intros (_ & in_l1 & total). unfold beyond. rewrite <- total. now apply sum_tail. Qed.

Lemma beyond_nonnegative mu N : distribution mu -> 0 <= beyond mu N.
Proof. intros law. pose proof (partial_sum_le_1 mu (S N) law). unfold beyond. lra. Qed.

Lemma epsilon_N_tau mu nu N : epsilon_N mu nu N = 2 * tau mu nu N.
Proof. unfold epsilon_N, tau, beyond. rewrite finite_sum_plus. lra. Qed.

(** Within each column, all entries of Λ − Λ^(k) have one sign. *)
Lemma distance_is_residual {leq mu nu pairs Lambda} k : setting leq mu nu pairs Lambda ->
  let Lambda_k := iterate leq nu (diagonal mu) pairs k in
  matrix_distance Lambda Lambda_k = distance (column Lambda_k) nu.
Proof.
  intros given Lambda_k. pose proof (limit_l1 given). assert (l1 Lambda_k) by apply given.
  set (gap := fun n m => Lambda n m - Lambda_k n m). assert (gap_l1 : l1 gap) by now apply l1_minus.
  change (total (fun n m => Rabs (gap n m)) = distance (column Lambda_k) nu).
  rewrite total_columns by exact (summable_abs _ gap_l1). apply sum_ext. intros m.
  rewrite Rabs_minus_sym, <- (limit_column given), <- column_minus by easy. fold gap.
  pose proof (summable_column _ m gap_l1) as in_l1. unfold column.
  destruct (Rlt_dec (nu m) (mu m)) as [excess|no_excess].
  - assert (zero : forall n, n <> m -> gap n m = 0).
    { intros n different. pose proof (run_below_limit given k n m different).
      destruct (zero_or (limit_support given n m)) as [zero|(_ & _ & ?)]; [|lra]. revert zero.
      unfold off_diagonal, gap, Lambda_k. cases; [easy|lra]. }
    rewrite !(sum_single _ m); [easy..|]. intros n ->%zero. apply Rabs_R0.
  - assert (rises : forall n, 0 <= gap n m).
    { intros n. unfold gap, Lambda_k. destruct (Nat.eq_dec n m) as [->|different].
      - pose proof (decreasing_prop _ 0 k (iterate_diagonal_falls leq nu (diagonal mu) pairs m)
                      ltac:(lia)) as falls.
        simpl in falls. unfold diagonal at 2 in falls. rewrite Nat.eqb_refl in falls.
        rewrite (limit_diagonal given). piecewise.
      - pose proof (run_below_limit given k n m different). lra. }
    rewrite Rabs_pos_eq by now apply sum_nonnegative. now apply norm_of_nonnegative.
Qed.

Section Cuts.
  Context {leq mu nu Lambda} (given : setting leq mu nu (enumeration leq) Lambda).

  Lemma cut_bound_holds N k :
    matrix_distance Lambda (truncated leq mu nu N k) <= cut_bound mu nu N k (truncated leq mu nu N k).
  Proof.
    pose proof (distance_is_residual k given) as residual. pose proof (limit_l1 given).
    destruct given as [order mu_law nu_law _ _ _]. unfold cut_bound.
    pose proof (cut_estimate leq mu nu order mu_law nu_law N k) as estimate.
    fold (untruncated leq mu nu k) in residual. cbv zeta in residual.
    assert (l1 (untruncated leq mu nu k)) by summable. assert (l1 (truncated leq mu nu N k)) by summable.
    set (full := untruncated leq mu nu k) in *. set (Delta := truncated leq mu nu N k) in *.
    pose proof (matrix_distance_triangle Lambda full Delta ltac:(easy) ltac:(easy) ltac:(easy)).
    pose proof (columns_distance full Delta ltac:(easy) ltac:(easy)).
    pose proof (distance_triangle (column full) (column Delta) nu
                  ltac:(summable) ltac:(summable) ltac:(summable)).
    pose proof (distance_triangle (column Delta) (cut nu N) nu
                  ltac:(summable) ltac:(summable) ltac:(summable)).
    rewrite (distance_symmetric nu) in estimate.
    pose proof (distance_nonnegative (cut nu N) nu ltac:(summable) ltac:(summable)). lra.
  Qed.

  (** The distance is twice the mass still to move, which starts or ends beyond N. *)
  Lemma square_finished N k : (N * S N <= 2 * k)%nat ->
    matrix_distance Lambda (untruncated leq mu nu k) <= epsilon_N mu nu N.
  Proof.
    intros late. pose proof (limit_l1 given). pose proof given as [order mu_law nu_law _ _ limit].
    destruct (run_joint_distribution leq mu nu (enumeration leq) order mu_law nu_law k)
      as (_ & in_l1 & one).
    change (total (untruncated leq mu nu k) = 1) in one.
    rewrite matrix_distance_symmetric, distance_by_overshoot, one, (limit_total given) by easy.
    rewrite epsilon_N_tau. unfold tau. rewrite <- !beyond_sum by easy.
    enough (total (positive_part (fun n m => Lambda n m - untruncated leq mu nu k n m))
            <= sum_on (fun n => N < n)%nat (row Lambda) + sum_on (fun m => N < m)%nat (column Lambda))
      as still by (rewrite (limit_row given), (limit_column given) in still; lra).
    rewrite sum_on_rows, sum_on_columns, <- total_plus by summable. apply total_le; try summable.
    intros n m. pose proof (limit_nonnegative given n m). unfold positive_part, part.
    destruct (Nat.eq_dec n m) as [->|different].
    { pose proof (run_above_limit given k m). unfold untruncated. cases; piecewise. }
    pose proof (run_below_limit given k n m different) as range. fold (untruncated leq mu nu k) in range.
    cases; try piecewise. destruct (zero_or (limit_support given n m)) as [zero|[below _]].
    - revert zero. unfold off_diagonal. cases; [easy|intros; piecewise].
    - rewrite (untruncated_final leq mu nu) with (Lambda := Lambda) (N := N) (k := k);
        (easy || lia || piecewise).
  Qed.

  Lemma rate N k : (k >= 1)%nat -> (2 * k >= N * (N + 1))%nat ->
    matrix_distance Lambda (Delta leq mu nu k) <= epsilon_N mu nu N + 1 / INR k.
  Proof.
    intros started late. pose proof (square_finished N k ltac:(lia)). pose proof (limit_l1 given).
    destruct given as [order mu_law nu_law _ _ _].
    pose proof (Delta_near leq mu nu order mu_law nu_law k started).
    pose proof (matrix_distance_triangle Lambda (untruncated leq mu nu k) (Delta leq mu nu k)
                  ltac:(summable) ltac:(summable) ltac:(summable)). lra.
  Qed.
End Cuts.
