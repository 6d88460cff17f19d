(** Two more facts on finite runs: a run stays a run among further points that have no mass, and
    once the pairs of a square have had their steps, little mass is left to move. *)

From Nawrotzki Require Export Rational.Perturb.

(** * Further points without mass *)

Definition vanishes (size : nat) (A : nat -> nat -> Q) : Prop :=
  forall n m, (size <= n \/ size <= m)%nat -> A n m == 0.

Lemma run_vanishes size leq nu pairs A B : run size leq nu pairs A B -> vanishes size A -> vanishes size B.
Proof. intros ran zero n m ?. rewrite (run_outside _ _ _ _ _ _ ran); auto. Qed.

Lemma row_larger size larger A n : (size <= larger)%nat -> vanishes size A -> row larger A n == row size A n.
Proof. intros ? zero. apply sum_extend; [easy|]. intros. apply zero. lia. Qed.

Lemma column_larger size larger A m :
  (size <= larger)%nat -> vanishes size A -> column larger A m == column size A m.
Proof. intros ? zero. apply sum_extend; [easy|]. intros. apply zero. lia. Qed.

Section Larger.
  Variables (size larger : nat) (leq leq' : nat -> nat -> bool) (nu : nat -> Q).
  Hypotheses (grown : (size <= larger)%nat) (order : partial_order leq') (orders : same_order size leq leq').
  Hypothesis masses : forall l, (size <= l)%nat -> nu l == 0.

  Lemma no_room A l : vanishes size A -> (size <= l)%nat -> room larger nu A l == 0.
  Proof. intros ? ?. unfold room, column. rewrite masses, sum_zero; auto. lra. Qed.

  (** Corollary 20 *)
  Lemma step_larger n m A B : vanishes size A -> step size leq nu n m A B -> step larger leq' nu n m A B.
  Proof.
    intros zero (N & M & a & alpha & move). do 2 (split; [lia|]). exists a. split; [|easy].
    apply (alpha_restriction larger size (fun l => l)) with (leq' := leq); auto; [lia | |].
    - intros l _ missing. apply no_room; [easy|]. specialize (missing l). lia.
    - revert alpha. apply is_alpha_ext; try easy. intros l _. unfold room. now rewrite (column_larger size larger).
  Qed.

  (** (18) *)
  Lemma step_idle n m A :
    vanishes size A -> (n < larger /\ m < larger /\ (size <= n \/ size <= m))%nat -> step larger leq' nu n m A A.
  Proof.
    intros zero (N & M & outside). do 2 (split; [easy|]).
    destruct (alpha_exists larger leq' (room larger nu A) n m) as [a alpha]; auto.
    assert (a == 0) by (apply (alpha_no_room _ _ _ _ _ _ alpha); destruct outside; auto using no_room).
    exists a. split; [easy|]. intros i j. points; lra.
  Qed.

  Lemma run_larger pairs idle A B :
    vanishes size A -> run size leq nu pairs A B ->
    (forall n m, In (n, m) idle -> n < larger /\ m < larger /\ (size <= n \/ size <= m))%nat ->
    run larger leq' nu (pairs ++ idle) A B.
  Proof.
    intros zero ran outside. induction ran as [A | n m pairs A next B stepped _ IH]; simpl.
    - induction idle as [|[n m] idle IH]; econstructor; auto using step_idle, in_eq, in_cons.
    - econstructor; [now apply (step_larger _ _ _ next)|].
      apply IH, (run_vanishes size leq nu [(n, m)] A); eauto using run.
  Qed.
End Larger.

Lemma diagonal_apart size mu mu' A B :
  is_diagonal size mu A -> is_diagonal size mu' B -> apart2 size A B == apart size mu mu'.
Proof.
  intros first second. apply sum_ext. intros n ?. unfold apart.
  rewrite (sum_single _ _ n); auto; intros; rewrite (first _ _), (second _ _) by easy; now points.
Qed.

(** * The mass that is left to move *)

Section Beyond.
  Variables (size : nat) (leq : nat -> nat -> bool) (nu : nat -> Q) (N : nat).

  (** How far the column sums beyond N are from ν *)
  Definition beyond (A : nat -> nat -> Q) : Q :=
    sum_over size (fun l => N <? l)%nat (fun l => Qabs (room size nu A l)).

  (** S has no pair in {0..N}². *)
  Definition settled (A : nat -> nat -> Q) : Prop :=
    forall n m, (n <= N)%nat -> (m <= N)%nat -> ~ active size leq (room size nu A) n m.

  (** A step of length 2α starts or ends beyond N, and there it uses up α. *)
  Lemma step_beyond n m A B :
    step size leq nu n m A B -> settled A -> apart2 size A B <= 2 * (beyond A - beyond B).
  Proof.
    intros (n_in & m_in & a & alpha & move) quiet.
    assert (stay : moved n m 0 A A) by (intros i j; points; lra).
    rewrite (moved_apart _ _ _ _ _ _ _ _ _ n_in m_in stay move), apart2_zero by easy.
    assert (used : beyond A == beyond B + (if (N <? n)%nat then a else 0) + (if (N <? m)%nat then a else 0)).
    { rewrite <- (sum_over_delta size (fun l => N <? l)%nat n) by easy.
      rewrite <- (sum_over_delta size (fun l => N <? l)%nat m) by easy.
      unfold beyond. rewrite <- !sum_over_plus. apply sum_over_same. intros l _.
      rewrite (moved_room _ _ _ _ _ _ move n_in m_in).
      destruct (alpha_cases _ _ _ _ _ _ alpha) as [? | (? & [? _] & ? & ? & _)]; points; subst; qlra. }
    pose proof (alpha_nonneg _ _ _ _ _ _ alpha). rewrite used. points; try qlra.
    rewrite (alpha_inactive _ _ _ _ _ _ n_in m_in alpha); [qlra | auto].
  Qed.

  Lemma run_beyond pairs A B : run size leq nu pairs A B -> settled A -> apart2 size A B <= 2 * beyond A.
  Proof.
    induction 1 as [A | n m pairs A next B stepped _ IH]; intros quiet.
    - rewrite apart2_zero by easy. enough (0 <= beyond A) by lra. apply sum_over_nonneg. auto using Qabs_nonneg.
    - rewrite (apart2_triangle size A next B), (step_beyond n m), IH; [lra | | easy ..].
      intros i j I J ?. eapply (quiet i j I J), step_active; eauto.
  Qed.

  (** At the start (15) it is at most the masses of μ and ν beyond N, and it never grows. *)
  Lemma beyond_le mu pairs first A :
    (forall l, 0 <= mu l) -> (forall l, 0 <= nu l) -> (N < size)%nat ->
    is_diagonal size mu first -> run size leq nu pairs first A ->
    beyond A <= (sum size mu - sum (S N) mu) + (sum size nu - sum (S N) nu).
  Proof.
    intros lower upper ? diagonal ran. rewrite <- !(sum_below (S N) size), <- !sum_minus, <- sum_plus by easy.
    apply sum_le. intros l L. points; [|lra].
    generalize (lower l), (upper l), (run_nearer _ _ _ _ _ _ ran l), (diagonal_column _ _ _ diagonal l L).
    unfold room. qlra.
  Qed.
End Beyond.

(** Theorem 2, where ν may have more mass than μ: a dominated run goes on to a matrix with no excess. *)
Lemma run_to_the_end size leq nu A :
  partial_order leq -> dominance size leq (column size A) nu ->
  exists pairs B, run size leq nu pairs A B /\
                  apart size (column size B) nu == sum size nu - sum size (row size A).
Proof.
  intros order dominated. pose (pairs := list_prod (seq 0 size) (seq 0 size)).
  assert (members : forall n m, In (n, m) pairs <-> (n < size /\ m < size)%nat).
  { intros. unfold pairs. rewrite in_prod_iff, !in_seq. lia. }
  destruct (run_exists size leq nu pairs A order) as [B ran]; [apply members|].
  exists pairs, B. split; [easy|]. rewrite <- (run_total _ _ _ _ _ _ ran), <- sum_columns, <- sum_minus.
  apply sum_ext. intros n ?. enough (0 <= room size nu B n) by (unfold room in *; qlra).
  apply (inactive_no_excess size leq); auto.
  - eapply dominance_room, run_dominance; eauto.
  - intros m. apply (run_covers _ _ _ _ _ _ _ _ ran). intros i j ? ? _. now apply members.
Qed.
