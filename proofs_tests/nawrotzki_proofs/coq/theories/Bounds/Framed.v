(** * The framed cut: it is dominated (D.1), and the enumeration takes its pairs in the same order *)

From Nawrotzki Require Export Bounds.Distances.
Local Open Scope R_scope.

Lemma sum_head (f : measure) N : sum_on (fun n => n <= N)%nat f = finite_sum f (seq 0 (S N)).
Proof.
  rewrite <- sum_on_list by apply seq_NoDup. apply sum_on_ext; [|easy]. intros n. rewrite in_seq. lia.
Qed.

(** ** The two sides *)

Section Rest.
  Variables (mu : measure) (N place : nat).
  Hypotheses (law : distribution mu) (outside : (N < place)%nat).

  Lemma with_rest_parts :
    with_rest mu N place = fun n => restrict (fun n => n <= N)%nat mu n + point place (beyond mu N) n.
  Proof. extensionality n. unfold with_rest, point, restrict. cases; (lia || lra). Qed.

  Lemma with_rest_distribution : distribution (with_rest mu N place).
  Proof.
    split; [|rewrite with_rest_parts; split; [summable|]].
    - intros n. unfold with_rest. cases; (apply law || now apply beyond_nonnegative) || lra.
    - rewrite sum_add, sum_point by summable. unfold beyond. rewrite <- sum_head. apply Rplus_minus.
  Qed.

  Lemma with_rest_on U : sum_on U (with_rest mu N place) =
    sum_on (fun n => U n /\ n <= N)%nat mu + (if decide (U place) then beyond mu N else 0).
  Proof.
    rewrite with_rest_parts, sum_on_plus, sum_on_point by summable. f_equal.
    apply sum_ext. intros n. unfold restrict. cases; tauto.
  Qed.
End Rest.

Lemma with_rest_inside mu N place n : (n <= N)%nat -> with_rest mu N place n = mu n.
Proof. intros. unfold with_rest. cases; (easy || lia). Qed.

Lemma with_rest_beyond mu N place : beyond (with_rest mu N place) N = beyond mu N.
Proof.
  unfold beyond. f_equal. apply finite_sum_ext. intros n ?%in_seq. apply with_rest_inside. lia.
Qed.

(** ** D.1 *)

Section Dominance.
  Variables (leq : nat -> nat -> Prop) (N : nat).
  Hypothesis order : partial_order leq.

  Lemma framed_leq_inside n m : (n <= N)%nat -> (m <= N)%nat -> framed_leq leq N n m <-> leq n m.
  Proof. intros. unfold framed_leq. split; [|auto]. intros [->|[|]]; [apply order|easy|lia]. Qed.

  Lemma framed_order : partial_order (framed_leq leq N).
  Proof.
    destruct order as (_ & antisymmetric & transitive). unfold framed_leq. split; [auto|split].
    - intros n m [|[(? & ? & ?)|]] [|[(? & ? & ?)|]]; (now apply antisymmetric) || lia.
    - intros n m l [->|[(? & ? & ?)|]]; [easy|..]; intros [<-|[(? & ? & ?)|]];
        solve [eauto 6|right; right; lia].
  Qed.

  (** The points at or above a set that is upward closed within L meet L in that set. *)
  Lemma closure_masses (mu nu : measure) (U : nat -> Prop) :
    (forall n, 0 <= mu n) -> summable mu -> (forall n, 0 <= nu n) -> summable nu -> sum nu <= 1 ->
    (forall n m, U n -> (m <= N)%nat -> leq n m -> U m) ->
    let above := fun m => exists n, U n /\ leq n m in
    upward_closed leq above /\ sum_on U mu <= sum_on above mu /\
    sum_on above nu <= sum_on U nu + beyond nu N.
  Proof.
    intros mu_sign mu_sum nu_sign nu_sum at_most_1 closed above.
    destruct order as (reflexive & _ & transitive). split; [|split].
    - intros m l (n & ? & ?) ?. exists n. eauto.
    - apply sum_on_subset; unfold above; eauto.
    - enough (sum_on above nu <= sum_on U nu + sum_on (fun n => S N <= n)%nat nu) as bound
        by (rewrite sum_tail in bound by easy; unfold beyond; lra).
      unfold sum_on. rewrite <- sum_add by summable. apply sum_le; try summable.
      intros m. specialize (nu_sign m). unfold restrict.
      destruct (decideP (above m)) as [(n & ? & ?)|]; cases; try lra.
      exfalso. assert (m <= N)%nat by lia. eauto.
  Qed.

  Variables mu nu : measure.
  Hypotheses (mu_law : distribution mu) (nu_law : distribution nu) (dominance : dominated leq mu nu).

  Lemma framed_mu_distribution : distribution (framed_mu mu N).
  Proof. apply with_rest_distribution; [easy|lia]. Qed.

  Lemma framed_nu_distribution : distribution (framed_nu nu N).
  Proof. apply with_rest_distribution; [easy|lia]. Qed.

  Lemma framed_dominated : dominated (framed_leq leq N) (framed_mu mu N) (framed_nu nu N).
  Proof.
    intros U closed. destruct (classic (U (N + 1)%nat)) as [everything|no_least].
    { destruct framed_mu_distribution as (? & ? & mu_total), framed_nu_distribution as (_ & _ & nu_total).
      rewrite (sum_on_all U (framed_nu nu N)), nu_total, <- mu_total; [now apply sum_on_le_sum|].
      intros n nonzero. apply (closed _ _ everything). right. right. revert nonzero.
      unfold framed_nu, with_rest. cases; (lia || easy). }
    unfold framed_mu, framed_nu. rewrite !with_rest_on by (easy || lia).
    destruct (decideP (U (N + 1)%nat)); [easy|]. destruct (decideP (U (N + 2)%nat)) as [|no_greatest].
    - destruct mu_law as (? & ? & _), nu_law as (? & ? & ?).
      destruct (closure_masses mu nu (fun n => U n /\ n <= N)%nat) as (up%dominance & ? & ?);
        try (easy || lra).
      intros k l [member ?] ? ?. split; [|easy]. apply (closed _ _ member). now apply framed_leq_inside.
    - rewrite !sum_on_none; [lra|..]; intros l [member ?]; destruct no_greatest;
        apply (closed _ _ member); right; right; lia.
  Qed.

  Lemma framed_setting pairs x : covers (framed_leq leq N) pairs ->
    converges (iterate (framed_leq leq N) (framed_nu nu N) (diagonal (framed_mu mu N)) pairs) x ->
    setting (framed_leq leq N) (framed_mu mu N) (framed_nu nu N) pairs x.
  Proof.
    constructor; auto using framed_order, framed_mu_distribution, framed_nu_distribution,
      framed_dominated.
  Qed.
End Dominance.

(** ** Along any sequence *)

(** Pairs that are neither p nor q may be put in between. *)
Lemma earlier_interleaved pairs others p q : (forall k, others k <> p /\ others k <> q) ->
  earlier (fun k => (if Nat.even k then pairs else others) (Nat.div2 k)) p q <-> earlier pairs p q.
Proof.
  intros new. split; intros (j & at_j & sooner).
  - exists (Nat.div2 j). split; [destruct (Nat.even j); [easy|now apply new in at_j]|].
    intros i ?. pose proof (Nat.div2_odd j). specialize (sooner (2 * i)%nat ltac:(lia)).
    now rewrite Nat.even_mul, Nat.div2_double in sooner.
  - exists (2 * j)%nat. split; [now rewrite Nat.even_mul, Nat.div2_double|]. intros i ?.
    pose proof (Nat.div2_odd i). destruct (Nat.even i); [apply sooner; lia|apply new].
Qed.

Lemma some_inner leq mu nu pairs N : distribution mu -> distribution nu -> covers leq pairs ->
  exists X, is_inner leq mu nu pairs N X.
Proof.
  intros mu_law nu_law covered.
  set (others k := let p := enumeration (framed_leq leq N) k in
                   if decide (fst p <= N /\ snd p <= N)%nat then (S N, S N) else p).
  set (pairs' k := (if Nat.even k then pairs else others) (Nat.div2 k)).
  destruct (run_converges (framed_leq leq N) (framed_mu mu N) (framed_nu nu N) pairs') as [x limit];
    auto using framed_mu_distribution, framed_nu_distribution.
  exists (inside N x), pairs', x. split; [|split; [easy|split; [|easy]]].
  - intros n m below. unfold pairs'. destruct (classic (n <= N /\ m <= N)%nat) as [within|beyond].
    + destruct (covered n m) as [k ?]; [destruct below as [[|[|]] ?]; (now split) || lia|].
      exists (2 * k)%nat. now rewrite Nat.even_mul, Nat.div2_double.
    + destruct (enumeration_covers _ n m below) as [k at_k]. exists (S (2 * k)).
      rewrite Nat.even_succ, Nat.odd_mul, Nat.div2_succ_double. cbn. unfold others. rewrite at_k.
      cbn. now cases.
  - intros [n m] [n' m'] [?%in_square _]%filter_In [?%in_square _]%filter_In.
    apply earlier_interleaved. intros k. unfold others. destruct (enumeration _ k). cbn.
    cases; split; intros [= ]; lia.
Qed.

(** ** Along the enumeration *)

(** Orders that agree on a square have enumerations that begin with the same pairs of it. *)
Lemma enumeration_earlier leq leq' size p q : strict_pairs leq size = strict_pairs leq' size ->
  In q (strict_pairs leq size) -> earlier (enumeration leq) p q -> earlier (enumeration leq') p q.
Proof.
  intros same (k & early & at_k)%(In_nth _ _ (0, 0)%nat) (j & at_j & sooner).
  rewrite <- enumeration_nth in at_k by easy.
  assert (j < k)%nat by (apply Nat.nle_gt; now intros ?%sooner).
  assert (agree : forall i, (i <= j)%nat -> enumeration leq' i = enumeration leq i).
  { intros i ?. rewrite !(enumeration_nth _ size), same; rewrite <- ?same; (easy || lia). }
  exists j. split; [|intros i ?]; rewrite agree; auto.
Qed.

Lemma framed_strict_pairs leq N : partial_order leq ->
  strict_pairs (framed_leq leq N) (S N) = strict_pairs leq (S N).
Proof.
  intros order. apply filter_ext_in. intros [n m] []%in_square. unfold less. simpl.
  pose proof (framed_leq_inside leq N order n m ltac:(lia) ltac:(lia)). cases; tauto.
Qed.

(** The coupling of the framed cut along the enumeration, which takes finitely many steps. *)
Definition framed_coupling leq (mu nu : measure) (N : nat) : matrix :=
  along (framed_leq leq N) (framed_nu nu N) (diagonal (framed_mu mu N))
        (strict_pairs (framed_leq leq N) (N + 3)).

Lemma framed_coupling_inner leq mu nu N : partial_order leq -> distribution mu -> distribution nu ->
  is_inner leq mu nu (enumeration leq) N (inside N (framed_coupling leq mu nu N)).
Proof.
  intros order mu_law nu_law. exists (enumeration (framed_leq leq N)), (framed_coupling leq mu nu N).
  split; [apply enumeration_covers|]. split; [|split; [|easy]].
  - destruct (run_converges (framed_leq leq N) (framed_mu mu N) (framed_nu nu N)
                (enumeration (framed_leq leq N))) as [x limit];
      auto using framed_mu_distribution, framed_nu_distribution.
    replace (framed_coupling leq mu nu N) with x; [easy|]. apply matrix_ext. intros n m.
    apply (limit_eq _ _ _ (length (strict_pairs (framed_leq leq N) (N + 3))) (converges_entry limit n m)).
    intros k late. rewrite (iterate_enumeration _ _ _ (N + 3)), firstn_all2; try easy.
    + intros l. unfold framed_nu, with_rest. cases; (lia || easy).
    + apply diagonal_supported. intros l. unfold framed_mu, with_rest. cases; (lia || easy).
  - intros p q _ ?. split; apply enumeration_earlier with (S N); now rewrite ?framed_strict_pairs.
Qed.
