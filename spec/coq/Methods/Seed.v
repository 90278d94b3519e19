(* seed: the binary search of threshold, over the halving sets of known-opt. *)

From Spec Require Export KnownOpt Threshold.

Section Seed.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variable n : nat.

(* With no scans, the halving sets do not check the bound. Their answer passes if its Ŵ is at most 2b. *)
Definition accepted_at (delta b : T) :=
  found <~ halve n b delta n O 2 (below n) None;
  match found with
  | Some j => column <~ each (below n) (fun i => ask i j);
              Done (if largest column (fun x => x) <=? 2 * b then found else None)
  | None => Done None
  end.

Definition seed (resolution delta : T) := bisect (halvings resolution) (accepted_at delta) 0 1 O.
End Seed.
