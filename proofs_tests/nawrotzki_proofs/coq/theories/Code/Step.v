(** step.py: its functions are those of Definitions 4, 7 and 9, and meet their contracts. *)

From Nawrotzki Require Export Code.Predicates.

(** The constructors have made an order, a measure and a matrix of one size. *)
Definition fit (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) : Prop :=
  FiniteOrder.valid order = true /\ length nu = FiniteOrder.size order /\ sized (FiniteOrder.size order) Lambda.

Lemma pi_1_In pairs n : In n (pi_1 pairs) <-> exists m, In (n, m) pairs.
Proof.
  unfold pi_1. rewrite set_In, in_map_iff. split; [intros ([] & <- & I) | intros (m & I); exists (n, m)]; eauto.
Qed.

Lemma pi_2_In pairs m : In m (pi_2 pairs) <-> exists n, In (n, m) pairs.
Proof.
  unfold pi_2. rewrite set_In, in_map_iff. split; [intros ([] & <- & I) | intros (n & I); exists (n, m)]; eauto.
Qed.

Lemma shifted_length columns n m a : length (shifted columns n m a) = length columns.
Proof. unfold shifted. now rewrite enumerate_tabulate, !map_length, range_length. Qed.

Lemma shifted_item columns n m a l :
  (l < length columns)%nat ->
  Py.item (shifted columns n m a) l
  = Py.item columns l - (if (l =? n)%nat then a else 0) + (if (l =? m)%nat then a else 0).
Proof. intro. unfold shifted. now rewrite enumerate_tabulate, map_map, item_tabulate. Qed.

(** * Definition 4 *)

Section Family.
  Variables (order : FiniteOrder.t) (n m : nat).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).

  Lemma R_nm_In R : In R (R_nm order n m) <-> In R (FiniteOrder.upsets order) /\ ~ In n R /\ In m R.
  Proof. unfold R_nm. now rewrite map_id, filter_In, andb_true_iff, negb_true_iff, mem_false, mem_iff. Qed.

  Lemma R_nm_inside R l : In R (R_nm order n m) -> In l R -> (l < size)%nat.
  Proof. intros [I _]%R_nm_In. now apply upsets_inside. Qed.

  Lemma R_nm_sound R : In R (R_nm order n m) -> separates size leq n m (indicator R).
  Proof. intros (I%upsets_In & out%mem_false & inside%mem_iff)%R_nm_In. now repeat split. Qed.

  Hypotheses (valid : FiniteOrder.valid order = true) (N : (n < size)%nat) (M : (m < size)%nat).

  Lemma R_nm_complete T : separates size leq n m T -> In (filter T (FiniteOrder.points order)) (R_nm order n m).
  Proof.
    intros (closed & out & inside). apply R_nm_In. rewrite !filter_In, !points_In, out.
    now repeat split; [apply upsets_complete | ..].
  Qed.

  Hypothesis below : less leq n m.

  Lemma R_nm_above : In (filter (leq m) (FiniteOrder.points order)) (R_nm order n m).
  Proof. now apply R_nm_complete, separates_above; [apply valid_partial_order|]. Qed.

  Lemma R_nm_nonempty {B} (f : list nat -> B) : Py.nonempty (map f (R_nm order n m)) = true.
  Proof. apply nonempty_iff. eauto using in_map, R_nm_above. Qed.

  Lemma R_nm_infimum mu nu :
    infimum size leq (fun l => Py.item nu l - Py.item mu l) n m
            (Py.min [Measure.of nu R - Measure.of mu R for R in R_nm order n m]).
  Proof.
    destruct (min_spec (fun R => Measure.of nu R - Measure.of mu R) _ _ R_nm_above) as [least (R & I & E)].
    split.
    - intros T I'%R_nm_complete. rewrite sum_over_minus, <- !of_filter. now apply least.
    - exists (indicator R). split; [now apply R_nm_sound|]. apply R_nm_In in I as [I _].
      now rewrite sum_over_minus, <- !(of_upset order).
  Qed.

  Lemma R_nm_ok : R_nm'ok order n m = true.
  Proof.
    unfold R_nm'ok, R_nm'safe, R_nm'ensure_1. rewrite above_length, above_item by easy.
    checks; [easy | easy | now apply less_iff|]. apply existsb_exists. eexists. split; [apply R_nm_above|].
    apply andb_true_intro. split; now apply subset_iff.
  Qed.

  (** (9) *)
  Lemma has_tight_set_iff mu nu :
    has_tight_set mu nu (R_nm order n m) = true <-> infimum size leq (fun l => Py.item nu l - Py.item mu l) n m 0.
  Proof.
    unfold has_tight_set. rewrite Qeq_bool_iff. pose proof (R_nm_infimum mu nu) as H.
    split; intro E; [revert H; now apply infimum_ext | exact (infimum_unique _ _ _ _ _ _ _ H E)].
  Qed.

  Lemma has_tight_set_ok mu nu :
    length mu = size -> length nu = size -> has_tight_set'ok mu nu (R_nm order n m) = true.
  Proof.
    intros E F. unfold has_tight_set'ok. rewrite E, F. checks; eauto using R_nm_inside, R_nm_nonempty.
  Qed.
End Family.

(** * α and S *)

Lemma alpha_not_negative order nu Lambda n m : 0 <= alpha order nu Lambda n m.
Proof. unfold alpha. destruct (negb _); [easy | apply Q.le_max_l]. Qed.

Section Data.
  Context {order : FiniteOrder.t} {nu : list Q} {Lambda : Matrix.t} (data : fit order nu Lambda).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation d := (room size (Py.item nu) (Matrix.entry Lambda)).

  Lemma slack_infimum n m :
    (n < size)%nat -> (m < size)%nat -> less leq n m ->
    infimum size leq d n m (Py.min [slack nu Lambda R for R in R_nm order n m]).
  Proof.
    destruct data as (valid & _ & made). intros N M below.
    generalize (R_nm_infimum order n m valid M below (Matrix.column_sums Lambda) nu).
    apply infimum_ext; [easy | | easy]. intros l L. now rewrite (column_sums_item made).
  Qed.

  Lemma alpha_is_alpha n m :
    (n < size)%nat -> (m < size)%nat -> is_alpha size leq d n m (alpha order nu Lambda n m).
  Proof.
    intros N M. unfold is_alpha, alpha. pose proof (less_iff order n m) as below.
    destruct (FiniteOrder.less order n m); split; intro H; try tauto; try easy; [|now apply below in H].
    eexists. split; [now apply slack_infimum|]. destruct data as (_ & _ & made).
    unfold terms, room. rewrite !(column_sums_item made) by easy.
    generalize (Py.min [slack nu Lambda R for R in R_nm order n m]). intro x.
    cbn [negb Py.items3 Py.min fold_right hd fst snd]. qlra.
  Qed.

  Lemma terms_ok n m : (n < size)%nat -> (m < size)%nat -> less leq n m -> terms'ok order nu Lambda n m = true.
  Proof.
    destruct data as (valid & long & made). intros. unfold terms'ok, slack'ok.
    rewrite (column_sums_size made), long. checks; eauto using R_nm_ok, R_nm_inside, R_nm_nonempty.
  Qed.

  Lemma alpha_ok n m : (n < size)%nat -> (m < size)%nat -> alpha'ok order nu Lambda n m = true.
  Proof.
    intros. unfold alpha'ok, alpha'safe, alpha'ensure_1. checks; try easy; [|apply alpha_not_negative].
    destruct (FiniteOrder.less order n m) eqn:below; [|easy]. apply less_iff in below.
    cbn [negb]. checks; [now apply terms_ok | easy].
  Qed.

  Lemma S_In n m : In (n, m) (S' order nu Lambda) <-> active size leq d n m.
  Proof.
    unfold S'. rewrite set_In, map_pair_id, filter_In, square_In, Qlt_bool_iff. split.
    - intros [[N M] positive]. now apply (alpha_active _ _ _ _ _ _ N M (alpha_is_alpha n m N M)).
    - intro H. pose proof H as (N & M & _). split; [easy|].
      now apply (alpha_active _ _ _ _ _ _ N M (alpha_is_alpha n m N M)).
  Qed.

  Lemma S_ok : S'ok order nu Lambda = true.
  Proof.
    unfold S'ok, S'safe, S'ensure_1. checks; [apply alpha_ok; now apply square_In in H0 | easy|].
    apply empty_iff. intros n [(m & I%S_In)%pi_1_In (l & J%S_In)%pi_2_In]%intersection_In.
    exact (active_disjoint _ _ _ _ _ _ I J).
  Qed.

  Lemma S_inside n : In n (pi_1 (S' order nu Lambda)) -> (n < size)%nat.
  Proof. now intros (m & [N _]%S_In)%pi_1_In. Qed.

  (** (11) *)
  Lemma diagonal_on_S :
    diagonal_on Lambda (pi_1 (S' order nu Lambda)) = true
    <-> diagonal_columns size leq (Py.item nu) (Matrix.entry Lambda).
  Proof.
    destruct data as (_ & _ & made). rewrite (diagonal_on_iff made _ S_inside). split.
    - intros H n m I%S_In. apply H, pi_1_In. eauto.
    - intros H n (m & I%S_In)%pi_1_In. now apply (H n m).
  Qed.

  Lemma diagonal_on_S_ok : diagonal_on'ok Lambda (pi_1 (S' order nu Lambda)) = true.
  Proof. destruct data as (_ & _ & made). apply (diagonal_on_ok made), S_inside. Qed.
End Data.

(** * Φ *)

Lemma phi_moved order nu Lambda n m unit :
  moved n m (alpha order nu Lambda n m) (Matrix.entry Lambda) (Matrix.entry (phi order nu Lambda n m unit)).
Proof.
  assert (still : n = m -> alpha order nu Lambda n m == 0).
  { intros <-. unfold alpha, FiniteOrder.less. now rewrite Nat.eqb_refl. }
  intros i j. unfold phi. revert still. generalize (alpha order nu Lambda n m). intros a still.
  unfold Matrix.entry, Matrix.get, Py.get.
  cbn [Matrix.entries Py.merge Py.dict rev app find fst]. unfold Py.equal, Py.pair. cbn [fst snd].
  points; subst; try specialize (still eq_refl); lra.
Qed.

(** What Φ asks of its data: ν ≥ 0, (10) and (11) *)
Definition ready (order : FiniteOrder.t) (nu : list Q) (Lambda : Matrix.t) (unit : Q) : Prop :=
  let size := FiniteOrder.size order in
  (forall l, (l < size)%nat -> 0 <= Py.item nu l) /\ distribution2 size unit (Matrix.entry Lambda) /\
  diagonal_columns size (FiniteOrder.leq order) (Py.item nu) (Matrix.entry Lambda).

Section Phi.
  Context {order : FiniteOrder.t} {nu : list Q} {Lambda : Matrix.t} (data : fit order nu Lambda).
  Variables (n m : nat) (unit : Q).
  Notation size := (FiniteOrder.size order).
  Notation after := (phi order nu Lambda n m unit).

  Lemma phi_requires : phi'requires order nu Lambda n m unit = true <-> ready order nu Lambda unit.
  Proof.
    pose proof data as (_ & long & made).
    unfold phi'requires, phi'require_1, phi'require_2, phi'require_3, phi'require_4, ready, distribution2.
    rewrite !andb_true_iff, (nonnegative_measure long), (nonnegative_matrix made),
      (unit_mass_matrix made), (diagonal_on_S data). tauto.
  Qed.

  Hypotheses (N : (n < size)%nat) (M : (m < size)%nat).

  Lemma phi_step :
    step size (FiniteOrder.leq order) (Py.item nu) n m (Matrix.entry Lambda) (Matrix.entry after).
  Proof.
    split; [easy|]. split; [easy|]. eexists. split; [now apply (alpha_is_alpha data) | apply phi_moved].
  Qed.

  Lemma phi_fit : fit order nu after.
  Proof.
    destruct data as (valid & long & made). split; [easy|]. split; [easy|].
    apply sized_iff. split; [|apply made].
    intros i j [I | (x & I%dict_In)%keys_In]%keys_merge; [now apply (stored_inside made)|].
    now destruct I as [[= <- <-] | [[= <- <-] | []]].
  Qed.

  Lemma phi_ready : ready order nu Lambda unit -> ready order nu after unit.
  Proof.
    intros (masses & total & columns). pose proof phi_step.
    split; [easy|]. split; [eapply step_distribution2 | eapply step_diagonal_columns]; eassumption.
  Qed.

  Lemma phi_safe : phi'safe order nu Lambda n m unit = true.
  Proof.
    pose proof phi_fit as data'. pose proof data as (_ & long & made). pose proof data' as (_ & _ & made').
    pose proof (row_sums_size made). pose proof (column_sums_size made). pose proof (column_sums_size made').
    unfold phi'safe. checks; auto using S_ok, diagonal_on_S_ok, alpha_ok, dominated_ok.
    - apply made'.
    - now apply (has_row_sums_ok made').
    - apply (has_column_sums_ok made'). now rewrite shifted_length.
  Qed.

  Lemma phi_ok : ready order nu Lambda unit -> phi'ok order nu Lambda n m unit = true.
  Proof.
    intro start. destruct (phi_ready start) as (_ & [entries total] & columns).
    pose proof phi_step as stepped. pose proof phi_fit as data'.
    pose proof data as (_ & long & made). pose proof data' as (_ & _ & made').
    pose proof (row_sums_size made). pose proof (column_sums_size made). unfold phi'ok. checks.
    - apply phi_safe.
    - now apply phi_requires.
    - now apply (nonnegative_matrix made').
    - now apply (unit_mass_matrix made').
    - now apply (diagonal_on_S data').
    - unfold phi'ensure_4. destruct (dominated order (Matrix.column_sums Lambda) nu) eqn:E; [|apply orb_true_r].
      apply orb_true_iff. left. apply (dominated_columns _ made) in E. apply (dominated_columns _ made').
      eapply step_dominance; eassumption.
    - apply subset_iff. intros [i j]. rewrite (S_In data), (S_In data'). eapply step_active, stepped.
    - apply negb_true_iff, mem_false. rewrite (S_In data'). eapply step_loses, stepped.
    - apply subset_iff. intros [i j]. rewrite union_In, set_In, !support_In. intro I.
      destruct (step_support _ _ _ _ _ _ _ stepped i j I) as [| [-> | ->]]; cbn; auto.
    - apply (has_row_sums_iff made'); [easy|]. intros l L. rewrite (row_sums_item made) by easy.
      eapply step_row, stepped.
    - apply (has_column_sums_iff made'); [now rewrite shifted_length|]. intros l L.
      rewrite shifted_item, (column_sums_item made) by lia. now apply moved_column; [apply phi_moved | ..].
    - apply monotone_iff. eapply step_monotone, stepped.
  Qed.
End Phi.
