(* All that a method may know of the oracle, and the way from there to a guarantee. *)

From Spec Require Export Statements.
From Proofs Require Export AccurateSets.

Section Oracle.
Context {task : Task} (Valid : valid).

(* The spec's two inequalities are [into_the_best] and [past_the_best], with e for the bound and σ for the slack. *)
Record is_oracle (w apart : nat -> nat -> R) (bound slack : R) : Prop := {
  semi_range : forall i j, (j < n)%nat -> 0 <= w i j <= 1;
  no_loops : forall j, w j j = 0;
  apart_sym : forall i j, (i < n)%nat -> (j < n)%nat -> apart i j = apart j i;
  covers : forall i j, (i < n)%nat -> (j < n)%nat -> apart i j <= w i j + w j i;
  into_the_best : forall i, (i < n)%nat -> w i best <= OPT + bound;
  past_the_best : forall j, (j < n)%nat -> TV_to (H j) <= OPT + apart best j + slack;
  from_the_best : forall j, (j < n)%nat -> j <> best -> TV_between (H best) (H j) <= apart best j + slack;
}.
Global Arguments semi_range {w apart bound slack}.
Global Arguments no_loops {w apart bound slack}.
Global Arguments apart_sym {w apart bound slack}.
Global Arguments covers {w apart bound slack}.
Global Arguments into_the_best {w apart bound slack}.
Global Arguments past_the_best {w apart bound slack}.
Global Arguments from_the_best {w apart bound slack}.

Context {w apart : nat -> nat -> R} {bound slack : R} (Oracle : is_oracle w apart bound slack).

Lemma semi_within_max i j : (i < n)%nat -> w i j <= max_semi_distance n w j.
Proof. intros I. now apply (largest_above _ (fun i => w i j)), in_below. Qed.

Lemma max_of_the_best : max_semi_distance n w best <= OPT + bound.
Proof.
  apply largest_le; [| intros i I%in_below; now apply Oracle].
  apply Rle_trans with (w best best); apply Oracle; now apply best_below.
Qed.

(* The last step of most proofs: bound the semi-distance from the best candidate. *)
Lemma spared_is_near j : (j < n)%nat -> TV_to (H j) <= 2 * OPT + bound + slack + w best j.
Proof.
  intros J. pose proof (past_the_best Oracle j J).
  pose proof (covers Oracle best j (best_below Valid) J). pose proof (into_the_best Oracle j J). lra.
Qed.
End Oracle.

Notation tells gaps := (is_oracle (w_hat gaps) (distance gaps)).

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid).

Definition sigma := sigma_of (INR n - 1) delta.
Definition sigma_on_all_sets := sigma_of (INR n * (INR n - 1) / 2) delta.

Lemma terms_nonneg sets part : 0 <= error_of sets part (INR s) delta /\ 0 <= sigma_of sets delta.
Proof.
  pose proof (mu_nonneg sets delta). unfold error_of, sigma_of.
  split; [apply Rplus_le_le_0_compat; [apply sqrt_pos |] |]; lra.
Qed.

Lemma error_positive sets part : 1 <= sets -> 0 < part <= 1 -> 0 < error_of sets part (INR s) delta.
Proof.
  intros Sets Part. pose proof (INR_positive _ (some_samples Valid)).
  pose proof (spare_range Valid). pose proof (delta_range Valid).
  apply Rplus_lt_le_0_compat; [| apply mu_nonneg]. fold spare.
  apply sqrt_lt_R0, Rdiv_lt_0_compat; [apply ln_positive, lt_div_iff |]; nra.
Qed.

Lemma e_positive part : 0 < part <= 1 -> 0 < e part.
Proof. pose proof (INR_at_least_two _ (several Valid)). apply error_positive. lra. Qed.

Lemma accurate_is_oracle gaps bound slack : is_consistent gaps -> 0 <= bound /\ 0 <= slack ->
  (forall j, (j < n)%nat -> j <> best -> is_accurate gaps bound slack j best) -> tells gaps bound slack.
Proof.
  intros Consistent Nonneg Accurate. pose proof (best_below Valid) as Best. pose proof (OPT_nonneg Valid) as Opt.
  split; auto using distance_sym, distance_within_semi_distances; unfold w_hat; on_reals.
  - intros i j J. rewrite absolute_Rabs. compare_all; [lra |]. split; [apply Rabs_pos | now apply Consistent].
  - intros j. now rewrite Nat.eqb_refl.
  - intros i I. rewrite absolute_Rabs. compare_all; [lra |]. apply Accurate; simpl; auto.
  - intros j J. destruct (Nat.eq_dec j best) as [-> | Other].
    + change (TV_to (H best)) with OPT. unfold distance. rewrite absolute_Rabs. split_Rabs; lra.
    + destruct (accurate_sym Valid Consistent _ _ j best J Best Other (Accurate j J Other)) as [_ Apart].
      pose proof (through_the_best Valid _ (candidate_valid Valid j J)). lra.
  - intros j J Other. apply (accurate_sym Valid Consistent _ _ j best J Best Other (Accurate j J Other)).
Qed.

(* Only the n − 1 sets of the best candidate need to be accurate. *)
Theorem likely_oracle part : 0 < part <= 1 ->
  probably (delta - (1 - part) * spare) oracle (fun gaps => tells gaps (e part) sigma).
Proof.
  intros Part. set (others := without best (below n)). set (l := map (fun j => (j, best)) others).
  assert (Length : n = S (length l)).
  { unfold l. rewrite map_length, <- (below_length n) at 1.
    apply without_length; [apply below_distinct | now apply in_below, best_below]. }
  eapply (probably_given Valid _ _ _ _ _ _ (always_consistent Valid)); [apply (accurate_pairs Valid l) | apply Rle_refl |].
  - pose proof (several Valid). destruct l; [simpl in Length; lia | easy].
  - intros i j (k & [= <- <-] & [K%in_below _]%in_without)%in_map_iff. auto using best_below.
  - exact Part.
  - replace (INR (length l)) with (INR n - 1) by (rewrite Length, S_INR; lra).
    intros gaps Consistent Accurate. apply accurate_is_oracle; [assumption | apply terms_nonneg |].
    intros j J Other. apply Accurate, (in_map (fun j => (j, best))), in_without. now rewrite in_below.
Qed.

Definition all_accurate gaps := is_consistent gaps /\
  forall i j, (i < n)%nat -> (j < n)%nat -> i <> j -> is_accurate gaps e_on_all_sets sigma_on_all_sets i j.

Theorem mostly_all_accurate : mostly oracle all_accurate.
Proof.
  apply (probably_iff Valid). eapply (probably_given Valid _ _ _ _ _ _ (always_consistent Valid)).
  - apply (accurate_pairs Valid (pairs (below n))) with (part := 1); [| | lra].
    + pose proof (several Valid). now destruct n as [| [| m]]; try lia.
    + now intros i j [I%in_below J%in_below]%in_pairs.
  - lra.
  - rewrite pairs_length, below_length. intros gaps Consistent Accurate. split; [assumption |].
    intros i j I J Different. destruct (pairs_cover (below n) i j) as [Pair | Pair]; rewrite ?in_below; auto.
    apply (accurate_sym Valid Consistent); auto.
Qed.

Lemma all_accurate_oracle gaps : all_accurate gaps -> tells gaps e_on_all_sets sigma_on_all_sets.
Proof. intros [Consistent Accurate]. apply accurate_is_oracle; [| apply terms_nonneg |]; auto using best_below. Qed.

Lemma oracle_bounds_opt gaps bound slack : tells gaps bound slack -> bounds_opt gaps bound.
Proof.
  intros Oracle%(max_of_the_best Valid) floor Under.
  pose proof (smallest_le n floor _ (best_below Valid)). pose proof (Under _ (best_below Valid)). lra.
Qed.

(** From an oracle to a guarantee *)

Lemma mostly_weaken {A} (run : Experiment R X A) (p q : A -> Prop) : mostly run p -> (forall a, p a -> q a) -> mostly run q.
Proof.
  intros Likely%(probably_iff Valid) Implies. apply (probably_iff Valid), (probably_weaken Valid _ _ _ _ _ Likely); auto. lra.
Qed.

Lemma mostly_by_oracle event : (forall gaps, tells gaps (e 1) sigma -> event gaps : Prop) -> mostly oracle event.
Proof.
  apply mostly_weaken, (probably_iff Valid). eapply (probably_weaken Valid); [apply (likely_oracle 1) | |]; auto; lra.
Qed.

(* The oracle takes one share of δ, and the coins the rest. *)
Lemma answers_after {A} (program : Program R A) event known risk : 0 <= risk -> probably (delta - risk) oracle known ->
  (forall gaps, known gaps -> likely risk (answer (w_hat gaps) (distance gaps) program) (event gaps)) ->
  mostly_answers program event.
Proof.
  intros Risk Known Each. apply (probably_iff Valid), (probably_go_on Valid _ risk _ _ _ _ _ Known); try lra.
  intros gaps Likely%Each%probably_flip. now apply (probably_then Valid _ _ _ _ _ Likely).
Qed.

Lemma answers_by_oracle {A} (program : Program R A) event part : 0 < part <= 1 ->
  (forall gaps, tells gaps (e part) sigma ->
     likely ((1 - part) * spare) (answer (w_hat gaps) (distance gaps) program) (event gaps)) ->
  mostly_answers program event.
Proof. intros Part. pose proof (spare_range Valid). apply answers_after; [nra | now apply likely_oracle]. Qed.
End Task.

(* Spell out the distance that a guarantee allows. *)
Ltac spell_out :=
  unfold allowed, eps, e, e_on_all_sets, sigma, sigma_on_all_sets, bound_with_coins, of_diameter,
    given_bound, on_own_sets, on_all_sets,
    with_coins, of_buckets, of_mixture, with_ratio, promise in *;
  cbn [factor epsilon] in *.
