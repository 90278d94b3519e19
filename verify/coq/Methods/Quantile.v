(* The algorithm of the paper's appendix. *)

From Proofs Require Export QuantileGuarantee QuantileCost.

Theorem quantile_holds : quantile_statement.
Proof.
  intros task masses Valid. pose proof (delta_range Valid) as Delta. pose proof (spare_range Valid) as Spare.
  apply (answers_by_oracle Valid _ _ (1 / 2)); [lra |]. intros gaps Oracle.
  rewrite answer_quantile by now apply some_candidate.
  eapply likely_weaken; [apply (quantile_spares _ _ _ _ _ Valid Oracle) | |]; try lra.
  intros j [J Spared]. pose proof (spared_is_near Valid Oracle j J).
  repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.

Theorem quantile_cost_holds : quantile_cost_statement.
Proof.
  intros size risk Size Risk. split.
  - intros w distance. rewrite answer_quantile by lia. apply quantile_well_formed. lia.
  - apply rarely_overspends. intros w distance. replace (risk / 8) with (risk / 2 / 4) by field.
    apply quantile_rarely_overspends; [lia | lra].
Qed.

Theorem quantile_rate_holds : quantile_rate_statement.
Proof.
  intros size risk Size Risk. eapply Rle_trans; [apply quantile_cost_rate; lra |].
  replace (size / (risk / 8)) with (8 * size / risk) by (field; lra). right. field. lra.
Qed.
