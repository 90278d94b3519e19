(* mixture-lp: a solver's weights or those of mixture, whichever prove the smaller ratio c.
   Nothing is assumed of the solver. It fails by giving no weight above 0. *)

From Spec Require Export Mixture.

Section MixtureLp.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variable n : nat.

Section Constraints.
Variables (distance : nat -> nat -> T) (W : nat -> T).

(* The constraint of t is that [spread q t] is at most c·W(t). *)
Definition spread (q : nat -> T) t := sum (below n) (fun i => q i * distance t i).
Definition excess q c := largest (below n) (fun t => spread q t - c * W t).

(* The least c that meets all constraints, with a margin for rounding. [None] is infinity. *)
Definition proven_ratio q :=
  if 0 <? largest (below n) (fun t => if 0 <? W t then 0 else spread q t) then None
  else Some (largest (below n) (fun t => spread q t / W t) * (1 + 1 / whole 1000000000000)).

Definition better_of (best : (nat -> T) * T) q :=
  match proven_ratio q with Some c => if c <? snd best then (q, c) else best | None => best end.

Definition best_mixture (solved : nat -> T) :=
  let rounded := tabulate n (mixture_weights n W) in
  let fallback := better_of (rounded, 2 - 2 / #n) rounded in
  let total := sum (below n) (fun i => larger (solved i) 0) in
  if (0 <? smallest (below n) W) && (0 <? total)
  then better_of fallback (fun i => larger (solved i) 0 / total) else fallback.
End Constraints.

Definition mixture_lp solver :=
  w <~ ask_all n Query; distance <~ ask_all n Distance;
  let W := max_semi_distance n w in Done (best_mixture distance W (solver distance W)).
End MixtureLp.
