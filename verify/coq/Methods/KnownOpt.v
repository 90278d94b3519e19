(* The halving sets. Chance decides only their cost, so all of δ goes to the samples. *)

From Proofs Require Export KnownOptGuarantee KnownOptCost.

Theorem known_opt_holds : known_opt_statement.
Proof.
  intros task bound scans Valid Bound. pose proof (delta_range Valid) as Delta.
  apply (mostly_on_by_oracle Valid _ _ delta); [lra |]. intros xs Oracle.
  unfold answers. rewrite answer_known_opt by now apply some_candidate.
  apply surely_likely; [lra |].
  assert (Threshold : 0 <= bound + e delta)
    by (pose proof OPT_nonneg; assert (0 <= e delta) by apply sqrt_pos; lra).
  eapply surely_weaken.
  - apply (halving_sets_spare n (w_hat xs) (bound + e delta) delta best);
      auto using several, best_below.
    + intros u U. pose proof (into_the_best _ _ Oracle u U). lra.
    + intros v. unfold w_hat, semi_distance. now rewrite Nat.eqb_refl.
  - intros chosen (j & -> & J & Spared). exists j. pose proof (spared_is_near Valid Oracle j J).
    repeat split; [assumption | spell_out; lra | now apply oracle_bounds_opt].
Qed.

Theorem known_opt_cost_holds : known_opt_cost_statement.
Proof.
  intros size bound error risk Size Risk. split.
  - intros w distance. rewrite answer_known_opt by lia. apply halve_well_formed.
  - apply rarely_overspends. intros w distance. now apply known_opt_rarely_overspends.
Qed.

Theorem known_opt_rate_holds : known_opt_rate_statement.
Proof. exact known_opt_cost_rate. Qed.
