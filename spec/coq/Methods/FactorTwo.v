(* factor-two. Each candidate has two weights. Of a point, the method knows only the list h of the
   candidates' densities there. *)

From Spec Require Export Weights Experiments.

Section FactorTwo.
Context {T X : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (c lambda kappa : T).
Local Notation Round := (@Round T).
Local Notation Trial := (Experiment T X).

Definition draw_by (w : nat -> T) : Trial X := i <<- flip (draw n w); DrawFrom i Finish.

Definition heads (r : Round) := (1 - snd r) / (2 - snd r).
Definition keep_chance (r : Round) h :=
  (1 - snd r) * quantile_of n density_in r h / mix n (fst r) density_in h.

(* The weights after a round with the sign σ. *)
Definition moved ab sigma h :=
  let r := round_of n c ab in let u := quantile_of n density_in r h in
  let f i := test n density_in (fst r) (snd r) (fun _ => u) i h in
  updated (n + n) lambda ab (fun k => sigma * if (k <? n)%nat then f k else f (k - n)%nat - c).

(* A draw from the round's mixture, with its densities, if it is kept. *)
Definition kept_draw (r : Round) :=
  z <<- draw_by (fst r); h <<- densities_at n z; is_kept <<- flip (toss (keep_chance r h));
  Finish (if is_kept then Some (z, h) else None).

(* Whether the coin fell heads, and the next weights. *)
Definition two_round ab :=
  is_heads <<- flip (toss (heads (round_of n c ab)));
  if is_heads then h <<- Sample (densities_at n); Finish (true, moved ab (0 - 1) h)
  else kept <<- kept_draw (round_of n c ab);
       Finish (false, match kept with Some (_, h) => moved ab 1 h | None => ab end).

(* At most t rounds, while a sample is unread. The result is the rounds, the latest first. *)
Fixpoint two_rounds t unread ab (past : list Round) :=
  match t, unread with
  | S t', S fewer => next <<- two_round ab;
      two_rounds t' (if fst next then fewer else unread) (snd next) (round_of n c ab :: past)
  | _, _ => Finish past
  end.
Definition factor_two t samples := two_rounds t samples (fun _ => 1 / #(n + n)) [].

(* Q is in proportion to this, which is ū + κ·m₀. With no rounds, ū is 0. *)
Definition two_density (rounds : list Round) h :=
  sum rounds (fun r => heads r * quantile_of n density_in r h) / sum rounds heads
  + kappa * mix n (fun _ => 1 / #n) density_in h.

(* To draw from Q, repeat this until it gives [Some] outcome. *)
Definition two_try (rounds : list Round) :=
  let J := sum rounds (fun r => 1 - heads r) in let round t := nth t rounds (fun _ => 0, 0) in
  let even := z <<- draw_by (fun _ => 1 / #n); Finish (Some z) in
  if rounds then even else
  is_even <<- flip (toss (kappa / (J / sum rounds heads + kappa)));
  if is_even then even else
  t <<- flip (draw (length rounds) (fun t => (1 - heads (round t)) / J));
  kept <<- kept_draw (round t); Finish (match kept with Some (z, _) => Some z | None => None end).
End FactorTwo.
