(* Weighted quantiles: the mean of the quantiles, normalised, is within C·OPT + ε. *)

From Proofs Require Export Sampler.

(** Normalising. [excess d u h] is ∫(u − h)₊. *)

Definition excess d (u h : nat -> R) := sum (below d) (fun x => Rmax (u x - h x) 0).

Lemma excess_eq d u h : excess d u h = TV d u h + (sum (below d) u - sum (below d) h) / 2.
Proof.
  rewrite TV_eq, <- sum_minus, <- !sum_div, <- sum_add. apply sum_ext. intros x _.
  apply Rmax_case_strong; split_Rabs; lra.
Qed.

Lemma excess_le d u h u' h' : (forall x, (x < d)%nat -> u x - h x <= u' x - h' x) ->
  excess d u h <= excess d u' h'.
Proof. intros Each. apply sum_le. intros x X%in_below. apply Rle_max_compat_r. auto. Qed.

Lemma excess_nonneg d u h : 0 <= excess d u h.
Proof. apply sum_nonneg. intros. apply Rmax_r. Qed.

(* Normalising lowers all of v, or raises all of it. *)
Lemma normalised_is_near d v h bound : distribution d h ->
  (forall x, (x < d)%nat -> 0 <= v x) -> 0 < sum (below d) v ->
  excess d v h <= bound -> excess d h v <= bound ->
  distribution d (normalised d v) /\ TV d (normalised d v) h <= bound.
Proof.
  intros [_ Whole] Nonneg Positive Over Short. set (Q := normalised d v).
  assert (Total : sum (below d) Q = 1) by (unfold Q, normalised; on_reals; rewrite sum_div; field; lra).
  split; [split; [intros x X; apply div_nonneg; [auto | lra] | assumption] |].
  destruct (Rle_dec 1 (sum (below d) v)).
  - enough (Less : excess d Q h <= excess d v h) by (rewrite (excess_eq d Q) in Less; lra).
    apply excess_le. intros x X%Nonneg. apply Rplus_le_compat_r, div_le_iff; nra.
  - enough (Less : excess d h Q <= excess d h v) by (rewrite (excess_eq d h Q), TV_sym in Less; lra).
    apply excess_le. intros x X%Nonneg. enough (v x <= Q x) by lra. apply le_div_iff; nra.
Qed.

Section Task.
Context {task : Table} (Valid : valid) (C : R) (Factor : 2 < C).

Let c := c_of C.
Let G := G_of C.
Let r := r_of C (INR n) (INR s) delta.
Let kappa := kappa_of C r.

Lemma c_range : 0 < c < 1.
Proof. unfold c, c_of. split; [positive | apply div_lt_iff; lra]. Qed.

Lemma G_spec : 1 < G /\ G * (1 - c) = 1.
Proof. pose proof c_range. unfold G, G_of. fold c. split; [apply lt_div_iff | field]; lra. Qed.

Local Notation State := ((nat -> R) * list (@Round R))%type.
Local Notation is_live := (is_live (n + n)).

Let advance (state : State) XY :=
  quantiles_step n H c (step_size G (INR (n + n)) (INR s)) state (fst XY) (snd XY).
Let round (state : State) := round_of n c (fst state).
Let sources state := fst (round state).
Let u state := quantile_of n H (round state).
Let rho state := ratio_of n H (round state).
Let f state := test n H (sources state) (snd (round state)) (u state).

(* The offset is 0 for a_i, and c for b_i. *)
Let gain_at i offset (move : State * (nat * nat)) :=
  let state := fst move in let X := fst (snd move) in let Y := snd (snd move) in
  rho state Y * (f state i Y - offset) - (f state i X - offset).
Let gain k move := if k <? n then gain_at k 0 move else gain_at (k - n) c move.

(* This is (1 − offset)·∫(v − h)₊ + offset·∫(h − v)₊, for the best candidate h. *)
Let loss offset v := TV d v (H best) + (1 / 2 - offset) * (sum (below d) v - 1).

Lemma gain_of_a i move : (i < n)%nat -> gain i move = gain_at i 0 move.
Proof. intros I. unfold gain. compare_all; easy || lia. Qed.

Lemma gain_of_b i move : gain (n + i) move = gain_at i c move.
Proof. unfold gain. compare_all; [| f_equal]; lia. Qed.

(** One round *)

Section OneRound.
Variable state : State.
Hypothesis live : is_live state.

(* The level is at most c. *)
Lemma round_is_under : is_under G (round state).
Proof.
  destruct live as [[Nonneg Total] _]. rewrite sum_below_plus in Total.
  assert (A : 0 <= sum (below n) (fst state))
    by (apply sum_nonneg; intros i I%in_below; apply Nonneg; lia).
  assert (B : 0 <= sum (below n) (fun i => fst state (n + i)%nat))
    by (apply sum_nonneg; intros i I%in_below; apply Nonneg; lia).
  pose proof c_range as Share. destruct G_spec as [Large Inverse].
  assert (Level : 0 <= snd (round state) <= c) by (cbn; nra).
  split; [split | nra]; cbn.
  - intros i I. apply Rplus_le_le_0_compat; apply Nonneg; lia.
  - now rewrite sum_add.
Qed.

Let Sources := proj1 round_is_under.
Let Ratio := ratio_spec Valid round_is_under.

Lemma f_range i x : (x < d)%nat -> 0 <= f state i x <= 1.
Proof. intros X. now apply test_range, (round_quantile Valid round_is_under). Qed.

(* A range of width G + 1. *)
Lemma gain_range i offset XY : 0 <= offset <= 1 -> is_possible XY ->
  - G * offset - (1 - offset) <= gain_at i offset (state, XY) <= G * (1 - offset) + offset.
Proof.
  intros Offset [X Y]. pose proof (f_range i _ X) as First. pose proof (f_range i _ Y) as Second.
  destruct (Ratio _ Y) as [Rho _]. unfold gain_at, rho. cbn [fst snd]. nra.
Qed.

Lemma gain_bounded XY k : is_possible XY -> - G <= gain k (state, XY) <= G.
Proof.
  intros Possible. pose proof c_range as Share. destruct G_spec as [Large _].
  pose proof (gain_range k 0 XY ltac:(lra) Possible) as A.
  pose proof (gain_range (k - n) c XY ltac:(lra) Possible) as B.
  unfold gain. compare_all; nra.
Qed.

(* The tests average τ, and so do the offsets. *)
Lemma gain_balanced XY :
  is_possible XY -> sum (below (n + n)) (fun k => fst state k * gain k (state, XY)) = 0.
Proof.
  destruct XY as [X Y].
  intros [First%(round_quantile Valid round_is_under)%test_mean
          Second%(round_quantile Valid round_is_under)%test_mean].
  rewrite sum_below_plus, <- sum_add.
  rewrite (sum_ext _ _ (fun i =>
    rho state Y * (sources state i * f state i Y) - sources state i * f state i X
    + (1 - rho state Y) * (c * fst state (n + i)%nat))).
  - rewrite sum_add, sum_minus, !sum_scale. unfold f, u, sources. cbn [fst snd] in First, Second.
    rewrite First, Second. unfold round, round_of. cbn [snd]. on_reals. lra.
  - intros i I%in_below. rewrite gain_of_b, gain_of_a by assumption.
    unfold gain_at, sources, round, round_of. cbn [fst snd]. on_reals. lra.
Qed.

(* The test attains the loss of u, and P can undo at most OPT of it. *)
Lemma expected_gain offset : loss offset (u state) - OPT
  <= E (two_points (sources state)) (fun XY => gain_at best offset (state, XY)).
Proof.
  unfold gain_at. cbn [fst snd].
  rewrite E_minus, (E_weighted Valid _ Sources (rho state) (u state) (fun y => f state best y - offset))
    by apply Ratio.
  rewrite E_minus, E_constant, (E_of_sample Valid).
  rewrite (sum_ext _ _ _ (fun y _ => Rmult_minus_distr_l _ _ _)), sum_minus, sum_scale_right.
  destruct (truth_valid Valid) as [_ Whole].
  destruct (candidate_valid Valid best (best_below Valid)) as [_ Total].
  pose proof (test_attains n d H (sources state) (snd (round state)) (u state) best) as Attains.
  fold (f state) in Attains.
  pose proof (test_within_TV d P (H best) (f state best) (eq_trans Whole (eq_sym Total))
                (f_range best)) as Within.
  change OPT with (TV d P (H best)). unfold loss. lra.
Qed.
End OneRound.

(** All rounds *)

Let first : State := (fun _ => 1 / INR (n + n), []).
Let game := walk (fun state => two_points (sources state)) advance s first.
Let total draws := sum (moves advance first draws).

Lemma several_weights : (2 <= n + n)%nat.
Proof. pose proof (several Valid). lia. Qed.

Lemma G_positive : 0 < G.
Proof. pose proof G_spec. lra. Qed.

Lemma doubled : INR (n + n) = 2 * INR n.
Proof. rewrite plus_INR. lra. Qed.

Let Start : is_live first := start_is_live _ several_weights _.
Let sources_valid state (Live : is_live state) := proj1 (round_is_under state Live).

Lemma next_is_live state XY : is_live state -> is_possible XY -> is_live (advance state XY).
Proof.
  apply (stays_live (some_samples Valid) _ _ advance is_possible several_weights G_positive gain);
    auto using gain_balanced, gain_bounded.
Qed.

Definition is_typical offset draws :=
  total draws (fun move => loss offset (u (fst move)) - OPT) - total draws (gain_at best offset)
    <= INR s * deviation (G + 1) (INR s) (delta / 2).

(* Each weight of the best candidate takes half of δ. *)
Lemma likely_typical offset : 0 <= offset <= 1 -> likely (delta / 2) game (is_typical offset).
Proof.
  intros Offset. pose proof (delta_range Valid) as Delta. pose proof G_positive as Positive.
  apply (likely_total_within Valid sources advance _ sources_valid next_is_live _ _ _ _ _ Start);
    try lra.
  intros state Live. cbn [fst]. rewrite E_constant. split; [now apply expected_gain |].
  exists (loss offset (u state) - OPT - (G * (1 - offset) + offset)).
  intros XY Range%(gain_range state Live best offset XY Offset). lra.
Qed.

Lemma rounds_played draws : forall state,
  snd (fold_left advance draws state)
    = rev (map (fun move => round (fst move)) (moves advance state draws)) ++ snd state.
Proof.
  induction draws as [| XY later IH]; intros state; [reflexivity |].
  cbn [fold_left moves map rev]. now rewrite IH, <- app_assoc.
Qed.

Lemma r_positive : 0 < r.
Proof.
  pose proof G_positive as Positive. pose proof (INR_positive _ (some_samples Valid)) as S.
  pose proof (INR_at_least_two _ several_weights) as N. pose proof (ln_positive (INR (n + n))) as Log.
  destruct (step_size_range (some_samples Valid) _ G several_weights Positive) as [Eta _].
  unfold r, r_of. fold G. rewrite <- doubled. apply Rplus_lt_le_0_compat.
  - apply Rplus_lt_0_compat; positive.
  - apply Rmult_le_pos; [lra | apply sqrt_pos].
Qed.

(* κ fits into the room between r and r/c. *)
Lemma kappa_range : 0 < kappa /\ kappa * c <= (1 - c) * r.
Proof.
  pose proof c_range as Share. pose proof r_positive as Drift. unfold kappa, kappa_of. fold c.
  split; [apply Rmin_pos; positive | apply le_div_iff, Rmin_r; lra].
Qed.

Section Played.
Variable draws : list (nat * nat).
Hypothesis Length : length draws = s.
Hypothesis Possible : Forall is_possible draws.

Let rounds := snd (fold_left advance draws first).
Let mean x := total draws (fun move => 1 / INR s * u (fst move) x).
Let S := INR_positive _ (some_samples Valid).

Lemma all_live move : In move (moves advance first draws) -> is_live (fst move).
Proof.
  apply (moves_are_live (some_samples Valid) _ _ advance is_possible several_weights G_positive gain);
    auto using gain_balanced, gain_bounded.
Qed.

Lemma rounds_length : length rounds = s.
Proof. unfold rounds. now rewrite rounds_played, app_nil_r, rev_length, map_length, moves_length. Qed.

Lemma G_is_envelope : is_envelope G rounds.
Proof.
  split.
  - intros Empty%(f_equal (@length _)). rewrite rounds_length in Empty.
    pose proof (some_samples Valid). simpl in Empty. lia.
  - intros w tau. unfold rounds. rewrite rounds_played, app_nil_r, <- in_rev.
    intros (move & Same & Under%all_live%round_is_under)%in_map_iff. now rewrite Same in Under.
Qed.

Lemma raised_mean_eq x :
  raised_mean n H kappa rounds x = mean x + kappa * mix n (fun _ => 1 / INR n) H x.
Proof.
  unfold raised_mean. rewrite rounds_length. on_reals. f_equal. unfold rounds, mean, total.
  rewrite (running_total advance (fun state => sum (snd state) (fun r => quantile_of n H r x))
             (fun move => u (fst move) x)), sum_scale; [cbn [first snd sum]; on_reals; lra |].
  intros state XY. apply Rplus_comm.
Qed.

(* The loss is convex. *)
Lemma loss_of_the_mean offset :
  INR s * loss offset mean <= total draws (fun move => loss offset (u (fst move))).
Proof.
  assert (Near : TV d mean (H best)
                 <= 1 / INR s * total draws (fun move => TV d (u (fst move)) (H best))).
  { unfold total. rewrite TV_sym, <- sum_scale.
    erewrite sum_ext by (intros; now rewrite TV_sym). apply TV_convex; [intros; left; positive |].
    rewrite sum_constant, moves_length, Length. field. lra. }
  assert (Mass : sum (below d) mean
                 = 1 / INR s * total draws (fun move => sum (below d) (u (fst move)))).
  { unfold mean, total. rewrite sum_swap, <- sum_scale. apply sum_ext. intros. apply sum_scale. }
  unfold loss, total in *.
  rewrite sum_add, sum_scale, sum_minus, sum_constant, moves_length, Length, Mass.
  apply (Rmult_le_compat_l (INR s)) in Near; [| lra].
  rewrite Rmult_plus_distr_l.
  apply Rplus_le_compat; [apply Rle_trans with (1 := Near) |]; right; field; lra.
Qed.

(* No weight gains much, so each offset has a small loss. *)
Lemma small_loss k offset : (k < n + n)%nat -> (forall move, gain k move = gain_at best offset move) ->
  is_typical offset draws -> loss offset mean <= OPT + r.
Proof.
  intros K Same Typical. pose proof (loss_of_the_mean offset) as Convex.
  assert (Regret : total draws (gain k) <= INR s * gain_bound G (INR (n + n)) (INR s)).
  { apply (regret (some_samples Valid) _ _ advance is_possible several_weights G_positive);
      auto using gain_balanced, gain_bounded. }
  unfold is_typical, total in *. rewrite (sum_ext _ _ _ (fun move _ => Same move)), doubled in Regret.
  rewrite sum_minus, sum_constant, moves_length, Length in Typical.
  apply (Rmult_le_reg_l (INR s)); [lra |]. unfold r, r_of. fold G. lra.
Qed.

Lemma mean_nonneg x : (x < d)%nat -> 0 <= mean x.
Proof.
  intros X. apply sum_nonneg. intros move Under%all_live%round_is_under.
  apply Rmult_le_pos; [left; positive | now apply (round_quantile Valid Under)].
Qed.

(* The a weight bounds the excess of the mean, and the b weight its shortfall. *)
Lemma near_the_best : is_typical 0 draws -> is_typical c draws ->
  let Q := normalised d (raised_mean n H kappa rounds) in
  distribution d Q /\ TV d Q (H best) <= (OPT + r) / c.
Proof.
  pose proof (best_below Valid) as Best. pose proof (candidate_valid Valid _ Best) as Candidate.
  intros A%(small_loss best) B%(small_loss (n + best)); auto using gain_of_a, gain_of_b; try lia.
  pose proof c_range as Share. destruct kappa_range as [Kappa Room]. pose proof OPT_nonneg as Opt.
  set (v := raised_mean n H kappa rounds).
  pose proof (uniform_distribution n (some_candidate Valid)) as Even.
  assert (Raised : forall x, (x < d)%nat -> 0 <= mean x <= v x).
  { intros x X. pose proof (mean_nonneg x X). pose proof (mix_nonneg Valid _ Even x X).
    unfold v. rewrite raised_mean_eq. nra. }
  assert (Total : sum (below d) v = sum (below d) mean + kappa).
  { rewrite (sum_ext _ _ _ (fun x _ => raised_mean_eq x)), sum_add, sum_scale.
    rewrite (mix_total Valid _ Even). lra. }
  assert (Short : excess d (H best) v <= excess d (H best) mean)
    by (apply excess_le; intros x X%Raised; lra).
  pose proof (excess_nonneg d mean (H best)) as Over. pose proof (sum_nonneg (below d) mean) as Mass.
  unfold loss in A, B.
  apply normalised_is_near; [assumption | intros x X%Raised; lra | | |].
  - enough (0 <= sum (below d) mean) by lra. apply Mass. intros x X%in_below%Raised. lra.
  - apply le_div_iff; [lra |]. rewrite !excess_eq, !(TV_sym d (H best)), (proj2 Candidate) in *. nra.
  - apply le_div_iff; [lra |]. rewrite !excess_eq, !(TV_sym d (H best)), (proj2 Candidate) in *. nra.
Qed.
End Played.

Definition are_good_rounds rounds := let Q := normalised d (raised_mean n H kappa rounds) in
  distribution d Q /\ TV d P Q <= allowed (of_quantiles C) /\
  c * smallest (below n) (fun i => TV d Q (H i)) - r <= OPT /\ is_envelope G rounds.

Lemma typical_rounds_are_good draws : length draws = s /\ Forall is_possible draws ->
  is_typical 0 draws /\ is_typical c draws -> are_good_rounds (snd (fold_left advance draws first)).
Proof.
  intros [Length Possible] [A B]. destruct (near_the_best draws Length Possible A B) as [Whole Near].
  unfold are_good_rounds. set (Q := normalised _ _) in *. pose proof c_range as Share.
  split; [assumption | split; [| split; [| now apply G_is_envelope]]].
  - apply Rle_trans with (OPT + (OPT + r) / c).
    + pose proof (through_the_best Q) as Through. rewrite (TV_sym d (H best)) in Through. lra.
    + unfold allowed, eps. cbn [of_quantiles promise factor epsilon]. fold r. unfold c, c_of.
      right. field. lra.
  - pose proof (smallest_le n (fun i => TV d Q (H i)) best (best_below Valid)) as Least.
    rewrite le_div_iff in Near by lra. cbv beta in Least. nra.
Qed.

Lemma mostly_good_rounds :
  mostly_on (weighted_quantiles n d H c (step_size G (2 * INR n) (INR s))) (fun _ => are_good_rounds).
Proof.
  pose proof c_range as Share.
  assert (Good : likely delta game
                   (fun draws => are_good_rounds (snd (fold_left advance draws first)))).
  { eapply likely_given; [| apply likely_both | | exact typical_rounds_are_good].
    - apply (surely_played Valid sources advance _ sources_valid next_is_live s _ Start).
    - apply likely_typical. lra.
    - apply likely_typical. lra.
    - lra. }
  apply likely_iff in Good. apply Rge_trans with (2 := Good). right.
  rewrite !Pr_as_E, E_bind, <- doubled. unfold game.
  rewrite <- (E_play sources advance s (fun final => indicator (are_good_rounds (snd final)))).
  apply E_ext. intros xs. unfold weighted_quantiles. now rewrite !E_bind.
Qed.
End Task.

Theorem weighted_quantiles_holds : weighted_quantiles_statement.
Proof. intros task C Valid [Factor _]. now apply mostly_good_rounds. Qed.
