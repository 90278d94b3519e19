(* The oracle that the samples give, on any domain. *)

From Spec Require Export Domains Comparisons.
Open Scope R_scope.

Section Oracle.
Context {task : Task} {masses : Masses}.

Definition mass_under q (A : X -> bool) := under q (fun x => if A x then 1 else 0).

(* A candidate's mass on a set is exact, or the share of its own M draws there, as in the paper. *)
Definition candidate_masses : Experiment R X (nat -> (X -> bool) -> R) :=
  match masses with
  | Exact => Finish (fun k => mass_under (H k))
  | Drawn M => draws <<- in_turn (below n) (fun k => times (Pos.to_nat M) (DrawFrom k Finish));
               Finish (fun k => share (nth k draws []))
  end.

Definition oracle :=
  candidate <<- candidate_masses; xs <<- times s (Sample Finish); Finish (gaps_of H candidate (share xs)).

(* With probability 1 − δ, over the oracle and the coins, a program's answer has the property. *)
Definition mostly_answers {A} (program : Program R A) (event : (nat -> nat -> nat -> R) -> A -> Prop) :=
  mostly (gaps <<- oracle; a <<- flip (answer (w_hat gaps) (distance gaps) program); Finish (gaps, a))
    (fun '(gaps, a) => event gaps a).

(* What the draws leave of δ, and the spec's e when the samples take this part of that. *)
Definition spare := left_of delta.
Definition e part := error_of (INR n - 1) part (INR s) delta.
Definition e_on_all_sets := error_of (INR n * (INR n - 1) / 2) 1 (INR s) delta.

(* min Ŵ − e is at most OPT. A method that sees only some pairs has a [floor] under each Ŵ. *)
Definition bounds_opt gaps e := forall floor,
  (forall j, (j < n)%nat -> floor j <= max_semi_distance n (w_hat gaps) j) ->
  smallest (below n) floor - e <= OPT.
End Oracle.
