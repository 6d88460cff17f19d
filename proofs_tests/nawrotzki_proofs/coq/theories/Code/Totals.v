(** sums.py: each table holds the sums that it is meant to. *)

From Nawrotzki Require Export Code.Tables Code.Predicates.

Lemma loop_adds {X} (f : list Q -> X -> list Q) (g : X -> Q) xs size l :
  (forall t x, length (f t x) = length t) ->
  (forall t x, (l < length t)%nat -> Py.item (f t x) l == Py.item t l + g x) ->
  (l < size)%nat -> Py.item (fold_left f xs (repeat 0 size)) l == Py.sum (map g xs).
Proof.
  intros kept adds L. induction xs as [|x xs IH] using rev_ind; [unfold Py.item; cbn [fold_left]; now rewrite (nth_repeat 0)|].
  rewrite fold_left_app, map_app, Sum_app, <- IH. cbn [fold_left]. rewrite adds; [cbn; lra|].
  now rewrite loop_length, repeat_length.
Qed.

(** * Flows *)

Definition outflow (l : nat) (arc : nat * nat * Q) : Q :=
  let '(n, m, x) := arc in (if (l =? n)%nat then x else 0) - (if (l =? m)%nat then x else 0).

Lemma net_outflow_length size pairs flow : length (net_outflow size pairs flow) = size.
Proof. unfold net_outflow. rewrite loop_length by same_length. apply repeat_length. Qed.

Lemma net_outflow_item size pairs flow l :
  (l < size)%nat -> Py.item (net_outflow size pairs flow) l == Py.sum (map (outflow l) (combine pairs flow)).
Proof.
  apply loop_adds; [same_length|]. intros t [[n m] x] L. cbv zeta. unfold outflow.
  destruct (negb _); rewrite !put_item, put_length; points; subst; lra.
Qed.

Lemma net_outflow_ok size pairs flow :
  length pairs = length flow -> (forall n m, In (n, m) pairs -> (n < size /\ m < size)%nat) ->
  net_outflow'ok size pairs flow = true.
Proof.
  intros long inside. unfold net_outflow'ok. checks; [easy|]. apply loop_ok; [same_length|].
  intros t [[n m] x] []%in_combine_l%inside. rewrite repeat_length. intros <-. cbv zeta.
  destruct (negb _) eqn:E; [revert E | rewrite put_length]; now points.
Qed.

(** No flow upwards leaves an upward closed set. *)
Lemma net_outflow_closed size leq pairs flow R :
  (forall n m x, In ((n, m), x) (combine pairs flow) -> (n < size)%nat /\ (m < size)%nat /\ leq n m = true /\ 0 <= x) ->
  upward_closed size leq R -> sum_over size R (Py.item (net_outflow size pairs flow)) <= 0.
Proof.
  intros arcs closed. rewrite (sum_over_same _ _ _ _ (net_outflow_item size pairs flow)).
  induction (combine pairs flow) as [|[[n m] x] rest IH]; [now rewrite sum_over_zero|].
  destruct (arcs n m x (in_eq _ _)) as (N & M & up & mass). cbn [map Py.sum fold_right outflow].
  rewrite sum_over_plus, sum_over_minus. unfold Py.sum in IH. rewrite IH by auto using in_cons.
  rewrite !sum_over_delta by easy. specialize (closed n m N M up).
  destruct (R n); [rewrite closed by easy | destruct (R m)]; lra.
Qed.

(** * Matrices *)

Lemma Sum_permuted xs ys : Permutation xs ys -> Py.sum xs == Py.sum ys.
Proof. induction 1; rewrite ?Sum_cons; lra. Qed.

Section Entries.
  Context {size : nat} {A : Matrix.t} (made : sized size A).
  Variable entries : list (nat * nat * Q).
  Hypothesis listed : Permutation entries (Py.items (Matrix.entries A)).

  Lemma entries_inside n m x : In (n, m, x) entries -> (n < size /\ m < size)%nat.
  Proof. rewrite listed. intros (p & [= -> _] & I)%in_map_iff. now apply (stored_inside made). Qed.

  Lemma entries_sum (chosen : nat -> nat -> bool) :
    Py.sum [(if chosen n m then x else 0) for (n, m, x) in entries]
    == sum size (row size (fun n m => if chosen n m then Matrix.entry A n m else 0)).
  Proof.
    rewrite (Sum_permuted _ _ (Permutation_map _ listed)). unfold Py.items.
    rewrite map_map, (Sum_pairs _ _ size (set_NoDup _) (stored_inside made)).
    apply sum_ext. intros n _. apply sum_ext. intros m _.
    destruct (mem_spec (n, m) (Py.set (map fst (Matrix.entries A)))) as [|N]; [easy|].
    unfold Matrix.entry, Matrix.get. rewrite get_missing by easy. now destruct (chosen n m).
  Qed.

  Lemma row_totals_sums :
    row_totals'ok size entries = true /\ length (row_totals size entries) = size /\
    same size (Py.item (row_totals size entries)) (Py.item (Matrix.row_sums A)).
  Proof.
    unfold row_totals'ok, row_totals. cbv zeta. split; [|split].
    - apply loop_ok; [same_length|]. intros t [[n m] x] []%entries_inside ->. rewrite repeat_length. now points.
    - rewrite loop_length by same_length. apply repeat_length.
    - intros l L. rewrite (loop_adds _ (fun '(n, m, x) => if (l =? n)%nat then x else 0)); [| same_length | | easy].
      + rewrite (entries_sum (fun n _ => l =? n)%nat), (row_sums_item made), (sum_single _ _ l) by
          (try easy; intros; apply sum_zero; intros; now points).
        apply sum_ext. intros. now points.
      + intros t [[n m] x] ?. rewrite put_item. points; subst; lra.
  Qed.

  Lemma column_totals_sums :
    column_totals'ok size entries = true /\ length (column_totals size entries) = size /\
    same size (Py.item (column_totals size entries)) (Py.item (Matrix.column_sums A)).
  Proof.
    unfold column_totals'ok, column_totals. cbv zeta. split; [|split].
    - apply loop_ok; [same_length|]. intros t [[n m] x] []%entries_inside ->. rewrite repeat_length. now points.
    - rewrite loop_length by same_length. apply repeat_length.
    - intros l L. rewrite (loop_adds _ (fun '(n, m, x) => if (l =? m)%nat then x else 0)); [| same_length | | easy].
      + rewrite (entries_sum (fun _ m => l =? m)%nat), (column_sums_item made) by easy. apply sum_ext. intros n _.
        unfold row. rewrite (sum_single _ _ l); [| easy | intros]; now points.
      + intros t [[n m] x] ?. rewrite put_item. points; subst; lra.
  Qed.
End Entries.

Lemma total_difference_apart size a b :
  (forall n m, In (n, m) (Py.keys a) \/ In (n, m) (Py.keys b) -> (n < size /\ m < size)%nat) ->
  total_difference a b == apart2 size (fun n m => Py.get a (n, m)) (fun n m => Py.get b (n, m)).
Proof.
  intro inside. unfold total_difference. rewrite (Sum_pairs _ _ size); [| apply set_NoDup | intros n m ?%keys_merge; auto].
  apply sum_ext. intros n _. apply sum_ext. intros m _.
  destruct (mem_spec (n, m) (Py.keys (Py.merge a b))) as [|out]; [reflexivity|]. rewrite keys_merge in out.
  now rewrite !get_missing by tauto.
Qed.
