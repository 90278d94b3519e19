(* Weighted medians: the candidate that is nearest to the medians on average is within 3·OPT + ε. *)

From Proofs Require Export MedianCost Rounds.

Section Task.
Context {task : Task} (Valid : valid).

Let eta := step_size (5 / 2) (INR n) (INR s).
Let look (state : @State R) := two_profiles (proposal n (fst state)).
Let u state x := median n state (profile_at x).
Let apart i state := TV_between (u state) (H i).

Lemma profile_at_nonneg x : is_profile n (profile_at x).
Proof. intros i I. rewrite profile_at_eq by assumption. now apply (candidate_valid Valid). Qed.

Lemma sees_profiles state : always (look state) (are_profiles n).
Proof. apply always_two_profiles. split; apply profile_at_nonneg. Qed.

(** One round *)

Section Round.
Variable state : @State R.
Hypothesis live : is_live n state.

Let m := mix n (proposal n (fst state)) H.
Let Mixture : is_density m := mix_is_density Valid _ (sources_valid n state live).

Lemma proposed_eq x : proposed n state (profile_at x) = m x.
Proof. apply sum_ext. intros i I%in_below. now rewrite profile_at_eq. Qed.

Lemma median_integrable : integrable (u state).
Proof.
  apply (dominated_between _ _ (fun x => 4 * m x)); [auto with dominated |].
  intros x. rewrite <- proposed_eq. apply median_within_proposed, profile_at_nonneg. exact live.
Qed.

(* A term g at the draw estimates the integral of g·m, and ρ estimates that of u. *)
Lemma expect_centred g v : (forall h, is_profile n h -> 0 <= g h <= 4) -> integrable v ->
  (forall y, g (profile_at y) * m y = v y) ->
  expect (look state) (fun seen => g (snd seen) + (1 - rho n state (snd seen)) / 2)
    = integral v + (1 - integral (u state)) / 2.
Proof.
  intros Range Integrable Product. pose proof median_integrable as Median.
  pose proof (fun y => rho_spec n state live _ (profile_at_nonneg y)) as Rho.
  unfold look. rewrite (expect_at_draw Valid _ (fun h => g h + (1 - rho n state h) / 2)).
  - unfold under. fold m. rewrite (mean_ext integral _ (fun y => v y + (m y - u state y) / 2)).
    + rewrite (integral_plus (base_valid Valid)), (integral_div (base_valid Valid)),
        (integral_minus (base_valid Valid)), (proj2 (proj2 Mixture)); auto with dominated.
    + intros y. unfold u. rewrite <- Product, <- (proj2 (Rho y)), proposed_eq. lra.
  - now apply sources_valid.
  - apply (bounded_between (-2) 5). intros y. specialize (Range _ (profile_at_nonneg y)). specialize (Rho y). lra.
Qed.

Lemma expected_score i : (i < n)%nat -> expect (look state) (fun seen => score n i (state, seen)) = apart i state.
Proof.
  intros I. destruct (candidate_valid Valid i I) as (Integrable & _ & Total). pose proof median_integrable as Median.
  unfold score. cbn [fst snd]. rewrite (expect_centred (shortfall n state i) (fun y => Rmax (u state y - H i y) 0)).
  - rewrite (excess_eq Valid), Total by assumption. unfold apart. lra.
  - intros h Nonneg. pose proof (shortfall_spec n state live i h I Nonneg). pose proof (rho_spec n state live h Nonneg). lra.
  - auto with dominated.
  - intros y. rewrite <- proposed_eq, <- larger_Rmax, <- (profile_at_eq y i I).
    now apply shortfall_spec, profile_at_nonneg.
Qed.

Let f x := median_test n state best (profile_at x).

Lemma f_is_test : is_test f.
Proof. intros x. now apply median_test_range, profile_at_nonneg. Qed.

(* The test of the best candidate attains its distance from u, though u is no density. *)
Lemma f_attains : under (u state) f - under (H best) f = apart best state + (integral (u state) - 1) / 2.
Proof.
  pose proof (best_below Valid) as Best. destruct (candidate_valid Valid _ Best) as (Integrable & _ & <-).
  apply (test_attains_excess Valid); auto using median_integrable, f_is_test.
  intros x. rewrite <- (profile_at_eq x best Best). unfold f, u, median_test, test. on_reals. compare_all; lra.
Qed.

Lemma expected_gain : apart best state - OPT <= expect (look state) (fun seen => gain n best (state, seen)).
Proof.
  pose proof (expect_is_law_on Valid _ _ (sees_profiles state)) as Law. pose proof f_is_test as Test.
  set (g h := rho n state h * median_test n state best h).
  assert (Range : forall h, is_profile n h -> 0 <= g h <= 4).
  { intros h Nonneg. destruct (rho_spec n state live h Nonneg) as [Rho _].
    pose proof (median_test_range n state live best h Nonneg). unfold g. nra. }
  rewrite (mean_ext _ _ (fun seen => g (snd seen) + (1 - rho n state (snd seen)) / 2 - median_test n state best (fst seen)))
    by (intros; unfold gain, g; cbn [fst snd]; lra).
  rewrite (law_minus Law), (expect_centred g (fun y => u state y * f y) Range).
  - unfold look. rewrite (expect_at_sample Valid). fold f (under (u state) f). pose proof f_attains as Attains.
    pose proof (test_within_TV_to Valid _ f (candidate_valid Valid _ (best_below Valid)) Test) as Within.
    change (TV_to (H best)) with OPT in Within. split_Rabs; lra.
  - auto using median_integrable with dominated.
  - intros y. unfold g, u, f. rewrite <- proposed_eq, <- (proj2 (rho_spec n state live _ (profile_at_nonneg y))). lra.
  - apply (bounded_on_between _ (-2) 5). intros seen [_ Y].
    specialize (Range _ Y). pose proof (rho_spec n state live _ Y). lra.
  - apply (bounded_on_between _ 0 1). intros seen [X _]. now apply median_test_range.
Qed.
End Round.

(** All rounds *)

Let game := history look (advance n s) s (start n).
Let total seen := sum (moves (advance n s) (start n) seen).
Let Several := several Valid.
Let Start : is_live n (start n) := start_is_live n Several _.
Let Sees state (_ : is_live n state) := sees_profiles state.
Let Stays := next_is_live n s Several (some_samples Valid).

(* Three thirds of δ: the gains of the best candidate, its score, and all the scores. *)
Definition is_typical seen :=
  (total seen (fun move => apart best (fst move) - OPT) - total seen (gain n best)
     <= INR s * deviation 5 (INR s) (delta / 3) /\
   total seen (score n best) - total seen (fun move => apart best (fst move))
     <= INR s * deviation 4 (INR s) (delta / 3)) /\
  forall j, In j (below n) ->
   total seen (fun move => apart j (fst move)) - total seen (score n j)
     <= INR s * deviation 4 (INR s) (delta / (3 * INR n)).

Lemma probably_typical : probably delta game is_typical.
Proof.
  pose proof (delta_range Valid) as Delta. pose proof (best_below Valid) as Best.
  pose proof (INR_positive _ (some_candidate Valid)) as N.
  replace delta with (delta / 3 + delta / 3 + INR (length (below n)) * (delta / (3 * INR n)))
    by (rewrite below_length; field; lra).
  repeat apply (probably_both Valid); [| | apply (probably_all Valid); intros j J%in_below].
  - apply (probably_total_reaches _ _ _ _ Sees Stays Valid _ _ (fun state => apart best state - OPT) (- (5 / 2)));
      auto using expected_gain; try lra.
    intros state seen Live Range%(gain_bounded n state Live seen best). now replace (_ + 5) with (5 / 2) by lra.
  - apply (probably_total_within _ _ _ _ Sees Stays Valid _ _ (apart best) (- 3 / 2)); auto; try lra.
    + intros state Live. right. now apply expected_score.
    + intros state seen Live Range%(score_range n state Live best seen Best). now replace (_ + 4) with (5 / 2) by lra.
  - apply (probably_total_reaches _ _ _ _ Sees Stays Valid _ _ (apart j) (- 3 / 2)); auto; try lra.
    + split; [positive | apply div_lt_iff; lra].
    + intros state Live. right. symmetry. now apply expected_score.
    + intros state seen Live Range%(score_range n state Live j seen J). now replace (_ + 4) with (5 / 2) by lra.
Qed.

(* Two candidates are no further apart than their mean distances from the medians add up to. *)
Lemma through_the_medians seen i j : Forall (are_profiles n) seen -> (i < n)%nat -> (j < n)%nat ->
  INR (length seen) * TV_between (H i) (H j)
    <= total seen (fun move => apart i (fst move)) + total seen (fun move => apart j (fst move)).
Proof.
  intros Possible I%(candidate_valid Valid) J%(candidate_valid Valid).
  unfold total. rewrite <- (moves_length (advance n s) (start n)), <- sum_constant, <- sum_add.
  apply sum_le. intros move Live%(moves_keep _ _ _ Stays _ Possible _ Start).
  unfold apart. rewrite (TV_between_sym _ (H i)).
  apply (TV_between_triangle Valid); auto using median_integrable with dominated.
Qed.

Definition are_good_scores scores :=
  is_within of_medians (argmin (below n) scores) /\
  smallest (below n) scores - median_drift (INR n) (INR s) delta <= OPT.

Lemma typical_scores_are_good seen : length seen = s /\ Forall (are_profiles n) seen -> is_typical seen ->
  are_good_scores (fun i => snd (fold_left (advance n s) seen (start n)) i / INR s).
Proof.
  intros [Length Possible] [[Gains Own] All]. set (scores i := _ / INR s).
  set (j := argmin (below n) scores).
  pose proof (best_below Valid) as Best. pose proof (INR_positive _ (some_samples Valid)) as S.
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  assert (Score : forall i, (i < n)%nat -> total seen (score n i) = INR s * scores i).
  { intros i I. unfold scores. rewrite (running_total (advance n s) (fun state => snd state i) (score n i)).
    - unfold total. simpl. field. lra.
    - intros state XY. apply tabulate_eq, I. }
  assert (Regret : total seen (gain n best) <= INR s * gain_bound (5 / 2) (INR n) (INR s)).
  { apply (regret (some_samples Valid) n _ (advance n s) (are_profiles n)); auto using gain_balanced, gain_bounded. lra. }
  pose proof (through_the_medians seen best j Possible Best J) as Triangle. rewrite Length in Triangle.
  specialize (All j (proj2 (in_below _ _) J)). rewrite Score in Own, All by assumption.
  unfold total in *. rewrite sum_minus, sum_constant, moves_length, Length in Gains.
  pose proof (smallest_le n scores best Best) as Least.
  unfold are_good_scores, smallest in *. fold j in Least |- *.
  assert (Drift : scores best <= OPT + median_drift (INR n) (INR s) delta).
  { apply (Rmult_le_reg_l (INR s)); [lra |]. unfold median_drift. lra. }
  repeat split; [assumption | | lra].
  apply Rle_trans with (1 := through_the_best Valid _ (candidate_valid Valid j J)).
  apply (Rmult_le_reg_l (INR s)); [lra |]. apply (Rmult_le_compat_l (INR s)) in Least; [| lra].
  unfold allowed, eps. cbn [of_medians promise factor epsilon]. unfold median_drift. lra.
Qed.

Lemma expect_round state g :
  expect (medians_round n eta state) g = expect (look state) (fun seen => g (advance n s state seen)).
Proof.
  unfold medians_round, look, two_profiles.
  do 3 (rewrite !expect_go_on; apply mean_ext; intros ?). reflexivity.
Qed.

Lemma mostly_good_scores : mostly (median_scores n eta s) are_good_scores.
Proof.
  pose proof (probably_given Valid _ _ _ _ _ _ (always_history _ _ _ _ Sees Stays s _ Start)
                probably_typical (Rle_refl _) typical_scores_are_good) as Good%(probably_iff Valid).
  unfold mostly, chance, median_scores. now rewrite expect_go_on, (expect_in_rounds _ _ _ _ _ expect_round).
Qed.
End Task.

Theorem weighted_medians_holds : weighted_medians_statement.
Proof. exact @mostly_good_scores. Qed.

Theorem weighted_medians_cost_holds : weighted_medians_cost_statement.
Proof. exact @keeps_to_its_cost. Qed.
