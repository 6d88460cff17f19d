(** What a certificate shows: a coupling, or a flow upwards, implies (2). *)

From Nawrotzki Require Export Rational.Sums.

(** No mass that moves upwards leaves an upward closed set. *)
Lemma upwards_dominance size leq A :
  (forall n m, (n < size)%nat -> (m < size)%nat -> 0 <= A n m) -> upwards size leq A ->
  dominance size leq (row size A) (column size A).
Proof.
  intros nonneg up R closed. unfold row at 1. rewrite sum_over_swap. apply sum_le. intros m M.
  destruct (R m) eqn:member; [apply sum_over_le_sum; auto|].
  rewrite sum_over_zero; [lra|]. intros n N ?. destruct (Qeq_dec (A n m) 0); [easy|].
  rewrite (closed n m) in member; now auto.
Qed.

(** [flow] carries mass upwards, and at each point its outflow less its inflow is μ − ν. *)
Theorem flow_dominance size leq mu nu flow :
  (forall n m, (n < size)%nat -> (m < size)%nat -> 0 <= flow n m) -> upwards size leq flow ->
  (forall n, (n < size)%nat -> row size flow n - column size flow n == mu n - nu n) ->
  dominance size leq mu nu.
Proof.
  intros nonneg up balance R closed. pose proof (upwards_dominance _ _ _ nonneg up R closed).
  apply (sum_over_same size R) in balance. rewrite !sum_over_minus in balance. lra.
Qed.

Theorem coupling_dominance size leq unit mu nu A :
  coupling size leq unit mu nu A -> dominance size leq mu nu.
Proof.
  intros ([? _] & ? & rows & columns). apply (flow_dominance _ _ _ _ A); auto.
  intros n ?. now rewrite (rows n), (columns n).
Qed.

Theorem witness_denies size leq mu nu R :
  upward_closed size leq R -> sum_over size R nu < sum_over size R mu -> ~ dominance size leq mu nu.
Proof. intros closed ? dominated. specialize (dominated R closed). lra. Qed.
