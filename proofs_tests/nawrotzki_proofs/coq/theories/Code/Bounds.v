(** bounds.py: the contracts of its functions. Bounds/ proves the bounds themselves. *)

From Nawrotzki Require Export Code.Countable.

(** * The framed cut *)

Section Framed.
  Variables (problem : CountableProblem.t) (inner : FiniteOrder.t).
  Notation size := (FiniteOrder.size inner).
  Notation order := (fst (fst (framed problem inner))).
  Hypothesis valid : FiniteOrder.valid inner = true.

  Lemma framed_pairs n m :
    In (n, m) (FiniteOrder.pairs order)
    <-> In (n, m) (FiniteOrder.generators inner) \/ (n = size /\ m < size \/ n < size /\ m = size + 1)%nat.
  Proof.
    unfold framed. cbn [fst FiniteOrder.pairs]. rewrite in_app_iff, concat_map_In. apply or_iff_compat_l.
    setoid_rewrite points_In. split.
    - intros (l & L & [[= <- <-] | [[= <- <-] | []]]); auto.
    - intros [[-> M] | [N ->]]; [exists m | exists n]; cbn; auto.
  Qed.

  Lemma framed_leq_cases n m :
    FiniteOrder.leq order n m = true ->
    FiniteOrder.leq inner n m = true \/ (n = size /\ m < size + 2 \/ n < size /\ m = size + 1)%nat.
  Proof.
    revert n m. apply leq_least.
    - auto using leq_refl.
    - intros n m [[I _]%generators_In | ?]%framed_pairs; [auto using leq_pair | right; lia].
    - intros n l m [up | ?] [further | ?].
      + left. now apply (proj2 (proj2 (valid_partial_order _ valid)) n l m).
      + right. apply (leq_inside _ valid) in up. lia.
      + right. apply (leq_inside _ valid) in further. lia.
      + right. lia.
  Qed.

  Lemma framed_valid : FiniteOrder.valid order = true.
  Proof.
    apply valid_iff. change (FiniteOrder.size order) with (size + 2)%nat. split.
    - intros n m [[I%(pairs_inside _ valid) _]%generators_In | ?]%framed_pairs; lia.
    - intros n m _ _ [up | ?]%framed_leq_cases [down | ?]%framed_leq_cases.
      + now apply (valid_partial_order _ valid).
      + apply (leq_inside _ valid) in up. lia.
      + apply (leq_inside _ valid) in down. lia.
      + lia.
  Qed.

  Lemma framed_ok : well_typed problem -> framed'ok problem inner = true.
  Proof.
    intros (_ & [mu_masses mu_total] & [nu_masses nu_total]).
    specialize (mu_total size). specialize (nu_total size).
    unfold framed'ok. checks; [exact framed_valid | easy | ..]; apply all_map; intros side [<- | [<- | []]].
    1-2: apply Qeq_bool_iff; cbn [framed Masses.values app]; rewrite Sum_app, !Sum_cons; change (Py.sum []) with 0; lra.
    all: apply all_map; intros x [(n & <- & _)%in_map_iff | [<- | [<- | []]]]%in_app_iff; apply Qle_bool_iff;
      auto; unfold FiniteOrder.points; rewrite ?Sum_tabulate; try apply -> Qle_minus_iff; easy.
  Qed.
End Framed.

(** * The lower matrix *)

Lemma lower_matrix_safe problem inner : Matrix.valid inner = true -> lower_matrix'safe problem inner = true.
Proof.
  intro valid. unfold lower_matrix'safe. checks.
  - apply andb_true_iff in H as [?%Nat.ltb_lt _]. lia.
  - apply all_within. intros n m I. apply (stored_inside (conj valid eq_refl)).
    apply keys_merge in I as [| (x & ([] & [= <- <-] & [I _]%filter_In)%dict_In%in_map_iff)%keys_In]; easy.
Qed.

Lemma lower_matrix_entry problem inner n m :
  Matrix.entry (lower_matrix problem inner) n m
  = if negb (n =? m)%nat && Py.mem (n, m) (stored inner)
    then Qmax 0 (Matrix.entry inner n m - tau problem (Matrix.size inner - 1))
    else Matrix.entry inner n m.
Proof.
  unfold lower_matrix, Matrix.entry, Matrix.get at 1. cbn [Matrix.entries]. rewrite get_merge.
  set (lowered := Py.dict _). destruct (mem_spec (n, m) (Py.keys lowered)) as [I%get_stored | out].
  - apply dict_In, in_map_iff in I as ([] & [= -> -> E] & [I%mem_iff differ]%filter_In).
    now rewrite I, differ.
  - destruct (negb _ && _) eqn:E; [|easy]. apply andb_true_iff in E as [differ I%mem_iff].
    destruct out. apply keys_In. eexists. apply dict_In, in_map_iff. exists (n, m). now rewrite filter_In.
Qed.

Lemma lower_matrix_ok problem inner :
  Matrix.valid inner = true -> lower_matrix'requires problem inner = true -> lower_matrix'ok problem inner = true.
Proof.
  intros valid required. unfold lower_matrix'ok. checks; [now apply lower_matrix_safe | easy|].
  apply andb_true_iff in required as [_ diagonal]. rewrite all_map in diagonal.
  apply nonnegative_entries. intros n m. rewrite lower_matrix_entry.
  destruct (mem_spec (n, m) (stored inner)) as [I | out].
  - points; [subst | apply Q.le_max_l].
    now apply Qle_bool_iff, diagonal, range_In, (stored_inside (conj valid eq_refl) m m).
  - rewrite andb_false_r. unfold Matrix.entry, Matrix.get. now rewrite get_missing.
Qed.

(** * The two bounds in ℓ¹ *)

Lemma tau_not_negative problem N : well_typed problem -> 0 <= tau problem N.
Proof. intros typed. generalize (epsilon_nonneg problem typed N). unfold epsilon, tau. lra. Qed.

(** Cutting one point later changes a distance by at most twice the mass beyond N. *)
Lemma residual_next_cut mass N unit A : mass_function unit mass -> sized (N + 1) A ->
  Qabs (residual (cut mass (N + 1) unit) A - residual (cut mass N unit) A) <= 2 * (unit - sum (N + 1) mass).
Proof.
  intros [_ total] made. specialize (total (N + 1)%nat). unfold residual, Measure.distance.
  rewrite !cut_length, (column_sums_size made), Nat.max_id, Nat.max_r by lia.
  set (columns := Py.item (Matrix.column_sums A)).
  assert (head : forall M, (N <= M)%nat -> apart N columns (Py.item (cut mass M unit)) == apart N columns mass).
  { intros M late. apply apart_ext; [easy|]. intros n early. rewrite cut_item. now points. }
  assert (last : columns (S N) = 0) by (apply item_outside; rewrite (column_sums_size made); lia).
  rewrite !Nat.add_1_r in *. unfold apart in *. cbn [sum]. rewrite !head, last, !cut_item by lia.
  points. cbn [sum] in *. clear head. generalize (sum N (fun n => Qabs (columns n - mass n))). intro shared.
  apply Qabs_Qle_condition. split; qlra.
Qed.

Lemma l1_bound_safe problem k A : well_typed problem -> l1_bound'safe problem k A = true.
Proof.
  intros typed. unfold l1_bound'safe. apply implb_true_iff. intros [_ some%Nat.ltb_lt]%andb_true_iff.
  checks; (lia || (now apply epsilon_ok) || apply cut_ok, typed).
Qed.

Lemma l1_bound_ok problem N k A : well_typed problem -> sized (N + 1) A -> l1_bound'ok problem k A = true.
Proof.
  intros typed made. unfold l1_bound'ok. rewrite l1_bound_safe by easy.
  unfold l1_bound'requires, l1_bound'require_1, l1_bound'require_2, l1_bound'ensure_1, l1_bound'ensure_2.
  unfold l1_bound, column_error. rewrite (proj2 made), Nat.add_sub.
  pose proof (epsilon_value problem N) as tails. pose proof (epsilon_nonneg problem typed N) as sign.
  destruct typed as (_ & [_ mu_total] & nu_typed). specialize (mu_total (N + 1)%nat).
  pose proof (residual_next_cut _ N _ A nu_typed made) as near. apply Qabs_Qle_condition in near.
  assert (growth : 1 * epsilon problem N <= Py.mass (2 * 3 ^ k) * epsilon problem N).
  { apply Qmult_le_compat_r; [|easy]. apply (mass_le 1). pose proof (Nat.pow_nonzero 3 k). lia. }
  checks; [lia | lia | lra|]. rewrite mass_add. change (Py.mass 1) with 1. lra.
Qed.

Lemma inner_bound_safe problem A : inner_bound'safe problem A = true.
Proof. unfold inner_bound'safe. apply implb_true_iff. intros some%Nat.ltb_lt. checks; lia. Qed.

Lemma inner_bound_ok problem N A : well_typed problem -> sized (N + 1) A -> inner_bound'ok problem A = true.
Proof.
  intros typed made. unfold inner_bound'ok. rewrite inner_bound_safe.
  unfold inner_bound'requires, inner_bound'require_1, inner_bound'ensure_1, inner_bound'ensure_2, inner_bound.
  rewrite (proj2 made), Nat.add_sub, map_pair_id. set (moved := filter _ _). cbv zeta.
  pose proof (tau_not_negative problem N typed) as sign.
  assert (rows : (length (pi_1 moved) <= N + 1)%nat).
  { rewrite <- (range_length (N + 1)). apply NoDup_incl_length; [apply set_NoDup|].
    intros n (m & [[has_n _]%(support_inside made) _]%filter_In)%pi_1_In. now apply range_In. }
  checks; [lia | rewrite <- (Qplus_0_r (_ - _)) at 1|]; apply Qplus_le_r.
  - apply Qmult_le_0_compat; [apply mass_nonneg | easy].
  - apply Qmult_le_compat_r; [apply mass_le; lia | easy].
Qed.

(** * A mass from below *)

Lemma from_below_value value r : 0 <= r -> (1 + r) * from_below value r == value.
Proof. intro. apply Qmult_div_r. lra. Qed.

Lemma from_below_nonnegative value r : 0 <= r -> 0 <= value -> 0 <= from_below value r.
Proof. intros. apply Qle_shift_div_l; lra. Qed.

Lemma from_below_safe value r : from_below'safe value r = true.
Proof.
  unfold from_below'safe. apply implb_true_iff. intros sign%Qle_bool_iff.
  apply (not_true _ _ (Qeq_bool_iff _ _)). lra.
Qed.

Lemma from_below_ok value r : 0 <= r -> from_below'ok value r = true.
Proof.
  intro sign. unfold from_below'ok. rewrite from_below_safe.
  unfold from_below'ensure_1, from_below'ensure_2, from_below'ensure_3.
  pose proof (from_below_value value r sign) as scaled. pose proof (from_below_nonnegative value r sign) as least.
  checks; [now apply Qle_bool_iff | .. | lra]; rewrite orb_true_iff, Qlt_bool_iff, Qle_bool_iff.
  all: destruct (Qlt_le_dec value 0) as [|nonnegative%least]; [now left | right].
  - easy.
  - pose proof (Qmult_le_0_compat _ _ sign nonnegative). apply Qabs_Qle_condition. lra.
Qed.

(** * The interval of an entry *)

Lemma interval_requires problem A n m doubt :
  interval'requires problem A n m doubt = true <->
  (Nat.max n m < Matrix.size A)%nat /\ 0 <= doubt /\ 0 <= Matrix.entry A n m /\
  (n = m \/ Matrix.entry A n m <= entry_cap problem n m doubt).
Proof.
  unfold interval'requires, interval'require_1, interval'require_2, interval'require_3, interval'require_4, Matrix.entry.
  rewrite !andb_true_iff, orb_true_iff, !Qle_bool_iff, Nat.ltb_lt, Nat.eqb_eq. tauto.
Qed.

Lemma interval_safe problem A n m doubt : interval'safe problem A n m doubt = true.
Proof. unfold interval'safe. apply implb_true_iff. intros [inside _]%interval_requires. checks; lia. Qed.

Lemma interval_ok problem A n m doubt :
  well_typed problem -> interval'requires problem A n m doubt = true -> interval'ok problem A n m doubt = true.
Proof.
  intros typed required. unfold interval'ok. rewrite interval_safe, required.
  apply interval_requires in required as (_ & doubt_sign & entry_sign & capped).
  pose proof (tau_not_negative problem (Matrix.size A - 1) typed) as tau_sign.
  unfold interval'ensure_1, interval'ensure_2, interval'ensure_3, interval'ensure_4, interval'ensure_5,
    interval'ensure_6, interval'ensure_7, interval, entry_cap, Matrix.entry in *.
  destruct (Nat.eqb_spec n m) as [same | different]; cbn [negb orb]; [clear capped; checks; lra|].
  destruct capped as [|capped]; [easy|].
  destruct (CountableProblem.leq problem n m); cbn [negb] in *.
  - set (room := Qmin _ _ + doubt) in *. clearbody room. checks; qlra.
  - checks; qlra.
Qed.
