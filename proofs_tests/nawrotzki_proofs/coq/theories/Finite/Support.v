(** (17), in the words of Statements/Finite.v and in those of Rational/Perturb.v. *)

From Nawrotzki Require Export Statements.Finite Code.Family.

Lemma stable_zero x : ~ ~ x == 0 -> x == 0.
Proof. now destruct (Qeq_dec x 0). Qed.

Lemma supported_iff P mu L :
  measure_on P mu -> supported (size P) (in_ L) (at_ mu) <-> forall l, ~ at_ mu l == 0 -> In l L.
Proof.
  unfold measure_on. intro long. split.
  - intros H l mass. destruct (mem_spec l L) as [|out%mem_false]; [easy|]. destruct mass.
    destruct (Nat.lt_ge_cases l (size P)); [auto | now rewrite item_outside by lia].
  - intros H l _ out%mem_false. apply stable_zero. auto.
Qed.

Lemma supported2_iff P A L : matrix_on P A -> supported2 (size P) (in_ L) (entry A) <-> lives_on L A.
Proof.
  intro made. split.
  - intros H n m mass. rewrite <- !mem_iff, <- andb_true_iff.
    destruct (support_inside made n m (proj2 (support_In _ _ _) mass)).
    destruct (_ && _) eqn:E; [easy | destruct mass; auto].
  - intros H n m _ _ out. apply stable_zero. intros [N%mem_iff M%mem_iff]%H. now rewrite N, M in out.
Qed.

Lemma listed_iff size L g :
  (forall l, ~ g l == 0 -> In l L) -> listed size (length L) (Py.item L) g.
Proof. intros H l _ out. apply stable_zero. intros (i & I & E)%H%In_item. now apply (out i). Qed.

Lemma slack_sum P nu A R :
  matrix_on P A -> (forall l, In l R -> (l < size P)%nat) ->
  slack nu A R == Py.sum (map (room (size P) (at_ nu) (entry A)) R).
Proof.
  intros made inside. unfold slack, Measure.of. induction R as [|l R IH]; [easy|].
  cbn [map]. rewrite !Sum_cons, <- IH, (column_sums_item made) by auto using in_eq, in_cons.
  unfold room. lra.
Qed.

Lemma min_ext {A} (f g : A -> Q) xs :
  (forall x, In x xs -> f x == g x) -> Py.min (map f xs) == Py.min (map g xs).
Proof.
  destruct xs as [|a xs]; [easy|]. intro H.
  destruct (min_spec f _ a (in_eq a xs)) as [f_least (x & X & E)].
  destruct (min_spec g _ a (in_eq a xs)) as [g_least (y & Y & F)].
  generalize (f_least y Y) (g_least x X) (H x X) (H y Y). lra.
Qed.
