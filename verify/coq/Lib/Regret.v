(* Multiplicative weights: if the gains are 0 on average, then no candidate gains much in all. *)

From Spec Require Export Promises Weights.
From Proofs Require Export Martingales Expectation.
From Proofs Require Import Calculus.

Section Game.
Context {s : nat} (some_rounds : (1 <= s)%nat) {Rest Drawn : Type}.

(* A state is some number of weights, and whatever else the method keeps. *)
Local Notation State := ((nat -> R) * Rest)%type.
Variables (size : nat) (G : R) (advance : State -> Drawn -> State) (is_possible : Drawn -> Prop).
Hypothesis several_weights : (2 <= size)%nat.
Hypothesis G_positive : 0 < G.

Let eta := step_size G (INR size) (INR s).

Lemma step_size_range : 0 < eta /\ eta * G <= 1 / 2.
Proof.
  pose proof (INR_at_least_two _ several_weights) as N.
  pose proof (INR_positive _ some_rounds) as S.
  pose proof (ln_positive (INR size)) as Log. unfold eta, step_size. split.
  - positive. apply Rmin_pos, sqrt_lt_R0; positive.
  - apply Rle_trans with (2 := Rmin_l _ (sqrt (ln (INR size) / INR s))). right. field. lra.
Qed.

Definition is_live (state : State) :=
  distribution size (fst state) /\ forall i, (i < size)%nat -> 0 < fst state i.

Let even (_ : nat) := 1 / INR size.

Lemma start_is_live rest : is_live (even, rest).
Proof.
  pose proof (Nat.lt_le_incl _ _ several_weights) as N. split; [now apply uniform_distribution |].
  apply INR_positive in N. intros i _. unfold even. simpl. positive.
Qed.

Variable gain : nat -> State * Drawn -> R.
Hypothesis updates : forall state x,
  fst (advance state x) = updated size eta (fst state) (fun i => gain i (state, x)).
Hypothesis balanced : forall state x, is_live state -> is_possible x ->
  sum (below size) (fun i => fst state i * gain i (state, x)) = 0.
Hypothesis bounded : forall state x i, is_live state -> is_possible x ->
  - G <= gain i (state, x) <= G.

Lemma new_weight state x i : is_live state -> is_possible x -> (i < size)%nat ->
  let change := eta * gain i (state, x) in
  fst (advance state x) i = fst state i * (1 + change) /\ - 1 / 2 <= change.
Proof.
  intros Live X I. pose proof step_size_range as Eta. pose proof (bounded state x i Live X) as Gain.
  rewrite updates. unfold updated. rewrite tabulate_eq by assumption. split; [reflexivity | nra].
Qed.

Lemma stays_live state x : is_live state -> is_possible x -> is_live (advance state x).
Proof.
  intros Live X. assert (Positive : forall i, (i < size)%nat -> 0 < fst (advance state x) i).
  { intros i I. destruct (new_weight state x i Live X I) as [-> Change].
    pose proof (proj2 Live i I). nra. }
  repeat split; [now left; apply Positive | | assumption].
  rewrite (sum_ext _ _ (fun i => fst state i + eta * (fst state i * gain i (state, x)))).
  - rewrite sum_add, sum_scale, balanced, (proj2 (proj1 Live)) by assumption. lra.
  - intros i I%in_below. destruct (new_weight state x i Live X I) as [-> _]. lra.
Qed.

Lemma moves_are_live draws : Forall is_possible draws -> forall state, is_live state ->
  forall move, In move (moves advance state draws) -> is_live (fst move).
Proof. apply moves_keep, stays_live. Qed.

(* The logarithm of a weight follows its gains, and cannot pass 0. *)
Lemma gains_within_weight i draws : (i < size)%nat -> Forall is_possible draws ->
  forall state, is_live state ->
  eta * sum (moves advance state draws) (gain i)
  <= - ln (fst state i) + INR (length draws) * (eta * eta * (G * G)).
Proof.
  intros I. induction 1 as [| x later X _ IH]; intros state Live;
    pose proof (proj2 Live i I) as Positive.
  - destruct Live as [[Nonneg Total] _].
    enough (ln (fst state i) <= ln 1) by (rewrite ln_1 in *; simpl; lra).
    apply ln_le. split; [assumption |]. rewrite <- Total.
    apply sum_member; [intros j J%in_below; auto | now apply in_below].
  - specialize (IH _ (stays_live state x Live X)).
    destruct (new_weight state x i Live X I) as [New Change].
    rewrite New, ln_mult in IH by lra. apply ln_above_parabola in Change.
    pose proof (bounded state x i Live X) as Gain. cbn [moves length]. rewrite sum_cons, S_INR.
    assert (Square : gain i (state, x) * gain i (state, x) <= G * G) by nra.
    apply (Rmult_le_compat_l (eta * eta)) in Square; [lra | nra].
Qed.

Theorem regret rest i draws : (i < size)%nat -> Forall is_possible draws -> length draws = s ->
  sum (moves advance (even, rest) draws) (gain i) <= INR s * gain_bound G (INR size) (INR s).
Proof.
  intros I Possible Length.
  pose proof (gains_within_weight i draws I Possible _ (start_is_live rest)) as Bound.
  pose proof (INR_at_least_two _ several_weights) as N.
  pose proof (INR_positive _ some_rounds) as S.
  destruct step_size_range as [Eta _]. unfold even at 2 in Bound. cbn [fst] in Bound.
  rewrite Length, ln_quotient, ln_1 in Bound by lra.
  apply (Rmult_le_reg_l eta _ _ Eta), Rle_trans with (1 := Bound).
  right. unfold gain_bound. fold eta. field. lra.
Qed.
End Game.

(* A total that each step adds to. *)
Lemma running_total {State Drawn} advance (total : State -> R) (term : State * Drawn -> R) draws :
  (forall state x, total (advance state x) = total state + term (state, x)) ->
  forall state, total (fold_left advance draws state)
    = total state + sum (moves advance state draws) term.
Proof.
  intros Adds. induction draws as [| x later IH]; intros state; simpl; [| rewrite IH, Adds]; lra.
Qed.
