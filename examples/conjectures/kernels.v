(** The proof of kernels.py for every finite order: nawrotzki audit kernels.py --methods coq

    Take an upward closed set R, and let f n be the mass that the row n of the kernel gives to R. The
    kernel is monotone, so f rises along the order. The image of μ gives R the mass Σ μ_n · f n, which
    is the expectation of f. So it is enough that a rising function has a larger expectation under ν
    than under μ, and that follows from the coupling of Theorem 2.

    The first lemma is the mathematics. The next ones say what the helpers of kernels.py compute, and
    the theorem puts them together. *)

From Nawrotzki Require Import Library Goals.

(** Both expectations are sums over the coupling, which has mass only where n ≼ m. *)
Lemma expectations_are_ordered order unit mu nu (f : nat -> Q) :
  dominated_pair order unit mu nu ->
  (forall n m, (n < size order)%nat -> (m < size order)%nat -> less (leq order) n m -> f n <= f m) ->
  sum (size order) (fun n => at_ mu n * f n) <= sum (size order) (fun m => at_ nu m * f m).
Proof.
  intros given rising.
  destruct (canonical_coupling _ _ _ _ given) as (_ & (signs & _) & upwards & rows & columns).
  set (Lambda := entry (nawrotzki order mu nu (strict_pairs order) unit)) in *.
  rewrite (sum_ext _ (fun n => at_ mu n * f n) (fun n => sum (size order) (fun m => f n * Lambda n m))).
  2: { intros n has_n. rewrite sum_scale, <- (rows n has_n). apply Qmult_comm. }
  rewrite (sum_ext _ (fun m => at_ nu m * f m) (fun m => sum (size order) (fun n => f m * Lambda n m))).
  2: { intros m has_m. rewrite sum_scale, <- (columns m has_m). apply Qmult_comm. }
  (* Compare the two sums entry by entry. *)
  rewrite (sum_swap _ _ (fun m n => f m * Lambda n m)).
  apply sum_le. intros n has_n. apply sum_le. intros m has_m.
  destruct (Nat.eq_dec n m) as [-> | different]; [apply Qle_refl|].
  destruct (Qeq_dec (Lambda n m) 0) as [-> | moves]; [lra|].
  apply Qmult_le_compat_r; [|now apply signs].
  apply rising; [easy | easy |]. split; [easy | now apply upwards].
Qed.

(** The mass that the row n of K gives to the set R. *)
Definition row_mass order K (R : nat -> bool) (n : nat) : Q := sum_over (size order) R (entry K n).

Lemma row_fits order K n : measure_on order (Goals.row order K n).
Proof. unfold measure_on, Goals.row. rewrite map_length. apply range_length. Qed.

Lemma row_on_a_set order K n R : sum_over (size order) R (at_ (Goals.row order K n)) == row_mass order K R n.
Proof.
  apply sum_over_same. intros m has_m. unfold Goals.row, FiniteOrder.points. now rewrite item_tabulate.
Qed.

Lemma image_fits order mu K : measure_on order (image order mu K).
Proof. unfold measure_on, image. rewrite map_length. apply range_length. Qed.

(** [image] reads μ only at points of the order, so it raises no IndexError. *)
Lemma image_ok order mu K : measure_on order mu -> image'ok order mu K = true.
Proof.
  intros fits. apply all_map. intros m _. apply all_map. intros n has_n.
  rewrite fits. now apply Nat.ltb_lt, points_In.
Qed.

Lemma image_on_a_set order mu K R :
  sum_over (size order) R (at_ (image order mu K)) == sum (size order) (fun n => at_ mu n * row_mass order K R n).
Proof.
  rewrite (sum_over_same _ _ _ (fun m => sum (size order) (fun n => at_ mu n * entry K n m))).
  - rewrite sum_over_swap. apply sum_ext. intros n _. apply sum_over_scale.
  - intros m has_m. unfold image, FiniteOrder.points. rewrite item_tabulate by easy. apply Sum_tabulate.
Qed.

Theorem monotone_kernels_keep_dominance : monotone_kernels_keep_dominance'goal.
Proof.
  (* The parameters, their ranges, and the first hypothesis. The rows need not be distributions. *)
  intros order mu nu K unit valid mu_fits nu_fits _ _ _ distributions.
  (* Before a value is used, its calls must be shown to meet their contracts: that is f'ok. *)
  split; [now apply dominated_ok|]. intros dominance.
  pose proof (assumed_pair _ _ _ _ valid mu_fits nu_fits distributions dominance) as given.
  split.
  { rewrite strict_pairs_ok. apply all_map. intros [n m] _. apply dominated_ok; apply row_fits. }
  intros monotone. rewrite all_map in monotone. split.
  { rewrite !image_ok by easy. apply dominated_ok; apply image_fits. }
  (* The conclusion, on one upward closed set R. *)
  apply dominated_iff. intros R closed. rewrite !image_on_a_set.
  apply (expectations_are_ordered _ _ _ _ _ given). intros n m has_n has_m below.
  assert (listed : In (n, m) (strict_pairs order)) by (rewrite strict_pairs_walk; now apply walk_In).
  apply monotone, dominated_iff in listed. rewrite <- !row_on_a_set. now apply listed.
Qed.
