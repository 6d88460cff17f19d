(** The model of what the translated code rests on: Python's built-ins, and order.py and masses.py
    of the contracts. It is trusted, and tested by running it against Python.

    An int is a [nat], a mass a [Q], and every collection a list; a set is a list without repeats.
    Where Python raises, a function here gives junk. The translator emits a condition at each such
    use, and the theorems prove those conditions. *)

From Coq Require Export Bool Arith QArith Qabs Qminmax Qround List.
From Nawrotzki Require Import Statements.Conditions.
Export ListNotations.
Open Scope Q_scope.

Notation "[ e 'for' x 'in' xs ]" := (map (fun x => e) xs) (x pattern, only parsing).
Notation "[ e 'for' x 'in' xs 'if' c ]" := (map (fun x => e) (filter (fun x => c) xs))
  (x pattern, only parsing).
Notation "x =? y" := (Qeq_bool x y) : Q_scope.
Notation "x <=? y" := (Qle_bool x y) : Q_scope.
Notation "x <? y" := (negb (Qle_bool y x)) : Q_scope.
Notation Pair := (nat * nat)%type (only parsing).

Module Py.
  (** [==] on the members of sets. A list of points is compared as a set. *)
  Class Member (A : Type) := equal : A -> A -> bool.
  Definition mem {A} `{Member A} (x : A) (xs : list A) : bool := existsb (equal x) xs.
  Definition subset {A} `{Member A} (xs ys : list A) : bool := forallb (fun x => mem x ys) xs.
  #[global] Instance point : Member nat := Nat.eqb.
  #[global] Instance pair : Member Pair := fun p q => ((fst p =? fst q) && (snd p =? snd q))%nat.
  #[global] Instance points : Member (list nat) := fun R T => subset R T && subset T R.

  Fixpoint set {A} `{Member A} (xs : list A) : list A :=
    match xs with [] => [] | x :: rest => if mem x rest then set rest else x :: set rest end.
  Definition union {A} `{Member A} (xs ys : list A) := set (xs ++ ys).
  Definition intersection {A} `{Member A} (xs ys : list A) := filter (fun x => mem x ys) xs.
  Definition difference {A} `{Member A} (xs ys : list A) := filter (fun x => negb (mem x ys)) xs.
  Definition sorted (R : list nat) := filter (fun n => mem n R) (seq 0 (S (list_max R))).
  Definition sorted_pairs (R : list Pair) :=
    filter (fun p => mem p R) (list_prod (sorted (map fst R)) (sorted (map snd R))).

  Class Junk (A : Type) := junk : A.
  #[global] Instance no_point : Junk nat := 0%nat.
  #[global] Instance no_mass : Junk Q := 0.
  #[global] Instance no_pair : Junk Pair := (0, 0)%nat.
  #[global] Instance no_list {A} : Junk (list A) := [].
  Definition item {A} `{Junk A} (xs : list A) (i : nat) : A := nth i xs junk.
  Definition last {A} `{Junk A} (xs : list A) : A := List.last xs junk.
  Definition slice {A} (xs : list A) (start stop : nat) := firstn (stop - start) (skipn start xs).
  Fixpoint put {A} (xs : list A) (i : nat) (x : A) : list A :=
    match xs, i with [], _ => [] | _ :: rest, O => x :: rest | y :: rest, S j => y :: put rest j x end.
  Fixpoint index (xs : list nat) (x : nat) : nat :=
    match xs with [] => 0 | y :: rest => if y =? x then 0 else S (index rest x) end%nat.

  Definition nonempty {A} (xs : list A) : bool := match xs with [] => false | _ => true end.
  Definition items2 {A} (t : A * A) : list A := [fst t; snd t].
  Definition items3 {A} (t : A * A * A) : list A := [fst (fst t); snd (fst t); snd t].
  Definition range (n : nat) : list nat := seq 0 n.
  Definition between (start stop : nat) : list nat := seq start (stop - start).
  Definition every (start stop width : nat) : list nat :=
    filter (fun k => (k - start) mod width =? 0)%nat (between start stop).
  Definition enumerate {A} (xs : list A) : list (nat * A) := combine (range (length xs)) xs.
  Definition all (xs : list bool) : bool := forallb (fun x => x) xs.
  Definition any (xs : list bool) : bool := existsb (fun x => x) xs.

  Definition mass (n : nat) : Q := inject_Z (Z.of_nat n).
  Definition ceil (x : Q) : nat := Z.to_nat (Qceiling x).
  Definition sum (xs : list Q) : Q := fold_right Qplus 0 xs.
  Definition min (xs : list Q) : Q := fold_right Qmin (hd 0 xs) xs.
  Definition lowest (xs : list nat) : nat := fold_right Nat.min (hd 0%nat xs) xs.

  (** [min(xs, key=key)], where keys are tuples. With a tie the result would depend on an order of
      [xs] that is not modelled, so [one_least] demands that there is none. *)
  Fixpoint before (a b : list Q) : bool :=
    match a, b with
    | x :: a', y :: b' => (x <? y) || ((x =? y) && before a' b')
    | _, _ => nonempty b
    end.
  Definition min_by {A} `{Junk A} (key : A -> list Q) (xs : list A) : A :=
    fold_right (fun x best => if before (key x) (key best) then x else best) (hd junk xs) xs.
  Definition one_least {A} `{Junk A, Member A} (key : A -> list Q) (xs : list A) : bool :=
    let best := min_by key xs in
    nonempty xs && forallb (fun x => before (key best) (key x) || equal x best) xs.

  (** [accumulate(xs, f, initial=a)], and [accumulate(xs)] *)
  Fixpoint accumulate {A B} (f : A -> B -> A) (xs : list B) (a : A) : list A :=
    a :: match xs with [] => [] | x :: rest => accumulate f rest (f a x) end.
  Fixpoint accumulate_ok {A B} (ok : A -> B -> bool) f (xs : list B) (a : A) : bool :=
    match xs with [] => true | x :: rest => ok a x && accumulate_ok ok f rest (f a x) end.
  Definition running_sums (xs : list Q) : list Q := tl (accumulate Qplus xs 0).

  (** An endless generator is the function that gives what it yields in each round. *)
  Definition islice {A} (rounds : nat -> list A) (n : nat) := firstn n (flat_map rounds (range n)).

  (** A dict is a list of bindings, of which the first for each key counts. *)
  Definition dict (bindings : list (Pair * Q)) := rev bindings.
  Definition merge (old new : list (Pair * Q)) := new ++ old.
  Definition keys (d : list (Pair * Q)) : list Pair := set (map fst d).
  Definition get (d : list (Pair * Q)) (key : Pair) : Q :=
    match find (fun binding => equal key (fst binding)) d with Some (_, x) => x | None => 0 end.
  Definition lookup {A} (d : list (Pair * A)) (key : Pair) (default : A) : A :=
    match find (fun binding => equal key (fst binding)) d with Some (_, x) => x | None => default end.
  Definition items (d : list (Pair * Q)) := [(key, get d key) for key in keys d].

  Definition within (size : nat) (p : Pair) : bool := ((fst p <? size) && (snd p <? size))%nat.
End Py.

Module FiniteOrder.
  Record t := make { size : nat; pairs : list Pair }.
  Definition points (order : t) := Py.range (size order).

  (** A path from n to m, whose inner points are all below k. *)
  Fixpoint path (pairs : list Pair) (k n m : nat) : bool :=
    match k with
    | O => (n =? m)%nat || Py.mem (n, m) pairs
    | S k => if path pairs k n m then true else if path pairs k n k then path pairs k k m else false
    end.
  Definition leq (order : t) (n m : nat) : bool := path (pairs order) (size order) n m.
  Definition less (order : t) (n m : nat) : bool := negb (n =? m)%nat && leq order n m.

  (** The constructor raises neither IndexError nor Cycle. *)
  Definition valid (order : t) : bool :=
    forallb (Py.within (size order)) (pairs order) &&
    forallb (fun '(n, m) => negb (less order n m && leq order m n))
            (list_prod (points order) (points order)).

  Definition generators (order : t) :=
    Py.set (filter (fun p => negb (fst p =? snd p)%nat) (pairs order)).
  Definition successors (order : t) : list (list nat) :=
    [filter (fun m => Py.mem (n, m) (generators order)) (points order) for n in points order].
  Definition above (order : t) := [filter (leq order n) (points order) for n in points order].
  Definition unrelated (order : t) (pairs : list Pair) :=
    Py.set (filter (fun p => negb (leq order (fst p) (snd p))) pairs).

  Fixpoint subsets (xs : list nat) : list (list nat) :=
    match xs with [] => [[]] | x :: rest => subsets rest ++ map (cons x) (subsets rest) end.
  Definition upsets (order : t) : list (list nat) :=
    let above := above order in
    filter (fun R => forallb (fun n => Py.subset (Py.item above n) R) R) (subsets (points order)).
End FiniteOrder.

Module Measure.
  Definition of (mu : list Q) (R : list nat) : Q := Py.sum [Py.item mu n for n in R].
  Definition distance (mu nu : list Q) : Q :=
    apart (Nat.max (length mu) (length nu)) (Py.item mu) (Py.item nu).

  (** [mu == nu]: tuples of one length, with equal masses. *)
  Definition equal (mu nu : list Q) : bool :=
    (length mu =? length nu)%nat && forallb (fun p => fst p =? snd p) (combine mu nu).
End Measure.

Module Matrix.
  Record t := make { size : nat; entries : list (Pair * Q) }.
  #[global] Instance no_matrix : Py.Junk t := make 0 [].

  (** The constructor raises no IndexError. *)
  Definition valid (A : t) : bool := forallb (Py.within (size A)) (Py.keys (entries A)).

  Definition get (A : t) (p : Pair) : Q := Py.get (entries A) p.
  Definition entry (A : t) (n m : nat) : Q := get A (n, m).
  Definition values (A : t) : list Q := map (get A) (Py.keys (entries A)).
  Definition support (A : t) := filter (fun p => negb (get A p =? 0)) (Py.keys (entries A)).
  Definition row_sums (A : t) := map (row (size A) (entry A)) (Py.range (size A)).
  Definition column_sums (A : t) := map (column (size A) (entry A)) (Py.range (size A)).
  Definition stored (A B : t) := Py.union (Py.keys (entries A)) (Py.keys (entries B)).
  Definition distance (A B : t) : Q := apart2 (Nat.max (size A) (size B)) (entry A) (entry B).
End Matrix.

(** The type [Measure | Matrix] *)
Module Masses.
  Inductive t := measure (mu : list Q) | matrix (A : Matrix.t).
  Definition values (x : t) := match x with measure mu => mu | matrix A => Matrix.values A end.
End Masses.

(** What the type [MassFunction] promises: (1), except that the total may fall short. *)
Definition mass_function (unit : Q) (mass : nat -> Q) : Prop :=
  (forall n, 0 <= mass n) /\ forall size, sum size mass <= unit.
