(* What known-opt and threshold share: the graph with an edge from u to v if ŵ_{u→v} is above b.
   V is the list of survivors. *)

From Spec Require Export Programs.

Section Asking.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (b : T).

Definition ask_edge u v : Program T bool := weight <~ ask u v; Done (b <? weight).

(* The members that pass a test. *)
Definition those {A} (l : list A) (test : A -> Program T bool) :=
  passed <~ each l test; Done (map fst (filter snd (combine l passed))).

Definition ask_in_neighbours v := those (below n) (fun u => ask_edge u v).

(* Each survivor comes with the largest semi-distance into it that was seen. *)
Fixpoint scan_survivors scans (V : list (nat * T)) : Program T (option nat * list nat) :=
  match scans, V with
  | S scans', _ :: _ =>
      let v := fst (first_least (O, 0) V snd) in
      column <~ each (below n) (fun u => ask_both u v);
      let into_v u := fst (nth u column (0, 0)) in
      let from_v j := snd (nth j column (0, 0)) in
      let u := argmax (below n) into_v in
      if b <? into_v u then
        raised <~ each V (fun '(j, seen) =>
          from_u <~ ask u j; Done (j, larger seen (larger (from_v j) from_u)));
        scan_survivors scans' (filter (fun survivor => snd survivor <=? b) raised)
      else Done (Some v, map fst V)
  | _, _ => Done (None, map fst V)
  end.

(* Look for a survivor with no incoming edge. Also return those that are not ruled out. *)
Definition ask_exact_search scans V := scan_survivors scans (map (fun j => (j, 0)) V).
End Asking.
