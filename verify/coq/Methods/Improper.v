(* The improper method: the mean of normalised quantiles is within 2·OPT + ε. *)

From Proofs Require Export Regret QuantileTests Tables.

Section Task.
Context {task : Table} (Valid : valid).

(** Some quantile is a distribution *)

Section Weights.
Variable w : nat -> R.
Hypothesis weights : distribution n w.

Let levels := flat_map (fun x => map (weight_up_to n H w x) (profile n H x)) (below d).
Let is_enough tau := at_most 1 (sum (below d) (high_quantile n H w tau)).
Let tau := level n d H w.

Lemma in_levels x v : (x < d)%nat -> In v (profile n H x) -> In (weight_up_to n H w x v) levels.
Proof. intros X Value. apply in_flat_map. exists x. rewrite in_below. auto using in_map. Qed.

Lemma levels_range a : In a levels -> 0 <= a <= 1.
Proof. intros (x & _ & (v & <- & _)%in_map_iff)%in_flat_map. now apply mass_range. Qed.

Lemma full_level : exists a, In a levels /\ 1 <= a.
Proof.
  pose proof (some_outcome d P (truth_valid Valid)) as X.
  exists (weight_up_to n H w O (low_quantile n H w 1 O)). split.
  - apply (in_levels _ _ X), (least_of_profile _ _ w); auto using masses_nonneg.
  - apply low_is_quantile; auto using masses_nonneg. lra.
Qed.

Lemma level_range : 0 <= tau <= 1.
Proof.
  destruct full_level as (a & Level%member_nonempty & _).
  apply levels_range, least_in; [assumption | apply levels_range].
Qed.

(* At level 1 the high quantile lies above every candidate. *)
Lemma high_quantiles_enough : 1 <= sum (below d) (high_quantile n H w tau).
Proof.
  destruct (least_passes_or_is_top levels is_enough) as [Passes%at_most_true | Top];
    [exact Passes |].
  destruct full_level as (a & Level%Top & Full). change (a <= tau) in Level.
  destruct (candidate_valid Valid best (best_below Valid)) as [_ <-]. apply sum_le. intros x X.
  destruct (high_is_above n H w x tau) as [Above | Highest];
    [| now apply Highest, in_profile, best_below].
  exfalso. apply Rlt_not_le in Above. apply Above, Rle_trans with 1; [now apply mass_range | lra].
Qed.

(* The low quantiles are at most the high ones of the next level down, which were not enough. *)
Lemma low_quantiles_fit : sum (below d) (low_quantile n H w tau) <= 1.
Proof.
  pose proof level_range as Tau.
  destruct (classic (exists a, In a levels /\ a < tau)) as [Some | None].
  - destruct (greatest_such levels (fun a => a) _ Some) as (next & Level & Less & Greatest).
    apply (below_least_fails _ is_enough _ Level), at_most_false, Rlt_le in Less.
    apply Rle_trans with (2 := Less), sum_le. intros x X%in_below.
    assert (Value : In (high_quantile n H w next x) (profile n H x)).
    { apply (least_of_profile _ _ w); auto using masses_nonneg. }
    apply (least_le _ _ _ Value), at_most_true.
    destruct (high_is_above n H w x next) as [Above | ->%(up_to_the_top _ _ _ _ weights)]; [| lra].
    apply Rnot_lt_le. intros Lower%Greatest; [lra | now apply in_levels].
  - destruct (candidate_valid Valid best (best_below Valid)) as [_ <-].
    apply sum_le. intros x X%in_below.
    pose proof (in_profile n H x best (best_below Valid)) as Value.
    apply (least_le _ _ _ Value), at_most_true, Rnot_lt_le. intros Lower. eauto using in_levels.
Qed.

Lemma normalised_spec : let u := normalised_quantile n d H w tau in
  distribution d u /\ forall x, (x < d)%nat -> is_quantile n H w x tau (u x).
Proof.
  pose proof high_quantiles_enough as High. pose proof low_quantiles_fit as Low.
  unfold normalised_quantile. on_reals. set (part := _ / _). set (u := tabulate d _).
  assert (Part : 0 <= part <= 1 /\ part * _ = _) by (apply ratio_within; lra).
  assert (Quantile : forall x, (x < d)%nat -> is_quantile n H w x tau (u x)).
  { intros x X. unfold u. rewrite tabulate_eq by assumption.
    pose proof (low_is_quantile n H w x weights (masses_nonneg Valid x X) _ level_range) as Lower.
    pose proof (high_is_quantile n H w x weights (masses_nonneg Valid x X) _ level_range) as Upper.
    destruct (Rle_dec (low_quantile n H w tau x) (high_quantile n H w tau x)).
    - apply (between_quantiles _ _ _ _ weights _ _ _ _ Lower Upper). nra.
    - apply (between_quantiles _ _ _ _ weights _ _ _ _ Upper Lower). nra. }
  split; [split; [now apply Quantile |] | assumption].
  unfold u. erewrite sum_ext by (intros x X%in_below; now apply tabulate_eq).
  rewrite sum_add, sum_scale, sum_minus. lra.
Qed.
End Weights.

(** One round *)

Let Several := several Valid.
Let Start : is_live n (start n) := start_is_live n Several _.
Let advance := improper_step n d H (step_size 1 (INR n) (INR s)).
Let guess (state : @State R) := normalised_quantile n d H (fst state) (level n d H (fst state)).
Let f (state : @State R) := test n H (fst state) (level n d H (fst state)) (guess state).
Let gain i move := sum (below d) (fun x => f (fst move) i x * guess (fst move) x) - f
  (fst move) i (snd move).

Lemma guess_valid state : is_live n state -> distribution d (guess state).
Proof. intros [Weights _]. now apply normalised_spec. Qed.

Lemma f_range state i x : is_live n state -> (x < d)%nat -> 0 <= f state i x <= 1.
Proof. intros [Weights _] X. now apply test_range, normalised_spec. Qed.

Lemma gain_bounded state X i : is_live n state -> (X < d)%nat -> - (1) <= gain i (state, X) <= 1.
Proof.
  intros Live Inside. pose proof (f_range state i X Live Inside) as Range.
  unfold gain. cbn [fst snd].
  enough (0 <= sum (below d) (fun x => f state i x * guess state x) <= 1) by lra.
  destruct (guess_valid state Live) as [Nonneg <-]. split; [apply sum_nonneg | apply sum_le].
  all: intros x Each%in_below; pose proof (f_range state i x Live Each);
    specialize (Nonneg x Each); nra.
Qed.

Lemma gain_balanced state X : is_live n state -> (X < d)%nat ->
  sum (below n) (fun i => fst state i * gain i (state, X)) = 0.
Proof.
  intros Live Inside. set (tau := level n d H (fst state)).
  assert (Mean : forall x, (x < d)%nat -> sum (below n) (fun i => fst state i * f state i x) = tau).
  { intros x Each. apply test_mean, normalised_spec; [apply Live | assumption]. }
  rewrite (sum_ext _ _ (fun i =>
      sum (below d) (fun x => fst state i * (f state i x * guess state x))
                                 - fst state i * f state i X)).
  2: { intros i _. rewrite sum_scale. apply Rmult_minus_distr_l. }
  rewrite sum_minus, Mean, sum_swap, (sum_ext _ _ (fun x => tau * guess state x)); [| | assumption].
  - rewrite sum_scale, (proj2 (guess_valid state Live)). lra.
  - intros x <-%in_below%Mean. rewrite <- sum_scale_right. apply sum_ext. intros. lra.
Qed.

(* The best candidate expects to gain at least its distance from the guess, less OPT. *)
Let shortfall move := TV d (H best) (guess (fst move)) - OPT - gain best move.

Lemma shortfall_fair state :
  is_live n state -> is_fair_step (draw d P) (fun X => shortfall (state, X)) 1.
Proof.
  intros Live. unfold shortfall, gain. cbn [fst snd]. pose proof (truth_valid Valid) as Truth.
  destruct (candidate_valid Valid best (best_below Valid)) as [_ Total]. split.
  - rewrite !E_minus, !E_constant, E_draw, TV_sym by assumption.
    pose proof (test_attains n d H (fst state) (level n d H (fst state)) (guess state) best)
      as Attains.
    fold (f state) in Attains. rewrite (proj2 (guess_valid state Live)), Total in Attains.
    pose proof (test_within_TV d P (H best) (f state best) ltac:(destruct Truth; lra)
                  (fun x => f_range state best x Live)) as Within.
    rewrite (sum_ext _ _ _ (fun x _ => Rmult_comm (f state best x) _)).
    change OPT with (TV d P (H best)). lra.
  - exists (shortfall (state, O) - f state best O).
    apply (surely_weaken _ _ _ (surely_draw d P Truth)).
    intros X Range%(f_range state best X Live). unfold shortfall, gain. cbn [fst snd]. lra.
Qed.

(** All rounds *)

Lemma mean_of_guesses xs : is_sample xs -> let Q :=
  improper n d H (step_size 1 (INR n) (INR s)) xs in
  distribution d Q /\
  TV d (H best) Q * INR s
    <= sum (moves advance (start n) xs) (fun move => TV d (H best) (guess (fst move))).
Proof.
  intros [Length Inside%Forall_forall] Q. set (all := moves advance (start n) xs).
  pose proof (INR_positive _ (some_samples Valid)) as S.
  assert (Share : 0 < 1 / INR s) by positive.
  assert (Shares : sum all (fun _ => 1 / INR s) = 1).
  { unfold all. rewrite sum_constant, moves_length, Length. field. lra. }
  assert (Guesses : forall move, In move all -> distribution d (guess (fst move))).
  { intros move Move. apply guess_valid.
    apply (moves_are_live (some_samples Valid) n 1 advance (fun X => (X < d)%nat) Several Rlt_0_1 gain)
      with (draws := xs) (state := start n);
      auto using gain_balanced, gain_bounded, Start. }
  assert (Mean : forall x, (x < d)%nat ->
      Q x = sum all (fun move => 1 / INR s * guess (fst move) x)).
  { intros x X. unfold Q, improper. rewrite sum_scale, Length.
    rewrite (running_total advance (fun state => snd state x) (fun move => guess (fst move) x)).
    - fold all. simpl. lra.
    - intros state y. apply tabulate_eq, X. }
  repeat split.
  - intros x X. rewrite Mean by assumption. apply sum_nonneg. intros move [Nonneg _]%Guesses.
    apply Rmult_le_pos; [lra | auto].
  - rewrite <- Shares, (sum_ext _ _ _ (fun x X => Mean x (proj1 (in_below _ _) X))), sum_swap.
    apply sum_ext. intros move [_ Total]%Guesses. rewrite sum_scale, Total. lra.
  - apply le_div_iff; [lra |]. rewrite TV_sym, (TV_ext _ _ _ _ Mean), TV_sym.
    eapply Rle_trans; [apply TV_convex; [intros; lra | exact Shares] |].
    cbv beta. rewrite sum_scale. right. unfold Rdiv. now rewrite Rmult_1_l, Rmult_comm.
Qed.

Lemma likely_near_the_best : likely delta samples (fun xs =>
  let Q := improper n d H (step_size 1 (INR n) (INR s)) xs in
  distribution d Q /\ TV d (H best) Q <= OPT + eps of_improper).
Proof.
  eapply (likely_given _ _ _ _ _ _ (surely_sample Valid)).
  - unfold likely, Pr, samples. rewrite (E_independent_as_walk _ advance _ (start n)).
    apply (azuma _ advance (is_live n) shortfall 1) with (risk := delta);
      auto using shortfall_fair, Start, some_samples, delta_range, Rlt_0_1.
    intros state Live. apply (surely_weaken _ _ _ (surely_draw d P (truth_valid Valid))). intros X.
    apply (stays_live (some_samples Valid) n 1 advance (fun X => (X < d)%nat) Several Rlt_0_1 gain);
      auto using gain_balanced, gain_bounded.
  - lra.
  - intros xs Sample Little. destruct (mean_of_guesses xs Sample) as [Distribution Near].
    split; [assumption |]. destruct Sample as [Length Inside%Forall_forall].
    assert (Regret : sum (moves advance (start n) xs) (gain best)
        <= INR s * gain_bound 1 (INR n) (INR s)).
    { apply (regret (some_samples Valid) n 1 advance (fun X => (X < d)%nat));
        auto using gain_balanced, gain_bounded, best_below, Rlt_0_1. }
    unfold shortfall in Little. rewrite !sum_minus, sum_constant, moves_length, Length in Little.
    pose proof (INR_positive _ (some_samples Valid)) as S.
    apply (Rmult_le_reg_r (INR s)); [lra |]. unfold eps. cbn [of_improper promise epsilon]. lra.
Qed.
End Task.

Theorem improper_holds : improper_statement.
Proof.
  intros task Valid. apply likely_iff, (likely_weaken _ _ _ _ _ (likely_near_the_best Valid));
    [lra |].
  intros xs. cbv zeta. set (Q := improper _ _ _ _ _). intros [Distribution Near].
  pose proof (through_the_best Q) as Through.
  pose proof (smallest_le n (fun i => TV d Q (H i)) best (best_below Valid)) as Least.
  cbv beta in Least. rewrite (TV_sym d Q) in Least.
  split; [assumption |]. unfold allowed. cbn [factor of_improper promise]. lra.
Qed.
