(** * Sums of summable families over any index type

    [auto with summable] proves that a combination of summable families is summable. *)

From Nawrotzki Require Export Real.Basics.
Local Open Scope R_scope.

Create HintDb summable.

(** The family with the value c at a, and 0 elsewhere. *)
Definition point {I} (a : I) (c : R) : I -> R := restrict (fun i => i = a) (fun _ => c).

Section Summable.
  Context {I : Type}.
  Implicit Types (f g : I -> R) (l : list I).

  Lemma summable_bounded f C :
    (forall l, NoDup l -> finite_sum (fun i => Rabs (f i)) l <= C) -> summable f.
  Proof. intros bounded. exists C. intros s (l & distinct & ->). auto. Qed.

  Lemma summable_bound f :
    summable f -> exists C, forall l, NoDup l -> finite_sum (fun i => Rabs (f i)) l <= C.
  Proof. intros [C bounded]. exists C. intros l distinct. apply bounded. now exists l. Qed.

  Lemma summable_le f g : summable g -> (forall i, Rabs (f i) <= Rabs (g i)) -> summable f.
  Proof.
    intros [C bounded]%summable_bound below. apply (summable_bounded f C). intros l distinct.
    eapply Rle_trans; [|apply (bounded l distinct)]. now apply finite_sum_le.
  Qed.

  Lemma summable_ext f g : summable g -> (forall i, f i = g i) -> summable f.
  Proof. now intros ? ->%functional_extensionality. Qed.

  Lemma summable_plus f g : summable f -> summable g -> summable (fun i => f i + g i).
  Proof.
    intros [C f_bound]%summable_bound [D g_bound]%summable_bound.
    apply (summable_bounded _ (C + D)). intros l distinct.
    apply Rle_trans with (finite_sum (fun i => Rabs (f i) + Rabs (g i)) l).
    - apply finite_sum_le. intros. apply Rabs_triang.
    - rewrite finite_sum_plus. apply Rplus_le_compat; auto.
  Qed.

  Lemma summable_scale c f : summable f -> summable (fun i => c * f i).
  Proof.
    intros [C bounded]%summable_bound. apply (summable_bounded _ (Rabs c * C)). intros l distinct.
    rewrite (finite_sum_ext _ (fun i => Rabs c * Rabs (f i))) by (intros; apply Rabs_mult).
    rewrite finite_sum_scale. apply Rmult_le_compat_l; auto using Rabs_pos.
  Qed.

  Lemma summable_opp f : summable f -> summable (fun i => - f i).
  Proof. intros f_sum. apply (summable_le _ f f_sum). intros. piecewise. Qed.

  Lemma summable_minus f g : summable f -> summable g -> summable (fun i => f i - g i).
  Proof. intros. now apply summable_plus, summable_opp. Qed.

  Lemma summable_abs f : summable f -> summable (fun i => Rabs (f i)).
  Proof. intros f_sum. apply (summable_le _ f f_sum). intros. piecewise. Qed.

  Lemma summable_positive_part f : summable f -> summable (fun i => Rmax (f i) 0).
  Proof. intros f_sum. apply (summable_le _ f f_sum). intros. piecewise. Qed.

  Lemma summable_restrict U f : summable f -> summable (restrict U f).
  Proof.
    intros f_sum. apply (summable_le _ f f_sum). intros. unfold restrict. cases; piecewise.
  Qed.

  Lemma summable_finite f : finitely_supported f -> summable f.
  Proof.
    intros [l support]. destruct (common_list l l) as (L & distinct & inside & _).
    apply (summable_bounded _ (finite_sum (fun i => Rabs (f i)) L)). intros l' distinct'.
    destruct (common_list L l') as (both & distinct_both & has_L & has_l').
    rewrite <- (finite_sum_sublist _ L both), <- (finite_sum_sublist _ l' both) by easy.
    apply finite_sum_le. intros i _. unfold restrict. cases; try piecewise.
    replace (f i) with 0; [piecewise|]. apply NNPP. intros nonzero. auto.
  Qed.

  Lemma summable_zero : summable (fun _ : I => 0).
  Proof. apply summable_finite. now exists []. Qed.

  Lemma summable_point (a : I) c : summable (point a c).
  Proof.
    apply summable_finite. exists [a]. intros i. unfold point, restrict. cases; simpl; auto.
  Qed.

  Lemma has_sum_summable f s : has_sum f s -> summable f.
  Proof. now intros []. Qed.
End Summable.

Lemma distribution_summable mu : distribution mu -> summable mu.
Proof. now intros [_ []]. Qed.

#[export] Hint Resolve summable_plus summable_scale summable_opp summable_minus summable_abs
  summable_positive_part summable_restrict summable_zero summable_point : summable.
#[export] Hint Immediate distribution_summable : summable.

(** Close a goal that says that something is summable. *)
Ltac summable := solve [auto 7 with summable nocore].

Section Sum.
  Context {I : Type}.
  Implicit Types (f g : I -> R) (l : list I) (U V : I -> Prop).

  (** ** The sum is the limit of the finite sums *)

  Definition tends f s : Prop := forall eps, 0 < eps ->
    exists l0, forall l, NoDup l -> incl l0 l -> - eps <= finite_sum f l - s <= eps.

  Lemma tends_supremum f :
    summable f -> (forall i, 0 <= f i) -> tends f (supremum (finite_sums f)).
  Proof.
    intros f_sum nonnegative eps positive.
    assert (lub : is_lub (finite_sums f) (supremum (finite_sums f))).
    { apply supremum_lub; [|exists 0, []; split; [constructor|easy]].
      replace f with (fun i => Rabs (f i)); [exact f_sum|].
      extensionality i. now apply Rabs_pos_eq. }
    destruct (lub_approached _ _ eps lub positive) as (s & (l0 & distinct0 & ->) & near).
    exists l0. intros l distinct inside.
    pose proof (finite_sum_incl f l0 l nonnegative distinct0 distinct inside).
    enough (finite_sum f l <= supremum (finite_sums f)) by lra. apply lub. now exists l.
  Qed.

  Lemma tends_plus f g s t : tends f s -> tends g t -> tends (fun i => f i + g i) (s + t).
  Proof.
    intros f_tends g_tends eps positive.
    destruct (f_tends (eps / 2)) as [lf f_near], (g_tends (eps / 2)) as [lg g_near]; try lra.
    exists (lf ++ lg). intros l distinct [has_lf has_lg]%incl_app_inv. rewrite finite_sum_plus.
    specialize (f_near l distinct has_lf). specialize (g_near l distinct has_lg). lra.
  Qed.

  Lemma tends_scale c f s : tends f s -> tends (fun i => c * f i) (c * s).
  Proof.
    intros f_tends eps positive. pose proof (Rabs_pos c).
    destruct (f_tends (eps / (Rabs c + 1))) as [l0 near]; [apply Rdiv_lt_0_compat; lra|].
    exists l0. intros l distinct inside. apply abs_le.
    rewrite finite_sum_scale, <- Rmult_minus_distr_l, Rabs_mult.
    replace eps with ((Rabs c + 1) * (eps / (Rabs c + 1))) by (field; lra).
    apply Rmult_le_compat; try apply Rabs_pos; [lra|]. apply abs_le. auto.
  Qed.

  Lemma tends_le f g s t : tends f s -> tends g t -> (forall i, f i <= g i) -> s <= t.
  Proof.
    intros f_tends g_tends below. apply le_epsilon. intros eps positive.
    destruct (f_tends (eps / 2)) as [lf f_near], (g_tends (eps / 2)) as [lg g_near]; try lra.
    destruct (common_list lf lg) as (l & distinct & has_lf & has_lg).
    specialize (f_near l distinct has_lf). specialize (g_near l distinct has_lg).
    pose proof (finite_sum_le f g l (fun i _ => below i)). lra.
  Qed.

  Lemma sum_tends f : summable f -> tends f (sum f).
  Proof.
    intros f_sum.
    replace f with (fun i => Rmax (f i) 0 + -1 * Rmax (- f i) 0) at 1
      by (extensionality i; piecewise).
    unfold sum. rewrite (ltac:(intros; ring) : forall x y, x - y = x + -1 * y).
    apply tends_plus; [|apply tends_scale]; apply tends_supremum; try summable;
      intros; apply Rmax_r.
  Qed.

  Lemma sum_unique f s : summable f -> tends f s -> sum f = s.
  Proof.
    intros f_tends%sum_tends other.
    apply Rle_antisym; apply (tends_le f f); auto using Rle_refl.
  Qed.

  (** ** Linearity and comparison *)

  Lemma sum_ext f g : (forall i, f i = g i) -> sum f = sum g.
  Proof. now intros ->%functional_extensionality. Qed.

  Lemma sum_add f g : summable f -> summable g -> sum (fun i => f i + g i) = sum f + sum g.
  Proof. intros. apply sum_unique; [summable|]. auto using tends_plus, sum_tends. Qed.

  Lemma sum_scale c f : summable f -> sum (fun i => c * f i) = c * sum f.
  Proof. intros. apply sum_unique; [summable|]. auto using tends_scale, sum_tends. Qed.

  Lemma sum_opp f : summable f -> sum (fun i => - f i) = - sum f.
  Proof.
    intros. rewrite (sum_ext _ (fun i => -1 * f i)), sum_scale by (easy || intros; ring). ring.
  Qed.

  Lemma sum_minus f g : summable f -> summable g -> sum (fun i => f i - g i) = sum f - sum g.
  Proof. intros. unfold Rminus. now rewrite sum_add, sum_opp by summable. Qed.

  Lemma sum_le f g : summable f -> summable g -> (forall i, f i <= g i) -> sum f <= sum g.
  Proof. intros ? ?. apply tends_le; now apply sum_tends. Qed.

  Lemma sum_abs f : summable f -> Rabs (sum f) <= norm f.
  Proof.
    intros. apply abs_le. unfold norm. rewrite <- sum_opp by summable.
    split; apply sum_le; try summable; intros; piecewise.
  Qed.

  (** A bound on all finite sums bounds the sum. *)
  Lemma sum_le_bound f C : summable f -> (forall l, NoDup l -> finite_sum f l <= C) -> sum f <= C.
  Proof.
    intros f_sum bounded. apply le_epsilon. intros eps positive.
    destruct (sum_tends f f_sum eps positive) as [l0 near].
    destruct (common_list l0 l0) as (l & distinct & inside & _).
    specialize (near l distinct inside). specialize (bounded l distinct). lra.
  Qed.

  (** ** Finite support *)

  Lemma sum_finite f l : NoDup l -> (forall i, f i <> 0 -> In i l) -> sum f = finite_sum f l.
  Proof.
    intros distinct support. apply sum_unique; [apply summable_finite; now exists l|].
    intros eps positive. exists l. intros l' distinct' inside.
    rewrite <- (finite_sum_sublist f l l'), (finite_sum_ext (restrict _ f) f); try easy; [lra|].
    intros i _. unfold restrict. cases; [easy|]. apply NNPP. auto.
  Qed.

  Lemma sum_zero f : (forall i, f i = 0) -> sum f = 0.
  Proof. intros zero. apply (sum_finite f []); [constructor|]. intros i. now rewrite zero. Qed.

  Lemma sum_single f a : (forall i, i <> a -> f i = 0) -> sum f = f a.
  Proof.
    intros zero. rewrite (sum_finite f [a]); simpl; [lra|now repeat constructor|].
    intros i nonzero. left. apply NNPP. auto.
  Qed.

  Lemma sum_point (a : I) c : sum (point a c) = c.
  Proof. rewrite (sum_single _ a); intros; unfold point, restrict; now cases. Qed.

  Lemma sum_on_list f l : NoDup l -> sum_on (fun i => In i l) f = finite_sum f l.
  Proof.
    intros distinct. unfold sum_on. rewrite (sum_finite _ l distinct).
    - now apply finite_sum_sublist.
    - intros i. unfold restrict. now cases.
  Qed.

  (** ** Nonnegative families *)

  Lemma sum_nonnegative f : summable f -> (forall i, 0 <= f i) -> 0 <= sum f.
  Proof. intros. rewrite <- (sum_zero (fun _ => 0)) by easy. apply sum_le; auto with summable. Qed.

  Lemma sum_on_le_sum U f : summable f -> (forall i, 0 <= f i) -> sum_on U f <= sum f.
  Proof.
    intros f_sum nonnegative. apply sum_le; try summable. intros i. unfold restrict.
    cases; auto. lra.
  Qed.

  Lemma finite_sum_le_sum f l :
    summable f -> (forall i, 0 <= f i) -> NoDup l -> finite_sum f l <= sum f.
  Proof. intros. rewrite <- sum_on_list by easy. now apply sum_on_le_sum. Qed.

  Lemma term_le_sum f a : summable f -> (forall i, 0 <= f i) -> f a <= sum f.
  Proof.
    intros. replace (f a) with (finite_sum f [a]) by (simpl; lra).
    apply finite_sum_le_sum; try easy. now repeat constructor.
  Qed.

  Lemma summable_nonnegative f C :
    (forall i, 0 <= f i) -> (forall l, NoDup l -> finite_sum f l <= C) -> summable f.
  Proof.
    intros nonnegative bounded. apply (summable_bounded f C). intros l distinct.
    rewrite (finite_sum_ext _ f); auto using Rabs_pos_eq.
  Qed.

  Lemma sum_le_equal f g : summable f -> summable g -> (forall i, f i <= g i) ->
    sum f = sum g -> forall i, f i = g i.
  Proof.
    intros f_sum g_sum below equal i.
    assert (gap : g i - f i <= sum (fun i => g i - f i)).
    { apply (term_le_sum (fun i => g i - f i)); [summable|]. intros j. specialize (below j). lra. }
    rewrite sum_minus in gap by easy. specialize (below i). lra.
  Qed.

  (** ** Sums over sets *)

  Lemma sum_on_ext U V f g :
    (forall i, U i <-> V i) -> (forall i, U i -> f i = g i) -> sum_on U f = sum_on V g.
  Proof.
    intros same equal. apply sum_ext. intros i. specialize (same i). unfold restrict.
    cases; auto; tauto.
  Qed.

  Lemma sum_on_all U f : (forall i, f i <> 0 -> U i) -> sum_on U f = sum f.
  Proof.
    intros support. apply sum_ext. intros i. unfold restrict. cases; [easy|]. apply NNPP. auto.
  Qed.

  Lemma sum_on_none U f : (forall i, U i -> f i = 0) -> sum_on U f = 0.
  Proof. intros zero. apply sum_zero. intros i. unfold restrict. cases; auto. Qed.

  Lemma sum_on_plus U f g : summable f -> summable g ->
    sum_on U (fun i => f i + g i) = sum_on U f + sum_on U g.
  Proof.
    intros. unfold sum_on. rewrite <- sum_add by summable. apply sum_ext. intros i.
    unfold restrict. cases; lra.
  Qed.

  Lemma sum_on_minus U f g : summable f -> summable g ->
    sum_on U (fun i => f i - g i) = sum_on U f - sum_on U g.
  Proof.
    intros. unfold sum_on. rewrite <- sum_minus by summable. apply sum_ext. intros i.
    unfold restrict. cases; lra.
  Qed.

  Lemma sum_on_le U f g : summable f -> summable g -> (forall i, U i -> f i <= g i) ->
    sum_on U f <= sum_on U g.
  Proof.
    intros ? ? below. apply sum_le; try summable. intros i. unfold restrict. cases; auto. lra.
  Qed.

  (** A sum over a larger set is larger, if the terms that it gains are not negative. *)
  Lemma sum_on_subset U V f : summable f -> (forall i, U i -> V i) ->
    (forall i, V i -> ~ U i -> 0 <= f i) -> sum_on U f <= sum_on V f.
  Proof.
    intros ? inside gained. apply sum_le; try summable. intros i. specialize (inside i).
    unfold restrict. cases; auto; (lra || tauto).
  Qed.

  Lemma sum_on_point U a c : sum_on U (point a c) = if decide (U a) then c else 0.
  Proof. unfold sum_on. rewrite (sum_single _ a); intros; unfold point, restrict; now cases. Qed.

  Lemma sum_on_singleton f a : sum_on (fun i => i = a) f = f a.
  Proof. unfold sum_on. rewrite (sum_single _ a); intros; unfold restrict; now cases. Qed.

  Lemma sum_on_union U V f : summable f ->
    sum_on (fun i => U i \/ V i) f + sum_on (fun i => U i /\ V i) f = sum_on U f + sum_on V f.
  Proof.
    intros. unfold sum_on. rewrite <- !sum_add by summable. apply sum_ext. intros i.
    unfold restrict. cases; (lra || tauto).
  Qed.

  Lemma sum_split U f : summable f -> sum f = sum_on U f + sum_on (fun i => ~ U i) f.
  Proof.
    intros. unfold sum_on. rewrite <- sum_add by summable. apply sum_ext. intros i.
    unfold restrict. cases; (lra || tauto).
  Qed.

  (** ** The ℓ¹ norm *)

  Lemma norm_nonnegative f : summable f -> 0 <= norm f.
  Proof. intros. apply sum_nonnegative; [summable|]. intros. apply Rabs_pos. Qed.

  Lemma norm_of_nonnegative f : (forall i, 0 <= f i) -> norm f = sum f.
  Proof. intros. apply sum_ext. auto using Rabs_pos_eq. Qed.

  Lemma term_le_norm f i : summable f -> Rabs (f i) <= norm f.
  Proof. intros. apply (term_le_sum (fun i => Rabs (f i))); [summable|auto using Rabs_pos]. Qed.

  Lemma sum_on_abs U f : summable f -> Rabs (sum_on U f) <= norm f.
  Proof.
    intros. eapply Rle_trans; [apply sum_abs; summable|]. apply sum_le; try summable.
    intros i. unfold restrict. cases; piecewise.
  Qed.

  Lemma norm_triangle f g h : summable f -> summable g -> summable h ->
    (forall i, Rabs (f i) <= Rabs (g i) + Rabs (h i)) -> norm f <= norm g + norm h.
  Proof. intros. unfold norm. rewrite <- sum_add by summable. now apply sum_le; try summable. Qed.

  Lemma distance_nonnegative f g : summable f -> summable g -> 0 <= distance f g.
  Proof. intros. apply norm_nonnegative. summable. Qed.

  Lemma distance_symmetric f g : distance f g = distance g f.
  Proof. apply sum_ext. intros. apply Rabs_minus_sym. Qed.

  Lemma distance_triangle f g h : summable f -> summable g -> summable h ->
    distance f h <= distance f g + distance g h.
  Proof. intros. apply norm_triangle; try summable. intros. piecewise. Qed.

  Lemma term_distance f g i : summable f -> summable g -> Rabs (f i - g i) <= distance f g.
  Proof. intros. apply (term_le_norm (fun i => f i - g i)). summable. Qed.

  Lemma sum_distance f g : summable f -> summable g -> Rabs (sum f - sum g) <= distance f g.
  Proof. intros. rewrite <- sum_minus by easy. apply sum_abs. summable. Qed.

  Lemma sum_on_distance U f g : summable f -> summable g ->
    Rabs (sum_on U f - sum_on U g) <= distance f g.
  Proof. intros. rewrite <- sum_on_minus by easy. apply sum_on_abs. summable. Qed.

  (** ** Tails *)

  Lemma small_tail f eps : summable f -> 0 < eps ->
    exists l, NoDup l /\ sum_on (fun i => ~ In i l) f <= eps.
  Proof.
    intros f_sum positive. destruct (sum_tends f f_sum eps positive) as [l0 near].
    destruct (common_list l0 l0) as (l & distinct & inside & _). exists l. split; [easy|].
    specialize (near l distinct inside).
    rewrite (sum_split (fun i => In i l) f), sum_on_list in near by easy. lra.
  Qed.

  (** Dominated convergence. *)
  Lemma dominated_convergence (fs : nat -> I -> R) f g : summable g ->
    (forall k i, Rabs (fs k i - f i) <= g i) -> (forall i, Un_cv (fun k => fs k i) (f i)) ->
    Un_cv (fun k => distance (fs k) f) 0.
  Proof.
    intros g_sum below limits eps positive.
    destruct (small_tail g (eps / 2) g_sum) as (l & distinct & tail); [lra|].
    destruct (finite_sum_limit (fun k i => Rabs (fs k i - f i)) (fun _ => 0) l) with (eps / 2)
      as [N head]; [|lra|].
    { intros i e e_positive. destruct (limits i e e_positive) as [N near]. exists N. intros k late.
      unfold R_dist. rewrite Rminus_0_r, Rabs_Rabsolu. now apply near. }
    exists N. intros k late. specialize (head k late). rewrite finite_sum_zero in head.
    assert (gap_sum : summable (fun i => fs k i - f i)).
    { apply (summable_le _ g g_sum). intros i. eapply Rle_trans; [apply below|apply Rle_abs]. }
    pose proof (norm_nonnegative _ gap_sum) as nonnegative.
    pose proof (sum_on_le (fun i => ~ In i l) _ g (summable_abs _ gap_sum) g_sum
                  (fun i _ => below k i)).
    unfold R_dist, distance, norm in *.
    rewrite (sum_split (fun i => In i l)), sum_on_list in * by summable.
    apply Rabs_def2 in head. apply Rabs_def1; lra.
  Qed.

  (** A finite sum of summable families. *)
  Lemma sum_finite_sum {J} (F : J -> I -> R) (js : list J) : (forall j, summable (F j)) ->
    has_sum (fun i => finite_sum (fun j => F j i) js) (finite_sum (fun j => sum (F j)) js).
  Proof.
    intros each. induction js as [|j js [rest_sum rest]]; simpl.
    - split; [summable|now apply sum_zero].
    - split; [summable|]. now rewrite sum_add, rest.
  Qed.
End Sum.

(** ** Families over ℕ: the sum is the limit of the partial sums *)

Lemma partial_sums_limit (f : nat -> R) :
  summable f -> Un_cv (fun N => finite_sum f (seq 0 N)) (sum f).
Proof.
  intros f_sum eps positive. destruct (sum_tends f f_sum (eps / 2)) as [l0 near]; [lra|].
  destruct (list_below l0) as [N below]. exists N. intros k late.
  enough (- (eps / 2) <= finite_sum f (seq 0 k) - sum f <= eps / 2) by (apply Rabs_def1; lra).
  apply near; [apply seq_NoDup|]. intros n inside%below. apply in_seq. lia.
Qed.

Lemma summable_partial_sums (f : nat -> R) C :
  (forall n, 0 <= f n) -> (forall N, finite_sum f (seq 0 N) <= C) -> summable f.
Proof.
  intros nonnegative bounded. apply (summable_nonnegative f C nonnegative). intros l distinct.
  destruct (list_below l) as [N below]. eapply Rle_trans; [|apply (bounded N)].
  apply finite_sum_incl; auto using seq_NoDup. intros n inside%below. apply in_seq. lia.
Qed.

Lemma has_sum_limit (f : nat -> R) s :
  (forall n, 0 <= f n) -> Un_cv (fun N => finite_sum f (seq 0 N)) s -> has_sum f s.
Proof.
  intros nonnegative limit. assert (f_sum : summable f).
  { apply (summable_partial_sums f s nonnegative).
    apply (growing_ineq (fun N => finite_sum f (seq 0 N))); [|easy].
    intros N. rewrite finite_sum_seq. specialize (nonnegative N). lra. }
  split; [easy|]. exact (UL_sequence _ _ _ (partial_sums_limit f f_sum) limit).
Qed.

(** The mass from N on. *)
Lemma sum_tail (f : nat -> R) N : summable f ->
  sum_on (fun n => N <= n)%nat f = sum f - finite_sum f (seq 0 N).
Proof.
  intros f_sum. rewrite (sum_split (fun n => In n (seq 0 N)) f), sum_on_list
    by auto using seq_NoDup.
  ring_simplify. apply sum_on_ext; [|easy]. intros n. rewrite in_seq. lia.
Qed.

Lemma infinite_sum_partial_sums (f : nat -> R) s :
  infinite_sum f s <-> Un_cv (fun N => finite_sum f (seq 0 N)) s.
Proof.
  assert (same : forall N, sum_f_R0 f N = finite_sum f (seq 0 (S N))).
  { induction N as [|N step]; rewrite finite_sum_seq; [|rewrite <- step]; simpl; lra. }
  split; intros limit eps positive; destruct (limit eps positive) as [N near].
  - exists (S N). intros [|k] late; [lia|]. rewrite <- same. apply near. lia.
  - exists N. intros k late. rewrite same. apply near. lia.
Qed.

(** The masses ½, ¼, ⅛, … *)
Definition geometric (n : nat) : R := (/ 2) ^ S n.

Lemma geometric_positive n : 0 < geometric n.
Proof. apply pow_lt. lra. Qed.

Lemma geometric_partial_sums N : finite_sum geometric (seq 0 N) = 1 - (/ 2) ^ N.
Proof.
  induction N as [|N step]; [|rewrite finite_sum_seq, step; unfold geometric]; simpl; lra.
Qed.

Lemma geometric_distribution : distribution geometric.
Proof.
  assert (nonnegative : forall n, 0 <= geometric n) by (left; apply geometric_positive).
  split; [easy|]. apply has_sum_limit; [easy|]. intros eps positive.
  destruct (pow_lt_1_zero (/ 2)) with eps as [N near]; [piecewise|easy|].
  exists N. intros k late. specialize (near k late). rewrite geometric_partial_sums.
  unfold R_dist. piecewise.
Qed.
