(* Elimination along the longest pair. *)

From Proofs Require Export Matches AllPairs.

(* A step, and the result of all, as functions of the semi-distances. *)
Definition after_one w (apart : nat -> nat -> R) remaining :=
  let (i, j) := longest_pair apart remaining in without (if beats w j i then i else j) remaining.
Definition last_one {task : Task} w apart := hd O (Nat.iter (n - 1) (after_one w apart) (below n)).

Section Task.
Context {task : Task} (Valid : valid) {w apart : nat -> nat -> R} {bound slack : R}
  (Oracle : is_oracle w apart bound slack).

Let is_near j := apart best j <= 2 * (OPT + bound).

(* The best candidate remains, or all who remain are near it. *)
Definition is_promising remaining :=
  NoDup remaining /\ incl remaining (below n) /\
    (In best remaining \/ forall j, In j remaining -> is_near j).

(* A step removes one end of a longest pair, whose error is no smaller than the other's. *)
Lemma eliminate_spec remaining : NoDup remaining -> incl remaining (below n) -> (2 <= length remaining)%nat ->
  exists loser winner, after_one w apart remaining = without loser remaining /\
    In loser remaining /\ In winner remaining /\ w loser winner <= w winner loser /\
    forall j, In j remaining -> j <> loser -> apart loser j <= apart loser winner.
Proof.
  intros Distinct Inside Two. unfold after_one, longest_pair.
  assert (Symmetric : forall i j, In i remaining -> In j remaining -> apart i j = apart j i).
  { intros i j I%Inside%in_below J%Inside%in_below. now apply Oracle. }
  destruct (first_least_spec (O, O) (pairs remaining) (fun ij => 0 - apart (fst ij) (snd ij)))
    as [Pair Longest].
  { destruct remaining as [| a [| b rest]]; simpl in Two; lia || easy. }
  on_reals. destruct (first_least _ _ _) as [a b]. apply in_pairs in Pair as [A B].
  assert (Diameter : forall i j, In i remaining -> In j remaining -> j <> i ->
      apart i j <= apart a b).
  { intros i j I J Other. pose proof (Symmetric i j I J).
    destruct (pairs_cover _ j i J I Other) as [Pair%Longest | Pair%Longest]; simpl in Pair; lra. }
  unfold beats. compare_all; [exists a, b | exists b, a; rewrite (Symmetric b a B A)].
  all: repeat split; auto; lra.
Qed.

Lemma eliminate_keeps remaining : is_promising remaining -> (2 <= length remaining)%nat ->
  is_promising (after_one w apart remaining) /\
    length remaining = S (length (after_one w apart remaining)).
Proof.
  intros (Distinct & Inside & Hope) Two.
  destruct (eliminate_spec _ Distinct Inside Two)
    as (loser & winner & -> & Loser & Winner & Lost & Longest).
  repeat split; [now apply NoDup_filter | intros j J%in_without; now apply Inside
      | | now apply without_length].
  destruct Hope as [Remains | AllNear]; [| right; intros j J%in_without; now apply AllNear].
  destruct (Nat.eq_dec best loser) as [<- | Other]; [right | left; now apply in_without].
  intros j [J Other]%in_without. apply Rle_trans with (1 := Longest j J Other).
  apply (unbeaten_is_near Valid Oracle); [now apply in_below, Inside | assumption].
Qed.

Lemma after_steps k : (k < n)%nat -> let remaining := Nat.iter k (after_one w apart) (below n) in
  is_promising remaining /\ (length remaining + k = n)%nat.
Proof.
  induction k as [| k IH]; intros K; cbn [Nat.iter nat_rect].
  - rewrite below_length. repeat split; auto using below_distinct, incl_refl.
    left. now apply in_below, best_below.
  - destruct IH as [Promising Length]; [lia |].
    destruct (eliminate_keeps _ Promising) as [Kept Shorter]; [lia |].
    split; [exact Kept | unfold Nat.iter in *; lia].
Qed.

Lemma elimination_is_near : (last_one w apart < n)%nat /\
  is_near (last_one w apart).
Proof.
  pose proof (several Valid). unfold last_one.
  destruct (after_steps (n - 1)) as [(_ & Inside & Hope) Length]; [lia |].
  destruct (Nat.iter _ _ _) as [| j [| k rest]]; simpl in Length; try lia. cbn [hd].
  assert (J : (j < n)%nat) by (apply in_below, Inside; now left). split; [assumption |].
  destruct Hope as [[-> | []] | AllNear]; [| apply AllNear; now left].
  apply (unbeaten_is_near Valid Oracle); [assumption | lra].
Qed.
End Task.

(** The program takes these steps, at one query each. *)

Lemma eliminate_gives w apart table price most steps : (forall i j, (price (Query i j) <= most)%nat) ->
  forall remaining, exists c, (c <= steps * most)%nat /\
    gives w apart price (eliminate steps table remaining) (Nat.iter steps (after_one w table) remaining) c.
Proof.
  intros Price. induction steps as [| steps IH]; intros remaining; [now exists O |].
  destruct (IH (after_one w table remaining)) as (c & Few & Later).
  unfold Nat.iter. rewrite nat_rect_succ_r. cbn [eliminate]. revert Later. unfold after_one at 1 3 4.
  destruct (longest_pair table remaining) as [i j]. intros Later.
  exists (price (Query i j) + c)%nat. split; [specialize (Price i j); lia |].
  eapply gives_chain; [apply gives_ask_both | exact Later | reflexivity].
Qed.

Lemma elimination_gives w apart size price most : (forall i j, (price (Query i j) <= most)%nat) ->
  exists c, (c <= (size - 1) * most)%nat /\ gives w apart price (elimination size)
    (hd O (Nat.iter (size - 1) (after_one w (kept w apart size Distance)) (below size)))
    (price_of_all size Distance price + c).
Proof.
  intros Price.
  destruct (eliminate_gives w apart (kept w apart size Distance) _ _ (size - 1) Price (below size))
    as (c & Few & Gives).
  exists c. split; [assumption |].
  eapply gives_chain; [apply gives_all | eapply gives_then; [exact Gives | reflexivity] | reflexivity].
Qed.

Lemma one_query i j : (queries (Query i j) <= 1)%nat.
Proof. cbn. destruct (i =? j); lia. Qed.

Lemma same_steps w size table apart steps : agree_below size table apart ->
  let remaining := Nat.iter steps (after_one w apart) (below size) in
  incl remaining (below size) /\ Nat.iter steps (after_one w table) (below size) = remaining.
Proof.
  intros Same. induction steps as [| steps [Inside IH]]; [split; [apply incl_refl | reflexivity] |].
  unfold Nat.iter in *. cbn [nat_rect]. rewrite IH. set (remaining := nat_rect _ _ _ steps) in *.
  unfold after_one. split.
  - destruct (longest_pair _ _). intros x [X _]%in_without. auto.
  - replace (longest_pair table remaining) with (longest_pair apart remaining); [reflexivity |].
    apply first_least_ext. intros [i j] [I%Inside%in_below J%Inside%in_below]%in_pairs. now rewrite Same.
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
  rewrite (proj2 (same_steps _ _ _ _ _ (kept_distances Oracle))) in Gives. apply (likely_gives _ _ Gives); [lra |].
  split; [| apply (oracle_bounds_opt Valid _ _ _ Oracle)].
  apply (near_the_best_is_within Oracle); apply (elimination_is_near Valid Oracle).
Qed.
