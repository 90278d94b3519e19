(* The bisection over halving sets. Chance decides only its cost, so all of δ goes to the samples. *)

Require Import FunctionalExtensionality.
From Spec Require Export FurtherStatements.
From Proofs Require Export Bisection Halving.

(* Even in a graph without a source, an answer of the halving sets is a candidate. *)
Lemma halve_stays_below size w (b risk : R) scans stages : forall width suspects chosen,
  incl suspects (below size) -> (forall j, chosen = Some j -> (j < size)%nat) ->
  surely (plain_halve size w b stages scans risk width suspects chosen)
    (fun found => forall j, found = Some j -> (j < size)%nat).
Proof.
  induction stages as [| stages IH]; intros width suspects chosen Inside Chosen; [now apply surely_return |].
  cbn [plain_halve]. apply (surely_bind _ _ _ _ (surely_found_in _ _)). intros [v |] Found.
  - assert (Below : forall j, Some v = Some j -> (j < size)%nat) by now intros j J%Found%Inside%in_below.
    destruct (other_neighbours size w b v) eqn:Into; [now apply surely_return |].
    apply IH; [| assumption]. rewrite <- Into. exact (incl_tran (incl_filter _ _) (incl_filter _ _)).
  - apply surely_return. now destruct (snd _).
Qed.

(* The test, as a function of the semi-distances. *)
Lemma answer_accepted_at size w apart (risk b : R) : (1 <= size)%nat ->
  answer w apart (accepted_at size risk b)
  = (found <- plain_halve size w b size O risk 2 (below size) None;
     Return match found with
            | Some j => if at_most (max_semi_distance size w j) (2 * b) then found else None
            | None => None
            end).
Proof.
  intros Size. unfold accepted_at. rewrite answer_chain, answer_halve by assumption. apply f_equal.
  extensionality found. destruct found as [j |]; [| reflexivity].
  eapply (gives_answer _ _ every_question), gives_then.
  - apply gives_each with (value := fun i => w i j) (c := 1%nat). now intros i _.
  - replace (largest _ _) with (max_semi_distance size w j); [reflexivity |].
    unfold max_semi_distance. induction (below size); cbn [map largest]; congruence.
Qed.

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid) {gaps : nat -> nat -> nat -> R}
  (Accurate : all_accurate gaps).
Let w := w_hat gaps.
Let Oracle := all_accurate_oracle Valid gaps Accurate.

(* The spec's R, which Ŵ of the best candidate does not exceed. *)
Let radius := OPT + e_on_all_sets.

(* The search needs a resolution above 0. *)
Lemma terms_on_all_sets : 0 < e_on_all_sets /\ 0 <= sigma_on_all_sets.
Proof.
  pose proof (INR_at_least_two _ (several Valid)).
  split; [apply (error_positive Valid); nra | apply (terms_nonneg _ 1)].
Qed.

(* This is the step that needs all sets to be accurate. *)
Lemma max_within_distance j : (j < n)%nat -> max_semi_distance n w j <= TV_to (H j) + e_on_all_sets.
Proof.
  intros J. pose proof terms_on_all_sets as Terms. pose proof (OPT_nonneg Valid) as Opt.
  assert (OPT <= TV_to (H j)) by now apply (smallest_le n (fun i => TV_to (H i))).
  apply largest_le; [lra |]. intros i I%in_below. unfold w, w_hat. rewrite absolute_Rabs.
  compare_all; [on_reals; lra |]. apply Accurate; simpl; auto.
Qed.

(* From R on, the best candidate is a source, so it has no edge to the answer. *)
Lemma halving_at b : 0 <= b -> surely (plain_halve n w b n O delta 2 (below n) None) (fun found =>
  (forall j, found = Some j -> (j < n)%nat) /\ (radius <= b -> is_spared n w b best found)).
Proof.
  intros B. apply surely_both; [now apply halve_stays_below; [apply incl_refl |] |].
  apply surely_if. intros High. apply halving_sets_spare; auto using several, best_below, delta_range.
  - intros u U%(into_the_best Oracle). unfold radius, w in *. lra.
  - intros v. unfold w. now rewrite (no_loops Oracle).
Qed.

(* An accepted j has ŵ_{*→j} ≤ max(b, 2R), and every b above 2R + σ is accepted. *)
Lemma test_at b : 0 <= b -> surely (answer w (distance gaps) (accepted_at n delta b)) (fun found =>
  match found with
  | Some j => (j < n)%nat /\ (w best j <= 2 * radius \/ w best j <= b)
  | None => b <= 2 * radius + sigma_on_all_sets
  end).
Proof.
  intros B. pose proof terms_on_all_sets. pose proof (OPT_nonneg Valid).
  rewrite answer_accepted_at by now apply some_candidate.
  apply (surely_bind _ _ _ _ (halving_at b B)). intros found [Below Spares]. apply surely_return.
  destruct (Rle_dec radius b) as [(j & -> & J & Spared)%Spares | Low%Rnot_le_lt].
  - pose proof (max_within_distance j J). pose proof (spared_is_near Valid Oracle j J).
    compare_all; [auto | unfold radius, w in *; lra].
  - assert (b <= 2 * radius + sigma_on_all_sets) by lra. destruct found as [j |]; [| assumption].
    pose proof (semi_within_max (w := w) best j (best_below Valid)).
    compare_all; [| assumption]. split; [auto | lra].
Qed.

(* The search sees only those semi-distances from the best candidate that are above 2R. *)
Lemma seed_spares : likely 0 (answer w (distance gaps) (seed n e_on_all_sets delta))
  (fun j => (j < n)%nat /\ w best j <= 2 * radius + sigma_on_all_sets + e_on_all_sets).
Proof.
  pose proof terms_on_all_sets as [Error Slack]. pose proof (OPT_nonneg Valid).
  pose proof (enough_halvings _ Error) as Fine. pose proof (some_candidate Valid) as Size.
  set (value j := if at_most (w best j) (2 * radius) then 0 else w best j).
  unfold seed, halvings. rewrite (answer_bisect _ _ _ _ _ (fun b => eq_refl)). on_reals.
  eapply likely_weaken; [apply (bisect_narrows n value (2 * radius + sigma_on_all_sets) 0) | |];
    try (assumption || unfold radius; lra).
  - intros b B. apply surely_likely; [lra |]. apply (surely_weaken _ _ _ (test_at b B)).
    intros [j |]; [| easy]. intros [J Near]. split; [assumption |]. unfold value. compare_all; lra.
  - unfold value. compare_all; [lra | now apply Oracle].
  - intros j [J Near]. split; [assumption |]. revert Near. unfold value. compare_all; lra.
Qed.
End Task.

Theorem seed_holds : seed_statement.
Proof.
  intros task masses Valid. apply (answers_after Valid _ _ all_accurate 0); [lra | |].
  { apply (probably_iff Valid). rewrite Rminus_0_r. now apply mostly_all_accurate. }
  intros gaps Accurate. pose proof (all_accurate_oracle Valid _ Accurate) as Oracle.
  apply (likely_weaken _ _ _ _ _ (seed_spares Valid Accurate)); [lra |].
  intros j [J Spared]. pose proof (spared_is_near Valid Oracle j J).
  repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.
