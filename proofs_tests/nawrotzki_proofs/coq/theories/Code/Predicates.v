(** conditions.py: each predicate is true if and only if its condition holds, and raises nothing. *)

From Nawrotzki Require Export Rational.Perturb Code.Objects Generated.

(** * (1), (3) and (10) *)

Section Measures.
  Context {size : nat} {mu : list Q} (long : length mu = size).

  Lemma nonnegative_measure :
    nonnegative (Masses.measure mu) = true <-> forall n, (n < size)%nat -> 0 <= Py.item mu n.
  Proof.
    unfold nonnegative. rewrite all_map, <- long. setoid_rewrite Qle_bool_iff. split.
    - intros H n N. now apply H, item_In.
    - intros H x (n & N & <-)%In_item. auto.
  Qed.

  Lemma unit_mass_measure unit : unit_mass (Masses.measure mu) unit = true <-> sum size (Py.item mu) == unit.
  Proof. unfold unit_mass. now rewrite Qeq_bool_iff, Sum_items, <- long. Qed.

  Lemma is_distribution_measure unit :
    is_distribution (Masses.measure mu) unit = true <-> distribution size unit (Py.item mu).
  Proof. unfold is_distribution. now rewrite andb_true_iff, nonnegative_measure, unit_mass_measure. Qed.

  Lemma supported_in_measure L :
    supported_in (Masses.measure mu) L = true <-> supported size (indicator L) (Py.item mu).
  Proof.
    unfold supported_in. rewrite all_filter, <- long. split.
    - intros H n N out. apply Qeq_bool_iff, (H (n, _)); [now apply enumerate_In | now rewrite out].
    - intros H [n x] [N ->]%enumerate_In out%negb_true_iff. now apply Qeq_bool_iff, H.
  Qed.
End Measures.

Lemma nonnegative_entries A : nonnegative (Masses.matrix A) = true <-> forall n m, 0 <= Matrix.entry A n m.
Proof.
  unfold nonnegative, Masses.values, Matrix.values. rewrite map_map, all_map.
  setoid_rewrite Qle_bool_iff. split; [|intros H [n m] _; apply H].
  intros H n m. destruct (entry_cases A n m) as [| ->]; [now apply H | easy].
Qed.

Section Matrices.
  Context {size : nat} {A : Matrix.t} (made : sized size A).

  Lemma nonnegative_matrix :
    nonnegative (Masses.matrix A) = true
    <-> forall n m, (n < size)%nat -> (m < size)%nat -> 0 <= Matrix.entry A n m.
  Proof.
    rewrite nonnegative_entries. split; [auto|]. intros H n m.
    destruct (entry_cases A n m) as [[]%(stored_inside made) | ->]; [auto | easy].
  Qed.

  Lemma unit_mass_matrix unit :
    unit_mass (Masses.matrix A) unit = true <-> sum size (row size (Matrix.entry A)) == unit.
  Proof. unfold unit_mass, Masses.values. now rewrite Qeq_bool_iff, (values_sum made). Qed.

  Lemma is_distribution_matrix unit :
    is_distribution (Masses.matrix A) unit = true <-> distribution2 size unit (Matrix.entry A).
  Proof. unfold is_distribution. now rewrite andb_true_iff, nonnegative_matrix, unit_mass_matrix. Qed.

  (** * (5), (6), (11) and (17) *)

  Lemma row_sums_size : length (Matrix.row_sums A) = size.
  Proof. rewrite row_sums_length. apply made. Qed.

  Lemma column_sums_size : length (Matrix.column_sums A) = size.
  Proof. rewrite column_sums_length. apply made. Qed.

  Lemma has_row_sums_iff mu :
    length mu = size -> has_row_sums A mu = true <-> same size (row size (Matrix.entry A)) (Py.item mu).
  Proof.
    intro long. unfold has_row_sums. rewrite (all_combine _ _ size row_sums_size long).
    split; intros H n N; specialize (H n N); now rewrite (row_sums_item made) in *.
  Qed.

  Lemma has_column_sums_iff nu :
    length nu = size -> has_column_sums A nu = true <-> same size (column size (Matrix.entry A)) (Py.item nu).
  Proof.
    intro long. unfold has_column_sums. rewrite (all_combine _ _ size column_sums_size long).
    split; intros H n N; specialize (H n N); now rewrite (column_sums_item made) in *.
  Qed.

  Lemma has_row_sums_ok mu : length mu = size -> has_row_sums'ok A mu = true.
  Proof. intro. apply Nat.eqb_eq. now rewrite row_sums_size. Qed.

  Lemma has_column_sums_ok nu : length nu = size -> has_column_sums'ok A nu = true.
  Proof. intro. apply Nat.eqb_eq. now rewrite column_sums_size. Qed.

  Lemma diagonal_on_iff R :
    (forall n, In n R -> (n < size)%nat) ->
    diagonal_on A R = true <-> forall n, In n R -> column size (Matrix.entry A) n == Matrix.entry A n n.
  Proof.
    intro inside. unfold diagonal_on. rewrite all_map. setoid_rewrite Qeq_bool_iff.
    split; intros H n I; specialize (H n I); now rewrite (column_sums_item made) in * by auto.
  Qed.

  Lemma diagonal_on_ok R : (forall n, In n R -> (n < size)%nat) -> diagonal_on'ok A R = true.
  Proof. intro. unfold diagonal_on'ok. checks. rewrite column_sums_size. auto. Qed.

  Lemma supported_in_matrix L :
    supported_in (Masses.matrix A) L = true <-> supported2 size (indicator L) (Matrix.entry A).
  Proof.
    assert (both : forall n m, Py.subset (Py.items2 (n, m)) L = Py.mem n L && Py.mem m L).
    { intros. unfold Py.subset. cbn [Py.items2 forallb fst snd]. now rewrite andb_true_r. }
    unfold supported_in. rewrite all_filter. split.
    - intros H n m _ _ out. destruct (entry_cases A n m) as [| ->]; [|easy].
      apply Qeq_bool_iff, H; [easy | now rewrite both, out].
    - intros H [n m] []%(stored_inside made) out%negb_true_iff. rewrite both in out.
      now apply Qeq_bool_iff, H.
  Qed.
End Matrices.

(** * (2) and (4) *)

Section Orders.
  Variable order : FiniteOrder.t.
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).

  Lemma is_upward_closed_iff R :
    FiniteOrder.valid order = true -> (forall n, In n R -> (n < size)%nat) ->
    is_upward_closed order R = true <-> upward_closed size leq (indicator R).
  Proof.
    intros valid inside. rewrite closed_successors by easy. unfold is_upward_closed, Py.all.
    rewrite forallb_forall. setoid_rewrite concat_map_In. setoid_rewrite in_map_iff. split.
    - intros H n m N M. apply mem_iff, H. eauto.
    - intros H b (n & N & m & <- & M). apply mem_iff. eauto.
  Qed.

  Lemma is_upward_closed_ok R : (forall n, In n R -> (n < size)%nat) -> is_upward_closed'ok order R = true.
  Proof. intro. unfold is_upward_closed'ok. checks. rewrite successors_length. auto. Qed.

  Lemma dominated_iff mu nu : dominated order mu nu = true <-> dominance size leq (Py.item mu) (Py.item nu).
  Proof.
    unfold dominated. rewrite all_map. setoid_rewrite Qle_bool_iff. split.
    - intros H T closed. rewrite <- !of_filter. now apply H, upsets_complete.
    - intros H R I. rewrite !(of_upset order) by easy. now apply H, upsets_In.
  Qed.

  Lemma dominated_ok mu nu : length mu = size -> length nu = size -> dominated'ok order mu nu = true.
  Proof. intros E F. unfold dominated'ok. rewrite E, F. checks; eauto using upsets_inside. Qed.

  Context {A : Matrix.t} (made : sized size A).

  Lemma dominated_columns nu :
    dominated order (Matrix.column_sums A) nu = true
    <-> dominance size leq (column size (Matrix.entry A)) (Py.item nu).
  Proof. rewrite dominated_iff. split; apply dominance_ext; auto using same_sym, column_sums_same. Qed.

  Lemma moves_upwards_iff : moves_upwards order A = true <-> upwards size leq (Matrix.entry A).
  Proof.
    unfold moves_upwards. rewrite all_filter. split.
    - intros H n m _ _ mass. destruct (leq n m) eqn:E; [easy|]. destruct mass.
      destruct (entry_cases A n m) as [| ->]; [|easy].
      apply Qeq_bool_iff, (H (n, m)); [easy | now rewrite E].
    - intros H [n m] [N M]%(stored_inside made) E%negb_true_iff.
      destruct (Matrix.get A (n, m) =? 0) eqn:Z; [easy|]. apply Qeq_bool_neq in Z.
      now rewrite (H n m N M Z) in E.
  Qed.

  Lemma moves_upwards_ok : moves_upwards'ok order A = true.
  Proof. unfold moves_upwards'ok. checks. now apply (stored_inside made) in H. Qed.

  Lemma is_coupling_iff mu nu unit :
    length mu = size -> length nu = size ->
    is_coupling order mu nu A unit = true <-> coupling size leq unit (Py.item mu) (Py.item nu) (Matrix.entry A).
  Proof.
    intros. unfold is_coupling.
    now rewrite !andb_true_iff, (is_distribution_matrix made), moves_upwards_iff,
      (has_row_sums_iff made), (has_column_sums_iff made).
  Qed.

  Lemma is_coupling_ok mu nu unit :
    length mu = size -> length nu = size -> is_coupling'ok order mu nu A unit = true.
  Proof.
    intros. unfold is_coupling'ok.
    checks; [apply moves_upwards_ok | now apply (has_row_sums_ok made) | now apply (has_column_sums_ok made)].
  Qed.
End Orders.

(** * (7), (8) and Remark 3. Code/Step.v has (9), which needs 𝓡(n, m). *)

Lemma no_excess_iff mu nu n : no_excess mu nu n = true <-> Py.item mu n <= Py.item nu n.
Proof. apply Qle_bool_iff. Qed.

Lemma no_deficit_iff mu nu m : no_deficit mu nu m = true <-> Py.item nu m <= Py.item mu m.
Proof. apply Qle_bool_iff. Qed.

Lemma monotone_iff A B :
  monotone A B = true <-> Rational.Step.monotone (Matrix.entry A) (Matrix.entry B).
Proof.
  unfold monotone, Matrix.stored. rewrite all_map. setoid_rewrite union_In. split.
  - intros H n m. specialize (H (n, m)). cbv beta iota in H.
    destruct (entry_cases A n m) as [|E], (entry_cases B n m) as [|F];
      [.. | rewrite E, F; now destruct (n =? m)%nat];
      destruct (n =? m)%nat; apply Qle_bool_iff; auto.
  - intros H [n m] _. specialize (H n m). destruct (n =? m)%nat; now apply Qle_bool_iff.
Qed.
