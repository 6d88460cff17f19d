(** The proof of true.py for every finite order: nawrotzki audit true.py --methods coq *)

From Nawrotzki Require Import Library Goals.

Theorem moves_the_least : moves_the_least'goal.
Proof.
  (* The parameters, their ranges, and the first hypothesis. *)
  intros order mu nu unit valid mu_fits nu_fits _ distributions.
  (* Before a value is used, its calls must be shown to meet their contracts: that is f'ok. *)
  split; [now apply dominated_ok|]. intros dominance.
  pose proof (assumed_pair _ _ _ _ valid mu_fits nu_fits distributions dominance) as given.
  destruct (canonical_coupling _ _ _ _ given) as [runs couples].
  rewrite strict_pairs_ok, runs. split; [easy|]. split; [easy|].
  (* The conclusion. What moves is 1 − Σ min(μ, ν), and |μ − ν| = μ + ν − 2 min(μ, ν). *)
  apply Qeq_bool_iff. rewrite (moved_mass _ _ _ _ _ couples), (distance_is_apart order) by easy.
  rewrite (sum_ext _ _ _ (canonical_diagonal _ _ _ _ given)). unfold apart.
  rewrite (sum_ext _ (fun n => Qabs _) (fun n => at_ mu n + at_ nu n - 2 * Qmin (at_ mu n) (at_ nu n))) by qlra.
  rewrite sum_minus, sum_plus, sum_scale. destruct given as (_ & _ & _ & [_ ->] & [_ ->] & _). lra.
Qed.
