(* The methods that keep weights w on the candidates, and spend one sample X in each round. *)

From Spec Require Export Chance Distances.

Section Methods.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n d : nat) (H : nat -> nat -> T) (eta : T).

(* The weight of the candidates whose mass at x is below v, and at most v. *)
Definition weight_under w x v := mass n w (fun i => H i x <? v).
Definition weight_up_to w x v := mass n w (fun i => H i x <=? v).

(* The two ends of the τ-quantile of the masses at x. *)
Definition profile x := map (fun i => H i x) (below n).
Definition low_quantile w tau x := least (profile x) (fun v => tau <=? weight_up_to w x v).
Definition high_quantile w tau x := least (profile x) (fun v => tau <? weight_up_to w x v).

(* The test f_i(x): 1 below the quantile u, 0 above it, and τ on average. *)
Definition test w tau (u : nat -> T) i x :=
  if H i x <? u x then 1 else if u x <? H i x then 0
  else (tau - weight_under w x (u x)) / (weight_up_to w x (u x) - weight_under w x (u x)).

(* A state is the weights, and some running totals. *)
Definition State : Type := (nat -> T) * (nat -> T).
Definition start : State := (fun _ => 1 / #n, fun _ => 0).
Definition updated (w gain : nat -> T) := tabulate n (fun i => w i * (1 + eta * gain i)).

Fixpoint play {A} (round : A -> nat -> Random T A) state samples :=
  match samples with [] => Return state | X :: rest => next <- round state X; play round next rest end.

Definition draw_mixed (w : nat -> T) := source <- draw n w; draw d (H source).

(** weighted-medians. The totals are the scores, and σ is 2f − 1. *)

Definition proposal (w : nat -> T) : nat -> T :=
  let N := #(2 ^ Nat.log2_up n) in
  let count i := #(ceiling (N * w i)) in
  fun i => (count i + if i =? O then 2 * N - sum (below n) count else 0) / (2 * N).

Definition medians_step (state : State) X Y : State :=
  let w := fst state in let u := low_quantile w (1 / 2) in
  let sigma i x := 2 * test w (1 / 2) u i x - 1 in
  let m := mix n (proposal w) H Y in let rho := u Y / m in
  (updated w (fun i => (rho * sigma i Y - sigma i X) / 2),
   tabulate n (fun i => snd state i + (larger (u Y - H i Y) 0 / m + (1 - rho) / 2))).

Definition medians_round (state : State) X :=
  Y <- draw_mixed (proposal (fst state)); Return (medians_step state X Y).

(* The method returns the candidate with the smallest of these. *)
Definition median_scores samples :=
  final <- play medians_round start samples; Return (fun i => snd final i / #(length samples)).

(** improper. The totals are the sum of the quantiles u. *)

(* The lowest level at which the quantiles can sum to 1, and quantiles there that do. *)
Definition level w :=
  least (flat_map (fun x => map (weight_up_to w x) (profile x)) (below d))
        (fun tau => 1 <=? sum (below d) (high_quantile w tau)).

Definition normalised_quantile w tau :=
  let low := low_quantile w tau in let high := high_quantile w tau in
  let part := (1 - sum (below d) low) / (sum (below d) high - sum (below d) low) in
  tabulate d (fun x => low x + part * (high x - low x)).

Definition improper_step (state : State) X : State :=
  let w := fst state in let tau := level w in let u := normalised_quantile w tau in
  (updated w (fun i => sum (below d) (fun x => test w tau u i x * u x) - test w tau u i X),
   tabulate d (fun x => snd state x + u x)).

Definition improper samples : nat -> T :=
  let final := fold_left improper_step samples start in fun x => snd final x / #(length samples).
End Methods.

(** weighted-quantiles. Candidate i has two weights: a_i is [ab i], and b_i is [ab (n + i)]. *)

Section Quantiles.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n d : nat) (H : nat -> nat -> T) (c eta kappa : T).

(* A round is its weights w and its level τ. They give it a quantile u, and the ratio ρ = u/m. *)
Definition Round : Type := (nat -> T) * T.
Definition round_of (ab : nat -> T) : Round :=
  (fun i => ab i + ab (n + i)%nat, c * sum (below n) (fun i => ab (n + i)%nat)).
Definition quantile_of (r : Round) := low_quantile n H (fst r) (snd r).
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
End Quantiles.
