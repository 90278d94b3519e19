(* Distances on the outcomes 0, ..., d − 1. [H i x] is the mass that candidate i puts on x. *)

From Spec Require Export Numbers.

Section Distances.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.

Definition mass d (p : nat -> T) (A : nat -> bool) := sum (below d) (fun x => if A x then p x else 0).
Definition TV d (p q : nat -> T) := sum (below d) (fun x => absolute (p x - q x)) / 2.
Definition empirical (samples : list nat) (x : nat) : T := share samples (Nat.eqb x).
Definition mix {X} n (q : nat -> T) (H : nat -> X -> T) x := sum (below n) (fun i => q i * H i x).

(* The Scheffé set from i to j. Ties belong to the set that starts at the higher index. *)
Definition scheffe {X} (H : nat -> X -> T) i j x :=
  if (i <? j)%nat then H i x <? H j x else H i x <=? H j x.

(* How far p and q differ on the set A. *)
Definition gap d p q A := absolute (mass d p A - mass d q A).

(* The paper's w_{i→j} against p, which is ŵ_{i→j} if p is the empirical distribution. *)
Definition semi_distance d H p i j := if i =? j then 0 else gap d (H j) p (scheffe H i j).
End Distances.
