(* The minimum loss-weight estimate. *)

From Proofs Require Export Matches AllPairs.

Section Task.
Context {task : Task} (Valid : valid) {w apart : nat -> nat -> R} {bound slack : R}
  (Oracle : is_oracle w apart bound slack).

Definition least_loss_weight := argmin (below n) (loss_weight n w apart).

Lemma loss_weight_of_the_best : loss_weight n w apart best <= 2 * (OPT + bound).
Proof.
  pose proof (max_of_the_best Valid Oracle).
  pose proof (largest_nonneg (below n) (fun i => w i best)).
  unfold max_semi_distance in *. apply largest_le; [lra |].
  intros i I%in_below. unfold beats. on_reals. compare_all; [lra |].
  rewrite (apart_sym Oracle) by auto using best_below. now apply (unbeaten_is_near Valid Oracle).
Qed.

(* The choice beats the best candidate, or its loss-weight covers the distance to it. *)
Lemma min_loss_weight_is_near : apart best least_loss_weight <= 2 * (OPT + bound).
Proof.
  set (j := least_loss_weight).
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  destruct (beats w j best) eqn:Match.
  - apply (unbeaten_is_near Valid Oracle); [assumption | left; now apply less_true].
  - apply Rle_trans with (2 := loss_weight_of_the_best).
    apply Rle_trans with (2 := smallest_le n _ _ (best_below Valid)).
    eapply Rle_trans; [| apply largest_above, in_below, (best_below Valid)].
    fold least_loss_weight. fold j. cbv beta. rewrite Match. lra.
Qed.

Lemma kept_tables_suffice :
  argmin (below n) (loss_weight n (kept w apart n Query) (kept w apart n Distance)) = least_loss_weight.
Proof.
  apply first_least_ext. intros j J%in_below. apply largest_ext. intros i I%in_below.
  unfold beats. now rewrite !kept_semi_distances, (kept_distances Oracle).
Qed.
End Task.

Lemma min_loss_weight_gives w apart size price : gives w apart price (min_loss_weight size)
  (argmin (below size) (loss_weight size (kept w apart size Query) (kept w apart size Distance)))
  (price_of_all size Query price + price_of_all size Distance price).
Proof.
  eapply gives_chain; [apply gives_all | | reflexivity]. eapply gives_then; [apply gives_all | reflexivity].
Qed.

Theorem min_loss_weight_cost_holds : min_loss_weight_cost_statement.
Proof.
  intros size. pose proof (prices_of_all size).
  apply asks_without_coins; intros w apart; do 2 eexists.
  all: split; [apply min_loss_weight_gives | rewrite plus_INR; lra].
Qed.

Theorem min_loss_weight_holds : min_loss_weight_statement.
Proof.
  intros task masses Valid. apply (answers_by_oracle Valid _ _ 1); [lra |]. intros gaps Oracle.
  apply (likely_gives _ _ (min_loss_weight_gives _ _ n queries)); [lra |]. rewrite (kept_tables_suffice Oracle).
  split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)]. apply (near_the_best_is_within Oracle).
  - now apply argmin_below, some_candidate.
  - apply (min_loss_weight_is_near Valid Oracle).
Qed.
