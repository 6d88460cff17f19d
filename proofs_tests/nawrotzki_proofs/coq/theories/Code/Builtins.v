(** What the models of Python's built-ins compute. *)

From Nawrotzki Require Export Rational.Extensional Primitives.
Open Scope Q_scope.

(** * Tests *)

Lemma Qlt_bool_iff x y : (x <? y) = true <-> x < y.
Proof. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff. split; lra. Qed.

Lemma Qlt_bool_false x y : (x <? y) = false <-> y <= x.
Proof. now rewrite negb_false_iff, Qle_bool_iff. Qed.

Lemma not_true b P : (b = true <-> P) -> (negb b = true <-> ~ P).
Proof. intros <-. destruct b; cbn; intuition congruence. Qed.

Lemma all_map {A} (f : A -> bool) xs : Py.all (map f xs) = true <-> forall x, In x xs -> f x = true.
Proof.
  unfold Py.all. rewrite forallb_forall. split; intros H x I; [now apply H, in_map|].
  apply in_map_iff in I as (y & <- & I). auto.
Qed.

Lemma all_filter {A} (f c : A -> bool) xs :
  Py.all (map f (filter c xs)) = true <-> forall x, In x xs -> c x = true -> f x = true.
Proof. rewrite all_map. setoid_rewrite filter_In. firstorder. Qed.

Lemma concat_map_In {A B} (f : A -> list B) xs y :
  In y (concat (map f xs)) <-> exists x, In x xs /\ In y (f x).
Proof. rewrite <- flat_map_concat_map. apply in_flat_map. Qed.

Lemma nonempty_iff {A} (xs : list A) : Py.nonempty xs = true <-> exists x, In x xs.
Proof. destruct xs; cbn; split; eauto; [easy | now intros []]. Qed.

Lemma empty_iff {A} (xs : list A) : negb (Py.nonempty xs) = true <-> forall x, ~ In x xs.
Proof. rewrite (not_true _ _ (nonempty_iff xs)). firstorder. Qed.

Lemma nil_iff {A} (xs : list A) : xs = [] <-> forall x, ~ In x xs.
Proof. rewrite <- empty_iff. now destruct xs. Qed.

Lemma within_iff size n m : Py.within size (n, m) = true <-> (n < size /\ m < size)%nat.
Proof. unfold Py.within. cbn [fst snd]. now rewrite andb_true_iff, !Nat.ltb_lt. Qed.

Lemma all_within size pairs :
  forallb (Py.within size) pairs = true <-> forall n m, In (n, m) pairs -> (n < size /\ m < size)%nat.
Proof.
  rewrite forallb_forall. split; [intros H n m I | intros H [n m] I]; apply within_iff; auto.
Qed.

(** A comprehension that only takes its pairs apart *)
Lemma map_pair_id {A B} (xs : list (A * B)) : map (fun '(n, m) => (n, m)) xs = xs.
Proof. rewrite <- map_id. apply map_ext. now intros []. Qed.

(** * Sets of points and of pairs *)

Class Exact A `{Py.Member A} := equal_iff : forall x y : A, Py.equal x y = true <-> x = y.
#[export] Instance exact_point : Exact nat := Nat.eqb_eq.
#[export] Instance exact_pair : Exact (nat * nat).
Proof.
  intros [a b] [c d]. unfold Py.equal, Py.pair. cbn [fst snd].
  rewrite andb_true_iff, !Nat.eqb_eq. intuition congruence.
Qed.

(** The indicator of a set of points *)
Notation indicator R := (fun l : nat => Py.mem l R).

Section Sets.
  Context {A : Type} {member : Py.Member A} {exact : Exact A}.
  Implicit Types (x : A) (xs ys : list A).

  Lemma mem_iff x xs : Py.mem x xs = true <-> In x xs.
  Proof.
    unfold Py.mem. rewrite existsb_exists. setoid_rewrite equal_iff.
    split; [now intros (y & I & ->) | eauto].
  Qed.

  Lemma mem_spec x xs : reflect (In x xs) (Py.mem x xs).
  Proof. apply iff_reflect. symmetry. apply mem_iff. Qed.

  Lemma mem_false x xs : Py.mem x xs = false <-> ~ In x xs.
  Proof. destruct (mem_spec x xs); intuition congruence. Qed.

  Lemma subset_iff xs ys : Py.subset xs ys = true <-> forall x, In x xs -> In x ys.
  Proof. unfold Py.subset. rewrite forallb_forall. now setoid_rewrite mem_iff. Qed.

  Lemma set_In x xs : In x (Py.set xs) <-> In x xs.
  Proof.
    induction xs as [|y xs IH]; cbn [Py.set]; [easy|].
    destruct (mem_spec y xs); cbn; intuition (subst; auto).
  Qed.

  Lemma set_NoDup xs : NoDup (Py.set xs).
  Proof.
    induction xs as [|y xs IH]; cbn [Py.set]; [constructor|].
    destruct (mem_spec y xs); [easy|]. constructor; [now rewrite set_In | easy].
  Qed.

  Lemma set_length xs : length (Py.set xs) = length xs <-> NoDup xs.
  Proof.
    split.
    - intro E. apply (NoDup_incl_NoDup (set_NoDup xs)); [lia|]. intro. apply set_In.
    - induction 1 as [|y xs N _ IH]; cbn [Py.set]; [easy|].
      destruct (mem_spec y xs); cbn; [easy | congruence].
  Qed.

  Lemma union_In x xs ys : In x (Py.union xs ys) <-> In x xs \/ In x ys.
  Proof. unfold Py.union. now rewrite set_In, in_app_iff. Qed.

  Lemma intersection_In x xs ys : In x (Py.intersection xs ys) <-> In x xs /\ In x ys.
  Proof. unfold Py.intersection. now rewrite filter_In, mem_iff. Qed.
End Sets.

(** * Sequences *)

Lemma range_In n size : In n (Py.range size) <-> (n < size)%nat.
Proof. unfold Py.range. rewrite in_seq. lia. Qed.

Lemma range_length size : length (Py.range size) = size.
Proof. apply seq_length. Qed.

Lemma range_NoDup size : NoDup (Py.range size).
Proof. apply seq_NoDup. Qed.

Lemma range_S size : Py.range (S size) = Py.range size ++ [size].
Proof. apply seq_S. Qed.

Lemma item_range size n : (n < size)%nat -> Py.item (Py.range size) n = n.
Proof. apply seq_nth. Qed.

Lemma subset_range R size : Py.subset R (Py.range size) = true <-> forall n, In n R -> (n < size)%nat.
Proof. rewrite subset_iff. now setoid_rewrite range_In. Qed.

Lemma mem_filter_range T size n : (n < size)%nat -> Py.mem n (filter T (Py.range size)) = T n.
Proof. intro N. apply eq_true_iff_eq. rewrite mem_iff, filter_In, range_In. tauto. Qed.

Section Items.
  Context {A : Type} {junk : Py.Junk A}.
  Implicit Types xs : list A.

  Lemma item_In xs i : (i < length xs)%nat -> In (Py.item xs i) xs.
  Proof. apply nth_In. Qed.

  Lemma In_item xs x : In x xs -> exists i, (i < length xs)%nat /\ Py.item xs i = x.
  Proof. apply In_nth. Qed.

  Lemma item_map {B} {other : Py.Junk B} (f : B -> A) ys i :
    (i < length ys)%nat -> Py.item (map f ys) i = f (Py.item ys i).
  Proof.
    intro I. unfold Py.item. rewrite (nth_indep _ _ (f Py.junk)) by now rewrite map_length.
    apply map_nth.
  Qed.

  Lemma combine_In {B} {other : Py.Junk B} xs (ys : list B) x y :
    length xs = length ys ->
    In (x, y) (combine xs ys) <-> exists i, (i < length xs)%nat /\ x = Py.item xs i /\ y = Py.item ys i.
  Proof.
    intro E. split.
    - intro I. apply (In_nth _ _ (Py.junk, Py.junk)) in I as (i & I & V).
      rewrite combine_length in I. rewrite combine_nth in V by easy.
      exists i. split; [lia | now inversion V].
    - intros (i & I & -> & ->). unfold Py.item. rewrite <- combine_nth by easy.
      apply nth_In. rewrite combine_length. lia.
  Qed.
End Items.

Lemma item_tabulate {A} {junk : Py.Junk A} (f : nat -> A) size n :
  (n < size)%nat -> Py.item (map f (Py.range size)) n = f n.
Proof. intro N. now rewrite item_map, item_range by now rewrite ?range_length. Qed.

Lemma item_outside (xs : list Q) n : (length xs <= n)%nat -> Py.item xs n = 0.
Proof. apply nth_overflow. Qed.

Lemma tabulate_items {A} {junk : Py.Junk A} (xs : list A) : map (Py.item xs) (Py.range (length xs)) = xs.
Proof.
  unfold Py.range. induction xs as [|x xs IH]; [easy|]. cbn [length seq map].
  rewrite <- seq_shift, map_map. now f_equal.
Qed.

Lemma enumerate_tabulate {A} {junk : Py.Junk A} (xs : list A) :
  Py.enumerate xs = map (fun i => (i, Py.item xs i)) (Py.range (length xs)).
Proof.
  unfold Py.enumerate. rewrite <- (tabulate_items xs) at 2.
  induction (Py.range (length xs)); cbn; congruence.
Qed.

Lemma enumerate_In {A} {junk : Py.Junk A} (xs : list A) i x :
  In (i, x) (Py.enumerate xs) <-> (i < length xs)%nat /\ x = Py.item xs i.
Proof.
  rewrite enumerate_tabulate, in_map_iff. setoid_rewrite range_In.
  split; [intros (j & [= <- <-] & J) | intros [I ->]]; eauto.
Qed.

Lemma all_combine (f g : list Q) size :
  length f = size -> length g = size ->
  Py.all [(x =? y) for (x, y) in combine f g] = true <-> same size (Py.item f) (Py.item g).
Proof.
  intros <- E. rewrite all_map. split.
  - intros H n N. apply Qeq_bool_iff, (H (_, _)), (combine_In f g); eauto.
  - intros H [x y] I. apply (combine_In f g) in I as (i & I & -> & ->); [|easy].
    now apply Qeq_bool_iff, H.
Qed.

Lemma sorted_In n R : In n (Py.sorted R) <-> In n R.
Proof.
  unfold Py.sorted. rewrite filter_In, mem_iff, in_seq. split; [easy|]. intro I.
  pose proof (proj1 (list_max_le R _) (le_n _)) as H. rewrite Forall_forall in H.
  specialize (H n I). split; [lia | easy].
Qed.

Lemma sorted_NoDup R : NoDup (Py.sorted R).
Proof. apply NoDup_filter, seq_NoDup. Qed.

Lemma index_spec xs x : In x xs -> (Py.index xs x < length xs)%nat /\ Py.item xs (Py.index xs x) = x.
Proof.
  induction xs as [|y xs IH]; [easy|]. cbn [Py.index length]. intro I.
  destruct (Nat.eqb_spec y x); [split; [lia | easy]|].
  destruct IH as [L E]; [now destruct I|]. split; [lia | exact E].
Qed.

Lemma item_injective (xs : list nat) i j :
  NoDup xs -> (i < length xs)%nat -> (j < length xs)%nat -> Py.item xs i = Py.item xs j -> i = j.
Proof. intro N. now apply NoDup_nth. Qed.

Lemma NoDup_app {A} (xs ys : list A) :
  NoDup xs -> NoDup ys -> (forall x, In x xs -> ~ In x ys) -> NoDup (xs ++ ys).
Proof.
  induction 1 as [|x xs N _ IH]; intros Y D; [easy|]. cbn in *.
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma firstn_In {A} k (xs : list A) x : In x (firstn k xs) -> In x xs.
Proof. intro I. rewrite <- (firstn_skipn k xs), in_app_iff. now left. Qed.

Lemma accumulate_length {A B} (f : A -> B -> A) xs a : length (Py.accumulate f xs a) = S (length xs).
Proof. revert a. induction xs; cbn; auto. Qed.

Lemma accumulate_last {A B} {junk : Py.Junk A} (f : A -> B -> A) xs a :
  Py.last (Py.accumulate f xs a) = fold_left f xs a.
Proof.
  revert a. induction xs as [|x xs IH]; intro a; [easy|]. cbn [fold_left]. rewrite <- IH.
  now destruct xs.
Qed.

Lemma accumulate_item {A B} {junk : Py.Junk A} (f : A -> B -> A) xs a k :
  (k <= length xs)%nat -> Py.item (Py.accumulate f xs a) k = fold_left f (firstn k xs) a.
Proof.
  revert a k. induction xs as [|x xs IH]; intros a [|k] K; try easy.
  apply IH. cbn in K. lia.
Qed.

Lemma find_range (f : nat -> bool) size :
  match find f (Py.range size) with
  | Some n => (n < size)%nat /\ f n = true /\ forall l, (l < n)%nat -> f l = false
  | None => forall l, (l < size)%nat -> f l = false
  end.
Proof.
  assert (app : forall xs ys, find f (xs ++ ys) = if find f xs then find f xs else find f ys).
  { induction xs as [|x xs IH]; intro ys; cbn; [easy | now destruct (f x)]. }
  induction size as [|size IH]; [easy|]. rewrite range_S, app.
  destruct (find f (Py.range size)); [intuition|]. cbn. destruct (f size) eqn:E; [auto|].
  intros l L. destruct (Nat.eq_dec l size) as [->|]; [easy | apply IH; lia].
Qed.

Lemma find_map {A B} (f : B -> bool) (g : A -> B) xs :
  find f (map g xs) = option_map g (find (fun x => f (g x)) xs).
Proof. induction xs as [|x xs IH]; cbn; [easy | now destruct (f (g x))]. Qed.

(** * Arithmetic *)

Lemma mass_mul n m : Py.mass (n * m) == Py.mass n * Py.mass m.
Proof. unfold Py.mass. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma mass_add n m : Py.mass (n + m) == Py.mass n + Py.mass m.
Proof. unfold Py.mass. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma mass_le n m : Py.mass n <= Py.mass m <-> (n <= m)%nat.
Proof. unfold Py.mass. rewrite <- Zle_Qle. lia. Qed.

Lemma mass_nonneg n : 0 <= Py.mass n.
Proof. apply (mass_le 0). lia. Qed.

Lemma ceil_le x k : (Py.ceil x <= k)%nat <-> x <= Py.mass k.
Proof.
  unfold Py.ceil, Py.mass. split; intro H.
  - apply (Qle_trans _ _ _ (Qle_ceiling x)). rewrite <- Zle_Qle. lia.
  - apply Qceiling_resp_le in H. rewrite Qceiling_Z in H. lia.
Qed.

Lemma Sum_cons x xs : Py.sum (x :: xs) = x + Py.sum xs.
Proof. reflexivity. Qed.

Lemma Sum_app xs ys : Py.sum (xs ++ ys) == Py.sum xs + Py.sum ys.
Proof. unfold Py.sum. induction xs; cbn; lra. Qed.

Lemma Sum_tabulate f size : Py.sum (map f (Py.range size)) == sum size f.
Proof. induction size; [easy|]. rewrite range_S, map_app, Sum_app, IHsize. cbn. lra. Qed.

Lemma Sum_items xs : Py.sum xs == sum (length xs) (Py.item xs).
Proof. now rewrite <- Sum_tabulate, tabulate_items. Qed.

Lemma Sum_le {A} (f g : A -> Q) xs :
  (forall x, In x xs -> f x <= g x) -> Py.sum (map f xs) <= Py.sum (map g xs).
Proof.
  induction xs as [|x xs IH]; intro H; cbn [map]; [lra|]. rewrite !Sum_cons.
  apply Qplus_le_compat; [apply H | apply IH]; cbn in *; auto.
Qed.

Lemma Sum_ext {A} (f g : A -> Q) xs :
  (forall x, In x xs -> f x == g x) -> Py.sum (map f xs) == Py.sum (map g xs).
Proof. intro H. apply Qle_antisym; apply Sum_le; intros x I; rewrite (H x I); lra. Qed.

Lemma Sum_nonneg {A} (f : A -> Q) xs : (forall x, In x xs -> 0 <= f x) -> 0 <= Py.sum (map f xs).
Proof.
  intro H. rewrite <- (Sum_le _ _ _ H). clear. unfold Py.sum. induction xs; cbn; lra.
Qed.

Lemma Sum_set f R size :
  NoDup R -> (forall n, In n R -> (n < size)%nat) -> Py.sum (map f R) == sum_over size (indicator R) f.
Proof.
  induction 1 as [|n R N _ IH]; intro inside; [symmetry; now apply sum_over_zero|].
  cbn [map]. rewrite Sum_cons, IH, <- (sum_delta size n (f n)) by (cbn in *; auto).
  unfold sum_over. rewrite <- sum_plus. apply sum_ext. intros l _.
  change (Py.mem l (n :: R)) with ((l =? n)%nat || Py.mem l R).
  destruct (Nat.eqb_spec l n) as [->|]; cbn [orb]; [apply mem_false in N as -> |]; lra.
Qed.

Lemma Sum_pairs f (pairs : list (nat * nat)) size :
  NoDup pairs -> (forall n m, In (n, m) pairs -> (n < size /\ m < size)%nat) ->
  Py.sum (map f pairs) == sum size (row size (fun n m => if Py.mem (n, m) pairs then f (n, m) else 0)).
Proof.
  induction 1 as [|[n m] pairs N _ IH]; intro inside.
  { symmetry. apply sum_zero. intros. now apply sum_zero. }
  destruct (inside n m (or_introl eq_refl)) as [n_in m_in].
  cbn [map]. rewrite Sum_cons, IH, <- (sum_delta size n (f (n, m))) by (cbn in *; auto).
  rewrite <- sum_plus. apply sum_ext. intros i _. unfold row.
  rewrite <- (sum_delta size m (if (i =? n)%nat then _ else _)), <- sum_plus by easy.
  apply sum_ext. intros j _.
  change (Py.mem (i, j) (_ :: pairs)) with ((i =? n) && (j =? m) || Py.mem (i, j) pairs)%nat.
  points; subst; [apply mem_false in N as -> | ..]; lra.
Qed.

Lemma running_sums_item xs n : (n < length xs)%nat -> Py.item (Py.running_sums xs) n == sum (S n) (Py.item xs).
Proof.
  intro N. assert (shift : forall ys, Py.item (tl ys) n = Py.item (A := Q) ys (S n)).
  { intros []; [now destruct n | easy]. }
  unfold Py.running_sums. rewrite shift, accumulate_item by lia.
  assert (fold : forall ys a, fold_left Qplus ys a == a + Py.sum ys).
  { unfold Py.sum. induction ys as [|y ys IH]; intro a; cbn; [|rewrite IH]; lra. }
  rewrite fold, Qplus_0_l, Sum_items, firstn_length_le by lia. apply sum_ext. intros l L.
  rewrite <- (firstn_skipn (S n) xs) at 2. unfold Py.item.
  now rewrite app_nth1 by (rewrite firstn_length_le; lia).
Qed.

Lemma running_sums_length xs : length (Py.running_sums xs) = length xs.
Proof.
  unfold Py.running_sums. pose proof (accumulate_length Qplus xs 0).
  destruct (Py.accumulate _ _ _); cbn in *; lia.
Qed.

Lemma min_spec {A} (f : A -> Q) xs x :
  In x xs ->
  (forall y, In y xs -> Py.min (map f xs) <= f y) /\ exists y, In y xs /\ f y == Py.min (map f xs).
Proof.
  assert (fold : forall a ys, let x := fold_right Qmin (f a) (map f ys) in
                              (forall y, In y ys -> x <= f y) /\ exists y, In y (a :: ys) /\ f y == x).
  { intro a. induction ys as [|y ys [least (z & Z & E)]]; cbn [map fold_right]; cbv zeta.
    - split; [easy | exists a; split; [now left | easy]].
    - split; [intros w [<- | W]; [| specialize (least w W)]; qlra|].
      destruct (Q.min_spec (f y) (fold_right Qmin (f a) (map f ys))) as [[_ M] | [_ M]];
        [exists y | exists z]; (split; [cbn in *; tauto | lra]). }
  destruct xs as [|a xs]; [easy|]. intros _. destruct (fold a (a :: xs)) as [least (y & Y & E)].
  split; [exact least|]. exists y. split; [cbn in *; tauto | exact E].
Qed.

(** * Dicts *)

Lemma keys_In d p : In p (Py.keys d) <-> exists x, In (p, x) d.
Proof.
  unfold Py.keys. rewrite set_In, in_map_iff.
  split; [intros ([q x] & <- & I) | intros (x & I); exists (p, x)]; eauto.
Qed.

Lemma dict_In d (binding : nat * nat * Q) : In binding (Py.dict d) <-> In binding d.
Proof. symmetry. apply in_rev. Qed.

Lemma get_cases d p : In (p, Py.get d p) d \/ ~ In p (Py.keys d) /\ Py.get d p = 0.
Proof.
  unfold Py.get. destruct (find _ d) as [[q x]|] eqn:F.
  - apply find_some in F as [I E]. apply equal_iff in E. cbn in E. subst. now left.
  - right. split; [|easy]. rewrite keys_In. intros (x & I). apply (find_none _ _ F) in I.
    cbn [fst] in I. now rewrite (proj2 (equal_iff p p)) in I.
Qed.

Lemma get_missing d p : ~ In p (Py.keys d) -> Py.get d p = 0.
Proof. intro N. destruct (get_cases d p) as [I | []]; [destruct N; apply keys_In; eauto | easy]. Qed.

Lemma get_stored d p : In p (Py.keys d) -> In (p, Py.get d p) d.
Proof. now destruct (get_cases d p) as [| []]. Qed.

Lemma keys_merge old new p : In p (Py.keys (Py.merge old new)) <-> In p (Py.keys old) \/ In p (Py.keys new).
Proof. rewrite !keys_In. unfold Py.merge. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma get_merge old new p :
  Py.get (Py.merge old new) p = if Py.mem p (Py.keys new) then Py.get new p else Py.get old p.
Proof.
  replace (Py.mem p (Py.keys new)) with (Py.mem p (map fst new))
    by (apply eq_true_iff_eq; unfold Py.keys; now rewrite !mem_iff, set_In).
  unfold Py.get, Py.merge, Py.mem. induction new as [|[q x] new IH]; [easy|].
  cbn [app find map existsb fst]. now destruct (Py.equal p q).
Qed.

(** * The conditions under which nothing raises *)

(** Take such a condition apart, into propositions. *)
Ltac checks :=
  repeat (cbv beta iota zeta;
          match goal with
          | |- true = true => reflexivity
          | |- _ && _ = true => apply andb_true_intro; split
          | |- implb _ _ = true => apply implb_true_iff; intro
          | |- Py.all (map _ _) = true => apply all_map; intros ? ?
          | |- (let (_, _) := ?q in _) = true => destruct q
          | |- (_ <? _)%nat = true => apply Nat.ltb_lt
          | |- (_ <=? _)%nat = true => apply Nat.leb_le
          | |- (_ =? _)%nat = true => apply Nat.eqb_eq
          | |- Qle_bool _ _ = true => apply Qle_bool_iff
          | |- Qeq_bool _ _ = true => apply Qeq_bool_iff
          | |- Py.subset _ (Py.range _) = true => apply subset_range; intros ? ?
          end).
