(* What the halving sets cost. The suspects are likely to shrink as fast as the draws for each grow. *)

From Proofs Require Export KnownOptPlain Overspending WellFormed Chernoff.

(** The draws *)

Lemma safely_first_passing {A} (l : list A) (test : A -> Chance bool) :
  (forall x, safely (test x) (fun _ => True)) -> safely (first_passing l test) (fun _ => True).
Proof.
  intros Each. induction l as [| x l IH]; [easy |]. rewrite first_passing_cons.
  apply (safely_bind _ _ _ _ (Each x)). now intros [|].
Qed.

Lemma halve_well_formed n w (b delta : R) scans stages width suspects chosen :
  well_formed (plain_halve n w b stages scans delta width suspects chosen).
Proof.
  apply safely_well_formed with (p := fun _ => True). revert width suspects chosen.
  induction stages as [| stages IH]; intros width suspects chosen; [easy |].
  cbn [plain_halve]. eapply safely_bind.
  - apply safely_first_passing. intros v. now apply (safely_bind _ _ _ _ (safely_sample_of _ _ _)).
  - intros [v |] _; [| easy]. now destruct (other_neighbours n w b v).
Qed.

(* A sample is no longer than its list, or than its number of draws. *)
Lemma sample_is_short {A} (l : list A) (a b : R) : 0 <= a * ln b ->
  surely (sample_of l a b) (fun drawn => INR (length drawn) <= Rmin (INR (length l)) (a * ln b + 1)).
Proof.
  intros Draws%round_up_bounds. unfold sample_of. on_reals.
  destruct (le_lt_dec (length l) (round_up (a * ln b))) as [Few | Many].
  - rewrite Nat.min_l, Nat.ltb_irrefl by assumption. apply le_INR in Few. apply surely_return, Rmin_glb; lra.
  - rewrite Nat.min_r, (proj2 (Nat.ltb_lt _ _) Many) by lia.
    eapply surely_weaken; [apply surely_with_replacement; now destruct l |].
    intros drawn [-> _]. apply lt_INR in Many. apply Rmin_glb; lra.
Qed.

Lemma logarithm_above_one n delta : 2 <= n -> 0 < delta < 1 -> 1 <= ln (n * n / delta).
Proof.
  intros Size Delta. pose proof ln_lt_2.
  apply Rle_trans with (ln (2 * 2)); [rewrite ln_mult; lra |]. apply ln_le. rewrite le_div_iff; nra.
Qed.

Section Stages.
Variables (n : nat) (w distance : nat -> nat -> R) (b delta : R).
Hypothesis several : (2 <= n)%nat.
Hypothesis delta_range : 0 < delta < 1.
Local Notation asks_within := (asks_within w distance).
Local Notation overspends := (overspends w distance).

Let size_large := INR_at_least_two n several.
Let ell := ln (INR n * INR n / delta).
Let ell_large : 1 <= ell := logarithm_above_one _ _ size_large delta_range.

Lemma others_are_few v : INR (length (without v (below n))) <= INR n.
Proof. apply le_INR. rewrite <- (below_length n) at 2. apply filter_no_longer. Qed.

(** The questions of each step *)

Lemma asks_as_given {A} (program : Program R A) a cost :
  gives w distance every_question program a cost -> asks_within program (INR cost).
Proof. intros Gives. apply (spends_gives _ _ _ _ _ _ _ Gives). now right. Qed.

(* The most questions that the test of one suspect asks. *)
Definition one_test width := Rmin (INR n) (12 * width * ell + 1).

Lemma one_test_nonneg width : 0 < width -> 0 <= one_test width.
Proof. intros Width. apply Rmin_glb; nra. Qed.

Lemma asks_for_a_test width v : 0 < width -> asks_within (seems_low n b delta width v) (one_test width).
Proof.
  intros Width. eapply asks_after_coins; [apply sample_is_short; on_reals; fold ell; nra |].
  intros others Short. apply asks_then. eapply asks_weaken.
  - eapply asks_as_given, gives_those. intros u. apply gives_ask_edge.
  - apply Rle_trans with (1 := Short), Rle_min_compat_r, others_are_few.
Qed.

(* At worst every suspect is tested. *)
Lemma asks_for_the_tests width suspects : 0 < width ->
  asks_within (first_low n b delta width suspects) (INR (length suspects) * one_test width).
Proof.
  intros Width. induction suspects as [| v rest IH]; [apply asks_done; simpl; lra |].
  cbn [first_low length]. rewrite S_INR.
  apply asks_chain with (now := one_test width) (later := INR (length rest) * one_test width);
    [now apply asks_for_a_test | | lra].
  intros [|]; [| exact IH]. apply asks_done, Rmult_le_pos; [apply pos_INR | now apply one_test_nonneg].
Qed.

Lemma asks_for_the_check scans :
  asks_within (ask_exact_search n b scans (below n)) (2 * INR n * INR scans).
Proof.
  destruct (gives_check n w distance b ltac:(lia) scans) as (cost & Gives%asks_as_given & Few%le_INR).
  apply (asks_weaken _ _ _ _ _ Gives). rewrite !mult_INR in Few. simpl in Few. lra.
Qed.

(** The next suspects *)

Definition is_low width v := share (without v (below n)) (fun u => edge w b u v) < 1 / width.

(* By the lower tail, a share of 1/width is rarely seen to be half of that. *)
Lemma likely_low width v : 0 < width ->
  likely (delta / (INR n * INR n)) (plain_seems_low n w b delta width v)
    (fun low => low = true -> is_low width v).
Proof.
  intros Width. destruct (classic (is_low width v)) as [Low | High%Rnot_lt_le].
  { apply surely_likely; [left; positive | now apply surely_always]. }
  replace (delta / _) with (1 / (INR n * INR n / delta)) by (field; lra). eapply likely_then.
  - apply (sampled_share _ (fun u => edge w b u v) _ _ (1 / width) (1 / 2)); on_reals.
    + split; [positive | exact High].
    + lra.
    + apply lt_div_iff; nra.
    + replace (12 * width * (1 / width)) with 12 by (field; lra). lra.
  - intros drawn Seen. apply surely_return. rewrite at_most_true. on_reals.
    replace (1 / (2 * width)) with ((1 - 1 / 2) * (1 / width)) by (field; lra). cbv beta in Seen. lra.
Qed.

Lemma few_neighbours width v : 0 < width -> is_low width v ->
  INR (length (other_neighbours n w b v)) * width <= INR n.
Proof.
  unfold is_low, share, other_neighbours. on_reals. pose proof (others_are_few v) as Others.
  set (others := without v (below n)) in *. intros Width Low%(lt_div_iff _ _ _ Width).
  pose proof (le_INR _ _ (filter_no_longer others (fun u => edge w b u v))) as Part.
  set (into := filter _ others) in *. pose proof (pos_INR (length into)).
  destruct (ratio_within (INR (length into)) (INR (length others)) 1) as [_ <-]; try lra. nra.
Qed.

(* The tests of a stage keep to their part of its cost. *)
Definition are_few width (suspects : list nat) :=
  (length suspects <= n)%nat /\ INR (length suspects) * one_test width <= INR n * (24 * ell + 1).

(* The draws double, and the in-neighbours of a low vertex are few enough to pay for that. *)
Lemma next_are_few width v : 2 <= width -> is_low width v -> are_few (2 * width) (other_neighbours n w b v).
Proof.
  intros Width Few%few_neighbours; [| lra]. pose proof (pos_INR (length (other_neighbours n w b v))).
  split; [apply INR_le; nra |].
  apply Rle_trans with (INR (length (other_neighbours n w b v)) * (12 * (2 * width) * ell + 1)); [| nra].
  now apply Rmult_le_compat_l, Rmin_r.
Qed.

(** All stages *)

(* A union bound over the suspects of one stage. *)
Lemma likely_found_low width suspects : 0 < width -> (length suspects <= n)%nat ->
  likely (delta / INR n) (answer w distance (first_low n b delta width suspects))
    (fun found => forall v, found = Some v -> is_low width v).
Proof.
  intros Width Few%le_INR. assert (0 < delta / (INR n * INR n)) by positive.
  rewrite answer_first_low. eapply likely_weaken.
  - apply likely_found_good with (2 := fun v => likely_low width v Width). lra.
  - replace (delta / INR n) with (INR n * (delta / (INR n * INR n))) by (field; lra). nra.
  - easy.
Qed.

(* A low vertex with a neighbour shows that the width is at most n, so another stage is paid for. *)
Lemma another_stage width v k : 2 <= width -> is_low width v -> other_neighbours n w b v <> [] ->
  INR n <= 2 ^ k * width -> exists k', k = S k' /\ INR n <= 2 ^ k' * (2 * width).
Proof.
  intros Width Low Some Enough. destruct k as [| k]; [exfalso | exists k; simpl in Enough; split; [easy | lra]].
  destruct (other_neighbours n w b v) as [| u rest] eqn:Into; [easy |].
  assert (U : In u (other_neighbours n w b v)) by (rewrite Into; now left). apply filter_In in U as [U Edge].
  pose proof (Rle_lt_trans _ _ _ (share_of_one _ (fun u => edge w b u v) u U Edge) Low) as Small.
  pose proof (length_positive _ (member_nonempty _ _ U)). pose proof (others_are_few v). simpl in Enough.
  enough (/ width <= / INR (length (without v (below n)))) by lra. apply Rinv_le_contravar; lra.
Qed.

(* If k doublings bring the width to n, then k + 1 stages are likely to be all. Each risks δ/n. *)
Lemma stages_rarely_overspend scans stages : forall k width suspects chosen,
  2 <= width -> INR n <= 2 ^ k * width -> are_few width suspects ->
  overspends (halve n b delta stages scans width suspects chosen)
    (INR (S k) * (INR n * (24 * ell + 2)) + 2 * INR n * INR scans) <= INR stages * (delta / INR n).
Proof.
  assert (0 < delta / INR n) by positive. assert (0 < INR n * (24 * ell + 2)) by positive.
  assert (0 <= 2 * INR n * INR scans) by (pose proof (pos_INR scans); nra).
  induction stages as [| stages IH]; intros k width suspects chosen Width Enough [Size Few].
  all: pose proof (pos_INR k); rewrite !S_INR.
  { apply overspends_never; [apply asks_done; nra | simpl; lra]. }
  pose proof (pos_INR stages). cbn [halve].
  set (later := INR k * (INR n * (24 * ell + 2)) + 2 * INR n * INR scans).
  set (risk := INR stages * (delta / INR n)) in *.
  assert (2 * INR n * INR scans <= later /\ 0 <= risk) as [Later Risk] by (unfold later, risk; nra).
  eapply overspends_chain with (later := INR n + later) (r' := risk);
    [apply asks_for_the_tests | apply likely_found_low | ..]; try (unfold later, risk in *; lra || easy).
  intros [v |] Found.
  - pose proof (gives_other_neighbours n w distance b v) as Gives. pose proof (others_are_few v).
    eapply overspends_chain with (later := later) (r := 0) (r' := risk);
      [apply (asks_as_given _ _ _ Gives) | ..]; try lra.
    { rewrite (gives_answer _ _ _ _ _ _ Gives). apply likely_return; [lra | apply eq_refl]. }
    intros into <-. pose proof (Found v eq_refl) as Low.
    pose proof (next_are_few width v Width Low). pose proof (another_stage width v k Width Low) as Another.
    destruct (other_neighbours n w b v); [apply overspends_never; [apply asks_done |]; lra |].
    destruct Another as (k' & -> & Still); [easy .. |]. apply IH; [on_reals; lra | assumption ..].
  - apply overspends_never; [| assumption]. destruct chosen; [| apply asks_done; lra].
    apply asks_then, (asks_weaken _ _ _ _ _ (asks_for_the_check scans)). lra.
Qed.
End Stages.

Lemma enough_stages n : 0 < n -> n <= 2 ^ round_up (ln n / ln 2).
Proof.
  intros Size. pose proof ln_lt_2. rewrite <- Rpower_pow, <- (exp_ln n) at 1 by lra.
  apply exp_le, div_le_iff, round_up_above. lra.
Qed.

(* The first stage has all n suspects, and width 2. *)
Lemma known_opt_rarely_overspends n w distance bound error delta : (2 <= n)%nat -> 0 < delta < 1 ->
  overspends w distance (known_opt n bound error delta (known_opt_scans (INR n) delta))
    (known_opt_cost (INR n) delta) <= delta.
Proof.
  intros Several Delta. pose proof (INR_at_least_two n Several) as Size. unfold known_opt_cost.
  pose proof (enough_stages (INR n) ltac:(lra)) as Enough.
  destruct (round_up (ln (INR n) / ln 2)) as [| k]; cbn [pow] in Enough; [lra |].
  apply Rle_trans with (INR n * (delta / INR n)); [| right; field; lra].
  apply stages_rarely_overspend; on_reals; try easy; try lra. split; rewrite below_length; [easy |].
  apply Rmult_le_compat_l; [lra |]. apply Rle_trans with (1 := Rmin_r _ _). lra.
Qed.

(** The rate *)

(* Both logarithms are at least 1, so they absorb the rounding. *)
Lemma known_opt_cost_rate n delta : 2 <= n -> 0 < delta < 1 ->
  known_opt_cost n delta <= 78 * n * (ln n / ln 2) * ln (n * n / delta).
Proof.
  intros Size Delta. unfold known_opt_cost, known_opt_scans. pose proof ln_lt_2.
  pose proof (logarithm_above_one n delta Size Delta) as Ell. set (ell := ln (n * n / delta)) in *.
  assert (Log : 1 <= ln n / ln 2) by (apply le_div_iff; [| rewrite Rmult_1_l; apply ln_le]; lra).
  set (log := ln n / ln 2) in *.
  pose proof (round_up_bounds log ltac:(lra)). pose proof (round_up_bounds (12 * ell * log) ltac:(nra)).
  assert (Stages : INR (round_up log) * (24 * ell + 2) <= 52 * log * ell) by nra.
  assert (Scans : INR (round_up (12 * ell * log)) <= 13 * log * ell) by nra. nra.
Qed.
