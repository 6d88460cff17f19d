(** countable.py: [R_L] is the family of Definition 18. *)

From Nawrotzki Require Export Code.Countable.

Section Family.
  Variables (size : nat) (leq : nat -> nat -> bool) (L : list nat) (n m : nat).
  Hypotheses (ordered : partial_order leq) (N : In n L) (M : In m L) (below : less leq n m).

  Notation points := (Py.sorted L).
  Notation order := (restriction leq points).
  Notation place := (Py.index points).
  Notation labels R := (Py.set [Py.item points i for i in R]).

  Lemma place_spec l : In l L -> (place l < length points)%nat /\ Py.item points (place l) = l.
  Proof. intro. now apply index_spec, sorted_In. Qed.

  Lemma place_leq k l : In k L -> In l L -> FiniteOrder.leq order (place k) (place l) = leq k l.
  Proof. intros [? E]%place_spec [? F]%place_spec. now rewrite restriction_leq, E, F. Qed.

  Lemma place_less : less (FiniteOrder.leq order) (place n) (place m).
  Proof.
    split; [|rewrite place_leq by easy; apply below]. intro E. apply (proj1 below).
    now rewrite <- (proj2 (place_spec n N)), E, (proj2 (place_spec m M)).
  Qed.

  Lemma labels_In R l : In R (FiniteOrder.upsets order) -> In l (labels R) <-> In l L /\ In (place l) R.
  Proof.
    intro U. rewrite set_In, in_map_iff. split.
    - intros (i & <- & I). pose proof (upsets_inside _ _ _ U I) as inside.
      assert (J : In (Py.item points i) L) by now apply sorted_In, item_In.
      split; [easy|]. destruct (place_spec _ J) as [? E].
      apply item_injective in E; [now rewrite E | apply sorted_NoDup | easy..].
    - intros [[_ E]%place_spec I]. eauto.
  Qed.

  Lemma R_L_ok : R_L'ok leq L n m = true.
  Proof.
    unfold R_L'ok, R_L'safe. checks.
    - now apply restriction_ok; [|apply sorted_NoDup].
    - now apply mem_iff, sorted_In.
    - now apply mem_iff, sorted_In.
    - apply R_nm_ok; [now apply restriction_valid, sorted_NoDup | now apply place_spec.. | apply place_less].
    - eapply (R_nm_inside order); eassumption.
    - unfold R_L'requires, R_L'require_2. checks; [| apply negb_true_iff, Nat.eqb_neq, below | apply below].
      apply subset_iff. now intros l [<- | [<- | []]].
  Qed.

  Lemma R_L_sound R :
    In R (R_L leq L n m) -> NoDup R /\ incl R L /\ separates_in size leq (indicator L) n m (indicator R).
  Proof.
    intros (T & <- & (U & out & inside)%R_nm_In)%in_map_iff.
    split; [apply set_NoDup|]. split; [now intros l ?%labels_In|]. repeat split.
    - intros l _. now rewrite !mem_iff, labels_In.
    - now rewrite mem_false, labels_In.
    - now rewrite mem_iff, labels_In.
    - intros k l _ _. rewrite !mem_iff, !labels_In by easy. intros [K I] J up. split; [easy|].
      apply upsets_In in U as (_ & _ & closed). apply mem_iff, (closed (place k));
        [now apply place_spec.. | now rewrite place_leq | now apply mem_iff].
  Qed.

  Hypothesis inside : forall l, In l L -> (l < size)%nat.

  Lemma R_L_complete T :
    separates_in size leq (indicator L) n m T ->
    exists R, In R (R_L leq L n m) /\ forall l, (l < size)%nat -> Py.mem l R = T l.
  Proof.
    intros (part & out & holds & closed).
    assert (listed : forall i, (i < length points)%nat -> In (Py.item points i) L).
    { intros. now apply sorted_In, item_In. }
    set (R := filter (fun i => T (Py.item points i)) (FiniteOrder.points order)).
    assert (I : In R (R_nm order (place n) (place m))).
    { apply R_nm_complete; [now apply place_spec|].
      split; [|now rewrite (proj2 (place_spec n N)), (proj2 (place_spec m M))].
      intros i j I J. rewrite restriction_leq by easy. intros up H.
      apply (closed (Py.item points i)); auto. apply mem_iff. auto. }
    exists (labels R). split; [now apply (in_map (fun R => labels R))|]. intros l small.
    apply eq_true_iff_eq. rewrite mem_iff, labels_In by now apply R_nm_In in I.
    unfold R. rewrite filter_In, points_In. split.
    - intros ([_ E]%place_spec & _ & H). now rewrite <- E.
    - intro H. assert (J : In l L) by now apply mem_iff, part.
      destruct (place_spec l J) as [? E]. now rewrite E.
  Qed.

  Lemma R_L_infimum f : infimum_in size leq (indicator L) f n m (Py.min [Py.sum (map f R) for R in R_L leq L n m]).
  Proof.
    assert (value : forall R, In R (R_L leq L n m) -> Py.sum (map f R) == sum_over size (indicator R) f).
    { intros R (distinct & part & _)%R_L_sound. apply Sum_set; auto. }
    edestruct (min_spec (fun R => Py.sum (map f R)) (R_L leq L n m)) as [least (R & I & E)].
    { apply (in_map (fun R => labels R)), R_nm_above;
        [now apply restriction_valid, sorted_NoDup | now apply place_spec | apply place_less]. }
    split.
    - intros T (U & J & same)%R_L_complete. rewrite (least U J), value by easy.
      now rewrite (sum_over_ext size _ T f f same).
    - exists (indicator R). split; [now apply R_L_sound | now rewrite <- value].
  Qed.
End Family.
