(* From the moment of the cost to its mean, its tail and its rate. *)

From Proofs Require Import Calculus.
From Proofs Require Export SlidingMoment.

Lemma power_as_exp x k : 0 < x -> x ^ k = exp (ln x * INR k).
Proof. intros X. rewrite Rmult_comm, <- ln_pow, exp_ln; auto using pow_lt. Qed.

Lemma ln_two_positive : 0 < ln 2.
Proof. apply ln_positive. lra. Qed.

(** A cost whose excess over a bound has an exponential moment of at most 1 *)

Section Exponential.
Context {A : Type} (program : Program R A) (bound step : R).
Hypothesis step_positive : 0 < step.

Definition halves_with_each_step := forall w distance,
  mean w distance every_question program (fun _ c => exp (ln 2 / step * (INR c - bound))) <= 1.

Hypothesis halves : halves_with_each_step.

(* The exponential lies above its tangent. *)
Lemma average_by_moment : costs_on_average program questions bound.
Proof.
  apply average_of_every_question. intros w distance. pose proof ln_two_positive.
  assert (Rate : 0 < ln 2 / step) by positive.
  pose proof (Rle_trans _ _ _ (E_le _ _ _ (fun _ => exp_above_line _)) (halves w distance)) as Tangent.
  rewrite E_plus, E_scale, E_minus, !E_constant in Tangent. nra.
Qed.

(* Markov's inequality. *)
Lemma tail_by_moment k : costs_more_rarely program questions (bound + INR k * step) (1 / 2 ^ k).
Proof.
  apply tail_of_every_question. intros w distance. pose proof ln_two_positive.
  pose proof (pow_lt 2 k Rlt_0_2) as Power. pose proof (Rinv_0_lt_compat _ Power) as Inverse.
  eapply Rle_trans.
  - apply Pr_le_E with (f := fun result => exp (ln 2 / step * (INR (snd result) - bound)) * / 2 ^ k).
    + intros result. left. positive.
    + intros result Over. apply le_div_iff; [assumption |].
      rewrite Rmult_1_l, power_as_exp by lra. apply exp_le.
      replace (ln 2 * INR k) with (ln 2 / step * (INR k * step)) by (field; lra).
      apply Rmult_le_compat_l; [left; positive | lra].
  - rewrite E_scale_right. apply Rmult_le_compat_r; [lra | apply halves].
Qed.
End Exponential.

(** The sizes K and m *)

Section Sizes.
Variable n : nat.
Hypothesis several : (2 <= n)%nat.

Local Notation K := (pivot_rank (T := R) n).
Let size : 2 <= INR n := INR_at_least_two n several.
Let bits := ln (INR n) / ln 2.

Lemma bits_large : 1 <= bits.
Proof. apply le_div_iff; [apply ln_two_positive |]. rewrite Rmult_1_l. apply ln_le. lra. Qed.

(* K is 2·log₂ n + 1, rounded up. *)
Lemma rank_bounds : 2 * bits + 1 <= INR K < 2 * bits + 2.
Proof.
  pose proof ln_two_positive. pose proof bits_large. unfold pivot_rank. on_reals.
  replace (ln (2 * INR n * INR n) / ln 2) with (2 * bits + 1).
  - pose proof (round_up_bounds (2 * bits + 1)). lra.
  - rewrite !ln_mult by positive. unfold bits. field. lra.
Qed.

Lemma rank_large : 3 <= INR K.
Proof. pose proof rank_bounds. pose proof bits_large. lra. Qed.

(* So 2^K is twice the number of tests, or more. *)
Lemma rank_pays_for_tests : 2 * INR n * INR n <= 2 ^ K.
Proof.
  pose proof ln_two_positive. rewrite power_as_exp, <- (exp_ln (2 * INR n * INR n)) by positive.
  apply exp_le. rewrite (Rmult_comm (ln 2)). apply div_le_iff; [assumption | apply round_up_above].
Qed.

(* A step is about n queries. *)
Lemma step_bounds : 0 < sliding_step n <= 4 / 3 * INR n.
Proof.
  pose proof rank_large. unfold sliding_step.
  assert (0 < 1 / INR K <= 1 / 3) by (split; [positive | apply div_le_iff; lra]). nra.
Qed.

Variable risk : R.
Hypothesis risk_range : 0 < risk < 1.
Local Notation m := (slot_count n risk).

(* A share [risk] of the slots is K − 1, or slightly more. *)
Lemma slot_bounds : INR K - 1 <= risk * INR m < INR K - 1 + risk.
Proof.
  pose proof rank_large. destruct (round_up_bounds ((INR K - 1) / risk)) as [Above Near].
  - apply div_nonneg; lra.
  - change (round_up _) with m in *. apply div_le_iff in Above; [| lra].
    assert (Below : INR m - 1 < (INR K - 1) / risk) by lra. apply lt_div_iff in Below; lra.
Qed.

(* There are enough slots to have a K-th largest. *)
Lemma rank_within_slots : (1 <= K <= m)%nat.
Proof.
  pose proof rank_large. pose proof slot_bounds. split.
  - apply INR_le. simpl (INR 1). lra.
  - apply Nat.lt_succ_r, INR_lt. rewrite S_INR. nra.
Qed.

(* The last draw misses K − 1 slots with the chance that is asked for. *)
Lemma last_draw_within_risk : (INR K - 1) / INR m <= risk.
Proof. pose proof rank_large. pose proof slot_bounds. apply div_le_iff; nra. Qed.

(** The cost *)

Let rate := ln 2 / sliding_step n.

Lemma rate_positive : 0 < rate.
Proof. apply Rdiv_lt_0_compat; [apply ln_two_positive | apply step_bounds]. Qed.

(* With q = exp rate, a round weighs at most 2 for each slot that it removes. *)
Lemma round_is_light deaths : (K <= deaths)%nat -> exp rate ^ (n + deaths * n) <= 2 ^ deaths.
Proof.
  intros Many%le_INR. pose proof rank_large. pose proof rate_positive.
  rewrite !power_as_exp, ln_exp, plus_INR, mult_INR by positive. apply exp_le.
  replace (ln 2) with (rate * INR n * (1 + / INR K)) by (unfold rate, sliding_step; field; lra).
  assert (1 <= INR deaths / INR K) by (apply le_div_iff; lra).
  assert (0 < rate * INR n) by positive. unfold Rdiv in *. nra.
Qed.

(* With no more candidates than slots, the cost is n² whatever is drawn. *)
Lemma scan_moment w distance : (n <= m)%nat ->
  mean w distance every_question (sliding_quantile n risk) (fun _ c => exp rate ^ c)
  <= exp (rate * sliding_bound n risk).
Proof.
  intros Few%Nat.leb_le. unfold sliding_quantile, sliding_with, sliding_bound. rewrite Few.
  rewrite mean_chain, (gives_mean _ _ _ _ _ _ _ (gives_last n w distance _)), mean_free, E_constant.
  rewrite below_length, Nat.add_0_r, power_as_exp, ln_exp, mult_INR by positive. apply Rle_refl.
Qed.

(* Otherwise the bound is the logarithm of that on the moment. *)
Lemma rounds_moment w distance : (m < n)%nat ->
  mean w distance every_question (sliding_quantile n risk) (fun _ c => exp rate ^ c)
  <= exp (rate * sliding_bound n risk).
Proof.
  intros Many. pose proof rate_positive. pose proof step_bounds. pose proof ln_two_positive.
  pose proof rank_within_slots as Sizes. pose proof (INR_positive m ltac:(lia)).
  assert (Large : 1 <= exp rate) by (pose proof (exp_above_line rate); lra).
  eapply Rle_trans; [exact (sliding_moment _ _ _ _ _ _ Sizes rank_pays_for_tests Large round_is_light Many) |].
  rewrite !power_as_exp, ln_exp by positive. rewrite <- (exp_ln 2) at 1 by lra.
  rewrite <- !exp_plus. right. f_equal.
  unfold sliding_bound. rewrite (proj2 (Nat.leb_gt n m) Many), !plus_INR, !mult_INR.
  unfold rate. simpl (INR 3). field. lra.
Qed.

(* Both cases, with the bound moved to the left. *)
Theorem sliding_halves : halves_with_each_step (sliding_quantile n risk) (sliding_bound n risk) (sliding_step n).
Proof.
  intros w distance. fold rate. set (top := rate * sliding_bound n risk).
  rewrite (mean_ext _ _ _ _ _ (fun _ c => exp rate ^ c * / exp top)).
  - unfold mean. rewrite E_scale_right. apply div_le_iff; [apply exp_pos |]. rewrite Rmult_1_l.
    destruct (le_lt_dec n m); [now apply scan_moment | now apply rounds_moment].
  - intros _ c. rewrite power_as_exp, ln_exp, <- exp_Ropp, <- exp_plus by positive.
    unfold top. f_equal. lra.
Qed.

(** The rate *)

Hypothesis risk_small : risk <= 1 / 2.

Lemma slots_large : 4 <= INR m.
Proof. pose proof rank_large. pose proof slot_bounds. nra. Qed.

(* Four slots are enough for log₂(n/m) to make up for the lower terms. *)
Lemma halvings_bounds : (m < n)%nat -> 0 <= ln (INR n / INR m) / ln 2 <= bits - 2.
Proof.
  intros Many%lt_INR. pose proof slots_large. pose proof ln_two_positive.
  assert (Four : ln (2 * 2) <= ln (INR m)) by (apply ln_le; lra). rewrite ln_mult in Four by lra.
  assert (ln (INR m) <= ln (INR n)) by (apply ln_le; lra).
  rewrite ln_quotient by lra. split; [apply div_nonneg; lra |].
  apply div_le_iff; [assumption |]. unfold bits. field_simplify; lra.
Qed.

(* For each candidate and slot, the bound allows 1 query or 4·log₂ n − 5. *)
Lemma bound_by_slots : sliding_bound n risk <= INR n * INR m * Rmax 1 (4 * bits - 5).
Proof.
  pose proof slots_large. assert (Table : 0 < INR n * INR m) by positive.
  unfold sliding_bound. destruct (Nat.leb_spec n m) as [Few%le_INR | Halvings%halvings_bounds].
  - apply Rle_trans with (INR n * INR m * 1); [nra |]. apply Rmult_le_compat_l; [lra | apply Rmax_l].
  - set (halvings := ln (INR n / INR m) / ln 2) in *. pose proof step_bounds.
    apply Rle_trans with (INR n * INR m * (4 * bits - 5)); [| apply Rmult_le_compat_l; [lra | apply Rmax_r]].
    assert (sliding_step n * (1 + 3 * INR m * halvings) <= 4 / 3 * INR n * (1 + 3 * INR m * (bits - 2))).
    + assert (0 <= INR m * halvings <= INR m * (bits - 2)) by (split; nra). apply Rmult_le_compat; lra.
    + assert (INR n * 4 <= INR n * INR m) by nra. lra.
Qed.

(* There are about 2·log₂ n / risk slots. *)
Theorem sliding_rate : sliding_bound n risk <= 8 * INR n * bits ^ 2 / risk.
Proof.
  pose proof bits_large. pose proof slots_large.
  assert (Slots : risk * INR m <= 2 * bits + 3 / 2) by (pose proof slot_bounds; pose proof rank_bounds; lra).
  apply (Rle_trans _ _ _ bound_by_slots), le_div_iff; [lra |].
  enough (risk * INR m * Rmax 1 (4 * bits - 5) <= 8 * bits ^ 2) by nra.
  unfold Rmax. destruct (Rle_dec _ _); nra.
Qed.
End Sizes.
