(* A round of weighted-medians takes one sample and one draw, and all the densities at both. *)

From Proofs Require Export MedianStep Using.

Section Task.
Context {task : Task} (Valid : valid).

Let eta := step_size (5 / 2) (INR n) (INR s).
Let Several : (2 <= n)%nat := proj1 Valid.
Let Rounds : (1 <= s)%nat := proj1 (proj2 Valid).

(* The weights stay a distribution, whatever densities the round is told. *)
Lemma round_spends state : is_live n state ->
  spends n (medians_round (X := X) n eta state) (is_live n) 1 1 (2 * INR n).
Proof.
  intros Live. pose proof (sources_valid n state Live) as Sources.
  eapply spends_more; [unfold medians_round; count_steps | ..].
  - apply spends_finish, (next_is_live n s Several Rounds state (_, _) Live). now split.
  - lra.
  - lra.
  - lra.
Qed.

Lemma keeps_to_its_cost : uses_at_most n (median_scores (X := X) n eta s) (INR s) (INR s) (2 * INR n * INR s).
Proof.
  eapply spends_at_most; [apply (spends_in_rounds _ _ _ _ _ _ _ round_spends _ (start_is_live n Several _)) | lra ..].
Qed.
End Task.
