(* Chernoff's upper tail, and what it says of a share that is sampled. *)

From Proofs Require Export Chernoff.
From Proofs Require Import Calculus.

Lemma ln_below_line x : 0 < x -> ln x <= x - 1.
Proof. intros X. pose proof (exp_above_line (ln x)) as Line. rewrite exp_ln in Line; lra. Qed.

Lemma ln_two_above : 2 / 3 <= ln 2.
Proof.
  assert (Power : ln (1 / 2) <= ln ((47 / 48) ^ 32)) by (apply ln_le; lra).
  rewrite ln_pow, ln_quotient, ln_1, INR_IZR_INZ in Power by lra. simpl in Power.
  pose proof (ln_below_line (47 / 48)). lra.
Qed.

Section Trials.
Context {A : Type} (trial : Chance A) (hit : A -> bool).

Let p := Pr trial (fun a => hit a = true).
Let hits xs := INR (length (filter hit xs)).

Lemma rising_trial_moment rate :
  E trial (fun a => exp (rate * if hit a then 1 else 0)) <= exp (p * (exp rate - 1)).
Proof.
  rewrite (E_ext _ _ (fun a => (exp rate - 1) * (if hit a then 1 else 0) + 1)).
  - rewrite E_linear, E_constant, <- Pr_of_test. fold p. apply Rle_trans with (2 := exp_above_line _). lra.
  - intros a. destruct (hit a); rewrite ?Rmult_1_r, ?Rmult_0_r, ?exp_0; lra.
Qed.

Lemma rising_hits_moment rate t :
  E (independent t trial) (fun xs => exp (rate * hits xs)) <= exp (INR t * (p * (exp rate - 1))).
Proof.
  induction t as [| t IH]; [apply exp_le; unfold hits; simpl; lra |].
  rewrite E_independent_S, S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus.
  eapply Rle_trans; [| apply Rmult_le_compat_l; [left; apply exp_pos | apply rising_trial_moment]].
  rewrite <- E_scale. apply E_le. intros a.
  eapply Rle_trans; [| apply Rmult_le_compat_r; [left; apply exp_pos | exact IH]].
  rewrite <- E_scale_right. apply E_le. intros xs.
  rewrite <- exp_plus. apply exp_le. unfold hits. rewrite !count_as_sum, sum_cons. lra.
Qed.

(* Any base will do. The best is the limit divided by the mean. *)
Theorem chernoff_upper t base limit : 1 <= base ->
  Pr (independent t trial) (fun xs => limit <= hits xs)
  <= exp ((base - 1) * (INR t * p) - limit * ln base).
Proof.
  intros Base. assert (Rate : 0 <= ln base) by (rewrite <- ln_1; apply ln_le; lra). eapply Rle_trans.
  { apply (Pr_le_E _ _ (fun xs => exp (- limit * ln base) * exp (ln base * hits xs))).
    - intros xs. left. positive.
    - intros xs Many. rewrite <- exp_plus, <- exp_0. apply exp_le. nra. }
  rewrite E_scale. eapply Rle_trans.
  { apply Rmult_le_compat_l; [left; apply exp_pos | apply rising_hits_moment]. }
  rewrite <- exp_plus, exp_ln by lra. apply exp_le. lra.
Qed.
End Trials.

(* A share of at most [top] is rarely seen to reach a higher level. *)
Lemma sampled_share_below {A} (l : list A) test (a b top level base : R) :
  share l test <= top < level -> 1 <= base -> 0 < a -> 1 < b ->
  1 <= a * (level * ln base - (base - 1) * top) ->
  likely (1 / b) (sample_of l a b) (fun drawn => share drawn test < level).
Proof.
  intros Top Base Scale B Enough. pose proof (ln_positive b B) as Log.
  destruct (sample_of_cases l a b) as [-> | (t & [Draws _] & L & ->)].
  { apply likely_return; [left; positive | lra]. }
  destruct (with_replacement_eq t l L) as [none ->]. assert (T : 0 < INR t) by nra.
  pose proof (chernoff_upper (choice none l) test t base (level * INR t) Base) as Tail.
  cbv zeta in Tail. rewrite Pr_choice in Tail by easy.
  eapply Rle_trans; [| eapply Rle_trans; [exact Tail |]].
  - rewrite !Pr_as_E. apply surely_length. intros drawn Length.
    destruct (indicator_cases (~ share drawn test < level)) as [[Large ->] | [_ ->]].
    all: decide_events; try lra.
    apply Rnot_lt_le in Large. unfold share in Large. on_reals. now rewrite Length, le_div_iff in Large.
  - set (gap := level * ln base - (base - 1) * top) in *. assert (Gap : 0 < gap) by nra.
    apply Rle_trans with (exp (- (INR t * gap))).
    + apply exp_le. assert (0 <= (base - 1) * INR t) by nra. unfold gap. nra.
    + apply exp_at_most_inverse; nra.
Qed.

(* In particular, it is rarely seen to double. *)
Lemma sampled_share_not_doubled {A} (l : list A) test (a b top : R) :
  share l test <= top -> 0 < top -> 1 < b -> 3 <= a * top ->
  likely (1 / b) (sample_of l a b) (fun drawn => share drawn test < 2 * top).
Proof.
  intros Top Positive B Enough. pose proof ln_two_above.
  apply (sampled_share_below l test a b top _ 2); nra.
Qed.
