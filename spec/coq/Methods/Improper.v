(* improper. The totals are the sum of the quantiles u. *)

From Spec Require Export Weights.

Section Improper.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n d : nat) (H : nat -> nat -> T) (eta : T).
Local Notation weight_up_to := (weight_up_to n H).
Local Notation profile := (profile n H).
Local Notation low_quantile := (low_quantile n H).
Local Notation high_quantile := (high_quantile n H).
Local Notation test := (test n H).
Local Notation State := (@State T).
Local Notation start := (start n).
Local Notation updated := (updated n eta).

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
End Improper.
