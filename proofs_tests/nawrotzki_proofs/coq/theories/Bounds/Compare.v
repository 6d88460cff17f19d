(** * Two problems that agree on L = {0, …, N} have nearly the same coupling there

    This is the heart of D.2 and D.4. The difference of the couplings is a flow on L with no
    directed cycle, and its imbalances come from the mass beyond N. *)

From Coq Require Import Relations.
From Nawrotzki Require Export Bounds.Exchange Bounds.Distances.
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
  Hypothesis same_masses : forall n, (n <= N)%nat -> mu' n = mu n /\ nu' n = nu n.
  Hypothesis same_order : forall p q, In p (strict_pairs leq (S N)) -> In q (strict_pairs leq (S N)) ->
    earlier pairs' p q -> earlier pairs p q.

  Let in_l1 : l1 Lambda := limit_l1 given.
  Let in_l1' : l1 Lambda' := limit_l1 given'.

  Definition difference : matrix := fun n m =>
    inside N (off_diagonal Lambda') n m - inside N (off_diagonal Lambda) n m.

  (** From n to m where the difference is positive, and from m to n where it is negative. *)
  Definition flow : matrix := fun n m =>
    positive_part difference n m + transpose (fun n m => positive_part difference n m - difference n m) n m.

  Lemma same_movable n m : (n <= N)%nat -> (m <= N)%nat ->
    movable leq mu nu n m <-> movable leq' mu' nu' n m.
  Proof.
    intros has_n has_m. unfold movable, less. rewrite (same_leq n m) by easy.
    now destruct (same_masses n has_n) as [-> ->], (same_masses m has_m) as [-> ->].
  Qed.

  Lemma difference_sign n m : difference n m = 0 \/
    (n <= N)%nat /\ (m <= N)%nat /\ movable leq mu nu n m /\
    (0 < difference n m /\ off_diagonal Lambda' n m <> 0 \/
     difference n m < 0 /\ off_diagonal Lambda n m <> 0).
  Proof.
    apply zero_or. unfold difference, inside. cases; try lra. intros nonzero.
    pose proof (transport_nonnegative (limit_transport given) n m).
    pose proof (transport_nonnegative (limit_transport given') n m).
    split; [lia|]. split; [lia|]. split; [|lra].
    destruct (zero_or (limit_support given n m)); [|easy].
    apply same_movable, (limit_support given'); (lia || lra).
  Qed.

  Lemma flow_entry n m : flow n m = Rmax (difference n m) 0 + Rmax (- difference m n) 0.
  Proof. unfold flow, transpose, positive_part. piecewise. Qed.

  Lemma flow_arc n m : flow n m <> 0 -> (n <= N)%nat /\ (m <= N)%nat /\
    (movable leq mu nu n m /\ 0 < difference n m /\ off_diagonal Lambda' n m <> 0 \/
     movable leq mu nu m n /\ difference m n < 0 /\ off_diagonal Lambda m n <> 0).
  Proof.
    rewrite flow_entry. intros nonzero.
    assert (0 < difference n m \/ difference m n < 0) as [|] by piecewise; clear nonzero.
    - destruct (difference_sign n m) as [|(? & ? & ? & [|])]; (lra || auto).
    - destruct (difference_sign m n) as [|(? & ? & ? & [|])]; (lra || auto).
  Qed.

  (** The exchange lemma for each coupling gives the earliest pair of a cycle a different sign. *)
  Lemma flow_acyclic u : ~ clos_trans nat (fun n m => flow n m <> 0) u u.
  Proof.
    intros (w & some & round%walk_closed & on_arcs)%path_walk. apply some.
    assert (within : forall n m, In (n, m) w \/ In (m, n) w -> (n <= N /\ m <= N)%nat)
      by now intros n m [?%on_arcs%flow_arc|?%on_arcs%flow_arc].
    apply (no_opposite_walks w given given' round).
    - intros n m (_ & _ & there)%on_arcs%flow_arc (_ & _ & back)%on_arcs%flow_arc.
      destruct there as [((_ & ?) & ? & _)|((_ & ?) & ? & _)],
               back as [((_ & ?) & ? & _)|((_ & ?) & ? & _)]; lra.
    - intros n m ?%on_arcs%flow_arc. tauto.
    - intros n m (? & ? & [|])%(proj1 (in_backwards _ _ _))%on_arcs%flow_arc; [now right|left].
      now apply same_movable.
    - intros n m []%within. now apply same_movable.
    - intros a b n m ?%within ?%within [? _] [? _].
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
  Lemma flow_bound l : row flow l <= beyond mu N + beyond nu' N /\
                       column flow l <= beyond mu N + beyond nu' N.
  Proof.
    destruct (sent_bound given' N) as (sent_sign & ? & ?).
    destruct (received_bound given N) as (received_sign & ? & ?).
    set (sinks := fun l => @received Lambda N l + @sent Lambda' N l).
    assert (summable sinks) by (unfold sinks; summable).
    assert (forall l, 0 <= sinks l) by (intros; now apply Rplus_le_le_0_compat).
    assert (forall l, inflow flow l <= sinks l).
    { intros n. rewrite flow_inflow. unfold difference.
      rewrite inflow_minus, (inflow_inside given), (inflow_inside given') by summable.
      cases; [|now rewrite Rminus_0_r]. destruct (same_masses n) as [-> ->]; [lia|].
      pose proof (proj1 (sent_bound given N) n). pose proof (proj1 (received_bound given' N) n).
      unfold sinks. lra. }
    assert (sum sinks <= beyond mu N + beyond nu' N) by (unfold sinks; rewrite sum_add by easy; lra).
    split; (apply Rle_trans with (sum sinks); [|easy]); [apply acyclic_row|apply acyclic_column];
      auto using flow_l1, flow_nonnegative, flow_acyclic.
  Qed.

  Lemma same_diagonal n : (n <= N)%nat -> Lambda' n n = Lambda n n.
  Proof.
    rewrite (limit_diagonal given), (limit_diagonal given'). now intros [-> ->]%same_masses.
  Qed.

  Lemma difference_entry n m : difference n m = inside N Lambda' n m - inside N Lambda n m.
  Proof.
    unfold difference, inside, off_diagonal. cases; try easy. subst. rewrite same_diagonal; (lia || lra).
  Qed.

  Lemma entries_near n m : (n <= N)%nat -> (m <= N)%nat ->
    Rabs (Lambda n m - Lambda' n m) <= beyond mu N + beyond nu' N.
  Proof.
    intros has_n has_m.
    assert (each : forall u v, flow u v <= beyond mu N + beyond nu' N).
    { intros u v. eapply Rle_trans; [|exact (proj1 (flow_bound u))].
      apply (term_le_sum (flow u)); [apply summable_row, flow_l1|apply flow_nonnegative]. }
    generalize (each n m), (each m n). rewrite !flow_entry, (difference_entry n m). unfold inside.
    cases; try lia. intros. piecewise.
  Qed.

  Lemma overshoot_bound l :
    let overshoot := positive_part (fun n m => inside N Lambda' n m - Lambda n m) in
    row overshoot l <= beyond mu N + beyond nu' N /\ column overshoot l <= beyond mu N + beyond nu' N.
  Proof.
    intros overshoot. pose proof flow_l1. assert (l1 overshoot) by (unfold overshoot; summable).
    assert (forall n m, overshoot n m <= flow n m).
    { intros n m. rewrite flow_entry, (difference_entry n m). pose proof (limit_nonnegative given n m).
      unfold overshoot, positive_part, inside. cases; piecewise. }
    destruct (flow_bound l) as [out into].
    split; [eapply Rle_trans; [|exact out]|eapply Rle_trans; [|exact into]]; apply sum_le; summable.
  Qed.
End Compare.
