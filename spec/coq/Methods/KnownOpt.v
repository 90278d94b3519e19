(* known-opt: the halving sets. [width] is 2^k in stage k, and [None] refuses the bound.
   The loop counts down [stages], and the theorem says that it ends with a good answer. *)

From Spec Require Export Costs Graph.

Section KnownOpt.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variable n : nat.

Section Graph.
Variables b delta : T.

Definition seems_low width v :=
  others <~ free (sample_of (without v (below n)) (12 * width) (#n * #n / delta));
  into_v <~ those others (fun u => ask_edge b u v);
  Done (#(length into_v) / #(length others) <=? 1 / (2 * width)).

Fixpoint first_low width suspects :=
  match suspects with
  | [] => Done None
  | v :: rest => low <~ seems_low width v; if low then Done (Some v) else first_low width rest
  end.

Fixpoint halve stages scans width suspects (chosen : option nat) :=
  match stages with O => Done None | S stages' =>
    found <~ first_low width suspects;
    match found, chosen with
    | Some v, _ => into_v <~ those (without v (below n)) (fun u => ask_edge b u v);
                   if into_v then Done found else halve stages' scans (2 * width) into_v found
    | None, Some _ => check <~ ask_exact_search n b scans (below n);
                      Done (if snd check then None else chosen)
    | None, None => Done None
    end
  end.
End Graph.

(* The check of the bound gives up after [scans] passes. *)
Definition known_opt (bound error delta : T) scans :=
  halve (bound + error) delta n scans 2 (below n) None.
End KnownOpt.

(* The reference's number of passes. Each asks 2n questions, and each stage n(24ℓ + 2). *)
Definition known_opt_scans (n delta : R) := round_up (12 * ln (n * n / delta) * (ln n / ln 2)).
Definition known_opt_cost (n delta : R) :=
  INR (round_up (ln n / ln 2)) * (n * (24 * ln (n * n / delta) + 2))
  + 2 * n * INR (known_opt_scans n delta).
