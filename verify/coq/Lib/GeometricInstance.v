(* Geometric laws on the natural numbers are a task, whose integral is an infinite series. *)

From Proofs Require Export TableInstance.

Lemma series_eq f total : infinite_sum f total -> series f = total.
Proof.
  intros Sum. assert (Only : forall r, infinite_sum f r -> r <= total) by (intros r Also; right; eauto using uniqueness_sum).
  destruct (supremum_spec (infinite_sum f) total) as [Above Least]; eauto. apply Rle_antisym; auto.
Qed.

Lemma infinite_sum_ext f g total : (forall x, f x = g x) -> infinite_sum f total -> infinite_sum g total.
Proof. intros Same. apply (Un_cv_ext (sum_f_R0 f)). intros k. now apply sum_eq. Qed.

Lemma infinite_sum_linear c f g a b : infinite_sum f a -> infinite_sum g b ->
  infinite_sum (fun x => c * f x + g x) (c * a + b).
Proof.
  intros First Second. apply (Un_cv_ext (fun k => c * sum_f_R0 f k + sum_f_R0 g k)).
  - intros k. induction k as [| k IH]; simpl; [| rewrite <- IH]; lra.
  - apply CV_plus; [apply (CV_mult (fun _ => c)) |]; try assumption.
    intros eps Positive. exists O. intros. now rewrite R_dist_eq.
Qed.

Lemma infinite_sum_single f : (forall x, f (S x) = 0) -> infinite_sum f (f O).
Proof.
  intros Zero eps Positive. exists O. intros k _. replace (sum_f_R0 f k) with (f O); [now rewrite R_dist_eq |].
  induction k as [| k IH]; simpl; [| rewrite <- IH, Zero]; lra.
Qed.

Definition is_summable f := infinite_sum f (series f).

Lemma summable_by f total : infinite_sum f total -> is_summable f.
Proof. intros Sum. unfold is_summable. now rewrite (series_eq _ _ Sum). Qed.

(* The comparison test, on M·g + f. *)
Lemma dominated_is_summable g f : is_summable g -> dominated g f -> is_summable f.
Proof.
  intros Summable [M Within].
  destruct (Rseries_CV_comp (fun x => M * g x + f x) (fun x => (2 * M - 1) * g x + g x)) as [total Sum].
  - intros x. specialize (Within x). split_Rabs; lra.
  - eexists. apply (infinite_sum_linear _ _ _ _ _ Summable Summable).
  - eapply summable_by, infinite_sum_ext; [| apply (infinite_sum_linear (- M) _ _ _ _ Summable Sum)]. intros x. simpl. lra.
Qed.

Lemma series_is_integral g : is_summable g -> is_integral g series.
Proof.
  intros Summable f f' c First%(dominated_is_summable _ _ Summable) Second%(dominated_is_summable _ _ Summable).
  split; [now apply series_eq, infinite_sum_linear |].
  intros Nonneg. apply Rle_trans with (1 := Nonneg O), (sum_incr f O); assumption.
Qed.

Lemma geometric_spec ratio : 0 < ratio < 1 -> (forall x, 0 < geometric ratio x) /\ infinite_sum (geometric ratio) 1.
Proof.
  intros Ratio. split; [intros x; apply Rmult_lt_0_compat, pow_lt; lra |].
  assert (Sum : infinite_sum (fun x => 1 * ratio ^ x) (/ (1 - ratio))) by (apply GP_infinite; split_Rabs; lra).
  replace 1 with (- ratio * / (1 - ratio) + / (1 - ratio)) by (field; lra).
  eapply infinite_sum_ext; [| apply (infinite_sum_linear _ _ _ _ _ Sum Sum)]. intros x. unfold geometric. lra.
Qed.

Lemma weighted_series_is_integral p : (forall x, 0 < p x) -> is_summable p ->
  is_integral (fun _ => 1) (fun f => series (fun x => p x * f x)).
Proof.
  intros Positive Integral%series_is_integral f f' c First Second.
  assert (Own : dominated p p) by (exists 1; intros x; specialize (Positive x); split_Rabs; lra).
  destruct (Integral (fun x => p x * f x) (fun x => p x * f' x) c) as [Linear Nonneg]; auto with dominated. split.
  - rewrite <- Linear. apply mean_ext. intros. lra.
  - intros Each. apply Nonneg. intros x. apply Rmult_le_pos; [left |]; auto.
Qed.

Lemma sum_is_summable (l : list nat) (f : nat -> nat -> R) :
  (forall i, In i l -> is_summable (f i)) -> is_summable (fun x => sum l (fun i => f i x)).
Proof.
  induction l as [| i l IH]; intros Each; [now eapply summable_by, infinite_sum_single |].
  eapply summable_by, infinite_sum_ext; [| apply (infinite_sum_linear 1 (f i)); [apply Each | apply IH]; auto with datatypes].
  intros x. simpl. lra.
Qed.

Theorem geometric_holds : geometric_statement.
Proof.
  intros size ratios truth count risk Several Some Risk [Positive Total]%geometric_spec Ratios task.
  assert (Each : forall i, (i < size)%nat -> _) by exact (fun i I => geometric_spec _ (Ratios i I)).
  assert (Valid : valid).
  { do 3 (split; [assumption |]). split; [| split; [| split]].
    - apply weighted_series_is_integral; eauto using summable_by.
    - apply series_eq, (infinite_sum_ext _ _ _ (fun x => eq_sym (Rmult_1_r _)) Total).
    - apply series_is_integral, (sum_is_summable (below size) (fun i => geometric (ratios i))).
      intros i [_ Sum]%in_below%Each. eauto using summable_by.
    - intros i I. repeat split; [| left | apply series_eq]; try now apply Each.
      apply candidate_dominated; [assumption |]. intros k x K. left. now apply Each. }
  split; [assumption |]. intros i I.
  (* The outcome 0 alone tells them apart by this much. *)
  apply Rle_trans with (2 := test_within_TV_to Valid _ (one_on (Nat.eqb O)) (candidate_valid Valid i I) (one_on_range _)).
  unfold under. cbn [P H integral task].
  rewrite !(series_eq _ _ (infinite_sum_single (fun x => _ * one_on (Nat.eqb O) x) (fun x => Rmult_0_r _))).
  unfold geometric, one_on. simpl. split_Rabs; lra.
Qed.
