(* Elimination on any approximate diameter of the true distances. *)

From Spec Require Export FurtherStatements.
From Proofs Require Export Matches AllPairs Survivors.

Section Task.
Context {task : Task} (Valid : valid).

Lemma spans_symmetric : is_symmetric n spans.
Proof. intros i j _ _. apply TV_between_sym. Qed.

Lemma span_to_itself i : (i < n)%nat -> spans i i = 0.
Proof. intros I. unfold spans. rewrite (scheffe_attains Valid) by assumption. lra. Qed.

Lemma spans_nonneg i j : (i < n)%nat -> (j < n)%nat -> 0 <= spans i j.
Proof.
  intros I J. assert (Triangle : spans i i <= spans i j + spans j i).
  { apply (TV_between_triangle Valid); now apply (candidate_valid Valid). }
  rewrite span_to_itself, (spans_symmetric j i) in Triangle by assumption. lra.
Qed.

Context {w apart : nat -> nat -> R} {bound slack : R} (Oracle : is_oracle w apart bound slack).
Hypothesis Terms : 0 <= bound /\ 0 <= slack.

(* A rival that the best candidate does not beat is near it in truth. *)
Lemma rival_is_near rival : (rival < n)%nat -> w best rival <= w rival best ->
  spans best rival <= 2 * (OPT + bound) + slack.
Proof.
  intros Rival Lost. destruct (Nat.eq_dec rival best) as [-> | Other].
  - rewrite span_to_itself by assumption. pose proof (OPT_nonneg Valid). lra.
  - pose proof (from_the_best Oracle rival Rival Other).
    pose proof (unbeaten_is_near Valid Oracle rival Rival Lost). unfold spans. lra.
Qed.

Lemma survivor_is_within alpha gap diameter : alpha < 1 -> 0 <= gap -> is_diameter n spans alpha gap diameter ->
  let j := survivor n w diameter (n - 1) [] in
  (j < n)%nat /\ TV_to (H j) <= OPT + (2 * (OPT + bound) + slack + gap) / (1 - alpha).
Proof.
  intros Alpha Gap Diameter j.
  destruct (survivor_is_near n w _ _ _ _ best spans_symmetric Diameter (best_below Valid)) as [J Near].
  fold j in J, Near. split; [assumption |].
  apply Rle_trans with (1 := through_the_best Valid _ (candidate_valid Valid j J)), Rplus_le_compat_l, le_div_iff; [lra |].
  fold (spans best j). destruct Near as [-> | (rival & Rival & Lost & Near)].
  - rewrite span_to_itself by assumption. pose proof (OPT_nonneg Valid). lra.
  - pose proof (rival_is_near rival Rival Lost). lra.
Qed.
End Task.

Theorem preprocessed_holds : preprocessed_statement.
Proof.
  intros task masses alpha gap build Valid [_ Alpha] Gap Built%likely_iff.
  apply (answers_by_oracle Valid _ _ (1 / 2)); [lra |]. intros gaps Oracle.
  unfold preprocessed. rewrite answer_chain, answer_free.
  apply (likely_bind _ 0 _ _ _ _ _ Built); [| lra ..]. intros diameter Diameter.
  destruct (eliminate_gives n (w_hat gaps) diameter (distance gaps) _ _ (n - 1) one_query []) as (c & _ & Gives).
  apply (likely_gives _ _ Gives); [lra |]. split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)].
  destruct (survivor_is_within Valid Oracle (terms_nonneg _ _) _ _ _ Alpha Gap Diameter) as [J Within].
  split; [assumption |]. apply Rle_trans with (1 := Within), Req_le. spell_out. field. lra.
Qed.

Theorem diameter_example_holds : diameter_example.
Proof.
  intros task alpha gap Valid Alpha Gap. rewrite Pr_as_E. cbn [E].
  enough (is_diameter n spans alpha gap (longest_pair n spans)) by (decide_events; easy).
  intros removed rest Two%(longest_is_diameter _ _ spans_symmetric).
  destruct (longest_pair n spans removed) as [i j], Two as (I & J & Longest). repeat split; try assumption.
  intros u v U V Different. specialize (Longest u v U V Different).
  pose proof (spans_nonneg Valid u v (remaining_below _ _ _ U) (remaining_below _ _ _ V)). nra.
Qed.
