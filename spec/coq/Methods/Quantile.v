(* quantile: each round removes survivors by a sampled quantile. V is the list of survivors. The loops
   count down [rounds], and the theorem says that they end with a good answer. *)

From Spec Require Export Costs.

Section Quantile.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variable n : nat.

Section Rounds.
Variable eta : T.

(* Of m values, the ⌈2ηm⌉-th largest: fewer than a share 2η lie above it. *)
Definition upper_quantile values := least values (fun a => share values (fun v => a <? v) <? 2 * eta).

(* There are more survivors than draws. *)
Definition are_many (V : list nat) :=
  let t := ceiling_ln (length V) (6 / eta) (#n / eta) in (t <? length V)%nat.

Definition sampled_quantile V i :=
  drawn <~ free (sample_of V (6 / eta) (#n / eta)); values <~ each drawn (ask i);
  Done (upper_quantile values).

(* The survivors j with ŵ_{i→j} below a. *)
Definition below_level V i (a : T) :=
  row <~ each V (fun j => x <~ ask i j; Done (j, x)); Done (map fst (filter (fun c => snd c <? a) row)).

(* A table of few survivors, each with the semi-distances into it, serves all later rounds. *)
Definition columns V : Program T (list (nat * list T)) :=
  each V (fun j => column <~ each (below n) (fun i => ask i j); Done (j, column)).

Fixpoint counted_rounds rounds (table : list (nat * list T)) :=
  match rounds, table with
  | S rounds', _ :: _ =>
      let a := map (fun i => upper_quantile (map (fun c => nth i (snd c) 0) table)) (below n) in
      let i := argmax (below n) (fun i => nth i a 0) in
      let kept := filter (fun c => nth i (snd c) 0 <? nth i a 0) table in
      (nth i a 0, map fst table) :: counted_rounds rounds' kept
  | _, _ => []
  end.

(* The threshold of each round, with the survivors at its start. *)
Fixpoint quantile_rounds rounds V : Program T (list (T * list nat)) :=
  match rounds with O => Done [] | S rounds' =>
    if are_many V then
      a <~ each (below n) (sampled_quantile V);
      let i := argmax (below n) (fun i => nth i a 0) in
      kept <~ below_level V i (nth i a 0); later <~ quantile_rounds rounds' kept;
      Done ((nth i a 0, V) :: later)
    else table <~ columns V; Done (counted_rounds rounds table)
  end.
End Rounds.

Definition quantile (risk : T) :=
  rounds <~ quantile_rounds (risk / 4) n (below n); free (choice O (snd (first_least (0, []) rounds fst))).
End Quantile.

(* A round that samples asks n(m + 1) questions, and the table nm. [round_up] is never below 0. *)
Definition quantile_cost (n eta : R) :=
  let m := INR (round_up (6 / eta * ln (n / eta))) in
  INR (round_up (ln (n / m) / eta)) * (n * (m + 1)) + n * m.
