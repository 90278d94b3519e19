(* The theorems on the methods that see semi-distances. They hold on any domain, and for both kinds
   of oracle. Their proofs are in verify/coq, which a reader need not open. *)

From Spec Require Export Costs Oracles.
From Spec Require Export BestFirst FirstProof Mixture Elimination MinLossWeight ScheffeTournament
  MinDistance KnownOpt Threshold Quantile SlidingQuantile.
Open Scope R_scope.

(* A single candidate has factor 1 and ε = 0. *)
Definition single_candidate_statement := forall task : Task, n = 1%nat -> TV_to (H O) <= 1 * OPT + 0.

Definition opt_lower_bound_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => bounds_opt gaps (e 1)).

Definition best_first_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => is_within on_own_sets (best_first n (w_hat gaps)) /\ bounds_opt gaps (e 1)).

(* This covers all certificates at once, whoever made them. *)
Definition certificate_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => forall j stated witnesses, certifies n (w_hat gaps) j stated witnesses = true ->
    is_within on_own_sets j /\ stated = smallest (below n) (max_semi_distance n (w_hat gaps)) /\
    stated - e 1 <= OPT).

(* The answer of best-first always has one. *)
Definition certified_statement := forall n gaps, (1 <= n)%nat ->
  let j := best_first n (w_hat gaps) in
  exists witnesses, certifies n (w_hat gaps) j (max_semi_distance n (w_hat gaps) j) witnesses = true.

(* This covers all orders at once, so the order may depend on the samples. *)
Definition first_proof_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => forall order, exists j witnesses,
    first_proof n (w_hat gaps) (distance gaps) order = Some (j, witnesses) /\
    is_within on_own_sets j /\ bounds_opt gaps (e 1)).

Definition proof_certificate_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => forall j witnesses,
    proves_near n (w_hat gaps) (distance gaps) j witnesses = true -> is_within on_own_sets j).

(* The search ends with a valid certificate, however unlikely the samples are. *)
Definition proof_certified_statement := forall (task : Task) (masses : Masses) order, valid ->
  chance oracle (fun gaps => exists j witnesses,
    first_proof n (w_hat gaps) (distance gaps) order = Some (j, witnesses) /\
    proves_near n (w_hat gaps) (distance gaps) j witnesses = true) >= 1.

(* For a candidate drawn by the weights, in expectation, and for their mixture. *)
Definition mixture_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (mixture n) (fun gaps q =>
    distribution n q /\ sum (below n) (fun i => q i * TV_to (H i)) <= allowed of_mixture /\
    TV_to (mix n q H) <= allowed of_mixture /\ bounds_opt gaps (e 1)).

Definition mixture_cost_statement := forall n, asks_at_most (mixture n) (pair_count n) 0.

Definition elimination_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (elimination n) (fun gaps j => is_within on_own_sets j /\ bounds_opt gaps (e 1)).

Definition elimination_cost_statement := forall n, asks_at_most (elimination n) (INR (n - 1)) (pair_count n).

Definition min_loss_weight_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (min_loss_weight n) (fun gaps j => is_within on_own_sets j /\ bounds_opt gaps (e 1)).

Definition min_loss_weight_cost_statement := forall n,
  asks_at_most (min_loss_weight n) (pair_count n) (pair_count n).

Definition min_distance_statement := forall (task : Task) (masses : Masses), valid ->
  mostly oracle (fun gaps => is_within (on_all_sets 3 2) (min_distance n gaps) /\
    smallest (below n) (largest_gap n gaps) - e_on_all_sets <= OPT).

Definition scheffe_tournament_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (tournament n)
    (fun gaps j => is_within (on_all_sets 9 8) j /\ bounds_opt gaps e_on_all_sets).

Definition scheffe_tournament_cost_statement := forall n, asks_at_most (tournament n) (pair_count n) 0.

Definition known_opt_statement := forall (task : Task) (masses : Masses) bound scans, valid -> OPT <= bound ->
  mostly_answers (known_opt n bound (e 1) delta scans)
    (fun gaps chosen => exists j, chosen = Some j /\ is_within (given_bound bound) j /\
                                bounds_opt gaps (e 1)).

(* The bound on OPT may be false. *)
Definition known_opt_cost_statement := forall n bound error delta, (2 <= n)%nat -> 0 < delta < 1 ->
  let program := known_opt n bound error delta (known_opt_scans (INR n) delta) in
  draws_are_well_formed program /\ costs_more_rarely program questions (known_opt_cost (INR n) delta) delta.

Definition known_opt_rate_statement := forall n delta, 2 <= n -> 0 < delta < 1 ->
  known_opt_cost n delta <= 78 * n * (ln n / ln 2) * ln (n * n / delta).

Definition threshold_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (threshold n (e (1 / 2)) (spare / 2))
    (fun gaps j => is_within (with_coins 3) j /\ bounds_opt gaps (e (1 / 2))).

(* One call, for any threshold b and failure probability β. *)
Definition threshold_call_statement := forall (n : nat) (b beta : R), (2 <= n)%nat -> 0 < beta < 1 ->
  costs_on_average (solve_threshold n b n beta (below n)) questions (threshold_call_bound n beta) /\
  threshold_call_bound n beta <= 15 * 10 ^ 6 * INR n * ln (6 * INR n / beta) ^ 5 / beta.

Definition threshold_cost_statement := forall n error delta, (2 <= n)%nat -> 0 < delta < 1 ->
  draws_are_well_formed (threshold n error (delta / 2)) /\
  costs_on_average (threshold n error (delta / 2)) questions (threshold_bound n error (delta / 2)).

(* The paper's Õ(n/δ), for every δ. There are ⌈log₂(1/e)⌉ + 1 calls. *)
Definition threshold_rate_statement := forall n error delta, (2 <= n)%nat -> 0 < delta < 1 ->
  let calls := threshold_calls error in
  threshold_bound n error (delta / 2)
    <= 3 * 10 ^ 7 * calls ^ 2 * INR n * ln (12 * calls * INR n / delta) ^ 5 / delta.

Definition quantile_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (quantile n (spare / 2))
    (fun gaps j => is_within (with_coins 2) j /\ bounds_opt gaps (e (1 / 2))).

Definition quantile_cost_statement := forall n delta, (2 <= n)%nat -> 0 < delta < 1 ->
  draws_are_well_formed (quantile n (delta / 2)) /\
  costs_more_rarely (quantile n (delta / 2)) questions (quantile_cost (INR n) (delta / 8)) ((delta / 8) ^ 2).

Definition quantile_rate_statement := forall n delta, 2 <= n -> 0 < delta < 1 ->
  quantile_cost n (delta / 8) <= 384 * n * ln (8 * n / delta) ^ 2 / delta ^ 2.

Definition sliding_quantile_statement := forall (task : Task) (masses : Masses), valid ->
  mostly_answers (sliding_quantile n (spare / 2))
    (fun gaps j => is_within (with_coins 2) j /\ bounds_opt gaps (e (1 / 2))).

Definition sliding_quantile_cost_statement := forall n delta, (2 <= n)%nat -> 0 < delta < 1 ->
  let program := sliding_quantile n (delta / 2) in
  let bound := sliding_bound n (delta / 2) in
  draws_are_well_formed program /\ costs_on_average program questions bound /\
  forall k, costs_more_rarely program questions (bound + INR k * sliding_step n) (1 / 2 ^ k).

Definition sliding_quantile_rate_statement := forall n delta, (2 <= n)%nat -> 0 < delta < 1 ->
  sliding_bound n (delta / 2) <= 16 * INR n * (ln (INR n) / ln 2) ^ 2 / delta /\
  sliding_step n <= 4 / 3 * INR n.
