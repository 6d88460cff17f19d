(** Section 3 on a finite order: how a run depends on its data (Lemma 16, Corollary 17), and that it
    reads the order only where there is mass (Lemma 19, Corollary 20). *)

From Nawrotzki Require Export Rational.Run.

(** * Lemma 16 and Corollary 17 *)

Lemma infimum_apart size leq d d' n m x y :
  infimum size leq d n m x -> infimum size leq d' n m y -> Qabs (x - y) <= apart size d d'.
Proof.
  intros [x_least (R & R_in & ?)] [y_least (T & T_in & ?)].
  generalize (x_least T T_in), (y_least R R_in), (apart_sum_over size R d d'), (apart_sum_over size T d d').
  rewrite !Qabs_Qle_condition. lra.
Qed.

Lemma min_apart x x' y y' e : Qabs (x - x') <= e -> Qabs (y - y') <= e -> Qabs (Qmin x y - Qmin x' y') <= e.
Proof. rewrite !Qabs_Qle_condition. qlra. Qed.

Lemma alpha_apart size leq d d' n m a b :
  (n < size)%nat -> (m < size)%nat -> is_alpha size leq d n m a -> is_alpha size leq d' n m b ->
  Qabs (a - b) <= apart size d d'.
Proof.
  intros N M [a_less a_else] [b_less b_else]. destruct (less_dec leq n m) as [related | ?].
  - destruct (a_less related) as (x & X & ->), (b_less related) as (y & Y & ->).
    assert (least : Qabs (Qmin (- d n) (Qmin (d m) x) - Qmin (- d' n) (Qmin (d' m) y)) <= apart size d d').
    { repeat apply min_apart; eauto using apart_term, infimum_apart.
      rewrite <- (apart_term size d d' n N). qlra. }
    rewrite <- least. generalize (Qmin (- d n) (Qmin (d m) x)), (Qmin (- d' n) (Qmin (d' m) y)). qlra.
  - rewrite a_else, b_else by easy. apply apart_nonneg.
Qed.

Lemma room_apart size nu nu' A B :
  apart size (room size nu A) (room size nu' B) <= apart2 size A B + apart size nu nu'.
Proof.
  rewrite <- apart_columns. unfold apart, room. rewrite <- sum_plus. apply sum_le. intros. qlra.
Qed.

Theorem lemma_16 size leq nu nu' A B n m a b :
  (n < size)%nat -> (m < size)%nat ->
  is_alpha size leq (room size nu A) n m a -> is_alpha size leq (room size nu' B) n m b ->
  Qabs (a - b) <= apart2 size A B + apart size nu nu'.
Proof. intros N M first second. rewrite (alpha_apart _ _ _ _ _ _ _ _ N M first second). apply room_apart. Qed.

Lemma sum_delta2 size n m a :
  (n < size)%nat -> (m < size)%nat ->
  sum size (fun i => sum size (fun j => if ((i =? n) && (j =? m))%nat then a else 0)) == a.
Proof.
  intros. rewrite (sum_single _ _ n); [points; now apply sum_delta | easy |].
  intros. points. now apply sum_zero.
Qed.

Lemma moved_apart size n m a b A A' B B' :
  (n < size)%nat -> (m < size)%nat -> moved n m a A A' -> moved n m b B B' ->
  apart2 size A' B' <= apart2 size A B + 2 * Qabs (a - b).
Proof.
  intros N M first second.
  setoid_replace (2 * Qabs (a - b)) with (Qabs (a - b) + Qabs (a - b)) using relation Qeq by lra.
  rewrite <- (sum_delta2 size n n (Qabs (a - b)) N N) at 1.
  rewrite <- (sum_delta2 size n m (Qabs (a - b)) N M) at 1.
  unfold apart2, apart. rewrite <- !sum_plus. apply sum_le. intros i _.
  rewrite <- !sum_plus. apply sum_le. intros j _. rewrite (first i j), (second i j).
  destruct ((i =? n) && (j =? n))%nat, ((i =? n) && (j =? m))%nat; qlra.
Qed.

Lemma step_apart size leq nu nu' n m A A' B B' :
  step size leq nu n m A A' -> step size leq nu' n m B B' ->
  apart2 size A' B' + apart size nu nu' <= 3 * (apart2 size A B + apart size nu nu').
Proof.
  intros (N & M & a & a_is & a_moved) (_ & _ & b & b_is & b_moved).
  generalize (lemma_16 _ _ _ _ _ _ _ _ _ _ N M a_is b_is), (moved_apart _ _ _ _ _ _ _ _ _ N M a_moved b_moved).
  lra.
Qed.

(** A natural number as a rational *)
Definition of_nat (n : nat) : Q := inject_Z (Z.of_nat n).

Lemma of_nat_mul n m : of_nat (n * m) == of_nat n * of_nat m.
Proof. unfold of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma of_nat_le n m : (n <= m)%nat -> of_nat n <= of_nat m.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_nonneg n : 0 <= of_nat n.
Proof. apply (of_nat_le 0). lia. Qed.

Theorem corollary_17 size leq nu nu' pairs A A' B B' :
  run size leq nu pairs A A' -> run size leq nu' pairs B B' ->
  apart2 size A' B' + apart size nu nu' <= of_nat (3 ^ length pairs) * (apart2 size A B + apart size nu nu').
Proof.
  intros ran. revert B. induction ran as [|n m pairs A next A' stepped _ IH]; intros B other.
  - inversion other; subst. change (of_nat _) with 1. lra.
  - inversion other as [|? ? ? ? next' ? stepped' rest]; subst. rewrite (IH _ rest).
    cbn [length]. rewrite Nat.pow_succ_r', of_nat_mul. change (of_nat 3) with 3.
    generalize (step_apart _ _ _ _ _ _ _ _ _ _ stepped stepped'), (of_nat_nonneg (3 ^ length pairs)). nra.
Qed.

(** * Lemma 19 *)

(** (17) *)
Definition supported size (L : nat -> bool) (f : nat -> Q) : Prop :=
  forall n, (n < size)%nat -> L n = false -> f n == 0.
Definition supported2 size (L : nat -> bool) (A : nat -> nat -> Q) : Prop :=
  forall n m, (n < size)%nat -> (m < size)%nat -> L n && L m = false -> A n m == 0.

Definition infimum_in size leq L (f : nat -> Q) n m (x : Q) : Prop :=
  (forall R, separates_in size leq L n m R -> x <= sum_over size R f) /\
  exists R, separates_in size leq L n m R /\ sum_over size R f == x.

(** Two families with the same sums have the same least sum. *)
Lemma least_transfer {X Y} (P : X -> Prop) (P' : Y -> Prop) (f : X -> Q) (g : Y -> Q) x :
  (forall R, P R -> exists T, P' T /\ f R == g T) -> (forall T, P' T -> exists R, P R /\ f R == g T) ->
  ((forall R, P R -> x <= f R) /\ exists R, P R /\ f R == x)
  <-> ((forall T, P' T -> x <= g T) /\ exists T, P' T /\ g T == x).
Proof.
  intros there back. split; intros [least (R & member & ?)]; split.
  - intros T (R' & ? & <-)%back. auto.
  - destruct (there R member) as (T & ? & ?). exists T. split; [easy | lra].
  - intros T (R' & ? & ->)%there. auto.
  - destruct (back R member) as (T & ? & ?). exists T. split; [easy | lra].
Qed.

(** The points at or above [f i] for some i in R *)
Definition above size (leq : nat -> nat -> bool) (f : nat -> nat) (R : nat -> bool) (l : nat) : bool :=
  existsb (fun i => R i && leq (f i) l) (seq 0 size).

Lemma above_spec size leq f R l :
  above size leq f R l = true <-> exists i, (i < size)%nat /\ R i = true /\ leq (f i) l = true.
Proof.
  unfold above. rewrite existsb_exists.
  split; intros [i facts]; exists i; rewrite in_seq, andb_true_iff in *; intuition lia.
Qed.

Lemma above_closed size larger leq f R : partial_order leq -> upward_closed larger leq (above size leq f R).
Proof. intros (_ & _ & transitive) n m _ _ ?. rewrite !above_spec. intros (i & ? & ? & ?). eauto 6. Qed.

Lemma room_supported size L nu A : supported size L nu -> supported2 size L A -> supported size L (room size nu A).
Proof.
  intros masses entries l ? outside. unfold room, column. rewrite (masses l), sum_zero; auto; [lra|].
  intros. apply entries; auto. rewrite outside. apply andb_false_r.
Qed.

Lemma alpha_no_room size leq d n m a : is_alpha size leq d n m a -> d n == 0 \/ d m == 0 -> a == 0.
Proof. intros [? | (? & _ & ? & ? & _)]%alpha_cases; lra. Qed.

Lemma infimum_supported size leq L d n m x :
  partial_order leq -> supported size L d -> (n < size)%nat -> (m < size)%nat -> L n = true -> L m = true ->
  infimum size leq d n m x <-> infimum_in size leq L d n m x.
Proof.
  intros order support N M n_in m_in.
  assert (agree : forall R T, (forall l, (l < size)%nat -> L l = true -> R l = T l) ->
                              sum_over size R d == sum_over size T d).
  { intros R T equal. apply sum_ext. intros l ?. destruct (L l) eqn:?; [now rewrite equal|].
    destruct (R l), (T l); now rewrite ?(support l). }
  apply least_transfer.
  - intros R (closed & without & within). exists (fun l => L l && R l). split.
    + unfold separates_in. rewrite n_in, m_in. split; [now intros l _ []%andb_true_iff|].
      do 2 (split; [easy|]). intros k l ? ? [_ ?]%andb_true_iff -> ?. now apply (closed k l).
    + apply agree. now intros l _ ->.
  - intros T (_ & without & within & closed). exists (above size leq (fun l => l) T).
    assert (on_L : forall l, (l < size)%nat -> L l = true -> above size leq (fun l => l) T l = T l).
    { intros l ? ?. apply eq_true_iff_eq. rewrite above_spec.
      split; [intros (k & ? & ? & ?); now apply (closed k l) | exists l; now rewrite (proj1 order)]. }
    split; [|now apply agree]. split; [now apply above_closed | now rewrite !on_L].
Qed.

Section Lemma_19.
  Variables (size : nat) (leq : nat -> nat -> bool) (L : nat -> bool) (nu : nat -> Q) (A : nat -> nat -> Q).
  Hypotheses (masses : supported size L nu) (entries : supported2 size L A).

  Theorem lemma_19_18 n m a :
    (n < size)%nat -> (m < size)%nat -> L n && L m = false -> is_alpha size leq (room size nu A) n m a -> a == 0.
  Proof.
    intros ? ? outside alpha. apply (alpha_no_room _ _ _ _ _ _ alpha).
    apply andb_false_iff in outside as [? | ?]; [left | right]; now apply (room_supported size L).
  Qed.

  Theorem lemma_19_19 n m B : step size leq nu n m A B -> supported2 size L B.
  Proof.
    intros (N & M & a & alpha & move) i j ? ? outside. rewrite <- (entries i j) by easy.
    destruct (L n && L m) eqn:inside.
    - apply andb_true_iff in inside as [n_in m_in].
      apply (moved_elsewhere _ _ _ _ _ move); intros [= -> ->]; now rewrite n_in, ?m_in in outside.
    - now apply (moved_zero _ _ _ _ _ move), (lemma_19_18 n m).
  Qed.

  Theorem lemma_19_20 n m x :
    partial_order leq -> (n < size)%nat -> (m < size)%nat -> L n = true -> L m = true ->
    infimum size leq (room size nu A) n m x <-> infimum_in size leq L (room size nu A) n m x.
  Proof. auto using infimum_supported, room_supported. Qed.
End Lemma_19.

(** * Corollary 20

    The set L is listed as [f 0], ..., [f (count - 1)], and [leq'] is the order on these positions. *)

Section Restriction.
  Variables (size count : nat) (f : nat -> nat).
  Hypothesis inside : forall i, (i < count)%nat -> (f i < size)%nat.
  Hypothesis distinct : forall i j, (i < count)%nat -> (j < count)%nat -> f i = f j -> i = j.

  Definition listed (g : nat -> Q) : Prop :=
    forall l, (l < size)%nat -> (forall i, (i < count)%nat -> f i <> l) -> g l == 0.

  Lemma sum_listed g : listed g -> sum size g == sum count (fun i => g (f i)).
  Proof.
    intros zero. transitivity (sum size (fun l => sum count (fun i => if (l =? f i)%nat then g (f i) else 0))).
    - apply sum_ext. intros l ?.
      destruct (search count (fun i => f i = l) (fun i => f i <> l)) as [(i & ? & <-) | missing]; [lia | |].
      + rewrite (sum_single _ _ i); [now points | easy |]. intros j ? other. points; [|easy].
        destruct other. auto.
      + rewrite (zero l), sum_zero; try easy. intros i I. specialize (missing i I). now points.
    - rewrite sum_swap. apply sum_ext. auto using sum_delta.
  Qed.

  Lemma sum_over_listed R g : listed g -> sum_over size R g == sum_over count (fun i => R (f i)) (fun i => g (f i)).
  Proof. intros zero. apply sum_listed. intros l ? ?. destruct (R l); now auto. Qed.

  Variables (leq leq' : nat -> nat -> bool).
  Hypothesis order : partial_order leq.
  Hypothesis restricted : forall i j, (i < count)%nat -> (j < count)%nat -> leq' i j = leq (f i) (f j).

  Lemma infimum_restriction d i j x :
    listed d -> (i < count)%nat -> (j < count)%nat ->
    infimum size leq d (f i) (f j) x <-> infimum count leq' (fun l => d (f l)) i j x.
  Proof.
    intros zero I J. apply least_transfer.
    - intros R [closed ?]. exists (fun l => R (f l)). split; [|now apply sum_over_listed].
      split; [|easy]. intros k l ? ?. rewrite restricted by easy. apply closed; auto.
    - intros T [closed ?]. exists (above count leq f T).
      assert (on_L : forall l, (l < count)%nat -> above count leq f T (f l) = T l).
      { intros l ?. apply eq_true_iff_eq. rewrite above_spec. split; [|exists l; now rewrite (proj1 order)].
        intros (k & ? & ? & ?). apply (closed k l); now rewrite ?restricted. }
      split; [split; [now apply above_closed | now rewrite !on_L]|].
      rewrite sum_over_listed by easy. now apply sum_over_ext.
  Qed.

  Lemma alpha_restriction d i j a :
    listed d -> (i < count)%nat -> (j < count)%nat ->
    is_alpha size leq d (f i) (f j) a <-> is_alpha count leq' (fun l => d (f l)) i j a.
  Proof.
    intros zero I J. assert (related : less leq (f i) (f j) <-> less leq' i j).
    { unfold less. rewrite restricted by easy. specialize (distinct i j I J). intuition congruence. }
    unfold is_alpha. setoid_rewrite related. now setoid_rewrite (fun x => infimum_restriction d i j x zero I J).
  Qed.

  (** Corollary 20: the column sums and α are those of the data on L, with the order on L. *)
  Theorem corollary_20 nu A i j a :
    listed nu -> (forall n, (n < size)%nat -> listed (A n) /\ listed (fun l => A l n)) ->
    (i < count)%nat -> (j < count)%nat ->
    column size A (f j) == column count (fun k l => A (f k) (f l)) j /\
    (is_alpha size leq (room size nu A) (f i) (f j) a
     <-> is_alpha count leq' (room count (fun l => nu (f l)) (fun k l => A (f k) (f l))) i j a).
  Proof.
    intros masses entries I J.
    assert (columns : forall j, (j < count)%nat -> column size A (f j) == column count (fun k l => A (f k) (f l)) j).
    { intros l ?. apply sum_listed, entries. auto. }
    assert (rooms : same count (fun l => room size nu A (f l)) (room count (fun l => nu (f l)) (fun k l => A (f k) (f l)))).
    { intros l ?. unfold room. now rewrite columns. }
    split; [auto|]. rewrite alpha_restriction; [split; apply is_alpha_ext; now auto using same_sym | | easy ..].
    intros l ? ?. unfold room, column. rewrite (masses l), sum_zero; auto; [lra|]. intros n ?. now apply (entries n).
  Qed.
End Restriction.
