(* A table is a task. *)

Require Import FunctionalExtensionality.
From Proofs Require Tables.
From Spec Require Export Instances.
From Proofs Require Export AccurateSets Variation.

Lemma finite_sum_is_integral d (g weight : nat -> R) : (forall x, (x < d)%nat -> 0 <= weight x) ->
  is_integral g (fun f => sum (below d) (fun x => weight x * f x)).
Proof.
  intros Nonneg f f' c _ _. split.
  - rewrite <- sum_scale, <- sum_add. apply sum_ext. intros. lra.
  - intros Positive. apply sum_nonneg. intros x Inside%in_below. apply Rmult_le_pos; auto.
Qed.

(* The mass of a set under the empirical distribution is the share of the samples in it. *)
Lemma empirical_mass d xs A : (forall x, In x xs -> (x < d)%nat) -> mass d (empirical xs) A = share xs A.
Proof.
  intros Inside. unfold mass. on_reals.
  rewrite (sum_ext _ _ (fun x => sum xs (fun y => if x =? y then one_on A x else 0) / INR (length xs))).
  - rewrite sum_div, sum_swap, share_as_sum. f_equal. apply sum_ext. intros y Y. apply sum_below_point. auto.
  - intros x _. unfold empirical, one_on. destruct (A x); [apply share_as_sum |].
    rewrite (sum_ext _ _ (fun _ => 0)), sum_constant by (intros y _; now destruct (x =? y)). lra.
Qed.

Lemma candidate_dominated {task : Task} i :
  (i < n)%nat -> (forall k x, (k < n)%nat -> 0 <= H k x) -> integrable (H i).
Proof.
  intros I Nonneg. exists 1. intros x. rewrite Rmult_1_l, Rabs_pos_eq by auto.
  apply (sum_member _ (fun k => H k x)); [intros k K%in_below | apply in_below]; auto.
Qed.

Section Table.
Context (table : T.Table) (Valid : T.valid).
Local Instance task : Task := of_table table.

Lemma inside_the_table i x : (x < T.d)%nat -> H i x = T.H i x.
Proof. intros Inside%Nat.ltb_lt. cbn [H task of_table]. now rewrite Inside. Qed.

Lemma table_is_valid : valid.
Proof.
  destruct Valid as (Several & Some & Delta & [Truth Total] & Candidates).
  assert (Nonneg : forall i x, (i < T.n)%nat -> 0 <= H i x).
  { intros i x I. cbn [H task of_table]. destruct (Nat.ltb_spec x T.d); [now apply Candidates | lra]. }
  do 3 (split; [assumption |]). split; [now apply finite_sum_is_integral |]. split; [| split].
  - apply eq_trans with (2 := Total), sum_ext. intros. lra.
  - intros f f' c _ _. cbn [integral task of_table]. split; [now rewrite sum_add, sum_scale | auto using sum_nonneg].
  - intros i I. repeat split; [| auto |].
    + apply (candidate_dominated i I Nonneg).
    + rewrite <- (proj2 (Candidates i I)). apply sum_ext. intros x Inside%in_below. now apply inside_the_table.
Qed.

(* The test that is 1 where P is above q attains half the sum of the differences. *)
Lemma table_distance q : is_density q -> TV_to q = TV T.d T.P q.
Proof.
  intros Density. pose proof Density as (_ & _ & Total). pose proof (Tables.truth_valid Valid) as [_ Whole].
  cbn [integral task of_table] in Total. apply Rle_antisym.
  - apply (TV_to_le table_is_valid _ _ Density). intros f Test. apply test_within_TV; [now rewrite Whole | auto].
  - set (above := one_on (fun x => less (q x) (T.P x))).
    apply Rle_trans with (2 := test_within_TV_to table_is_valid q above Density (one_on_range _)).
    apply Rle_trans with (2 := Rle_abs _). unfold under. cbn [P integral task of_table]. rewrite <- sum_minus.
    rewrite (sum_ext _ _ (fun x => (Rabs (T.P x - q x) + (T.P x - q x)) / 2)).
    + rewrite TV_eq, sum_div, sum_add, sum_minus, Whole. change (sum (below T.d) q = 1) in Total. rewrite Total. lra.
    + intros x _. unfold above, one_on. compare_all; split_Rabs; lra.
Qed.

Lemma table_samples (l : list nat) : forall f,
  expect (in_turn l (fun _ => Sample Finish)) f = E (independent (length l) (draw T.d T.P)) f.
Proof.
  induction l as [| i l IH]; intros f; [reflexivity |]. cbn [in_turn length].
  rewrite E_independent_S, E_draw by apply (Tables.truth_valid Valid).
  cbn [go_on expect]. apply sum_ext. intros x _. now rewrite (expect_go_on (task := task)), IH.
Qed.

Lemma table_oracle f :
  expect (oracle (masses := Exact)) f = E T.samples (fun xs => f (table_gaps T.d T.H (empirical xs))).
Proof.
  unfold oracle, times. cbn [candidate_masses go_on]. rewrite expect_go_on, table_samples, below_length.
  apply (surely_ext _ _ _ _ (Tables.surely_sample Valid)). intros xs [_ Inside]. cbn [expect]. f_equal.
  extensionality k. extensionality i. extensionality j. unfold table_gaps, gaps_of.
  assert (Same : forall x, (x < T.d)%nat -> scheffe H i j x = scheffe T.H i j x).
  { intros x Within. unfold scheffe. now rewrite !inside_the_table. }
  f_equal.
  - apply sum_ext. intros x Within%in_below. rewrite Same, inside_the_table by assumption.
    on_reals. destruct (scheffe _ i j x); lra.
  - rewrite empirical_mass by assumption. unfold share. do 3 f_equal. apply filter_ext_in. auto.
Qed.
End Table.

Theorem table_holds : table_statement.
Proof. intros table Valid. split; [| split]; [apply table_is_valid | apply table_distance | apply table_oracle]; exact Valid. Qed.
