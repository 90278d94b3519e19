(* The factor and ε of each guarantee, as functions of n, s and δ. *)

From Spec Require Export Probability.
Open Scope R_scope.

Record Promise := { factor : R -> R; epsilon : R -> R -> R -> R }.

(* The error of s samples on so many sets. *)
Definition error sets s delta := sqrt (ln (2 * sets / delta) / (2 * s)).

(* The step η and the bound B of the weighted methods, for gains of at most G. *)
Definition step_size G n s := Rmin (1 / 2) (sqrt (ln n / s)) / G.
Definition gain_bound G n s := ln n / (step_size G n s * s) + step_size G n s * G * G.
Definition median_drift n s delta :=
  gain_bound (5 / 2) n s + deviation 5 s (delta / 3) + deviation 4 s (delta / 3).

(* The c, G, r and κ of weighted-quantiles, for the factor C. *)
Definition c_of C := 1 / (C - 1).
Definition G_of C := 1 / (1 - c_of C).
Definition r_of C n s delta := gain_bound (G_of C) (2 * n) s + deviation (G_of C + 1) s (delta / 2).
Definition kappa_of C r := Rmin (1 / 1000) ((1 - c_of C) * r / c_of C).

(* The y, S, q, r, γ and T of factor-two. With too few samples it plays no round, and r is 1. *)
Definition two_shortfall s delta := sqrt (2 * ln (3 / delta) / s).
Definition sure_total s delta := (1 - two_shortfall s delta) * s.
Definition odds n s delta := sqrt (ln (6 * n / delta) / (2 * sure_total s delta)).
Definition has_enough n s delta := two_shortfall s delta < 1 /\ odds n s delta < 1.
Definition two_drift n s delta :=
  let q := odds n s delta in if is_true (has_enough n s delta) then 2 * q * (2 + q) / (1 - q) else 1.
Definition two_margin n s delta := Rmin (two_drift n s delta) (1 / 2).
Definition round_limit n s delta := let gamma := two_margin n s delta in
  if is_true (has_enough n s delta) then round_up (sure_total s delta * (1 + gamma) / gamma) else O.

Definition promise C eps := {| factor := fun _ => C; epsilon := eps |}.
Definition of_medians := promise 3 (fun n s delta =>
  2 * median_drift n s delta - deviation 4 s (delta / 3) + deviation 4 s (delta / (3 * n))).
Definition of_improper := promise 2 (fun n s delta => gain_bound 1 n s + deviation 1 s delta).
Definition of_quantiles C := promise C (fun n s delta => r_of C n s delta / c_of C).
Definition of_factor_two := promise 2 (fun n s delta =>
  Rmin ((2 * two_drift n s delta + two_margin n s delta) / (2 - two_margin n s delta)) 1).

(* An oracle knows the candidates' masses exactly, or from M draws of each. After
   [forall masses : Masses], the definitions below speak of that oracle. *)
Inductive Masses := Exact | Drawn (M : positive).
Existing Class Masses.

Section OnSets.
Context {masses : Masses}.

(* The draws take a quarter of δ, and are off by μ. The samples take a part of what is left. *)
Definition left_of delta := match masses with Exact => delta | Drawn _ => 3 / 4 * delta end.
Definition mu sets delta :=
  match masses with Exact => 0 | Drawn M => error (3 * sets) (INR (Pos.to_nat M)) (delta / 4) end.
Definition error_of sets part s delta := error sets s (part * left_of delta) + mu sets delta.
Definition sigma_of sets delta := 2 * mu sets delta.

(* Below, k is the multiple of e that ε holds. *)
Definition on_own_sets := promise 3 (fun n s delta => 2 * error_of (n - 1) 1 s delta + sigma_of (n - 1) delta).
Definition with_coins k :=
  promise 3 (fun n s delta => k * error_of (n - 1) (1 / 2) s delta + sigma_of (n - 1) delta).
Definition of_buckets :=
  promise 3 (fun n s delta => 3 * error_of (n - 1) (1 / 3) s delta + sigma_of (n - 1) delta).
Definition given_bound bound := promise 2 (fun n s delta => bound + epsilon on_own_sets n s delta).
Definition on_all_sets C k := promise C (fun n s delta =>
  k * (error_of (n * (n - 1) / 2) 1 s delta + sigma_of (n * (n - 1) / 2) delta / 2)).
Definition of_mixture := {|
  factor n := 3 - 2 / n;
  epsilon n s delta := (2 - 2 / n) * error_of (n - 1) 1 s delta + sigma_of (n - 1) delta |}.
Definition with_ratio c := promise (1 + c) (fun n s delta => c * error_of (n - 1) 1 s delta + sigma_of (n - 1) delta).
Definition bound_with_coins bound := promise 2 (fun n s delta => bound + epsilon (with_coins 2) n s delta).
Definition of_diameter alpha gap :=
  promise (1 + 2 / (1 - alpha)) (fun n s delta => (epsilon (with_coins 2) n s delta + gap) / (1 - alpha)).
End OnSets.

(* K·ln(2n/δ)/ε² samples bring the guarantee's additive term down to ε, for ε ≤ 1. *)
Definition enough_samples (p : Promise) K := forall n s delta target,
  2 <= n -> 0 < delta < 1 -> 0 < target <= 1 ->
  K * ln (2 * n / delta) / target ^ 2 <= s -> epsilon p n s delta <= target.

Definition samples_statement := let masses := Exact in
  enough_samples on_own_sets 4 /\ enough_samples of_mixture 4 /\ enough_samples (given_bound 0) 4 /\
  enough_samples (with_coins 2) 4 /\ enough_samples (with_coins 3) 9 /\
  enough_samples of_buckets 9 /\ enough_samples (on_all_sets 4 4) 24 /\
  enough_samples (bound_with_coins 0) 4 /\ (forall c, 0 <= c <= 2 -> enough_samples (with_ratio c) 4) /\
  (forall alpha, 0 <= alpha <= 1 / 3 -> enough_samples (of_diameter alpha 0) 9) /\
  enough_samples (on_all_sets 3 2) 6 /\ enough_samples (on_all_sets 9 8) 96 /\
  enough_samples of_medians 600 /\ enough_samples of_factor_two 110.
