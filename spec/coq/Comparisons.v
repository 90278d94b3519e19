(* What the deterministic methods share. [w i j] is ŵ_{i→j}, as a program has found it out. *)

From Spec Require Export Distances Programs.

(* Each member of the list with each later one. *)
Fixpoint pairs (l : list nat) := match l with [] => [] | i :: rest => map (pair i) rest ++ pairs rest end.

Section Comparisons.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

Definition max_semi_distance j := largest (below n) (fun i => w i j).
Definition beats j i := w i j <? w j i.

(* Ask once about each i ≤ j, and keep the replies for (i, j) and (j, i) in a table. *)
Definition ask_all (about : nat -> nat -> Question) : Program T (nat -> nat -> T) :=
  table <~ each (below n) (fun j => each (below (S j)) (fun i => Ask (about i j) (fun x y => Done (x, y))));
  let entry i j := nth i (nth j table []) (0, 0) in
  Done (fun i j => if (i <=? j)%nat then fst (entry i j) else snd (entry j i)).
End Comparisons.
