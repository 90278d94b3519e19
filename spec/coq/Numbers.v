(* Numbers, sums and extremes.

   Each algorithm is written once, for any type T of numbers. The theorems take the reals for T,
   and the comparisons with the reference take the rationals. As always in Coq, x / 0 is 0.

   [f x y] applies a function, and [fun x => ...] makes one. [O] is the natural number 0, [S k] is
   k + 1, and [#k] is k as a T. [x :: l] puts x before the list l; [hd], [nth] and [firstn] take its
   first member, its i-th and its first k. [if x then a else b] gives a if x is [true], [Some]
   result, or the empty list. Outside a section, its variables come first among the arguments. *)

Require Export Arith ZArith Bool List.
Export ListNotations.

Class Numbers (T : Type) := {
  whole : Z -> T;
  natural : nat -> T;
  add : T -> T -> T;
  sub : T -> T -> T;
  mul : T -> T -> T;
  div : T -> T -> T;
  at_most : T -> T -> bool;
  ceiling : T -> nat;
  ceiling_log : T -> T -> nat;        (* of base and x, is ⌈log_base x⌉ *)
  ceiling_ln : nat -> T -> T -> nat;  (* of cap, a and b, is min(cap, ⌈a·ln b⌉) *)
}.

Definition less {T} `{Numbers T} (a b : T) := negb (at_most b a).

Declare Scope number.
Infix "+" := add : number.
Infix "-" := sub : number.
Infix "*" := mul : number.
Infix "/" := div : number.
Infix "<=?" := at_most : number.
Infix "<?" := less : number.
Notation "# k" := (natural k) (at level 8) : number.
Notation "0" := (whole 0) : number.   Notation "1" := (whole 1) : number.
Notation "2" := (whole 2) : number.   Notation "3" := (whole 3) : number.
Notation "4" := (whole 4) : number.   Notation "5" := (whole 5) : number.
Notation "6" := (whole 6) : number.   Notation "12" := (whole 12) : number.
Notation "16" := (whole 16) : number. Notation "20" := (whole 20) : number.

(* The list 0, ..., n − 1. *)
Definition below (n : nat) := seq 0 n.
Definition without (i : nat) := filter (fun j => negb (j =? i)).

Section Lists.
Context {T : Type} `{Numbers T}.
Local Open Scope number.

Definition larger (a b : T) := if a <=? b then b else a.
Definition smaller (a b : T) := if a <=? b then a else b.
Definition absolute (a : T) := larger a (0 - a).

Fixpoint sum {A} (l : list A) (f : A -> T) : T :=
  match l with [] => 0 | x :: rest => f x + sum rest f end.

Definition share {A} (l : list A) (test : A -> bool) := #(length (filter test l)) / #(length l).

(* The largest value of f, or 0 if none is above that. *)
Fixpoint largest {A} (l : list A) (f : A -> T) : T :=
  match l with [] => 0 | x :: rest => larger (f x) (largest rest f) end.

(* The first member with the smallest value of f, or [none] for an empty list. *)
Definition first_least {A} (none : A) (l : list A) (f : A -> T) :=
  fold_left (fun best x => if f x <? f best then x else best) l (hd none l).
Definition argmin := first_least O.
Definition argmax l (f : nat -> T) := argmin l (fun i => 0 - f i).
Definition smallest l (f : nat -> T) := f (argmin l f).

(* The smallest of the values that passes the test, or the largest if none does. *)
Definition least (values : list T) (test : T -> bool) :=
  fold_right smaller (largest values (fun v => v)) (filter test values).

(* The same as f below n, but computed only once. *)
Definition tabulate n (f : nat -> T) := let table := map f (below n) in fun i => nth i table 0.
End Lists.
