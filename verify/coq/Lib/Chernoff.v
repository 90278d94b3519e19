(* Chernoff's lower tail, and what it says of a share that is sampled. *)

From Proofs Require Export Draws.
From Proofs Require Import Calculus.

Section Trials.
Context {A : Type} (trial : Chance A) (hit : A -> bool).

Let p := Pr trial (fun a => hit a = true).
Let hits xs := INR (length (filter hit xs)).

Lemma chance_nonneg : 0 <= p.
Proof. unfold p. rewrite Pr_of_test. apply E_at_least. intros a. destruct (hit a); lra. Qed.

Lemma trial_moment rate : 0 <= rate ->
  E trial (fun a => exp (- rate * if hit a then 1 else 0)) <= exp (p * (rate * rate / 2 - rate)).
Proof.
  intros Rate. rewrite (E_ext _ _ (fun a => (exp (- rate) - 1) * (if hit a then 1 else 0) + 1)).
  - rewrite E_linear, E_constant, <- Pr_of_test. fold p.
    apply Rle_trans with (2 := exp_above_line _).
    pose proof chance_nonneg. pose proof (exp_below_parabola rate Rate). nra.
  - intros a. destruct (hit a); rewrite ?Rmult_1_r, ?Rmult_0_r, ?exp_0; lra.
Qed.

Lemma hits_moment rate t : 0 <= rate ->
  E (independent t trial) (fun xs => exp (- rate * hits xs))
    <= exp (INR t * (p * (rate * rate / 2 - rate))).
Proof.
  intros Rate. induction t as [| t IH]; [apply exp_le; unfold hits; simpl; lra |].
  rewrite E_independent_S, S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus.
  eapply Rle_trans; [| apply Rmult_le_compat_l; [left; apply exp_pos | now apply trial_moment]].
  rewrite <- E_scale. apply E_le. intros a.
  eapply Rle_trans; [| apply Rmult_le_compat_r; [left; apply exp_pos | exact IH]].
  rewrite <- E_scale_right. apply E_le. intros xs.
  rewrite <- exp_plus. apply exp_le. unfold hits. rewrite !count_as_sum, sum_cons. lra.
Qed.

Theorem chernoff t part : 0 <= part ->
  Pr (independent t trial) (fun xs => hits xs <= (1 - part) * (INR t * p))
  <= exp (- (INR t * p) * part * part / 2).
Proof.
  intros Part. set (limit := (1 - part) * (INR t * p)). eapply Rle_trans.
  { apply (Pr_le_E _ _ (fun xs => exp (part * limit) * exp (- part * hits xs))).
    - intros xs. left. positive.
    - intros xs Few. rewrite <- exp_plus, <- exp_0. apply exp_le. nra. }
  rewrite E_scale. eapply Rle_trans.
  { apply Rmult_le_compat_l; [left; apply exp_pos | now apply hits_moment]. }
  rewrite <- exp_plus. apply exp_le. unfold limit. lra.
Qed.
End Trials.

Theorem chernoff_holds : chernoff_statement.
Proof. intros A trial hit t part [Part _]. now apply chernoff. Qed.

(* A share of at least [floor] is rarely seen to be smaller by the given part. *)
Lemma sampled_share {A} (l : list A) test (a b floor part : R) :
  0 < floor <= share l test -> 0 < part <= 1 -> 1 < b -> 2 <= a * floor * part * part ->
  likely (1 / b) (sample_of l a b) (fun drawn => (1 - part) * floor < share drawn test).
Proof.
  intros Floor Part B Enough. pose proof (ln_positive b B) as Log.
  destruct (sample_of_cases l a b) as [-> | (t & [Draws _] & L & ->)].
  { apply likely_return; [left; positive | nra]. }
  destruct (with_replacement_eq t l L) as [none ->].
  assert (Weight : 0 < floor * part * part) by positive.
  assert (T : 0 < INR t) by (assert (0 < a) by nra; nra).
  pose proof (chernoff (choice none l) test t part) as Tail. cbv zeta in Tail.
  rewrite Pr_choice in Tail by easy.
  apply Rle_trans with (exp (- (INR t * share l test * part * part / 2))).
  - eapply Rle_trans; [| eapply Rle_trans; [apply Tail | apply exp_le]; lra].
    rewrite !Pr_as_E. apply surely_length. intros drawn Length.
    destruct (indicator_cases (~ (1 - part) * floor < share drawn test)) as [[Small ->] | [_ ->]].
    all: decide_events; try lra.
    apply Rnot_lt_le in Small. unfold share in Small. on_reals.
    rewrite Length, div_le_iff in Small by easy.
    assert (0 <= (1 - part) * INR t) by nra. nra.
  - apply exp_at_most_inverse; [lra |].
    assert (ln b * 2 <= INR t * (floor * part * part)) by nra.
    assert (0 < INR t * part * part) by positive. nra.
Qed.
