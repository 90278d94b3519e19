(* While the quantile is far from the best candidate, the inverses of its weights fall on average. *)

From Proofs Require Export FactorTwoRound.
From Proofs Require Import Calculus.

(* The price of being d above a density, for the offset o. *)
Definition price o d := (1 - o) * Rmax d 0 + o * Rmax (- d) 0.

(* With λ = q/(1 + q), the inverse of a multiplier lies under a parabola. *)
Lemma inverse_below_parabola q x : 0 < q -> -1 <= x -> let lambda := q / (1 + q) in
  0 < / (1 + lambda * x) <= 1 - lambda * x + lambda * q * (x * x).
Proof.
  intros Q X lambda. assert (Step : lambda * (1 + q) = q) by (unfold lambda; field; lra).
  assert (Range : 0 < lambda < 1) by nra. assert (Positive : 0 < 1 + lambda * x) by nra.
  split; [now apply Rinv_0_lt_compat |]. rewrite <- (Rmult_1_l (/ _)). apply div_le_iff; [assumption |].
  replace (_ * (1 + lambda * x)) with (1 + lambda * lambda * q * (x * x) * (1 + x)) by (unfold lambda; field; lra).
  enough (0 <= lambda * lambda * q * (x * x) * (1 + x)) by lra.
  apply Rmult_le_pos; [apply Rmult_le_pos; [left; positive | nra] | lra].
Qed.

Section Point.
Variables q o f : R.
Hypotheses (Odds : 0 < q) (Offset : 0 <= o <= 1) (Test : 0 <= f <= 1).
Let lambda := q / (1 + q).

Lemma inverse_on_sample :
  0 < / (1 + lambda * - (f - o)) <= lambda * (1 - q) * f + (1 + lambda * (q * (1 - o) * (2 - o) - (1 - q) * o)).
Proof.
  destruct (inverse_below_parabola q (- (f - o))) as [Positive Below]; try lra. split; [assumption |].
  assert (Square : (f - o) * (f - o) + (f - o) <= (1 - o) * (2 - o)) by nra.
  apply (Rmult_le_compat_l (lambda * q)) in Square; [| left; unfold lambda; positive]. fold lambda in Below. lra.
Qed.

(* The test is 1 where u is above h, and 0 where it is below. *)
Lemma inverse_on_draw u h : 0 <= u -> 0 <= h -> (h < u -> f = 1) -> (u < h -> f = 0) ->
  u * (/ (1 + lambda * (f - o)) - 1)
  <= lambda * (q * o * (1 + o) + (1 - q) * o) * h - lambda * (1 - q) * (price o (u - h) + h * f).
Proof.
  intros U Density Above Under. destruct (inverse_below_parabola q (f - o)) as [_ Below]; try lra.
  assert (Cases : price o (u - h) = (u - h) * (f - o) /\ u * ((f - o) * (f - o - 1)) <= o * (1 + o) * h).
  { assert (0 <= o * (1 + o)) by nra. unfold price. destruct (Rtotal_order u h) as [Less | [-> | More]].
    - rewrite (Under Less), Rmax_right, Rmax_left by lra. nra.
    - rewrite !Rmax_right by lra. assert ((f - o) * (f - o - 1) <= o * (1 + o)) by nra. nra.
    - rewrite (Above More), Rmax_left, Rmax_right by lra. assert (0 <= (1 - o) * o) by nra. nra. }
  destruct Cases as [-> Square].
  apply (Rmult_le_compat_l (lambda * q)) in Square; [| left; unfold lambda; positive].
  apply (Rmult_le_compat_l u) in Below; [| assumption]. fold lambda in Below. lra.
Qed.
End Point.

Section Task.
Context {task : Task} (Valid : valid).

(* This is (1 − o)·∫(v − h)₊ + o·∫(h − v)₊, for the best candidate h. *)
Definition loss o v := integral (fun x => price o (v x - H best x)).

Let Best := candidate_valid Valid best (best_below Valid).
Let Base := base_valid Valid.

Lemma price_integrable o v : integrable v -> integrable (fun x => price o (v x - H best x)).
Proof.
  intros V. apply (dominated_by _ _ (fun x => v x - H best x) (Rabs (1 - o) + Rabs o)); [auto with dominated | |].
  - split_Rabs; lra.
  - intros x. unfold price. repeat apply Rmax_case_strong; intros; split_Rabs; nra.
Qed.

Variables q c o : R.
Hypotheses (Odds : 0 < q < 1) (Share : 0 <= c < 1) (Offset : 0 <= o <= 1).
Let lambda := q / (1 + q).

(* The spec's D, with the expected gain replaced by its lower bound. *)
Definition descent r := (1 - q) * (loss o (quantile_at r) - OPT) - 2 * q.

Section OneRound.
Variable r : @Round R.
Hypothesis Played : is_round n c r.
Let f x := two_test n r best (profile_at x).

Lemma best_test : is_test f.
Proof. intros x. apply (two_test_range n c Share r Played), (true_profile Valid). Qed.

Lemma inverse_bounded sigma : -1 <= sigma <= 1 -> is_bounded (fun z => / (1 + lambda * (sigma * (f z - o)))).
Proof.
  intros Sign. apply (bounded_between 0 3). intros z. pose proof (best_test z) as Test.
  assert (Range : -1 <= sigma * (f z - o) <= 1) by nra. set (x := sigma * _) in *.
  destruct (inverse_below_parabola q x) as [Positive Below]; try lra. fold lambda in Positive, Below.
  assert (0 < lambda < 1) by (unfold lambda; split; [positive | apply div_lt_iff; lra]).
  assert (0 <= x * x <= 1) by nra. assert (0 < lambda * q < 1) by nra. nra.
Qed.

Lemma mean_on_sample : P (fun z => / (1 + lambda * ((0 - 1) * (f z - o))))
  <= lambda * (1 - q) * P f + (1 + lambda * (q * (1 - o) * (2 - o) - (1 - q) * o)).
Proof.
  pose proof (truth_valid Valid) as Law. pose proof best_test as Test.
  rewrite <- (law_constant Law (1 + _)), <- (law_linear Law) by auto with dominated.
  apply (law_le Law); [apply bounded_everywhere, inverse_bounded; lra | auto 6 with dominated |].
  intros z _. replace ((0 - 1) * _) with (- (f z - o)) by lra. now apply inverse_on_sample.
Qed.

Lemma mean_on_draw : under (quantile_at r) (fun z => / (1 + lambda * (1 * (f z - o))) - 1)
  <= lambda * (q * o * (1 + o) + (1 - q) * o) * integral (H best)
     - lambda * (1 - q) * (loss o (quantile_at r) + under (H best) f).
Proof.
  pose proof best_test as Test. pose proof (quantile_integrable Valid c Share r Played) as U.
  pose proof (price_integrable o _ U) as Price. pose proof (inverse_bounded 1 ltac:(lra)) as Inverse.
  unfold loss, under.
  rewrite <- (integral_plus Base), <- !(integral_scale Base), <- (integral_minus Base) by auto with dominated.
  apply (integral_le Base); auto 6 with dominated. intros z. rewrite Rmult_1_l.
  apply inverse_on_draw; try easy; [now apply (quantile_nonneg Valid c) | apply Best | |].
  all: unfold f, two_test, test, quantile_at; rewrite profile_at_eq by apply (best_below Valid).
  all: on_reals; compare_all; lra.
Qed.

(* The truth can undo at most OPT of what the test attains. *)
Lemma mean_on_both :
  P (fun z => / (1 + lambda * ((0 - 1) * (f z - o))))
  + under (quantile_at r) (fun z => / (1 + lambda * (1 * (f z - o))) - 1) <= 1 - lambda * descent r.
Proof.
  pose proof mean_on_sample as Sample. pose proof mean_on_draw as Draw. rewrite (proj2 (proj2 Best)) in Draw.
  assert (Within : P f - under (H best) f <= OPT).
  { apply Rle_trans with (1 := Rle_abs _), (test_within_TV_to Valid _ _ Best best_test). }
  assert (Step : 0 < lambda) by (unfold lambda; positive).
  apply (Rmult_le_compat_l (lambda * (1 - q))) in Within; [| nra].
  assert (0 <= lambda * q * (o * (1 - o))) by (apply Rmult_le_pos; nra). unfold descent. lra.
Qed.
End OneRound.

(* The weight k is that of the best candidate with the offset o. *)
Variable k : nat.
Hypothesis Index : (k < n + n)%nat.
Hypothesis Gain : forall r h, two_gain n c r k h = two_test n r best h - o.

Lemma inverse_falls ab : are_weights n ab -> let r := round_of n c ab in
  expect (two_round n c lambda ab) (fun next => ab k / snd next k) <= exp (- (lambda * (heads r * descent r))).
Proof.
  intros Weights r. pose proof (round_of_weights n c Share ab Weights) as Played. pose proof (proj2 Weights k Index).
  assert (Ratio : forall sigma h,
    ab k / moved n c lambda ab sigma h k = / (1 + lambda * (sigma * (two_test n r best h - o)))).
  { intros. rewrite moved_eq, Gain by assumption. unfold Rdiv at 1. rewrite Rinv_mult, <- Rmult_assoc, Rinv_r; fold r; lra. }
  rewrite (expect_two_round Valid); try assumption; cbn [snd]; fold r.
  - replace (ab k / ab k) with 1 by (field; lra).
    erewrite (mean_ext P), (mean_ext (under _)) by (intros; now rewrite Ratio).
    apply Rle_trans with (2 := exp_above_line _). destruct (heads_spec n c Share r Played) as (_ & _ & Heads & _).
    pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Heads) (mean_on_both r Played)). lra.
  - destruct (inverse_bounded r Played 1) as [M Within]; [lra |]. exists M. intros z. rewrite Ratio. apply Within.
Qed.
End Task.
