(** * The slack of upward closed sets and its infimum: Lemma 6 and Proposition 5 *)

From Coq Require Import ClassicalEpsilon.
From Nawrotzki Require Export Real.Sums.
Local Open Scope R_scope.

Section Slack.
  Context {mu nu : measure} (mu_sum : summable mu) (nu_sum : summable nu).

  Lemma slack_difference U : slack mu nu U = sum_on U nu - sum_on U mu.
  Proof. now apply sum_on_minus. Qed.

  Lemma dominated_slack leq :
    dominated leq mu nu <-> forall U, upward_closed leq U -> 0 <= slack mu nu U.
  Proof.
    split; intros below U closed; specialize (below U closed); rewrite slack_difference in *; lra.
  Qed.

  Lemma inf_slack_glb family :
    (exists U, family U) -> is_glb (slacks mu nu family) (inf_slack mu nu family).
  Proof.
    intros [U member]. apply infimum_glb with (- distance nu mu); [|now exists (slack mu nu U), U].
    intros s (V & _ & ->). rewrite slack_difference.
    now destruct (proj1 (abs_le _ _) (sum_on_distance V nu mu nu_sum mu_sum)).
  Qed.

  Lemma inf_slack_le (family : _ -> Prop) U : family U -> inf_slack mu nu family <= slack mu nu U.
  Proof. intros member. apply inf_slack_glb; now exists U. Qed.

  Lemma inf_slack_ge family b : (exists U, family U) ->
    (forall U, family U -> b <= slack mu nu U) -> b <= inf_slack mu nu family.
  Proof. intros some above. apply (inf_slack_glb _ some). intros s (U & member & ->). auto. Qed.

  Lemma inf_slack_approached family eps : (exists U, family U) -> 0 < eps ->
    exists U, family U /\ slack mu nu U < inf_slack mu nu family + eps.
  Proof.
    intros some positive.
    destruct (glb_approached _ _ eps (inf_slack_glb _ some) positive)
      as (s & (U & member & ->) & near).
    now exists U.
  Qed.

  (** The slack of a growing union tends to that of the whole union. *)
  Lemma slack_limit (V : nat -> nat -> Prop) (W : nat -> Prop) :
    (forall N l, V N l -> W l) -> (forall l, W l -> exists N, forall k, (N <= k)%nat -> V k l) ->
    Un_cv (fun N => slack mu nu (V N)) (slack mu nu W).
  Proof.
    intros inside reached. set (gap := fun l => nu l - mu l).
    assert (gap_sum : summable gap) by (unfold gap; summable).
    apply limit_squeeze with (fun N => distance (restrict (V N) gap) (restrict W gap));
      [|intros N; apply sum_distance; summable].
    apply dominated_convergence with (fun l => Rabs (gap l)); [summable| |].
    - intros N l. unfold restrict. cases; piecewise.
    - intros l eps positive. unfold R_dist, restrict. destruct (decideP (W l)) as [member|outside].
      + destruct (reached l member) as [N late]. exists N. intros k ?%late. cases; [piecewise|easy].
      + exists O. intros k _. cases; [exfalso; eauto|piecewise].
  Qed.
End Slack.

Lemma R_nm_inhabited {leq n m} : partial_order leq -> less leq n m -> exists U, R_nm leq n m U.
Proof.
  intros (reflexive & antisymmetric & transitive) [below different]. exists (leq m).
  split; [auto|]. split; [easy|]. exact (transitive m).
Qed.

Section Dominated.
  Context {leq : nat -> nat -> Prop} {mu nu : measure}.
  Hypotheses (mu_sum : summable mu) (nu_sum : summable nu) (dominance : dominated leq mu nu).

  Lemma slack_nonnegative U : upward_closed leq U -> 0 <= slack mu nu U.
  Proof. now apply dominated_slack. Qed.

  Lemma union_closed (K : nat -> Prop) U : (forall k, K k -> upward_closed leq (U k)) ->
    upward_closed leq (fun l => exists k, K k /\ U k l).
  Proof.
    intros closed n m (k & index & member) below. exists k. split; [easy|].
    exact (closed k index n m member below).
  Qed.

  (** Lemma 6 for two sets: their intersection is upward closed, so its slack is not negative. *)
  Lemma slack_union U V : upward_closed leq U -> upward_closed leq V ->
    slack mu nu (fun l => U l \/ V l) <= slack mu nu U + slack mu nu V.
  Proof.
    intros U_closed V_closed. unfold slack. rewrite <- sum_on_union by summable.
    enough (0 <= slack mu nu (fun l => U l /\ V l)) by (unfold slack in *; lra).
    apply slack_nonnegative. intros n m [] below. split; eauto.
  Qed.

  (** Lemma 6. *)
  Lemma slack_subadditive (K : nat -> Prop) U : (forall k, K k -> upward_closed leq (U k)) ->
    summable (restrict K (fun k => slack mu nu (U k))) ->
    slack mu nu (fun l => exists k, K k /\ U k l) <= sum_on K (fun k => slack mu nu (U k)).
  Proof.
    intros closed terms_sum. set (V := fun N l => exists k, ((k < N)%nat /\ K k) /\ U k l).
    apply (limit_le (fun N => slack mu nu (V N)) _ _ O).
    { apply slack_limit; try easy.
      - intros N l (k & [_ index] & member). now exists k.
      - intros l (k & index & member). exists (S k). intros N late. now exists k. }
    intros N _. eapply Rle_trans; [|apply (finite_sum_le_sum _ (seq 0 N) terms_sum)];
      [|intros k; unfold restrict; cases; [auto using slack_nonnegative|lra]|apply seq_NoDup].
    induction N as [|N step].
    - right. apply sum_on_none. now intros l (k & [early _] & _).
    - assert (grow : forall l, V (S N) l <-> V N l \/ K N /\ U N l).
      { intros l. split.
        - intros (k & [early index] & member). destruct (Nat.eq_dec k N) as [->|]; [now right|].
          left. exists k. repeat split; (easy || lia).
        - intros [(k & [] & member)|[]]; [exists k|exists N]; auto. }
      rewrite finite_sum_seq. unfold restrict at 2. destruct (decideP (K N)) as [index|absent].
      + replace (slack mu nu (V (S N))) with (slack mu nu (fun l => V N l \/ U N l))
          by (apply sum_on_ext; [intros l; rewrite grow; tauto|easy]).
        eapply Rle_trans; [apply slack_union; auto|lra]. apply union_closed. intros k []. auto.
      + replace (slack mu nu (V (S N))) with (slack mu nu (V N)); [lra|].
        apply sum_on_ext; [intros l; rewrite grow; tauto|easy].
  Qed.

  Hypothesis order : partial_order leq.
  Hypothesis blocked : forall n m, less leq n m ->
    mu n <= nu n \/ mu m >= nu m \/ inf_slack mu nu (R_nm leq n m) = 0.

  (** A set of small slack omits n and holds all the points above n that are in deficit. *)
  Lemma cheap_cover n eps : nu n < mu n -> 0 < eps -> exists U,
    upward_closed leq U /\ ~ U n /\ slack mu nu U <= eps /\
    forall m, less leq n m -> mu m < nu m -> U m.
  Proof.
    intros excess positive. destruct geometric_distribution as [_ [geometric_sum total]].
    destruct (choice (fun m U => upward_closed leq U /\ ~ U n /\
      slack mu nu U <= eps * geometric m /\ (less leq n m -> mu m < nu m -> U m))) as [U chosen].
    { intros m. pose proof (Rmult_lt_0_compat _ _ positive (geometric_positive m)) as share.
      destruct (classic (less leq n m /\ mu m < nu m)) as [[above deficit]|other].
      - destruct (blocked n m above) as [|[|tight]]; try lra.
        destruct (inf_slack_approached mu_sum nu_sum _ _ (R_nm_inhabited order above) share)
          as (U & (? & ? & ?) & near).
        exists U. repeat split; try easy. lra.
      - exists (fun _ => False). repeat split; try easy; [|tauto].
        unfold slack. rewrite sum_on_none by easy. lra. }
    assert (closed : forall m, True -> upward_closed leq (U m)) by (intros; apply chosen).
    assert (small : forall m, 0 <= restrict (fun _ => True) (fun m => slack mu nu (U m)) m
                                <= eps * geometric m).
    { intros m. unfold restrict. cases; [|easy]. split; [apply slack_nonnegative|]; apply chosen. }
    assert (terms_sum : summable (restrict (fun _ => True) (fun m => slack mu nu (U m)))).
    { apply summable_le with (fun m => eps * geometric m); [summable|].
      intros m. specialize (small m). piecewise. }
    exists (fun l => exists m, True /\ U m l). repeat split.
    - now apply union_closed.
    - intros (m & _ & member). now apply (chosen m) in member.
    - eapply Rle_trans; [now apply slack_subadditive|].
      rewrite <- (Rmult_1_r eps), <- total, <- sum_scale by easy.
      apply sum_le; [easy|summable|apply small].
    - intros m above deficit. exists m. split; [easy|]. now apply chosen.
  Qed.

  (** Proposition 5: otherwise that set and the points from n upwards have negative slack. *)
  Lemma blocked_no_excess n : mu n <= nu n.
  Proof.
    apply Rnot_lt_le. intros excess.
    destruct (cheap_cover n ((mu n - nu n) / 2)) as (U & closed & omits & small & holds); try lra.
    destruct order as (reflexive & _ & transitive).
    assert (0 <= slack mu nu (fun l => U l \/ leq n l)).
    { apply slack_nonnegative. intros l k [|] below; eauto. }
    enough (slack mu nu (fun l => U l \/ leq n l) <= slack mu nu U + (nu n - mu n)) by lra.
    rewrite <- (sum_point n (nu n - mu n)). unfold slack, sum_on. rewrite <- sum_add by summable.
    apply sum_le; try summable. intros l. specialize (holds l). specialize (reflexive n).
    unfold point, restrict, less in *. cases; subst; try lra; try tauto.
    enough (~ mu l < nu l) by lra. assert (n <> l) by auto. tauto.
  Qed.

  Lemma blocked_equal : sum mu = sum nu -> forall n, mu n = nu n.
  Proof. apply sum_le_equal; try easy. exact blocked_no_excess. Qed.
End Dominated.
