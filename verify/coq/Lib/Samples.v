(* How many samples bring ε down to a target. *)

From Proofs Require Export Arithmetic Spelling.
From Proofs Require Import FactorTwoFormulas.

Section Target.
Variables size count risk target K : R.
Hypotheses (Several : 2 <= size) (Risk : 0 < risk < 1) (Target : 0 < target).
Hypothesis Enough : K * ln (2 * size / risk) / target ^ 2 <= count.

(* A union bound within (2n/δ)² has at most twice the logarithm, so K = k² serves for k·e. *)
Lemma multiple_within k sets share : 0 <= k -> k * k <= K -> 0 < sets <= size * size / 2 ->
  risk / 4 <= share -> k * error sets count share <= target.
Proof.
  intros [Multiple | <-] Square Sets Share; [| lra]. set (base := 2 * size / risk) in *.
  assert (Log : 0 < ln base) by (apply ln_positive, lt_div_iff; lra).
  assert (Union : ln (2 * sets / share) <= ln base + ln base).
  { rewrite <- ln_mult by (unfold base; positive). apply ln_le. split; [positive |].
    replace (base * base) with (4 * (size * size) / (risk * risk)) by (unfold base; field; lra).
    apply div_le_iff; [lra |]. set (square := 4 * _ / _).
    assert (square * (risk * risk) = 4 * (size * size)) by (unfold square; field; lra).
    assert (0 < square) by (unfold square; positive).
    assert (risk * risk <= 4 * share) by nra. nra. }
  apply div_le_iff in Enough; [| now apply pow_lt].
  assert (Least : k * k * ln base <= count * target ^ 2) by nra.
  assert (0 < k * k * ln base) by positive. assert (Count : 0 < count) by nra.
  rewrite Rmult_comm. apply le_div_iff; [assumption |].
  rewrite <- (sqrt_square (target / k)) by (left; positive). apply sqrt_le_1_alt, div_le_iff; [lra |].
  replace (target / k * (target / k) * (2 * count)) with (2 * (count * target ^ 2) / (k * k))
    by (field; lra).
  apply le_div_iff; nra.
Qed.

(* The root of a logarithm of at most k·ln(2n/δ), over the samples. *)
Lemma root_within k log c : 0 < K -> 0 < c -> log <= k * ln (2 * size / risk) -> 0 <= k <= c * c * K ->
  sqrt (log / count) <= c * target.
Proof.
  intros Positive C Log Small. set (base := ln _) in *.
  assert (Base : 0 < base) by (apply ln_positive, lt_div_iff; lra).
  apply div_le_iff in Enough; [| now apply pow_lt].
  assert (Count : 0 < count) by (assert (0 < K * base) by positive; nra).
  rewrite <- (sqrt_square (c * target)) by nra. apply sqrt_le_1_alt, div_le_iff; [lra |].
  apply (Rmult_le_compat_l (c * c)) in Enough; nra.
Qed.
End Target.

Lemma deviation_as_root width count risk x : 0 < count -> 1 / risk = x ->
  deviation width count risk = width * sqrt (ln x / 2 / count).
Proof. intros Count <-. unfold deviation. do 2 f_equal. field. lra. Qed.

(* Where the step is not capped, B is 2G·√(ln n/s). *)
Lemma gain_bound_uncapped G size count : 0 < G -> 2 <= size -> 0 < count -> sqrt (ln size / count) <= 1 / 2 ->
  gain_bound G size count = 2 * G * sqrt (ln size / count).
Proof.
  intros Positive Several Count Small. assert (Log : 0 < ln size) by (apply ln_positive; lra).
  unfold gain_bound, step_size. rewrite Rmin_right by lra. set (root := sqrt _).
  assert (Square : root * root = ln size / count) by (apply sqrt_sqrt; left; positive).
  assert (0 < root) by (apply sqrt_lt_R0; positive).
  replace (ln size) with (root * root * count) by (rewrite Square; field; lra). field. lra.
Qed.

(* ε has three roots, with the weights 10, 14 and 4. A target of at most 1 leaves the step uncapped. *)
Lemma medians_samples : enough_samples of_medians 600.
Proof.
  intros size count risk target Several Risk [Target Small] Enough.
  pose proof (fun k log c => root_within _ _ _ _ _ Several Risk Target Enough k log c ltac:(lra)) as Root.
  assert (Base : 0 < ln (2 * size / risk)) by (apply ln_positive, lt_div_iff; lra).
  assert (Count : 0 < count) by (apply Rlt_le_trans with (2 := Enough); positive; now apply pow_lt).
  assert (Inverse : 1 < / risk) by (rewrite <- Rinv_1; apply Rinv_lt_contravar; lra).
  assert (Step : sqrt (ln size / count) <= 10 / 244 * target).
  { apply (Root 1); try lra. rewrite Rmult_1_l. apply ln_le. unfold Rdiv. nra. }
  assert (Own : sqrt (ln (3 / risk) / 2 / count) <= 10 / 346 * target).
  { apply (Root (1 / 2)); try lra.
    enough (ln (3 / risk) <= ln (2 * size / risk)) by lra. apply ln_le. unfold Rdiv. nra. }
  assert (All : sqrt (ln (3 * size / risk) / 2 / count) <= 10 / 244 * target).
  { apply (Root 1); try lra.
    enough (ln (3 * size / risk) <= ln (2 * size / risk) + ln (2 * size / risk)) by lra.
    rewrite <- ln_mult by positive. apply ln_le. assert (2 <= size * / risk) by nra. unfold Rdiv. nra. }
  cbv [epsilon of_medians promise median_drift]. rewrite gain_bound_uncapped by lra.
  rewrite !(deviation_as_root _ _ (risk / 3) (3 / risk)), (deviation_as_root _ _ _ (3 * size / risk))
    by (assumption || field; lra).
  lra.
Qed.

(* With α ≤ 1/3, 2e/(1 − α) is at most 3e. *)
Lemma two_thirds x target : 3 * x <= target -> 2 * x <= 2 / 3 * target.
Proof. lra. Qed.

Theorem samples_holds : samples_statement.
Proof.
  repeat apply conj; try apply medians_samples; try apply factor_two_samples; intros;
    intros size count risk target Several Risk [Target _] Enough;
    write_out_promises;
    rewrite Rmult_0_r; replace (0 / 2) with 0 by lra; rewrite ?Rplus_0_l, ?Rplus_0_r.
  all: try (apply div_le_iff; [lra |]; apply Rle_trans with (2 / 3 * target); [| nra]; apply two_thirds).
  all: apply (multiple_within _ _ _ _ _ Several Risk Target Enough); try nra.
  all: assert (0 < 2 / size <= 1) by (split; [positive | apply div_le_iff; lra]); nra.
Qed.
