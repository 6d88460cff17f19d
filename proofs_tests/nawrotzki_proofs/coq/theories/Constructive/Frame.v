(** A finite stand-in for the run Λ^(k) on the full data, whose entries need not be rational.

    The frame at M has the points 0, ..., M with their own masses, and one more point above them
    all, which takes the rest of ν. Unlike the paper's cut it is dominated. Its run obeys (21)
    against every cut at N ≤ M, so all the estimates for Δ^(k) pass through one large frame. *)

From Nawrotzki Require Import Code.Builtins Generated.
From Nawrotzki Require Export Constructive.Cuts.

Definition start (mu : nat -> Q) (n m : nat) : Q := if (n =? m)%nat then mu n else 0.

Lemma start_diagonal size mu : is_diagonal size mu (start mu).
Proof. easy. Qed.

Section Frame.
  Variables (problem : CountableProblem.t) (pairs : nat -> list (nat * nat)).
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).

  (** [D] is Λ_N^(k). *)
  Definition truncation (N k : nat) (D : nat -> nat -> Q) : Prop :=
    exists first, is_diagonal (S N) (cut_at unit mu N) first /\ vanishes (S N) first /\
                  run (S N) leq (cut_at unit nu N) (firstn k (pairs N)) first D.

  Lemma truncation_vanishes N k D : truncation N k D -> vanishes (S N) D.
  Proof. intros (first & _ & ? & ?). eauto using run_vanishes. Qed.

  Hypotheses (given : hypotheses problem) (listing : enumerates leq pairs).

  Let order : partial_order leq. Proof. apply given. Qed.
  Let lower : mass_function unit mu. Proof. apply given. Qed.
  Let upper : mass_function unit nu. Proof. apply given. Qed.

  Variable M : nat.
  Notation size := (S (S M)).

  Definition frame_leq (n m : nat) : bool := if (M <? m)%nat then (n <=? m)%nat else (n <=? M)%nat && leq n m.
  Definition frame_mu (n : nat) : Q := if (n <? S M)%nat then mu n else 0.
  Notation frame_nu := (cut_at unit nu (S M)).
  Notation frame_run := (run size frame_leq frame_nu).

  Lemma frame_order : partial_order frame_leq.
  Proof.
    destruct order as (reflexive & antisymmetric & transitive). unfold frame_leq.
    split; [|split]; intros *; points; eauto; lia.
  Qed.

  Lemma frame_same_order N : (N <= M)%nat -> same_order (S N) leq frame_leq.
  Proof. intros ? n m ? ?. unfold frame_leq. now points. Qed.

  Lemma frame_mu_nonneg n : 0 <= frame_mu n.
  Proof. unfold frame_mu. points; [apply lower | lra]. Qed.

  Lemma frame_mu_same N : (N <= M)%nat -> same (S N) frame_mu mu.
  Proof. intros ? n ?. unfold frame_mu. now points. Qed.

  Lemma frame_nu_same N : (N <= M)%nat -> same (S N) frame_nu nu.
  Proof. intros ? n ?. apply cut_at_below. lia. Qed.

  Lemma frame_mu_total : sum size frame_mu == unit - tail unit mu M.
  Proof. unfold frame_mu, tail. rewrite sum_below by lia. lra. Qed.

  (** An upward closed set is empty or holds the new point. *)
  Lemma frame_dominance : dominance size frame_leq frame_mu frame_nu.
  Proof.
    intros R closed. destruct (R (S M)) eqn:top.
    - assert (split_top : forall f, sum_over size R f == sum_over (S M) R f + f (S M)).
      { intros f. unfold sum_over. cbn [sum]. now rewrite top. }
      rewrite !split_top, (sum_over_same _ _ _ _ (frame_mu_same M (le_n M))),
        (sum_over_same _ _ _ _ (frame_nu_same M (le_n M))).
      unfold frame_mu, cut_at. points. rewrite Qplus_0_r. apply given.
      intros n m ? ?. rewrite (frame_same_order M) by easy. apply closed; lia.
    - rewrite sum_over_zero; [apply sum_over_nonneg; auto using cut_at_nonneg|].
      intros n ? ?. rewrite (closed n (S M)) in top; try easy; [lia|]. unfold frame_leq. now points.
  Qed.

  (** [F] is the frame's matrix after k steps. *)
  Definition stage (k : nat) (F : nat -> nat -> Q) : Prop := frame_run (firstn k (pairs M)) (start frame_mu) F.

  Lemma two_stages k j : (k <= j)%nat -> exists F F' late, stage k F /\ stage j F' /\ frame_run late F F'.
  Proof.
    intros ?. destruct (run_exists size frame_leq frame_nu (firstn j (pairs M)) (start frame_mu) frame_order)
      as [F' ran].
    { intros n m (? & ? & _)%firstn_In%listing. lia. }
    pose proof ran as parts. rewrite <- (firstn_skipn k (firstn j _)), firstn_firstn, Nat.min_l in parts by easy.
    apply run_split in parts as (F & ? & ?). unfold stage. eauto 6.
  Qed.

  (** (21) *)
  Lemma stage_near N k D F :
    (N <= M)%nat -> truncation N k D -> stage k F -> apart2 size D F <= of_nat (3 ^ k) * epsilon_N problem N.
  Proof.
    intros inside (first & diagonal & zero & ran) staged.
    assert (larger : run size frame_leq (cut_at unit nu N) (firstn k (pairs M)) first D).
    { destruct (later_pairs _ _ listing N M k inside) as (idle & -> & outside).
      apply (run_larger (S N) size leq); auto using frame_order, frame_same_order, cut_at_beyond; [lia|].
      intros n m ?%outside. lia. }
    assert (is_diagonal size (cut_at unit mu N) first).
    { intros n m _ _. destruct (le_lt_dec n N), (le_lt_dec m N); [apply diagonal; lia | ..];
        rewrite (zero n m) by lia; points; now rewrite ?cut_at_beyond. }
    pose proof (corollary_17 _ _ _ _ _ _ _ _ _ larger staged) as estimate.
    rewrite (diagonal_apart size (cut_at unit mu N) frame_mu first) in estimate by easy.
    assert (apart size (cut_at unit mu N) frame_mu <= 2 * tail unit mu N).
    { apply cut_at_apart; auto using frame_mu_same, frame_mu_nonneg; [lia|].
      generalize frame_mu_total, (tail_nonneg _ _ lower M). lra. }
    assert (apart size (cut_at unit nu N) frame_nu <= 2 * tail unit nu N).
    { apply cut_at_apart; auto using frame_nu_same, cut_at_nonneg; [lia | now rewrite cut_at_total]. }
    assert (of_nat (3 ^ length (firstn k (pairs M))) <= of_nat (3 ^ k)).
    { apply of_nat_le, Nat.pow_le_mono_r; [lia | apply firstn_le_length]. }
    pose proof (apart_nonneg size (cut_at unit nu N) frame_nu).
    pose proof (apart_nonneg size (cut_at unit mu N) frame_mu).
    eapply Qle_trans; [|apply Qmult_le_compat_nonneg with (x := of_nat (3 ^ length (firstn k (pairs M))))
      (z := apart size (cut_at unit mu N) frame_mu + apart size (cut_at unit nu N) frame_nu)].
    - lra.
    - auto using of_nat_nonneg.
    - unfold epsilon_N. lra.
  Qed.

  Section Late.
    Variables (N k : nat) (F : nat -> nat -> Q).
    Hypotheses (inside : (N <= M)%nat) (late : (N * (N + 1) <= 2 * k)%nat) (staged : stage k F).

    Lemma stage_settled : settled size frame_leq frame_nu N F.
    Proof.
      intros n m ? ? act. apply (run_loses _ _ _ _ _ _ n m staged); [|easy].
      apply (early_pair leq pairs order listing N); auto.
      apply (less_ext (S N) frame_leq); [now apply same_order_sym, frame_same_order | lia | lia | apply act].
    Qed.

    (** No later matrix is further away than ε_N. *)
    Lemma stage_later rest F' :
      frame_run rest F F' -> apart2 size F F' <= epsilon_N problem N - 2 * tail unit mu M.
    Proof.
      intros ran. rewrite (run_beyond _ _ _ _ _ _ _ ran stage_settled).
      assert (N < size)%nat as smaller by lia.
      generalize (beyond_le _ _ _ _ _ _ _ _ frame_mu_nonneg (cut_at_nonneg _ _ upper _) smaller
                    (start_diagonal _ _) staged).
      rewrite frame_mu_total, cut_at_total, (sum_ext _ _ _ (frame_mu_same N inside)),
        (sum_ext _ _ _ (frame_nu_same N inside)).
      unfold epsilon_N, tail. lra.
    Qed.

    (** At the end of the run, the columns lack only what μ has beyond M. *)
    Lemma stage_columns : apart size (column size F) frame_nu <= epsilon_N problem N.
    Proof.
      destruct (run_to_the_end size frame_leq frame_nu F frame_order) as (rest & F' & ran & lack).
      { apply (run_dominance _ _ _ _ _ _ staged), (diagonal_dominance _ _ frame_mu);
          [easy | apply frame_dominance]. }
      rewrite (apart_triangle size _ (column size F')), apart_columns, (stage_later _ _ ran), lack.
      rewrite (run_total _ _ _ _ _ _ staged), (sum_ext _ _ _ (diagonal_row _ _ _ (start_diagonal _ frame_mu))).
      generalize frame_mu_total, (cut_at_total unit nu (S M)), (tail_nonneg _ _ lower M). lra.
    Qed.
  End Late.
End Frame.
