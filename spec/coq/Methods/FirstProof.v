(* first-proof: the check of its certificate, and a search that makes any given scans first. *)

From Spec Require Export Comparisons.

Section FirstProof.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (distance : nat -> nat -> T).

Definition proves_near (j : nat) (witnesses : list nat) :=
  (length witnesses =? n) && forallb (fun k => k <? n)%nat (j :: witnesses)
  && forallb (fun i => distance i j <=? 2 * w (nth i witnesses O) i) (below n).

(* A scan of k shows every ŵ into k and out of k. This is the strongest witness seen against i. *)
Definition strongest_seen scanned i :=
  argmax (if existsb (Nat.eqb i) scanned then below n else scanned) (fun k => w k i).

Fixpoint scan_until_proved scanned waiting :=
  match waiting with [] => None | k :: later =>
    let witnesses := map (strongest_seen (k :: scanned)) (below n) in
    match filter (fun j => proves_near j witnesses) (k :: scanned) with
    | j :: _ => Some (j, witnesses)
    | [] => scan_until_proved (k :: scanned) later
    end
  end.
Definition first_proof order := scan_until_proved [] (order ++ below n).
End FirstProof.
