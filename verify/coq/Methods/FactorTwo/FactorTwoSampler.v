(* A try of the sampler gives an outcome with a density in proportion to v. *)

From Proofs Require Export FactorTwoOutput FactorTwoCost.

Lemma if_empty {A B} (l : list A) (a b : B) (p : B -> Prop) : (l = [] -> p a) -> (l <> [] -> p b) -> p (if l then a else b).
Proof. destruct l; auto with datatypes. Qed.

Section Task.
Context {task : Task} (Valid : valid).
Variables (c kappa : R) (rounds : list (@Round R)).
Hypotheses (Share : 0 < c < 1) (Floor : 0 < kappa) (Played : forall r, In r rounds -> is_round n c r).

Let Weak : 0 <= c < 1. Proof. lra. Qed.
Let Base := base_valid Valid.
Let Even := uniform_distribution n (some_candidate Valid).
Let W := sum rounds heads.
Let J := sum rounds (fun r => 1 - heads r).
Let round t := nth t rounds (fun _ => 0, 0).

(* The spec's J/W + κ. *)
Definition try_scale := J / W + kappa.

Lemma totals_positive : rounds <> [] -> 0 < W /\ 0 < J.
Proof.
  intros Some. assert (First : In (round O) rounds) by (apply nth_In; destruct rounds; [easy | simpl; lia]).
  pose proof (heads_spec n c Weak _ (Played _ First)) as Heads.
  split; (eapply Rlt_le_trans; [| apply sum_member with (2 := First)]); cbv beta; try lra.
  all: intros r Each%Played%(heads_spec n c Weak); lra.
Qed.

(* Tails is at most 1/γ times as likely as heads. *)
Lemma try_scale_range : kappa <= try_scale <= 1 / (1 - c) + kappa.
Proof.
  enough (0 <= J / W <= 1 / (1 - c)) by (unfold try_scale; lra).
  apply ratio_within; [split | apply sum_nonneg, (heads_nonneg c); assumption | left; positive].
  - apply sum_nonneg. intros r Each%Played%(heads_spec n c Weak). lra.
  - unfold W. rewrite <- sum_scale. apply sum_le. intros r Round%Played.
    destruct (heads_spec n c Weak r Round) as (Balance & _ & Heads). destruct Round as [_ Level].
    enough (1 - heads r <= heads r / (1 - c)) by lra. apply le_div_iff; nra.
Qed.

Lemma even_chance : 0 <= kappa / try_scale <= 1.
Proof. pose proof try_scale_range. split; [apply div_nonneg | apply div_le_iff]; lra. Qed.

Lemma round_chances : rounds <> [] -> distribution (length rounds) (fun t => (1 - heads (round t)) / J).
Proof.
  intros [_ Positive]%totals_positive. split.
  - intros t T%(nth_In rounds (fun _ => 0, 0))%Played%(heads_spec n c Weak). apply div_nonneg; unfold round; lra.
  - rewrite sum_div. unfold round. rewrite (sum_by_index rounds _ (fun r => 1 - heads r)). fold J. field. lra.
Qed.

Section Test.
Variable f : X -> R.
Hypothesis Bounded : is_bounded f.
Let on_success (z : option X) := match z with Some x => f x | None => 0 end.

Lemma under_raised : under (raised kappa rounds) f
  = sum rounds (fun r => heads r * under (quantile_at r) f) / W + kappa * under (mix n (fun _ => 1 / INR n) H) f.
Proof.
  pose proof (mix_is_density Valid _ Even) as Mix.
  assert (Each : forall r, In r rounds -> integrable (quantile_at r)) by eauto using quantile_integrable.
  unfold under. erewrite sum_ext by (intros r Round; symmetry; apply (integral_scale Base); auto with dominated).
  rewrite <- (integral_sum Base), <- (integral_div Base), <- (integral_scale Base), <- (integral_plus Base)
    by auto 7 with dominated.
  apply mean_ext. intros x. rewrite raised_eq. unfold mean_quantile. fold W.
  rewrite <- (sum_ext _ _ _ (fun r _ => Rmult_assoc _ _ (f x))), sum_scale_right. lra.
Qed.

Lemma try_in_round r : In r rounds ->
  (1 - heads r) * expect (kept <<- kept_draw n r; Finish (match kept with Some (z, _) => Some z | None => None end))
                    on_success
  = heads r * under (quantile_at r) f.
Proof.
  intros Round%Played. rewrite expect_go_on, (expect_kept_draw Valid c Weak r Round) by exact Bounded.
  cbn [expect on_success]. rewrite (mean_ext (under _) _ f) by (intros; lra).
  rewrite (proj1 (heads_spec n c Weak r Round)) at 2. lra.
Qed.

Lemma expect_two_try : expect (two_try n kappa rounds) on_success = under (raised kappa rounds) f / try_scale.
Proof.
  assert (Evenly : expect (z <<- draw_by n (fun _ => 1 / INR n); Finish (Some z)) on_success
                   = under (mix n (fun _ => 1 / INR n) H) f) by (rewrite expect_go_on; now apply expect_draw_by).
  rewrite under_raised. unfold two_try. on_reals. fold J W try_scale. apply if_empty; intros Rounds.
  - rewrite Evenly. unfold try_scale, J. rewrite Rounds, !sum_nil. unfold Rdiv. rewrite !Rmult_0_l. field. lra.
  - destruct (totals_positive Rounds) as [Heads Tails].
    rewrite expect_go_on, expect_flip, E_toss, Evenly by exact even_chance.
    rewrite expect_go_on, expect_flip, E_draw by exact (round_chances Rounds).
    rewrite <- (sum_by_index rounds (fun _ => 0, 0)).
    rewrite (sum_ext _ _ (fun t => heads (round t) * under (quantile_at (round t)) f / J)), sum_div.
    + unfold try_scale, round. field. repeat split; nra.
    + intros t T%in_below. rewrite <- try_in_round by now apply nth_In. unfold round. lra.
Qed.
End Test.

Lemma two_try_uses : uses_at_most (X := X) n (two_try n kappa rounds) 0 1 (INR n).
Proof.
  assert (Evenly : uses_at_most (X := X) n (z <<- draw_by n (fun _ => 1 / INR n); Finish (Some z)) 0 1 (INR n)).
  { eapply spends_at_most; [apply spends_draw_by, Even | lra | lra | apply pos_INR]. }
  unfold two_try. on_reals. fold J W try_scale. apply if_empty; intros Rounds; [exact Evenly |].
  split; [exact (coin_distribution _ even_chance) |]. intros [| tails] _; [exact Evenly |].
  split; [exact (round_chances Rounds) |]. intros t T.
  eapply spends_at_most; [now apply (spends_kept_draw n c Weak), Played, nth_In | lra ..].
Qed.

Let success := chance (two_try n kappa rounds) (fun z : option X => z <> None).

Lemma success_eq : success = integral (raised kappa rounds) / try_scale.
Proof.
  unfold success. rewrite chance_eq, (mean_ext _ _ (fun z => match z with Some _ => 1 | None => 0 end)).
  - rewrite (expect_two_try (fun _ => 1)) by auto with dominated. f_equal. apply (mean_ext integral). intros. lra.
  - intros [z |]; decide_events; try easy. now assert (Some z <> None) by easy.
Qed.

Lemma success_at_least mass : 0 <= mass <= integral (raised kappa rounds) -> mass / (1 / (1 - c) + kappa) <= success.
Proof.
  intros Mass. pose proof try_scale_range as Scale. rewrite success_eq.
  apply Rmult_le_compat; [| left; apply Rinv_0_lt_compat | | apply Rinv_le_contravar]; lra.
Qed.

Lemma try_is_exact f : is_bounded f ->
  expect (two_try n kappa rounds) (fun z => match z with Some x => f x | None => 0 end)
  = success * under (fun x => raised kappa rounds x / integral (raised kappa rounds)) f.
Proof.
  intros Bounded. pose proof try_scale_range as Scale.
  destruct (raised_spec Valid c kappa rounds) as (Raised & _ & Total & Mass); try assumption.
  rewrite expect_two_try, success_eq by assumption. unfold under. set (v := raised _ _) in *.
  rewrite (mean_ext integral (fun x => v x / _ * f x) (fun x => v x * f x / integral v)) by (intros; lra).
  rewrite (integral_div Base) by auto with dominated. field. lra.
Qed.
End Task.
