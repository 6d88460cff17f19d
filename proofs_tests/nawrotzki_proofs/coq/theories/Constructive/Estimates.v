(** The estimates of Theorem 15, for runs on cuts that are fine enough. *)

From Nawrotzki Require Import Code.Builtins Generated.
From Nawrotzki Require Export Constructive.Frame.

Lemma mass_positive k : (1 <= k)%nat -> 0 < Py.mass k.
Proof. intros large%of_nat_le. now apply Qlt_le_trans with (2 := large). Qed.

Lemma le_div x y z : 0 < z -> x <= y / z <-> x * z <= y.
Proof. intros ?. now rewrite <- (Qmult_le_r _ _ z), (Qmult_comm (y / z)), Qmult_div_r by lra. Qed.

Lemma div_le x y z : 0 < z -> y / z <= x <-> y <= x * z.
Proof. intros ?. now rewrite <- (Qmult_le_r _ _ z), (Qmult_comm (y / z)), Qmult_div_r by lra. Qed.

Lemma power_positive k : (1 <= 3 ^ k)%nat.
Proof. pose proof (Nat.pow_nonzero 3 k). lia. Qed.

Lemma div_small x eps k : 0 < eps -> (1 <= k)%nat -> x / eps <= Py.mass k -> x / Py.mass k <= eps.
Proof. intros ? ?. rewrite !div_le by auto using mass_positive. lra. Qed.

Lemma archimedes x eps : 0 < eps -> exists K, forall k, (K < k)%nat -> x / Py.mass k <= eps.
Proof. intros ?. exists (Py.ceil (x / eps)). intros k ?. apply div_small; [easy | lia | apply ceil_le; lia]. Qed.

Section Estimates.
  Variables (problem : CountableProblem.t) (pairs : nat -> list (nat * nat)).
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).
  Hypotheses (given : hypotheses problem) (listing : enumerates leq pairs).

  Let order : partial_order leq. Proof. apply given. Qed.
  Let lower : mass_function unit mu. Proof. apply given. Qed.
  Let upper : mass_function unit nu. Proof. apply given. Qed.

  Lemma epsilon_small eps : 0 < eps -> exists N, epsilon_N problem N <= eps.
  Proof.
    intros ?. destruct given as (_ & _ & [_ mu_tails] & [_ nu_tails] & _).
    destruct (mu_tails (eps * (1 # 4))) as [N ?], (nu_tails (eps * (1 # 4))) as [N' ?]; try lra.
    exists (N + N')%nat. unfold epsilon_N.
    generalize (tail_falls _ _ lower N (N + N') ltac:(lia)), (tail_falls _ _ upper N' (N + N') ltac:(lia)). lra.
  Qed.

  Lemma fine_enough_iff k N :
    (1 <= k)%nat -> fine_enough problem k N <-> epsilon_N problem N * Py.mass k * Py.mass (3 ^ k) <= unit.
  Proof.
    intros ?. pose proof (power_positive k). unfold fine_enough. rewrite le_div by (apply mass_positive; nia).
    now rewrite mass_mul, Qmult_assoc.
  Qed.

  (** (3) to (5), whether the cut is dominated or not *)
  Lemma truncation_conditions N k D :
    truncation problem pairs N k D ->
    distribution2 (S N) unit D /\ upwards (S N) leq D /\ same (S N) (row (S N) D) (cut_at unit mu N).
  Proof.
    intros (first & diagonal & _ & ran).
    eapply (run_from_diagonal _ _ unit) in ran; eauto using cut_at_nonneg; [tauto|].
    split; auto using cut_at_nonneg, cut_at_total.
  Qed.

  (** [D] is Δ^(k), from a cut at N. *)
  Definition approximates (k N : nat) (D : nat -> nat -> Q) : Prop :=
    (1 <= k)%nat /\ fine_enough problem k N /\ truncation problem pairs N k D.

  Lemma near k N D M F :
    approximates k N D -> (N <= M)%nat -> stage problem pairs M k F -> apart2 (S (S M)) D F <= unit / Py.mass k.
  Proof.
    intros (? & fine & ?) ? ?. rewrite (stage_near problem pairs given listing M N k) by easy.
    rewrite fine_enough_iff in fine by easy. apply le_div; [now apply mass_positive|].
    change of_nat with Py.mass. lra.
  Qed.

  Theorem rows_close k N D size :
    approximates k N D -> apart size (row (S N) D) mu <= unit / Py.mass (k * 3 ^ k).
  Proof.
    intros (_ & fine & cut). unfold fine_enough in fine. rewrite <- fine, (apart_grow size (size + S N)) by lia.
    rewrite (apart_ext _ _ (cut_at unit mu N) mu mu); [| |easy].
    - rewrite cut_at_apart; auto; [| lia | apply lower ..].
      generalize (tail_nonneg _ _ upper N). unfold epsilon_N. lra.
    - intros n _. destruct (le_lt_dec n N); [apply (truncation_conditions _ _ _ cut); lia|].
      rewrite cut_at_beyond by easy. apply sum_zero. intros. apply (truncation_vanishes _ _ _ _ _ cut). lia.
  Qed.

  Theorem columns_close N k Nk D size :
    approximates k Nk D -> (N * (N + 1) <= 2 * k)%nat ->
    apart size (column (S Nk) D) nu <= epsilon_N problem N + unit / Py.mass k.
  Proof.
    intros approximation late. pose (M := (N + Nk + size)%nat).
    destruct (two_stages problem pairs given listing M k k (le_n k)) as (F & _ & _ & staged & _).
    rewrite (apart_ext _ _ (column (S (S M)) D) nu (cut_at unit nu (S M))).
    - rewrite (apart_grow size (S (S M))), (apart_triangle _ _ (column (S (S M)) F)), apart_columns by lia.
      rewrite (near k Nk), (stage_columns problem pairs given listing M N k); easy || lia || lra.
    - intros m _. symmetry. apply column_larger; [lia | eapply truncation_vanishes, approximation].
    - intros m ?. symmetry. apply cut_at_below. lia.
  Qed.

  Theorem matrices_close N k j Nk Nj D D' size :
    approximates k Nk D -> approximates j Nj D' -> (N * (N + 1) <= 2 * k)%nat -> (k <= j)%nat ->
    apart2 size D D' <= epsilon_N problem N + unit / Py.mass k + unit / Py.mass j.
  Proof.
    intros first second late later. pose (M := (N + Nk + Nj + size)%nat).
    destruct (two_stages problem pairs given listing M k j later) as (F & F' & rest & staged & staged' & ran).
    rewrite (apart2_grow size (S (S M))), (apart2_triangle _ D F), (apart2_triangle _ F F') by lia.
    rewrite (apart2_sym _ F'), (near k Nk D), (near j Nj D') by (eassumption || lia).
    rewrite (stage_later problem pairs given listing M N k F) by (eassumption || lia).
    generalize (tail_nonneg _ _ lower M). lra.
  Qed.

  (** By Remark 14, the frame's entry at (n, m) is the same after k and after j steps. *)
  Theorem entries_close n m k j Nk Nj D D' :
    approximates k Nk D -> approximates j Nj D' -> n <> m -> (Nat.max n m ^ 2 <= k <= j)%nat ->
    Qabs (D n m - D' n m) <= unit / Py.mass k + unit / Py.mass j.
  Proof.
    intros first second different [late later]. pose (M := (n + m + Nk + Nj)%nat).
    destruct (two_stages problem pairs given listing M k j later) as (F & F' & rest & staged & staged' & ran).
    assert (final : F' n m == F n m).
    { apply (run_settled _ _ _ _ _ _ ran n m different).
      apply (stage_settled problem pairs given listing M (Nat.max n m) k); try (easy || lia).
      rewrite Nat.pow_2_r in late. nia. }
    rewrite <- (near k Nk D M F), <- (near j Nj D' M F'), <- !(apart2_term _ _ _ n m), final by (easy || lia).
    qlra.
  Qed.
End Estimates.
