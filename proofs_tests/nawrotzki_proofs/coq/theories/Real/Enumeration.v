(** * The walk through ℕ × ℕ, and what is left of it in ≺ *)

From Coq Require Import FinFun.
From Nawrotzki Require Export Real.Basics.
Local Open Scope nat_scope.

Lemma in_edge N n m : In (n, m) (edge N) <-> Nat.max n m = N.
Proof.
  unfold edge. set (path := _ ++ _). cbv zeta.
  transitivity (In (n, m) path); [destruct (Nat.odd N); [symmetry; apply in_rev|easy]|].
  unfold path. rewrite in_app_iff, !in_map_iff. split.
  - intros [(l & [= <- <-] & ?%in_seq)|(l & [= <- <-] & ?%in_rev%in_seq)]; lia.
  - intros largest. destruct (Nat.eq_dec m N) as [->|].
    + right. exists n. rewrite <- in_rev, in_seq. split; [easy|lia].
    + left. exists m. rewrite in_seq. split; [f_equal|]; lia.
Qed.

Lemma NoDup_edge N : NoDup (edge N).
Proof.
  unfold edge. set (path := _ ++ _). cbv zeta.
  enough (NoDup path) by (destruct (Nat.odd N); auto using NoDup_rev). apply NoDup_append.
  - apply Injective_map_NoDup; [now intros ? ? [=]|apply seq_NoDup].
  - apply Injective_map_NoDup; [now intros ? ? [=]|apply NoDup_rev, seq_NoDup].
  - intros p (m & <- & ?%in_seq)%in_map_iff (n & [=] & _)%in_map_iff. lia.
Qed.

Lemma square_S size : square (S size) = square size ++ edge size.
Proof. unfold square. rewrite seq_S, flat_map_app. cbn [flat_map]. now rewrite app_nil_r. Qed.

Lemma in_square size n m : In (n, m) (square size) <-> n < size /\ m < size.
Proof.
  induction size as [|size step]; [simpl; lia|]. rewrite square_S, in_app_iff, step, in_edge. lia.
Qed.

Lemma NoDup_square size : NoDup (square size).
Proof.
  induction size; [constructor|]. rewrite square_S. apply NoDup_append; auto using NoDup_edge.
  intros [n m]. rewrite in_square, in_edge. lia.
Qed.

Section StrictPairs.
  Variable leq : nat -> nat -> Prop.

  Lemma in_strict_pairs size n m :
    In (n, m) (strict_pairs leq size) <-> n < size /\ m < size /\ less leq n m.
  Proof. unfold strict_pairs. rewrite filter_In, decide_true, in_square. simpl. tauto. Qed.

  Lemma NoDup_strict_pairs size : NoDup (strict_pairs leq size).
  Proof. apply NoDup_filter, NoDup_square. Qed.

  (** The walk finishes each square before it leaves it. *)
  Lemma strict_pairs_prefix size size' : size <= size' -> exists rest,
    strict_pairs leq size' = strict_pairs leq size ++ rest /\
    forall n m, In (n, m) rest -> size <= Nat.max n m.
  Proof.
    induction 1 as [|size' larger (rest & step & outside)]; [exists []; now rewrite app_nil_r|].
    unfold strict_pairs in *. rewrite square_S, filter_app, step, <- app_assoc.
    eexists. split; [reflexivity|]. intros n m [|[?%in_edge _]%filter_In]%in_app_or; [auto|lia].
  Qed.

  Lemma enumeration_nth size k : k < length (strict_pairs leq size) ->
    enumeration leq k = nth k (strict_pairs leq size) (0, 0).
  Proof.
    intros enough. unfold enumeration.
    destruct (least_is_least (fun size => k < length (strict_pairs leq size))) as [found lowest];
      [now exists size|].
    destruct (strict_pairs_prefix _ _ (lowest size enough)) as (rest & -> & _).
    now rewrite app_nth1.
  Qed.

  (** When the pairs of a square are used up, the sequence has left it or has ended. *)
  Lemma enumeration_beyond size k n m : length (strict_pairs leq size) <= k ->
    enumeration leq k = (n, m) -> (n, m) = (0, 0) \/ size <= Nat.max n m.
  Proof.
    intros used_up. unfold enumeration. generalize (least (fun s => k < length (strict_pairs leq s))).
    intros size' at_k. destruct (Nat.le_ge_cases size size') as [larger|smaller].
    - destruct (strict_pairs_prefix _ _ larger) as (rest & split & outside).
      rewrite split, app_nth2 in at_k by easy.
      destruct (nth_in_or_default (k - length (strict_pairs leq size)) rest (0, 0)) as [found|ended];
        rewrite at_k in *; auto.
    - destruct (strict_pairs_prefix _ _ smaller) as (rest & split & _).
      rewrite split, app_length in used_up. rewrite nth_overflow in at_k by lia. auto.
  Qed.

  Lemma enumeration_finds size n m : n < size -> m < size -> less leq n m ->
    exists j, j < length (strict_pairs leq size) /\ enumeration leq j = (n, m).
  Proof.
    intros. destruct (In_nth (strict_pairs leq size) (n, m) (0, 0)) as (j & early & at_j);
      [now apply in_strict_pairs|].
    exists j. now rewrite (enumeration_nth size).
  Qed.

  Lemma enumeration_covers : covers leq (enumeration leq).
  Proof.
    intros n m below. destruct (enumeration_finds (S (n + m)) n m) as (j & _ & at_j);
      [lia..|easy|now exists j].
  Qed.

  Hypothesis order : partial_order leq.

  (** By antisymmetry at most one of (l, N) and (N, l) is kept, so {0..N}² has at most N(N+1)/2
      pairs in ≺. This is why max(n, m)² steps reach (n, m). *)
  Lemma strict_pairs_count N : 2 * length (strict_pairs leq (S N)) <= N * S N.
  Proof.
    assert (on_edge : forall N,
      length (filter (fun p => decide (less leq (fst p) (snd p))) (edge N)) <= N).
    { clear N. intros N. rewrite <- (seq_length N 0) at 2.
      rewrite <- (map_length (fun l => if decide (leq l N) then (l, N) else (N, l)) (seq 0 N)).
      apply NoDup_incl_length; [apply NoDup_filter, NoDup_edge|].
      intros [n m]. rewrite filter_In, decide_true, in_edge, in_map_iff. simpl.
      intros (largest & below & different). destruct (Nat.eq_dec m N) as [->|].
      - exists n. rewrite in_seq. cases; [split; [easy|lia]|easy].
      - assert (n = N) as -> by lia. exists m. rewrite in_seq. cases; [|split; [easy|lia]].
        destruct different. now apply order. }
    unfold strict_pairs. induction N as [|N step]; rewrite square_S, filter_app, app_length.
    - specialize (on_edge 0). change (square 0) with (@nil (nat * nat)). cbn [filter length]. lia.
    - specialize (on_edge (S N)). lia.
  Qed.

  Lemma enumeration_early N n m : n <= N -> m <= N -> less leq n m ->
    exists j, 2 * S j <= N * S N /\ enumeration leq j = (n, m).
  Proof.
    intros. destruct (enumeration_finds (S N) n m) as (j & early & at_j); [lia..|easy|].
    exists j. pose proof (strict_pairs_count N). split; [lia|easy].
  Qed.
End StrictPairs.
