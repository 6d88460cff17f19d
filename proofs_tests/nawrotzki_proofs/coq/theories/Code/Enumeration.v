(** algorithm.py: the walk through ℕ × ℕ, and its pairs n ≺ m. *)

From Coq Require Import FinFun.
From Nawrotzki Require Export Code.Predicates.

Lemma enumeration_In N n m : In (n, m) (enumeration N) <-> Nat.max n m = N.
Proof.
  unfold enumeration. cbv zeta. set (edge := _ ++ _).
  transitivity (In (n, m) edge); [destruct (0 <? _)%nat; [symmetry; apply in_rev | easy]|].
  unfold edge. rewrite in_app_iff, !in_map_iff. setoid_rewrite <- in_rev. setoid_rewrite range_In. split.
  - intros [(l & [= <- <-] & L) | (l & [= <- <-] & L)]; lia.
  - intro E. destruct (Nat.eq_dec m N); [right; exists n | left; exists m]; (split; [f_equal|]; lia).
Qed.

Lemma enumeration_length N : length (enumeration N) = (2 * N + 1)%nat.
Proof.
  unfold enumeration. cbv zeta.
  destruct (0 <? _)%nat; rewrite ?rev_length, app_length, !map_length, rev_length, !range_length; lia.
Qed.

(** The part of the walk inside {0..size - 1}² *)
Definition square (size : nat) : list (nat * nat) := flat_map enumeration (Py.range size).

Lemma square_iff size n m : In (n, m) (square size) <-> (n < size /\ m < size)%nat.
Proof.
  unfold square. rewrite in_flat_map. setoid_rewrite enumeration_In. setoid_rewrite range_In.
  split; [intros (N & ?) | exists (Nat.max n m)]; lia.
Qed.

Lemma square_length size : length (square size) = (size ^ 2)%nat.
Proof.
  rewrite Nat.pow_2_r. unfold square. induction size; [easy|].
  rewrite range_S, flat_map_app. cbn [flat_map]. rewrite app_nil_r, app_length, enumeration_length. lia.
Qed.

Lemma square_NoDup size : NoDup (square size).
Proof.
  apply (NoDup_incl_NoDup (l := list_prod (Py.range size) (Py.range size))).
  - generalize (range_NoDup size). generalize (Py.range size) at 1 2.
    induction 1 as [|n ns out _ IH]; [constructor|]. apply NoDup_app; [|easy|].
    + apply Injective_map_NoDup; [now intros a b [=] | apply range_NoDup].
    + now intros p (m & <- & _)%in_map_iff []%in_prod_iff.
  - now rewrite square_length, prod_length, range_length, Nat.pow_2_r.
  - intros [n m]. now rewrite in_prod_iff, square_iff, !range_In.
Qed.

Lemma square_extends size larger :
  (size <= larger)%nat ->
  exists rest, square larger = square size ++ rest /\ forall n m, In (n, m) rest -> (size <= Nat.max n m)%nat.
Proof.
  intro L. exists (flat_map enumeration (seq size (larger - size))). split.
  - unfold square, Py.range. rewrite <- flat_map_app, <- seq_app. do 2 f_equal. lia.
  - intros n m (N & I%in_seq & E%enumeration_In)%in_flat_map. lia.
Qed.

Lemma enumeration_islice size : Py.islice enumeration (size ^ 2) = square size.
Proof.
  destruct (square_extends size (size ^ 2)) as (rest & E & _); [rewrite Nat.pow_2_r; nia|].
  unfold Py.islice. fold (square (size ^ 2)).
  now rewrite E, <- square_length, firstn_app, firstn_all, Nat.sub_diag, app_nil_r.
Qed.

(** That part, with only the pairs n ≺ m kept *)
Definition walk (leq : nat -> nat -> bool) (size : nat) : list (nat * nat) :=
  filter (fun '(n, m) => negb (n =? m)%nat && leq n m) (square size).

Lemma walk_In leq size n m : In (n, m) (walk leq size) <-> (n < size)%nat /\ (m < size)%nat /\ less leq n m.
Proof. unfold walk, less. rewrite filter_In, square_iff, andb_true_iff, negb_true_iff, Nat.eqb_neq. tauto. Qed.

Lemma walk_NoDup leq size : NoDup (walk leq size).
Proof. apply NoDup_filter, square_NoDup. Qed.

Lemma walk_covers leq size : covers size leq (walk leq size).
Proof. intros n m N M below. now apply walk_In. Qed.

Lemma walk_ext leq leq' size : same_order size leq leq' -> walk leq size = walk leq' size.
Proof. intro H. apply filter_ext_in. intros [n m] []%square_iff. now rewrite H. Qed.

Lemma walk_extends leq size larger :
  (size <= larger)%nat ->
  exists rest, walk leq larger = walk leq size ++ rest /\ forall n m, In (n, m) rest -> (size <= Nat.max n m)%nat.
Proof.
  intros (rest & E & outside)%square_extends. unfold walk. rewrite E, filter_app.
  eexists. split; [reflexivity|]. intros n m []%filter_In. auto.
Qed.

Lemma strict_pairs_walk order : strict_pairs order = walk (FiniteOrder.leq order) (FiniteOrder.size order).
Proof. unfold strict_pairs. now rewrite map_pair_id, enumeration_islice. Qed.

Lemma strict_pairs_ok order : strict_pairs'ok order = true.
Proof.
  unfold strict_pairs'ok. rewrite enumeration_islice. checks; [apply square_length | now apply square_iff in H].
Qed.
