(* Except with probability β/n, a round ends the call or removes a share β/(16t) of the survivors. *)

From Proofs Require Export ThresholdProblem.
From Proofs Require Import Calculus.

(** Going through a list *)

Lemma likely_result_good {A B} (l : list A) (try : A -> Chance (option B)) (good : B -> Prop) risk :
  0 <= risk -> (forall x, In x l -> likely risk (try x) (fun found => forall y, found = Some y -> good y)) ->
  likely (INR (length l) * risk) (first_result l try) (fun found => forall y, found = Some y -> good y).
Proof.
  intros Risk. induction l as [| x l IH]; intros Each; [apply likely_return; [simpl; lra | easy] |].
  pose proof (pos_INR (length l)). cbn [length first_result]. rewrite S_INR.
  eapply (likely_bind risk (INR (length l) * risk)); [apply Each; now left | | nra | lra].
  intros [y |] Good; [apply likely_return; [nra | exact Good] | auto with datatypes].
Qed.

Lemma likely_some_result {A B} (l : list A) (try : A -> Chance (option B)) x risk :
  0 <= risk -> In x l -> likely risk (try x) (fun found => found <> None) ->
  likely risk (first_result l try) (fun found => found <> None).
Proof.
  intros Risk X Finds. induction l as [| y l IH]; [easy |]. destruct X as [-> | Later].
  - apply (likely_then _ _ _ _ _ Finds). intros [z |] Found; [now apply surely_return | easy].
  - apply likely_after_any. intros [z |]; [now apply likely_return | auto].
Qed.

Lemma sum_over_pairs {A B} (l : list A) (l' : list B) (f : A * B -> R) :
  sum (list_prod l l') f = sum l (fun x => sum l' (fun y => f (x, y))).
Proof. induction l as [| x l IH]; [reflexivity |]. cbn [list_prod]. now rewrite sum_app, sum_map, IH. Qed.

Lemma some_term_is_average l (f : nat -> R) c : l <> [] -> INR (length l) * c <= sum l f ->
  exists x, In x l /\ c <= f x.
Proof.
  intros L Total. exists (argmin l (fun x => - f x)). split; [now apply argmin_in |].
  apply Rmult_le_reg_l with (INR (length l)); [pose proof (length_positive l L); lra |].
  apply Rle_trans with (1 := Total). rewrite <- sum_constant. apply sum_le. intros x X.
  now apply Ropp_le_cancel, (argmin_le l (fun x => - f x)).
Qed.

(* A degree is at most twice the floors that it reaches, unless it is below them all. *)
Lemma below_the_floors d L : d <= 1 ->
  d <= level_floor L
       + sum (seq 1 L) (fun r => 2 * level_floor r * if at_most (level_floor r) d then 1 else 0).
Proof.
  intros D. induction L as [| L IH]; [cbn; lra |].
  rewrite seq_S, sum_app, sum_cons, sum_nil. change (1 + L)%nat with (S L).
  set (earlier := sum _ _) in *. assert (0 <= earlier).
  { apply sum_nonneg. intros r _. pose proof (floor_range r). compare_all; lra. }
  pose proof (floor_range L). rewrite floor_step. compare_all; lra.
Qed.

Section Graph.
Variables (n : nat) (w : nat -> nat -> R) (b : R) (V : list nat).
Hypothesis some_vertex : (1 <= n)%nat.
Hypothesis survivors : V <> [].

Definition degree u := share V (edge w b u).
Definition average_degree := share (list_prod V (below n)) (is_edge_into w b).

Let N : 1 <= INR n := INR_positive n some_vertex.
Let Size : 1 <= INR (length V) := length_positive V survivors.

(** Counting the edges in two ways *)

Lemma total_of_in_degrees :
  sum V (fun v => INR (length (in_neighbours n w b v))) = INR (length V) * INR n * average_degree.
Proof.
  unfold average_degree. rewrite share_as_sum, sum_over_pairs, prod_length, below_length, mult_INR.
  unfold in_neighbours. rewrite (sum_ext V _ _ (fun v _ => count_as_sum _ (fun u => edge w b u v))).
  unfold is_edge_into. cbn [fst snd]. field. lra.
Qed.

Lemma total_of_degrees : sum (below n) degree = INR n * average_degree.
Proof.
  unfold average_degree. rewrite share_as_sum, sum_over_pairs, prod_length, below_length, mult_INR.
  rewrite (sum_ext _ degree _ (fun u _ => share_as_sum _ _)), sum_div, sum_swap.
  unfold is_edge_into. cbn [fst snd]. field. lra.
Qed.

(** Testing some vertices in turn *)

Definition is_above level (found : option nat) := forall u, found = Some u -> level <= degree u.

Lemma found_is_large l gamma risk count : 0 < gamma -> 0 < risk < 2 -> INR (length l) <= count ->
  likely (count * (risk / 2)) (first_passing l (plain_reaches w b V gamma risk)) (is_above (gamma / 2)).
Proof.
  intros Gamma Risk Few. eapply likely_weaken.
  - apply (likely_found_good l _ (fun u => gamma / 2 <= degree u) (risk / 2)); [lra |]. intros u.
    apply (likely_weaken _ _ _ _ _ (estimate_is_right V (edge w b u) _ _ Gamma Risk)); [lra | now intros [|]].
  - nra.
  - easy.
Qed.

Lemma large_is_found l gamma risk u : 0 < gamma -> 0 < risk < 2 -> In u l -> 2 * gamma <= degree u ->
  likely (risk / 2) (first_passing l (plain_reaches w b V gamma risk)) (fun found => found <> None).
Proof.
  intros Gamma Risk U Large. apply (likely_some_found _ _ u); [lra | easy | now apply large_seems_large].
Qed.

(** A dense graph *)

Section Dense.
Variables gamma risk : R.
Hypothesis gamma_range : 0 < gamma <= 1.
Hypothesis risk_range : 0 < risk < 1.

Let L := INR (level_count gamma).
Let reaches_floor r u := at_most (level_floor r) (degree u).
Let Levels : 1 <= L := proj1 (few_levels gamma gamma_range).

(* The paper's lem:r*. *)
Lemma some_level_is_full : gamma <= average_degree -> exists r, In r (seq 1 (level_count gamma)) /\
  gamma / (4 * L * level_floor r) <= share (below n) (reaches_floor r).
Proof.
  intros Dense. set (weight r := 2 * level_floor r * share (below n) (reaches_floor r)).
  assert (Total : INR n * average_degree
    <= INR n * level_floor (level_count gamma) + INR n * sum (seq 1 (level_count gamma)) weight).
  { rewrite <- total_of_degrees. eapply Rle_trans.
    { apply sum_le. intros u _. apply (below_the_floors _ (level_count gamma)), share_range. }
    rewrite sum_add, sum_below_constant, sum_swap, <- sum_scale. apply Rplus_le_compat_l, sum_le. intros r _.
    unfold weight, reaches_floor. rewrite sum_scale, share_as_sum, below_length. right. field. lra. }
  destruct (some_term_is_average (seq 1 (level_count gamma)) weight (gamma / (2 * L))) as (r & Level & Heavy).
  - easy.
  - rewrite seq_length. fold L. replace (L * _) with (gamma / 2) by (field; lra).
    pose proof (last_floor_is_low gamma (proj1 gamma_range)). nra.
  - exists r. split; [assumption |]. pose proof (floor_range r).
    unfold weight in Heavy. rewrite div_le_iff in * by positive. lra.
Qed.

Lemma level_draws_some r : 1 <= INR (level_draws n gamma risk r).
Proof.
  apply INR_positive, Nat.min_glb; [assumption |].
  apply (INR_lt 0), Rlt_le_trans with (2 := round_up_above _).
  on_reals. fold L. pose proof (floor_range r).
  apply Rmult_lt_0_compat; [positive | apply ln_positive, lt_div_iff; lra].
Qed.

Lemma level_risk_range r : 0 < level_risk n gamma risk r <= risk / 2.
Proof.
  pose proof (level_draws_some r). unfold level_risk. on_reals. fold L.
  assert (1 <= L * INR (level_draws n gamma risk r)) by nra. split; [positive | apply div_le_iff; nra].
Qed.

(* No level accepts a small degree. *)
Lemma level_is_sound r : In r (seq 1 (level_count gamma)) ->
  likely (risk / (4 * L)) (plain_level n w b V gamma risk r) (is_above (gamma / 16)).
Proof.
  intros Floor%(floors_are_high gamma r gamma_range).
  pose proof (level_draws_some r). pose proof (level_risk_range r).
  apply (likely_after _ _ _ _ _ (surely_level_vertices n some_vertex gamma risk r)).
  intros vertices [Length _].
  eapply likely_weaken; [apply found_is_large; [lra | lra | apply Rle_refl] | |].
  - rewrite Length. unfold level_risk. on_reals. fold L. right. field. lra.
  - intros found Large u Found%Large. lra.
Qed.

(* A full level draws one of its vertices. *)
Lemma level_draws_hit r test : gamma / (4 * L * level_floor r) <= share (below n) test ->
  likely (risk / 2) (level_vertices n (level_draws n gamma risk r))
    (fun us => exists u, In u us /\ test u = true).
Proof.
  set (p := gamma / _). intros Full. pose proof (floor_range r). pose proof (share_range (below n) test).
  assert (P : 0 < p) by (unfold p; positive). unfold level_vertices.
  destruct (Nat.ltb_spec (level_draws n gamma risk r) n) as [Few | _].
  - apply (some_draw_hits _ _ _ p); [lra |]. unfold level_draws in *. on_reals. fold L in Few |- *.
    rewrite Nat.min_r by lia. replace (4 * L * level_floor r / gamma) with (/ p) by (unfold p; field; lra).
    pose proof (round_up_above (/ p * ln (2 / risk))) as Enough. set (t := round_up (/ p * _)) in *.
    apply Rle_trans with (exp (- p) ^ t); [apply pow_incr; pose proof (exp_above_line (- p)); lra |].
    rewrite <- (exp_ln (_ ^ t)), ln_pow, ln_exp, <- Ropp_mult_distr_r by (try apply pow_lt; apply exp_pos).
    replace (risk / 2) with (1 / (2 / risk)) by (field; lra).
    apply exp_at_most_inverse; [positive | apply div_le_iff; lra].
  - destruct (share_positive (below n) test) as (u & U & Passes); [lra |]. apply surely_likely; [lra |].
    apply (surely_weaken _ _ _ (surely_shuffled n _ (below_distinct n) (below_length n))).
    intros us (_ & _ & Covers). eauto.
Qed.

(* The paper's lem:large_degree. *)
Theorem large_degree_is_found : gamma <= average_degree ->
  likely risk (plain_large_degree n w b V gamma risk)
    (fun found => is_above (gamma / 16) found /\ found <> None).
Proof.
  intros (r & Level & Full)%some_level_is_full.
  pose proof (floor_range r). pose proof (level_risk_range r).
  replace risk with (L * (risk / (4 * L)) + 3 / 4 * risk) at 1 by (field; lra). apply likely_both.
  - unfold L at 1. rewrite <- (seq_length (level_count gamma) 1) at 1.
    apply likely_result_good; [left; positive | exact level_is_sound].
  - apply (likely_some_result _ _ r); [lra | assumption |].
    eapply (likely_bind _ (level_risk n gamma risk r / 2)); [apply (level_draws_hit r _ Full) | | lra | lra].
    intros us (u & U & Large%at_most_true). apply (large_is_found _ _ _ u); easy || lra.
Qed.
End Dense.

(** A sparse graph *)

Section Sparse.
Variables beta risk : R.
Hypothesis risks : 0 < risk <= beta /\ beta < 1.

Let t := phase_draws risk.
Let tau := phase_level beta risk.
Let each := phase_risk n risk.
Let Draws : 1 <= INR t := some_draws beta risk risks.
Let Tau : 0 < tau := tau_positive beta risk risks.

Definition is_prompted v := existsb (fun u => at_most tau (degree u)) (in_neighbours n w b v).
Definition small_share test := share V (fun v => is_small n w b beta v && test v).

Lemma phase_risks : 0 < each <= risk / 6 /\ INR n * each <= risk / 6 /\ INR t * INR n * each = risk / 6.
Proof.
  assert (Each : 0 < each) by now apply (each_small n some_vertex beta).
  assert (All : INR t * INR n * each = risk / 6) by (unfold each, phase_risk; on_reals; fold t; field; lra).
  assert (each <= INR n * each) by nra. repeat split; nra.
Qed.

(* The paper's lemma:markov-degree: nine in ten survivors are small. *)
Lemma most_are_small test : average_degree <= 2 * beta ->
  9 / 10 <= small_share test + small_share (fun v => negb (test v)).
Proof.
  intros Sparse. set (limit := 20 * beta * INR n). assert (Limit : 0 < limit) by (unfold limit; positive).
  set (count test := sum V (fun v => if is_small n w b beta v && test v then 1 else 0)).
  assert (Total : INR (length V) * limit <= limit * (count test + count (fun v => negb (test v)))
                                           + INR (length V) * INR n * average_degree).
  { unfold count. rewrite <- total_of_in_degrees, <- sum_constant, <- sum_add, <- sum_scale, <- sum_add.
    apply sum_le. intros v _. pose proof (pos_INR (length (in_neighbours n w b v))).
    unfold is_small. fold limit. compare_all; destruct (test v); cbn [andb negb]; lra. }
  assert (INR n * average_degree <= limit / 10) by (unfold limit; nra).
  unfold small_share. rewrite !share_as_sum, <- Rdiv_plus_distr. apply le_div_iff; [lra |].
  apply Rmult_le_reg_l with limit; [assumption |]. unfold count in Total. nra.
Qed.

(* The t draws of a phase do not miss two fifths of the survivors. *)
Lemma phase_hits test : 2 / 5 <= small_share test ->
  likely (risk / 3) (small_survivors n w b V beta t) (fun small => exists v, In v small /\ test v = true).
Proof.
  intros Many. eapply likely_then.
  - apply (some_draw_hits V (fun v => is_small n w b beta v && test v) t (2 / 5));
      [split; [lra | exact Many] |].
    assert (Enough : ln (3 / risk) / ln (5 / 3) <= INR t) by apply round_up_above.
    apply div_le_iff in Enough; [| apply ln_positive; lra].
    rewrite <- (exp_ln (_ ^ t)), ln_pow by (try apply pow_lt; lra).
    replace (1 - 2 / 5) with (/ (5 / 3)) by lra. rewrite ln_Rinv, <- Ropp_mult_distr_r by lra.
    replace (risk / 3) with (1 / (3 / risk)) by (field; lra). apply exp_at_most_inverse; positive.
  - intros drawn (v & Drawn & [Small Passes]%andb_prop). apply surely_return.
    exists v. now rewrite filter_In.
Qed.

Lemma few_in_neighbours v : INR (length (in_neighbours n w b v)) <= INR n.
Proof. apply le_INR. rewrite <- (below_length n) at 2. apply filter_no_longer. Qed.

Lemma prompting_is_sound : likely (risk / 12) (plain_prompting n w b V beta risk) (is_above (tau / 4)).
Proof.
  pose proof phase_risks. apply (likely_after _ _ _ _ _ (surely_small n w b V beta risk survivors)).
  intros small [_ Few%le_INR]. fold t tau each in Few |- *.
  replace (risk / 12) with (INR t * INR n * (each / 2)) by lra. replace (tau / 4) with (tau / 2 / 2) by lra.
  apply found_is_large; [lra | lra |]. apply Rle_trans with (INR (length small) * INR n); [| nra].
  clear Few. induction small as [| v small IH]; [simpl; lra |].
  cbn [flat_map length]. rewrite app_length, plus_INR, S_INR. pose proof (few_in_neighbours v). lra.
Qed.

(* If many small survivors have a prompting in-neighbour, the first phase finds a vertex. *)
Lemma prompting_is_found : 2 / 5 <= small_share is_prompted ->
  likely (5 / 12 * risk) (plain_prompting n w b V beta risk) (fun found => found <> None).
Proof.
  intros Hits%phase_hits. pose proof phase_risks. apply (likely_bind _ (each / 2) _ _ _ _ _ Hits); try lra.
  intros small (v & Small & (u & Neighbour & Large%at_most_true)%existsb_exists). fold tau each.
  apply (large_is_found _ _ _ u); try lra. apply in_flat_map. eauto.
Qed.

(* If many have none, the second phase finds a survivor. *)
Lemma spared_is_found : 2 / 5 <= small_share (fun v => negb (is_prompted v)) ->
  likely (risk / 2) (plain_spared n w b V beta risk) (fun found => found <> None).
Proof.
  intros Hits%phase_hits. pose proof phase_risks. apply (likely_bind _ (risk / 12) _ _ _ _ _ Hits); try lra.
  intros small (v & Small & Unprompted%negb_true_iff). fold tau each.
  apply (likely_some_found _ _ v); [lra | assumption |].
  apply likely_then with (p := fun found => found = None); [| intros _ ->; now apply surely_return].
  eapply likely_given; [apply surely_found_in | apply (found_is_large _ _ _ (INR n)) | |];
    try apply few_in_neighbours; try lra.
  intros [u |] Neighbour Large; [| reflexivity]. specialize (Large u eq_refl).
  apply not_true_iff_false in Unprompted. contradict Unprompted. apply existsb_exists.
  exists u. split; [auto | apply at_most_true; lra].
Qed.

(* The first phase finds a prompting vertex, or the second has much to find. *)
Theorem first_phase_succeeds : average_degree <= 2 * beta ->
  likely (risk / 2) (plain_prompting n w b V beta risk) (fun found =>
    is_above (tau / 4) found /\ (found = None -> 2 / 5 <= small_share (fun v => negb (is_prompted v)))).
Proof.
  intros Most%(most_are_small is_prompted). replace (risk / 2) with (risk / 12 + 5 / 12 * risk) by lra.
  apply likely_both; [exact prompting_is_sound |].
  destruct (Rle_dec (2 / 5) (small_share is_prompted)) as [Found%prompting_is_found | Few].
  - apply (likely_weaken _ _ _ _ _ Found); [lra | easy].
  - apply surely_likely, surely_always; intros; lra.
Qed.
End Sparse.

(** A round *)

Variable beta : R.
Hypothesis beta_range : 0 < beta < 1.

Definition removed_share := beta / (16 * INR (phase_draws (beta / (2 * INR n)))).

Definition is_progress verdict :=
  match verdict with
  | Prompting u => removed_share <= degree u
  | SparedSurvivor _ => True
  | Failed => False
  end.

Lemma removed_share_range : 0 < removed_share <= beta / 32.
Proof.
  pose proof (step_risk n some_vertex beta beta_range) as Risk. unfold removed_share.
  set (risk := beta / (2 * INR n)) in *. assert (Two : 2 <= INR (phase_draws risk)).
  { apply Rle_trans with (2 := round_up_above _). on_reals. apply le_div_iff; [apply ln_positive; lra |].
    replace (2 * _) with (ln (5 / 3 * (5 / 3))) by (rewrite ln_mult; lra).
    apply ln_le. rewrite le_div_iff; lra. }
  split; [positive | apply div_le_iff; nra].
Qed.

Theorem round_makes_progress : likely (beta / INR n) (plain_round n w b V beta) is_progress.
Proof.
  pose proof (step_risk n some_vertex beta beta_range) as Risk. pose proof removed_share_range as Share.
  unfold plain_round. replace (beta / INR n) with (2 * (beta / (2 * INR n))) by (field; lra).
  set (risk := beta / (2 * INR n)) in *.
  eapply (likely_bind _ risk); [apply estimate_is_right; lra | | lra | lra]. intros [|] Average.
  - eapply likely_then; [apply large_degree_is_found; assumption || lra |].
    intros [u |] [Large Found]; [| easy]. apply surely_return. specialize (Large u eq_refl).
    cbn [is_progress]. lra.
  - eapply (likely_bind _ (risk / 2)); [now apply first_phase_succeeds | | lra | lra].
    intros [u |] [Large Many].
    + apply likely_return; [lra |]. apply Rle_trans with (2 := Large u eq_refl).
      pose proof (some_draws beta risk Risk). unfold removed_share, phase_level. on_reals. fold risk.
      right. field. lra.
    + eapply likely_then; [now apply spared_is_found, Many |]. intros [v |] Found; now apply surely_return.
Qed.
End Graph.
