(* mixture: the closed form, on the longest good prefix of the candidates sorted by W. *)

From Spec Require Export Comparisons.

Section Mixture.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variable n : nat.

Fixpoint insert (W : nat -> T) i l :=
  match l with [] => [i] | j :: rest => if W i <=? W j then i :: l else j :: insert W i rest end.
Definition ascending W := fold_right (insert W) [] (below n).

Definition is_good (W : nat -> T) prefix := (#(length prefix) - 2) * W (last prefix O) <=? sum prefix W.

Fixpoint longest_good W l k :=
  match k with O => [] | S k' => if is_good W (firstn k l) then firstn k l else longest_good W l k' end.

Definition closed_form (W : nat -> T) (kept : list nat) i :=
  let k := #(length kept) in let D := sum kept W in let C := sum kept (fun j => 1 / W j) in
  if existsb (Nat.eqb i) kept then (D / W i - (k - 2)) / (D * C - k * (k - 2)) else 0.

Definition mixture_weights (W : nat -> T) : nat -> T :=
  let best := argmin (below n) W in
  if W best <=? 0 then fun i => if i =? best then 1 else 0
  else closed_form W (longest_good W (ascending W) n).

Definition mixture := w <~ ask_all n Query; Done (mixture_weights (max_semi_distance n w)).
End Mixture.
