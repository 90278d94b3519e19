(* elimination: n − 1 times, remove the loser of the longest remaining pair. *)

From Spec Require Export Comparisons.

Section Elimination.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.

Definition longest_pair (distance : nat -> nat -> T) remaining :=
  first_least (O, O) (pairs remaining) (fun ij => 0 - distance (fst ij) (snd ij)).

Fixpoint eliminate steps distance remaining : Program T (list nat) :=
  match steps with O => Done remaining | S steps' =>
    let (i, j) := longest_pair distance remaining in
    errors <~ ask_both i j;
    eliminate steps' distance (without (if fst errors <? snd errors then i else j) remaining)
  end.

Definition elimination n :=
  distance <~ ask_all n Distance; remaining <~ eliminate (n - 1) distance (below n); Done (hd O remaining).
End Elimination.
