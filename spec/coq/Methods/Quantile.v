(* quantile: each round removes survivors by a sampled quantile. V is the list of survivors. The loop
   counts down [rounds], and the theorem says that it ends with a good answer. *)

From Spec Require Export Chance.

Section Quantile.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

(* Of m values of w i, the ⌈2ηm⌉-th largest: fewer than a share 2η lie above it. *)
Definition sampled_quantile eta V i :=
  drawn <- sample_of V (6 / eta) (#n / eta);
  Return (least (map (w i) drawn) (fun a => share drawn (fun j => a <? w i j) <? 2 * eta)).

(* The threshold of each round, with the survivors at its start. *)
Fixpoint quantile_rounds rounds eta V : Random T (list (T * list nat)) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      a <- for_each (below n) (sampled_quantile eta V);
      let i := argmax (below n) (fun i => nth i a 0) in
      later <- quantile_rounds rounds' eta (filter (fun j => w i j <? nth i a 0) V);
      Return ((nth i a 0, V) :: later)
  | _, _ => Return []
  end.

Definition quantile (risk : T) :=
  rounds <- quantile_rounds n (risk / 4) (below n); choice O (snd (first_least (0, []) rounds fst)).
End Quantile.
