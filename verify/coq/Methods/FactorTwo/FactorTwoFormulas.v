(* The constants of factor-two: their ranges, the number of rounds, and the samples that suffice. *)

From Spec Require Export Promises.
From Proofs Require Export Arithmetic.

Section Sizes.
Variables size count risk : R.
Hypotheses (Several : 2 <= size) (Count : 0 < count) (Risk : 0 < risk < 1).

Let y := two_shortfall count risk.
Let S := sure_total count risk.
Let q := odds size count risk.
Let r := two_drift size count risk.
Let gamma := two_margin size count risk.
Let L := ln (6 * size / risk).

Lemma rarity_positive : 0 < L.
Proof. apply ln_positive, lt_div_iff; lra. Qed.

Lemma shortfall_spec : 0 < y /\ count * (y * y) = 2 * ln (3 / risk).
Proof.
  assert (Log : 0 < ln (3 / risk)) by (apply ln_positive, lt_div_iff; lra).
  unfold y, two_shortfall. split; [apply sqrt_lt_R0; positive |]. rewrite sqrt_sqrt by (left; positive). field. lra.
Qed.

Lemma odds_spec : y < 1 -> 0 < S /\ 0 < q /\ L = 2 * S * (q * q).
Proof.
  intros Y. pose proof rarity_positive as Log. assert (Total : 0 < S) by (unfold S, sure_total; fold y; positive).
  unfold q, odds. fold S L. repeat split; [assumption | apply sqrt_lt_R0; positive |].
  rewrite sqrt_sqrt by (left; positive). field. lra.
Qed.

Lemma with_enough : has_enough size count risk ->
  r = 2 * q * (2 + q) / (1 - q) /\ round_limit size count risk = round_up (S * (1 + gamma) / gamma).
Proof. intros Enough. unfold r, two_drift, round_limit. destruct (is_true _); [split; reflexivity | contradiction]. Qed.

Lemma with_too_few : ~ has_enough size count risk ->
  r = 1 /\ round_limit size count risk = O /\ epsilon of_factor_two size count risk = 1.
Proof.
  intros Few. cbn. unfold r, round_limit, two_margin, two_drift. destruct (is_true _); [contradiction |].
  clear. rewrite (Rmin_right 1), Rmin_right by lra. auto.
Qed.

Lemma margin_range : 0 < gamma <= 1 / 2 /\ gamma <= r.
Proof.
  repeat split; [apply Rmin_pos; [fold r | lra] | apply Rmin_r | apply Rmin_l].
  destruct (classic (has_enough size count risk)) as [Enough | [-> _]%with_too_few]; [| lra].
  destruct (with_enough Enough) as [-> _]. destruct Enough as [(_ & Q & _)%odds_spec Small]. fold q in Small. positive.
Qed.

Lemma limit_bounds : has_enough size count risk ->
  S * (1 + gamma) / gamma <= INR (round_limit size count risk) < S * (1 + gamma) / gamma + 1.
Proof.
  intros Enough. destruct (with_enough Enough) as [_ ->]. destruct Enough as [[Total _]%odds_spec _].
  pose proof margin_range. apply round_up_bounds. left. positive.
Qed.

(* 1/γ is at most 2 + 1/(4q), and S is below s − 1. *)
Lemma limit_rate : INR (round_limit size count risk) <= 3 * count + count * sqrt (count / (8 * L)).
Proof.
  pose proof (sqrt_pos (count / (8 * L))) as Root. pose proof rarity_positive as Log.
  destruct (classic (has_enough size count risk)) as [Enough | (_ & -> & _)%with_too_few]; [| simpl; nra].
  destruct (limit_bounds Enough) as [_ Limit]. destruct (with_enough Enough) as [Drift _].
  destruct Enough as [Y Small]. fold y in Y. fold q in Small. destruct (odds_spec Y) as (Total & Q & Rarity).
  assert (Room : S + 1 <= count).
  { destruct shortfall_spec as [Positive Square]. pose proof ln_lt_2.
    assert (ln 2 <= ln (3 / risk)) by (apply ln_le; rewrite le_div_iff; lra).
    assert (0 <= count * y * (1 - y)) by (left; positive). unfold S, sure_total. fold y. lra. }
  assert (Quarter : 1 / (4 * q) <= sqrt (count / (8 * L))).
  { rewrite <- (sqrt_square (1 / (4 * q))) by (left; positive). apply sqrt_le_1_alt, le_div_iff; [lra |].
    rewrite Rarity. apply Rle_trans with S; [right; field |]; lra. }
  assert (Inverse : / gamma <= 2 + 1 / (4 * q)).
  { assert (0 < 1 / (4 * q)) by positive. unfold gamma, two_margin. fold r. apply Rmin_case; [| lra].
    enough (/ r <= / (4 * q)) by lra. apply Rinv_le_contravar; [lra |]. rewrite Drift. apply le_div_iff; nra. }
  pose proof margin_range. replace (S * (1 + gamma) / gamma) with (S + S * / gamma) in Limit by (field; lra). nra.
Qed.

(* With 110·ln(2n/δ)/ε² samples, y is at most 0.146 and q at most 0.106·ε. *)
Lemma small_odds target : 0 < target <= 1 -> 110 * ln (2 * size / risk) <= count * target ^ 2 ->
  y < 1 /\ 0 < q <= 106 / 1000 * target.
Proof.
  intros Target Enough. set (l := ln (2 * size / risk)) in *.
  assert (Four : ln 4 <= l) by (apply ln_le; rewrite le_div_iff; lra).
  assert (Three : 5 * ln 3 <= 4 * ln 4).
  { pose proof (ln_le (3 ^ 5) (4 ^ 4) ltac:(lra)) as Powers. rewrite !ln_pow in Powers by lra. simpl in Powers. lra. }
  assert (Rarity : L = ln 3 + l) by (unfold L, l; rewrite <- ln_mult by positive; f_equal; lra).
  assert (Less : ln (3 / risk) <= l).
  { apply ln_le. split; [positive | apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat |]; lra]. }
  destruct shortfall_spec as [Positive Square]. assert (target ^ 2 <= 1) by nra.
  assert (Y : y <= 146 / 1000) by (assert (y * y <= 2 / 110) by nra; nra).
  destruct odds_spec as (Total & Q & Odds); [lra |]. repeat split; try lra.
  assert (Most : 854 / 1000 * count <= S) by (unfold S, sure_total; fold y; nra).
  assert (count * (q * q) <= count * (106 / 1000 * target) ^ 2) by nra.
  assert (q * q <= (106 / 1000 * target) ^ 2) by nra. nra.
Qed.
End Sizes.

Lemma factor_two_samples : enough_samples of_factor_two 110.
Proof.
  intros size count risk target Several Risk [Target Small] Enough. cbn.
  apply div_le_iff in Enough; [| now apply pow_lt].
  assert (Log : 0 < ln (2 * size / risk)) by (apply ln_positive, lt_div_iff; lra). assert (Count : 0 < count) by nra.
  destruct (small_odds size count risk Several Count Risk target) as [Y Q]; try lra.
  assert (Plays : has_enough size count risk) by (split; lra). apply with_enough in Plays as [Drift _].
  destruct (margin_range size count risk Several Count Risk) as [Margin Less].
  set (q := odds _ _ _) in *. set (r := two_drift _ _ _) in *.
  assert (Within : r <= target / 2) by (rewrite Drift; apply div_le_iff; nra).
  apply Rle_trans with (1 := Rmin_l _ _), div_le_iff; nra.
Qed.
