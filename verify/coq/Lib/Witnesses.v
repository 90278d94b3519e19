(* The witnesses that a certificate lists. *)

From Proofs Require Export Accuracy.

(* The strongest witness against a candidate shows its Ŵ. *)
Lemma strongest_shows_all (m : nat) (w : nat -> nat -> R) j : (forall i, 0 <= w i j) ->
  max_semi_distance m w j <= w (argmax (below m) (fun i => w i j)) j.
Proof.
  intros Nonneg. apply largest_le; [apply Nonneg |].
  intros i I%in_below. now apply (argmax_above m (fun i => w i j)).
Qed.

Lemma w_hat_nonneg (gaps : nat -> nat -> nat -> R) i j : 0 <= w_hat gaps i j.
Proof.
  unfold w_hat. destruct (i =? j); [on_reals; lra | rewrite absolute_Rabs; apply Rabs_pos].
Qed.

Lemma nth_of_table m (f : nat -> nat) i : (i < m)%nat -> nth i (map f (below m)) O = f i.
Proof.
  intros I. rewrite (nth_indep _ O (f O)), map_nth by now rewrite map_length, below_length.
  unfold below. now rewrite seq_nth.
Qed.
