(* The binary search over thresholds, and the paper's main theorem. *)

From Proofs Require Export Accuracy ThresholdProblem.
From Proofs Require Import ThresholdCost ThresholdDraws ThresholdRate.

Section Task.
Context {task : Task} (Valid : valid) {w apart : nat -> nat -> R} {bound slack : R}
  (Oracle : is_oracle w apart bound slack).

Lemma threshold_spares resolution risk : 0 < resolution -> 0 < risk < 1 ->
  likely risk (plain_threshold n w resolution risk) (fun j => (j < n)%nat /\
      w best j <= OPT + bound + resolution).
Proof.
  intros Resolution Risk. pose proof (enough_halvings _ Resolution) as Fine. unfold plain_threshold, halvings.
  set (steps := ceiling_log _ _) in *. on_reals. set (beta := risk / _). pose proof (pos_INR steps).
  assert (Beta : 0 < beta < 1) by (split; [unfold beta; positive | apply div_lt_iff; lra]).
  pose proof (some_candidate Valid) as Some. pose proof (best_below Valid) as Best.
  assert (Solver : forall b, 0 <= b ->
      likely beta (plain_solve n w b n beta (below n)) (solves n w b best)).
  { intros b B. apply solve_threshold_solves; auto; [| now rewrite below_length].
    split; [apply incl_refl | now rewrite in_below]. }
  assert (Top : 0 <= OPT + bound) by (apply Rle_trans with (w best best); now apply Oracle).
  eapply (likely_bind beta (INR steps * beta));
    [apply Solver; lra | | nra | right; unfold beta; field; lra].
  intros [v |] Solves.
  - apply likely_return; [nra |]. destruct Solves. split; [assumption | lra].
  - eapply likely_weaken; [apply (bisect_narrows n (w best) (OPT + bound) beta) | |]; try easy; try lra.
    + (* ⊥ means that the threshold is below Ŵ of the best candidate. *)
      intros b B. apply (likely_weaken _ _ _ _ _ (Solver b B)); [lra |]. intros [v |] Found; [exact Found |].
      apply Rnot_lt_le. intros High. apply Found. intros u U%(into_the_best Oracle). lra.
    + now apply Oracle.
    + intros j [J Near]. split; [assumption | lra].
Qed.
End Task.

Theorem threshold_holds : threshold_statement.
Proof.
  intros task masses Valid. pose proof (delta_range Valid) as Delta. pose proof (spare_range Valid) as Spare.
  apply (answers_by_oracle Valid _ _ (1 / 2)); [lra |]. intros gaps Oracle.
  rewrite answer_threshold by now apply some_candidate.
  eapply likely_weaken; [apply (threshold_spares Valid Oracle); [apply e_positive |] | |];
    try easy; try lra.
  intros j [J Spared]. pose proof (spared_is_near Valid Oracle j J).
  repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.

Theorem threshold_call_holds : threshold_call_statement.
Proof.
  intros size b beta Several Beta. split; [| now apply call_rate].
  apply average_of_every_question. intros w distance. now apply call_cost.
Qed.

Theorem threshold_cost_holds : threshold_cost_statement.
Proof.
  intros size error risk Several Risk. split.
  - intros w distance. rewrite answer_threshold by lia. apply well_formed_threshold.
  - apply average_of_every_question. intros w distance. apply threshold_cost; [assumption | lra].
Qed.

Theorem threshold_rate_holds : threshold_rate_statement.
Proof. intros size error risk Several Risk. now apply threshold_rate. Qed.
