(* The theorems of sliding-quantile. *)

From Proofs Require Export Accuracy.
From Proofs Require Import SlidingRecords SlidingCost.

Theorem sliding_quantile_holds : sliding_quantile_statement.
Proof.
  intros task masses Valid. pose proof (delta_range Valid) as Delta. pose proof (spare_range Valid) as Spare.
  assert (Risk : 0 < spare / 2 < 1) by lra. pose proof (rank_within_slots n (proj1 Valid) _ Risk) as Sizes.
  apply (answers_by_oracle Valid _ _ (1 / 2)); [lra |]. intros gaps Oracle.
  eapply likely_weaken.
  - exact (sliding_spares n _ _ (w_hat gaps) (distance gaps) Sizes (some_candidate Valid) best (best_below Valid)).
  - pose proof (last_draw_within_risk n (proj1 Valid) _ Risk). lra.
  - intros j [J Spared]. pose proof (spared_is_near Valid Oracle j J).
    assert (largest (below n) (fun u => w_hat gaps u best) <= OPT + e (1 / 2)).
    + apply largest_le; [| intros u U%in_below; now apply (into_the_best Oracle)].
      apply Rplus_le_le_0_compat; [now apply OPT_nonneg | apply terms_nonneg].
    + repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.

Theorem sliding_quantile_cost_holds : sliding_quantile_cost_statement.
Proof.
  intros n delta Several Delta. assert (Risk : 0 < delta / 2 < 1) by lra.
  pose proof (sliding_halves n Several _ Risk) as Halves. destruct (step_bounds n Several) as [Step _].
  repeat split.
  - intros w apart. apply sliding_well_formed; [now apply rank_within_slots | lia].
  - exact (average_by_moment _ _ _ Step Halves).
  - exact (tail_by_moment _ _ _ Step Halves).
Qed.

Theorem sliding_quantile_rate_holds : sliding_quantile_rate_statement.
Proof.
  intros n delta Several Delta. split; [| now apply step_bounds].
  eapply Rle_trans; [apply sliding_rate; [assumption | lra ..] |].
  right. field. pose proof ln_two_positive. lra.
Qed.
