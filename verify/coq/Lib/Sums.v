(* Finite sums, and counting. *)

From Proofs Require Export Arithmetic.

Lemma in_below i n : In i (below n) <-> (i < n)%nat.
Proof. unfold below. rewrite in_seq. lia. Qed.

Lemma below_length n : length (below n) = n.
Proof. apply seq_length. Qed.

Lemma below_distinct n : NoDup (below n).
Proof. apply seq_NoDup. Qed.

Lemma below_nonempty n : (1 <= n)%nat -> below n <> [].
Proof. destruct n; [lia | easy]. Qed.

Lemma member_nonempty {A} (x : A) l : In x l -> l <> [].
Proof. now destruct l. Qed.

Lemma in_without i j l : In j (without i l) <-> In j l /\ j <> i.
Proof. unfold without. now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma tabulate_eq n (f : nat -> R) i : (i < n)%nat -> tabulate n f i = f i.
Proof.
  intros I. unfold tabulate. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, below_length.
  unfold below. now rewrite map_nth, seq_nth.
Qed.

Section AnyList.
Context {A : Type}.
Implicit Types (l : list A) (f g : A -> R) (test : A -> bool).

Lemma sum_nil f : sum [] f = 0.
Proof. reflexivity. Qed.

Lemma sum_cons x l f : sum (x :: l) f = f x + sum l f.
Proof. reflexivity. Qed.

Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
Proof. induction l; simpl; intros Each; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext l f g : (forall x, In x l -> f x = g x) -> sum l f = sum l g.
Proof. intros Each. apply Rle_antisym; apply sum_le; intros x X; rewrite (Each x X); lra. Qed.

Lemma sum_add l f g : sum l (fun x => f x + g x) = sum l f + sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_minus l f g : sum l (fun x => f x - g x) = sum l f - sum l g.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale l c f : sum l (fun x => c * f x) = c * sum l f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_scale_right l c f : sum l (fun x => f x * c) = sum l f * c.
Proof. induction l; simpl; lra. Qed.

Lemma sum_div l c f : sum l (fun x => f x / c) = sum l f / c.
Proof. apply sum_scale_right. Qed.

Lemma sum_constant l c : sum l (fun _ => c) = INR (length l) * c.
Proof. induction l; cbn [length]; rewrite ?S_INR, ?sum_cons; simpl; lra. Qed.

Lemma sum_app l l' f : sum (l ++ l') f = sum l f + sum l' f.
Proof. induction l; simpl; lra. Qed.

Lemma sum_nonneg l f : (forall x, In x l -> 0 <= f x) -> 0 <= sum l f.
Proof. intros Each. apply sum_le in Each. rewrite sum_constant in Each. lra. Qed.

Lemma sum_member l f x : (forall y, In y l -> 0 <= f y) -> In x l -> f x <= sum l f.
Proof.
  intros Each X. destruct (in_split _ _ X) as (before & after & ->). rewrite sum_app, sum_cons.
  assert (0 <= sum before f) by (apply sum_nonneg; auto with datatypes).
  assert (0 <= sum after f) by (apply sum_nonneg; auto with datatypes).
  lra.
Qed.

Lemma sum_abs l f : Rabs (sum l f) <= sum l (fun x => Rabs (f x)).
Proof. induction l; simpl; split_Rabs; lra. Qed.

Lemma count_as_sum l test : INR (length (filter test l)) = sum l (fun x => if test x then 1 else 0).
Proof.
  induction l as [| x l IH]; [reflexivity |]. rewrite sum_cons, <- IH. cbn [filter].
  destruct (test x); cbn [length]; rewrite ?S_INR; lra.
Qed.

Lemma share_as_sum l test :
  share l test = sum l (fun x => if test x then 1 else 0) / INR (length l).
Proof. now rewrite <- count_as_sum. Qed.

Lemma length_positive l : l <> [] -> 1 <= INR (length l).
Proof. intros L. apply INR_positive. destruct l; [easy | simpl; lia]. Qed.

Lemma share_le l test test' :
  (forall x, In x l -> test x = true -> test' x = true) -> share l test <= share l test'.
Proof.
  intros Each. rewrite !share_as_sum, <- !sum_div. apply sum_le. intros x X.
  pose proof (div_nonneg 1 _ Rle_0_1 (pos_INR (length l))). specialize (Each x X).
  destruct (test x), (test' x); lra || now discriminate Each.
Qed.

Lemma share_of_none l test : (forall x, In x l -> test x = false) -> share l test = 0.
Proof.
  intros None. rewrite share_as_sum, (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |].
  intros x X. now rewrite None.
Qed.

(* A share above 0 has seen a member pass. *)
Lemma share_positive l test : 0 < share l test -> exists x, In x l /\ test x = true.
Proof.
  intros Positive. apply NNPP. intros None. rewrite share_of_none in Positive; [lra |].
  intros x X. apply not_true_is_false. eauto.
Qed.

Lemma share_of_one l test x : In x l -> test x = true -> 1 / INR (length l) <= share l test.
Proof.
  intros X Passes. pose proof (length_positive l (member_nonempty _ _ X)).
  unfold share. on_reals. apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra |].
  apply length_positive, (member_nonempty x), filter_In. auto.
Qed.

Lemma filter_no_longer l test : (length (filter test l) <= length l)%nat.
Proof. induction l as [| x l]; simpl; [| destruct (test x); simpl]; lia. Qed.

Lemma filter_shorter l test x : In x l -> test x = false -> (length (filter test l) < length l)%nat.
Proof.
  intros X Fails. destruct (in_split _ _ X) as (before & after & ->).
  rewrite filter_app, !app_length. simpl. rewrite Fails.
  pose proof (filter_no_longer before test). pose proof (filter_no_longer after test). lia.
Qed.
End AnyList.

Lemma sum_map {A B} (h : A -> B) l (f : B -> R) : sum (map h l) f = sum l (fun x => f (h x)).
Proof. induction l; simpl; lra. Qed.

Lemma sum_swap {A B} (l : list A) (l' : list B) (f : A -> B -> R) :
  sum l (fun x => sum l' (f x)) = sum l' (fun y => sum l (fun x => f x y)).
Proof.
  induction l as [| x l IH]; simpl.
  - rewrite sum_constant. lra.
  - now rewrite sum_add, IH.
Qed.

Lemma sum_below_constant n c : sum (below n) (fun _ => c) = INR n * c.
Proof. now rewrite sum_constant, below_length. Qed.

(* One term, and the others. *)
Lemma sum_split l i (f : nat -> R) : NoDup l -> In i l ->
  sum l f = f i + sum l (fun j => if j =? i then 0 else f j).
Proof.
  intros Distinct I. destruct (in_split _ _ I) as (before & after & ->).
  apply NoDup_remove_2 in Distinct.
  assert (Same : sum (before ++ after) (fun j => if j =? i then 0 else f j)
      = sum (before ++ after) f).
  { apply sum_ext. intros j J. compare_all; [now subst | easy]. }
  rewrite !sum_app in *. rewrite !sum_cons, Nat.eqb_refl. lra.
Qed.

Lemma sum_point l i (f : nat -> R) :
  NoDup l -> In i l -> sum l (fun j => if j =? i then f j else 0) = f i.
Proof.
  intros Distinct I. rewrite (sum_split l i), Nat.eqb_refl by assumption.
  rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |]. intros j _. now compare_all.
Qed.

Lemma sum_below_point n i (f : nat -> R) : (i < n)%nat ->
  sum (below n) (fun j => if j =? i then f j else 0) = f i.
Proof. intros I. apply sum_point; [apply below_distinct | now apply in_below]. Qed.

Lemma without_length i l : NoDup l -> In i l -> length l = S (length (without i l)).
Proof.
  intros Distinct I. apply INR_eq. unfold without. rewrite S_INR, count_as_sum.
  rewrite <- (Rmult_1_r (INR _)), <- sum_constant, (sum_split l i), Rplus_comm by assumption.
  f_equal. apply sum_ext. intros j _. now compare_all.
Qed.

Lemma sum_by_index {A} (l : list A) none (f : A -> R) :
  sum (below (length l)) (fun i => f (nth i l none)) = sum l f.
Proof.
  unfold below. induction l as [| x l IH]; [reflexivity |].
  cbn [length seq]. now rewrite !sum_cons, <- seq_shift, sum_map, <- IH.
Qed.

Lemma sum_below_S n (f : nat -> R) : sum (below (S n)) f = sum (below n) f + f n.
Proof. unfold below. rewrite seq_S, sum_app. simpl. lra. Qed.

Lemma sum_below_plus a b (f : nat -> R) :
  sum (below (a + b)) f = sum (below a) f + sum (below b) (fun r => f (a + r)%nat).
Proof.
  induction b as [| b IH].
  - rewrite Nat.add_0_r. simpl. lra.
  - rewrite Nat.add_succ_r, !sum_below_S. lra.
Qed.

(* A sum over a·b places, as a blocks of b. *)
Lemma sum_in_blocks a b (f : nat -> nat -> R) :
  sum (below (a * b)) (fun x => f (x / b)%nat (x mod b))
    = sum (below a) (fun i => sum (below b) (f i)).
Proof.
  induction a as [| a IH]; [reflexivity |].
  rewrite Nat.mul_succ_l, sum_below_plus, sum_below_S, IH. f_equal.
  apply sum_ext. intros r Place%in_below.
  now rewrite <- (Nat.div_unique _ b a r), <- (Nat.mod_unique _ b a r) by lia.
Qed.
