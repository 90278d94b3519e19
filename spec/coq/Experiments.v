(* Programs that handle outcomes of any type X. An experiment is given neither the truth nor the
   candidates: it asks for each sample, draw and density, so that these can be counted.
   [x <<- first; rest] runs [first], and calls its result x in [rest]. *)

From Spec Require Export Chance.

Inductive Experiment (T X A : Type) :=
  | Finish (result : A)
  | Flip (k : nat) (chances : nat -> T) (next : nat -> Experiment T X A)
  | Sample (next : X -> Experiment T X A)                     (* a fresh sample of P *)
  | DrawFrom (i : nat) (next : X -> Experiment T X A)         (* a fresh draw of candidate i *)
  | Density (i : nat) (x : X) (next : T -> Experiment T X A). (* its density at x *)
Arguments Finish {T X A}.
Arguments Flip {T X A}.
Arguments Sample {T X A}.
Arguments DrawFrom {T X A}.
Arguments Density {T X A}.

Fixpoint go_on {T X A B} (first : Experiment T X A) (rest : A -> Experiment T X B) :=
  match first with
  | Finish a => rest a
  | Flip k chances next => Flip k chances (fun x => go_on (next x) rest)
  | Sample next => Sample (fun x => go_on (next x) rest)
  | DrawFrom i next => DrawFrom i (fun x => go_on (next x) rest)
  | Density i x next => Density i x (fun h => go_on (next h) rest)
  end.
Notation "x <<- first ; rest" := (go_on first (fun x => rest))
  (at level 81, first at next level, right associativity).

Section Steps.
Context {T X : Type}.

Fixpoint flip {A} (coins : Random T A) : Experiment T X A :=
  match coins with Return a => Finish a | Draw k p next => Flip k p (fun x => flip (next x)) end.

Fixpoint in_turn {A B} (l : list A) (step : A -> Experiment T X B) : Experiment T X (list B) :=
  match l with [] => Finish [] | x :: rest => y <<- step x; ys <<- in_turn rest step; Finish (y :: ys) end.

Definition times {A} t (trial : Experiment T X A) := in_turn (below t) (fun _ => trial).

(* Each of t rounds turns the state into the next. *)
Fixpoint in_rounds {A} t (round : A -> Experiment T X A) state :=
  match t with O => Finish state | S t' => next <<- round state; in_rounds t' round next end.

(* Ask for the list of all n candidates' densities at x. *)
Definition densities_at n x : Experiment T X (list T) := in_turn (below n) (fun i => Density i x Finish).
Definition density_in `{Numbers T} i (h : list T) := nth i h (whole 0).
End Steps.
