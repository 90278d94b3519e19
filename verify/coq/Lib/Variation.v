(* Total variation on a table. *)

From Spec Require Export Distances.
From Proofs Require Export Extremes.

Lemma some_outcome d p : distribution d p -> (0 < d)%nat.
Proof. intros [_ Total]. destruct d; [simpl in Total; lra | lia]. Qed.

Section Domain.
Variable d : nat.
Implicit Types p q r : nat -> R.

Lemma TV_eq p q : TV d p q = sum (below d) (fun x => Rabs (p x - q x)) / 2.
Proof. unfold TV. on_reals. f_equal. apply sum_ext. intros. apply absolute_Rabs. Qed.

Lemma TV_nonneg p q : 0 <= TV d p q.
Proof. rewrite TV_eq. apply div_nonneg; [apply sum_nonneg; intros; apply Rabs_pos | lra]. Qed.

Lemma TV_sym p q : TV d p q = TV d q p.
Proof. rewrite !TV_eq. f_equal. apply sum_ext. intros. apply Rabs_minus_sym. Qed.

Lemma TV_triangle p q r : TV d p r <= TV d p q + TV d q r.
Proof. rewrite !TV_eq, <- !sum_div, <- sum_add. apply sum_le. intros. split_Rabs; lra. Qed.

Lemma TV_ext p p' q : (forall x, (x < d)%nat -> p x = p' x) -> TV d p q = TV d p' q.
Proof.
  intros Same. rewrite !TV_eq. f_equal. apply sum_ext. intros x X%in_below. now rewrite Same.
Qed.

(* For an average of any members of a list. *)
Lemma TV_convex {A} (l : list A) (weight : A -> R) (member : A -> nat -> R) p :
  (forall i, In i l -> 0 <= weight i) -> sum l weight = 1 ->
  TV d p (fun x => sum l (fun i => weight i * member i x))
    <= sum l (fun i => weight i * TV d p (member i)).
Proof.
  intros Nonneg Total.
  rewrite (sum_ext l _ (fun i => sum (below d) (fun x => weight i * Rabs (p x - member i x)) / 2)).
  2: { intros i _. rewrite TV_eq, sum_scale. lra. }
  rewrite TV_eq, sum_div, sum_swap. apply Rmult_le_compat_r; [lra |]. apply sum_le. intros x _.
  replace (p x) with (sum l (fun i => weight i * p x)) at 1
    by (rewrite sum_scale_right, Total; lra).
  rewrite <- sum_minus. apply Rle_trans with (1 := sum_abs _ _), sum_le. intros i I%Nonneg.
  rewrite <- Rmult_minus_distr_l, Rabs_mult, Rabs_pos_eq; lra.
Qed.

(* A test with values in [0, 1] separates two distributions by at most their distance. *)
Lemma test_within_TV p q f : sum (below d) p = sum (below d) q ->
  (forall x, (x < d)%nat -> 0 <= f x <= 1) ->
  sum (below d) (fun x => p x * f x) - sum (below d) (fun x => q x * f x) <= TV d p q.
Proof.
  intros Totals Range.
  assert (Bound : sum (below d) (fun x => p x * f x - q x * f x)
                  <= sum (below d) (fun x => (Rabs (p x - q x) + (p x - q x)) / 2)).
  { apply sum_le. intros x X%in_below%Range. split_Rabs; nra. }
  rewrite sum_div, sum_add, !sum_minus in Bound. rewrite TV_eq. lra.
Qed.

Lemma mass_le p A B : (forall x, (x < d)%nat -> 0 <= p x) ->
  (forall x, (x < d)%nat -> A x = true -> B x = true) -> mass d p A <= mass d p B.
Proof.
  intros Nonneg Inside. apply sum_le. intros x X%in_below. specialize (Nonneg x X).
  specialize (Inside x X).
  on_reals. destruct (A x), (B x); lra || now discriminate Inside.
Qed.

Lemma mass_range p A : distribution d p -> 0 <= mass d p A <= 1.
Proof.
  intros [Nonneg <-]. split; [apply sum_nonneg | apply sum_le].
  all: intros x X%in_below%Nonneg; on_reals; destruct (A x); lra.
Qed.
End Domain.
