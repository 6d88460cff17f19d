(** * From Statements/Conditions.v to the real definitions

    Rational data on the points below [size] are lifted to real data on ℕ that are 0 from there on.
    Then each finite notion over the rationals is the paper's notion. No code appears here. *)

From Nawrotzki Require Rational.Step.
From Nawrotzki Require Export Bridge.Numbers.

Definition lift (unit : Q) (size : nat) (f : nat -> Q) : measure :=
  fun n => if (n <? size)%nat then real unit (f n) else 0.
Definition lift2 (unit : Q) (size : nat) (A : nat -> nat -> Q) : matrix :=
  fun n m => if (n <? size)%nat then lift unit size (A n) m else 0.

(** The real order [leq] is [leqb] on the points below [size]. *)
Definition agree (size : nat) (leq : nat -> nat -> Prop) (leqb : nat -> nat -> bool) : Prop :=
  forall n m, (n < size)%nat -> (m < size)%nat -> leq n m <-> leqb n m = true.

(** ** Sums *)

Section Sums.
  Variables (unit : Q) (size : nat).
  Notation lift := (lift unit size).
  Notation lift2 := (lift2 unit size).

  Lemma lift_inside f n : (n < size)%nat -> lift f n = real unit (f n).
  Proof. unfold lift. cases; (easy || lia). Qed.

  Lemma lift2_inside A n m : (n < size)%nat -> (m < size)%nat -> lift2 A n m = real unit (A n m).
  Proof. unfold lift2, lift. cases; (easy || lia). Qed.

  Lemma lift_support f n : lift f n <> 0 -> (n < size)%nat.
  Proof. unfold lift. now cases. Qed.

  Lemma lift2_support A : supported_in (fun n => n < size)%nat (lift2 A).
  Proof. intros n m. unfold lift2, lift. now cases. Qed.

  Lemma lift_summable f : summable (lift f).
  Proof. apply summable_finite. exists (seq 0 size). intros n ?%lift_support. apply in_seq. lia. Qed.

  Lemma lift2_l1 A : l1 (lift2 A).
  Proof. apply summable_finite. exists (square size). intros [n m] ?%lift2_support. now apply in_square. Qed.

  Lemma sum_lift f : sum (lift f) = real unit (Conditions.sum size f).
  Proof.
    rewrite real_sum, (sum_finite _ (seq 0 size)).
    - apply finite_sum_ext. intros n ?%in_seq. now apply lift_inside.
    - apply seq_NoDup.
    - intros n ?%lift_support. apply in_seq. lia.
  Qed.

  Lemma sum_on_lift U T f : (forall l, (l < size)%nat -> U l <-> T l = true) ->
    sum_on U (lift f) = real unit (Conditions.sum_over size T f).
  Proof.
    intros same_set. unfold Conditions.sum_over. rewrite <- sum_lift. apply sum_ext. intros l.
    specialize (same_set l). unfold restrict, lift.
    destruct (T l); rewrite ?real_0; cases; intuition easy.
  Qed.

  Lemma row_lift A : row (lift2 A) = lift (Conditions.row size A).
  Proof.
    extensionality n. unfold row, lift2. unfold lift at 2.
    cases; [apply sum_lift|now apply sum_zero].
  Qed.

  Lemma column_lift A : column (lift2 A) = lift (Conditions.column size A).
  Proof.
    transitivity (row (lift2 (fun m n => A n m))); [|apply row_lift].
    extensionality m. apply sum_ext. intros n. unfold lift2, lift. now cases.
  Qed.

  Lemma total_lift A :
    sum (entries (lift2 A)) = real unit (Conditions.sum size (Conditions.row size A)).
  Proof. now rewrite <- sum_lift, <- row_lift, (proj2 (sum_rows _ (lift2_l1 A))). Qed.

  Lemma slack_lift U T f g : (forall l, (l < size)%nat -> U l <-> T l = true) ->
    slack (lift f) (lift g) U = real unit (Conditions.sum_over size T (fun l => g l - f l)%Q).
  Proof.
    intros same_set. rewrite <- (sum_on_lift U) by easy. apply sum_on_ext; [easy|]. intros l _.
    unfold lift. rewrite real_minus. cases; lra.
  Qed.

  (** (15) *)
  Lemma diagonal_lift mu A : Conditions.is_diagonal size mu A -> diagonal (lift mu) = lift2 A.
  Proof.
    intros is_diagonal. apply matrix_ext. intros n m. specialize (is_diagonal n m).
    unfold diagonal, lift2, lift. revert is_diagonal.
    cases; intros value; try easy; try lia; now rewrite (real_equal _ _ _ (value ltac:(easy) ltac:(easy))), ?real_0.
  Qed.
End Sums.

#[export] Hint Resolve lift_summable lift2_l1 : summable.

(** ** The conditions that do not mention the order *)

Section Unit.
  Context {unit : Q} (positive : (0 < unit)%Q) (size : nat).
  Notation lift := (lift unit size).
  Notation lift2 := (lift2 unit size).

  Lemma same_lift f g : lift f = lift g <-> Conditions.same size f g.
  Proof.
    split.
    - intros equal n inside. now rewrite (real_eq positive), <- !(lift_inside _ size), equal.
    - intros same. extensionality n. unfold lift. cases; [now apply real_equal, same|easy].
  Qed.

  Lemma distance_lift f g : distance (lift f) (lift g) = real unit (Conditions.apart size f g).
  Proof.
    unfold Conditions.apart. rewrite <- sum_lift. apply sum_ext. intros n. unfold lift.
    rewrite (real_abs positive), real_minus. cases; piecewise.
  Qed.

  Lemma matrix_distance_lift A B :
    matrix_distance (lift2 A) (lift2 B) = real unit (Conditions.apart2 size A B).
  Proof.
    etransitivity; [|apply (total_lift _ _ (fun n m => Qabs (A n m - B n m)))].
    apply sum_ext. intros [n m]. unfold entries, lift2, lift. cbn [fst snd].
    rewrite (real_abs positive), real_minus. cases; piecewise.
  Qed.

  (** (1) *)
  Lemma distribution_lift f : distribution (lift f) <-> Conditions.distribution size unit f.
  Proof.
    unfold distribution, has_sum, Conditions.distribution.
    rewrite (real_eq positive), (real_unit positive), sum_lift. split.
    - intros (nonnegative & _ & total). split; [|easy]. intros n inside.
      now rewrite (real_nonnegative positive), <- (lift_inside _ size).
    - intros [nonnegative total]. split; [|split; [summable|easy]]. intros n. unfold lift.
      cases; [now apply (real_nonnegative positive), nonnegative|lra].
  Qed.

  (** (3) and (10) *)
  Lemma joint_distribution_lift A :
    joint_distribution (lift2 A) <-> Conditions.distribution2 size unit A.
  Proof.
    unfold joint_distribution, has_sum, Conditions.distribution2.
    rewrite (real_eq positive), (real_unit positive), total_lift. split.
    - intros (nonnegative & _ & total). split; [|easy]. intros n m has_n has_m.
      now rewrite (real_nonnegative positive), <- (lift2_inside _ size).
    - intros [nonnegative total]. split; [|split; [summable|easy]]. intros n m.
      unfold lift2, lift.
      cases; [now apply (real_nonnegative positive), nonnegative|lra..].
  Qed.
End Unit.

(** In ℓ¹, (5) and (6) are equations between sequences. *)
Lemma coupling_marginals leq mu nu Lambda : coupling leq mu nu Lambda <->
  joint_distribution Lambda /\ (forall n m, Lambda n m <> 0 -> leq n m) /\
  row Lambda = mu /\ column Lambda = nu.
Proof.
  split; intros (joint & upwards & rows & columns); do 2 (split; [easy|]).
  - split; extensionality n; [apply rows|apply columns].
  - subst. split; intros n; (split; [summable|easy]).
Qed.

(** ** Upward closed sets: each finite one is the trace of one in ℕ, and conversely *)

Section Sets.
  Context {size leq leqb} (agreeing : agree size leq leqb).

  Lemma less_agree n m : (n < size)%nat -> (m < size)%nat -> less leq n m <-> Conditions.less leqb n m.
  Proof. intros. unfold less, Conditions.less. rewrite (agreeing n m) by easy. tauto. Qed.

  Lemma closed_trace U :
    upward_closed leq U -> Conditions.upward_closed size leqb (fun l => decide (U l)).
  Proof. intros closed n m has_n has_m below%agreeing; try easy. rewrite !decide_true. eauto. Qed.

  Lemma closed_extension T : partial_order leq -> Conditions.upward_closed size leqb T ->
    exists U, upward_closed leq U /\ forall l, (l < size)%nat -> U l <-> T l = true.
  Proof.
    intros (reflexive & _ & transitive) closed.
    exists (fun l => exists k, (k < size)%nat /\ T k = true /\ leq k l). split.
    - intros n m (k & ? & ? & ?) ?. eauto 6.
    - intros l inside. split; [|eauto]. intros (k & ? & ? & ?%agreeing); eauto.
  Qed.
End Sets.

(** ** The conditions and the algorithm, on an order *)

Section Order.
  Context {unit : Q} {size : nat} {leq : nat -> nat -> Prop} {leqb : nat -> nat -> bool}.
  Hypotheses (positive : (0 < unit)%Q) (order : partial_order leq) (agreeing : agree size leq leqb).
  Notation lift := (lift unit size).
  Notation lift2 := (lift2 unit size).

  (** (2) and (12) *)
  Lemma dominated_lift f g : dominated leq (lift f) (lift g) <-> Conditions.dominance size leqb f g.
  Proof.
    split; intros dominance.
    - intros T (U & closed & trace)%(closed_extension agreeing); [|easy].
      rewrite (real_le positive), <- !(sum_on_lift _ _ U) by easy. auto.
    - intros U closed%(closed_trace agreeing).
      rewrite !(sum_on_lift _ _ U (fun l => decide (U l))) by (intros; now rewrite decide_true).
      apply (real_le positive). auto.
  Qed.

  (** (4) *)
  Lemma upwards_lift A : (forall n m, lift2 A n m <> 0 -> leq n m) <-> Conditions.upwards size leqb A.
  Proof.
    split; intros upwards n m.
    - intros has_n has_m nonzero. apply agreeing, upwards; try easy.
      now rewrite lift2_inside, <- (real_0 unit), <- (real_eq positive).
    - intros nonzero. destruct (lift2_support _ _ _ _ _ nonzero). apply agreeing, upwards; try easy.
      now rewrite (real_eq positive), real_0, <- (lift2_inside _ size).
  Qed.

  (** (3) to (6) *)
  Lemma coupling_lift mu nu A :
    coupling leq (lift mu) (lift nu) (lift2 A) <-> Conditions.coupling size leqb unit mu nu A.
  Proof.
    now rewrite coupling_marginals, (joint_distribution_lift positive), upwards_lift,
      row_lift, column_lift, !(same_lift positive).
  Qed.

  (** The infimum over the infinite family 𝓡(n, m) is the finite minimum. *)
  Lemma infimum_lift f g n m x : (n < size)%nat -> (m < size)%nat ->
    Conditions.infimum size leqb (fun l => g l - f l)%Q n m x ->
    inf_slack (lift f) (lift g) (R_nm leq n m) = real unit x.
  Proof.
    intros has_n has_m (lowest & T & (closed & omits & holds) & attained).
    destruct (closed_extension agreeing T order closed) as (U & U_closed & trace).
    assert (member : R_nm leq n m U) by (unfold R_nm; now rewrite !trace, omits).
    apply Rle_antisym.
    - rewrite <- (real_equal _ _ _ attained), <- (slack_lift _ _ U) by easy.
      apply inf_slack_le; summable.
    - apply inf_slack_ge; [summable..|now exists U|]. intros V (V_omits & V_holds & V_closed).
      rewrite (slack_lift _ _ V (fun l => decide (V l))) by (intros; now rewrite decide_true).
      apply (real_le positive), lowest. split; [now apply (closed_trace agreeing)|now cases].
  Qed.

  (** Definition 7: α *)
  Lemma alpha_lift nu A n m a : (n < size)%nat -> (m < size)%nat ->
    Conditions.is_alpha size leqb (Conditions.room size nu A) n m a ->
    alpha leq (lift nu) (lift2 A) n m = real unit a.
  Proof.
    intros has_n has_m [related unrelated]. rewrite <- (less_agree agreeing) in * by easy.
    destruct (classic (less leq n m)) as [below|apart].
    - destruct (related below) as (x & infimum & ->%(real_equal unit)).
      rewrite alpha_less, column_lift, (infimum_lift _ _ _ _ x), !lift_inside by easy.
      unfold Conditions.room.
      rewrite (real_max positive), !(real_min positive), real_0, real_opp, !real_minus.
      now rewrite Ropp_minus_distr, Rmin_assoc.
    - now rewrite alpha_not_less, (real_equal _ _ _ (unrelated apart)), real_0.
  Qed.

  (** Definition 7: Φ *)
  Lemma step_lift nu n m A B :
    Conditions.step size leqb nu n m A B -> Phi leq (lift nu) (lift2 A) n m = lift2 B.
  Proof.
    intros (has_n & has_m & a & is_alpha & moved). apply matrix_ext. intros i j.
    rewrite Phi_entry, (alpha_lift _ _ _ _ a) by easy.
    assert (at_point : forall k, point (n, k) (real unit a) (i, j)
                                 = real unit (if (i =? n) && (j =? k) then a else 0%Q)%nat).
    { intros k. unfold point, restrict. cases; rewrite ?real_0; congruence. }
    rewrite !at_point. unfold lift2, lift.
    rewrite (real_equal _ _ _ (moved i j)), real_plus, real_minus.
    cases; rewrite ?real_0; (lra || lia).
  Qed.

  (** (14) *)
  Lemma run_lift nu pairs A B :
    Conditions.run size leqb nu pairs A B -> along leq (lift nu) (lift2 A) pairs = lift2 B.
  Proof. induction 1 as [|n m pairs A next B <-%step_lift _ rest]; easy. Qed.

  Hypothesis finite_order : Conditions.partial_order leqb.

  (** Definition 9 *)
  Lemma S_lift nu A n m :
    S_of leq (lift nu) (lift2 A) n m <-> Conditions.active size leqb (Conditions.room size nu A) n m.
  Proof.
    unfold S_of. destruct (classic (n < size /\ m < size)%nat) as [[has_n has_m]|outside].
    - destruct (Rational.Step.alpha_exists size leqb (Conditions.room size nu A) n m) as [a is_alpha];
        [easy..|].
      rewrite (alpha_lift _ _ _ _ a), <- (Rational.Step.alpha_active _ _ _ _ _ a) by easy.
      now rewrite (real_lt positive), real_0.
    - rewrite (alpha_outside _ _ _ _ (lift_support _ _ _) (lift2_support _ _ _)) by easy.
      split; [lra|]. intros (? & ? & _). tauto.
  Qed.

  (** (11) *)
  Lemma givers_lift nu A :
    givers_are_diagonal leq (lift nu) (lift2 A) <-> Conditions.diagonal_columns size leqb nu A.
  Proof.
    unfold givers_are_diagonal, Conditions.diagonal_columns. setoid_rewrite S_lift.
    split; intros givers n m active; specialize (givers n m active); destruct active as [has_n _];
      revert givers; now rewrite column_lift, lift_inside, lift2_inside, (real_eq positive).
  Qed.
End Order.
