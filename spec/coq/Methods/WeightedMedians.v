(* weighted-medians. The totals are the scores, and σ is 2f − 1. *)

From Spec Require Export Weights.

Section WeightedMedians.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n d : nat) (H : nat -> nat -> T) (eta : T).
Local Notation low_quantile := (low_quantile n H).
Local Notation test := (test n H).
Local Notation State := (@State T).
Local Notation start := (start n).
Local Notation updated := (updated n eta).
Local Notation draw_mixed := (draw_mixed n d H).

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
End WeightedMedians.
