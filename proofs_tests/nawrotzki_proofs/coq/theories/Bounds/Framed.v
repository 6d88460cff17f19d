(** * The framed cut: it is dominated (D.1, F), and the enumeration takes its pairs in the same order *)

From Nawrotzki Require Export Bounds.Distances.
Local Open Scope R_scope.

Lemma sum_head (f : measure) N : sum_on (fun n => n <= N)%nat f = finite_sum f (seq 0 (S N)).
Proof.
  rewrite <- sum_on_list by apply seq_NoDup. apply sum_on_ext; [|easy]. intros n. rewrite in_seq. lia.
Qed.

(** ** Lower bounds *)

(** (1), except that the total may fall short. *)
Definition short_law (mu : measure) : Prop := (forall n, 0 <= mu n) /\ summable mu /\ sum mu <= 1.

Lemma minorant_self mu : distribution mu -> minorant mu mu.
Proof. intros [sign _] n. split; [apply sign|apply Rle_refl]. Qed.

Lemma minorant_summable {mu' mu} : minorant mu' mu -> summable mu -> summable mu'.
Proof. intros low in_l1. apply (summable_le _ _ in_l1). intros n. specialize (low n). piecewise. Qed.

Lemma minorant_short {mu' mu} : distribution mu -> minorant mu' mu -> short_law mu'.
Proof.
  intros (_ & in_l1 & one) low. pose proof (minorant_summable low in_l1).
  split; [apply low|]. split; [easy|]. rewrite <- one. apply sum_le; (easy || apply low).
Qed.

Lemma short_beyond mu N : short_law mu -> 0 <= beyond mu N.
Proof.
  intros (sign & in_l1 & ?). pose proof (finite_sum_le_sum mu _ in_l1 sign (seq_NoDup (S N) 0)).
  unfold beyond. lra.
Qed.

(** What the lower bounds lack on a part of L, they have to spare in their rest. *)
Lemma lack_bound {mu' mu} N (U : nat -> Prop) : minorant mu' mu -> summable mu ->
  (forall n, U n -> (n <= N)%nat) -> sum_on U mu + beyond mu N <= sum_on U mu' + beyond mu' N.
Proof.
  intros low in_l1 small. pose proof (minorant_summable low in_l1).
  assert (lack : sum_on U (fun n => mu n - mu' n) <= sum_on (fun n => n <= N)%nat (fun n => mu n - mu' n)).
  { apply sum_on_subset; [summable|easy|]. intros n _ _. specialize (low n). lra. }
  rewrite !sum_on_minus, !sum_head in lack by easy. unfold beyond. lra.
Qed.

Lemma lack_at {mu' mu} N n : distribution mu -> minorant mu' mu -> (n <= N)%nat ->
  mu n <= mu' n + beyond mu' N.
Proof.
  intros law low ?. pose proof (beyond_nonnegative mu N law).
  pose proof (lack_bound N (fun l => l = n) low ltac:(summable) ltac:(now intros ? ->)) as lack.
  rewrite !sum_on_singleton in lack. lra.
Qed.

(** ** The two sides *)

Section Rest.
  Variables (mu : measure) (N place : nat).
  Hypotheses (law : short_law mu) (outside : (N < place)%nat).
  Let in_l1 : summable mu := proj1 (proj2 law).

  Lemma with_rest_parts :
    with_rest mu N place = fun n => restrict (fun n => n <= N)%nat mu n + point place (beyond mu N) n.
  Proof. extensionality n. unfold with_rest, point, restrict. cases; (lia || lra). Qed.

  Lemma with_rest_distribution : distribution (with_rest mu N place).
  Proof.
    split; [|rewrite with_rest_parts; split; [summable|]].
    - intros n. unfold with_rest. cases; (apply law || now apply short_beyond) || lra.
    - rewrite sum_add, sum_point by summable. unfold beyond. rewrite <- sum_head. apply Rplus_minus.
  Qed.

  Lemma with_rest_on U : sum_on U (with_rest mu N place) =
    sum_on (fun n => U n /\ n <= N)%nat mu + (if decide (U place) then beyond mu N else 0).
  Proof.
    rewrite with_rest_parts, sum_on_plus, sum_on_point by summable. f_equal.
    apply sum_ext. intros n. unfold restrict. cases; tauto.
  Qed.
End Rest.

Lemma framed_mu_distribution mu N : short_law mu -> distribution (framed_mu mu N).
Proof. intros. apply with_rest_distribution; [easy|lia]. Qed.

Lemma framed_nu_distribution nu N : short_law nu -> distribution (framed_nu nu N).
Proof. intros. apply with_rest_distribution; [easy|lia]. Qed.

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

  Lemma closure_from_below (mu nu mu' nu' : measure) (U : nat -> Prop) :
    summable mu -> summable nu -> sum nu <= 1 -> minorant mu' mu -> minorant nu' nu ->
    (forall n, U n -> (n <= N)%nat) -> (forall n m, U n -> (m <= N)%nat -> leq n m -> U m) ->
    let above := fun m => exists n, U n /\ leq n m in
    upward_closed leq above /\ sum_on U mu' <= sum_on above mu /\
    sum_on above nu <= sum_on U nu' + beyond nu' N.
  Proof.
    intros mu_sum nu_sum at_most_1 mu_low nu_low small closed.
    destruct (closure_masses mu nu U) as (? & ? & ?); try easy;
      try (intros n; specialize (mu_low n); specialize (nu_low n); lra).
    pose proof (lack_bound N U nu_low nu_sum small). pose proof (minorant_summable mu_low mu_sum).
    assert (sum_on U mu' <= sum_on U mu) by (apply sum_on_le; try easy; intros; apply mu_low).
    split; [easy|lra].
  Qed.

  Context {mu nu mu' nu' : measure}.
  Hypotheses (mu_law : distribution mu) (nu_law : distribution nu) (dominance : dominated leq mu nu).
  Hypotheses (mu_low : minorant mu' mu) (nu_low : minorant nu' nu).
  Let mu_short := minorant_short mu_law mu_low.
  Let nu_short := minorant_short nu_law nu_low.

  Lemma framed_dominated : dominated (framed_leq leq N) (framed_mu mu' N) (framed_nu nu' N).
  Proof.
    intros U closed. destruct (classic (U (N + 1)%nat)) as [everything|no_least].
    { destruct (framed_mu_distribution _ N mu_short) as (? & ? & mu_total).
      destruct (framed_nu_distribution _ N nu_short) as (_ & _ & nu_total).
      rewrite (sum_on_all U (framed_nu nu' N)), nu_total, <- mu_total; [now apply sum_on_le_sum|].
      intros n nonzero. apply (closed _ _ everything). right. right. revert nonzero.
      unfold framed_nu, with_rest. cases; (lia || easy). }
    unfold framed_mu, framed_nu. rewrite !with_rest_on by (easy || lia).
    destruct (decideP (U (N + 1)%nat)); [easy|]. destruct (decideP (U (N + 2)%nat)) as [|no_greatest].
    - pose proof mu_law as (_ & ? & _). pose proof nu_law as (_ & ? & ?).
      destruct (closure_from_below mu nu mu' nu' (fun n => U n /\ n <= N)%nat) as (up%dominance & ? & ?);
        try (easy || lra).
      intros k l [member ?] ? ?. split; [|easy]. apply (closed _ _ member). now apply framed_leq_inside.
    - rewrite !sum_on_none; [lra|..]; intros l [member ?]; destruct no_greatest;
        apply (closed _ _ member); right; right; lia.
  Qed.

  Lemma framed_setting pairs x : covers (framed_leq leq N) pairs ->
    converges (iterate (framed_leq leq N) (framed_nu nu' N) (diagonal (framed_mu mu' N)) pairs) x ->
    setting (framed_leq leq N) (framed_mu mu' N) (framed_nu nu' N) pairs x.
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

Lemma some_inner leq mu nu pairs N : short_law mu -> short_law nu -> covers leq pairs ->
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

Lemma framed_coupling_inner leq mu nu N : partial_order leq -> short_law mu -> short_law nu ->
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
