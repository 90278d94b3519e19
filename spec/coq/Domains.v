(* The task on any domain: what the candidates and the truth are, and how likely an event is. *)

Require Import Classical_Prop.
From Spec Require Export Experiments Promises.
Open Scope R_scope.

(* [H i] is the density of candidate i, and [integral] integrates by the measure to which all the
   densities refer. The truth need have no density: [P f] is the mean of f under it.
   There are s samples. After [forall task : Task], these names are the fields of that task. *)
Class Task := {
  X : Type; integral : (X -> R) -> R; n : nat; H : nat -> X -> R; P : (X -> R) -> R; s : nat; delta : R
}.

(* The function f stays within some multiple of g. *)
Definition dominated {A} (g f : A -> R) := exists M, forall x, Rabs (f x) <= M * g x.

(* On the functions that g dominates, I is linear, and it is not negative where they are not. *)
Definition is_integral {A} (g : A -> R) (I : (A -> R) -> R) := forall f f' c,
  dominated g f -> dominated g f' ->
  I (fun x => c * f x + f' x) = c * I f + I f' /\ ((forall x, 0 <= f x) -> 0 <= I f).

(* The least upper bound of a set that has one. *)
Definition supremum (S : R -> Prop) :=
  match is_true (bound S /\ exists r, S r) with
  | left Has => let (Bound, Member) := NNPP _ Has in proj1_sig (completeness S Bound Member)
  | right _ => 0
  end.

Section Vocabulary.
Context {task : Task}.

Definition all_densities x := sum (below n) (fun i => H i x).
Definition is_density q := dominated all_densities q /\ (forall x, 0 <= q x) /\ integral q = 1.

Definition valid :=
  (2 <= n)%nat /\ (1 <= s)%nat /\ 0 < delta < 1 /\
  is_integral (fun _ => 1) P /\ P (fun _ => 1) = 1 /\
  is_integral all_densities integral /\ forall i, (i < n)%nat -> is_density (H i).

(* The mean of f under the density q. *)
Definition under (q f : X -> R) := integral (fun x => q x * f x).

(* TV(P, q) is the most that a test with values in [0, 1] tells them apart. *)
Definition is_test (f : X -> R) := forall x, 0 <= f x <= 1.
Definition TV_to q := supremum (fun r => exists f, is_test f /\ r = P f - under q f).
Definition OPT := smallest (below n) (fun i => TV_to (H i)).
Definition TV_between (p q : X -> R) := integral (fun x => Rabs (p x - q x)) / 2.

Definition eps (p : Promise) := epsilon p (INR n) (INR s) delta.
Definition allowed (p : Promise) := factor p (INR n) * OPT + eps p.
Definition is_within p j := (j < n)%nat /\ TV_to (H j) <= allowed p.

(* The mean of f on an experiment's result. [mod] keeps a draw among the candidates. *)
Fixpoint expect {A} (run : Experiment R X A) (f : A -> R) : R :=
  match run with
  | Finish a => f a
  | Flip k chances next => E (draw k chances) (fun x => expect (next x) f)
  | Sample next => P (fun x => expect (next x) f)
  | DrawFrom i next => under (H (i mod n)) (fun x => expect (next x) f)
  | Density i x next => expect (next (H i x)) f
  end.
Definition chance {A} (run : Experiment R X A) (event : A -> Prop) :=
  expect run (fun a => if is_true (event a) then 1 else 0).

Definition mostly {A} (run : Experiment R X A) event := chance run event >= 1 - delta.
End Vocabulary.
