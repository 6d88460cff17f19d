(** * Cuts: estimate (21) and the three parts of Theorem 15 *)

From Nawrotzki Require Export Real.Run Real.Support Real.Enumeration.
Local Open Scope R_scope.

(** ** One sequence and its cut *)

Lemma cut_support mu N n : cut mu N n <> 0 -> (n <= N)%nat.
Proof. unfold cut. cases; (lia || easy). Qed.

Lemma partial_sum_le_1 mu N : distribution mu -> finite_sum mu (seq 0 N) <= 1.
Proof. intros [nonnegative [mu_sum <-]]. apply finite_sum_le_sum; auto using seq_NoDup. Qed.

Lemma summable_cut mu N : summable (cut mu N).
Proof. apply summable_finite. exists (seq 0 (S N)). intros n ?%cut_support. apply in_seq. lia. Qed.

#[export] Hint Resolve summable_cut : summable.

Lemma cut_distribution mu N : distribution mu -> distribution (cut mu N).
Proof.
  intros law. split; [|split; [summable|]].
  - intros n. pose proof (partial_sum_le_1 mu N law). unfold cut. cases; (lra || apply law).
  - rewrite (sum_finite _ (seq 0 (S N))), finite_sum_seq, (finite_sum_ext _ mu).
    + unfold cut. cases; (lia || lra).
    + intros n ?%in_seq. unfold cut. cases; (easy || lia).
    + apply seq_NoDup.
    + intros n ?%cut_support. apply in_seq. lia.
Qed.

(** The mass beyond N counts twice: where it is taken, and at N. *)
Lemma cut_distance mu N :
  distribution mu -> distance mu (cut mu N) = 2 * (1 - finite_sum mu (seq 0 (S N))).
Proof.
  intros law. pose proof (partial_sum_le_1 mu (S N) law) as head.
  destruct law as [nonnegative [mu_sum total]]. unfold distance, norm.
  rewrite (sum_ext _ (fun n => point N (1 - finite_sum mu (seq 0 (S N))) n
                               + restrict (fun n => S N <= n)%nat mu n)).
  - rewrite sum_add, sum_point by summable. fold (sum_on (fun n => S N <= n)%nat mu).
    rewrite sum_tail by easy. lra.
  - intros n. specialize (nonnegative n). rewrite finite_sum_seq in *.
    unfold cut, point, restrict. cases; try lia; subst; piecewise.
Qed.

(** ** Running on finitely supported data visits only one square *)

Lemma firstn_S {A} (l : list A) k d : (k < length l)%nat -> firstn (S k) l = firstn k l ++ [nth k l d].
Proof.
  revert k. induction l as [|a l step]; [easy|]. intros [|k] short; [easy|].
  rewrite !firstn_cons, step; [easy|]. simpl in short. lia.
Qed.

Lemma iterate_enumeration leq nu Lambda size k :
  (forall n, nu n <> 0 -> (n < size)%nat) -> supported_in (fun n => n < size)%nat Lambda ->
  iterate leq nu Lambda (enumeration leq) k = along leq nu Lambda (firstn k (strict_pairs leq size)).
Proof.
  intros nu_support support. induction k as [|k step]; [easy|]. cbn [iterate].
  destruct (Nat.lt_ge_cases k (length (strict_pairs leq size))) as [early|late].
  - rewrite (firstn_S _ _ (0, 0)%nat early), (enumeration_nth leq size k early), step.
    unfold along. now rewrite fold_left_app.
  - rewrite Phi_still; [now rewrite step, !firstn_all2 by lia|].
    destruct (enumeration leq k) as [n m] eqn:at_k. simpl.
    destruct (enumeration_beyond leq size k n m late at_k) as [[= -> ->]|outside].
    + apply alpha_diagonal.
    + apply alpha_outside with (fun n => n < size)%nat; [easy|now apply iterate_supported|lia].
Qed.

Lemma truncated_along leq mu nu N k : truncated leq mu nu N k =
  along leq (cut nu N) (diagonal (cut mu N)) (firstn k (strict_pairs leq (S N))).
Proof. apply iterate_enumeration; [|apply diagonal_supported]; intros n ?%cut_support; lia. Qed.

Lemma truncated_supported leq mu nu N k :
  supported_in (fun n => n <= N)%nat (truncated leq mu nu N k).
Proof. apply iterate_supported; [|apply diagonal_supported]; apply cut_support. Qed.

Lemma truncated_l1 leq mu nu N k : l1 (truncated leq mu nu N k).
Proof. unfold truncated, untruncated. summable. Qed.

Lemma Delta_l1 leq mu nu k : l1 (Delta leq mu nu k).
Proof. apply truncated_l1. Qed.

Lemma untruncated_l1 leq mu nu k : summable mu -> l1 (untruncated leq mu nu k).
Proof. unfold untruncated. summable. Qed.

#[export] Hint Resolve truncated_l1 Delta_l1 untruncated_l1 : summable.

(** ** k₀ *)

Lemma k_0_least n m eps : is_least (late_enough n m eps) (k_0 n m eps).
Proof.
  apply least_is_least. destruct (nat_above (Rmax (1 / eps) (INR (Nat.max n m) ^ 2))) as [k large].
  exists k. now left.
Qed.

Lemma reciprocal_le eps k : 0 < eps -> 1 / eps <= INR k -> (k >= 1)%nat /\ 1 / INR k <= eps.
Proof.
  intros positive large. pose proof (Rdiv_lt_0_compat 1 eps Rlt_0_1 positive) as above_0. split.
  - destruct k; [simpl in large; lra|lia].
  - replace eps with (/ (1 / eps)) by (field; lra). unfold Rdiv at 1. rewrite Rmult_1_l.
    now apply Rinv_le_contravar.
Qed.

(** ** Two sequences with (1) *)

Section Cuts.
  Variables (leq : nat -> nat -> Prop) (mu nu : measure).
  Hypotheses (order : partial_order leq) (mu_law : distribution mu) (nu_law : distribution nu).

  Lemma epsilon_N_distances N : epsilon_N mu nu N = distance mu (cut mu N) + distance nu (cut nu N).
  Proof. unfold epsilon_N. rewrite !cut_distance, finite_sum_plus by easy. lra. Qed.

  Lemma epsilon_N_nonnegative N : 0 <= epsilon_N mu nu N.
  Proof.
    rewrite epsilon_N_distances. apply Rplus_le_le_0_compat; apply distance_nonnegative; summable.
  Qed.

  Lemma epsilon_N_limit : Un_cv (epsilon_N mu nu) 0.
  Proof.
    intros eps positive.
    destruct (partial_sums_limit (fun n => mu n + nu n) ltac:(summable) (eps / 2)) as [N near];
      [lra|].
    exists N. intros k late. specialize (near (S k) ltac:(lia)).
    rewrite sum_add, (proj2 (proj2 mu_law)), (proj2 (proj2 nu_law)) in near by summable.
    unfold R_dist, epsilon_N in *. piecewise.
  Qed.

  Lemma N_k_least k : (k >= 1)%nat -> is_least (fine_enough mu nu k) (N_k mu nu k).
  Proof.
    intros started. apply least_is_least.
    destruct (epsilon_N_limit (1 / (INR k * 3 ^ k))) as [N near].
    { apply Rdiv_lt_0_compat, Rmult_lt_0_compat; [lra|now apply lt_0_INR|apply pow_lt; lra]. }
    exists N. specialize (near N (le_n N)). apply Rabs_def2 in near. unfold fine_enough. lra.
  Qed.

  (** (21) *)
  Lemma cut_estimate N k :
    matrix_distance (untruncated leq mu nu k) (truncated leq mu nu N k) + distance nu (cut nu N)
      <= 3 ^ k * epsilon_N mu nu N.
  Proof.
    rewrite epsilon_N_distances, <- (diagonal_distance mu) by summable.
    apply iterate_near; summable.
  Qed.

  Lemma Delta_near k : (k >= 1)%nat ->
    matrix_distance (untruncated leq mu nu k) (Delta leq mu nu k) <= 1 / INR k.
  Proof.
    intros started. destruct (N_k_least k started) as [fine _].
    pose proof (cut_estimate (N_k mu nu k) k).
    pose proof (distance_nonnegative nu (cut nu (N_k mu nu k)) ltac:(summable) ltac:(summable)).
    pose proof (lt_0_INR k started). pose proof (pow_lt 3 k ltac:(lra)).
    apply (Rmult_le_compat_l (3 ^ k)) in fine; [|lra].
    replace (3 ^ k * (1 / (INR k * 3 ^ k))) with (1 / INR k) in fine by (field; lra).
    unfold Delta. lra.
  Qed.

  Lemma Delta_within eps k : 0 < eps -> 1 / eps <= INR k ->
    matrix_distance (untruncated leq mu nu k) (Delta leq mu nu k) <= eps.
  Proof. intros positive [?%Delta_near ?]%reciprocal_le; [lra|easy]. Qed.

  Variable Lambda : matrix.
  Hypothesis limit : converges (untruncated leq mu nu) Lambda.

  (** Theorem 15.2. *)
  Lemma Delta_converges : converges (Delta leq mu nu) Lambda.
  Proof.
    destruct limit as (each & in_l1 & gaps). split; [summable|]. split; [easy|].
    intros eps positive. destruct (gaps (eps / 2)) as [N near]; [lra|].
    destruct (nat_above (1 / (eps / 2))) as [M large]. exists (N + M)%nat. intros k late.
    specialize (near k ltac:(lia)). pose proof (le_INR M k ltac:(lia)).
    pose proof (Delta_within (eps / 2) k ltac:(lra) ltac:(lra)) as cut_gap.
    rewrite matrix_distance_symmetric in cut_gap.
    pose proof (matrix_distance_triangle _ _ _ (Delta_l1 leq mu nu k) (each k) in_l1).
    pose proof (matrix_distance_nonnegative _ _ (Delta_l1 leq mu nu k) in_l1).
    apply Rabs_def2 in near. apply Rabs_def1; lra.
  Qed.

  (** After N(N+1)/2 steps, the run on the full data has its final entries on ≺ within {0..N}². *)
  Lemma untruncated_final N k n m : (n <= N)%nat -> (m <= N)%nat -> less leq n m ->
    (N * S N <= 2 * k)%nat -> Lambda n m = untruncated leq mu nu k n m.
  Proof.
    intros has_n has_m below late.
    destruct (enumeration_early leq order N n m has_n has_m below) as (j & early & at_j).
    apply iterate_limit_entry with j; try summable; [apply below|lia].
  Qed.

  (** Theorem 15.3. *)
  Lemma Delta_entry n m eps k : less leq n m -> 0 < eps -> (k >= k_0 n m eps)%nat ->
    Rabs (Delta leq mu nu k n m - Lambda n m) <= eps.
  Proof.
    intros below positive late%le_INR. destruct (k_0_least n m eps) as [large _].
    apply (Rle_trans _ _ _ large) in late.
    pose proof (Rle_trans _ _ _ (Rmax_l _ _) late) as precise.
    pose proof (Rle_trans _ _ _ (Rmax_r _ _) late) as reached.
    rewrite <- pow_INR in reached. apply INR_le in reached. rewrite Nat.pow_2_r in reached.
    rewrite (untruncated_final (Nat.max n m) k), Rabs_minus_sym; [|lia|lia|easy|].
    - eapply Rle_trans; [apply entry_distance; summable|now apply Delta_within].
    - revert reached. generalize (Nat.max n m). intros [|N]; lia.
  Qed.
End Cuts.
