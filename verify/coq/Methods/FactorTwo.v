(* factor-two: Q is within 2·OPT + ε, its sampler is exact, and the rounds are few. *)

From Proofs Require Export FactorTwoFormulas FactorTwoStopping FactorTwoSampler.

Section Task.
Context {task : Task} (Valid : valid).

Let Several := INR_at_least_two _ (several Valid).
Let Risk := delta_range Valid.

Lemma count_positive : 0 < INR s.
Proof. pose proof (INR_positive _ (some_samples Valid)). lra. Qed.

Let q := odds (INR n) (INR s) delta.
Let r := two_drift (INR n) (INR s) delta.
Let c := 1 - gamma.

Lemma gamma_range : 0 < gamma <= 1 / 2 /\ gamma <= r.
Proof. exact (margin_range _ _ _ Several count_positive Risk). Qed.

Lemma share_range : 0 < c < 1.
Proof. pose proof gamma_range. unfold c. lra. Qed.

Lemma share_weak : 0 <= c < 1.
Proof. pose proof share_range. lra. Qed.

Lemma floor_positive : 0 < gamma / 2.
Proof. pose proof gamma_range. lra. Qed.

Definition are_rounds rounds := forall round, In round rounds -> is_round n c round.

Lemma always_played : always two_run are_rounds.
Proof.
  apply always_weaken with (p := Forall (is_round n c)); [| intros rounds; exact (proj1 (Forall_forall _ _))].
  apply (always_rounds Valid q c (sqrt_pos _) share_weak); [apply even_weights, (some_candidate Valid) | constructor].
Qed.

(** Both losses of the mean quantile are small *)

Definition has_small_losses rounds :=
  loss 0 (mean_quantile rounds) <= OPT + r /\ loss c (mean_quantile rounds) <= OPT + r.

Section Enough.
Hypothesis Enough : has_enough (INR n) (INR s) delta.
Let S := sure_total (INR s) delta.
Let Odds := odds_spec _ _ _ Several count_positive Risk (proj1 Enough).

(* Each of T rounds adds at least γ/(1 + γ). *)
Lemma all_rounds_suffice rounds : are_rounds rounds -> length rounds = two_limit -> S <= sum rounds heads.
Proof.
  intros Played All. pose proof gamma_range as Margin.
  destruct (limit_bounds _ _ _ Several count_positive Risk Enough) as [Limit _]. fold S gamma two_limit in Limit.
  apply Rle_trans with (sum rounds (fun _ => (1 - c) / (2 - c))).
  - rewrite sum_constant, All. apply div_le_iff in Limit; [| lra].
    replace (_ * _) with (INR two_limit * gamma / (1 + gamma)) by (unfold c; field; lra). apply le_div_iff; lra.
  - apply sum_le. intros round Round%Played. now apply (heads_spec n c share_weak).
Qed.

(* L/λ is 2·S·q·(1 + q), which is small beside a total of at least S. *)
Lemma small_mean_loss o rounds : 0 <= o <= 1 -> are_rounds rounds -> S <= sum rounds heads ->
  q / (1 + q) * sum rounds (fun round => heads round * descent q o round) <= ln (6 * INR n / delta) ->
  loss o (mean_quantile rounds) <= OPT + r.
Proof.
  intros Offset Played Many. destruct Odds as (Total & Positive & ->). pose proof (proj2 Enough) as Small.
  fold q S in Total, Positive, Small |- *.
  pose proof (loss_of_the_mean Valid c rounds share_range Played o Offset ltac:(lra)) as Convex.
  rewrite (sum_ext _ _ (fun round =>
    (1 - q) * (heads round * loss o (quantile_at round)) - ((1 - q) * OPT + 2 * q) * heads round))
    by (intros; unfold descent; lra).
  rewrite sum_minus, !sum_scale. set (W := sum rounds heads) in *.
  replace (2 * S * (q * q)) with (q / (1 + q) * (2 * q * (1 + q) * S)) by (field; lra).
  intros Descent%Rmult_le_reg_l; [| positive].
  assert (Drift : (1 - q) * r = 2 * q * (2 + q)).
  { unfold r. rewrite (proj1 (with_enough _ _ _ Enough)). fold q. field. lra. }
  pose proof (Rmult_le_compat_l (2 * q * (1 + q)) _ _ ltac:(nra) Many) as Log.
  apply (Rmult_le_compat_l (1 - q)) in Convex; [| lra].
  apply (f_equal (Rmult W)) in Drift. apply (Rmult_le_reg_l ((1 - q) * W)); [positive | lra].
Qed.

(* Each of three potentials takes a third of δ. *)
Lemma small_losses_with_enough : probably delta two_run has_small_losses.
Proof.
  pose proof (best_below Valid) as Best. pose proof share_range as Share.
  assert (Small : 0 < q < 1) by (split; [apply Odds | apply Enough]).
  destruct (shortfall_spec _ _ count_positive Risk) as [Positive Square].
  pose proof (probably_small_descent Valid q c (sqrt_pos _) share_weak) as Descent.
  eapply (probably_given Valid); [exact always_played | | |].
  - apply (probably_both Valid); [| apply (probably_both Valid)].
    + exact (probably_many_heads Valid q c (sqrt_pos _) share_weak _ two_limit (conj Positive (proj1 Enough)) Square).
    + apply (Descent 0 best); auto using gain_of_a; lra || lia.
    + apply (Descent c (n + best)%nat); auto using gain_of_b; lra || lia.
  - lra.
  - intros rounds Played (Heads & A & B).
    assert (Many : S <= sum rounds heads) by (destruct Heads; auto using all_rounds_suffice).
    split; apply small_mean_loss; assumption || lra.
Qed.
End Enough.

Lemma no_rounds : ~ has_enough (INR n) (INR s) delta -> two_run = Finish [] /\ r = 1 /\ eps of_factor_two = 1.
Proof.
  intros (Drift & Limit & Error)%with_too_few.
  unfold two_run, two_limit. now rewrite Limit.
Qed.

(* With no rounds the mean quantile is 0, and its loss is the offset. *)
Lemma loss_of_nothing o : loss o (mean_quantile []) = o.
Proof.
  destruct (candidate_valid Valid _ (best_below Valid)) as (Density & Nonneg & Whole).
  unfold loss. rewrite (mean_ext _ _ (fun x => o * H best x)), (integral_scale (base_valid Valid)), Whole; [lra | easy |].
  intros x. specialize (Nonneg x). unfold price, mean_quantile. rewrite sum_nil, Rmax_right, Rmax_left; lra.
Qed.

Lemma probably_small_losses : probably delta two_run has_small_losses.
Proof.
  destruct (classic (has_enough (INR n) (INR s) delta)) as [Enough | (-> & Drift & _)%no_rounds].
  - now apply small_losses_with_enough.
  - apply (always_probably Valid); [lra |]. pose proof (OPT_nonneg Valid). pose proof share_range.
    split; rewrite loss_of_nothing; lra.
Qed.

(** The output *)

(* Unless the guarantee is trivial, OPT is below (1 − ε)/2, and ε covers both sides. *)
Lemma within_epsilon : allowed of_factor_two < 1 ->
  r + gamma / 2 <= eps of_factor_two /\ (OPT + r) / c <= OPT + eps of_factor_two.
Proof.
  pose proof gamma_range as Margin. pose proof (OPT_nonneg Valid) as Opt.
  unfold allowed, eps. cbn [of_factor_two promise factor epsilon]. fold r gamma.
  apply Rmin_case; [intros Small | lra]. set (e := _ / (2 - gamma)) in *.
  assert (Error : e * (2 - gamma) = 2 * r + gamma) by (unfold e; field; lra).
  split; [nra |]. unfold c. apply div_le_iff; nra.
Qed.

Section Rounds.
Variable rounds : list (@Round R).
Hypothesis Played : are_rounds rounds.
Let Q := two_output rounds.

Lemma two_output_is_density : is_density Q.
Proof. exact (output_is_density Valid c _ rounds share_range floor_positive Played). Qed.

Lemma success_from_mass mass : 0 <= mass <= integral (raised (gamma / 2) rounds) ->
  2 * gamma * mass / (2 + gamma ^ 2) <= success rounds.
Proof.
  intros Mass%(success_at_least Valid c _ rounds share_range floor_positive Played). pose proof gamma_range.
  apply Rle_trans with (2 := Mass). right. unfold c. field. nra.
Qed.

Hypothesis Small : has_small_losses rounds.
Let Near := output_near_the_best Valid c _ rounds share_range floor_positive Played _ (proj1 Small) (proj2 Small).

Lemma two_output_is_near : TV_to Q <= allowed of_factor_two.
Proof.
  destruct (Rlt_dec (allowed of_factor_two) 1) as [[Over Under]%within_epsilon | Trivial].
  - apply Rle_trans with (1 := through_the_best Valid Q two_output_is_density).
    enough (TV_between (H best) Q <= OPT + eps of_factor_two)
      by (change (allowed _) with (2 * OPT + eps of_factor_two); lra).
    apply Rle_trans with (1 := proj1 Near), Rmax_lub; lra.
  - pose proof (TV_to_range Valid Q two_output_is_density). lra.
Qed.

Lemma two_output_bounds_opt : let nearest := smallest (below n) (fun i => TV_between Q (H i)) in
  Rmin (nearest - gamma / 2) (c * nearest) - r <= OPT.
Proof.
  intros nearest. pose proof share_range as Share.
  assert (Least : nearest <= TV_between (H best) Q).
  { rewrite TV_between_sym. apply (smallest_le n (fun i => TV_between Q (H i))), (best_below Valid). }
  destruct (proj1 (Rmax_Rle _ _ _) (Rle_trans _ _ _ Least (proj1 Near))) as [Over | Under].
  - pose proof (Rmin_l (nearest - gamma / 2) (c * nearest)). lra.
  - pose proof (Rmin_r (nearest - gamma / 2) (c * nearest)). rewrite le_div_iff in Under; lra.
Qed.

Lemma success_is_frequent :
  allowed of_factor_two < 1 -> gamma * (1 - eps of_factor_two) / (2 + gamma ^ 2) <= success rounds.
Proof.
  intros Useful. destruct (within_epsilon Useful) as [_ Under]. pose proof (proj2 Near) as Mass.
  pose proof (OPT_nonneg Valid) as Opt. change (2 * OPT + eps of_factor_two < 1) in Useful.
  eapply Rle_trans; [| apply (success_from_mass ((1 - eps of_factor_two) / 2))]; lra.
Qed.
End Rounds.

Lemma mostly_by_losses (good : _ -> Prop) :
  (forall rounds, are_rounds rounds -> has_small_losses rounds -> good rounds) -> mostly two_run good.
Proof.
  intros Good. apply (probably_iff Valid).
  exact (probably_given Valid _ _ _ _ _ _ always_played probably_small_losses (Rle_refl _) Good).
Qed.

Lemma surely_by_rounds (good : _ -> Prop) : (forall rounds, are_rounds rounds -> good rounds) -> chance two_run good = 1.
Proof.
  intros Good. rewrite chance_eq, <- (law_constant (expect_is_law Valid two_run) 1).
  apply (expect_ext_on _ _ _ _ always_played). intros rounds Has%Good. now decide_events.
Qed.

Lemma output_of_nothing x : two_output [] x = mix n (fun _ => 1 / INR n) H x.
Proof.
  assert (Raised : forall x, raised (gamma / 2) [] x = gamma / 2 * mix n (fun _ => 1 / INR n) H x).
  { intros z. rewrite raised_eq. unfold mean_quantile. rewrite sum_nil. lra. }
  destruct (mix_is_density Valid _ (uniform_distribution n (some_candidate Valid))) as (Mix & _ & Total).
  change (two_output [] x) with (raised (gamma / 2) [] x / integral (raised (gamma / 2) [])).
  rewrite (mean_ext _ _ _ Raised), Raised, (integral_scale (base_valid Valid)), Total by assumption.
  pose proof gamma_range. field. lra.
Qed.
End Task.

Theorem factor_two_holds : factor_two_statement.
Proof.
  intros task Valid. apply (mostly_by_losses Valid). intros rounds Played Small. split; [| split].
  - now apply two_output_is_density.
  - now apply two_output_is_near.
  - now apply two_output_bounds_opt.
Qed.

Theorem factor_two_few_holds : factor_two_few_statement.
Proof. intros task Valid (Run & _ & Error)%(no_rounds Valid). auto using output_of_nothing. Qed.

Theorem factor_two_sampler_holds : factor_two_sampler_statement.
Proof.
  intros task Valid. pose proof (share_range Valid) as Share. pose proof (floor_positive Valid) as Floor. split.
  - apply (surely_by_rounds Valid). intros rounds Played. split; [| split].
    + exact (two_try_uses Valid _ _ rounds Share Floor Played).
    + destruct (raised_spec Valid _ _ rounds Share Floor Played) as (_ & _ & Total & Mass).
      eapply Rle_trans; [| apply (success_from_mass Valid rounds Played (gamma / 2))]; lra.
    + exact (try_is_exact Valid _ _ rounds Share Floor Played).
  - apply (mostly_by_losses Valid), (success_is_frequent Valid).
Qed.

Theorem factor_two_cost_holds : factor_two_cost_statement.
Proof.
  intros task Valid. apply (two_rounds_use n _ (share_weak Valid)).
  - apply step_range, sqrt_pos.
  - apply even_weights, (some_candidate Valid).
Qed.

Theorem factor_two_rate_holds : factor_two_rate_statement.
Proof.
  intros task Valid. apply limit_rate; auto using INR_at_least_two, several, count_positive, delta_range.
Qed.
