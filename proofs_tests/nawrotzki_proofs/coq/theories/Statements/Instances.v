(** * What an example of a statement is

    [example_of] turns "for all x, H implies C" into "there are x and a proof of H, and C holds of
    them". If the statement is a conjunction, it does so for each part. *)

Ltac with_witnesses P :=
  lazymatch (eval cbv beta zeta in P) with
  | forall x : ?T, @?rest x =>
      let y := fresh "x" in refine (exists y : T, _); with_witnesses (rest y)
  | ?conclusion => exact conclusion
  end.

Ltac for_each_part P :=
  lazymatch P with
  | ?A /\ ?B => refine (_ /\ _); [for_each_part A | for_each_part B]
  | _ => tryif is_const P then let body := eval red in P in for_each_part body else with_witnesses P
  end.

Notation example_of statement := (ltac:(for_each_part statement) : Prop) (only parsing).

(** [instance (theorem x proof_of_H)] proves one part. *)
Ltac arguments_of proof :=
  lazymatch proof with ?f ?x => arguments_of f; refine (ex_intro _ x _) | _ => idtac end.
Tactic Notation "instance" constr(proof) := arguments_of proof; exact proof.
