(** * Consequences A to F, for every partial order on ℕ

    Each theorem has the type of the same name in Statements/Bounds.v. They rest on the axioms of
    Coq's real numbers and of classical logic, and on no others. *)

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

(** The framed cut needs the masses only from below. *)
Theorem consequence_f : Bounds.consequence_f.
Proof.
  unfold Bounds.consequence_f. parts.
  - intros leq mu nu mu' nu' N ? ? ? ? ? ?.
    parts; eauto using framed_mu_distribution, framed_nu_distribution, framed_dominated, minorant_short.
  - intros leq mu nu mu' nu' N U order. now apply closure_from_below.
  - intros leq mu nu pairs Lambda mu' nu' N given mu_low nu_low. split.
    + destruct (lower_laws given mu_low nu_low). now apply some_inner, given.
    + intros X inner. cbv zeta. parts.
      * apply (inner_diagonal given mu_low nu_low inner).
      * apply (inner_compared given mu_low nu_low inner).
      * apply (lowered_range given mu_low nu_low inner).
      * apply (lowered_distance given mu_low nu_low inner).
      * apply (inner_distance given mu_low nu_low inner).
  - exact lowered_converges.
  - intros leq mu nu Lambda mu' nu' problem N prefix given mu_low nu_low (positive & -> & -> & ->) ?.
    split; [now apply (cut_code_holds problem given)|apply (interval_holds problem given); try easy].
    rewrite tau_real by easy. apply (lack_within given mu_low nu_low).
  - intros leq mu nu Lambda eps given small.
    destruct (lowered_converges _ _ _ _ _ eps given small) as (N0 & delta & above & near).
    exists N0, delta. split; [easy|].
    intros mu' nu' problem N prefix mu_low nu_low (positive & -> & -> & ->) has_prefix. cbv zeta.
    rewrite (tau_real problem positive). intros late little.
    rewrite <- (frame_lower_distance problem given mu_low nu_low positive has_prefix).
    rewrite (frame_lower_real problem given mu_low nu_low positive).
    now apply near, (frame_is_inner problem given).
  - exact from_below_real.
  - exact from_below_least.
Qed.

(** The framed cut is dominated, and its coupling is near the limit, in each entry and in ℓ¹.
    This is F, with the masses as their own lower bounds. *)
Theorem consequence_d : Bounds.consequence_d.
Proof.
  destruct consequence_f as (dominance & _ & from_below & _).
  pose proof (fun leq mu nu pairs Lambda N (given : setting leq mu nu pairs Lambda) =>
    from_below _ _ _ _ _ mu nu N given (minorant_self mu (has_mu _ _ _ _ _ given))
                                       (minorant_self nu (has_nu _ _ _ _ _ given))) as bounds.
  unfold Bounds.consequence_d. parts.
  - intros leq mu nu pairs Lambda N given. apply (bounds _ _ _ _ _ N given).
  - intros leq mu nu N ? ? ? ?. split; [now apply framed_order|].
    apply (dominance leq mu nu); auto using minorant_self.
  - intros leq mu nu N U order ? ? ? ? ? _ closed excess.
    destruct (closure_masses leq N order mu nu U) as (? & ? & ?); try easy. split; [easy|lra].
  - intros leq mu nu pairs Lambda N X given (diagonal & near & _)%(bounds _ _ _ _ _ N given).
    split; [|easy]. intros n. rewrite (limit_diagonal given). apply diagonal.
  - intros leq mu nu pairs Lambda given. split; [|intros eps; now apply exact_converges].
    now intros N X (_ & _ & ? & ? & _)%(bounds _ _ _ _ _ N given).
  - now intros leq mu nu pairs Lambda N X given (_ & _ & _ & _ & ?)%(bounds _ _ _ _ _ N given).
  - intros leq mu nu Lambda problem N prefix given (positive & -> & -> & ->) has_prefix.
    pose proof given as [_ ?%minorant_self ?%minorant_self _ _ _].
    split; [now apply (cut_code_holds problem given)|apply (interval_holds problem given); try easy].
    intros n _. rewrite real_0. lra.
  - intros leq mu nu Lambda eps given small. destruct (exact_converges eps given small) as [N0 near].
    exists N0. intros problem N prefix late (positive & -> & -> & ->) has_prefix. cbv zeta.
    pose proof given as [_ mu_low%minorant_self nu_low%minorant_self _ _ _].
    rewrite <- (frame_lower_distance problem given mu_low nu_low positive has_prefix).
    rewrite (frame_lower_real problem given mu_low nu_low positive).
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
