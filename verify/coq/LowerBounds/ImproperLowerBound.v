(* No output at all beats 2. An output that is nearer to the truth than the uniform distribution
   is, gives away the right candidate; and the samples do not tell which that is. *)

From Proofs Require Export LowerBounds.

(* A method's coins keep a guess a guess. *)
Lemma mean_is_guess {A} few (method : list nat -> Chance A) (belief : A -> nat -> R) :
  (forall a i, 0 <= belief a i) -> (forall a, sum (below few) (belief a) <= 1) ->
  is_guess few (fun xs i => E (method xs) (fun a => belief a i)).
Proof.
  intros Nonneg Total xs. split.
  - intros i _. now apply E_at_least.
  - rewrite <- E_sum. apply E_at_most, Total.
Qed.

Section Instance.
Variables (m k ell t : nat).
Hypothesis several : (2 <= m)%nat.
Hypothesis some_block : (1 <= k)%nat.
Hypothesis two_places : (2 <= ell)%nat.

Let points := size m k ell.
Let far := 1 / (INR m * INR ell).
Let shared := INR t * INR t / INR (blocks m k).
Let run {A} i specials (method : list nat -> Chance A) :=
  xs <- independent t (draw points (truth_of m k ell i specials)); method xs.

(* The spec's Δ is positive. *)
Lemma far_positive : 0 < far.
Proof.
  pose proof (INR_at_least_two _ several). pose proof (INR_at_least_two _ two_places).
  unfold far. positive.
Qed.

(* How far Q departs from the uniform distribution on the points that candidate j owns. *)
Definition departure (Q : nat -> R) j :=
  sum (below points) (fun x => if j =? owner k ell x then Rabs (Q x - 1 / INR points) / 2 else 0).

(* A departure is a sum of distances. *)
Lemma departure_nonneg Q j : 0 <= departure Q j.
Proof.
  apply sum_nonneg. intros x _. destruct (j =? _); [| lra].
  apply div_nonneg; [apply Rabs_pos | lra].
Qed.

(* A departure helps at most by its size on the right candidate's points, and elsewhere it costs. *)
Lemma distance_by_departure i specials Q : (i < m)%nat ->
  far + sum (below m) (departure Q) - 2 * departure Q i <= TV points (truth_of m k ell i specials) Q.
Proof.
  intros I. unfold far.
  rewrite <- (distance_to_uniform m k ell) with (i := i) (specials := specials) by lia.
  unfold departure. rewrite sum_swap, !TV_eq, <- !sum_div, <- sum_scale, <- sum_add, <- sum_minus.
  apply sum_le. intros x X%in_below%owner_below; [| lia ..].
  rewrite (sum_below_point _ _ (fun _ => _)) by assumption. fold points. compare_all.
  - split_Rabs; lra.
  - rewrite truth_elsewhere by auto. fold points. split_Rabs; lra.
Qed.

(* Two departures are no more than all together. *)
Lemma two_within_all Q i j : (i < m)%nat -> (j < m)%nat -> i <> j ->
  departure Q i + departure Q j <= sum (below m) (departure Q).
Proof.
  intros I%in_below J%in_below Different. rewrite (sum_split _ i) by auto using below_distinct.
  apply Rplus_le_compat_l. eapply Rle_trans; [| apply sum_member with (2 := J)].
  - cbv beta. compare_all; [lia | lra].
  - intros y _. compare_all; [lra | apply departure_nonneg].
Qed.

(** In probability *)

(* Q names the candidate on whose points most of its departure lies. *)
Definition names Q i := sum (below m) (departure Q) < 2 * departure Q i.

(* Two candidates cannot both have most of it. *)
Lemma names_at_most_one Q : sum (below m) (fun i => indicator (names Q i)) <= 1.
Proof.
  destruct (classic (exists i, (i < m)%nat /\ names Q i)) as [(i & I & Named) | None].
  - rewrite <- (sum_below_point m i (fun _ => 1) I). apply sum_le. intros j J%in_below.
    compare_all; decide_events; try lra.
    pose proof (two_within_all Q j i). unfold names in *. intuition lra.
  - rewrite (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |].
    intros i I%in_below. decide_events; [exfalso; eauto | reflexivity].
Qed.

(* For some truth, the output is rarely nearer than the uniform distribution. *)
Lemma rarely_nearer method : exists i specials, (i < m)%nat /\
  Pr (run i specials method) (fun Q => TV points (truth_of m k ell i specials) Q < far)
    <= 1 / INR m + shared.
Proof.
  set (guess xs i := E (method xs) (fun Q => indicator (names Q i))).
  destruct (some_truth_hides m k ell t m guess) as (i & specials & I & Hidden); try lia.
  { apply mean_is_guess; [intros; decide_events; lra | apply names_at_most_one]. }
  exists i, specials. split; [assumption |]. apply Rle_trans with (2 := Hidden).
  unfold run. rewrite Pr_as_E, E_bind. apply E_le. intros xs. apply Pr_le. intros Q Near.
  pose proof (distance_by_departure i specials Q I). unfold names. lra.
Qed.

(** On average *)

(* The belief in candidate 0 grows with the lead of its departure. Candidate 1 gets the rest. *)
Definition lead Q := Rmax 0 (Rmin 1 (1 / 2 + (departure Q 0 - departure Q 1) / (2 * far))).
Definition belief Q i := if i =? 0 then lead Q else 1 - lead Q.

(* The lead is clipped to [0, 1]. *)
Lemma belief_nonneg Q i : 0 <= belief Q i.
Proof. unfold belief, lead, Rmax, Rmin. compare_all; repeat destruct (Rle_dec _ _); lra. Qed.

(* Doubt in the right candidate costs distance. *)
Lemma distance_by_belief i specials Q : (i < 2)%nat ->
  2 * far * (1 - belief Q i) <= TV points (truth_of m k ell i specials) Q.
Proof.
  intros I. pose proof far_positive as Far.
  pose proof (distance_by_departure i specials Q ltac:(lia)) as Distance.
  pose proof (two_within_all Q 0 1 ltac:(lia) ltac:(lia) ltac:(lia)) as Two.
  pose proof (TV_nonneg points (truth_of m k ell i specials) Q) as Nonneg.
  unfold belief, lead. set (gain := (departure Q 0 - departure Q 1) / (2 * far)).
  assert (Gain : 2 * far * gain = departure Q 0 - departure Q 1) by (unfold gain; field; lra).
  destruct i as [| [| i]]; [| | lia]; cbn [Nat.eqb].
  all: unfold Rmax, Rmin; destruct (Rle_dec 1 _); destruct (Rle_dec 0 _); nra.
Qed.

(* For some truth, the output is on average almost as far as the uniform distribution. *)
Lemma far_on_average method : exists i specials, (i < m)%nat /\
  far * (1 - 2 * shared) <= E (run i specials method) (TV points (truth_of m k ell i specials)).
Proof.
  destruct (some_truth_hides m k ell t 2 (fun xs i => E (method xs) (fun Q => belief Q i)))
    as (i & specials & I & Hidden); try lia.
  { apply mean_is_guess; [apply belief_nonneg | intros Q; unfold belief; simpl; lra]. }
  exists i, specials. split; [lia |].
  apply Rle_trans with (2 := E_le _ _ _ (fun Q => distance_by_belief i specials Q I)).
  rewrite E_scale, E_minus, E_constant. unfold run. rewrite E_bind.
  fold points shared in Hidden. change (INR 2) with 2 in Hidden. pose proof far_positive. nra.
Qed.

(* The right candidate is the best one. *)
Lemma hard_task_OPT i specials : (i < m)%nat ->
  @OPT (hard_task m k ell t i specials) = 1 / (2 * INR m * (INR ell - 1)).
Proof.
  intros I. pose proof (INR_at_least_two _ several) as Many.
  pose proof (INR_at_least_two _ two_places) as Places.
  assert (Unit : 0 < unit_distance m ell) by (unfold unit_distance; positive).
  transitivity (unit_distance m ell * (1 + beta ell)); [| unfold unit_distance, beta; field; lra].
  apply Rle_antisym; [apply Rle_trans with (1 := smallest_le m _ i I) | unfold OPT, smallest].
  all: cbn [hard_task n d H P]; unfold candidate at 1.
  all: rewrite distance_to_tilted by (lia || apply only_distribution; try apply argmin_below; lia).
  all: unfold only at 1; compare_all; lia || lra.
Qed.
End Instance.

(* The number of blocks, as a real. *)
Lemma blocks_eq m k : INR (blocks m k) = 2 * INR m * INR k.
Proof. unfold blocks. rewrite !mult_INR. simpl. lra. Qed.

(* The hard instance has the stated sizes. *)
Theorem lower_bound_improper_sizes_holds : lower_bound_improper_sizes_statement.
Proof.
  intros m k ell t M K Ell T far seen has_sizes.
  assert (Sizes : forall i specials, (i < m)%nat -> has_sizes (hard_task m k ell t i specials)).
  { intros i specials I. split; [| now apply hard_task_OPT].
    cbn [d hard_task]. unfold size, blocks. lia. }
  pose proof (INR_at_least_two _ M) as Many. pose proof (INR_positive _ K) as Blocks.
  split; exists (size m k ell), (candidate m k ell); intros method.
  - destruct (rarely_nearer m k ell t M K Ell method) as (i & specials & I & Rarely).
    exists (truth_of m k ell i specials).
    split; [now apply hard_task_valid | split; [now apply Sizes |]].
    apply Rle_trans with (1 := Rarely). rewrite blocks_eq. right. unfold seen. field. lra.
  - destruct (far_on_average m k ell t M K Ell method) as (i & specials & I & Far).
    exists (truth_of m k ell i specials).
    split; [now apply hard_task_valid | split; [now apply Sizes |]].
    apply Rle_ge, Rle_trans with (2 := Far). rewrite blocks_eq.
    right. unfold far, seen. f_equal. field. lra.
Qed.

(* What defeats all methods in one sense defeats them in any weaker sense. *)
Lemma defeats_weaken {A} m t (beaten weaker : Table -> (list nat -> Chance A) -> Prop) :
  defeats_all m t beaten -> (forall task method, beaten task method -> weaker task method) ->
  defeats_all m t weaker.
Proof.
  intros (points & candidates & Defeats) Implies. exists points, candidates. intros method.
  destruct (Defeats method) as (truth & Valid & Beaten). exists truth. split; auto.
Qed.

(* With enough places in a block, C·OPT is below the distance of the uniform distribution. *)
Lemma enough_places m C : (2 <= m)%nat -> C < 2 ->
  exists ell, (2 <= ell)%nat /\ C * (1 / (2 * INR m * (INR ell - 1))) < 1 / (INR m * INR ell).
Proof.
  intros M%INR_at_least_two Factor.
  destruct (small_inverse ((2 - C) / 2)) as (others & Others & Flat); [lra |].
  exists (S others). split; [lia |]. rewrite S_INR. apply INR_positive in Others.
  apply lt_div_iff; [positive |].
  apply Rle_lt_trans with (C * (INR others + 1) / (2 * INR others)); [right; field; lra |].
  apply div_lt_iff; lra.
Qed.

(* With enough blocks, what the samples see is as little as we please. *)
Lemma little_is_seen m t slack : (1 <= m)%nat -> 0 < slack ->
  exists k, (1 <= k)%nat /\ INR t ^ 2 / (INR m * INR k) <= slack.
Proof.
  intros M Slack. destruct (enough_blocks m t (slack / 2) M) as (k & K & Rare); [lra |].
  exists k. split; [assumption |]. apply INR_positive in M, K. rewrite blocks_eq in Rare.
  apply Rle_trans with (2 * (INR t * INR t / (2 * INR m * INR k))); [right; field |]; lra.
Qed.

(* ℓ is chosen first, and ε is half of the room that it leaves. Then k grows with the samples. *)
Theorem lower_bound_improper_holds : lower_bound_improper_statement.
Proof.
  intros m C chance M [_ Factor] Above. destruct (enough_places m C M Factor) as (ell & Ell & Room).
  pose proof (far_positive m ell M Ell) as Far. pose proof (INR_at_least_two _ M) as Many.
  set (far := 1 / (INR m * INR ell)) in *. set (near := 1 / (2 * INR m * (INR ell - 1))) in *.
  set (margin := (far - C * near) / 2). assert (Margin : 0 < margin) by (unfold margin; lra).
  exists margin. split; [assumption |]. intros t T. split.
  - destruct (little_is_seen m t (chance - 1 / INR m)) as (k & K & Rare); [lia | lra |].
    apply defeats_weaken with (1 := proj1 (lower_bound_improper_sizes_holds m k ell t M K Ell T)).
    intros task method [[_ ->] Rarely]. fold far near in Rarely |- *.
    eapply Rle_lt_trans; [apply Pr_le | apply Rle_lt_trans with (1 := Rarely); lra].
    intros Q. unfold margin. lra.
  - destruct (little_is_seen m t (margin / (2 * far))) as (k & K & Rare); [lia | positive |].
    apply defeats_weaken with (1 := proj2 (lower_bound_improper_sizes_holds m k ell t M K Ell T)).
    intros task method [[_ ->] Mean]. fold far near in Mean |- *.
    apply (le_div_iff margin (2 * far)) in Rare; unfold margin in *; lra.
Qed.
