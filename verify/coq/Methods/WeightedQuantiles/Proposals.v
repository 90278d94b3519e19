(* Rounds that take a sample X of P, and draw a point Y from some mixture of the candidates. *)

From Proofs Require Export Regret QuantileTests Tables.

Section Task.
Context {task : Table} (Valid : valid).

Definition two_points q := X <- draw d P; Y <- draw_mixed n d H q; Return (X, Y).
Definition is_possible XY := (fst XY < d)%nat /\ (snd XY < d)%nat.

(** One round *)

Section Mixture.
Variable q : nat -> R.
Hypothesis weights : distribution n q.

Lemma mix_nonneg x : (x < d)%nat -> 0 <= mix n q H x.
Proof.
  intros X. apply sum_nonneg. intros i I%in_below.
  apply Rmult_le_pos; [now apply weights | now apply masses_nonneg].
Qed.

Lemma E_mixed g : E (draw_mixed n d H q) g = sum (below d) (fun y => mix n q H y * g y).
Proof.
  unfold draw_mixed. rewrite E_bind, E_draw by assumption.
  rewrite (sum_ext _ _ (fun i => sum (below d) (fun y => q i * H i y * g y))).
  - rewrite sum_swap. apply sum_ext. intros y _. apply sum_scale_right.
  - intros i I%in_below. rewrite E_draw, <- sum_scale by now apply candidate_valid.
    apply sum_ext. intros. lra.
Qed.

Lemma mix_total : sum (below d) (mix n q H) = 1.
Proof.
  rewrite <- (E_constant (draw_mixed n d H q) 1), E_mixed. apply sum_ext. intros. lra.
Qed.

Lemma surely_possible : surely (two_points q) is_possible.
Proof.
  apply (surely_bind _ _ _ _ (surely_draw d P (truth_valid Valid))). intros X Inside.
  apply surely_bind with (p := fun Y => (Y < d)%nat); [| intros Y Also; now apply surely_return].
  apply (surely_bind _ _ _ _ (surely_draw n _ weights)). intros i I.
  now apply surely_draw, candidate_valid.
Qed.

Lemma E_of_sample g : E (two_points q) (fun XY => g (fst XY)) = sum (below d) (fun x => P x * g x).
Proof.
  unfold two_points. rewrite E_bind, <- E_draw by apply (truth_valid Valid). apply E_ext. intros X.
  rewrite E_bind. apply (E_constant _ (g X)).
Qed.

(* Weighting by ρ turns the mixture into u. *)
Lemma E_weighted rho u g : (forall y, (y < d)%nat -> rho y * mix n q H y = u y) ->
  E (two_points q) (fun XY => rho (snd XY) * g (snd XY)) = sum (below d) (fun y => u y * g y).
Proof.
  intros Ratio. unfold two_points. rewrite E_bind, <- (E_constant (draw d P) (sum _ _)). apply E_ext. intros X.
  rewrite E_bind, E_mixed. apply sum_ext. intros y <-%in_below%Ratio. simpl. lra.
Qed.
End Mixture.

(** All rounds. The state says from which mixture to draw. *)

Context {State : Type}.
Variables (sources : State -> nat -> R) (advance : State -> nat * nat -> State).
Let step state := two_points (sources state).

(* A sample may as well be drawn in the round that uses it. *)
Lemma E_play t g : let round state X :=
    Y <- draw_mixed n d H (sources state); Return (advance state (X, Y)) in
  forall state, E (independent t (draw d P)) (fun xs => E (play round state xs) g)
  = E (walk step advance t state) (fun draws => g (fold_left advance draws state)).
Proof.
  intros round. induction t as [| t IH]; intros state; [reflexivity |].
  rewrite E_independent_S, E_walk_S. unfold step at 1, two_points. rewrite E_bind.
  apply E_ext. intros X.
  cbn [play]. rewrite (E_ext _ _ _ (fun xs => E_bind _ _ _)), E_swap, (E_ext _ _ _ IH).
  unfold round. now rewrite !E_bind.
Qed.

Variable live : State -> Prop.
Hypothesis sources_valid : forall state, live state -> distribution n (sources state).
Hypothesis stays : forall state XY, live state -> is_possible XY -> live (advance state XY).

Lemma surely_played t : forall state, live state ->
  surely (walk step advance t state) (fun draws => length draws = t /\ Forall is_possible draws).
Proof.
  induction t as [| t IH]; intros state Live; [now apply surely_return |].
  apply (surely_bind _ _ _ _ (surely_possible _ (sources_valid state Live))). intros XY Possible.
  apply (surely_bind _ _ _ _ (IH _ (stays _ _ Live Possible))). intros later [<- Later].
  apply surely_return. auto.
Qed.

(* Azuma's inequality, for two terms of which the first is no larger in expectation. *)
Lemma likely_total_within first a b width risk : live first -> 0 < width -> 0 < risk < 1 ->
  (forall state, live state ->
     E (step state) (fun XY => a (state, XY)) <= E (step state) (fun XY => b (state, XY)) /\
     exists low, forall XY, is_possible XY ->
       low <= a (state, XY) - b (state, XY) <= low + width) ->
  likely risk (walk step advance s first) (fun draws =>
    sum (moves advance first draws) a - sum (moves advance first draws) b
      <= INR s * deviation width (INR s) risk).
Proof.
  intros First Width Risk Fair. eapply likely_weaken; [| apply Rle_refl |].
  2: { intros draws. rewrite <- sum_minus. exact (fun Bound => Bound). }
  apply (azuma step advance live); auto using some_samples; intros state Live;
    pose proof (surely_possible _ (sources_valid state Live)) as Possible.
  - apply (surely_weaken _ _ _ Possible). auto.
  - destruct (Fair state Live) as (Mean & low & Range). split; [rewrite E_minus; lra |].
    exists low. now apply (surely_weaken _ _ _ Possible).
Qed.
End Task.
