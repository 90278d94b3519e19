(* preprocessed: elimination on the pairs of a structure. How that is built is not modelled:
   [build] is any random choice of a diameter, which sees no samples. *)

From Spec Require Export Elimination Probability.

Definition preprocessed {T} `{Numbers T} n build : Program T nat :=
  diameter <~ free build; eliminate n diameter (n - 1) [].

(* Whoever was removed, it names a remaining pair that is nearly the longest. *)
Definition is_diameter n (span : nat -> nat -> R) alpha gap diameter := forall removed,
  let rest := remaining n removed in (2 <= length rest)%nat ->
  let '(i, j) := diameter removed in In i rest /\ In j rest /\
  forall u v, In u rest -> In v rest -> u <> v -> ((1 - alpha) * span u v <= span i j + gap)%R.
