(* From the rounds to Q: averaging the quantiles, and normalising. *)

From Proofs Require Export FactorTwoMoment.

Lemma price_scale o k d : 0 <= k -> price o (k * d) = k * price o d.
Proof.
  intros K. pose proof (RmaxRmult d 0 k K) as Above. pose proof (RmaxRmult (- d) 0 k K) as Below.
  rewrite Rmult_0_r in *. unfold price. rewrite Ropp_mult_distr_r, Above, Below. lra.
Qed.

(* The price is convex, and grows in proportion. *)
Lemma price_of_sum {A} o (l : list A) (weight d : A -> R) : 0 <= o <= 1 -> (forall a, In a l -> 0 <= weight a) ->
  price o (sum l (fun a => weight a * d a)) <= sum l (fun a => weight a * price o (d a)).
Proof.
  intros Offset Nonneg. set (total := sum l (fun a => weight a * d a)).
  assert (Slope : exists g, - o <= g <= 1 - o /\ price o total = total * g).
  { unfold price. destruct (Rle_dec 0 total); [exists (1 - o) | exists (- o)]; repeat apply Rmax_case_strong; nra. }
  destruct Slope as (g & Range & ->). unfold total. rewrite <- sum_scale_right. apply sum_le. intros a Weight%Nonneg.
  rewrite Rmult_assoc. apply Rmult_le_compat_l; [assumption |]. unfold price. repeat apply Rmax_case_strong; nra.
Qed.

Section Task.
Context {task : Task} (Valid : valid).

Let Best := candidate_valid Valid best (best_below Valid).
Let Base := base_valid Valid.

Definition surplus (u v : X -> R) := integral (fun x => Rmax (u x - v x) 0).

Lemma surplus_le u v u' v' : integrable u -> integrable v -> integrable u' -> integrable v' ->
  (forall x, u x - v x <= u' x - v' x) -> surplus u v <= surplus u' v'.
Proof. intros. apply (integral_le Base); auto using Rle_max_compat_r with dominated. Qed.

Lemma surplus_nonneg u v : integrable u -> integrable v -> 0 <= surplus u v.
Proof. intros. apply (integral_nonneg Base); auto using Rmax_r with dominated. Qed.

Lemma surplus_balance u v : integrable u -> integrable v -> surplus u v - surplus v u = integral u - integral v.
Proof. intros. unfold surplus. rewrite !(excess_eq Valid), TV_between_sym by assumption. lra. Qed.

Lemma loss_eq o v : integrable v -> loss o v = (1 - o) * surplus v (H best) + o * surplus (H best) v.
Proof.
  intros V. unfold loss, surplus. rewrite <- !(integral_scale Base), <- (integral_plus Base) by auto with dominated.
  apply mean_ext. intros x. unfold price. now rewrite Ropp_minus_distr.
Qed.

Lemma scaled_is_density v : integrable v -> (forall x, 0 <= v x) -> 0 < integral v -> is_density (fun x => v x / integral v).
Proof.
  intros V Nonneg Positive. repeat split; [auto with dominated | intros; apply div_nonneg; auto; lra |].
  rewrite (integral_div Base) by assumption. field. lra.
Qed.

(* Normalising lowers all of v, or raises all of it. *)
Lemma scaled_is_near v h : is_density h -> integrable v -> (forall x, 0 <= v x) -> 0 < integral v ->
  TV_between h (fun x => v x / integral v) <= Rmax (surplus v h) (surplus h v).
Proof.
  intros (Density & _ & Whole) V Nonneg Positive. destruct (scaled_is_density v V Nonneg Positive) as (Scaled & _ & Total).
  set (Q x := v x / integral v) in *. destruct (Rle_dec 1 (integral v)).
  - apply Rle_trans with (2 := Rmax_l _ _), Rle_trans with (surplus Q h).
    + unfold surplus. rewrite (excess_eq Valid), TV_between_sym by assumption. lra.
    + apply surplus_le; auto. intros x. specialize (Nonneg x). apply Rplus_le_compat_r, div_le_iff; nra.
  - apply Rle_trans with (2 := Rmax_r _ _), Rle_trans with (surplus h Q).
    + unfold surplus. rewrite (excess_eq Valid) by assumption. lra.
    + apply surplus_le; auto. intros x. specialize (Nonneg x). enough (v x <= Q x) by lra. apply le_div_iff; nra.
Qed.

Variables (c kappa : R) (rounds : list (@Round R)).
Hypotheses (Share : 0 < c < 1) (Floor : 0 < kappa) (Played : forall r, In r rounds -> is_round n c r).

Let Weak : 0 <= c < 1. Proof. lra. Qed.
Let Even := mix_is_density Valid _ (uniform_distribution n (some_candidate Valid)).
Let W := sum rounds heads.

(* The spec's ū and v. *)
Definition mean_quantile x := sum rounds (fun r => heads r * quantile_at r x) / W.
Definition raised x := two_density n kappa rounds (profile_at x).

Lemma heads_nonneg r : In r rounds -> 0 <= heads r.
Proof. intros Round%Played%(heads_spec n c Weak). lra. Qed.

Lemma mean_integrable : integrable mean_quantile.
Proof.
  apply dominated_div, (dominated_sum _ _ (fun r x => heads r * quantile_at r x)).
  intros r Round%Played%(quantile_integrable Valid c Weak). auto with dominated.
Qed.

Lemma mean_quantile_nonneg x : 0 <= mean_quantile x.
Proof.
  apply div_nonneg; apply sum_nonneg; [| exact heads_nonneg].
  intros r Round. apply Rmult_le_pos; [now apply heads_nonneg | now apply (quantile_nonneg Valid c Weak), Played].
Qed.

Lemma raised_eq x : raised x = mean_quantile x + kappa * mix n (fun _ => 1 / INR n) H x.
Proof. unfold raised, two_density. now rewrite mix_of_profile. Qed.

Lemma raised_spec : integrable raised /\ (forall x, 0 <= mean_quantile x <= raised x) /\
  integral raised = integral mean_quantile + kappa /\ 0 <= integral mean_quantile.
Proof.
  pose proof mean_integrable as Mean. pose proof mean_quantile_nonneg as Nonneg. destruct Even as (Mix & Positive & Total).
  assert (Above : forall x, 0 <= mean_quantile x <= raised x).
  { intros x. rewrite raised_eq. specialize (Nonneg x). specialize (Positive x). nra. }
  split; [| split; [assumption | split; [| now apply (integral_nonneg Base)]]].
  - apply (dominated_between _ _ (fun x => mean_quantile x + kappa * mix n (fun _ => 1 / INR n) H x));
      [auto with dominated |].
    intros x. rewrite <- raised_eq. specialize (Above x). lra.
  - rewrite (mean_ext _ _ _ raised_eq), (integral_plus Base), (integral_scale Base), Total by auto with dominated. lra.
Qed.

Lemma loss_of_the_mean o : 0 <= o <= 1 -> 0 < W ->
  W * loss o mean_quantile <= sum rounds (fun r => heads r * loss o (quantile_at r)).
Proof.
  intros Offset Positive.
  assert (Each : forall r, In r rounds -> integrable (fun x => price o (quantile_at r x - H best x))).
  { intros r Round. now apply (price_integrable Valid), (quantile_integrable Valid c Weak), Played. }
  unfold loss. erewrite sum_ext by (intros r Round; symmetry; now apply (integral_scale Base), Each).
  pose proof (price_integrable Valid o _ mean_integrable) as Mean.
  rewrite <- (integral_sum Base), <- (integral_scale Base) by auto with dominated.
  apply (integral_le Base); auto with dominated. intros x.
  apply Rle_trans with (2 := price_of_sum o _ _ _ Offset heads_nonneg).
  rewrite (sum_ext _ _ _ (fun r _ => Rmult_minus_distr_l _ _ _)), sum_minus, sum_scale_right. fold W.
  replace (sum rounds _ - _) with (W * (mean_quantile x - H best x)) by (unfold mean_quantile; field; lra).
  rewrite price_scale; lra.
Qed.

Let Q x := raised x / integral raised.

Lemma output_is_density : is_density Q.
Proof.
  destruct raised_spec as (Raised & Above & Total & Mass).
  apply scaled_is_density; [assumption | intros x; specialize (Above x) |]; lra.
Qed.

(* The a weight bounds the excess of the mean, and the b weight its shortfall. *)
Lemma output_near_the_best bound : loss 0 mean_quantile <= bound -> loss c mean_quantile <= bound ->
  TV_between (H best) Q <= Rmax (bound + kappa) (bound / c) /\ 1 - bound / c <= integral raised.
Proof.
  pose proof mean_integrable as Mean. rewrite !loss_eq by assumption. intros A B.
  destruct raised_spec as (Raised & Above & Total & Mass). pose proof Best as (Density & _ & Whole).
  assert (Short : surplus (H best) raised <= surplus (H best) mean_quantile).
  { apply surplus_le; auto. intros x. specialize (Above x). lra. }
  pose proof (surplus_nonneg _ _ Mean Density) as Over.
  pose proof (surplus_balance _ _ Mean Density) as Before. pose proof (surplus_balance _ _ Raised Density) as After.
  assert (Under : surplus (H best) mean_quantile <= bound / c) by (apply le_div_iff; nra).
  split; [| lra]. eapply Rle_trans; [apply scaled_is_near; auto; [intros x; specialize (Above x) |]; lra |].
  apply Rmax_lub; [apply Rle_trans with (2 := Rmax_l _ _) | apply Rle_trans with (2 := Rmax_r _ _)]; lra.
Qed.
End Task.
