(** checker.py: what a coupling may get wrong within a tolerance, and what still follows. *)

From Nawrotzki Require Export Code.Checker.

Notation error findings := (Py.sum [Qabs (Finding.actual f - Finding.expected f) for f in findings]).

Lemma Sum_filter {X} (f : X -> Q) chosen xs :
  Py.sum (map f (filter chosen xs)) == Py.sum [(if chosen x then f x else 0) for x in xs].
Proof. induction xs as [|x xs IH]; cbn [filter map]; [easy|]. destruct (chosen x); cbn [map]; rewrite !Sum_cons; lra. Qed.

Lemma clauses_within T clauses :
  0 <= T ->
  concat [[f for f in findings] for findings in clauses if (T <? error findings)] = []
  <-> Forall (fun findings => error findings <= T) clauses.
Proof.
  intro. induction clauses as [|findings clauses IH]; [easy|]. rewrite Forall_cons_iff, <- IH. cbn [filter].
  destruct (Qle_bool _ T) eqn:E; cbn [negb]; [apply Qle_bool_iff in E; tauto|].
  rewrite <- not_true_iff_false, Qle_bool_iff in E. now destruct findings.
Qed.

Lemma _differences_error clause sums wanted size f :
  length sums = size -> length wanted = size -> same size (Py.item sums) f ->
  error (_differences clause sums wanted) == apart size f (Py.item wanted).
Proof.
  intros E F equal. unfold _differences.
  rewrite (enumerate_tabulate (junk := (0, 0))), combine_length, E, F, Nat.min_id, map_map, Sum_filter, map_map, Sum_tabulate.
  apply sum_ext. intros n N. rewrite <- (equal n N). replace (Py.item (combine sums wanted) n) with (Py.item sums n, Py.item wanted n)
    by (symmetry; apply combine_nth; congruence).
  destruct (Qeq_bool _ _) eqn:same; [apply Qeq_bool_iff in same | reflexivity].
  cbn [negb]. qlra.
Qed.

Section Coupling.
  Variables (order : FiniteOrder.t) (mu nu : list Q) (A : Matrix.t) (unit T : Q).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation x := (Matrix.entry A).
  Hypotheses (mu_long : length mu = size) (nu_long : length nu = size) (made : sized size A).

  Lemma check_coupling_within :
    0 <= T ->
    check_coupling order mu nu A unit T = []
    <-> sum size (row size (fun n m => Qmax 0 (- x n m))) <= T /\ Qabs (sum size (row size x) - unit) <= T /\
        sum size (row size (fun n m => if leq n m then 0 else Qabs (x n m))) <= T /\
        apart size (row size x) (Py.item mu) <= T /\ apart size (column size x) (Py.item nu) <= T.
  Proof.
    intro. unfold check_coupling. cbv zeta. rewrite check_coupling_support, clauses_within, !Forall_cons_iff, Forall_nil_iff by easy.
    rewrite (_differences_error _ _ _ _ _ (row_sums_size made) mu_long (row_sums_same made)),
      (_differences_error _ _ _ _ _ (column_sums_size made) nu_long (column_sums_same made)).
    match goal with |- ?a <= _ /\ ?b <= _ /\ ?c <= _ /\ _ <-> ?a' <= _ /\ ?b' <= _ /\ ?c' <= _ /\ _ =>
      enough (a == a' /\ b == b' /\ c == c') as (-> & -> & ->) by tauto
    end.
    split; [|split].
    - unfold Py.items. rewrite map_map, Sum_filter, map_map, (Sum_pairs _ _ size (set_NoDup _) (stored_inside made)).
      apply sum_ext. intros n _. apply sum_ext. intros m _. cbn [Finding.actual Finding.expected].
      change (Py.get (Matrix.entries A) (n, m)) with (x n m). fold (stored A).
      destruct (entry_cases A n m) as [->%mem_iff | ->]; [|now destruct (Py.mem _ _)].
      destruct (x n m <? 0) eqn:E; [apply Qlt_bool_iff in E | apply Qlt_bool_false in E]; revert E; clear; qlra.
    - cbn [map Finding.actual Finding.expected]. now rewrite Sum_cons, (values_sum made), Qplus_0_r.
    - unfold FiniteOrder.unrelated. rewrite map_map, (Sum_pairs _ _ size (set_NoDup _)).
      2: { intros n m I. apply set_In, filter_In in I. now apply (support_inside made). }
      apply sum_ext. intros n _. apply sum_ext. intros m _. cbn [Finding.actual Finding.expected]. fold (x n m).
      destruct (Py.mem _ _) eqn:E; [apply mem_iff in E | apply mem_false in E]; rewrite set_In, filter_In, support_In in E;
        cbn [fst snd] in E; destruct (leq n m); try easy; [clear; qlra|].
      destruct (Qeq_dec (x n m) 0) as [->|]; tauto || easy.
  Qed.

  (** Only mass that is negative, or that does not move upwards, can empty an upward closed set. *)
  Lemma check_coupling_gap R :
    0 <= T -> check_coupling order mu nu A unit T = [] -> upward_closed size leq R ->
    sum_over size R (Py.item mu) - sum_over size R (Py.item nu) <= 4 * T.
  Proof.
    intros nonneg (signs & _ & support & rows & columns)%(check_coupling_within nonneg) closed.
    rewrite <- (apart_sum_over _ R) in rows, columns. apply Qabs_Qle_condition in rows, columns.
    enough (sum_over size R (row size x) - sum_over size R (column size x)
            <= sum size (row size (fun n m => Qmax 0 (- x n m)))
               + sum size (row size (fun n m => if leq n m then 0 else Qabs (x n m)))) by lra.
    clear - closed. unfold column, row. rewrite !sum_over_swap. unfold sum_over at 1.
    rewrite sum_swap, <- sum_minus, <- sum_plus. apply sum_le. intros n N. unfold sum_over.
    rewrite <- sum_minus, <- sum_plus. apply sum_le. intros m M. specialize (closed n m N M).
    destruct (R n), (R m), (leq n m); try (now discriminate closed); clear; qlra.
  Qed.
End Coupling.
