(* The bound on one call is O(n·ℓ⁵/β), where ℓ = ln(6n/β). *)

From Proofs Require Export ThresholdProgress.

Lemma product_le a b c d : 0 <= a <= c -> 0 <= b <= d -> a * b <= c * d.
Proof. intros. nra. Qed.

Lemma ceiling_ln_below cap (a b : R) : 0 <= a * ln b -> INR (ceiling_ln cap a b) <= a * ln b + 1.
Proof.
  intros Nonneg. apply Rle_trans with (INR (round_up (a * ln b))); [apply le_INR, Nat.le_min_r |].
  left. now apply round_up_bounds.
Qed.

Section Rate.
Variables (n : nat) (beta : R).
Hypothesis several : (2 <= n)%nat.
Hypothesis beta_range : 0 < beta < 1.

Let X := 6 * INR n / beta.
Let l := ln X.
Let risk := beta / (2 * INR n).
Let t := INR (phase_draws risk).
Let L := INR (level_count (beta / 2)).

Let some_vertex : (1 <= n)%nat.
Proof. lia. Qed.
Let N : 2 <= INR n := INR_at_least_two n several.
Let Risk : 0 < risk <= beta /\ beta < 1 := step_risk n some_vertex beta beta_range.

(** The logarithms *)

Lemma odds_range : 6 * INR n <= X /\ 3 / risk = X.
Proof. split; [apply le_div_iff; nra | unfold risk, X; field; lra]. Qed.

Lemma log_range : 2 <= l <= X / 2.
Proof.
  destruct odds_range as [Large _]. pose proof ln_two_above. split.
  - apply Rle_trans with (ln (2 * 2 * 2)); [rewrite !ln_mult | apply ln_le]; lra.
  - pose proof (ln_below_line (X / 2)) as Line. pose proof (ln_below_line 2).
    rewrite ln_quotient in Line by lra. unfold l. lra.
Qed.

Lemma phase_draws_rate : 1 <= t <= 3 * l.
Proof.
  split; [exact (some_draws _ _ Risk) |]. pose proof log_range.
  assert (Base : 2 / 5 <= ln (5 / 3)).
  { pose proof (ln_below_line (3 / 5)) as Line. rewrite ln_quotient in * by lra. lra. }
  unfold t, phase_draws. on_reals. rewrite (proj2 odds_range). fold l.
  assert (l / ln (5 / 3) <= 5 / 2 * l) by (apply div_le_iff; nra).
  destruct (round_up_bounds (l / ln (5 / 3))); [apply div_nonneg |]; lra.
Qed.

Lemma level_count_rate : 1 <= L <= 3 / 2 * l.
Proof.
  destruct (few_levels (beta / 2)) as [Some Few]; [lra |]. fold L in Some, Few. pose proof ln_two_above.
  enough (ln (4 / (beta / 2)) <= l) by nra. apply ln_le. split; [positive |].
  apply le_div_iff; [lra |]. replace (_ * beta) with 8 by (field; lra). lra.
Qed.

(** The parts of a round *)

(* Each estimate has a risk of ζ/k, for some k that is not large. *)
Lemma estimate_rate pairs gamma k : 0 < gamma <= 1 -> 1 <= k <= 3 / 2 * X * X ->
  0 <= estimate_bound pairs gamma (risk / k) <= 49 * l / gamma.
Proof.
  intros Gamma K. split; [apply pos_INR |]. pose proof log_range. destruct odds_range as [Large Odds].
  assert (Log : 0 <= ln (2 / (risk / k)) <= 3 * l).
  { replace (2 / (risk / k)) with (2 / 3 * k * X) by (rewrite <- Odds; field; lra).
    replace (3 * l) with (ln (X * X * X)) by (unfold l; rewrite !ln_mult by positive; lra).
    rewrite <- ln_1. split; apply ln_le; nra. }
  assert (Inverse : 1 <= 1 / gamma) by (apply le_div_iff; lra).
  eapply Rle_trans; [apply ceiling_ln_below |]; on_reals; nra.
Qed.

Lemma average_rate : estimate_bound (n * n) beta risk <= 49 * l / beta.
Proof. pose proof odds_range. replace risk with (risk / 1) by lra. apply estimate_rate; nra. Qed.

Lemma phase_rate : phase_bound n beta risk <= 70600 * INR n * l ^ 3.
Proof.
  pose proof phase_draws_rate. pose proof log_range. destruct odds_range as [Large _].
  unfold phase_bound, phase_risk, phase_level. on_reals. fold t.
  destruct (estimate_rate n (beta / (4 * t) / 2) (6 * t * INR n)) as [Nonneg Each].
  { assert (0 < beta / (4 * t) <= 1) by (split; [positive | apply div_le_iff; lra]). lra. }
  { assert (t * INR n <= 3 / 2 * X * (X / 6)) by (apply product_le; lra). nra. }
  set (one := estimate_bound _ _ _) in *. set (D := smaller _ _).
  assert (Neighbours : 0 <= D <= 20 * beta * INR n) by (unfold D, smaller; compare_all; nra).
  assert (All : D * one <= 7840 * (t * (l * INR n))).
  { apply Rle_trans with (1 := product_le _ _ _ _ Neighbours (conj Nonneg Each)). right. field. lra. }
  assert (2 * INR n <= l * INR n) by nra.
  assert (Inner : 0 <= INR n + D * one <= 23521 * (l * (l * INR n))) by nra.
  apply Rle_trans with (3 * l * (23521 * (l * (l * INR n)))); [apply product_le |]; nra.
Qed.

(* A level with a high floor draws many vertices, but their estimates are cheap. *)
Lemma level_rate r : In r (seq 1 (level_count (beta / 2))) ->
  INR (level_draws n (beta / 2) risk r)
  * estimate_bound n (level_floor r / 2) (level_risk n (beta / 2) risk r)
  <= 1372 * l ^ 3 / beta.
Proof.
  intros High%floors_are_high; [| lra]. pose proof (floor_range r). pose proof level_count_rate.
  pose proof log_range. destruct odds_range as [Large Odds].
  pose proof (level_draws_some n some_vertex (beta / 2) risk ltac:(lra) ltac:(lra) r) as Some.
  assert (Capped : INR (level_draws n (beta / 2) risk r) <= INR n) by apply le_INR, Nat.le_min_l.
  assert (Draws : INR (level_draws n (beta / 2) risk r) <= 14 * (l * l) * (level_floor r / beta)).
  { assert (Log : 0 < ln (2 / risk) <= l).
    { split; [apply ln_positive, lt_div_iff | apply ln_le]; lra. }
    assert (1 / 8 <= level_floor r / beta) by (apply le_div_iff; lra).
    assert (0 <= L * ln (2 / risk) <= 3 / 2 * (l * l)) by nra. assert (4 <= l * l) by nra.
    unfold level_draws. cbn [mul div whole natural reals]. fold L.
    replace (4 * L * level_floor r / (beta / 2)) with (8 * L * (level_floor r / beta)) by (field; lra).
    eapply Rle_trans; [apply ceiling_ln_below |]; nra. }
  unfold level_risk. on_reals. fold L. set (draws := INR (level_draws _ _ _ _)) in *. eapply Rle_trans.
  - apply product_le; [split; [lra | exact Draws] | apply estimate_rate; [lra |]].
    assert (L * draws <= 3 / 4 * X * (X / 6)) by (apply product_le; lra). nra.
  - right. field. lra.
Qed.

Lemma large_degree_rate : large_degree_bound n (beta / 2) risk <= 2058 * l ^ 4 / beta.
Proof.
  apply Rle_trans with (1 := sum_le _ _ _ level_rate). rewrite sum_constant, seq_length. fold L.
  pose proof level_count_rate. assert (0 < l ^ 3 / beta) by (simpl; positive). nra.
Qed.

Lemma round_rate :
  threshold_round_bound n beta + 3 * INR n <= 141201 * (INR n * l ^ 3) + 2065 * (l ^ 4 / beta).
Proof.
  pose proof average_rate. pose proof phase_rate. pose proof large_degree_rate. pose proof log_range.
  assert (Cube : 2 ^ 3 <= l ^ 3) by (apply pow_incr; lra). assert (0 < l / beta) by positive.
  assert (8 * (l / beta) <= l ^ 4 / beta) by nra. assert (8 * INR n <= INR n * l ^ 3) by nra.
  unfold threshold_round_bound, larger. on_reals. fold risk. compare_all; lra.
Qed.

(** A call *)

Lemma rounds_rate : 2 + 2 * INR (ceiling_ln n (16 * t / beta) (INR n)) <= 97 * (l * l / beta).
Proof.
  pose proof phase_draws_rate. pose proof log_range. destruct odds_range as [Large _].
  assert (Log : 0 < ln (INR n) <= l) by (split; [apply ln_positive | apply ln_le]; lra).
  assert (Inverse : 1 <= 1 / beta) by (apply le_div_iff; lra).
  assert (0 <= t * ln (INR n) <= 3 * (l * l)) by nra. assert (4 <= l * l) by nra.
  pose proof (ceiling_ln_below n (16 * t / beta) (INR n) ltac:(nra)). nra.
Qed.

(* The dense rounds cost ℓ⁴/β each. That is why the cap of n rounds matters, where β is small. *)
Theorem call_rate : threshold_call_bound n beta <= 15 * 10 ^ 6 * INR n * ln (6 * INR n / beta) ^ 5 / beta.
Proof.
  fold X l. pose proof rounds_rate as Rounds. pose proof log_range.
  unfold threshold_call_bound. cbn [add mul div whole natural reals]. fold risk t.
  set (rounds := smaller _ _).
  assert (Few : 0 <= rounds <= INR n /\ rounds <= 97 * (l * l / beta)).
  { pose proof (pos_INR (ceiling_ln n (16 * t / beta) (INR n))). unfold rounds, smaller. compare_all; lra. }
  apply Rle_trans with (1 := Rmult_le_compat_l rounds _ _ (proj1 (proj1 Few)) round_rate).
  assert (0 < INR n * l ^ 3) by (simpl; positive). assert (0 < l ^ 4 / beta) by (simpl; positive).
  assert (rounds * (INR n * l ^ 3) <= 97 * (l * l / beta) * (INR n * l ^ 3)) by (apply product_le; lra).
  assert (rounds * (l ^ 4 / beta) <= INR n * l * (l ^ 4 / beta)) by (apply product_le; nra).
  assert (0 < INR n * l * (l ^ 4 / beta)) by (simpl; positive). lra.
Qed.
End Rate.

(* Each call has the risk δ/(2·calls). *)
Theorem threshold_rate n (resolution delta : R) : (2 <= n)%nat -> 0 < delta < 1 ->
  let calls := threshold_calls resolution in
  threshold_bound n resolution (delta / 2)
    <= 3 * 10 ^ 7 * calls ^ 2 * INR n * ln (12 * calls * INR n / delta) ^ 5 / delta.
Proof.
  intros Several Delta calls. unfold threshold_bound. fold calls. on_reals.
  pose proof (pos_INR (halvings resolution)).
  assert (Calls : 1 <= calls) by (unfold calls, threshold_calls; on_reals; lra).
  eapply Rle_trans.
  - apply Rmult_le_compat_l, call_rate; [lra | assumption |]. split; [positive | apply div_lt_iff; lra].
  - replace (6 * INR n / _) with (12 * calls * INR n / delta) by (field; lra). right. field. lra.
Qed.
