(* Three inequalities of the exponential and the logarithm, by the mean value theorem. *)

From Proofs Require Export Arithmetic.

Lemma derivative_eq f x l l' : derivable_pt_lim f x l -> l = l' -> derivable_pt_lim f x l'.
Proof. now intros D <-. Qed.

(* One rule of differentiation, chosen by the shape of the function. *)
Ltac differentiate_once :=
  match goal with
  | |- derivable_pt_lim (fun _ => ?c) _ _ => apply (derivable_pt_lim_const c)
  | |- derivable_pt_lim (fun x => x) _ _ => apply derivable_pt_lim_id
  | |- derivable_pt_lim exp _ _ => apply derivable_pt_lim_exp
  | |- derivable_pt_lim (fun x => exp x) _ _ => apply derivable_pt_lim_exp
  | |- derivable_pt_lim (fun x => @?f x + @?g x) _ _ => apply (derivable_pt_lim_plus f g)
  | |- derivable_pt_lim (fun x => @?f x - @?g x) _ _ => apply (derivable_pt_lim_minus f g)
  | |- derivable_pt_lim (fun x => @?f x * @?g x) _ _ => apply (derivable_pt_lim_mult f g)
  | |- derivable_pt_lim (fun x => @?f x / @?g x) _ _ => apply (derivable_pt_lim_div f g)
  | |- derivable_pt_lim (fun x => - @?f x) _ _ => apply (derivable_pt_lim_opp f)
  | |- derivable_pt_lim (fun x => exp (@?f x)) _ _ =>
      apply (derivable_pt_lim_comp f exp); [| apply derivable_pt_lim_exp]
  | |- derivable_pt_lim (fun x => ln (@?f x)) _ _ =>
      apply (derivable_pt_lim_comp f ln); [| apply derivable_pt_lim_ln]
  end.

Ltac differentiate :=
  eapply derivative_eq; [repeat differentiate_once; lra | unfold Rsqr; field; lra].

Lemma rises (f slope : R -> R) a b : a <= b ->
  (forall x, a <= x <= b -> derivable_pt_lim f x (slope x)) ->
  (forall x, a <= x <= b -> 0 <= slope x) -> f a <= f b.
Proof.
  intros [Less | ->] Derivative Slope; [| lra].
  destruct (MVT_cor2 f slope a b Less Derivative) as (c & Mean & Between).
  assert (0 <= slope c) by (apply Slope; lra). nra.
Qed.

Lemma exp_above_line x : 1 + x <= exp x.
Proof. apply exp_ineq1_le. Qed.

Lemma exp_below_parabola t : 0 <= t -> exp (- t) <= 1 - t + t * t / 2.
Proof.
  intros T. set (f x := 1 - x + x * x / 2 - exp (- x)).
  assert (Rises : f 0 <= f t).
  { apply (rises f (fun x => x - 1 + exp (- x))); [assumption | |]; intros x _.
    - unfold f. differentiate.
    - pose proof (exp_above_line (- x)). lra. }
  unfold f in Rises. rewrite Ropp_0, exp_0 in Rises. lra.
Qed.

Lemma ln_above_parabola x : - 1 / 2 <= x -> x - x * x <= ln (1 + x).
Proof.
  intros X. set (f t := ln (1 + t * x) - t * x + t * x * (t * x)).
  assert (Rises : f 0 <= f 1).
  { apply (rises f (fun t => t * (x * x) * (1 + 2 * (t * x)) / (1 + t * x))); [lra | |]; intros t T.
    all: assert (- 1 / 2 <= t * x) by nra.
    - unfold f. differentiate.
    - apply div_nonneg; [apply Rmult_le_pos |]; nra. }
  unfold f in Rises. rewrite !Rmult_0_l, !Rmult_1_l, !Rplus_0_r, ln_1 in Rises. lra.
Qed.

Section Coin.
Variable p : R.
Hypothesis chance : 0 <= p <= 1.

Let moment x := 1 - p + p * exp x.
Let tilted x := p * exp x / moment x.

Lemma moment_positive x : 0 < 1 - p + p * exp x.
Proof. pose proof (exp_pos x). nra. Qed.

(* The slope of the tilted mean is a variance, and so at most 1/4. *)
Lemma tilted_bound t : 0 <= t -> tilted t <= p + t / 4.
Proof.
  intros T. set (f x := x / 4 - tilted x).
  assert (Rises : f 0 <= f t).
  { apply (rises f (fun x => (tilted x - 1 / 2) ^ 2)); [assumption | |]; intros x _.
    - pose proof (moment_positive x). unfold f, tilted, moment. differentiate.
    - apply pow2_ge_0. }
  assert (tilted 0 = p) by (unfold tilted, moment; rewrite exp_0; field; lra).
  unfold f in Rises. lra.
Qed.

(* Hoeffding's lemma for a coin. *)
Lemma coin_moment t : 0 <= t -> 1 - p + p * exp t <= exp (p * t + t * t / 8).
Proof.
  intros T. set (f x := p * x + x * x / 8 - ln (moment x)).
  assert (Rises : f 0 <= f t).
  { apply (rises f (fun x => p + x / 4 - tilted x)); [assumption | |]; intros x X.
    - pose proof (moment_positive x). unfold f, tilted, moment. differentiate.
    - pose proof (tilted_bound x). lra. }
  unfold f, moment in Rises. replace (1 - p + p * exp 0) with 1 in Rises by (rewrite exp_0; lra).
  rewrite ln_1 in Rises. rewrite <- (exp_ln _ (moment_positive t)). apply exp_le. lra.
Qed.
End Coin.

(* The exponential lies below its chords. *)
Lemma exp_chord y t : 0 <= y <= 1 -> exp (y * t) <= 1 - y + y * exp t.
Proof.
  intros Y. pose proof (exp_pos (y * t)) as Positive.
  assert (Tangent : forall z, exp (y * t) * (1 + (z - y * t)) <= exp z).
  { intros z. replace z with (y * t + (z - y * t)) at 2 by lra. rewrite exp_plus.
    apply Rmult_le_compat_l; [lra | apply exp_above_line]. }
  pose proof (Tangent 0) as Left. pose proof (Tangent t) as Right. rewrite exp_0 in Left.
  apply (Rmult_le_compat_l (1 - y)) in Left; [| lra].
  apply (Rmult_le_compat_l y) in Right; lra.
Qed.
