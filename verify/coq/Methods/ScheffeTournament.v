(* The Scheffé tournament. *)

From Proofs Require Export AllPairs.

Section Matches.
Variables (players : nat) (w : nat -> nat -> R).

Lemma defeats_one_way a b : a <> b -> defeats w a b = negb (defeats w b a).
Proof. intros Other. unfold defeats. compare_all; try lia; simpl; now rewrite ?negb_involutive. Qed.

Lemma defeats_another a b : defeats w a b = true -> a <> b /\ w b a <= w a b.
Proof. unfold defeats, beats. compare_all; simpl; try easy; split; lia || lra. Qed.

(* Whoever has most wins reaches everyone in at most two matches. *)
Lemma winner_is_a_king b : (b < players)%nat -> let a := most_wins players w in
  a = b \/ defeats w a b = true \/
  exists k, (k < players)%nat /\ defeats w a k = true /\ defeats w k b = true.
Proof.
  intros B a. apply NNPP. intros (Other & (Lost%not_true_is_false & NoWay)%not_or_and)%not_or_and.
  assert (A : In a (below players)) by (apply in_below, argmax_below; lia).
  pose proof (argmax_above players (fun a =>
      INR (length (filter (defeats w a) (below players)))) b B) as Most.
  change (argmax _ _) with a in Most. cbv beta in Most.
  rewrite !count_as_sum, (sum_split _ a) in Most by auto using below_distinct.
  rewrite (defeats_one_way b a), Lost in Most by auto. cbn [negb] in Most.
  (* Otherwise b defeats a, and all whom a defeats. *)
  enough (sum (below players) (fun k => if defeats w a k then 1 else 0)
          <= sum (below players) (fun k => if k =? a then 0 else if defeats w b k then 1 else 0))
            by lra.
  apply sum_le. intros k K%in_below.
  destruct (defeats w a k) eqn:Won; [| destruct (k =? a), (defeats w b k); lra].
  destruct (Nat.eqb_spec k a) as [-> | _]; [now apply defeats_another in Won |].
  rewrite (defeats_one_way b k) by congruence.
  destruct (defeats w k b) eqn:Second; [exfalso; eauto | simpl; lra].
Qed.
End Matches.

Lemma after_a_match {task : Task} {masses : Masses} gaps a b : valid -> all_accurate gaps ->
  (a < n)%nat -> (b < n)%nat -> defeats (w_hat gaps) a b = true ->
  TV_to (H a) <= 3 * TV_to (H b) + 2 * e_on_all_sets + sigma_on_all_sets.
Proof.
  intros Valid [Consistent Accurate] A B [Other Won]%defeats_another.
  pose proof (distance_within_semi_distances Consistent a b A B) as Covered.
  destruct (Accurate a b A B Other) as [Gaps Apart].
  assert (Small : w_hat gaps a b <= TV_to (H b) + e_on_all_sets).
  { unfold w_hat. rewrite absolute_Rabs. compare_all; [easy |]. apply Gaps. simpl. auto. }
  pose proof (TV_to_triangle Valid (H b) (H a) (candidate_valid Valid b B) (candidate_valid Valid a A)).
  rewrite TV_between_sym in Apart. lra.
Qed.

Lemma kept_table_suffices w apart size : most_wins size (kept w apart size Query) = most_wins size w.
Proof.
  apply first_least_ext. intros a A%in_below. do 3 f_equal. apply filter_ext_in. intros b B%in_below.
  unfold defeats, beats. now rewrite !kept_semi_distances.
Qed.

Theorem scheffe_tournament_cost_holds : scheffe_tournament_cost_statement.
Proof. intros size. apply asks_all_pairs. Qed.

Theorem scheffe_tournament_holds : scheffe_tournament_statement.
Proof.
  intros task masses Valid. apply (answers_after Valid _ _ all_accurate 0); [lra | |].
  { apply (probably_iff Valid). rewrite Rminus_0_r. now apply mostly_all_accurate. }
  intros gaps Accurate.
  eapply likely_gives; [eapply gives_then; [apply (gives_all _ _ _ _ queries) | apply kept_table_suffices] | lra |].
  set (j := most_wins _ _).
  assert (J : (j < n)%nat) by now apply argmax_below, some_candidate.
  pose proof (best_below Valid) as Best. pose proof (OPT_nonneg Valid) as Nonneg.
  pose proof (terms_nonneg (INR n * (INR n - 1) / 2) 1) as Terms.
  pose proof (fun a b => after_a_match gaps a b Valid Accurate) as Match.
  assert (TV_to (H best) = OPT) by reflexivity.
  unfold is_within. spell_out. repeat split; [assumption | |].
  - destruct (winner_is_a_king n (w_hat gaps) best Best) as [Same | [Won | (k & K & First & Second)]].
    + fold j in Same. rewrite Same. lra.
    + apply (Match j best J Best) in Won. lra.
    + apply (Match j k J K) in First. apply (Match k best K Best) in Second. lra.
  - exact (oracle_bounds_opt Valid _ _ _ (all_accurate_oracle Valid _ Accurate)).
Qed.
