(* The minimum loss-weight estimate, and what a match says of the best candidate. *)

From Proofs Require Export Accuracy.

Section Task.
Context {task : Task} (Valid : valid) {w : nat -> nat -> R} {bound :
  R} (Oracle : is_oracle w bound).

(* Whoever has no larger error than the best candidate, on their common set, is near it. *)
Lemma unbeaten_is_near j : (j < n)%nat -> w best j <= w j best ->
  distance best j <= 2 * (OPT + bound).
Proof.
  intros J Unbeaten. pose proof (covers _ _ Oracle best j (best_below Valid) J).
  pose proof (into_the_best _ _ Oracle j J). lra.
Qed.

Lemma loss_weight_of_the_best : loss_weight n w distance best <= 2 * (OPT + bound).
Proof.
  pose proof (max_of_the_best Valid Oracle).
  pose proof (largest_nonneg (below n) (fun i => w i best)).
  unfold max_semi_distance in *. apply largest_le; [lra |].
  intros i I%in_below. unfold beats. on_reals. compare_all; [lra |].
  unfold distance. rewrite TV_sym. now apply unbeaten_is_near.
Qed.

(* The choice beats the best candidate, or its loss-weight covers the distance to it. *)
Lemma min_loss_weight_is_near : distance best (min_loss_weight n w distance) <= 2 * (OPT + bound).
Proof.
  set (j := min_loss_weight n w distance).
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  destruct (beats w j best) eqn:Match.
  - apply unbeaten_is_near; [assumption | left; now apply less_true].
  - apply Rle_trans with (2 := loss_weight_of_the_best).
    apply Rle_trans with (2 := smallest_le n _ _ (best_below Valid)).
    eapply Rle_trans; [| apply largest_above, in_below, (best_below Valid)].
    fold (min_loss_weight n w distance). fold j. cbv beta. rewrite Match. lra.
Qed.
End Task.

Lemma near_the_best_is_within {task : Task} j :
  (j < n)%nat -> distance best j <= 2 * (OPT + e delta) -> is_within on_own_sets j.
Proof.
  intros J Near. pose proof (through_the_best (H j)). split; [assumption |].
  unfold distance in *. spell_out. lra.
Qed.

Theorem min_loss_weight_holds : min_loss_weight_statement.
Proof.
  intros task Valid. apply (mostly_by_oracle Valid). intros xs Oracle.
  split; [| now apply oracle_bounds_opt]. apply near_the_best_is_within.
  - now apply argmin_below, some_candidate.
  - now apply min_loss_weight_is_near.
Qed.
