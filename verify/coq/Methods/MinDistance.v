(* The minimum-distance estimate. *)

From Proofs Require Export Accuracy.

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid) {gaps : nat -> nat -> nat -> R} (Accurate : all_accurate gaps).

Lemma error_of_the_best : largest_gap n gaps best <= OPT + e_on_all_sets.
Proof.
  apply largest_le; [apply Rplus_le_le_0_compat; [now apply OPT_nonneg | apply terms_nonneg] |]. intros [i j] Pair.
  destruct (in_pairs _ _ _ Pair) as [I%in_below J%in_below]. rewrite absolute_Rabs.
  apply (proj2 Accurate i j); [.. | simpl]; eauto using pairs_differ, below_distinct.
Qed.

(* A set and its complement give the same error, so half of the sets cover all semi-distances. *)
Lemma semi_within_error i j : (i < n)%nat -> (j < n)%nat -> w_hat gaps i j <= largest_gap n gaps j.
Proof.
  intros I J. unfold w_hat. destruct (Nat.eqb_spec i j) as [_ | Other]; [apply largest_nonneg |].
  set (on_pair ij := absolute (gaps j (fst ij) (snd ij))).
  destruct (pairs_cover (below n) i j) as [Pair | Pair]; rewrite ?in_below; try assumption.
  - exact (largest_above _ on_pair _ Pair).
  - rewrite (proj2 (proj1 Accurate j j i J)), absolute_Rabs, Rabs_Ropp, <- absolute_Rabs by auto.
    exact (largest_above _ on_pair _ Pair).
Qed.
End Task.

Theorem min_distance_holds : min_distance_statement.
Proof.
  intros task masses Valid. apply (mostly_weaken Valid _ _ _ (mostly_all_accurate Valid)).
  intros gaps Accurate. set (j := min_distance _ _).
  assert (J : (j < n)%nat) by now apply argmin_below, some_candidate.
  pose proof (error_of_the_best Valid Accurate) as Best.
  pose proof (smallest_le n (largest_gap n gaps) _ (best_below Valid)) as Least.
  pose proof (semi_within_error Accurate best j (best_below Valid) J) as Exposed.
  pose proof (spared_is_near Valid (all_accurate_oracle Valid _ Accurate) j J) as Near.
  unfold is_within, j, min_distance, smallest in *. spell_out.
  repeat split; [assumption | lra | lra].
Qed.
