(* The reals, probability, and the inequalities of concentration. They are proved, not assumed. *)

Require Export Reals.
Require Import ClassicalDedekindReals.
From Spec Require Export Chance.
Open Scope R_scope.

(* [up x] is the least whole number above x. *)
Definition round_up (x : R) := Z.to_nat (1 - up (- x)).

#[export] Instance reals : Numbers R := {
  whole := IZR; natural := INR; add := Rplus; sub := Rminus; mul := Rmult; div := Rdiv;
  at_most a b := if Rle_dec a b then true else false;
  ceiling := round_up;
  ceiling_log base x := round_up (ln x / ln base);
  ceiling_ln cap a b := Nat.min cap (round_up (a * ln b));
}.

Definition distribution d (p : nat -> R) := (forall x, (x < d)%nat -> 0 <= p x) /\ sum (below d) p = 1.

(* [if is_true A] asks whether the statement A is true. *)
Definition is_true (A : Prop) := sig_not_dec A.

(* The expectation of f, and the probability of an event. Chances that are no distribution
   always give the outcome 0, so that every program has total probability 1. *)
Fixpoint E {A} (run : Random R A) (f : A -> R) : R :=
  match run with
  | Return a => f a
  | Draw k chances next =>
      if is_true (distribution k chances) then sum (below k) (fun x => chances x * E (next x) f)
      else E (next O) f
  end.
Definition Pr {A} (run : Random R A) (event : A -> Prop) :=
  E run (fun a => if is_true (event a) then 1 else 0).

(* How far the mean of t terms, with ranges of this width, may deviate to one side. *)
Definition deviation width t risk := width * sqrt (ln (1 / risk) / (2 * t)).

(* Take t steps, and add up the gain of each. A state may hold the whole past. *)
Fixpoint total_gain {S} (step : S -> Random R S) (gain : S -> S -> R) t state : Random R R :=
  match t with
  | O => Return 0
  | S t' => next <- step state; later <- total_gain step gain t' next; Return (gain state next + later)
  end.

Definition is_fair {S} (step : S -> Random R S) gain width :=
  forall state, E (step state) (gain state) <= 0 /\
                exists low, forall next, low <= gain state next <= low + width.

Definition azuma_statement := forall S (step : S -> Random R S) gain width t state risk,
  is_fair step gain width -> 0 < width -> (1 <= t)%nat -> 0 < risk < 1 ->
  Pr (total_gain step gain t state) (fun total => total / INR t <= deviation width (INR t) risk)
    >= 1 - risk.

Definition hoeffding_statement := forall A (trial : Random R A) f t risk,
  (forall a, 0 <= f a <= 1) -> (1 <= t)%nat -> 0 < risk < 1 ->
  Pr (independent t trial) (fun xs => sum xs f / INR t <= E trial f + deviation 1 (INR t) risk)
    >= 1 - risk.

(* The lower tail, which is the one that the guarantees need. *)
Definition chernoff_statement := forall A (trial : Random R A) (hit : A -> bool) t part,
  0 <= part <= 1 -> let mean := INR t * Pr trial (fun a => hit a = true) in
  Pr (independent t trial) (fun xs => INR (length (filter hit xs)) <= (1 - part) * mean)
    <= exp (- mean * part * part / 2).

(* Some gains that are not constant meet these hypotheses, with bounds below 1. *)
Definition concentration_example :=
  is_fair (fun _ => uniform 2) (fun _ x => if x =? 0 then 1 / 2 else - 1 / 2) 1 /\
  deviation 1 100 (1 / 2) < 1 /\ exp (- (100 * Pr (uniform 2) (eq O)) * 1 * 1 / 2) < 1.
