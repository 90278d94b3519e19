(* What a round of factor-two does to the weights, whatever densities it is told. *)

From Spec Require Export FactorTwo.
From Proofs Require Export Expectation QuantileTests.

Section Weights.
Variables (n : nat) (c : R).

Definition is_profile (h : list R) := forall i, (i < n)%nat -> 0 <= density_in i h.
Definition is_round (r : @Round R) := distribution n (fst r) /\ 0 <= snd r <= c.
Definition are_weights ab := distribution (n + n) ab /\ forall k, (k < n + n)%nat -> 0 < ab k.

Definition two_test (r : @Round R) i h :=
  test n density_in (fst r) (snd r) (fun _ => quantile_of n density_in r h) i h.
Definition two_gain r k h := if (k <? n)%nat then two_test r k h else two_test r (k - n) h - c.

Lemma gain_of_a r i h : (i < n)%nat -> two_gain r i h = two_test r i h - 0.
Proof. intros I. unfold two_gain. compare_all; lra || lia. Qed.

Lemma gain_of_b r i h : two_gain r (n + i) h = two_test r i h - c.
Proof. unfold two_gain. compare_all; [| do 2 f_equal]; lia. Qed.

Lemma moved_eq lambda ab sigma h k : (k < n + n)%nat ->
  moved n c lambda ab sigma h k = ab k * (1 + lambda * (sigma * two_gain (round_of n c ab) k h)).
Proof. intros K. unfold moved, updated. now rewrite tabulate_eq. Qed.

Lemma even_weights : (1 <= n)%nat -> are_weights (fun _ => 1 / INR (n + n)).
Proof.
  intros N. assert (Size : (1 <= n + n)%nat) by lia. split; [now apply uniform_distribution |].
  apply INR_positive in Size. intros. positive.
Qed.

Lemma weight_range ab k : are_weights ab -> (k < n + n)%nat -> 0 < ab k <= 1.
Proof.
  intros [[Nonneg <-] Positive] K. split; [auto |].
  apply sum_member; [intros j J%in_below; auto | now apply in_below].
Qed.

Hypothesis Share : 0 <= c < 1.

Lemma round_of_weights ab : are_weights ab -> is_round (round_of n c ab).
Proof.
  intros [[Nonneg Total] _]. rewrite sum_below_plus in Total.
  assert (A : 0 <= sum (below n) ab) by (apply sum_nonneg; intros i I%in_below; apply Nonneg; lia).
  assert (B : 0 <= sum (below n) (fun i => ab (n + i)%nat))
    by (apply sum_nonneg; intros i I%in_below; apply Nonneg; lia).
  split; [split | cbn; nra]; cbn.
  - intros i I. apply Rplus_le_le_0_compat; apply Nonneg; lia.
  - now rewrite sum_add.
Qed.

Section OneRound.
Variable r : @Round R.
Hypothesis Played : is_round r.

(* Heads is as likely as tails times 1 − τ, and so has a chance of at least γ/(1 + γ). *)
Lemma heads_spec : heads r = (1 - heads r) * (1 - snd r) /\ (1 - c) / (2 - c) <= heads r /\ 0 < heads r < 1.
Proof.
  destruct Played as [_ Level]. assert (Same : heads r * (2 - snd r) = 1 - snd r) by (cbn; field; lra).
  rewrite div_le_iff by lra. assert (0 < heads r < 1) by nra. nra.
Qed.

Variable h : list R.
Hypothesis Profile : is_profile h.

Lemma two_quantile : is_quantile n density_in (fst r) h (snd r) (quantile_of n density_in r h).
Proof. destruct Played as [Weights Level]. apply low_is_quantile; easy || lra. Qed.

Lemma two_test_range i : 0 <= two_test r i h <= 1.
Proof. apply test_range, two_quantile. Qed.

(* Weight 1 − τ lies on or above the quantile, so this is a true probability. *)
Lemma keep_chance_spec : 0 <= keep_chance n r h <= 1 /\
  keep_chance n r h * mix n (fst r) density_in h = (1 - snd r) * quantile_of n density_in r h.
Proof.
  destruct Played as [Weights Level]. pose proof two_quantile as Quantile.
  pose proof (quantile_within_mean n density_in _ h Weights Profile _ _ Quantile) as Mean.
  destruct Quantile as [Nonneg _]. apply ratio_within; on_reals; nra.
Qed.
End OneRound.

(* The tests average τ, and so do the offsets. *)
Lemma two_gain_balanced ab h : are_weights ab -> is_profile h ->
  sum (below (n + n)) (fun k => ab k * two_gain (round_of n c ab) k h) = 0.
Proof.
  intros Played%round_of_weights Profile. set (r := round_of n c ab) in *.
  rewrite sum_below_plus, <- sum_add.
  rewrite (sum_ext _ _ (fun i => fst r i * two_test r i h - c * ab (n + i)%nat)).
  - unfold two_test. rewrite sum_minus, sum_scale, test_mean by now apply two_quantile. cbn. lra.
  - intros i I%in_below. rewrite gain_of_b, gain_of_a by assumption. cbn [r round_of fst]. on_reals. lra.
Qed.

Variable lambda : R.
Hypothesis Step : 0 <= lambda < 1.

(* The next weights are weights too, and none has lost more than a part λ. *)
Definition may_follow ab next := are_weights next /\ forall k, (k < n + n)%nat -> ab k * (1 - lambda) <= next k.

Lemma idle_follows ab : are_weights ab -> may_follow ab ab.
Proof. intros Weights. split; [assumption |]. intros k K%(proj2 Weights). nra. Qed.

Lemma moved_follows ab sigma h : are_weights ab -> is_profile h -> -1 <= sigma <= 1 ->
  may_follow ab (moved n c lambda ab sigma h).
Proof.
  intros Weights Profile Sign. set (next := moved _ _ _ _ _ _). set (gain k := two_gain (round_of n c ab) k h).
  assert (Floor : forall k, (k < n + n)%nat -> 0 < ab k * (1 - lambda) <= next k).
  { intros k K. pose proof (two_test_range _ (round_of_weights ab Weights) h Profile) as Range.
    assert (Gain : -1 <= gain k <= 1).
    { pose proof (Range k). pose proof (Range (k - n)%nat). unfold gain, two_gain. compare_all; lra. }
    assert (-1 <= sigma * gain k) by nra. pose proof (proj2 Weights k K).
    unfold next. rewrite moved_eq by assumption. split; [positive | apply Rmult_le_compat_l; [lra |]].
    fold (gain k). nra. }
  repeat split; try (intros k K%Floor; lra).
  rewrite (sum_ext _ _ (fun k => ab k + lambda * sigma * (ab k * gain k))).
  - unfold gain. rewrite sum_add, sum_scale, two_gain_balanced, (proj2 (proj1 Weights)) by assumption. lra.
  - intros k K%in_below. unfold next, gain. rewrite moved_eq by assumption. lra.
Qed.
End Weights.
