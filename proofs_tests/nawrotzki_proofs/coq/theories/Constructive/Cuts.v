(** The cuts of a countable distribution, and the first pairs of the enumeration. *)

From Coq Require Import FinFun.
From Nawrotzki Require Import Code.Builtins.
From Nawrotzki Require Export Constructive.Runs Statements.Constructive.

(** μ_N: the point N takes all the mass from N on. *)
Definition cut_at (unit : Q) (mass : nat -> Q) (N n : nat) : Q :=
  if (n <? N)%nat then mass n else if (n =? N)%nat then unit - sum N mass else 0.

Section Cut.
  Variables (unit : Q) (mass : nat -> Q).
  Hypothesis masses : mass_function unit mass.

  Lemma tail_nonneg N : 0 <= tail unit mass N.
  Proof. unfold tail. generalize (proj2 masses (S N)). lra. Qed.

  Lemma tail_falls N M : (N <= M)%nat -> tail unit mass M <= tail unit mass N.
  Proof.
    intros ?. unfold tail. enough (sum (S N) mass <= sum (S M) mass) by lra.
    apply sum_grow; [lia | intros; apply masses].
  Qed.

  Lemma cut_at_nonneg N n : 0 <= cut_at unit mass N n.
  Proof. unfold cut_at. generalize (proj1 masses n), (proj2 masses N). points; lra. Qed.

  Lemma cut_at_below N : same N (cut_at unit mass N) mass.
  Proof. intros n ?. unfold cut_at. now points. Qed.

  Lemma cut_at_beyond N n : (N < n)%nat -> cut_at unit mass N n == 0.
  Proof. intros ?. unfold cut_at. now points. Qed.

  Lemma cut_at_total N : sum (S N) (cut_at unit mass N) == unit.
  Proof. simpl. rewrite (sum_ext _ _ _ (cut_at_below N)). unfold cut_at. points. lra. Qed.

  (** The cut is close to the measure, and to every other that agrees with it up to N. *)
  Lemma cut_at_apart N size other :
    (N < size)%nat -> same (S N) other mass -> (forall n, 0 <= other n) -> sum size other <= unit ->
    apart size (cut_at unit mass N) other <= 2 * tail unit mass N.
  Proof.
    intros inside agree nonneg ?.
    transitivity (sum size (fun n => (if (n =? N)%nat then tail unit mass N else 0)
                                     + (other n - if (n <? S N)%nat then mass n else 0))).
    - apply sum_le. intros n _. generalize (tail_nonneg N), (nonneg n). unfold cut_at, tail. cbn [sum].
      points; rewrite ?(agree n) by lia; subst; qlra.
    - rewrite sum_plus, sum_minus, sum_delta, sum_below by easy. unfold tail. lra.
  Qed.
End Cut.

(** [pairs N] lists the pairs n ≺ m of {0..N}², and a larger square continues the list. *)
Record enumerates (leq : nat -> nat -> bool) (pairs : nat -> list (nat * nat)) : Prop := {
  members : forall N n m, In (n, m) (pairs N) <-> (n <= N)%nat /\ (m <= N)%nat /\ less leq n m;
  no_repeats : forall N, NoDup (pairs N);
  continues : forall N M, (N <= M)%nat -> exists rest, pairs M = pairs N ++ rest }.

Lemma NoDup_app_iff {A} (xs ys : list A) :
  NoDup (xs ++ ys) <-> NoDup xs /\ NoDup ys /\ forall x, In x xs -> ~ In x ys.
Proof.
  induction xs as [|x xs IH]; simpl; [intuition auto using NoDup_nil|].
  rewrite !NoDup_cons_iff, IH, in_app_iff. intuition (subst; eauto).
Qed.

Section Pairs.
  Variables (leq : nat -> nat -> bool) (pairs : nat -> list (nat * nat)).
  Hypotheses (order : partial_order leq) (listing : enumerates leq pairs).

  (** The square has (N+1)² points, but ≺ has none on the diagonal, and never a pair with its mirror
      image. The paper's k₀ rests on this. *)
  Lemma few_pairs N : (2 * length (pairs N) <= N * (N + 1))%nat.
  Proof.
    pose (mirror := map (fun p : nat * nat => (snd p, fst p)) (pairs N)).
    pose (diagonal := map (fun n : nat => (n, n)) (seq 0 (S N))).
    assert (in_mirror : forall n m, In (n, m) mirror -> In (m, n) (pairs N)).
    { now intros n m ([i j] & [= <- <-] & ?)%in_map_iff. }
    assert (in_diagonal : forall n m, In (n, m) diagonal -> n = m /\ (n <= N)%nat).
    { intros n m (i & [= <- <-] & ?%in_seq)%in_map_iff. lia. }
    assert (count : (length (pairs N ++ mirror ++ diagonal)
                     <= length (list_prod (seq 0 (S N)) (seq 0 (S N))))%nat).
    { apply NoDup_incl_length.
      - rewrite !NoDup_app_iff. repeat split; [apply listing | ..].
        + apply Injective_map_NoDup; [now intros [] [] [= -> ->] | apply listing].
        + apply Injective_map_NoDup; [now intros ? ? [=] | apply seq_NoDup].
        + intros [n m] (_ & _ & [? _])%in_mirror%listing [? _]%in_diagonal. auto.
        + intros [n m] (_ & _ & [different ?])%listing. rewrite in_app_iff.
          intros [(_ & _ & [_ ?])%in_mirror%listing | [? _]%in_diagonal]; [apply different, order|]; auto.
      - intros [n m]. rewrite !in_app_iff, in_prod_iff, !in_seq.
        intros [(? & ? & _)%listing | [(? & ? & _)%in_mirror%listing | ?%in_diagonal]]; lia. }
    unfold mirror, diagonal in count. rewrite !app_length, !map_length, prod_length, !seq_length in count. lia.
  Qed.

  (** The first N(N+1)/2 pairs finish the square {0..N}². *)
  Lemma early_pair N M k n m :
    (N <= M)%nat -> (N * (N + 1) <= 2 * k)%nat -> (n <= N)%nat -> (m <= N)%nat -> less leq n m ->
    In (n, m) (firstn k (pairs M)).
  Proof.
    intros [rest ->]%listing ? ? ? ?. pose proof (few_pairs N).
    rewrite firstn_app, firstn_all2 by lia. apply in_or_app. left. now apply listing.
  Qed.

  (** Among the first k pairs, those of a smaller square come first. *)
  Lemma later_pairs N M k :
    (N <= M)%nat -> exists idle, firstn k (pairs M) = firstn k (pairs N) ++ idle /\
    forall n m, In (n, m) idle -> (n <= M /\ m <= M /\ (N < n \/ N < m))%nat.
  Proof.
    intros [rest whole]%listing. eexists. split; [rewrite whole; apply firstn_app|].
    intros n m late%firstn_In. generalize (no_repeats _ _ listing M), (members _ _ listing M n m).
    rewrite whole, NoDup_app_iff, in_app_iff. intros (_ & _ & disjoint) [(? & ? & ?) _]; [auto|].
    enough (~ (n <= N /\ m <= N)%nat) by lia. intros []. apply (disjoint (n, m)); [now apply listing | easy].
  Qed.
End Pairs.
