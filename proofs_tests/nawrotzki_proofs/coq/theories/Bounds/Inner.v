(** * The inner matrix: D.2, D.3 and D.4 *)

From Nawrotzki Require Export Bounds.Framed Bounds.Compare.
Local Open Scope R_scope.

(** A sequence with at most [count N P] terms that are not 0, each at most c. *)
Lemma sum_by_count (f : measure) N (P : nat -> Prop) c :
  (forall n, f n <= c) -> (forall n, f n <> 0 -> (n <= N)%nat /\ P n) -> sum f <= INR (count N P) * c.
Proof.
  intros bounded support. unfold count.
  rewrite (sum_finite f (filter (fun n => decide (P n)) (seq 0 (S N)))).
  - induction (filter _ _) as [|n rest step]; [simpl; lra|]. cbn [length]. rewrite S_INR. simpl.
    specialize (bounded n). lra.
  - apply NoDup_filter, seq_NoDup.
  - intros n []%support. rewrite filter_In, in_seq, decide_true. split; [lia|easy].
Qed.

Lemma sum_not_zero (f : measure) : sum f <> 0 -> exists n, f n <> 0.
Proof. intros nonzero. apply not_all_ex_not. now intros ?%sum_zero. Qed.

Lemma tau_nonnegative mu nu N : distribution mu -> distribution nu -> 0 <= tau mu nu N.
Proof. intros. apply Rplus_le_le_0_compat; now apply beyond_nonnegative. Qed.

Section Inner.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Context {N X} (inner : is_inner leq mu nu pairs N X).
  Local Notation tau := (tau mu nu N).
  Local Notation overshoot := (positive_part (fun n m => X n m - Lambda n m)).

  Let in_l1 : l1 Lambda := limit_l1 given.

  Lemma inner_entries : l1 X /\ forall n m, 0 <= X n m /\ (X n m <> 0 -> (n <= N /\ m <= N)%nat).
  Proof.
    destruct given, inner as (pairs' & x & covering & given'%framed_setting & _ & ->); try easy.
    split; [apply l1_inside, given'|]. intros n m. pose proof (limit_nonnegative given' n m).
    unfold inside. cases; (split; [lra|lia || easy]).
  Qed.

  (** The framed cut agrees with the problem on L, and has the same masses beyond N. *)
  Lemma inner_compared :
    (forall n, (n <= N)%nat -> X n n = Lambda n n) /\
    (forall n m, (n <= N)%nat -> (m <= N)%nat -> Rabs (Lambda n m - X n m) <= tau) /\
    (forall l, row overshoot l <= tau /\ column overshoot l <= tau).
  Proof.
    pose proof given as [order mu_law nu_law dominance _ _].
    destruct inner as (pairs' & x & covering & given'%framed_setting & same_order & ->); try easy.
    pose proof (framed_leq_inside leq N order) as same_leq.
    assert (same_masses : forall n, (n <= N)%nat -> framed_mu mu N n = mu n /\ framed_nu nu N n = nu n)
      by (split; now apply with_rest_inside).
    assert (kept : forall n m, (n <= N)%nat -> (m <= N)%nat -> inside N x n m = x n m)
      by (intros; unfold inside; cases; (easy || lia)).
    unfold Bounds.tau. rewrite <- (with_rest_beyond nu N (N + 2)). split; [|split].
    - intros n ?. rewrite kept by easy. now apply (same_diagonal given given' N).
    - intros n m ? ?. rewrite kept by easy. apply (entries_near given given'); try easy. apply same_order.
    - apply (overshoot_bound given given'); try easy. apply same_order.
  Qed.

  (** D.3: each entry is below the limit's, and inside L × L within 2τ of it. *)
  Lemma lowered_range n m : 0 <= lowered X tau n m <= Lambda n m /\
    ((n <= N)%nat -> (m <= N)%nat -> Lambda n m - lowered X tau n m <= 2 * tau).
  Proof.
    destruct inner_compared as (same & near & _), (proj2 inner_entries n m) as [? support].
    pose proof (limit_nonnegative given n m).
    assert (0 <= tau) by (apply tau_nonnegative; apply given).
    specialize (near n m). unfold lowered. split.
    - destruct (zero_or support) as [->|[has_n has_m]]; [cases; piecewise|].
      specialize (near has_n has_m). cases; [subst; rewrite same by easy; lra|piecewise].
    - intros has_n has_m. specialize (near has_n has_m). cases; piecewise.
  Qed.

  Lemma lowered_l1 : l1 (lowered X tau).
  Proof. apply (l1_le _ _ in_l1). intros n m. destruct (lowered_range n m) as [? _]. piecewise. Qed.

  Lemma lowered_distance : matrix_distance Lambda (lowered X tau) = 1 - total (lowered X tau).
  Proof.
    rewrite distance_by_overshoot, (limit_total given) by auto using lowered_l1.
    unfold total at 2. rewrite sum_zero; [lra|]. intros [n m].
    destruct (lowered_range n m) as [? _]. apply Rmax_right. simpl. lra.
  Qed.

  (** D.4: X exceeds Λ only off the diagonal, and by at most τ in each row and in each column. *)
  Lemma inner_distance : matrix_distance Lambda X <= frame_bound mu nu N X.
  Proof.
    destruct inner_entries as [X_l1 range], inner_compared as (same & _ & bounded).
    rewrite distance_by_overshoot, (limit_total given) by easy. unfold frame_bound.
    enough (total overshoot <= INR (K N X) * tau) by lra.
    assert (support : forall n m, overshoot n m <> 0 -> (n <= N /\ m <= N)%nat /\ off_diagonal X n m <> 0).
    { intros n m nonzero. pose proof (limit_nonnegative given n m). unfold positive_part in nonzero.
      assert (Lambda n m < X n m) as over by piecewise. assert (n <= N /\ m <= N)%nat by (apply range; lra).
      split; [easy|]. unfold off_diagonal. cases; [subst; rewrite same in over by easy|]; lra. }
    unfold K. apply Nat.min_case; [rewrite total_rows by summable|rewrite total_columns by summable];
      (apply sum_by_count; [apply bounded|]); intros l (k & [[] ?]%support)%sum_not_zero; eauto.
  Qed.
End Inner.

(** D.3, the limit: a finite set of pairs holds nearly all of Λ, and each of them loses at most 2τ. *)
Lemma lowered_converges {leq mu nu pairs Lambda} eps : setting leq mu nu pairs Lambda -> eps > 0 ->
  exists N0, forall N X, (N >= N0)%nat -> is_inner leq mu nu pairs N X ->
  matrix_distance Lambda (lowered X (tau mu nu N)) <= eps.
Proof.
  intros given positive. pose proof (limit_l1 given) as in_l1.
  destruct (small_tail (entries Lambda) (eps / 2)) as (ps & distinct & rest); [easy|lra|].
  destruct (list_below (map (fun p => Nat.max (fst p) (snd p)) ps)) as [N1 within].
  pose proof (pos_INR (length ps)) as size. set (c := eps / 2 / (INR (length ps) + 1)).
  assert (0 < c) by (apply Rdiv_lt_0_compat; lra).
  assert (c * (INR (length ps) + 1) = eps / 2) by (unfold c; field; lra).
  destruct (epsilon_N_limit mu nu ltac:(apply given) ltac:(apply given) c) as [N2 small]; [easy|].
  exists (N1 + N2)%nat. intros N X late inner. specialize (small N ltac:(lia)).
  apply Rabs_def2 in small. rewrite epsilon_N_tau in small.
  pose proof (lowered_l1 given inner). pose proof (lowered_range given inner) as range.
  set (lower := lowered X (tau mu nu N)) in *. unfold matrix_distance, distance, norm.
  rewrite (sum_split (fun p => In p ps)), sum_on_list by summable.
  replace eps with (eps / 2 + eps / 2) by lra. apply Rplus_le_compat.
  - apply Rle_trans with (finite_sum (fun _ => c) ps).
    + apply finite_sum_le. intros [n m] ?%(in_map (fun p => Nat.max (fst p) (snd p)))%within.
      destruct (range n m) as [? near]. unfold entries. simpl in *.
      specialize (near ltac:(lia) ltac:(lia)). piecewise.
    + enough (finite_sum (fun _ => c) ps = c * INR (length ps)) by lra. generalize c. clear. intros c.
      induction ps as [|p ps step]; cbn [length]; rewrite ?S_INR; simpl; lra.
  - eapply Rle_trans; [|exact rest]. apply sum_on_le; try summable. intros [n m] _.
    destruct (range n m) as [? _]. unfold entries. simpl. piecewise.
Qed.
