(** bounds.py: the contracts of [framed] and [lower_matrix]. Bounds/ proves the bounds themselves. *)

From Nawrotzki Require Export Code.Countable.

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
