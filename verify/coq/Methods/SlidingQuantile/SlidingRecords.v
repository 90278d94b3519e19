(* Whatever the rounds draw, their records are sound. So only the last draw can spoil the answer. *)

From Proofs Require Export WellFormed SlidingRound.

(* What holds on every path holds with probability 1. *)
Lemma surely_when_safely {A} (coins : Chance A) p : safely coins p -> surely coins p.
Proof.
  intros Safe f g Each. induction coins as [a | k chances next IH]; [now apply Each |].
  destruct Safe as [Chances Next]. destruct (E_draw_cases k chances) as [[_ Eq] | [Not _]]; [| easy].
  rewrite !Eq. apply sum_le. intros x X%in_below. apply Rmult_le_compat_l; [now apply Chances | auto].
Qed.

Section Records.
Variables (n K m : nat) (w distance : nat -> nat -> R).
Hypothesis K_range : (1 <= K <= m)%nat.
Hypothesis some_candidate : (1 <= n)%nat.

Local Notation answer := (answer w distance).
Local Notation slot_of := (slot_of n w).
Let risk := (INR K - 1) / INR m.
Let highest_into j := largest (below n) (fun u => w u j).

Lemma safely_then {A B} (first : Program R A) (rest : A -> Program R B) p q :
  safely (answer first) p -> (forall a, p a -> safely (answer (rest a)) q) ->
  safely (answer (chain first rest)) q.
Proof. rewrite answer_chain. apply safely_bind. Qed.

(** The slots always hold survivors *)

Let is_slot V slot := exists j, In j V /\ slot = slot_of j.
Let is_sample t V slots := exists sample, slots = map slot_of sample /\ length sample = t /\ incl sample V.

(* A new slot holds a survivor. *)
Lemma safely_draw_slot V : V <> [] -> safely (answer (draw_slot n V)) (is_slot V).
Proof.
  intros Some. eapply safely_then; [rewrite answer_free; now apply safely_choice |].
  intros j J. rewrite (gives_answer _ _ _ _ _ _ (gives_fill n w distance j)). now exists j.
Qed.

(* A list of such slots is that of a sample. *)
Lemma safely_slots {A} (l : list A) step V :
  (forall x, In x l -> safely (answer (step x)) (is_slot V)) ->
  safely (answer (each l step)) (is_sample (length l) V).
Proof.
  induction l as [| x l IH]; intros Each; [now exists [] |].
  eapply safely_then; [apply Each; now left |]. intros ? (j & J & ->).
  eapply safely_then; [apply IH; auto with datatypes |]. intros ? (sample & -> & Length & Inside).
  exists (j :: sample). repeat split; [simpl; lia | now apply incl_cons].
Qed.

(* A slot that is kept holds one that passed the test. *)
Lemma safely_refill u j V sample : (u < n)%nat -> incl sample V -> left_by w u j V <> [] ->
  safely (answer (refill_slots n u (w u j) (left_by w u j V) (map slot_of sample)))
    (is_sample (length sample) (left_by w u j V)).
Proof.
  intros U Inside Some. rewrite <- (map_length slot_of sample).
  apply safely_slots. intros ? (k & <- & Held)%in_map_iff.
  rewrite entry_of by assumption. fold (dies w u j k). destruct (dies w u j k) eqn:Fate.
  - now apply safely_draw_slot.
  - exists k. split; [| reflexivity]. apply filter_In. rewrite Fate. auto.
Qed.

(** The records *)

(* No candidate is above the record's level on more than a share [risk] of its members. *)
Let is_sound (record : R * list nat) := snd record <> [] /\ incl (snd record) (below n) /\
  forall v, (v < n)%nat -> share (snd record) (fun k => less (fst record) (w v k)) <= risk.

(* All records are sound, and for each j of V some level is at most Ŵ(j). *)
Let account_for V records := Forall is_sound records /\
  forall j, In j V -> exists record, In record records /\ fst record <= highest_into j.

Lemma below_highest u j : (u < n)%nat -> w u j <= highest_into j.
Proof. intros U. now apply (largest_above _ (fun u => w u j)), in_below. Qed.

(* No candidate is above Ŵ(j) on j. *)
Lemma last_record_is_sound j : In j (below n) -> is_sound (record_of n w j).
Proof.
  intros J. pose proof (INR_positive K (proj1 K_range)). repeat split.
  - easy.
  - now intros k [<- | []].
  - intros v V. rewrite share_of_none.
    + apply div_nonneg; [lra | apply pos_INR].
    + intros k [<- | []]. now apply less_false, below_highest.
Qed.

(* The last survivors account for themselves. *)
Lemma safely_last V : incl V (below n) -> safely (answer (last_records n V)) (account_for V).
Proof.
  intros Inside. rewrite (gives_answer _ _ _ _ _ _ (gives_last n w distance V)). split.
  - apply Forall_map, Forall_forall. auto using last_record_is_sound.
  - intros j J. exists (record_of n w j). split; [now apply in_map | apply Rle_refl].
Qed.

(* Fewer than K of the m slots are a share [risk] at most. *)
Lemma round_is_sound a sample : length sample = m -> incl sample (below n) ->
  (forall v, (v < n)%nat -> (how_many (fun k => less a (w v k)) sample < K)%nat) -> is_sound (a, sample).
Proof.
  intros Length Inside Few. repeat split; cbn [fst snd].
  - intros ->. simpl in Length. lia.
  - assumption.
  - intros v Fewer%Few%le_INR. rewrite S_INR in Fewer. unfold share, how_many in *. on_reals.
    pose proof (INR_positive m ltac:(lia)). rewrite Length.
    apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat |]; lra.
Qed.

(* A round accounts for all that it removes. *)
Lemma round_accounts u j V sample later : (u < n)%nat -> is_sound (w u j, sample) ->
  account_for (left_by w u j V) later -> account_for V ((w u j, sample) :: later).
Proof.
  intros U Sound [All Later]. split; [now constructor |]. intros k Survivor.
  destruct (dies w u j k) eqn:Fate.
  - exists (w u j, sample). split; [now left |].
    apply at_most_true in Fate. now apply (Rle_trans _ _ _ Fate), below_highest.
  - destruct (Later k) as (record & ? & ?); [apply filter_In; now rewrite Fate |].
    exists record. auto with datatypes.
Qed.

(* A round removes the j of its level, so the loop ends before its count does. *)
Lemma round_removes u j V : In j V -> (length (left_by w u j V) < length V)%nat.
Proof. intros J. apply (filter_shorter _ _ j J), negb_false_iff, at_most_true, Rle_refl. Qed.

(* The rounds account for all survivors. *)
Lemma safely_slide r : forall V slots, incl V (below n) -> (length V <= r)%nat -> is_sample m V slots ->
  safely (answer (slide n K m r V slots)) (account_for V).
Proof.
  induction r as [| r IH]; intros V ? Inside Enough (sample & -> & Length & Drawn).
  { destruct V; [now split | easy]. }
  destruct (pivot_spec n w K sample) as (u & j & U & J & Pivot & _ & Few); [lia .. |].
  cbn [slide]. rewrite Pivot, held_in_slots, answer_chain.
  rewrite (gives_answer _ _ _ _ _ _ (gives_kept w distance u j V)). cbn [bind].
  assert (Left : incl (left_by w u j V) (below n)) by exact (incl_tran (incl_filter _ _) Inside).
  apply safely_then with (p := account_for (left_by w u j V)).
  - destruct (Nat.leb_spec (length (left_by w u j V)) m) as [Short | Long]; [now apply safely_last |].
    eapply safely_then; [apply safely_refill; try assumption; intros None; now rewrite None in Long |].
    rewrite Length. intros slots Sample. pose proof (round_removes u j V (Drawn j J)).
    apply IH; [assumption | lia | assumption].
  - intros later. apply round_accounts; [assumption |].
    apply round_is_sound; [assumption | exact (incl_tran Drawn Inside) | assumption].
Qed.

(** The answer *)

Let all_records : Program R _ :=
  if n <=? m then last_records n (below n)
  else slots <~ each (below m) (fun _ => draw_slot n (below n)); slide n K m n (below n) slots.

(* So the records account for all candidates, with or without rounds. *)
Lemma safely_all_records : safely (answer all_records) (account_for (below n)).
Proof.
  unfold all_records. destruct (n <=? m); [apply safely_last, incl_refl |].
  eapply safely_then; [apply safely_slots; intros; now apply safely_draw_slot, below_nonempty |].
  rewrite below_length. intros slots. apply safely_slide; [apply incl_refl | now rewrite below_length].
Qed.

(* The lowest record is sound, and its level is at most every Ŵ. *)
Lemma lowest_record records j : account_for (below n) records -> (j < n)%nat ->
  let lowest := first_least (0, []) records fst in is_sound lowest /\ fst lowest <= highest_into j.
Proof.
  intros [All Covered] (record & Record & Low)%in_below%Covered.
  destruct (first_least_spec (0, []) records fst (member_nonempty _ _ Record)) as [Chosen Least].
  rewrite Forall_forall in All. split; [auto |]. apply Rle_trans with (2 := Low). auto.
Qed.

(* The last draw too is from a list that is not empty. *)
Theorem sliding_well_formed : well_formed (answer (sliding_with n K m)).
Proof.
  apply safely_well_formed with (p := fun _ => True), (safely_then _ _ _ _ safely_all_records).
  intros records Account. destruct (lowest_record records O Account some_candidate) as [[Some _] _].
  rewrite answer_free. eapply safely_weaken; [now apply safely_choice | easy].
Qed.

(* For any fixed candidate, the answer j is likely to have ŵ(star→j) ≤ Ŵ(star). *)
Theorem sliding_spares star : (star < n)%nat ->
  likely risk (answer (sliding_with n K m)) (fun j => (j < n)%nat /\ w star j <= highest_into star).
Proof.
  intros Star. unfold sliding_with. rewrite answer_chain.
  apply (likely_after _ _ _ _ _ (surely_when_safely _ _ safely_all_records)). intros records Account.
  destruct (lowest_record records star Account Star) as [(Some & Inside & Few) Low].
  rewrite answer_free. on_reals. set (lowest := first_least _ records _) in *.
  apply (likely_given risk _ _ (fun j => w star j <= fst lowest) _ _ (surely_choice O _ Some)).
  - apply Rle_trans with (2 := Few star Star). rewrite <- (Pr_choice O) by assumption.
    apply Pr_le. intros j Above. apply less_true. lra.
  - apply Rle_refl.
  - intros j J%Inside%in_below Spared. split; [assumption | lra].
Qed.
End Records.
