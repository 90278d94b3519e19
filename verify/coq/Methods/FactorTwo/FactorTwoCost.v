(* What the rounds and a try of the sampler use, whatever they are told. *)

From Proofs Require Export Using FactorTwoWeights.

Section Cost.
Context {X : Type} (n : nat) (c : R).
Hypothesis Share : 0 <= c < 1.

Lemma spends_toss chance : 0 <= chance <= 1 -> spends (X := X) n (flip (toss chance)) (fun _ => True) 0 0 0.
Proof.
  intros Coin%coin_distribution B rest a b d Rest. rewrite !Rplus_0_l. split; [exact Coin |]. intros. now apply Rest.
Qed.

Lemma spends_draw_by w : distribution n w -> spends (X := X) n (draw_by n w) (fun _ => True) 0 1 0.
Proof.
  intros Weights. eapply spends_more.
  { eapply spends_go_on; [now apply spends_flip |]. intros i I. apply spends_draw; [exact I |].
    intros z. now apply spends_finish. }
  all: lra.
Qed.

Lemma spends_kept_draw r : is_round n c r ->
  spends (X := X) n (kept_draw n r) (fun kept => forall z h, kept = Some (z, h) -> is_profile n h) 0 1 (INR n).
Proof.
  intros Played. eapply spends_more.
  { eapply spends_go_on; [apply spends_draw_by, Played |]. intros z _.
    eapply spends_go_on; [apply spends_densities_at |]. intros h Profile.
    eapply spends_go_on; [now apply spends_toss, (keep_chance_spec n c) |]. intros is_kept _.
    apply spends_finish. destruct is_kept; now intros ? ? [= _ <-]. }
  all: lra.
Qed.

(* Heads takes a sample, and tails a draw. Either asks for n densities. *)
Lemma two_rounds_use lambda t : 0 <= lambda < 1 -> forall unread ab past, are_weights n ab ->
  uses_at_most (X := X) n (two_rounds n c lambda t unread ab past) (INR unread) (INR t) (INR n * INR t).
Proof.
  intros Step. pose proof (pos_INR n) as N.
  assert (Stops : forall t unread (past : list (@Round R)),
    uses_at_most (X := X) n (Finish past) (INR unread) (INR t) (INR n * INR t)).
  { intros. repeat split; try apply Rmult_le_pos; apply pos_INR. }
  induction t as [| t IH]; intros [| fewer] ab past Weights; try apply Stops.
  pose proof (round_of_weights n c Share ab Weights) as Played. destruct (heads_spec n c Share _ Played) as (_ & _ & Heads).
  assert (Moved : forall sigma h, is_profile n h -> -1 <= sigma <= 1 -> are_weights n (moved n c lambda ab sigma h)).
  { intros. now apply moved_follows. }
  cbn [two_rounds]. apply uses_go_on_assoc.
  apply (uses_more n _ (0 + INR (S fewer)) (0 + (1 + INR t)) (0 + (INR n + INR n * INR t))); try (rewrite ?S_INR; lra).
  apply spends_toss; [lra |]. intros [|] _.
  - intros z. apply uses_go_on_assoc.
    apply (uses_more n _ (0 + INR fewer) (0 + INR t) (INR n + INR n * INR t)); try (rewrite ?S_INR; lra).
    apply (spends_densities_at n z). intros h Profile. apply IH, Moved; [exact Profile | on_reals; lra].
  - apply uses_go_on_assoc. rewrite <- (Rplus_0_l (INR (S fewer))). apply (spends_kept_draw _ Played).
    intros [[z h] |] Profile; apply IH; [apply Moved; [now apply (Profile z) | on_reals; lra] | assumption].
Qed.
End Cost.
