(* The inequalities of Azuma and Hoeffding, for programs that toss coins. *)

From Proofs Require Export Draws Martingales.
From Proofs Require Import Laws.

Definition is_fair_step {A} (run : Chance A) (gain : A -> R) width :=
  E run gain <= 0 /\ exists low, surely run (fun a => low <= gain a <= low + width).

Section Walk.
Context {State Drawn : Type} (step : State -> Chance Drawn) (advance : State -> Drawn -> State).

Fixpoint walk t state : Chance (list Drawn) :=
  match t with
  | O => Return []
  | S t' => x <- step state; later <- walk t' (advance state x); Return (x :: later)
  end.

Lemma E_walk_S t state f :
  E (walk (S t) state) f
  = E (step state) (fun x => E (walk t (advance state x)) (fun later => f (x :: later))).
Proof. cbn [walk]. rewrite E_bind. apply E_ext. intros x. now rewrite E_bind. Qed.

Lemma E_walk t : forall state f, E (walk t state) f = walk_mean (fun from => E (step from)) advance t state f.
Proof. induction t as [| t IH]; intros state f; [reflexivity |]. rewrite E_walk_S. apply E_ext. intros x. apply IH. Qed.

Variables (invariant : State -> Prop) (gain : State * Drawn -> R) (width : R).
Hypothesis kept : forall state, invariant state ->
  surely (step state) (fun x => invariant (advance state x)).
Hypothesis fair : forall state, invariant state ->
  is_fair_step (step state) (fun x => gain (state, x)) width.
Hypothesis width_positive : 0 < width.

Theorem azuma t state risk : invariant state -> (1 <= t)%nat -> 0 < risk < 1 ->
  likely risk (walk t state)
    (fun draws => sum (moves advance state draws) gain <= INR t * deviation width (INR t) risk).
Proof.
  unfold likely. rewrite Pr_as_E, E_walk. apply azuma_of_laws; [| assumption].
  intros from Holds. destruct (fair from Holds) as (Mean & low & Range).
  eexists _, low. split; [apply coins_are_law, (surely_both _ _ _ (kept from Holds) Range) | auto].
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
