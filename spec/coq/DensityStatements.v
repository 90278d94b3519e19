(* The theorems on the methods that see densities. They hold on any domain. *)

From Spec Require Export Domains WeightedMedians.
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
