(** certificates.py, with optimised/certificate_sweep.py: it accepts what Rational/Certificate.v asks
    for, and nothing else. *)

From Nawrotzki Require Export Rational.Certificate Code.Reach Code.Checker Code.Algorithm.
Open Scope nat_scope.

(** * Ranks *)

Definition given (pairs : option (list (nat * nat))) := match pairs with None => [] | Some pairs => pairs end.
Definition places (pairs : list (nat * nat)) := rev [(Py.item pairs k, k) for k in rev (Py.range (length pairs))].
Definition rank_in pairs := rank_of pairs (places (given pairs)).
Definition taken order pairs := match pairs with None => strict_pairs order | Some pairs => pairs end.

Lemma rank_of_ok pairs first n m : rank_of'ok pairs first n m = true.
Proof. destruct pairs; [easy|]. unfold rank_of'ok. cbv zeta. destruct (0 <? _); apply Nat.leb_le; lia. Qed.

Lemma rank_of_given early late n m :
  let rank := rank_in (Some (early ++ late)) n m in
  rank <= length (early ++ late) /\ (rank < length early <-> In (n, m) early).
Proof.
  unfold rank_in, rank_of, given, places, Py.lookup. rewrite map_rev, rev_involutive, find_map. cbn [fst].
  set (all := early ++ late). assert (long : length early <= length all) by (unfold all; rewrite app_length; lia).
  assert (start : forall k, k < length early -> Py.item all k = Py.item early k) by (intros; now apply app_nth1).
  pose proof (find_range (fun k => Py.equal (n, m) (Py.item all k)) (length all)) as found.
  destruct (find _ _) as [k|]; cbn [option_map].
  - destruct found as (K & E%equal_iff & least). split; [lia|]. split.
    + intro. rewrite E, start by easy. now apply item_In.
    + intros (l & L & F)%In_item. destruct (Nat.lt_ge_cases l k) as [no%least|]; [|lia].
      now rewrite start, F, (proj2 (equal_iff _ _) eq_refl) in no.
  - split; [easy|]. split; [lia|]. intros (l & L & F)%In_item. specialize (found l).
    rewrite start, F, (proj2 (equal_iff _ _) eq_refl) in found by easy. discriminate found. lia.
Qed.

Lemma rank_of_visited pairs n m : rank_in (Some pairs) n m <= length pairs /\ (rank_in (Some pairs) n m < length pairs <-> In (n, m) pairs).
Proof. generalize (rank_of_given pairs [] n m). now rewrite app_nil_r. Qed.

Lemma rank_of_enumeration size :
  StronglySorted (fun p q => rank_in None (fst p) (snd p) < rank_in None (fst q) (snd q)) (square size).
Proof.
  unfold square. rewrite flat_map_concat_map. apply sorted_blocks.
  - intros N _. unfold enumeration. cbv zeta. set (edge := _ ++ _).
    assert (sorted : forall R : _ -> _ -> Prop,
              (forall n m i j, Nat.max n m = N -> Nat.max i j = N -> m + i < j + n -> R (n, m) (i, j)) -> StronglySorted R edge).
    { intros R turns. apply sorted_app. rewrite map_rev. split; [|split; [apply sorted_rev|]].
      1-2: apply sorted_tabulate; intros; apply turns; lia.
      intros p q (m & <- & ?%range_In)%in_map_iff (n & <- & ?%range_In)%in_rev%in_map_iff. apply turns; lia. }
    destruct (0 <? N mod 2) eqn:odd; [apply sorted_rev|]; apply sorted; intros n m i j E F ?;
      unfold rank_in, rank_of; cbn [fst snd]; rewrite E, F, odd; lia.
  - intros N M [n m] [i j] ? _ E%enumeration_In F%enumeration_In. unfold rank_in, rank_of. cbn [fst snd]. rewrite E, F.
    assert (N * N + 2 * N < M * M) by (clear E F; nia). destruct (0 <? N mod 2), (0 <? M mod 2); lia.
Qed.

Lemma rank_of_ranked order pairs : ranked (rank_in pairs) (taken order pairs).
Proof.
  intros early late n m i j split first second fresh. destruct pairs as [pairs|]; cbn [taken] in split.
  - subst. apply (rank_of_given early late) in first. rewrite <- (proj2 (rank_of_given early late i j)) in fresh. lia.
  - pose proof (rank_of_enumeration (FiniteOrder.size order)) as sorted. rewrite strict_pairs_walk in split.
    eapply sorted_filter in sorted. unfold walk in split. rewrite split in sorted.
    apply sorted_app in sorted as (_ & _ & rising). exact (rising _ _ first second).
Qed.

(** * The highest ranks *)

Lemma _highest_ranks_length size marks : length (_highest_ranks size marks) = size.
Proof. unfold _highest_ranks. rewrite loop_length by same_length. apply repeat_length. Qed.

Lemma _highest_ranks_ok size marks : (forall l k, In (l, k) marks -> l < size) -> _highest_ranks'ok size marks = true.
Proof. intro inside. apply loop_ok; [same_length|]. intros t [l k] ?%inside ->. rewrite repeat_length. now points. Qed.

Lemma _highest_ranks_above size marks l r :
  l < size -> r < Py.item (_highest_ranks size marks) l <-> exists k, In (l, k) marks /\ r < k.
Proof.
  intro L. apply (loop_keeps (fun done t => length t = size /\ (r < Py.item t l <-> exists k, In (l, k) done /\ r < k))).
  - split; [apply repeat_length|]. rewrite zeros_item. split; [easy | now intros []].
  - intros done [j k] _ t _ [<- IH]. split; [apply put_length|]. rewrite put_item. setoid_rewrite in_app_iff. cbn [In].
    points; subst; rewrite ?Nat.max_lt_iff, IH; split.
    + intros [(? & ? & ?) | ?]; eauto.
    + intros (? & [| [[= ->] | []]] & ?); eauto.
    + intros (? & ? & ?). eauto.
    + intros (? & [| [E | []]] & ?); [eauto | congruence].
Qed.

Lemma running_least (point gap : nat -> nat) count p a :
  combine (map point (seq p (S count))) (Py.accumulate (fun a b => Nat.min a b) (map gap (seq p count)) a)
  = [(point q, fold_left Nat.min (map gap (Py.between p q)) a) for q in seq p (S count)].
Proof.
  unfold Py.between. revert p a. induction count as [|count IH]; intros p a; [cbn; now rewrite Nat.sub_diag|].
  rewrite <- (cons_seq (S count)), <- (cons_seq count p). cbn [map Py.accumulate combine].
  rewrite IH, Nat.sub_diag. f_equal. apply map_ext_in. intros q ?%in_seq. now replace (q - p) with (S (q - S p)) by lia.
Qed.

Lemma below_least r xs a : r < fold_left Nat.min xs a <-> r < a /\ forall x, In x xs -> r < x.
Proof.
  rewrite <- Forall_forall. revert a. induction xs as [|x xs IH]; intro a; cbn; [now rewrite Forall_nil_iff|].
  rewrite IH, Forall_cons_iff, Nat.min_glb_lt_iff. tauto.
Qed.

Section Certificates.
  Variables (order : FiniteOrder.t) (A : Matrix.t) (pairs : option (list (nat * nat))).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation is_move := (is_move size (Matrix.entry A)).
  Notation unsettled := (unsettled size (Matrix.entry A) (rank_in pairs)).
  Hypotheses (valid : FiniteOrder.valid order = true) (made : sized size A).

  Let first := places (given pairs).
  Let moves := [(n, m, rank_of pairs first n m) for (n, m) in Py.sorted_pairs (Matrix.support A) if negb (n =? m)].

  Lemma moves_In i j k : In (i, j, k) moves <-> is_move i j /\ k = rank_in pairs i j.
  Proof.
    unfold moves. rewrite in_map_iff. split.
    - intros ([? ?] & [= -> -> <-] & [I ?%negb_true_iff%Nat.eqb_neq]%filter_In). rewrite sorted_pairs_In in I.
      destruct (support_inside made _ _ I). now apply support_In in I.
    - intros [(_ & _ & ?%Nat.eqb_neq%negb_true_iff & ?) ->]. exists (i, j). now rewrite filter_In, sorted_pairs_In, support_In.
  Qed.

  Section Line.
    Variable line : list nat.
    Hypothesis lined : Permutation (Py.range size) line.
    Notation position := (Py.item (positions line)).

    Let leaves := _highest_ranks size [(position n, rank) for (n, _, rank) in moves].
    Let enters := _highest_ranks size [(m, rank) for (_, m, rank) in moves].
    Let crosses := _highest_ranks size (concat [[(p, rank) for p in Py.between (position n) (position m)] for (n, m, rank) in moves]).
    Let successors := [Py.sorted (Py.set uppers) for uppers in FiniteOrder.successors order].
    Let spans := [(p, size) for p in Py.range size if 0 <? Py.item leaves p].
    Let least p q := fold_left Nat.min (map (Py.item crosses) (Py.between p q)) (Py.item leaves p).

    Lemma unsettled_pairs_successors :
      length successors = size /\
      forall n m, n < size -> In m (Py.item successors n) <-> In (n, m) (FiniteOrder.generators order).
    Proof.
      unfold successors. rewrite map_length. split; [apply successors_length|]. intros n m N.
      now rewrite item_map, sorted_In, set_In, successors_In, generators_In by now rewrite ?successors_length.
    Qed.

    Lemma unsettled_pairs_spans p q : In (p, q) spans <-> p < size /\ q = size /\ 0 < Py.item leaves p.
    Proof.
      unfold spans. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite range_In. setoid_rewrite Nat.ltb_lt.
      split; [now intros (? & [= -> <-] & ?) | intros (? & -> & ?); eauto].
    Qed.

    Lemma unsettled_pairs_inside p q : In (p, q) spans -> p < size.
    Proof. now intros ?%unsettled_pairs_spans. Qed.

    Lemma unsettled_pairs_zipped p :
      p < size ->
      combine (Py.slice line p size) (Py.accumulate (fun a b => Nat.min a b) (Py.slice crosses p (size - 1)) (Py.item leaves p))
      = [(Py.item line q, least p q) for q in Py.between p size].
    Proof.
      intro P. rewrite !slice_items, (line_length lined), Nat.min_id. unfold crosses at 2. rewrite _highest_ranks_length, Nat.min_l by lia.
      unfold Py.between. replace (size - p) with (S (size - 1 - p)) by lia. apply running_least.
    Qed.

    Lemma unsettled_pairs_tests n m :
      n < size -> m < size ->
      rank_in pairs n m < Nat.min (least (position n) (position m)) (Py.item enters m) <-> unsettled position n m.
    Proof.
      intros N M. destruct (positions_spec lined n N) as [P E], (positions_spec lined m M) as [? _].
      unfold least, leaves, enters. rewrite Nat.min_glb_lt_iff, below_least, !_highest_ranks_above by easy. split.
      - intros [[(k & ([[i j] ?] & [= same <-] & [move ->]%moves_In)%in_map_iff & ?) gaps]
                (k' & ([[i' j'] ?] & [= -> <-] & [? ->]%moves_In)%in_map_iff & ?)].
        assert (i = n) as -> by (rewrite <- E, <- same; symmetry; apply (positions_spec lined), move).
        split; [now exists j|]. split; [now exists i'|]. intros g between.
        specialize (gaps _ (in_map _ _ g (proj2 (between_In _ _ _) between))). apply _highest_ranks_above in gaps; [|lia].
        destruct gaps as (? & ([[a b] ?] & [? ->]%moves_In & (? & [= -> <-] & ?%between_In)%in_map_iff)%concat_map_In & ?).
        now exists a, b.
      - assert (listed : forall i j, is_move i j -> In (i, j, rank_in pairs i j) moves) by (intros; now apply moves_In).
        intros ((j & from%listed & ?) & (i & to%listed & ?) & gaps). split; [split|].
        + eexists. split; [apply in_map_iff; eexists; split; [|exact from]; reflexivity | easy].
        + intros ? (g & <- & between%between_In)%in_map_iff. destruct (gaps g between) as (a & b & [move%listed ?] & ?%between_In).
          apply _highest_ranks_above; [lia|]. exists (rank_in pairs a b). split; [|easy]. apply concat_map_In.
          eexists. split; [exact move|]. apply in_map_iff. now exists g.
        + eexists. split; [apply in_map_iff; eexists; split; [|exact to]; reflexivity | easy].
    Qed.

    Lemma unsettled_pairs_ok : unsettled_pairs'ok order line moves pairs first = true.
    Proof.
      unfold unsettled_pairs'ok. cbv beta iota zeta. fold leaves enters crosses successors. fold spans.
      destruct unsettled_pairs_successors as [rows listed]. pose proof (line_length lined) as long.
      pose proof (fun n N => proj1 (positions_spec lined n N)) as placed.
      assert (length leaves = size /\ length enters = size) as [-> ->] by (split; apply _highest_ranks_length).
      rewrite (positions_ok lined), positions_length, long, (sweeps_ok order valid _ rows listed _ lined _ _ unsettled_pairs_inside) by lia.
      rewrite !andb_true_iff, !all_map.
      repeat split; try apply _highest_ranks_ok; try (intros [[i j] k] [(? & ? & _) _]%moves_In; now points).
      - intros l k ([[i j] ?] & [= <- _] & [(? & _) _]%moves_In)%in_map_iff. auto.
      - now intros l k ([[i j] ?] & [= <- _] & [(_ & ? & _) _]%moves_In)%in_map_iff.
      - intros l k ([[i j] ?] & [(_ & ?%placed & _) _]%moves_In & (? & [= -> _] & ?%between_In)%in_map_iff)%concat_map_In. lia.
      - intros p ?%range_In. now points.
      - intros [[p i] bits] (-> & _ & q & P%unsettled_pairs_inside & _)%(sweeps_In order valid _ rows listed _ lined _ _ unsettled_pairs_inside).
        rewrite unsettled_pairs_zipped, accumulate_length, !slice_items, !map_length, long by easy. unfold crosses at 3.
        unfold Py.between. rewrite _highest_ranks_length, !seq_length, !andb_true_iff, !all_map. repeat split; try now points.
        + generalize (Py.item leaves p), (map (Py.item crosses) (seq p (Nat.min (size - 1) (length crosses) - p))).
          clear. intros a xs. revert a. induction xs; cbn; auto.
        + intros [m u] (l & [= <- _] & ?%in_seq)%in_map_iff. rewrite rank_of_ok.
          assert (Py.item line l < size) as ->%Nat.ltb_lt by (apply (line_inside lined); lia).
          apply Nat.ltb_lt in P as ->. now rewrite !implb_true_r.
        + intros [m u] _. now points.
    Qed.

    Lemma unsettled_pairs_In n m :
      ascends order line ->
      In (n, m) (unsettled_pairs order line moves pairs first) <-> n < size /\ m < size /\ leq n m = true /\ unsettled position n m.
    Proof.
      intro up. unfold unsettled_pairs. cbv beta iota zeta. fold leaves enters crosses successors. fold spans.
      destruct unsettled_pairs_successors as [rows listed]. rewrite concat_map_In.
      pose proof (sweeps_In order valid _ rows listed _ lined _ 1024 unsettled_pairs_inside) as swept. split.
      - intros ([[p i] bits] & (_ & sound & ? & P%unsettled_pairs_inside & _)%swept & I). rewrite unsettled_pairs_zipped in I by easy.
        apply in_map_iff in I as ([? ?] & [= <- ->] & [(q & [= <- <-] & [_ Q]%between_In)%in_map_iff tests]%filter_In).
        rewrite !andb_true_iff, bit_test, !Nat.ltb_lt in tests. destruct tests as (_ & ?%sound & ?).
        pose proof (line_inside lined p P). pose proof (line_inside lined q Q).
        now rewrite <- unsettled_pairs_tests, !(positions_item lined).
      - intros (N & M & related & tests). apply unsettled_pairs_tests in tests; [|easy..].
        destruct (positions_spec lined n N) as [P E], (positions_spec lined m M) as [Q F].
        pose proof tests as [[early _]%below_least late]%Nat.min_glb_lt_iff.
        destruct (sweeps_all order _ rows line spans 1024 (Nat.lt_0_succ _) (position n) size) as (i & bits & I).
        { apply unsettled_pairs_spans. lia. }
        eexists. split; [exact I|]. apply swept in I as (_ & _ & q & (_ & -> & _)%unsettled_pairs_spans & complete).
        cbv beta iota. rewrite unsettled_pairs_zipped, E in * by easy. apply in_map_iff. exists (m, least (position n) (position m)).
        split; [easy|]. apply filter_In. split.
        + apply in_map_iff. exists (position m). rewrite F, between_In. now generalize (ascends_leq order line n m up related).
        + rewrite !andb_true_iff, bit_test, !Nat.ltb_lt. split; [lia|]. split; [apply complete; (easy || lia) | easy].
    Qed.
  End Line.

  (** * The whole check *)

  Variables (mu nu : list Q) (unit : Q).
  Hypotheses (mu_long : length mu = size) (nu_long : length nu = size).
  Notation coupled := (coupling size leq unit (Py.item mu) (Py.item nu) (Matrix.entry A)).

  Lemma check_certificate_ok line : check_certificate'ok order mu nu A line pairs unit = true.
  Proof.
    unfold check_certificate'ok. rewrite check_coupling_ok by easy. cbv zeta. destruct (Py.nonempty _); [easy|].
    destruct (is_line size line) eqn:lined; [apply is_line_iff in lined | easy]. cbn [negb].
    rewrite positions_length, (line_length lined), (positions_ok lined), mu_long, nu_long, !andb_true_iff, !all_map.
    repeat split; [| | | | now apply unsettled_pairs_ok].
    - intros k ?%in_rev%range_In. now apply Nat.ltb_lt.
    - intros [n m] _. apply rank_of_ok.
    - intros [n m] (? & ? & _)%generators_inside; [now points | easy].
    - intros n ?%points_In. now points.
  Qed.

  Lemma check_certificate_iff line :
    check_certificate order mu nu A line pairs unit = []
    <-> coupled /\ Permutation (Py.range size) line /\ ascends order line /\
        keeps size (Py.item mu) (Py.item nu) (Matrix.entry A) /\
        (forall i j, is_move i j -> In (i, j) (taken order pairs)) /\
        forall n m, n < size -> m < size -> leq n m = true -> ~ unsettled (Py.item (positions line)) n m.
  Proof.
    unfold check_certificate. cbv zeta. pose proof (check_coupling_iff order mu nu A unit mu_long nu_long made) as right.
    destruct (check_coupling _ _ _ _ _ _); cbn [Py.nonempty]; [|split; [easy | now intros [?%right _]]].
    specialize (proj1 right eq_refl). clear right. intro right. rewrite <- is_line_iff.
    destruct (is_line size line) eqn:lined; [apply is_line_iff in lined | easy]. cbn [negb].
    fold (given pairs). fold (places (given pairs)). fold first. fold moves.
    assert (app_nil : forall a b : list Finding.t, a ++ b = [] <-> a = [] /\ b = []) by (intros [] ?; cbn; easy).
    assert (map_nil : forall X (f : X -> Finding.t) xs, map f xs = [] <-> xs = []) by now intros ? ? [].
    rewrite !app_nil, !map_nil, map_pair_id.
    match goal with |- ?descents /\ ?diagonal /\ ?unvisited /\ ?early <-> _ /\ _ /\ ?up /\ ?kept /\ ?visited /\ ?settled =>
      enough ((descents <-> up) /\ (diagonal <-> kept) /\ (unvisited <-> visited) /\ (up -> early <-> settled)) by tauto
    end.
    split; [|split; [|split]].
    - rewrite nil_iff. setoid_rewrite filter_In. split.
      + intros none n m I. specialize (none (n, m)). cbv beta iota in none. rewrite Nat.ltb_lt in none. apply Nat.nlt_ge. tauto.
      + intros up [n m] [?%up ?%Nat.ltb_lt]. lia.
    - rewrite nil_iff. setoid_rewrite filter_In. split.
      + intros none n N. apply Qeq_bool_iff, not_false_iff_true. intros ?%negb_true_iff.
        eapply (none (n, _, _)). split; [apply in_map_iff; exists n; now rewrite points_In | easy].
      + intros kept ? [(n & <- & E%points_In%kept%Qeq_bool_iff)%in_map_iff differ]. unfold Matrix.entry in E. now rewrite E in differ.
    - pose proof moves_In as listed. clearbody moves. destruct pairs as [sequence|]; cbn [taken].
      + rewrite nil_iff. split.
        * intros none i j move. destruct (rank_of_visited sequence i j) as [most <-]. apply Nat.le_neq. split; [easy|].
          intro E. apply (none (i, j)), in_map_iff. exists (i, j, length sequence). now rewrite filter_In, listed, Nat.eqb_eq.
        * intros visited ? ([[i j] ?] & _ & [[I%visited%(rank_of_visited) ->]%listed ?%Nat.eqb_eq]%filter_In)%in_map_iff. lia.
      + split; [|easy]. intros _ i j (I & J & ? & ?). rewrite strict_pairs_walk. apply walk_In. repeat split; now try apply right.
    - intro up. transitivity (unsettled_pairs order line moves pairs first = []); [now destruct (unsettled_pairs _ _ _ _ _)|].
      rewrite nil_iff. split.
      + intros none n m ? ? ? ?. now apply (none (n, m)), unsettled_pairs_In.
      + intros settled [n m] (? & ? & ? & ?)%unsettled_pairs_In; [now apply (settled n m) | easy..].
  Qed.

  (** A line that is sorted by the heights has a gap at each level between them. *)
  Lemma line_of (height : nat -> nat) :
    exists line, Permutation (Py.range size) line /\
    forall n m, n < size -> m < size ->
    (height n < height m -> Py.item (positions line) n < Py.item (positions line) m) /\
    (unsettled (Py.item (positions line)) n m -> unsettled height n m).
  Proof.
    destruct (sort_exists height (Py.range size)) as (line & lined & sorted). exists line. split; [easy|].
    set (position := Py.item (positions line)). set (level p := height (Py.item line p)).
    assert (rising : forall p q, p <= q < size -> level p <= level q).
    { intros p q ?. destruct (Nat.eq_dec p q) as [->|]; [easy|]. apply (sorted_items _ _ p q sorted). rewrite (line_length lined). lia. }
    assert (own : forall n, n < size -> position n < size /\ height n = level (position n)).
    { intros n [? E]%(positions_spec lined). unfold level, position. now rewrite E. }
    intros n m [P E]%own [Q F]%own. rewrite E, F.
    assert (strict : level (position n) < level (position m) -> position n < position m).
    { specialize (rising (position m) (position n)). lia. }
    split; [easy|]. intros (leaves & enters & crosses). split; [easy|]. split; [easy|]. intros g. rewrite E, F. intro between.
    assert (jump : forall q, position n <= q -> g < level q -> exists p, position n <= p < q /\ level p <= g < level (S p)).
    { induction 1 as [|q ? IH]; [lia|]. intro. destruct (Nat.lt_ge_cases g (level q)) as [(p & ?)%IH|]; [exists p | exists q]; lia. }
    destruct (jump (position m)) as (p & gap & ?); [lia.. |]. destruct (crosses p gap) as (i & j & later & ?).
    exists i, j. split; [easy|]. destruct later as [([_ ->]%own & [? ->]%own & _) _].
    generalize (rising (position i) p), (rising (S p) (position j)). lia.
  Qed.

  Hypothesis within : forall n m, In (n, m) (taken order pairs) -> n < size /\ m < size.
  Notation final := (nawrotzki order mu nu (taken order pairs) unit).

  Lemma check_certificate_sound line :
    check_certificate order mu nu A line pairs unit = [] -> coupled /\ same2 size (Matrix.entry final) (Matrix.entry A).
  Proof.
    intros (right & _ & up & kept & visited & settled)%check_certificate_iff. split; [easy|].
    eapply (certificate_sound _ _ _ _ _ _ _ _ right kept (rank_of_ranked order pairs) visited (Py.item (positions line)));
      [| | apply diagonal_is_diagonal | now apply nawrotzki_run].
    - intros n m _ _. now apply ascends_leq.
    - intros n m N M []. auto.
  Qed.

  Lemma check_certificate_complete :
    coupled -> same2 size (Matrix.entry A) (Matrix.entry final) -> exists line, check_certificate order mu nu A line pairs unit = [].
  Proof.
    intros right result. pose proof (diagonal_is_diagonal size mu) as start.
    destruct (nawrotzki_run order nu unit mu valid mu_long nu_long _ within) as [_ ran].
    pose proof (run_keeps _ _ _ _ _ _ _ right _ _ start ran result) as kept.
    pose proof (run_visited _ _ _ _ _ _ _ _ start ran result) as visited.
    destruct (certificate_exists _ _ _ _ _ _ _ _ right _ _ start ran result (valid_partial_order _ valid) (rank_of_ranked order pairs))
      as (height & rising & settled).
    destruct (line_of height) as (line & lined & faithful). exists line. apply check_certificate_iff.
    do 2 (split; [easy|]). split; [|do 2 (split; [easy|])].
    - intros n m I. destruct (generators_inside _ valid n m I) as (N & M & ?). apply generators_In in I.
      now apply Nat.lt_le_incl, faithful, rising.
    - intros n m N M related open%faithful; [|easy..]. pose proof open as ((j & from & higher) & (i & to & _) & _).
      assert (below : less leq n m) by (split; [intros <-; now apply (no_relay _ _ _ _ _ _ right kept i n j) | easy]).
      apply (settled n m); [|easy..]. destruct pairs as [sequence|]; cbn [taken].
      + apply rank_of_visited. destruct (rank_of_visited sequence n j). lia.
      + rewrite strict_pairs_walk. now apply walk_In.
  Qed.
End Certificates.

(** * One step *)

Open Scope Q_scope.

Lemma unrelated_none order pairs :
  Py.nonempty (FiniteOrder.unrelated order pairs) = false <-> forall n m, In (n, m) pairs -> FiniteOrder.leq order n m = true.
Proof.
  rewrite <- negb_true_iff, empty_iff. unfold FiniteOrder.unrelated. setoid_rewrite set_In. setoid_rewrite filter_In. split.
  - intros none n m I. specialize (none (n, m)). cbn [fst snd] in none. destruct (FiniteOrder.leq order n m); tauto.
  - intros all [n m] [E%all no]. cbn [fst snd] in no. now rewrite E in no.
Qed.

Section Alpha.
  Variables (order : FiniteOrder.t) (mu nu : list Q) (n m : nat) (a : Q) (R : list nat).
  Variables (pairs : list (nat * nat)) (flow : list Q).
  Notation size := (FiniteOrder.size order).
  Notation leq := (FiniteOrder.leq order).
  Notation d := (fun l => Py.item nu l - Py.item mu l).
  Hypotheses (N : (n < size)%nat) (M : (m < size)%nat).
  Hypothesis within : forall i j, In (i, j) pairs -> (i < size /\ j < size)%nat.

  Lemma check_alpha_ok :
    length mu = size -> length nu = size -> length pairs = length flow -> check_alpha'ok order mu nu n m a R pairs flow = true.
  Proof.
    intros E F long. unfold check_alpha'ok. cbv zeta. pose proof (check_refusal_points order R) as inside.
    rewrite (enumerate_tabulate (A := Q)), !map_length, range_length, net_outflow_length, net_outflow_ok, E, F by easy.
    rewrite (proj2 (all_within size pairs) within), implb_true_r, !andb_true_iff, !all_map. repeat split.
    - apply all_within. now intros i j [[= <- <-] | []].
    - destruct (Py.nonempty _); now points.
    - checks. now apply is_upward_closed_ok, inside.
    - destruct (Py.all _); [|easy]. destruct (_ && _); checks; now apply inside.
    - intros ? (l & <- & ?%range_In)%in_map_iff. now points.
    - now points.
    - intros l [?%points_In _]%filter_In. now points.
  Qed.

  Lemma check_alpha_sound amount :
    FiniteOrder.valid order = true -> NoDup R -> is_alpha size leq d n m amount ->
    check_alpha order mu nu n m a R pairs flow = [] -> a == amount.
  Proof.
    intros valid distinct alpha. unfold check_alpha. cbv zeta.
    set (most := if Py.nonempty _ then _ else _). set (high := if Py.all _ && _ then _ else most).
    set (rest := map _ (Py.enumerate _)). set (least := Py.item rest m + _). set (low := if Py.all _ && _ then Qmin most least else 0).
    enough (Qmax 0 low <= amount <= Qmax 0 high).
    { destruct (Qle_bool _ a) eqn:above, (Qle_bool a _) eqn:under; try easy. apply Qle_bool_iff in above, under. lra. }
    assert (low <= Qmax 0 most) as capped by (unfold low; clearbody most least; clear; destruct (_ && _); qlra).
    pose proof (unrelated_none order [(n, m)]) as related. destruct (less_dec leq n m) as [below | other].
    2: { rewrite (proj2 alpha other). enough (most <= 0) by (clearbody most low high; clear related; qlra).
         unfold most. destruct (Py.nonempty _); [lra|]. destruct (Nat.eq_dec n m) as [->|]; [clear; qlra|].
         destruct other. split; [easy|]. apply related; auto using in_eq. }
    assert (most == Qmin (- d n) (d m)) as terms.
    { unfold most. rewrite (proj2 related); [clear; qlra|]. intros i j [[= <- <-] | []]. apply below. }
    destruct (proj1 alpha below) as (x & (bound & T & (closed & out & member) & attained) & ->).
    enough (Qmin most x <= high /\ (low <= 0 \/ low <= x)) by (clearbody most low high; clear related; cbv beta in terms; qlra).
    split.
    - unfold high. destruct (_ && _) eqn:tests; [|apply Q.le_min_l]. apply Q.min_le_compat_l.
      rewrite !andb_true_iff, check_refusal_points, negb_true_iff in tests. destruct tests as (inside & ? & ? & ?%is_upward_closed_iff); [|easy..].
      unfold Measure.of. rewrite !(Sum_set _ R size), <- sum_over_minus by easy. now apply bound.
    - unfold low. clearbody high. destruct (_ && _) eqn:tests; [apply or_intror | apply or_introl, Qle_refl]. rewrite Q.le_min_r, <- attained.
      rewrite andb_true_iff, all_map, negb_true_iff, unrelated_none in tests. destruct tests as [signs up].
      apply (net_outflow_closed _ _ pairs flow) in closed.
      2: { intros i j y I. pose proof (in_combine_l _ _ _ _ I) as P. destruct (within i j P).
           apply in_combine_r, signs, Qle_bool_iff in I. auto. }
      enough (least <= sum_over size T d + sum_over size T (Py.item (net_outflow size pairs flow))) by lra.
      assert (value : forall l, (l < size)%nat -> Py.item rest l = d l + Py.item (net_outflow size pairs flow) l).
      { intros l L. unfold rest. now rewrite (enumerate_tabulate (A := Q)), map_map, net_outflow_length, item_tabulate. }
      unfold least. rewrite (Sum_set _ _ size); [| apply NoDup_filter, range_NoDup | now intros l [?%points_In _]%filter_In].
      rewrite <- sum_over_plus, <- (sum_delta size m (Py.item rest m) M). unfold sum_over. rewrite <- sum_plus. apply sum_le. intros l L.
      unfold FiniteOrder.points. rewrite mem_filter_range by easy. specialize (value l L). cbv beta in value. rewrite <- value.
      change (Py.mem l [n; m]) with ((l =? n) || ((l =? m) || false))%nat. destruct below as [differ _]. clearbody rest.
      clear - out member differ. points; subst; rewrite ?out, ?member; [..| destruct (T l)]; qlra.
  Qed.
End Alpha.
