(* The quantile of a round lies under a multiple of its mixture, so rejection draws from Q exactly. *)

From Proofs Require Export Proposals.

Section Task.
Context {task : Table} (Valid : valid).

Definition is_under M (r : Round) := distribution n (fst r) /\ 0 <= snd r <= 1 /\ 1 <= (1 - snd r) * M.

Section OneRound.
Context {M : R} {r : @Round R} (Under : is_under M r).

Lemma envelope_large : 1 <= M.
Proof. destruct Under as (_ & Tau & Large). destruct (Rle_dec 0 M); nra. Qed.

Lemma round_quantile x : (x < d)%nat -> is_quantile n H (fst r) x (snd r) (quantile_of n H r x).
Proof. intros X. apply low_is_quantile; [apply Under | now apply masses_nonneg | apply Under]. Qed.

(* Weight 1 − τ lies on or above the quantile. *)
Lemma ratio_spec x : (x < d)%nat ->
  0 <= ratio_of n H r x <= M /\ ratio_of n H r x * mix n (fst r) H x = quantile_of n H r x.
Proof.
  intros X. pose proof envelope_large as Large. pose proof (round_quantile x X) as Quantile.
  destruct Under as (Weights & Tau & Envelope).
  pose proof (quantile_within_mean n H _ x Weights (masses_nonneg Valid x X) _ _ Quantile) as Mean.
  apply ratio_within; [destruct Quantile; nra | now apply mix_nonneg | lra].
Qed.
End OneRound.

Variable x : nat.
Let is_x found := indicator (Some x = found).
Let at_x (v : nat -> R) := if x <? d then v x else 0.

Lemma sum_at_x v : sum (below d) (fun y => v y * is_x (Some y)) = at_x v.
Proof.
  unfold at_x, is_x. compare_all.
  - rewrite <- (sum_below_point d x v) by assumption. apply sum_ext. intros y _.
    decide_events; compare_all; congruence || lra.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |]. intros y Y%in_below.
    decide_events; [assert (x = y) by congruence; lia | lra].
Qed.

(* A try in one round gives x with chance u(x)/M. *)
Lemma E_try_in_round M r : is_under M r ->
  E (Y <- draw_mixed n d H (fst r); is_kept <- toss (ratio_of n H r Y / M);
     Return (if is_kept then Some Y else None)) is_x = at_x (quantile_of n H r) / M.
Proof.
  intros Under. pose proof (envelope_large Under) as Large.
  rewrite E_bind, (E_mixed Valid), <- sum_at_x, <- sum_div by apply Under.
  apply sum_ext. intros y [Range <-]%in_below%(ratio_spec Under).
  rewrite E_bind, E_toss by (split; [apply div_nonneg | apply div_le_iff]; lra).
  cbn [E]. unfold is_x at 2. decide_events; [easy | lra].
Qed.

Lemma E_one_try kappa M rounds : 0 <= kappa -> rounds <> [] ->
  (forall r, In r rounds -> is_under M r) ->
  E (one_try n d H kappa M rounds) is_x = at_x (fun x => raised_mean n H kappa rounds x / (M + kappa)).
Proof.
  intros Kappa Some Under. pose proof (length_positive _ Some) as Length.
  assert (Large : 1 <= M).
  { destruct rounds as [| r]; [easy |]. apply (@envelope_large M r), Under. now left. }
  unfold one_try. on_reals.
  rewrite E_bind, E_toss by (split; [apply div_nonneg | apply div_le_iff]; lra).
  rewrite !E_bind, (E_mixed Valid), E_choice by auto using uniform_distribution, some_candidate.
  cbn [E]. rewrite sum_at_x, (sum_ext rounds _ (fun r => at_x (quantile_of n H r) / M)), sum_div.
  2: { intros r R. now apply E_try_in_round, Under. }
  unfold at_x, raised_mean. on_reals. fold (@Round R).
  destruct (x <? d); [| rewrite sum_constant]; field; lra.
Qed.
End Task.

Theorem sampler_holds : sampler_statement.
Proof.
  intros task kappa M rounds x Valid Kappa [Some Under].
  apply (E_one_try Valid); try assumption. intros [w tau]. apply Under.
Qed.
