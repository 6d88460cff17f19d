(** * Classical choice, infima, least numbers and finite sums *)

From Coq Require Export Reals List Lra Lia Classical FunctionalExtensionality.
From Coq Require Import ClassicalEpsilon Permutation Wf_nat.
From Nawrotzki Require Export Statements.Countable.
Export ListNotations.
Local Open Scope R_scope.

Lemma decideP P : Bool.reflect P (decide P).
Proof. unfold decide. destruct (excluded_middle_informative P); now constructor. Qed.

Lemma decide_true P : decide P = true <-> P.
Proof. now destruct (decideP P). Qed.

(** Split on every [decide], and on every comparison of natural numbers. *)
Ltac cases :=
  repeat match goal with
  | |- context [decide ?P] => destruct (decideP P)
  | |- context [?n =? ?m] => destruct (Nat.eqb_spec n m)
  | |- context [?n <? ?m] => destruct (Nat.ltb_spec n m)
  end; cbn [andb].

(** Linear arithmetic with absolute values, minima and maxima. *)
Ltac piecewise :=
  unfold Rabs, Rmin, Rmax in *;
  repeat match goal with
  | |- context [Rcase_abs ?x] => destruct (Rcase_abs x)
  | |- context [Rle_dec ?x ?y] => destruct (Rle_dec x y)
  | _ : context [Rcase_abs ?x] |- _ => destruct (Rcase_abs x)
  | _ : context [Rle_dec ?x ?y] |- _ => destruct (Rle_dec x y)
  end; lra.

Lemma abs_le x e : Rabs x <= e <-> - e <= x <= e.
Proof. split; intros; piecewise. Qed.

(** ** Suprema, infima and least numbers *)

Lemma supremum_lub E : bound E -> (exists x, E x) -> is_lub E (supremum E).
Proof.
  intros bounded member. unfold supremum. apply epsilon_spec.
  destruct (completeness E bounded member) as [s lub]. now exists s.
Qed.

Lemma lub_approached E s eps : is_lub E s -> 0 < eps -> exists x, E x /\ s - eps < x.
Proof.
  intros [_ lowest] positive. apply NNPP. intros none.
  enough (s <= s - eps) by lra.
  apply lowest. intros x member. apply Rnot_lt_le. eauto.
Qed.

Lemma infimum_glb (E : R -> Prop) b :
  (forall x, E x -> b <= x) -> (exists x, E x) -> is_glb E (infimum E).
Proof.
  intros below [x member]. unfold infimum. apply epsilon_spec.
  destruct (completeness (fun y => forall x, E x -> y <= x)) as [s [upper lowest]].
  - exists x. intros y lower. auto.
  - now exists b.
  - exists s. split; [|exact upper]. intros y inside. apply lowest. intros z lower. auto.
Qed.

Lemma glb_approached E s eps : is_glb E s -> 0 < eps -> exists x, E x /\ x < s + eps.
Proof.
  intros [_ greatest] positive. apply NNPP. intros none.
  enough (s + eps <= s) by lra.
  apply greatest. intros x member. apply Rnot_lt_le. eauto.
Qed.

Lemma least_is_least (P : nat -> Prop) : (exists N, P N) -> is_least P (least P).
Proof.
  intros some. unfold least. apply epsilon_spec.
  destruct (dec_inh_nat_subset_has_unique_least_element P (fun n => classic (P n)) some)
    as [N [lowest _]].
  now exists N.
Qed.

Lemma least_unique P N : is_least P N -> least P = N.
Proof.
  intros [holds lowest]. destruct (least_is_least P) as [holds' lowest']; [now exists N|].
  apply Nat.le_antisymm; auto.
Qed.

Lemma nat_above x : exists k, x < INR k.
Proof.
  exists (Z.to_nat (up x)). apply Rlt_le_trans with (IZR (up x)); [apply archimed|].
  rewrite INR_IZR_INZ. apply IZR_le. lia.
Qed.

(** ** Limits of sequences *)

Lemma limit_le u x b N : Un_cv u x -> (forall k, (N <= k)%nat -> u k <= b) -> x <= b.
Proof.
  intros limit below. apply le_epsilon. intros eps positive.
  destruct (limit eps positive) as [M near].
  specialize (near (N + M)%nat ltac:(lia)). specialize (below (N + M)%nat ltac:(lia)).
  unfold R_dist in near. piecewise.
Qed.

Lemma limit_ge u x b N : Un_cv u x -> (forall k, (N <= k)%nat -> b <= u k) -> b <= x.
Proof.
  intros limit above. enough (- x <= - b) by lra.
  apply (limit_le _ _ _ N (CV_opp _ _ limit)). intros k late. specialize (above k late).
  unfold opp_seq. lra.
Qed.

Lemma limit_eq u x b N : Un_cv u x -> (forall k, (N <= k)%nat -> u k = b) -> x = b.
Proof.
  intros limit equal.
  apply Rle_antisym; [apply (limit_le u x b N)|apply (limit_ge u x b N)]; auto;
    intros k late; rewrite equal by assumption; lra.
Qed.

Lemma limit_squeeze u x d : Un_cv d 0 -> (forall k, Rabs (u k - x) <= d k) -> Un_cv u x.
Proof.
  intros limit within eps positive. destruct (limit eps positive) as [N near].
  exists N. intros k late. specialize (near k late). specialize (within k).
  unfold R_dist in *. piecewise.
Qed.

Lemma limit_constant x : Un_cv (fun _ => x) x.
Proof. intros eps positive. exists O. intros. unfold R_dist. piecewise. Qed.

(** ** Finite sums *)

Section FiniteSums.
  Context {I : Type}.
  Implicit Types (f g : I -> R) (l : list I).

  Lemma finite_sum_app f l l' : finite_sum f (l ++ l') = finite_sum f l + finite_sum f l'.
  Proof. induction l; simpl; lra. Qed.

  Lemma finite_sum_le f g l : (forall i, In i l -> f i <= g i) -> finite_sum f l <= finite_sum g l.
  Proof. induction l; simpl; intros below; [lra|]. apply Rplus_le_compat; auto. Qed.

  Lemma finite_sum_ext f g l : (forall i, In i l -> f i = g i) -> finite_sum f l = finite_sum g l.
  Proof. induction l; simpl; intros equal; f_equal; auto. Qed.

  Lemma finite_sum_zero l : finite_sum (fun _ => 0) l = 0.
  Proof. induction l; simpl; lra. Qed.

  Lemma finite_sum_plus f g l :
    finite_sum (fun i => f i + g i) l = finite_sum f l + finite_sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma finite_sum_minus f g l :
    finite_sum (fun i => f i - g i) l = finite_sum f l - finite_sum g l.
  Proof. induction l; simpl; lra. Qed.

  Lemma finite_sum_scale c f l : finite_sum (fun i => c * f i) l = c * finite_sum f l.
  Proof. induction l as [|i l step]; simpl; [|rewrite step]; ring. Qed.

  Lemma finite_sum_permutation f l l' : Permutation l l' -> finite_sum f l = finite_sum f l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma finite_sum_restrict U f l :
    finite_sum (restrict U f) l = finite_sum f (filter (fun i => decide (U i)) l).
  Proof. induction l; simpl; [easy|]. unfold restrict at 1. cases; simpl; lra. Qed.

  Lemma finite_sum_sublist f l l' : NoDup l -> NoDup l' -> incl l l' ->
    finite_sum (restrict (fun i => In i l) f) l' = finite_sum f l.
  Proof.
    intros distinct distinct' inside. rewrite finite_sum_restrict.
    apply finite_sum_permutation, NoDup_Permutation; auto using NoDup_filter.
    intros i. rewrite filter_In, decide_true. intuition.
  Qed.

  Lemma finite_sum_incl f l l' : (forall i, 0 <= f i) -> NoDup l -> NoDup l' -> incl l l' ->
    finite_sum f l <= finite_sum f l'.
  Proof.
    intros nonnegative distinct distinct' inside. rewrite <- (finite_sum_sublist f l l') by easy.
    apply finite_sum_le. intros i _. unfold restrict. cases; auto. lra.
  Qed.

  Lemma finite_sum_limit (fs : nat -> I -> R) f l : (forall i, Un_cv (fun k => fs k i) (f i)) ->
    Un_cv (fun k => finite_sum (fs k) l) (finite_sum f l).
  Proof. intros limits. induction l; simpl; [apply limit_constant|now apply CV_plus]. Qed.

  (** Two lists lie in one list without repetition. *)
  Lemma common_list l l' : exists both, NoDup both /\ incl l both /\ incl l' both.
  Proof.
    exists (nodup (fun i j => excluded_middle_informative (i = j)) (l ++ l')).
    split; [apply NoDup_nodup|]. split; intros i inside; apply nodup_In, in_or_app; auto.
  Qed.

  Lemma NoDup_append l l' :
    NoDup l -> NoDup l' -> (forall i, In i l -> ~ In i l') -> NoDup (l ++ l').
  Proof.
    induction 1 as [|i l fresh distinct step]; simpl; intros distinct' apart; [easy|].
    constructor; [|auto]. rewrite in_app_iff. intros [|]; [auto|]. eapply apart; eauto.
  Qed.
End FiniteSums.

Lemma finite_sum_map {I J} (h : I -> J) f l :
  finite_sum f (map h l) = finite_sum (fun i => f (h i)) l.
Proof. induction l; simpl; congruence. Qed.

Lemma finite_sum_seq f N : finite_sum f (seq 0 (S N)) = finite_sum f (seq 0 N) + f N.
Proof. rewrite seq_S, finite_sum_app. simpl. lra. Qed.

Lemma list_below (l : list nat) : exists N, forall n, In n l -> (n < N)%nat.
Proof.
  induction l as [|m l [N below]]; [now exists O|]. exists (S m + N)%nat.
  intros n [->|inside]; [|apply below in inside]; lia.
Qed.
