(* Densities on any domain, their distance from the truth, and the best candidate. *)

From Spec Require Export Distances.
From Proofs Require Export Laws Extremes.

Lemma supremum_spec (S : R -> Prop) top : (exists r, S r) -> (forall r, S r -> r <= top) -> is_lub S (supremum S).
Proof.
  intros Member Top. unfold supremum. destruct (is_true _) as [Has | []]; [| split; [now exists top | easy]].
  destruct (NNPP _ Has). apply proj2_sig.
Qed.

Notation integrable := (dominated all_densities).

Section Task.
Context {task : Task} (Valid : valid).

Lemma several : (2 <= n)%nat.                                Proof. apply Valid. Qed.
Lemma some_samples : (1 <= s)%nat.                           Proof. apply Valid. Qed.
Lemma delta_range : 0 < delta < 1.                           Proof. apply Valid. Qed.
Lemma base_valid : is_integral all_densities integral.       Proof. apply Valid. Qed.
Lemma candidate_valid i : (i < n)%nat -> is_density (H i).   Proof. apply Valid. Qed.
Lemma truth_valid : is_law P.                                Proof. apply integral_is_law; apply Valid. Qed.

Lemma some_candidate : (1 <= n)%nat.
Proof. pose proof several. lia. Qed.

Lemma test_bounded f : is_test f -> is_bounded f.
Proof. apply bounded_between. Qed.

Lemma density_integrable q : is_density q -> integrable q.
Proof. now intros []. Qed.

Local Hint Resolve test_bounded density_integrable bounded_of_true : dominated.

Lemma density_is_law q : is_density q -> is_law (under q).
Proof.
  intros (Integrable & Nonneg & Total). unfold under. split.
  - intros c. rewrite (mean_ext _ _ (fun x => c * q x)), (integral_scale base_valid), Total by (easy || intros; lra). lra.
  - intros c f g F%bounded_of_true G%bounded_of_true.
    rewrite <- (integral_scale base_valid), <- (integral_plus base_valid) by auto with dominated.
    apply mean_ext. intros. lra.
  - intros f g F%bounded_of_true G%bounded_of_true Less. apply (integral_le base_valid); auto with dominated.
    intros x. apply Rmult_le_compat_l; auto.
Qed.

(** The distance from the truth *)

Lemma TV_to_spec q : is_density q -> is_lub (fun r => exists f, is_test f /\ r = P f - under q f) (TV_to q).
Proof.
  intros Law%density_is_law. apply (supremum_spec _ 1).
  - eexists. exists (fun _ => 0). split; [intros x; lra | reflexivity].
  - intros r (f & Test & ->). pose proof (law_between truth_valid 0 1 f (fun x _ => Test x)).
    pose proof (law_between Law 0 1 f (fun x _ => Test x)). lra.
Qed.

Lemma TV_to_le q top : is_density q -> (forall f, is_test f -> P f - under q f <= top) -> TV_to q <= top.
Proof. intros Q Each. apply (TV_to_spec q Q). intros r (f & Test & ->). auto. Qed.

(* A test separates the truth from a density, either way, by at most their distance. *)
Lemma test_within_TV_to q f : is_density q -> is_test f -> Rabs (P f - under q f) <= TV_to q.
Proof.
  intros Q Test. pose proof (density_is_law q Q) as Law.
  assert (One : forall g, is_test g -> P g - under q g <= TV_to q) by (intros; apply (TV_to_spec q Q); eauto).
  assert (Opposite : is_test (fun x => 1 - f x)) by (intros x; specialize (Test x); lra).
  apply One in Opposite. pose proof (One f Test).
  rewrite (law_minus truth_valid), (law_minus Law), (law_constant truth_valid), (law_constant Law) in Opposite
    by auto with dominated.
  split_Rabs; lra.
Qed.

Lemma TV_to_range q : is_density q -> 0 <= TV_to q <= 1.
Proof.
  intros Q. split.
  - apply Rle_trans with (2 := test_within_TV_to q (fun _ => 0) Q ltac:(intros x; lra)), Rabs_pos.
  - apply TV_to_le; [assumption |]. intros f Test. pose proof (law_between truth_valid 0 1 f (fun x _ => Test x)).
    pose proof (law_between (density_is_law q Q) 0 1 f (fun x _ => Test x)). lra.
Qed.

(** The distance between two functions, which need not be densities *)

Lemma TV_between_sym p q : TV_between p q = TV_between q p.
Proof. unfold TV_between. f_equal. apply mean_ext. intros. apply Rabs_minus_sym. Qed.

Lemma TV_between_triangle p q r : integrable p -> integrable q -> integrable r ->
  TV_between p r <= TV_between p q + TV_between q r.
Proof.
  intros. apply div_le_iff; [lra |].
  apply Rle_trans with (integral (fun x => Rabs (p x - q x) + Rabs (q x - r x))).
  - apply (integral_le base_valid); auto with dominated. intros. split_Rabs; lra.
  - rewrite (integral_plus base_valid) by auto with dominated. unfold TV_between. lra.
Qed.

(* The mass by which p exceeds q. *)
Lemma excess_eq p q : integrable p -> integrable q ->
  integral (fun x => Rmax (p x - q x) 0) = TV_between p q + (integral p - integral q) / 2.
Proof.
  intros. rewrite (mean_ext _ _ (fun x => (Rabs (p x - q x) + (p x - q x)) / 2)).
  - rewrite (integral_div base_valid), (integral_plus base_valid), (integral_minus base_valid) by auto with dominated.
    unfold TV_between. lra.
  - intros x. apply Rmax_case_strong; split_Rabs; lra.
Qed.

Lemma under_minus p q f : integrable p -> integrable q -> is_bounded f ->
  under p f - under q f = integral (fun x => (p x - q x) * f x).
Proof.
  intros. unfold under. rewrite <- (integral_minus base_valid) by auto with dominated. apply mean_ext. intros. lra.
Qed.

Lemma test_within_TV_between p q f : is_density p -> is_density q -> is_test f -> under p f - under q f <= TV_between p q.
Proof.
  intros (First & _ & One) (Second & _ & Other) Test. pose proof (excess_eq p q First Second) as Excess.
  rewrite under_minus by auto with dominated. apply Rle_trans with (integral (fun x => Rmax (p x - q x) 0)); [| lra].
  apply (integral_le base_valid); auto with dominated. intros x. specialize (Test x). apply Rmax_case_strong; nra.
Qed.

(* A test that is 1 where p is above q, and 0 where it is below, attains the excess. *)
Lemma test_attains_excess p q f : integrable p -> integrable q -> is_test f ->
  (forall x, (q x < p x -> f x = 1) /\ (p x < q x -> f x = 0)) ->
  under p f - under q f = TV_between p q + (integral p - integral q) / 2.
Proof.
  intros First Second Test Sides. rewrite under_minus, <- excess_eq by auto with dominated.
  apply mean_ext. intros x. destruct (Sides x) as [Above Below].
  destruct (Rtotal_order (p x) (q x)) as [Less | [Same | More]].
  - rewrite Below, Rmax_right; lra.
  - rewrite Same, Rmax_right; lra.
  - rewrite Above, Rmax_left; lra.
Qed.

Lemma TV_to_triangle p q : is_density p -> is_density q -> TV_to q <= TV_to p + TV_between p q.
Proof.
  intros First Second. apply TV_to_le; [assumption |]. intros f Test.
  pose proof (test_within_TV_to p f First Test). pose proof (test_within_TV_between p q f First Second Test).
  split_Rabs; lra.
Qed.

(** Mixtures *)

Section Mixture.
Variable q : nat -> R.
Hypothesis weights : distribution n q.

Lemma under_mix f : is_bounded f -> under (mix n q H) f = sum (below n) (fun i => q i * under (H i) f).
Proof.
  intros F. unfold under. rewrite (mean_ext _ _ (fun x => sum (below n) (fun i => q i * (H i x * f x)))).
  - rewrite (integral_sum base_valid) by (intros i I%in_below%candidate_valid; auto with dominated).
    apply sum_ext. intros i I%in_below%candidate_valid. apply (integral_scale base_valid). auto with dominated.
  - intros x. unfold mix. on_reals. rewrite <- sum_scale_right. apply sum_ext. intros. lra.
Qed.

Lemma mix_is_density : is_density (mix n q H).
Proof.
  repeat split.
  - apply (dominated_sum _ _ (fun i x => q i * H i x)). intros i I%in_below%candidate_valid. auto with dominated.
  - intros x. apply sum_nonneg. intros i I%in_below. apply Rmult_le_pos; [now apply weights | now apply candidate_valid].
  - transitivity (under (mix n q H) (fun _ => 1)); [apply (mean_ext integral); intros; lra |].
    rewrite under_mix by auto with dominated. rewrite <- (proj2 weights) at 1. apply sum_ext.
    intros i I%in_below%candidate_valid%density_is_law. rewrite (law_constant I). lra.
Qed.

Lemma TV_to_convex : TV_to (mix n q H) <= sum (below n) (fun i => q i * TV_to (H i)).
Proof.
  apply TV_to_le; [apply mix_is_density |]. intros f Test. rewrite under_mix by auto with dominated.
  rewrite <- (Rmult_1_l (P f)), <- (proj2 weights), <- sum_scale_right, <- sum_minus. apply sum_le. intros i I%in_below.
  pose proof (test_within_TV_to _ f (candidate_valid i I) Test). pose proof (proj1 weights i I). split_Rabs; nra.
Qed.
End Mixture.

(** The paper's index * *)

Definition best := argmin (below n) (fun i => TV_to (H i)).

Lemma best_below : (best < n)%nat.
Proof. apply argmin_below, some_candidate. Qed.

Lemma OPT_nonneg : 0 <= OPT.
Proof. apply TV_to_range, candidate_valid, best_below. Qed.

Lemma through_the_best q : is_density q -> TV_to q <= OPT + TV_between (H best) q.
Proof. apply TV_to_triangle, candidate_valid, best_below. Qed.
End Task.

#[export] Hint Resolve test_bounded density_integrable : dominated.
