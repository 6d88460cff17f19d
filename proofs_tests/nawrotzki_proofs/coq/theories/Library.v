(** * What a proof of your own claim starts from

    This exports the theorems of Statements/Finite.v, the lemmas of Code/ that say what each function
    means (`Search dominated.` finds them), and those of Rational/ about sums. The lemmas below put
    the most useful of them in the words of a goal. *)

From Nawrotzki Require Export Code.Contracts Finite.Theorems.

(** The hypotheses (1) and (2), as a claim assumes them. *)
Lemma assumed_pair P unit mu nu :
  is_order P -> measure_on P mu -> measure_on P nu ->
  is_distribution (Masses.measure mu) unit && is_distribution (Masses.measure nu) unit = true ->
  dominated P mu nu = true -> dominated_pair P unit mu nu.
Proof.
  intros ? E F. rewrite andb_true_iff, (is_distribution_measure E), (is_distribution_measure F), dominated_iff.
  unfold dominated_pair. tauto.
Qed.

Lemma distance_is_apart P mu nu :
  measure_on P mu -> measure_on P nu -> Measure.distance mu nu = apart (size P) (at_ mu) (at_ nu).
Proof. unfold Measure.distance. intros -> ->. now rewrite Nat.max_id. Qed.

(** What does not stay on the diagonal is on the pairs n ≺ m. *)
Lemma moved_mass P unit mu nu A :
  coupling (size P) (leq P) unit (at_ mu) (at_ nu) (entry A) ->
  Py.sum [Matrix.get A p for p in strict_pairs P] == unit - sum (size P) (fun n => entry A n n).
Proof.
  intros ((_ & <-) & up & _). rewrite strict_pairs_walk, (Sum_pairs _ _ (size P)), <- sum_minus;
    [|apply walk_NoDup | now intros n m ?%walk_In].
  apply sum_ext. intros n N. unfold row. rewrite <- (sum_delta _ n (entry A n n) N), <- sum_minus.
  apply sum_ext. intros m M. fold (entry A n m). destruct (Py.mem _ _) eqn:listed.
  - apply mem_iff, walk_In in listed as (_ & _ & ? & _). points. lra.
  - points; [subst; lra|]. destruct (Qeq_dec (entry A n m) 0) as [|moves]; [lra|].
    apply not_true_iff_false in listed. destruct listed. apply mem_iff, walk_In. unfold less. auto 6.
Qed.

Section Canonical.
  Variables (P : FiniteOrder.t) (unit : Q) (mu nu : list Q).
  Hypothesis given : dominated_pair P unit mu nu.
  Notation Lambda := (nawrotzki P mu nu (strict_pairs P) unit).

  (** Theorem 2, along the paper's enumeration. *)
  Lemma canonical_coupling :
    nawrotzki'ok P mu nu (strict_pairs P) unit = true /\
    coupling (size P) (leq P) unit (at_ mu) (at_ nu) (entry Lambda).
  Proof. destruct (Finite.Theorems.theorem_2 _ _ _ _ given) as [(? & ? & _) along]. now apply along. Qed.

  (** As much mass stays as can. *)
  Lemma canonical_diagonal n : (n < size P)%nat -> entry Lambda n n == Qmin (at_ mu n) (at_ nu n).
  Proof.
    intros N. destruct canonical_coupling as (_ & _ & _ & rows & columns).
    destruct (Finite.Theorems.theorem_2 _ _ _ _ given) as [(inside & _) _], given as (valid & E & F & _).
    destruct (nawrotzki_run P nu unit mu valid E F _ inside) as [_ ran].
    pose proof (diagonal_column _ _ _ (diagonal_is_diagonal (size P) mu)) as start.
    assert (still : forall i j, i <> j -> at_ mu i <= at_ nu i \/ at_ nu j <= at_ mu j -> entry Lambda i j == 0).
    { intros i j apart blocked. rewrite (run_settled _ _ _ _ _ _ ran i j apart), diagonal_entry; [now points|].
      intros (I & J & _ & excess & deficit & _). unfold room in *.
      generalize (start i I), (start j J). lra. }
    destruct (Qlt_le_dec (at_ mu n) (at_ nu n)).
    - specialize (rows n N). unfold row in rows. rewrite (sum_single _ _ n N) in rows; [qlra|].
      intros. apply still; [auto | lra].
    - specialize (columns n N). unfold column in columns. rewrite (sum_single _ _ n N) in columns; [qlra|].
      intros. apply still; [auto | lra].
  Qed.
End Canonical.
