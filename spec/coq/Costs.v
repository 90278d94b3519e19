(* What it means that a program keeps to a bound on its cost. Each of these holds for every oracle:
   nothing is assumed of the numbers that the program is told. *)

From Spec Require Export Probability Programs.
Open Scope R_scope.

(* The chances of every draw that can be reached are a distribution. *)
Fixpoint well_formed {A} (coins : Random R A) : Prop :=
  match coins with
  | Return _ => True
  | Draw k chances next => distribution k chances /\ forall x, (x < k)%nat -> well_formed (next x)
  end.

Section Bounds.
Context {A : Type} (program : Program R A) (price : Question -> nat).

Definition draws_are_well_formed := forall w distance, well_formed (answer w distance program).

Definition costs_on_average bound := forall w distance,
  E (run w distance price program) (fun result => INR (snd result)) <= bound.

Definition costs_more_rarely bound risk := forall w distance,
  Pr (run w distance price program) (fun result => bound < INR (snd result)) <= risk.

Definition costs_at_most bound := costs_more_rarely bound 0.
End Bounds.

(* A deterministic method has one bound for each kind of question. *)
Definition asks_at_most {A} (program : Program R A) query_count distance_count :=
  draws_are_well_formed program /\
  costs_at_most program queries query_count /\ costs_at_most program distances distance_count.

Definition pair_count n := INR n * (INR n - 1) / 2.
