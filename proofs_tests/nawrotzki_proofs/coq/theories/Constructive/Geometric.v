(** An infinite problem that meets the hypotheses of Theorem 15. *)

From Nawrotzki Require Import Code.Builtins Generated Constructive.Estimates.

(** The geometric distribution whose tails are the powers of [ratio]. *)
Fixpoint geometric (ratio : Q) (n : nat) : Q :=
  match n with O => 1 - ratio | S before => ratio * geometric ratio before end.

Lemma chain_order : partial_order Nat.leb.
Proof. repeat split; intros *; rewrite ?Nat.leb_le; lia. Qed.

(** On the chain, ν dominates μ if it has the larger tails. *)
Lemma chain_dominance unit mu nu :
  mass_function unit mu -> mass_function unit nu -> (forall N, tail unit mu N <= tail unit nu N) ->
  countable_dominance Nat.leb unit mu nu.
Proof.
  intros lower upper tails N R closed.
  enough (sum_over (S N) R mu - sum_over (S N) R nu <= if R N then tail unit nu N - tail unit mu N else 0).
  { generalize (tail_nonneg _ _ lower N), (tail_nonneg _ _ upper N). destruct (R N); lra. }
  induction N as [|N IH]; [unfold sum_over, tail; simpl; destruct (R 0%nat); lra|].
  assert (next : R N = true -> R (S N) = true) by (apply closed; rewrite ?Nat.leb_le; lia).
  assert (before : upward_closed (S N) Nat.leb R) by (intros n m ? ?; apply closed; lia).
  generalize (IH before), (tails N). unfold sum_over, tail. cbn [sum].
  destruct (R N); [rewrite next by easy | destruct (R (S N))]; lra.
Qed.

Fixpoint power (x : Q) (n : nat) : Q := match n with O => 1 | S before => x * power x before end.

Section Geometric.
  Variable ratio : Q.
  Hypothesis between : 0 < ratio < 1.

  Lemma power_above_0 n : 0 < power ratio n.
  Proof. induction n; simpl; nra. Qed.

  Lemma geometric_power n : geometric ratio n == (1 - ratio) * power ratio n.
  Proof. induction n as [|n IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma geometric_positive n : 0 < geometric ratio n.
  Proof. rewrite geometric_power. generalize (power_above_0 n). nra. Qed.

  Lemma geometric_sum size : sum size (geometric ratio) == 1 - power ratio size.
  Proof. induction size as [|size IH]; simpl; [|rewrite IH, geometric_power]; ring. Qed.

  Lemma geometric_tail N : tail 1 (geometric ratio) N == power ratio (S N).
  Proof. unfold tail. rewrite geometric_sum. ring. Qed.

  (** The masses fall, so the first n of them, which sum to at most 1, are at least n times the next. *)
  Lemma geometric_small n : Py.mass n * geometric ratio n <= 1 - power ratio n.
  Proof.
    rewrite <- geometric_sum. induction n as [|n IH]; [change (Py.mass 0) with 0; simpl; lra|].
    assert (next : Py.mass (S n) == Py.mass n + 1) by now rewrite <- Nat.add_1_r, mass_add.
    pose proof (mass_nonneg n). pose proof (geometric_positive n).
    assert (ratio * geometric ratio n <= geometric ratio n) by nra. rewrite next. cbn [geometric sum]. nra.
  Qed.

  Lemma geometric_distribution : countable_distribution 1 (geometric ratio).
  Proof.
    split; [split|].
    - intros n. apply Qlt_le_weak, geometric_positive.
    - intros size. generalize (geometric_sum size), (power_above_0 size). lra.
    - intros eps ?. destruct (archimedes 1 (eps * (1 - ratio))) as [N large]; [nra|].
      exists N. specialize (large (S N) ltac:(lia)). rewrite geometric_tail.
      assert (geometric ratio (S N) <= 1 / Py.mass (S N)).
      { apply le_div; [apply mass_positive; lia|].
        generalize (geometric_small (S N)), (power_above_0 (S N)). lra. }
      generalize (geometric_power (S N)). nra.
  Qed.
End Geometric.

Lemma power_le x y n : 0 < x < 1 -> x <= y -> power x n <= power y n.
Proof. intros between ?. induction n; simpl; [lra|]. generalize (power_above_0 x between n). nra. Qed.

Lemma geometric_hypotheses x y :
  0 < x < 1 -> 0 < y < 1 -> x <= y -> hypotheses (CountableProblem.make Nat.leb (geometric x) (geometric y) 1).
Proof.
  intros X Y ?. pose proof (geometric_distribution x X) as lower. pose proof (geometric_distribution y Y) as upper.
  split; [exact chain_order|]. do 3 (split; [easy|]). apply chain_dominance; [apply lower | apply upper |].
  intros N. cbn [CountableProblem.mu CountableProblem.nu CountableProblem.unit].
  rewrite !geometric_tail. now apply power_le.
Qed.
