(** One step on a finite order: Definitions 7 and 9, Remark 8 and Proposition 10. *)

From Nawrotzki Require Export Rational.Sums Rational.Extensional.

(** * The infimum of Definition 7 exists *)

Lemma less_dec leq n m : less leq n m \/ ~ less leq n m.
Proof. unfold less. destruct (Nat.eq_dec n m), (leq n m); intuition congruence. Qed.

Lemma separates_above size leq n m : partial_order leq -> less leq n m -> separates size leq n m (leq m).
Proof.
  intros (reflexive & antisymmetric & transitive) [different below].
  split; [intros i j _ _ ? ?; eauto|]. split; [|easy].
  destruct (leq m n) eqn:?; [destruct different; auto | easy].
Qed.

Lemma upward_closed_dec size leq R : upward_closed size leq R \/ ~ upward_closed size leq R.
Proof.
  destruct (search size (fun n => exists m, (m < size)%nat /\ leq n m = true /\ R n = true /\ R m = false)
              (fun n => forall m, (m < size)%nat -> leq n m = true -> R n = true -> R m = true))
    as [(n & N & m & M & below & member & missing) | closed].
  - intros n _. apply search. intros m _. destruct (leq n m), (R n), (R m); auto.
  - right. intros closed. now rewrite (closed n m) in missing.
  - left. intros n m ? ?. now apply closed.
Qed.

Lemma separates_dec size leq n m R : separates size leq n m R \/ ~ separates size leq n m R.
Proof.
  unfold separates. destruct (upward_closed_dec size leq R), (R n), (R m); intuition congruence.
Qed.

Lemma finitely_many_sets size :
  exists sets, forall R : nat -> bool, exists T, In T sets /\ forall l, (l < size)%nat -> R l = T l.
Proof.
  induction size as [|size [sets complete]].
  - exists [fun _ => false]. eexists. split; [now left | lia].
  - pose (put (b : bool) (T : nat -> bool) l := if (l =? size)%nat then b else T l).
    exists (map (put true) sets ++ map (put false) sets). intros R.
    destruct (complete R) as (T & ? & agree). exists (put (R size) T). split.
    + apply in_or_app. destruct (R size); auto using in_map.
    + intros l ?. unfold put. points; [congruence | apply agree; lia].
Qed.

Lemma least_in_list {X} (P : X -> Prop) (cost : X -> Q) start xs :
  (forall x, P x \/ ~ P x) -> P start ->
  exists best, P best /\ forall x, In x xs -> P x -> cost best <= cost x.
Proof.
  intros decided ?. induction xs as [|y xs (best & ? & least)]; [now exists start|].
  destruct (decided y); [destruct (Qlt_le_dec (cost y) (cost best))|].
  - exists y. split; [easy|]. intros x [<- | ?] ?; [lra|]. rewrite <- (least x) by easy. lra.
  - exists best. split; [easy|]. intros x [<- | ?] ?; auto.
  - exists best. split; [easy|]. intros x [<- | ?] ?; [easy | auto].
Qed.

Lemma infimum_exists size leq d n m :
  partial_order leq -> (n < size)%nat -> (m < size)%nat -> less leq n m ->
  exists x, infimum size leq d n m x.
Proof.
  intros. destruct (finitely_many_sets size) as [sets complete].
  destruct (least_in_list (separates size leq n m) (fun R => sum_over size R d) (leq m) sets)
    as (best & ? & least); auto using separates_dec, separates_above.
  exists (sum_over size best d). split; [|now exists best].
  intros R ?. destruct (complete R) as (T & ? & ?).
  rewrite (sum_over_ext size R T d d) by easy. eauto using separates_ext.
Qed.

Lemma infimum_unique size leq d n m x y : infimum size leq d n m x -> infimum size leq d n m y -> x == y.
Proof.
  intros [x_least (R & R_in & ?)] [y_least (T & T_in & ?)].
  specialize (x_least T T_in). specialize (y_least R R_in). lra.
Qed.

(** * α and S *)

Lemma alpha_exists size leq d n m :
  partial_order leq -> (n < size)%nat -> (m < size)%nat -> exists a, is_alpha size leq d n m a.
Proof.
  intros. destruct (less_dec leq n m); [|now exists 0].
  destruct (infimum_exists size leq d n m) as [x ?]; auto.
  exists (Qmax 0 (Qmin (- d n) (Qmin (d m) x))). split; [now exists x | easy].
Qed.

Lemma alpha_not_less size leq d n m a : is_alpha size leq d n m a -> ~ less leq n m -> a == 0.
Proof. now intros []. Qed.

Lemma alpha_nonneg size leq d n m a : is_alpha size leq d n m a -> 0 <= a.
Proof.
  intros [related unrelated]. destruct (less_dec leq n m); [|now rewrite unrelated].
  destruct related as (x & _ & ->); [easy | apply Q.le_max_l].
Qed.

Lemma alpha_unique size leq d n m a b : is_alpha size leq d n m a -> is_alpha size leq d n m b -> a == b.
Proof.
  intros [a_less a_else] [b_less b_else]. destruct (less_dec leq n m) as [related | ?]; [|now rewrite a_else, b_else].
  destruct (a_less related) as (x & X & ->), (b_less related) as (y & Y & ->).
  now rewrite (infimum_unique _ _ _ _ _ _ _ X Y).
Qed.

(** A positive α is at most each of its three terms, and is one of them. *)
Lemma alpha_cases size leq d n m a :
  is_alpha size leq d n m a ->
  a == 0 \/
  0 < a /\ less leq n m /\ a <= - d n /\ a <= d m /\
  (forall R, separates size leq n m R -> a <= sum_over size R d) /\
  (a == - d n \/ a == d m \/ exists R, separates size leq n m R /\ sum_over size R d == a).
Proof.
  intros [related unrelated]. destruct (less_dec leq n m); [|auto].
  destruct related as (x & [least (R & ? & attained)] & value); [easy|].
  assert (a == 0 \/ 0 < a /\ a <= - d n /\ a <= d m /\ a <= x /\ (a == - d n \/ a == d m \/ a == x))
    as [? | (? & ? & ? & ? & which)] by qlra; [auto | right].
  do 4 (split; [easy|]). split; [intros T ?; now rewrite <- (least T)|].
  destruct which as [? | [? | ?]]; auto. right. right. exists R. split; [easy | lra].
Qed.

Lemma alpha_active size leq d n m a :
  (n < size)%nat -> (m < size)%nat -> is_alpha size leq d n m a -> 0 < a <-> active size leq d n m.
Proof.
  intros ? ? alpha. split.
  - intros ?. destruct (alpha_cases _ _ _ _ _ _ alpha) as [? | (_ & ? & ? & ? & least & _)]; [lra|].
    do 5 (split; [easy || lra|]). intros R member. specialize (least R member). lra.
  - intros (_ & _ & related & ? & ? & slack).
    destruct (proj1 alpha related) as (x & [_ (R & member & ?)] & ?). specialize (slack R member). qlra.
Qed.

Lemma alpha_inactive size leq d n m a :
  (n < size)%nat -> (m < size)%nat -> is_alpha size leq d n m a -> ~ active size leq d n m -> a == 0.
Proof.
  intros N M alpha. rewrite <- (alpha_active _ _ _ _ _ _ N M alpha). apply alpha_nonneg in alpha. lra.
Qed.

(** Outside S, one of (7), (8) and (9) holds, with ≤ in (9). *)
Lemma inactive_cases size leq d n m :
  partial_order leq -> (n < size)%nat -> (m < size)%nat -> less leq n m -> ~ active size leq d n m ->
  0 <= d n \/ d m <= 0 \/ exists R, separates size leq n m R /\ sum_over size R d <= 0.
Proof.
  intros ? ? ? ? inactive. destruct (Qlt_le_dec (d n) 0), (Qlt_le_dec 0 (d m)); auto.
  destruct (infimum_exists size leq d n m) as (x & least & R & ? & ?); auto.
  destruct (Qlt_le_dec 0 x); [|right; right; exists R; split; [easy | lra]].
  destruct inactive. do 5 (split; [easy|]). intros T member. specialize (least T member). lra.
Qed.

(** Definition 9: π₁(S) and π₂(S) are disjoint. *)
Lemma active_disjoint size leq d n m l : active size leq d n m -> active size leq d l n -> False.
Proof. intros (_ & _ & _ & ? & _) (_ & _ & _ & _ & ? & _). lra. Qed.

(** * Remark 8 *)

Section Moved.
  Variables (size n m : nat) (a : Q) (before after : nat -> nat -> Q).
  Hypothesis move : moved n m a before after.

  Lemma moved_elsewhere i j : (i, j) <> (n, n) -> (i, j) <> (n, m) -> after i j == before i j.
  Proof. intros. rewrite (move i j). points; subst; easy || lra. Qed.

  Lemma moved_zero i j : a == 0 -> after i j == before i j.
  Proof. intros. rewrite (move i j). points; lra. Qed.

  (** Remark 8.1 *)
  Lemma moved_support i j : ~ after i j == 0 -> ~ before i j == 0 \/ (i, j) = (n, n) \/ (i, j) = (n, m).
  Proof. rewrite (move i j). points; subst; auto; left; lra. Qed.

  Hypotheses (N : (n < size)%nat) (M : (m < size)%nat).

  (** Remark 8.2 *)
  Lemma moved_row l : row size after l == row size before l.
  Proof.
    unfold row. rewrite (sum_ext _ _ _ (fun j _ => move l j)), sum_plus, sum_minus.
    destruct (l =? n)%nat; cbn [andb]; [rewrite !sum_delta by easy | rewrite (sum_zero _ (fun _ => 0)) by easy];
      change (fun j => before l j) with (before l); lra.
  Qed.

  (** Remark 8.3 *)
  Lemma moved_column l :
    column size after l
    == column size before l - (if (l =? n)%nat then a else 0) + (if (l =? m)%nat then a else 0).
  Proof.
    unfold column. rewrite (sum_ext _ _ _ (fun i _ => move i l)), sum_plus, sum_minus.
    rewrite (sum_single _ (fun i => if _ && (l =? n)%nat then _ else _) n),
      (sum_single _ (fun i => if _ && (l =? m)%nat then _ else _) n); auto; intros; now points.
  Qed.

  Lemma moved_room nu l :
    room size nu after l
    == room size nu before l + (if (l =? n)%nat then a else 0) - (if (l =? m)%nat then a else 0).
  Proof. unfold room. rewrite moved_column. lra. Qed.

  (** (13) *)
  Lemma moved_slack nu R :
    sum_over size R (room size nu after)
    == sum_over size R (room size nu before) + (if R n then a else 0) - (if R m then a else 0).
  Proof.
    rewrite (sum_over_same _ _ _ _ (fun l _ => moved_room nu l)).
    now rewrite sum_over_minus, sum_over_plus, !sum_over_delta.
  Qed.
End Moved.

Lemma dominance_room size leq nu A :
  dominance size leq (column size A) nu
  <-> forall R, upward_closed size leq R -> 0 <= sum_over size R (room size nu A).
Proof. split; intros all R closed; specialize (all R closed); rewrite sum_over_room in *; lra. Qed.

Lemma step_exists size leq nu n m before :
  partial_order leq -> (n < size)%nat -> (m < size)%nat -> exists after, step size leq nu n m before after.
Proof.
  intros. destruct (alpha_exists size leq (room size nu before) n m) as [a ?]; auto.
  eexists (fun i j => _). do 2 (split; [easy|]). exists a. split; [easy|]. intros i j. reflexivity.
Qed.

(** Remark 3: no diagonal entry grows, and no other entry shrinks. *)
Definition monotone (before after : nat -> nat -> Q) : Prop :=
  forall i j, if (i =? j)%nat then after i j <= before i j else before i j <= after i j.

(** The room at each point moves towards 0, and does not pass it. *)
Definition nearer (d d' : nat -> Q) : Prop := forall l, d l <= d' l <= 0 \/ 0 <= d' l <= d l.

Section Step.
  Variables (size : nat) (leq : nat -> nat -> bool) (nu : nat -> Q) (n m : nat).
  Variables before after : nat -> nat -> Q.
  Hypothesis stepped : step size leq nu n m before after.

  Notation d := (room size nu before).
  Notation d' := (room size nu after).

  Ltac open_step := destruct stepped as (N & M & a & alpha & move).
  Ltac alpha_is H :=
    destruct (alpha_cases _ _ _ _ _ _ H) as [zero | (positive & [different below] & excess & deficit & least & which)].

  Lemma step_row l : row size after l == row size before l.
  Proof. open_step. now apply (moved_row size n m a). Qed.

  Lemma step_total : sum size (row size after) == sum size (row size before).
  Proof. apply sum_ext. intros. apply step_row. Qed.

  Lemma step_support i j : ~ after i j == 0 -> ~ before i j == 0 \/ (i, j) = (n, n) \/ (i, j) = (n, m).
  Proof. open_step. now apply (moved_support n m a). Qed.

  Lemma step_elsewhere i j : (i, j) <> (n, n) -> (i, j) <> (n, m) -> after i j == before i j.
  Proof. open_step. now apply (moved_elsewhere n m a). Qed.

  Lemma step_inactive i j : ~ active size leq d n m -> after i j == before i j.
  Proof. open_step. intros. eapply moved_zero, alpha_inactive; [exact move | exact N | exact M | |]; eauto. Qed.

  (** An entry off the diagonal changes only at its own step, and only while its pair is in S. *)
  Lemma step_settled i j : i <> j -> ~ active size leq d i j -> after i j == before i j.
  Proof.
    intros. destruct (Nat.eq_dec i n), (Nat.eq_dec j m); [apply step_inactive | apply step_elsewhere ..];
      congruence.
  Qed.

  Lemma step_monotone : monotone before after.
  Proof. open_step. intros i j. specialize (move i j). revert move. alpha_is alpha; points; lra. Qed.

  (** (4) is kept. *)
  Lemma step_upwards : partial_order leq -> upwards size leq before -> upwards size leq after.
  Proof.
    intros [reflexive _] up i j ? ? nonzero. open_step. alpha_is alpha.
    - rewrite (moved_zero _ _ _ _ _ move) in nonzero; auto.
    - destruct (moved_support _ _ _ _ _ move _ _ nonzero) as [? | [[= -> ->] | [= -> ->]]]; auto.
  Qed.

  Lemma step_nearer : nearer d d'.
  Proof.
    open_step. intros l. rewrite (moved_room _ _ _ _ _ _ move N M). alpha_is alpha; points; subst; lra.
  Qed.

  (** No upward closed set gains slack. *)
  Lemma step_slack R : upward_closed size leq R -> sum_over size R d' <= sum_over size R d.
  Proof.
    intros closed. open_step. rewrite (moved_slack _ _ _ _ _ _ move N M).
    alpha_is alpha; [destruct (R n), (R m); lra|].
    specialize (closed n m N M below). destruct (R n); [rewrite closed by easy | destruct (R m)]; lra.
  Qed.

  (** ** Proposition 10, for any α. Only (12) needs (12). *)

  (** S gains no pair. *)
  Lemma step_active i j : active size leq d' i j -> active size leq d i j.
  Proof.
    intros (? & ? & ? & ? & ? & slack). pose proof (step_nearer i). pose proof (step_nearer j).
    do 5 (split; [easy || lra|]). intros R member.
    specialize (slack R member). pose proof (step_slack R (proj1 member)). lra.
  Qed.

  (** S loses the current pair. *)
  Lemma step_loses : ~ active size leq d' n m.
  Proof.
    intros still. pose proof (step_active _ _ still) as was. open_step.
    apply (alpha_active _ _ _ _ _ _ N M alpha) in was. alpha_is alpha; [lra|].
    destruct still as (_ & _ & _ & at_n & at_m & slack).
    rewrite (moved_room _ _ _ _ _ _ move N M) in at_n, at_m. revert at_n at_m. points. intros.
    destruct which as [? | [? | (R & member & ?)]]; [lra | lra |].
    specialize (slack R member). destruct member as (_ & without & within).
    rewrite (moved_slack _ _ _ _ _ _ move N M), without, within in slack. lra.
  Qed.

  (** (11) is kept. *)
  Lemma step_diagonal_columns : diagonal_columns size leq nu before -> diagonal_columns size leq nu after.
  Proof.
    intros diagonal i j act. apply step_active in act. specialize (diagonal i j act).
    destruct act as (_ & _ & _ & ? & _). open_step.
    rewrite (moved_column _ _ _ _ _ _ move N M), (move i i). alpha_is alpha; points; subst; lra.
  Qed.

  Lemma step_nonneg :
    (forall l, (l < size)%nat -> 0 <= nu l) -> diagonal_columns size leq nu before ->
    forall i j, 0 <= before i j -> 0 <= after i j.
  Proof.
    intros nonneg diagonal i j ?. open_step. rewrite (move i j). alpha_is alpha; [points; lra|].
    assert (column size before n == before n n).
    { apply (diagonal n m). now apply (alpha_active _ _ _ _ _ _ N M alpha). }
    specialize (nonneg n N). unfold room in excess. points; subst; lra.
  Qed.

  (** (10) is kept. *)
  Lemma step_distribution2 unit :
    (forall l, (l < size)%nat -> 0 <= nu l) -> diagonal_columns size leq nu before ->
    distribution2 size unit before -> distribution2 size unit after.
  Proof. intros ? ? [? ?]. split; [auto using step_nonneg | now rewrite step_total]. Qed.

  (** (12) is kept. *)
  Lemma step_dominance :
    dominance size leq (column size before) nu -> dominance size leq (column size after) nu.
  Proof.
    rewrite !dominance_room. intros dominated R closed. specialize (dominated R closed).
    open_step. rewrite (moved_slack _ _ _ _ _ _ move N M).
    alpha_is alpha; destruct (R n) eqn:?, (R m) eqn:?; try lra.
    assert (a <= sum_over size R d) by now apply least. lra.
  Qed.
End Step.
