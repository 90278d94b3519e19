(* The answer of quantile is rarely one that the best candidate exposes. *)

From Proofs Require Export Accuracy Chernoff QuantilePlain.

Section Rounds.
Variables (size : nat) (w : nat -> nat -> R) (eta : R) (best : nat).
Hypothesis best_below : (best < size)%nat.
Hypothesis eta_range : 0 < eta < 1.
Hypothesis nonneg : forall i j, (j < size)%nat -> 0 <= w i j.

Let is_high i drawn a := less (share drawn (fun j => less a (w i j))) (2 * eta).
Let quantile_of i drawn := least (map (w i) drawn) (is_high i drawn).

Lemma size_large : 1 < INR size / eta.
Proof. apply lt_div_iff; [lra |]. pose proof (INR_positive size ltac:(lia)). lra. Qed.

Lemma drawn_from (V : list nat) : V <> [] ->
  surely (sample_of V (6 / eta) (INR size / eta)) (fun drawn => drawn <> [] /\ incl drawn V).
Proof.
  intros Some. destruct (sample_of_cases V (6 / eta) (INR size / eta))
    as [-> | (t & [Draws _] & _ & ->)].
  - apply surely_return. auto using incl_refl.
  - apply (surely_weaken _ _ _ (surely_with_replacement t V Some)).
    intros drawn [<- Inside]. split; [| easy].
    intros ->. pose proof (ln_positive _ size_large).
    assert (0 < 6 / eta * ln (INR size / eta)) by positive. simpl in Draws. lra.
Qed.

(* The quantile is one of the values, and few of those drawn lie above it. *)
Lemma quantile_of_spec i drawn : drawn <> [] -> incl drawn (below size) ->
  In (quantile_of i drawn) (map (w i) drawn) /\
    share drawn (fun j => less (quantile_of i drawn) (w i j)) < 2 * eta.
Proof.
  intros Some Inside. assert (Values : map (w i) drawn <> []) by now destruct drawn.
  assert (Nonneg : forall v, In v (map (w i) drawn) -> 0 <= v).
  { intros v (j & <- & J%Inside%in_below)%in_map_iff. auto. }
  split; [now apply least_in |].
  destruct (least_passes_or_is_top (map (w i) drawn) (is_high i drawn)) as [Passes | Top].
  { apply less_true, Passes. }
  rewrite share_of_none; [lra |]. intros j J. now apply less_false, Top, in_map.
Qed.

Definition few_above V a := share V (fun j => less a (w best j)) <= 3 * eta.

(* Either no level has a share over 3η above it, or there is a highest value θ that such a
   share reaches. *)
Lemma critical_value V : (forall a, few_above V a) \/
  exists theta, 3 * eta <= share V (fun j => at_most theta (w best j)) /\
    forall a, theta <= a -> few_above V a.
Proof.
  set (is_reached k := 3 * eta <= share V (fun j => at_most (w best k) (w best j))).
  assert (Above : forall a, ~ few_above V a -> exists k, In k V /\ is_reached k /\ a < w best k).
  { intros a Many%Rnot_le_lt.
    destruct (greatest_such V (fun k => - w best k) (fun k => less a (w best k) = true))
      as (k & K & Higher & Least).
    { apply share_positive. lra. }
    exists k. repeat split; [assumption | | now apply less_true].
    apply Rle_trans with (1 := Rlt_le _ _ Many), share_le. intros j J Also.
    apply at_most_true, Ropp_le_cancel. auto. }
  destruct (classic (exists k, In k V /\ is_reached k)) as [Some | None].
  - right. destruct (greatest_such V (w best) _ Some) as (top & _ & Reached & Highest).
    exists (w best top). split; [assumption |]. intros a High. apply NNPP.
    intros (k & K & Also & Higher)%Above. specialize (Highest k K Also). lra.
  - left. intros a. apply NNPP. intros (k & K & Also & _)%Above. eauto.
Qed.

(* By Chernoff's bound, more than a share 2η of the draws reach θ, so the quantile does. *)
Lemma likely_few_above V : V <> [] -> incl V (below size) ->
  likely (eta / INR size) (plain_sampled_quantile size w eta V best) (few_above V).
Proof.
  intros Some Inside. pose proof (INR_positive size ltac:(lia)).
  destruct (critical_value V) as [Always | (theta & Reached & Enough)].
  { apply surely_likely; [left; positive | now apply surely_always]. }
  apply likely_then with (p := fun drawn => theta <= quantile_of best drawn).
  2: { intros drawn High. now apply surely_return, Enough. }
  eapply (likely_given _ _ _ _ _ _ (drawn_from V Some)).
  - apply (sampled_share V (fun j => at_most theta (w best j)) _ _ (3 * eta) (1 / 3)); try lra.
    + apply size_large.
    + right. field. lra.
  - right. field. lra.
  - intros drawn [Any Drawn] Many. apply Rnot_lt_le. intros Low.
    destruct (quantile_of_spec best drawn Any (incl_tran Drawn Inside)) as [_ Few].
    enough (share drawn (fun j => at_most theta (w best j))
            <= share drawn (fun j => less (quantile_of best drawn) (w best j))) by lra.
    apply share_le. intros j _. rewrite at_most_true, less_true. lra.
Qed.

Lemma few_above_more V a a' : few_above V a -> a <= a' -> few_above V a'.
Proof.
  intros Few Higher. apply Rle_trans with (2 := Few), share_le. intros j _. rewrite !less_true. lra.
Qed.

(* A round's threshold is attained by a survivor, and is at least the best candidate's quantile. *)
Lemma likely_round V : V <> [] -> incl V (below size) ->
  likely (eta / INR size) (for_each (below size) (plain_sampled_quantile size w eta V)) (fun a =>
    let i := argmax (below size) (fun i => nth i a 0) in In (nth i a 0) (map (w i) V) /\
      few_above V (nth i a 0)).
Proof.
  intros Some Inside. eapply likely_given with (p := fun a => few_above V (nth best a 0)).
  - apply (surely_for_each _ _ (fun i a => In a (map (w i) V)) O 0). intros i.
    apply (surely_bind _ _ _ _ (drawn_from V Some)). intros drawn [Any Drawn].
    apply surely_return, (incl_map _ Drawn), quantile_of_spec; eauto using incl_tran.
  - unfold likely. rewrite Pr_as_E,
      (E_for_each _ _ O 0 best (fun a => indicator (~ few_above V a))).
    + unfold below. rewrite seq_nth by assumption. now apply likely_few_above.
    + now rewrite below_length.
  - lra.
  - intros a Attained Few i. assert (I : (i < size)%nat) by (apply argmax_below; lia). split.
    + specialize (Attained i). rewrite below_length in Attained. unfold below in Attained.
      rewrite seq_nth in Attained; auto.
    + apply (few_above_more _ _ _ Few). now apply (argmax_above size (fun i => nth i a 0)).
Qed.

Definition is_sound_round (round : R * list nat) :=
  snd round <> [] /\ incl (snd round) (below size) /\ few_above (snd round) (fst round).

(* Some round removes the best candidate, and its threshold is a semi-distance into it. *)
Lemma likely_rounds top rounds : (forall i, (i < size)%nat -> w i best <= top) ->
  forall V, incl V (below size) -> (length V <= rounds)%nat ->
  likely (INR rounds * (eta / INR size)) (plain_quantile_rounds size w rounds eta V) (fun all =>
    Forall is_sound_round all /\ (In best V -> exists round, In round all /\ fst round <= top)).
Proof.
  intros Top. pose proof (INR_positive size ltac:(lia)). assert (0 < eta / INR size) by positive.
  induction rounds as [| rounds IH]; intros [| first rest] Inside Enough; try easy.
  1, 2: apply likely_return; [apply Rmult_le_pos; [apply pos_INR | lra] | easy].
  cbn [plain_quantile_rounds]. set (V := first :: rest) in *. on_reals.
  pose proof (pos_INR rounds). rewrite S_INR.
  eapply (likely_bind _ (INR rounds * (eta / INR size)));
    [now apply (likely_round V) | | nra | lra].
  intros a. cbv zeta. set (i := argmax _ _). intros [(j & Same & J)%in_map_iff Few].
  eapply likely_then; [apply IH |].
  - apply incl_tran with (2 := Inside), incl_filter.
  - apply Nat.lt_succ_r, Nat.lt_le_trans with (2 := Enough), (filter_shorter _ _ j J), less_false.
    now right.
  - intros later [Sound Removed]. apply surely_return. split; [now constructor |]. intros Best.
    destruct (Rlt_dec (w i best) (nth i a 0)) as [Stays | Goes].
    + destruct Removed as (round & Later & Low); [apply filter_In; now rewrite less_true |].
      exists round. auto with datatypes.
    + exists (nth i a 0, V). split; [now left |].
      assert (w i best <= top) by (apply Top, argmax_below; lia). simpl. lra.
Qed.

(* A random survivor of the lowest round avoids the few that the best candidate exposes. *)
Lemma likely_final_choice top round : is_sound_round round -> fst round <= top ->
  likely (3 * eta) (choice O (snd round)) (fun j => (j < size)%nat /\ w best j <= top).
Proof.
  intros (Some & Inside & Few) Low.
  apply (likely_given (3 * eta) _ _ (fun j => w best j <= fst round) _ _ (surely_choice O _ Some));
    [| lra |].
  - apply Rle_trans with (2 := Few). rewrite <- (Pr_choice O) by assumption.
    apply Pr_le. intros j Above. apply less_true. lra.
  - intros j J%Inside%in_below Spared. split; [assumption | lra].
Qed.
End Rounds.

Lemma quantile_spares {task : Task} w apart bound slack risk : valid -> is_oracle w apart bound slack -> 0 < risk < 1 ->
  likely risk (plain_quantile n w risk) (fun j => (j < n)%nat /\ w best j <= OPT + bound).
Proof.
  intros Valid Oracle Risk. pose proof (best_below Valid) as Best.
  pose proof (INR_positive _ (some_candidate Valid)).
  eapply (likely_bind _ (3 * (risk / 4))).
  - apply (likely_rounds n w (risk / 4) best Best ltac:(lra) (fun i j J =>
        proj1 (semi_range Oracle i j J))).
    + exact (into_the_best Oracle).
    + apply incl_refl.
    + now rewrite below_length.
  - intros all [Sound Removed]. destruct Removed as (round & Round & Low); [now apply in_below |].
    destruct (first_least_spec (0, []) all fst (member_nonempty _ _ Round)) as [Chosen Least].
    apply likely_final_choice; [rewrite Forall_forall in Sound; auto |].
    apply Rle_trans with (2 := Low). auto.
  - lra.
  - right. field. lra.
Qed.
