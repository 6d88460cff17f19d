(** * One step: α, Φ, Remark 8 and Proposition 10

    Each part of Proposition 10 is proved from only the hypotheses that it needs, so that it also
    serves for cuts, which need not be dominated. *)

From Nawrotzki Require Export Real.Matrices Real.Slack.
Local Open Scope R_scope.

Section Alpha.
  Variables (leq : nat -> nat -> Prop) (nu : measure) (Lambda : matrix) (n m : nat).
  Local Notation a := (alpha leq nu Lambda n m).
  Local Notation inf := (inf_slack (column Lambda) nu (R_nm leq n m)).

  Lemma alpha_less : less leq n m ->
    a = Rmax 0 (Rmin (Rmin (column Lambda n - nu n) (nu m - column Lambda m)) inf).
  Proof.
    intros below. unfold alpha. set (minimum := Rmin _ _). cbv zeta.
    destruct (decideP (less leq n m /\ 0 < minimum)) as [[_ positive]|fails].
    - rewrite Rmax_right; lra.
    - rewrite Rmax_left; [easy|]. apply Rnot_lt_le. tauto.
  Qed.

  Lemma alpha_not_less : ~ less leq n m -> a = 0.
  Proof. intros not_below. unfold alpha. cbv zeta. cases; tauto. Qed.

  Lemma alpha_nonnegative : 0 <= a.
  Proof. unfold alpha. cbv zeta. cases; lra. Qed.

  (** Either the step moves nothing, or α is the least of its three terms. *)
  Lemma alpha_cases : a = 0 \/
    0 < a /\ less leq n m /\
    a <= column Lambda n - nu n /\ a <= nu m - column Lambda m /\ a <= inf /\
    (a = column Lambda n - nu n \/ a = nu m - column Lambda m \/ a = inf).
  Proof.
    unfold alpha. cbv zeta. cases; [right|now left]. split; [easy|]. split; [easy|]. piecewise.
  Qed.

  Lemma S_of_iff : S_of leq nu Lambda n m <->
    less leq n m /\ nu n < column Lambda n /\ column Lambda m < nu m /\ 0 < inf.
  Proof.
    unfold S_of. split.
    - intros positive. destruct alpha_cases as [|(_ & below & bounds)]; [lra|]. split; [easy|lra].
    - intros (below & bounds). rewrite alpha_less by easy.
      eapply Rlt_le_trans; [|apply Rmax_r]. repeat apply Rmin_glb_lt; lra.
  Qed.

  Lemma not_S_of : ~ S_of leq nu Lambda n m <-> a = 0.
  Proof. unfold S_of. pose proof alpha_nonnegative. lra. Qed.
End Alpha.

Lemma alpha_diagonal leq nu Lambda n : alpha leq nu Lambda n n = 0.
Proof. apply alpha_not_less. now intros []. Qed.

Section Step.
  Variables (leq : nat -> nat -> Prop) (nu : measure) (Lambda : matrix) (n m : nat).
  Local Notation a := (alpha leq nu Lambda n m).
  Local Notation Lambda' := (Phi leq nu Lambda n m).

  (** ** Entries *)

  Lemma Phi_still : a = 0 -> Lambda' = Lambda.
  Proof. intros zero. apply matrix_ext. intros l k. unfold Phi. cases; lra. Qed.

  Lemma Phi_entry l k : Lambda' l k = Lambda l k - point (n, n) a (l, k) + point (n, m) a (l, k).
  Proof.
    pose proof (alpha_diagonal leq nu Lambda n). unfold Phi, point, restrict.
    cases; subst; try congruence; lra.
  Qed.

  Lemma Phi_entries :
    entries Lambda' = fun p => entries Lambda p - point (n, n) a p + point (n, m) a p.
  Proof. extensionality p. destruct p. apply Phi_entry. Qed.

  Lemma Phi_diagonal_falls l : Lambda' l l <= Lambda l l.
  Proof. pose proof (alpha_nonnegative leq nu Lambda n m). unfold Phi. cases; (lra || lia). Qed.

  Lemma Phi_off_diagonal l k : l <> k ->
    Lambda' l k = if decide ((n, m) = (l, k)) then Lambda l k + a else Lambda l k.
  Proof. intros different. unfold Phi. cases; congruence. Qed.

  Lemma Phi_off_diagonal_rises l k : l <> k -> Lambda l k <= Lambda' l k.
  Proof.
    intros different. pose proof (alpha_nonnegative leq nu Lambda n m).
    rewrite Phi_off_diagonal by easy. cases; lra.
  Qed.

  (** Remark 8.1. *)
  Lemma Phi_support l k :
    Lambda' l k <> 0 -> Lambda l k <> 0 \/ (l, k) = (n, n) \/ (l, k) = (n, m).
  Proof. unfold Phi. cases; subst; auto. Qed.

  (** A step keeps (4). *)
  Lemma Phi_upwards : partial_order leq ->
    (forall l k, Lambda l k <> 0 -> leq l k) -> forall l k, Lambda' l k <> 0 -> leq l k.
  Proof.
    intros [reflexive _] upwards l k.
    destruct (alpha_cases leq nu Lambda n m) as [->%Phi_still|(_ & [below _] & _)]; [auto|].
    intros [|[[= -> ->]|[= -> ->]]]%Phi_support; auto.
  Qed.

  (** ** Sums *)

  Hypothesis in_l1 : l1 Lambda.

  Lemma Phi_l1 : l1 Lambda'.
  Proof. unfold l1. rewrite Phi_entries. summable. Qed.

  Lemma Phi_total : sum (entries Lambda') = sum (entries Lambda).
  Proof. rewrite Phi_entries, sum_add, sum_minus, !sum_point by summable. lra. Qed.

  (** Remark 8.2. *)
  Lemma Phi_row l : row Lambda' l = row Lambda l.
  Proof.
    unfold row. destruct (Nat.eq_dec l n) as [->|other].
    - rewrite (sum_ext _ (fun k => Lambda n k - point n a k + point m a k)).
      + rewrite sum_add, sum_minus, !sum_point by summable. now ring_simplify.
      + intros k. rewrite Phi_entry. unfold point, restrict. cases; congruence.
    - apply sum_ext. intros k. unfold Phi. now cases.
  Qed.

  Lemma Phi_column_points l : column Lambda' l = column Lambda l - point n a l + point m a l.
  Proof.
    unfold column.
    rewrite (sum_ext _ (fun k => Lambda k l - point n (point n a l) k + point n (point m a l) k)).
    - now rewrite sum_add, sum_minus, !sum_point by summable.
    - intros k. rewrite Phi_entry. unfold point, restrict. cases; congruence.
  Qed.

  (** Remark 8.3. *)
  Lemma Phi_column l : column Lambda' l =
    if l =? n then column Lambda l - a else if l =? m then column Lambda l + a else column Lambda l.
  Proof.
    rewrite Phi_column_points. pose proof (alpha_diagonal leq nu Lambda n).
    unfold point, restrict. cases; subst; try congruence; lra.
  Qed.

  (** No column sum moves away from ν or crosses it. *)
  Lemma Phi_column_between l :
    nu l <= column Lambda' l <= column Lambda l \/ column Lambda l <= column Lambda' l <= nu l.
  Proof.
    rewrite Phi_column. destruct (alpha_cases leq nu Lambda n m) as [|(? & _ & ? & ? & _)];
      cases; subst; lra.
  Qed.

  Hypothesis nu_sum : summable nu.

  (** The general form of (13). *)
  Lemma Phi_slack U : slack (column Lambda') nu U =
    slack (column Lambda) nu U + (if decide (U n) then a else 0) - (if decide (U m) then a else 0).
  Proof.
    unfold slack. rewrite <- !sum_on_point, <- sum_on_plus, <- sum_on_minus by summable.
    apply sum_on_ext; [easy|]. intros l _. rewrite Phi_column_points. lra.
  Qed.

  Lemma Phi_slack_falls U :
    upward_closed leq U -> slack (column Lambda') nu U <= slack (column Lambda) nu U.
  Proof.
    intros closed. rewrite Phi_slack.
    destruct (alpha_cases leq nu Lambda n m) as [|(positive & [below _] & _)]; cases; try lra.
    exfalso. eauto.
  Qed.

  (** A step of length 2α brings the column sums 2α nearer to ν. *)
  Lemma Phi_progress : distance (column Lambda') nu = distance (column Lambda) nu - 2 * a.
  Proof.
    unfold distance, norm.
    rewrite (sum_ext _ (fun l => Rabs (column Lambda l - nu l) - point n a l - point m a l)).
    - rewrite !sum_minus, !sum_point by summable. lra.
    - intros l. rewrite Phi_column_points. unfold point, restrict.
      destruct (alpha_cases leq nu Lambda n m) as [|(? & [_ ?] & ? & ? & _)];
        cases; subst; try congruence; piecewise.
  Qed.

  Lemma Phi_norm : norm (entries Lambda') <= norm (entries Lambda) + 2 * a.
  Proof.
    rewrite Phi_entries.
    apply Rle_trans with
      (sum (fun p => Rabs (entries Lambda p) + point (n, n) a p + point (n, m) a p)).
    - apply sum_le; try summable. intros p. pose proof (alpha_nonnegative leq nu Lambda n m).
      unfold point, restrict. cases; piecewise.
    - unfold norm. rewrite !sum_add, !sum_point by summable. lra.
  Qed.

  (** ** Proposition 10 *)

  (** A step keeps (12). *)
  Lemma Phi_dominated : dominated leq (column Lambda) nu -> dominated leq (column Lambda') nu.
  Proof.
    pose proof Phi_l1. rewrite !dominated_slack by summable.
    intros dominance U closed. specialize (dominance U closed). rewrite Phi_slack.
    destruct (alpha_cases leq nu Lambda n m) as [|(positive & _ & _ & _ & within & _)];
      cases; try lra.
    enough (inf_slack (column Lambda) nu (R_nm leq n m) <= slack (column Lambda) nu U) by lra.
    now apply inf_slack_le; try summable.
  Qed.

  (** A step keeps (10). *)
  Lemma Phi_joint_distribution : (forall l, 0 <= nu l) -> givers_are_diagonal leq nu Lambda ->
    joint_distribution Lambda -> joint_distribution Lambda'.
  Proof.
    intros nu_nonnegative givers [nonnegative [_ total]].
    split; [|split; [exact Phi_l1|now rewrite Phi_total]].
    intros l k. specialize (nonnegative l k). specialize (nu_nonnegative n). unfold Phi.
    destruct (alpha_cases leq nu Lambda n m) as [|(positive & _ & excess & _)];
      [|specialize (givers n m positive)]; cases; subst; lra.
  Qed.

  Hypothesis order : partial_order leq.

  (** S gains no pair. *)
  Lemma S_shrinks l k : S_of leq nu Lambda' l k -> S_of leq nu Lambda l k.
  Proof.
    rewrite !S_of_iff. intros (below & excess & deficit & room). split; [easy|].
    pose proof (Phi_column_between l). pose proof (Phi_column_between k). pose proof Phi_l1.
    repeat split; try lra. apply (Rlt_le_trans _ _ _ room).
    apply inf_slack_ge; try summable; [now apply R_nm_inhabited|]. intros U member.
    eapply Rle_trans; [apply inf_slack_le; [summable..|exact member]|].
    apply Phi_slack_falls, member.
  Qed.

  (** S loses the pair of the step. *)
  Lemma S_loses : ~ S_of leq nu Lambda' n m.
  Proof.
    intros still. pose proof (S_shrinks n m still) as positive. unfold S_of in positive.
    apply S_of_iff in still as (below & excess & deficit & room). pose proof Phi_l1.
    assert (inf_slack (column Lambda') nu (R_nm leq n m) + a
              <= inf_slack (column Lambda) nu (R_nm leq n m)).
    { apply inf_slack_ge; try summable; [now apply R_nm_inhabited|]. intros U member.
      assert (lower : inf_slack (column Lambda') nu (R_nm leq n m) <= slack (column Lambda') nu U)
        by now apply inf_slack_le; try summable.
      revert lower. rewrite Phi_slack. destruct member as (? & ? & _). cases; (tauto || lra). }
    revert excess deficit. rewrite !Phi_column. destruct below as [_ different].
    destruct (alpha_cases leq nu Lambda n m) as [|(_ & _ & _ & _ & _ & attained)];
      cases; try congruence; lra.
  Qed.

  (** A step keeps (11). *)
  Lemma Phi_givers : givers_are_diagonal leq nu Lambda -> givers_are_diagonal leq nu Lambda'.
  Proof.
    intros givers l k giver%S_shrinks. specialize (givers l k giver).
    apply S_of_iff in giver as (_ & excess & _). rewrite Phi_column. unfold Phi.
    destruct (alpha_cases leq nu Lambda n m) as [|(? & _ & _ & ? & _)]; cases; subst; lra.
  Qed.
End Step.

#[export] Hint Resolve Phi_l1 : summable.
