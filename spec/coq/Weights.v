(* What the weighted methods share. They keep weights w on the candidates, and spend one sample X
   in each round. *)

From Spec Require Export Chance Distances.

Section Weights.
Context {T X : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (H : nat -> X -> T) (eta : T).

(* The weight of the candidates whose mass at x is below v, and at most v. *)
Definition weight_under w x v := mass n w (fun i => H i x <? v).
Definition weight_up_to w x v := mass n w (fun i => H i x <=? v).

(* The two ends of the τ-quantile of the masses at x. *)
Definition profile x := map (fun i => H i x) (below n).
Definition low_quantile w tau x := least (profile x) (fun v => tau <=? weight_up_to w x v).
Definition high_quantile w tau x := least (profile x) (fun v => tau <? weight_up_to w x v).

(* The test f_i(x): 1 below the quantile u, 0 above it, and τ on average. *)
Definition test w tau (u : X -> T) i x :=
  if H i x <? u x then 1 else if u x <? H i x then 0
  else (tau - weight_under w x (u x)) / (weight_up_to w x (u x) - weight_under w x (u x)).

(* With two weights for candidate i, a_i is [ab i] and b_i is [ab (n + i)].
   A round is then its weights w and its level τ, which give it a quantile u. *)
Definition Round : Type := (nat -> T) * T.
Definition round_of c (ab : nat -> T) : Round :=
  (fun i => ab i + ab (n + i)%nat, c * sum (below n) (fun i => ab (n + i)%nat)).
Definition quantile_of (r : Round) := low_quantile (fst r) (snd r).

(* A state is the weights, and some running totals. *)
Definition State : Type := (nat -> T) * (nat -> T).
Definition start : State := (fun _ => 1 / #n, fun _ => 0).
Definition updated (w gain : nat -> T) := tabulate n (fun i => w i * (1 + eta * gain i)).

Fixpoint play {A} (round : A -> nat -> Random T A) state samples :=
  match samples with [] => Return state | x :: rest => next <- round state x; play round next rest end.
End Weights.

Definition draw_mixed {T} n d (H : nat -> nat -> T) w := source <- draw n w; draw d (H source).
