(** * Consequences A to E, for every partial order on ℕ

    Each theorem has the type of the same name in Statements/Bounds.v. They rest on the axioms of
    Coq's real numbers and of classical logic, and on no others. *)

From Coq Require Import PropExtensionality.
From Nawrotzki Require Real.Examples Bridge.Theorems.
From Nawrotzki Require Export Bounds.Product.

Local Ltac parts := repeat match goal with |- _ /\ _ => split end.

(** The diagonal is maximal, and the rest is a forest. *)
Theorem consequence_a : Bounds.consequence_a.
Proof.
  intros leq mu nu pairs Lambda given.
  exact (conj (limit_diagonal given) (conj (limit_transport given) (forest given))).
Qed.

(** The coupling is a lexicographic maximum. *)
Theorem consequence_b : Bounds.consequence_b.
Proof.
  split; intros leq mu nu pairs Lambda given; [|exact (cycle_exchange given)].
  intros k n m at_k first. split; [apply (limit_transport given)|].
  split; [now apply limit_attains|now apply alpha_is_largest].
Qed.

(** The ℓ¹ error is computable, and [l1_bound] bounds it. *)
Theorem consequence_c : Bounds.consequence_c.
Proof.
  unfold Bounds.consequence_c. parts.
  - intros leq mu nu pairs Lambda given k. now apply distance_is_residual.
  - intros leq mu nu Lambda given. now apply cut_bound_holds.
  - intros unit nu A ? ? ?. split; [apply residual_ok|now apply residual_real with (Matrix.size A)].
  - intros leq mu nu Lambda problem given (positive & -> & -> & ->).
    pose proof (posed_well_typed problem given positive) as typed. split.
    + intros N k. split; [now apply truncated_ok|now apply truncated_bounded].
    + intros k budget A started ->%(approximant_cut problem given positive); [|easy].
      split; [now apply approximant_ok|now apply truncated_bounded].
Qed.

Lemma d_code_holds : d_code.
Proof.
  intros leq mu nu Lambda problem N prefix given (positive & -> & -> & ->) has_prefix. cbv zeta.
  pose proof (frame_is_inner problem given positive has_prefix) as inner.
  assert (made : sized (N + 1) (frame_inner problem N prefix)) by apply inner_matrix_sized.
  rewrite tau_real, (inner_bound_real problem positive made) by easy. parts.
  - apply framed_ok; [apply has_prefix|apply (posed_well_typed problem given positive)].
  - apply strict_pairs_ok.
  - apply (frame_solved problem given positive has_prefix).
  - apply inner_matrix_ok.
  - apply tau_ok.
  - apply (frame_lower_ok problem given positive has_prefix).
  - apply (inner_bound_ok problem made).
  - exact inner.
  - reflexivity.
  - apply (frame_lower_real problem given positive).
  - reflexivity.
  - apply dominated_iff, (frame_conditions problem given positive has_prefix).
  - intros n m has_n has_m. destruct (inner_compared given inner) as (_ & near & _).
    specialize (near n m has_n has_m). split; [easy|]. intros moves.
    pose proof (limit_room given n m moves). pose proof (limit_nonnegative given n m).
    apply abs_le in near. split; [apply Rmax_lub|apply Rmin_glb]; lra.
  - apply (frame_lower_distance problem given positive has_prefix).
  - apply (inner_distance given inner).
Qed.

(** The framed cut is dominated, and its coupling is near the limit, in each entry and in ℓ¹. *)
Theorem consequence_d : Bounds.consequence_d.
Proof.
  unfold Bounds.consequence_d. parts.
  - intros leq mu nu N ? ? ? ?.
    parts; auto using framed_order, framed_mu_distribution, framed_nu_distribution, framed_dominated.
  - intros leq mu nu N U order ? ? ? ? ? _ closed excess.
    destruct (closure_masses leq N order mu nu U) as (? & ? & ?); try easy. split; [easy|lra].
  - intros leq mu nu pairs Lambda N X given inner. split; apply (inner_compared given inner).
  - intros leq mu nu pairs Lambda given. split; [|intros eps; now apply lowered_converges].
    intros N X inner. split; [apply (lowered_range given inner)|apply (lowered_distance given inner)].
  - intros leq mu nu pairs Lambda N X given. apply (inner_distance given).
  - exact d_code_holds.
  - intros leq mu nu Lambda eps given small. destruct (lowered_converges eps given small) as [N0 near].
    exists N0. intros problem N prefix late (positive & -> & -> & ->) has_prefix. cbv zeta.
    rewrite <- (frame_lower_distance problem given positive has_prefix), (frame_lower_real problem given positive).
    now apply near, (frame_is_inner problem given).
Qed.

(** A rate in ℓ¹, known in advance. *)
Theorem consequence_e : Bounds.consequence_e.
Proof.
  split; [intros leq mu nu Lambda given; now apply rate|].
  intros leq mu nu Lambda problem given (positive & -> & -> & ->) N k budget A started late returns.
  pose proof (posed_well_typed problem given positive) as typed.
  split; [now apply approximant_ok|]. split; [now apply epsilon_ok|].
  rewrite (approximant_cut problem given positive k budget A), <- truncated_real, <- epsilon_real
    by (easy || apply given).
  now apply rate.
Qed.

(** ** No theorem is vacuous

    The data are μ = (½, ¼, ⅛, …) and ν = (0, ½, ¼, …) on the chain 0 < 1 < 2 < …, with 3 for the
    unit. The point 0 gives to each of the infinitely many others, so no cut is exact. *)

Local Notation chain := le.
Local Notation mu := geometric.
Local Notation nu := (Real.Examples.delay geometric).
Local Notation problem := Bridge.Theorems.chain_problem.

Lemma chain_setting : exists Lambda, setting chain mu nu (enumeration chain) Lambda.
Proof.
  pose proof geometric_distribution. pose proof Real.Examples.nu_distribution.
  destruct (run_converges chain mu nu (enumeration chain)) as [Lambda limit]; try easy. exists Lambda.
  constructor; auto using Real.Examples.chain_order, Real.Examples.dominance, enumeration_covers.
Qed.

Lemma chain_posed : poses problem chain mu nu.
Proof.
  split; [easy|]. simpl. rewrite <- Bridge.Theorems.halving_real. parts; [|easy|].
  - extensionality n. extensionality m. apply propositional_extensionality.
    symmetry. apply Nat.leb_le.
  - extensionality n. destruct n; [symmetry; apply real_0|easy].
Qed.

Lemma chain_movable m : movable chain mu nu 0 (S m).
Proof. split; [split; lia|]. split; [apply Real.Examples.excess|apply Real.Examples.deficit]. Qed.

Lemma chain_approximant k : (k >= 1)%nat -> exists budget A, approximant problem k budget = Some A.
Proof.
  intros started. destruct chain_setting as [Lambda []], chain_posed as (positive & same & mu_is & nu_is).
  destruct (is_Delta_exists problem positive) with k as (A & _ & budget & returns);
    rewrite <- ?same, <- ?mu_is, <- ?nu_is; eauto.
Qed.

Example consequence_a_example :
  (exists Lambda, setting chain mu nu (enumeration chain) Lambda) /\ forall m, movable chain mu nu 0 (S m).
Proof. exact (conj chain_setting chain_movable). Qed.

(** The first pair of the sequence is movable. *)
Example consequence_b_example :
  (exists Lambda, setting chain mu nu (enumeration chain) Lambda) /\
  enumeration chain 0 = (0, 1)%nat /\ movable chain mu nu 0 1.
Proof.
  split; [exact chain_setting|]. split; [|apply chain_movable].
  rewrite (enumeration_nth _ 2); rewrite (strict_pairs_agree 2 chain Nat.leb); try (cbn; auto; fail);
    intros n m _ _; symmetry; apply Nat.leb_le.
Qed.

Example consequence_c_example :
  (exists Lambda, setting chain mu nu (enumeration chain) Lambda) /\ poses problem chain mu nu /\
  (forall k, (k >= 1)%nat -> exists budget A, approximant problem k budget = Some A) /\
  forall N, 0 < epsilon_N mu nu N.
Proof. auto using chain_setting, chain_posed, chain_approximant, Real.Examples.no_cut_is_exact. Qed.

(** Every cut has a prefix and an inner matrix. *)
Example consequence_d_example :
  (exists Lambda, setting chain mu nu (enumeration chain) Lambda) /\ poses problem chain mu nu /\
  forall N, is_prefix chain N (restriction Nat.leb (Py.range (N + 1))) /\
            (exists X, is_inner chain mu nu (enumeration chain) N X) /\ 0 < tau mu nu N.
Proof.
  split; [exact chain_setting|]. split; [exact chain_posed|]. destruct chain_setting as [Lambda []].
  assert (ordered : Conditions.partial_order Nat.leb) by (repeat split; intros *; rewrite !Nat.leb_le; lia).
  intros N. parts.
  - split; [now apply restriction_prefix_valid|]. split; [rewrite restriction_prefix_size; lia|].
    intros n m ? ?. now rewrite restriction_prefix_leq, Nat.leb_le by (easy || lia).
  - eauto using framed_coupling_inner.
  - pose proof (Real.Examples.no_cut_is_exact N) as inexact. rewrite epsilon_N_tau in inexact. lra.
Qed.

Example consequence_e_example :
  (exists Lambda, setting chain mu nu (enumeration chain) Lambda) /\ poses problem chain mu nu /\
  forall N, exists k budget A,
  (k >= 1)%nat /\ (2 * k >= N * (N + 1))%nat /\ approximant problem k budget = Some A.
Proof.
  split; [exact chain_setting|]. split; [exact chain_posed|]. intros N. exists (S (N * (N + 1))).
  destruct (chain_approximant (S (N * (N + 1)))) as (budget & A & returns); [lia|].
  exists budget, A. parts; (easy || lia).
Qed.
