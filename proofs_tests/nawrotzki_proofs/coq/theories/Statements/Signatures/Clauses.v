(** * What each function of the core promises

    Each other file of this folder is named after a module of Python, and lists the clauses of its
    functions and records. The audit requires the translator to find the same ones, in the same
    order. The claim [contracts] then says that [typed] and each [require] imply each [ensure]. *)

From Coq Require Import String.

Inductive clause : Type :=
  (** The parameters, their defaults, the result and what may be raised, as Python has them *)
  | def (header : string)
  (** What the annotations say of the arguments *)
  | typed (promise : Prop)
  | require (condition : bool)
  | ensure (condition : bool)
  (** The value, where it holds a tuple or a record: no type says which part is which. *)
  | returns {T : Set} (value : T).
