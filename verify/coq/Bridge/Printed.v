(* The functions that occur in formulas printed from Python, beyond those of the library. *)

From Proofs Require Export Sums.

Definition floor (x : R) := IZR (Int_part x).
Definition total (count : R) (part : R -> R) := sum (seq 1 (round_up count)) (fun r => part (INR r)).

(* Python may round up by rounding the negative down. *)
Lemma round_up_by_floor x y : 0 <= x -> y = - x -> INR (round_up x) = - floor y.
Proof.
  intros X ->. destruct (archimed (- x)) as [_ Near]. assert (up (- x) < 2)%Z by (apply lt_IZR; lra).
  unfold round_up, floor, Int_part. rewrite INR_IZR_INZ, Z2Nat.id, !minus_IZR by lia. lra.
Qed.

(* The number of pairs is whole already. *)
Lemma floor_of_pairs k x : x = INR k * (INR k - 1) / 2 -> floor x = INR k * (INR k - 1) / 2.
Proof.
  intros ->. assert (exists pairs, INR k * (INR k - 1) / 2 = INR pairs) as [pairs ->].
  { induction k as [| k [pairs IH]]; [exists O; cbn; lra |].
    exists (pairs + k)%nat. rewrite S_INR, plus_INR. lra. }
  unfold floor. now rewrite Int_part_INR, <- INR_IZR_INZ.
Qed.

(* A sum over 1, ..., k is a total with a whole count. *)
Lemma sum_is_total k f count part :
  INR k = count -> (forall r, f r = part (INR r)) -> sum (seq 1 k) f = total count part.
Proof.
  intros <- Same. unfold total. replace (round_up (INR k)) with k; [now apply sum_ext |].
  destruct (round_up_bounds (INR k) (pos_INR k)) as [Above%INR_le Below].
  rewrite <- S_INR in Below. apply INR_lt in Below. lia.
Qed.
