(* The mean number of questions of threshold: of each step, of a call, and of the binary search. *)

From Proofs Require Export ThresholdProgress.

Lemma round_up_rises x y : 0 <= x <= y -> (round_up x <= round_up y)%nat.
Proof.
  intros Order. apply Nat.lt_succ_r, INR_lt. rewrite S_INR.
  pose proof (round_up_bounds x). pose proof (round_up_above y). lra.
Qed.

Lemma surely_sample_size {A} (l : list A) (a b : R) :
  surely (sample_of l a b) (fun drawn => length drawn = ceiling_ln (length l) a b).
Proof.
  unfold sample_of. on_reals. compare_all; [| apply surely_return; lia].
  eapply surely_weaken; [apply surely_with_replacement; now destruct l | now intros drawn [Length _]].
Qed.

Section Oracle.
Variables (n : nat) (w distance : nat -> nat -> R).
Local Notation gives := (gives w distance every_question).

(** Mean costs add up *)

Definition mean_cost {A} (program : Program R A) := mean w distance every_question program (fun _ c => INR c).

Lemma mean_cost_done {A} (a : A) : mean_cost (Done a) = 0.
Proof. reflexivity. Qed.

Lemma mean_cost_nonneg {A} (program : Program R A) : 0 <= mean_cost program.
Proof. apply E_at_least. intros. apply pos_INR. Qed.

Section Chain.
Context {A B : Type}.
Implicit Types (first : Program R A) (rest : A -> Program R B).

Lemma mean_cost_chain first rest :
  mean_cost (chain first rest) = mean_cost first + E (answer w distance first) (fun a => mean_cost (rest a)).
Proof.
  unfold mean_cost. rewrite mean_chain, (E_answer _ _ every_question). unfold mean. rewrite <- E_plus.
  apply E_ext. intros [a c]. cbn [fst snd]. rewrite (E_ext _ _ _ (fun later => plus_INR c (snd later))).
  now rewrite E_plus, E_constant.
Qed.

Lemma mean_cost_both first rest x y : mean_cost first <= x -> (forall a, mean_cost (rest a) <= y) ->
  mean_cost (chain first rest) <= x + y.
Proof. intros First Rest. rewrite mean_cost_chain. now apply Rplus_le_compat, E_at_most. Qed.

Lemma mean_cost_then first (h : A -> B) : mean_cost (a <~ first; Done (h a)) = mean_cost first.
Proof. rewrite mean_cost_chain, (E_ext _ _ (fun _ => 0)), E_constant by reflexivity. lra. Qed.

Lemma mean_cost_after first rest a c :
  gives first a c -> mean_cost (chain first rest) = INR c + mean_cost (rest a).
Proof.
  intros Gives. rewrite mean_cost_chain, (gives_answer _ _ _ _ _ _ Gives).
  unfold mean_cost at 1. now rewrite (gives_mean _ _ _ _ _ _ _ Gives).
Qed.

Lemma mean_cost_after_coins coins rest p bound :
  surely coins p -> (forall a, p a -> mean_cost (rest a) <= bound) ->
  mean_cost (chain (free coins) rest) <= bound.
Proof.
  intros Sure Rest. unfold mean_cost. rewrite mean_chain, mean_free, <- (E_constant coins bound).
  now apply Sure.
Qed.
End Chain.

Lemma mean_cost_in_turn {A B} (l : list A) (try : A -> Program R (option B)) bound :
  (forall x, mean_cost (try x) <= bound x) -> mean_cost (try_in_turn l try) <= sum l bound.
Proof.
  intros Each. induction l as [| x l IH]; [apply Rle_refl |]. apply mean_cost_both; [apply Each |].
  intros [y |]; [apply Rle_trans with (2 := IH), mean_cost_nonneg | exact IH].
Qed.

(** The steps of a round *)

Lemma estimate_cost {A} (l : list A) is_edge test gamma risk pairs :
  (forall x, gives (is_edge x) (test x) 1) -> (length l <= pairs)%nat ->
  mean_cost (reaches l is_edge gamma risk) <= estimate_bound pairs gamma risk.
Proof.
  intros Each Few. apply (mean_cost_after_coins _ _ _ _ (surely_sample_size _ _ _)). intros drawn Length.
  rewrite (mean_cost_after _ _ _ _ (gives_those _ _ drawn _ _ Each)), mean_cost_done, Rplus_0_r, Length.
  now apply le_INR, Nat.min_le_compat_r.
Qed.

Hypothesis several : (2 <= n)%nat.
Let some_vertex : (1 <= n)%nat.
Proof. lia. Qed.

Section Round.
Variables (b : R) (V : list nat).
Hypothesis few : (length V <= n)%nat.
Hypothesis survivors : V <> [].

Lemma first_reaching_cost gamma risk l :
  mean_cost (first_reaching b V gamma risk l) <= INR (length l) * estimate_bound n gamma risk.
Proof.
  rewrite <- sum_constant. apply mean_cost_in_turn. intros u.
  rewrite mean_cost_then. now apply (estimate_cost _ _ (edge w b u)).
Qed.

Lemma large_degree_cost gamma risk :
  mean_cost (find_large_degree n b V gamma risk) <= large_degree_bound n gamma risk.
Proof.
  apply mean_cost_in_turn. intros r.
  apply (mean_cost_after_coins _ _ _ _ (surely_level_vertices n some_vertex gamma risk r)).
  intros vertices [<- _]. apply first_reaching_cost.
Qed.

Section Phases.
Variables beta risk : R.
Hypothesis risks : 0 < risk <= beta /\ beta < 1.

Let one_estimate := estimate_bound n (phase_level beta risk / 2) (phase_risk n risk).

Lemma phase_cost try : (forall v l, mean_cost (try v l) <= INR (length l) * one_estimate) ->
  mean_cost (phase n b V beta risk try) <= phase_bound n beta risk.
Proof.
  intros Each. apply (mean_cost_after_coins _ _ _ _ (surely_with_replacement _ V survivors)).
  intros drawn [Length _]. unfold phase_bound. rewrite <- Length. on_reals. fold one_estimate.
  rewrite <- sum_constant. apply mean_cost_in_turn. intros v.
  rewrite (mean_cost_after _ _ _ _ (gives_in_neighbours _ _ _ _ _)). apply Rplus_le_compat_l.
  assert (0 <= one_estimate) by apply pos_INR. specialize (Each v (in_neighbours n w b v)).
  pose proof (few_in_neighbours n w b v). assert (0 <= 20 * beta * INR n) by (pose proof (pos_INR n); nra).
  pose proof (pos_INR n). unfold smaller. compare_all; rewrite ?mean_cost_done; nra.
Qed.

Lemma prompting_cost : mean_cost (find_prompting n b V beta risk) <= phase_bound n beta risk.
Proof. apply phase_cost. intros v l. apply first_reaching_cost. Qed.

(* The second phase estimates at a higher level, which is cheaper. *)
Lemma spared_cost : mean_cost (find_spared n b V beta risk) <= phase_bound n beta risk.
Proof.
  apply phase_cost. intros v l. rewrite mean_cost_then. eapply Rle_trans; [apply first_reaching_cost |].
  apply Rmult_le_compat_l, le_INR, Nat.min_le_compat_l, round_up_rises; [apply pos_INR |]. on_reals.
  pose proof (tau_positive beta risk risks). pose proof (phase_risks n some_vertex beta risk risks).
  assert (0 < ln (2 / phase_risk n risk)) by (apply ln_positive, lt_div_iff; lra).
  set (tau := phase_level beta risk) in *. assert (0 < 16 / (2 * tau)) by positive.
  replace (16 / (tau / 2)) with (4 * (16 / (2 * tau))) by (field; lra). nra.
Qed.
End Phases.

Lemma round_cost beta : 0 < beta < 1 ->
  mean_cost (threshold_round n b V beta) <= threshold_round_bound n beta.
Proof.
  intros Risk%(step_risk n some_vertex). apply mean_cost_both.
  { apply (estimate_cost _ _ (is_edge_into w b)); [easy | rewrite prod_length, below_length; nia]. }
  rewrite larger_Rmax. on_reals. intros [|].
  - apply Rle_trans with (2 := Rmax_l _ _). rewrite <- Rplus_0_r.
    apply mean_cost_both; [apply large_degree_cost | intros [u |]; apply Rle_refl].
  - apply Rle_trans with (2 := Rmax_r _ _). rewrite (double (phase_bound _ _ _)).
    apply mean_cost_both; [now apply prompting_cost |]. intros [u |].
    + apply Rle_trans with (2 := spared_cost _ _ Risk), mean_cost_nonneg.
    + rewrite mean_cost_then. now apply spared_cost.
Qed.
End Round.

(** One call *)

Section Call.
Variables b beta : R.
Hypothesis beta_range : 0 < beta < 1.

Let C := threshold_round_bound n beta.
Let g := removed_share n beta.
Let call rounds V := mean_cost (solve_threshold n b rounds beta V).
Let N : 2 <= INR n := INR_at_least_two n several.
Let G : 0 < g <= beta / 32 := removed_share_range n some_vertex beta beta_range.

Lemma round_bound_nonneg : 0 <= C.
Proof.
  apply Rle_trans with (1 := mean_cost_nonneg (threshold_round n b [O] beta)). now apply round_cost.
Qed.

(* After a round comes a removal and the next round, or nothing, or the exact search. *)
Lemma call_step rounds V : are_vertices n V -> V <> [] ->
  call (S rounds) V <= C + E (plain_round n w b V beta) (fun verdict =>
    match verdict with
    | Prompting u => INR n + call rounds (spared_by w b u V)
    | SparedSurvivor _ => 0
    | Failed => 2 * INR n * INR n
    end).
Proof.
  intros [Inside Few] Survivors. destruct V as [| first rest]; [easy |].
  unfold call. cbn [solve_threshold]. set (V := first :: rest) in *. rewrite mean_cost_chain, answer_round.
  apply Rplus_le_compat; [now apply round_cost |]. apply E_le. intros [u | v |].
  - rewrite (mean_cost_after _ _ _ _ (gives_spared_by _ _ _ _ _)). now apply Rplus_le_compat_r, le_INR.
  - apply Rle_refl.
  - destruct (gives_exact_search n w distance b some_vertex (length V) V Inside Few)
      as (cost & Gives & Bound).
    rewrite (mean_cost_after _ _ _ _ Gives), mean_cost_done.
    assert (Square : (cost <= n * n + n * n)%nat) by nia.
    apply le_INR in Square. rewrite plus_INR, mult_INR in Square. lra.
Qed.

(* However bad the luck, the loop counts down, and searches once at most. *)
Lemma call_by_counting rounds : forall V, are_vertices n V ->
  call rounds V <= INR rounds * (C + INR n) + 2 * INR n * INR n.
Proof.
  pose proof round_bound_nonneg. induction rounds as [| rounds IH]; intros V Vertices.
  { change (call 0 V) with 0. simpl. nra. }
  rewrite S_INR. assert (0 <= INR rounds * (C + INR n)) by (pose proof (pos_INR rounds); nra).
  destruct V as [| first rest]; [change (call _ []) with 0; nra |].
  eapply Rle_trans; [now apply call_step |].
  apply Rle_trans with (C + (INR n + INR rounds * (C + INR n) + 2 * INR n * INR n)); [| lra].
  apply Rplus_le_compat_l, E_at_most. intros [u | v |]; [| nra ..].
  specialize (IH _ (spared_are_vertices n w b u _ Vertices)). lra.
Qed.

(* The potential: how many rounds that each remove a share g can follow. *)
Definition rounds_left (V : list nat) := if V then 0 else 1 + ln (INR (length V)) / g.

Lemma rounds_left_some V : V <> [] -> rounds_left V = 1 + ln (INR (length V)) / g /\ 1 <= rounds_left V.
Proof.
  intros Survivors. pose proof (length_positive V Survivors).
  assert (0 <= ln (INR (length V)) / g) by (apply div_nonneg; [rewrite <- ln_1; apply ln_le |]; lra).
  destruct V; [easy |]. unfold rounds_left. lra.
Qed.

Lemma rounds_left_falls u V drop : V <> [] -> 0 <= drop <= 1 -> drop * g <= degree w b V u ->
  rounds_left (spared_by w b u V) <= rounds_left V - drop.
Proof.
  intros Survivors Drop Large. destruct (rounds_left_some V Survivors) as [Before One].
  destruct (classic (spared_by w b u V = [])) as [-> | Left]; [change (rounds_left []) with 0; lra |].
  rewrite Before, (proj1 (rounds_left_some _ Left)).
  pose proof (length_positive _ Left). pose proof (length_positive _ Survivors).
  assert (Ratio : INR (length (spared_by w b u V)) / INR (length V) = 1 - degree w b V u).
  { unfold degree, spared_by. rewrite share_as_sum, count_as_sum.
    rewrite (sum_ext _ _ (fun v => 1 - if edge w b u v then 1 else 0)), sum_minus, sum_constant;
      [field; lra |].
    intros v _. destruct (edge w b u v); simpl; lra. }
  pose proof (ln_below_line (INR (length (spared_by w b u V)) / INR (length V)) ltac:(positive)) as Log.
  rewrite ln_quotient, Ratio in Log by lra.
  enough (drop <= (ln (INR (length V)) - ln (INR (length (spared_by w b u V)))) / g) by lra.
  apply le_div_iff; lra.
Qed.

(* Each unit of the potential pays for two rounds, and for the rare exact search. *)
Theorem call_by_potential rounds : forall V, are_vertices n V ->
  call rounds V <= 2 * (C + 3 * INR n) * rounds_left V.
Proof.
  pose proof round_bound_nonneg. set (K := 2 * (C + 3 * INR n)). assert (Price : 0 < K) by (unfold K; lra).
  induction rounds as [| rounds IH]; intros V Vertices.
  all: destruct (classic (V = [])) as [-> | Survivors]; [change (0 <= K * 0); lra |].
  all: destruct (rounds_left_some V Survivors) as [_ One].
  { change (call 0 V) with 0. nra. }
  eapply Rle_trans; [now apply call_step |]. eapply Rle_trans.
  - apply Rplus_le_compat_l, E_le with (g := fun verdict =>
      (K + 2 * INR n * INR n) * indicator (~ is_progress n w b V beta verdict)
      + (INR n + K * (rounds_left V - 1))).
    intros [u | v |]; cbn [is_progress]; [| decide_events; tauto || nra ..].
    specialize (IH _ (spared_are_vertices n w b u V Vertices)). fold g. decide_events.
    + pose proof (share_range V (edge w b u)).
      pose proof (rounds_left_falls u V 0 Survivors ltac:(lra) ltac:(unfold degree; lra)). nra.
    + pose proof (rounds_left_falls u V 1 Survivors ltac:(lra) ltac:(lra)). nra.
  - rewrite E_linear, E_constant, <- Pr_as_E.
    pose proof (round_makes_progress n w b V some_vertex Survivors beta beta_range) as Rare.
    unfold likely in Rare. set (bad := Pr _ _) in *. apply le_div_iff in Rare; [| lra].
    assert (bad <= 1 / 2) by nra. assert (bad * INR n * INR n <= INR n) by nra.
    assert (K * bad <= C + 3 * INR n) by (unfold K; nra). unfold K in *. lra.
Qed.

Theorem call_cost : mean_cost (solve_threshold n b n beta (below n)) <= threshold_call_bound n beta.
Proof.
  pose proof round_bound_nonneg. unfold threshold_call_bound, smaller. on_reals. fold C (call n (below n)).
  set (x := _ * ln (INR n)). compare_all.
  { pose proof (call_by_counting n _ (all_are_vertices n)). lra. }
  apply Rle_trans with (1 := call_by_potential n _ (all_are_vertices n)).
  rewrite (proj1 (rounds_left_some _ (below_nonempty n some_vertex))), below_length.
  replace (ln (INR n) / g) with x.
  - destruct (Nat.min_dec n (round_up x)) as [Min | Min]; rewrite Min in *; [lra |].
    pose proof (round_up_above x). nra.
  - pose proof (some_draws _ _ (step_risk n some_vertex beta beta_range)).
    unfold x, g, removed_share. field. lra.
Qed.
End Call.

(** The binary search *)

Lemma bisect_cost solve bound steps : (forall b, mean_cost (solve b) <= bound) -> forall low high so_far,
  mean_cost (bisect steps solve low high so_far) <= INR steps * bound.
Proof.
  intros Each. induction steps as [| steps IH]; intros low high so_far; [change (0 <= 0 * bound); lra |].
  rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, Rplus_comm.
  apply mean_cost_both; [apply Each | intros [v |]; apply IH].
Qed.

Theorem threshold_cost resolution risk : 0 < risk < 1 ->
  mean_cost (threshold n resolution risk) <= threshold_bound n resolution risk.
Proof.
  intros Risk. unfold threshold, threshold_bound, threshold_calls. on_reals.
  set (steps := halvings resolution). pose proof (pos_INR steps). set (beta := risk / _).
  assert (Beta : 0 < beta < 1) by (split; [unfold beta; positive | apply div_lt_iff; lra]).
  pose proof (bisect_cost _ _ steps (fun b => call_cost b beta Beta) 0 1 O) as Search.
  rewrite Rmult_plus_distr_r, Rmult_1_l, Rplus_comm. apply mean_cost_both; [now apply call_cost |].
  intros [v |]; [apply Rle_trans with (2 := Search), mean_cost_nonneg | exact Search].
Qed.
End Oracle.
