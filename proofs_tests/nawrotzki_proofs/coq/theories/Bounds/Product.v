(** * The generated functions, composed as [approximant], [entry] and [within] compose them *)

From Nawrotzki Require Export Bounds.Inner.
From Nawrotzki Require Export Bounds.Functions.

Lemma strict_pairs_agree size leq leqb : agree size leq leqb ->
  strict_pairs leq size = Code.Enumeration.walk leqb size.
Proof.
  intros same. rewrite <- walk_real. apply filter_ext_in. intros [n m] []%in_square.
  unfold less, relation. simpl. specialize (same n m). cases; tauto.
Qed.

Section Product.
  Variable problem : CountableProblem.t.
  Notation unit := (CountableProblem.unit problem).
  Notation leq := (relation (CountableProblem.leq problem)).
  Notation mu := (real_masses unit (CountableProblem.mu problem)).
  Notation nu := (real_masses unit (CountableProblem.nu problem)).
  Context {Lambda} (given : setting leq mu nu (enumeration leq) Lambda) (positive : (0 < unit)%Q).

  Lemma posed_well_typed : well_typed problem.
  Proof. destruct given. now apply real_well_typed. Qed.

  (** ** C *)

  Lemma approximant_cut k budget A : (k >= 1)%nat -> approximant problem k budget = Some A ->
    A = Generated.truncated problem (N_k mu nu k) k.
  Proof.
    destruct given. intros started. rewrite approximant_value, N_k_real by easy. cases; now intros [=].
  Qed.

  Lemma truncated_bounded N k : let A := Generated.truncated problem N k in
    l1_bound'ok problem k A = true /\
    real unit (l1_bound problem k A) = cut_bound mu nu N k (real_matrix unit A) /\
    matrix_distance Lambda (real_matrix unit A) <= real unit (l1_bound problem k A).
  Proof.
    intros A. pose proof (truncated_sized problem posed_well_typed N k) as made.
    split; [now apply (l1_bound_ok _ N); [apply posed_well_typed|]|].
    rewrite (l1_bound_real _ positive N) by easy. split; [easy|]. unfold A.
    rewrite <- truncated_real by (easy || apply given). now apply cut_bound_holds.
  Qed.
End Product.

(** ** D and F: the code's masses μ and ν are lower bounds on the true ones *)

Section Cut.
  Variable problem : CountableProblem.t.
  Notation unit := (CountableProblem.unit problem).
  Notation leq := (relation (CountableProblem.leq problem)).
  Notation mu := (real_masses unit (CountableProblem.mu problem)).
  Notation nu := (real_masses unit (CountableProblem.nu problem)).
  Context {true_mu true_nu Lambda} (given : setting leq true_mu true_nu (enumeration leq) Lambda).
  Hypotheses (mu_low : minorant mu true_mu) (nu_low : minorant nu true_nu) (positive : (0 < unit)%Q).
  Context {N prefix} (has_prefix : is_prefix leq N prefix).
  Notation order := (frame_order problem prefix).
  Notation mu_F := (frame_mu problem prefix).
  Notation nu_F := (frame_nu problem prefix).
  Notation inner := (frame_inner problem N prefix).
  Notation lower := (frame_lower problem N prefix).

  Let mu_short := proj1 (lower_laws given mu_low nu_low).
  Let nu_short := proj2 (lower_laws given mu_low nu_low).

  Lemma lower_well_typed : well_typed problem.
  Proof.
    assert (short : forall mass, short_law (real_masses unit mass) -> mass_function unit mass).
    { intros mass (sign & in_l1 & ?). apply (mass_function_real positive). split; [easy|].
      intros size. pose proof (finite_sum_le_sum _ _ in_l1 sign (seq_NoDup size 0)). lra. }
    split; [apply given|auto].
  Qed.

  Lemma frame_fits : FiniteOrder.valid order = true /\
    length mu_F = FiniteOrder.size order /\ length nu_F = FiniteOrder.size order /\
    agree (FiniteOrder.size order) (framed_leq leq N) (FiniteOrder.leq order) /\
    forall n m, In (n, m) (frame_pairs problem prefix) ->
                (n < FiniteOrder.size order /\ m < FiniteOrder.size order)%nat.
  Proof.
    split; [apply framed_valid, has_prefix|]. unfold frame_pairs. rewrite strict_pairs_walk.
    destruct (framed_sizes problem has_prefix) as (-> & -> & ->).
    repeat (split; [easy|]). split; [now apply framed_agree|]. now intros n m ?%walk_In.
  Qed.

  (** D.1: the framed cut meets the preconditions of [nawrotzki]. *)
  Lemma frame_conditions : let size := FiniteOrder.size order in
    Conditions.distribution size unit (Py.item mu_F) /\ Conditions.distribution size unit (Py.item nu_F) /\
    Conditions.dominance size (FiniteOrder.leq order) (Py.item mu_F) (Py.item nu_F).
  Proof.
    pose proof given as [ordered mu_law nu_law dominance _ _]. destruct frame_fits as (_ & ? & ? & same & _).
    cbv zeta. rewrite <- !(distribution_lift positive).
    rewrite <- (dominated_lift positive (framed_order _ N ordered) same), <- !measure_lift by easy.
    destruct (framed_masses problem positive has_prefix) as [-> ->].
    pose proof (framed_dominated leq N ordered mu_law nu_law dominance mu_low nu_low).
    auto using framed_mu_distribution, framed_nu_distribution.
  Qed.

  Lemma frame_solved : nawrotzki'ok order mu_F nu_F (frame_pairs problem prefix) unit = true.
  Proof.
    destruct frame_fits as (? & ? & ? & _ & ?), frame_conditions as (? & ? & ?).
    apply nawrotzki_ok; try easy. apply nawrotzki_requires; try easy. repeat (split; [easy|]).
    unfold frame_pairs. rewrite strict_pairs_walk. apply walk_covers.
  Qed.

  Lemma frame_x_real : real_matrix unit (frame_x problem prefix) = framed_coupling leq mu nu N.
  Proof.
    pose proof given as [ordered _ _ _ _ _]. destruct frame_fits as (? & ? & ? & same & ?).
    unfold framed_coupling.
    destruct (framed_masses problem positive has_prefix) as [<- <-].
    destruct (framed_sizes problem has_prefix) as [<- _].
    rewrite diagonal_real, (strict_pairs_agree _ _ _ same), <- strict_pairs_walk. symmetry.
    apply (along_real positive (framed_order _ N ordered) same); [now apply diagonal_fit|easy].
  Qed.

  (** By A, the diagonal that [inner_matrix] writes is the one that x has. *)
  Lemma frame_is_inner : is_inner leq mu nu (enumeration leq) N (real_matrix unit inner).
  Proof.
    pose proof (framed_coupling_inner leq mu nu N ltac:(apply given) mu_short nu_short) as framed.
    replace (real_matrix unit inner) with (inside N (framed_coupling leq mu nu N)); [easy|].
    apply matrix_ext. intros n m. unfold frame_inner. rewrite inner_matrix_real, frame_x_real by easy.
    generalize (inner_diagonal given mu_low nu_low framed n). unfold inside.
    cases; try easy. subst m. intros same. apply same. lia.
  Qed.

  Lemma frame_lower_real : real_matrix unit lower = lowered (real_matrix unit inner) (tau mu nu N).
  Proof.
    apply (lower_matrix_real problem positive (inner_matrix_sized _ _ _)), tau_nonnegative; easy.
  Qed.

  Lemma frame_lower_ok : lower_matrix'ok problem inner = true.
  Proof.
    apply lower_matrix_ok; [apply inner_matrix_sized|].
    apply (lower_matrix_required problem positive (inner_matrix_sized _ _ _)). intros n.
    apply (inner_entries given mu_low nu_low frame_is_inner).
  Qed.

  Lemma frame_lower_distance :
    matrix_distance Lambda (real_matrix unit lower) = real unit (unit - Py.sum (Matrix.values lower)).
  Proof.
    rewrite real_minus, (real_unit positive), (values_real _ (N + 1))
      by apply lower_matrix_sized, inner_matrix_sized.
    rewrite frame_lower_real. apply (lowered_distance given mu_low nu_low frame_is_inner).
  Qed.

  Lemma cut_code_holds : cut_code leq mu nu Lambda problem N prefix.
  Proof.
    assert (made : sized (N + 1) inner) by apply inner_matrix_sized. unfold cut_code.
    rewrite tau_real, (inner_bound_real problem positive made) by easy.
    repeat match goal with |- _ /\ _ => split end.
    - apply framed_ok; [apply has_prefix|apply lower_well_typed].
    - apply strict_pairs_ok.
    - exact frame_solved.
    - apply inner_matrix_ok.
    - apply tau_ok.
    - exact frame_lower_ok.
    - apply (inner_bound_ok problem N _ lower_well_typed made).
    - exact frame_is_inner.
    - reflexivity.
    - exact frame_lower_real.
    - reflexivity.
    - apply dominated_iff, frame_conditions.
    - apply (inner_compared given mu_low nu_low frame_is_inner).
    - exact frame_lower_distance.
    - apply (inner_distance given mu_low nu_low frame_is_inner).
  Qed.

  Lemma interval_required n m doubt : (n <= N)%nat -> (m <= N)%nat -> 0 <= real unit doubt ->
    interval'requires problem inner n m doubt = true.
  Proof.
    intros has_n has_m sign. apply interval_requires. split; [cbn [frame_inner inner_matrix Matrix.size]; lia|].
    rewrite !(real_nonnegative positive), (real_le positive), (entry_cap_real problem positive).
    split; [easy|]. split; [apply (inner_entries given mu_low nu_low frame_is_inner)|].
    destruct (Nat.eq_dec n m) as [|different]; [now left|right].
    change (real unit (Matrix.entry inner n m)) with (real_matrix unit inner n m).
    destruct (inner_room given mu_low nu_low frame_is_inner n m different) as [->|[-> capped]].
    - destruct (CountableProblem.leq problem n m); [apply Rmax_l|lra].
    - eapply Rle_trans; [|apply Rmax_r]. lra.
  Qed.

  (** By A, an entry off the diagonal is at most the true excess and the true deficit. *)
  Lemma interval_holds doubt :
    (forall n, (n <= N)%nat -> true_mu n <= mu n + real unit doubt /\ true_nu n <= nu n + real unit doubt) ->
    interval_code Lambda problem N prefix doubt.
  Proof.
    intros lack n m has_n has_m. assert (made : sized (N + 1) inner) by apply inner_matrix_sized.
    split.
    { apply (interval_ok _ _ _ _ _ lower_well_typed), interval_required; try easy.
      pose proof (lack n has_n). pose proof (mu_low n). lra. }
    generalize (interval_real problem positive made n m doubt). cbv zeta.
    pose proof (lack n has_n). pose proof (lack m has_m). pose proof (mu_low m). pose proof (nu_low n).
    cases.
    - intros [= -> ->]. subst m. pose proof (nu_low n).
      rewrite (inner_diagonal given mu_low nu_low frame_is_inner), (limit_diagonal given) by easy.
      piecewise.
    - pose proof (proj1 (inner_compared given mu_low nu_low frame_is_inner) n m has_n has_m) as near.
      apply abs_le in near. pose proof (limit_nonnegative given n m).
      assert (moved : Lambda n m = 0 \/ movable leq true_mu true_nu n m).
      { generalize (zero_or (limit_support given n m)). unfold off_diagonal. now cases. }
      destruct (CountableProblem.leq problem n m) eqn:related; intros [= -> ->].
      + split; [apply Rmax_lub; lra|]. destruct moved as [->|room%(limit_room given)]; [apply Rmax_l|].
        eapply Rle_trans; [|apply Rmax_r]. apply Rmin_glb; [lra|piecewise].
      + destruct moved as [|[[up _] _]]; [lra|]. unfold relation in up. congruence.
  Qed.
End Cut.
