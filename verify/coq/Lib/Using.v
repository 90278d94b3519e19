(* Counting the samples, draws and densities of an experiment, step by step. *)

From Spec Require Export DensityStatements.
From Proofs Require Export Sums.

Section Rules.
Context {X : Type} (n : nat).
Local Notation Trial := (Experiment R X).

(* The experiment adds at most so much to what follows it, and its result has the property p. *)
Definition spends {A} (run : Trial A) (p : A -> Prop) a b c := forall B (rest : A -> Trial B) a' b' c',
  (forall x, p x -> uses_at_most n (rest x) a' b' c') -> uses_at_most n (go_on run rest) (a + a') (b + b') (c + c').

Lemma uses_more {A} (run : Trial A) : forall a b c a' b' c',
  uses_at_most n run a b c -> a <= a' -> b <= b' -> c <= c' -> uses_at_most n run a' b' c'.
Proof.
  induction run as [x | k p next IH | next IH | i next IH | i x next IH]; cbn [uses_at_most];
    intros a b c a' b' c' Uses Samples Draws Densities.
  - lra.
  - split; [apply Uses |]. intros x K%Uses. now apply (IH _ _ _ _ _ _ _ K).
  - intros x. apply (IH _ _ _ _ _ _ _ (Uses x)); lra.
  - split; [apply Uses |]. intros x. apply (IH _ _ _ _ _ _ _ (proj2 Uses x)); lra.
  - split; [apply Uses |]. intros h Told%Uses. apply (IH _ _ _ _ _ _ _ Told); lra.
Qed.

Lemma uses_go_on_assoc {A B C} (run : Trial A) (rest : A -> Trial B) (last : B -> Trial C) : forall a b c,
  uses_at_most n (go_on run (fun x => go_on (rest x) last)) a b c -> uses_at_most n (go_on (go_on run rest) last) a b c.
Proof. induction run; cbn [go_on uses_at_most]; intuition. Qed.

Lemma spends_more {A} (run : Trial A) p a b c a' b' c' :
  spends run p a b c -> a <= a' -> b <= b' -> c <= c' -> spends run p a' b' c'.
Proof. intros Spends ? ? ? B rest ? ? ? Rest%Spends. apply (uses_more _ _ _ _ _ _ _ Rest); lra. Qed.

Lemma spends_finish {A} (x : A) (p : A -> Prop) : p x -> spends (Finish x) p 0 0 0.
Proof. intros Has B rest a b c Rest. rewrite !Rplus_0_l. now apply Rest. Qed.

Lemma spends_go_on {A B} (run : Trial A) (rest : A -> Trial B) p q a b c a' b' c' :
  spends run p a b c -> (forall x, p x -> spends (rest x) q a' b' c') ->
  spends (go_on run rest) q (a + a') (b + b') (c + c').
Proof.
  intros First Then C last ? ? ? Last. rewrite !Rplus_assoc. apply uses_go_on_assoc, First.
  intros x Has. now apply Then.
Qed.

Lemma spends_flip k chances : distribution k chances -> spends (flip (draw k chances)) (fun x => (x < k)%nat) 0 0 0.
Proof. intros Chances B rest a b c Rest. rewrite !Rplus_0_l. now split. Qed.

Lemma spends_sample {A} (next : X -> Trial A) p a b c :
  (forall x, spends (next x) p a b c) -> spends (Sample next) p (a + 1) b c.
Proof. intros Next B rest ? ? ? Rest x. apply (uses_more _ _ _ _ _ _ _ (Next x _ _ _ _ _ Rest)); lra. Qed.

Lemma spends_draw {A} i (next : X -> Trial A) p a b c :
  (i < n)%nat -> (forall x, spends (next x) p a b c) -> spends (DrawFrom i next) p a (b + 1) c.
Proof.
  intros I Next B rest ? ? ? Rest. split; [assumption |]. intros x.
  apply (uses_more _ _ _ _ _ _ _ (Next x _ _ _ _ _ Rest)); lra.
Qed.

Lemma spends_density i x : (i < n)%nat -> spends (Density i x Finish) (Rle 0) 0 0 1.
Proof.
  intros I B rest a b c Rest. split; [assumption |]. intros h Told%Rest. apply (uses_more _ _ _ _ _ _ _ Told); lra.
Qed.

Lemma spends_in_turn {A B} (l : list A) (step : A -> Trial B) p a b c :
  (forall x, In x l -> spends (step x) p a b c) ->
  spends (in_turn l step) (Forall p) (INR (length l) * a) (INR (length l) * b) (INR (length l) * c).
Proof.
  induction l as [| x l IH]; intros Each; eapply spends_more.
  1: now apply spends_finish.
  4: { eapply spends_go_on; [apply Each; now left |]. intros y First.
       eapply spends_go_on; [apply IH; auto with datatypes |]. intros ys Rest. apply spends_finish. now constructor. }
  all: cbn [length]; rewrite ?S_INR; simpl; lra.
Qed.

Lemma spends_in_rounds {A} (round : A -> Trial A) (p : A -> Prop) a b c t :
  (forall state, p state -> spends (round state) p a b c) ->
  forall state, p state -> spends (in_rounds t round state) p (INR t * a) (INR t * b) (INR t * c).
Proof.
  intros Each. induction t as [| t IH]; intros state Has; eapply spends_more.
  1: now apply spends_finish.
  4: { eapply spends_go_on; [now apply Each | exact IH]. }
  all: rewrite ?S_INR; simpl; lra.
Qed.

Lemma spends_densities_at x :
  spends (densities_at n x) (fun h => forall i, (i < n)%nat -> 0 <= density_in i h) 0 0 (INR n).
Proof.
  intros B rest a b c Rest. eapply uses_more.
  - apply (spends_in_turn _ _ (Rle 0)); [intros i I%in_below; now apply spends_density |].
    intros told Nonneg. apply Rest. intros i _. unfold density_in. on_reals.
    destruct (nth_in_or_default i told 0) as [Told | ->]; [now apply (proj1 (Forall_forall _ _) Nonneg) | lra].
  - lra.
  - lra.
  - rewrite below_length. lra.
Qed.

Lemma spends_at_most {A B} (run : Trial A) (answer : A -> B) p a b c a' b' c' :
  spends run p a b c -> a <= a' -> b <= b' -> c <= c' -> uses_at_most n (x <<- run; Finish (answer x)) a' b' c'.
Proof.
  intros Spends ? ? ?. apply (uses_more _ (a + 0) (b + 0) (c + 0)); try lra. apply Spends. simpl. intros. lra.
Qed.
End Rules.

(* Add up what the steps spend, and leave the result. *)
Ltac count_steps := repeat first
  [ apply spends_densities_at | apply spends_flip; assumption | eapply spends_go_on; [| intros ? ?]
  | apply spends_sample; intros ? | apply spends_draw; [assumption | intros ?] ].
