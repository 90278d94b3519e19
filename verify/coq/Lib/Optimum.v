(* What holds of OPT whatever the method: a single candidate attains it, and min Ŵ − e is below it. *)

From Proofs Require Export Accuracy.

Theorem single_candidate_holds : single_candidate_statement.
Proof.
  intros task One. unfold OPT, smallest.
  replace (argmin _ _) with O by (pose proof (argmin_below n (fun i => TV_to (H i))); lia). lra.
Qed.

Theorem opt_lower_bound_holds : opt_lower_bound_statement.
Proof. intros task masses Valid. apply (mostly_by_oracle Valid); eauto using oracle_bounds_opt. Qed.
