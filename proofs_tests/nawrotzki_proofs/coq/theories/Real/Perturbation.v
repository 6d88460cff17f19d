(** * How α and Φ depend on their data: Lemma 16, Corollary 17 and Lemma 13 *)

From Nawrotzki Require Export Real.Step.
Local Open Scope R_scope.

Lemma iterate_l1 leq nu Lambda pairs k : l1 Lambda -> l1 (iterate leq nu Lambda pairs k).
Proof. intros. induction k; simpl; summable. Qed.

#[export] Hint Resolve iterate_l1 : summable.

Lemma Rmin_near x y x' y' e :
  Rabs (x - x') <= e -> Rabs (y - y') <= e -> Rabs (Rmin x y - Rmin x' y') <= e.
Proof. rewrite !abs_le. intros. piecewise. Qed.

Lemma Rmax_near x x' e : Rabs (x - x') <= e -> Rabs (Rmax 0 x - Rmax 0 x') <= e.
Proof. rewrite !abs_le. intros. piecewise. Qed.

Lemma inf_slack_near mu nu mu' nu' family e :
  summable mu -> summable nu -> summable mu' -> summable nu' -> (exists U, family U) ->
  (forall U, Rabs (slack mu nu U - slack mu' nu' U) <= e) ->
  Rabs (inf_slack mu nu family - inf_slack mu' nu' family) <= e.
Proof.
  intros mu_sum nu_sum mu_sum' nu_sum' some near. apply abs_le.
  enough (inf_slack mu nu family - e <= inf_slack mu' nu' family /\
          inf_slack mu' nu' family - e <= inf_slack mu nu family) by lra.
  split; apply inf_slack_ge; try easy; intros U member; specialize (near U);
    pose proof (inf_slack_le mu_sum nu_sum family U member);
    pose proof (inf_slack_le mu_sum' nu_sum' family U member); apply abs_le in near; lra.
Qed.

Section Perturbation.
  Variables (leq : nat -> nat -> Prop) (nu nu' : measure).
  Hypotheses (order : partial_order leq) (nu_sum : summable nu) (nu_sum' : summable nu').

  (** Lemma 16. *)
  Lemma alpha_near Lambda Lambda' n m : l1 Lambda -> l1 Lambda' ->
    Rabs (alpha leq nu Lambda n m - alpha leq nu' Lambda' n m)
      <= matrix_distance Lambda Lambda' + distance nu nu'.
  Proof.
    intros in_l1 in_l1'. set (e := _ + _).
    assert (sets : forall U,
      Rabs (slack (column Lambda) nu U - slack (column Lambda') nu' U) <= e).
    { intros U. rewrite !slack_difference by summable.
      pose proof (columns_distance _ _ in_l1 in_l1').
      pose proof (sum_on_distance U _ _ nu_sum nu_sum') as targets.
      pose proof (sum_on_distance U _ _ (summable_columns _ in_l1) (summable_columns _ in_l1'))
        as columns.
      rewrite abs_le in *. unfold e. lra. }
    assert (points : forall l, - e <= nu l - column Lambda l - (nu' l - column Lambda' l) <= e).
    { intros l. specialize (sets (fun k => k = l)). unfold slack in sets.
      now rewrite !sum_on_singleton, abs_le in sets. }
    pose proof (points n). pose proof (points m).
    destruct (classic (less leq n m)) as [below|not_below].
    - rewrite !alpha_less by easy. apply Rmax_near. repeat apply Rmin_near.
      + apply abs_le. lra.
      + apply abs_le. lra.
      + apply inf_slack_near; try summable. now apply R_nm_inhabited.
    - rewrite !alpha_not_less by easy. apply abs_le. lra.
  Qed.

  Lemma Phi_near Lambda Lambda' n m : l1 Lambda -> l1 Lambda' ->
    matrix_distance (Phi leq nu Lambda n m) (Phi leq nu' Lambda' n m)
      <= matrix_distance Lambda Lambda'
         + 2 * Rabs (alpha leq nu Lambda n m - alpha leq nu' Lambda' n m).
  Proof.
    intros in_l1 in_l1'. set (d := Rabs _).
    apply Rle_trans with (sum (fun p =>
      Rabs (entries Lambda p - entries Lambda' p) + point (n, n) d p + point (n, m) d p)).
    - apply sum_le; try summable. intros p. rewrite !Phi_entries. unfold point, restrict, d.
      cases; piecewise.
    - unfold matrix_distance, distance, norm. rewrite !sum_add, !sum_point by summable. lra.
  Qed.

  (** Corollary 17. *)
  Lemma iterate_near Lambda Lambda' pairs k : l1 Lambda -> l1 Lambda' ->
    matrix_distance (iterate leq nu Lambda pairs k) (iterate leq nu' Lambda' pairs k)
      + distance nu nu' <= 3 ^ k * (matrix_distance Lambda Lambda' + distance nu nu').
  Proof.
    intros in_l1 in_l1'. induction k as [|k step]; simpl; [lra|].
    pose proof (iterate_l1 leq nu Lambda pairs k in_l1) as now_l1.
    pose proof (iterate_l1 leq nu' Lambda' pairs k in_l1') as now_l1'.
    pose proof (alpha_near _ _ (fst (pairs k)) (snd (pairs k)) now_l1 now_l1').
    pose proof (Phi_near _ _ (fst (pairs k)) (snd (pairs k)) now_l1 now_l1'). lra.
  Qed.
End Perturbation.

(** By Lemma 16, α is continuous. *)
Lemma converges_alpha leq nu Lambdas Lambda n m :
  partial_order leq -> summable nu -> converges Lambdas Lambda ->
  Un_cv (fun k => alpha leq nu (Lambdas k) n m) (alpha leq nu Lambda n m).
Proof.
  intros order nu_sum (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps). intros k.
  eapply Rle_trans; [now apply alpha_near|]. unfold distance, norm.
  rewrite sum_zero; [lra|]. intros l. piecewise.
Qed.

(** Lemma 13. *)
Lemma S_of_limit leq nu Lambdas Lambda n m :
  partial_order leq -> summable nu -> converges Lambdas Lambda -> S_of leq nu Lambda n m ->
  exists N, forall k, (k >= N)%nat -> S_of leq nu (Lambdas k) n m.
Proof.
  intros order nu_sum limit positive.
  destruct (converges_alpha leq nu _ _ n m order nu_sum limit _ positive) as [N near].
  exists N. intros k late. specialize (near k late). apply Rabs_def2 in near. unfold S_of. lra.
Qed.
