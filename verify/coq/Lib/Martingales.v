(* Azuma's inequality, for laws on any type. *)

From Proofs Require Export Sums.
From Proofs Require Import Laws Calculus.

Lemma bounded_on_exp {A} (p : A -> Prop) f : bounded_on p f -> bounded_on p (fun a => exp (f a)).
Proof.
  intros [M Within]. apply (bounded_on_between _ 0 (exp M)). intros a Has%Within.
  split; [left; apply exp_pos | apply exp_le; split_Rabs; lra].
Qed.
#[local] Hint Resolve bounded_on_exp : dominated.

Section Law.
Context {A : Type} {p : A -> Prop} {law : (A -> R) -> R} (Law : is_law_on p law).

(* Hoeffding's lemma, for a variable in [0, 1]. *)
Lemma unit_moment y t : (forall a, p a -> 0 <= y a <= 1) -> 0 <= t ->
  law (fun a => exp (y a * t)) <= exp (law y * t + t * t / 8).
Proof.
  intros Range T. pose proof (bounded_on_between _ _ _ _ Range) as Bounded.
  apply Rle_trans with (law (fun a => (exp t - 1) * y a + 1)).
  - apply (law_le Law); auto with dominated. intros a Chord%Range%(exp_chord _ t). lra.
  - rewrite (law_linear Law), (law_constant Law) by auto with dominated.
    pose proof (coin_moment _ (law_between Law 0 1 y Range) t T). lra.
Qed.

(* The same, for a gain whose range has any width. *)
Lemma fair_moment gain low width rate : (forall a, p a -> low <= gain a <= low + width) ->
  law gain <= 0 -> 0 < width -> 0 <= rate ->
  law (fun a => exp (rate * gain a)) <= exp ((rate * width) * (rate * width) / 8).
Proof.
  intros Range Mean Width Rate. pose proof (bounded_on_between _ _ _ _ Range) as Bounded.
  set (y a := / width * (gain a - low)).
  rewrite (mean_ext law _ (fun a => exp (rate * low) * exp (y a * (rate * width)))).
  2: { intros a. rewrite <- exp_plus. f_equal. unfold y. field. lra. }
  rewrite (law_scale Law) by (unfold y; auto 6 with dominated).
  eapply Rle_trans; [apply Rmult_le_compat_l; [left; apply exp_pos | apply unit_moment] |].
  - intros a Within%Range. unfold y. rewrite Rmult_comm. split; [apply div_nonneg | apply div_le_iff]; lra.
  - nra.
  - rewrite <- exp_plus. apply exp_le.
    replace (law y * (rate * width)) with (rate * (law gain - low)); [nra |].
    unfold y. rewrite (law_scale Law), (law_minus Law), (law_constant Law) by auto with dominated.
    field. lra.
Qed.
End Law.

(** Walks. What is drawn depends on the state, and moves it on. *)

Section Walk.
Context {State Drawn : Type} (step : State -> (Drawn -> R) -> R) (advance : State -> Drawn -> State).

(* The mean of f on the draws of t steps. *)
Fixpoint walk_mean t state (f : list Drawn -> R) : R :=
  match t with
  | O => f []
  | S t' => step state (fun x => walk_mean t' (advance state x) (fun later => f (x :: later)))
  end.

(* Each draw, with the state in which it was made. *)
Fixpoint moves state draws :=
  match draws with [] => [] | x :: later => (state, x) :: moves (advance state x) later end.

Lemma moves_length state draws : length (moves state draws) = length draws.
Proof. revert state. induction draws; simpl; auto. Qed.

(* What each possible step keeps, holds at every move. *)
Lemma moves_keep (live : State -> Prop) (possible : Drawn -> Prop) :
  (forall state x, live state -> possible x -> live (advance state x)) ->
  forall draws, Forall possible draws -> forall state, live state ->
  forall move, In move (moves state draws) -> live (fst move).
Proof. intros Stays. induction 1; intros state Live move; [easy |]. intros [<- | Later]; eauto. Qed.

Variables (invariant : State -> Prop) (gain : State * Drawn -> R) (width : R).
Hypothesis fair : forall state, invariant state -> exists possible low,
  is_law_on possible (step state) /\ step state (fun x => gain (state, x)) <= 0 /\
  forall x, possible x -> invariant (advance state x) /\ low <= gain (state, x) <= low + width.
Hypothesis width_positive : 0 < width.

Let exceeds t state limit :=
  walk_mean t state (fun draws => indicator (~ sum (moves state draws) gain <= limit)).

Lemma exceeds_S t state limit :
  exceeds (S t) state limit = step state (fun x => exceeds t (advance state x) (limit - gain (state, x))).
Proof.
  unfold exceeds. cbn [walk_mean]. apply mean_ext. intros x. apply mean_ext. intros later.
  cbn [moves]. rewrite sum_cons. decide_events; lra.
Qed.

(* Each step multiplies the bound on the tail by its moment. *)
Lemma walk_tail rate t : 0 <= rate -> forall state limit, invariant state ->
  0 <= exceeds t state limit <= exp (INR t * ((rate * width) * (rate * width) / 8) - rate * limit).
Proof.
  intros Rate. set (growth := _ / 8). induction t as [| t IH]; intros state limit Holds.
  - unfold exceeds. simpl. pose proof (exp_above_line (0 * growth - rate * limit)).
    pose proof (exp_pos (0 * growth - rate * limit)). decide_events; nra.
  - destruct (fair state Holds) as (possible & low & Law & Mean & Each).
    assert (Range := fun x Has => proj2 (Each x Has)). pose proof (bounded_on_between _ _ _ _ Range).
    set (top := exp (INR t * growth - rate * limit)). rewrite exceeds_S. set (later x := exceeds _ _ _).
    assert (Later : forall x, possible x -> 0 <= later x <= top * exp (rate * gain (state, x))).
    { intros x [Still%(IH _ (limit - gain (state, x))) _]%Each. split; [apply Still |].
      apply Rle_trans with (1 := proj2 Still). unfold top. rewrite <- exp_plus. apply exp_le. lra. }
    assert (Bounded : bounded_on possible later).
    { apply (bounded_on_between _ 0 (top * exp (rate * (low + width)))). intros x Has.
      split; [now apply Later |]. apply Rle_trans with (1 := proj2 (Later x Has)).
      apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_le, Rmult_le_compat_l, Range; assumption]. }
    split.
    + rewrite <- (law_constant Law 0). apply (law_le Law); auto with dominated. apply Later.
    + apply Rle_trans with (step state (fun x => top * exp (rate * gain (state, x)))).
      { apply (law_le Law); auto with dominated. apply Later. }
      rewrite (law_scale Law) by auto with dominated. apply Rle_trans with (top * exp growth).
      * apply Rmult_le_compat_l; [left; apply exp_pos | now apply (fair_moment Law _ low)].
      * unfold top. rewrite <- exp_plus, S_INR. apply exp_le. lra.
Qed.

(* That bound, at the best rate. *)
Theorem azuma_of_laws t state risk : invariant state -> (1 <= t)%nat -> 0 < risk < 1 ->
  walk_mean t state (fun draws =>
    indicator (~ sum (moves state draws) gain <= INR t * deviation width (INR t) risk)) <= risk.
Proof.
  intros Holds T%INR_positive Risk. unfold deviation. set (root := sqrt _).
  assert (Log : 0 < ln (1 / risk)) by (apply ln_positive, lt_div_iff; lra).
  assert (Square : root * root = ln (1 / risk) / (2 * INR t)) by (apply sqrt_sqrt, div_nonneg; lra).
  assert (Rate : 0 <= 4 * root / width) by (apply div_nonneg; [apply Rmult_le_pos, sqrt_pos |]; lra).
  eapply Rle_trans; [apply (walk_tail _ t Rate state _ Holds) |].
  rewrite <- (exp_ln risk) by lra. apply exp_le.
  apply Rle_trans with (- 2 * INR t * (root * root)); [right; field; lra |].
  rewrite Square, ln_quotient, ln_1 by lra. right. field. lra.
Qed.
End Walk.
