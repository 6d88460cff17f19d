(** A linear extension shows that a coupling is the algorithm's own, and there always is one.

    The moves that are still pending after some steps account for all the room that is left. So each
    term of α is a sum of pending moves, and α is one move exactly if some term has no other. *)

From Nawrotzki Require Export Rational.Run.

Definition pair_dec (p q : nat * nat) : {p = q} + {p <> q}.
Proof. decide equality; apply Nat.eq_dec. Qed.

(** The first occurrences in the sequence have rising ranks. *)
Definition ranked (rank : nat -> nat -> nat) (pairs : list (nat * nat)) : Prop :=
  forall early late n m i j,
  pairs = early ++ late -> In (n, m) early -> In (i, j) late -> ~ In (i, j) early -> (rank n m < rank i j)%nat.

Lemma sum_exceeds size f g : sum size g < sum size f -> exists n, (n < size)%nat /\ g n < f n.
Proof.
  intro more. destruct (search size (fun n => g n < f n) (fun n => f n <= g n)) as [| less%sum_le]; [|easy|lra].
  intros n _. destruct (Qlt_le_dec (g n) (f n)); auto.
Qed.

Lemma sum_other size f n :
  (n < size)%nat -> f n < sum size f -> exists l, (l < size)%nat /\ l <> n /\ 0 < f l.
Proof.
  intros N more. rewrite <- (sum_delta size n (f n) N) in more. apply sum_exceeds in more as (l & L & more).
  exists l. revert more. points; [subst; lra | auto].
Qed.

Lemma sum_two size f n m :
  (forall l, (l < size)%nat -> 0 <= f l) -> (n < size)%nat -> (m < size)%nat -> n <> m -> f n + f m <= sum size f.
Proof.
  intros nonneg N M differ. rewrite <- (sum_delta size n (f n) N), <- (sum_delta size m (f m) M), <- sum_plus.
  apply sum_le. intros l L%nonneg. points; subst; lra.
Qed.

Lemma filter_grows {X} (f g : X -> bool) xs :
  (forall x, f x = true -> g x = true) ->
  (length (filter f xs) <= length (filter g xs) <= length xs)%nat /\
  forall x, In x xs -> f x = false -> g x = true -> (length (filter f xs) < length (filter g xs))%nat.
Proof.
  intro sub. induction xs as [|y xs [weak strict]]; [easy|]. cbn. specialize (sub y). split.
  - destruct (f y), (g y); cbn; lia.
  - intros x [-> | I] F G; [rewrite F, G; cbn; lia|]. specialize (strict x I F G). destruct (f y), (g y); cbn; lia.
Qed.

Section Certificate.
  Variables (size : nat) (leq : nat -> nat -> bool) (unit : Q) (mu nu : nat -> Q) (x : nat -> nat -> Q).
  Variables (rank : nat -> nat -> nat) (pairs : list (nat * nat)).

  Definition keeps : Prop := forall n, (n < size)%nat -> x n n == Qmin (mu n) (nu n).
  Definition is_move (i j : nat) : Prop := (i < size)%nat /\ (j < size)%nat /\ i <> j /\ ~ x i j == 0.
  Definition after (n m i j : nat) : Prop := is_move i j /\ (rank n m < rank i j)%nat.

  (** Later moves leave n, enter m, and cross each level between their heights. *)
  Definition unsettled (height : nat -> nat) (n m : nat) : Prop :=
    (exists j, after n m n j) /\ (exists i, after n m i m) /\
    forall g, (height n <= g < height m)%nat -> exists i j, after n m i j /\ (height i <= g < height j)%nat.

  Definition rises (height : nat -> nat) : Prop :=
    forall n m, (n < size)%nat -> (m < size)%nat -> leq n m = true -> (height n <= height m)%nat.

  Definition pending (early : list (nat * nat)) (i j : nat) : Q :=
    if (i =? j)%nat then 0 else if in_dec pair_dec (i, j) early then 0 else x i j.

  Definition reached (early : list (nat * nat)) (A : nat -> nat -> Q) : Prop :=
    same size (row size A) mu /\
    forall i j, (i < size)%nat -> (j < size)%nat -> i <> j -> A i j == x i j - pending early i j.

  Definition entering (y : nat -> nat -> Q) (R : nat -> bool) (i j : nat) : Q :=
    if negb (R i) && R j then y i j else 0.

  Hypothesis coupled : coupling size leq unit mu nu x.

  Lemma pending_nonneg early i j : (i < size)%nat -> (j < size)%nat -> 0 <= pending early i j.
  Proof. intros. unfold pending. points; [|destruct (in_dec _ _ _)]; try lra. now apply coupled. Qed.

  Lemma pending_positive early i j :
    (i < size)%nat -> (j < size)%nat -> 0 < pending early i j <-> is_move i j /\ ~ In (i, j) early.
  Proof.
    intros I J. assert (0 <= x i j) by now apply coupled. unfold pending, is_move.
    points; [|destruct (in_dec _ _ _)]; (split; [intro; repeat split; (easy || lra) | intros [(_ & _ & ? & ?) ?]; (easy || lra)]).
  Qed.

  Lemma pending_cases early i j :
    (i < size)%nat -> (j < size)%nat -> pending early i j == 0 \/ is_move i j /\ ~ In (i, j) early.
  Proof.
    intros I J. rewrite <- pending_positive by easy. pose proof (pending_nonneg early i j I J).
    destruct (Qlt_le_dec 0 (pending early i j)); [now right | left; lra].
  Qed.

  Lemma move_upwards i j : is_move i j -> leq i j = true.
  Proof. intros (? & ? & _ & ?). now apply coupled. Qed.

  Lemma reached_room early A l :
    reached early A -> (l < size)%nat ->
    room size nu A l == column size (pending early) l - row size (pending early) l.
  Proof.
    intros [rows entries] L. destruct coupled as (_ & _ & x_rows & x_columns).
    enough (sum size (fun i => x i l - A i l - (x l i - A l i))
            == sum size (fun i => pending early i l - pending early l i)) as E.
    { rewrite !sum_minus in E. generalize (rows l L), (x_rows l L), (x_columns l L).
      change (sum size (A l)) with (row size A l) in E. change (sum size (x l)) with (row size x l) in E.
      change (sum size (pending early l)) with (row size (pending early) l) in E. unfold room, column. lra. }
    apply sum_ext. intros i I. destruct (Nat.eq_dec i l) as [->|]; [lra|]. rewrite !entries by auto. lra.
  Qed.

  Lemma reached_slack early A R :
    reached early A -> upward_closed size leq R ->
    sum_over size R (room size nu A) == sum size (row size (entering (pending early) R)).
  Proof.
    intros there closed. rewrite (sum_over_same _ _ _ _ (fun l => reached_room early A l there)), sum_over_minus.
    unfold column, row. rewrite !sum_over_swap. unfold sum_over at 2. rewrite sum_swap, <- sum_minus.
    apply sum_ext. intros i I. unfold sum_over. rewrite <- sum_minus. apply sum_ext. intros j J.
    unfold entering. specialize (closed i j I J).
    destruct (pending_cases early i j I J) as [| [?%move_upwards _]]; destruct (R i), (R j); cbn; try lra.
    now discriminate closed.
  Qed.

  Lemma entering_le early A R i j :
    reached early A -> (i < size)%nat -> (j < size)%nat -> separates size leq i j R ->
    pending early i j <= sum_over size R (room size nu A).
  Proof.
    intros there I J (closed & out & within). rewrite (reached_slack early) by easy.
    assert (nonneg : forall n m, (n < size)%nat -> (m < size)%nat -> 0 <= entering (pending early) R n m).
    { intros. unfold entering. destruct (_ && _); [now apply pending_nonneg | lra]. }
    rewrite <- (sum_term_le _ _ i); [| intros; apply sum_nonneg; auto | easy]. unfold row.
    rewrite <- (sum_term_le _ _ j) by auto. unfold entering. rewrite out, within. cbn. lra.
  Qed.

  Section Kept.
    Hypothesis kept : keeps.

    Lemma no_relay i l j : is_move i l -> is_move l j -> False.
    Proof.
      intros (I & L & ? & ?) (_ & J & ? & ?). destruct coupled as ([nonneg _] & _ & rows & columns).
      assert (x l l + x l j <= mu l) by (rewrite <- (rows l L); apply (sum_two size (x l)); auto).
      assert (x l l + x i l <= nu l) by (rewrite <- (columns l L); apply (sum_two size (fun n => x n l)); auto).
      generalize (kept l L), (nonneg i l I L), (nonneg l j L J). qlra.
    Qed.

    Lemma pending_le early A n m :
      reached early A -> is_move n m ->
      pending early n m <= - room size nu A n /\ pending early n m <= room size nu A m.
    Proof.
      intros there move. pose proof move as (N & M & _). rewrite !(reached_room early) by easy.
      assert (column size (pending early) n == 0).
      { apply sum_zero. intros i I. destruct (pending_cases early i n) as [| [? _]]; eauto. now destruct (no_relay i n m). }
      assert (row size (pending early) m == 0).
      { apply sum_zero. intros j J. destruct (pending_cases early m j) as [| [? _]]; eauto. now destruct (no_relay n m j). }
      assert (pending early n m <= row size (pending early) n) by (apply sum_term_le; auto using pending_nonneg).
      assert (pending early n m <= column size (pending early) m).
      { apply (sum_term_le _ (fun i => pending early i m)); auto using pending_nonneg. }
      lra.
    Qed.

    Hypotheses (rising : ranked rank pairs) (visited : forall i j, is_move i j -> In (i, j) pairs).

    (** * What is accepted is the algorithm's *)

    Lemma alpha_pending height early late A n m a :
      rises height -> (less leq n m -> ~ unsettled height n m) -> pairs = early ++ (n, m) :: late ->
      (n < size)%nat -> (m < size)%nat -> reached early A -> is_alpha size leq (room size nu A) n m a ->
      a == pending early n m.
    Proof.
      intros up settled split N M there alpha. apply Qle_antisym.
      - apply Qnot_lt_le. intro more. pose proof (pending_nonneg early n m N M).
        destruct (alpha_cases _ _ _ _ _ _ alpha) as [| (_ & below & excess & deficit & least & _)]; [lra|].
        assert (later : forall i j, (i < size)%nat -> (j < size)%nat -> (i, j) <> (n, m) ->
                                    0 < pending early i j -> after n m i j).
        { intros i j I J other [move fresh]%pending_positive; [|easy..]. split; [easy|].
          apply visited in move. rewrite split, in_app_iff in move. cbn in move.
          apply (rising (early ++ [(n, m)]) late); rewrite <- ?app_assoc, ?in_app_iff; cbn; intuition congruence. }
        rewrite (reached_room early) in excess, deficit by easy. apply (settled below). split; [|split].
        + assert (0 <= column size (pending early) n) by (apply sum_nonneg; auto using pending_nonneg).
          destruct (sum_other size (fun j => pending early n j) m M) as (j & ? & ? & ?); [unfold row in *; lra|].
          exists j. apply later; congruence.
        + assert (0 <= row size (pending early) m) by (apply sum_nonneg; auto using pending_nonneg).
          destruct (sum_other size (fun i => pending early i m) n N) as (i & ? & ? & ?); [unfold column in *; lra|].
          exists i. apply later; congruence.
        + intros g between. set (R l := (g <? height l)%nat).
          assert (closed : upward_closed size leq R).
          { intros i j I J ?%(up i j I J). unfold R. rewrite !Nat.ltb_lt. lia. }
          assert (a <= sum_over size R (room size nu A)) as bound.
          { apply least. split; [easy|]. unfold R. now points. }
          rewrite (reached_slack early) in bound by easy.
          destruct (sum_exceeds size (row size (entering (pending early) R))
                      (fun i => if (i =? n)%nat then pending early n m else 0)) as (i & I & some).
          { rewrite sum_delta by easy. lra. }
          rewrite <- (sum_delta size m _ M) in some at 1. apply sum_exceeds in some as (j & J & some).
          exists i, j. revert some. unfold entering, R.
          points; subst; try lra; (split; [apply later; congruence | lia]).
      - destruct (pending_cases early n m N M) as [-> | [move _]]; [eapply alpha_nonneg, alpha|].
        destruct (proj1 alpha) as (least & (_ & R & member & slack) & ->); [split; [apply move | now apply move_upwards]|].
        generalize (pending_le early A n m there move), (entering_le early A R n m there N M member). qlra.
    Qed.

    Theorem certificate_sound height first final :
      rises height -> (forall n m, (n < size)%nat -> (m < size)%nat -> less leq n m -> ~ unsettled height n m) ->
      is_diagonal size mu first -> run size leq nu pairs first final -> same2 size final x.
    Proof.
      intros up settled diagonal ran.
      assert (all : forall late A, run size leq nu late A final ->
                    forall early, pairs = early ++ late -> reached early A -> reached pairs final).
      { clear ran. induction 1 as [|n m late A next final stepped _ IH]; intros early split there.
        { now rewrite split, app_nil_r. }
        apply (IH (early ++ [(n, m)])); [now rewrite <- app_assoc|].
        split; [intros l L; rewrite (step_row _ _ _ _ _ _ _ stepped); now apply there|].
        destruct stepped as (N & M & a & alpha & move). apply (alpha_pending height early late) in alpha; auto.
        intros i j I J differ. rewrite (move i j), (proj2 there) by easy. revert alpha. unfold pending.
        destruct (in_dec _ (i, j) (_ ++ _)) as [member | member]; rewrite in_app_iff in member; cbn in member;
          clear - member differ; points; subst; repeat destruct (in_dec _ _ _); try lra; exfalso; intuition congruence. }
      destruct (all _ _ ran []) as [rows entries]; [easy | |].
      { split; [now apply diagonal_row|]. intros i j I J ?. rewrite (diagonal i j I J). unfold pending. points. cbn. lra. }
      assert (off : forall i j, (i < size)%nat -> (j < size)%nat -> i <> j -> final i j == x i j).
      { intros i j I J ?. rewrite entries by easy. destruct (pending_cases pairs i j I J) as [| [?%visited]]; [lra | easy]. }
      intros i j I J. destruct (Nat.eq_dec i j) as [<-|]; [|auto].
      assert (sum size (fun l => final i l - x i l) == final i i - x i i) as E.
      { apply (sum_single _ (fun l => final i l - x i l)); [easy|]. intros. rewrite off by auto. lra. }
      destruct coupled as (_ & _ & x_rows & _). rewrite sum_minus, (rows i I), (x_rows i I) in E. lra.
    Qed.
  End Kept.

  (** * The algorithm's coupling is accepted *)

  Variables first final : nat -> nat -> Q.
  Hypotheses (diagonal : is_diagonal size mu first) (ran : run size leq nu pairs first final).
  Hypothesis result : same2 size x final.

  Lemma run_visited i j : is_move i j -> In (i, j) pairs.
  Proof.
    intros (I & J & differ & mass). destruct (in_dec pair_dec (i, j) pairs); [easy|]. case mass.
    rewrite (result i j), (run_elsewhere _ _ _ _ _ _ ran), (diagonal i j) by easy. now points.
  Qed.

  Lemma run_keeps : keeps.
  Proof.
    assert (still : forall i j, (i < size)%nat -> (j < size)%nat -> i <> j -> mu i <= nu i \/ nu j <= mu j -> x i j == 0).
    { intros i j I J differ blocked.
      rewrite (result i j), (run_settled _ _ _ _ _ _ ran), (diagonal i j); try easy; [now points|].
      intros (_ & _ & _ & excess & deficit & _). unfold room in *.
      generalize (diagonal_column _ _ _ diagonal i I), (diagonal_column _ _ _ diagonal j J). lra. }
    intros n N. destruct coupled as (_ & _ & rows & columns). specialize (rows n N). specialize (columns n N).
    unfold row, column in *. destruct (Qlt_le_dec (nu n) (mu n)).
    - rewrite (sum_single _ _ n) in columns; [qlra | easy|]. intros. apply still; auto. lra.
    - rewrite (sum_single _ _ n) in rows; [qlra | easy|]. intros. apply still; auto.
  Qed.

  Hypotheses (order : partial_order leq) (rising : ranked rank pairs).

  (** After the step at n ≺ m, nothing leaves n, or nothing enters m or some set in 𝓡(n, m). *)
  Lemma run_settles early late n m :
    pairs = early ++ late -> In (n, m) early -> less leq n m ->
    let waits i j := is_move i j /\ ~ In (i, j) early in
    (forall j, ~ waits n j) \/ (forall i, ~ waits i m) \/
    exists R, separates size leq n m R /\ forall i j, waits i j -> R j = true -> R i = true.
  Proof.
    intros split member below waits. pose proof ran as whole. rewrite split in whole.
    apply run_split in whole as (A & before & rest). destruct (run_inside _ _ _ _ _ _ _ _ before member) as [N M].
    assert (there : reached early A).
    { split; [intros l L; rewrite (run_row _ _ _ _ _ _ before); now apply diagonal_row|].
      intros i j I J differ. unfold pending. points. destruct (in_dec _ _ _).
      - rewrite (result i j), (remark_14 _ _ _ _ _ _ _ _ _ _ before rest) by easy. lra.
      - rewrite (run_elsewhere _ _ _ _ _ _ before), (diagonal i j) by easy. points. lra. }
    assert (positive : forall i j, waits i j -> 0 < pending early i j) by (intros i j W; apply pending_positive; apply W).
    destruct (inactive_cases size leq (room size nu A) n m) as [? | [? | (R & within & tight)]]; eauto using run_loses.
    - left. intros j W. generalize (positive n j W), (pending_le run_keeps early A n j there (proj1 W)). lra.
    - right. left. intros i W. generalize (positive i m W), (pending_le run_keeps early A i m there (proj1 W)). lra.
    - right. right. exists R. split; [easy|]. intros i j W inside. destruct (R i) eqn:outside; [easy|]. exfalso.
      assert (pending early i j <= sum_over size R (room size nu A)); [|specialize (positive i j W); lra].
      apply entering_le; [easy | apply W | apply W | split; [apply within | easy]].
  Qed.

  (** Each such set adds a binary digit to the heights. No pending move rises in them. *)
  Lemma heights_exist early :
    forall late, pairs = early ++ late ->
    exists height, rises height /\ (forall i j, is_move i j -> ~ In (i, j) early -> (height j <= height i)%nat) /\
                   forall n m, In (n, m) early -> less leq n m -> ~ unsettled height n m.
  Proof.
    induction early as [|[n m] early IH] using rev_ind; intros late split; [now exists (fun _ => 0%nat)|].
    destruct (IH ((n, m) :: late)) as (h & up & level & settled); [now rewrite split, <- app_assoc|]. clear IH.
    assert (same_heights : (less leq n m -> ~ unsettled h n m) -> exists height, rises height /\
              (forall i j, is_move i j -> ~ In (i, j) (early ++ [(n, m)]) -> (height j <= height i)%nat) /\
              forall i j, In (i, j) (early ++ [(n, m)]) -> less leq i j -> ~ unsettled height i j).
    { exists h. split; [easy|]. split; intros i j; rewrite in_app_iff; [auto | intros [| [[= <- <-] | []]]; auto]. }
    destruct (in_dec pair_dec (n, m) early) as [|fresh]; [auto|]. destruct (less_dec leq n m) as [below|]; [|tauto].
    assert (waits : forall i j, after n m i j -> is_move i j /\ ~ In (i, j) (early ++ [(n, m)])).
    { intros i j [move higher]. split; [easy|]. intros [member | [[= <- <-] | []]]%in_app_iff; [|lia].
      enough (rank i j < rank n m)%nat by lia. apply (rising early ((n, m) :: late)); auto using in_eq.
      now rewrite split, <- app_assoc. }
    destruct (run_settles _ _ n m split) as [none | [none | (R & (closed & out & within) & tight)]];
      [auto using in_or_app, in_eq | easy | | |].
    { apply same_heights. now intros _ ((j & ?%waits%none) & _). }
    { apply same_heights. now intros _ (_ & (i & ?%waits%none) & _). }
    set (h' l := (2 * h l + if R l then 1 else 0)%nat).
    assert (level' : forall i j, is_move i j -> ~ In (i, j) (early ++ [(n, m)]) -> (h' j <= h' i)%nat).
    { intros i j move W. specialize (tight i j (conj move W)). specialize (level i j move). rewrite in_app_iff in W.
      assert (h j <= h i)%nat by tauto. unfold h'. destruct (R j); [rewrite tight by easy|]; lia. }
    exists h'. split; [|split; [easy|]].
    - intros i j I J above. specialize (up i j I J above). specialize (closed i j I J above).
      unfold h'. destruct (R i); [rewrite closed by easy|]; lia.
    - intros i j [member | [[= <- <-] | []]]%in_app_iff related (leaves & enters & crosses).
      + apply (settled i j member related). split; [easy|]. split; [easy|]. intros g between.
        destruct (crosses (2 * g + 1)%nat) as (k & l & later & across); [unfold h'; destruct (R i), (R j); lia|].
        exists k, l. split; [easy|]. unfold h' in across. destruct (R k), (R l); lia.
      + assert (h n <= h m)%nat by (destruct leaves as (? & (? & _) & _), enters as (? & (_ & ? & _) & _), below; auto).
        destruct (crosses (h' n)) as (k & l & [move W]%waits & across); [unfold h'; rewrite out, within; lia|].
        specialize (level' k l move W). lia.
  Qed.

  Theorem certificate_exists :
    exists height, (forall n m, (n < size)%nat -> (m < size)%nat -> less leq n m -> (height n < height m)%nat) /\
                   forall n m, In (n, m) pairs -> less leq n m -> ~ unsettled height n m.
  Proof.
    destruct (heights_exist pairs []) as (h & up & _ & settled); [now rewrite app_nil_r|].
    set (lower n := length (filter (fun l => leq l n) (seq 0 size))).
    assert (small : forall n, (lower n <= size)%nat).
    { intro n. rewrite <- (seq_length size 0). now apply (filter_grows (fun l => leq l n)). }
    exists (fun n => S size * h n + lower n)%nat. split.
    - intros n m N M [differ above]. specialize (up n m N M above). destruct order as (refl & antisym & trans).
      enough (lower n < lower m)%nat as more by (clear - up more; nia).
      apply (filter_grows _ _ _ (fun l below => trans l n m below above)) with (x := m); [apply in_seq; lia | | apply refl].
      destruct (leq m n) eqn:down; [destruct differ; auto | easy].
    - intros n m member below (leaves & enters & crosses). apply (settled n m member below).
      split; [easy|]. split; [easy|]. intros g between.
      destruct (crosses (S size * g + size)%nat) as (i & j & later & across); [generalize (small n), (Nat.mul_le_mono_l (h n) g (S size)), (Nat.mul_le_mono_l (S g) (h m) (S size)); clear - between; lia|].
      exists i, j. split; [easy|]. specialize (small j). clear - small across.
      split; [apply Nat.lt_succ_r|]; apply (Nat.mul_lt_mono_pos_l (S size)); lia.
  Qed.
End Certificate.
