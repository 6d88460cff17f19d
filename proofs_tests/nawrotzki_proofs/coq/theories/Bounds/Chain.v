(** * Infinite data that meet every hypothesis of Statements/Bounds.v

    μ = (½, ¼, ⅛, …) and ν = (0, 0, ½, ¼, …) on the chain 0 < 1 < 2 < …, with 3 for the unit. The
    points 0 and 1 can give to each of the infinitely many others, so no cut is exact. *)

From Coq Require Import ClassicalEpsilon.
From Nawrotzki Require Real.Examples Bridge.Theorems.
From Nawrotzki Require Import Bounds.Product.

Local Notation delay := Real.Examples.delay.
Local Notation halving := Bridge.Theorems.halving.

Definition leq := relation Nat.leb.
Definition mu := geometric.
Definition nu := delay (delay geometric).
Definition problem : CountableProblem.t :=
  CountableProblem.make Nat.leb halving (fun n => match n with S (S n) => halving n | _ => 0%Q end) 3.

Lemma leq_le n m : leq n m <-> (n <= m)%nat.
Proof. apply Nat.leb_le. Qed.

Lemma order : partial_order leq.
Proof. repeat split; intros *; rewrite !leq_le; lia. Qed.

Lemma mu_law : distribution mu.
Proof. apply geometric_distribution. Qed.

Lemma nu_law : distribution nu.
Proof. apply Real.Examples.delay_distribution, Real.Examples.nu_distribution. Qed.

Lemma posed : poses problem leq mu nu.
Proof.
  unfold mu, nu. rewrite <- Bridge.Theorems.halving_real. repeat split.
  extensionality n. destruct n as [|[|n]]; try easy; symmetry; apply real_0.
Qed.

Lemma deficit m : (2 <= m)%nat -> 0 < nu m - mu m <= 3 / 8.
Proof.
  destruct m as [|[|m]]; [lia..|]. intros _. unfold nu, mu, geometric. simpl.
  assert (0 < (/ 2) ^ m <= 1) by (induction m; simpl; lra). lra.
Qed.

Lemma movable_iff n m : movable leq mu nu n m <-> (n < 2 <= m)%nat.
Proof.
  assert (excess : forall l, (l < 2)%nat -> nu l < mu l)
    by (intros [|[|]] ?; try lia; apply geometric_positive).
  unfold movable, less. rewrite leq_le. split.
  - intros (_ & ? & ?). split; [apply Nat.nle_gt; intros ?%deficit|apply Nat.nlt_ge; intros ?%excess]; lra.
  - intros [giver taker]. pose proof (deficit m taker). split; [lia|]. split; [now apply excess|lra].
Qed.

Lemma dominance : dominated leq mu nu.
Proof.
  intros U closed. destruct mu_law as (? & ? & mu_total), nu_law as (_ & ? & nu_total).
  destruct (classic (U 1%nat)) as [all|omits].
  - rewrite (sum_on_all U nu), nu_total, <- mu_total; [now apply sum_on_le_sum|].
    intros [|n] ?; [easy|]. apply (closed _ _ all), leq_le. lia.
  - apply sum_on_le; try easy. intros n member. enough (2 <= n)%nat as ?%deficit by lra.
    apply Nat.nlt_ge. intros ?. apply omits, (closed _ _ member), leq_le. lia.
Qed.

Definition Lambda : matrix :=
  ClassicalEpsilon.epsilon (inhabits (diagonal mu)) (setting leq mu nu (enumeration leq)).

Lemma given : setting leq mu nu (enumeration leq) Lambda.
Proof.
  apply (epsilon_spec _ (setting leq mu nu (enumeration leq))).
  destruct (run_converges leq mu nu (enumeration leq) mu_law nu_law) as [limit ?]. exists limit.
  constructor; auto using order, mu_law, nu_law, dominance, enumeration_covers.
Qed.

(** ** For B: the first step that moves mass, and a signed cycle *)

Lemma second_step : enumeration leq 1 = (1, 2)%nat.
Proof. rewrite (enumeration_nth _ 3); unfold leq; rewrite walk_real; cbn; auto. Qed.

Lemma second_is_new j : (j < 1)%nat -> enumeration leq j <> (1, 2)%nat.
Proof.
  intros ->%Nat.lt_1_r. rewrite (enumeration_nth _ 3); unfold leq; rewrite walk_real; cbn; [easy|lia].
Qed.

(** 1 gives to some a, and 0 has too much to give it all to a. So 0, a, 1, b is a cycle. *)
Lemma signed_cycle : exists v,
  cycle (fun n m => movable leq mu nu n m \/ movable leq mu nu m n /\ 0 < Lambda m n) 4 v /\
  movable leq mu nu (v 0%nat) (v 1%nat).
Proof.
  pose proof (limit_transport given) as moves.
  assert (gives : forall n m, off_diagonal Lambda n m <> 0 -> (2 <= m)%nat /\ 0 < Lambda n m).
  { intros n m nonzero. split; [now apply (movable_iff n m), moves|]. revert nonzero.
    pose proof (limit_nonnegative given n m). unfold off_diagonal. cases; lra. }
  destruct (sum_not_zero (fun m => off_diagonal Lambda 1%nat m)) as [a [? ?]%gives].
  { rewrite (proj2 (transport_row moves 1)). unfold mu, nu, geometric. simpl. piecewise. }
  assert (exists b, b <> a /\ off_diagonal Lambda 0%nat b <> 0) as (b & ? & [? ?]%gives).
  { apply NNPP. intros none. destruct (transport_row moves 0) as [_ all].
    rewrite (sum_single _ a) in all by (intros b ?; apply NNPP; eauto).
    pose proof (limit_room given 0 a ltac:(apply movable_iff; lia)) as room.
    pose proof (Rle_trans _ _ _ room (Rmin_r _ _)). pose proof (deficit a ltac:(easy)).
    assert (mu O - nu O = 1 / 2) by (unfold mu, nu, geometric; simpl; lra).
    revert all. unfold off_diagonal. cases; [lia|]. rewrite Rmax_left; lra. }
  exists (fun i => nth i [0; a; 1; b] 0)%nat. split; [|apply movable_iff; simpl; lia].
  split; [lia|]. split; [easy|]. split.
  - intros [|[|[|[|]]]] [|[|[|[|]]]]; simpl; lia.
  - intros [|[|[|[|]]]] ?; simpl; rewrite !movable_iff;
      solve [left; lia|right; split; [lia|easy]].
Qed.

(** ** For C, D and E: approximants and cuts *)

Lemma approximants k : (k >= 1)%nat -> exists budget A, approximant problem k budget = Some A.
Proof.
  intros started. destruct posed as (positive & _ & mu_is & nu_is).
  destruct (is_Delta_exists problem positive) with k as (A & _ & budget & returns);
    rewrite <- ?mu_is, <- ?nu_is; eauto using order, mu_law, nu_law.
Qed.

Lemma prefixes N : is_prefix leq N (restriction Nat.leb (Py.range (N + 1))).
Proof.
  pose proof (proj1 (relation_order _) order) as ordered.
  split; [now apply restriction_prefix_valid|]. split; [rewrite restriction_prefix_size; lia|].
  intros n m ? ?. now rewrite restriction_prefix_leq by (easy || lia).
Qed.

Lemma inner N : is_inner leq mu nu (enumeration leq) N (inside N (framed_coupling leq mu nu N)).
Proof.
  apply framed_coupling_inner; eauto using order, minorant_short, minorant_self, mu_law, nu_law.
Qed.

Lemma no_cut_is_exact N : 0 < tau mu nu N.
Proof.
  pose proof (beyond_nonnegative nu N nu_law). pose proof (pow_lt (/ 2) (S N) ltac:(lra)).
  unfold tau, beyond at 1, mu. rewrite geometric_partial_sums. lra.
Qed.

(** With μ and ν exchanged, the cut at 3 refutes (2). *)
Lemma refuting_set : let U := fun n => In n [2; 3]%nat in
  (forall n, U n -> (n <= 3)%nat) /\ (forall n m, U n -> (m <= 3)%nat -> leq n m -> U m) /\
  sum_on U nu > sum_on U mu + beyond mu 3.
Proof.
  cbv zeta. split; [simpl; lia|]. split; [intros n m; rewrite leq_le; simpl; lia|].
  rewrite !sum_on_list by apply (seq_NoDup 2 2). unfold beyond, mu, nu, geometric. simpl. lra.
Qed.

(** ** For F: the same counts, in parts of 4 *)

Definition low_problem : CountableProblem.t :=
  CountableProblem.make Nat.leb (CountableProblem.mu problem) (CountableProblem.nu problem) 4.
Definition low_mu := real_masses 4 (CountableProblem.mu problem).
Definition low_nu := real_masses 4 (CountableProblem.nu problem).

Lemma posed_low : poses low_problem leq low_mu low_nu.
Proof. easy. Qed.

Lemma three_quarters mass : distribution (real_masses 3 mass) ->
  minorant (real_masses 4 mass) (real_masses 3 mass).
Proof. intros [sign _] n. generalize (sign n). unfold real_masses, real, Q2R at 2 4 6 8. simpl. lra. Qed.

Lemma mu_low : minorant low_mu mu.
Proof. generalize mu_law. destruct posed as (_ & _ & -> & _). apply three_quarters. Qed.

Lemma nu_low : minorant low_nu nu.
Proof. generalize nu_law. destruct posed as (_ & _ & _ & ->). apply three_quarters. Qed.

(** 0.55 is within a tenth of ½. *)
Lemma blurred : (0 <= 1 # 10)%Q /\ Rabs (Q2R (11 # 20) - / 2) <= Q2R (1 # 10) * / 2.
Proof. split; [easy|]. unfold Q2R. simpl. piecewise. Qed.
