(** * Data that live on a set L: Lemma 19 and Corollary 20 *)

From Nawrotzki Require Export Real.Step.
Local Open Scope R_scope.

Lemma R_L_inhabited {leq n m} (L : nat -> Prop) :
  partial_order leq -> less leq n m -> L m -> exists U, R_L leq L n m U.
Proof.
  intros order below inside. destruct (R_nm_inhabited order below) as (U & omits & holds & closed).
  exists (fun l => U l /\ L l). repeat split; try tauto. eapply closed; [|eassumption]. tauto.
Qed.

Section Support.
  Variables (leq : nat -> nat -> Prop) (nu : measure) (Lambda : matrix) (L : nat -> Prop).
  Hypotheses (nu_support : forall n, nu n <> 0 -> L n) (support : supported_in L Lambda).

  Lemma nothing_outside n : ~ L n -> nu n = 0 /\ column Lambda n = 0.
  Proof.
    intros outside. split; [apply NNPP; auto|]. apply sum_zero. intros l. apply NNPP.
    now intros []%support.
  Qed.

  (** (18) *)
  Lemma alpha_outside n m : ~ (L n /\ L m) -> alpha leq nu Lambda n m = 0.
  Proof.
    intros outside. apply not_S_of. intros (_ & excess & deficit & _)%S_of_iff.
    apply not_and_or in outside as [[]%nothing_outside|[]%nothing_outside]; lra.
  Qed.

  (** (19) *)
  Lemma Phi_supported n m : supported_in L (Phi leq nu Lambda n m).
  Proof.
    destruct (classic (L n /\ L m)) as [[]|outside].
    - intros l k [|[[= -> ->]|[= -> ->]]]%Phi_support; auto.
    - now rewrite Phi_still by now apply alpha_outside.
  Qed.

  Lemma slack_within (U V : nat -> Prop) : (forall l, L l -> U l <-> V l) ->
    slack (column Lambda) nu U = slack (column Lambda) nu V.
  Proof.
    intros same. apply sum_ext. intros l. unfold restrict.
    destruct (classic (L l)) as [?%same|[]%nothing_outside]; cases; (tauto || lra).
  Qed.

  Hypotheses (order : partial_order leq) (nu_sum : summable nu) (in_l1 : l1 Lambda).

  (** (20): go from one family to the other by closing upwards, and back by meeting with L. *)
  Lemma inf_slack_within n m : L n -> L m -> less leq n m ->
    inf_slack (column Lambda) nu (R_nm leq n m) = inf_slack (column Lambda) nu (R_L leq L n m).
  Proof.
    intros has_n has_m below. pose proof order as (reflexive & _ & transitive).
    apply Rle_antisym; apply inf_slack_ge; try summable.
    - now apply R_L_inhabited.
    - intros U (_ & omits & holds & closed).
      rewrite (slack_within U (fun l => exists k, U k /\ leq k l)).
      + apply inf_slack_le; try summable. repeat split.
        * intros (k & member & under). eauto.
        * now exists m.
        * intros l l' (k & member & under) further. eauto.
      + intros l inside. split; [now exists l|]. intros (k & member & under). eauto.
    - now apply R_nm_inhabited.
    - intros U (omits & holds & closed). rewrite (slack_within U (fun l => U l /\ L l)) by tauto.
      apply inf_slack_le; try summable. repeat split; try tauto.
      eapply closed; [|eassumption]. tauto.
  Qed.
End Support.

Lemma iterate_supported leq nu Lambda (L : nat -> Prop) pairs k :
  (forall n, nu n <> 0 -> L n) -> supported_in L Lambda ->
  supported_in L (iterate leq nu Lambda pairs k).
Proof. intros. induction k; [easy|]. now apply Phi_supported. Qed.

Lemma diagonal_supported mu (L : nat -> Prop) :
  (forall n, mu n <> 0 -> L n) -> supported_in L (diagonal mu).
Proof. intros support n m. unfold diagonal. cases; [subst; auto|easy]. Qed.

(** ** Finite support *)

Lemma subsets_sound L U : In U (subsets L) -> incl U L /\ (NoDup L -> NoDup U).
Proof.
  revert U. induction L as [|n L step]; simpl; intros U; [now intros [<-|[]]|].
  intros [(V & <- & [inside distinct]%step)%in_map_iff|[inside distinct]%step]%in_app_or;
    (split; [auto with datatypes|intros [fresh rest]%NoDup_cons_iff]); [constructor|]; auto.
Qed.

Lemma subsets_complete L keep : In (filter keep L) (subsets L).
Proof.
  induction L as [|n L step]; simpl; [auto|]. apply in_or_app.
  destruct (keep n); auto using in_map.
Qed.

Lemma list_minimum (l : list R) s : In s l -> exists x, In x l /\ forall y, In y l -> x <= y.
Proof.
  revert s. induction l as [|a [|b l] step]; [easy| |]; intros _ _.
  - exists a. split; [now left|]. intros y [->|[]]. lra.
  - destruct (step b) as (x & member & lowest); [now left|]. destruct (Rle_dec a x).
    + exists a. split; [now left|]. intros y [->|?%lowest]; lra.
    + exists x. split; [now right|]. intros y [->|?%lowest]; lra.
Qed.

(** Over a finite L, the infimum within L is the least of finitely many finite sums. *)
Lemma inf_slack_minimum leq mu nu L n m :
  partial_order leq -> summable mu -> summable nu -> NoDup L -> In m L -> less leq n m ->
  let family := R_L leq (fun l => In l L) n m in
  let sums := map (finite_sum (fun l => nu l - mu l))
                  (filter (fun U => decide (family (fun l => In l U))) (subsets L)) in
  In (inf_slack mu nu family) sums /\ forall s, In s sums -> inf_slack mu nu family <= s.
Proof.
  intros order mu_sum nu_sum distinct has_m below family sums.
  assert (lower : forall s, In s sums -> inf_slack mu nu family <= s).
  { intros s (U & <- & [[_ distinct_U]%subsets_sound member]%filter_In)%in_map_iff.
    rewrite decide_true in member. rewrite <- sum_on_list by auto. now apply inf_slack_le. }
  assert (listed : forall U, family U -> In (slack mu nu U) sums).
  { intros U (inside & omits & holds & closed). set (V := filter (fun l => decide (U l)) L).
    assert (same : forall l, In l V <-> U l).
    { intros l. unfold V. rewrite filter_In, decide_true. intuition. }
    apply in_map_iff. exists V. split.
    - rewrite <- sum_on_list by now apply NoDup_filter. now apply sum_on_ext.
    - apply filter_In. split; [apply subsets_complete|]. apply decide_true.
      repeat split; [intros l| | |intros k l]; rewrite !same; eauto. }
  split; [|easy]. destruct (R_L_inhabited (fun l => In l L) order below has_m) as [U member].
  destruct (list_minimum sums _ (listed U member)) as (x & attained & lowest).
  replace (inf_slack mu nu family) with x; [easy|]. apply Rle_antisym; [|auto].
  apply inf_slack_ge; eauto.
Qed.

(** Finitely supported data, and any two further points, lie in one finite set. *)
Lemma finite_carrier nu Lambda n m : finitely_supported nu -> finitely_supported (entries Lambda) ->
  exists L, NoDup L /\ In n L /\ In m L /\
    (forall l : nat, nu l <> 0 -> In l L) /\ supported_in (fun l => In l L) Lambda.
Proof.
  intros [points nu_support] [pairs support].
  destruct (common_list (n :: m :: points) (map fst pairs ++ map snd pairs))
    as (L & distinct & has_points & [firsts seconds]%incl_app_inv).
  exists L. split; [easy|]. do 3 (split; [intros; apply has_points; simpl; auto|]).
  intros l k inside%(support (l, k)). split.
  - apply firsts, (in_map fst _ _ inside).
  - apply seconds, (in_map snd _ _ inside).
Qed.
