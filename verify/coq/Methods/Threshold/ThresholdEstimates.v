(* What an estimate of a degree says, and which vertices a level draws. *)

From Proofs Require Export ThresholdPlain UpperTail.

Section Estimates.
Context {A : Type} (l : list A) (test : A -> bool) (gamma risk : R).
Hypothesis gamma_positive : 0 < gamma.
Hypothesis risk_range : 0 < risk < 2.

Let odds_large : 1 < 2 / risk.
Proof. apply lt_div_iff; lra. Qed.

Lemma large_seems_large : 2 * gamma <= share l test ->
  likely (risk / 2) (seems_large l test gamma risk) (fun passed => passed = true).
Proof.
  intros Large. replace (risk / 2) with (1 / (2 / risk)) by (field; lra). eapply likely_then.
  - apply (sampled_share l test _ _ (2 * gamma) (1 / 2)); try lra.
    replace (16 / gamma * (2 * gamma)) with 32 by (field; lra). lra.
  - intros drawn Seen. apply surely_return, at_most_true. lra.
Qed.

Lemma small_seems_small : share l test <= gamma / 2 ->
  likely (risk / 2) (seems_large l test gamma risk) (fun passed => passed = false).
Proof.
  intros Small. replace (risk / 2) with (1 / (2 / risk)) by (field; lra). eapply likely_then.
  - apply (sampled_share_not_doubled l test _ _ (gamma / 2)); try lra.
    replace (16 / gamma * (gamma / 2)) with 8 by (field; lra). lra.
  - intros drawn Seen. apply surely_return, at_most_false. lra.
Qed.

(* The paper's lem:deg_estimation, as far as the algorithm uses it. *)
Lemma estimate_is_right : likely (risk / 2) (seems_large l test gamma risk)
  (fun passed => if passed then gamma / 2 <= share l test else share l test <= 2 * gamma).
Proof.
  destruct (Rle_dec (share l test) (gamma / 2)) as [Small | NotSmall].
  { apply (likely_weaken _ _ _ _ _ (small_seems_small Small)); [lra | intros passed ->; lra]. }
  destruct (Rle_dec (2 * gamma) (share l test)) as [Large | NotLarge].
  { apply (likely_weaken _ _ _ _ _ (large_seems_large Large)); [lra | intros passed ->; lra]. }
  apply surely_likely, surely_always; [lra | intros [|]; lra].
Qed.
End Estimates.

(** Draws *)

Lemma share_range {A} (l : list A) test : 0 <= share l test <= 1.
Proof.
  pose proof (le_INR _ _ (filter_no_longer l test)). pose proof (pos_INR (length (filter test l))).
  apply ratio_within; on_reals; lra.
Qed.

Lemma all_miss {A} (none : A) l test t : l <> [] ->
  Pr (independent t (choice none l)) (fun xs => existsb test xs = false) = (1 - share l test) ^ t.
Proof.
  intros L. induction t as [| t IH]; rewrite Pr_as_E in *; [cbn; now decide_events |].
  rewrite E_independent_S, <- tech_pow_Rmult, <- IH, <- (Pr_choice none), <- Pr_not by assumption.
  rewrite Pr_as_E, <- E_scale_right. apply E_ext. intros x. rewrite <- E_scale. apply E_ext. intros xs.
  cbn [existsb]. destruct (test x); cbn [orb]; decide_events; easy || lra.
Qed.

(* t draws miss a share p with probability (1 − p)^t. *)
Lemma some_draw_hits {A} (l : list A) test t p risk : 0 < p <= share l test -> (1 - p) ^ t <= risk ->
  likely risk (with_replacement t l) (fun xs => exists x, In x xs /\ test x = true).
Proof.
  intros Share Enough. destruct (share_positive l test) as (x & L%member_nonempty & _); [lra |].
  destruct (with_replacement_eq t l L) as [none ->]. pose proof (share_range l test).
  apply Rle_trans with (2 := Enough), Rle_trans with ((1 - share l test) ^ t); [| apply pow_incr; lra].
  rewrite <- (all_miss none) by assumption. apply Pr_le. intros xs Miss.
  apply not_true_is_false. now rewrite existsb_exists.
Qed.

Lemma surely_shuffled t : forall l, NoDup l -> length l = t ->
  surely (without_replacement t l) (fun xs => length xs = t /\ incl xs l /\ incl l xs).
Proof.
  induction t as [| t IH]; intros l Distinct Length; [apply surely_return; now destruct l |].
  eapply surely_bind; [apply surely_choice; now destruct l |]. intros x X.
  pose proof (without_length x l Distinct X).
  eapply surely_bind; [apply IH; [now apply NoDup_filter | lia] |]. intros xs (<- & Inside & Covers).
  apply surely_return. repeat split.
  - apply incl_cons; [assumption | apply (incl_tran Inside), incl_filter].
  - intros y Y. destruct (Nat.eq_dec y x); [now left | right; now apply Covers, in_without].
Qed.

(** Levels *)

Lemma floor_step r : level_floor (S r) = level_floor r / 2 :> R.
Proof. reflexivity. Qed.

Lemma floor_is_power r : level_floor r = 1 / 2 ^ r :> R.
Proof.
  induction r as [| r IH]; [cbn; lra |]. rewrite floor_step, IH. simpl. field. apply pow_nonzero. lra.
Qed.

Lemma floor_range r : 0 < level_floor r <= 1.
Proof. induction r as [| r IH]; [cbn | rewrite floor_step]; lra. Qed.

Lemma last_floor_is_low gamma : 0 < gamma -> level_floor (level_count gamma) <= gamma / 2.
Proof.
  intros Fine%enough_halvings. unfold level_count. rewrite floor_step, floor_is_power. on_reals. lra.
Qed.

Lemma few_levels gamma : 0 < gamma <= 1 -> 1 <= INR (level_count gamma) /\
  INR (level_count gamma) * ln 2 <= ln (4 / gamma).
Proof.
  intros Gamma. split; [apply INR_positive; unfold level_count; lia |].
  pose proof ln_two_above. assert (Log : ln 1 <= ln (1 / gamma)) by (apply ln_le; rewrite le_div_iff; lra).
  rewrite ln_1 in Log.
  destruct (round_up_bounds (ln (1 / gamma) / ln 2)) as [_ Near]; [apply div_nonneg; lra |].
  replace (4 / gamma) with (2 * 2 * (1 / gamma)) by lra. rewrite !ln_mult by positive.
  unfold level_count. rewrite S_INR. on_reals.
  assert (Less : INR (round_up (ln (1 / gamma) / ln 2)) - 1 <= ln (1 / gamma) / ln 2) by lra.
  apply le_div_iff in Less; lra.
Qed.

Lemma floors_are_high gamma r : 0 < gamma <= 1 -> In r (seq 1 (level_count gamma)) ->
  gamma / 4 <= level_floor r.
Proof.
  intros Gamma Level%in_seq. destruct (few_levels gamma Gamma) as [_ Few]. pose proof ln_two_above.
  assert (INR r <= INR (level_count gamma)) by (apply le_INR; lia). pose proof (pow_lt 2 r ltac:(lra)).
  assert (Power : ln (2 ^ r) <= ln (4 / gamma)) by (rewrite ln_pow; nra).
  apply exp_le in Power. rewrite !exp_ln, le_div_iff in Power by positive.
  rewrite floor_is_power. apply le_div_iff; lra.
Qed.

Lemma surely_level_vertices n : (1 <= n)%nat -> forall (gamma risk : R) r,
  let t := level_draws n gamma risk r in
  surely (level_vertices n t) (fun vertices => length vertices = t /\ incl vertices (below n)).
Proof.
  intros Some gamma risk r t. assert (Capped : (t <= n)%nat) by apply Nat.le_min_l.
  unfold level_vertices. destruct (Nat.ltb_spec t n).
  - now apply surely_with_replacement, below_nonempty.
  - apply (surely_weaken _ _ _ (surely_shuffled n _ (below_distinct n) (below_length n))).
    intros vertices (Length & Inside & _). split; [lia | assumption].
Qed.
