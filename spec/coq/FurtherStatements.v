(* The theorems on five further methods that see semi-distances. Like those of Statements.v, they
   hold on any domain, and for both kinds of oracle. *)

From Spec Require Export Statements Ladder MixtureLp Preprocessed Seed ApproxMinDistance.
Open Scope R_scope.

Definition ladder_statement := forall (task : Task) (masses : Masses) cap bound scans, valid -> OPT <= bound ->
  mostly_answers (ladder n cap bound (e (1 / 2)) (spare / 2) scans)
    (fun gaps chosen => exists j, chosen = Some j /\ is_within (bound_with_coins bound) j /\
                                bounds_opt gaps (e (1 / 2))).

(* For a candidate drawn by the weights, in expectation, and for their mixture. *)
Definition mixes_within {task : Task} p q :=
  sum (below n) (fun i => q i * TV_to (H i)) <= allowed p /\ TV_to (mix n q H) <= allowed p.

(* The answer is the weights q and the ratio c, whatever the solver does. *)
Definition mixture_lp_statement := forall (task : Task) (masses : Masses) solver, valid ->
  mostly_answers (mixture_lp n solver) (fun gaps '(q, c) =>
    distribution n q /\ 0 <= c <= 2 - 2 / INR n /\ mixes_within (with_ratio c) q /\ bounds_opt gaps (e 1)).

(* This covers all weights and ratios that meet the constraints at once, whoever found them. *)
Definition feasible_weights_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => forall q c, distribution n q -> 0 <= c ->
    excess n (distance gaps) (max_semi_distance n (w_hat gaps)) q c <= 0 -> mixes_within (with_ratio c) q).

Definition mixture_lp_cost_statement := forall n solver,
  asks_at_most (mixture_lp n solver) (pair_count n) (pair_count n).

(* The structure speaks of the true distances. [gap] is 0 unless it was built on estimates. *)
Definition spans {task : Task} i j := TV_between (H i) (H j).

(* That the reference's structure meets the last premise is not proved. *)
Definition preprocessed_statement := forall (task : Task) (masses : Masses) alpha gap build,
  valid -> 0 <= alpha < 1 -> 0 <= gap -> Pr build (is_diameter n spans alpha gap) >= 1 - spare / 2 ->
  mostly_answers (preprocessed n build)
    (fun gaps j => is_within (of_diameter alpha gap) j /\ bounds_opt gaps (e (1 / 2))).

(* On every task, some structure meets that premise. *)
Definition diameter_example := forall (task : Task) alpha gap, valid -> 0 <= alpha < 1 -> 0 <= gap ->
  Pr (Return (longest_pair n spans)) (is_diameter n spans alpha gap) = 1.

(** Our two reconstructions *)

Definition seed_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (seed n e_on_all_sets delta)
    (fun gaps j => is_within (on_all_sets 4 4) j /\ bounds_opt gaps e_on_all_sets).

(* This holds for batches of any size, and whenever patience runs out. *)
Definition approx_min_distance_statement := forall (task : Task) (masses : Masses) batch patience, valid ->
  mostly_answers (approx_min_distance n (e (1 / 3)) (2 / 3 * spare) batch patience)
    (fun gaps j => is_within of_buckets j /\ bounds_opt gaps (e (1 / 3))).
