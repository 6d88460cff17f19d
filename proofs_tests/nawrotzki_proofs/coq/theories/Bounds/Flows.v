(** * Matrices as flows on ℕ: what crosses a cut, closed walks, and flows with no cycle *)

From Coq Require Import Relations.
From Nawrotzki Require Export Real.Matrices Statements.Bounds.
Local Open Scope R_scope.

Implicit Types (A B : matrix) (U : nat -> Prop) (w : list (nat * nat)).

(** ** Parts of a matrix *)

Definition part (P : nat -> nat -> Prop) A : matrix := fun n m =>
  if decide (P n m) then A n m else 0.

Lemma l1_le A B : l1 B -> (forall n m, Rabs (A n m) <= Rabs (B n m)) -> l1 A.
Proof. intros in_l1 below. apply (summable_le _ _ in_l1). intros p. apply below. Qed.

Lemma l1_part P A : l1 A -> l1 (part P A).
Proof. apply (summable_restrict (fun p => P (fst p) (snd p))). Qed.

Lemma l1_plus A B : l1 A -> l1 B -> l1 (fun n m => A n m + B n m).
Proof. apply summable_plus. Qed.

Lemma l1_transpose A : l1 A -> l1 (transpose A).
Proof. intros in_l1. apply (sum_transpose A in_l1). Qed.

Lemma l1_off_diagonal A : l1 A -> l1 (off_diagonal A).
Proof. intros in_l1. apply (l1_le _ A in_l1). intros n m. unfold off_diagonal. cases; piecewise. Qed.

Lemma l1_inside N A : l1 A -> l1 (inside N A).
Proof. intros in_l1. apply (l1_le _ A in_l1). intros n m. unfold inside. cases; piecewise. Qed.

Definition positive_part A : matrix := fun n m => Rmax (A n m) 0.

Lemma l1_positive_part A : l1 A -> l1 (positive_part A).
Proof. apply summable_positive_part. Qed.

#[export] Hint Resolve l1_part l1_plus l1_minus l1_transpose l1_off_diagonal l1_inside
  l1_positive_part : summable.

Lemma total_le A B : l1 A -> l1 B -> (forall n m, A n m <= B n m) -> total A <= total B.
Proof. intros ? ? below. apply sum_le; try easy. intros p. apply below. Qed.

Lemma total_plus A B : l1 A -> l1 B -> total (fun n m => A n m + B n m) = total A + total B.
Proof. apply sum_add. Qed.

Lemma total_rows A : l1 A -> total A = sum (row A).
Proof. intros in_l1. symmetry. now apply sum_rows. Qed.

Lemma total_columns A : l1 A -> total A = sum (column A).
Proof. intros in_l1. symmetry. now apply sum_columns. Qed.

Lemma sum_on_rows U A : l1 A -> sum_on U (row A) = total (part (fun n _ => U n) A).
Proof.
  intros in_l1. rewrite total_rows by summable. apply sum_ext. intros n.
  unfold restrict, row, part. cases; [easy|]. symmetry. now apply sum_zero.
Qed.

Lemma sum_on_columns U A : l1 A -> sum_on U (column A) = total (part (fun _ m => U m) A).
Proof.
  intros in_l1. rewrite total_columns by summable. apply sum_ext. intros m.
  unfold restrict, column, part. cases; [easy|]. symmetry. now apply sum_zero.
Qed.

Lemma row_plus A B n : l1 A -> l1 B -> row (fun n m => A n m + B n m) n = row A n + row B n.
Proof. intros. apply sum_add; now apply summable_row. Qed.

Lemma column_plus A B m : l1 A -> l1 B ->
  column (fun n m => A n m + B n m) m = column A m + column B m.
Proof. intros. apply sum_add; now apply summable_column. Qed.

Lemma row_minus A B n : l1 A -> l1 B -> row (fun n m => A n m - B n m) n = row A n - row B n.
Proof. intros. apply sum_minus; now apply summable_row. Qed.

Lemma column_minus A B m : l1 A -> l1 B ->
  column (fun n m => A n m - B n m) m = column A m - column B m.
Proof. intros. apply sum_minus; now apply summable_column. Qed.

Lemma row_off_diagonal A n : l1 A -> row (off_diagonal A) n = row A n - A n n.
Proof.
  intros in_l1. unfold row. rewrite <- (sum_point n (A n n)), <- sum_minus by summable.
  apply sum_ext. intros m. unfold off_diagonal, point, restrict. cases; subst; (easy || lra).
Qed.

Lemma column_off_diagonal A m : l1 A -> column (off_diagonal A) m = column A m - A m m.
Proof.
  intros in_l1. unfold column. rewrite <- (sum_point m (A m m)), <- sum_minus by summable.
  apply sum_ext. intros n. unfold off_diagonal, point, restrict. cases; subst; (easy || lra).
Qed.

(** |b − a| = b − a + 2(a − b)⁺ *)
Lemma distance_by_overshoot A B : l1 A -> l1 B -> matrix_distance B A =
  total B - total A + 2 * total (positive_part (fun n m => A n m - B n m)).
Proof.
  intros. unfold total. rewrite <- sum_minus, <- sum_scale, <- sum_add by summable.
  apply sum_ext. intros p. unfold entries, positive_part. piecewise.
Qed.

(** ** Cuts *)

Definition inflow A (l : nat) : R := column A l - row A l.

Lemma summable_inflow A : l1 A -> summable (inflow A).
Proof. unfold inflow. summable. Qed.
#[export] Hint Resolve summable_inflow : summable.

Lemma inflow_minus A B l : l1 A -> l1 B ->
  inflow (fun n m => A n m - B n m) l = inflow A l - inflow B l.
Proof. intros. unfold inflow. rewrite row_minus, column_minus by easy. lra. Qed.

(** If nothing leaves U, then the net inflows at its points add up to what enters it. *)
Lemma closed_inflow U A : l1 A -> (forall n m, U n -> A n m <> 0 -> U m) ->
  sum_on U (inflow A) = total (part (fun n m => ~ U n /\ U m) A).
Proof.
  intros in_l1 closed. unfold inflow.
  rewrite sum_on_minus, sum_on_columns, sum_on_rows by summable. unfold total.
  rewrite <- sum_minus by summable. apply sum_ext. intros [n m]. unfold entries, part. simpl.
  specialize (closed n m). destruct (Req_dec (A n m) 0); cases; (tauto || lra).
Qed.

(** ** Walks *)

(** The arcs in w add up to a walk from u to v, as every potential h shows. *)
Definition walk w (u v : nat) : Prop :=
  forall h : nat -> R, finite_sum (fun p => h (snd p) - h (fst p)) w = h v - h u.
Definition closed_walk w : Prop := walk w O O.

Lemma walk_closed w u : walk w u u -> closed_walk w.
Proof. intros round h. rewrite round. lra. Qed.

Lemma path_walk (arc : relation nat) u v : clos_trans nat arc u v ->
  exists w, w <> [] /\ walk w u v /\ forall n m, In (n, m) w -> arc n m.
Proof.
  induction 1 as [u v step|u l v _ (w & some & first & arcs) _ (w' & _ & second & arcs')].
  - exists [(u, v)]. split; [easy|]. split; [intros h; simpl; lra|]. now intros n m [[= <- <-]|[]].
  - exists (w ++ w'). split; [now destruct w|]. split.
    + intros h. rewrite finite_sum_app, first, second. lra.
    + intros n m [|]%in_app_or; auto.
Qed.

(** On a round trip, each arc has one before it and one after it. *)
Lemma round_walk (arc : relation nat) u : clos_trans nat arc u u ->
  exists w, w <> [] /\ closed_walk w /\
  forall n m, In (n, m) w -> arc n m /\ (exists a, arc a n) /\ exists b, arc m b.
Proof.
  set (inner n m := arc n m /\ (exists a, arc a n) /\ exists b, arc m b).
  assert (ends : forall n m, clos_trans nat arc n m -> (exists b, arc n b) /\ exists a, arc a m)
    by (induction 1; [eauto|tauto]).
  assert (through : forall n m, clos_trans nat arc n m ->
    (exists a, arc a n) -> (exists b, arc m b) -> clos_trans nat inner n m).
  { induction 1 as [|n l m first%ends ? second%ends]; intros; [now apply t_step|].
    apply t_trans with l; tauto. }
  intros trip. destruct (path_walk inner u u) as (w & ? & ?%walk_closed & ?); [|eauto].
  apply through; [easy|apply (ends u u trip)..].
Qed.

Definition backwards w := map (fun p => (snd p, fst p)) w.

Lemma in_backwards w n m : In (n, m) (backwards w) <-> In (m, n) w.
Proof.
  unfold backwards. rewrite in_map_iff. split; [now intros ([] & [= <- <-] & ?)|now exists (m, n)].
Qed.

Lemma closed_backwards w : closed_walk w -> closed_walk (backwards w).
Proof.
  intros round h. unfold backwards. rewrite finite_sum_map. specialize (round (fun l => - h l)).
  erewrite finite_sum_ext; [rewrite round|intros; simpl]; lra.
Qed.

(** The arcs of a cycle are a closed walk that uses no pair in both directions. *)
Definition arcs (r : nat) (v : nat -> nat) := map (fun i => (v i, v (S i))) (seq 0 r).

Lemma in_arcs r v n m : In (n, m) (arcs r v) <-> exists i, (i < r)%nat /\ v i = n /\ v (S i) = m.
Proof.
  unfold arcs. rewrite in_map_iff. setoid_rewrite in_seq.
  split; [intros (i & [= ? ?] & ?)|intros (i & ? & <- & <-)]; exists i; repeat split; (easy || lia).
Qed.

Lemma cycle_closed {joined r v} : cycle joined r v -> closed_walk (arcs r v).
Proof.
  intros (_ & round & _). apply (walk_closed _ (v O)). rewrite <- round at 2. clear round.
  intros h. unfold arcs. rewrite finite_sum_map.
  induction r as [|r step]; [simpl; lra|]. rewrite finite_sum_seq, step. simpl. lra.
Qed.

Lemma cycle_one_way {joined r v} : cycle joined r v ->
  forall n m, In (n, m) (arcs r v) -> ~ In (m, n) (arcs r v).
Proof.
  intros (long & round & different & _) n m (i & ? & <- & <-)%in_arcs (j & ? & there & back)%in_arcs.
  assert (next : forall i j, (i < r -> j < r -> v (S i) = v j -> S i = j \/ S i = r /\ j = 0)%nat).
  { intros a b ? ? same. destruct (Nat.eq_dec (S a) r) as [last|]; [right|left].
    - split; [easy|]. apply different; [lia..|congruence].
    - apply different; [lia..|easy]. }
  symmetry in there. apply next in there, back; try easy. lia.
Qed.

(** How often a walk uses each arc. *)
Definition uses w : matrix := fun n m => finite_sum (fun p => point p 1 (n, m)) w.

Lemma uses_cases w n m : In (n, m) w /\ 0 < uses w n m \/ ~ In (n, m) w /\ uses w n m = 0.
Proof.
  induction w as [|p w step]; [now right|].
  change (uses (p :: w) n m) with (point p 1 (n, m) + uses w n m).
  unfold point, restrict. simpl. cases; intuition (auto; lra).
Qed.

Lemma l1_uses w : l1 (uses w).
Proof.
  apply summable_finite. exists w. intros [n m]. unfold entries. simpl.
  now destruct (uses_cases w n m).
Qed.
#[export] Hint Resolve l1_uses : summable.

Lemma uses_balanced w l : closed_walk w -> row (uses w) l = column (uses w) l.
Proof.
  intros round. specialize (round (point l 1)). rewrite finite_sum_minus in round.
  assert (by_arcs : forall (at_ : nat -> nat * nat) (here there : nat * nat -> nat),
    (forall p k, at_ k = p <-> here p = l /\ k = there p) ->
    sum (fun k => entries (uses w) (at_ k)) = finite_sum (fun p => point l 1 (here p)) w).
  { intros at_ here there spec.
    assert (each : forall p k, point p 1 (at_ k) = point (there p) (point l 1 (here p)) k).
    { intros p k. specialize (spec p k). unfold point, restrict. cases; tauto. }
    rewrite (finite_sum_ext _ (fun p => sum (point (there p) (point l 1 (here p)))))
      by (intros; now rewrite sum_point).
    rewrite <- (proj2 (sum_finite_sum _ w (fun p => summable_point (there p) _))).
    apply sum_ext. intros k. apply finite_sum_ext. intros p _. now rewrite <- surjective_pairing. }
  rewrite <- (by_arcs (fun n => (n, l)) snd fst), <- (by_arcs (fun m => (l, m)) fst snd) in round
    by (intros [] k; simpl; intuition congruence).
  unfold row, column, entries in *. simpl in round. lra.
Qed.

(** A small multiple of a walk fits under any capacities that are positive on its arcs. *)
Lemma small_multiple w A : (forall n m, 0 <= A n m) -> (forall n m, In (n, m) w -> 0 < A n m) ->
  exists delta, 0 < delta /\ forall n m, delta * uses w n m <= A n m.
Proof.
  intros nonnegative. induction w as [|[u v] w step]; intros positive.
  - exists 1. split; [lra|]. intros n m. unfold uses. simpl. now rewrite Rmult_0_r.
  - destruct step as (delta & ? & fits); [intros; apply positive; now right|].
    specialize (positive u v (or_introl eq_refl)).
    pose proof (Rmin_l delta (A u v)). pose proof (Rmin_r delta (A u v)).
    exists (Rmin delta (A u v) / 2). split; [piecewise|]. intros n m.
    change (uses ((u, v) :: w) n m) with (point (u, v) 1 (n, m) + uses w n m).
    specialize (fits n m). specialize (nonnegative n m).
    assert (0 <= uses w n m) by (destruct (uses_cases w n m); lra || intuition lra).
    unfold point, restrict. destruct (decideP ((n, m) = (u, v))) as [[= -> ->]|]; nra.
Qed.

(** ** A flow with no directed cycle passes no point with more than all its sinks absorb

    The points that can be reached from u are a set that nothing leaves. *)
Section Acyclic.
  Variables (flow : matrix) (sinks : measure).
  Hypotheses (in_l1 : l1 flow) (nonnegative : forall n m, 0 <= flow n m).
  Hypotheses (sinks_sum : summable sinks) (sinks_sign : forall l, 0 <= sinks l).
  Hypothesis absorbed : forall l, inflow flow l <= sinks l.
  Local Notation reaches := (clos_trans nat (fun n m => flow n m <> 0)).
  Hypothesis acyclic : forall u, ~ reaches u u.

  Lemma entering_bound U (P : nat -> nat -> Prop) : (forall n m, U n -> flow n m <> 0 -> U m) ->
    (forall n m, P n m -> flow n m <> 0 -> ~ U n /\ U m) -> total (part P flow) <= sum sinks.
  Proof.
    intros closed enters. apply Rle_trans with (sum_on U (inflow flow)).
    - rewrite closed_inflow by easy. apply total_le; try summable. intros n m. unfold part.
      specialize (enters n m). specialize (nonnegative n m).
      destruct (Req_dec (flow n m) 0); cases; (tauto || lra).
    - apply Rle_trans with (sum_on U sinks); [apply sum_on_le; summable|now apply sum_on_le_sum].
  Qed.

  Lemma acyclic_row u : row flow u <= sum sinks.
  Proof.
    rewrite <- sum_on_singleton, sum_on_rows by easy. apply (entering_bound (reaches u)).
    - eauto using t_trans, t_step.
    - intros n m -> arc. split; [apply acyclic|now apply t_step].
  Qed.

  Lemma acyclic_column u : column flow u <= sum sinks.
  Proof.
    rewrite <- sum_on_singleton, sum_on_columns by easy.
    apply (entering_bound (fun l => l = u \/ reaches u l)).
    - intros n m [->|]; eauto using t_trans, t_step.
    - intros n m -> arc. split; [|now left].
      intros [->|]; apply (acyclic u); eauto using t_trans, t_step.
  Qed.
End Acyclic.
