(* What known-opt and threshold share: the graph with an edge from u to v if ŵ_{u→v} is above b.
   V is the list of survivors. *)

From Spec Require Export Chance.

Section Graph.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (b : T).

Definition edge u v := b <? w u v.
Definition in_neighbours v := filter (fun u => edge u v) (below n).

(* Look for a survivor with no incoming edge. Also return those that are not ruled out. *)
Fixpoint exact_search scans V (seen : nat -> T) : option nat * list nat :=
  match scans, V with
  | S scans', _ :: _ =>
      let v := argmin V seen in
      let u := argmax (below n) (fun u => w u v) in
      let seen' j := larger (seen j) (larger (w v j) (w u j)) in
      if edge u v then exact_search scans' (filter (fun j => seen' j <=? b) V) seen' else (Some v, V)
  | _, _ => (None, V)
  end.
End Graph.
