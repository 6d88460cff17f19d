(** algorithm.py: [iterate] is a run of (14), and [nawrotzki] ends in a coupling. *)

From Nawrotzki Require Export Code.Step Code.Enumeration.

(** * (15) *)

Lemma diagonal_In mu n m x :
  In ((n, m), x) (Matrix.entries (diagonal mu)) <-> m = n /\ (n < length mu)%nat /\ x = Py.item mu n.
Proof.
  unfold diagonal. cbn [Matrix.entries]. rewrite dict_In, in_map_iff. split.
  - now intros ([l y] & [= <- <- <-] & I%enumerate_In).
  - intros (-> & I%enumerate_In). now exists (n, x).
Qed.

Lemma diagonal_sized mu : sized (length mu) (diagonal mu).
Proof. apply sized_iff. split; [|easy]. now intros n m (x & (-> & N & _)%diagonal_In)%keys_In. Qed.

Lemma diagonal_entry mu n m : Matrix.entry (diagonal mu) n m = if (n =? m)%nat then Py.item mu n else 0.
Proof.
  unfold Matrix.entry, Matrix.get.
  destruct (get_cases (Matrix.entries (diagonal mu)) (n, m)) as [(-> & _ & ->)%diagonal_In | [out ->]].
  - now rewrite Nat.eqb_refl.
  - destruct (Nat.eqb_spec n m) as [<-|]; [|easy]. rewrite item_outside; [easy|].
    apply Nat.nlt_ge. intro N. apply out, keys_In. eexists. now apply diagonal_In.
Qed.

Lemma diagonal_is_diagonal size mu : is_diagonal size (Py.item mu) (Matrix.entry (diagonal mu)).
Proof. intros n m _ _. now rewrite diagonal_entry. Qed.

Lemma diagonal_ok mu : diagonal'ok mu = true.
Proof.
  pose proof (diagonal_sized mu) as made. unfold diagonal'ok, diagonal'safe, diagonal'ensure_2. checks.
  - apply made.
  - now apply (has_row_sums_ok made).
  - easy.
  - apply (has_row_sums_iff made); [easy|]. apply diagonal_row, diagonal_is_diagonal.
  - apply support_In in H. rewrite diagonal_entry in H. revert H. points. now intros [].
Qed.

(** * (14) *)

Section Runs.
  Variables (order : FiniteOrder.t) (nu : list Q) (unit : Q).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation inside pairs := (forall n m, In (n, m) pairs -> (n < size /\ m < size)%nat).

  Lemma iterate_nonempty Lambda pairs : Py.nonempty (iterate order nu Lambda pairs unit) = true.
  Proof. now destruct pairs. Qed.

  Lemma iterate_item Lambda pairs k :
    (k <= length pairs)%nat ->
    Py.item (iterate order nu Lambda pairs unit) k = Py.last (iterate order nu Lambda (firstn k pairs) unit).
  Proof. intro. unfold iterate. now rewrite accumulate_item, accumulate_last. Qed.

  Lemma iterate_run Lambda pairs :
    fit order nu Lambda -> inside pairs ->
    let final := Py.last (iterate order nu Lambda pairs unit) in
    fit order nu final /\ run size leq (Py.item nu) pairs (Matrix.entry Lambda) (Matrix.entry final).
  Proof.
    unfold iterate. rewrite accumulate_last. revert Lambda.
    induction pairs as [|[n m] pairs IH]; intros Lambda data H; [split; [easy | constructor]|].
    destruct (H n m (in_eq _ _)) as [N M].
    destruct (IH _ (phi_fit data n m unit N M)) as [final ran]; [auto using in_cons|].
    split; [exact final|]. econstructor; [now apply (phi_step data n m unit) | exact ran].
  Qed.

  Lemma iterate_requires Lambda pairs :
    fit order nu Lambda ->
    iterate'requires order nu Lambda pairs unit = true <-> pairs = [] \/ ready order nu Lambda unit.
  Proof.
    intro data. pose proof data as (_ & long & made). unfold iterate'requires, iterate'require_1.
    now rewrite orb_true_iff, !andb_true_iff, Nat.eqb_eq, length_zero_iff_nil,
      (nonnegative_measure long), (is_distribution_matrix made), (diagonal_on_S data).
  Qed.

  Lemma iterate_safe Lambda pairs :
    fit order nu Lambda -> inside pairs -> iterate'safe order nu Lambda pairs unit = true.
  Proof.
    intros data H. unfold iterate'safe. checks; auto using S_ok, diagonal_on_S_ok.
    apply iterate_requires in H0 as [-> | start]; [easy | | easy]. revert Lambda data start.
    induction pairs as [|[n m] pairs IH]; intros Lambda data start; [easy|].
    destruct (H n m (in_eq _ _)) as [N M]. cbn [Py.accumulate_ok].
    checks; [now apply phi_ok | apply IH; auto using in_cons, phi_fit, phi_ready].
  Qed.

  Lemma iterate_length Lambda pairs : length (iterate order nu Lambda pairs unit) = (length pairs + 1)%nat.
  Proof. unfold iterate. rewrite accumulate_length. lia. Qed.

  Lemma iterate_ok Lambda pairs :
    fit order nu Lambda -> inside pairs -> pairs = [] \/ ready order nu Lambda unit ->
    iterate'ok order nu Lambda pairs unit = true.
  Proof.
    intros. unfold iterate'ok, iterate'ensure_1.
    checks; [now apply iterate_safe | now apply iterate_requires | apply iterate_length].
  Qed.

  (** * Theorem 2 *)

  Variable mu : list Q.
  Hypotheses (valid : FiniteOrder.valid order = true) (mu_long : length mu = size) (nu_long : length nu = size).

  Lemma diagonal_fit : fit order nu (diagonal mu).
  Proof. split; [easy|]. split; [easy|]. rewrite <- mu_long. apply diagonal_sized. Qed.

  Lemma diagonal_ready :
    distribution size unit (Py.item mu) -> distribution size unit (Py.item nu) -> ready order nu (diagonal mu) unit.
  Proof.
    intros first [masses _]. pose proof (diagonal_is_diagonal size mu). split; [easy|].
    split; [eapply diagonal_distribution2 | eapply diagonal_diagonal_columns]; eassumption.
  Qed.

  Lemma nawrotzki_requires pairs :
    nawrotzki'requires order mu nu pairs unit = true
    <-> distribution size unit (Py.item mu) /\ distribution size unit (Py.item nu) /\
        dominance size leq (Py.item mu) (Py.item nu) /\ covers size leq pairs.
  Proof.
    assert (covered : nawrotzki'require_6 order mu nu pairs unit = true <-> covers size leq pairs).
    { unfold nawrotzki'require_6. rewrite subset_iff, strict_pairs_walk. setoid_rewrite set_In. split.
      - intros H n m N M below. now apply H, walk_In.
      - intros H [n m] (N & M & below)%walk_In. auto. }
    unfold nawrotzki'requires, nawrotzki'require_1, nawrotzki'require_2, nawrotzki'require_3,
      nawrotzki'require_4, nawrotzki'require_5, distribution.
    rewrite !andb_true_iff, covered, dominated_iff, (nonnegative_measure mu_long),
      (nonnegative_measure nu_long), (unit_mass_measure mu_long), (unit_mass_measure nu_long). tauto.
  Qed.

  Variable pairs : list (nat * nat).
  Hypothesis within : inside pairs.
  Notation final := (nawrotzki order mu nu pairs unit).

  Lemma nawrotzki_run :
    fit order nu final /\ run size leq (Py.item nu) pairs (Matrix.entry (diagonal mu)) (Matrix.entry final).
  Proof. exact (iterate_run _ _ diagonal_fit within). Qed.

  Lemma nawrotzki_coupling :
    nawrotzki'requires order mu nu pairs unit = true ->
    coupling size leq unit (Py.item mu) (Py.item nu) (Matrix.entry final) /\
    forall n m, ~ active size leq (room size (Py.item nu) (Matrix.entry final)) n m.
  Proof.
    intros (? & ? & ? & ?)%nawrotzki_requires.
    eapply theorem_2; [now apply valid_partial_order | eassumption.. | apply diagonal_is_diagonal | apply nawrotzki_run].
  Qed.

  Lemma nawrotzki_safe : nawrotzki'safe order mu nu pairs unit = true.
  Proof.
    destruct nawrotzki_run as [data _]. pose proof data as (_ & _ & made). unfold nawrotzki'safe.
    checks; eauto using dominated_ok, strict_pairs_ok, diagonal_ok, iterate_nonempty, moves_upwards_ok,
      has_row_sums_ok, has_column_sums_ok, S_ok.
    apply nawrotzki_requires in H as (? & ? & _). auto using iterate_ok, diagonal_fit, diagonal_ready.
  Qed.

  Lemma nawrotzki_ok :
    nawrotzki'requires order mu nu pairs unit = true -> nawrotzki'ok order mu nu pairs unit = true.
  Proof.
    intro required. destruct (nawrotzki_coupling required) as [([entries total] & up & rows & columns) still].
    destruct nawrotzki_run as [data _]. pose proof data as (_ & _ & made). unfold nawrotzki'ok. checks.
    - apply nawrotzki_safe.
    - exact required.
    - now apply (nonnegative_matrix made).
    - now apply (unit_mass_matrix made).
    - now apply (moves_upwards_iff _ made).
    - now apply (has_row_sums_iff made).
    - now apply (has_column_sums_iff made).
    - apply empty_iff. intros [n m]. now rewrite (S_In data).
  Qed.
End Runs.
