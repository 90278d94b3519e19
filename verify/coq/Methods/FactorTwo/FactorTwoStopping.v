(* Potentials that do not rise on average are unlikely to end high, wherever the rounds stop. *)

From Proofs Require Export FactorTwoMoment.
From Proofs Require Import Calculus.

Lemma ln_below_parabola y : 0 <= y < 1 -> ln (1 - y) <= - y - y * y / 2.
Proof.
  intros Y. set (f x := 0 - x - x * x / 2 - ln (1 - x)).
  assert (Rises : f 0 <= f y).
  { apply (rises f (fun x => x * x / (1 - x))); [lra | |]; intros x X.
    - unfold f. differentiate.
    - apply div_nonneg; nra. }
  unfold f in Rises. rewrite !Rminus_0_r, ln_1 in Rises. lra.
Qed.

Section Task.
Context {task : Task} (Valid : valid).

(* The risk of what follows may depend on the first result. *)
Lemma probably_on_average {A B} (run : Experiment R X A) (rest : A -> Experiment R X B) known risk good :
  always run known -> bounded_on known risk -> (forall a, known a -> probably (risk a) (rest a) good) ->
  probably (expect run risk) (go_on run rest) good.
Proof.
  intros Law%(expect_is_law_on Valid) Bounded Then. unfold probably, chance. rewrite expect_go_on.
  apply (law_le Law); [| assumption ..]. apply (bounded_on_between _ 0 1). intros. apply (chance_range Valid).
Qed.

Variables q c : R.
Hypotheses (Odds : 0 <= q) (Share : 0 <= c < 1).
Let lambda := q / (1 + q).

Lemma step_range : 0 <= lambda < 1.
Proof. unfold lambda. split; [apply div_nonneg | apply div_lt_iff]; lra. Qed.

Let Follows ab Weights := always_follows Valid c Share lambda ab Weights step_range.

Lemma always_rounds t : forall unread ab past, are_weights n ab -> Forall (is_round n c) past ->
  always (two_rounds n c lambda t unread ab past) (Forall (is_round n c)).
Proof.
  induction t as [| t IH]; intros [| fewer] ab past Weights Past; try exact Past.
  apply (always_go_on _ _ _ _ (Follows ab Weights)). intros next [Next _]. auto using round_of_weights.
Qed.

Section Potential.
(* A potential depends on the number of unread samples, the weights, and the rounds so far. *)
Variable potential : nat -> (nat -> R) -> list (@Round R) -> R.
Let later fewer ab past (next : bool * _) :=
  potential (if fst next then fewer else S fewer) (snd next) (round_of n c ab :: past).

Hypothesis Nonneg : forall unread ab past, are_weights n ab -> 0 <= potential unread ab past.
Hypothesis Falls : forall fewer ab past, are_weights n ab ->
  bounded_on (fun next => may_follow n lambda ab (snd next)) (later fewer ab past) /\
  expect (two_round n c lambda ab) (later fewer ab past) <= potential (S fewer) ab past.

Definition ends_low size rounds := exists unread ab,
  are_weights n ab /\ potential unread ab rounds < 1 /\ (unread = O \/ length rounds = size).

Lemma stops_low size unread ab past : are_weights n ab -> unread = O \/ length past = size ->
  probably (potential unread ab past) (Finish past) (ends_low size).
Proof.
  intros Weights Stops. unfold probably. rewrite chance_eq. cbn [expect].
  destruct (indicator_cases (~ ends_low size past)) as [[High ->] | [_ ->]]; [| auto].
  apply Rnot_lt_le. intros Low. apply High. now exists unread, ab.
Qed.

(* Markov's inequality, by induction on the rounds that are left. *)
Lemma rarely_ends_high size t : forall unread ab past, are_weights n ab -> (t + length past = size)%nat ->
  probably (potential unread ab past) (two_rounds n c lambda t unread ab past) (ends_low size).
Proof.
  induction t as [| t IH]; intros [| fewer] ab past Weights Size; try (apply stops_low; now auto).
  destruct (Falls fewer ab past Weights) as [Bounded Mean]. apply Rle_trans with (2 := Mean).
  apply (probably_on_average _ _ _ _ _ (Follows ab Weights) Bounded).
  intros next [Next _]. apply IH; [assumption | simpl; lia].
Qed.
End Potential.

Let Even := even_weights n (some_candidate Valid).
Let Risk := delta_range Valid.

(** The weights of the best candidate *)

(* A weight starts at 1/(2n), and cannot pass 1. *)
Lemma probably_small_descent o k t : 0 < q < 1 -> 0 <= o <= 1 -> (k < n + n)%nat ->
  (forall r h, two_gain n c r k h = two_test n r best h - o) ->
  probably (delta / 3) (factor_two n c lambda t s)
    (fun rounds => lambda * sum rounds (fun r => heads r * descent q o r) <= ln (6 * INR n / delta)).
Proof.
  intros Small Offset Index Gain. pose proof step_range as Step. pose proof (INR_positive _ (some_candidate Valid)) as N.
  set (L := ln _). set (top past := exp (lambda * sum past (fun r => heads r * descent q o r) - L)).
  eapply (probably_weaken Valid); [apply (rarely_ends_high (fun _ ab past => top past / ab k)) with (size := t) | |].
  - intros _ ab past Weights. left. apply Rdiv_lt_0_compat; [apply exp_pos | now apply Weights].
  - intros _ ab past Weights. pose proof (proj2 Weights k Index) as Positive. set (r := round_of n c ab).
    assert (Top : 0 < top (r :: past)) by apply exp_pos.
    assert (Bounded : bounded_on (fun next : bool * _ => may_follow n lambda ab (snd next)) (fun next => / snd next k)).
    { apply (bounded_on_between _ 0 (/ (ab k * (1 - lambda)))). intros next [[_ Next] Floor].
      split; [left; apply Rinv_0_lt_compat | apply Rinv_le_contravar]; auto. positive. }
    split; [unfold Rdiv; auto with dominated |].
    rewrite (mean_ext _ _ (fun next => top (r :: past) / ab k * (ab k / snd next k))).
    2: { intros next. unfold Rdiv. set (inverse := / snd next k). field. lra. }
    rewrite (law_scale (expect_is_law_on Valid _ _ (Follows ab Weights))) by (unfold Rdiv; auto with dominated).
    eapply Rle_trans; [apply Rmult_le_compat_l, (inverse_falls Valid q c o); auto; left; positive |].
    fold r lambda. unfold top, Rdiv at 1 2. rewrite sum_cons, Rmult_comm, <- Rmult_assoc, <- exp_plus.
    right. do 2 f_equal. lra.
  - exact Even.
  - simpl. lia.
  - unfold top, L. cbn [sum]. on_reals. rewrite Rmult_0_r, Rminus_0_l, exp_Ropp, exp_ln, plus_INR by positive.
    right. field. lra.
  - intros rounds (_ & ab & Weights & Low & _). pose proof (weight_range n ab k Weights Index) as Range.
    apply div_lt_iff in Low; [| lra]. apply Rminus_le. left. apply exp_lt_inv. rewrite exp_0. unfold top in Low. lra.
Qed.

(** The chances of heads *)

(* If the samples run out, then those chances add up to nearly their number. *)
Lemma probably_many_heads y t : 0 < y < 1 -> INR s * (y * y) = 2 * ln (3 / delta) ->
  probably (delta / 3) (factor_two n c lambda t s)
    (fun rounds => (1 - y) * INR s <= sum rounds heads \/ length rounds = t).
Proof.
  intros Y Square. set (b := y / (1 - y)).
  set (height unread W := exp ((INR unread - INR s) * ln (1 - y) - b * W - ln (3 / delta))).
  eapply (probably_weaken Valid);
    [apply (rarely_ends_high (fun unread _ past => height unread (sum past heads))) with (size := t) | |].
  - intros. left. apply exp_pos.
  - intros fewer ab past Weights. rewrite sum_cons. set (p := heads _). set (W := sum past heads). split.
    { exists (Rmax (Rabs (height fewer (p + W))) (Rabs (height (S fewer) (p + W)))).
      intros [[|] next] _; [apply Rmax_l | apply Rmax_r]. }
    rewrite (expect_two_round Valid) by (assumption || (cbn [fst]; apply bounded_constant)). cbn [fst]. fold p.
    unfold under. rewrite (law_constant (truth_valid Valid)), (mean_ext integral _ (fun _ => 0)) by (intros; lra).
    rewrite (integral_zero (base_valid Valid)).
    assert (Read : height (S fewer) (p + W) = height fewer (p + W) * (1 - y)).
    { rewrite <- (exp_ln (1 - y)) by lra. unfold height. rewrite <- exp_plus, S_INR. f_equal. lra. }
    replace (height (S fewer) W) with (height (S fewer) (p + W) * exp (b * p))
      by (unfold height; rewrite <- exp_plus; f_equal; lra).
    apply Rle_trans with (height (S fewer) (p + W) * (1 + b * p)); [right; rewrite Read; unfold b; field; lra |].
    apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_above_line].
  - exact Even.
  - simpl. lia.
  - unfold height. cbn [sum]. on_reals. replace (_ - ln (3 / delta)) with (- ln (3 / delta)) by lra.
    rewrite exp_Ropp, exp_ln by positive. right. field. lra.
  - intros rounds (unread & _ & _ & Low & [-> | All]); [left | now right].
    unfold height in Low. rewrite <- exp_0 in Low at 2. apply exp_lt_inv in Low. cbn [INR] in Low.
    pose proof (Rmult_le_compat_l _ _ _ (pos_INR s) (ln_below_parabola y ltac:(lra))) as Log.
    apply (Rmult_le_reg_l b); [unfold b; positive |].
    replace (b * ((1 - y) * INR s)) with (y * INR s) by (unfold b; field; lra). lra.
Qed.
End Task.
