(* The minimum loss-weight estimate. *)

From Proofs Require Export Matches.

Section Task.
Context {task : Task} (Valid : valid) {w : nat -> nat -> R} {bound :
  R} (Oracle : is_oracle w bound).

Lemma loss_weight_of_the_best : loss_weight n w distance best <= 2 * (OPT + bound).
Proof.
  pose proof (max_of_the_best Valid Oracle).
  pose proof (largest_nonneg (below n) (fun i => w i best)).
  unfold max_semi_distance in *. apply largest_le; [lra |].
  intros i I%in_below. unfold beats. on_reals. compare_all; [lra |].
  unfold distance. rewrite TV_sym. now apply (unbeaten_is_near Valid Oracle).
Qed.

(* The choice beats the best candidate, or its loss-weight covers the distance to it. *)
Lemma min_loss_weight_is_near : distance best (min_loss_weight n w distance) <= 2 * (OPT + bound).
Proof.
  set (j := min_loss_weight n w distance).
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  destruct (beats w j best) eqn:Match.
  - apply (unbeaten_is_near Valid Oracle); [assumption | left; now apply less_true].
  - apply Rle_trans with (2 := loss_weight_of_the_best).
    apply Rle_trans with (2 := smallest_le n _ _ (best_below Valid)).
    eapply Rle_trans; [| apply largest_above, in_below, (best_below Valid)].
    fold (min_loss_weight n w distance). fold j. cbv beta. rewrite Match. lra.
Qed.
End Task.

Theorem min_loss_weight_holds : min_loss_weight_statement.
Proof.
  intros task Valid. apply (mostly_by_oracle Valid). intros xs Oracle.
  split; [| now apply oracle_bounds_opt]. apply near_the_best_is_within.
  - now apply argmin_below, some_candidate.
  - now apply min_loss_weight_is_near.
Qed.
