(* The theorems on the methods that see densities. They hold on any domain. *)

From Spec Require Export Domains WeightedMedians FactorTwo.
Open Scope R_scope.

(* Whatever outcomes and densities it is told, the experiment keeps to these numbers of samples,
   draws and densities. It names only the n candidates, and its chances are distributions. *)
Fixpoint uses_at_most {X A} n (run : Experiment R X A) (samples draws densities : R) : Prop :=
  match run with
  | Finish _ => 0 <= samples /\ 0 <= draws /\ 0 <= densities
  | Flip k chances next =>
      distribution k chances /\ forall x, (x < k)%nat -> uses_at_most n (next x) samples draws densities
  | Sample next => forall x, uses_at_most n (next x) (samples - 1) draws densities
  | DrawFrom i next => (i < n)%nat /\ forall x, uses_at_most n (next x) samples (draws - 1) densities
  | Density i _ next => (i < n)%nat /\ forall h, 0 <= h -> uses_at_most n (next h) samples draws (densities - 1)
  end.

Definition weighted_medians_statement := forall task : Task, valid ->
  mostly (median_scores n (step_size (5 / 2) (INR n) (INR s)) s)
    (fun scores => is_within of_medians (argmin (below n) scores) /\
                   smallest (below n) scores - median_drift (INR n) (INR s) delta <= OPT).

Definition weighted_medians_cost_statement := forall task : Task, valid ->
  uses_at_most n (median_scores (X := X) n (step_size (5 / 2) (INR n) (INR s)) s)
    (INR s) (INR s) (2 * INR n * INR s).

(** factor-two *)

Section FactorTwo.
Context {task : Task}.

Definition gamma := two_margin (INR n) (INR s) delta.
Definition two_limit := round_limit (INR n) (INR s) delta.

(* The run has c = 1 − γ and λ = q/(1 + q). Its output Q and its sampler have κ = γ/2. *)
Definition two_run : Experiment R X _ :=
  let q := odds (INR n) (INR s) delta in factor_two n (1 - gamma) (q / (1 + q)) two_limit s.
Definition two_output rounds :=
  let v x := two_density n (gamma / 2) rounds (profile n H x) in fun x => v x / integral v.
Definition two_sampler rounds : Experiment R X _ := two_try n (gamma / 2) rounds.
Definition success rounds := chance (two_sampler rounds) (fun z => z <> None).
End FactorTwo.

Definition factor_two_statement := forall task : Task, valid ->
  mostly two_run (fun rounds => let Q := two_output rounds in
    let nearest := smallest (below n) (fun i => integral (fun x => Rabs (Q x - H i x)) / 2) in
    is_density Q /\ TV_to Q <= allowed of_factor_two /\
    Rmin (nearest - gamma / 2) ((1 - gamma) * nearest) - two_drift (INR n) (INR s) delta <= OPT).

(* Too few samples give the even mixture. *)
Definition factor_two_few_statement := forall task : Task, valid -> ~ has_enough (INR n) (INR s) delta ->
  two_run = Finish [] /\ eps of_factor_two = 1 /\ forall x, two_output [] x = mix n (fun _ => 1 / INR n) H x.

(* However the run goes, a try that succeeds has the law Q. Its chance is mostly of the order γ. *)
Definition factor_two_sampler_statement := forall task : Task, valid ->
  chance two_run (fun rounds =>
    uses_at_most n (two_sampler rounds) 0 1 (INR n) /\ gamma ^ 2 / (2 + gamma ^ 2) <= success rounds /\
    forall f, dominated (fun _ => 1) f ->
      expect (two_sampler rounds) (fun z => match z with Some x => f x | None => 0 end)
        = success rounds * under (two_output rounds) f) = 1 /\
  mostly two_run (fun rounds =>
    allowed of_factor_two < 1 -> gamma * (1 - eps of_factor_two) / (2 + gamma ^ 2) <= success rounds).

Definition factor_two_cost_statement := forall task : Task, valid ->
  uses_at_most n two_run (INR s) (INR two_limit) (INR n * INR two_limit).

Definition factor_two_rate_statement := forall task : Task, valid ->
  INR two_limit <= 3 * INR s + INR s * sqrt (INR s / (8 * ln (6 * INR n / delta))).
