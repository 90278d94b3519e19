(* The minimum-distance estimate. *)

From Proofs Require Export Accuracy.

Section Task.
Context {task : Task} (Valid : valid) {xs : list nat} {bound :
  R} (Accurate : all_accurate xs bound).

Let error_of := largest_gap n d H (empirical xs).

Lemma error_of_the_best : error_of best <= OPT + bound.
Proof.
  destruct Accurate as (_ & Bound & Sets). pose proof OPT_nonneg.
  apply largest_le; [lra |]. intros [i j] Pair.
  destruct (in_pairs _ _ _ Pair) as [I%in_below J%in_below].
  apply (gap_on_accurate_set Valid); [now apply best_below |].
  apply Sets; eauto using pairs_differ, below_distinct.
Qed.

(* A set and its complement give the same error, so half of the sets cover all semi-distances. *)
Lemma semi_within_error i j : (i < n)%nat -> (j < n)%nat -> w_hat xs i j <= error_of j.
Proof.
  intros I J. unfold w_hat, semi_distance.
  destruct (Nat.eqb_spec i j) as [_ | Other]; [apply largest_nonneg |].
  set (on_pair ij := gap d (H j) (empirical xs) (scheffe H (fst ij) (snd ij))).
  destruct (pairs_cover (below n) i j) as [Pair | Pair]; rewrite ?in_below; try assumption.
  - exact (largest_above _ on_pair _ Pair).
  - destruct Accurate as [Sample _].
    rewrite gap_opposite by auto using candidate_valid, empirical_valid.
    exact (largest_above _ on_pair _ Pair).
Qed.
End Task.

Theorem min_distance_holds : min_distance_statement.
Proof.
  intros task Valid. apply likely_iff, (likely_weaken _ _ _ _ _ (likely_all_accurate Valid));
    [lra |].
  intros xs Accurate. set (j := min_distance _ _ _ _).
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  pose proof (error_of_the_best Valid Accurate) as Best.
  pose proof (smallest_le n (largest_gap n d H (empirical xs)) _ (best_below Valid)) as Least.
  pose proof (semi_within_error Valid Accurate best j (best_below Valid) J) as Exposed.
  pose proof (spared_is_near Valid (all_accurate_oracle Valid _ _ Accurate) j J) as Near.
  unfold is_within, j, min_distance, smallest in *. spell_out.
  repeat split; [assumption | lra | lra].
Qed.
