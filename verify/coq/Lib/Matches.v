(* What a match with the best candidate says of the distance to it. *)

From Proofs Require Export Accuracy.

Section Task.
Context {task : Task} (Valid : valid) {w apart : nat -> nat -> R} {bound slack : R}
  (Oracle : is_oracle w apart bound slack).

(* Whoever has no larger error than the best candidate, on their common set, is near it. *)
Lemma unbeaten_is_near j : (j < n)%nat -> w best j <= w j best ->
  apart best j <= 2 * (OPT + bound).
Proof.
  intros J Unbeaten. pose proof (covers Oracle best j (best_below Valid) J).
  pose proof (into_the_best Oracle j J). lra.
Qed.
End Task.

Lemma near_the_best_is_within {task : Task} {masses : Masses} {w apart} (Oracle : is_oracle w apart (e 1) sigma) j :
  (j < n)%nat -> apart best j <= 2 * (OPT + e 1) -> is_within on_own_sets j.
Proof. intros J Near. pose proof (past_the_best Oracle j J). split; [assumption |]. spell_out. lra. Qed.
