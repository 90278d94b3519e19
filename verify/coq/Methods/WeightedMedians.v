(* Weighted medians: the candidate that is nearest to the medians on average is within 3·OPT + ε. *)

From Proofs Require Export Proposals.

(** The proposal keeps at least half of each weight *)

Lemma proposal_spec size w : distribution size w ->
  distribution size (proposal size w) /\ forall i, (i < size)%nat -> w i / 2 <= proposal size w i.
Proof.
  intros Weights. pose proof (some_outcome size w Weights) as Size.
  destruct Weights as [Nonneg Total].
  unfold proposal. on_reals. set (N := INR (2 ^ _)).
  set (counts := sum (below size) (fun i => INR _)).
  assert (Large : 1 <= INR size <= N).
  { split; [now apply INR_positive | now apply le_INR, Nat.log2_log2_up_spec]. }
  assert (Room : counts <= 2 * N).
  { apply Rle_trans with (sum (below size) (fun i => N * w i + 1)).
    - apply sum_le. intros i I%in_below%Nonneg. left. apply round_up_bounds. nra.
    - rewrite sum_add, sum_scale, Total, sum_below_constant. lra. }
  assert (Half : forall i, w i / 2
      <= (INR (round_up (N * w i)) + if i =? 0 then 2 * N - counts else 0) / (2 * N)).
  { intros i. apply le_div_iff; [lra |]. pose proof (round_up_above (N * w i)). compare_all; lra. }
  repeat split; [| | auto].
  - intros i I%Nonneg. specialize (Half i). lra.
  - rewrite sum_div, sum_add, (sum_below_point size O (fun _ => _)) by assumption.
    fold counts. field. lra.
Qed.

Section Task.
Context {task : Task} (Valid : valid).

Let eta := step_size (5 / 2) (INR n) (INR s).
Let advance state XY := medians_step n H eta state (fst XY) (snd XY).
Let sources (state : @State R) := proposal n (fst state).
Let step state := two_points (sources state).

Let median (state : @State R) := low_quantile n H (fst state) (1 / 2).
Let f (state : @State R) := test n H (fst state) (1 / 2) (median state).
Let density (state : @State R) := mix n (proposal n (fst state)) H.
Let rho state Y := median state Y / density state Y.

Let gain i (move : @State R * (nat * nat)) := let state := fst move in
  (rho state (snd (snd move)) * (2 * f state i (snd (snd move)) - 1) -
      (2 * f state i (fst (snd move)) - 1)) / 2.
Let score i (move : @State R * (nat * nat)) := let state := fst move in let Y := snd (snd move) in
  larger (median state Y - H i Y) 0 / density state Y + (1 - rho state Y) / 2.
Let apart i (move : @State R * (nat * nat)) := TV d (median (fst move)) (H i).

(** One round *)

Section Round.
Variable state : @State R.
Hypothesis live : is_live n state.

Lemma is_median x : (x < d)%nat -> is_quantile n H (fst state) x (1 / 2) (median state x).
Proof.
  intros X. apply low_is_quantile; [apply live | | lra]. intros i I.
  now apply (candidate_valid Valid).
Qed.

Lemma f_range i x : (x < d)%nat -> 0 <= f state i x <= 1.
Proof. intros X. now apply test_range, is_median. Qed.

Lemma median_within_density x : (x < d)%nat -> 0 <= median state x <= 4 * density state x.
Proof.
  intros X. split; [now apply is_median |].
  assert (Nonneg : forall i, (i < n)%nat -> 0 <= H i x)
    by (intros i I; now apply (candidate_valid Valid)).
  pose proof (quantile_within_mean n H _ x (proj1 live) Nonneg _ _ (is_median x X)) as Mean.
  enough (mix n (fst state) H x / 2 <= density state x) by lra.
  unfold mix. rewrite <- sum_div. apply sum_le. intros i I%in_below.
  pose proof (proj2 (proposal_spec n _ (proj1 live)) i I) as Half.
  specialize (Nonneg i I). on_reals. nra.
Qed.

Lemma rho_spec x : (x < d)%nat -> 0 <= rho state x <= 4 /\
  rho state x * density state x = median state x.
Proof. intros Within%median_within_density. apply ratio_within; lra. Qed.

Let Sources := proj1 (proposal_spec n _ (proj1 live)).

Lemma E_median g :
  E (step state) (fun XY => rho state (snd XY) * g (snd XY))
    = sum (below d) (fun y => median state y * g y).
Proof. apply (E_weighted Valid _ Sources), rho_spec. Qed.

Lemma gain_bounded XY i : is_possible XY -> - (5 / 2) <= gain i (state, XY) <= 5 / 2.
Proof.
  intros [X Y]. pose proof (f_range i _ X) as First. pose proof (f_range i _ Y) as Second.
  destruct (rho_spec _ Y) as [Rho _]. unfold gain. cbn [fst snd]. nra.
Qed.

Lemma gain_balanced XY :
  is_possible XY -> sum (below n) (fun i => fst state i * gain i (state, XY)) = 0.
Proof.
  destruct XY as [X Y]. intros [First%is_median%test_mean Second%is_median%test_mean].
  cbn [fst snd] in First, Second. fold (f state) in First, Second.
  rewrite (sum_ext _ _ (fun i =>
      rho state Y * (fst state i * f state i Y) - fst state i * f state i X
                                 + (1 - rho state Y) / 2 * fst state i)).
  - rewrite sum_add, sum_minus, !sum_scale, First, Second, (proj2 (proj1 live)). lra.
  - intros i _. unfold gain. cbn [fst snd]. lra.
Qed.

Lemma E_centre : E (step state) (fun XY => (1 - rho state (snd XY)) / 2)
  = (1 - sum (below d) (median state)) / 2.
Proof.
  rewrite (E_ext _ _ (fun XY => 1 / 2 - rho state (snd XY) * (1 / 2))) by (intros; lra).
  rewrite E_minus, E_constant, (E_median (fun _ => 1 / 2)), sum_scale_right. lra.
Qed.

Lemma expected_gain :
  TV d (median state) (H best) - OPT <= E (step state) (fun XY => gain best (state, XY)).
Proof.
  rewrite (E_ext _ _ (fun XY => rho state (snd XY) * f state best (snd XY) - f state best (fst XY)
                                + (1 - rho state (snd XY)) / 2)) by (intros;
                                    unfold gain; cbn [fst snd]; lra).
  rewrite E_plus, E_minus, E_median, E_centre. unfold step. rewrite (E_of_sample Valid).
  destruct (truth_valid Valid) as [_ Whole], (candidate_valid Valid best (best_below Valid))
    as [_ Total].
  pose proof (test_attains n d H (fst state) (1 / 2) (median state) best) as Attains.
  fold (f state) in Attains.
  pose proof (test_within_TV d P (H best) (f state best) (eq_trans Whole (eq_sym Total))
      (f_range best))
    as Within.
  change OPT with (TV d P (H best)). lra.
Qed.

(* The first term of a score is ρ times a share in [0, 1]. *)
Lemma score_spec i y : (i < n)%nat -> (y < d)%nat -> let excess :=
  larger (median state y - H i y) 0 in
  0 <= excess / density state y <= rho state y /\
    excess / density state y * density state y = excess.
Proof.
  intros I Y. destruct (rho_spec y Y) as [Rho Product].
  pose proof (median_within_density y Y) as Within.
  pose proof (proj1 (candidate_valid Valid i I) y Y) as Nonneg.
  apply ratio_within; unfold larger; compare_all; lra.
Qed.

Lemma score_range i XY : (i < n)%nat -> is_possible XY -> - 3 / 2 <= score i (state, XY) <= 5 / 2.
Proof.
  intros I [_ Y]. destruct (score_spec i _ I Y) as [Excess _], (rho_spec _ Y) as [Rho _].
  unfold score. cbn [fst snd]. lra.
Qed.

Lemma expected_score i :
  (i < n)%nat -> E (step state) (fun XY => score i (state, XY)) = TV d (median state) (H i).
Proof.
  intros I. unfold score. cbn [fst snd].
  rewrite E_plus, E_centre. unfold step, sources.
  rewrite (E_of_proposed Valid _ Sources
             (fun y => larger (median state y - H i y) 0 / density state y)).
  destruct (candidate_valid Valid i I) as [_ <-].
  rewrite TV_eq, <- sum_minus, <- !sum_div, <- sum_add. apply sum_ext. intros y Y%in_below.
  fold (density state). rewrite Rmult_comm, (proj2 (score_spec i y I Y)).
  unfold larger. compare_all; split_Rabs; lra.
Qed.
End Round.

(** All rounds *)

Let game := walk step advance s (start n).
Let total draws := sum (moves advance (start n) draws).
Let Several := several Valid.
Let Start : is_live n (start n) := start_is_live n Several _.
Let G_positive : 0 < 5 / 2.
Proof. lra. Qed.

Lemma next_is_live state XY : is_live n state -> is_possible XY -> is_live n (advance state XY).
Proof.
  apply (stays_live Valid n _ advance is_possible Several G_positive gain);
    auto using gain_balanced, gain_bounded.
Qed.

Lemma sources_valid (state : @State R) : is_live n state -> distribution n (proposal n (fst state)).
Proof. intros [Weights _]. now apply proposal_spec. Qed.

(* Three thirds of δ: the gains of the best candidate, its score, and all the scores. *)
Definition is_typical draws :=
  (total draws (fun move => apart best move - OPT) - total draws (gain best)
      <= INR s * deviation 5 (INR s) (delta / 3) /\
   total draws (score best) - total draws (apart best)
     <= INR s * deviation 4 (INR s) (delta / 3)) /\
  forall j, In j (below n) ->
   total draws (apart j) - total draws (score j)
     <= INR s * deviation 4 (INR s) (delta / (3 * INR n)).

Lemma likely_typical : likely delta game is_typical.
Proof.
  pose proof (delta_range Valid) as Delta. pose proof (best_below Valid) as Best.
  pose proof (INR_positive _ (some_candidate Valid)) as N.
  replace delta with (delta / 3 + delta / 3 + INR (length (below n)) * (delta / (3 * INR n)))
    by (rewrite below_length; field; lra).
  repeat apply likely_both; [| | apply likely_all; intros j J%in_below];
    apply (likely_total_within Valid sources advance _ sources_valid next_is_live _ _ _ _ _ Start);
    try lra.
  - intros state Live. unfold apart. cbn [fst]. rewrite E_constant.
    split; [now apply expected_gain |].
    exists (TV d (median state) (H best) - OPT - 5 / 2).
    intros XY Range%(gain_bounded state Live XY best). lra.
  - intros state Live. unfold apart. cbn [fst].
    rewrite E_constant, (expected_score state) by assumption. split; [lra |].
    exists (- 3 / 2 - TV d (median state) (H best)).
    intros XY Range%(score_range state Live best XY Best). lra.
  - split; [positive | apply div_lt_iff; lra].
  - intros state Live. unfold apart. cbn [fst].
    rewrite E_constant, (expected_score state) by assumption. split; [lra |].
    exists (TV d (median state) (H j) - 5 / 2). intros XY Range%(score_range state Live j XY J).
    lra.
Qed.

Definition are_good_scores scores :=
  is_within of_medians (argmin (below n) scores) /\
  smallest (below n) scores - median_drift (INR n) (INR s) delta <= OPT.

Lemma typical_scores_are_good draws : length draws = s /\ Forall is_possible draws ->
  is_typical draws ->
  are_good_scores (fun i => snd (fold_left advance draws (start n)) i / INR s).
Proof.
  intros [Length Possible] [[Gains Own] All]. set (scores i := _ / INR s).
  set (j := argmin (below n) scores).
  pose proof (best_below Valid) as Best. pose proof (INR_positive _ (some_samples Valid)) as S.
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  assert (Score : forall i, (i < n)%nat -> total draws (score i) = INR s * scores i).
  { intros i I. unfold scores. rewrite (running_total advance (fun state => snd state i) (score i)).
    - unfold total. simpl. field. lra.
    - intros state XY. apply tabulate_eq, I. }
  assert (Regret : total draws (gain best) <= INR s * gain_bound (5 / 2) (INR n) (INR s)).
  { apply (regret Valid n _ advance is_possible); auto using gain_balanced, gain_bounded. }
  assert (Triangle : total draws (fun _ => TV d (H best) (H j))
      <= total draws (apart best) + total draws (apart j)).
  { unfold total. rewrite <- sum_add. apply sum_le. intros move _.
    unfold apart. rewrite (TV_sym d _ (H best)). apply TV_triangle. }
  specialize (All j (proj2 (in_below _ _) J)). rewrite Score in Own, All by assumption.
  unfold total in *. rewrite sum_minus in Gains.
  rewrite sum_constant, moves_length, Length in Gains, Triangle.
  pose proof (smallest_le n scores best Best) as Least.
  unfold are_good_scores, smallest in *. fold j in Least |- *.
  assert (Drift : scores best <= OPT + median_drift (INR n) (INR s) delta).
  { apply (Rmult_le_reg_l (INR s)); [lra |]. unfold median_drift. lra. }
  repeat split; [assumption | | lra]. apply Rle_trans with (1 := through_the_best _).
  apply (Rmult_le_reg_l (INR s)); [lra |]. apply (Rmult_le_compat_l (INR s)) in Least; [| lra].
  unfold allowed, eps. cbn [of_medians promise factor epsilon]. unfold median_drift. lra.
Qed.

Lemma mostly_good_scores : mostly_on (median_scores n d H eta) (fun _ => are_good_scores).
Proof.
  pose proof (likely_given _ _ _ _ _ _
                (surely_played Valid sources advance _ sources_valid next_is_live s _ Start)
                likely_typical (Rle_refl _) typical_scores_are_good) as Good%likely_iff.
  apply Rge_trans with (2 := Good). right. rewrite !Pr_as_E, E_bind.
  rewrite <- (E_play sources advance s
                (fun final => indicator (are_good_scores (fun i => snd final i / INR s)))).
  apply (surely_ext _ _ _ _ (surely_sample Valid)). intros xs [<- _].
  unfold median_scores. now rewrite !E_bind.
Qed.
End Task.

Theorem weighted_medians_holds : weighted_medians_statement.
Proof. exact @mostly_good_scores. Qed.
