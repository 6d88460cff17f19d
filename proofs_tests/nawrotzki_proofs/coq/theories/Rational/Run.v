(** The iteration (14) on a finite order: its invariants, Lemma 6, Proposition 5, Theorem 2 and
    Remark 14. *)

From Nawrotzki Require Export Rational.Step.

(** * Runs *)

Lemma run_app size leq nu early late A B C :
  run size leq nu early A B -> run size leq nu late B C -> run size leq nu (early ++ late) A C.
Proof. induction 1; simpl; eauto using run. Qed.

Lemma run_split size leq nu early late A C :
  run size leq nu (early ++ late) A C -> exists B, run size leq nu early A B /\ run size leq nu late B C.
Proof.
  revert A. induction early as [|pair early IH]; intros A ran; [eauto using run|].
  inversion ran as [|n m ? ? next ? ? rest]; subst. destruct (IH _ rest) as (B & ? & ?). eauto using run.
Qed.

Lemma run_inside size leq nu pairs A B n m :
  run size leq nu pairs A B -> In (n, m) pairs -> (n < size)%nat /\ (m < size)%nat.
Proof. induction 1 as [|? ? ? ? ? ? (? & ? & _)]; [easy|]. intros [[= <- <-] | ?]; auto. Qed.

Lemma run_exists size leq nu pairs A :
  partial_order leq -> (forall n m, In (n, m) pairs -> (n < size)%nat /\ (m < size)%nat) ->
  exists B, run size leq nu pairs A B.
Proof.
  intros ?. revert A. induction pairs as [|[n m] pairs IH]; intros A inside; [eauto using run|].
  destruct (inside n m) as [? ?]; [now left|].
  destruct (step_exists size leq nu n m A) as [next ?]; auto.
  destruct (IH next); eauto using run, in_cons.
Qed.

Section Run.
  Variables (size : nat) (leq : nat -> nat -> bool) (nu : nat -> Q) (pairs : list (nat * nat)).
  Variables first final : nat -> nat -> Q.
  Hypothesis ran : run size leq nu pairs first final.

  Lemma run_row l : row size final l == row size first l.
  Proof. induction ran as [|? ? ? ? ? ? ? ? IH]; [easy|]. rewrite IH by easy. eapply step_row; eauto. Qed.

  Lemma run_total : sum size (row size final) == sum size (row size first).
  Proof. apply sum_ext. intros. apply run_row. Qed.

  Lemma run_outside i j : (size <= i \/ size <= j)%nat -> final i j == first i j.
  Proof.
    intros ?. induction ran as [|? ? ? ? ? ? stepped ? IH]; [easy|]. rewrite IH by easy.
    apply (step_elsewhere _ _ _ _ _ _ _ stepped); destruct stepped as (? & ? & _); intros [= ? ?]; lia.
  Qed.

  Lemma run_monotone : monotone first final.
  Proof.
    intros i j. induction ran as [|? ? ? ? ? ? stepped rest IH]; [points; lra|].
    generalize (IH rest), (step_monotone _ _ _ _ _ _ _ stepped i j). points; lra.
  Qed.

  Lemma run_nearer : nearer (room size nu first) (room size nu final).
  Proof.
    intros l. induction ran as [|? ? ? ? ? ? stepped rest IH]; [lra|].
    generalize (IH rest), (step_nearer _ _ _ _ _ _ _ stepped l). lra.
  Qed.

  Lemma run_upwards : partial_order leq -> upwards size leq first -> upwards size leq final.
  Proof. intros ?. induction ran; eauto using step_upwards. Qed.

  Lemma run_diagonal_columns : diagonal_columns size leq nu first -> diagonal_columns size leq nu final.
  Proof. induction ran; eauto using step_diagonal_columns. Qed.

  Lemma run_distribution2 unit :
    (forall l, (l < size)%nat -> 0 <= nu l) -> diagonal_columns size leq nu first ->
    distribution2 size unit first -> distribution2 size unit final.
  Proof. intros ?. induction ran; eauto using step_diagonal_columns, step_distribution2. Qed.

  Lemma run_dominance :
    dominance size leq (column size first) nu -> dominance size leq (column size final) nu.
  Proof. induction ran; eauto using step_dominance. Qed.

  Lemma run_active n m : active size leq (room size nu final) n m -> active size leq (room size nu first) n m.
  Proof. induction ran; eauto using step_active. Qed.

  (** Remark 14: an entry off the diagonal changes only at a step of its own pair... *)
  Lemma run_elsewhere n m : n <> m -> ~ In (n, m) pairs -> final n m == first n m.
  Proof.
    intros ?. induction ran as [|? ? ? ? ? ? stepped ? IH]; [easy|]. simpl. intros ?. rewrite IH by tauto.
    apply (step_elsewhere _ _ _ _ _ _ _ stepped); intuition congruence.
  Qed.

  (** ...and never once that pair has left S. *)
  Lemma run_settled n m : n <> m -> ~ active size leq (room size nu first) n m -> final n m == first n m.
  Proof.
    intros ?. induction ran as [|? ? ? ? ? ? ? ? IH]; [easy|]. intros ?.
    rewrite IH; eauto using step_settled, step_active.
  Qed.
End Run.

Lemma run_loses size leq nu pairs first final n m :
  run size leq nu pairs first final -> In (n, m) pairs -> ~ active size leq (room size nu final) n m.
Proof.
  induction 1 as [|? ? ? ? ? ? stepped]; [easy|]. intros [[= -> ->] | ?]; [|auto].
  intros ?. eapply (step_loses _ _ _ _ _ _ _ stepped), run_active; eauto.
Qed.

Lemma run_covers size leq nu pairs first final n m :
  run size leq nu pairs first final -> covers size leq pairs -> ~ active size leq (room size nu final) n m.
Proof. intros ran covered act. apply (run_loses _ _ _ _ _ _ n m ran); [apply covered|]; apply act. Qed.

(** Remark 14: after the first step of its pair, an entry off the diagonal is final. *)
Theorem remark_14 size leq nu early late A B C n m :
  run size leq nu early A B -> run size leq nu late B C -> n <> m -> In (n, m) early -> C n m == B n m.
Proof. eauto using run_settled, run_loses. Qed.

(** * The start (15) *)

Section Diagonal.
  Variables (size : nat) (leq : nat -> nat -> bool) (mu : nat -> Q) (A : nat -> nat -> Q).
  Hypothesis diagonal : is_diagonal size mu A.

  Lemma diagonal_row : same size (row size A) mu.
  Proof. intros n ?. unfold row. rewrite (sum_single _ _ n); auto; intros; rewrite (diagonal _ _); now points. Qed.

  Lemma diagonal_column : same size (column size A) mu.
  Proof. intros n ?. unfold column. rewrite (sum_single _ _ n); auto; intros; rewrite (diagonal _ _); now points. Qed.

  Lemma diagonal_distribution2 unit : distribution size unit mu -> distribution2 size unit A.
  Proof.
    intros [? ?]. split; [|now rewrite (sum_ext _ _ _ diagonal_row)].
    intros n m ? ?. rewrite (diagonal n m) by easy. points; [auto | lra].
  Qed.

  Lemma diagonal_upwards : partial_order leq -> upwards size leq A.
  Proof. intros [? _] n m ? ?. rewrite (diagonal n m) by easy. points; [now subst | lra]. Qed.

  Lemma diagonal_diagonal_columns nu : diagonal_columns size leq nu A.
  Proof. intros n m [? _]. rewrite (diagonal_column n), (diagonal n n) by easy. now points. Qed.

  Lemma diagonal_dominance nu : dominance size leq mu nu -> dominance size leq (column size A) nu.
  Proof. apply dominance_ext; auto using same_sym, diagonal_column. Qed.
End Diagonal.

(** (3), (4), (5) and (11) hold along every run from (15), dominated or not. *)
Theorem run_from_diagonal size leq unit mu nu pairs first final :
  partial_order leq -> distribution size unit mu -> (forall l, (l < size)%nat -> 0 <= nu l) ->
  is_diagonal size mu first -> run size leq nu pairs first final ->
  distribution2 size unit final /\ upwards size leq final /\ same size (row size final) mu /\
  diagonal_columns size leq nu final.
Proof.
  intros ? ? ? diagonal ran. split; [|split; [|split]].
  - eauto using run_distribution2, diagonal_distribution2, diagonal_diagonal_columns.
  - eauto using run_upwards, diagonal_upwards.
  - intros l ?. rewrite (run_row _ _ _ _ _ _ ran). now apply diagonal_row.
  - eauto using run_diagonal_columns, diagonal_diagonal_columns.
Qed.

(** * Lemma 6 and Proposition 5 *)

Definition union (sets : list (nat -> bool)) (l : nat) : bool := existsb (fun R => R l) sets.

Section Slack.
  Variables (size : nat) (leq : nat -> nat -> bool) (d : nat -> Q).

  Lemma closed_or R T :
    upward_closed size leq R -> upward_closed size leq T -> upward_closed size leq (fun l => R l || T l).
  Proof. intros first second n m ? ? ?. rewrite !orb_true_iff. intros [? | ?]; eauto. Qed.

  Lemma closed_and R T :
    upward_closed size leq R -> upward_closed size leq T -> upward_closed size leq (fun l => R l && T l).
  Proof. intros first second n m ? ? ?. rewrite !andb_true_iff. intros [? ?]; eauto. Qed.

  Lemma closed_above n : partial_order leq -> upward_closed size leq (leq n).
  Proof. intros (_ & _ & transitive) i j _ _ ? ?. eauto. Qed.

  Hypothesis slack : forall R, upward_closed size leq R -> 0 <= sum_over size R d.

  Lemma slack_or R T :
    upward_closed size leq R -> upward_closed size leq T ->
    sum_over size (fun l => R l || T l) d <= sum_over size R d + sum_over size T d.
  Proof.
    intros first second. pose proof (slack _ (closed_and R T first second)).
    pose proof (sum_over_union size R T d). lra.
  Qed.

  Lemma slack_union sets :
    Forall (upward_closed size leq) sets ->
    upward_closed size leq (union sets) /\
    sum_over size (union sets) d <= fold_right Qplus 0 (map (fun R => sum_over size R d) sets).
  Proof.
    induction 1 as [|R sets closed _ [rest bound]]; [split; [easy | now rewrite sum_over_zero]|].
    split; [exact (closed_or _ _ closed rest)|]. cbn [map fold_right]. rewrite <- bound.
    exact (slack_or _ _ closed rest).
  Qed.

  Hypothesis order : partial_order leq.

  (** Where no pair starts in S at a point in excess, one set without slack leaves that point out
      and holds every point above it that is in deficit. *)
  Lemma tight_cover n :
    (n < size)%nat -> d n < 0 -> (forall m, ~ active size leq d n m) ->
    forall count, (count <= size)%nat ->
    exists U, upward_closed size leq U /\ U n = false /\ sum_over size U d <= 0 /\
              forall m, (m < count)%nat -> leq n m = true -> U m = false -> d m <= 0.
  Proof.
    intros N excess inactive. induction count as [|m IH]; intros ?.
    { exists (fun _ => false). now rewrite sum_over_zero. }
    destruct IH as (U & closed & without & tight & covered); [lia|].
    assert (cases : (leq n m = true -> d m <= 0) \/
                    exists R, separates size leq n m R /\ sum_over size R d <= 0).
    { destruct (Nat.eq_dec n m) as [<- | ?]; [left; lra|]. destruct (leq n m) eqn:?; [|now left].
      destruct (inactive_cases size leq d n m) as [? | [? | ?]]; auto; [easy | lra]. }
    destruct cases as [? | (R & (R_closed & R_without & R_within) & ?)].
    - exists U. do 3 (split; [easy|]). intros l ?.
      destruct (Nat.eq_dec l m) as [-> | ?]; [auto | apply covered; lia].
    - exists (fun l => U l || R l). rewrite without, R_without, slack_or by easy.
      split; [now apply closed_or|]. do 2 (split; [easy || lra|]). intros l ? ? [? ?]%orb_false_iff.
      destruct (Nat.eq_dec l m); [congruence | apply covered; auto; lia].
  Qed.

  (** The heart of Proposition 5. It does not need equal totals. *)
  Lemma inactive_no_excess n : (n < size)%nat -> (forall m, ~ active size leq d n m) -> 0 <= d n.
  Proof.
    intros N inactive. destruct (Qlt_le_dec (d n) 0) as [excess | ?]; [|easy].
    destruct (tight_cover n N excess inactive size) as (U & closed & without & ? & covered); [easy|].
    pose proof (slack _ (closed_or _ _ closed (closed_above n order))) as nonneg.
    enough (sum_over size (fun l => U l || leq n l) d <= sum_over size U d + d n) by lra.
    rewrite <- (sum_delta size n (d n) N). unfold sum_over. rewrite <- sum_plus.
    apply sum_le. intros l L. specialize (covered l L). points.
    - subst. rewrite without, (proj1 order). simpl. lra.
    - destruct (U l), (leq n l); simpl; lra.
  Qed.
End Slack.

Lemma dominance_slack size leq mu nu :
  dominance size leq mu nu -> forall R, upward_closed size leq R -> 0 <= sum_over size R (fun l => nu l - mu l).
Proof. intros dominated R closed. specialize (dominated R closed). rewrite sum_over_minus. lra. Qed.

Theorem lemma_6 size leq mu nu sets :
  dominance size leq mu nu -> Forall (upward_closed size leq) sets ->
  upward_closed size leq (union sets) /\
  sum_over size (union sets) (fun l => nu l - mu l)
  <= fold_right Qplus 0 (map (fun R => sum_over size R (fun l => nu l - mu l)) sets).
Proof. intros ?. now apply slack_union, dominance_slack. Qed.

(** Proposition 5, with "S is empty" for (7) to (9). *)
Lemma inactive_same size leq mu nu :
  partial_order leq -> sum size mu == sum size nu -> dominance size leq mu nu ->
  (forall n m, ~ active size leq (fun l => nu l - mu l) n m) -> same size mu nu.
Proof.
  intros order ? dominated inactive. apply sum_le_same; [|easy]. intros n N.
  pose proof (inactive_no_excess _ _ _ (dominance_slack _ _ _ _ dominated) order n N (inactive n)).
  simpl in *. lra.
Qed.

Theorem proposition_5 size leq unit mu nu :
  partial_order leq -> distribution size unit mu -> distribution size unit nu -> dominance size leq mu nu ->
  (forall n m, (n < size)%nat -> (m < size)%nat -> less leq n m ->
               mu n <= nu n \/ nu m <= mu m \/ infimum size leq (fun l => nu l - mu l) n m 0) ->
  same size mu nu.
Proof.
  intros ? [_ ?] [_ ?] ? cases. apply (inactive_same size leq); [easy | lra | easy |].
  intros n m (N & M & related & ? & ? & slack).
  destruct (cases n m N M related) as [? | [? | (_ & R & member & ?)]]; [| | specialize (slack R member)]; lra.
Qed.

(** * Theorem 2 *)

Theorem theorem_2 size leq unit mu nu pairs first final :
  partial_order leq -> distribution size unit mu -> distribution size unit nu -> dominance size leq mu nu ->
  covers size leq pairs -> is_diagonal size mu first -> run size leq nu pairs first final ->
  coupling size leq unit mu nu final /\ forall n m, ~ active size leq (room size nu final) n m.
Proof.
  intros ? ? [? total] ? ? ? ran.
  assert (forall n m, ~ active size leq (room size nu final) n m) by eauto using run_covers.
  destruct (run_from_diagonal size leq unit mu nu pairs first final) as (masses & ? & ? & _); auto.
  split; [|easy]. do 3 (split; [easy|]). apply (inactive_same size leq); auto.
  - rewrite sum_columns, total. apply masses.
  - eauto using run_dominance, diagonal_dominance.
Qed.
