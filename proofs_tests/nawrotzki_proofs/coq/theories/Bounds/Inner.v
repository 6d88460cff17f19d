(** * The inner matrix, from lower bounds on the masses: D.2, D.3 and D.4, as F has them *)

From Nawrotzki Require Export Bounds.Compare.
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

Lemma tau_nonnegative mu nu N : short_law mu -> short_law nu -> 0 <= tau mu nu N.
Proof. intros. apply Rplus_le_le_0_compat; now apply short_beyond. Qed.

Section Inner.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Context {mu' nu'} (mu_low : minorant mu' mu) (nu_low : minorant nu' nu).

  Lemma lower_laws : short_law mu' /\ short_law nu'.
  Proof. destruct given. eauto using minorant_short. Qed.

  (** No mass on L is more than τ too low. *)
  Lemma lack_within N n : (n <= N)%nat ->
    mu n <= mu' n + tau mu' nu' N /\ nu n <= nu' n + tau mu' nu' N.
  Proof.
    intros has_n. destruct lower_laws as [?%(short_beyond _ N) ?%(short_beyond _ N)].
    pose proof (lack_at N n (has_mu _ _ _ _ _ given) mu_low has_n).
    pose proof (lack_at N n (has_nu _ _ _ _ _ given) nu_low has_n). unfold tau. lra.
  Qed.

  Context {N X} (inner : is_inner leq mu' nu' pairs N X).
  Local Notation tau := (tau mu' nu' N).
  Local Notation overshoot := (positive_part (fun n m => X n m - Lambda n m)).

  Let in_l1 : l1 Lambda := limit_l1 given.

  Let frame := framed_setting leq N (has_order _ _ _ _ _ given) (has_mu _ _ _ _ _ given)
    (has_nu _ _ _ _ _ given) (has_dominance _ _ _ _ _ given) mu_low nu_low.

  Lemma inner_entries : l1 X /\ forall n m, 0 <= X n m /\ (X n m <> 0 -> (n <= N /\ m <= N)%nat).
  Proof.
    destruct inner as (pairs' & x & covering & given'%frame & _ & ->); try easy.
    split; [apply l1_inside, given'|]. intros n m. pose proof (limit_nonnegative given' n m).
    unfold inside. cases; (split; [lra|lia || easy]).
  Qed.

  Lemma inner_diagonal n : (n <= N)%nat -> X n n = Rmin (mu' n) (nu' n).
  Proof.
    destruct inner as (pairs' & x & covering & given'%frame & _ & ->); try easy. intros has_n.
    unfold inside. cases; [|lia]. rewrite (limit_diagonal given'). unfold framed_mu, framed_nu.
    now rewrite !with_rest_inside.
  Qed.

  (** By A for the framed cut, X moves mass only upwards, from an excess to a deficit of the lower bounds. *)
  Lemma inner_room n m : n <> m ->
    X n m = 0 \/ leq n m /\ X n m <= Rmin (mu' n - nu' n) (nu' m - mu' m).
  Proof.
    destruct inner as (pairs' & x & covering & given'%frame & _ & ->); try easy. intros different.
    generalize (zero_or (limit_support given' n m)). unfold inside, off_diagonal. cases; auto; try easy.
    intros [zero|moves]; [now left|right]. split.
    - apply (framed_leq_inside leq N (has_order _ _ _ _ _ given)); [lia..|apply moves].
    - generalize (limit_room given' n m moves). unfold framed_mu, framed_nu. now rewrite !with_rest_inside by lia.
  Qed.

  Lemma inner_diagonal_near n : (n <= N)%nat -> X n n <= Lambda n n <= X n n + tau.
  Proof.
    intros has_n. rewrite inner_diagonal, (limit_diagonal given) by easy.
    pose proof (lack_within N n has_n). pose proof (mu_low n). pose proof (nu_low n). piecewise.
  Qed.

  (** The framed cut has the lower bounds on L, and τ beyond N. *)
  Lemma inner_compared :
    (forall n m, (n <= N)%nat -> (m <= N)%nat -> Rabs (Lambda n m - X n m) <= tau) /\
    (forall l, row overshoot l <= tau /\ column overshoot l <= tau).
  Proof.
    generalize inner_diagonal_near.
    destruct inner as (pairs' & x & covering & given'%frame & same_order & ->); try easy.
    pose proof (framed_leq_inside leq N (has_order _ _ _ _ _ given)) as same_leq.
    assert (less_mass : forall n, (n <= N)%nat -> framed_mu mu' N n <= mu n /\ framed_nu nu' N n <= nu n).
    { intros n ?. unfold framed_mu, framed_nu. rewrite !with_rest_inside by easy.
      split; [apply mu_low|apply nu_low]. }
    replace tau with (Bounds.tau (framed_mu mu' N) (framed_nu nu' N) N)
      by (unfold Bounds.tau; f_equal; apply with_rest_beyond).
    intros diagonal. split; [|apply (overshoot_bound given given'); try easy; apply same_order].
    intros n m has_n has_m. destruct (Nat.eq_dec n m) as [->|]; [specialize (diagonal m has_m); piecewise|].
    unfold inside. cases; try lia. apply (entries_near given given'); try easy. apply same_order.
  Qed.

  (** D.3: each entry is below the limit's, and inside L × L within 2τ of it. *)
  Lemma lowered_range n m : 0 <= lowered X tau n m <= Lambda n m /\
    ((n <= N)%nat -> (m <= N)%nat -> Lambda n m - lowered X tau n m <= 2 * tau).
  Proof.
    destruct inner_compared as (near & _), (proj2 inner_entries n m) as [? support].
    pose proof (limit_nonnegative given n m).
    assert (0 <= tau) by (apply tau_nonnegative; apply lower_laws).
    specialize (near n m). unfold lowered. split.
    - destruct (zero_or support) as [->|[has_n has_m]]; [cases; piecewise|].
      specialize (near has_n has_m). pose proof (inner_diagonal_near n has_n). cases; [subst; lra|piecewise].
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
  Lemma inner_distance : matrix_distance Lambda X <= frame_bound mu' nu' N X.
  Proof.
    destruct inner_entries as [X_l1 range], inner_compared as (_ & bounded).
    rewrite distance_by_overshoot, (limit_total given) by easy. unfold frame_bound.
    enough (total overshoot <= INR (K N X) * tau) by lra.
    assert (support : forall n m, overshoot n m <> 0 -> (n <= N /\ m <= N)%nat /\ off_diagonal X n m <> 0).
    { intros n m nonzero. pose proof (limit_nonnegative given n m). unfold positive_part in nonzero.
      assert (Lambda n m < X n m) as over by piecewise. assert (n <= N /\ m <= N)%nat by (apply range; lra).
      split; [easy|]. unfold off_diagonal. pose proof (inner_diagonal_near n ltac:(easy)).
      cases; [subst|]; lra. }
    unfold K. apply Nat.min_case; [rewrite total_rows by summable|rewrite total_columns by summable];
      (apply sum_by_count; [apply bounded|]); intros l (k & [[] ?]%support)%sum_not_zero; eauto.
  Qed.
End Inner.

(** D.3, the limit: a finite set of pairs holds nearly all of Λ, and each of them loses at most 2τ. *)
Lemma lowered_converges : f_converges.
Proof.
  intros leq mu nu pairs Lambda eps given positive. pose proof (limit_l1 given) as in_l1.
  destruct (small_tail (entries Lambda) (eps / 2)) as (ps & distinct & rest); [easy|lra|].
  destruct (list_below (map (fun p => Nat.max (fst p) (snd p)) ps)) as [N1 within].
  pose proof (pos_INR (length ps)) as size. set (c := eps / 2 / (INR (length ps) + 1)).
  assert (0 < c) by (apply Rdiv_lt_0_compat; lra).
  assert (c * (INR (length ps) + 1) = eps / 2) by (unfold c; field; lra).
  exists N1, (c / 2). split; [lra|]. intros mu' nu' N X mu_low nu_low late small inner.
  pose proof (lowered_l1 given mu_low nu_low inner).
  pose proof (lowered_range given mu_low nu_low inner) as range.
  set (lower := lowered X (tau mu' nu' N)) in *. unfold matrix_distance, distance, norm.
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

(** With the masses themselves, τ tends to 0. *)
Lemma exact_converges {leq mu nu pairs Lambda} eps : setting leq mu nu pairs Lambda -> eps > 0 ->
  exists N0, forall N X, (N >= N0)%nat -> is_inner leq mu nu pairs N X ->
  matrix_distance Lambda (lowered X (tau mu nu N)) <= eps.
Proof.
  intros given positive. pose proof given as [_ mu_law nu_law _ _ _].
  destruct (lowered_converges _ _ _ _ _ eps given positive) as (N1 & delta & above & near).
  destruct (epsilon_N_limit mu nu mu_law nu_law delta above) as [N2 small].
  exists (N1 + N2)%nat. intros N X late. specialize (small N ltac:(lia)).
  apply Rabs_def2 in small. rewrite epsilon_N_tau in small.
  apply near; auto using minorant_self; [lia|lra].
Qed.
