(* The share of independent draws in a set is near the set's mass, on any domain. *)

From Proofs Require Export Experimenting Azuma.

Definition one_on {A} (set : A -> bool) a : R := if set a then 1 else 0.

Lemma one_on_range {A} (set : A -> bool) a : 0 <= one_on set a <= 1.
Proof. unfold one_on. destruct (set a); lra. Qed.

(* Masses of sets that lie in [0, 1], and add up to 1 on a set and its complement. *)
Definition is_content {A} (m : (A -> bool) -> R) := forall set,
  0 <= m set <= 1 /\ forall other, (forall a, other a = negb (set a)) -> m other = 1 - m set.

Lemma law_is_content {A} (law : (A -> R) -> R) : is_law law -> is_content (fun set => law (one_on set)).
Proof.
  intros Law set. split; [apply (law_between Law); auto using one_on_range |]. intros other Opposite.
  rewrite (mean_ext law _ (fun a => 1 - one_on set a)) by (intros a; unfold one_on; rewrite Opposite; destruct (set a); simpl; lra).
  rewrite (law_minus Law), (law_constant Law); auto with dominated.
  apply (bounded_on_between _ 0 1). auto using one_on_range.
Qed.

Lemma share_is_content {A} (l : list A) : l <> [] -> is_content (share l).
Proof.
  intros Length%length_positive. set (mean (f : A -> R) := sum l f / INR (length l)).
  assert (Law : is_law mean).
  { unfold mean. split.
    - intros c. rewrite sum_constant. field. lra.
    - intros c f g _ _. rewrite sum_add, sum_scale. lra.
    - intros f g _ _ Less. apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra | apply sum_le; auto]. }
  intros set. rewrite share_as_sum. split; [apply (law_is_content _ Law) |].
  intros other. rewrite share_as_sum. apply (law_is_content _ Law).
Qed.

Section Task.
Context {task : Task} (Valid : valid).

Lemma always_some {A} t (trial : Experiment R X A) : (1 <= t)%nat -> always (times t trial) (fun xs => xs <> []).
Proof.
  intros T%below_nonempty. eapply always_weaken; [apply (always_in_turn _ _ (fun _ _ => True)); auto using always_true |].
  now destruct 1.
Qed.

(* What is likely of one step is likely of its place among the results. *)
Lemma probably_in_its_place {B} (step : nat -> Experiment R X B) none p risk k count : forall first,
  (k < count)%nat -> probably risk (step (first + k)%nat) p ->
  probably risk (in_turn (seq first count) step) (fun ys => p (nth k ys none)).
Proof.
  revert k. induction count as [| count IH]; intros k first K Likely; [lia |]. cbn [seq in_turn].
  destruct k as [| k].
  - rewrite Nat.add_0_r in Likely. apply (probably_then Valid _ _ _ _ _ Likely). intros y Has.
    now apply (always_go_on _ _ _ _ (always_true _)).
  - apply (probably_after Valid). intros y. rewrite <- Nat.add_succ_comm in Likely.
    apply (probably_then Valid _ _ _ _ _ (IH k _ ltac:(lia) Likely)). now intros ys.
Qed.

Section Trial.
Context {A : Type} (trial : Experiment R X A).
Let mass set := expect trial (one_on set).
Let Law := expect_is_law Valid trial.

(* Whether a draw lies in the set is a toss of a coin. *)
Lemma as_a_toss set (f : bool -> R) : expect trial (fun a => f (set a)) = E (toss (mass set)) f.
Proof.
  assert (Range : 0 <= mass set <= 1) by apply (law_is_content _ Law set).
  rewrite (mean_ext _ _ (fun a => (f true - f false) * one_on set a + f false)) by (intros a; unfold one_on; destruct (set a); lra).
  rewrite (law_linear Law), (law_constant Law); [| apply (bounded_on_between _ 0 1); auto using one_on_range | auto with dominated].
  unfold toss. rewrite E_bind, E_draw; [fold (mass set); simpl; lra |].
  split; [intros [| x] _ |]; simpl; lra.
Qed.

Lemma as_tosses set (l : list nat) : forall f,
  expect (in_turn l (fun _ => trial)) (fun xs => f (map set xs)) = E (independent (length l) (toss (mass set))) f.
Proof.
  induction l as [| i l IH]; intros f; [reflexivity |]. cbn [in_turn length].
  rewrite E_independent_S, <- as_a_toss, expect_go_on. apply mean_ext. intros x. now rewrite expect_go_on, <- IH.
Qed.

(* Hoeffding's inequality on one side of one set. *)
Lemma frequency_bound set t risk : (1 <= t)%nat -> 0 < risk < 1 ->
  probably risk (times t trial) (fun xs => share xs set <= mass set + deviation 1 (INR t) risk).
Proof.
  intros T Risk. set (one (hit : bool) := if hit then 1 else 0).
  apply (probably_given Valid risk _ _ (fun xs => sum (map set xs) one / INR t <= mass set + deviation 1 (INR t) risk) _
           (Forall2 (fun _ _ => True) (below t))); [apply always_in_turn; auto using always_true | | lra |].
  - unfold probably, times. rewrite chance_eq.
    rewrite (as_tosses set _ (fun hits => indicator (~ sum hits one / INR t <= mass set + deviation 1 (INR t) risk))).
    rewrite below_length. unfold mass at 2. rewrite (as_a_toss set one : expect trial (one_on set) = _).
    apply hoeffding; auto. intros []; simpl; lra.
  - intros xs Same. rewrite share_as_sum, sum_map. replace (length xs) with t; [easy |].
    rewrite <- (below_length t). induction Same; simpl; congruence.
Qed.

(* Both sides, with this set's part of a union bound over so many sets. *)
Theorem frequency_is_near set t sets risk : (1 <= t)%nat -> 1 <= sets -> 0 < risk < 1 ->
  probably (risk / sets) (times t trial) (fun xs => Rabs (share xs set - mass set) <= error sets (INR t) risk).
Proof.
  intros T Sets Risk. set (each := risk / (2 * sets)).
  assert (Each : 0 < each < 1) by (split; [unfold each; positive | apply div_lt_iff; lra]).
  replace (error _ _ _) with (deviation 1 (INR t) each).
  2: { unfold deviation, error, each. rewrite Rmult_1_l. do 3 f_equal. field. lra. }
  apply (probably_given Valid _ _ _ _ _ _ (always_some t trial T)
           (probably_both Valid _ _ _ _ _ (frequency_bound set t each T Each)
                                          (frequency_bound (fun a => negb (set a)) t each T Each))).
  - right. unfold each. field. lra.
  - intros xs Some%share_is_content [Above Below]. unfold mass in *.
    rewrite (proj2 (Some set)), (proj2 (law_is_content _ Law set)) in Below by easy. split_Rabs; lra.
Qed.
End Trial.
End Task.
