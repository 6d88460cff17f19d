(** Each condition reads its functions, its sets and its order on the points below [size] only.

    A lemma [X_ext] carries [X] from the first of each pair of arguments to the second. *)

From Nawrotzki Require Export Rational.Sums.

Definition same_order size (leq leq' : nat -> nat -> bool) : Prop :=
  forall n m, (n < size)%nat -> (m < size)%nat -> leq n m = leq' n m.

Lemma same_refl size f : same size f f.
Proof. easy. Qed.
Lemma same2_refl size A : same2 size A A.
Proof. easy. Qed.
Lemma same_order_refl size leq : same_order size leq leq.
Proof. easy. Qed.
Lemma same_sym size f g : same size f g -> same size g f.
Proof. intros equal n ?. symmetry. auto. Qed.
Lemma same2_sym size A B : same2 size A B -> same2 size B A.
Proof. intros equal n m ? ?. symmetry. auto. Qed.
Lemma same_order_sym size leq leq' : same_order size leq leq' -> same_order size leq' leq.
Proof. intros equal n m ? ?. symmetry. auto. Qed.
Lemma same_trans size f g h : same size f g -> same size g h -> same size f h.
Proof. intros first second n ?. rewrite (first n); auto. Qed.
Lemma same2_trans size A B C : same2 size A B -> same2 size B C -> same2 size A C.
Proof. intros first second n m ? ?. rewrite (first n m); auto. Qed.
#[global] Hint Resolve same_refl same2_refl same_order_refl : core.

Lemma row_ext size A B : same2 size A B -> same size (row size A) (row size B).
Proof. intros equal n ?. apply sum_ext. auto. Qed.

Lemma column_ext size A B : same2 size A B -> same size (column size A) (column size B).
Proof. intros equal n ?. apply sum_ext. auto. Qed.

Lemma room_ext size nu nu' A B :
  same size nu nu' -> same2 size A B -> same size (room size nu A) (room size nu' B).
Proof. intros masses entries n ?. unfold room. now rewrite (masses n), (column_ext _ _ _ entries n). Qed.

Lemma apart_ext size f f' g g' :
  same size f f' -> same size g g' -> apart size f g == apart size f' g'.
Proof. intros first second. apply sum_ext. intros n ?. now rewrite (first n), (second n). Qed.

Lemma apart2_ext size A A' B B' :
  same2 size A A' -> same2 size B B' -> apart2 size A B == apart2 size A' B'.
Proof. intros first second. apply sum_ext. intros n ?. apply apart_ext; intros m ?; auto. Qed.

Lemma less_ext size leq leq' n m :
  same_order size leq leq' -> (n < size)%nat -> (m < size)%nat -> less leq n m -> less leq' n m.
Proof. intros orders ? ?. unfold less. now rewrite orders. Qed.

Lemma upward_closed_ext size leq leq' R T :
  same_order size leq leq' -> (forall n, (n < size)%nat -> R n = T n) ->
  upward_closed size leq R -> upward_closed size leq' T.
Proof. intros orders sets closed n m ? ?. rewrite <- orders, <- !sets by easy. now apply closed. Qed.

Lemma separates_ext size leq leq' n m R T :
  same_order size leq leq' -> (forall l, (l < size)%nat -> R l = T l) ->
  (n < size)%nat -> (m < size)%nat -> separates size leq n m R -> separates size leq' n m T.
Proof.
  intros orders sets ? ? [? ?]. split; [eapply upward_closed_ext; eauto | now rewrite <- !sets].
Qed.

Lemma separates_order size leq leq' n m R :
  same_order size leq leq' -> separates size leq n m R -> separates size leq' n m R.
Proof. intros orders [? ?]. split; [eapply upward_closed_ext; eauto | easy]. Qed.

Lemma distribution_ext size unit f g :
  same size f g -> distribution size unit f -> distribution size unit g.
Proof.
  intros equal [nonneg total]. split; [intros n ?; rewrite <- (equal n); auto|].
  now rewrite <- (sum_ext _ _ _ equal).
Qed.

Lemma dominance_ext size leq leq' mu mu' nu nu' :
  same_order size leq leq' -> same size mu mu' -> same size nu nu' ->
  dominance size leq mu nu -> dominance size leq' mu' nu'.
Proof.
  intros orders lower upper dominated R ?.
  rewrite <- (sum_over_same _ _ _ _ lower), <- (sum_over_same _ _ _ _ upper).
  apply dominated, (upward_closed_ext size leq' leq R R); auto using same_order_sym.
Qed.

Lemma distribution2_ext size unit A B :
  same2 size A B -> distribution2 size unit A -> distribution2 size unit B.
Proof.
  intros equal [nonneg total]. split; [intros n m ? ?; rewrite <- (equal n m); auto|].
  now rewrite <- (sum_ext _ _ _ (row_ext _ _ _ equal)).
Qed.

Lemma upwards_ext size leq leq' A B :
  same_order size leq leq' -> same2 size A B -> upwards size leq A -> upwards size leq' B.
Proof. intros orders equal up n m ? ?. rewrite <- orders, <- (equal n m) by easy. now apply up. Qed.

Lemma coupling_ext size leq leq' unit mu mu' nu nu' A B :
  same_order size leq leq' -> same size mu mu' -> same size nu nu' -> same2 size A B ->
  coupling size leq unit mu nu A -> coupling size leq' unit mu' nu' B.
Proof.
  intros orders lower upper equal (? & ? & rows & columns).
  split; [eauto using distribution2_ext|]. split; [eauto using upwards_ext|]. split; intros n ?.
  - rewrite <- (row_ext _ _ _ equal n), <- (lower n); auto.
  - rewrite <- (column_ext _ _ _ equal n), <- (upper n); auto.
Qed.

Lemma infimum_ext size leq leq' f g n m x y :
  same_order size leq leq' -> same size f g -> x == y ->
  infimum size leq f n m x -> infimum size leq' g n m y.
Proof.
  intros orders equal value [least (R & ? & attained)]. split.
  - intros T ?. rewrite <- value, <- (sum_over_same _ _ _ _ equal).
    eauto using separates_order, same_order_sym.
  - exists R. rewrite <- value, <- (sum_over_same _ _ _ _ equal). eauto using separates_order.
Qed.

Lemma is_alpha_ext size leq leq' d d' n m a b :
  same_order size leq leq' -> same size d d' -> a == b -> (n < size)%nat -> (m < size)%nat ->
  is_alpha size leq d n m a -> is_alpha size leq' d' n m b.
Proof.
  intros orders equal value ? ? [related unrelated]. split; intros relation.
  - destruct related as (x & ? & ?); [eauto using less_ext, same_order_sym|].
    exists x. split; [now apply (infimum_ext size leq leq' d d' n m x x)|].
    now rewrite <- value, <- (equal n), <- (equal m).
  - rewrite <- value. eauto using less_ext.
Qed.

Lemma active_ext size leq leq' d d' n m :
  same_order size leq leq' -> same size d d' -> active size leq d n m -> active size leq' d' n m.
Proof.
  intros orders equal (? & ? & ? & ? & ? & slack). unfold active.
  rewrite <- (equal n), <- (equal m) by easy. do 5 (split; [eauto using less_ext|]).
  intros R ?. rewrite <- (sum_over_same _ _ _ _ equal). eauto using separates_order, same_order_sym.
Qed.

Lemma diagonal_columns_ext size leq leq' nu nu' A B :
  same_order size leq leq' -> same size nu nu' -> same2 size A B ->
  diagonal_columns size leq nu A -> diagonal_columns size leq' nu' B.
Proof.
  intros orders masses equal diagonal n m act. pose proof (proj1 act).
  rewrite <- (column_ext _ _ _ equal n), <- (equal n n) by easy. apply (diagonal n m).
  revert act. apply active_ext; auto using same_order_sym, same_sym, room_ext.
Qed.

Lemma is_diagonal_ext size mu mu' A B :
  same size mu mu' -> same2 size A B -> is_diagonal size mu A -> is_diagonal size mu' B.
Proof.
  intros masses equal diagonal n m ? ?. rewrite <- (equal n m), (diagonal n m) by easy.
  points; [auto | easy].
Qed.

Lemma covers_ext size leq leq' pairs :
  same_order size leq leq' -> covers size leq pairs -> covers size leq' pairs.
Proof. intros orders covered n m ? ? ?. eauto using less_ext, same_order_sym. Qed.

Lemma step_ext size leq leq' nu nu' n m A B :
  same_order size leq leq' -> same size nu nu' ->
  step size leq nu n m A B -> step size leq' nu' n m A B.
Proof.
  intros orders masses (? & ? & a & alpha & ?). do 2 (split; [easy|]). exists a. split; [|easy].
  revert alpha. apply is_alpha_ext; now auto using room_ext.
Qed.

Lemma run_ext size leq leq' nu nu' pairs A B :
  same_order size leq leq' -> same size nu nu' ->
  run size leq nu pairs A B -> run size leq' nu' pairs A B.
Proof. intros orders masses. induction 1; econstructor; eauto using step_ext. Qed.
