(* scheffe-tournament: most wins, where a draw goes to the lower index. *)

From Spec Require Export Comparisons.

Section ScheffeTournament.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variable n : nat.

Definition defeats w a b := if (b <? a)%nat then beats w a b else (a <? b)%nat && negb (beats w b a).
Definition most_wins w := argmax (below n) (fun a => #(length (filter (defeats w a) (below n)))).
Definition tournament := w <~ ask_all n Query; Done (most_wins w).
End ScheffeTournament.
