(** * What refutes (2) for a countable problem, about the code generated from the Python

    This uses the words of Statements/Bounds.v. The proof is gathered in Bounds/Refutation.v. *)

From Coq Require Import Reals List.
From Nawrotzki Require Import Primitives Statements.Countable Statements.Bridge Statements.Bounds.
From Nawrotzki Require Generated.
Local Open Scope R_scope.

(** Let the checker accept the set W on the framed cut of a problem whose masses are at most μ and
    ν. Then the set of all points above W refutes (2) for μ and ν, with at least the gap of W. Of
    the totals, this asks only that ν's is at most 1. *)
Definition countable_refutation : Prop :=
  forall leq (mu nu mu' nu' : measure) problem N prefix W stated, Countable.partial_order leq ->
  summable mu -> summable nu -> Countable.sum nu <= 1 -> minorant mu' mu -> minorant nu' nu ->
  poses problem leq mu' nu' -> is_prefix leq N prefix -> NoDup W ->
  let order := frame_order problem prefix in
  let mu_F := frame_mu problem prefix in
  let nu_F := frame_nu problem prefix in
  let mass side := real (Problem.unit problem) (Measure.of side W) in
  let above := fun m => exists n, (In n W /\ (n <= N)%nat) /\ leq n m in
  Generated.check_refusal order mu_F nu_F W stated 0 = Some nil ->
  Generated.check_refusal'ok order mu_F nu_F W stated 0 = true /\
  Countable.upward_closed leq above /\
  sum_on above nu <= mass nu_F /\ mass nu_F < mass mu_F /\ mass mu_F <= sum_on above mu /\
  ~ dominated leq mu nu.
