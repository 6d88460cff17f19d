(** * Two problems that nearly agree on L = {0, …, N} have nearly the same coupling there

    This is the heart of D.2, D.4 and F. The second problem has at most the first one's masses on L.
    The difference of the couplings is a flow on L with no directed cycle, and its imbalances come
    from the mass that the second problem has beyond N. *)

From Coq Require Import Relations.
From Nawrotzki Require Export Bounds.Exchange Bounds.Framed.
Local Open Scope R_scope.

Section Beyond.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda) (N : nat).
  Local Notation T := (off_diagonal Lambda).

  (** What a point sends beyond N, and what it gets from there. *)
  Definition sent : measure := row (part (fun _ m => N < m)%nat T).
  Definition received : measure := column (part (fun n _ => N < n)%nat T).

  Let in_l1 : l1 Lambda := limit_l1 given.

  Lemma part_range P n m : 0 <= part P T n m <= part P Lambda n m.
  Proof. pose proof (limit_nonnegative given n m). unfold part, off_diagonal. cases; lra. Qed.

  Lemma sent_bound : (forall l, 0 <= sent l) /\ summable sent /\ sum sent <= beyond nu N.
  Proof.
    unfold sent. split; [|split; [summable|]].
    - intros l. apply sum_nonnegative; [summable|apply part_range].
    - rewrite <- total_rows, <- beyond_sum, <- (limit_column given), sum_on_columns
        by (summable || apply given).
      apply total_le; try summable. apply part_range.
  Qed.

  Lemma received_bound : (forall l, 0 <= received l) /\ summable received /\ sum received <= beyond mu N.
  Proof.
    unfold received. split; [|split; [summable|]].
    - intros l. apply sum_nonnegative; [summable|intros n; apply part_range].
    - rewrite <- total_columns, <- beyond_sum, <- (limit_row given), sum_on_rows
        by (summable || apply given).
      apply total_le; try summable. apply part_range.
  Qed.

  Lemma inflow_inside l :
    inflow (inside N T) l = if l <? S N then nu l - mu l + sent l - received l else 0.
  Proof.
    destruct (Nat.ltb_spec l (S N)).
    - rewrite <- (transport_inflow (limit_transport given)). unfold inflow, sent, received.
      replace (column (inside N T) l) with (column T l - column (part (fun n _ => N < n)%nat T) l);
        [replace (row (inside N T) l) with (row T l - row (part (fun _ m => N < m)%nat T) l); [lra|]|].
      + rewrite <- row_minus by summable. apply sum_ext. intros m. unfold part, inside.
        cases; (lia || lra).
      + rewrite <- column_minus by summable. apply sum_ext. intros n. unfold part, inside.
        cases; (lia || lra).
    - unfold inflow, row, column. rewrite !sum_zero; [lra|..]; intros k; unfold inside;
        cases; (lia || easy).
  Qed.
End Beyond.

Section Compare.
  Context {leq mu nu pairs Lambda} (given : setting leq mu nu pairs Lambda).
  Context {leq' mu' nu' pairs' Lambda'} (given' : setting leq' mu' nu' pairs' Lambda').
  Variable N : nat.
  Hypothesis same_leq : forall n m, (n <= N)%nat -> (m <= N)%nat -> leq' n m <-> leq n m.
  Hypothesis less_mass : forall n, (n <= N)%nat -> mu' n <= mu n /\ nu' n <= nu n.
  Hypothesis same_order : forall p q, In p (strict_pairs leq (S N)) -> In q (strict_pairs leq (S N)) ->
    earlier pairs' p q -> earlier pairs p q.

  Let in_l1 : l1 Lambda := limit_l1 given.
  Let in_l1' : l1 Lambda' := limit_l1 given'.

  Definition difference : matrix := fun n m =>
    inside N (off_diagonal Lambda') n m - inside N (off_diagonal Lambda) n m.

  (** From n to m where the difference is positive, and from m to n where it is negative. *)
  Definition flow : matrix := fun n m =>
    positive_part difference n m + transpose (fun n m => positive_part difference n m - difference n m) n m.

  Lemma difference_sign n m : difference n m = 0 \/
    (n <= N)%nat /\ (m <= N)%nat /\
    (0 < difference n m /\ off_diagonal Lambda' n m <> 0 \/
     difference n m < 0 /\ off_diagonal Lambda n m <> 0).
  Proof.
    apply zero_or. unfold difference, inside. cases; try lra. intros nonzero.
    pose proof (transport_nonnegative (limit_transport given) n m).
    pose proof (transport_nonnegative (limit_transport given') n m).
    split; [lia|]. split; [lia|lra].
  Qed.

  Lemma flow_entry n m : flow n m = Rmax (difference n m) 0 + Rmax (- difference m n) 0.
  Proof. unfold flow, transpose, positive_part. piecewise. Qed.

  Lemma flow_arc n m : flow n m <> 0 -> (n <= N)%nat /\ (m <= N)%nat /\
    (movable leq' mu' nu' n m /\ 0 < difference n m /\ off_diagonal Lambda' n m <> 0 \/
     movable leq mu nu m n /\ difference m n < 0 /\ off_diagonal Lambda m n <> 0).
  Proof.
    rewrite flow_entry. intros nonzero.
    assert (0 < difference n m \/ difference m n < 0) as [|] by piecewise; clear nonzero.
    - destruct (difference_sign n m) as [|(? & ? & [[]|])]; (lra || auto 6 using (limit_support given')).
    - destruct (difference_sign m n) as [|(? & ? & [|[]])]; (lra || auto 6 using (limit_support given)).
  Qed.

  (** The point gives in both problems, or takes in both. *)
  Definition steady (l : nat) : Prop :=
    (l <= N)%nat /\ (nu l < mu l /\ nu' l < mu' l \/ mu l < nu l /\ mu' l < nu' l).

  (** So the flow only starts, or only ends, at a point that changes sides. *)
  Lemma passed_steady a l b : flow a l <> 0 -> flow l b <> 0 -> steady l.
  Proof.
    intros (_ & ? & into)%flow_arc (_ & _ & out)%flow_arc. split; [easy|].
    destruct into as [[(_ & ?) _]|[(_ & ?) _]], out as [[(_ & ?) _]|[(_ & ?) _]]; lra.
  Qed.

  Lemma same_movable n m : steady n -> steady m -> movable leq mu nu n m <-> movable leq' mu' nu' n m.
  Proof.
    intros [? side_n] [? side_m]. unfold movable, less. rewrite (same_leq n m) by easy.
    split; intros [? sides]; (split; [easy|lra]).
  Qed.

  (** The exchange lemma for each coupling gives the earliest pair of a cycle a different sign. *)
  Lemma flow_acyclic u : ~ clos_trans nat (fun n m => flow n m <> 0) u u.
  Proof.
    intros (w & some & round & passed)%round_walk. apply some.
    assert (on_arcs : forall n m, In (n, m) w -> flow n m <> 0) by apply passed.
    assert (within : forall n m, In (n, m) w \/ In (m, n) w -> steady n /\ steady m)
      by (intros n m [(? & [] & [])%passed|(? & [] & [])%passed]; eauto using passed_steady).
    assert (same : forall n m, In (n, m) w \/ In (m, n) w ->
                   movable leq mu nu n m <-> movable leq' mu' nu' n m)
      by (intros n m []%within; now apply same_movable).
    apply (no_opposite_walks w given given' round); [| | |exact same|].
    - intros n m arc (_ & _ & back)%on_arcs%flow_arc.
      destruct (flow_arc n m (on_arcs n m arc)) as (_ & _ & there).
      destruct there as [((_ & ?) & ? & _)|((_ & ?) & ? & _)],
               back as [((_ & ?) & ? & _)|((_ & ?) & ? & _)]; lra.
    - intros n m arc. pose proof (flow_arc n m (on_arcs n m arc)). specialize (same n m). tauto.
    - intros n m arc%(proj1 (in_backwards _ _ _)). pose proof (flow_arc m n (on_arcs m n arc)).
      specialize (same n m). tauto.
    - intros a b n m [[? _] [? _]]%within [[? _] [? _]]%within [? _] [? _].
      apply same_order; apply in_strict_pairs; (split; [lia|split; [lia|easy]]).
  Qed.

  Lemma difference_l1 : l1 difference.
  Proof. unfold difference. summable. Qed.

  Lemma flow_l1 : l1 flow.
  Proof. pose proof difference_l1. unfold flow. summable. Qed.

  Lemma flow_nonnegative n m : 0 <= flow n m.
  Proof. rewrite flow_entry. piecewise. Qed.

  Lemma flow_inflow l : inflow flow l = inflow difference l.
  Proof.
    pose proof difference_l1. unfold inflow, flow.
    rewrite row_plus, column_plus by summable.
    change (column (transpose ?A)) with (row A). change (row (transpose ?A)) with (column A).
    rewrite row_minus, column_minus by summable. lra.
  Qed.

  (** No more than τ passes through any point. *)
  Lemma flow_bound l : row flow l <= tau mu' nu' N /\ column flow l <= tau mu' nu' N.
  Proof.
    destruct (sent_bound given' N) as (sent_sign & ? & ?).
    destruct (received_bound given N) as (received_sign & ? & ?).
    assert (summable mu /\ summable mu') as [] by (split; [apply given|apply given']).
    set (lack := restrict (fun n => n <= N)%nat (fun n => mu n - mu' n)).
    set (sinks := fun l => @received Lambda N l + @sent Lambda' N l + lack l).
    assert (summable lack) by (unfold lack; summable).
    assert (summable sinks) by (unfold sinks; summable).
    assert (sinks_sign : forall l, 0 <= sinks l).
    { intros n. specialize (sent_sign n). specialize (received_sign n). unfold sinks, lack, restrict.
      cases; [destruct (less_mass n); [easy|]|]; lra. }
    assert (forall l, inflow flow l <= sinks l).
    { intros n. rewrite flow_inflow. unfold difference.
      rewrite inflow_minus, (inflow_inside given), (inflow_inside given') by summable.
      cases; [|now rewrite Rminus_0_r]. destruct (less_mass n); [lia|].
      pose proof (proj1 (sent_bound given N) n). pose proof (proj1 (received_bound given' N) n).
      unfold sinks, lack, restrict. cases; [lra|lia]. }
    assert (sum lack = beyond mu' N - beyond mu N).
    { unfold lack. fold (sum_on (fun n => n <= N)%nat (fun n => mu n - mu' n)).
      rewrite sum_on_minus, !sum_head by easy. unfold beyond. lra. }
    assert (sum sinks <= tau mu' nu' N) by (unfold sinks, tau; rewrite !sum_add by summable; lra).
    split; (apply Rle_trans with (sum sinks); [|easy]); [apply acyclic_row|apply acyclic_column];
      auto using flow_l1, flow_nonnegative, flow_acyclic.
  Qed.

  Lemma diagonal_below n : (n <= N)%nat -> Lambda' n n <= Lambda n n.
  Proof. rewrite (limit_diagonal given), (limit_diagonal given'). intros []%less_mass. piecewise. Qed.

  Lemma entries_near n m : (n <= N)%nat -> (m <= N)%nat -> n <> m ->
    Rabs (Lambda n m - Lambda' n m) <= tau mu' nu' N.
  Proof.
    intros has_n has_m different.
    assert (each : forall u v, flow u v <= tau mu' nu' N).
    { intros u v. eapply Rle_trans; [|exact (proj1 (flow_bound u))].
      apply (term_le_sum (flow u)); [apply summable_row, flow_l1|apply flow_nonnegative]. }
    generalize (each n m), (each m n). rewrite !flow_entry. generalize (difference m n).
    unfold difference, inside, off_diagonal. cases; try lia. intros. piecewise.
  Qed.

  Lemma overshoot_bound l :
    let overshoot := positive_part (fun n m => inside N Lambda' n m - Lambda n m) in
    row overshoot l <= tau mu' nu' N /\ column overshoot l <= tau mu' nu' N.
  Proof.
    intros overshoot. pose proof flow_l1. assert (l1 overshoot) by (unfold overshoot; summable).
    assert (forall n m, overshoot n m <= flow n m).
    { intros n m. rewrite flow_entry. generalize (difference m n). intros back.
      pose proof (limit_nonnegative given n m).
      unfold overshoot, positive_part, difference, inside, off_diagonal. cases; try piecewise.
      subst m. pose proof (diagonal_below n ltac:(lia)). piecewise. }
    destruct (flow_bound l) as [out into].
    split; [eapply Rle_trans; [|exact out]|eapply Rle_trans; [|exact into]]; apply sum_le; summable.
  Qed.
End Compare.
