(** Tables and their loops, slices, bits, and sorted lists. *)

From Coq Require Export Sorted Permutation.
From Nawrotzki Require Export Code.Builtins.

Lemma put_length {A} (xs : list A) i x : length (Py.put xs i x) = length xs.
Proof. revert i. induction xs; intros []; cbn; auto. Qed.

Lemma put_item {A} {junk : Py.Junk A} (xs : list A) i x j :
  Py.item (Py.put xs i x) j = if ((j =? i) && (j <? length xs))%nat then x else Py.item xs j.
Proof.
  revert i j. induction xs as [|y xs IH]; intros [|i] [|j]; try easy; [|apply IH].
  cbn [length]. now rewrite andb_false_r.
Qed.

Lemma zeros_item size i : Py.item (repeat 0%nat size) i = 0%nat.
Proof. apply nth_repeat. Qed.

(** An invariant of a loop speaks of the items that are done. *)
Lemma loop_keeps {T X} (I : list X -> T -> Prop) f xs t :
  I [] t -> (forall done x rest t, xs = done ++ x :: rest -> I done t -> I (done ++ [x]) (f t x)) ->
  I xs (fold_left f xs t).
Proof.
  intro start. induction xs as [|x xs IH] using rev_ind; intro kept; [easy|]. rewrite fold_left_app.
  apply (kept xs x []), IH; [easy|]. intros done y rest u ->. apply (kept _ _ (rest ++ [x])).
  now rewrite <- app_assoc.
Qed.

Lemma loop_invariant {T X} (I : T -> Prop) f (xs : list X) t :
  I t -> (forall x t, In x xs -> I t -> I (f t x)) -> I (fold_left f xs t).
Proof. intros start kept. apply (loop_keeps (fun _ => I)); [easy|]. intros done x rest u ->. apply kept, in_elt. Qed.

Lemma loop_length {A X} f (xs : list X) (t : list A) :
  (forall t x, length (f t x) = length t) -> length (fold_left f xs t) = length t.
Proof. intro kept. apply loop_invariant; congruence. Qed.

Lemma loop_ok {A X} ok f (xs : list X) (t : list A) :
  (forall t x, length (f t x) = length t) -> (forall u x, In x xs -> length u = length t -> ok u x = true) ->
  Py.accumulate_ok ok f xs t = true.
Proof.
  intro kept. revert t. induction xs as [|x xs IH]; intros t fine; [easy|]. cbn in *.
  rewrite fine, IH; auto. intros u y ?. rewrite kept. auto.
Qed.

(** One round of a loop leaves the length of its table alone. *)
Ltac same_length :=
  intros; cbv beta zeta;
  repeat match goal with
         | |- context [match ?x with _ => _ end] => destruct x
         | |- _ => rewrite put_length
         end; reflexivity.

Lemma slice_items {A} {junk : Py.Junk A} (xs : list A) a b :
  Py.slice xs a b = map (Py.item xs) (Py.between a (Nat.min b (length xs))).
Proof.
  unfold Py.slice, Py.between. revert a b. induction xs as [|x xs IH]; intros a b.
  { now rewrite skipn_nil, firstn_nil, Nat.min_0_r. }
  destruct b as [|b]; [easy|]. cbn [length Nat.min]. destruct a as [|a]; cbn [Nat.sub skipn firstn seq map].
  - f_equal. specialize (IH 0%nat b). rewrite !Nat.sub_0_r in IH. now rewrite <- seq_shift, map_map.
  - now rewrite IH, <- seq_shift, map_map.
Qed.

Lemma between_In a b k : In k (Py.between a b) <-> (a <= k < b)%nat.
Proof. unfold Py.between. rewrite in_seq. lia. Qed.

Lemma slice_In {A} {junk : Py.Junk A} (xs : list A) a b x :
  In x (Py.slice xs a b) <-> exists k, Py.item xs k = x /\ (a <= k < b /\ k < length xs)%nat.
Proof. rewrite slice_items, in_map_iff. setoid_rewrite between_In. split; intros (k & ? & ?); exists k; split; (easy || lia). Qed.

Lemma lowest_le xs k : In k xs -> (Py.lowest xs <= k)%nat.
Proof.
  unfold Py.lowest. generalize (hd 0%nat xs). intro d. induction xs as [|x xs IH]; [easy|].
  cbn. intros [-> | ?%IH]; lia.
Qed.

Lemma list_max_ge xs k : In k xs -> (k <= list_max xs)%nat.
Proof. revert k. apply Forall_forall, list_max_le, le_n. Qed.

Lemma sorted_pairs_In n m R : In (n, m) (Py.sorted_pairs R) <-> In (n, m) R.
Proof.
  unfold Py.sorted_pairs. rewrite filter_In, mem_iff, in_prod_iff, !sorted_In. split; [easy|]. intro I.
  now generalize (in_map fst _ _ I), (in_map snd _ _ I).
Qed.

Lemma bit_test bits i : (0 <? Nat.land (Nat.shiftr bits i) 1)%nat = Nat.testbit bits i.
Proof.
  change (Nat.testbit bits i) with (Nat.testbit bits (0 + i)).
  rewrite (Nat.land_ones _ 1), <- Nat.shiftr_spec', <- Nat.bit0_mod. now destruct (Nat.testbit _ _).
Qed.

(** * Sorted lists *)

Section Sorted.
  Context {A : Type} (R : A -> A -> Prop).

  Lemma sorted_app xs ys :
    StronglySorted R (xs ++ ys)
    <-> StronglySorted R xs /\ StronglySorted R ys /\ forall x y, In x xs -> In y ys -> R x y.
  Proof.
    induction xs as [|a xs IH]; cbn; [intuition constructor|]. split.
    - intros [(? & ? & ?)%IH [? above]%Forall_app]%StronglySorted_inv. rewrite Forall_forall in above.
      split; [now constructor|]. split; [easy|]. intros x y [<- | ?]; auto.
    - intros ([]%StronglySorted_inv & ? & ?). constructor; [apply IH; auto|].
      apply Forall_app. split; [easy | apply Forall_forall; auto].
  Qed.

  Lemma sorted_filter f xs : StronglySorted R xs -> StronglySorted R (filter f xs).
  Proof.
    induction 1 as [|x xs _ IH above]; cbn; [constructor|]. destruct (f x); [|easy].
    constructor; [easy|]. revert above. apply incl_Forall, incl_filter.
  Qed.

  Lemma sorted_all xs : (forall x y, In x xs -> In y xs -> R x y) -> StronglySorted R xs.
  Proof. induction xs; cbn; constructor; [|apply Forall_forall]; auto. Qed.

  Lemma sorted_rev xs : StronglySorted (fun x y => R y x) xs -> StronglySorted R (rev xs).
  Proof.
    induction 1 as [|x xs _ IH above]; [constructor|]. apply sorted_app. rewrite Forall_forall in above.
    split; [easy|]. split; [repeat constructor|]. intros y z ?%in_rev [<- | []]. auto.
  Qed.

  Lemma sorted_blocks (block : nat -> list A) a count :
    (forall k, (a <= k < a + count)%nat -> StronglySorted R (block k)) ->
    (forall k l x y, (a <= k < l)%nat -> (l < a + count)%nat -> In x (block k) -> In y (block l) -> R x y) ->
    StronglySorted R (concat (map block (seq a count))).
  Proof.
    revert a. induction count as [|count IH]; intros a within across; [constructor|]. apply sorted_app.
    split; [apply within; lia|]. split; [apply IH; intros; [apply within | apply (across k l)]; (easy || lia)|].
    intros x y ? (l & ?%in_seq & ?)%concat_map_In. apply (across a l); (easy || lia).
  Qed.

  Lemma sorted_tabulate (f : nat -> A) size :
    (forall k l, (k < l < size)%nat -> R (f k) (f l)) -> StronglySorted R (map f (Py.range size)).
  Proof.
    induction size as [|size IH]; intro rising; [constructor|]. rewrite range_S, map_app. apply sorted_app.
    split; [apply IH; intros; apply rising; lia|]. split; [repeat constructor|].
    intros x y (k & <- & ?%range_In)%in_map_iff [<- | []]. apply rising. lia.
  Qed.

  Lemma sorted_items {junk : Py.Junk A} xs k l :
    StronglySorted R xs -> (k < l < length xs)%nat -> R (Py.item xs k) (Py.item xs l).
  Proof.
    intro sorted. revert k l. induction sorted as [|x xs _ IH above]; intros k [|l]; cbn [length]; try lia.
    rewrite Forall_forall in above. intro. destruct k as [|k]; [apply above, (item_In xs l) | apply (IH k l)]; lia.
  Qed.
End Sorted.

Lemma sort_exists (key : nat -> nat) xs :
  exists ys, Permutation xs ys /\ StronglySorted (fun x y => key x <= key y)%nat ys.
Proof.
  induction xs as [|x xs (ys & same & sorted)]; [exists []; split; constructor|].
  exists (filter (fun y => key y <=? key x)%nat ys ++ x :: filter (fun y => negb (key y <=? key x)%nat) ys). split.
  - apply Permutation_cons_app. rewrite same. clear. induction ys as [|y ys IH]; cbn; [easy|].
    destruct (_ <=? _)%nat; cbn; [now constructor | now apply Permutation_cons_app].
  - apply sorted_app. split; [now apply sorted_filter|]. split.
    + constructor; [now apply sorted_filter|]. apply Forall_forall. intros y [_ ?%negb_true_iff%Nat.leb_gt]%filter_In. lia.
    + intros y z [_ ?%Nat.leb_le]%filter_In [<- | [_ ?%negb_true_iff%Nat.leb_gt]%filter_In]; lia.
Qed.
