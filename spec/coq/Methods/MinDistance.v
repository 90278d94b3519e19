(* min-distance: the smallest error on all Scheffé sets. It reads every candidate's gap on each. *)

From Spec Require Export Comparisons.

Section MinDistance.
Context {T : Type} `{numbers : Numbers T}.
Variables (n : nat) (gaps : nat -> nat -> nat -> T).

Definition largest_gap k := largest (pairs (below n)) (fun ij => absolute (gaps k (fst ij) (snd ij))).
Definition min_distance := argmin (below n) largest_gap.
End MinDistance.
