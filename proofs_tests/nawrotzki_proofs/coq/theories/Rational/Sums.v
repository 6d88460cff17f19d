(** Finite sums of rationals, and the ℓ¹ distances. A hypothesis on a function is always asked of
    the points below [size] only. *)

From Coq Require Export Bool Arith Znat Lia Lqa Morphisms.
From Nawrotzki Require Export Statements.Conditions.
Open Scope Q_scope.

(** Decide each test [n =? m], [n <? m] or [n <=? m] on points in the goal. *)
Ltac points :=
  repeat match goal with
         | |- context [Nat.eqb ?n ?m] => destruct (Nat.eqb_spec n m); try lia
         | |- context [Nat.ltb ?n ?m] => destruct (Nat.ltb_spec n m); try lia
         | |- context [Nat.leb ?n ?m] => destruct (Nat.leb_spec n m); try lia
         end; cbn [andb orb negb].

(** With these, [rewrite] takes inequalities. *)
#[export] Instance le_preorder : PreOrder Qle.
Proof. split; [exact Qle_refl | exact Qle_trans]. Qed.
#[export] Instance plus_monotone : Proper (Qle ==> Qle ==> Qle) Qplus.
Proof. intros ? ? ? ? ? ?. now apply Qplus_le_compat. Qed.

Lemma abs_spec x : 0 <= x /\ Qabs x == x \/ x <= 0 /\ Qabs x == - x.
Proof. apply Qabs_case; intros; [left | right]; split; lra. Qed.

(** [lra], for goals and hypotheses with [Qabs], [Qmin] and [Qmax]. *)
Ltac qlra :=
  intros;
  repeat match goal with
         | |- context [Qabs ?x] => pose proof (abs_spec x); generalize dependent (Qabs x); intros
         | |- context [Qmin ?x ?y] =>
             pose proof (Q.min_spec x y); generalize dependent (Qmin x y); intros
         | |- context [Qmax ?x ?y] =>
             pose proof (Q.max_spec x y); generalize dependent (Qmax x y); intros
         | H : context [Qabs _] |- _ => revert H
         | H : context [Qmin _ _] |- _ => revert H
         | H : context [Qmax _ _] |- _ => revert H
         end; intros; lra.

(** A property of points that is decided at each point is decided on a range. *)
Lemma search size (P P' : nat -> Prop) :
  (forall n, (n < size)%nat -> P n \/ P' n) ->
  (exists n, (n < size)%nat /\ P n) \/ forall n, (n < size)%nat -> P' n.
Proof.
  induction size as [|size IH]; intros decided; [right; lia|].
  destruct IH as [(n & ? & ?) | before]; [auto | left; eauto |].
  destruct (decided size); [lia | left; eauto | right].
  intros n ?. destruct (Nat.eq_dec n size) as [-> | ?]; [assumption | apply before; lia].
Qed.

(** * Sums *)

Lemma sum_le size f g : (forall n, (n < size)%nat -> f n <= g n) -> sum size f <= sum size g.
Proof.
  induction size; intros below; simpl; [lra|]. apply Qplus_le_compat; auto.
Qed.

Lemma sum_ext size f g : (forall n, (n < size)%nat -> f n == g n) -> sum size f == sum size g.
Proof. intros equal. apply Qle_antisym; apply sum_le; intros n ?; rewrite (equal n); auto; lra. Qed.

Lemma sum_zero size f : (forall n, (n < size)%nat -> f n == 0) -> sum size f == 0.
Proof. induction size; intros zero; simpl; [lra|]. rewrite IHsize, zero; auto. lra. Qed.

Lemma sum_nonneg size f : (forall n, (n < size)%nat -> 0 <= f n) -> 0 <= sum size f.
Proof. intros. rewrite <- (sum_zero size (fun _ => 0)) by reflexivity. now apply sum_le. Qed.

Lemma sum_plus size f g : sum size (fun n => f n + g n) == sum size f + sum size g.
Proof. induction size; simpl; lra. Qed.

Lemma sum_minus size f g : sum size (fun n => f n - g n) == sum size f - sum size g.
Proof. induction size; simpl; lra. Qed.

Lemma sum_opp size f : sum size (fun n => - f n) == - sum size f.
Proof. induction size; simpl; lra. Qed.

Lemma sum_scale size c f : sum size (fun n => c * f n) == c * sum size f.
Proof. induction size; simpl; lra. Qed.

Lemma sum_single size f n :
  (n < size)%nat -> (forall l, (l < size)%nat -> l <> n -> f l == 0) -> sum size f == f n.
Proof.
  induction size; intros inside zero; [lia|]. simpl. destruct (Nat.eq_dec n size) as [-> | ?].
  - rewrite sum_zero; [lra|]. intros; apply zero; lia.
  - rewrite IHsize, (zero size); auto; [lra | lia].
Qed.

Lemma sum_delta size n a : (n < size)%nat -> sum size (fun l => if (l =? n)%nat then a else 0) == a.
Proof. intros. rewrite (sum_single _ _ n); intros; points; easy. Qed.

Lemma sum_swap rows columns (A : nat -> nat -> Q) :
  sum rows (fun n => sum columns (fun m => A n m)) == sum columns (fun m => sum rows (fun n => A n m)).
Proof.
  induction rows; simpl; [now rewrite sum_zero|]. now rewrite sum_plus, IHrows.
Qed.

Lemma sum_abs size f : Qabs (sum size f) <= sum size (fun n => Qabs (f n)).
Proof. induction size; cbn [sum]; [easy|]. pose proof (Qabs_triangle (sum size f) (f size)). lra. Qed.

Lemma sum_term_le size f n :
  (forall l, (l < size)%nat -> 0 <= f l) -> (n < size)%nat -> f n <= sum size f.
Proof.
  intros nonneg inside. rewrite <- (sum_delta size n (f n) inside).
  apply sum_le. intros. points; subst; auto. lra.
Qed.

Lemma sum_extend size larger f :
  (size <= larger)%nat -> (forall n, (size <= n < larger)%nat -> f n == 0) ->
  sum larger f == sum size f.
Proof.
  induction 1 as [|larger ? IH]; intros zero; [easy|]. simpl.
  rewrite IH, zero; [lra | lia | intros; apply zero; lia].
Qed.

Lemma sum_grow size larger f :
  (size <= larger)%nat -> (forall n, (size <= n < larger)%nat -> 0 <= f n) ->
  sum size f <= sum larger f.
Proof.
  induction 1 as [|larger ? IH]; intros nonneg; simpl; [lra|].
  assert (0 <= f larger) by (apply nonneg; lia).
  assert (sum size f <= sum larger f) by (apply IH; intros; apply nonneg; lia). lra.
Qed.

Lemma sum_below size larger f :
  (size <= larger)%nat -> sum larger (fun n => if (n <? size)%nat then f n else 0) == sum size f.
Proof. intros. rewrite (sum_extend size); [apply sum_ext | easy |]; intros; now points. Qed.

(** Ordered terms with equal sums are equal. *)
Lemma sum_le_same size f g :
  (forall n, (n < size)%nat -> f n <= g n) -> sum size f == sum size g -> same size f g.
Proof.
  intros below equal n inside.
  assert (term : g n - f n <= sum size (fun l => g l - f l)).
  { apply (sum_term_le size (fun l => g l - f l)); [|easy]. intros l L. specialize (below l L). lra. }
  rewrite sum_minus in term. specialize (below n inside). lra.
Qed.

Lemma sum_columns size A : sum size (column size A) == sum size (row size A).
Proof. symmetry. apply sum_swap. Qed.

(** * Sums over a set *)

Lemma sum_over_le size R f g :
  (forall n, (n < size)%nat -> R n = true -> f n <= g n) -> sum_over size R f <= sum_over size R g.
Proof. intros. apply sum_le. intros n ?. destruct (R n) eqn:?; [auto | lra]. Qed.

Lemma sum_over_ext size R T f g :
  (forall n, (n < size)%nat -> R n = T n) -> (forall n, (n < size)%nat -> f n == g n) ->
  sum_over size R f == sum_over size T g.
Proof. intros sets ?. apply sum_ext. intros n ?. rewrite sets by easy. destruct (T n); auto. easy. Qed.

Lemma sum_over_same size R f g : same size f g -> sum_over size R f == sum_over size R g.
Proof. now apply sum_over_ext. Qed.

Lemma sum_over_zero size R f :
  (forall n, (n < size)%nat -> R n = true -> f n == 0) -> sum_over size R f == 0.
Proof. intros. apply sum_zero. intros n ?. destruct (R n) eqn:?; [auto | lra]. Qed.

Lemma sum_over_nonneg size R f :
  (forall n, (n < size)%nat -> R n = true -> 0 <= f n) -> 0 <= sum_over size R f.
Proof. intros. apply sum_nonneg. intros n ?. destruct (R n) eqn:?; [auto | lra]. Qed.

Lemma sum_over_plus size R f g :
  sum_over size R (fun n => f n + g n) == sum_over size R f + sum_over size R g.
Proof. unfold sum_over. rewrite <- sum_plus. apply sum_ext. intros n _. destruct (R n); lra. Qed.

Lemma sum_over_minus size R f g :
  sum_over size R (fun n => f n - g n) == sum_over size R f - sum_over size R g.
Proof. unfold sum_over. rewrite <- sum_minus. apply sum_ext. intros n _. destruct (R n); lra. Qed.

Lemma sum_over_scale size R c f : sum_over size R (fun n => c * f n) == c * sum_over size R f.
Proof. unfold sum_over. rewrite <- sum_scale. apply sum_ext. intros n _. destruct (R n); lra. Qed.

Lemma sum_over_delta size R n a :
  (n < size)%nat -> sum_over size R (fun l => if (l =? n)%nat then a else 0) == if R n then a else 0.
Proof.
  intros. unfold sum_over. rewrite (sum_single _ _ n); [now points | easy |].
  intros l ? ?. points. now destruct (R l).
Qed.

Lemma sum_over_swap size R columns (A : nat -> nat -> Q) :
  sum_over size R (fun n => sum columns (fun m => A n m))
  == sum columns (fun m => sum_over size R (fun n => A n m)).
Proof.
  unfold sum_over. rewrite <- sum_swap. apply sum_ext. intros n _.
  destruct (R n); [easy | now rewrite sum_zero].
Qed.

Lemma sum_over_abs size R f : Qabs (sum_over size R f) <= sum size (fun n => Qabs (f n)).
Proof.
  unfold sum_over. rewrite sum_abs. apply sum_le. intros n _.
  destruct (R n); [lra | apply (Qabs_nonneg (f n))].
Qed.

Lemma sum_over_le_sum size R f :
  (forall n, (n < size)%nat -> 0 <= f n) -> sum_over size R f <= sum size f.
Proof. intros. apply sum_le. intros n ?. destruct (R n); [lra | auto]. Qed.

Lemma sum_over_term_le size R f n :
  (forall l, (l < size)%nat -> R l = true -> 0 <= f l) -> (n < size)%nat -> R n = true ->
  f n <= sum_over size R f.
Proof.
  intros nonneg inside member. unfold sum_over. rewrite <- (sum_term_le _ _ n); [| |easy].
  - rewrite member. lra.
  - intros l ?. destruct (R l) eqn:?; [auto | lra].
Qed.

Lemma sum_over_extend size larger R f :
  (size <= larger)%nat -> (forall n, (size <= n < larger)%nat -> f n == 0) ->
  sum_over larger R f == sum_over size R f.
Proof. intros. apply sum_extend; [easy|]. intros n ?. destruct (R n); [auto | lra]. Qed.

Lemma sum_over_union size R T f :
  sum_over size (fun l => R l || T l) f + sum_over size (fun l => R l && T l) f
  == sum_over size R f + sum_over size T f.
Proof.
  unfold sum_over. rewrite <- !sum_plus. apply sum_ext. intros n _. destruct (R n), (T n); simpl; lra.
Qed.

Lemma sum_over_room size R nu A :
  sum_over size R (room size nu A) == sum_over size R nu - sum_over size R (column size A).
Proof. apply sum_over_minus. Qed.

(** * Distances *)

(** Equal matrices. *)
Definition same2 size (A B : nat -> nat -> Q) : Prop :=
  forall n m, (n < size)%nat -> (m < size)%nat -> A n m == B n m.

Lemma apart_nonneg size f g : 0 <= apart size f g.
Proof. apply sum_nonneg. intros. apply Qabs_nonneg. Qed.

Lemma apart2_nonneg size A B : 0 <= apart2 size A B.
Proof. apply sum_nonneg. intros. apply apart_nonneg. Qed.

Lemma apart_sym size f g : apart size f g == apart size g f.
Proof. apply sum_ext. intros. now rewrite Qabs_Qminus. Qed.

Lemma apart2_sym size A B : apart2 size A B == apart2 size B A.
Proof. apply sum_ext. intros. apply apart_sym. Qed.

Lemma apart_zero size f g : same size f g -> apart size f g == 0.
Proof. intros equal. apply sum_zero. intros n inside. specialize (equal n inside). qlra. Qed.

Lemma apart2_zero size A B : same2 size A B -> apart2 size A B == 0.
Proof. intros equal. apply sum_zero. intros n ?. apply apart_zero. intros m ?. auto. Qed.

Lemma apart_triangle size f g h : apart size f h <= apart size f g + apart size g h.
Proof. unfold apart. rewrite <- sum_plus. apply sum_le. intros. qlra. Qed.

Lemma apart2_triangle size A B C : apart2 size A C <= apart2 size A B + apart2 size B C.
Proof. unfold apart2. rewrite <- sum_plus. apply sum_le. intros. apply apart_triangle. Qed.

Lemma apart_term size f g n : (n < size)%nat -> Qabs (f n - g n) <= apart size f g.
Proof. apply (sum_term_le size (fun n => Qabs (f n - g n))). intros. apply Qabs_nonneg. Qed.

Lemma apart2_term size A B n m :
  (n < size)%nat -> (m < size)%nat -> Qabs (A n m - B n m) <= apart2 size A B.
Proof.
  intros. rewrite (apart_term size (A n) (B n)) by easy.
  apply (sum_term_le size (fun n => apart size (A n) (B n))); auto using apart_nonneg.
Qed.

Lemma apart_sum_over size R f g : Qabs (sum_over size R f - sum_over size R g) <= apart size f g.
Proof. rewrite <- sum_over_minus. apply sum_over_abs. Qed.

Lemma apart_rows size A B : apart size (row size A) (row size B) <= apart2 size A B.
Proof. apply sum_le. intros. unfold row. rewrite <- sum_minus. apply sum_abs. Qed.

Lemma apart_columns size A B : apart size (column size A) (column size B) <= apart2 size A B.
Proof.
  unfold apart2, apart. rewrite sum_swap. apply sum_le. intros.
  unfold column. rewrite <- sum_minus. apply sum_abs.
Qed.

Lemma apart_grow size larger f g : (size <= larger)%nat -> apart size f g <= apart larger f g.
Proof. intros. apply sum_grow; auto using Qabs_nonneg. Qed.

Lemma apart2_grow size larger A B : (size <= larger)%nat -> apart2 size A B <= apart2 larger A B.
Proof.
  intros. unfold apart2. rewrite <- (sum_grow size larger); auto using apart_nonneg.
  apply sum_le. intros. now apply apart_grow.
Qed.
