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

  (** ** D *)

  Context {N prefix} (has_prefix : is_prefix leq N prefix).
  Notation order := (frame_order problem prefix).
  Notation mu_F := (frame_mu problem prefix).
  Notation nu_F := (frame_nu problem prefix).
  Notation inner := (frame_inner problem N prefix).
  Notation lower := (frame_lower problem N prefix).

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
    destruct given as [ordered mu_law nu_law dominance _ _], frame_fits as (_ & ? & ? & same & _).
    cbv zeta. rewrite <- !(distribution_lift positive).
    rewrite <- (dominated_lift positive (framed_order _ N ordered) same), <- !measure_lift by easy.
    destruct (framed_masses problem positive has_prefix) as [-> ->].
    auto using framed_mu_distribution, framed_nu_distribution, framed_dominated.
  Qed.

  Lemma frame_solved : nawrotzki'ok order mu_F nu_F (frame_pairs problem prefix) unit = true.
  Proof.
    destruct frame_fits as (? & ? & ? & _ & ?), frame_conditions as (? & ? & ?).
    apply nawrotzki_ok; try easy. apply nawrotzki_requires; try easy. repeat (split; [easy|]).
    unfold frame_pairs. rewrite strict_pairs_walk. apply walk_covers.
  Qed.

  Lemma frame_x_real : real_matrix unit (frame_x problem prefix) = framed_coupling leq mu nu N.
  Proof.
    destruct given as [ordered _ _ _ _ _], frame_fits as (? & ? & ? & same & ?). unfold framed_coupling.
    destruct (framed_masses problem positive has_prefix) as [<- <-].
    destruct (framed_sizes problem has_prefix) as [<- _].
    rewrite diagonal_real, (strict_pairs_agree _ _ _ same), <- strict_pairs_walk. symmetry.
    apply (along_real positive (framed_order _ N ordered) same); [now apply diagonal_fit|easy].
  Qed.

  (** By A, the diagonal that [inner_matrix] writes is the one that x has. *)
  Lemma frame_is_inner : is_inner leq mu nu (enumeration leq) N (real_matrix unit inner).
  Proof.
    pose proof (framed_coupling_inner leq mu nu N) as framed.
    specialize (framed ltac:(apply given) ltac:(apply given) ltac:(apply given)).
    replace (real_matrix unit inner) with (inside N (framed_coupling leq mu nu N)); [easy|].
    apply matrix_ext. intros n m. unfold frame_inner. rewrite inner_matrix_real, frame_x_real by easy.
    generalize (proj1 (inner_compared given framed) n). rewrite (limit_diagonal given). unfold inside.
    cases; try easy. subst m. intros same. apply same. lia.
  Qed.

  Lemma frame_lower_real : real_matrix unit lower = lowered (real_matrix unit inner) (tau mu nu N).
  Proof.
    apply (lower_matrix_real problem positive (inner_matrix_sized _ _ _)), tau_nonnegative; apply given.
  Qed.

  Lemma frame_lower_ok : lower_matrix'ok problem inner = true.
  Proof.
    apply lower_matrix_ok; [apply inner_matrix_sized|].
    apply (lower_matrix_required problem positive (inner_matrix_sized _ _ _)). intros n.
    apply (inner_entries given frame_is_inner).
  Qed.

  Lemma frame_lower_distance :
    matrix_distance Lambda (real_matrix unit lower) = real unit (unit - Py.sum (Matrix.values lower)).
  Proof.
    rewrite real_minus, (real_unit positive), (values_real _ (N + 1))
      by apply lower_matrix_sized, inner_matrix_sized.
    rewrite frame_lower_real. apply (lowered_distance given frame_is_inner).
  Qed.
End Product.
