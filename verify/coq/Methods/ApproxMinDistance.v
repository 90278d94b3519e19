(* Buckets and prompters. The search rarely stops while the best candidate lifts much of the bucket. *)

From Spec Require Export FurtherStatements.
From Proofs Require Export AllPairs Chernoff.

(** The queue *)

(* Only the prompter leaves the queue. *)
Lemma queue_after_spec u queue : In u queue -> forall ahead,
  S (length (queue_after u ahead queue)) = (length ahead + length queue)%nat /\
  forall i, (In i (queue_after u ahead queue) -> In i (ahead ++ queue)) /\
            (In i (ahead ++ queue) -> i = u \/ In i (queue_after u ahead queue)).
Proof.
  induction queue as [| first rest IH]; [easy |]. intros Member ahead. cbn [queue_after].
  destruct (Nat.eqb_spec first u) as [-> | Other].
  - split; [rewrite app_length; simpl; lia |]. intros i. rewrite !in_app_iff. simpl. intuition.
  - destruct Member as [Same | Later]; [easy |]. specialize (IH Later (ahead ++ [first])).
    now rewrite app_length, <- Nat.add_assoc, <- app_assoc in IH.
Qed.

Section Rounds.
Variables (size : nat) (w apart : nat -> nat -> R) (width risk batch : R) (patience best : nat) (top : R).
Hypothesis width_positive : 0 < width.
Hypothesis risk_range : 0 < risk < 1.
Hypothesis best_below : (best < size)%nat.
Hypothesis top_nonneg : 0 <= top.
Hypothesis top_bounds : forall i, (i < size)%nat -> w i best <= top.
Local Notation answer := (answer w apart).
Local Notation members := (lowest_bucket size width).

(** Buckets *)

(* A bucket holds its values. Those below 0 lie in the first. *)
Lemma bucket_spec value : let k := INR (bucket width value) in
  value / width < k + 1 /\ (k = 0 \/ k <= value / width).
Proof.
  unfold bucket. on_reals. set (x := value / width). pose proof (round_up_above x).
  assert (Near : round_up x = O \/ INR (round_up x) < x + 1).
  { destruct (Rle_dec 0 x); [right; now apply round_up_bounds | left]. destruct (archimed (- x)).
    assert (0 < up (- x))%Z by (apply lt_IZR; lra). unfold round_up. lia. }
  compare_all; [lra |]. destruct (round_up x) as [| k]; cbn [pred]; [simpl in *; lra |].
  rewrite S_INR in *. destruct Near; [easy | lra].
Qed.

(* What is not lifted above the lowest bound is within a bucket's width of [top]. *)
Lemma unlifted_is_low (bounds : nat -> R) value : bounds best <= top ->
  is_lifted width (smallest (below size) bounds) value = false -> value <= top + width.
Proof.
  intros Low. pose proof (smallest_le size bounds best best_below). set (lowest := smallest _ _) in *.
  intros Same%Nat.ltb_ge%le_INR. destruct (bucket_spec value) as [Under%div_lt_iff _]; [| assumption].
  destruct (bucket_spec lowest) as [_ [First | Over%le_div_iff]]; nra.
Qed.

Lemma in_members (bounds : nat -> R) j : In j (members bounds) <->
  (j < size)%nat /\ is_lifted width (smallest (below size) bounds) (bounds j) = false.
Proof. unfold lowest_bucket. now rewrite filter_In, in_below, negb_true_iff. Qed.

(* The final draw from these candidates rarely meets one that the best candidate exposes. *)
Definition is_exposed j := less (top + width) (w best j).
Definition is_settled l := l <> [] /\ incl l (below size) /\ share l is_exposed <= risk / 2.

Lemma members_settled (bounds : nat -> R) :
  share (members bounds) is_exposed <= risk / 2 -> is_settled (members bounds).
Proof.
  intros Few. repeat split; [| apply incl_filter | assumption].
  apply (member_nonempty (argmin (below size) bounds)), in_members.
  split; [apply argmin_below; lia | apply Nat.ltb_irrefl].
Qed.

(* Once the bounds hold the best candidate's semi-distances, it exposes no member. *)
Definition is_applied (bounds : nat -> R) := forall j, (j < size)%nat -> w best j <= bounds j.

Lemma applied_settles bounds : bounds best <= top -> is_applied bounds -> is_settled (members bounds).
Proof.
  intros Low Applied. apply members_settled. rewrite share_of_none; [lra |].
  intros j [J%Applied Member%unlifted_is_low]%in_members; [| assumption]. apply less_false. lra.
Qed.

(* So the method ends well if its patience runs out. *)
Lemma all_pairs_settle : is_settled (members (max_semi_distance size (kept w apart size Query))).
Proof.
  apply applied_settles.
  - apply largest_le; [assumption |]. intros i I%in_below. rewrite kept_semi_distances; auto.
  - intros j J. rewrite <- (kept_semi_distances w apart size) by assumption.
    now apply (largest_above _ (fun i => kept w apart size Query i j)), in_below.
Qed.

(** The search for a prompter *)

Definition prompts lowest tried i := at_most (risk / 4) (share tried (fun j => is_lifted width lowest (w i j))).

Lemma answer_row i l : answer (each l (ask i)) = Return (map (w i) l).
Proof. eapply (gives_answer _ _ every_question), gives_each with (c := 1%nat). now intros j _. Qed.

Lemma answer_prompters lowest tried asked :
  answer (those asked (is_prompter width risk lowest tried)) = Return (filter (prompts lowest tried) asked).
Proof.
  eapply (gives_answer _ _ every_question), gives_then.
  - apply gives_each with (value := prompts lowest tried). intros i _. eapply gives_then.
    + apply gives_each with (value := w i) (c := 1%nat). now intros j _.
    + unfold prompts. now rewrite !share_as_sum, sum_map, map_length.
  - induction asked as [| i l IH]; [reflexivity |]. cbn [map combine filter snd].
    destruct (prompts lowest tried i); cbn [map fst]; congruence.
Qed.

(* Whatever the sizes of the batches, it gives up only if the queue has no prompter. *)
Lemma find_prompter_spec lowest tried batches : forall count queue, (length queue <= batches)%nat ->
  surely (answer (find_prompter width risk batch batches count lowest tried queue)) (fun found =>
    match fst found with Some u => In u queue | None => forall i, In i queue -> prompts lowest tried i = false end).
Proof.
  induction batches as [| batches IH]; intros count [| first rest] Enough; try now apply surely_return.
  cbn [find_prompter]. rewrite answer_chain, answer_prompters. cbn [bind].
  set (asked := first :: firstn _ _). set (later := skipn _ _).
  replace (first :: rest) with (asked ++ later) in * by apply (f_equal (cons first)), firstn_skipn.
  pose proof (fun i => filter_In (prompts lowest tried) i asked) as Prompters.
  destruct (filter _ asked) as [| u others].
  - rewrite answer_chain. eapply surely_bind; [apply IH; rewrite app_length in Enough; simpl in Enough; lia |].
    intros [[u |] seen] Found; apply surely_return; cbn [fst] in *; [auto using in_or_app |].
    intros i [Asked | Later]%in_app_or; [| auto]. apply not_true_is_false. intros Prompts. now apply (Prompters i).
  - apply surely_return, in_or_app. left. apply Prompters. now left.
Qed.

(** The rounds *)

Let missed := risk / (2 * INR size).

Lemma missed_positive : 0 < missed.
Proof. pose proof (INR_positive size ltac:(lia)). unfold missed. positive. Qed.

(* By Chernoff's bound, the best candidate rarely fails to prompt while it exposes a share ζ/2. *)
Lemma rarely_missed (bounds : nat -> R) : bounds best <= top ->
  likely missed (sample_of (members bounds) (16 / risk) (2 * INR size / risk)) (fun tried =>
    prompts (smallest (below size) bounds) tried best = false -> is_settled (members bounds)).
Proof.
  intros Low. pose proof missed_positive. pose proof (INR_positive size ltac:(lia)).
  destruct (Rle_dec (share (members bounds) is_exposed) (risk / 2)) as [Few | Many].
  { apply surely_likely; [lra |]. apply surely_always. auto using members_settled. }
  eapply likely_weaken; [apply (sampled_share _ is_exposed _ _ (risk / 2) (1 / 2)) | |]; try lra.
  - apply lt_div_iff; lra.
  - right. field. lra.
  - right. unfold missed. field. lra.
  - intros tried Seen Fails%at_most_false. exfalso. revert Fails. apply Rle_not_lt.
    apply Rle_trans with (share tried is_exposed); [lra |]. apply share_le. intros j _ High%less_true.
    apply not_false_is_true. intros Unlifted%unlifted_is_low; [lra | assumption].
Qed.

(* The best candidate's bound stays low, and it waits in the queue until it has been applied. *)
Definition is_sound (bounds : nat -> R) queue :=
  bounds best <= top /\ incl queue (below size) /\ (In best queue \/ is_applied bounds).

Lemma prompter_keeps_sound bounds queue u : is_sound bounds queue -> In u queue ->
  is_sound (tabulate size (fun j => larger (bounds j) (nth j (map (w u) (below size)) 0))) (queue_after u [] queue).
Proof.
  intros (Low & Inside & Hope) Member. destruct (queue_after_spec u queue Member []) as [_ Stay].
  set (raised := tabulate _ _). assert (Raised : forall j, (j < size)%nat -> raised j = Rmax (bounds j) (w u j)).
  { intros j J. unfold raised. now rewrite tabulate_eq, nth_of_below, larger_Rmax. }
  repeat split.
  - rewrite Raised by assumption. apply Rmax_lub; [assumption |]. now apply top_bounds, in_below, Inside.
  - intros i I%Stay. auto.
  - destruct Hope as [Waits | Applied]; [destruct (proj2 (Stay best) Waits) as [Same | Still] |]; auto.
    + right. intros j J. rewrite Raised, Same by assumption. apply Rmax_r.
    + right. intros j J. rewrite Raised by assumption. apply Rle_trans with (2 := Rmax_l _ _). auto.
Qed.

(* Each round that can miss the best candidate shortens the queue. *)
Lemma likely_settled rounds : forall spent bounds queue, is_sound bounds queue -> (length queue < rounds)%nat ->
  likely (INR (length queue) * missed)
    (answer (settled_bucket size width risk batch patience rounds spent bounds queue)) is_settled.
Proof.
  pose proof missed_positive as Missed.
  assert (Nonneg : forall k, 0 <= INR k * missed) by (intros k; pose proof (pos_INR k); nra).
  induction rounds as [| rounds IH]; intros spent bounds queue Sound Enough; [lia |].
  pose proof Sound as (Low & _ & Hope). cbn [settled_bucket]. destruct (spent <? patience)%nat.
  2: { eapply likely_gives; [eapply gives_then; [apply (gives_all _ _ _ _ queries) | reflexivity] | auto |].
       apply all_pairs_settle. }
  rewrite answer_chain, answer_free. destruct (length queue) as [| left] eqn:Length.
  { apply length_zero_iff_nil in Length as ->. apply likely_after_any. intros tried.
    apply likely_return; [auto |]. destruct Hope; [easy | now apply applied_settles]. }
  apply (likely_bind _ (INR left * missed) _ _ _ _ _ (rarely_missed bounds Low)); [| auto | rewrite S_INR; lra].
  intros tried Stops. rewrite answer_chain. eapply likely_after; [apply find_prompter_spec; lia |].
  intros [[u |] asked] Found; cbn [fst] in *.
  - rewrite answer_chain, answer_row. cbn [bind]. destruct (queue_after_spec u queue Found []) as [Shorter _].
    replace left with (length (queue_after u [] queue)) in * by (simpl in Shorter; lia).
    apply IH; [now apply prompter_keeps_sound | lia].
  - apply likely_return; [auto |]. destruct Hope; auto using applied_settles.
Qed.

(* The rounds take one half of the risk, and the final draw the other. *)
Lemma approx_spares : likely risk (answer (approx_min_distance size width risk batch patience))
  (fun j => (j < size)%nat /\ w best j <= top + width).
Proof.
  pose proof (INR_positive size ltac:(lia)). unfold approx_min_distance. rewrite answer_chain.
  eapply (likely_bind _ (risk / 2)); [apply likely_settled | | lra |]; rewrite ?below_length.
  - repeat split; [assumption | apply incl_refl | left; now apply in_below].
  - lia.
  - intros l (Some & Inside & Few). rewrite answer_free.
    apply (likely_given (risk / 2) _ _ (fun j => w best j <= top + width) _ _ (surely_choice O _ Some)); [| lra |].
    + apply Rle_trans with (2 := Few). rewrite <- (Pr_choice O) by assumption.
      apply Pr_le. intros j Above. apply less_true. lra.
    + now intros j J%Inside%in_below Spared.
  - right. unfold missed. field. lra.
Qed.
End Rounds.

Theorem approx_min_distance_holds : approx_min_distance_statement.
Proof.
  intros task masses batch patience Valid. pose proof (delta_range Valid). pose proof (spare_range Valid).
  pose proof (e_positive Valid (1 / 3) ltac:(lra)). pose proof (OPT_nonneg Valid).
  apply (answers_by_oracle Valid _ _ (1 / 3)); [lra |]. intros gaps Oracle.
  eapply likely_weaken; [apply approx_spares with (best := best) (top := OPT + e (1 / 3)) | |]; try lra.
  - now apply best_below.
  - exact (into_the_best Oracle).
  - intros j [J Spared]. pose proof (spared_is_near Valid Oracle j J).
    repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.
