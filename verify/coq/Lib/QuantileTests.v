(* Quantiles of the candidates' masses at one outcome, and the tests that they give. *)

From Spec Require Export Weights.
From Proofs Require Export Variation.

Section Outcome.
Context {X : Type}.
Variables (n : nat) (H : nat -> X -> R) (w : nat -> R) (x : X).
Hypothesis weights : distribution n w.
Hypothesis nonneg : forall i, (i < n)%nat -> 0 <= H i x.

Notation under := (weight_under n H w x).
Notation up_to := (weight_up_to n H w x).
Notation values := (profile n H x).

Lemma in_profile i : (i < n)%nat -> In (H i x) values.
Proof. intros I. now apply (in_map (fun i => H i x)), in_below. Qed.

Lemma profile_nonneg v : In v values -> 0 <= v.
Proof. intros (i & <- & I%in_below)%in_map_iff. auto. Qed.

Lemma least_of_profile passes : In (least values passes) values.
Proof.
  apply least_in; [eapply member_nonempty, in_profile, some_outcome, weights
      | apply profile_nonneg].
Qed.

Lemma up_to_the_top v : (forall v', In v' values -> v' <= v) -> up_to v = 1.
Proof.
  intros Top. destruct weights as [_ <-]. apply sum_ext. intros i I%in_below%in_profile%Top.
  compare_all; lra.
Qed.

(* What lies under v lies at or under the next value down. *)
Lemma under_at_most tau v : 0 <= tau -> (forall v', In v' values -> v' < v -> up_to v' <= tau) ->
  under v <= tau.
Proof.
  intros Tau Lower. destruct (classic (exists v', In v' values /\ v' < v)) as [Some | None].
  - destruct (greatest_such values (fun v => v) _ Some) as (next & Value & Less & Greatest).
    apply Rle_trans with (2 := Lower next Value Less), mass_le; [apply weights |].
    intros i I. rewrite less_true, at_most_true. auto using in_profile.
  - apply Rle_trans with (sum (below n) (fun _ => 0)); [| rewrite sum_constant; lra].
    apply sum_le. intros i I%in_below%in_profile. on_reals. compare_all; [exfalso; eauto | lra].
Qed.

Definition is_quantile tau u := 0 <= u /\ under u <= tau <= up_to u.

Lemma low_is_quantile tau : 0 <= tau <= 1 -> is_quantile tau (low_quantile n H w tau x).
Proof.
  intros Tau. unfold low_quantile. set (passes v := at_most tau (up_to v)). repeat split.
  - apply profile_nonneg, least_of_profile.
  - apply under_at_most; [lra |].
    intros v Value Fails%(below_least_fails _ _ _ Value)%at_most_false. lra.
  - destruct (least_passes_or_is_top values passes) as [Passes%at_most_true | ->%up_to_the_top];
      lra.
Qed.

Lemma high_is_above tau : let u := high_quantile n H w tau x in
  tau < up_to u \/ forall v, In v values -> v <= u.
Proof.
  cbv zeta. rewrite <- less_true.
  apply (least_passes_or_is_top values (fun v => less tau (up_to v))).
Qed.

Lemma high_is_quantile tau : 0 <= tau <= 1 -> is_quantile tau (high_quantile n H w tau x).
Proof.
  intros Tau. repeat split.
  - apply profile_nonneg, least_of_profile.
  - apply under_at_most; [lra |].
    now intros v Value Fails%(below_least_fails _ _ _ Value)%less_false.
  - destruct (high_is_above tau) as [Passes | ->%up_to_the_top]; lra.
Qed.

Lemma between_quantiles tau a u b : is_quantile tau a -> is_quantile tau b -> a <= u <= b ->
  is_quantile tau u.
Proof.
  intros (Nonneg & _ & Reached) (_ & Few & _) Between. repeat split; [lra | |].
  - apply Rle_trans with (2 := Few), mass_le; [apply weights |]. intros i _.
    rewrite !less_true. lra.
  - apply Rle_trans with (1 := Reached), mass_le; [apply weights |].
    intros i _. rewrite !at_most_true. lra.
Qed.

(* Markov's inequality: the weight that is not under u adds at least u to the mean. *)
Lemma quantile_within_mean tau u : is_quantile tau u -> u * (1 - tau) <= mix n w H x.
Proof.
  intros (Nonneg & Few & _). apply Rle_trans with (u * (sum (below n) w - under u)).
  { destruct weights as [_ ->]. nra. }
  unfold weight_under, mass. rewrite <- sum_minus, <- sum_scale. apply sum_le. intros i I%in_below.
  pose proof (proj1 weights i I) as Weight. specialize (nonneg i I). on_reals. compare_all; nra.
Qed.

Variables (tau : R) (u : X -> R).
Hypothesis quantile : is_quantile tau (u x).

Let tie := (tau - under (u x)) / (up_to (u x) - under (u x)).

Lemma tie_share : 0 <= tie <= 1 /\ tie * (up_to (u x) - under (u x)) = tau - under (u x).
Proof. destruct quantile. apply ratio_within; lra. Qed.

Lemma test_range i : 0 <= test n H w tau u i x <= 1.
Proof. pose proof tie_share. unfold test. on_reals. fold tie. compare_all; lra. Qed.

Lemma test_mean : sum (below n) (fun i => w i * test n H w tau u i x) = tau.
Proof.
  transitivity (under (u x) + tie * (up_to (u x) - under (u x))); [| pose proof tie_share; lra].
  unfold test. on_reals. fold tie. unfold weight_under, weight_up_to, mass.
  rewrite <- sum_minus, <- sum_scale, <- sum_add. apply sum_ext. intros i _.
  on_reals. compare_all; lra.
Qed.
End Outcome.

(* Each test attains its candidate's distance from u, even if u is no distribution. *)
Lemma test_attains n d H w tau u i :
  sum (below d) (fun x => u x * test n H w tau u i x) - sum (below d) (fun x =>
      H i x * test n H w tau u i x)
  = TV d u (H i) + (sum (below d) u - sum (below d) (H i)) / 2.
Proof.
  rewrite TV_eq, <- !sum_minus, <- !sum_div, <- sum_add. apply sum_ext. intros x _.
  unfold test. on_reals. compare_all; try (split_Rabs; lra).
  replace (u x) with (H i x) by lra. split_Rabs; lra.
Qed.
