(* known-opt: the halving sets. [width] is 2^k in stage k, and [None] refuses the bound.
   The loop counts down [stages], and the theorem says that it ends with a good answer. *)

From Spec Require Export Graph.

Section KnownOpt.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

Section Graph.
Variable b : T.
Local Notation edge := (edge w b).
Local Notation in_neighbours := (in_neighbours n w b).
Local Notation exact_search := (exact_search n w b).

Definition seems_low delta width v :=
  others <- sample_of (without v (below n)) (12 * width) (#n * #n / delta);
  Return (share others (fun u => edge u v) <=? 1 / (2 * width)).

Fixpoint halve stages scans delta width suspects (answer : option nat) :=
  match stages with O => Return None | S stages' =>
    found <- first_passing suspects (seems_low delta width);
    match found with
    | None => Return (if snd (exact_search scans (below n) (fun _ => 0)) then None else answer)
    | Some v => if in_neighbours v then Return found
                else halve stages' scans delta (2 * width) (in_neighbours v) found
    end
  end.
End Graph.

(* The check of the bound gives up after [scans] passes. *)
Definition known_opt (bound error delta : T) scans := halve (bound + error) n scans delta 2 (below n) None.
End KnownOpt.
