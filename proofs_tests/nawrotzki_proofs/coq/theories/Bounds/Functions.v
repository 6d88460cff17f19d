(** * What each function of bounds.py computes, in the words of Statements/Bounds.v

    In this folder, only this file unfolds generated code.
    Each lemma is named after the Python function. *)

From Nawrotzki Require Export Code.Bounds Bridge.Approximants.
From Nawrotzki Require Export Statements.Bounds.
Open Scope R_scope.

Lemma values_real unit size A : sized size A ->
  real unit (Py.sum (Matrix.values A)) = total (real_matrix unit A).
Proof.
  intros made. unfold total. rewrite (matrix_lift _ size), total_lift by easy.
  apply real_equal, (values_sum made).
Qed.

(** ** C *)

Lemma residual_ok nu A : residual'ok nu A = true.
Proof. reflexivity. Qed.

Lemma residual_real unit size nu A : (0 < unit)%Q -> sized size A -> length nu = size ->
  real unit (residual nu A) = distance (column (real_matrix unit A)) (real_measure unit nu).
Proof.
  intros positive made long. unfold residual, Measure.distance.
  rewrite (matrix_lift _ size), (measure_lift _ size), column_lift, (distance_lift positive) by easy.
  rewrite (column_sums_size made), long, Nat.max_id.
  apply real_equal, apart_ext; [apply (column_sums_same made)|easy].
Qed.

Section Problem.
  Variable problem : CountableProblem.t.
  Notation unit := (CountableProblem.unit problem).
  Notation mu := (real_masses unit (CountableProblem.mu problem)).
  Notation nu := (real_masses unit (CountableProblem.nu problem)).
  Hypothesis positive : (0 < unit)%Q.

  Lemma l1_bound_real N k A : sized (N + 1) A ->
    real unit (l1_bound problem k A) = cut_bound mu nu N k (real_matrix unit A).
  Proof.
    intros made. unfold l1_bound, cut_bound. rewrite (proj2 made), Nat.add_sub. cbv zeta.
    rewrite real_plus, real_scale, (residual_real _ (N + 1)) by auto using cut_length.
    rewrite <- cut_real, <- epsilon_real, Q2R_mass, mult_INR, pow_INR by easy.
    replace (INR 3) with 3 by (simpl; lra). simpl. lra.
  Qed.

  (** ** D *)

  Lemma tau_ok N : tau'ok problem N = true.
  Proof. reflexivity. Qed.

  Lemma tau_real N : real unit (Generated.tau problem N) = tau mu nu N.
  Proof.
    unfold Generated.tau, tau, beyond, Py.range.
    rewrite real_minus, real_double, (real_unit positive), real_Sum, Nat.add_1_r.
    rewrite (finite_sum_ext _ (fun n => mu n + nu n)), finite_sum_plus by (intros; apply real_plus). lra.
  Qed.

  Section Framed.
    Context {leq N prefix} (order : partial_order leq) (given : is_prefix leq N prefix).

    Lemma framed_sizes : FiniteOrder.size (frame_order problem prefix) = (N + 3)%nat /\
      length (frame_mu problem prefix) = (N + 3)%nat /\ length (frame_nu problem prefix) = (N + 3)%nat.
    Proof.
      destruct given as (_ & size & _). unfold frame_order, frame_mu, frame_nu, framed, FiniteOrder.points.
      cbn [fst snd FiniteOrder.size]. rewrite !app_length, !map_length, range_length, size. simpl. lia.
    Qed.

    Lemma framed_masses : real_measure unit (frame_mu problem prefix) = framed_mu mu N /\
                          real_measure unit (frame_nu problem prefix) = framed_nu nu N.
    Proof.
      assert (rest : forall mass,
        real unit (unit - Py.sum (map mass (Py.range (S N)))) = beyond (real_masses unit mass) N)
        by (intros; now rewrite real_minus, (real_unit positive), real_Sum).
      assert (item : forall (mass : nat -> Q) a b n, Py.item (map mass (Py.range (S N)) ++ [a] ++ [b]) n =
        if (n <? S N)%nat then mass n else if (n =? N + 1)%nat then a else if (n =? N + 2)%nat then b else 0%Q).
      { intros mass a b n. unfold Py.item. destruct (Nat.ltb_spec n (S N)).
        - rewrite app_nth1 by now rewrite map_length, range_length. now apply item_tabulate.
        - rewrite app_nth2; rewrite map_length, range_length; [|easy].
          destruct (n - S N)%nat as [|[|[|]]] eqn:?; cases; (lia || easy). }
      unfold frame_mu, frame_nu, framed, FiniteOrder.points. destruct given as (_ & -> & _). cbn [fst snd].
      split; extensionality n; unfold real_measure; unfold real_masses at 1; rewrite item;
        unfold framed_mu, framed_nu, with_rest; cases; auto using real_0; lia.
    Qed.

    Lemma framed_agree : agree (N + 3) (framed_leq leq N) (FiniteOrder.leq (frame_order problem prefix)).
    Proof.
      destruct given as (valid & size & same). intros n m has_n has_m. unfold frame_order.
      destruct (valid_partial_order _ (framed_valid problem prefix valid)) as (_ & _ & transitive).
      pose proof (fun n m given => leq_pair _ n m (proj2 (framed_pairs problem prefix n m) given)) as joined.
      rewrite size in joined. split.
      - assert (below : forall n m, FiniteOrder.leq prefix n m = true ->
                        FiniteOrder.leq (fst (fst (framed problem prefix))) n m = true).
        { apply leq_least; [apply leq_refl| |eauto]. intros a b ?.
          destruct (Nat.eq_dec a b) as [->|]; [apply leq_refl|]. apply joined. left. now apply generators_In. }
        intros [->|[(? & ? & ?)|frame]]; [apply leq_refl|now apply below, same|].
        destruct (Nat.eq_dec n m) as [->|]; [apply leq_refl|].
        assert (n <= N \/ m <= N \/ N < n /\ N < m)%nat as [|[|]] by lia;
          [| |apply (transitive n O m)]; apply joined; right; lia.
      - intros [up|]%framed_leq_cases; [|right; right; lia|easy].
        destruct (leq_inside _ valid _ _ up); [now left|]. apply same in up; [|lia..].
        right. left. split; [lia|split; [lia|easy]].
    Qed.
  End Framed.

  Lemma inner_matrix_keys N x n m : In (n, m) (stored (inner_matrix problem N x)) <->
    (n <= N /\ m <= N)%nat /\ (In (n, m) (stored x) \/ n = m).
  Proof.
    unfold inner_matrix. cbn [Matrix.entries]. rewrite keys_merge, 2 keys_In. split.
    - intros [(a & ([] & [= -> -> _] & [? ?%Nat.leb_le]%filter_In)%dict_In%in_map_iff)
             |(a & (l & [= <- <- _] & ?%range_In)%dict_In%in_map_iff)]; (split; [lia|auto]).
    - intros [? [| <-]]; [left|right]; eexists; apply dict_In, in_map_iff.
      + exists (n, m). rewrite filter_In, Nat.leb_le. repeat split; (easy || lia).
      + exists n. rewrite range_In. split; [easy|lia].
  Qed.

  Lemma inner_matrix_sized N x : sized (N + 1) (inner_matrix problem N x).
  Proof. apply sized_iff. split; [|easy]. intros n m [? _]%inner_matrix_keys. lia. Qed.

  Lemma inner_matrix_ok N x : inner_matrix'ok problem N x = true.
  Proof. apply inner_matrix_sized. Qed.

  Lemma inner_matrix_real N x n m : real_matrix unit (inner_matrix problem N x) n m =
    inside N (fun n m => if (n =? m)%nat then Rmin (mu n) (nu n) else real_matrix unit x n m) n m.
  Proof.
    unfold real_matrix, inside. pose proof (inner_matrix_keys N x n m) as keys.
    destruct (mem_spec (n, m) (stored (inner_matrix problem N x))) as [there|missing].
    - destruct (proj1 keys there) as [? _]. revert there.
      unfold Matrix.entry, Matrix.get at 1, inner_matrix. cbn [Matrix.entries].
      rewrite keys_merge, get_merge. set (kept := Py.dict (map _ (Py.range _))).
      destruct (mem_spec (n, m) (Py.keys kept)) as [found%get_stored|other].
      + apply dict_In, in_map_iff in found as (l & [= -> <- value] & _). rewrite <- value.
        cases; try lia. intros _. apply (real_min positive).
      + intros [found%get_stored|]; [|easy].
        apply dict_In, in_map_iff in found as ([] & [= -> -> value] & _). rewrite <- value.
        cases; try (easy || lia). subst m. destruct other. apply keys_In. eexists.
        apply dict_In, in_map_iff. exists n. rewrite range_In. split; [easy|lia].
    - destruct (entry_cases (inner_matrix problem N x) n m) as [| ->]; [easy|].
      destruct (entry_cases x n m) as [| ->]; cases; rewrite ?real_0; try easy;
        destruct missing; apply keys; (split; [lia|auto]).
  Qed.

  Lemma entry_cap_real n m doubt : real unit (entry_cap problem n m doubt) =
    if CountableProblem.leq problem n m then Rmax 0 (Rmin (mu n - nu n) (nu m - mu m) + real unit doubt) else 0.
  Proof.
    unfold entry_cap. destruct (CountableProblem.leq problem n m); cbn [negb]; [|apply real_0].
    now rewrite (real_max positive), real_plus, (real_min positive), !real_minus, real_0.
  Qed.

  Section Inner.
    Context {N A} (made : sized (N + 1) A).
    Notation X := (real_matrix unit A).

    Lemma lower_matrix_sized : sized (N + 1) (lower_matrix problem A).
    Proof.
      apply sized_iff. split; [|apply made]. intros n m there. apply (stored_inside made).
      apply keys_merge in there as [|(x & ([] & [= <- <-] & [? _]%filter_In)%dict_In%in_map_iff)%keys_In];
        easy.
    Qed.

    Lemma lower_matrix_required : (forall n, 0 <= X n n) -> lower_matrix'requires problem A = true.
    Proof.
      intros diagonal. unfold lower_matrix'requires, lower_matrix'require_1. rewrite (proj2 made).
      checks; [lia|]. apply (real_nonnegative positive), diagonal.
    Qed.

    Lemma lower_matrix_real : 0 <= tau mu nu N ->
      real_matrix unit (lower_matrix problem A) = lowered X (tau mu nu N).
    Proof.
      intros nonnegative. apply matrix_ext. intros n m. unfold real_matrix, lowered.
      rewrite lower_matrix_entry, (proj2 made), Nat.add_sub. cases; [easy|]. cbn [negb andb].
      destruct (mem_spec (n, m) (stored A)).
      - now rewrite (real_max positive), real_0, real_minus, tau_real.
      - destruct (entry_cases A n m) as [| ->]; [easy|]. rewrite real_0. piecewise.
    Qed.

    Lemma interval_real n m doubt : let bounds := interval problem A n m doubt in
      let room := Rmin (mu n - nu n) (nu m - mu m) + real unit doubt in
      (real unit (fst bounds), real unit (snd bounds)) =
      if (n =? m)%nat then (X n m, X n m + real unit doubt)
      else if CountableProblem.leq problem n m
           then (Rmax 0 (X n m - tau mu nu N), Rmax 0 (Rmin (X n m + tau mu nu N) room)) else (0, 0).
    Proof.
      unfold interval. rewrite (proj2 made), Nat.add_sub. cases; [cbn; now rewrite real_plus|].
      destruct (CountableProblem.leq problem n m); cbn [negb fst snd]; [|now rewrite real_0].
      now rewrite !(real_max positive), (real_min positive), !real_plus, (real_min positive),
        !real_minus, real_0, tau_real.
    Qed.

    Lemma inner_bound_real : real unit (inner_bound problem A) = frame_bound mu nu N X.
    Proof.
      unfold inner_bound, frame_bound. rewrite (proj2 made), Nat.add_sub, map_pair_id.
      set (moved := filter _ _). cbv zeta.
      rewrite real_plus, real_minus, real_scale, (real_unit positive), (values_real _ _ _ made), tau_real.
      rewrite Q2R_mass, mult_INR.
      enough (K N X = Nat.min (length (pi_1 moved)) (length (pi_2 moved))) as -> by (simpl; lra).
      assert (in_moved : forall n m, In (n, m) moved <-> off_diagonal X n m <> 0).
      { intros n m. unfold moved, off_diagonal, real_matrix.
        rewrite filter_In, support_In, (real_eq positive), real_0. cases; simpl; intuition easy. }
      assert (within : forall n m, In (n, m) moved -> (n <= N /\ m <= N)%nat)
        by (intros n m [?%(support_inside made) _]%filter_In; lia).
      assert (counts : forall points (P : nat -> Prop), NoDup points ->
        (forall n, In n points <-> P n) -> (forall n, In n points -> (n <= N)%nat) -> count N P = length points).
      { intros points P distinct same small.
        apply Permutation.Permutation_length, Permutation.NoDup_Permutation;
          [apply NoDup_filter, seq_NoDup|easy|].
        intros n. rewrite filter_In, in_seq, decide_true, <- same. specialize (small n). intuition lia. }
      unfold K. f_equal; apply counts; try apply set_NoDup; intros n; rewrite ?pi_1_In, ?pi_2_In;
        (now setoid_rewrite in_moved) || now intros [? ?%within].
    Qed.
  End Inner.
End Problem.

(** ** F *)

Lemma from_below_scaled value r : (0 <= r)%Q -> 0 <= Q2R r /\ (1 + Q2R r) * Q2R (from_below value r) = Q2R value.
Proof.
  intros sign. rewrite <- RMicromega.Q2R_0, <- RMicromega.Q2R_1, <- Q2R_plus, <- Q2R_mult.
  split; [now apply Qle_Rle|now apply Qeq_eqR, from_below_value].
Qed.

Lemma from_below_real : f_from_below.
Proof.
  intros value r x sign near%abs_le. split; [now apply from_below_ok|].
  destruct (from_below_scaled value r sign) as [real_sign scaled].
  apply Rmult_le_reg_l with (1 + Q2R r); lra.
Qed.

Lemma from_below_least : f_from_below_least.
Proof.
  intros value r r_sign value_sign least. destruct (from_below_scaled value r r_sign) as [real_sign scaled].
  assert (nonnegative : 0 <= least) by (rewrite <- RMicromega.Q2R_0; now apply Qle_Rle, from_below_nonnegative).
  split; [now apply from_below_ok|]. split; [easy|]. split; [|intros x near; now apply from_below_real].
  pose proof (Rmult_le_pos _ _ real_sign nonnegative). fold least in scaled. piecewise.
Qed.
