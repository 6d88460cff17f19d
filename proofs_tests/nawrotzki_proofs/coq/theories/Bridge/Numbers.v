(** * Rational masses as real numbers

    The lemmas are oriented so that rewriting pushes [real] inwards. A name that both sides define,
    such as [sum], means the real one in this directory. *)

From Coq Require Export Qreals.
From Nawrotzki Require Export Primitives Generated Real.Cuts Statements.Bridge.
Open Scope R_scope.

Lemma Q2R_mass n : Q2R (Py.mass n) = INR n.
Proof. unfold Q2R, Py.mass. simpl. rewrite INR_IZR_INZ. field. Qed.

Lemma Q2R_positive x : (0 < x)%Q <-> 0 < Q2R x.
Proof. rewrite <- RMicromega.Q2R_0. split; [apply Qlt_Rlt|apply Rlt_Qlt]. Qed.

(** Every positive real number has a positive rational below it. *)
Lemma rational_below eps : 0 < eps -> exists x, (0 < x)%Q /\ Q2R x <= eps.
Proof.
  intros positive. destruct (nat_above (1 / eps)) as [k large%Rlt_le].
  apply reciprocal_le in large as [started%lt_0_INR small]; [|easy].
  assert (inverse : Q2R (/ Py.mass k) = / INR k).
  { rewrite Q2R_inv, Q2R_mass; [easy|]. intros zero%Qeq_eqR. rewrite Q2R_mass in zero. lra. }
  exists (/ Py.mass k)%Q. rewrite Q2R_positive, inverse. split; [now apply Rinv_0_lt_compat|lra].
Qed.

Lemma relation_order leq : partial_order (relation leq) <-> Conditions.partial_order leq.
Proof. reflexivity. Qed.

Lemma relation_less leq n m : less (relation leq) n m <-> Conditions.less leq n m.
Proof. apply and_comm. Qed.

(** ** Arithmetic *)

Lemma real_0 unit : real unit 0 = 0.
Proof. unfold real. rewrite RMicromega.Q2R_0. apply Rmult_0_l. Qed.

Lemma real_plus unit x y : real unit (x + y) = real unit x + real unit y.
Proof. unfold real, Rdiv. rewrite Q2R_plus. ring. Qed.

Lemma real_opp unit x : real unit (- x) = - real unit x.
Proof. unfold real, Rdiv. rewrite Q2R_opp. ring. Qed.

Lemma real_minus unit x y : real unit (x - y) = real unit x - real unit y.
Proof. unfold real, Rdiv. rewrite Q2R_minus. ring. Qed.

Lemma real_scale unit c x : real unit (c * x) = Q2R c * real unit x.
Proof. unfold real, Rdiv. rewrite Q2R_mult. ring. Qed.

Lemma real_times unit x c : real unit (x * c) = real unit x * Q2R c.
Proof. unfold real, Rdiv. rewrite Q2R_mult. ring. Qed.

Lemma real_double unit x : real unit (2 * x) = 2 * real unit x.
Proof. rewrite real_scale. unfold Q2R. simpl. field. Qed.

Lemma real_equal unit x y : (x == y)%Q -> real unit x = real unit y.
Proof. unfold real. now intros ->%Qeq_eqR. Qed.

Lemma real_sum unit size f :
  real unit (Conditions.sum size f) = finite_sum (real_masses unit f) (seq 0 size).
Proof.
  induction size as [|size step]; [apply real_0|]. cbn [Conditions.sum].
  now rewrite finite_sum_seq, real_plus, step.
Qed.

Lemma real_Sum {A} unit (f : A -> Q) xs :
  real unit (Py.sum (map f xs)) = finite_sum (fun x => real unit (f x)) xs.
Proof. induction xs as [|x xs step]; [apply real_0|]. simpl. now rewrite real_plus, step. Qed.

(** ** Comparison, for a positive unit *)

Section Unit.
  Context {unit : Q} (positive : (0 < unit)%Q).

  Lemma real_unit : real unit unit = 1.
  Proof. apply Q2R_positive in positive. unfold real. field. lra. Qed.

  Lemma real_le x y : (x <= y)%Q <-> real unit x <= real unit y.
  Proof.
    apply Q2R_positive, Rinv_0_lt_compat in positive. unfold real, Rdiv. split.
    - intros ?%Qle_Rle. nra.
    - intros ?. apply Rle_Qle. nra.
  Qed.

  Lemma real_lt x y : (x < y)%Q <-> real unit x < real unit y.
  Proof.
    split.
    - intros smaller%Qlt_not_le. rewrite real_le in smaller. lra.
    - intros ?. apply Qnot_le_lt. rewrite real_le. lra.
  Qed.

  Lemma real_eq x y : (x == y)%Q <-> real unit x = real unit y.
  Proof. split; [apply real_equal|]. intros ?. apply Qle_antisym; apply real_le; lra. Qed.

  Lemma real_nonnegative x : (0 <= x)%Q <-> 0 <= real unit x.
  Proof. now rewrite real_le, real_0. Qed.

  Lemma real_min x y : real unit (Qmin x y) = Rmin (real unit x) (real unit y).
  Proof.
    destruct (Q.min_spec x y) as [[?%real_lt ->%real_eq]|[?%real_le ->%real_eq]]; piecewise.
  Qed.

  Lemma real_max x y : real unit (Qmax x y) = Rmax (real unit x) (real unit y).
  Proof.
    destruct (Q.max_spec x y) as [[?%real_lt ->%real_eq]|[?%real_le ->%real_eq]]; piecewise.
  Qed.

  Lemma real_abs x : real unit (Qabs x) = Rabs (real unit x).
  Proof.
    apply Qabs_case; rewrite real_le, real_0, ?real_opp; intros; piecewise.
  Qed.
End Unit.
