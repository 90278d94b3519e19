(* The theorems on our two reconstructions. They hold on any domain, and for both kinds of oracle. *)

From Spec Require Export Oracles Seed ApproxMinDistance.
Open Scope R_scope.

Definition seed_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (seed n e_on_all_sets delta)
    (fun gaps j => is_within (on_all_sets 4 4) j /\ bounds_opt gaps e_on_all_sets).

(* This holds for batches of any size, and whenever patience runs out. *)
Definition approx_min_distance_statement := forall (task : Task) (masses : Masses) batch patience, valid ->
  mostly_answers (approx_min_distance n (e (1 / 3)) (2 / 3 * spare) batch patience)
    (fun gaps j => is_within of_buckets j /\ bounds_opt gaps (e (1 / 3))).
