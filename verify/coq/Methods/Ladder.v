(* The ladder: its batches play single steps, and at most n steps have a bad champion on average. *)

From Spec Require Export FurtherStatements.
From Proofs Require Export Accuracy GraphQueries.

Section Steps.
Variables (size : nat) (w distance : nat -> nat -> R) (b : R).

Definition after_challenge champion u := if edge w b u champion then u else champion.

(* The mean of f on the champion, after so many single steps. *)
Fixpoint after_steps (f : nat -> R) steps champion :=
  match steps with
  | O => f champion
  | S later => E (uniform size) (fun u => after_steps f later (after_challenge champion u))
  end.

Definition after_batch champion steps challengers :=
  takeover challengers (map (fun u => edge w b u champion) challengers) steps.

(* The challengers that come after a takeover change nothing. *)
Lemma batch_plays_steps f champion t : forall steps, (t <= steps)%nat ->
  E (independent t (uniform size)) (fun challengers =>
    let (found, rest) := after_batch champion steps challengers in
    after_steps f rest (match found with Some u => u | None => champion end)) = after_steps f steps champion.
Proof.
  induction t as [| t IH]; intros steps Few; [reflexivity |]. destruct steps as [| steps]; [lia |].
  rewrite E_independent_S. cbn [after_steps]. apply E_ext. intros u.
  unfold after_batch, after_challenge. cbn [map takeover pred].
  destruct (edge w b u champion); [apply E_constant | apply IH; lia].
Qed.

(* A batch that is not empty plays a step. *)
Lemma batch_advances champion challengers : forall steps,
  (snd (after_batch champion steps challengers) <= if challengers then steps else pred steps)%nat.
Proof.
  induction challengers as [| u later IH]; intros steps; [reflexivity |].
  unfold after_batch in *. cbn [map takeover]. destruct (edge w b u champion); [reflexivity |].
  specialize (IH (pred steps)). destruct later; lia.
Qed.

(* So the batches leave the law of the champion as it is. *)
Lemma climb_plays_steps cap f batches : forall steps batch champion, (steps <= batches)%nat ->
  E (answer w distance (climb size cap b batches steps batch champion)) f = after_steps f steps champion.
Proof.
  induction batches as [| batches IH]; intros [| steps] batch champion Few; try reflexivity; [lia |].
  cbn [climb]. rewrite answer_chain, answer_free, E_bind.
  rewrite <- (batch_plays_steps f champion (Nat.min (Pos.to_nat batch) (S steps))) by lia.
  apply (surely_ext _ _ _ _ (surely_length _ _)). intros challengers Length.
  erewrite answer_chain, gives_answer by (apply gives_each; intros; apply gives_ask_edge).
  cbn [bind]. fold (after_batch champion (S steps) challengers).
  assert (Fewer : (snd (after_batch champion (S steps) challengers) <= steps)%nat).
  { pose proof (batch_advances champion challengers (S steps)). destruct challengers; [cbn [length] in Length; lia | easy]. }
  destruct (after_batch _ _ _) as [[u |] rest]; cbn [snd] in Fewer; apply IH; lia.
Qed.

(** A source deposes a bad champion with probability 1/n, and then never loses. *)

Variable source : nat.
Hypotheses (Inside : (source < size)%nat) (Source : is_source size w b source).

Definition is_spared j := (j < size)%nat /\ w source j <= b.
Let bad j := indicator (~ is_spared j).
Let waiting j := if j =? source then 0 else 1.

(* A step with a bad champion is paid for by the chance that the source takes over. *)
Lemma bad_step_is_paid champion : (champion < size)%nat ->
  bad champion + sum (below size) (fun u => waiting (after_challenge champion u)) <= INR size * waiting champion.
Proof.
  intros Champion. rewrite <- (sum_below_point size source (fun _ => bad champion) Inside).
  rewrite <- sum_add, <- sum_below_constant. apply sum_le. intros u U%in_below. pose proof (Source u U).
  unfold bad, waiting, after_challenge, edge, is_spared.
  destruct (less_spec b (w u champion)); compare_all; subst; decide_events; intuition lra.
Qed.

(* However many steps are played, at most n of them are bad on average. *)
Lemma few_bad_steps steps : forall champion, (champion < size)%nat ->
  sum (below steps) (fun k => after_steps bad k champion) <= INR size * waiting champion.
Proof.
  assert (Size : 1 <= INR size) by (apply INR_positive; lia).
  induction steps as [| steps IH]; intros champion Champion.
  - unfold waiting. cbn [below seq]. rewrite sum_nil. compare_all; lra.
  - apply Rle_trans with (2 := bad_step_is_paid champion Champion).
    unfold below at 1. cbn [seq]. rewrite <- seq_shift, sum_cons, sum_map. cbn [after_steps].
    apply Rplus_le_compat_l. rewrite <- E_sum, E_uniform, <- sum_div by lia.
    apply sum_le. intros u U%in_below. apply div_le_iff; [lra |]. rewrite Rmult_comm.
    apply IH. unfold after_challenge. now destruct (edge w b u champion).
Qed.

(* So a random one of n/ζ steps is bad with probability at most ζ. *)
Lemma random_step_is_spared cap risk : 0 < risk ->
  likely risk (steps <- uniform (round_up (INR size / risk)); answer w distance (climb size cap b steps steps 1%positive O)) is_spared.
Proof.
  intros Risk. assert (Size : 1 <= INR size) by (apply INR_positive; lia).
  pose proof (round_up_above (INR size / risk)) as Many%div_le_iff; [| assumption].
  set (count := round_up _) in *. assert (Count : 0 < INR count) by nra.
  unfold likely. rewrite Pr_as_E, E_bind, (E_ext _ _ (fun k => after_steps bad k O)) by (intros; now apply climb_plays_steps).
  rewrite E_uniform by now apply (INR_lt 0). apply div_le_iff; [assumption |].
  apply Rle_trans with (1 := few_bad_steps count O ltac:(lia)). unfold waiting. compare_all; lra.
Qed.

(* The check of the bound never rules the source out. *)
Lemma check_passes scans : 0 <= b -> exists found first rest,
  answer w distance (ask_exact_search size b scans (below size)) = Return (found, first :: rest).
Proof.
  intros Threshold. assert (Some : (1 <= size)%nat) by lia.
  destruct (gives_exact_search size w distance b Some scans (below size)) as (c & ->%gives_answer & _);
    [apply incl_refl | now rewrite below_length |].
  pose proof (search_spares_sources size w b Some scans (below size) (fun _ => 0) source (incl_refl _)) as Spares.
  destruct (exact_search _ _ _ _ _ _) as [found [| first rest]]; [| eauto].
  now destruct Spares; rewrite ?in_below.
Qed.
End Steps.

Lemma ladder_spares size w distance cap bound error risk scans source :
  (source < size)%nat -> is_source size w (bound + error) source -> 0 <= bound + error -> 0 < risk ->
  likely risk (answer w distance (ladder size cap bound error risk scans))
    (fun chosen => exists j, chosen = Some j /\ is_spared size w (bound + error) source j).
Proof.
  intros Inside Source Threshold Risk. unfold ladder. on_reals. rewrite answer_chain.
  destruct (check_passes size w distance _ source Inside Source scans Threshold) as (found & first & rest & ->).
  apply Rle_trans with (2 := random_step_is_spared size w distance _ source Inside Source cap risk Risk).
  cbn [bind snd]. rewrite answer_chain, answer_free, !Pr_as_E, !E_bind. apply E_le. intros steps.
  rewrite answer_chain, E_bind. apply E_le. intros j. cbn [answer E].
  destruct (classic (is_spared size w (bound + error) source j)); decide_events; try lra; exfalso; eauto.
Qed.

Theorem ladder_holds : ladder_statement.
Proof.
  intros task masses cap bound scans Valid Bound. pose proof (spare_range Valid) as Spare.
  apply (answers_by_oracle Valid _ _ (1 / 2)); [lra |]. intros gaps Oracle.
  eapply likely_weaken; [apply ladder_spares with (source := best) | lra |].
  - now apply best_below.
  - intros u U. pose proof (into_the_best Oracle u U). lra.
  - pose proof (OPT_nonneg Valid). assert (0 <= e (1 / 2)) by apply terms_nonneg. lra.
  - lra.
  - intros chosen (j & -> & J & Spared). exists j. pose proof (spared_is_near Valid Oracle j J).
    repeat split; [assumption | spell_out; lra | apply (oracle_bounds_opt Valid _ _ _ Oracle)].
Qed.
