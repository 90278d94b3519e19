(* weighted-medians. The totals are the scores, and σ is 2f − 1. A round knows a point only by
   the list h of the candidates' densities there. *)

From Spec Require Export Experiments Weights.

Section WeightedMedians.
Context {T : Type} `{numbers : Numbers T} {X : Type}.
Local Open Scope number.
Variables (n : nat) (eta : T).
Local Notation H := density_in.

Definition proposal (w : nat -> T) : nat -> T :=
  let N := #(2 ^ Nat.log2_up n) in
  let count i := #(ceiling (N * w i)) in
  fun i => (count i + if i =? O then 2 * N - sum (below n) count else 0) / (2 * N).

Definition medians_step (state : State) at_X at_Y : State :=
  let w := fst state in let u := low_quantile n H w (1 / 2) in
  let sigma i h := 2 * test n H w (1 / 2) u i h - 1 in
  let m := mix n (proposal w) H at_Y in let rho := u at_Y / m in
  (updated n eta w (fun i => (rho * sigma i at_Y - sigma i at_X) / 2),
   tabulate n (fun i => snd state i + (larger (u at_Y - H i at_Y) 0 / m + (1 - rho) / 2))).

Definition medians_round (state : State) : Experiment T X State :=
  at_X <<- Sample (densities_at n);
  source <<- flip (draw n (proposal (fst state)));
  at_Y <<- DrawFrom source (densities_at n);
  Finish (medians_step state at_X at_Y).

(* The method returns the candidate with the smallest of these. *)
Definition median_scores s :=
  final <<- in_rounds s medians_round (start n); Finish (fun i => snd final i / #s).
End WeightedMedians.
