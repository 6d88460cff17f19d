(** What the models of [FiniteOrder], [Measure] and [Matrix] compute. *)

From Nawrotzki Require Export Code.Builtins.

(** * Orders *)

Section Paths.
  Variable pairs : list (nat * nat).
  Notation path := (FiniteOrder.path pairs).

  Lemma path_S k n m : path (S k) n m = true <-> path k n m = true \/ path k n k = true /\ path k k m = true.
  Proof. cbn. destruct (path k n m), (path k n k); intuition congruence. Qed.

  Lemma path_short k n m : n = m \/ In (n, m) pairs -> path k n m = true.
  Proof.
    intro H. induction k; [|apply path_S; auto].
    cbn [FiniteOrder.path]. now rewrite orb_true_iff, Nat.eqb_eq, mem_iff.
  Qed.

  Lemma path_least (P : nat -> nat -> Prop) :
    (forall n, P n n) -> (forall n m, In (n, m) pairs -> P n m) -> (forall n l m, P n l -> P l m -> P n m) ->
    forall k n m, path k n m = true -> P n m.
  Proof.
    intros refl one trans. induction k as [|k IH]; intros n m; [|rewrite path_S; intros [|[]]; eauto].
    cbn [FiniteOrder.path]. rewrite orb_true_iff, Nat.eqb_eq, mem_iff. intros [->|]; auto.
  Qed.

  Lemma path_trans k : forall n l m, (l < k)%nat -> path k n l = true -> path k l m = true -> path k n m = true.
  Proof.
    induction k as [|k IH]; intros n l m L; [lia|]. rewrite !path_S.
    destruct (Nat.eq_dec l k) as [->|]; [tauto|]. assert (l < k)%nat by lia.
    intros [|[]] [|[]]; eauto.
  Qed.
End Paths.

Lemma points_In order n : In n (FiniteOrder.points order) <-> (n < FiniteOrder.size order)%nat.
Proof. apply range_In. Qed.

Lemma square_In order n m :
  In (n, m) (list_prod (FiniteOrder.points order) (FiniteOrder.points order))
  <-> (n < FiniteOrder.size order /\ m < FiniteOrder.size order)%nat.
Proof. now rewrite in_prod_iff, !points_In. Qed.

Lemma leq_refl order n : FiniteOrder.leq order n n = true.
Proof. apply path_short. now left. Qed.

Lemma leq_pair order n m : In (n, m) (FiniteOrder.pairs order) -> FiniteOrder.leq order n m = true.
Proof. intro. apply path_short. now right. Qed.

(** ≼ is the least reflexive and transitive relation that holds the pairs. *)
Lemma leq_least order (P : nat -> nat -> Prop) :
  (forall n, P n n) -> (forall n m, In (n, m) (FiniteOrder.pairs order) -> P n m) ->
  (forall n l m, P n l -> P l m -> P n m) -> forall n m, FiniteOrder.leq order n m = true -> P n m.
Proof. intros refl one trans. now apply path_least. Qed.

Lemma less_iff order n m : FiniteOrder.less order n m = true <-> less (FiniteOrder.leq order) n m.
Proof. unfold FiniteOrder.less, less. now rewrite andb_true_iff, negb_true_iff, Nat.eqb_neq. Qed.

Lemma valid_iff order :
  FiniteOrder.valid order = true <->
  (forall n m, In (n, m) (FiniteOrder.pairs order) -> (n < FiniteOrder.size order /\ m < FiniteOrder.size order)%nat) /\
  forall n m, (n < FiniteOrder.size order)%nat -> (m < FiniteOrder.size order)%nat ->
              FiniteOrder.leq order n m = true -> FiniteOrder.leq order m n = true -> n = m.
Proof.
  unfold FiniteOrder.valid. rewrite andb_true_iff, all_within, forallb_forall. apply and_iff_compat_l.
  unfold FiniteOrder.less. split.
  - intros H n m N M up down. specialize (H (n, m)). rewrite square_In in H. cbv beta iota in H.
    rewrite up, down in H. destruct (Nat.eqb_spec n m); [easy | now discriminate H].
  - intros H [n m] [N M]%square_In. specialize (H n m N M).
    destruct (Nat.eqb_spec n m), (FiniteOrder.leq order n m), (FiniteOrder.leq order m n); tauto.
Qed.

Lemma generators_In order n m :
  In (n, m) (FiniteOrder.generators order) <-> In (n, m) (FiniteOrder.pairs order) /\ n <> m.
Proof. unfold FiniteOrder.generators. now rewrite set_In, filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma successors_length order : length (FiniteOrder.successors order) = FiniteOrder.size order.
Proof. unfold FiniteOrder.successors. rewrite map_length. apply range_length. Qed.

Lemma above_length order : length (FiniteOrder.above order) = FiniteOrder.size order.
Proof. unfold FiniteOrder.above. rewrite map_length. apply range_length. Qed.

Lemma above_item order n :
  (n < FiniteOrder.size order)%nat ->
  Py.item (FiniteOrder.above order) n = filter (FiniteOrder.leq order n) (FiniteOrder.points order).
Proof. apply (item_tabulate (fun n => filter (FiniteOrder.leq order n) _)). Qed.

Lemma subsets_In xs R : In R (FiniteOrder.subsets xs) -> NoDup xs -> NoDup R /\ incl R xs.
Proof.
  revert R. induction xs as [|x xs IH]; intros R I N; [now destruct I as [<- | []]|].
  apply NoDup_cons_iff in N as [X N]. apply in_app_iff in I as [I | (T & <- & I)%in_map_iff];
    destruct (IH _ I N) as [distinct inside].
  - auto using incl_tl.
  - split; [constructor; auto | auto using incl_cons, incl_tl, in_eq].
Qed.

Lemma subsets_filter T xs : In (filter T xs) (FiniteOrder.subsets xs).
Proof. induction xs as [|x xs IH]; cbn; [auto|]. apply in_app_iff. destruct (T x); auto using in_map. Qed.

Section Upsets.
  Variable order : FiniteOrder.t.
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).

  Lemma upsets_In R :
    In R (FiniteOrder.upsets order) ->
    NoDup R /\ (forall n, In n R -> (n < size)%nat) /\ upward_closed size leq (indicator R).
  Proof.
    intros [I closed]%filter_In. apply subsets_In in I as [distinct inside]; [|apply range_NoDup].
    split; [easy|]. split; [intros n I; now apply points_In, inside|].
    intros n m N M up I%mem_iff. rewrite forallb_forall in closed. specialize (closed n I).
    rewrite above_item, subset_iff in closed by easy. apply mem_iff, closed, filter_In.
    now rewrite points_In.
  Qed.

  Lemma upsets_inside R n : In R (FiniteOrder.upsets order) -> In n R -> (n < size)%nat.
  Proof. intro I. now apply upsets_In. Qed.

  Lemma upsets_complete T :
    upward_closed size leq T -> In (filter T (FiniteOrder.points order)) (FiniteOrder.upsets order).
  Proof.
    intro closed. apply filter_In. split; [apply subsets_filter|]. apply forallb_forall.
    intros n [N%points_In I]%filter_In. rewrite above_item, subset_iff by easy.
    intros m [M up]%filter_In. apply filter_In. split; [easy|]. apply points_In in M.
    now apply (closed n m).
  Qed.

  Lemma of_upset mu R :
    In R (FiniteOrder.upsets order) -> Measure.of mu R == sum_over size (indicator R) (Py.item mu).
  Proof. intros (distinct & inside & _)%upsets_In. now apply Sum_set. Qed.

  Lemma of_filter mu T : Measure.of mu (filter T (FiniteOrder.points order)) == sum_over size T (Py.item mu).
  Proof.
    unfold Measure.of. rewrite (Sum_set _ _ size).
    - apply sum_over_ext; [apply mem_filter_range | easy].
    - apply NoDup_filter, range_NoDup.
    - now intros n [N%points_In _]%filter_In.
  Qed.

  Hypothesis valid : FiniteOrder.valid order = true.

  Lemma pairs_inside n m : In (n, m) (FiniteOrder.pairs order) -> (n < size /\ m < size)%nat.
  Proof. now apply valid_iff. Qed.

  Lemma leq_inside n m : leq n m = true -> n = m \/ (n < size /\ m < size)%nat.
  Proof. revert n m. apply leq_least; [auto | auto using pairs_inside | lia]. Qed.

  (** The constructor gives a partial order. Each point past [size] is related to itself only. *)
  Lemma valid_partial_order : partial_order leq.
  Proof.
    split; [apply leq_refl | split].
    - intros n m up down. destruct (leq_inside n m up) as [|[]]; [easy | now apply (valid_iff order)].
    - intros n m l up further. destruct (leq_inside n m up) as [-> | []]; [easy|].
      now apply (path_trans _ _ n m l).
  Qed.

  Lemma successors_In n m :
    (n < size)%nat ->
    In m (Py.item (FiniteOrder.successors order) n) <-> In (n, m) (FiniteOrder.pairs order) /\ n <> m.
  Proof.
    intro N. unfold FiniteOrder.successors. unfold FiniteOrder.points at 2.
    rewrite item_tabulate, filter_In, mem_iff, generators_In, points_In by easy.
    pose proof (pairs_inside n m). tauto.
  Qed.

  (** It is enough to look at the successors. *)
  Lemma closed_successors R :
    (forall n, In n R -> (n < size)%nat) ->
    upward_closed size leq (indicator R)
    <-> forall n m, In n R -> In m (Py.item (FiniteOrder.successors order) n) -> In m R.
  Proof.
    intro inside. split.
    - intros closed n m I [P _]%successors_In; [|auto]. destruct (pairs_inside n m P).
      apply mem_iff, (closed n m); auto using leq_pair. now apply mem_iff.
    - intros H n m _ _. rewrite !mem_iff. revert n m.
      apply (leq_least order (fun n m => In n R -> In m R)); [easy | | auto].
      intros n m P I. destruct (Nat.eq_dec n m) as [<-|]; [easy|]. apply (H n m I), successors_In; auto.
  Qed.
End Upsets.

(** * Matrices *)

Notation stored A := (Py.keys (Matrix.entries A)).

(** The constructor has made [A], with this size. *)
Definition sized (size : nat) (A : Matrix.t) : Prop := Matrix.valid A = true /\ Matrix.size A = size.

Lemma sized_iff size A :
  sized size A <-> (forall n m, In (n, m) (stored A) -> (n < size /\ m < size)%nat) /\ Matrix.size A = size.
Proof. unfold sized, Matrix.valid. rewrite all_within. split; now intros [H <-]. Qed.

Lemma entry_cases A n m : In (n, m) (stored A) \/ Matrix.entry A n m = 0.
Proof. destruct (mem_spec (n, m) (stored A)); [now left | right; now apply get_missing]. Qed.

Lemma support_In A n m : In (n, m) (Matrix.support A) <-> ~ Matrix.entry A n m == 0.
Proof.
  unfold Matrix.support. rewrite filter_In, (not_true _ _ (Qeq_bool_iff _ _)). split; [easy|].
  intro H. split; [|easy]. destruct (entry_cases A n m) as [|E]; [easy | destruct H; now rewrite E].
Qed.

Lemma support_NoDup A : NoDup (Matrix.support A).
Proof. apply NoDup_filter, set_NoDup. Qed.

Lemma row_sums_length A : length (Matrix.row_sums A) = Matrix.size A.
Proof. unfold Matrix.row_sums. now rewrite map_length, range_length. Qed.

Lemma column_sums_length A : length (Matrix.column_sums A) = Matrix.size A.
Proof. unfold Matrix.column_sums. now rewrite map_length, range_length. Qed.

Section Sized.
  Context {size : nat} {A : Matrix.t} (made : sized size A).

  Lemma stored_inside n m : In (n, m) (stored A) -> (n < size /\ m < size)%nat.
  Proof. now apply sized_iff. Qed.

  Lemma entry_outside n m : (size <= n \/ size <= m)%nat -> Matrix.entry A n m = 0.
  Proof. intro. destruct (entry_cases A n m) as [I%stored_inside|]; [lia | easy]. Qed.

  Lemma support_inside n m : In (n, m) (Matrix.support A) -> (n < size /\ m < size)%nat.
  Proof. intros [I _]%filter_In. now apply stored_inside. Qed.

  Lemma row_sums_item n : (n < size)%nat -> Py.item (Matrix.row_sums A) n = row size (Matrix.entry A) n.
  Proof. destruct made as [_ <-]. apply item_tabulate. Qed.

  Lemma column_sums_item n : (n < size)%nat -> Py.item (Matrix.column_sums A) n = column size (Matrix.entry A) n.
  Proof. destruct made as [_ <-]. apply item_tabulate. Qed.

  Lemma row_sums_same : same size (Py.item (Matrix.row_sums A)) (row size (Matrix.entry A)).
  Proof. intros n N. now rewrite row_sums_item. Qed.

  Lemma column_sums_same : same size (Py.item (Matrix.column_sums A)) (column size (Matrix.entry A)).
  Proof. intros n N. now rewrite column_sums_item. Qed.

  Lemma values_sum : Py.sum (Matrix.values A) == sum size (row size (Matrix.entry A)).
  Proof.
    unfold Matrix.values. rewrite (Sum_pairs _ _ size (set_NoDup _) stored_inside).
    apply sum_ext. intros n _. apply sum_ext. intros m _.
    destruct (mem_spec (n, m) (Py.set (map fst (Matrix.entries A)))) as [|N]; [easy|].
    unfold Matrix.entry, Matrix.get. now rewrite get_missing.
  Qed.
End Sized.
