(* scheffe-tournament: most wins, where a draw goes to the lower index. *)

From Spec Require Export Comparisons.

Section ScheffeTournament.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).
Local Notation beats := (beats w).

Definition defeats a b := if (b <? a)%nat then beats a b else (a <? b)%nat && negb (beats b a).
Definition tournament := argmax (below n) (fun a => #(length (filter (defeats a) (below n)))).
End ScheffeTournament.
