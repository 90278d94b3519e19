(* The linear program: weights that meet its constraints suffice, and the method's weights do. *)

From Spec Require Export FurtherStatements.
From Proofs Require Export MixtureWeights AllPairs Accuracy.

Section Constraints.
Variables (size : nat) (apart : nat -> nat -> R) (W : nat -> R).
Hypotheses (Several : (2 <= size)%nat) (Nonneg : forall t, 0 <= W t).

Definition is_feasible (found : (nat -> R) * R) := let (q, c) := found in
  distribution size q /\ 0 <= c <= 2 - 2 / INR size /\ forall t, (t < size)%nat -> spread size apart q t <= c * W t.

(* The ratio that is computed from some weights is one that they meet. *)
Lemma proven_ratio_is_met q c : proven_ratio size apart W q = Some c ->
  0 <= c /\ forall t, (t < size)%nat -> spread size apart q t <= c * W t.
Proof.
  unfold proven_ratio. on_reals. set (worst := largest _ _). destruct (less_spec 0 worst) as [| AtZero]; [easy |].
  pose proof (largest_nonneg (below size) (fun t => spread size apart q t / W t)) as Ratio.
  intros [= <-]. split; [lra |]. intros t T%in_below. destruct (Nonneg t) as [Positive | Zero].
  - apply div_le_iff; [assumption |].
    pose proof (largest_above _ (fun t => spread size apart q t / W t) t T). cbv beta in *. lra.
  - apply (Rle_trans _ _ _ (largest_above _ _ t T)) in AtZero. revert AtZero. rewrite <- Zero. compare_all; lra.
Qed.

Lemma better_is_feasible found q : is_feasible found -> distribution size q -> is_feasible (better_of size apart W found q).
Proof.
  intros Feasible Weights. unfold better_of. destruct (proven_ratio _ _ _ q) as [c |] eqn:Ratio; [| assumption].
  apply proven_ratio_is_met in Ratio as [Sign Met]. destruct (less_spec c (snd found)) as [Less |]; [| assumption].
  destruct found as [old ratio], Feasible as (_ & Range & _). cbn [snd] in Less. split; [| split]; easy || lra.
Qed.

(* Whatever the solver gives is moved onto the simplex. *)
Lemma clipped_distribution (solved : nat -> R) : let total := sum (below size) (fun i => larger (solved i) 0) in
  0 < total -> distribution size (fun i => larger (solved i) 0 / total).
Proof.
  intros total Total. split.
  - intros i _. apply div_nonneg; [rewrite larger_Rmax; apply Rmax_r | lra].
  - rewrite sum_div. fold total. field. lra.
Qed.

Hypothesis Covered : forall t i, (t < size)%nat -> (i < size)%nat -> apart t i <= if i =? t then 0 else W t + W i.

(* The weights of mixture meet the constraints with 2 − 2/n. *)
Lemma rounded_is_feasible : is_feasible (tabulate size (mixture_weights size W), 2 - 2 / INR size).
Proof.
  destruct (mixture_weights_are_good size W Several Nonneg) as [[Signs Total] Cost].
  pose proof (INR_at_least_two _ Several). assert (2 / INR size <= 1) by (apply div_le_iff; lra).
  repeat split; try lra.
  - intros i I. rewrite tabulate_eq; auto.
  - rewrite <- Total. apply sum_ext. intros i I%in_below. now apply tabulate_eq.
  - intros t T. apply Rle_trans with (2 := Cost t T), sum_le. intros i I%in_below. on_reals.
    rewrite tabulate_eq by assumption. specialize (Covered t i T I). specialize (Signs i I). destruct (i =? t); nra.
Qed.

Lemma best_mixture_is_feasible solved : is_feasible (best_mixture size apart W solved).
Proof.
  pose proof (better_is_feasible _ _ rounded_is_feasible (proj1 rounded_is_feasible)) as Fallback.
  unfold best_mixture. on_reals. destruct (_ && _) eqn:Solved; [| exact Fallback].
  apply andb_prop in Solved as [_ Total%less_true]. now apply better_is_feasible, clipped_distribution.
Qed.
End Constraints.

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid) {w apart : nat -> nat -> R}
  (Oracle : is_oracle w apart (e 1) sigma).

(* Only the constraint of the best candidate matters. *)
Lemma constraint_of_the_best q c : distribution n q -> 0 <= c ->
  spread n apart q best <= c * max_semi_distance n w best -> mixes_within (with_ratio c) q.
Proof.
  intros Weights Ratio Met.
  assert (Expected : sum (below n) (fun i => q i * TV_to (H i)) <= OPT + sigma + spread n apart q best).
  { destruct Weights as [Signs Total]. rewrite <- (Rmult_1_l (OPT + sigma)), <- Total, <- sum_scale_right.
    unfold spread. rewrite <- sum_add. apply sum_le. intros i I%in_below. on_reals.
    pose proof (past_the_best Oracle i I). specialize (Signs i I). nra. }
  pose proof (TV_to_convex Valid q Weights). pose proof (max_of_the_best Valid Oracle).
  split; spell_out; nra.
Qed.

(* The tables that the program keeps have the oracle's Ŵ, and distances within them. *)
Let W := max_semi_distance n (kept w apart n Query).

Lemma kept_maxima t : (t < n)%nat -> W t = max_semi_distance n w t.
Proof. intros T. apply largest_ext. intros i I%in_below. now apply kept_semi_distances. Qed.

Lemma kept_is_covered t i : (t < n)%nat -> (i < n)%nat -> kept w apart n Distance t i <= if i =? t then 0 else W t + W i.
Proof.
  intros T I. rewrite (kept_distances Oracle), !kept_maxima by assumption.
  apply Rle_trans with (1 := covers Oracle t i T I). destruct (Nat.eqb_spec i t) as [-> | _].
  - rewrite (no_loops Oracle). lra.
  - pose proof (semi_within_max (w := w) t i T). pose proof (semi_within_max (w := w) i t I). lra.
Qed.

Lemma kept_feasible_is_within q c : is_feasible n (kept w apart n Distance) W (q, c) -> mixes_within (with_ratio c) q.
Proof.
  intros (Weights & [Ratio _] & Met). pose proof (best_below Valid) as Best.
  apply constraint_of_the_best; try assumption. rewrite <- kept_maxima by assumption.
  apply Rle_trans with (2 := Met best Best), Req_le, sum_ext. intros i I%in_below. now rewrite (kept_distances Oracle).
Qed.
End Task.

Lemma mixture_lp_gives w apart price size solver :
  let table := kept w apart size Distance in let W := max_semi_distance size (kept w apart size Query) in
  gives w apart price (mixture_lp size solver) (best_mixture size table W (solver table W))
    (price_of_all size Query price + price_of_all size Distance price).
Proof. eapply gives_chain; [apply gives_all | eapply gives_then; [apply gives_all | reflexivity] | reflexivity]. Qed.

Theorem mixture_lp_cost_holds : mixture_lp_cost_statement.
Proof.
  intros size solver. pose proof (prices_of_all size). apply asks_without_coins; intros w apart; do 2 eexists.
  all: split; [apply mixture_lp_gives | rewrite plus_INR; lra].
Qed.

Theorem feasible_weights_holds : feasible_weights_statement.
Proof.
  intros task masses Valid. apply (mostly_by_oracle Valid). intros gaps Oracle q c Weights Ratio Met.
  apply (constraint_of_the_best Valid Oracle); try assumption.
  apply (Rle_trans _ _ _ (largest_above _ _ best (proj2 (in_below _ _) (best_below Valid)))) in Met. on_reals. lra.
Qed.

Theorem mixture_lp_holds : mixture_lp_statement.
Proof.
  intros task masses solver Valid. apply (answers_by_oracle Valid _ _ 1); [lra |]. intros gaps Oracle.
  apply (likely_gives _ _ (mixture_lp_gives _ _ queries n solver)); [lra |]. set (solved := solver _ _).
  set (table := kept _ _ n Distance). set (W := max_semi_distance n _).
  assert (Feasible : is_feasible n table W (best_mixture n table W solved)).
  { apply best_mixture_is_feasible; [now apply several | intros; apply largest_nonneg | apply (kept_is_covered Oracle)]. }
  destruct (best_mixture _ _ _ _) as [q c]. split; [apply Feasible | split; [apply Feasible | split]].
  - now apply (kept_feasible_is_within Valid Oracle).
  - apply (oracle_bounds_opt Valid _ _ _ Oracle).
Qed.
