(** * The paper's results, for every partial order on ℕ and all real masses

    Each theorem has the type of the same name in Statements/Countable.v. They rest on the axioms
    of Coq's real numbers and of classical logic, and on no others. *)

From Nawrotzki Require Export Real.Cuts.
Local Open Scope R_scope.

(** Dominated distributions have a coupling that moves mass only upwards. *)
Theorem theorem_2 : Countable.theorem_2.
Proof.
  intros leq mu nu order mu_law nu_law dominance.
  destruct (run_coupling leq mu nu _ order mu_law nu_law dominance (enumeration_covers leq))
    as (Lambda & _ & couples).
  now exists Lambda.
Qed.

(** If every pair is blocked, then μ = ν. *)
Theorem proposition_5 : Countable.proposition_5.
Proof.
  intros leq mu nu order (_ & mu_sum & mu_total) (_ & nu_sum & nu_total) dominance blocked.
  apply (blocked_equal mu_sum nu_sum dominance order blocked). congruence.
Qed.

(** Slack is subadditive on upward closed sets. *)
Theorem lemma_6 : Countable.lemma_6.
Proof.
  intros leq mu nu K U _ (_ & mu_sum & _) (_ & nu_sum & _) dominance closed. split; [|split].
  - now apply union_closed.
  - intros k index. apply (slack_nonnegative mu_sum nu_sum dominance). auto.
  - now apply (slack_subadditive mu_sum nu_sum dominance).
Qed.

(** What a step does to the support, the rows and the columns. *)
Theorem remark_8 : Countable.remark_8.
Proof.
  intros leq nu Lambda n m _ _ in_l1. cbv zeta.
  split; [now apply Phi_l1|]. split; [apply Phi_support|].
  split; [now apply Phi_row|now apply Phi_column].
Qed.

(** A step keeps the invariants and shrinks S. *)
Theorem proposition_10 : Countable.proposition_10.
Proof.
  intros leq nu Lambda n' m' order nu_sum nonnegative joint givers dominance _.
  assert (in_l1 : l1 Lambda) by summable. cbv zeta. split.
  - auto using Phi_joint_distribution, Phi_givers, Phi_dominated.
  - intros n m still. split; [revert still; now apply S_shrinks|].
    intros [= -> ->]. revert still. now apply S_loses.
Qed.

(** Bounded matrices with monotone entries converge in ℓ¹. *)
Theorem lemma_11 : Countable.lemma_11.
Proof.
  intros Lambdas A each [C bounded] _ rising falling. apply (monotone_convergence _ C each bounded).
  intros n m. destruct (classic (A n m)) as [inside|outside].
  - left. exact (rising n m inside).
  - right. exact (falling n m outside).
Qed.

(** The steps converge along any sequence. *)
Theorem corollary_12 : Countable.corollary_12.
Proof. intros leq nu Lambda0 pairs _ nu_sum joint _. apply iterate_converges; summable. Qed.

(** S of a limit lies in almost every S. *)
Theorem lemma_13 : Countable.lemma_13.
Proof. intros leq nu Lambdas Lambda order nu_sum limit n m. now apply S_of_limit. Qed.

(** An entry off the diagonal changes at most once. *)
Theorem remark_14 : Countable.remark_14.
Proof.
  intros leq mu nu pairs order mu_law nu_law _ _ n m different. cbv zeta. split.
  - intros j k. apply iterate_changes_once; summable.
  - intros k. now apply iterate_change.
Qed.

(** The finite approximants converge to a coupling, each entry on ≺ at a known speed. *)
Theorem theorem_15 : Countable.theorem_15.
Proof.
  intros leq mu nu order mu_law nu_law dominance. split.
  - intros k started. split; [now apply N_k_least|].
    split; [apply truncated_supported|apply truncated_along].
  - destruct (run_coupling leq mu nu _ order mu_law nu_law dominance (enumeration_covers leq))
      as (Lambda & limit & couples).
    exists Lambda. split; [now apply Delta_converges|]. split; [easy|]. split; [exact limit|].
    intros n m eps below positive. split; [apply k_0_least|]. intros k. now apply Delta_entry.
Qed.

(** What a cut costs after k steps. *)
Theorem theorem_15_estimate : Countable.theorem_15_estimate.
Proof.
  intros leq mu nu order mu_law nu_law k N. do 3 (split; [summable|]). now apply cut_estimate.
Qed.

(** α changes by no more than its data do. *)
Theorem lemma_16 : Countable.lemma_16.
Proof. intros leq nu nu' Lambda Lambda' n m order nu_sum nu_sum'. now apply alpha_near. Qed.

(** Each step at most triples an error. *)
Theorem corollary_17 : Countable.corollary_17.
Proof.
  intros leq nu nu' Lambda Lambda' pairs order nu_sum nu_sum' in_l1 in_l1' eps k.
  do 2 (split; [summable|]). now apply iterate_near.
Qed.

(** Data that live on L can be worked on within L. *)
Theorem lemma_19 : Countable.lemma_19.
Proof.
  intros leq nu Lambda L order nu_sum in_l1 nu_support support. split; [|split].
  - now apply alpha_outside.
  - now apply Phi_supported.
  - now apply inf_slack_within.
Qed.

(** With finite support, α is finite arithmetic. *)
Theorem corollary_20 : Countable.corollary_20.
Proof.
  intros leq nu Lambda order nu_finite finite.
  pose proof (summable_finite _ nu_finite) as nu_sum.
  assert (in_l1 : l1 Lambda) by now apply summable_finite. split.
  - intros n.
    destruct (finite_carrier nu Lambda n n nu_finite finite) as (L & distinct & _ & _ & _ & support).
    assert (inside : forall l, Lambda l n <> 0 -> In l L) by now intros l []%support.
    exists L. repeat split; try easy. now apply sum_finite.
  - intros n m below.
    destruct (finite_carrier nu Lambda n m nu_finite finite)
      as (L & distinct & has_n & has_m & nu_support & support).
    exists L. split; [easy|]. rewrite (inf_slack_within leq nu Lambda (fun l => In l L)) by easy.
    apply inf_slack_minimum; summable.
Qed.

(** The sums in these statements are the usual ones. *)
Theorem sums_are_series : Countable.sums_are_series.
Proof.
  assert (series : forall f : nat -> R, summable f -> infinite_sum f (sum f)).
  { intros f f_sum. now apply infinite_sum_partial_sums, partial_sums_limit. }
  split; [|split; [easy|split; [summable|]]].
  - intros f. split; [intros; eexists; apply series; summable|].
    intros [s limit%infinite_sum_partial_sums].
    apply has_sum_limit in limit as [abs_sum _]; [|intros; apply Rabs_pos].
    apply (summable_le _ _ abs_sum). intros n. piecewise.
  - intros Lambda in_l1. do 2 (split; [summable|]). auto using sum_rows, sum_columns.
Qed.

(** So are the infima. *)
Theorem infima_exist : Countable.infima_exist.
Proof.
  split.
  - intros mu nu family mu_sum nu_sum. now apply inf_slack_glb.
  - intros leq n m order below. split; [now apply R_nm_inhabited|].
    intros L. now apply R_L_inhabited.
Qed.
