(** algorithm.py: [violating_set] is the smallest upward closed set of largest gap. *)

From Nawrotzki Require Export Code.Predicates.

Lemma before_pairs a x b y : Py.before [a; x] [b; y] = true <-> a < b \/ a == b /\ x < y.
Proof.
  cbn [Py.before Py.nonempty]. rewrite andb_false_r, orb_false_r.
  now rewrite orb_true_iff, andb_true_iff, !Qlt_bool_iff, Qeq_bool_iff.
Qed.

Lemma min_by_spec {A} {junk : Py.Junk A} (f g : A -> Q) xs x :
  In x xs ->
  let best := Py.min_by (fun y => [f y; g y]) xs in
  In best xs /\ forall y, In y xs -> f best < f y \/ f best == f y /\ g best <= g y.
Proof.
  intro I. unfold Py.min_by. assert (first : In (hd Py.junk xs) xs) by (destruct xs; [easy | now left]).
  revert first. generalize (hd Py.junk xs). clear I. intros a first. cbv zeta.
  set (choose := fun y best : A => _).
  enough (In (fold_right choose a xs) (a :: xs) /\
          forall y, In y xs -> f (fold_right choose a xs) < f y \/
                               f (fold_right choose a xs) == f y /\ g (fold_right choose a xs) <= g y)
    as [[E | I] H] by (split; [congruence | exact H]).
  clear first. induction xs as [|z xs [I least]]; [cbn; tauto|]. cbn [fold_right].
  set (best := fold_right choose a xs) in *. unfold choose.
  destruct (Py.before _ _) eqn:E; [|apply not_true_iff_false in E]; rewrite before_pairs in E;
    (split; [cbn in *; tauto | intros y [<- | Y%least]; lra]).
Qed.

Section Witness.
  Variables (order : FiniteOrder.t) (mu nu : list Q).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation upsets := (FiniteOrder.upsets order).
  Notation W := (violating_set order mu nu).
  Notation cost R := (Measure.of nu R - Measure.of mu R).

  Lemma violating_set_least :
    In W upsets /\
    forall R, In R upsets -> cost W < cost R \/ cost W == cost R /\ Py.mass (length W) <= Py.mass (length R).
  Proof.
    eapply (min_by_spec (fun R => cost R) (fun R => Py.mass (length R))).
    now apply (upsets_complete order (fun _ => false)).
  Qed.

  (** No upward closed set has a larger gap, and each with the same gap holds this one. *)
  Lemma violating_set_smallest R : In R upsets -> cost W <= cost R /\ (cost W == cost R -> incl W R).
  Proof.
    destruct violating_set_least as [I least]. intro J. split; [specialize (least R J); lra|]. intro tie.
    pose proof (upsets_In _ _ I) as (_ & _ & closed). pose proof (upsets_In _ _ J) as (_ & _ & closed').
    set (both := filter (fun l => Py.mem l W && Py.mem l R) (FiniteOrder.points order)).
    assert (shorter : (length W <= length both)%nat).
    { pose proof (least _ (upsets_complete _ _ (closed_or _ _ _ _ closed closed'))) as U.
      pose proof (least _ (upsets_complete _ _ (closed_and _ _ _ _ closed closed'))) as V.
      rewrite !of_filter in U, V. rewrite !(of_upset order _ W I), ?(of_upset order _ R J) in *.
      pose proof (sum_over_union size (indicator W) (indicator R) (Py.item mu)).
      pose proof (sum_over_union size (indicator W) (indicator R) (Py.item nu)).
      apply mass_le. unfold both. cbv beta in *. lra. }
    assert (inside : forall l, In l both -> In l W /\ In l R).
    { intros l [_ H]%filter_In. now rewrite andb_true_iff, !mem_iff in H. }
    intros l L. apply inside. revert l L. apply NoDup_length_incl; [|easy|now intros l ?%inside].
    apply NoDup_filter, range_NoDup.
  Qed.

  Lemma violating_set_gap : ~ dominance size leq (Py.item mu) (Py.item nu) -> Measure.of nu W < Measure.of mu W.
  Proof.
    intro H. apply Qnot_le_lt. intro none. apply H. intros T I%upsets_complete.
    apply violating_set_smallest in I as [I _]. rewrite !of_filter in I. lra.
  Qed.

  Hypotheses (valid : FiniteOrder.valid order = true) (mu_long : length mu = size) (nu_long : length nu = size).

  Lemma violating_set_safe : violating_set'safe order mu nu = true.
  Proof.
    destruct violating_set_least as [I least]. unfold violating_set'safe. rewrite mu_long, nu_long.
    checks; eauto using dominated_ok, is_upward_closed_ok, upsets_inside.
    - apply forallb_forall. intros R J. checks; eauto using upsets_inside.
    - unfold Py.one_least. fold W. checks; [apply nonempty_iff; eauto|].
      apply forallb_forall. intros R J. rewrite orb_true_iff, before_pairs.
      destruct (least R J) as [| [tie [| same]%Qle_lt_or_eq]]; auto. right.
      apply (violating_set_smallest R J) in tie. apply andb_true_intro. split; apply subset_iff; [|easy].
      apply NoDup_length_incl; [now apply upsets_In in I | apply mass_le; lra | easy].
  Qed.

  Lemma violating_set_requires :
    violating_set'requires order mu nu = true <-> ~ dominance size leq (Py.item mu) (Py.item nu).
  Proof. apply not_true, dominated_iff. Qed.

  Lemma violating_set_ok : violating_set'requires order mu nu = true -> violating_set'ok order mu nu = true.
  Proof.
    intro required. destruct violating_set_least as [(_ & inside & closed)%upsets_In _].
    unfold violating_set'ok. checks; [apply violating_set_safe | easy | now apply is_upward_closed_iff|].
    now apply Qlt_bool_iff, violating_set_gap, violating_set_requires.
  Qed.
End Witness.
