(* The rationals as numbers, and what it means that a run on them is a run on the reals. *)

Require Export QArith Qround Qreals.
From Spec Require Export FurtherStatements Experiments Improper WeightedMedians WeightedQuantiles FactorTwo.

(* No rational is a logarithm, so the two rounded ones are given from outside. *)
Definition rationals (log : Q -> Q -> nat) (ln : nat -> Q -> Q -> nat) : Numbers Q := {|
  whole := inject_Z; natural k := inject_Z (Z.of_nat k);
  add a b := Qred (a + b); sub a b := Qred (a - b);
  mul a b := Qred (a * b); div a b := Qred (a / b);
  at_most := Qle_bool; ceiling a := Z.to_nat (Qceiling a);
  ceiling_log := log; ceiling_ln := ln;
|}.

Definition with_true_logarithms := rationals
  (fun base x => ceiling_log (Q2R base) (Q2R x)) (fun cap a b => ceiling_ln cap (Q2R a) (Q2R b)).

(* Two things are related if they are the same, but for reals in the place of equal rationals. *)
Class Related (A B : Type) := related : A -> B -> Prop.

#[export] Instance of_numbers : Related Q R := fun a b => Q2R a = b.
#[export] Instance of_naturals : Related nat nat := eq.
#[export] Instance of_integers : Related Z Z := eq.
#[export] Instance of_positives : Related positive positive := eq.
#[export] Instance of_bool : Related bool bool := eq.
#[export] Instance of_lists {A A'} `{Related A A'} : Related (list A) (list A') := Forall2 related.
#[export] Instance of_options {A A'} `{Related A A'} : Related (option A) (option A') :=
  fun a b => match a, b with Some x, Some y => related x y | None, None => True | _, _ => False end.
#[export] Instance of_pairs {A A' B B'} `{Related A A', Related B B'} : Related (A * B) (A' * B') :=
  fun a b => related (fst a) (fst b) /\ related (snd a) (snd b).
#[export] Instance of_functions {A A' B B'} `{Related A A', Related B B'} :
  Related (A -> B) (A' -> B') := fun f g => forall a b, related a b -> related (f a) (g b).

Inductive same_draws {A A'} `{Related A A'} : Random Q A -> Random R A' -> Prop :=
  | same_return a b : related a b -> same_draws (Return a) (Return b)
  | same_draw k p p' next next' : related p p' -> (forall x, same_draws (next x) (next' x)) ->
      same_draws (Draw k p next) (Draw k p' next').
#[export] Instance of_draws {A A'} `{Related A A'} : Related (Random Q A) (Random R A') := same_draws.

#[export] Instance of_questions : Related Question Question := eq.
#[export] Instance of_verdicts : Related Verdict Verdict := eq.

Inductive same_questions {A A'} `{Related A A'} : Program Q A -> Program R A' -> Prop :=
  | same_done a b : related a b -> same_questions (Done a) (Done b)
  | same_ask question next next' :
      (forall x y, same_questions (next x y) (next' (Q2R x) (Q2R y))) ->
      same_questions (Ask question next) (Ask question next')
  | same_coin k p p' next next' : related p p' -> (forall x, same_questions (next x) (next' x)) ->
      same_questions (Coin k p next) (Coin k p' next').
#[export] Instance of_programs {A A'} `{Related A A'} : Related (Program Q A) (Program R A') :=
  same_questions.

(* Two experiments ask for the same things, when they are told the same. *)
Inductive same_steps {X A A'} `{Related A A'} : Experiment Q X A -> Experiment R X A' -> Prop :=
  | same_finish a b : related a b -> same_steps (Finish a) (Finish b)
  | same_flip k p p' next next' : related p p' -> (forall x, same_steps (next x) (next' x)) ->
      same_steps (Flip k p next) (Flip k p' next')
  | same_sample next next' : (forall x, same_steps (next x) (next' x)) ->
      same_steps (Sample next) (Sample next')
  | same_source i next next' : (forall x, same_steps (next x) (next' x)) ->
      same_steps (DrawFrom i next) (DrawFrom i next')
  | same_density i x next next' : (forall h, same_steps (next h) (next' (Q2R h))) ->
      same_steps (Density i x next) (Density i x next').
#[export] Instance of_experiments {X A A'} `{Related A A'} :
  Related (Experiment Q X A) (Experiment R X A') := same_steps.

Notation carries_over f := (related (f Q with_true_logarithms) (f R reals)).

Definition bridge_statement :=
  (forall A A' (results : Related A A'), related (fun w d => @run Q w d A) (fun w d => @run R w d A')) /\
  carries_over (@sliding_quantile) /\
  carries_over (@seed) /\ carries_over (@approx_min_distance) /\
  carries_over (@empirical) /\ carries_over (@table_gaps) /\ carries_over (@w_hat) /\ carries_over (@distance) /\
  carries_over (@best_first) /\ carries_over (@certifies) /\ carries_over (@mixture) /\
  carries_over (@elimination) /\ carries_over (@min_loss_weight) /\ carries_over (@tournament) /\
  carries_over (@ladder) /\ carries_over (@mixture_lp) /\ carries_over (@excess) /\ carries_over (@preprocessed) /\
  carries_over (@min_distance) /\ carries_over (@known_opt) /\ carries_over (@threshold) /\
  carries_over (@quantile) /\ carries_over (fun T N => @median_scores T N nat) /\ carries_over (@improper) /\
  carries_over (@proves_near) /\ carries_over (@first_proof) /\ carries_over (@weighted_quantiles) /\
  carries_over (@raised_mean) /\ carries_over (@normalised) /\ carries_over (@one_try) /\
  carries_over (fun T => @factor_two T nat) /\ carries_over (@two_density) /\ carries_over (fun T => @two_try T nat).
