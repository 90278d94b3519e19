(* Few samples do not tell two distributions apart, if their Hellinger affinity is near 1. *)

From Proofs Require Export Expectation.

Section Two.
Variables (d : nat) (p q : nat -> R).
Hypothesis first : distribution d p.
Hypothesis second : distribution d q.

Definition affinity := sum (below d) (fun x => sqrt (p x) * sqrt (q x)).

(* The two errors of a test g. The weights a² and b² let the induction absorb one sample. *)
Lemma weighted_errors t : forall a b g, (forall xs, 0 <= g xs <= 1) ->
  4 * affinity ^ t * (a * b) - a * a - b * b
  <= 3 * (a * a * E (independent t (draw d p)) g
          + b * b * E (independent t (draw d q)) (fun xs => 1 - g xs)).
Proof.
  induction t as [| t IH]; intros a b g Range.
  - specialize (Range []). simpl.
    pose proof (Rle_0_sqr (2 * a - b)). pose proof (Rle_0_sqr (2 * b - a)). unfold Rsqr in *. nra.
  - rewrite !E_independent_S, !E_draw by assumption.
    destruct first as [P SumP], second as [Q SumQ].
    apply Rle_trans with (sum (below d) (fun x =>
      4 * affinity ^ t * (a * b) * (sqrt (p x) * sqrt (q x)) - a * a * p x - b * b * q x)).
    + rewrite !sum_minus, !sum_scale, SumP, SumQ. fold affinity. simpl. lra.
    + rewrite <- !sum_scale, <- sum_add, <- sum_scale. apply sum_le. intros x X%in_below.
      specialize (IH (a * sqrt (p x)) (b * sqrt (q x)) (fun xs => g (x :: xs)) (fun xs => Range _)).
      pose proof (sqrt_sqrt _ (P x X)) as RootP. pose proof (sqrt_sqrt _ (Q x X)) as RootQ.
      set (u := sqrt (p x)) in *. set (v := sqrt (q x)) in *. rewrite <- RootP, <- RootQ. lra.
Qed.

(* Each sample takes at most [loss] from the affinity of the whole. *)
Lemma affinity_of_samples loss t :
  0 <= loss -> 1 - loss <= affinity -> 1 - INR t * loss <= affinity ^ t.
Proof.
  intros Loss Near.
  assert (Nonneg : 0 <= affinity) by (apply sum_nonneg; intros; apply Rmult_le_pos; apply sqrt_pos).
  induction t as [| t IH]; [simpl; lra |]. rewrite S_INR. cbn [pow].
  pose proof (pow_le _ t Nonneg). pose proof (Rmult_le_pos _ _ (pos_INR t) Loss).
  destruct (Rle_dec loss 1); nra.
Qed.

(* So the two errors of any test add up to much. *)
Theorem errors_of_a_test loss t g :
  0 <= loss -> 1 - loss <= affinity -> (forall xs, 0 <= g xs <= 1) ->
  (2 - 4 * INR t * loss) / 3
  <= E (independent t (draw d p)) g + E (independent t (draw d q)) (fun xs => 1 - g xs).
Proof.
  intros Loss Near Range. pose proof (weighted_errors t 1 1 g Range).
  pose proof (affinity_of_samples loss t Loss Near). lra.
Qed.
End Two.
