(* The closed form and its rounding: for each t, the weights cost at most (2 − 2/n)·W_t. *)

Require Import Permutation Sorted.
From Spec Require Export Mixture.
From Proofs Require Export Extremes.

Section Weights.
Variables (n : nat) (W : nat -> R).

(* If t is the best candidate, this bounds the expected distance from it. *)
Definition cost (q : nat -> R) t :=
  sum (below n) (fun i => if i =? t then 0 else q i * (W t + W i)).

Definition are_good_weights q :=
  distribution n q /\ forall t, (t < n)%nat -> cost q t <= (2 - 2 / INR n) * W t.

Lemma cost_eq q t : (t < n)%nat ->
  cost q t = sum (below n) q * W t + sum (below n) (fun i => q i * W i) - 2 * q t * W t.
Proof.
  intros T%in_below. rewrite <- sum_scale_right, <- sum_add, (sum_split _ t)
    by auto using below_distinct.
  unfold cost. rewrite (sum_ext _ _ (fun i => if i =? t then 0 else q i * W t + q i * W i));
    [lra |].
  intros i _. compare_all; lra.
Qed.

(** Sorting *)

Lemma insert_permutes i l : Permutation (insert W i l) (i :: l).
Proof.
  induction l as [| j l IH]; cbn [insert]; [easy |]. compare_all; [easy |].
  rewrite IH. apply perm_swap.
Qed.

Lemma ascending_permutes : Permutation (ascending n W) (below n).
Proof.
  unfold ascending. induction (below n); simpl; [easy |]. rewrite insert_permutes. now constructor.
Qed.

Let is_sorted := StronglySorted (fun i j => W i <= W j).

Lemma insert_sorted i l : is_sorted l -> is_sorted (insert W i l).
Proof.
  induction 1 as [| j l Sorted IH Least]; cbn [insert]; [repeat constructor |]. compare_all.
  - constructor; constructor; try assumption. apply Forall_impl with (2 := Least). intros. lra.
  - constructor; [assumption |]. rewrite insert_permutes. constructor; [lra | assumption].
Qed.

Lemma ascending_sorted : is_sorted (ascending n W).
Proof. unfold ascending. induction (below n); [constructor | now apply insert_sorted]. Qed.

Lemma sorted_around before i after : is_sorted (before ++ i :: after) ->
  (forall j, In j before -> W j <= W i) /\ (forall j, In j after -> W i <= W j).
Proof.
  induction before as [| k before IH]; intros [Sorted Least]%StronglySorted_inv;
    rewrite Forall_forall in Least.
  - easy.
  - split; [| now apply IH]. intros j [<- | J]; [apply Least, in_elt | now apply IH].
Qed.

(** The longest good prefix *)

Lemma longest_good_spec l k : exists m, (m <= k)%nat /\ longest_good W l k = firstn m l /\
  ((1 <= m)%nat -> is_good W (firstn m l) = true) /\
  forall m', (m < m' <= k)%nat -> is_good W (firstn m' l) = false.
Proof.
  induction k as [| k (m & Within & Eq & Good & Bad)]; [exists O; repeat split; intros; lia |].
  cbn [longest_good]. destruct (is_good W (firstn (S k) l)) eqn:Last.
  - exists (S k). repeat split; intros; easy || lia.
  - exists m. repeat split; auto. intros m' Later.
    destruct (Nat.eq_dec m' (S k)) as [-> | Earlier]; [assumption | apply Bad; lia].
Qed.

Lemma prefix_S (l : list nat) m : (m < length l)%nat ->
  exists i after, l = firstn m l ++ i :: after /\ firstn (S m) l = firstn m l ++ [i].
Proof.
  revert m. induction l as [| j l IH]; intros [| m] M; try easy; [now exists j, l |].
  destruct (IH m) as (i & after & Whole & Next); [simpl in M; lia |].
  exists i, after. rewrite !firstn_cons, Next. simpl. now rewrite <- Whole.
Qed.

Lemma is_good_eq before i :
  is_good W (before ++ [i]) = at_most ((INR (length before) - 1) * W i) (sum before W + W i).
Proof.
  unfold is_good. rewrite last_last, app_length, sum_app. on_reals.
  rewrite plus_INR. f_equal; simpl; lra.
Qed.

(* All that the closed form needs to know of the candidates that keep a weight. *)
Record is_cut (kept : list nat) : Prop := {
  kept_distinct : NoDup kept;
  kept_inside : incl kept (below n);
  kept_two : (2 <= length kept)%nat;
  kept_small : forall i, In i kept -> (INR (length kept) - 2) * W i <= sum kept W;
  dropped_large : forall i, (i < n)%nat -> ~ In i kept ->
    sum kept W <= (INR (length kept) - 2) * W i;
}.

Hypothesis several : (2 <= n)%nat.
Hypothesis positive_values : forall i, (i < n)%nat -> 0 < W i.

Let sorted := ascending n W.

Lemma in_sorted i : In i sorted <-> (i < n)%nat.
Proof. unfold sorted. now rewrite ascending_permutes, in_below. Qed.

Lemma sorted_length : length sorted = n.
Proof. unfold sorted. now rewrite ascending_permutes, below_length. Qed.

Lemma two_are_good : is_good W (firstn 2 sorted) = true.
Proof.
  pose proof sorted_length as Length.
  pose proof (fun i I => positive_values i (proj1 (in_sorted i) I)) as Positive.
  destruct sorted as [| a [| b rest]]; simpl in Length; try lia.
  assert (0 < W a /\ 0 < W b) by auto with datatypes. apply at_most_true. simpl. lra.
Qed.

(* The last of a good prefix is its largest, so all its members are small enough. *)
Lemma good_prefix_is_small m : (2 <= m <= n)%nat -> is_good W (firstn m sorted) = true ->
  forall j, In j (firstn m sorted) -> (INR m - 2) * W j <= sum (firstn m sorted) W.
Proof.
  intros [Two M]. apply INR_at_least_two in Two as Large. pose proof sorted_length.
  destruct m as [| m]; [lia |]. destruct (prefix_S sorted m) as (i & after & Whole & ->); [lia |].
  pose proof ascending_sorted as Sorted. fold sorted in Sorted. rewrite Whole in Sorted.
  apply sorted_around in Sorted as [Before _].
  rewrite is_good_eq, at_most_true, firstn_length_le, sum_app, S_INR in * by lia. simpl sum.
  intros Good j [J%Before | [<- | []]]%in_app_or; nra.
Qed.

(* The last of a bad prefix is too large, and so are all after it. *)
Lemma after_bad_prefix m : (2 <= m < n)%nat -> is_good W (firstn (S m) sorted) = false ->
  forall j, In j sorted -> ~ In j (firstn m sorted) -> sum (firstn m sorted) W <= (INR m - 2) * W j.
Proof.
  intros [Two%INR_at_least_two M]. pose proof sorted_length.
  destruct (prefix_S sorted m) as (i & after & Whole & ->); [lia |].
  pose proof ascending_sorted as Sorted. fold sorted in Sorted. rewrite Whole in Sorted.
  apply sorted_around in Sorted as [_ After].
  rewrite is_good_eq, at_most_false, firstn_length_le by lia. intros Bad j J Dropped.
  rewrite Whole in J. apply in_app_or in J as [J | [<- | J%After]]; [easy | lra | nra].
Qed.

Lemma prefix_distinct m (l : list nat) : NoDup l -> NoDup (firstn m l).
Proof.
  intros Distinct. rewrite <- (firstn_skipn m l) in Distinct.
  induction (skipn m l) as [| j rest IH];
    [now rewrite app_nil_r in Distinct | eauto using NoDup_remove_1].
Qed.

Lemma longest_good_is_cut : is_cut (longest_good W sorted n).
Proof.
  destruct (longest_good_spec sorted n) as (m & M & -> & Good & Bad).
  pose proof sorted_length as Length.
  assert (Two : (2 <= m)%nat).
  { apply Nat.nlt_ge. intros Short. pose proof two_are_good as Contrary.
    now rewrite Bad in Contrary by lia. }
  split; rewrite ?firstn_length_le by lia.
  - apply prefix_distinct. unfold sorted. rewrite ascending_permutes. apply below_distinct.
  - intros i I. apply in_below, in_sorted. rewrite <- (firstn_skipn m sorted). auto with datatypes.
  - assumption.
  - apply good_prefix_is_small; [| apply Good]; lia.
  - intros i I%in_sorted.
    destruct (Nat.eq_dec m n) as [-> | Fewer]; [now rewrite firstn_all2 by lia |].
    apply after_bad_prefix; [lia | apply Bad; lia | assumption].
Qed.

(** The closed form *)

Section Cut.
Variable kept : list nat.
Hypothesis cut : is_cut kept.

Let k := INR (length kept).
Let D := sum kept W.
Let C := sum kept (fun j => 1 / W j).
Let N := D * C - k * (k - 2).
Let p i := (D / W i - (k - 2)) / N.

Lemma kept_positive i : In i kept -> 0 < W i.
Proof. intros I. now apply positive_values, in_below, cut. Qed.

Lemma k_range : 2 <= k <= INR n.
Proof.
  split; [apply INR_at_least_two, cut | apply le_INR].
  rewrite <- (below_length n). apply NoDup_incl_length; apply cut.
Qed.

(* Cauchy–Schwarz, from x/y + y/x ≥ 2. *)
Lemma normaliser_large : 2 * k <= N.
Proof.
  assert (Each : sum kept (fun _ => sum kept (fun _ => 2))
                 <= sum kept (fun i => sum kept (fun j => W i * (1 / W j) + 1 / W i * W j))).
  { apply sum_le. intros i I%kept_positive. apply sum_le. intros j J%kept_positive.
    assert (0 <= (W i - W j) ^ 2 / (W i * W j)) by (apply div_nonneg; [apply pow2_ge_0 | nra]).
    enough ((W i - W j) ^ 2 / (W i * W j) = W i * (1 / W j) + 1 / W i * W j - 2) by lra.
    field. lra. }
  rewrite !sum_constant, (sum_ext _ _ (fun i => W i * C + 1 / W i * D)) in Each.
  - rewrite sum_add, !sum_scale_right in Each. fold k D C in Each. unfold N. lra.
  - intros i _. now rewrite sum_add, !sum_scale.
Qed.

Lemma closed_form_cases i :
  (In i kept /\ closed_form W kept i = p i) \/ (~ In i kept /\ closed_form W kept i = 0).
Proof.
  unfold closed_form. destruct (existsb _ kept) eqn:Found; [left | right]; split; try reflexivity.
  - now apply existsb_exists in Found as (j & J & ->%Nat.eqb_eq).
  - intros I. apply not_true_iff_false in Found. apply Found, existsb_exists.
    eauto using Nat.eqb_refl.
Qed.

Lemma sum_over_kept f :
  sum (below n) (fun i => closed_form W kept i * f i) = sum kept (fun i => p i * f i).
Proof.
  rewrite (sum_ext _ _ (fun i => sum kept (fun j => if i =? j then p i * f i else 0))).
  - rewrite sum_swap. apply sum_ext. intros j J. apply (sum_below_point n j (fun i => p i * f i)).
    now apply in_below, cut.
  - intros i _. destruct (closed_form_cases i) as [[I ->] | [I ->]].
    + rewrite <- (sum_point kept i (fun _ => p i * f i)) at 1 by (easy || apply cut).
      apply sum_ext. intros j _. now rewrite Nat.eqb_sym.
    + rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |]. intros j J.
      compare_all; [now subst | easy].
Qed.

Lemma closed_form_total : sum (below n) (closed_form W kept) = 1.
Proof.
  pose proof normaliser_large. pose proof k_range.
  rewrite (sum_ext _ _ (fun i => closed_form W kept i * 1)), sum_over_kept by (intros; lra).
  rewrite (sum_ext _ _ (fun i => (D * (1 / W i) - (k - 2)) / N)) by (intros; unfold p; lra).
  rewrite sum_div, sum_minus, sum_scale, sum_constant. fold k C N. field. lra.
Qed.

Lemma closed_form_mean : sum (below n) (fun i => closed_form W kept i * W i) = 2 * D / N.
Proof.
  pose proof normaliser_large. pose proof k_range.
  rewrite sum_over_kept, (sum_ext _ _ (fun i => (D - (k - 2) * W i) / N)).
  - rewrite sum_div, sum_minus, sum_scale, sum_constant. fold k D. lra.
  - intros i I%kept_positive. unfold p. field. lra.
Qed.

(* This is an equality for those kept, and the others are large. *)
Lemma closed_form_cost t :
  (t < n)%nat -> cost (closed_form W kept) t <= (1 + 2 * (k - 2) / N) * W t.
Proof.
  intros T. pose proof normaliser_large. pose proof k_range. pose proof (positive_values t T).
  rewrite cost_eq, closed_form_total, closed_form_mean by assumption.
  destruct (closed_form_cases t) as [[_ ->] | [Dropped ->]].
  - right. unfold p. field. lra.
  - apply (dropped_large _ cut t T) in Dropped. fold k D in Dropped.
    assert (0 < / N) by (apply Rinv_0_lt_compat; lra). unfold Rdiv. nra.
Qed.

Lemma closed_form_is_good : are_good_weights (closed_form W kept).
Proof.
  pose proof normaliser_large as Large. pose proof k_range.
  repeat split; [| apply closed_form_total |].
  - intros i _. destruct (closed_form_cases i) as [[I ->] | [_ ->]]; [| lra].
    apply div_nonneg; [| lra]. enough (k - 2 <= D / W i) by lra.
    apply le_div_iff; [now apply kept_positive | now apply cut].
  - intros t T. apply Rle_trans with (1 := closed_form_cost t T), Rmult_le_compat_r; [left; auto |].
    assert (Share : 2 / INR n * INR n = 2) by (field; lra). assert (0 < 2 / INR n) by positive.
    assert (2 / INR n * k <= 2) by nra. assert (2 / INR n <= 1) by nra.
    enough (2 * (k - 2) / N <= 1 - 2 / INR n) by lra. apply div_le_iff; nra.
Qed.
End Cut.
End Weights.

Theorem mixture_weights_are_good n W : (2 <= n)%nat -> (forall i, 0 <= W i) ->
  are_good_weights n W (mixture_weights n W).
Proof.
  intros Several Nonneg. unfold mixture_weights. set (least := argmin _ _). on_reals.
  assert (Least : (least < n)%nat) by (apply argmin_below; lia).
  destruct (at_most_spec (W least) 0) as [Zero | Positive].
  - repeat split; [intros; compare_all; lra | now apply (sum_below_point n least (fun _ => 1)) |].
    intros t T. apply INR_at_least_two in Several.
    assert (2 / INR n <= 1) by (apply div_le_iff; lra).
    pose proof (Nonneg t).
    apply Rle_trans with (sum (below n) (fun i => if i =? least then W t else 0)).
    + apply sum_le. intros i _. compare_all; subst; lra.
    + rewrite (sum_below_point n least (fun _ => W t)) by assumption. nra.
  - assert (All : forall i, (i < n)%nat -> 0 < W i).
    { intros i I. apply Rlt_le_trans with (1 := Positive). now apply smallest_le. }
    apply closed_form_is_good; auto. now apply longest_good_is_cut.
Qed.
