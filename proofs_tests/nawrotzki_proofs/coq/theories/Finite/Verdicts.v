(** The proofs of Statements/Verdicts.v. *)

From Nawrotzki Require Export Code.Certificates Code.Tolerance Finite.Support Statements.Verdicts.

Lemma certified_run : Verdicts.certified_run.
Proof.
  intros P unit mu nu A line pairs (valid & F & made) E inside accepted.
  apply check_certificate_sound in accepted as [right equal]; [|easy..].
  pose proof right as ([nonneg total] & _ & rows & columns).
  assert (distribution (size P) unit (at_ mu)).
  { apply (distribution_ext _ _ _ _ rows). split; [intros; apply sum_nonneg; auto | easy]. }
  assert (distribution (size P) unit (at_ nu)).
  { apply (distribution_ext _ _ _ _ columns). split; [intros; apply sum_nonneg; auto | now rewrite sum_columns]. }
  split; [now apply coupling_dominance in right|]. split; [apply iterate_ok; auto using diagonal_fit, diagonal_ready|].
  destruct (nawrotzki_run P nu unit mu valid E F _ inside) as [(_ & _ & final) _]. intros n m.
  destruct (Nat.lt_ge_cases (Nat.max n m) (size P)); [symmetry; apply equal; lia|].
  now rewrite (entry_outside made), (entry_outside final) by lia.
Qed.

Lemma certifiable_run : Verdicts.certifiable_run.
Proof.
  intros P unit mu nu A pairs (valid & E & F & first & second & above) made inside equal finishes.
  assert (result : same2 (size P) (entry A) (entry (nawrotzki P mu nu (sequence P pairs) unit))) by now intros n m _ _.
  apply check_certificate_complete; try easy. destruct finishes as [covered | columns].
  - eapply coupling_ext; [| | | apply same2_sym, result | apply nawrotzki_coupling]; try easy. now apply nawrotzki_requires.
  - destruct (nawrotzki_run P nu unit mu valid E F _ inside) as [_ ran].
    apply (run_from_diagonal _ _ unit (at_ mu)) in ran as (? & ? & ? & _);
      [| now apply valid_partial_order | easy | apply second | apply diagonal_is_diagonal].
    eapply coupling_ext; [| | | apply same2_sym, result |]; try easy. do 3 (split; [easy|]).
    eapply same_trans; [apply column_ext, same2_sym, result | easy].
Qed.

Lemma any_line : Verdicts.any_line.
Proof. intros P unit mu nu A line pairs (? & ? & ?) ?. split; [reflexivity | now apply check_certificate_ok]. Qed.

Lemma certified_step : Verdicts.certified_step.
Proof.
  intros P nu A n m a R pairs flow data N M distinct inside long accepted. pose proof data as (valid & F & made).
  split; [apply check_alpha_ok; try easy; apply (column_sums_size made)|].
  revert accepted. apply check_alpha_sound; try easy. generalize (alpha_is_alpha data n m N M).
  apply is_alpha_ext; try easy. intros l L. now rewrite (column_sums_item made).
Qed.

Theorem checker_run : Verdicts.checker_run.
Proof. exact (conj certified_run (conj certifiable_run (conj any_line certified_step))). Qed.

Lemma nearly_a_coupling : Verdicts.nearly_a_coupling.
Proof.
  intros P unit mu nu A T (_ & F & made) E ?. split; [now apply check_coupling_ok|].
  split; [now apply check_coupling_within | intros; now apply (check_coupling_gap _ _ _ A unit)].
Qed.

Lemma nearly_a_witness : Verdicts.nearly_a_witness.
Proof.
  intros P mu nu R stated T valid E F distinct ?. split; [now apply check_refusal_ok|].
  rewrite check_refusal_within by easy. unfold set_on. split; [|intuition lia].
  intros (inside & ? & ? & ? & ?). enough (length R <= size P)%nat by intuition lia.
  rewrite <- (range_length (size P)). apply NoDup_incl_length; [easy | now intros l ?%inside%range_In].
Qed.

Theorem checker_tolerance : Verdicts.checker_tolerance.
Proof. exact (conj nearly_a_coupling nearly_a_witness). Qed.

Lemma unrelated_In P pairs n m : In (n, m) (FiniteOrder.unrelated P pairs) <-> In (n, m) pairs /\ leq P n m = false.
Proof. unfold FiniteOrder.unrelated. now rewrite set_In, filter_In, negb_true_iff. Qed.

Lemma is_sieve P pairs kept :
  (forall n m, (In (n, m) kept -> In (n, m) pairs) /\ (In (n, m) pairs -> leq P n m = false -> In (n, m) kept)) ->
  sieve P pairs kept.
Proof. intro keeps. split; intros [n m]; [|intros []%unrelated_In]; now apply keeps. Qed.

Lemma by_sweeps : Verdicts.by_sweeps.
Proof.
  intros P successors line pairs width valid inside wide rows listed kept.
  destruct (without_path_spec P valid _ rows listed _ inside line width wide) as [ok keeps]. cbv zeta in keeps.
  assert (sieve P pairs kept) by (apply is_sieve; intros n m; split; apply keeps).
  do 2 (split; [easy|]). intros [lined up]. split; [easy|]. intros [n m] I. apply unrelated_In.
  split; apply keeps; try easy; [now apply is_line_iff|]. intros i j (N & M & ?)%generators_inside; [|easy].
  apply (positions_spec lined) in N as [? N], M as [? M]. apply up; now rewrite ?N, ?M.
Qed.

Lemma by_walks : Verdicts.by_walks.
Proof.
  intros P pairs steps valid _ upwards. destruct (without_walk_spec P valid pairs steps); [|auto using is_sieve].
  now intros i n m [? ?%generators_inside]%upwards.
Qed.

Lemma by_hubs : Verdicts.by_hubs.
Proof.
  intros P pairs hubs lower upper valid inside points long arcs.
  destruct (without_hub_spec P valid pairs inside hubs lower upper); auto using is_sieve, generators_inside.
  now intros l ?%points%points_In.
Qed.

Lemma by_coordinates : Verdicts.by_coordinates.
Proof.
  intros P pairs axes inside long compares. rewrite Forall_forall in long.
  destruct (without_rise_spec P pairs inside axes long) as [ok keeps]. split; [easy|].
  assert (equal : forall n m, In (n, m) (without_rise pairs axes) <-> In (n, m) pairs /\ leq P n m = false).
  { intros n m. rewrite keeps. split; intros [I E]; destruct (inside n m I); [rewrite compares | rewrite <- compares]; easy. }
  split; [apply is_sieve; intros n m | intros [n m]]; rewrite ?unrelated_In, equal; tauto.
Qed.

Lemma by_totals : Verdicts.by_totals.
Proof. intros P A entries made listed. split; [now apply row_totals_sums | now apply column_totals_sums]. Qed.

Lemma by_differences : Verdicts.by_differences.
Proof.
  intros A B first second. split; [reflexivity|]. apply total_difference_apart.
  intros n m [?%(stored_inside (conj first eq_refl)) | ?%(stored_inside (conj second eq_refl))]; lia.
Qed.

Theorem checker_support : Verdicts.checker_support.
Proof. exact (conj by_sweeps (conj by_walks (conj by_hubs (conj by_coordinates (conj by_totals by_differences))))). Qed.
