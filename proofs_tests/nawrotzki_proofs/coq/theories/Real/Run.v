(** * Runs of the algorithm: invariants, Corollary 12, Remark 14 and the limit of Theorem 2 *)

From Nawrotzki Require Export Real.Perturbation.
Local Open Scope R_scope.

(** ** From any matrix in ℓ¹, with any summable ν *)

Section Iterate.
  Variables (leq : nat -> nat -> Prop) (nu : measure) (Lambda0 : matrix).
  Variable pairs : nat -> nat * nat.
  Local Notation Lambdas := (iterate leq nu Lambda0 pairs).

  Lemma iterate_along k : Lambdas k = along leq nu Lambda0 (map pairs (seq 0 k)).
  Proof.
    induction k as [|k step]; [easy|]. unfold along in *.
    now rewrite seq_S, map_app, fold_left_app, <- step.
  Qed.

  Lemma iterate_diagonal_falls n : Un_decreasing (fun k => Lambdas k n n).
  Proof. intros k. apply Phi_diagonal_falls. Qed.

  Lemma iterate_off_diagonal_rises n m : n <> m -> Un_growing (fun k => Lambdas k n m).
  Proof. intros different k. now apply Phi_off_diagonal_rises. Qed.

  (** The second half of Remark 14. *)
  Lemma iterate_change n m k : n <> m -> Lambdas (S k) n m <> Lambdas k n m ->
    pairs k = (n, m) /\ S_of leq nu (Lambdas k) n m.
  Proof.
    intros different. simpl. rewrite Phi_off_diagonal by easy. destruct (pairs k) as [n' m'].
    simpl. destruct (decideP ((n', m') = (n, m))) as [[= -> ->]|]; [|easy].
    intros changed. split; [easy|]. apply NNPP. intros zero%not_S_of. lra.
  Qed.

  Hypothesis in_l1 : l1 Lambda0.

  Lemma iterate_row k n : row (Lambdas k) n = row Lambda0 n.
  Proof. induction k; simpl; [easy|]. now rewrite Phi_row by summable. Qed.

  (** Each column sum moves towards ν, and never crosses it. *)
  Lemma iterate_column_between j k l : (j <= k)%nat ->
    nu l <= column (Lambdas k) l <= column (Lambdas j) l \/
    column (Lambdas j) l <= column (Lambdas k) l <= nu l.
  Proof.
    induction 1 as [|k _ step]; [lra|]. simpl.
    pose proof (Phi_column_between leq nu (Lambdas k) (fst (pairs k)) (snd (pairs k))
                  ltac:(summable) l). lra.
  Qed.

  Hypothesis nu_sum : summable nu.

  Lemma iterate_dominated k :
    dominated leq (column Lambda0) nu -> dominated leq (column (Lambdas k)) nu.
  Proof. intros. induction k; simpl; [easy|]. apply Phi_dominated; summable. Qed.

  (** Corollary 12, which needs neither (10) nor (11). What a step adds to the norm, it takes from
      the distance between the column sums and ν. So the norms are bounded. *)
  Lemma iterate_converges : exists Lambda, converges Lambdas Lambda.
  Proof.
    apply monotone_convergence with (norm (entries Lambda0) + distance (column Lambda0) nu).
    - intros k. summable.
    - intros k. apply Rle_trans with (norm (entries (Lambdas k)) + distance (column (Lambdas k)) nu).
      + pose proof (distance_nonnegative (column (Lambdas k)) nu ltac:(summable) nu_sum). lra.
      + induction k as [|k step]; simpl; [lra|]. rewrite Phi_progress by summable.
        pose proof (Phi_norm leq nu (Lambdas k) (fst (pairs k)) (snd (pairs k)) ltac:(summable)).
        lra.
    - intros n m. destruct (Nat.eq_dec n m) as [->|different].
      + right. apply iterate_diagonal_falls.
      + left. now apply iterate_off_diagonal_rises.
  Qed.

  Hypothesis order : partial_order leq.

  Lemma iterate_givers k :
    givers_are_diagonal leq nu Lambda0 -> givers_are_diagonal leq nu (Lambdas k).
  Proof. intros. induction k; simpl; [easy|]. apply Phi_givers; summable. Qed.

  Lemma iterate_S_shrinks j k n m :
    (j <= k)%nat -> S_of leq nu (Lambdas k) n m -> S_of leq nu (Lambdas j) n m.
  Proof.
    induction 1 as [|k _ step]; [easy|]. intros still. apply step. revert still.
    apply S_shrinks; summable.
  Qed.

  (** After its step, a pair is outside S for good. *)
  Lemma iterate_S_loses j k n m :
    pairs j = (n, m) -> (j < k)%nat -> ~ S_of leq nu (Lambdas k) n m.
  Proof.
    intros at_j later still. apply (iterate_S_shrinks (S j) k n m later) in still. revert still.
    simpl. rewrite at_j. apply S_loses; summable.
  Qed.

  (** The first half of Remark 14. *)
  Lemma iterate_changes_once n m j k : n <> m ->
    Lambdas (S j) n m <> Lambdas j n m -> Lambdas (S k) n m <> Lambdas k n m -> j = k.
  Proof.
    intros different [at_j j_moves]%iterate_change [at_k k_moves]%iterate_change; try easy.
    destruct (Nat.lt_total j k) as [later|[|later]]; [|easy|].
    - now destruct (iterate_S_loses j k n m).
    - now destruct (iterate_S_loses k j n m).
  Qed.

  (** After its first step, an entry off the diagonal is final. *)
  Lemma iterate_final j k n m : n <> m -> pairs j = (n, m) -> (j < k)%nat ->
    Lambdas k n m = Lambdas (S j) n m.
  Proof.
    intros different at_j. induction 1 as [|k later step]; [easy|]. rewrite <- step.
    apply NNPP. intros [_ moves]%iterate_change; [|easy]. now apply (iterate_S_loses j k n m).
  Qed.

  Lemma iterate_limit_entry Lambda j k n m : converges Lambdas Lambda ->
    n <> m -> pairs j = (n, m) -> (j < k)%nat -> Lambda n m = Lambdas k n m.
  Proof.
    intros limit different at_j later. rewrite (iterate_final j k) by easy.
    apply (limit_eq _ _ _ (S j) (converges_entry limit n m)). intros. now apply iterate_final.
  Qed.

  Lemma iterate_limit_S_empty Lambda n m :
    covers leq pairs -> converges Lambdas Lambda -> ~ S_of leq nu Lambda n m.
  Proof.
    intros covering limit still.
    destruct (S_of_limit _ _ _ _ _ _ order nu_sum limit still) as [N late].
    apply S_of_iff in still as [[j at_j]%covering _].
    apply (iterate_S_loses j (S j + N) n m at_j); [|apply late]; lia.
  Qed.
End Iterate.

(** ** From the diagonal matrix, for data with (1)

    Only the last three lemmas need dominance. *)

Section Run.
  Variables (leq : nat -> nat -> Prop) (mu nu : measure) (pairs : nat -> nat * nat).
  Hypotheses (order : partial_order leq) (mu_law : distribution mu) (nu_law : distribution nu).
  Local Notation Lambdas := (iterate leq nu (diagonal mu) pairs).

  (** (11) *)
  Lemma run_givers k : givers_are_diagonal leq nu (Lambdas k).
  Proof.
    apply iterate_givers; try summable. intros n m _. rewrite column_diagonal. unfold diagonal.
    now rewrite Nat.eqb_refl.
  Qed.

  (** (10) *)
  Lemma run_joint_distribution k : joint_distribution (Lambdas k).
  Proof.
    induction k; simpl; [now apply diagonal_distribution|].
    apply Phi_joint_distribution; try summable; [apply nu_law|apply run_givers].
  Qed.

  (** (4) *)
  Lemma run_upwards k n m : Lambdas k n m <> 0 -> leq n m.
  Proof.
    revert n m. induction k; [|now apply Phi_upwards]. intros n m. simpl. unfold diagonal.
    cases; [|easy]. subst. intros _. apply order.
  Qed.

  (** (5) *)
  Lemma run_row k n : row (Lambdas k) n = mu n.
  Proof. now rewrite iterate_row, row_diagonal by summable. Qed.

  Lemma run_converges : exists Lambda, converges Lambdas Lambda.
  Proof. apply iterate_converges; summable. Qed.

  Lemma run_limit_joint_distribution Lambda : converges Lambdas Lambda -> joint_distribution Lambda.
  Proof.
    intros limit. split; [|split; [apply limit|]].
    - intros n m. apply (limit_ge _ _ _ O (converges_entry limit n m)). intros k _.
      apply run_joint_distribution.
    - apply (limit_eq _ _ _ O (converges_total limit)). intros k _. apply run_joint_distribution.
  Qed.

  Hypothesis dominance : dominated leq mu nu.

  (** (12) *)
  Lemma run_dominated k : dominated leq (column (Lambdas k)) nu.
  Proof. apply iterate_dominated; try summable. now rewrite column_diagonal. Qed.

  Hypothesis covering : covers leq pairs.

  (** The proof of Theorem 2: S is empty in the limit, so Proposition 5 gives (6). *)
  Lemma run_limit_coupling Lambda : converges Lambdas Lambda -> coupling leq mu nu Lambda.
  Proof.
    intros limit. pose proof (run_limit_joint_distribution _ limit) as joint.
    assert (in_l1 : l1 Lambda) by summable.
    assert (below : dominated leq (column Lambda) nu).
    { intros U closed. apply (limit_le _ _ _ O (converges_columns_on limit U)). intros k _.
      now apply run_dominated. }
    split; [easy|]. split; [|split].
    - intros n m nonzero. apply NNPP. intros downwards. apply nonzero.
      apply (limit_eq _ _ _ O (converges_entry limit n m)). intros k _.
      apply NNPP. now intros ?%run_upwards.
    - intros n. split; [summable|]. apply (limit_eq _ _ _ O (converges_row limit n)).
      intros k _. apply run_row.
    - intros m. split; [summable|].
      apply (blocked_equal (leq := leq) (mu := column Lambda)); try summable.
      + clear m. intros n m less_nm.
        assert (outside : ~ S_of leq nu Lambda n m)
          by (apply (iterate_limit_S_empty leq nu (diagonal mu) pairs); summable).
        rewrite S_of_iff in outside.
        assert (0 <= inf_slack (column Lambda) nu (R_nm leq n m)).
        { apply inf_slack_ge; try summable; [now apply R_nm_inhabited|].
          intros U (_ & _ & closed). apply (slack_nonnegative (leq := leq)); summable. }
        apply NNPP. intros none. apply outside. split; [easy|lra].
      + destruct (columns_distribution _ joint) as (_ & _ & ->). symmetry. apply nu_law.
  Qed.

  Lemma run_coupling : exists Lambda, converges Lambdas Lambda /\ coupling leq mu nu Lambda.
  Proof. destruct run_converges as [Lambda limit]. eauto using run_limit_coupling. Qed.
End Run.
