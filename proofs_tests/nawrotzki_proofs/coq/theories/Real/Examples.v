(** * No theorem is vacuous

    Each lemma [X_data] lists the hypotheses of the theorem [X] for data on the infinite chain
    0 < 1 < 2 < …, and then a fact which shows that the theorem has something to say about them.
    [X_example] applies the theorem to them. The masses are μ = (½, ¼, ⅛, …) and ν = (0, ½, ¼, …). *)

From Nawrotzki Require Import Statements.Instances Real.Theorems.
Local Open Scope R_scope.

Definition delay (f : measure) : measure := fun n => match n with O => 0 | S n => f n end.

Local Notation chain := le.
Local Notation mu := geometric.
Local Notation nu := (delay geometric).
Local Notation run := (iterate chain nu (diagonal mu) (enumeration chain)).

(** ** Facts about these data *)

Lemma chain_order : partial_order chain.
Proof. repeat split; intros; lia. Qed.

Lemma chain_less n m : (n < m)%nat -> less chain n m.
Proof. split; lia. Qed.

Lemma delay_distribution f : distribution f -> distribution (delay f).
Proof.
  intros (nonnegative & f_sum & total).
  assert (delayed : forall n, 0 <= delay f n) by (intros [|n]; simpl; [lra|easy]).
  split; [easy|]. apply has_sum_limit; [easy|]. intros eps positive.
  destruct (partial_sums_limit f f_sum eps positive) as [N near]. exists (S N).
  intros [|k] late; [lia|]. simpl. rewrite Rplus_0_l, <- seq_shift, finite_sum_map, <- total.
  apply near. lia.
Qed.

Lemma nu_distribution : distribution nu.
Proof. apply delay_distribution, geometric_distribution. Qed.

Lemma mu_summable : summable mu.
Proof. apply geometric_distribution. Qed.

Lemma nu_summable : summable nu.
Proof. apply nu_distribution. Qed.

Lemma deficit n : mu (S n) < nu (S n).
Proof. pose proof (geometric_positive n). unfold delay, geometric in *. simpl in *. lra. Qed.

Lemma excess : nu O < mu O.
Proof. apply geometric_positive. Qed.

Lemma dominance : dominated chain mu nu.
Proof.
  intros U closed. destruct (classic (U O)) as [all|omits].
  - rewrite !sum_on_all by (intros; apply (closed O); [easy|lia]).
    rewrite (proj2 (proj2 geometric_distribution)), (proj2 (proj2 nu_distribution)). lra.
  - apply sum_on_le; [apply mu_summable|apply nu_summable|]. intros [|n]; [easy|]. left.
    apply deficit.
Qed.

(** On the chain, n can give to m if no point above n is in excess. *)
Lemma chain_gives f g n m : summable f -> summable g -> (n < m)%nat ->
  g n < f n -> f m < g m -> (forall l, (n < l)%nat -> f l <= g l) -> S_of chain g (diagonal f) n m.
Proof.
  intros f_sum g_sum below over under above. apply S_of_iff. rewrite column_diagonal.
  split; [now apply chain_less|]. repeat split; try easy.
  apply Rlt_le_trans with (g m - f m); [lra|].
  apply inf_slack_ge; try easy; [now apply (R_nm_inhabited chain_order), chain_less|].
  intros U (omits & holds & closed). rewrite <- (sum_on_singleton (fun l => g l - f l) m).
  apply sum_on_subset; [summable|now intros l ->|]. intros l member _.
  enough (f l <= g l) by lra. apply above, Nat.nle_gt. intros ?. eauto.
Qed.

Lemma zero_gives m : S_of chain nu (diagonal mu) O (S m).
Proof.
  apply chain_gives; auto using mu_summable, nu_summable, excess, deficit with arith.
  intros [|l]; [easy|]. left. apply deficit.
Qed.

Lemma first_step_moves : run 1 O 1%nat <> run 0 O 1%nat.
Proof.
  destruct (enumeration_early chain chain_order 1 0 1) as ([|j] & early & first);
    [lia|lia|apply chain_less; lia| |lia].
  cbn [iterate]. rewrite first, Phi_off_diagonal by easy. pose proof (zero_gives O) as positive.
  unfold S_of in positive. cbn [fst snd]. cases; [lra|easy].
Qed.

Lemma start_distribution : joint_distribution (diagonal mu).
Proof. apply diagonal_distribution, geometric_distribution. Qed.

Lemma start_givers : givers_are_diagonal chain nu (diagonal mu).
Proof.
  exact (run_givers _ _ _ (enumeration chain) chain_order geometric_distribution nu_distribution O).
Qed.

Lemma cut_costs : distance nu (cut nu 1) = 1.
Proof. rewrite cut_distance by apply nu_distribution. simpl. unfold geometric. lra. Qed.

#[local] Hint Resolve chain_order geometric_distribution nu_distribution mu_summable nu_summable
  dominance zero_gives first_step_moves start_distribution start_givers cut_costs
  enumeration_covers : summable.

(** Split a conjunction, and close each part that is one of those facts. *)
Local Ltac facts := repeat match goal with |- _ /\ _ => split end; try summable.

(** ** The hypotheses of each theorem *)

(** Infinitely many points are in deficit. *)
Lemma theorem_2_data :
  partial_order chain /\ distribution mu /\ distribution nu /\ dominated chain mu nu /\
  forall n, mu (S n) < nu (S n).
Proof. facts. exact deficit. Qed.

(** The conclusion leaves only ν = μ. Every point has mass. *)
Lemma proposition_5_data :
  partial_order chain /\ distribution mu /\ dominated chain mu mu /\
  (forall n m, less chain n m ->
     mu n <= mu n \/ mu m >= mu m \/ inf_slack mu mu (R_nm chain n m) = 0) /\
  forall n, 0 < mu n.
Proof. facts; [intros U _; lra|intros; lra|exact geometric_positive]. Qed.

(** Infinitely many sets, the points above each k, with positive and summable slacks. *)
Lemma lemma_6_data :
  partial_order chain /\ distribution mu /\ distribution nu /\ dominated chain mu nu /\
  (forall k, upward_closed chain (le (S k))) /\
  summable (restrict (fun _ => True) (fun k => slack mu nu (le (S k)))) /\
  forall k, slack mu nu (le (S k)) = geometric k.
Proof.
  assert (slacks : forall k, slack mu nu (le (S k)) = geometric k).
  { intros k. rewrite slack_difference by summable.
    change (le (S k)) with (fun n => S k <= n)%nat. rewrite !sum_tail by summable.
    rewrite (proj2 (proj2 geometric_distribution)), (proj2 (proj2 nu_distribution)).
    rewrite (finite_sum_seq mu). simpl. rewrite <- seq_shift, finite_sum_map.
    change (fun i => nu (S i)) with mu. lra. }
  facts.
  - intros k n m. lia.
  - apply summable_restrict, (summable_ext _ mu); summable.
Qed.

(** The step moves mass. *)
Lemma remark_8_data :
  partial_order chain /\ summable nu /\ l1 (diagonal mu) /\ 0 < alpha chain nu (diagonal mu) 0 1.
Proof. facts. apply zero_gives. Qed.

(** α is positive at infinitely many pairs. *)
Lemma proposition_10_data :
  partial_order chain /\ summable nu /\ (forall n, 0 <= nu n) /\
  joint_distribution (diagonal mu) /\ givers_are_diagonal chain nu (diagonal mu) /\
  dominated chain (column (diagonal mu)) nu /\
  forall m, 0 < alpha chain nu (diagonal mu) 0 (S m).
Proof. facts; [apply nu_distribution|rewrite column_diagonal; summable|exact zero_gives]. Qed.

(** The run is not constant. The set A is everything off the diagonal. *)
Lemma lemma_11_data :
  (forall k, l1 (run k)) /\ (exists C, forall k, norm (entries (run k)) <= C) /\
  (forall k n m, 0 <= run k n m) /\
  (forall n m, n <> m -> forall k, run k n m <= run (S k) n m) /\
  (forall n m, ~ n <> m -> forall k, run (S k) n m <= run k n m) /\
  run 1 O 1%nat <> run 0 O 1%nat.
Proof.
  assert (joint : forall k, joint_distribution (run k))
    by (intros; apply run_joint_distribution; summable).
  facts.
  - exists 1. intros k. rewrite norm_of_nonnegative by (intros; apply joint). right. apply joint.
  - intros k. apply joint.
  - apply iterate_off_diagonal_rises.
  - intros n m ->%NNPP. apply iterate_diagonal_falls.
Qed.

(** The run is not constant. *)
Lemma corollary_12_data :
  partial_order chain /\ summable nu /\ joint_distribution (diagonal mu) /\
  givers_are_diagonal chain nu (diagonal mu) /\ run 1 O 1%nat <> run 0 O 1%nat.
Proof. facts. Qed.

(** The cuts of μ, on the diagonal, converge to a matrix whose S is infinite. *)
Lemma lemma_13_data :
  partial_order chain /\ summable nu /\ converges (fun N => diagonal (cut mu N)) (diagonal mu) /\
  forall m, S_of chain nu (diagonal mu) 0 (S m).
Proof.
  facts. unfold converges. facts.
  apply limit_squeeze with (epsilon_N mu mu); [apply epsilon_N_limit; summable|]. intros N.
  rewrite matrix_distance_symmetric, diagonal_distance, epsilon_N_distances by summable.
  pose proof (distance_nonnegative mu (cut mu N) mu_summable (summable_cut mu N)). piecewise.
Qed.

(** The entry (0, 1) does change. *)
Lemma remark_14_data :
  partial_order chain /\ distribution mu /\ distribution nu /\ dominated chain mu nu /\
  covers chain (enumeration chain) /\ run 1 O 1%nat <> run 0 O 1%nat.
Proof. facts. Qed.

(** No cut is exact. *)
Lemma no_cut_is_exact N : 0 < epsilon_N mu nu N.
Proof.
  unfold epsilon_N. rewrite finite_sum_plus, geometric_partial_sums.
  pose proof (partial_sum_le_1 nu (S N) nu_distribution). pose proof (geometric_positive N).
  change ((/ 2) ^ S N) with (geometric N). lra.
Qed.

Lemma theorem_15_data :
  partial_order chain /\ distribution mu /\ distribution nu /\ dominated chain mu nu /\
  less chain 0 1 /\ forall N, 0 < epsilon_N mu nu N.
Proof. facts; [apply chain_less; lia|exact no_cut_is_exact]. Qed.

Lemma theorem_15_estimate_data :
  partial_order chain /\ distribution mu /\ distribution nu /\ forall N, 0 < epsilon_N mu nu N.
Proof. facts. exact no_cut_is_exact. Qed.

(** With the two sequences exchanged, α is different. *)
Lemma lemma_16_data :
  partial_order chain /\ summable nu /\ summable mu /\ l1 (diagonal mu) /\ l1 (diagonal nu) /\
  alpha chain nu (diagonal mu) 0 1 <> alpha chain mu (diagonal nu) 0 1.
Proof.
  facts. pose proof (zero_gives O) as positive. unfold S_of in positive. pose proof excess.
  destruct (alpha_cases chain mu (diagonal nu) 0 1) as [|(? & _ & bound & _)];
    [|rewrite column_diagonal in bound]; lra.
Qed.

(** The data and their cuts at 1 are apart, and the run moves. *)
Lemma corollary_17_data :
  partial_order chain /\ summable nu /\ summable (cut nu 1) /\
  l1 (diagonal mu) /\ l1 (diagonal (cut mu 1)) /\
  distance nu (cut nu 1) = 1 /\ run 1 O 1%nat <> run 0 O 1%nat.
Proof. facts. Qed.

(** Both sequences, delayed once more, live on the infinite set of positive numbers. *)
Lemma lemma_19_data :
  partial_order chain /\ summable (delay nu) /\ l1 (diagonal nu) /\
  (forall n, delay nu n <> 0 -> n <> O) /\ supported_in (fun n => n <> O) (diagonal nu) /\
  0 < alpha chain (delay nu) (diagonal nu) 1 2.
Proof.
  assert (delayed : summable (delay nu)) by apply delay_distribution, nu_distribution. facts.
  - now intros [|n].
  - apply diagonal_supported. now intros [|n].
  - apply chain_gives; [summable|easy|lia|exact excess|exact (deficit O)|].
    intros [|[|l]]; [lia..|]. left. exact (deficit l).
Qed.

(** The cuts at 1 have finite support in the infinite chain, and a step moves mass. *)
Lemma corollary_20_data :
  partial_order chain /\ finitely_supported (cut nu 1) /\
  finitely_supported (entries (diagonal (cut mu 1))) /\
  0 < alpha chain (cut nu 1) (diagonal (cut mu 1)) 0 1.
Proof.
  facts.
  - exists (seq 0 2). intros n ?%cut_support. apply in_seq. lia.
  - exists (square 2). intros [n m] nonzero. apply in_square.
    apply (diagonal_supported _ _ (cut_support mu 1)) in nonzero. simpl in nonzero. lia.
  - apply chain_gives; [summable|summable|lia|..]; [| |intros [|[|l]] above; [lia|..]];
      unfold cut, geometric; simpl; lra.
Qed.

(** A summable family with infinitely many terms of one sign and one of the other. *)
Lemma sums_are_series_data :
  summable (fun n => nu n - mu n) /\ l1 (diagonal mu) /\
  nu O < mu O /\ forall n, mu (S n) < nu (S n).
Proof. facts; [exact excess|exact deficit]. Qed.

(** The infimum is positive at infinitely many pairs. *)
Lemma infima_exist_data :
  partial_order chain /\ summable mu /\ summable nu /\
  forall m, less chain 0 (S m) /\ 0 < inf_slack mu nu (R_nm chain 0 (S m)).
Proof.
  facts. intros m. pose proof (zero_gives m) as gives. apply S_of_iff in gives.
  now rewrite column_diagonal in gives.
Qed.

(** ** The examples *)

(** Give a theorem each hypothesis that comes next out of [data], or fail. *)
Local Ltac fed theorem data :=
  lazymatch type of theorem with
  | ?P -> ?conclusion =>
      let proof := constr:(ltac:(decompose [and] data; solve [auto]) : P) in fed (theorem proof) data
  | _ => theorem
  end.
Local Tactic Notation "feed" constr(theorem) constr(data) :=
  let proof := fed theorem data in instance proof.

Local Notation start := (diagonal mu).
Local Notation walk := (enumeration chain).

Example theorem_2_example : example_of Countable.theorem_2.
Proof. feed (theorem_2 chain mu nu) theorem_2_data. Qed.

Example proposition_5_example : example_of Countable.proposition_5.
Proof.
  let proof := fed (proposition_5 chain mu mu) proposition_5_data in
  instance (proof O).
Qed.

Example lemma_6_example : example_of Countable.lemma_6.
Proof. feed (lemma_6 chain mu nu (fun _ => True) (fun k => le (S k))) lemma_6_data. Qed.

Example remark_8_example : example_of Countable.remark_8.
Proof. feed (remark_8 chain nu start O 1%nat) remark_8_data. Qed.

Example proposition_10_example : example_of Countable.proposition_10.
Proof. feed (proposition_10 chain nu start O 1%nat) proposition_10_data. Qed.

Example lemma_11_example : example_of Countable.lemma_11.
Proof. feed (lemma_11 run (fun n m => n <> m)) lemma_11_data. Qed.

Example corollary_12_example : example_of Countable.corollary_12.
Proof. feed (corollary_12 chain nu start walk) corollary_12_data. Qed.

Example lemma_13_example : example_of Countable.lemma_13.
Proof.
  let proof := fed (lemma_13 chain nu (fun N => diagonal (cut mu N)) start) lemma_13_data in
  instance (proof O 1%nat (zero_gives O)).
Qed.

Example remark_14_example : example_of Countable.remark_14.
Proof.
  let proof := fed (remark_14 chain mu nu walk) remark_14_data in
  instance (proof O 1%nat (O_S O)).
Qed.

Example theorem_15_example : example_of Countable.theorem_15.
Proof. feed (theorem_15 chain mu nu) theorem_15_data. Qed.

Example theorem_15_estimate_example : example_of Countable.theorem_15_estimate.
Proof.
  let proof := fed (theorem_15_estimate chain mu nu) theorem_15_estimate_data in
  instance (proof 2%nat 2%nat).
Qed.

Example lemma_16_example : example_of Countable.lemma_16.
Proof. feed (lemma_16 chain nu mu start (diagonal nu) O 1%nat) lemma_16_data. Qed.

Example corollary_17_example : example_of Countable.corollary_17.
Proof.
  let proof := fed (corollary_17 chain nu (cut nu 1) start (diagonal (cut mu 1)) walk) corollary_17_data in
  instance (proof 1%nat).
Qed.

Example lemma_19_example : example_of Countable.lemma_19.
Proof. feed (lemma_19 chain (delay nu) (diagonal nu) (fun n => n <> O)) lemma_19_data. Qed.

Example corollary_20_example : example_of Countable.corollary_20.
Proof. feed (corollary_20 chain (cut nu 1) (diagonal (cut mu 1))) corollary_20_data. Qed.

Example sums_are_series_example : example_of Countable.sums_are_series.
Proof.
  destruct sums_are_series as (absolute & series & restricted & marginals).
  destruct sums_are_series_data as (summed & matrix_summed & _).
  split; [instance (absolute (fun n => nu n - mu n))|]. split; [instance (series _ summed)|].
  split; [instance (restricted _ (le 1) summed) | instance (marginals _ matrix_summed)].
Qed.

Example infima_exist_example : example_of Countable.infima_exist.
Proof.
  destruct infima_exist as [greatest member].
  destruct infima_exist_data as (order & mu_sum & nu_sum & pairs). destruct (pairs O) as [below _].
  split; [|instance (member chain O 1%nat order below)].
  instance (greatest mu nu _ mu_sum nu_sum (proj1 (member chain O 1%nat order below))).
Qed.
