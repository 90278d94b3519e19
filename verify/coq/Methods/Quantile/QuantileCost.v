(* What quantile costs. Each round that samples is likely to remove a share η of the survivors. *)

From Proofs Require Export QuantilePlain Overspending WellFormed UpperTail.
From Proofs Require Import Calculus.

(** The draws *)

(* Every round has a survivor, so the last draw is from a list that is not empty. *)
Lemma safely_rounds n w (eta : R) rounds : forall V,
  safely (plain_quantile_rounds n w rounds eta V) (fun all =>
    (forall round, In round all -> snd round <> []) /\ (rounds <> O -> V <> [] -> all <> [])).
Proof.
  induction rounds as [| rounds IH]; intros [| first rest]; try easy.
  cbn [plain_quantile_rounds]. eapply safely_bind.
  - apply safely_for_each with (p := fun _ _ => True). intros i _.
    now apply (safely_bind _ _ _ _ (safely_sample_of _ _ _)).
  - intros a _. apply (safely_bind _ _ _ _ (IH _)). intros later [Each _]. split; [| easy].
    intros round [<- | Later]; [easy | auto].
Qed.

Lemma quantile_well_formed n w (risk : R) : (1 <= n)%nat -> well_formed (plain_quantile n w risk).
Proof.
  intros Some. apply safely_well_formed with (p := fun _ => True).
  apply (safely_bind _ _ _ _ (safely_rounds _ _ _ _ _)). intros all [Each Any].
  eapply safely_weaken; [| easy]. apply safely_choice, Each, first_least_spec, Any; [lia |].
  now apply below_nonempty.
Qed.

(** One round *)

Lemma share_of_all {A} (l : list A) test :
  l <> [] -> (forall x, In x l -> test x = true) -> share l test = 1.
Proof.
  intros Some%length_positive All. rewrite share_as_sum, (sum_ext _ _ (fun _ => 1)), sum_constant.
  - field. lra.
  - intros x X. now rewrite All.
Qed.

Section Rounds.
Variables (n : nat) (w distance : nat -> nat -> R) (eta : R).
Hypothesis some_candidate : (1 <= n)%nat.
Hypothesis eta_range : 0 < eta <= 1 / 2.
Local Notation asks_within := (asks_within w distance).
Local Notation overspends := (overspends w distance).

Let m := INR (round_up (6 / eta * ln (INR n / eta))).

Lemma ratio_large : 1 < INR n / eta.
Proof. apply lt_div_iff; [lra |]. pose proof (INR_positive n some_candidate). lra. Qed.

Lemma draws_positive : 0 < m.
Proof. apply Rlt_le_trans with (2 := round_up_above _). positive. apply ln_positive, ratio_large. Qed.

(* While there are many survivors, each sample has m members. *)
Lemma sample_when_many V : are_many n eta V = true ->
  surely (sample_of V (6 / eta) (INR n / eta)) (fun drawn => INR (length drawn) = m).
Proof.
  intros Many. pose proof (proj1 (are_many_iff n eta some_candidate V) Many) as Longer.
  unfold sample_of. unfold are_many in Many. on_reals. rewrite Many, Nat.min_r by lia.
  eapply surely_weaken; [apply surely_with_replacement; now destruct V | now intros drawn [-> _]].
Qed.

(* The share of the survivors that the pivot i removes at level a. *)
Definition removed V i a := share V (fun j => at_most a (w i j)).

(* A survivor at whose level the pivot would remove too few. *)
Definition is_near_top V i j := less (removed V i (w i j)) eta.

Lemma removed_more V i a a' : a <= a' -> removed V i a' <= removed V i a.
Proof. intros Lower. apply share_le. intros j _. rewrite !at_most_true. lra. Qed.

(* The lowest of them would remove them all. *)
Lemma few_near_top V i : share V (is_near_top V i) <= eta.
Proof.
  apply Rnot_lt_le. intros Many.
  destruct (greatest_such V (fun j => - w i j) (fun j => is_near_top V i j = true))
    as (k & _ & Few%less_true & Lowest); [apply share_positive; lra |].
  enough (share V (is_near_top V i) <= removed V i (w i k)) by lra.
  apply share_le. intros j J Near. apply at_most_true, Ropp_le_cancel. auto.
Qed.

(* The highest draw that is not near the top has few draws above it, so the quantile is no higher. *)
Lemma quantile_removes V i drawn : drawn <> [] -> share drawn (is_near_top V i) < 2 * eta ->
  eta <= removed V i (upper_quantile eta (map (w i) drawn)).
Proof.
  intros Any Few.
  destruct (greatest_such drawn (w i) (fun j => is_near_top V i j = false)) as (k & K & Far & Highest).
  { apply NNPP. intros None. rewrite share_of_all in Few; [lra | assumption |].
    intros j J. apply not_false_is_true. eauto. }
  apply less_false in Far. apply Rle_trans with (1 := Far), removed_more.
  rewrite upper_quantile_of_row. apply least_le; [now apply in_map |].
  apply less_true, Rle_lt_trans with (2 := Few), share_le. intros j J Above%less_true.
  apply not_false_is_true. intros Lower%(Highest j J). lra.
Qed.

(* By the upper tail, the share of the draws near the top is rarely twice its mean. *)
Lemma likely_removes V i : are_many n eta V = true ->
  likely ((eta / INR n) ^ 2) (plain_sampled_quantile n w eta V i) (fun a => eta <= removed V i a).
Proof.
  intros Many. pose proof ratio_large as Ratio. pose proof (INR_positive n some_candidate).
  apply likely_then with (p := fun drawn => eta <= removed V i (upper_quantile eta (map (w i) drawn))).
  2: { intros drawn Removes. apply surely_return. now rewrite upper_quantile_of_row in Removes. }
  set (b := INR n / eta) in *.
  assert (Same : sample_of V (6 / eta) b = sample_of V (3 / eta) (b * b)).
  { unfold sample_of. on_reals. rewrite ln_mult by lra.
    now replace (3 / eta * (ln b + ln b)) with (6 / eta * ln b) by lra. }
  eapply (likely_given (1 / (b * b)) _ _ _ _ _ (sample_when_many V Many)).
  - fold b. rewrite Same. apply (sampled_share_not_doubled _ _ _ _ _ (few_near_top V i)); [lra | nra |].
    right. field. lra.
  - right. unfold b. field. lra.
  - intros drawn Length. apply quantile_removes. intros ->. pose proof draws_positive. simpl in Length. lra.
Qed.

(* So it is for every candidate at once, and with them for the pivot. *)
Lemma likely_all_remove V : are_many n eta V = true ->
  likely (INR n * (eta / INR n) ^ 2) (answer w distance (each (below n) (sampled_quantile n eta V)))
    (fun a => forall i, In i (below n) -> eta <= removed V i (nth i a 0)).
Proof.
  intros Many. rewrite <- (below_length n) at 1. apply likely_all. intros i I%in_below.
  unfold likely. rewrite answer_each, Pr_as_E.
  rewrite (E_for_each _ _ O 0 i (fun a => indicator (~ eta <= removed V i a))) by now rewrite below_length.
  unfold below. rewrite seq_nth, answer_sampled_quantile by assumption. now apply likely_removes.
Qed.

(* Removing a share η leaves at most exp(−η) of the survivors. *)
Lemma few_are_kept V i a : eta <= removed V i a ->
  INR (length (filter (fun j => less (w i j) a) V)) <= exp (- eta) * INR (length V).
Proof.
  intros Removes. destruct V as [| first rest]; [simpl; lra |]. set (V := first :: rest) in *.
  pose proof (length_positive V ltac:(easy)). pose proof (exp_above_line (- eta)).
  unfold removed in Removes. rewrite share_as_sum, le_div_iff in Removes by lra.
  rewrite count_as_sum, (sum_ext _ _ (fun j => 1 - if at_most a (w i j) then 1 else 0)).
  - rewrite sum_minus, sum_constant. nra.
  - intros j _. compare_all; lra.
Qed.

(** The questions of each step *)

Lemma asks_for_quantiles V : are_many n eta V = true ->
  asks_within (each (below n) (sampled_quantile n eta V)) (INR n * m).
Proof.
  intros Many. rewrite <- (below_length n) at 3. apply asks_each. intros i.
  apply (asks_after_coins _ _ _ _ _ _ (sample_when_many V Many)). intros drawn Length.
  apply asks_then. eapply asks_weaken; [apply asks_each, asks_one | lra].
Qed.

Lemma asks_for_row V i a : asks_within (below_level V i a) (INR (length V) * 1).
Proof. apply asks_then, asks_each. intros j. apply asks_then, asks_one. Qed.

Lemma asks_for_table V : are_many n eta V = false -> asks_within (columns n V) (INR n * m).
Proof.
  rewrite <- not_true_iff_false, are_many_iff by assumption. intros Few%Nat.nlt_ge%le_INR. fold m in Few.
  eapply asks_weaken.
  - apply asks_each. intros j. apply asks_then, asks_each. intros i. apply asks_one.
  - rewrite below_length. pose proof (pos_INR n). nra.
Qed.

(** All rounds *)

(* With at most m·exp(kη) survivors, k rounds that sample are likely to be enough. *)
Lemma rounds_rarely_overspend rounds : forall k V,
  (length V <= n)%nat -> INR (length V) <= m * exp (INR k * eta) ->
  overspends (quantile_rounds n eta rounds V) (INR k * (INR n * (m + 1)) + INR n * m)
    <= INR rounds * (INR n * (eta / INR n) ^ 2).
Proof.
  pose proof draws_positive. pose proof (INR_positive n some_candidate).
  set (risk := INR n * (eta / INR n) ^ 2). assert (0 < risk) by (unfold risk; simpl; positive).
  assert (Round : 0 < INR n * (m + 1)) by positive.
  induction rounds as [| rounds IH]; intros k V Size Few; pose proof (pos_INR k).
  { apply overspends_never; [apply asks_done; nra | simpl; lra]. }
  pose proof (pos_INR rounds). rewrite S_INR. cbn [quantile_rounds].
  destruct (are_many n eta V) eqn:Many.
  2: { apply overspends_never; [| nra]. eapply asks_weaken; [now apply asks_then, asks_for_table | nra]. }
  destruct k as [| k].
  { apply are_many_iff, lt_INR in Many; [| assumption]. fold m in Many.
    simpl in Few. rewrite Rmult_0_l, exp_0 in Few. lra. }
  rewrite S_INR in *. set (later := INR k * (INR n * (m + 1)) + INR n * m).
  eapply overspends_chain with (later := INR n + later) (r' := INR rounds * risk);
    [now apply asks_for_quantiles | now apply likely_all_remove | |
     unfold later; lra | nra | fold risk; lra].
  intros a Removes. set (i := argmax _ _).
  eapply overspends_chain with (later := later) (r := 0) (r' := INR rounds * risk);
    [apply asks_for_row | | | apply le_INR in Size; lra | nra | lra].
  { rewrite answer_below_level. apply likely_return; [lra | apply eq_refl]. }
  intros kept <-. eapply Rle_trans; [apply overspends_then; intros; now apply asks_done; right |].
  apply IH; [now apply Nat.le_trans with (1 := filter_no_longer _ _) |].
  eapply Rle_trans; [now apply few_are_kept, Removes, in_below, argmax_below |].
  replace (INR k * eta) with (- eta + (INR k + 1) * eta) by ring.
  rewrite exp_plus. pose proof (exp_pos (- eta)). nra.
Qed.

(* The bound counts enough rounds to bring n down to m. *)
Lemma enough_rounds : INR n <= m * exp (INR (round_up (ln (INR n / m) / eta)) * eta).
Proof.
  pose proof draws_positive. pose proof (INR_positive n some_candidate).
  rewrite Rmult_comm, <- div_le_iff, <- (exp_ln (INR n / m)) at 1 by positive.
  apply exp_le, div_le_iff, round_up_above. lra.
Qed.
End Rounds.

(* There are at most n rounds, each with a risk η²/n. *)
Lemma quantile_rarely_overspends n w distance risk : (1 <= n)%nat -> 0 < risk <= 2 ->
  overspends w distance (quantile n risk) (quantile_cost (INR n) (risk / 4)) <= (risk / 4) ^ 2.
Proof.
  intros Some Risk. pose proof (INR_positive n Some).
  eapply Rle_trans; [apply overspends_then; intros; apply asks_free |].
  eapply Rle_trans; [apply rounds_rarely_overspend |]; rewrite ?below_length; on_reals; try easy; try lra.
  - apply enough_rounds; [assumption | lra].
  - right. field. lra.
Qed.

(** The rate *)

Lemma round_up_within x bound : 0 <= bound -> x + 1 <= bound -> INR (round_up x) <= bound.
Proof.
  intros Nonneg Within. destruct (Rle_dec 0 x) as [X%round_up_bounds | Negative]; [lra |].
  destruct (archimed (- x)) as [Above _]. assert (0 < up (- x))%Z by (apply lt_IZR; lra).
  unfold round_up. now replace (Z.to_nat _) with O by lia.
Qed.

(* With x = ln(n/η)/η, there are at most 6x + 1 draws, and x − 2 rounds that sample. *)
Lemma quantile_cost_rate n eta : 2 <= n -> 0 < eta <= 1 / 8 ->
  quantile_cost n eta <= 6 * n * (ln (n / eta) / eta) ^ 2.
Proof.
  intros Size Eta. unfold quantile_cost. set (x := ln (n / eta) / eta).
  replace (6 / eta * ln (n / eta)) with (6 * x) by (unfold x; lra). pose proof ln_lt_2.
  assert (X : 4 <= x).
  { assert (ln 2 <= ln (n / eta)) by (apply ln_le; rewrite le_div_iff; lra). apply le_div_iff; lra. }
  pose proof (round_up_bounds (6 * x) ltac:(lra)) as Draws. set (m := INR (round_up (6 * x))) in *.
  assert (Rounds : INR (round_up (ln (n / m) / eta)) <= x - 2).
  { apply round_up_within; [lra |]. enough (ln (n / m) / eta <= x - 3) by lra.
    apply div_le_iff; [lra |].
    replace ((x - 3) * eta) with (ln (n / eta) - 3 * eta) by (unfold x; field; lra).
    assert (ln 2 <= ln m) by (apply ln_le; lra). assert (ln eta <= ln 1) by (apply ln_le; lra).
    rewrite !ln_quotient, ln_1 in * by lra. lra. }
  set (k := INR (round_up (_ / eta))) in *.
  enough (k * (m + 1) + m <= 6 * x ^ 2) by nra. assert (k * (m + 1) <= (x - 2) * (m + 1)) by nra. nra.
Qed.
