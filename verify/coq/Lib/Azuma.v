(* The inequalities of Azuma and Hoeffding. *)

From Proofs Require Export Draws.
From Proofs Require Import Calculus.

(* Hoeffding's lemma, for a variable in [0, 1]. *)
Lemma unit_moment {A} (run : Chance A) y t : surely run (fun a => 0 <= y a <= 1) -> 0 <= t ->
  E run (fun a => exp (y a * t)) <= exp (E run y * t + t * t / 8).
Proof.
  intros Range T.
  assert (Mean : 0 <= E run y <= 1).
  { rewrite <- (E_constant run 0) at 1. rewrite <- (E_constant run 1). split; now apply Range. }
  apply Rle_trans with (E run (fun a => 1 - y a + y a * exp t)).
  - apply Range. intros a. apply exp_chord.
  - rewrite E_plus, E_minus, E_scale_right, E_constant. now apply coin_moment.
Qed.

Definition is_fair_step {A} (run : Chance A) (gain : A -> R) width :=
  E run gain <= 0 /\ exists low, surely run (fun a => low <= gain a <= low + width).

(* The same, for a gain whose range has any width. *)
Lemma fair_moment {A} (run : Chance A) gain width rate :
  is_fair_step run gain width -> 0 < width -> 0 <= rate ->
  E run (fun a => exp (rate * gain a)) <= exp ((rate * width) * (rate * width) / 8).
Proof.
  intros (Mean & low & Range) Width Rate. set (y a := (gain a - low) / width).
  rewrite (E_ext _ _ (fun a => exp (rate * low) * exp (y a * (rate * width)))), E_scale.
  2: { intros a. rewrite <- exp_plus. f_equal. unfold y. field. lra. }
  eapply Rle_trans; [apply Rmult_le_compat_l; [left; apply exp_pos | apply unit_moment] |].
  - apply (surely_weaken _ _ _ Range). intros a Within.
    split; [apply div_nonneg | apply div_le_iff]; lra.
  - nra.
  - rewrite <- exp_plus. apply exp_le.
    replace (E run y * (rate * width)) with (rate * (E run gain - low)); [nra |].
    unfold y, Rdiv. rewrite E_scale_right, E_minus, E_constant. field. lra.
Qed.

(** Walks. What is drawn depends on the state, and moves it on. *)

Section Walk.
Context {State Drawn : Type} (step : State -> Chance Drawn) (advance : State -> Drawn -> State).

Fixpoint walk t state : Chance (list Drawn) :=
  match t with
  | O => Return []
  | S t' => x <- step state; later <- walk t' (advance state x); Return (x :: later)
  end.

(* Each draw, with the state in which it was made. *)
Fixpoint moves state draws :=
  match draws with [] => [] | x :: later => (state, x) :: moves (advance state x) later end.

Lemma moves_length state draws : length (moves state draws) = length draws.
Proof. revert state. induction draws; simpl; auto. Qed.

Lemma E_walk_S t state f :
  E (walk (S t) state) f
  = E (step state) (fun x => E (walk t (advance state x)) (fun later => f (x :: later))).
Proof. cbn [walk]. rewrite E_bind. apply E_ext. intros x. now rewrite E_bind. Qed.

Variables (invariant : State -> Prop) (gain : State * Drawn -> R) (width : R).
Hypothesis kept : forall state, invariant state ->
  surely (step state) (fun x => invariant (advance state x)).
Hypothesis fair : forall state, invariant state ->
  is_fair_step (step state) (fun x => gain (state, x)) width.
Hypothesis width_positive : 0 < width.

Lemma walk_moment rate t state : 0 <= rate -> invariant state ->
  E (walk t state) (fun draws => exp (rate * sum (moves state draws) gain))
  <= exp (INR t * ((rate * width) * (rate * width) / 8)).
Proof.
  intros Rate. revert state. induction t as [| t IH]; intros state Holds.
  - apply exp_le. simpl. lra.
  - rewrite E_walk_S, S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus.
    pose proof (fair_moment _ _ _ rate (fair state Holds) width_positive Rate) as First.
    eapply Rle_trans; [| apply Rmult_le_compat_l; [left; apply exp_pos | exact First]].
    rewrite <- E_scale. apply (kept state Holds). intros x Still.
    eapply Rle_trans; [| apply Rmult_le_compat_r; [left; apply exp_pos | exact (IH _ Still)]].
    rewrite <- E_scale_right. apply E_le. intros later.
    rewrite <- exp_plus. apply exp_le. simpl. lra.
Qed.

(* Markov's inequality on that moment, at the best rate. *)
Theorem azuma t state risk : invariant state -> (1 <= t)%nat -> 0 < risk < 1 ->
  likely risk (walk t state)
    (fun draws => sum (moves state draws) gain <= INR t * deviation width (INR t) risk).
Proof.
  intros Holds T%INR_positive Risk. unfold deviation. set (root := sqrt _).
  assert (Log : 0 < ln (1 / risk)) by (apply ln_positive, lt_div_iff; lra).
  assert (Square : root * root = ln (1 / risk) / (2 * INR t)) by (apply sqrt_sqrt, div_nonneg; lra).
  assert (Rate : 0 <= 4 * root / width)
    by (apply div_nonneg; [apply Rmult_le_pos, sqrt_pos |]; lra).
  set (rate := 4 * root / width) in *. set (limit := INR t * (width * root)).
  eapply Rle_trans.
  { apply (Pr_le_E _ _
      (fun draws => exp (- (rate * limit)) * exp (rate * sum (moves state draws) gain))).
    - intros draws. left. positive.
    - intros draws Large. rewrite <- exp_plus, <- exp_0. apply exp_le. nra. }
  rewrite E_scale. eapply Rle_trans.
  { apply Rmult_le_compat_l; [left; apply exp_pos | now apply walk_moment]. }
  rewrite <- exp_plus, <- (exp_ln risk) by lra. apply exp_le.
  apply Rle_trans with (- 2 * INR t * (root * root)); [right; unfold rate, limit; field; lra |].
  rewrite Square, ln_quotient, ln_1 by lra. right. field. lra.
Qed.
End Walk.

Lemma E_total_gain {State} (step : State -> Chance State) gain t state f :
  E (total_gain step gain t state) f
  = E (walk step (fun _ next => next) t state)
      (fun draws => f (sum (moves (fun _ next => next) state draws) (uncurry gain))).
Proof.
  revert state f. induction t as [| t IH]; intros state f; [reflexivity |].
  rewrite E_walk_S. cbn [total_gain]. rewrite E_bind.
  apply E_ext. intros next. now rewrite E_bind, IH.
Qed.

Theorem azuma_holds : azuma_statement.
Proof.
  intros State step gain width t state risk Fair Width T Risk.
  unfold Pr. rewrite E_total_gain. apply likely_iff. eapply likely_weaken.
  - apply (azuma step _ (fun _ => True) (uncurry gain) width); eauto using surely_always.
    intros from _. destruct (Fair from) as (Mean & low & Range). split; eauto using surely_always.
  - lra.
  - intros draws Bound. apply INR_positive in T. apply div_le_iff; [lra |].
    now rewrite Rmult_comm; exact Bound.
Qed.

(* Independent trials are a walk whose draws ignore the state. *)
Lemma E_independent_as_walk {State A} (trial : Chance A) advance t (state : State) f :
  E (independent t trial) f = E (walk (fun _ => trial) advance t state) f.
Proof.
  revert state f. induction t as [| t IH]; intros state f; [reflexivity |].
  rewrite E_walk_S, E_independent_S. apply E_ext. intros x. apply IH.
Qed.

Lemma moves_draws {State A} advance (state : State) (xs : list A) :
  map snd (moves advance state xs) = xs.
Proof. revert state. induction xs; simpl; congruence. Qed.

Theorem hoeffding {A} (trial : Chance A) f t risk :
  (forall a, 0 <= f a <= 1) -> (1 <= t)%nat -> 0 < risk < 1 ->
  likely risk (independent t trial) (fun xs =>
      sum xs f / INR t <= E trial f + deviation 1 (INR t) risk).
Proof.
  intros Range T Risk. eapply (likely_given _ _ _ _ _ _ (surely_length t trial)).
  - unfold likely, Pr. rewrite (E_independent_as_walk _ (fun _ _ => tt) _ tt).
    apply (azuma _ _ (fun _ => True) (fun move => f (snd move) - E trial f) 1 ) with (risk := risk);
      auto using surely_always; [| lra].
    intros state _. cbn [snd]. split; [rewrite E_minus, E_constant; apply Rle_minus, Rle_refl |].
    exists (- E trial f). apply surely_always. intros a. specialize (Range a). lra.
  - lra.
  - intros xs Length. cbv beta.
    rewrite sum_minus, <- (sum_map snd), moves_draws, sum_constant, moves_length, Length.
    intros Bound. apply INR_positive in T. apply div_le_iff; lra.
Qed.

Theorem hoeffding_holds : hoeffding_statement.
Proof. intros A trial f t risk Range T Risk. now apply likely_iff, hoeffding. Qed.
