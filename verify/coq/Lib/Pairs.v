(* The list of all pairs. *)

From Spec Require Export Comparisons.
From Proofs Require Export Sums.

Lemma in_pairs l i j : In (i, j) (pairs l) -> In i l /\ In j l.
Proof.
  induction l as [| k l IH]; [easy |]. cbn [pairs]. rewrite in_app_iff, in_map_iff.
  intros [(j' & [= <- <-] & J) | Later%IH]; simpl; tauto.
Qed.

Lemma pairs_differ l i j : NoDup l -> In (i, j) (pairs l) -> i <> j.
Proof.
  induction 1 as [| k l New _ IH]; [easy |]. cbn [pairs]. rewrite in_app_iff, in_map_iff.
  intros [(j' & [= <- <-] & J) | Later]; [congruence | auto].
Qed.

Lemma pairs_cover l i j : In i l -> In j l -> i <> j -> In (i, j) (pairs l) \/ In (j, i) (pairs l).
Proof.
  induction l as [| k l IH]; [easy |]. cbn [pairs]. rewrite !in_app_iff.
  intros [-> | I] [J | J] Different; subst; auto using in_map; tauto.
Qed.

Lemma pairs_length l : INR (length (pairs l)) = INR (length l) * (INR (length l) - 1) / 2.
Proof.
  induction l as [| k l IH]; [simpl; lra |]. cbn [pairs length].
  rewrite app_length, map_length, plus_INR, IH, S_INR. lra.
Qed.
