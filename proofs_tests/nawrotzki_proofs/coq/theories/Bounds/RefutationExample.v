(** * The refutation is not vacuous: the infinite chain of Chain.v, with μ and ν exchanged *)

From Nawrotzki Require Import Statements.Instances Bounds.Refutation Bounds.Chain.

Definition exchanged : CountableProblem.t :=
  CountableProblem.make Nat.leb (CountableProblem.nu problem) (CountableProblem.mu problem) 3.

Example countable_refutation_example : example_of Statements.Refutation.countable_refutation.
Proof.
  pose proof mu_law as (_ & mu_sum & mu_total). pose proof nu_law as (_ & nu_sum & _).
  assert (swapped : poses exchanged leq nu mu) by now destruct posed as (? & ? & ? & ?).
  assert (distinct : NoDup [2; 3; 5]%nat) by now apply set_length.
  set (prefix := restriction Nat.leb (Py.range (3 + 1))).
  assert (accepted : check_refusal (frame_order exchanged prefix) (frame_mu exchanged prefix) (frame_nu exchanged prefix)
                       [2; 3; 5]%nat None 0 = Some []) by now vm_compute.
  instance (countable_refutation _ _ _ _ _ _ _ _ _ _ order nu_sum mu_sum (Req_le _ _ mu_total)
              (minorant_self _ nu_law) (minorant_self _ mu_law) swapped (prefixes 3) distinct accepted).
Qed.
