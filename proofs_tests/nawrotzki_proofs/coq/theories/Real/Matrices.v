(** * Matrices in ℓ¹(ℕ × ℕ): rows, columns, the exchange of double sums, and limits *)

From Coq Require Import FinFun ClassicalEpsilon.
From Nawrotzki Require Export Real.Sums.
Local Open Scope R_scope.

Implicit Types (Lambda : matrix) (Lambdas : nat -> matrix).

Lemma matrix_ext Lambda Lambda' : (forall n m, Lambda n m = Lambda' n m) -> Lambda = Lambda'.
Proof. intros equal. extensionality n. extensionality m. apply equal. Qed.

Lemma summable_injection {I J} (h : I -> J) f :
  Injective h -> summable f -> summable (fun i => f (h i)).
Proof.
  intros injective [C bounded]%summable_bound. apply (summable_bounded _ C). intros l distinct.
  rewrite <- (finite_sum_map h (fun j => Rabs (f j))). now apply bounded, Injective_map_NoDup.
Qed.

Lemma l1_entries Lambda : l1 Lambda -> summable (entries Lambda).
Proof. easy. Qed.

Lemma summable_row Lambda n : l1 Lambda -> summable (fun m => Lambda n m).
Proof. apply (summable_injection (fun m => (n, m)) (entries Lambda)). now intros ? ? [=]. Qed.

Lemma summable_column Lambda m : l1 Lambda -> summable (fun n => Lambda n m).
Proof. apply (summable_injection (fun n => (n, m)) (entries Lambda)). now intros ? ? [=]. Qed.

Lemma joint_distribution_l1 Lambda : joint_distribution Lambda -> l1 Lambda.
Proof. now intros [_ []]. Qed.

Lemma l1_minus Lambda Lambda' :
  l1 Lambda -> l1 Lambda' -> l1 (fun n m => Lambda n m - Lambda' n m).
Proof. apply summable_minus. Qed.

(** ** Double sums *)

Lemma finite_sum_product Lambda ns ms : finite_sum (entries Lambda) (list_prod ns ms) =
  finite_sum (fun n => finite_sum (fun m => Lambda n m) ms) ns.
Proof.
  induction ns as [|n ns step]; simpl; [easy|]. now rewrite finite_sum_app, finite_sum_map, step.
Qed.

Lemma NoDup_product (ns ms : list nat) : NoDup ns -> NoDup ms -> NoDup (list_prod ns ms).
Proof.
  induction 1 as [|n ns fresh distinct step]; intros distinct'; simpl; [constructor|].
  apply NoDup_append; auto.
  - apply Injective_map_NoDup; [now intros ? ? [=]|easy].
  - now intros p (m & <- & _)%in_map_iff [inside _]%in_prod_iff.
Qed.

Lemma finite_sum_exchange {I J} (F : I -> J -> R) l l' :
  finite_sum (fun i => finite_sum (fun j => F i j) l') l =
  finite_sum (fun j => finite_sum (fun i => F i j) l) l'.
Proof.
  induction l as [|i l step]; simpl; [now rewrite finite_sum_zero|].
  now rewrite finite_sum_plus, step.
Qed.

(** Tonelli: a nonnegative matrix with summable rows and row sums is in ℓ¹. *)
Lemma l1_by_rows Lambda : (forall n m, 0 <= Lambda n m) ->
  (forall n, summable (fun m => Lambda n m)) -> summable (row Lambda) ->
  l1 Lambda /\ sum (entries Lambda) <= sum (row Lambda).
Proof.
  intros nonnegative each rows.
  assert (positive : forall p, 0 <= entries Lambda p) by (intros; apply nonnegative).
  assert (bounded : forall l, NoDup l -> finite_sum (entries Lambda) l <= sum (row Lambda)).
  { intros l distinct.
    destruct (common_list (map fst l) (map snd l)) as (L & distinct_L & firsts & seconds).
    apply Rle_trans with (finite_sum (entries Lambda) (list_prod L L)).
    - apply finite_sum_incl; auto using NoDup_product. intros [n m] inside. apply in_prod.
      + apply firsts, (in_map fst _ _ inside).
      + apply seconds, (in_map snd _ _ inside).
    - rewrite finite_sum_product. apply Rle_trans with (finite_sum (row Lambda) L).
      + apply finite_sum_le. intros n _. now apply finite_sum_le_sum.
      + apply finite_sum_le_sum; try easy. intros n. now apply sum_nonnegative. }
  pose proof (summable_nonnegative _ _ positive bounded). split; [easy|]. now apply sum_le_bound.
Qed.

Lemma sum_rows_nonnegative Lambda : l1 Lambda -> (forall n m, 0 <= Lambda n m) ->
  has_sum (row Lambda) (sum (entries Lambda)).
Proof.
  intros in_l1 nonnegative. pose proof (fun n => summable_row Lambda n in_l1) as each.
  assert (bounded : forall ns, NoDup ns -> finite_sum (row Lambda) ns <= sum (entries Lambda)).
  { intros ns distinct. destruct (sum_finite_sum (fun n m => Lambda n m) ns each) as [? exchange].
    unfold row. rewrite <- exchange. apply sum_le_bound; [easy|]. intros ms distinct'.
    rewrite <- finite_sum_exchange, <- finite_sum_product.
    apply finite_sum_le_sum; auto using NoDup_product. intros. apply nonnegative. }
  assert (rows : summable (row Lambda)).
  { eapply summable_nonnegative; [|exact bounded]. intros n. now apply sum_nonnegative. }
  split; [easy|]. apply Rle_antisym; [now apply sum_le_bound|now apply l1_by_rows].
Qed.

(** Fubini: the row sums add up to the total. *)
Lemma sum_rows Lambda : l1 Lambda -> has_sum (row Lambda) (sum (entries Lambda)).
Proof.
  intros in_l1.
  set (P := fun n m => Rmax (Lambda n m) 0). set (N := fun n m => Rmax (- Lambda n m) 0).
  assert (P_l1 : l1 P) by now apply (summable_positive_part (entries Lambda)).
  assert (N_l1 : l1 N) by now apply summable_positive_part, (summable_opp (entries Lambda)).
  destruct (sum_rows_nonnegative P P_l1) as [P_rows P_total]; [intros; apply Rmax_r|].
  destruct (sum_rows_nonnegative N N_l1) as [N_rows N_total]; [intros; apply Rmax_r|].
  replace (row Lambda) with (fun n => row P n - row N n).
  - split; [summable|]. rewrite sum_minus, P_total, N_total, <- sum_minus by easy.
    apply sum_ext. intros p. unfold entries, P, N. piecewise.
  - extensionality n. unfold row. rewrite <- sum_minus by now apply summable_row.
    apply sum_ext. intros m. unfold P, N. piecewise.
Qed.

Definition transpose Lambda : matrix := fun n m => Lambda m n.

Lemma sum_transpose Lambda :
  l1 Lambda -> has_sum (entries (transpose Lambda)) (sum (entries Lambda)).
Proof.
  intros in_l1. set (swap := fun p : nat * nat => (snd p, fst p)).
  assert (injective : Injective swap) by now intros [] [] [= -> ->].
  pose proof (summable_injection swap _ injective in_l1) as swapped.
  split; [exact swapped|]. apply sum_unique; [exact swapped|]. intros eps positive.
  destruct (sum_tends _ in_l1 eps positive) as [l0 near]. exists (map swap l0).
  intros l distinct inside. specialize (near (map swap l)). rewrite finite_sum_map in near.
  apply near; [now apply Injective_map_NoDup|].
  intros [n m] member. apply (in_map swap l (m, n)), inside, (in_map swap _ _ member).
Qed.

Lemma sum_columns Lambda : l1 Lambda -> has_sum (column Lambda) (sum (entries Lambda)).
Proof. intros [swapped <-]%sum_transpose. exact (sum_rows _ swapped). Qed.

Lemma summable_rows Lambda : l1 Lambda -> summable (row Lambda).
Proof. now intros []%sum_rows. Qed.

Lemma summable_columns Lambda : l1 Lambda -> summable (column Lambda).
Proof. now intros []%sum_columns. Qed.

Lemma sum_exchange Lambda : l1 Lambda -> sum (row Lambda) = sum (column Lambda).
Proof.
  intros in_l1. now rewrite (proj2 (sum_rows _ in_l1)), (proj2 (sum_columns _ in_l1)).
Qed.

#[export] Hint Resolve l1_entries summable_row summable_column summable_rows summable_columns
  : summable.
#[export] Hint Immediate joint_distribution_l1 : summable.

Lemma columns_distribution Lambda : joint_distribution Lambda -> distribution (column Lambda).
Proof.
  intros [nonnegative [in_l1 total]]. split; [|rewrite <- total; now apply sum_columns].
  intros m. apply sum_nonnegative; [now apply summable_column|easy].
Qed.

(** ** Distances *)

Lemma matrix_distance_nonnegative Lambda Lambda' :
  l1 Lambda -> l1 Lambda' -> 0 <= matrix_distance Lambda Lambda'.
Proof. apply distance_nonnegative. Qed.

Lemma matrix_distance_symmetric Lambda Lambda' :
  matrix_distance Lambda Lambda' = matrix_distance Lambda' Lambda.
Proof. apply distance_symmetric. Qed.

Lemma matrix_distance_triangle Lambda Lambda' Lambda'' : l1 Lambda -> l1 Lambda' -> l1 Lambda'' ->
  matrix_distance Lambda Lambda''
    <= matrix_distance Lambda Lambda' + matrix_distance Lambda' Lambda''.
Proof. apply distance_triangle. Qed.

Lemma entry_distance Lambda Lambda' n m : l1 Lambda -> l1 Lambda' ->
  Rabs (Lambda n m - Lambda' n m) <= matrix_distance Lambda Lambda'.
Proof. apply (term_distance (entries Lambda) (entries Lambda') (n, m)). Qed.

Lemma rows_distance Lambda Lambda' : l1 Lambda -> l1 Lambda' ->
  distance (row Lambda) (row Lambda') <= matrix_distance Lambda Lambda'.
Proof.
  intros in_l1 in_l1'.
  destruct (sum_rows (fun n m => Rabs (Lambda n m - Lambda' n m))) as [rows total].
  { now apply summable_abs, l1_minus. }
  eapply Rle_trans; [|right; exact total]. apply sum_le; try summable.
  intros n. apply sum_distance; summable.
Qed.

Lemma columns_distance Lambda Lambda' : l1 Lambda -> l1 Lambda' ->
  distance (column Lambda) (column Lambda') <= matrix_distance Lambda Lambda'.
Proof.
  intros in_l1 in_l1'.
  destruct (sum_columns (fun n m => Rabs (Lambda n m - Lambda' n m))) as [columns total].
  { now apply summable_abs, l1_minus. }
  eapply Rle_trans; [|right; exact total]. apply sum_le; try summable.
  intros n. apply sum_distance; summable.
Qed.

(** ** Diagonal matrices *)

Lemma row_diagonal mu : row (diagonal mu) = mu.
Proof.
  extensionality n. unfold row, diagonal. rewrite (sum_single _ n); intros; cases; congruence.
Qed.

Lemma column_diagonal mu : column (diagonal mu) = mu.
Proof.
  extensionality n. unfold column, diagonal. rewrite (sum_single _ n); intros; cases; congruence.
Qed.

Lemma l1_diagonal mu : summable mu -> l1 (diagonal mu).
Proof.
  intros mu_sum. apply summable_le with (entries (diagonal (fun n => Rabs (mu n)))).
  - apply l1_by_rows.
    + intros n m. unfold diagonal. cases; piecewise.
    + intros n. apply summable_finite. exists [n]. intros m. unfold diagonal. cases; simpl; auto.
    + rewrite row_diagonal. summable.
  - intros p. unfold entries, diagonal. cases; piecewise.
Qed.

#[export] Hint Resolve l1_diagonal : summable.

Lemma sum_diagonal mu : summable mu -> sum (entries (diagonal mu)) = sum mu.
Proof. intros [_ <-]%l1_diagonal%sum_rows. now rewrite row_diagonal. Qed.

Lemma diagonal_distribution mu : distribution mu -> joint_distribution (diagonal mu).
Proof.
  intros [nonnegative [mu_sum total]]. split; [|split].
  - intros n m. unfold diagonal. cases; auto. lra.
  - now apply l1_diagonal.
  - now rewrite sum_diagonal.
Qed.

Lemma diagonal_distance mu mu' : summable mu -> summable mu' ->
  matrix_distance (diagonal mu) (diagonal mu') = distance mu mu'.
Proof.
  intros. unfold matrix_distance, distance, norm. rewrite <- sum_diagonal by summable.
  apply sum_ext. intros p. unfold entries, diagonal. cases; piecewise.
Qed.

(** ** What converges along with the matrices *)

Section Limit.
  Context {Lambdas Lambda} (limit : converges Lambdas Lambda).

  Lemma converges_entry n m : Un_cv (fun k => Lambdas k n m) (Lambda n m).
  Proof.
    destruct limit as (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps).
    intros k. now apply entry_distance.
  Qed.

  Lemma converges_total : Un_cv (fun k => sum (entries (Lambdas k))) (sum (entries Lambda)).
  Proof.
    destruct limit as (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps).
    intros k. apply sum_distance; summable.
  Qed.

  Lemma converges_row n : Un_cv (fun k => row (Lambdas k) n) (row Lambda n).
  Proof.
    destruct limit as (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps).
    intros k. eapply Rle_trans; [apply term_distance|apply rows_distance]; summable.
  Qed.

  Lemma converges_column m : Un_cv (fun k => column (Lambdas k) m) (column Lambda m).
  Proof.
    destruct limit as (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps).
    intros k. eapply Rle_trans; [apply term_distance|apply columns_distance]; summable.
  Qed.

  Lemma converges_columns_on U :
    Un_cv (fun k => sum_on U (column (Lambdas k))) (sum_on U (column Lambda)).
  Proof.
    destruct limit as (each & in_l1 & gaps). apply (limit_squeeze _ _ _ gaps).
    intros k. eapply Rle_trans; [apply sum_on_distance|apply columns_distance]; summable.
  Qed.
End Limit.

Lemma converges_unique Lambdas Lambda Lambda' :
  converges Lambdas Lambda -> converges Lambdas Lambda' -> Lambda = Lambda'.
Proof.
  intros limit limit'. apply matrix_ext. intros n m.
  exact (UL_sequence _ _ _ (converges_entry limit n m) (converges_entry limit' n m)).
Qed.

(** Lemma 11 without its hypothesis on signs: if the norms are bounded and each entry is monotone,
    then the distance of an entry to its limit never grows, and dominated convergence applies. *)
Lemma monotone_convergence Lambdas C :
  (forall k, l1 (Lambdas k)) -> (forall k, norm (entries (Lambdas k)) <= C) ->
  (forall n m, Un_growing (fun k => Lambdas k n m) \/ Un_decreasing (fun k => Lambdas k n m)) ->
  exists Lambda, converges Lambdas Lambda.
Proof.
  intros each bounded monotone.
  assert (entry_bound : forall k n m, - C <= Lambdas k n m <= C).
  { intros k n m. apply abs_le. eapply Rle_trans; [|apply (bounded k)].
    apply (term_le_norm (entries (Lambdas k)) (n, m)), each. }
  destruct (choice (fun p x => Un_cv (fun k => entries (Lambdas k) p) x /\
    forall k, Rabs (entries (Lambdas k) p - x) <= Rabs (entries (Lambdas O) p - x))) as [f limits].
  { intros [n m]. unfold entries. simpl. destruct (monotone n m) as [up|down].
    - destruct (growing_cv _ up) as [x limit]; [exists C; intros ? [k ->]; apply entry_bound|].
      exists x. split; [easy|]. intros k. pose proof (growing_ineq _ _ up limit k).
      pose proof (growing_prop _ k O up ltac:(lia)). cbv beta in *. piecewise.
    - destruct (decreasing_cv _ down) as [x limit].
      { exists C. intros ? [k ->]. unfold opp_seq. specialize (entry_bound k n m). lra. }
      exists x. split; [easy|]. intros k. pose proof (decreasing_ineq _ _ down limit k).
      pose proof (decreasing_prop _ O k down ltac:(lia)). cbv beta in *. piecewise. }
  assert (f_sum : summable f).
  { apply (summable_bounded f C). intros l distinct.
    apply (limit_le (fun k => finite_sum (fun p => Rabs (entries (Lambdas k) p)) l) _ _ O).
    - apply finite_sum_limit. intros p. apply cv_cvabs, limits.
    - intros k _. eapply Rle_trans; [|apply (bounded k)].
      apply finite_sum_le_sum; [summable|auto using Rabs_pos|easy]. }
  exists (fun n m => f (n, m)). unfold converges, l1, matrix_distance.
  replace (entries (fun n m => f (n, m))) with f by now extensionality p; destruct p.
  split; [exact each|]. split; [easy|].
  apply dominated_convergence with (fun p => Rabs (entries (Lambdas O) p - f p));
    [summable|intros; apply limits..].
Qed.
