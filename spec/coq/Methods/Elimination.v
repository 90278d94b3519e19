(* elimination: n − 1 times, remove the loser of the longest remaining pair.
   A [diameter] names the next pair, given those that were removed, the latest first. *)

From Spec Require Export Comparisons.

Definition remaining n (removed : list nat) := fold_right without (below n) removed.

Section Elimination.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variable n : nat.

Fixpoint eliminate (diameter : list nat -> nat * nat) steps removed : Program T nat :=
  match steps with O => Done (hd O (remaining n removed)) | S steps' =>
    let (i, j) := diameter removed in
    errors <~ ask_both i j;
    eliminate diameter steps' ((if fst errors <? snd errors then i else j) :: removed)
  end.

Definition longest_pair (distance : nat -> nat -> T) removed :=
  first_least (O, O) (pairs (remaining n removed)) (fun ij => 0 - distance (fst ij) (snd ij)).

Definition elimination := distance <~ ask_all n Distance; eliminate (longest_pair distance) (n - 1) [].
End Elimination.
