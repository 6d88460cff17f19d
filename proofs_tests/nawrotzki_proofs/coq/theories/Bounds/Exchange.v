(** * The exchange lemma, and the forest of A *)

From Nawrotzki Require Export Bounds.Transport.
Local Open Scope R_scope.

Implicit Type w : list (nat * nat).

Definition one_way w : Prop := forall n m, In (n, m) w -> ~ In (m, n) w.

Section Exchange.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Local Notation movable := (movable leq mu nu).
  Local Notation T := (off_diagonal Lambda).

  (** Each arc goes up a movable pair, signed +, or down a pair that has mass, signed −. *)
  Definition alternates w : Prop := forall n m, In (n, m) w -> movable n m \/ T m n <> 0.

  Variable w : list (nat * nat).
  Hypotheses (round : closed_walk w) (signed : alternates w).

  Definition shifted (delta : R) : matrix := fun n m =>
    T n m + delta * part movable (fun n m => uses w n m - uses w m n) n m.

  Lemma used_pairs n m : uses w n m = 0 \/ movable n m \/ movable m n.
  Proof.
    destruct (uses_cases w n m) as [[[|?%(limit_support given)]%signed _]|[]]; auto.
  Qed.

  (** A small amount can be sent round the walk. *)
  Lemma shifted_transport : exists delta, 0 < delta /\ transport leq mu nu (shifted delta).
  Proof.
    pose proof (limit_transport given) as (nonnegative & support & rows & columns).
    pose proof (l1_uses w) as in_l1.
    destruct (small_multiple w (fun n m => if decide (movable n m) then 1 else T m n))
      as (delta & positive & fits).
    { intros n m. cases; [lra|easy]. }
    { intros n m [|]%signed; specialize (nonnegative m n); cases; (easy || lra). }
    exists delta. split; [easy|]. unfold shifted, part. split; [|split; [|split]].
    - intros n m. specialize (nonnegative n m). generalize (fits m n).
      assert (0 <= uses w n m) by (destruct (uses_cases w n m) as [[]|[]]; lra).
      cases; try nra. unfold Bounds.movable in *. lra.
    - intros n m. cases; [easy|]. intros ?. apply support. lra.
    - intros n excess. destruct (rows n excess) as [? <-].
      replace (fun m => _ + _) with (fun m => T n m + delta * (uses w n m - uses w m n)).
      + pose proof (summable_row _ n in_l1). split; [summable|].
        rewrite sum_add, sum_scale, sum_minus by summable.
        change (row T n + delta * (row (uses w) n - column (uses w) n) = row T n).
        rewrite uses_balanced by easy. lra.
      + extensionality m. cases; [easy|].
        destruct (used_pairs n m) as [->|[|(_ & _ & ?)]], (used_pairs m n) as [->|[(_ & _ & ?)|]];
          (easy || lra).
    - intros m deficit. destruct (columns m deficit) as [? <-].
      replace (fun n => _ + _) with (fun n => T n m + delta * (uses w n m - uses w m n)).
      + pose proof (summable_row _ m in_l1). split; [summable|].
        rewrite sum_add, sum_scale, sum_minus by summable.
        change (column T m + delta * (column (uses w) m - row (uses w) m) = column T m).
        rewrite uses_balanced by easy. lra.
      + extensionality n. cases; [easy|].
        destruct (used_pairs n m) as [->|[|(_ & ? & _)]], (used_pairs m n) as [->|[(_ & ? & _)|]];
          (easy || lra).
  Qed.

  (** Otherwise the shifted transport would beat Λ at the first pair signed +, against B. *)
  Lemma exchange_by_index k n m : pairs k = (n, m) -> movable n m -> In (n, m) w ->
    exists j u v, (j <= k)%nat /\ pairs j = (u, v) /\ movable u v /\ In (v, u) w.
  Proof.
    revert n m. induction k as [k before] using Wf_nat.lt_wf_ind. intros n m at_k moves plus.
    apply NNPP. intros none.
    assert (no_minus : forall j u v, (j <= k)%nat -> pairs j = (u, v) -> movable u v -> uses w v u = 0).
    { intros j u v ? ? ?. destruct (uses_cases w v u) as [[]|[]]; [|easy]. destruct none. eauto 8. }
    assert (no_plus : forall j u v, (j < k)%nat -> pairs j = (u, v) -> movable u v -> ~ In (u, v) w).
    { intros j u v ? ? ? ?. destruct (before j) with u v as (i & u' & v' & ? & ?); try easy.
      apply none. exists i, u', v'. split; [lia|easy]. }
    assert (first : forall j, (j < k)%nat -> pairs j <> (n, m))
      by (intros j ? ?; now apply (no_plus j n m)).
    destruct shifted_transport as (delta & positive & moved).
    apply (alpha_is_largest given k n m first) in moved.
    - rewrite <- (limit_attains given k n m at_k first) in moved. revert moved.
      unfold shifted, part. cases; [|easy]. rewrite (no_minus k n m) by easy.
      destruct (uses_cases w n m) as [[]|[]]; [nra|easy].
    - intros j ?. destruct (pairs j) as [u v] eqn:at_j. unfold entries, shifted, part. simpl.
      cases; [|lra]. rewrite (no_minus j u v) by (easy || lia).
      destruct (uses_cases w u v) as [[]|[_ ->]]; [now destruct (no_plus j u v)|lra].
  Qed.

  (** Each pair signed + comes after one signed −. *)
  Lemma exchange n m : one_way w -> movable n m -> In (n, m) w ->
    exists u v, movable u v /\ In (v, u) w /\ earlier pairs (u, v) (n, m).
  Proof.
    intros simple moves plus.
    destruct (least_is_least (fun k => pairs k = (n, m))) as [at_k first]; [apply given, moves|].
    destruct (exchange_by_index _ n m at_k moves plus) as (j & u & v & before & at_j & ? & minus).
    exists u, v. repeat (split; [easy|]). exists j. split; [easy|]. intros i ? at_i.
    replace j with i in at_j by (apply first in at_i; lia).
    apply (simple n m plus). congruence.
  Qed.
End Exchange.

Arguments alternates : clear implicits.

(** Two runs that take the pairs of a closed walk in the same order cannot allow it in opposite
    directions: its earliest pair would have both signs. *)
Lemma no_opposite_walks {leq mu nu pairs Lambda leq' mu' nu' pairs' Lambda'} w :
  setting leq mu nu pairs Lambda -> setting leq' mu' nu' pairs' Lambda' ->
  closed_walk w -> one_way w ->
  alternates leq mu nu Lambda w -> alternates leq' mu' nu' Lambda' (backwards w) ->
  let used := fun n m => In (n, m) w \/ In (m, n) w in
  (forall n m, used n m -> movable leq mu nu n m <-> movable leq' mu' nu' n m) ->
  (forall u v n m, used u v -> used n m -> movable leq mu nu u v -> movable leq mu nu n m ->
     earlier pairs' (u, v) (n, m) -> earlier pairs (u, v) (n, m)) ->
  w = [].
Proof.
  intros given given' round simple signed signed' used same_pairs same_order.
  assert (never : forall k n m, pairs k = (n, m) -> movable leq mu nu n m -> ~ used n m).
  { induction k as [k before] using Wf_nat.lt_wf_ind. intros n m at_k moves here.
    assert (exists u v, movable leq mu nu u v /\ used u v /\ earlier pairs (u, v) (n, m))
      as (u & v & ? & ? & j & at_j & sooner).
    { pose proof here as [plus|minus].
      - destruct (exchange given w round signed n m) as (u & v & ? & ? & ?); unfold used; eauto 6.
      - destruct (exchange given' _ (closed_backwards w round) signed' n m)
          as (u & v & moves' & there%(proj1 (in_backwards _ _ _)) & sooner).
        + intros a b. rewrite !in_backwards. apply simple.
        + now apply same_pairs.
        + now apply in_backwards.
        + assert (used u v) by now left. apply same_pairs in moves'; eauto 8. }
    apply (before j) with u v; try easy. apply Nat.nle_gt. now intros ?%sooner. }
  destruct w as [|[n m] w]; [easy|exfalso].
  assert (used n m /\ used m n) as [] by (unfold used; simpl; auto).
  destruct (signed n m (or_introl eq_refl)) as [moves|moves%(limit_support given)];
    destruct (has_cover _ _ _ _ _ given _ _ (proj1 moves)) as [k at_k]; now apply (never k _ _ at_k).
Qed.

Section Cycles.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Local Notation movable := (movable leq mu nu).

  Lemma cycle_exchange r v : cycle (fun n m => movable n m \/ movable m n /\ 0 < Lambda m n) r v ->
    forall i, (i < r)%nat -> movable (v i) (v (S i)) ->
    exists j, (j < r)%nat /\ movable (v (S j)) (v j) /\ earlier pairs (v (S j), v j) (v i, v (S i)).
  Proof.
    intros round i ? plus.
    destruct (exchange given _ (cycle_closed round)) with (v i) (v (S i))
      as (n & m & ? & (j & ? & <- & <-)%in_arcs & ?); eauto.
    - intros n m (j & [|[((_ & ?) & _) ?]]%round & <- & <-)%in_arcs; [now left|right].
      unfold off_diagonal. cases; [easy|lra].
    - exact (cycle_one_way round).
    - apply in_arcs. eauto.
  Qed.

  (** A cycle in the support could be signed either way. *)
  Lemma forest r v : ~ cycle (fun n m => Lambda n m <> 0 \/ Lambda m n <> 0) r v.
  Proof.
    intros round. pose proof (cycle_one_way round) as simple.
    assert (joined : forall n m, In (n, m) (arcs r v) ->
                     off_diagonal Lambda n m <> 0 \/ off_diagonal Lambda m n <> 0).
    { intros n m arc. assert (n <> m) by (intros ->; now apply (simple m m)).
      apply in_arcs in arc as (i & ?%round & <- & <-). unfold off_diagonal. cases; (easy || congruence). }
    assert (empty : arcs r v = []).
    { apply (no_opposite_walks _ given given (cycle_closed round) simple); try easy.
      - intros n m [?%(limit_support given)|]%joined; auto.
      - intros n m [|?%(limit_support given)]%(proj1 (in_backwards _ _ _))%joined; auto. }
    destruct round as [long _]. destruct r; [lia|easy].
  Qed.
End Cycles.
