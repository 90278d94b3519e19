(* min-distance: the smallest error on all Scheffé sets. It needs the table H itself. *)

From Spec Require Export Comparisons.

Section MinDistance.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat).

Definition largest_gap d (H : nat -> nat -> T) p k :=
  largest (pairs (below n)) (fun ij => gap d (H k) p (scheffe H (fst ij) (snd ij))).
Definition min_distance d H p := argmin (below n) (largest_gap d H p).
End MinDistance.
