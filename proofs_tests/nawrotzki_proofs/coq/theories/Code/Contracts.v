(** Each contract of the reference, as Generated.v states it. [f'is_safe] says that f and its
    contracts raise nothing by accident, and [f'ensures_i] that its i-th [@ensure] holds. *)

From Nawrotzki Require Export Code.Witness Code.Bounds.

(** The goal is one conjunct of [f'ok], which [meets] gives from the types and the preconditions. *)
Ltac part meets :=
  hnf; intros;
  match goal with
  | types : _ |- _ =>
      apply meets in types; [|first [eassumption | reflexivity]];
      lazymatch type of types with ?ok = true => let body := eval red in ok in change (body = true) in types end;
      try match goal with found : _ = Some _ |- _ => rewrite found in types end;
      cbv zeta in types; rewrite !andb_true_iff in types; decompose [and] types; assumption
  end.

Lemma fit_and order nu Lambda (P : Prop) :
  FiniteOrder.valid order = true /\ length nu = FiniteOrder.size order /\ Matrix.valid Lambda = true /\
  Matrix.size Lambda = FiniteOrder.size order /\ P -> fit order nu Lambda /\ P.
Proof. unfold fit, sized. tauto. Qed.

Lemma diagonal_meets mu :
  diagonal'types mu -> diagonal'requires mu = true -> diagonal'ok mu = true.
Proof. intros. apply diagonal_ok. Qed.
Theorem diagonal'is_safe : diagonal'is_safe'holds. Proof. part diagonal_meets. Qed.
Theorem diagonal'ensures_1 : diagonal'ensures_1'holds. Proof. part diagonal_meets. Qed.
Theorem diagonal'ensures_2 : diagonal'ensures_2'holds. Proof. part diagonal_meets. Qed.

Lemma R_nm_meets order n m :
  R_nm'types order n m -> R_nm'requires order n m = true -> R_nm'ok order n m = true.
Proof. intros (valid & N & M) below%less_iff. now apply R_nm_ok. Qed.
Theorem R_nm'is_safe : R_nm'is_safe'holds.
Proof. intros order n m (_ & N & M). unfold R_nm'safe. rewrite above_length. now checks. Qed.
Theorem R_nm'ensures_1 : R_nm'ensures_1'holds. Proof. part R_nm_meets. Qed.

Lemma alpha_meets order nu Lambda n m :
  alpha'types order nu Lambda n m -> alpha'requires order nu Lambda n m = true ->
  alpha'ok order nu Lambda n m = true.
Proof. intros (data & N & M)%fit_and _. now apply alpha_ok. Qed.
Theorem alpha'is_safe : alpha'is_safe'holds. Proof. part alpha_meets. Qed.
Theorem alpha'ensures_1 : alpha'ensures_1'holds. Proof. part alpha_meets. Qed.

Lemma S_meets order nu Lambda :
  S'types order nu Lambda -> S'requires order nu Lambda = true ->
  S'ok order nu Lambda = true.
Proof. intros data _. now apply S_ok. Qed.
Theorem S'is_safe : S'is_safe'holds. Proof. part S_meets. Qed.
Theorem S'ensures_1 : S'ensures_1'holds. Proof. part S_meets. Qed.

Lemma phi_meets order nu Lambda n m unit :
  phi'types order nu Lambda n m unit -> phi'requires order nu Lambda n m unit = true ->
  phi'ok order nu Lambda n m unit = true.
Proof. intros (data & N & M)%fit_and start%(phi_requires data). now apply phi_ok. Qed.
Theorem phi'is_safe : phi'is_safe'holds.
Proof. intros order nu Lambda n m unit (data & N & M)%fit_and. now apply phi_safe. Qed.
Theorem phi'ensures_1 : phi'ensures_1'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_2 : phi'ensures_2'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_3 : phi'ensures_3'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_4 : phi'ensures_4'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_5 : phi'ensures_5'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_6 : phi'ensures_6'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_7 : phi'ensures_7'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_8 : phi'ensures_8'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_9 : phi'ensures_9'holds. Proof. part phi_meets. Qed.
Theorem phi'ensures_10 : phi'ensures_10'holds. Proof. part phi_meets. Qed.

Lemma iterate_meets order nu Lambda pairs unit :
  iterate'types order nu Lambda pairs unit -> iterate'requires order nu Lambda pairs unit = true ->
  iterate'ok order nu Lambda pairs unit = true.
Proof.
  intros (data & inside)%fit_and start%iterate_requires; [|easy].
  now apply iterate_ok; [|apply all_within|].
Qed.
Theorem iterate'is_safe : iterate'is_safe'holds.
Proof.
  intros order nu Lambda pairs unit (data & inside)%fit_and. now apply iterate_safe, all_within.
Qed.
Theorem iterate'ensures_1 : iterate'ensures_1'holds. Proof. part iterate_meets. Qed.

Lemma nawrotzki_meets order mu nu pairs unit :
  nawrotzki'types order mu nu pairs unit -> nawrotzki'requires order mu nu pairs unit = true ->
  nawrotzki'ok order mu nu pairs unit = true.
Proof. intros (valid & E & F & inside). now apply nawrotzki_ok, all_within. Qed.
Theorem nawrotzki'is_safe : nawrotzki'is_safe'holds.
Proof.
  intros order mu nu pairs unit (valid & E & F & inside). now apply nawrotzki_safe, all_within.
Qed.
Theorem nawrotzki'ensures_1 : nawrotzki'ensures_1'holds. Proof. part nawrotzki_meets. Qed.
Theorem nawrotzki'ensures_2 : nawrotzki'ensures_2'holds. Proof. part nawrotzki_meets. Qed.
Theorem nawrotzki'ensures_3 : nawrotzki'ensures_3'holds. Proof. part nawrotzki_meets. Qed.
Theorem nawrotzki'ensures_4 : nawrotzki'ensures_4'holds. Proof. part nawrotzki_meets. Qed.
Theorem nawrotzki'ensures_5 : nawrotzki'ensures_5'holds. Proof. part nawrotzki_meets. Qed.
Theorem nawrotzki'ensures_6 : nawrotzki'ensures_6'holds. Proof. part nawrotzki_meets. Qed.

Lemma violating_set_meets order mu nu :
  violating_set'types order mu nu -> violating_set'requires order mu nu = true -> violating_set'ok order mu nu = true.
Proof. intros (valid & E & F). now apply violating_set_ok. Qed.
Theorem violating_set'is_safe : violating_set'is_safe'holds.
Proof. intros order mu nu (valid & E & F). now apply violating_set_safe. Qed.
Theorem violating_set'ensures_1 : violating_set'ensures_1'holds.
Proof. part violating_set_meets. Qed.
Theorem violating_set'ensures_2 : violating_set'ensures_2'holds.
Proof. part violating_set_meets. Qed.

Lemma restriction_meets leq L :
  restriction'types leq L -> restriction'requires leq L = true -> restriction'ok leq L = true.
Proof. intros ordered distinct%restriction_requires. now apply restriction_ok. Qed.
Theorem restriction'is_safe : restriction'is_safe'holds. Proof. exact restriction_safe. Qed.
Theorem restriction'ensures_1 : restriction'ensures_1'holds. Proof. part restriction_meets. Qed.

Lemma cut_meets mass N unit :
  cut'types mass N unit -> cut'requires mass N unit = true -> cut'ok mass N unit = true.
Proof. intros typed _. now apply cut_ok. Qed.
Theorem cut'is_safe : cut'is_safe'holds. Proof. part cut_meets. Qed.
Theorem cut'ensures_1 : cut'ensures_1'holds. Proof. part cut_meets. Qed.
Theorem cut'ensures_2 : cut'ensures_2'holds. Proof. part cut_meets. Qed.

Lemma epsilon_meets problem N :
  epsilon'types problem N -> epsilon'requires problem N = true -> epsilon'ok problem N = true.
Proof. intros typed _. now apply epsilon_ok. Qed.
Theorem epsilon'is_safe : epsilon'is_safe'holds. Proof. part epsilon_meets. Qed.
Theorem epsilon'ensures_1 : epsilon'ensures_1'holds. Proof. part epsilon_meets. Qed.

Lemma N_k_meets problem k budget :
  N_k'types problem k budget -> N_k'requires problem k budget = true ->
  N_k'ok problem k budget = true.
Proof. intros typed K%Nat.leb_le. now apply N_k_ok. Qed.
Theorem N_k'is_safe : N_k'is_safe'holds.
Proof. intros problem k budget typed. now apply N_k_safe. Qed.
Theorem N_k'ensures_1 : N_k'ensures_1'holds. Proof. part N_k_meets. Qed.
Theorem N_k'ensures_2 : N_k'ensures_2'holds. Proof. part N_k_meets. Qed.

Lemma truncated_meets problem N k :
  truncated'types problem N k -> truncated'requires problem N k = true -> truncated'ok problem N k = true.
Proof. intros typed _. now apply truncated_ok. Qed.
Theorem truncated'is_safe : truncated'is_safe'holds. Proof. part truncated_meets. Qed.
Theorem truncated'ensures_1 : truncated'ensures_1'holds. Proof. part truncated_meets. Qed.
Theorem truncated'ensures_2 : truncated'ensures_2'holds. Proof. part truncated_meets. Qed.
Theorem truncated'ensures_3 : truncated'ensures_3'holds. Proof. part truncated_meets. Qed.

Lemma approximant_meets problem k budget :
  approximant'types problem k budget -> approximant'requires problem k budget = true ->
  approximant'ok problem k budget = true.
Proof. intros typed started%Nat.leb_le. now apply approximant_ok. Qed.
Theorem approximant'is_safe : approximant'is_safe'holds. Proof. exact approximant_safe. Qed.
Theorem approximant'ensures_1 : approximant'ensures_1'holds. Proof. part approximant_meets. Qed.
Theorem approximant'ensures_2 : approximant'ensures_2'holds. Proof. part approximant_meets. Qed.
Theorem approximant'ensures_3 : approximant'ensures_3'holds. Proof. part approximant_meets. Qed.
Theorem approximant'ensures_4 : approximant'ensures_4'holds. Proof. part approximant_meets. Qed.

Lemma k_0_meets leq n m eps :
  k_0'types leq n m eps -> k_0'requires leq n m eps = true -> k_0'ok leq n m eps = true.
Proof.
  intros _ [[different%negb_true_iff%Nat.eqb_neq up]%andb_true_iff positive%Qlt_bool_iff]%andb_true_iff.
  now apply k_0_ok.
Qed.
Theorem k_0'is_safe : k_0'is_safe'holds. Proof. intros leq n m eps _. apply k_0_safe. Qed.
Theorem k_0'ensures_1 : k_0'ensures_1'holds. Proof. part k_0_meets. Qed.
Theorem k_0'ensures_2 : k_0'ensures_2'holds. Proof. part k_0_meets. Qed.
Theorem k_0'ensures_3 : k_0'ensures_3'holds. Proof. part k_0_meets. Qed.

Lemma framed_meets problem inner :
  framed'types problem inner -> framed'requires problem inner = true ->
  framed'ok problem inner = true.
Proof. intros (? & ? & ? & valid) _. now apply framed_ok. Qed.
Theorem framed'is_safe : framed'is_safe'holds. Proof. part framed_meets. Qed.
Theorem framed'ensures_1 : framed'ensures_1'holds. Proof. part framed_meets. Qed.
Theorem framed'ensures_2 : framed'ensures_2'holds. Proof. part framed_meets. Qed.

Lemma lower_matrix_meets problem inner :
  lower_matrix'types problem inner -> lower_matrix'requires problem inner = true ->
  lower_matrix'ok problem inner = true.
Proof. intros (_ & _ & _ & valid). now apply lower_matrix_ok. Qed.
Theorem lower_matrix'is_safe : lower_matrix'is_safe'holds.
Proof. intros problem inner (_ & _ & _ & valid). now apply lower_matrix_safe. Qed.
Theorem lower_matrix'ensures_1 : lower_matrix'ensures_1'holds. Proof. part lower_matrix_meets. Qed.

Lemma sized_by_last A : Matrix.valid A = true -> (0 < Matrix.size A)%nat -> sized (Matrix.size A - 1 + 1) A.
Proof. intros valid some. split; [easy | lia]. Qed.

Lemma l1_bound_meets problem k Delta :
  l1_bound'types problem k Delta -> l1_bound'requires problem k Delta = true ->
  l1_bound'ok problem k Delta = true.
Proof.
  intros (? & ? & ? & valid) [_ some%Nat.ltb_lt]%andb_true_iff.
  now apply (l1_bound_ok _ (Matrix.size Delta - 1)), sized_by_last.
Qed.
Theorem l1_bound'is_safe : l1_bound'is_safe'holds.
Proof. intros problem k Delta (? & ? & ? & _). now apply l1_bound_safe. Qed.
Theorem l1_bound'ensures_1 : l1_bound'ensures_1'holds. Proof. part l1_bound_meets. Qed.
Theorem l1_bound'ensures_2 : l1_bound'ensures_2'holds. Proof. part l1_bound_meets. Qed.

Lemma inner_bound_meets problem inner :
  inner_bound'types problem inner -> inner_bound'requires problem inner = true ->
  inner_bound'ok problem inner = true.
Proof.
  intros (? & ? & ? & valid) some%Nat.ltb_lt. now apply (inner_bound_ok _ (Matrix.size inner - 1)), sized_by_last.
Qed.
Theorem inner_bound'is_safe : inner_bound'is_safe'holds.
Proof. intros problem inner _. apply inner_bound_safe. Qed.
Theorem inner_bound'ensures_1 : inner_bound'ensures_1'holds. Proof. part inner_bound_meets. Qed.
Theorem inner_bound'ensures_2 : inner_bound'ensures_2'holds. Proof. part inner_bound_meets. Qed.

Lemma from_below_meets value r :
  from_below'types value r -> from_below'requires value r = true -> from_below'ok value r = true.
Proof. intros _ sign%Qle_bool_iff. now apply from_below_ok. Qed.
Theorem from_below'is_safe : from_below'is_safe'holds. Proof. intros value r _. apply from_below_safe. Qed.
Theorem from_below'ensures_1 : from_below'ensures_1'holds. Proof. part from_below_meets. Qed.
Theorem from_below'ensures_2 : from_below'ensures_2'holds. Proof. part from_below_meets. Qed.
Theorem from_below'ensures_3 : from_below'ensures_3'holds. Proof. part from_below_meets. Qed.

Lemma interval_meets problem inner n m doubt :
  interval'types problem inner n m doubt -> interval'requires problem inner n m doubt = true ->
  interval'ok problem inner n m doubt = true.
Proof. intros (? & ? & ? & _). now apply interval_ok. Qed.
Theorem interval'is_safe : interval'is_safe'holds.
Proof. intros problem inner n m doubt _. apply interval_safe. Qed.
Theorem interval'ensures_1 : interval'ensures_1'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_2 : interval'ensures_2'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_3 : interval'ensures_3'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_4 : interval'ensures_4'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_5 : interval'ensures_5'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_6 : interval'ensures_6'holds. Proof. part interval_meets. Qed.
Theorem interval'ensures_7 : interval'ensures_7'holds. Proof. part interval_meets. Qed.
