(* min-loss-weight: be near to all that you do not beat. *)

From Spec Require Export Comparisons.

Section MinLossWeight.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (distance : nat -> nat -> T).
Local Notation beats := (beats w).

Definition loss_weight j := largest (below n) (fun i => if beats j i then 0 else distance i j).
Definition min_loss_weight := argmin (below n) loss_weight.
End MinLossWeight.
