(** countable.py: restrictions, cuts, N_k, the approximants and k₀. *)

From Nawrotzki Require Export Code.Algorithm.

(** * Restrictions *)

Section Restriction.
  Variables (leq : nat -> nat -> bool) (L : list nat).
  Notation order := (restriction leq L).

  Lemma restriction_pairs i j :
    In (i, j) (FiniteOrder.pairs order)
    <-> (i < length L)%nat /\ (j < length L)%nat /\ leq (Py.item L i) (Py.item L j) = true.
  Proof.
    unfold restriction. cbn [FiniteOrder.pairs]. rewrite concat_map_In. split.
    - intros ([k n] & [K ->]%enumerate_In & ([l m] & [= <- <-] & [[J ->]%enumerate_In up]%filter_In)%in_map_iff).
      auto.
    - intros (I & J & up). exists (i, Py.item L i). split; [now apply enumerate_In|].
      apply in_map_iff. exists (j, Py.item L j). now rewrite filter_In, enumerate_In.
  Qed.

  Hypothesis ordered : partial_order leq.

  Lemma restriction_leq i j :
    (i < length L)%nat -> (j < length L)%nat -> FiniteOrder.leq order i j = leq (Py.item L i) (Py.item L j).
  Proof.
    intros I J. apply eq_true_iff_eq. split; [|intro; now apply leq_pair, restriction_pairs].
    destruct ordered as (refl & _ & trans). clear I J. revert i j.
    apply (leq_least order (fun i j => leq (Py.item L i) (Py.item L j) = true)).
    - auto.
    - now intros i j ?%restriction_pairs.
    - intros i l j. apply trans.
  Qed.

  Lemma restriction_valid : NoDup L -> FiniteOrder.valid order = true.
  Proof.
    intro distinct. apply valid_iff. split; [now intros i j ?%restriction_pairs|].
    intros i j I J. rewrite !restriction_leq by easy. intros.
    now apply (item_injective L), ordered.
  Qed.

  Lemma restriction_requires : restriction'requires leq L = true <-> NoDup L.
  Proof. rewrite <- set_length. apply Nat.eqb_eq. Qed.

  Lemma restriction_safe : restriction'safe leq L = true.
  Proof.
    unfold restriction'safe.
    checks; [now apply restriction_valid, restriction_requires | now apply square_In in H0 ..].
  Qed.

  Lemma restriction_ok : NoDup L -> restriction'ok leq L = true.
  Proof.
    intro. unfold restriction'ok, restriction'ensure_1.
    checks; [apply restriction_safe | now apply restriction_requires|].
    apply square_In in H0. now apply eqb_true_iff, restriction_leq.
  Qed.
End Restriction.

(** The order on {0..N} *)
Notation prefix leq N := (restriction leq (Py.range (N + 1))).

Lemma restriction_prefix_size leq N : FiniteOrder.size (prefix leq N) = (N + 1)%nat.
Proof. apply range_length. Qed.

Lemma restriction_prefix_valid leq N : partial_order leq -> FiniteOrder.valid (prefix leq N) = true.
Proof. auto using restriction_valid, range_NoDup. Qed.

Lemma restriction_prefix_leq leq N : partial_order leq -> same_order (N + 1) (FiniteOrder.leq (prefix leq N)) leq.
Proof. intros ordered n m ? ?. now rewrite restriction_leq, !item_range by now rewrite ?range_length. Qed.

Lemma strict_pairs_prefix leq N : partial_order leq -> strict_pairs (prefix leq N) = walk leq (N + 1).
Proof. intro. rewrite strict_pairs_walk, restriction_prefix_size. now apply walk_ext, restriction_prefix_leq. Qed.

(** * Cuts *)

Lemma cut_length mass N unit : length (cut mass N unit) = (N + 1)%nat.
Proof. unfold cut. now rewrite app_length, map_length, range_length. Qed.

Lemma cut_item mass N unit n :
  Py.item (cut mass N unit) n == if (n <? N)%nat then mass n else if (n =? N)%nat then unit - sum N mass else 0.
Proof.
  assert (long : length [mass n for n in Py.range N] = N) by now rewrite map_length, range_length.
  destruct (Nat.ltb_spec n N); [|destruct (Nat.eqb_spec n N)];
    [.. | now rewrite item_outside by (rewrite cut_length; lia)]; unfold cut, Py.item.
  - rewrite app_nth1 by lia. now rewrite <- (item_tabulate mass N n).
  - rewrite app_nth2, long by lia. subst n. rewrite Nat.sub_diag. cbn [nth]. now rewrite Sum_tabulate.
Qed.

Lemma cut_distribution mass N unit :
  mass_function unit mass -> distribution (N + 1) unit (Py.item (cut mass N unit)).
Proof.
  intros [masses total]. split.
  - intros n _. rewrite cut_item. specialize (total N). points; auto; lra.
  - rewrite <- (cut_length mass N unit), <- Sum_items. unfold cut. rewrite Sum_app, Sum_cons. cbn. lra.
Qed.

Lemma cut_ok mass N unit : mass_function unit mass -> cut'ok mass N unit = true.
Proof.
  intros []%(cut_distribution _ N). pose proof (cut_length mass N unit) as long. unfold cut'ok.
  checks; [easy | easy | now apply (nonnegative_measure long) | now apply (unit_mass_measure long)].
Qed.

(** What the types of its fields say of a problem *)
Definition well_typed (problem : CountableProblem.t) : Prop :=
  partial_order (CountableProblem.leq problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.mu problem) /\
  mass_function (CountableProblem.unit problem) (CountableProblem.nu problem).

(** The cut at N serves the k-th approximant. *)
Definition fine (problem : CountableProblem.t) (k N : nat) : Prop :=
  epsilon problem N * Py.mass k * Py.mass (3 ^ k) <= CountableProblem.unit problem.

Section Problem.
  Variable problem : CountableProblem.t.
  Notation leq := (CountableProblem.leq problem).
  Notation mu := (CountableProblem.mu problem).
  Notation nu := (CountableProblem.nu problem).
  Notation unit := (CountableProblem.unit problem).

  Lemma epsilon_value N : epsilon problem N == 2 * ((unit - sum (N + 1) mu) + (unit - sum (N + 1) nu)).
  Proof. unfold epsilon. rewrite Sum_tabulate, sum_plus. lra. Qed.

  Lemma N_k_spec k budget :
    match N_k problem k budget with
    | Some N => (N < budget)%nat /\ fine problem k N /\ forall M, (M < N)%nat -> ~ fine problem k M
    | None => forall N, (N < budget)%nat -> ~ fine problem k N
    end.
  Proof.
    unfold N_k. cbv zeta.
    rewrite enumerate_tabulate, find_map, running_sums_length, map_length, range_length.
    match goal with |- context [find ?f _] => set (test := f) end.
    assert (meaning : forall N, (N < budget)%nat -> test N = true <-> fine problem k N).
    { intros N B. unfold test, fine, epsilon.
      rewrite Qle_bool_iff, running_sums_item, Sum_tabulate, Nat.add_1_r by now rewrite map_length, range_length.
      rewrite (sum_ext _ (Py.item _) (fun n => mu n + nu n)); [easy|].
      intros n ?. now rewrite item_tabulate by lia. }
    pose proof (find_range test budget) as found. destruct (find test _) as [N|]; cbn [option_map].
    - destruct found as (B & yes & least). split; [easy|]. split; [now apply meaning|].
      intros M less. now rewrite <- meaning, least by lia.
    - intros N B. now rewrite <- meaning, found.
  Qed.

  (** Every budget past a cut that serves gives the same N_k. *)
  Lemma N_k_found k M :
    fine problem k M ->
    exists N, (N <= M)%nat /\ forall budget, (N < budget)%nat -> N_k problem k budget = Some N.
  Proof.
    intro serves. pose proof (N_k_spec k (S M)) as H.
    destruct (N_k problem k (S M)) as [N|]; [|now destruct (H M (le_n _))].
    destruct H as (B & yes & least). exists N. split; [lia|]. intros budget enough.
    pose proof (N_k_spec k budget) as H. destruct (N_k problem k budget) as [N'|]; [|now destruct (H N)].
    destruct H as (_ & yes' & least'). f_equal. specialize (least N'). specialize (least' N).
    destruct (Nat.lt_total N N') as [|[|]]; [tauto | easy | tauto].
  Qed.

  Lemma approximant_value k budget :
    approximant problem k budget = option_map (fun N => truncated problem N k) (N_k problem k budget).
  Proof. reflexivity. Qed.

  Hypothesis typed : well_typed problem.

  Lemma epsilon_nonneg N : 0 <= epsilon problem N.
  Proof.
    rewrite epsilon_value. destruct typed as (_ & [_ first] & [_ second]).
    specialize (first (N + 1)%nat). specialize (second (N + 1)%nat). lra.
  Qed.

  Lemma epsilon_ok N : epsilon'ok problem N = true.
  Proof. unfold epsilon'ok, epsilon'ensure_1. checks; [easy.. | apply epsilon_nonneg]. Qed.

  Lemma N_k_safe k budget : N_k'safe problem k budget = true.
  Proof.
    unfold N_k'safe. checks. destruct (N_k problem k budget) as [N|]; checks; try apply epsilon_ok.
    destruct N; [easy | lia].
  Qed.

  Lemma N_k_ok k budget : (1 <= k)%nat -> N_k'ok problem k budget = true.
  Proof.
    intro K. unfold N_k'ok. checks; [apply N_k_safe | now apply Nat.leb_le|].
    pose proof (N_k_spec k budget) as H. destruct (N_k problem k budget) as [N|]; [|easy].
    destruct H as (_ & yes & least). checks; [now apply Qle_bool_iff|].
    unfold N_k'ensure_2. destruct (Nat.eqb_spec N 0); [easy|]. apply Qlt_bool_iff, Qnot_le_lt, least. lia.
  Qed.

  (** * The matrices Λ_N^(k) *)

  Variables N k : nat.
  Notation mu_N := (cut mu N unit).
  Notation nu_N := (cut nu N unit).
  Notation Lambda := (truncated problem N k).

  Lemma truncated_start : fit (prefix leq N) nu_N (diagonal mu_N) /\ ready (prefix leq N) nu_N (diagonal mu_N) unit.
  Proof.
    destruct typed as (ordered & first & second).
    split; [apply diagonal_fit | apply diagonal_ready];
      rewrite ?restriction_prefix_size; auto using restriction_prefix_valid, cut_length, cut_distribution.
  Qed.

  Lemma truncated_pairs n m :
    In (n, m) (firstn k (strict_pairs (prefix leq N))) ->
    (n < FiniteOrder.size (prefix leq N) /\ m < FiniteOrder.size (prefix leq N))%nat.
  Proof. rewrite strict_pairs_walk. now intros I%firstn_In%walk_In. Qed.

  Lemma truncated_sized : sized (N + 1) Lambda.
  Proof.
    rewrite <- (restriction_prefix_size leq).
    apply (iterate_run _ _ unit _ _ (proj1 truncated_start) truncated_pairs).
  Qed.

  (** Λ_N^(k) ends a run on the cuts, along the first k pairs of the walk. *)
  Lemma truncated_run :
    run (N + 1) leq (Py.item nu_N) (firstn k (walk leq (N + 1))) (Matrix.entry (diagonal mu_N)) (Matrix.entry Lambda).
  Proof.
    destruct (iterate_run _ _ unit _ _ (proj1 truncated_start) truncated_pairs) as [_ ran].
    rewrite restriction_prefix_size in ran. rewrite <- strict_pairs_prefix by apply typed.
    revert ran. apply run_ext; [apply restriction_prefix_leq, typed | easy].
  Qed.

  (** (3), (4), (5) and (11) for a cut *)
  Lemma truncated_conditions :
    distribution2 (N + 1) unit (Matrix.entry Lambda) /\ upwards (N + 1) leq (Matrix.entry Lambda) /\
    same (N + 1) (row (N + 1) (Matrix.entry Lambda)) (Py.item mu_N) /\
    diagonal_columns (N + 1) leq (Py.item nu_N) (Matrix.entry Lambda).
  Proof.
    destruct typed as (ordered & first & second).
    eapply run_from_diagonal; [easy | now apply cut_distribution.. | apply diagonal_is_diagonal | apply truncated_run].
  Qed.

  Lemma truncated_ok : truncated'ok problem N k = true.
  Proof.
    destruct truncated_conditions as ([entries _] & up & rows & _). destruct truncated_start as [data start].
    pose proof truncated_sized as made. pose proof typed as (ordered & first & second).
    assert (made' : sized (FiniteOrder.size (prefix leq N)) Lambda) by now rewrite restriction_prefix_size.
    unfold truncated'ok, truncated'safe.
    checks; auto using restriction_ok, range_NoDup, cut_ok, diagonal_ok, strict_pairs_ok, iterate_nonempty.
    - apply iterate_ok; auto using truncated_pairs.
    - now apply moves_upwards_ok.
    - apply (has_row_sums_ok made), cut_length.
    - now apply (nonnegative_matrix made).
    - apply (moves_upwards_iff _ made'). rewrite restriction_prefix_size. revert up.
      apply upwards_ext; auto using same_order_sym, restriction_prefix_leq.
    - now apply (has_row_sums_iff made); [apply cut_length|].
  Qed.
End Problem.

Lemma approximant_safe problem k budget : well_typed problem -> approximant'safe problem k budget = true.
Proof.
  intros typed. unfold approximant'safe. apply implb_true_iff. intros started%Nat.leb_le.
  rewrite N_k_ok, approximant_value by easy. destruct (N_k problem k budget) as [N|]; [cbn [option_map] | easy].
  pose proof (truncated_sized problem typed N k) as made. rewrite (proj2 made), Nat.add_sub.
  checks; [now apply truncated_ok | lia | apply cut_ok, typed | | now apply epsilon_ok].
  apply (has_row_sums_ok made), cut_length.
Qed.

Lemma approximant_ok problem k budget :
  well_typed problem -> (1 <= k)%nat -> approximant'ok problem k budget = true.
Proof.
  intros typed started. unfold approximant'ok. checks; [now apply approximant_safe | now apply Nat.leb_le|].
  rewrite approximant_value. pose proof (N_k_spec problem k budget) as found.
  destruct (N_k problem k budget) as [N|]; [cbn [option_map] | easy].
  pose proof (truncated_sized problem typed N k) as made.
  destruct (truncated_conditions problem typed N k) as (total & up & rows & _).
  unfold approximant'ensure_1, approximant'ensure_2, approximant'ensure_3, approximant'ensure_4.
  rewrite (proj2 made), Nat.add_sub, !andb_true_iff. repeat split.
  - now apply (is_distribution_matrix made).
  - apply all_filter. intros [n m] [has_n has_m]%(stored_inside made) unrelated.
    destruct (Qeq_bool _ 0) eqn:zero; [easy|]. apply Qeq_bool_neq in zero.
    now rewrite (up n m has_n has_m zero) in unrelated.
  - now apply (has_row_sums_iff made); [apply cut_length|].
  - apply Qle_bool_iff, found.
Qed.

(** * k₀ *)

Lemma k_0_le leq n m eps k : (k_0 leq n m eps <= k)%nat <-> 1 / eps <= Py.mass k /\ (Nat.max n m ^ 2 <= k)%nat.
Proof. unfold k_0. now rewrite Nat.max_lub_iff, ceil_le. Qed.

Lemma k_0_safe leq n m eps : k_0'safe leq n m eps = true.
Proof.
  unfold k_0'safe. apply implb_true_iff. intros [_ positive%Qlt_bool_iff]%andb_true_iff.
  assert (negb (eps =? 0) = true) by (apply (not_true _ _ (Qeq_bool_iff _ _)); lra).
  checks; [easy | apply Qle_shift_div_l; lra | easy].
Qed.

(** One less than k₀ is below 1/ε or below max(n, m)². *)
Lemma k_0_least leq n m eps : 0 < eps -> k_0'ensure_3 leq n m eps (k_0 leq n m eps) = true.
Proof.
  intro positive. unfold k_0'ensure_3. rewrite orb_true_iff, Qlt_bool_iff, Nat.eqb_eq.
  pose proof (k_0_le leq n m eps) as least. destruct (proj1 (least _) (le_n _)) as [_ square].
  destruct (k_0 leq n m eps) as [|k]; [right; lia|].
  destruct (Qlt_le_dec (Py.mass k) (1 / eps)) as [small | large].
  - left. rewrite <- Nat.add_1_r, mass_add. now apply Qplus_lt_l.
  - right. enough (~ Nat.max n m ^ 2 <= k)%nat by lia.
    intro late. now apply (Nat.nle_succ_diag_l k), least.
Qed.

Lemma k_0_ok leq n m eps : less leq n m -> 0 < eps -> k_0'ok leq n m eps = true.
Proof.
  intros [different up] positive. destruct (proj1 (k_0_le leq n m eps _) (le_n _)) as [precise late].
  unfold k_0'ok, k_0'requires, k_0'require_1, k_0'ensure_1, k_0'ensure_2.
  checks; auto using k_0_safe, k_0_least; [now apply negb_true_iff, Nat.eqb_neq | now apply Qlt_bool_iff].
Qed.
