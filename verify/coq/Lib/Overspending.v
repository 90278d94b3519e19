(* The chance that a program asks more questions than a bound, step by step. *)

From Proofs Require Export Running.

Section Rules.
Variables w distance : nat -> nat -> R.
Local Notation mean := (mean w distance every_question).
Local Notation spends := (spends w distance every_question).

(** A bound that holds whatever is drawn *)

Definition asks_within {A} (program : Program R A) bound := spends program (fun _ c => INR c <= bound).

Lemma asks_weaken {A} (program : Program R A) bound more :
  asks_within program bound -> bound <= more -> asks_within program more.
Proof. intros Asks More. apply (spends_weaken _ _ _ _ _ _ Asks). intros. lra. Qed.

Lemma asks_done {A} (a : A) bound : 0 <= bound -> asks_within (Done a) bound.
Proof. intros Bound. now apply (spends_gives _ _ _ _ a O). Qed.

Lemma asks_one i j : asks_within (ask i j) 1.
Proof. eapply spends_gives; [apply gives_ask | now right]. Qed.

Lemma asks_after_coins {A B} (coins : Chance A) (rest : A -> Program R B) p bound :
  surely coins p -> (forall a, p a -> asks_within (rest a) bound) ->
  asks_within (chain (free coins) rest) bound.
Proof.
  intros Sure Rest. eapply spends_chain; [apply spends_free, Sure |]. intros a c [Has ->]. now apply Rest.
Qed.

Lemma asks_free {A} (coins : Chance A) : asks_within (free coins) 0.
Proof. intros f g Each. rewrite !mean_free. apply E_le. intros a. apply Each. now right. Qed.

Lemma asks_chain {A B} (first : Program R A) (rest : A -> Program R B) now later total :
  asks_within first now -> (forall a, asks_within (rest a) later) -> now + later <= total ->
  asks_within (chain first rest) total.
Proof.
  intros First Rest Total. apply (spends_chain _ _ _ _ _ _ _ First). intros a c Now.
  apply (spends_weaken _ _ _ _ _ _ (Rest a)). intros b c' Later. rewrite plus_INR. lra.
Qed.

Lemma asks_then {A B} (first : Program R A) (h : A -> B) bound :
  asks_within first bound -> asks_within (a <~ first; Done (h a)) bound.
Proof. intros First. apply (asks_chain _ _ _ 0 _ First); [intros; apply asks_done |]; lra. Qed.

Lemma asks_each {A B} (l : list A) (step : A -> Program R B) bound :
  (forall x, asks_within (step x) bound) -> asks_within (each l step) (INR (length l) * bound).
Proof.
  intros Each. induction l as [| x l IH]; [apply asks_done; simpl; lra |].
  eapply asks_chain; [apply Each | intros y; apply asks_then, IH |]. cbn [length]. rewrite S_INR. lra.
Qed.

(** A bound that holds but for a risk *)

Definition overspends {A} (program : Program R A) bound :=
  mean program (fun _ c => indicator (bound < INR c)).

Lemma overspends_never {A} (program : Program R A) bound risk :
  asks_within program bound -> 0 <= risk -> overspends program bound <= risk.
Proof. intros Asks. apply Rle_trans, spends_never_more, Asks. Qed.

(* The first part has a sure bound, and rarely leaves the rest a hard task. *)
Lemma overspends_chain {A B} (first : Program R A) (rest : A -> Program R B) p now later bound r r' risk :
  asks_within first now -> likely r (answer w distance first) p ->
  (forall a, p a -> overspends (rest a) later <= r') ->
  now + later <= bound -> 0 <= r' -> r + r' <= risk -> overspends (chain first rest) bound <= risk.
Proof.
  intros First Likely Rest Bound Nonneg Risk. unfold overspends. rewrite mean_chain.
  apply Rle_trans with (mean first (fun a _ => indicator (~ p a) + r')).
  - apply First. intros a c Now. destruct (indicator_cases (~ p a)) as [[_ ->] | [Has%NNPP ->]].
    + apply E_at_most. intros result. decide_events; lra.
    + rewrite Rplus_0_l. apply Rle_trans with (2 := Rest a Has), mean_le. intros _ c'.
      rewrite plus_INR. decide_events; lra.
  - rewrite <- E_answer, E_plus, E_constant. unfold likely in Likely. rewrite Pr_as_E in Likely. lra.
Qed.

(* A last step that asks nothing changes nothing. *)
Lemma overspends_then {A B} (first : Program R A) (rest : A -> Program R B) bound :
  (forall a, asks_within (rest a) 0) -> overspends (chain first rest) bound <= overspends first bound.
Proof.
  intros Rest. unfold overspends. rewrite mean_chain. apply mean_le. intros a c.
  rewrite <- (E_constant (run w distance every_question (rest a)) (indicator (bound < INR c))).
  apply (Rest a _ (fun _ _ => indicator (bound < INR c))). intros _ c' Nothing.
  rewrite plus_INR. decide_events; lra.
Qed.
End Rules.

Lemma rarely_overspends {A} (program : Program R A) bound risk :
  (forall w distance, overspends w distance program bound <= risk) ->
  costs_more_rarely program questions bound risk.
Proof. apply tail_of_every_question. Qed.
