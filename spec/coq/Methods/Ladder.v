(* ladder: a random challenger takes over along an edge, for a random number of steps.
   Challengers come in batches that double, up to [cap]. [None] refuses the bound. *)

From Spec Require Export Graph.

Section Ladder.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (cap : positive).

(* The first challenger of a batch that has won, and the steps left after it. *)
Fixpoint takeover (challengers : list nat) (wins : list bool) steps :=
  match challengers, wins with
  | u :: later, won :: rest => if won then (Some u, pred steps) else takeover later rest (pred steps)
  | _, _ => (None, steps)
  end.

(* Each batch plays a step at least, so as many [batches] as steps suffice. *)
Fixpoint climb (b : T) batches steps (size : positive) champion : Program T nat :=
  match batches, steps with
  | S batches', S _ =>
      challengers <~ free (independent (Nat.min (Pos.to_nat size) steps) (uniform n));
      wins <~ each challengers (fun u => ask_edge b u champion);
      match takeover challengers wins steps with
      | (Some u, rest) => climb b batches' rest 1%positive u
      | (None, rest) => climb b batches' rest (Pos.min (2 * size)%positive cap) champion
      end
  | _, _ => Done champion
  end.

(* The check of the bound gives up after [scans] passes. *)
Definition ladder (bound error risk : T) scans :=
  check <~ ask_exact_search n (bound + error) scans (below n);
  if snd check then Done None else
  steps <~ free (uniform (ceiling (#n / risk)));
  champion <~ climb (bound + error) steps steps 1%positive O; Done (Some champion).
End Ladder.
