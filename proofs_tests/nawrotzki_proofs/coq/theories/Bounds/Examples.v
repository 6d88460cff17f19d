(** * No consequence is vacuous

    Each example gives every part of its theorem all its hypotheses, on the data of Chain.v. *)

From Nawrotzki Require Import Statements.Instances Bounds.Theorems Bounds.Chain.

Local Ltac parts := repeat match goal with |- _ /\ _ => split end.

Example consequence_a_example : example_of Bounds.consequence_a.
Proof. instance (consequence_a _ _ _ _ _ given). Qed.

Example consequence_b_example : example_of Bounds.consequence_b.
Proof.
  destruct consequence_b as [maximum exchange], signed_cycle as (v & round & plus). split.
  - instance (maximum _ _ _ _ _ given _ _ _ second_step second_is_new).
  - instance (exchange _ _ _ _ _ given _ v round O (Nat.lt_0_succ _) plus).
Qed.

Example consequence_c_example : example_of Bounds.consequence_c.
Proof.
  destruct consequence_c as (residual & bound & residual_code & bound_code). parts.
  - instance (residual _ _ _ _ _ given 2%nat).
  - instance (bound _ _ _ _ given 3%nat 2%nat).
  - instance (residual_code 3%Q [1; 2]%Q (Generated.diagonal [2; 1]%Q) eq_refl eq_refl eq_refl).
  - instance (bound_code _ _ _ _ _ given posed).
Qed.

Example consequence_d_example : example_of Bounds.consequence_d.
Proof.
  destruct consequence_d as (some & framed & refutation & near & lower & bound & code & converges).
  destruct mu_law as (mu_sign & mu_sum & mu_total), nu_law as (nu_sign & nu_sum & _).
  destruct refuting_set as (small & closed & excess). parts.
  - instance (some _ _ _ _ _ 3%nat given).
  - instance (framed _ _ _ 3%nat order mu_law nu_law dominance).
  - instance (refutation _ _ _ _ _ order nu_sign nu_sum mu_sign mu_sum (Req_le _ _ mu_total)
                small closed excess).
  - instance (near _ _ _ _ _ _ _ given (inner 3)).
  - instance (lower _ _ _ _ _ given).
  - instance (bound _ _ _ _ _ _ _ given (inner 3)).
  - instance (code _ _ _ _ _ _ _ given posed (prefixes 3)).
  - instance (converges _ _ _ _ _ given Rlt_0_1).
Qed.

(** Six steps finish the square {0..3}². *)
Example consequence_e_example : example_of Bounds.consequence_e.
Proof.
  assert (started : (6 >= 1)%nat) by lia. assert (late : (2 * 6 >= 3 * (3 + 1))%nat) by lia.
  destruct consequence_e as [rate code], (approximants 6 started) as (budget & A & returns). split.
  - instance (rate _ _ _ _ given _ _ started late).
  - instance (code _ _ _ _ _ given posed _ _ _ _ started late returns).
Qed.

(** The lower bounds are three quarters of the masses, so τ stays above ½. *)
Example consequence_f_example : example_of Bounds.consequence_f.
Proof.
  destruct consequence_f as (framed & refutation & bounds & converges & code & code_converges & from_below & least).
  destruct mu_law as (_ & mu_sum & mu_total), nu_law as (_ & nu_sum & _).
  destruct refuting_set as (small & closed & _). parts.
  - instance (framed _ _ _ _ _ 3%nat order mu_law nu_law dominance mu_low nu_low).
  - instance (refutation _ _ _ _ _ _ _ order nu_sum mu_sum (Req_le _ _ mu_total) nu_low mu_low
                small closed).
  - instance (bounds _ _ _ _ _ _ _ 3%nat given mu_low nu_low).
  - instance (converges _ _ _ _ _ _ given Rlt_0_1).
  - instance (code _ _ _ _ _ _ _ _ _ given mu_low nu_low posed_low (prefixes 3)).
  - instance (code_converges _ _ _ _ _ given Rlt_0_1).
  - instance (from_below _ _ _ (proj1 blurred) (proj2 blurred)).
  - assert (sign : (0 <= 11 # 20)%Q) by easy. instance (least _ _ (proj1 blurred) sign).
Qed.
