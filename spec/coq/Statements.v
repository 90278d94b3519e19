(* The theorems. Their proofs are in verify/coq, which a reader need not open. *)

From Spec Require Export Costs Promises.
From Spec Require Export BestFirst FirstProof Mixture Elimination MinLossWeight ScheffeTournament
  MinDistance KnownOpt Threshold Quantile WeightedMedians Improper WeightedQuantiles SlidingQuantile.
Open Scope R_scope.

(* n candidates H and the unknown P on d outcomes; s samples; a failure probability.
   After [forall task : Task], these six names are the fields of that task. *)
Class Task := { n : nat; d : nat; H : nat -> nat -> R; P : nat -> R; s : nat; delta : R }.

Section Vocabulary.
Context {task : Task}.

Definition valid :=
  (2 <= n)%nat /\ (1 <= s)%nat /\ 0 < delta < 1 /\
  distribution d P /\ forall i, (i < n)%nat -> distribution d (H i).

Definition OPT := smallest (below n) (fun i => TV d P (H i)).
Definition samples := independent s (draw d P).
Definition w_hat xs := semi_distance d H (empirical xs).
Definition distance i j := TV d (H i) (H j).
Definition e risk := error (INR n - 1) (INR s) risk.

Definition eps (p : Promise) := epsilon p (INR n) (INR s) delta.
Definition allowed (p : Promise) := factor p (INR n) * OPT + eps p.
Definition is_within p j := (j < n)%nat /\ TV d P (H j) <= allowed p.

(* min Ŵ − e is at most OPT. A method that sees only some pairs has a [floor] under each Ŵ. *)
Definition bounds_opt xs slack := forall floor,
  (forall j, (j < n)%nat -> floor j <= max_semi_distance n (w_hat xs) j) ->
  smallest (below n) floor - slack <= OPT.

(* There are some rounds, and M bounds 1/(1 − τ) in each. *)
Definition is_envelope M (rounds : list Round) := rounds <> [] /\
  forall w tau, In (w, tau) rounds -> distribution n w /\ 0 <= tau <= 1 /\ 1 <= (1 - tau) * M.

(* With probability 1 − δ over the samples, and over the method's coins too. *)
Definition mostly (event : list nat -> Prop) := Pr samples event >= 1 - delta.
Definition mostly_on {A} (method : list nat -> Random R A) (event : list nat -> A -> Prop) :=
  Pr (xs <- samples; a <- method xs; Return (xs, a)) (fun '(xs, a) => event xs a) >= 1 - delta.

(* The answer of a program whose oracle is that of the samples. *)
Definition answers {A} (program : Program R A) xs := answer (w_hat xs) distance program.
End Vocabulary.

(** The methods *)

(* A single candidate has factor 1 and ε = 0. *)
Definition single_candidate_statement := forall task : Task, n = 1%nat -> TV d P (H O) <= 1 * OPT + 0.

Definition opt_lower_bound_statement := forall task : Task, valid -> mostly (fun xs => bounds_opt xs (e delta)).

Definition best_first_statement := forall task : Task, valid ->
  mostly (fun xs => is_within on_own_sets (best_first n (w_hat xs)) /\ bounds_opt xs (e delta)).

(* This covers all certificates at once, whoever made them. *)
Definition certificate_statement := forall task : Task, valid ->
  mostly (fun xs => forall j stated witnesses, certifies n (w_hat xs) j stated witnesses = true ->
    is_within on_own_sets j /\ stated = smallest (below n) (max_semi_distance n (w_hat xs)) /\
    stated - e delta <= OPT).

(* The answer of best-first always has one. *)
Definition certified_statement := forall (task : Task) xs, valid ->
  let j := best_first n (w_hat xs) in
  exists witnesses, certifies n (w_hat xs) j (max_semi_distance n (w_hat xs) j) witnesses = true.

(* This covers all orders at once, so the order may depend on the samples. *)
Definition first_proof_statement := forall task : Task, valid ->
  mostly (fun xs => forall order, exists j witnesses,
    first_proof n (w_hat xs) distance order = Some (j, witnesses) /\
    is_within on_own_sets j /\ bounds_opt xs (e delta)).

Definition proof_certificate_statement := forall task : Task, valid ->
  mostly (fun xs => forall j witnesses,
    proves_near n (w_hat xs) distance j witnesses = true -> is_within on_own_sets j).

(* The search ends with a valid certificate, however unlikely the samples are. *)
Definition proof_certified_statement := forall (task : Task) xs order,
  valid -> xs <> [] -> incl xs (below d) -> exists j witnesses,
    first_proof n (w_hat xs) distance order = Some (j, witnesses) /\
    proves_near n (w_hat xs) distance j witnesses = true.

(* For a candidate drawn by the weights, in expectation, and for their mixture. *)
Definition mixture_statement := forall task : Task, valid ->
  mostly_on (answers (mixture n)) (fun xs q =>
    distribution n q /\ sum (below n) (fun i => q i * TV d P (H i)) <= allowed of_mixture /\
    TV d P (mix n q H) <= allowed of_mixture /\ bounds_opt xs (e delta)).

Definition mixture_cost_statement := forall n, asks_at_most (mixture n) (pair_count n) 0.

Definition elimination_statement := forall task : Task, valid ->
  mostly_on (answers (elimination n)) (fun xs j => is_within on_own_sets j /\ bounds_opt xs (e delta)).

Definition elimination_cost_statement := forall n, asks_at_most (elimination n) (INR (n - 1)) (pair_count n).

Definition min_loss_weight_statement := forall task : Task, valid ->
  mostly_on (answers (min_loss_weight n)) (fun xs j => is_within on_own_sets j /\ bounds_opt xs (e delta)).

Definition min_loss_weight_cost_statement := forall n,
  asks_at_most (min_loss_weight n) (pair_count n) (pair_count n).

Definition min_distance_statement := forall task : Task, valid ->
  mostly (fun xs => is_within (on_all_sets 3 2) (min_distance n d H (empirical xs)) /\
    smallest (below n) (largest_gap n d H (empirical xs)) - eps (on_all_sets 3 1) <= OPT).

Definition scheffe_tournament_statement := forall task : Task, valid ->
  mostly_on (answers (tournament n))
    (fun xs j => is_within (on_all_sets 9 8) j /\ bounds_opt xs (eps (on_all_sets 9 1))).

Definition scheffe_tournament_cost_statement := forall n, asks_at_most (tournament n) (pair_count n) 0.

Definition known_opt_statement := forall (task : Task) bound scans, valid -> OPT <= bound ->
  mostly_on (answers (known_opt n bound (e delta) delta scans))
    (fun xs chosen => exists j, chosen = Some j /\ is_within (given_bound bound) j /\
                                bounds_opt xs (e delta)).

(* The bound on OPT may be false. *)
Definition known_opt_cost_statement := forall n bound error delta, (2 <= n)%nat -> 0 < delta < 1 ->
  let program := known_opt n bound error delta (known_opt_scans (INR n) delta) in
  draws_are_well_formed program /\ costs_more_rarely program questions (known_opt_cost (INR n) delta) delta.

Definition known_opt_rate_statement := forall n delta, 2 <= n -> 0 < delta < 1 ->
  known_opt_cost n delta <= 78 * n * (ln n / ln 2) * ln (n * n / delta).

Definition threshold_statement := forall task : Task, valid ->
  mostly_on (answers (threshold n (e (delta / 2)) (delta / 2)))
    (fun xs j => is_within (with_coins 3) j /\ bounds_opt xs (e (delta / 2))).

(* One call, for any threshold b and failure probability β. *)
Definition threshold_call_statement := forall (n : nat) (b beta : R), (2 <= n)%nat -> 0 < beta < 1 ->
  costs_on_average (solve_threshold n b n beta (below n)) questions (threshold_call_bound n beta) /\
  threshold_call_bound n beta <= 15 * 10 ^ 6 * INR n * ln (6 * INR n / beta) ^ 5 / beta.

Definition threshold_cost_statement := forall task : Task, valid ->
  let program := threshold n (e (delta / 2)) (delta / 2) in
  draws_are_well_formed program /\
  costs_on_average program questions (threshold_bound n (e (delta / 2)) (delta / 2)).

(* The paper's Õ(n/δ), for every δ. There are ⌈log₂(1/e)⌉ + 1 calls. *)
Definition threshold_rate_statement := forall task : Task, valid ->
  let calls := threshold_calls (e (delta / 2)) in
  threshold_bound n (e (delta / 2)) (delta / 2)
    <= 3 * 10 ^ 7 * calls ^ 2 * INR n * ln (12 * calls * INR n / delta) ^ 5 / delta.

Definition quantile_statement := forall task : Task, valid ->
  mostly_on (answers (quantile n (delta / 2)))
    (fun xs j => is_within (with_coins 2) j /\ bounds_opt xs (e (delta / 2))).

Definition quantile_cost_statement := forall n delta, (2 <= n)%nat -> 0 < delta < 1 ->
  draws_are_well_formed (quantile n (delta / 2)) /\
  costs_more_rarely (quantile n (delta / 2)) questions (quantile_cost (INR n) (delta / 8)) ((delta / 8) ^ 2).

Definition quantile_rate_statement := forall n delta, 2 <= n -> 0 < delta < 1 ->
  quantile_cost n (delta / 8) <= 384 * n * ln (8 * n / delta) ^ 2 / delta ^ 2.

Definition sliding_quantile_statement := forall task : Task, valid ->
  mostly_on (answers (sliding_quantile n (delta / 2)))
    (fun xs j => is_within (with_coins 2) j /\ bounds_opt xs (e (delta / 2))).

Definition sliding_quantile_cost_statement := forall task : Task, valid ->
  let program := sliding_quantile n (delta / 2) in
  let bound := sliding_bound n (delta / 2) in
  draws_are_well_formed program /\ costs_on_average program questions bound /\
  forall k, costs_more_rarely program questions (bound + INR k * sliding_step n) (1 / 2 ^ k).

Definition sliding_quantile_rate_statement := forall task : Task, valid ->
  sliding_bound n (delta / 2) <= 16 * INR n * (ln (INR n) / ln 2) ^ 2 / delta /\
  sliding_step n <= 4 / 3 * INR n.

Definition weighted_medians_statement := forall task : Task, valid ->
  mostly_on (median_scores n d H (step_size (5 / 2) (INR n) (INR s)))
    (fun _ scores => is_within of_medians (argmin (below n) scores) /\
                     smallest (below n) scores - median_drift (INR n) (INR s) delta <= OPT).

Definition improper_statement := forall task : Task, valid ->
  mostly (fun xs => let Q := improper n d H (step_size 1 (INR n) (INR s)) xs in
    distribution d Q /\ TV d P Q <= allowed of_improper /\
    smallest (below n) (fun i => TV d Q (H i)) - eps of_improper <= OPT).

Definition weighted_quantiles_statement := forall (task : Task) C, valid -> 2 < C <= 3 ->
  let r := r_of C (INR n) (INR s) delta in
  mostly_on (weighted_quantiles n d H (c_of C) (step_size (G_of C) (2 * INR n) (INR s)))
    (fun _ rounds => let Q := normalised d (raised_mean n H (kappa_of C r) rounds) in
      distribution d Q /\ TV d P Q <= allowed (of_quantiles C) /\
      c_of C * smallest (below n) (fun i => TV d Q (H i)) - r <= OPT /\ is_envelope (G_of C) rounds).

(* A try gives each outcome with a chance in proportion to Q. *)
Definition sampler_statement := forall (task : Task) kappa M rounds x,
  valid -> 0 <= kappa -> is_envelope M rounds ->
  Pr (one_try n d H kappa M rounds) (eq (Some x))
    = if x <? d then raised_mean n H kappa rounds x / (M + kappa) else 0.

(* Some valid task has OPT > 0, and for each guarantee a bound below 1 that some candidate breaks. *)
Definition guarantees_example := exists task : Task, valid /\ 0 < OPT /\
  Forall (fun p => allowed p < 1 /\ allowed p < TV d P (H 1%nat))
    [on_own_sets; of_mixture; on_all_sets 3 2; on_all_sets 9 8; given_bound OPT;
     with_coins 3; with_coins 2; of_medians; of_improper; of_quantiles (5 / 2)].

(** The lower bounds. ε is fixed before s, so no number of samples will do on all domains. *)

(* A method is any program from the samples, and it may know the candidates. *)
Definition defeats_all {A} n s (is_beaten : Task -> (list nat -> Random R A) -> Prop) :=
  exists d H, forall method, exists P,
    let task := Build_Task n d H P s (1 / 2) in valid /\ is_beaten task method.

Definition lower_bound_proper_statement := forall m C chance,
  (2 <= m)%nat -> 1 <= C < 3 -> 1 / INR m < chance ->
  exists eps, 0 < eps /\ forall t, (1 <= t)%nat -> defeats_all m t (fun task method =>
    Pr (xs <- samples; method xs) (fun j => (j < n)%nat /\ TV d P (H j) <= C * OPT + eps) < chance).

Definition returns_weights {A} m (method : A -> Random R (nat -> R)) :=
  forall xs, Pr (method xs) (distribution m) = 1.

Definition lower_bound_mixture_statement := forall m C, (2 <= m)%nat -> 1 <= C < 3 - 2 / INR m ->
  exists eps, 0 < eps /\ forall t, (1 <= t)%nat -> defeats_all m t (fun task method =>
    returns_weights n method -> E (xs <- samples; method xs) (fun q => TV d P (mix n q H)) > C * OPT + eps).

Definition lower_bounds_example := 1 <= 5 / 2 < 3 - 2 / INR 8 /\ 1 / INR 8 < 1 / 7 /\
  returns_weights 8 (fun _ : list nat => Return (fun _ => 1 / 8)).
