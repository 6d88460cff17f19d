(** * On data with finite support, the generated predicates, α, Φ, S and runs are the paper's *)

From Nawrotzki Require Export Code.Algorithm Bridge.Finite.

(** ** A list or a matrix of the code is the lift of its entries *)

Lemma measure_lift unit size mu : length mu = size -> real_measure unit mu = lift unit size (Py.item mu).
Proof.
  intros long. extensionality n. unfold real_measure, real_masses, lift. cases; [easy|].
  rewrite item_outside by lia. apply real_0.
Qed.

Lemma matrix_lift unit size A : sized size A -> real_matrix unit A = lift2 unit size (Matrix.entry A).
Proof.
  intros made. apply matrix_ext. intros n m. unfold real_matrix, lift2, lift.
  cases; [easy|..]; rewrite (entry_outside made) by lia; apply real_0.
Qed.

Lemma real_matrix_l1 unit size A : sized size A -> l1 (real_matrix unit A).
Proof. intros ->%(matrix_lift unit). summable. Qed.

(** (15) *)
Lemma diagonal_real unit mu :
  diagonal (real_measure unit mu) = real_matrix unit (Generated.diagonal mu).
Proof.
  apply matrix_ext. intros n m. unfold diagonal, real_matrix. rewrite diagonal_entry.
  cases; now rewrite ?real_0.
Qed.

Lemma firstn_seq j : forall start k, (j <= k)%nat -> firstn j (seq start k) = seq start j.
Proof.
  induction j as [|j step]; [easy|]. intros start [|k] early; [lia|]. simpl. now rewrite step by lia.
Qed.

Section Data.
  Context {leq : nat -> nat -> Prop} {order : FiniteOrder.t} {unit : Q}.
  Notation size := (FiniteOrder.size order).
  Hypotheses (positive : (0 < unit)%Q) (ordered : partial_order leq).
  Hypothesis agreeing : agree size leq (FiniteOrder.leq order).

  Lemma conditions_real mu nu Lambda :
    length mu = size -> fit order nu Lambda -> same_conditions leq order unit mu nu Lambda.
  Proof.
    intros mu_long data. pose proof data as (valid & nu_long & made). unfold same_conditions.
    rewrite !(measure_lift _ size), (matrix_lift _ size), row_lift, column_lift by easy.
    repeat match goal with |- _ /\ _ => split end.
    - rewrite (is_distribution_measure mu_long). now apply distribution_lift.
    - rewrite dominated_iff. now apply dominated_lift.
    - rewrite (is_distribution_matrix made). now apply joint_distribution_lift.
    - rewrite (moves_upwards_iff _ made). now apply upwards_lift.
    - rewrite (has_row_sums_iff made) by easy. now apply same_lift.
    - rewrite (has_column_sums_iff made) by easy. now apply same_lift.
    - rewrite (is_coupling_iff _ made) by easy. now apply coupling_lift.
    - rewrite (diagonal_on_S data). apply givers_lift; auto using valid_partial_order.
  Qed.

  Lemma step_real nu Lambda : fit order nu Lambda -> same_step leq order unit nu Lambda.
  Proof.
    intros data. pose proof data as (valid & nu_long & made). unfold same_step.
    rewrite (measure_lift _ size), (matrix_lift _ size Lambda) by easy. split; intros n m.
    - intros has_n has_m. split.
      + now apply (alpha_lift positive ordered agreeing), alpha_is_alpha.
      + rewrite (matrix_lift _ size) by now apply (phi_fit data).
        now apply (step_lift positive ordered agreeing), phi_step.
    - rewrite (S_In data). apply S_lift; auto using valid_partial_order.
  Qed.

  (** (14), along a list of pairs *)
  Lemma along_real nu Lambda pairs :
    fit order nu Lambda -> (forall n m, In (n, m) pairs -> n < size /\ m < size)%nat ->
    along leq (real_measure unit nu) (real_matrix unit Lambda) pairs
    = real_matrix unit (Py.last (Generated.iterate order nu Lambda pairs unit)).
  Proof.
    intros data inside. destruct (iterate_run order nu unit Lambda pairs data inside) as [final ran].
    rewrite (measure_lift _ size), !(matrix_lift _ size) by (apply final || apply data).
    now apply (run_lift positive ordered agreeing).
  Qed.

  Lemma run_real mu nu Lambda :
    length mu = size -> fit order nu Lambda -> same_run leq order unit mu nu Lambda.
  Proof.
    intros mu_long data. split; [apply diagonal_real|]. intros pairs k within.
    assert (inside : forall j n m, (j <= k -> In (n, m) (map pairs (seq 0 j)) -> n < size /\ m < size)%nat).
    { intros j n m early (i & at_i & ?%in_seq)%in_map_iff. apply within_iff. rewrite <- at_i.
      apply within. lia. }
    cbv zeta. split.
    - rewrite <- (tabulate_items (Generated.iterate _ _ _ _ _)), map_map.
      rewrite iterate_length, map_length, seq_length, Nat.add_1_r.
      apply map_ext_in. intros j early%in_seq.
      rewrite iterate_item, firstn_map by (rewrite map_length, seq_length; lia).
      rewrite firstn_seq, iterate_along by lia.
      apply along_real; [easy|]. intros n m. apply inside. lia.
    - rewrite iterate_along, diagonal_real. apply along_real; [|eauto].
      apply diagonal_fit; (apply data || easy).
  Qed.
End Data.
