(* min-loss-weight: be near to all that you do not beat. *)

From Spec Require Export Comparisons.

Section MinLossWeight.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variable n : nat.

Definition loss_weight w distance j := largest (below n) (fun i => if beats w j i then 0 else distance i j).
Definition min_loss_weight :=
  w <~ ask_all n Query; distance <~ ask_all n Distance; Done (argmin (below n) (loss_weight w distance)).
End MinLossWeight.
