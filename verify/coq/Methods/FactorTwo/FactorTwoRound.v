(* The law of a round: heads gives a sample the weight p, and a kept draw has the density p·u. *)

From Proofs Require Export Rounds FactorTwoWeights.

Section Task.
Context {task : Task} (Valid : valid).

Lemma true_profile x : is_profile n (profile_at x).
Proof. intros i I. rewrite profile_at_eq by assumption. now apply (candidate_valid Valid). Qed.

Lemma mix_of_profile w x : mix n w density_in (profile_at x) = mix n w H x.
Proof. apply sum_ext. intros i I%in_below. now rewrite profile_at_eq. Qed.

Lemma expect_draw_by w f : distribution n w -> is_bounded f -> expect (draw_by n w) f = under (mix n w H) f.
Proof.
  intros Weights Bounded. unfold draw_by. rewrite expect_go_on, expect_flip, E_draw, (under_mix Valid) by assumption.
  apply sum_ext. intros i I%in_below. cbn [expect]. now rewrite Nat.mod_small.
Qed.

(* The round's u. *)
Definition quantile_at (r : @Round R) x := quantile_of n density_in r (profile_at x).

Variable c : R.
Hypothesis Share : 0 <= c < 1.

Section OneRound.
Variable r : @Round R.
Hypothesis Played : is_round n c r.

Let Keep x := keep_chance_spec n c Share r Played _ (true_profile x).

Lemma quantile_nonneg x : 0 <= quantile_at r x.
Proof. apply (two_quantile n c Share r Played), true_profile. Qed.

Lemma quantile_integrable : integrable (quantile_at r).
Proof.
  pose proof Played as [Weights%(mix_is_density Valid) Level].
  apply (dominated_between _ _ (fun x => mix n (fst r) H x / (1 - snd r))); [auto with dominated |].
  intros x. split; [apply quantile_nonneg | apply le_div_iff; [lra |]].
  destruct (Keep x) as [Range Same]. rewrite mix_of_profile in Same.
  pose proof (proj1 (proj2 Weights) x). unfold quantile_at. nra.
Qed.

(* A kept draw has the density (1 − τ)·u. *)
Lemma expect_kept_draw f : is_bounded (fun z => f (Some (z, profile_at z))) ->
  expect (kept_draw n r) f = f None + (1 - snd r) * under (quantile_at r) (fun z => f (Some (z, profile_at z)) - f None).
Proof.
  intros Bounded. set (change z := f (Some (z, profile_at z)) - f None).
  assert (Change : is_bounded change) by (unfold change; auto with dominated).
  assert (Chance : is_bounded (fun z => keep_chance n r (profile_at z))) by apply (bounded_between 0 1), Keep.
  pose proof (density_is_law Valid _ (mix_is_density Valid _ (proj1 Played))) as Law.
  unfold kept_draw. rewrite expect_go_on, (mean_ext _ _ (fun z => f None + keep_chance n r (profile_at z) * change z)).
  - rewrite expect_draw_by, (law_plus Law), (law_constant Law) by (apply Played || auto with dominated).
    unfold under. rewrite <- (integral_scale (base_valid Valid)) by auto using quantile_integrable with dominated.
    f_equal. apply mean_ext. intros z. unfold quantile_at.
    rewrite <- mix_of_profile, <- (Rmult_assoc (1 - _)), <- (proj2 (Keep z)). lra.
  - intros z. rewrite expect_go_on, expect_densities_at, expect_go_on, expect_flip, E_toss by apply Keep.
    unfold change. cbn [expect]. lra.
Qed.
End OneRound.

Variables (lambda : R) (ab : nat -> R).
Hypothesis Weights : are_weights n ab.
Let r := round_of n c ab.
Let after sigma z := moved n c lambda ab sigma (profile_at z).

Lemma expect_two_round f : is_bounded (fun z => f (false, after 1 z)) ->
  expect (two_round n c lambda ab) f
  = heads r * P (fun z => f (true, after (0 - 1) z)) + (1 - heads r) * f (false, ab)
    + heads r * under (quantile_at r) (fun z => f (false, after 1 z) - f (false, ab)).
Proof.
  intros Bounded. pose proof (round_of_weights n c Share ab Weights) as Played.
  destruct (heads_spec n c Share r Played) as (Balance & _ & Range).
  unfold two_round. fold r. rewrite expect_go_on, expect_flip, E_toss, !expect_go_on by lra.
  rewrite (expect_kept_draw r Played) by exact Bounded. cbn [expect]. on_reals.
  rewrite (mean_ext P _ (fun z => f (true, after (0 - 1) z))) by (intros; now rewrite expect_densities_at).
  rewrite Rmult_plus_distr_l, <- Rmult_assoc, <- Balance. symmetry. apply Rplus_assoc.
Qed.

Lemma always_follows : 0 <= lambda < 1 ->
  always (two_round n c lambda ab) (fun next => may_follow n lambda ab (snd next)).
Proof.
  intros Step. apply (always_go_on _ _ _ _ (always_true _)). intros [|] _.
  - intros z. apply (always_go_on _ _ _ _ (always_densities_at z)). intros h <-.
    apply moved_follows; auto using true_profile. on_reals. lra.
  - apply always_go_on with (p := fun kept => forall z h, kept = Some (z, h) -> is_profile n h).
    + apply (always_go_on _ _ _ _ (always_true _)). intros z _.
      apply (always_go_on _ _ _ _ (always_densities_at z)). intros h <-.
      apply (always_go_on _ _ _ _ (always_true _)). intros [|] _ ? ? [= _ <-]. apply true_profile.
    + intros [[z h] |] Profile; [| now apply idle_follows].
      apply moved_follows; eauto. on_reals. lra.
Qed.
End Task.
