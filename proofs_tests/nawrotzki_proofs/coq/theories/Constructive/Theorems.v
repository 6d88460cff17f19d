(** The statements of Statements/Constructive.v: the generated code is a run on a cut that is fine
    enough, so it obeys the estimates. *)

From Nawrotzki Require Import Statements.Instances.
From Nawrotzki Require Import Code.Countable Constructive.Estimates Constructive.Geometric.

Lemma walk_enumerates leq : enumerates leq (fun N => walk leq (S N)).
Proof.
  split.
  - intros N n m. now rewrite walk_In, !Nat.lt_succ_r.
  - intros N. apply walk_NoDup.
  - intros N M ?. destruct (walk_extends leq (S N) (S M)) as (rest & ? & _); [lia | eauto].
Qed.

Section Problem.
  Variable problem : CountableProblem.t.
  Hypothesis given : hypotheses problem.
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).
  Notation pairs := (fun N => walk leq (S N)).

  Let typed : well_typed problem. Proof. split; [|split]; apply given. Qed.
  Let positive : 0 < unit. Proof. apply given. Qed.

  (** * What the code computes *)

  Lemma fine_iff k N : (1 <= k)%nat -> fine_enough problem k N <-> fine problem k N.
  Proof. intros ?. unfold fine. now rewrite fine_enough_iff, epsilon_value, Nat.add_1_r. Qed.

  Lemma truncated_size N k : Matrix.size (truncated problem N k) = S N.
  Proof. rewrite <- Nat.add_1_r. now apply truncated_sized. Qed.

  Lemma truncated_truncation N k : truncation problem pairs N k (Matrix.entry (truncated problem N k)).
  Proof.
    exists (Matrix.entry (diagonal (cut mu N unit))). split; [|split].
    - intros n m _ _. rewrite diagonal_entry. points; [apply cut_item | easy].
    - intros n m ?. now rewrite (entry_outside (diagonal_sized _)) by (rewrite cut_length; lia).
    - rewrite <- Nat.add_1_r. generalize (truncated_run problem typed N k).
      apply run_ext; [easy | intros n _; apply cut_item].
  Qed.

  Lemma Delta_approximates k Delta :
    is_Delta problem k Delta ->
    exists N, Matrix.size Delta = S N /\ approximates problem pairs k N (Matrix.entry Delta).
  Proof.
    intros (K & budget & returned). rewrite approximant_value in returned.
    pose proof (N_k_spec problem k budget) as found. destruct (N_k problem k budget) as [N|]; [|easy].
    injection returned as <-. exists N. split; [apply truncated_size|].
    split; [easy|]. split; [now rewrite fine_iff | apply truncated_truncation].
  Qed.

  (** The tails tend to 0, so some cut is fine enough, and the search finds the least. *)
  Lemma N_k_exists k :
    (1 <= k)%nat -> exists N, is_least (fine_enough problem k) N /\
    forall budget, N_k problem k budget = if (N <? budget)%nat then Some N else None.
  Proof.
    intros K. destruct (epsilon_small problem given (unit / Py.mass (k * 3 ^ k))) as [M serves].
    { apply Qlt_shift_div_l; [apply mass_positive; generalize (power_positive k); nia | lra]. }
    destruct (N_k_found problem k M) as (N & _ & found); [now rewrite <- fine_iff|].
    pose proof (N_k_spec problem k (S N)) as spec. rewrite found in spec by lia.
    destruct spec as (_ & yes & least).
    exists N. split; [split|].
    - now rewrite fine_iff.
    - intros N' ?. apply Nat.nlt_ge. intros ?. apply (least N'); now rewrite <- ?fine_iff.
    - intros budget. points; [auto|]. generalize (N_k_spec problem k budget).
      destruct (N_k problem k budget) as [N'|]; [|easy]. intros (? & ? & _). destruct (least N'); [lia | easy].
  Qed.

  (** * The four parts *)

  Lemma computed_holds : computed problem.
  Proof.
    intros k K. destruct (N_k_exists k K) as (N & least & found). exists N, (truncated problem N k).
    pose proof (truncated_truncation N k) as ran. rewrite truncated_size.
    destruct (truncation_conditions _ _ given _ _ _ ran) as (? & ? & rows).
    split; [easy|]. split; [|split; [easy|]; split; [apply (truncation_vanishes _ _ _ _ _ ran)|]].
    - intros budget. rewrite approximant_ok, approximant_value, found by easy. now points.
    - do 2 (split; [easy|]). intros n ?. rewrite (rows n) by lia. now apply cut_at_below.
  Qed.

  Lemma modulus_holds : modulus problem.
  Proof.
    intros N k j Delta Delta' size (Nk & -> & ?)%Delta_approximates (Nj & _ & ?)%Delta_approximates ? ?.
    split; [|split]; [eapply matrices_close | eapply rows_close | eapply columns_close];
      eauto using walk_enumerates.
  Qed.

  Lemma cauchy_holds : cauchy problem.
  Proof.
    intros eps ?. destruct (epsilon_small problem given (eps * (1 # 3))) as [N ?]; [lra|].
    destruct (archimedes unit (eps * (1 # 3))) as [K small]; [lra|].
    exists (S K + N * (N + 1))%nat. intros k j Delta Delta' size first second ?.
    generalize (modulus_holds N k j Delta Delta' size first second ltac:(lia) ltac:(lia)).
    pose proof (power_positive k).
    generalize (small k ltac:(lia)), (small j ltac:(lia)), (small (k * 3 ^ k)%nat ltac:(nia)). lra.
  Qed.

  Lemma pointwise_holds : pointwise problem.
  Proof.
    intros n m eps related ?. split; [now apply k_0_ok|]. split.
    - split; [now apply (k_0_le leq) | intros k; apply k_0_le].
    - intros k j Delta Delta' (Nk & _ & first)%Delta_approximates (Nj & _ & second)%Delta_approximates.
      intros [[large late]%k_0_le later].
      rewrite (entries_close _ _ given (walk_enumerates leq) n m _ _ _ _ _ _ first second (proj1 related)) by easy.
      apply Qplus_le_l, div_le; [apply mass_positive, first|]. rewrite div_le in large by easy. nra.
  Qed.
End Problem.

Theorem theorem_15 : Constructive.theorem_15.
Proof. intros problem given. auto using computed_holds, modulus_holds, cauchy_holds, pointwise_holds. Qed.

(** Two geometric distributions on the chain ℕ, which have mass at every point. *)
Example theorem_15_example : example_of Constructive.theorem_15.
Proof.
  assert (given : hypotheses (CountableProblem.make Nat.leb (geometric (1 # 2)) (geometric (2 # 3)) 1))
    by (apply geometric_hypotheses; lra).
  instance (theorem_15 _ given).
Qed.
