(* The mixture with factor 3 − 2/n. *)

From Proofs Require Export AllPairs MixtureWeights.

(* A candidate drawn by the weights is within their cost of the best one, in expectation. *)
Lemma expected_distance {task : Task} w apart bound slack q :
  valid -> is_oracle w apart bound slack -> 0 <= slack -> distribution n q ->
  sum (below n) (fun i => q i * TV_to (H i)) <= OPT + slack + cost n (max_semi_distance n w) q best.
Proof.
  intros Valid Oracle Slack [Nonneg Total]. pose proof (best_below Valid) as Best.
  rewrite <- (Rmult_1_l (OPT + slack)), <- Total, <- sum_scale_right. unfold cost. rewrite <- sum_add.
  apply sum_le. intros i I%in_below. specialize (Nonneg i I).
  destruct (Nat.eqb_spec i best) as [-> | _]; [change (TV_to (H best)) with OPT; nra |].
  rewrite <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [assumption |].
  pose proof (past_the_best Oracle i I). pose proof (covers Oracle best i Best I).
  pose proof (semi_within_max (w := w) best i Best). pose proof (semi_within_max (w := w) i best I).
  lra.
Qed.

Theorem mixture_cost_holds : mixture_cost_statement.
Proof. intros size. apply asks_all_pairs. Qed.

Theorem mixture_holds : mixture_statement.
Proof.
  intros task masses Valid. apply (answers_by_oracle Valid _ _ 1); [lra |]. intros gaps Oracle.
  eapply likely_gives; [eapply gives_then; [apply (gives_all _ _ _ _ queries) | reflexivity] | lra |].
  set (W := max_semi_distance n (kept _ _ n Query)). set (q := mixture_weights _ _).
  assert (Same : forall j, (j < n)%nat -> W j = max_semi_distance n (w_hat gaps) j).
  { intros j J. apply largest_ext. intros i I%in_below. now apply kept_semi_distances. }
  destruct (mixture_weights_are_good n W (several Valid)) as [Weights Cost].
  { intros j. apply largest_nonneg. }
  change (mixture_weights _ _) with q in Weights, Cost.
  assert (Expected : sum (below n) (fun i => q i * TV_to (H i)) <= allowed of_mixture).
  { apply Rle_trans with (1 := expected_distance _ _ _ _ q Valid Oracle (proj2 (terms_nonneg _ 1)) Weights).
    specialize (Cost best (best_below Valid)). rewrite Same in Cost by now apply best_below.
    replace (cost _ _ q best) with (cost n W q best)
      by (apply sum_ext; intros i I%in_below; now rewrite !Same by auto using best_below).
    pose proof (max_of_the_best Valid Oracle).
    pose proof (INR_at_least_two _ (several Valid)).
    assert (2 / INR n <= 1) by (apply div_le_iff; lra).
    spell_out. nra. }
  split; [assumption | split; [assumption | split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)]]].
  apply Rle_trans with (2 := Expected), (TV_to_convex Valid), Weights.
Qed.
