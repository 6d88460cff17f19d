(** * For a countable problem, the generated cuts, N_k, approximants and k₀ are the paper's *)

From Nawrotzki Require Export Code.Countable Bridge.Algorithm Bridge.Hypotheses.

(** ** The walk *)

Lemma edge_real N : edge N = Generated.enumeration N.
Proof.
  unfold edge, Generated.enumeration. rewrite Nat.add_1_r, <- Nat.bit0_odd, <- Nat.bit0_mod.
  now destruct (Nat.testbit N 0).
Qed.

Lemma walk_real leq size : strict_pairs (relation leq) size = walk leq size.
Proof.
  unfold strict_pairs, walk, square. rewrite (flat_map_ext _ _ edge_real). apply filter_ext.
  intros [n m]. unfold less, relation. cbn [fst snd]. destruct (leq n m); cases; intuition easy.
Qed.

Lemma strict_pairs_real leq size : Conditions.partial_order leq ->
  strict_pairs (relation leq) size = Generated.strict_pairs (restriction leq (Py.range size)).
Proof.
  intros order. destruct size as [|N]; [easy|]. rewrite <- Nat.add_1_r, walk_real.
  symmetry. now apply Code.Countable.strict_pairs_prefix.
Qed.

(** ** Cuts and k₀ *)

Lemma cut_real unit mass N : (0 < unit)%Q ->
  cut (real_masses unit mass) N = real_measure unit (Generated.cut mass N unit).
Proof.
  intros positive. extensionality n. unfold real_measure. unfold real_masses at 2.
  rewrite (real_equal _ _ _ (cut_item _ _ _ _)). unfold cut.
  cases; now rewrite ?real_minus, ?(real_unit positive), ?real_sum, ?real_0.
Qed.

Lemma k_0_real leq n m eps : (0 < eps)%Q -> k_0 n m (Q2R eps) = Generated.k_0 leq n m eps.
Proof.
  intros positive. apply least_unique.
  enough (late : forall k, late_enough n m (Q2R eps) k <-> (Generated.k_0 leq n m eps <= k)%nat)
    by (split; [now apply late|intros k; apply late]).
  assert (reciprocal : Q2R (1 / eps) = 1 / Q2R eps).
  { rewrite Q2R_div, RMicromega.Q2R_1; [easy|]. now apply Qnot_eq_sym, Qlt_not_eq. }
  intros k. unfold late_enough. rewrite k_0_le, <- pow_INR, <- reciprocal. split.
  - intros late. split; [apply Rle_Qle; rewrite Q2R_mass|apply INR_le]; piecewise.
  - intros [precise%Qle_Rle reached%le_INR]. rewrite Q2R_mass in precise. now apply Rmax_lub.
Qed.

Section Problem.
  Variable problem : CountableProblem.t.
  Notation leq := (CountableProblem.leq problem).
  Notation unit := (CountableProblem.unit problem).
  Notation leq' := (relation leq).
  Notation mu' := (real_masses unit (CountableProblem.mu problem)).
  Notation nu' := (real_masses unit (CountableProblem.nu problem)).
  Hypothesis positive : (0 < unit)%Q.

  Lemma epsilon_real N : epsilon_N mu' nu' N = real unit (Generated.epsilon problem N).
  Proof.
    rewrite (real_equal _ _ _ (epsilon_value _ _)), real_double, real_plus, !real_minus, !real_sum.
    unfold epsilon_N. rewrite (real_unit positive), Nat.add_1_r, finite_sum_plus. lra.
  Qed.

  Lemma fine_real k N : (k >= 1)%nat -> fine_enough mu' nu' k N <-> fine problem k N.
  Proof.
    intros started%lt_0_INR. unfold fine_enough, fine.
    rewrite (real_le positive), !real_times, (real_unit positive), <- epsilon_real, !Q2R_mass, pow_INR.
    replace (INR 3) with 3 by (simpl; lra). rewrite Rmult_assoc.
    pose proof (Rmult_lt_0_compat _ _ started (pow_lt 3 k ltac:(lra))) as large.
    revert large. generalize (INR k * 3 ^ k) (epsilon_N mu' nu' N). intros c e large.
    assert (1 / c * c = 1) by (field; lra). split; nra.
  Qed.

  Hypotheses (order : partial_order leq') (mu_law : distribution mu') (nu_law : distribution nu').

  Lemma real_well_typed : well_typed problem.
  Proof. split; [easy|]. split; now apply (distribution_real positive). Qed.

  Lemma truncated_real N k :
    truncated leq' mu' nu' N k = real_matrix unit (Generated.truncated problem N k).
  Proof.
    rewrite truncated_along, !cut_real, diagonal_real, walk_real, <- Nat.add_1_r by easy.
    rewrite (measure_lift _ (N + 1)) by apply cut_length.
    rewrite (matrix_lift _ (N + 1) (Generated.truncated _ _ _)) by apply truncated_sized, real_well_typed.
    rewrite (matrix_lift _ (N + 1)) by (erewrite <- cut_length; apply diagonal_sized).
    apply (run_lift (leqb := leq) positive order); [easy|]. apply truncated_run, real_well_typed.
  Qed.

  Lemma N_k_real k budget : (k >= 1)%nat ->
    Generated.N_k problem k budget
    = if (N_k mu' nu' k <? budget)%nat then Some (N_k mu' nu' k) else None.
  Proof.
    intros started. destruct (N_k_least _ _ mu_law nu_law k started) as [serves lowest].
    apply fine_real in serves; [|easy]. pose proof (N_k_spec problem k budget) as found.
    destruct (Generated.N_k problem k budget) as [N|].
    - destruct found as (early & N_serves%fine_real%lowest & first); [|easy].
      assert (~ N_k mu' nu' k < N)%nat by now intros ?%first. cases; [f_equal|]; lia.
    - cases; [now destruct (found (N_k mu' nu' k))|easy].
  Qed.

  Lemma approximant_real k budget : (k >= 1)%nat ->
    option_map (real_matrix unit) (approximant problem k budget)
    = if (N_k mu' nu' k <? budget)%nat then Some (Delta leq' mu' nu' k) else None.
  Proof.
    intros started. rewrite approximant_value, N_k_real by easy. cases; [|easy].
    unfold Delta. now rewrite truncated_real.
  Qed.

  (** Whatever [approximant] returns is Δ^(k), and within some budget it returns. *)
  Lemma is_Delta_real k A : Constructive.is_Delta problem k A -> real_matrix unit A = Delta leq' mu' nu' k.
  Proof.
    intros (started & budget & returns). generalize (approximant_real k budget started).
    rewrite returns. cases; now intros [=].
  Qed.

  Lemma is_Delta_exists k : (k >= 1)%nat -> exists A, Constructive.is_Delta problem k A.
  Proof.
    intros started. eexists. split; [easy|]. exists (S (N_k mu' nu' k)).
    rewrite approximant_value, N_k_real by easy. cases; [reflexivity|lia].
  Qed.
End Problem.
