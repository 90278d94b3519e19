(* What a match with the best candidate says of the distance to it. *)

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
End Task.

Lemma near_the_best_is_within {task : Task} j :
  (j < n)%nat -> distance best j <= 2 * (OPT + e delta) -> is_within on_own_sets j.
Proof.
  intros J Near. pose proof (through_the_best (H j)). split; [assumption |].
  unfold distance in *. spell_out. lra.
Qed.
