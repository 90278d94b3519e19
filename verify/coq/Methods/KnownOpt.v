(* The halving sets. Chance decides only their cost, so all of δ goes to the samples. *)

From Proofs Require Export Halving KnownOptCost.

Theorem known_opt_holds : known_opt_statement.
Proof.
  intros task masses bound scans Valid Bound. pose proof (delta_range Valid) as Delta.
  apply (answers_by_oracle Valid _ _ 1); [lra |]. intros gaps Oracle.
  rewrite answer_known_opt by now apply some_candidate.
  apply surely_likely; [lra |].
  assert (Threshold : 0 <= bound + e 1)
    by (pose proof (OPT_nonneg Valid); assert (0 <= e 1) by apply terms_nonneg; lra).
  eapply surely_weaken.
  - apply (halving_sets_spare n (w_hat gaps) (bound + e 1) delta best);
      auto using several, best_below.
    + intros u U. pose proof (into_the_best Oracle u U). lra.
    + intros v. now rewrite (no_loops Oracle).
  - intros chosen (j & -> & J & Spared). exists j. pose proof (spared_is_near Valid Oracle j J).
    repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.

Theorem known_opt_cost_holds : known_opt_cost_statement.
Proof.
  intros size bound error risk Size Risk. split.
  - intros w distance. rewrite answer_known_opt by lia. apply halve_well_formed.
  - apply rarely_overspends. intros w distance. now apply known_opt_rarely_overspends.
Qed.

Theorem known_opt_rate_holds : known_opt_rate_statement.
Proof. exact known_opt_cost_rate. Qed.
