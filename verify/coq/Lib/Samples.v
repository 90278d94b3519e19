(* How many samples bring ε down to a target. *)

From Spec Require Export Promises.
From Proofs Require Export Arithmetic.

Section Target.
Variables size count risk target K : R.
Hypotheses (Several : 2 <= size) (Risk : 0 < risk < 1) (Target : 0 < target).
Hypothesis Enough : K * ln (2 * size / risk) / target ^ 2 <= count.

(* A union bound within (2n/δ)² has at most twice the logarithm, so K = k² serves for k·e. *)
Lemma multiple_within k sets share : 0 < k -> k * k <= K -> 0 < sets <= size * size ->
  risk / 2 <= share -> k * error sets count share <= target.
Proof.
  intros Multiple Square Sets Share. set (base := 2 * size / risk) in *.
  assert (Log : 0 < ln base) by (apply ln_positive, lt_div_iff; lra).
  assert (Union : ln (2 * sets / share) <= ln base + ln base).
  { rewrite <- ln_mult by (unfold base; positive). apply ln_le. split; [positive |].
    replace (base * base) with (4 * (size * size) / (risk * risk)) by (unfold base; field; lra).
    apply div_le_iff; [lra |]. set (square := 4 * _ / _).
    assert (square * (risk * risk) = 4 * (size * size)) by (unfold square; field; lra).
    assert (0 < square) by (unfold square; positive).
    assert (risk * risk <= 2 * share) by nra. nra. }
  apply div_le_iff in Enough; [| now apply pow_lt].
  assert (Least : k * k * ln base <= count * target ^ 2) by nra.
  assert (0 < k * k * ln base) by positive. assert (Count : 0 < count) by nra.
  rewrite Rmult_comm. apply le_div_iff; [assumption |].
  rewrite <- (sqrt_square (target / k)) by (left; positive). apply sqrt_le_1_alt, div_le_iff; [lra |].
  replace (target / k * (target / k) * (2 * count)) with (2 * (count * target ^ 2) / (k * k))
    by (field; lra).
  apply le_div_iff; nra.
Qed.
End Target.

Theorem samples_holds : samples_statement.
Proof.
  repeat apply conj; intros size count risk target Several Risk Target Enough;
    cbv [epsilon promise on_own_sets given_bound with_coins on_all_sets of_mixture error_of sigma_of mu left_of];
    rewrite Rmult_0_r; replace (0 / 2) with 0 by lra; rewrite ?Rplus_0_l, ?Rplus_0_r.
  all: apply (multiple_within _ _ _ _ _ Several Risk Target Enough); try nra.
  all: assert (0 < 2 / size <= 1) by (split; [positive | apply div_le_iff; lra]); nra.
Qed.
