(** optimised/reach.py: a bit is set only where there is a path, and an ascending sweep misses none. *)

From Nawrotzki Require Export Code.Tables Code.Predicates.
Open Scope nat_scope.

Notation bit bits m i := (Nat.testbit (Py.item bits m) i = true).

(** * Lines *)

Lemma is_line_iff size line : is_line size line = true <-> Permutation (Py.range size) line.
Proof.
  unfold is_line. rewrite andb_true_iff, Nat.eqb_eq, subset_iff. setoid_rewrite set_In. split.
  - intros [long all]. apply NoDup_Permutation_bis; [apply range_NoDup | rewrite range_length; lia | easy].
  - intro same. split; [now rewrite <- same, range_length | intro; now rewrite same].
Qed.

Lemma positions_length line : length (positions line) = length line.
Proof. unfold positions. rewrite loop_length by same_length. apply repeat_length. Qed.

Section Line.
  Context {size : nat} {line : list nat} (lined : Permutation (Py.range size) line).
  Notation position := (Py.item (positions line)).

  Lemma line_length : length line = size.
  Proof. now rewrite <- lined, range_length. Qed.

  Lemma line_inside p : p < size -> Py.item line p < size.
  Proof. intro. apply range_In. rewrite lined. apply item_In. now rewrite line_length. Qed.

  Lemma positions_item p : p < size -> position (Py.item line p) = p.
  Proof.
    intro P. pose proof line_length as long. pose proof (line_inside p P). unfold positions. cbv zeta.
    apply (loop_keeps (fun done t => length t = size /\ (In (p, Py.item line p) done -> Py.item t (Py.item line p) = p))).
    - now rewrite repeat_length.
    - intros done [q n] rest t split [<- IH]. rewrite put_length, put_item, in_app_iff. split; [easy|].
      assert (In (q, n) (Py.enumerate line)) as [? ->]%enumerate_In by (rewrite split; apply in_elt). points.
      + intros _. apply (item_injective line); [rewrite <- lined; apply range_NoDup | lia..].
      + cbn. intuition congruence.
    - apply enumerate_In. now rewrite long.
  Qed.

  Lemma positions_spec n : n < size -> position n < size /\ Py.item line (position n) = n.
  Proof.
    intro N. apply range_In in N. rewrite lined in N. apply In_item in N as (p & P & <-).
    rewrite line_length in P. now rewrite positions_item.
  Qed.

  Lemma positions_ok : positions'ok line = true.
  Proof.
    apply loop_ok; [same_length|]. intros t [p n] [P ->]%enumerate_In ->. rewrite repeat_length, line_length in *.
    now apply Nat.ltb_lt, line_inside.
  Qed.
End Line.

(** * Spreading bits *)

Definition seeded (size : nat) (sources : list nat) : list nat :=
  fold_left (fun bits '(i, n) => Py.put bits n (Nat.lor (Py.item bits n) (Nat.shiftl 1 i)))
            (Py.enumerate sources) (repeat 0 size).
Definition handed (bits : list nat) (arc : nat * nat) : list nat :=
  let (n, m) := arc in if 0 <? Py.item bits n then Py.put bits m (Nat.lor (Py.item bits m) (Py.item bits n)) else bits.

Lemma spread_loops size sources arcs : spread size sources arcs = fold_left handed arcs (seeded size sources).
Proof. reflexivity. Qed.

Lemma seeded_bits size sources :
  length (seeded size sources) = size /\
  forall m i, bit (seeded size sources) m i <-> m < size /\ In (i, m) (Py.enumerate sources).
Proof.
  apply (loop_keeps (fun done t => length t = size /\ forall m i, bit t m i <-> m < size /\ In (i, m) done)).
  - split; [apply repeat_length|]. intros m i. rewrite zeros_item, Nat.bits_0. easy.
  - intros done [j n] _ t _ [<- IH]. split; [apply put_length|]. intros m i. rewrite put_item, in_app_iff. cbn [In].
    points; rewrite ?Nat.lor_spec, ?Nat.shiftl_1_l, ?Nat.pow2_bits_eqb, ?orb_true_iff, ?Nat.eqb_eq, IH; subst;
      intuition (congruence || lia).
Qed.

Lemma handed_length bits arc : length (handed bits arc) = length bits.
Proof. unfold handed. same_length. Qed.

Lemma handed_bits bits n m l i : bit (handed bits (n, m)) l i <-> bit bits l i \/ l = m /\ m < length bits /\ bit bits n i.
Proof.
  unfold handed. destruct (Nat.ltb_spec 0 (Py.item bits n)) as [| ->%Nat.le_0_r].
  - rewrite put_item. points; subst; rewrite ?Nat.lor_spec, ?orb_true_iff; intuition lia.
  - rewrite Nat.bits_0. intuition discriminate.
Qed.

Lemma spread_length size sources arcs : length (spread size sources arcs) = size.
Proof. rewrite spread_loops, loop_length by apply handed_length. apply seeded_bits. Qed.

Lemma spread_ok size sources arcs :
  (forall n, In n sources -> n < size) -> (forall n m, In (n, m) arcs -> n < size /\ m < size) ->
  spread'ok size sources arcs = true.
Proof.
  intros inside within. unfold spread'ok. checks; (apply loop_ok; [same_length|]).
  - intros t [i n] [I ->]%enumerate_In ->. rewrite repeat_length. now apply Nat.ltb_lt, inside, item_In.
  - intros t [n m] []%within ->. fold (seeded size sources). rewrite (proj1 (seeded_bits _ _)). now points.
Qed.

Lemma spread_sound (along : nat -> Prop) size sources arcs m i :
  along (Py.item sources i) -> (forall n m, In (n, m) arcs -> along n -> along m) ->
  bit (spread size sources arcs) m i -> along m.
Proof.
  intros start arc. rewrite spread_loops. revert m. apply loop_invariant.
  - now intros m [_ [_ ->]%enumerate_In]%seeded_bits.
  - intros [n m] t I IH l [| (-> & _ & ?)]%handed_bits; eauto.
Qed.

Lemma spread_complete (position : nat -> nat) size sources arcs i :
  StronglySorted (fun a b => position (fst a) <= position (fst b)) arcs ->
  (forall n m, In (n, m) arcs -> m < size /\ position n < position m) ->
  let bits := spread size sources arcs in
  (i < length sources -> Py.item sources i < size -> bit bits (Py.item sources i) i) /\
  forall n m, In (n, m) arcs -> bit bits n i -> bit bits m i.
Proof.
  intros sorted rising. cbv zeta. rewrite spread_loops. split.
  - intros I N. apply loop_invariant; [apply seeded_bits; now rewrite enumerate_In|].
    intros [n m] t _ ?. apply handed_bits. now left.
  - apply (loop_keeps (fun done t => length t = size /\ forall n m, In (n, m) done -> bit t n i -> bit t m i)).
    { split; [apply seeded_bits | easy]. }
    intros done [a b] rest t -> [<- IH]. split; [apply handed_length|].
    destruct (rising a b (in_elt _ _ _)). apply sorted_app in sorted as (_ & _ & earlier).
    intros n m [I | [[= <- <-] | []]]%in_app_iff; rewrite !handed_bits; [|tauto].
    specialize (earlier _ _ I (in_eq _ _)). cbn in earlier. intros [| [-> _]]; [eauto | lia].
Qed.

(** * Sweeps *)

Section Order.
  Variable order : FiniteOrder.t.
  Hypothesis valid : FiniteOrder.valid order = true.
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).

  Lemma leq_then n l m : leq n l = true -> leq l m = true -> leq n m = true.
  Proof. now apply valid_partial_order. Qed.

  Lemma generators_inside n m : In (n, m) (FiniteOrder.generators order) -> n < size /\ m < size /\ leq n m = true.
  Proof. intros [I _]%generators_In. destruct (pairs_inside _ valid n m I). auto using leq_pair. Qed.

  Definition ascends (line : list nat) : Prop :=
    forall n m, In (n, m) (FiniteOrder.generators order) -> Py.item (positions line) n <= Py.item (positions line) m.

  Lemma ascends_leq line n m : ascends line -> leq n m = true -> Py.item (positions line) n <= Py.item (positions line) m.
  Proof.
    intro up. revert n m. apply leq_least; [easy | | lia]. intros n m I.
    destruct (Nat.eq_dec n m) as [->|]; [easy | now apply up, generators_In].
  Qed.

  Variable successors : list (list nat).
  Hypothesis rows : length successors = size.
  Hypothesis listed : forall n m, n < size -> In m (Py.item successors n) <-> In (n, m) (FiniteOrder.generators order).

  Section Sweeps.
    Variable line : list nat.
    Hypothesis lined : Permutation (Py.range size) line.
    Notation position := (Py.item (positions line)).

    Let arcs a b := concat [[(n, m) for m in Py.item successors n] for n in Py.slice line a b].

    Lemma _sweep_arcs a b n m : In (n, m) (arcs a b) <-> In (n, m) (FiniteOrder.generators order) /\ a <= position n < b.
    Proof.
      unfold arcs. rewrite concat_map_In. setoid_rewrite slice_In. rewrite (line_length lined). split.
      - intros (l & (p & <- & ? & P) & (k & [= <- <-] & I)%in_map_iff).
        rewrite (positions_item lined), <- listed; auto using (line_inside lined).
      - intros [I between]. destruct (generators_inside n m I) as [N _]. destruct (positions_spec lined n N).
        exists n. split; [eauto | now apply in_map, listed].
    Qed.

    Lemma _sweep_ok spans : spans <> [] -> (forall p q, In (p, q) spans -> p < size) -> _sweep'ok successors line spans = true.
    Proof.
      intros some inside. unfold _sweep'ok. rewrite rows, (line_length lined).
      checks; [now destruct spans | now destruct spans | | eauto | apply spread_ok].
      - match goal with I : In _ (Py.slice _ _ _) |- _ => apply slice_In in I as (p & <- & _ & P) end.
        rewrite (line_length lined) in P. now apply (line_inside lined).
      - intros n ([p q] & <- & ?%inside)%in_map_iff. now apply (line_inside lined).
      - now intros n m [?%generators_inside _]%(_sweep_arcs).
    Qed.

    Lemma _sweep_bits spans i p q m :
      In (i, (p, q)) (Py.enumerate spans) -> p < size ->
      let bits := _sweep successors line spans in
      (bit bits m i -> leq (Py.item line p) m = true) /\
      (ascends line -> position m <= q -> leq (Py.item line p) m = true -> bit bits m i).
    Proof.
      intros [I E]%enumerate_In P. unfold _sweep. cbv zeta.
      assert (member : In (p, q) spans) by (rewrite E; now apply item_In).
      set (a := Py.lowest _). set (b := list_max _). set (sources := map _ spans). fold (arcs a b).
      assert (source : Py.item sources i = Py.item line p) by (unfold sources; now rewrite item_map, <- E).
      assert (a <= p) by (apply lowest_le, in_map_iff; now exists (p, q)).
      assert (q <= b) by (apply list_max_ge, in_map_iff; now exists (p, q)).
      rewrite (line_length lined). split.
      - apply (spread_sound (fun l => leq (Py.item line p) l = true)); [rewrite source; apply leq_refl|].
        intros k l [(_ & _ & ?)%generators_inside _]%(_sweep_arcs) ?. now apply (leq_then _ k).
      - intros up near related.
        assert (strict : forall k l, In (k, l) (FiniteOrder.generators order) -> l < size /\ position k < position l).
        { intros k l G. destruct (generators_inside k l G) as (K & L & _). split; [easy|]. specialize (up k l G).
          apply generators_In in G. destruct (positions_spec lined k K), (positions_spec lined l L).
          enough (position k <> position l) by lia. intuition congruence. }
        destruct (spread_complete position size sources (arcs a b) i) as [start closed].
        { unfold arcs. rewrite slice_items, map_map, (line_length lined). apply sorted_blocks.
          - intros k _. apply sorted_all. now intros x y (? & <- & _)%in_map_iff (? & <- & _)%in_map_iff.
          - intros k l x y ? ? (? & <- & _)%in_map_iff (? & <- & _)%in_map_iff. cbn [fst].
            rewrite !(positions_item lined); lia. }
        { intros k l [? _]%(_sweep_arcs). auto. }
        set (bits := spread _ _ _) in *.
        apply (leq_least order (fun k l => position k <= position l /\
                                           (a <= position k -> position l <= b -> bit bits k i -> bit bits l i))) in related.
        + apply related; [now rewrite (positions_item lined) | lia|]. rewrite <- source.
          apply start; [unfold sources; now rewrite map_length | rewrite source; now apply (line_inside lined)].
        + easy.
        + intros k l G. destruct (Nat.eq_dec k l) as [->|differ]; [easy|].
          apply (fun G => proj2 (generators_In order k l) (conj G differ)) in G. destruct (strict k l G).
          split; [lia|]. intros. apply (closed k); [apply _sweep_arcs; split; [easy | lia] | easy].
        + intros k l j [? first] [? second]. split; [lia|]. intros. apply second, first; (easy || lia).
    Qed.

    Variables (spans : list (nat * nat)) (width : nat).
    Hypothesis inside : forall p q, In (p, q) spans -> p < size.

    Lemma sweeps_In p i bits :
      In (p, i, bits) (sweeps successors line spans width) ->
      length bits = size /\ (forall m, bit bits m i -> leq (Py.item line p) m = true) /\
      exists q, In (p, q) spans /\
                forall m, ascends line -> position m <= q -> leq (Py.item line p) m = true -> bit bits m i.
    Proof.
      unfold sweeps. cbv zeta. rewrite map_map.
      intros (batch & (k & E & _)%in_map_iff & ([j [l q]] & [= -> -> <-] & I)%in_map_iff)%concat_map_In.
      assert (member : In (p, q) spans).
      { apply in_combine_r in I. rewrite <- E in I. apply slice_In in I as (l & <- & _ & ?). now apply item_In. }
      split; [unfold _sweep; now rewrite spread_length, (line_length lined)|].
      split; [|exists q; split; [easy|]]; intro m; apply (_sweep_bits batch i p q m); eauto.
    Qed.

    Hypothesis wide : 0 < width.

    Lemma sweeps_all p q : In (p, q) spans -> exists i bits, In (p, i, bits) (sweeps successors line spans width).
    Proof.
      intros (l & L & E)%In_item. set (k := l / width * width).
      assert (k <= l < k + width) by (generalize (Nat.div_mod l width), (Nat.mod_upper_bound l width); lia).
      assert (In (p, q) (Py.slice spans k (k + width))) as (i & I & F)%In_item by (apply slice_In; eauto).
      unfold sweeps. cbv zeta. rewrite map_map. exists i. eexists. apply concat_map_In. eexists. split.
      - apply in_map_iff. exists k. split; [reflexivity|]. apply filter_In. rewrite between_In, Nat.sub_0_r.
        split; [lia | apply Nat.eqb_eq, Nat.mod_mul; lia].
      - apply in_map_iff. exists (i, (p, q)).
        split; [reflexivity | now apply enumerate_In].
    Qed.

    Lemma sweeps_ok : sweeps'ok successors line spans width = true.
    Proof.
      unfold sweeps'ok. apply andb_true_intro. split; [now apply Nat.ltb_lt|]. apply all_map.
      intros batch (k & <- & [K%between_In _]%filter_In)%in_map_iff. apply _sweep_ok.
      - rewrite nil_iff. intro none. apply (none (Py.item spans k)), slice_In. exists k. split; [easy | lia].
      - intros p q (l & E & _ & ?)%slice_In. apply (inside p q). rewrite <- E. now apply item_In.
    Qed.
  End Sweeps.

  Variable pairs : list (nat * nat).
  Hypothesis within : forall n m, In (n, m) pairs -> n < size /\ m < size.

  Lemma without_path_spec line width :
    0 < width ->
    without_path'ok successors line pairs width = true /\
    forall n m, let kept := In (n, m) (without_path successors line pairs width) in
    (kept -> In (n, m) pairs) /\ (In (n, m) pairs -> leq n m = false -> kept) /\
    (is_line size line = true -> ascends line -> kept -> leq n m = false).
  Proof.
    intro wide. unfold without_path'ok, without_path. rewrite rows.
    destruct (is_line size line) eqn:lined; cbn [negb]; [apply is_line_iff in lined | easy]. cbv zeta.
    pose proof (line_length lined) as long. set (targets := fold_left _ pairs _).
    assert (length targets = size /\ forall n m, n < size -> In m (Py.item targets n) <-> In (n, m) pairs /\ n <> m) as [many aimed].
    { apply (loop_keeps (fun done t => length t = size /\ forall n m, n < size -> In m (Py.item t n) <-> In (n, m) done /\ n <> m)).
      - split; [now rewrite map_length|]. intros n m N. now rewrite item_map by lia.
      - intros done [a b] _ t _ [<- IH]. split; [same_length|]. intros n m N. rewrite in_app_iff. cbn [In].
        destruct (Nat.eqb_spec a b); cbn [negb]; rewrite ?put_item; points; subst; rewrite ?in_app_iff, IH by easy;
          cbn [In]; intuition congruence. }
    clearbody targets. set (far := @map _ (list nat) _ (Py.enumerate targets)).
    assert (length far = size /\ forall n m, n < size ->
            In m (Py.item far n) <-> In (n, m) pairs /\ n <> m /\ ~ In m (Py.item successors n)) as [far_length far_In].
    { unfold far. rewrite enumerate_tabulate, map_map, map_length, range_length, many. split; [easy|]. intros n m N.
      rewrite item_tabulate, <- and_assoc, <- aimed by easy. destruct (Py.item targets n) eqn:E; [easy|].
      cbn [Py.nonempty]. unfold Py.difference. now rewrite filter_In, set_In, negb_true_iff, mem_false. }
    clearbody far. set (spans := @map _ (nat * nat) _ (filter _ (Py.enumerate line))).
    assert (spans_In : forall p q, In (p, q) spans <-> p < size /\ Py.nonempty (Py.item far (Py.item line p)) = true /\
                                   q = list_max (map (Py.item (positions line)) (Py.item far (Py.item line p)))).
    { intros p q. unfold spans. rewrite in_map_iff, <- long. split.
      - now intros ([? ?] & [= -> <-] & [[? ->]%enumerate_In ?]%filter_In).
      - intros (? & ? & ->). exists (p, Py.item line p). now rewrite filter_In, enumerate_In. }
    clearbody spans. assert (inside : forall p q, In (p, q) spans -> p < size) by now intros p q ?%spans_In.
    pose proof (line_inside lined) as point. split; [|intros n m; split; [|split]].
    - rewrite positions_length, far_length, long, (positions_ok lined), (sweeps_ok line lined) by easy.
      rewrite !andb_true_iff, !all_filter, !all_map. repeat split.
      + apply loop_ok; [same_length|]. intros t [n m] []%within ->. rewrite map_length. now points.
      + intros [n ms] [? _]%enumerate_In. destruct (Py.nonempty ms); now points.
      + intros [p n] [? ->]%enumerate_In. apply Nat.ltb_lt, point. lia.
      + intros [p n] [P ->]%enumerate_In some. rewrite long in P. apply point in P.
        rewrite !andb_true_iff, all_map, Nat.ltb_lt. split; [split; [easy|] | now destruct (Py.item far _)].
        intros m [[]%within _]%far_In; [now apply Nat.ltb_lt | easy].
      + intros [[p i] bits] (-> & _ & q & P%inside & _)%(sweeps_In line lined); [|easy].
        rewrite !andb_true_iff, !all_map, !Nat.ltb_lt. repeat split; auto; intros m I; [|now apply Nat.ltb_lt].
        apply far_In in I as [[]%within _]; [now apply Nat.ltb_lt | auto].
    - intros ([[p i] bits] & (_ & _ & q & P%inside & _)%(sweeps_In line lined) & (? & [= <- ->] & [I _]%filter_In)%in_map_iff)%concat_map_In;
        [apply far_In in I; [easy | auto] | easy].
    - intros I unrelated. destruct (within n m I) as [N M]. destruct (positions_spec lined n N) as [P E].
      assert (aim : In m (Py.item far n)).
      { apply far_In; [easy|]. split; [easy|]. split; [intros ->; now rewrite leq_refl in unrelated|].
        intros (_ & _ & ?)%listed%generators_inside; congruence. }
      edestruct (sweeps_all line spans width wide (Py.item (positions line) n)) as (i & bits & swept).
      { apply spans_In. rewrite E, nonempty_iff. eauto. }
      apply concat_map_In. eexists. split; [exact swept|]. cbv beta iota. rewrite E. apply in_map, filter_In.
      split; [easy|]. apply (sweeps_In line lined) in swept as (_ & sound & _); [|easy]. rewrite bit_test.
      specialize (sound m). rewrite E, unrelated in sound. destruct (Nat.testbit _ _); [now discriminate sound | easy].
    - intros _ up ([[p i] bits] & (_ & _ & q & (_ & _ & ->)%spans_In & complete)%(sweeps_In line lined)
                   & (? & [= <- ->] & [I unset]%filter_In)%in_map_iff)%concat_map_In; [|easy].
      apply not_true_iff_false. intro related. rewrite bit_test, complete in unset; try easy.
      now apply list_max_ge, in_map.
  Qed.
End Order.

(** * Walks, hubs and coordinates *)

Section Sieves.
  Variable order : FiniteOrder.t.
  Hypothesis valid : FiniteOrder.valid order = true.
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation leq_then := (leq_then order valid).
  Variable pairs : list (nat * nat).

  Lemma without_walk_spec steps :
    (forall i l k, In (i, l, k) steps -> i < length pairs /\ leq l k = true) ->
    without_walk'ok pairs steps = true /\
    forall n m, let kept := In (n, m) (without_walk pairs steps) in
    (kept -> In (n, m) pairs) /\ (In (n, m) pairs -> leq n m = false -> kept).
  Proof.
    intro upwards. unfold without_walk'ok, without_walk. cbv zeta. set (ends := fold_left _ steps _).
    assert (long : length pairs = length ends) by (unfold ends; now rewrite loop_length, map_length by same_length).
    split; [|intros n m; split].
    - checks; [|easy]. apply loop_ok; [same_length|]. intros t [[i l] k] []%upwards ->. rewrite map_length. now points.
    - now intros ([[? ?] ?] & <- & [?%in_combine_l _]%filter_In)%in_map_iff.
    - intros (i & I & E)%In_item unrelated. apply in_map_iff. exists (n, m, Py.item ends i). split; [easy|].
      apply filter_In. split; [apply combine_In; eauto|].
      enough (leq n (Py.item ends i) = true) by (points; congruence). apply loop_invariant.
      + rewrite item_map, E by easy. apply leq_refl.
      + intros [[j l] k] t [_ ?]%upwards IH. destruct (Nat.eqb_spec (Py.item t j) l) as [<-|]; [|easy].
        rewrite put_item. points; subst; eauto using leq_then.
  Qed.

  Hypothesis within : forall n m, In (n, m) pairs -> n < size /\ m < size.

  Lemma without_hub_spec hubs lower upper :
    (forall l, In l hubs -> l < size) -> length lower = length upper ->
    (forall l k, In (l, k) (combine lower upper) -> l < size /\ k < size /\ leq l k = true) ->
    without_hub'ok pairs hubs size lower upper = true /\
    forall n m, let kept := In (n, m) (without_hub pairs hubs size lower upper) in
    (kept -> In (n, m) pairs) /\ (In (n, m) pairs -> leq n m = false -> kept).
  Proof.
    intros points long upwards.
    assert (downwards : forall k l, In (k, l) (combine (rev upper) (rev lower)) -> l < size /\ k < size /\ leq l k = true).
    { intros k l (i & I & -> & ->)%combine_In; rewrite ?rev_length in *; [|easy]. unfold Py.item.
      rewrite !rev_nth, long by lia. apply upwards, combine_In; [easy|]. exists (length upper - S i). split; [lia | easy]. }
    unfold without_hub'ok, without_hub. cbv zeta. rewrite map_pair_id, !spread_length, !rev_length.
    split; [|intros n m; rewrite filter_In; split; [easy|]].
    - rewrite !spread_ok; try easy; [| now intros k l ?%downwards | now intros l k ?%upwards].
      checks; try easy; match goal with I : In _ pairs |- _ => now apply within in I end.
    - intros I unrelated. split; [easy|]. apply negb_true_iff, Nat.ltb_ge, Nat.le_0_r, Nat.bits_inj_0. intro i.
      apply not_true_iff_false. rewrite Nat.land_spec, andb_true_iff. intros [above below].
      apply (spread_sound (fun l => leq l (Py.item hubs i) = true)) in above;
        [| apply leq_refl | intros k l (_ & _ & ?)%downwards; now apply leq_then].
      apply (spread_sound (fun l => leq (Py.item hubs i) l = true)) in below;
        [| apply leq_refl | intros k l (_ & _ & ?)%upwards ?; now apply (leq_then _ k)].
      now rewrite (leq_then _ _ _ above below) in unrelated.
  Qed.

  Lemma without_rise_spec axes :
    (forall axis, In axis axes -> length axis = size) ->
    without_rise'ok pairs axes = true /\
    forall n m, In (n, m) (without_rise pairs axes)
                <-> In (n, m) pairs /\ forallb (fun axis => Py.item axis n <=? Py.item axis m) axes = false.
  Proof.
    clear valid. intro long. split.
    - apply all_map. intros [n m] []%within. apply all_map. intros axis ->%long. now points.
    - intros n m. unfold without_rise. rewrite concat_map_In.
      replace (forallb _ axes) with (negb (existsb (fun axis => Py.item axis m <? Py.item axis n) axes))
        by (clear; induction axes as [|axis axes IH]; cbn [existsb forallb]; [easy | rewrite <- IH; now points]).
      rewrite negb_false_iff, existsb_exists. split.
      + intros ([? ?] & I & (axis & [= -> ->] & ?%filter_In)%in_map_iff). eauto.
      + intros (I & axis & ?). exists (n, m). split; [easy|]. apply in_map_iff. exists axis. now rewrite filter_In.
  Qed.
End Sieves.
