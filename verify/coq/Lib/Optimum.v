(* What holds of OPT whatever the method: a single candidate attains it, and min Ŵ − e is below it. *)

From Proofs Require Export Accuracy.

Theorem single_candidate_holds : single_candidate_statement.
Proof.
  intros task One. unfold OPT, smallest.
  replace (argmin _ _) with O by (pose proof (argmin_below n (fun i => TV d P (H i))); lia). lra.
Qed.

Theorem opt_lower_bound_holds : opt_lower_bound_statement.
Proof. intros task Valid. apply mostly_by_oracle; auto using oracle_bounds_opt. Qed.
