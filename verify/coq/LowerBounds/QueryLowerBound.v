(* The lower bound on queries, and a program that meets its premise. *)

From Proofs Require Export MarkedOracles.
From Proofs Require Import SlidingRecords SlidingCost.

(* Take as many places as both n and δ allow. *)
Lemma number_of_places size risk : (2 <= size)%nat -> 0 < risk <= 1 / 4 -> exists m,
  (1 <= m)%nat /\ (2 * m <= size)%nat /\ (INR m + 1) * risk <= 1 / 2 /\
  ((size <= 2 * m + 1)%nat \/ 1 / 2 < (INR m + 2) * risk).
Proof.
  intros Several Risk. induction Several as [| size _ (m & Some & Half & Rare & [Full | Risky])].
  - exists 1%nat. cbn [INR]. repeat split; lia || lra.
  - destruct (Rlt_le_dec (1 / 2) ((INR m + 2) * risk)); [exists m; auto 6 |].
    destruct (Nat.eq_dec size (2 * m)); [exists m | exists (S m); rewrite S_INR]; repeat split; lia || lra.
  - exists m. auto 6.
Qed.

(* Then half of the candidates are rows, and each costs at least (m + 1)/4. *)
Lemma rows_cost_enough k m risk : (1 <= m <= k)%nat -> 0 < risk -> (INR m + 1) * risk <= 1 / 2 ->
  (k + m <= 2 * m + 1)%nat \/ 1 / 2 < (INR m + 2) * risk ->
  Rmin (INR (k + m) * INR (k + m)) (INR (k + m) / risk) / 24 <= INR k * row_cost m risk.
Proof.
  intros [Some%le_INR Half%le_INR] Risk Rare Many. cbn [INR] in Some. rewrite plus_INR.
  assert ((INR m + 1) / 4 <= row_cost m risk) as Row by (unfold row_cost; nra).
  enough (Rmin ((INR k + INR m) * (INR k + INR m)) ((INR k + INR m) / risk)
          <= 3 * (INR k + INR m) * (INR m + 1)) by nra.
  destruct Many as [Full%le_INR | Risky].
  - rewrite !plus_INR, mult_INR in Full. cbn [INR] in Full. apply Rle_trans with (1 := Rmin_l _ _). nra.
  - apply Rle_trans with (1 := Rmin_r _ _), div_le_iff; [assumption |].
    assert (1 <= 3 * (INR m + 1) * risk) by nra. nra.
Qed.

Theorem lower_bound_queries_holds : lower_bound_queries_statement.
Proof.
  intros size risk low high program Several Risk Range Selects.
  destruct (number_of_places size risk Several Risk) as (m & Some & Half & Rare & Many).
  assert (exists k, size = (k + m)%nat) as [k ->] by (exists (size - m)%nat; lia).
  destruct (some_marks_are_dear k m low high Range Some risk program Selects) as [marks Dear].
  exists (hard k low high marks). split; [now apply hard_is_oracle |].
  apply Rle_ge, Rle_trans with (2 := Dear), rows_cost_enough; [lia | lra | assumption ..].
Qed.

(* The answer j of sliding-quantile is likely to have ŵ(best→j) ≤ Ŵ(best), and ŵ(j→best) ≤ Ŵ(best) always. *)
Lemma sliding_selects size risk low high : (2 <= size)%nat -> 0 < risk < 1 ->
  selects size risk low high (sliding_quantile size (risk / 2)).
Proof.
  intros Several Risk w best _ Best. assert (0 < risk / 2 < 1) as Half by lra.
  enough (likely risk (answer w (both_ways w) (sliding_quantile size (risk / 2)))
    (fun j => (j < size)%nat /\ both_ways w best j <= 2 * max_semi_distance size w best)) as Likely.
  { unfold likely in Likely. rewrite Pr_not in Likely. lra. }
  eapply likely_weaken.
  - exact (sliding_spares size _ _ w (both_ways w) (rank_within_slots size Several _ Half) ltac:(lia) best Best).
  - pose proof (last_draw_within_risk size Several _ Half). lra.
  - intros j [J Spared]. split; [assumption |]. change (w best j <= max_semi_distance size w best) in Spared.
    assert (w j best <= max_semi_distance size w best) by now apply (largest_above _ (fun i => w i best)), in_below.
    unfold both_ways. lra.
Qed.

Theorem lower_bound_queries_example_holds : lower_bound_queries_example.
Proof.
  intros size risk low high Several Risk Range. split.
  - exists (hard O low high (fun _ => O)). now apply hard_is_oracle.
  - apply sliding_selects; [assumption | lra].
Qed.
