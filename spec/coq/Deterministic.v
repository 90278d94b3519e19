(* The methods without coins. Each sees n candidates through [w i j], which is ŵ_{i→j}. *)

From Spec Require Export Distances.

(* Each member of the list with each later one. *)
Fixpoint pairs (l : list nat) := match l with [] => [] | i :: rest => map (pair i) rest ++ pairs rest end.

Section Methods.
Context {T : Type} `{numbers : Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (distance : nat -> nat -> T).

Definition max_semi_distance j := largest (below n) (fun i => w i j).
Definition beats j i := w i j <? w j i.

(** best-first: what it returns, and the check of its certificate. *)

Definition best_first := argmin (below n) max_semi_distance.

Definition certifies (j : nat) (stated : T) (witnesses : list nat) :=
  (length witnesses =? n) && forallb (fun k => k <? n)%nat (j :: witnesses)
  && (stated <=? max_semi_distance j) && (max_semi_distance j <=? stated)
  && forallb (fun i => stated <=? w (nth i witnesses O) i) (without j (below n)).

(** first-proof: the check of its certificate, and a search that makes any given scans first. *)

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

(** mixture: the closed form, on the longest good prefix of the candidates sorted by W. *)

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

Definition mixture := mixture_weights max_semi_distance.

(** elimination: n − 1 times, remove the loser of the longest remaining pair. *)

Definition eliminate (remaining : list nat) :=
  let (i, j) := first_least (O, O) (pairs remaining) (fun ij => 0 - distance (fst ij) (snd ij)) in
  without (if beats j i then i else j) remaining.
Definition elimination := hd O (Nat.iter (n - 1) eliminate (below n)).

(** min-loss-weight: be near to all that you do not beat. *)

Definition loss_weight j := largest (below n) (fun i => if beats j i then 0 else distance i j).
Definition min_loss_weight := argmin (below n) loss_weight.

(** scheffe-tournament: most wins, where a draw goes to the lower index. *)

Definition defeats a b := if (b <? a)%nat then beats a b else (a <? b)%nat && negb (beats b a).
Definition tournament := argmax (below n) (fun a => #(length (filter (defeats a) (below n)))).

(** min-distance: the smallest error on all Scheffé sets. It needs the table H itself. *)

Definition largest_gap d (H : nat -> nat -> T) p k :=
  largest (pairs (below n)) (fun ij => gap d (H k) p (scheffe H (fst ij) (snd ij))).
Definition min_distance d H p := argmin (below n) (largest_gap d H p).
End Methods.
