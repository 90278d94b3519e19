(* The mean of q^cost, for a q that is slightly above 1.

   The pivot depends on the sample, so the next sample is not uniform. But the pivot is one of n² fixed
   tests, after each of which it would be. We add up over all of them. A test counts only if it removes
   K slots, which pays for the n²; and the fall of the potential (|V|/m)^(3m) pays for the slots. *)

From Proofs Require Export SlidingRound.

(* What the potential loses when a share x is left makes up for a weight of 4 on each death. *)
Lemma growth_is_absorbed x : 0 <= x <= 1 -> 0 <= (4 - (4 - 1) * x) * x ^ 3 <= 1.
Proof.
  intros X. assert (0 <= x ^ 3) by (apply pow_le; lra).
  assert (0 <= (1 - x) * (1 - x) * (3 * x * x + 2 * x + 1)) by (apply Rmult_le_pos; nra).
  split; [apply Rmult_le_pos |]; lra.
Qed.

(* One term is at most the sum of all. *)
Lemma below_double_sum n (f : nat -> nat -> R) u j : (forall u j, 0 <= f u j) ->
  In u (below n) -> In j (below n) -> f u j <= sum (below n) (fun u => sum (below n) (f u)).
Proof.
  intros Nonneg U J. apply Rle_trans with (sum (below n) (f u)).
  - apply sum_member; auto.
  - apply (sum_member _ (fun u => sum (below n) (f u))); auto using sum_nonneg.
Qed.

Section Moment.
Variables (n K m : nat) (w distance : nat -> nat -> R) (q : R).
Hypothesis K_range : (1 <= K <= m)%nat.
Hypothesis K_large : 2 * INR n * INR n <= 2 ^ K.
Hypothesis q_large : 1 <= q.
Hypothesis q_small : forall deaths, (K <= deaths)%nat -> q ^ (n + deaths * n) <= 2 ^ deaths.

Local Notation mean := (mean w distance every_question).
Local Notation sample_from V := (independent m (choice O V)).

Let last_round := q ^ (n + m * n).
Let potential (V : list nat) := (INR (length V) / INR m) ^ (3 * m).
Let moment r V sample := mean (slide n K m r V (map (slot_of n w) sample)) (fun _ c => q ^ c).

(* What the test (u, j) adds to the moment, if it is the pivot and the loop goes on. *)
Let after_test r V sample u j :=
  let left := left_by w u j V in
  if length left <=? m then 0
  else 4 ^ how_many (dies w u j) sample * E (redraw (dies w u j) left sample) (moment r left) * / 2 ^ K.

Let power_positive : 0 < 2 ^ K := pow_lt 2 K Rlt_0_2.
Let last_round_large : 1 <= last_round := pow_R1_Rle q _ q_large.

(* The potential is at least 1 while the loop runs. *)
Lemma potential_large V : (m <= length V)%nat -> 1 <= potential V.
Proof.
  intros Long%le_INR. pose proof (INR_positive m ltac:(lia)). apply pow_R1_Rle, le_div_iff; lra.
Qed.

(* Its fall makes up for the mean of 4^deaths. *)
Lemma potential_falls V left : (m <= length left <= length V)%nat ->
  let growth := (4 - (4 - 1) * (INR (length left) / INR (length V))) ^ m in
  0 <= growth /\ growth * potential left <= potential V.
Proof.
  intros [Long%le_INR Less%le_INR]. pose proof (INR_positive m ltac:(lia)). unfold potential.
  set (x := INR (length left) / INR (length V)). set (y := INR (length V) / INR m).
  replace (INR (length left) / INR m) with (x * y) by (unfold x, y; field; lra).
  assert (X : 0 <= x <= 1) by (split; [apply div_nonneg | apply div_le_iff]; lra).
  assert (Y : 0 <= y ^ 3) by (apply pow_le, div_nonneg; lra).
  split; [apply pow_le; lra |].
  rewrite !pow_mult, <- Rpow_mult_distr. apply pow_incr.
  rewrite Rpow_mult_distr. pose proof (growth_is_absorbed x X). nra.
Qed.

Lemma moments_nonneg r V (samples : Chance (list nat)) : 0 <= E samples (moment r V).
Proof. apply E_at_least. intros sample. apply E_at_least. intros result. apply pow_le. lra. Qed.

Lemma after_test_nonneg r V sample u j : 0 <= after_test r V sample u j.
Proof.
  unfold after_test. destruct (_ <=? m); [lra |].
  apply div_nonneg; [| lra]. apply Rmult_le_pos; [apply pow_le; lra | apply moments_nonneg].
Qed.

(* A round that removes K slots can spare a factor 2^K. *)
Lemma round_weight size deaths : (size <= n)%nat -> (K <= deaths)%nat ->
  q ^ (size + deaths * n) <= 4 ^ deaths * / 2 ^ K.
Proof.
  intros Size Many. apply Rle_trans with (q ^ (n + deaths * n)); [apply Rle_pow; [assumption | lia] |].
  apply (Rle_trans _ _ _ (q_small deaths Many)), le_div_iff; [assumption |].
  replace 4 with (2 * 2) by lra. rewrite Rpow_mult_distr.
  apply Rmult_le_compat_l; [apply pow_le; lra | apply Rle_pow; [lra | assumption]].
Qed.

(* Either the round is the last, or its pivot's term bounds it. *)
Lemma moment_by_pivot r V sample u j : (length V <= n)%nat -> (u < n)%nat ->
  slot_pivot n K (map (slot_of n w) sample) = (u, w u j) -> (K <= how_many (dies w u j) sample)%nat ->
  moment (S r) V sample <= last_round + after_test r V sample u j.
Proof.
  intros Size U Pivot Many. unfold after_test. unfold moment at 1.
  rewrite (mean_slide n w distance K m r V sample u j (fun c => q ^ c) U Pivot).
  set (left := left_by w u j V). set (deaths := how_many _ sample) in *.
  destruct (Nat.leb_spec (length left) m) as [Short | Long].
  - rewrite Rplus_0_r. apply Rle_pow; [assumption | nia].
  - rewrite (E_ext _ _ (fun next => q ^ (length V + deaths * n) * moment r left next)), E_scale.
    + pose proof (round_weight _ _ Size Many).
      pose proof (moments_nonneg r left (redraw (dies w u j) left sample)). nra.
    + intros next. unfold moment, Running.mean. rewrite <- E_scale. apply E_ext. intros. apply pow_add.
Qed.

(* So the sum over all tests bounds it, and that sum does not ask which of them is the pivot. *)
Lemma moment_by_all_tests r V : incl V (below n) -> (m <= length V <= n)%nat ->
  E (sample_from V) (moment (S r) V) <= E (sample_from V) (fun sample =>
    last_round + sum (below n) (fun u => sum (below n) (after_test r V sample u))).
Proof.
  intros Inside Size. assert (Some : V <> []) by (intros ->; simpl in Size; lia).
  apply (surely_independent m _ _ (surely_choice O V Some)). intros sample [Length Drawn].
  destruct (pivot_spec n w K sample) as (u & j & U & J & Pivot & Many & _); [lia .. |].
  apply (Rle_trans _ _ _ (moment_by_pivot r V sample u j (proj2 Size) U Pivot Many)), Rplus_le_compat_l.
  apply below_double_sum; [apply after_test_nonneg | now apply in_below | auto].
Qed.

(* After a fixed test the sample is fresh, so a bound on the later rounds applies. *)
Lemma mean_after_test r V u j scale : (m <= length V)%nat -> 0 <= scale ->
  (let left := left_by w u j V in
   (m <= length left)%nat -> E (sample_from left) (moment r left) <= scale * potential left) ->
  E (sample_from V) (fun sample => after_test r V sample u j) <= scale * potential V * / 2 ^ K.
Proof.
  cbv zeta. intros Size Scale Later. unfold after_test. pose proof (potential_large V Size).
  destruct (Nat.leb_spec (length (left_by w u j V)) m) as [Short | Long%Nat.lt_le_incl].
  - rewrite E_constant. apply div_nonneg; nra.
  - rewrite E_scale_right. apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat |].
    unfold left_by at 1. rewrite redraw_is_fresh; fold (left_by w u j V).
    + destruct (potential_falls V _ (conj Long (filter_no_longer _ _))) as [Growth Falls].
      apply (Rle_trans _ _ _ (Rmult_le_compat_l _ _ _ Growth (Later Long))). nra.
    + intros None. rewrite None in Long. simpl in Long. lia.
Qed.

(* The last round takes one half of the bound, and the n² tests share the other. *)
Lemma slide_moment r : forall V, incl V (below n) -> (m <= length V <= n)%nat ->
  E (sample_from V) (moment r V) <= 2 * last_round * potential V.
Proof.
  induction r as [| r IH]; intros V Inside Size; pose proof (potential_large V (proj1 Size)) as Large.
  { apply E_at_most. intros sample. change (1 <= 2 * last_round * potential V). nra. }
  apply (Rle_trans _ _ _ (moment_by_all_tests r V Inside Size)).
  rewrite E_plus, E_constant, E_sum. set (each_test := 2 * last_round * potential V * / 2 ^ K).
  apply Rle_trans with (last_round + sum (below n) (fun _ => sum (below n) (fun _ => each_test))).
  - apply Rplus_le_compat_l, sum_le. intros u _.
    rewrite (E_sum _ _ (fun j sample => after_test r V sample u j)). apply sum_le. intros j _.
    apply mean_after_test; [easy | lra |]. intros left Long.
    apply IH; [exact (incl_tran (incl_filter _ _) Inside) |].
    split; [assumption | exact (Nat.le_trans _ _ _ (filter_no_longer _ _) (proj2 Size))].
  - rewrite !sum_below_constant. assert (0 <= each_test) by (apply div_nonneg; nra).
    assert (each_test * 2 ^ K = 2 * last_round * potential V) by (unfold each_test; field; lra). nra.
Qed.

(* The first slots add m·n questions, and the last draw adds none. *)
Theorem sliding_moment : (m < n)%nat -> mean (sliding_with n K m) (fun _ c => q ^ c)
  <= q ^ (m * n) * (2 * q ^ (n + m * n) * (INR n / INR m) ^ (3 * m)).
Proof.
  intros Several. pose proof (slide_moment n (below n) (incl_refl _)) as Moment.
  unfold sliding_with, potential in *. rewrite (proj2 (Nat.leb_gt n m) Several).
  rewrite !mean_chain, mean_start. rewrite !below_length in *.
  eapply Rle_trans; [| apply Rmult_le_compat_l; [apply pow_le; lra | apply Moment; lia]].
  right. rewrite <- E_scale. apply E_ext. intros sample.
  unfold moment. unfold Running.mean at 1 3. rewrite <- E_scale. apply E_ext. intros result.
  now rewrite mean_free, E_constant, Nat.add_0_r, pow_add.
Qed.
End Moment.
