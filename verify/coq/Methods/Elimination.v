(* Elimination along the longest pair. *)

From Proofs Require Export Matches AllPairs Survivors.

Definition last_one size w apart := survivor size w (longest_pair size (kept w apart size Distance)) (size - 1) [].

Lemma elimination_gives w apart size price most : (forall i j, (price (Query i j) <= most)%nat) ->
  exists c, (c <= (size - 1) * most)%nat /\
    gives w apart price (elimination size) (last_one size w apart) (price_of_all size Distance price + c).
Proof.
  intros Price. edestruct eliminate_gives as (c & Few & Gives); [exact Price |].
  exists c. split; [exact Few |]. eapply gives_chain; [apply gives_all | exact Gives | reflexivity].
Qed.

(* The last one is no further from the best candidate than some rival that the best does not beat. *)
Lemma last_one_is_near {task : Task} {w apart bound slack} : valid -> is_oracle w apart bound slack ->
  let j := last_one n w apart in (j < n)%nat /\ apart best j <= 2 * (OPT + bound).
Proof.
  intros Valid Oracle j. pose proof (best_below Valid) as Best.
  assert (Symmetric : is_symmetric n (kept w apart n Distance)).
  { intros u v U V. rewrite !(kept_distances Oracle) by assumption. now apply Oracle. }
  destruct (survivor_is_near n w _ _ 0 0 best Symmetric (longest_is_diameter _ _ Symmetric) Best) as [J Near].
  change (survivor _ _ _ _ _) with j in J, Near. split; [assumption |].
  destruct Near as [-> | (rival & Rival & Lost & Near)].
  - apply (unbeaten_is_near Valid Oracle); [assumption | lra].
  - rewrite !(kept_distances Oracle) in Near by assumption.
    pose proof (unbeaten_is_near Valid Oracle rival Rival Lost). lra.
Qed.

Theorem elimination_cost_holds : elimination_cost_statement.
Proof.
  intros size. pose proof (prices_of_all size). apply asks_without_coins; intros w apart.
  - destruct (elimination_gives w apart size _ _ one_query) as (c & Few%le_INR & Gives).
    do 2 eexists. split; [exact Gives |]. rewrite Nat.mul_1_r in Few. rewrite plus_INR. lra.
  - destruct (elimination_gives w apart size distances O) as (c & Few & Gives); [easy |].
    do 2 eexists. split; [exact Gives |]. replace c with O by lia. rewrite Nat.add_0_r. lra.
Qed.

Theorem elimination_holds : elimination_statement.
Proof.
  intros task masses Valid. apply (answers_by_oracle Valid _ _ 1); [lra |]. intros gaps Oracle.
  destruct (elimination_gives (w_hat gaps) (distance gaps) n _ _ one_query) as (c & _ & Gives).
  apply (likely_gives _ _ Gives); [lra |]. split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)].
  apply (near_the_best_is_within Oracle); apply (last_one_is_near Valid Oracle).
Qed.
