(* The best candidate, and how accurate the samples are on Scheffé sets. *)

From Spec Require Export Statements.
From Proofs Require Export Variation Azuma.

Lemma in_pairs l i j : In (i, j) (pairs l) -> In i l /\ In j l.
Proof.
  induction l as [| k l IH]; [easy |]. cbn [pairs]. rewrite in_app_iff, in_map_iff.
  intros [(j' & [= <- <-] & J) | Later%IH]; simpl; tauto.
Qed.

Lemma pairs_differ l i j : NoDup l -> In (i, j) (pairs l) -> i <> j.
Proof.
  induction 1 as [| k l New _ IH]; [easy |]. cbn [pairs]. rewrite in_app_iff, in_map_iff.
  intros [(j' & [= <- <-] & J) | Later]; [congruence | auto].
Qed.

Lemma pairs_cover l i j : In i l -> In j l -> i <> j -> In (i, j) (pairs l) \/ In (j, i) (pairs l).
Proof.
  induction l as [| k l IH]; [easy |]. cbn [pairs]. rewrite !in_app_iff.
  intros [-> | I] [J | J] Different; subst; auto using in_map; tauto.
Qed.

Lemma pairs_length l : INR (length (pairs l)) = INR (length l) * (INR (length l) - 1) / 2.
Proof.
  induction l as [| k l IH]; [simpl; lra |]. cbn [pairs length].
  rewrite app_length, map_length, plus_INR, IH, S_INR. lra.
Qed.

Section Task.
Context {task : Task}.
Hypothesis is_valid : valid.

Lemma several : (2 <= n)%nat.                      Proof. apply is_valid. Qed.
Lemma some_samples : (1 <= s)%nat.                 Proof. apply is_valid. Qed.
Lemma delta_range : 0 < delta < 1.                 Proof. apply is_valid. Qed.
Lemma truth_valid : distribution d P.              Proof. apply is_valid. Qed.
Lemma candidate_valid i : (i < n)%nat -> distribution d (H i). Proof. apply is_valid. Qed.

Lemma some_candidate : (1 <= n)%nat.
Proof. pose proof several. lia. Qed.

(* The paper's index *. *)
Definition best := argmin (below n) (fun i => TV d P (H i)).

Lemma best_below : (best < n)%nat.
Proof. apply argmin_below, some_candidate. Qed.

Lemma OPT_nonneg : 0 <= OPT.
Proof. apply TV_nonneg. Qed.

Lemma through_the_best Q : TV d P Q <= OPT + TV d (H best) Q.
Proof. apply TV_triangle. Qed.

(** The empirical distribution *)

Definition is_sample xs := length xs = s /\ forall x, In x xs -> (x < d)%nat.

Lemma surely_sample : surely samples is_sample.
Proof. apply surely_independent, surely_draw, truth_valid. Qed.

Lemma empirical_test xs f :
  is_sample xs -> sum (below d) (fun x => empirical xs x * f x) = sum xs f / INR s.
Proof.
  intros [<- Inside].
  rewrite (sum_ext _ _ (fun x => sum xs (fun y => if x =? y then f x else 0) / INR (length xs))).
  - rewrite sum_div, sum_swap. f_equal. apply sum_ext. intros y Y. apply sum_below_point. auto.
  - intros x _. unfold empirical. rewrite share_as_sum, <- !sum_div, <- sum_scale_right.
    apply sum_ext. intros y _. destruct (x =? y); lra.
Qed.

Lemma empirical_valid xs : is_sample xs -> distribution d (empirical xs).
Proof.
  intros Sample. split; [intros; apply div_nonneg; apply pos_INR |].
  rewrite (sum_ext _ _ (fun x => empirical xs x * 1)), empirical_test by (easy || intros; lra).
  destruct Sample as [Length _]. pose proof (INR_positive _ some_samples).
  rewrite sum_constant, Length. field. lra.
Qed.

(* Hoeffding's inequality on one side of one set. *)
Lemma frequency_bound A risk : 0 < risk < 1 ->
  likely risk samples (fun xs => mass d (empirical xs) A <= mass d P A + deviation 1 (INR s) risk).
Proof.
  intros Risk. eapply (likely_given _ _ _ _ _ _ surely_sample).
  - apply (hoeffding _ (fun x => if A x then 1 else 0) s risk); auto using some_samples.
    intros x. destruct (A x); lra.
  - lra.
  - intros xs Sample. cbv beta.
    now rewrite !mass_as_test, empirical_test, E_draw by auto using truth_valid.
Qed.

(* The union bound over both sides of some sets. *)
Lemma accurate_sets {I} (l : list I) (set : I -> nat -> bool) risk : l <> [] -> 0 < risk < 1 ->
  likely risk samples (fun xs =>
    forall i, In i l -> gap d (empirical xs) P (set i) <= error (INR (length l)) (INR s) risk).
Proof.
  intros L%length_positive Risk. set (each := risk / (2 * INR (length l))).
  assert (Each : 0 < each < 1) by (split; [unfold each; positive | apply div_lt_iff; lra]).
  replace (error _ _ _) with (deviation 1 (INR s) each).
  2: { unfold deviation, error, each. rewrite Rmult_1_l. do 3 f_equal. field. lra. }
  replace risk with (INR (length l) * (each + each)) by (unfold each; field; lra).
  apply likely_all. intros i _. eapply (likely_given _ _ _ _ _ _ surely_sample).
  - apply likely_both; [apply (frequency_bound (set i))
        | apply (frequency_bound (fun x => negb (set i x)))].
    all: exact Each.
  - lra.
  - intros xs [_ Total]%empirical_valid [Above Below]. destruct truth_valid as [_ Whole].
    rewrite !(mass_complement _ _ (set i) (fun x => negb _)) in Below by easy.
    rewrite gap_eq. split_Rabs; lra.
Qed.

(* On an accurate set, a candidate's error is at most its distance from P, and a little. *)
Lemma gap_on_accurate_set xs k A bound : (k < n)%nat -> gap d (empirical xs) P A <= bound ->
  gap d (H k) (empirical xs) A <= TV d P (H k) + bound.
Proof.
  intros K Accurate. pose proof (gap_within_TV d _ _ A (candidate_valid k K) truth_valid).
  rewrite gap_eq in *. split_Rabs; lra.
Qed.

(** All that a method may know of the samples *)

Record is_oracle (w : nat -> nat -> R) (bound : R) : Prop := {
  semi_range : forall i j, (j < n)%nat -> 0 <= w i j <= 1;
  covers : forall i j, (i < n)%nat -> (j < n)%nat -> distance i j <= w i j + w j i;
  into_the_best : forall i, (i < n)%nat -> w i best <= OPT + bound;
}.

Lemma sample_is_oracle xs bound : is_sample xs -> 0 <= bound ->
  (forall i, (i < n)%nat -> i <> best -> gap d (empirical xs) P (scheffe H i best) <= bound) ->
  is_oracle (w_hat xs) bound.
Proof.
  intros Sample%empirical_valid Bound Accurate. split.
  - intros i j J. apply semi_distance_range; auto using candidate_valid.
  - intros i j I J. apply distance_within_semi_distances; auto using candidate_valid.
  - intros i I. unfold w_hat, semi_distance. pose proof OPT_nonneg. on_reals. compare_all; [lra |].
    apply gap_on_accurate_set; auto using best_below.
Qed.

(* Only the n − 1 sets of the best candidate need to be accurate. *)
Theorem likely_oracle risk :
  0 < risk < 1 -> likely risk samples (fun xs => is_oracle (w_hat xs) (e risk)).
Proof.
  intros Risk. set (others := without best (below n)).
  assert (Length : n = S (length others)).
  { rewrite <- (below_length n) at 1.
    apply without_length; [apply below_distinct | apply in_below, best_below]. }
  eapply (likely_given _ _ _ _ _ _ surely_sample).
  - apply (accurate_sets others (fun i => scheffe H i best) risk); [| assumption].
    pose proof several. destruct others; [simpl in Length; lia | easy].
  - lra.
  - intros xs Sample Accurate. apply sample_is_oracle; [assumption | apply sqrt_pos |].
    intros i I Other.
    unfold e. replace (INR n - 1) with (INR (length others)) by (rewrite Length, S_INR; lra).
    apply Accurate, in_without. now rewrite in_below.
Qed.

Definition all_accurate xs bound := is_sample xs /\ 0 <= bound /\
  forall i j, (i < n)%nat -> (j < n)%nat -> i <> j ->
    gap d (empirical xs) P (scheffe H i j) <= bound.

Theorem likely_all_accurate :
  likely delta samples (fun xs => all_accurate xs (error (INR n * (INR n - 1) / 2) (INR s) delta)).
Proof.
  eapply (likely_given _ _ _ _ _ _ surely_sample).
  - apply (accurate_sets (pairs (below n)) (fun ij => scheffe H (fst ij) (snd ij)) delta),
      delta_range.
    pose proof several. now destruct n as [| [| m]]; try lia.
  - lra.
  - intros xs Sample. cbv beta. rewrite pairs_length, below_length. intros Accurate.
    split; [assumption | split; [apply sqrt_pos |]]. intros i j I%in_below J%in_below Different.
    destruct (pairs_cover _ i j I J Different) as [Pair%Accurate | Pair%Accurate]; [exact Pair |].
    rewrite <- gap_opposite; auto using empirical_valid, truth_valid.
Qed.

Lemma all_accurate_oracle xs bound : all_accurate xs bound -> is_oracle (w_hat xs) bound.
Proof. intros (Sample & Bound & Accurate). apply sample_is_oracle; auto using best_below. Qed.

Section Oracle.
Context {w : nat -> nat -> R} {bound : R} (oracle : is_oracle w bound).

Lemma semi_within_max i j : (i < n)%nat -> w i j <= max_semi_distance n w j.
Proof. intros I. now apply (largest_above _ (fun i => w i j)), in_below. Qed.

Lemma max_of_the_best : max_semi_distance n w best <= OPT + bound.
Proof.
  apply largest_le; [| intros i I%in_below; now apply oracle].
  apply Rle_trans with (w best best); apply oracle; apply best_below.
Qed.

(* The last step of most proofs: bound the semi-distance from the best candidate. *)
Lemma spared_is_near j : (j < n)%nat -> TV d P (H j) <= 2 * OPT + bound + w best j.
Proof.
  intros J. pose proof (through_the_best (H j)).
  pose proof (covers _ _ oracle best j best_below J). pose proof (into_the_best _ _ oracle j J).
  unfold distance in *. lra.
Qed.
End Oracle.

Lemma oracle_bounds_opt xs bound : is_oracle (w_hat xs) bound -> bounds_opt xs bound.
Proof.
  intros Oracle%max_of_the_best floor Under.
  pose proof (smallest_le n floor _ best_below). pose proof (Under _ best_below). lra.
Qed.

(** From an oracle to a guarantee *)

Lemma mostly_by_oracle (event : list nat -> Prop) :
  (forall xs, is_oracle (w_hat xs) (e delta) -> event xs) -> mostly event.
Proof.
  intros Each. apply likely_iff, (likely_weaken _ _ _ _ _ (likely_oracle _ delta_range)); auto. lra.
Qed.

(* The samples take one share of δ, and the coins the rest. *)
Lemma mostly_on_by_oracle {A} (method : list nat -> Chance A) (event : list nat -> A -> Prop) risk :
  0 < risk <= delta ->
  (forall xs, is_oracle (w_hat xs) (e risk) -> likely (delta - risk) (method xs) (event xs)) ->
  mostly_on method event.
Proof.
  intros Risk Each. pose proof delta_range. apply likely_iff.
  eapply (likely_bind risk (delta - risk)); [apply likely_oracle | | |]; try lra.
  intros xs Oracle. apply (likely_then _ _ _ _ _ (Each xs Oracle)).
  intros a Holds. now apply surely_return.
Qed.
End Task.

(* Spell out the distance that a guarantee allows. *)
Ltac spell_out :=
  unfold allowed, eps, e, on_own_sets, on_all_sets, with_coins, given_bound,
    of_mixture, promise in *;
  cbn [factor epsilon] in *.
