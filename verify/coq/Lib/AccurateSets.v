(* How accurate the oracle's gaps are on Scheffé sets, with exact masses or with drawn ones. *)

From Spec Require Export Oracles.
From Proofs Require Export Frequencies Pairs.

Lemma scheffe_opposite {A} (H : nat -> A -> R) i j x : i <> j -> scheffe H j i x = negb (scheffe H i j x).
Proof. intros Different. unfold scheffe. compare_all; easy || lia || lra. Qed.

Lemma mu_nonneg {masses : Masses} sets risk : 0 <= mu sets risk.
Proof. unfold mu. destruct masses; [lra | apply sqrt_pos]. Qed.

Section Task.
Context {task : Task} {masses : Masses} (Valid : valid).

Lemma spare_range : 0 < spare <= delta.
Proof. pose proof (delta_range Valid). unfold spare, left_of. destruct masses; lra. Qed.

(* The Scheffé set attains the distance. *)
Lemma scheffe_attains i j : (i < n)%nat -> (j < n)%nat ->
  TV_between (H i) (H j) = mass_under (H j) (scheffe H i j) - mass_under (H i) (scheffe H i j).
Proof.
  intros (First & _ & One)%(candidate_valid Valid) (Second & _ & Other)%(candidate_valid Valid).
  unfold mass_under. rewrite (test_attains_excess Valid), TV_between_sym; try easy; [lra | exact (one_on_range _) |].
  intros x. unfold scheffe. compare_all; lra.
Qed.

(** What holds whatever is drawn *)

Definition are_contents (candidate : nat -> (X -> bool) -> R) := forall k, (k < n)%nat -> is_content (candidate k).

Lemma always_contents : always candidate_masses are_contents.
Proof.
  unfold candidate_masses. destruct masses as [| M].
  - intros k K. now apply law_is_content, (density_is_law Valid), (candidate_valid Valid).
  - eapply always_go_on; [apply (always_in_turn _ _ (fun _ xs => xs <> [])); intros; apply always_some; lia |].
    intros draws Each k K. apply share_is_content. rewrite <- (below_length n) in K. revert k K.
    induction Each; intros [| k] K; simpl in *; auto with arith; lia.
Qed.

Definition is_consistent (gaps : nat -> nat -> nat -> R) := forall k i j, (k < n)%nat ->
  Rabs (gaps k i j) <= 1 /\ (i <> j -> gaps k j i = - gaps k i j).

Lemma always_consistent : always oracle is_consistent.
Proof.
  apply (always_go_on _ _ _ _ always_contents). intros candidate Contents.
  apply (always_go_on _ _ _ _ (always_some _ _ (some_samples Valid))). intros xs Seen%share_is_content k i j K%Contents.
  destruct (K (scheffe H i j)) as [Mass Rest], (Seen (scheffe H i j)) as [Share Others]. unfold gaps_of. on_reals.
  split; [split_Rabs; lra |]. intros Different. rewrite Rest, Others by auto using scheffe_opposite. lra.
Qed.

(** What probably holds on some pairs *)

(* On the set of i and j, three gaps and the distance are nearly right. *)
Definition is_accurate gaps bound slack i j :=
  (forall k, In k [i; j; best] -> Rabs (gaps k i j) <= TV_to (H k) + bound) /\
  TV_between (H i) (H j) <= distance gaps i j + slack.

Section Pairs.
Variable l : list (nat * nat).
Hypothesis some_pair : l <> [].
Hypothesis pairs_below : forall i j, In (i, j) l -> (i < n)%nat /\ (j < n)%nat.
Let sets := INR (length l).
Let set ij := scheffe H (fst ij) (snd ij).

Lemma named_below ij k : In ij l -> In k [fst ij; snd ij; best] -> (k < n)%nat.
Proof. destruct ij. intros []%pairs_below [<- | [<- | [<- | []]]]; auto using best_below. Qed.

(* M draws of each candidate give three masses on each set to within μ. *)
Lemma accurate_masses : probably (delta - spare) candidate_masses (fun candidate =>
  forall ij, In ij l -> forall k, In k [fst ij; snd ij; best] ->
    Rabs (candidate k (set ij) - mass_under (H k) (set ij)) <= mu sets delta).
Proof.
  pose proof (length_positive _ some_pair) as Sets. fold sets in Sets. pose proof (delta_range Valid) as Delta.
  unfold candidate_masses, spare, left_of, mu. destruct masses as [| M].
  - apply (always_probably Valid); [lra |]. intros ij _ k _. split_Rabs; lra.
  - replace (delta - _) with (sets * (INR 3 * (delta / 4 / (3 * sets)))) by (simpl; field; lra).
    apply (probably_all Valid). intros ij Pair. apply (probably_all Valid [_; _; _]). intros k K%(named_below _ _ Pair).
    eapply (probably_then Valid); [| intros draws Near; exact Near].
    apply (probably_in_its_place Valid _ [] (fun xs => Rabs (share xs (set ij) - mass_under (H k) (set ij)) <= _)); [easy |].
    replace (mass_under _ _) with (expect (DrawFrom k Finish) (one_on (set ij))) by (simpl; now rewrite Nat.mod_small).
    apply (frequency_is_near Valid (DrawFrom k Finish)); lia || lra.
Qed.

Theorem accurate_pairs part : 0 < part <= 1 -> probably (delta - (1 - part) * spare) oracle (fun gaps =>
  forall i j, In (i, j) l -> is_accurate gaps (error_of sets part (INR s) delta) (sigma_of sets delta) i j).
Proof.
  intros Part. pose proof (length_positive _ some_pair) as Sets. fold sets in Sets.
  pose proof spare_range as Spare. pose proof (delta_range Valid) as Delta.
  apply (probably_go_on Valid _ (sets * (part * spare / sets)) _ _ _ _ _ accurate_masses); [| left; positive | right; field; lra].
  intros candidate Masses. eapply (probably_then Valid).
  { apply (probably_all Valid l). intros ij _.
    apply (frequency_is_near Valid (Sample Finish) (set ij)); auto using some_samples. nra. }
  intros xs Shares i j Pair. specialize (Shares _ Pair). specialize (Masses _ Pair).
  unfold set in *. cbn [fst snd] in *.
  change (expect (Sample Finish) ?f) with (P f) in Shares.
  unfold is_accurate, distance, gaps_of, error_of, sigma_of. fold spare. on_reals. split.
  - intros k K. specialize (Masses k K). apply (named_below _ _ Pair), (candidate_valid Valid) in K.
    pose proof (test_within_TV_to Valid _ (one_on (scheffe H i j)) K (one_on_range _)) as Within.
    change (under (H k) (one_on (scheffe H i j))) with (mass_under (H k) (scheffe H i j)) in Within. split_Rabs; lra.
  - destruct (pairs_below _ _ Pair) as [I J]. rewrite scheffe_attains, absolute_Rabs by assumption.
    pose proof (Masses i ltac:(simpl; auto)). pose proof (Masses j ltac:(simpl; auto)). split_Rabs; lra.
Qed.
End Pairs.

Section Consistent.
Context {gaps : nat -> nat -> nat -> R} (Consistent : is_consistent gaps).

Lemma distance_sym i j : (i < n)%nat -> (j < n)%nat -> distance gaps i j = distance gaps j i.
Proof.
  intros I J. destruct (Nat.eq_dec i j) as [-> | Different]; [reflexivity |]. unfold distance.
  rewrite (proj2 (Consistent i i j I)), (proj2 (Consistent j i j J)) by assumption. f_equal. on_reals. lra.
Qed.

Lemma distance_within_semi_distances i j : (i < n)%nat -> (j < n)%nat ->
  distance gaps i j <= w_hat gaps i j + w_hat gaps j i.
Proof.
  intros I J. unfold distance, w_hat. on_reals. rewrite !absolute_Rabs. compare_all; try lia.
  - subst. split_Rabs; lra.
  - rewrite (proj2 (Consistent i i j I)) by assumption. split_Rabs; lra.
Qed.

Lemma accurate_sym bound slack i j : (i < n)%nat -> (j < n)%nat -> i <> j ->
  is_accurate gaps bound slack i j -> is_accurate gaps bound slack j i.
Proof.
  intros I J Different [Gaps Apart]. split; [| now rewrite TV_between_sym, distance_sym].
  intros k K. assert (Below : (k < n)%nat) by (destruct K as [<- | [<- | [<- | []]]]; auto using best_below).
  rewrite (proj2 (Consistent k i j Below) Different), Rabs_Ropp. apply Gaps. simpl in *. tauto.
Qed.
End Consistent.
End Task.
