(* What the deterministic methods share. Each sees n candidates through [w i j], which is ŵ_{i→j}. *)

From Spec Require Export Distances.

(* Each member of the list with each later one. *)
Fixpoint pairs (l : list nat) := match l with [] => [] | i :: rest => map (pair i) rest ++ pairs rest end.

Section Comparisons.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

Definition max_semi_distance j := largest (below n) (fun i => w i j).
Definition beats j i := w i j <? w j i.
End Comparisons.
