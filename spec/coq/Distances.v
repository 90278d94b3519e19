(* Scheffé sets and semi-distances on any outcomes, and their sums on a table. *)

From Spec Require Export Numbers.

Section Distances.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.

(* [H i x] is the density of candidate i at x. *)
Definition mix {X} n (q : nat -> T) (H : nat -> X -> T) x := sum (below n) (fun i => q i * H i x).

(* The Scheffé set from i to j. Ties belong to the set that starts at the higher index. *)
Definition scheffe {X} (H : nat -> X -> T) i j x :=
  if (i <? j)%nat then H i x <? H j x else H i x <=? H j x.

(* As in the reference, [gaps k i j] is the mass of candidate k on that set, less the samples'
   share in it. An oracle tells the paper's ŵ_{i→j} from the gaps, and TV(H_i, H_j) too. *)
Definition gaps_of {X} H (candidate : nat -> (X -> bool) -> T) (seen : (X -> bool) -> T) k i j :=
  candidate k (scheffe H i j) - seen (scheffe H i j).
Definition w_hat (gaps : nat -> nat -> nat -> T) i j := if i =? j then 0 else absolute (gaps j i j).
Definition distance (gaps : nat -> nat -> nat -> T) i j := absolute (gaps j i j - gaps i i j).

(** On the outcomes 0, ..., d − 1 *)

Definition mass d (p : nat -> T) (A : nat -> bool) := sum (below d) (fun x => if A x then p x else 0).
Definition TV d (p q : nat -> T) := sum (below d) (fun x => absolute (p x - q x)) / 2.
Definition empirical (samples : list nat) (x : nat) : T := share samples (Nat.eqb x).
Definition table_gaps d H p := gaps_of H (fun k => mass d (H k)) (mass d p).
End Distances.
