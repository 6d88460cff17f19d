(** * For rational masses, (1) and (2) are the hypotheses of Statements/Constructive.v *)

From Nawrotzki Require Export Bridge.Finite.

Section Unit.
  Context {unit : Q} (positive : (0 < unit)%Q).
  Notation masses := (real_masses unit).

  Lemma real_tail mass N :
    real unit (Constructive.tail unit mass N) = 1 - finite_sum (masses mass) (seq 0 (S N)).
  Proof. unfold Constructive.tail. now rewrite real_minus, (real_unit positive), real_sum. Qed.

  Lemma mass_function_real mass : mass_function unit mass <->
    (forall n, 0 <= masses mass n) /\ forall N, finite_sum (masses mass) (seq 0 N) <= 1.
  Proof.
    unfold mass_function. setoid_rewrite (real_le positive). setoid_rewrite real_sum.
    now rewrite real_0, (real_unit positive).
  Qed.

  (** (1) *)
  Lemma distribution_real mass :
    distribution (masses mass) <-> Constructive.countable_distribution unit mass.
  Proof.
    pose proof (proj1 (Q2R_positive _) positive) as real_positive.
    unfold Constructive.countable_distribution. rewrite mass_function_real. split.
    - intros law. split; [split; [apply law|intros; now apply partial_sum_le_1]|].
      intros eps small%(real_lt positive). rewrite real_0 in small.
      destruct law as (_ & mass_sum & total).
      destruct (partial_sums_limit _ mass_sum _ small) as [N near]. exists N.
      rewrite (real_le positive), real_tail. specialize (near (S N) ltac:(lia)).
      apply Rabs_def2 in near. lra.
    - intros [[nonnegative bounded] tails]. split; [easy|]. apply has_sum_limit; [easy|].
      intros eps small. destruct (rational_below (eps / 2)) as (x & x_positive & below); [lra|].
      destruct (tails (x * unit)%Q) as [N near]; [now apply Qmult_lt_0_compat|].
      rewrite (real_le positive), real_tail, real_scale, (real_unit positive) in near.
      exists (S N). intros k late. specialize (bounded k).
      enough (finite_sum (masses mass) (seq 0 (S N)) <= finite_sum (masses mass) (seq 0 k))
        by (apply Rabs_def1; lra).
      apply finite_sum_incl; auto using seq_NoDup. intros n. rewrite !in_seq. lia.
  Qed.

  (** The points up to N see the mass of a set, except for at most the tail. *)
  Lemma sum_on_head mass N U T : distribution (masses mass) ->
    (forall l, (l < S N)%nat -> U l <-> T l = true) ->
    let head := real unit (Conditions.sum_over (S N) T mass) in
    head <= sum_on U (masses mass) <= head + real unit (Constructive.tail unit mass N).
  Proof.
    intros (nonnegative & mass_sum & total) trace. cbv zeta.
    rewrite <- (sum_on_lift _ _ U), real_tail, <- total, <- sum_tail by easy.
    unfold sum_on. rewrite <- sum_add by summable.
    split; apply sum_le; try summable; intros l; specialize (nonnegative l);
      unfold restrict, lift, real_masses in *; cases; (lra || lia).
  Qed.

  (** (2) *)
  Lemma dominated_real leq mu nu :
    partial_order (relation leq) -> distribution (masses mu) -> distribution (masses nu) ->
    dominated (relation leq) (masses mu) (masses nu) <-> Constructive.countable_dominance leq unit mu nu.
  Proof.
    intros order mu_law nu_law. assert (agreeing : forall N, agree N (relation leq) leq) by easy.
    split; intros dominance.
    - intros N T (U & closed%dominance & trace)%(closed_extension (agreeing _)); [|easy].
      pose proof (sum_on_head mu N U T mu_law trace). pose proof (sum_on_head nu N U T nu_law trace).
      rewrite (real_le positive), real_plus. cbv zeta in *. lra.
    - intros U closed. apply Rminus_le.
      apply (limit_ge _ _ _ O (epsilon_N_limit _ _ mu_law nu_law)). intros N _.
      specialize (dominance N _ (closed_trace (agreeing _) U closed)).
      assert (trace : forall l, (l < S N)%nat -> U l <-> decide (U l) = true)
        by (intros; now rewrite decide_true).
      pose proof (sum_on_head mu N U _ mu_law trace). pose proof (sum_on_head nu N U _ nu_law trace).
      pose proof (partial_sum_le_1 _ (S N) mu_law). pose proof (partial_sum_le_1 _ (S N) nu_law).
      rewrite (real_le positive), real_plus in dominance. rewrite !real_tail in *.
      unfold epsilon_N. rewrite finite_sum_plus. cbv zeta in *. lra.
  Qed.
End Unit.

Lemma hypotheses_real problem : (0 < CountableProblem.unit problem)%Q -> same_hypotheses problem.
Proof.
  intros positive. unfold same_hypotheses, Constructive.hypotheses.
  rewrite <- !(distribution_real positive), <- relation_order. split.
  - intros (order & mu_law & nu_law & ?%(dominated_real positive)); auto.
  - intros (order & _ & mu_law & nu_law & ?%(dominated_real positive)); auto.
Qed.
