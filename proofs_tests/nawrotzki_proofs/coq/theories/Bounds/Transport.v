(** * The limit off its diagonal is a transport (A), and the lexicographically largest one (B) *)

From Nawrotzki Require Export Real.Cuts Bounds.Flows.
Local Open Scope R_scope.

Lemma zero_or {x : R} {P : Prop} : (x <> 0 -> P) -> x = 0 \/ P.
Proof. destruct (Req_dec x 0); auto. Qed.

(** ** Transports *)

Section Transports.
  Context {leq : nat -> nat -> Prop} {mu nu : measure} {x : matrix} (moves : transport leq mu nu x).

  Lemma transport_nonnegative n m : 0 <= x n m.
  Proof. apply moves. Qed.

  Lemma transport_support n m : x n m <> 0 -> movable leq mu nu n m.
  Proof. apply moves. Qed.

  Lemma transport_row n : has_sum (fun m => x n m) (Rmax (mu n - nu n) 0).
  Proof.
    destruct (Rlt_dec (nu n) (mu n)); [rewrite Rmax_left by lra; now apply moves|].
    assert (zero : forall m, x n m = 0) by (intros m; apply NNPP; now intros (_ & ? & _)%moves).
    split; [apply (summable_ext _ _ summable_zero zero)|]. rewrite sum_zero by easy. piecewise.
  Qed.

  Lemma transport_column m : column x m = Rmax (nu m - mu m) 0.
  Proof.
    destruct (Rlt_dec (mu m) (nu m)) as [|full]; [rewrite Rmax_left by lra; now apply moves|].
    unfold column. rewrite sum_zero; [piecewise|]. intros n. apply NNPP. now intros (_ & _ & ?)%moves.
  Qed.

  Lemma transport_inflow l : inflow x l = nu l - mu l.
  Proof. unfold inflow, row. rewrite transport_column, (proj2 (transport_row l)). piecewise. Qed.

  Lemma transport_l1 : summable mu -> summable nu -> l1 x.
  Proof.
    intros. apply l1_by_rows; [apply moves|apply transport_row|].
    apply summable_ext with (fun n => Rmax (mu n - nu n) 0); [summable|apply transport_row].
  Qed.
End Transports.

(** ** The limit *)

Section Limit.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Local Notation Lambdas := (iterate leq nu (diagonal mu) pairs).
  Local Notation movable := (movable leq mu nu).

  Lemma limit_coupling : coupling leq mu nu Lambda.
  Proof. destruct given. now apply run_limit_coupling with pairs. Qed.

  Lemma limit_l1 : l1 Lambda.
  Proof. apply given. Qed.

  Lemma limit_nonnegative n m : 0 <= Lambda n m.
  Proof. apply limit_coupling. Qed.

  Lemma limit_total : total Lambda = 1.
  Proof. apply limit_coupling. Qed.

  Lemma limit_row : row Lambda = mu.
  Proof. extensionality n. apply limit_coupling. Qed.

  Lemma limit_column : column Lambda = nu.
  Proof. extensionality m. apply limit_coupling. Qed.

  Lemma run_below_limit k n m : n <> m -> 0 <= Lambdas k n m <= Lambda n m.
  Proof.
    intros different. destruct given. split; [now apply run_joint_distribution|].
    apply (growing_ineq (fun k => Lambdas k n m)); [now apply iterate_off_diagonal_rises|].
    now apply converges_entry.
  Qed.

  Lemma run_above_limit k n : Lambda n n <= Lambdas k n n.
  Proof.
    apply (decreasing_ineq (fun k => Lambdas k n n)); [apply iterate_diagonal_falls|].
    apply converges_entry, given.
  Qed.

  (** An entry off the diagonal is 0 until the step at its pair, which needs that pair movable:
      no column has crossed its target. *)
  Lemma run_support k n m : n <> m -> Lambdas k n m <> 0 ->
    movable n m /\ exists j, (j < k)%nat /\ pairs j = (n, m).
  Proof.
    intros different. induction k as [|k step]; intros nonzero.
    - revert nonzero. simpl. unfold diagonal. now cases.
    - destruct (Req_dec (Lambdas (S k) n m) (Lambdas k n m)) as [same|changed].
      + destruct step as (? & j & ? & ?); [congruence|]. eauto 6.
      + apply iterate_change in changed as [at_k (below & ? & ? & _)%S_of_iff]; [|easy].
        split; [|eauto]. destruct given.
        pose proof (iterate_column_between leq nu (diagonal mu) pairs ltac:(summable) 0 k) as between.
        simpl in between. rewrite column_diagonal in between.
        pose proof (between n ltac:(lia)). pose proof (between m ltac:(lia)). split; [easy|lra].
  Qed.

  (** Mass moves only from excess to deficit. *)
  Lemma limit_support n m : off_diagonal Lambda n m <> 0 -> movable n m.
  Proof.
    unfold off_diagonal. cases; [easy|]. intros nonzero. apply NNPP. intros fixed. apply nonzero.
    apply (limit_eq _ _ _ O (converges_entry (has_limit _ _ _ _ _ given) n m)). intros k _.
    apply NNPP. now intros []%run_support.
  Qed.

  Lemma limit_diagonal n : Lambda n n = Rmin (mu n) (nu n).
  Proof.
    pose proof (row_off_diagonal _ n limit_l1) as out. rewrite limit_row in out.
    pose proof (column_off_diagonal _ n limit_l1) as into. rewrite limit_column in into.
    destruct (Rlt_dec (nu n) (mu n)).
    - unfold column in into. rewrite sum_zero in into; [piecewise|].
      intros l. apply NNPP. intros (_ & _ & ?)%limit_support. lra.
    - unfold row in out. rewrite sum_zero in out; [piecewise|].
      intros l. apply NNPP. now intros (_ & ? & _)%limit_support.
  Qed.

  Lemma limit_transport : transport leq mu nu (off_diagonal Lambda).
  Proof.
    pose proof limit_l1. split; [|split; [exact limit_support|split]].
    - intros n m. unfold off_diagonal. cases; [lra|apply limit_nonnegative].
    - intros n excess. split; [summable|]. fold (row (off_diagonal Lambda) n).
      rewrite row_off_diagonal, limit_row, limit_diagonal by easy. piecewise.
    - intros m deficit. split; [summable|]. fold (column (off_diagonal Lambda) m).
      rewrite column_off_diagonal, limit_column, limit_diagonal by easy. piecewise.
  Qed.

  Lemma limit_room n m : movable n m -> Lambda n m <= Rmin (mu n - nu n) (nu m - mu m).
  Proof.
    intros ((_ & different) & excess & deficit).
    destruct limit_transport as (nonnegative & _ & rows & columns).
    destruct (rows n excess) as [row_sum <-], (columns m deficit) as [column_sum <-].
    replace (Lambda n m) with (off_diagonal Lambda n m) by (unfold off_diagonal; now cases).
    apply Rmin_glb; [now apply (term_le_sum _ m row_sum)|now apply (term_le_sum _ n column_sum)].
  Qed.

  (** ** B *)

  Variables k n m : nat.
  Hypotheses (at_k : pairs k = (n, m)) (first : forall j, (j < k)%nat -> pairs j <> (n, m)).

  Lemma nothing_yet : off_diagonal (Lambdas k) n m = 0.
  Proof.
    unfold off_diagonal. cases; [easy|]. apply NNPP.
    intros (_ & j & before & at_j)%run_support; [|easy]. now apply (first j).
  Qed.

  Lemma limit_attains : off_diagonal Lambda n m = alpha leq nu (Lambdas k) n m.
  Proof.
    generalize nothing_yet. unfold off_diagonal. cases; [subst; now rewrite alpha_diagonal|].
    intros zero. destruct given.
    rewrite (iterate_limit_entry leq nu (diagonal mu) pairs) with (j := k) (k := S k)
      by (summable || lia).
    simpl. rewrite at_k, Phi_off_diagonal by easy. simpl. cases; [lra|easy].
  Qed.

  (** What x has still to move is a flow upwards that brings the column sums to ν. *)
  Lemma alpha_is_largest x : transport leq mu nu x ->
    (forall j, (j < k)%nat -> entries x (pairs j) = entries (off_diagonal Lambda) (pairs j)) ->
    x n m <= alpha leq nu (Lambdas k) n m.
  Proof.
    intros moves agrees. destruct given as [order mu_law nu_law _ _ limit].
    destruct (zero_or (transport_support moves n m)) as [->|(below & excess & deficit)];
      [apply alpha_nonnegative|].
    pose proof (transport_l1 moves ltac:(summable) ltac:(summable)).
    set (y := fun u v => x u v - off_diagonal (Lambdas k) u v).
    assert (y_l1 : l1 y) by (unfold y; summable).
    assert (y_range : forall u v, 0 <= y u v <= x u v).
    { intros u v. pose proof (transport_nonnegative moves u v). unfold y, off_diagonal.
      destruct (Nat.eqb_spec u v) as [|different]; [lra|].
      destruct (zero_or (run_support k u v different)) as [->|(_ & j & before & at_j)]; [lra|].
      specialize (agrees j before). rewrite at_j in agrees. revert agrees.
      pose proof (run_below_limit k u v different). unfold entries, off_diagonal. simpl.
      cases; [easy|lra]. }
    assert (y_support : forall u v, y u v <> 0 -> movable u v).
    { intros u v ?. apply moves. specialize (y_range u v). lra. }
    assert (room : forall l, nu l - column (Lambdas k) l = inflow y l).
    { intros l. unfold y. rewrite inflow_minus, (transport_inflow moves) by summable. unfold inflow.
      rewrite row_off_diagonal, column_off_diagonal, run_row by summable. lra. }
    replace (x n m) with (y n m) by (unfold y; rewrite nothing_yet; lra).
    rewrite alpha_less by easy. eapply Rle_trans; [|apply Rmax_r]. repeat apply Rmin_glb.
    - assert (y n m <= row y n) by (apply (term_le_sum (y n)); [now apply summable_row|apply y_range]).
      assert (column y n = 0) by (apply sum_zero; intros u; apply NNPP; intros (_ & _ & ?)%y_support; lra).
      specialize (room n). unfold inflow in room. lra.
    - assert (y n m <= column y m)
        by (apply (term_le_sum (fun u => y u m)); [summable|intros; apply y_range]).
      assert (row y m = 0) by (apply sum_zero; intros v; apply NNPP; intros (_ & ? & _)%y_support; lra).
      specialize (room m). unfold inflow in room. lra.
    - apply inf_slack_ge; try summable; [now apply R_nm_inhabited|].
      intros U (omits & holds & closed). unfold slack.
      rewrite (sum_on_ext U U _ (inflow y)), closed_inflow; try easy.
      + eapply Rle_trans; [|apply term_le_sum with (a := (n, m)); [summable|]]; unfold entries, part.
        * simpl. cases; [lra|tauto].
        * intros p. cases; [apply y_range|lra].
      + intros u v member ((? & _) & _)%y_support. eauto.
  Qed.
End Limit.
