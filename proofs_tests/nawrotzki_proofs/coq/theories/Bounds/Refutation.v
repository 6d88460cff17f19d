(** * A witness on the framed cut holds ⊤ and not ⊥, so its inner part refutes (2) *)

From Nawrotzki Require Code.Checker.
From Nawrotzki Require Export Bounds.Product Statements.Refutation.

Lemma with_rest_listed mu N place W : NoDup W -> (N < place)%nat ->
  finite_sum (with_rest mu N place) W
  = sum_on (fun n => In n W /\ n <= N)%nat mu + (if decide (In place W) then beyond mu N else 0).
Proof.
  intros distinct outside. rewrite (sum_on_ext _ (fun n => In n (filter (fun n => n <=? N)%nat W)) mu mu);
    [| intro; now rewrite filter_In, Nat.leb_le | easy].
  rewrite sum_on_list by now apply NoDup_filter. unfold with_rest.
  induction distinct as [|n W fresh _ IH]; [simpl; cases; (easy || lra)|].
  cbn [filter]. destruct (Nat.leb_spec n N); simpl; simpl in IH; rewrite IH; clear IH; cases; subst; (lra || lia || tauto || intuition lia).
Qed.

Theorem countable_refutation : Refutation.countable_refutation.
Proof.
  intros leq mu nu mu' nu' problem N prefix W stated ordered mu_sum nu_sum at_most_1 mu_low nu_low
    (positive & _ & mu_is & nu_is) has_prefix distinct order mu_F nu_F mass above accepted.
  destruct (framed_sizes problem has_prefix) as (size & mu_long & nu_long). fold order mu_F nu_F in size, mu_long, nu_long.
  split; [apply Code.Checker.check_refusal_ok; congruence|].
  apply Code.Checker.check_refusal_iff in accepted as (inside & closed & gap & proper & _); [|apply framed_valid, has_prefix].
  rewrite size in *.
  assert (up : forall n m, In n W -> (m < N + 3)%nat -> framed_leq leq N n m -> In m W).
  { intros n m member M related. apply mem_iff, (closed n m); auto; [|now apply mem_iff].
    apply (framed_agree problem has_prefix); auto. }
  assert (greatest : In (N + 2)%nat W).
  { destruct W as [|n W]; [easy|]. specialize (inside n (in_eq _ _)). apply (up n); [now left | lia | unfold framed_leq; lia]. }
  assert (least : ~ In (N + 1)%nat W).
  { intro member. apply proper. rewrite <- (range_length (N + 3)).
    apply Nat.le_antisymm; apply NoDup_incl_length; auto using range_NoDup; intro l; rewrite range_In; [auto|].
    intro. apply (up _ _ member); unfold framed_leq; lia. }
  destruct (closure_from_below leq N ordered mu nu mu' nu' (fun n => In n W /\ n <= N)%nat) as (upset & more & less); try easy.
  { intros n m [member ?] ? ?. split; [|easy]. apply (up _ _ member); [lia | unfold framed_leq; tauto]. }
  assert (masses : mass mu_F = finite_sum (framed_mu mu' N) W /\ mass nu_F = finite_sum (framed_nu nu' N) W).
  { rewrite mu_is, nu_is. destruct (framed_masses problem positive has_prefix) as [<- <-]. split; apply real_Sum. }
  unfold framed_mu, framed_nu in masses. rewrite !with_rest_listed in masses by (easy || lia).
  destruct (decideP (In (N + 1)%nat W)); [easy|]. destruct (decideP (In (N + 2)%nat W)); [|easy].
  apply (real_lt positive) in gap. change (mass nu_F < mass mu_F) in gap. fold above in upset, more, less.
  split; [easy|]. repeat split; try lra. intro dominance. specialize (dominance _ upset). lra.
Qed.
