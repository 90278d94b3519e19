(* The binary search over thresholds, and the paper's main theorem. *)

From Proofs Require Export Accuracy ThresholdProblem.
From Proofs Require Import ThresholdCost ThresholdDraws ThresholdRate.

Section Search.
Variables (size : nat) (w : nat -> nat -> R) (best : nat) (top beta :
    R) (solve : R -> Chance (option nat)).
Hypothesis beta_positive : 0 < beta.
Hypothesis top_bounds : is_source size w top best.
Hypothesis solver : forall b, 0 <= b -> likely beta (solve b) (solves size w b best).

(* ⊥ means that the threshold is below Ŵ of the best candidate. *)
Lemma bottom_is_low b : ~ is_source size w b best -> b <= top.
Proof. intros Bottom. apply Rnot_lt_le. intros High. apply Bottom. intros u U%top_bounds. lra. Qed.

Lemma bisect_narrows steps : forall low high answer,
  0 <= low <= high -> low <= top -> (answer < size)%nat -> w best answer <= high ->
  likely (INR steps * beta) (plain_bisect steps solve low high answer)
    (fun j => (j < size)%nat /\ w best j <= top + (high - low) / 2 ^ steps).
Proof.
  induction steps as [| steps IH]; intros low high answer Order Low Answer High.
  { apply likely_return; simpl; [lra | split; [assumption | lra]]. }
  pose proof (pos_INR steps). pose proof (pow_lt 2 steps ltac:(lra)).
  cbn [plain_bisect]. rewrite S_INR.
  eapply (likely_bind beta (INR steps * beta)); [apply solver; lra | | nra | lra].
  intros [v |] Solves.
  - replace ((high - low) / _) with (((low + high) / 2 - low) / 2 ^ steps) by (simpl; field; lra).
    apply IH; try apply Solves; lra.
  - replace ((high - low) / _) with ((high - (low + high) / 2) / 2 ^ steps) by (simpl; field; lra).
    apply bottom_is_low in Solves. apply IH; assumption || lra.
Qed.
End Search.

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
  - eapply likely_weaken; [apply (bisect_narrows n w best (OPT + bound) beta) | |];
      try easy; try lra.
    + exact (into_the_best Oracle).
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
