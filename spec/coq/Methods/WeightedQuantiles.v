(* weighted-quantiles. Each candidate has two weights. *)

From Spec Require Export Weights.

Section WeightedQuantiles.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n d : nat) (H : nat -> nat -> T) (c eta kappa : T).
Local Notation Round := (@Round T).
Local Notation round_of := (round_of n c).
Local Notation quantile_of := (quantile_of n H).

(* The ratio ρ = u/m. *)
Definition ratio_of (r : Round) x := quantile_of r x / mix n (fst r) H x.

(* A state is the 2n weights, and the rounds so far. *)
Definition quantiles_step (state : (nat -> T) * list Round) X Y :=
  let r := round_of (fst state) in
  let tests x := let u := quantile_of r x in fun i => test n H (fst r) (snd r) (fun _ => u) i x in
  let on_X := tests X in let on_Y := tests Y in let rho := ratio_of r Y in
  let gain i offset := rho * (on_Y i - offset) - (on_X i - offset) in
  (updated (n + n) eta (fst state) (fun k => if (k <? n)%nat then gain k 0 else gain (k - n)%nat c),
   r :: snd state).

Definition quantiles_round state X :=
  Y <- draw_mixed n d H (fst (round_of (fst state))); Return (quantiles_step state X Y).

Definition weighted_quantiles samples :=
  final <- play quantiles_round (fun _ => 1 / #(n + n), []) samples; Return (snd final).

(* The answer Q is ū + κ·m₀, normalised. Here m₀ is the even mixture. *)
Definition raised_mean (rounds : list Round) x :=
  sum rounds (fun r => quantile_of r x) / #(length rounds) + kappa * mix n (fun _ => 1 / #n) H x.
Definition normalised (v : nat -> T) := let total := sum (below d) v in fun x => v x / total.

(* To draw from Q without that total, repeat this until it gives [Some] outcome. *)
Definition one_try (M : T) (rounds : list Round) :=
  is_even <- toss (kappa / (M + kappa));
  if is_even then Y <- draw_mixed n d H (fun _ => 1 / #n); Return (Some Y) else
  r <- choice (fun _ => 0, 0) rounds; Y <- draw_mixed n d H (fst r);
  is_kept <- toss (ratio_of r Y / M); Return (if is_kept then Some Y else None).
End WeightedQuantiles.
