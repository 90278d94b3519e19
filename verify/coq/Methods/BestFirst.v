(* The smallest max semi-distance, and its certificate. *)

From Proofs Require Export Witnesses.

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid) {w apart : nat -> nat -> R}
  (Oracle : is_oracle w apart (e 1) sigma).

Lemma no_worse_than_the_best j :
  (j < n)%nat -> max_semi_distance n w j <= max_semi_distance n w best -> is_within on_own_sets j.
Proof.
  intros J Least. split; [assumption |].
  pose proof (spared_is_near Valid Oracle j J). pose proof (max_of_the_best Valid Oracle).
  pose proof (semi_within_max (w := w) best j (best_below Valid)). spell_out. lra.
Qed.

(* Each witness shows that its candidate is no better than the winner. *)
Lemma certified_is_least j stated witnesses : certifies n w j stated witnesses = true ->
  (j < n)%nat /\ stated = max_semi_distance n w j /\
  forall i, (i < n)%nat -> stated <= max_semi_distance n w i.
Proof.
  unfold certifies. rewrite !andb_true_iff, !forallb_forall, !at_most_true, Nat.eqb_eq.
  intros ((((Length & Indices) & Below) & Above) & Shown).
  split; [apply Nat.ltb_lt, Indices; now left | split; [lra |]].
  intros i I. destruct (Nat.eq_dec i j) as [-> | Other]; [assumption |].
  apply Rle_trans with (w (nth i witnesses O) i).
  - apply at_most_true, Shown, in_without. now rewrite in_below.
  - apply semi_within_max, Nat.ltb_lt, Indices. right. apply nth_In. lia.
Qed.
End Task.

Theorem best_first_holds : best_first_statement.
Proof.
  intros task masses Valid. apply (mostly_by_oracle Valid). intros gaps Oracle.
  split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)]. apply (no_worse_than_the_best Valid Oracle).
  - now apply argmin_below, some_candidate.
  - now apply (smallest_le n (max_semi_distance n (w_hat gaps))), best_below.
Qed.

Theorem certificate_holds : certificate_statement.
Proof.
  intros task masses Valid. apply (mostly_by_oracle Valid).
  intros gaps Oracle j stated witnesses (J & -> & Least)%certified_is_least.
  pose proof (max_of_the_best Valid Oracle). pose proof (Least _ (best_below Valid)).
  split; [| split; [| lra]].
  - apply (no_worse_than_the_best Valid Oracle); auto using best_below.
  - apply Rle_antisym; [now apply Least, argmin_below, some_candidate | now apply smallest_le].
Qed.

Theorem certified_holds : certified_statement.
Proof.
  intros n gaps Some j. set (w := w_hat gaps) in *.
  set (strongest i := argmax (below n) (fun k => w k i)). exists (map strongest (below n)).
  unfold certifies. rewrite !andb_true_iff, !forallb_forall, !at_most_true, Nat.eqb_eq.
  repeat split; try lra.
  - now rewrite map_length, below_length.
  - intros k [<- | (i & <- & _)%in_map_iff]; apply Nat.ltb_lt; now apply argmin_below.
  - intros i [I%in_below _]%in_without. apply at_most_true.
    rewrite nth_of_table by assumption.
    apply Rle_trans with (max_semi_distance n w i); [now apply (smallest_le n (max_semi_distance n w)) |].
    apply strongest_shows_all. intros k. apply w_hat_nonneg.
Qed.
