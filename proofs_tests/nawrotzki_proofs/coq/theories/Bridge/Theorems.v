(** * On rational data, the paper's definitions are the code

    This rests on the axioms of Coq's real numbers and of classical logic, and on no others. *)

From Nawrotzki Require Real.Theorems Real.Examples.
From Nawrotzki Require Import Statements.Instances.
From Nawrotzki Require Export Bridge.Approximants.

Lemma finite_support_holds : finite_support.
Proof.
  intros leq order unit mu nu Lambda (positive & ordered & valid & agreeing & mu_long & rest).
  assert (data : fit order nu Lambda) by easy.
  split; [now apply conditions_real|]. split; [now apply step_real|now apply run_real].
Qed.

Lemma construction_holds problem :
  let unit := CountableProblem.unit problem in
  (0 < unit)%Q -> partial_order (relation (CountableProblem.leq problem)) ->
  distribution (real_masses unit (CountableProblem.mu problem)) ->
  distribution (real_masses unit (CountableProblem.nu problem)) ->
  same_construction problem.
Proof.
  intros unit positive order mu_law nu_law. unfold same_construction.
  repeat match goal with |- _ /\ _ => split end; intros.
  - now apply strict_pairs_real.
  - now apply cut_real.
  - now apply epsilon_real.
  - now apply truncated_real.
  - now apply k_0_real.
  - split; [now apply N_k_real|now apply approximant_real].
Qed.

(** Theorem 15 over the reals, with the code put in for Δ^(k) and k₀. *)
Lemma convergence_holds problem : Constructive.hypotheses problem -> code_converges problem.
Proof.
  intros hypotheses. assert (positive : (0 < CountableProblem.unit problem)%Q) by apply hypotheses.
  apply hypotheses_real in hypotheses as (order & mu_law & nu_law & dominance); [|easy].
  destruct (Real.Theorems.theorem_15 _ _ _ order mu_law nu_law dominance)
    as (_ & Lambda & (each & _ & gaps) & couples & limit & pointwise).
  pose proof (is_Delta_real problem positive order mu_law nu_law) as returns.
  exists Lambda. do 2 (split; [assumption|]). split; [now apply is_Delta_exists|]. split.
  - intros eps small. destruct (gaps eps small) as [K near]. exists K.
    intros k A ->%returns late%near%Rabs_def2. split; [apply each|lra].
  - intros n m eps k A below small ->%returns. rewrite <- k_0_real by easy.
    now apply pointwise, Q2R_positive.
Qed.

(** The real definitions are the generated code, whose approximants converge to a coupling. *)
Theorem bridge : Bridge.bridge.
Proof.
  split; [exact finite_support_holds|]. intros problem positive.
  split; [now apply hypotheses_real|]. split; [now apply construction_holds|apply convergence_holds].
Qed.

(** ** The hypotheses can be met, with 3 for the unit *)

(** Three times the masses ½, ¼, ⅛, … and 0, ½, ¼, … on the chain 0 < 1 < 2 < … *)
Fixpoint halving (n : nat) : Q := match n with O => 3 # 2 | S n => (1 # 2) * halving n end.
Definition chain_problem : CountableProblem.t :=
  CountableProblem.make Nat.leb halving (fun n => match n with O => 0%Q | S n => halving n end) 3.

Lemma halving_real : real_masses 3 halving = geometric.
Proof.
  extensionality n. unfold real_masses, geometric. induction n as [|n step]; cbn [halving].
  - unfold real, Q2R. simpl. lra.
  - rewrite real_scale, step. unfold Q2R. simpl. lra.
Qed.

Lemma chain_hypotheses : Constructive.hypotheses chain_problem.
Proof.
  apply hypotheses_real; [easy|].
  cbn [chain_problem CountableProblem.leq CountableProblem.mu CountableProblem.nu CountableProblem.unit].
  rewrite halving_real. replace (real_masses 3 _) with (Examples.delay geometric).
  - split; [unfold relation; repeat split; intros; rewrite Nat.leb_le in *; lia|].
    split; [exact geometric_distribution|]. split; [exact Examples.nu_distribution|].
    intros U closed. apply Examples.dominance. intros n m member ?%Nat.leb_le. now apply (closed n).
  - rewrite <- halving_real. extensionality n. destruct n; [symmetry; apply real_0|easy].
Qed.

(** Data on two points of the infinite chain, where a step moves mass, and a problem with mass at
    every point. *)
Lemma bridge_data :
  let order := FiniteOrder.make 2 [(0, 1)%nat] in
  let mu := [2; 1]%Q in
  let nu := [1; 2]%Q in
  finite_data le order 3 mu nu (Generated.diagonal mu) /\
  (Generated.alpha order nu (Generated.diagonal mu) 0 1 == 1)%Q /\
  Constructive.hypotheses chain_problem /\ forall n, (0 < CountableProblem.mu chain_problem n)%Q.
Proof.
  split; [|split; [reflexivity|split; [exact chain_hypotheses|]]].
  - split; [easy|]. split; [exact Examples.chain_order|]. split; [reflexivity|]. split; [|easy].
    intros [|[|n]] [|[|m]]; cbn; lia.
  - intros n. induction n; [easy|]. now apply Qmult_lt_0_compat.
Qed.

Example bridge_example : example_of Bridge.bridge.
Proof.
  destruct bridge as [finite countable].
  split; [instance (finite _ _ _ _ _ _ (proj1 bridge_data)) | instance (countable chain_problem)].
Qed.
