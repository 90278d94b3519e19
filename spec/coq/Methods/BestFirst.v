(* best-first: what it returns, and the check of its certificate. *)

From Spec Require Export Comparisons.

Section BestFirst.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).
Local Notation max_semi_distance := (max_semi_distance n w).

Definition best_first := argmin (below n) max_semi_distance.

Definition certifies (j : nat) (stated : T) (witnesses : list nat) :=
  (length witnesses =? n) && forallb (fun k => k <? n)%nat (j :: witnesses)
  && (stated <=? max_semi_distance j) && (max_semi_distance j <=? stated)
  && forallb (fun i => stated <=? w (nth i witnesses O) i) (without j (below n)).
End BestFirst.
