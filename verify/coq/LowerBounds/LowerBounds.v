(* No method that returns a candidate beats 3, and none that returns a mixture beats 3 − 2/n. *)

From Spec Require Export TableStatements.
From Proofs Require Export HardInstance.

(* For each sample, how much belief goes to each candidate. *)
Definition is_guess m (guess : list nat -> nat -> R) :=
  forall xs, (forall i, (i < m)%nat -> 0 <= guess xs i) /\ sum (below m) (guess xs) <= 1.

(* Whatever the samples come from, some candidate gets at most its share. *)
Lemma some_guess_is_low m guess (run : Chance (list nat)) : (1 <= m)%nat -> is_guess m guess ->
  exists i, (i < m)%nat /\ E run (fun xs => guess xs i) <= 1 / INR m.
Proof.
  intros M Guess. set (belief i := E run (fun xs => guess xs i)).
  exists (argmin (below m) belief). split; [now apply argmin_below |].
  apply le_div_iff; [apply INR_positive in M; lra |]. rewrite Rmult_comm, <- sum_below_constant.
  apply Rle_trans with (sum (below m) belief); [apply sum_le, (argmin_le _ belief) |].
  unfold belief. rewrite <- E_sum. apply E_at_most. intros xs. apply Guess.
Qed.

Lemma small_inverse c : 0 < c -> exists k, (1 <= k)%nat /\ 1 <= c * INR k.
Proof.
  intros C. exists (S (round_up (1 / c))). split; [lia |]. rewrite S_INR.
  pose proof (round_up_above (1 / c)) as Above. apply (div_le_iff 1 c) in Above; lra.
Qed.

(* With enough blocks, t samples rarely share one. *)
Lemma enough_blocks m t slack : (1 <= m)%nat -> 0 < slack ->
  exists k, (1 <= k)%nat /\ INR t * INR t / INR (blocks m k) <= slack.
Proof.
  intros M Slack. pose proof (Rle_0_sqr (INR t)) as Square. unfold Rsqr in Square.
  destruct (small_inverse (slack / (INR t * INR t + 1))) as (k & K & Sparse); [positive |].
  exists k. split; [assumption |].
  assert (Blocks : INR k <= INR (blocks m k)) by (apply le_INR; unfold blocks; nia).
  assert (Enough : 1 * (INR t * INR t + 1) <= slack * INR k) by (apply le_div_iff; lra).
  apply INR_positive in K. apply div_le_iff; nra.
Qed.

(* A guess among the first few candidates gives some truth hardly more than its share. *)
Lemma some_truth_hides m k ell t few guess :
  (1 <= few <= m)%nat -> (1 <= k)%nat -> (2 <= ell)%nat -> is_guess few guess ->
  exists i specials, (i < few)%nat /\
    E (independent t (draw (size m k ell) (truth_of m k ell i specials))) (fun xs => guess xs i)
    <= 1 / INR few + INR t * INR t / INR (blocks m k).
Proof.
  intros [Few Within] K Ell Guess. assert (M : (1 <= m)%nat) by lia.
  destruct (some_guess_is_low few guess (independent t (uniform (size m k ell))) Few Guess)
    as (i & I & Low).
  destruct (looks_uniform (blocks m k) ell ltac:(unfold blocks; nia) ltac:(lia) (ratio k ell i))
    with (t := t) (f := fun xs => guess xs i) as [specials Hidden].
  - now apply ratio_nonneg.
  - now apply (ratio_mean m).
  - now apply truth_distribution.
  - intros xs. destruct (Guess xs) as [Nonneg Total]. split; [auto |].
    apply Rle_trans with (2 := Total), sum_member; [intros j J%in_below; auto | now apply in_below].
  - exists i, specials. split; [assumption |].
    apply Rle_trans with (1 := Hidden). now apply Rplus_le_compat_r.
Qed.

Definition hard_task m k ell t i specials :=
  Build_Table m (size m k ell) (candidate m k ell) (truth_of m k ell i specials) t (1 / 2).

(* The truths and the candidates are distributions. *)
Lemma hard_task_valid m k ell t i specials :
  (2 <= m)%nat -> (1 <= k)%nat -> (2 <= ell)%nat -> (1 <= t)%nat ->
  @valid (hard_task m k ell t i specials).
Proof.
  intros M K Ell T. split; [easy | split; [easy | split; [simpl; lra | split]]].
  - apply truth_distribution; lia.
  - intros j _. apply candidate_distribution; lia.
Qed.

(* All that the two theorems need of the instance, whose right candidate is i. *)
Record is_hard {task : Table} (unit slack : R) (guess : list nat -> nat -> R) (i : nat) : Prop := {
  hard_valid : valid;
  hard_OPT : 0 <= OPT <= unit * (1 + slack);
  hard_others : forall j, (j < n)%nat -> j <> i -> 3 * unit <= TV d P (H j);
  hard_mixtures : forall q, distribution n q -> unit * (3 - 2 * q i) <= TV d P (mix n q H);
  hard_to_guess : E samples (fun xs => guess xs i) <= 1 / INR n + slack;
}.

(* ℓ is chosen first, and fixes the distances. Then k grows with the number of samples. *)
Lemma hard_tasks m slack : (2 <= m)%nat -> 0 < slack ->
  exists unit, 0 < unit /\ forall t, (1 <= t)%nat -> exists d H, forall guess, is_guess m guess ->
  exists P i, @is_hard (Build_Table m d H P t (1 / 2)) unit slack guess i.
Proof.
  intros Several Slack. assert (M : (1 <= m)%nat) by lia. pose proof (INR_positive m M) as Many.
  destruct (small_inverse slack Slack) as (others & Others & Flat). set (ell := S others).
  assert (Ell : (2 <= ell)%nat) by (unfold ell; lia). pose proof (INR_at_least_two _ Ell) as Places.
  assert (Beta : 0 < beta ell <= slack).
  { split; [now apply beta_range | apply div_le_iff; [lra |]]. unfold ell. rewrite S_INR. lra. }
  assert (Unit : 0 < unit_distance m ell) by (unfold unit_distance; positive).
  exists (unit_distance m ell). split; [assumption |]. intros t T.
  destruct (enough_blocks m t slack M Slack) as (k & K & Rare).
  exists (size m k ell), (candidate m k ell). intros guess Guess.
  destruct (some_truth_hides m k ell t m guess) as (i & specials & I & Hidden); auto.
  pose proof (fun q => distance_to_tilted m k ell M K Ell i specials q I) as Distance.
  exists (truth_of m k ell i specials), i. split; cbn [n d H P].
  - now apply hard_task_valid.
  - split; [apply TV_nonneg |]. apply Rle_trans with (1 := smallest_le m _ i I). cbn [d H P].
    unfold candidate. rewrite Distance by now apply only_distribution.
    unfold only. rewrite Nat.eqb_refl. nra.
  - intros j J Other. unfold candidate. rewrite Distance by now apply only_distribution.
    unfold only. compare_all; [lia | nra].
  - intros q Weights. rewrite TV_sym, (TV_ext _ _ (tilted m k ell q)), TV_sym, Distance;
      [nra | easy |].
    intros x. now apply mixture_is_tilted.
  - apply Rle_trans with (1 := Hidden). now apply Rplus_le_compat_l.
Qed.

Lemma choice_is_guess m (method : list nat -> Chance nat) :
  is_guess m (fun xs i => Pr (method xs) (eq i)).
Proof.
  intros xs. split; [intros i _; rewrite Pr_as_E; apply E_at_least; intros j; decide_events; lra |].
  rewrite (sum_ext _ _ _ (fun i _ => Pr_as_E _ _)), <- E_sum. apply E_at_most. intros j.
  destruct (lt_dec j m) as [J | Outside].
  - right. rewrite <- (sum_below_point m j (fun _ => 1) J). apply sum_ext. intros i _.
    compare_all; decide_events; easy.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |]. intros i I%in_below.
    decide_events; [lia | easy].
Qed.

Lemma weights_are_guess m (method : list nat -> Chance (nat -> R)) :
  is_guess m (fun xs i => E (method xs) (fun q => indicator (distribution m q) * q i)).
Proof.
  intros xs. split; [intros i I; apply E_at_least | rewrite <- E_sum; apply E_at_most]; intros q.
  all: rewrite ?sum_scale; destruct (indicator_cases (distribution m q))
    as [[[Nonneg Total] ->] | [_ ->]]; try lra.
  specialize (Nonneg i I). lra.
Qed.

Theorem lower_bound_proper_holds : lower_bound_proper_statement.
Proof.
  intros m C chance Several Factor Chance.
  set (slack := Rmin ((3 - C) / 8) ((chance - 1 / INR m) / 2)).
  assert (Slack : 0 < slack <= (3 - C) / 8 /\ slack <= (chance - 1 / INR m) / 2).
  { repeat split; [apply Rmin_pos; lra | apply Rmin_l | apply Rmin_r]. }
  destruct (hard_tasks m slack Several) as (unit & Unit & Hard); [lra |].
  exists (unit * slack). split; [positive |]. intros t (size & candidates & Hides)%Hard.
  exists size, candidates. intros method.
  destruct (Hides _ (choice_is_guess m method)) as (truth & i & [Valid Opt Others _ Rarely]).
  exists truth. split; [assumption |]. cbn [n d H P] in *.
  eapply Rle_lt_trans; [| apply Rle_lt_trans with (1 := Rarely); lra].
  rewrite Pr_as_E, E_bind. apply E_le. intros xs. apply Pr_le. intros j [J Within].
  apply NNPP. intros Other%not_eq_sym%(Others j J).
  assert (Small : C * (1 + slack) + slack < 3) by nra.
  apply (Rmult_lt_compat_l unit) in Small; [| assumption].
  pose proof (Rmult_le_compat_l C _ _ ltac:(lra) (proj2 Opt)) as Scaled. lra.
Qed.

Theorem lower_bound_mixture_holds : lower_bound_mixture_statement.
Proof.
  intros m C Several Factor. set (slack := (3 - 2 / INR m - C) / 8).
  assert (Share : 0 < 2 / INR m) by (pose proof (INR_at_least_two m Several); positive).
  assert (Slack : 0 < slack) by (unfold slack; lra).
  destruct (hard_tasks m slack Several Slack) as (unit & Unit & Hard).
  exists (unit * slack). split; [positive |]. intros t (size & candidates & Hides)%Hard.
  exists size, candidates. intros method.
  destruct (Hides _ (weights_are_guess m method)) as (truth & i & [Valid Opt _ Mixtures Rarely]).
  exists truth. split; [assumption |]. cbn [n d H P] in *. intros Weights. rewrite E_bind.
  set (belief xs := E (method xs) (fun q => indicator (distribution m q) * q i)) in *.
  eapply Rlt_le_trans; [| apply (E_le _ (fun xs => unit * (3 - 2 * belief xs)))].
  - rewrite E_scale, E_minus, E_scale, E_constant. fold belief.
    apply Rle_lt_trans with (unit * (C * (1 + slack) + slack)).
    + pose proof (Rmult_le_compat_l C _ _ ltac:(lra) (proj2 Opt)) as Scaled. lra.
    + apply (Rmult_lt_compat_l _ _ _ Unit). assert (Part : C * slack < 3 * slack) by nra.
      unfold slack in *. lra.
  - intros xs. rewrite <- (Rmult_1_r 3), <- (Weights xs), Pr_as_E. unfold belief.
    rewrite <- !E_scale, <- E_minus, <- E_scale. apply E_le. intros q.
    pose proof (TV_nonneg size truth (mix m q candidates)) as Nonneg.
    destruct (indicator_cases (distribution m q)) as [[Far%Mixtures ->] | [_ ->]]; lra.
Qed.
