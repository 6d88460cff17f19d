(** checker.py: with no tolerance, an answer is accepted if and only if it is right. *)

From Nawrotzki Require Export Rational.Checker Code.Totals.

Notation harmless findings := (forall f, In f findings -> Finding.actual f == Finding.expected f).

Lemma _differences_In clause sums wanted size f :
  length sums = size -> length wanted = size ->
  In f (_differences clause sums wanted)
  <-> exists n, (n < size)%nat /\ ~ Py.item sums n == Py.item wanted n /\
                f = Finding.make clause [n] (Py.item sums n) (Py.item wanted n).
Proof.
  intros E F. unfold _differences.
  assert (arcs : Py.enumerate (combine sums wanted)
                 = [(n, (Py.item sums n, Py.item wanted n)) for n in Py.range size]).
  { rewrite (enumerate_tabulate (junk := (0, 0))), combine_length, E, F, Nat.min_id.
    apply map_ext. intro n. f_equal. apply combine_nth. congruence. }
  rewrite arcs, in_map_iff. split.
  - intros (? & <- & [(n & <- & N%range_In)%in_map_iff differ]%filter_In). exists n.
    now apply (not_true _ _ (Qeq_bool_iff _ _)) in differ.
  - intros (n & N%range_In & differ & ->). exists (n, (Py.item sums n, Py.item wanted n)).
    split; [easy|]. apply filter_In. split; [apply in_map_iff; eauto|].
    now apply (not_true _ _ (Qeq_bool_iff _ _)).
Qed.

Lemma _differences_harmless clause sums wanted size :
  length sums = size -> length wanted = size ->
  harmless (_differences clause sums wanted) <-> same size (Py.item sums) (Py.item wanted).
Proof.
  intros E F. setoid_rewrite (_differences_In _ _ _ _ _ E F). split.
  - intros H n N. destruct (Qeq_dec (Py.item sums n) (Py.item wanted n)); [easy|].
    apply (H (Finding.make clause [n] _ _)). eauto.
  - intros H f (n & N & _ & ->). now apply H.
Qed.

Lemma _differences_nil clause sums wanted size :
  length sums = size -> length wanted = size ->
  _differences clause sums wanted = [] <-> same size (Py.item sums) (Py.item wanted).
Proof.
  intros E F. split; [intro H; apply (_differences_harmless clause); [easy.. | now rewrite H]|].
  intro H. apply nil_iff. intros f (n & N & [] & _)%(_differences_In _ _ _ _ _ E F). auto.
Qed.

(** * Couplings *)

Lemma errors_vanish findings :
  Py.sum [Qabs (Finding.actual f - Finding.expected f) for f in findings] <= 0 <-> harmless findings.
Proof.
  induction findings as [|g findings IH]; [easy|]. cbn [map In]. rewrite Sum_cons.
  pose proof (Sum_nonneg (fun f => Qabs (Finding.actual f - Finding.expected f)) findings
                         (fun _ _ => Qabs_nonneg _)) as rest.
  set (total := Py.sum _) in *. clearbody total. split.
  - intros H f [<- | I]; [|apply IH; [|easy]]; clear IH; qlra.
  - intro H. assert (total <= 0) by (apply IH; auto). specialize (H g (or_introl eq_refl)). clear IH. qlra.
Qed.

Lemma clauses_nil clauses :
  concat [[f for f in findings] for findings in clauses
          if (0 <? Py.sum [Qabs (Finding.actual f - Finding.expected f) for f in findings])] = []
  <-> Forall (fun findings => harmless findings) clauses.
Proof.
  induction clauses as [|findings clauses IH]; [easy|]. rewrite Forall_cons_iff, <- IH, <- errors_vanish.
  cbn [filter]. destruct (Qle_bool _ 0) eqn:E; cbn [negb]; [apply Qle_bool_iff in E; tauto|].
  rewrite <- Qle_bool_iff, E. now destruct findings.
Qed.

Lemma check_coupling_support A : [p for (p, x) in Py.items (Matrix.entries A) if negb (x =? 0)] = Matrix.support A.
Proof.
  unfold Py.items, Matrix.support, Matrix.get. induction (Py.keys _) as [|p keys IH]; cbn [map filter]; [easy|].
  destruct (negb _); cbn [map]; congruence.
Qed.

Section Coupling.
  Variables (order : FiniteOrder.t) (mu nu : list Q) (A : Matrix.t) (unit : Q).
  Notation size := (FiniteOrder.size order).
  Hypotheses (mu_long : length mu = size) (nu_long : length nu = size) (made : sized size A).

  Lemma check_coupling_ok tolerance : check_coupling'ok order mu nu A unit tolerance = true.
  Proof.
    unfold check_coupling'ok, _differences'ok. cbv zeta. rewrite check_coupling_support, (row_sums_size made), (column_sums_size made).
    checks; [apply all_within, (support_inside made) | easy..].
  Qed.

  Lemma check_coupling_iff :
    check_coupling order mu nu A unit 0 = []
    <-> coupling size (FiniteOrder.leq order) unit (Py.item mu) (Py.item nu) (Matrix.entry A).
  Proof.
    unfold check_coupling. cbv zeta. rewrite check_coupling_support, clauses_nil, !Forall_cons_iff, Forall_nil_iff.
    rewrite (_differences_harmless _ _ _ _ (row_sums_size made) mu_long),
      (_differences_harmless _ _ _ _ (column_sums_size made) nu_long).
    rewrite <- (all_combine _ _ _ (row_sums_size made) mu_long), <- (all_combine _ _ _ (column_sums_size made) nu_long).
    fold (has_row_sums A mu) (has_column_sums A nu). rewrite (has_row_sums_iff made), (has_column_sums_iff made) by easy.
    match goal with |- ?signs /\ ?total /\ ?support /\ _ <-> _ =>
      assert (S : signs <-> forall n m, 0 <= Matrix.entry A n m);
      [| assert (T : total <-> sum size (row size (Matrix.entry A)) == unit);
         [| assert (U : support <-> upwards size (FiniteOrder.leq order) (Matrix.entry A))]]
    end.
    - split.
      + intros H n m. destruct (entry_cases A n m) as [I | ->]; [|easy]. apply Qnot_lt_le. intro negative.
        enough (Matrix.entry A n m == 0) by lra. eapply (H (Finding.make _ _ _ _)), in_map_iff.
        exists ((n, m), Matrix.entry A n m). split; [reflexivity|]. apply filter_In.
        split; [apply in_map_iff; now exists (n, m) | now apply Qlt_bool_iff].
      + intros H f (? & <- & [([n m] & <- & _)%in_map_iff negative%Qlt_bool_iff]%filter_In)%in_map_iff.
        now destruct (Qlt_not_le _ _ negative (H n m)).
    - rewrite <- (values_sum made). split; [intro H; apply (H _ (in_eq _ _)) | now intros H f [<- | []]].
    - unfold FiniteOrder.unrelated. split.
      + intros H n m _ _ mass. destruct (FiniteOrder.leq order n m) eqn:E; [easy|]. case mass.
        eapply (H (Finding.make _ _ _ _)), in_map_iff. exists (n, m). split; [reflexivity|].
        rewrite set_In, filter_In, support_In. cbn [fst snd]. now rewrite E.
      + intros H f ([n m] & <- & I)%in_map_iff. apply set_In, filter_In in I as [I E].
        destruct (support_inside made n m I). apply support_In in I. cbn [fst snd] in E. now rewrite H in E.
    - rewrite S, T, U, <- nonnegative_entries, (nonnegative_matrix made). unfold coupling, distribution2. tauto.
  Qed.
End Coupling.

(** * Flows *)

Lemma check_flow_ok pairs mu nu flow :
  length pairs = length flow -> length mu = length nu ->
  (forall n m, In (n, m) pairs -> (n < length mu /\ m < length mu)%nat) -> check_flow'ok pairs mu nu flow = true.
Proof.
  intros. unfold check_flow'ok, _differences'ok. rewrite net_outflow_length, net_outflow_ok by easy.
  checks; rewrite ?map_length, ?combine_length; lia.
Qed.

Lemma check_flow_iff pairs mu nu flow :
  length mu = length nu ->
  check_flow pairs mu nu flow = []
  <-> (forall p x, In (p, x) (combine pairs flow) -> 0 <= x) /\
      same (length mu) (Py.item (net_outflow (length mu) pairs flow)) (fun l => Py.item mu l - Py.item nu l).
Proof.
  intro E. unfold check_flow. cbv zeta.
  set (excess := map _ (combine mu nu)).
  assert (long : length excess = length mu) by (unfold excess; rewrite map_length, combine_length; lia).
  assert (value : forall l, (l < length mu)%nat -> Py.item excess l = Py.item mu l - Py.item nu l).
  { intros l L. unfold excess. rewrite (item_map (other := (0, 0))) by (rewrite combine_length; lia).
    unfold Py.item, Py.junk. now rewrite combine_nth. }
  assert (app_nil : forall a b : list Finding.t, a ++ b = [] <-> a = [] /\ b = []) by (intros [] ?; cbn; easy).
  rewrite app_nil, (_differences_nil _ _ _ (length mu)), nil_iff;
    [| apply net_outflow_length | easy].
  split; intros [signs balance]; split; try (intros l L; now rewrite (balance l L), value).
  - intros p x I. apply Qnot_lt_le. intro. eapply signs, in_map_iff. exists (p, x).
    split; [reflexivity|]. now rewrite filter_In, Qlt_bool_iff.
  - intros f ([p x] & _ & [I%signs ?%Qlt_bool_iff]%filter_In)%in_map_iff. lra.
Qed.

Lemma check_flow_dominance leq pairs mu nu flow :
  length mu = length nu -> (forall n m, In (n, m) pairs -> (n < length mu /\ m < length mu)%nat) ->
  check_flow pairs mu nu flow = [] -> (forall n m, In (n, m) pairs -> leq n m = true) ->
  dominance (length mu) leq (Py.item mu) (Py.item nu).
Proof.
  intros long inside accepted up R closed. apply (check_flow_iff _ _ _ _ long) in accepted as [signs balance].
  apply (net_outflow_closed _ _ pairs flow) in closed.
  - rewrite (sum_over_same _ _ _ _ balance), sum_over_minus in closed. lra.
  - intros n m x I. pose proof (in_combine_l _ _ _ _ I) as P. destruct (inside n m P). eauto 6.
Qed.

(** * Witnesses *)

Section Refusal.
  Variables (order : FiniteOrder.t) (mu nu : list Q) (R : list nat) (stated : option Q).
  Notation size := (FiniteOrder.size order).

  Lemma check_refusal_points :
    Py.all [Py.mem n (FiniteOrder.points order) for n in R] = true <-> forall n, In n R -> (n < size)%nat.
  Proof. rewrite all_map. setoid_rewrite mem_iff. now setoid_rewrite points_In. Qed.

  Lemma check_refusal_ok tolerance :
    length mu = size -> length nu = size -> check_refusal'ok order mu nu R stated tolerance = true.
  Proof.
    intros E F. unfold check_refusal'ok. rewrite E, F, successors_length.
    destruct (Py.all [Py.mem n _ for n in R]) eqn:inside; [|easy]. rewrite check_refusal_points in inside.
    cbn [negb]. checks; auto; [now apply inside, sorted_In | destruct (_ || _); checks; auto].
  Qed.

  Lemma check_refusal_within T :
    FiniteOrder.valid order = true -> 0 <= T ->
    check_refusal order mu nu R stated T = Some []
    <-> (forall n, In n R -> (n < size)%nat) /\ upward_closed size (FiniteOrder.leq order) (indicator R) /\
        - T < Measure.of mu R - Measure.of nu R /\ (length R <> 0%nat /\ length R <> size) /\
        forall gap, stated = Some gap -> Qabs (gap - (Measure.of mu R - Measure.of nu R)) <= T.
  Proof.
    intros valid nonneg. unfold check_refusal. pose proof check_refusal_points as inside.
    destruct (Py.all [Py.mem n _ for n in R]); cbn [negb]; [|split; [easy | now intros [?%inside _]]].
    specialize (proj1 inside eq_refl). clear inside. intro inside. cbv zeta.
    set (leaks := concat _). set (no_gap := _ || _). set (misstated := negb _).
    assert (L : leaks = [] <-> upward_closed size (FiniteOrder.leq order) (indicator R)).
    { rewrite closed_successors, nil_iff by easy. unfold leaks. setoid_rewrite concat_map_In. split.
      - intros H n m N M. destruct (mem_spec m R) as [|out%mem_false]; [easy|]. destruct (H (n, m)).
        exists n. split; [now apply sorted_In|]. apply in_map, filter_In. now rewrite out.
      - intros H p (n & N & (m & _ & [M out%negb_true_iff%mem_false]%filter_In)%in_map_iff).
        rewrite sorted_In in N. eauto. }
    assert (G : no_gap = false <-> - T < Measure.of mu R - Measure.of nu R /\ length R <> 0%nat /\ length R <> size).
    { unfold no_gap. rewrite orb_false_iff, mem_false, <- negb_true_iff, Qlt_bool_iff. cbn [In].
      split; intros [gap whole]; (split; [lra | lia]). }
    assert (M : misstated = false
                <-> forall gap, stated = Some gap -> Qabs (gap - (Measure.of mu R - Measure.of nu R)) <= T).
    { unfold misstated. rewrite Qlt_bool_false. generalize (Measure.of mu R - Measure.of nu R). intro x. clear - nonneg.
      destruct stated as [y|]; split; try easy; [intros H ? [= <-] | intro H; specialize (H y eq_refl) | intros _]; qlra. }
    transitivity (leaks = [] /\ no_gap = false /\ misstated = false); [|tauto].
    clear. now destruct leaks, no_gap, misstated.
  Qed.

  Lemma check_refusal_iff :
    FiniteOrder.valid order = true ->
    check_refusal order mu nu R stated 0 = Some []
    <-> (forall n, In n R -> (n < size)%nat) /\ upward_closed size (FiniteOrder.leq order) (indicator R) /\
        Measure.of nu R < Measure.of mu R /\ length R <> size /\
        forall gap, stated = Some gap -> gap == Measure.of mu R - Measure.of nu R.
  Proof.
    intro valid. rewrite check_refusal_within by easy.
    split; intros (? & ? & gap & ? & right); repeat split; try (easy || lra); try (intros x E%right; revert E; clear; qlra).
    now destruct R.
  Qed.
End Refusal.
