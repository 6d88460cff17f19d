(** The proofs of Statements/Finite.v: the mathematics of Rational/, carried over by Code/. *)

From Nawrotzki Require Export Finite.Support Code.Witness Code.Checker.

Theorem theorem_2 : Finite.theorem_2.
Proof.
  intros P unit mu nu (valid & E & F & first & second & above). split.
  - rewrite strict_pairs_walk. split; [now intros n m ?%walk_In | auto using walk_covers, strict_pairs_ok].
  - intros pairs inside covered.
    assert (nawrotzki'requires P mu nu pairs unit = true) by now apply nawrotzki_requires.
    split; [now apply nawrotzki_ok | now apply nawrotzki_coupling].
Qed.

Theorem proposition_5 : Finite.proposition_5.
Proof.
  intros P unit mu nu (valid & _ & _ & first & second & above) blocked.
  apply (Run.proposition_5 _ (leq P) unit); auto using valid_partial_order.
  intros n m N M below. specialize (blocked n m N M below).
  rewrite !orb_true_iff, no_excess_iff, no_deficit_iff, has_tight_set_iff in blocked by easy. tauto.
Qed.

Theorem lemma_6 : Finite.lemma_6.
Proof.
  intros P unit mu nu sets (valid & _ & _ & _ & _ & above) closed U.
  assert (inside : forall l, In l U -> (l < size P)%nat).
  { intros l (R & I%closed & L)%set_In%in_concat. now apply I. }
  assert (member : forall l, union [in_ R for R in sets] l = Py.mem l U).
  { intro l. apply eq_true_iff_eq. unfold U, union. rewrite existsb_exists, mem_iff, set_In, in_concat. split.
    - intros (? & (R & <- & I)%in_map_iff & L%mem_iff). eauto.
    - intros (R & I & L%mem_iff). exists (in_ R). split; [now apply (in_map (fun R => in_ R)) | easy]. }
  destruct (Run.lemma_6 _ _ _ _ [in_ R for R in sets] above) as [whole bound].
  { apply Forall_map, Forall_forall. intros R [[_ ?] ?]%closed. now apply is_upward_closed_iff. }
  split; [apply is_upward_closed_iff; [easy.. | revert whole; now apply upward_closed_ext]|].
  assert (value : forall R, set_on P R -> Measure.of nu R - Measure.of mu R
                                          == sum_over (size P) (in_ R) (fun l => at_ nu l - at_ mu l)).
  { intros R []. now rewrite sum_over_minus, <- !Sum_set. }
  rewrite value by (split; [apply set_NoDup | easy]).
  erewrite <- sum_over_ext, bound, map_map by (intros; try apply member; reflexivity).
  apply Sum_le. intros R [? _]%closed. now rewrite value.
Qed.

Theorem remark_8 : Finite.remark_8.
Proof.
  intros P unit nu A n m data N M. pose proof (phi_moved P nu A n m unit) as move.
  split; [now apply (phi_fit data)|].
  split; [exact (moved_support _ _ _ _ _ move)|].
  split; [exact (moved_row _ _ _ _ _ _ move N M) | exact (moved_column _ _ _ _ _ _ move N M)].
Qed.

Theorem proposition_10 : Finite.proposition_10.
Proof.
  intros P unit nu A n m data N M masses (total & columns & above) _.
  assert (start : ready P nu A unit) by easy. pose proof (phi_step data n m unit N M) as stepped.
  split; [now apply phi_ok|]. destruct (phi_ready data n m unit N M start) as (_ & ? & ?).
  split; [split; [easy|]; split; [easy | eapply step_dominance; eassumption]|].
  intros [i j]. rewrite (S_In data), (S_In (phi_fit data n m unit N M)). intro I.
  split; [eapply step_active; eassumption|]. intros [= -> ->]. revert I. eapply step_loses, stepped.
Qed.

Theorem lemma_16 : Finite.lemma_16.
Proof. intros P nu nu' A A' n m data data' N M. eapply (Perturb.lemma_16 _ _ _ _ _ _ n m); auto using alpha_is_alpha. Qed.

Theorem corollary_17 : Finite.corollary_17.
Proof.
  intros P unit nu nu' A A' pairs k data data' inside K. cbv beta zeta.
  split; [intros; apply iterate_length|]. rewrite !iterate_item by easy.
  replace (3 ^ k)%nat with (3 ^ length (firstn k pairs))%nat by now rewrite firstn_length_le.
  apply (Perturb.corollary_17 _ (leq P)); apply iterate_run; try easy; intros n m I%firstn_In; auto.
Qed.

Theorem lemma_19 : Finite.lemma_19.
Proof.
  intros P unit nu A L data [distinct inside] masses entries n m N M. pose proof data as (valid & long & made).
  apply (supported2_iff P _ _ made) in entries. rewrite <- (supported_iff P _ _ long) in masses.
  pose proof (valid_partial_order _ valid) as ordered. split; [|split].
  - intro out. eapply (lemma_19_18 _ _ _ _ _ masses entries n m); [easy.. | | now apply alpha_is_alpha].
    now rewrite <- not_true_iff_false, andb_true_iff, !mem_iff.
  - apply (supported2_iff P); [now apply (phi_fit data)|].
    eapply (lemma_19_19 _ _ _ _ _ masses entries), (phi_step data); easy.
  - intros I J below. split; [now apply R_L_ok|].
    split; [now apply R_L_sound|]. split; [now apply R_L_complete|].
    eapply infimum_unique; [now apply (slack_infimum data)|].
    eapply infimum_ext; [apply same_order_refl | apply same_refl | | ].
    + symmetry. apply min_ext. intros R (_ & part & _)%(R_L_sound (size P)); [|easy..].
      apply (slack_sum P); auto.
    + apply (lemma_19_20 _ _ _ _ _ masses entries); [easy.. | now apply mem_iff | now apply mem_iff|].
      now apply R_L_infimum.
Qed.

Theorem corollary_20 : Finite.corollary_20.
Proof.
  intros P nu A L nu_L A_L data [distinct inside] masses entries P_L point long_L same_nu made_L same_A.
  pose proof data as (valid & _ & made). pose proof (valid_partial_order _ valid) as ordered.
  assert (data_L : fit P_L nu_L A_L) by (split; [now apply restriction_valid | easy]).
  assert (points : forall i, (i < length L)%nat -> (point i < size P)%nat) by (intros; now apply inside, item_In).
  split; [now apply restriction_ok|]. intros i j I J.
  destruct (Perturb.corollary_20 (size P) (length L) point points (fun i j => item_injective L i j distinct)
              (leq P) (leq P_L) ordered (restriction_leq _ L ordered) (at_ nu) (entry A) i j
              (alpha P nu A (point i) (point j))) as [columns alphas]; try easy.
  { now apply listed_iff. }
  { intros n _. split; apply listed_iff; now intros l ?%entries. }
  split.
  - rewrite (column_sums_item made), (column_sums_item made_L), columns by auto.
    symmetry. now apply (column_ext (length L)).
  - eapply alpha_unique; [apply (proj1 alphas), (alpha_is_alpha data); auto|].
    generalize (alpha_is_alpha data_L i j I J). apply is_alpha_ext; try easy. now apply room_ext.
Qed.

Theorem definitions : Finite.definitions.
Proof.
  intros P unit nu A n m data N M d. split; [apply valid_partial_order, data|].
  split; [|split; [intro; now apply R_nm_complete|]].
  - intros R I. split; [|now apply R_nm_sound]. now apply R_nm_In in I as [I%upsets_In _].
  - auto 8 using alpha_ok, (alpha_is_alpha data), phi_moved, S_ok, (S_In data), pi_1_In, pi_2_In.
Qed.

Theorem predicates : Finite.predicates.
Proof.
  intros P unit mu nu A B R n m (valid & F & made) E [_ inside] N M. cbv zeta.
  repeat match goal with |- _ /\ _ => split end.
  - reflexivity.
  - now apply nonnegative_measure.
  - apply nonnegative_entries.
  - now apply unit_mass_measure.
  - now apply unit_mass_matrix.
  - now apply is_distribution_measure.
  - now apply is_distribution_matrix.
  - now apply is_upward_closed_iff.
  - apply dominated_iff.
  - now apply moves_upwards_iff.
  - now apply has_row_sums_iff.
  - now apply has_column_sums_iff.
  - now apply is_coupling_iff.
  - apply no_excess_iff.
  - apply no_deficit_iff.
  - split; [now apply has_tight_set_ok | now apply has_tight_set_iff].
  - now apply diagonal_on_iff.
  - apply monotone_iff.
  - rewrite (supported_in_measure E). now apply supported_iff.
  - rewrite (supported_in_matrix made). now apply supported2_iff.
  - reflexivity.
  - unfold no_excess'ok, no_deficit'ok. rewrite E, F.
    checks; auto using is_upward_closed_ok, dominated_ok, is_coupling_ok, (diagonal_on_ok made),
      moves_upwards_ok, (has_row_sums_ok made), (has_column_sums_ok made).
Qed.

Theorem checker_coupling : Finite.checker_coupling.
Proof.
  intros P unit mu nu A (_ & F & made) E. split; [reflexivity|]. split; [now apply check_coupling_ok|].
  rewrite check_coupling_iff by easy. split; [easy | apply coupling_dominance].
Qed.

Theorem checker_flow : Finite.checker_flow.
Proof.
  unfold Finite.checker_flow, measure_on. intros P mu nu pairs flow E F inside long up.
  unfold pairs_on in inside. rewrite <- E in *. split; [now apply check_flow_ok|].
  intro. now apply (check_flow_dominance _ pairs _ _ flow).
Qed.

Theorem checker_refusal : Finite.checker_refusal.
Proof.
  intros P mu nu R stated valid E F distinct. split; [now split|]. split; [now apply check_refusal_ok|]. split.
  - intros (inside & closed & gap & _ & right)%check_refusal_iff; [|easy]. split; [easy|].
    apply (witness_denies _ _ _ _ _ closed). now rewrite <- !Sum_set.
  - intros totals ([_ inside] & closed & positive & right).
    apply check_refusal_iff; [easy|]. do 3 (split; [easy|]). split; [|easy]. intro whole.
    assert (everything : forall l, (l < size P)%nat -> Py.mem l R = true).
    { intros l L%range_In. apply mem_iff. revert l L.
      apply NoDup_length_incl; [easy | rewrite range_length; lia | now intros l ?%inside%range_In]. }
    unfold Measure.of in positive. rewrite !(Sum_set _ R (size P)) in positive by easy.
    rewrite !(sum_over_ext _ _ (fun _ => true) _ _ everything (same_refl _ _)) in positive.
    rewrite !Sum_items, E, F in totals. now apply (Qlt_not_eq _ _ positive), Qeq_sym.
Qed.

Theorem witness : Finite.witness.
Proof.
  intros P mu nu valid E F totals refused W gap. unfold gap.
  destruct (violating_set_least P mu nu) as [I _]. pose proof (upsets_In _ _ I) as (distinct & inside & closed).
  pose proof (violating_set_gap _ _ _ refused) as positive. fold W in I, distinct, inside, closed, positive.
  split; [now apply violating_set_ok, violating_set_requires|]. split.
  - now apply checker_refusal.
  - intros R J%upsets_complete. apply (violating_set_smallest P mu nu) in J as [least smallest].
    fold W in least, smallest. rewrite !of_filter, !(of_upset P _ _ I) in least, smallest.
    split; [lra|]. intros tie l L. apply smallest in L; [now apply filter_In in L | lra].
Qed.
