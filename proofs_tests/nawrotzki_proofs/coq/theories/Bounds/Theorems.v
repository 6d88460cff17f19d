(** * Consequences A to F, for every partial order on ℕ

    Each theorem has the type of the same name in Statements/Bounds.v. They rest on the axioms of
    Coq's real numbers and of classical logic, and on no others. *)

From Nawrotzki Require Bounds.Chain.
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
  - exact from_below_real.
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

(** ** No theorem is vacuous

    Each example gives every part of its theorem all its hypotheses, on the data of Chain.v. *)

Import Chain.

Example consequence_a_example := consequence_a _ _ _ _ _ given.

Example consequence_b_example :
  (forall x, transport leq mu nu x ->
     entries x (enumeration leq 0) = entries (off_diagonal Lambda) (enumeration leq 0) ->
     x 1%nat 2%nat <= Lambda 1%nat 2%nat) /\
  exists p q, earlier (enumeration leq) p q.
Proof.
  destruct consequence_b as [maximum exchange]. split.
  - destruct (maximum _ _ _ _ _ given _ _ _ second_step second_is_new) as (_ & attained & largest).
    intros x moves agrees. rewrite <- attained in largest. apply largest; [easy|].
    now intros j ->%Nat.lt_1_r.
  - destruct signed_cycle as (v & round & plus).
    destruct (exchange _ _ _ _ _ given _ v round O ltac:(lia) plus) as (j & _ & _ & ?). eauto.
Qed.

Example consequence_c_example :=
  let '(conj residual (conj bound (conj residual_code bound_code))) := consequence_c in
  conj (conj (residual _ _ _ _ _ given) (bound _ _ _ _ given))
       (conj (residual_code 3%Q [1; 2]%Q (Generated.diagonal [2; 1]%Q) eq_refl eq_refl eq_refl)
             (conj (bound_code _ _ _ _ _ given posed) approximants)).

Example consequence_d_example :=
  let '(conj _ (conj d_1 (conj refutation (conj d_2 (conj d_3 (conj d_4 (conj code converges))))))) :=
    consequence_d in
  let '(conj mu_sign (conj mu_sum mu_total)) := mu_law in
  let '(conj nu_sign (conj nu_sum _)) := nu_law in
  let '(conj small (conj closed excess)) := refuting_set in
  conj (refutation _ _ _ _ _ order nu_sign nu_sum mu_sign mu_sum (Req_le _ _ mu_total) small closed excess)
 (conj (converges _ _ _ _ _ given Rlt_0_1) (fun N =>
  conj (conj (no_cut_is_exact N) (d_1 _ _ _ N order mu_law nu_law dominance))
 (conj (conj (d_2 _ _ _ _ _ _ _ given (inner N)) (proj1 (d_3 _ _ _ _ _ given) _ _ (inner N)))
       (conj (d_4 _ _ _ _ _ _ _ given (inner N)) (code _ _ _ _ _ _ _ given posed (prefixes N)))))).

(** Six steps finish the square {0..3}². *)
Example consequence_e_example :
  matrix_distance Lambda (Delta leq mu nu 6) <= epsilon_N mu nu 3 + 1 / INR 6 /\
  exists budget A, approximant problem 6 budget = Some A /\
  matrix_distance Lambda (real_matrix 3 A) <= real 3 (Generated.epsilon problem 3) + 1 / INR 6.
Proof.
  destruct consequence_e as [rate code]. split; [apply (rate _ _ _ _ given); lia|].
  destruct (approximants 6) as (budget & A & returns); [lia|]. exists budget, A. split; [easy|].
  apply (code _ _ _ _ _ given posed 3%nat 6%nat budget A); [lia..|easy].
Qed.

(** The lower bounds are three quarters of the masses, so τ stays above ½. *)
Example consequence_f_example :=
  let '(conj f_1 (conj refutation (conj bounds (conj converges (conj code from_below))))) :=
    consequence_f in
  let '(conj _ (conj mu_sum mu_total)) := mu_law in
  let '(conj _ (conj nu_sum _)) := nu_law in
  let '(conj small (conj closed _)) := refuting_set in
  conj (refutation _ _ _ _ _ _ _ order nu_sum mu_sum (Req_le _ _ mu_total) nu_low mu_low small closed)
 (conj (conj (converges _ _ _ _ _ _ given Rlt_0_1) (from_below _ _ _ (proj1 blurred) (proj2 blurred)))
       (fun N =>
  conj (f_1 _ _ _ _ _ N order mu_law nu_law dominance mu_low nu_low)
 (conj (bounds _ _ _ _ _ _ _ N given mu_low nu_low)
       (code _ _ _ _ _ _ _ _ _ given mu_low nu_low posed_low (prefixes N))))).
