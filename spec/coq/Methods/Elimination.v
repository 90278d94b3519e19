(* elimination: n − 1 times, remove the loser of the longest remaining pair. *)

From Spec Require Export Comparisons.

Section Elimination.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (distance : nat -> nat -> T).
Local Notation beats := (beats w).

Definition eliminate (remaining : list nat) :=
  let (i, j) := first_least (O, O) (pairs remaining) (fun ij => 0 - distance (fst ij) (snd ij)) in
  without (if beats j i then i else j) remaining.
Definition elimination := hd O (Nat.iter (n - 1) eliminate (below n)).
End Elimination.
