(** Equality of values, for running the model beside Python. No theorem uses this file. *)

From Coq Require Import String.
From Nawrotzki Require Import Primitives.

Section Values.
  Context {A B : Type} (same : A -> A -> bool) (other : B -> B -> bool).

  Definition same_pair (p q : A * B) := same (fst p) (fst q) && other (snd p) (snd q).

  Definition same_option (x y : option A) :=
    match x, y with Some a, Some b => same a b | None, None => true | _, _ => false end.

  Definition same_list (xs ys : list A) :=
    (List.length xs =? List.length ys)%nat && forallb (fun '(x, y) => same x y) (combine xs ys).

  (** In any order, but each item equally often *)
  Definition same_items (xs ys : list A) :=
    forallb (fun x => List.length (filter (same x) xs) =? List.length (filter (same x) ys))%nat (xs ++ ys).
End Values.

Definition same_matrix (A B : Matrix.t) :=
  (Matrix.size A =? Matrix.size B)%nat &&
  same_items (same_pair Py.pair Qeq_bool) (Py.items (Matrix.entries A)) (Py.items (Matrix.entries B)).

Definition same_order (P P' : FiniteOrder.t) :=
  (FiniteOrder.size P =? FiniteOrder.size P')%nat &&
  same_items Py.pair (FiniteOrder.generators P) (FiniteOrder.generators P').

Inductive Outcome := agrees | differs (function : string) (call : nat) | untried (function : string).

(** A call is [None] where the model's condition is false, and else says if the values are equal. *)
Definition outcome (function : string) (calls : list (option bool)) : Outcome :=
  match find (fun '(_, call) => same_option Bool.eqb call (Some false)) (Py.enumerate calls) with
  | Some (number, _) => differs function number
  | None => if existsb (same_option Bool.eqb (Some true)) calls then agrees else untried function
  end.
