(* Programs whose every draw is from a distribution. *)

From Spec Require Export Costs.
From Proofs Require Export Draws.

(* The draws are well formed, and each result that can be reached has the property. *)
Fixpoint safely {A} (coins : Chance A) (property : A -> Prop) : Prop :=
  match coins with
  | Return a => property a
  | Draw k chances next =>
      distribution k chances /\ forall x, (x < k)%nat -> safely (next x) property
  end.

Lemma safely_well_formed {A} (coins : Chance A) p : safely coins p -> well_formed coins.
Proof. induction coins; cbn; intuition. Qed.

Lemma safely_bind {A B} (first : Chance A) (rest : A -> Chance B) p q :
  safely first p -> (forall a, p a -> safely (rest a) q) -> safely (bind first rest) q.
Proof. intros First Rest. induction first; cbn in *; intuition. Qed.

Lemma safely_weaken {A} (coins : Chance A) (p q : A -> Prop) :
  safely coins p -> (forall a, p a -> q a) -> safely coins q.
Proof. intros Safe Implies. induction coins; cbn in *; intuition. Qed.

Lemma safely_choice {A} (none : A) l : l <> [] -> safely (choice none l) (fun x => In x l).
Proof.
  intros Some. split.
  - apply uniform_distribution. destruct l; [easy | simpl; lia].
  - intros i I. now apply nth_In.
Qed.

Lemma safely_independent {A} t (trial : Chance A) p : safely trial p ->
  safely (independent t trial) (fun xs => length xs = t /\ forall x, In x xs -> p x).
Proof.
  intros Safe. induction t as [| t IH]; [easy |].
  apply (safely_bind _ _ _ _ Safe). intros x Has. apply (safely_bind _ _ _ _ IH). intros xs [<- Each].
  split; [reflexivity |]. intros y [<- | Y]; auto.
Qed.

Lemma safely_with_replacement {A} t (l : list A) : safely (with_replacement t l) (fun xs => incl xs l).
Proof.
  destruct l as [| x l]; [apply incl_refl |].
  eapply safely_weaken; [now apply safely_independent, safely_choice | now intros xs [_ Inside]].
Qed.

Lemma safely_sample_of {A} (l : list A) (a b : R) : safely (sample_of l a b) (fun xs => incl xs l).
Proof. unfold sample_of. destruct (_ <? _)%nat; [apply safely_with_replacement | apply incl_refl]. Qed.

Lemma safely_for_each {A B} (l : list A) (step : A -> Chance B) p :
  (forall x, In x l -> safely (step x) (p x)) -> safely (for_each l step) (Forall2 p l).
Proof.
  induction l as [| x l IH]; intros Each; [constructor |].
  eapply safely_bind; [apply Each; now left |]. intros y Has.
  eapply safely_bind; [apply IH; auto with datatypes |]. now constructor.
Qed.
