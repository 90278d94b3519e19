(* Reasoning about the answer and the cost of a program, step by step. *)

Require Import FunctionalExtensionality.
From Spec Require Export Costs.
From Proofs Require Export Draws Extremes.

(* A price that charges the free questions too. Sums of it are exact, and it bounds the others. *)
Definition every_question (_ : Question) := 1%nat.

Lemma questions_within question : (questions question <= every_question question)%nat.
Proof. destruct question as [i j | i j]; unfold questions, every_question; simpl; now destruct (i =? j); lia. Qed.

Lemma E_same_draw {A B} k p (a : nat -> Chance A) (b : nat -> Chance B) f g :
  (forall x, E (a x) f = E (b x) g) -> E (Draw k p a) f = E (Draw k p b) g.
Proof.
  intros Same. destruct (E_draw_cases k p) as [[_ Eq] | [_ Eq]]; rewrite !Eq; [| apply Same].
  apply sum_ext. intros x _. now rewrite Same.
Qed.

Section Answers.
Variables w distance : nat -> nat -> R.
Local Notation answer := (answer w distance).

Lemma answer_chain {A B} (first : Program R A) (rest : A -> Program R B) :
  answer (chain first rest) = bind (answer first) (fun a => answer (rest a)).
Proof. induction first; cbn; auto. f_equal. now extensionality x. Qed.

Lemma answer_free {A} (coins : Chance A) : answer (free coins) = coins.
Proof. induction coins; cbn; auto. f_equal. now extensionality x. Qed.

Lemma answer_each {A B} (l : list A) (step : A -> Program R B) :
  answer (each l step) = for_each l (fun x => answer (step x)).
Proof.
  induction l as [| x l IH]; [reflexivity |]. cbn [each for_each].
  rewrite answer_chain. f_equal. extensionality y. now rewrite answer_chain, IH.
Qed.
End Answers.

Section Rules.
Variables (w distance : nat -> nat -> R) (price : Question -> nat).
Local Notation run := (run w distance price).

(** The mean of a function of the answer and the cost *)

Definition mean {A} (program : Program R A) (f : A -> nat -> R) :=
  E (run program) (fun result => f (fst result) (snd result)).

(* Counting changes no probability. *)
Lemma E_answer {A} (program : Program R A) f :
  E (answer w distance program) f = mean program (fun a _ => f a).
Proof.
  unfold mean. induction program as [a | question next IH | k p next IH]; cbn [answer Programs.run].
  - reflexivity.
  - now rewrite E_bind, IH.
  - now apply E_same_draw.
Qed.

Lemma mean_done {A} (a : A) f : mean (Done a) f = f a O.
Proof. reflexivity. Qed.

Lemma mean_ext {A} (program : Program R A) f g :
  (forall a c, f a c = g a c) -> mean program f = mean program g.
Proof. intros Same. apply E_ext. auto. Qed.

Lemma mean_le {A} (program : Program R A) f g :
  (forall a c, f a c <= g a c) -> mean program f <= mean program g.
Proof. intros Less. apply E_le. auto. Qed.

Lemma mean_chain {A B} (first : Program R A) (rest : A -> Program R B) f :
  mean (chain first rest) f = mean first (fun a c => mean (rest a) (fun b c' => f b (c + c')%nat)).
Proof.
  unfold mean. revert f.
  induction first as [a | question next IH | k p next IH]; intros f; cbn [chain Programs.run].
  - reflexivity.
  - rewrite !E_bind. cbn [E fst snd]. rewrite (IH _ _ (fun b c => f b (price question + c)%nat)).
    apply E_ext. intros result. apply E_ext. intros later. now rewrite Nat.add_assoc.
  - apply E_same_draw. auto.
Qed.

Lemma mean_free {A} (coins : Chance A) f : mean (free coins) f = E coins (fun a => f a O).
Proof. unfold mean. induction coins; [reflexivity | now apply E_same_draw]. Qed.

(** A part without coins has one answer and one cost *)

Definition gives {A} (program : Program R A) a cost := run program = Return (a, cost).

Lemma gives_mean {A} (program : Program R A) a c f : gives program a c -> mean program f = f a c.
Proof. unfold mean. now intros ->. Qed.

Lemma gives_answer {A} (program : Program R A) a c :
  gives program a c -> answer w distance program = Return a.
Proof.
  unfold gives. revert a c. induction program as [| question next IH |]; cbn; intros a c Run.
  - congruence.
  - destruct (run (next _ _)) as [[a' c'] |] eqn:Next; [| easy]. injection Run as <- _. eauto.
  - easy.
Qed.

Lemma gives_chain {A B} (first : Program R A) (rest : A -> Program R B) a c b c' total :
  gives first a c -> gives (rest a) b c' -> total = (c + c')%nat -> gives (chain first rest) b total.
Proof.
  unfold gives. intros First Rest ->. revert c First.
  induction first as [| question next IH |]; cbn; intros c First.
  - now injection First as -> <-.
  - destruct (run (next _ _)) as [[a' later] |] eqn:Next; [| easy]. injection First as -> <-.
    rewrite (IH _ _ _ Next). cbn. now rewrite Nat.add_assoc.
  - easy.
Qed.

Lemma gives_then {A B} (first : Program R A) (h : A -> B) a c b :
  gives first a c -> h a = b -> gives (x <~ first; Done (h x)) b c.
Proof. intros First <-. eapply gives_chain; [exact First | reflexivity | apply plus_n_O]. Qed.

Lemma gives_ask i j : gives (ask i j) (w i j) (price (Query i j)).
Proof. unfold gives. cbn. now rewrite Nat.add_0_r. Qed.

Lemma gives_ask_both i j : gives (ask_both i j) (w i j, w j i) (price (Query i j)).
Proof. unfold gives. cbn. now rewrite Nat.add_0_r. Qed.

Lemma gives_ask_distance i j : gives (ask_distance i j) (distance i j) (price (Distance i j)).
Proof. unfold gives. cbn. now rewrite Nat.add_0_r. Qed.

Lemma gives_each_at_its_cost {A B} (l : list A) (step : A -> Program R B) value cost :
  (forall x, In x l -> gives (step x) (value x) (cost x)) -> gives (each l step) (map value l) (list_sum (map cost l)).
Proof.
  induction l as [| x l IH]; intros Each; [reflexivity |].
  eapply gives_chain; [apply Each; now left | | reflexivity].
  eapply gives_then; [apply IH; auto with datatypes | reflexivity].
Qed.

Lemma gives_each {A B} (l : list A) (step : A -> Program R B) value c :
  (forall x, In x l -> gives (step x) (value x) c) -> gives (each l step) (map value l) (length l * c).
Proof.
  replace (length l * c)%nat with (list_sum (map (fun _ => c) l)) by (induction l; simpl; congruence).
  apply gives_each_at_its_cost.
Qed.

(** What holds of the answer and the cost, whatever is drawn *)

Definition spends {A} (program : Program R A) (property : A -> nat -> Prop) :=
  forall f g, (forall a c, property a c -> f a c <= g a c) -> mean program f <= mean program g.

Lemma spends_gives {A} (program : Program R A) a c (property : A -> nat -> Prop) :
  gives program a c -> property a c -> spends program property.
Proof. intros Gives Has f g Each. rewrite !(gives_mean _ _ _ _ Gives). auto. Qed.

Lemma spends_free {A} (coins : Chance A) p : surely coins p -> spends (free coins) (fun a c => p a /\ c = O).
Proof. intros Sure f g Each. rewrite !mean_free. apply Sure. auto. Qed.

Lemma spends_weaken {A} (program : Program R A) (p q : A -> nat -> Prop) :
  spends program p -> (forall a c, p a c -> q a c) -> spends program q.
Proof. intros Spends Implies f g Each. apply Spends. auto. Qed.

Lemma spends_chain {A B} (first : Program R A) (rest : A -> Program R B) p (q : B -> nat -> Prop) :
  spends first p -> (forall a c, p a c -> spends (rest a) (fun b c' => q b (c + c')%nat)) ->
  spends (chain first rest) q.
Proof.
  intros First Rest f g Each. rewrite !mean_chain. apply First. intros a c Has.
  apply (Rest a c Has). auto.
Qed.

Lemma spends_never_more {A} (program : Program R A) bound :
  spends program (fun _ c => INR c <= bound) ->
  Pr (run program) (fun result => bound < INR (snd result)) <= 0.
Proof.
  intros Spends. rewrite Pr_as_E, <- (E_constant (run program) 0).
  apply (Spends (fun _ c => indicator (bound < INR c)) (fun _ _ => 0)).
  intros _ c Within. decide_events; lra.
Qed.
End Rules.

(* Lower prices lower every rising function of the cost. *)
Lemma mean_cheaper {A} w distance cheap dear (program : Program R A) :
  (forall question, (cheap question <= dear question)%nat) ->
  forall f g, (forall a c c', (c <= c')%nat -> f a c <= g a c') ->
  mean w distance cheap program f <= mean w distance dear program g.
Proof.
  intros Cheaper. unfold mean.
  induction program as [a | question next IH | k p next IH]; intros f g Rising; cbn [run].
  - now apply Rising.
  - rewrite !E_bind. cbn [E fst snd].
    apply (IH _ _ (fun a c => f a (cheap question + c)%nat) (fun a c => g a (dear question + c)%nat)).
    intros a c c' Less. apply Rising. specialize (Cheaper question). lia.
  - destruct (E_draw_cases k p) as [[[Nonneg _] Eq] | [_ Eq]]; rewrite !Eq; [| now apply IH].
    apply sum_le. intros x X%in_below. apply Rmult_le_compat_l; auto.
Qed.

(** So a bound on every question is one on those that are not free *)

Lemma average_of_every_question {A} (program : Program R A) bound :
  costs_on_average program every_question bound -> costs_on_average program questions bound.
Proof.
  intros Bound w distance. apply Rle_trans with (2 := Bound w distance).
  apply (mean_cheaper w distance _ _ program questions_within (fun _ c => INR c) (fun _ c => INR c)).
  intros _. apply le_INR.
Qed.

Lemma tail_of_every_question {A} (program : Program R A) bound risk :
  costs_more_rarely program every_question bound risk -> costs_more_rarely program questions bound risk.
Proof.
  intros Bound w distance. apply Rle_trans with (2 := Bound w distance).
  set (is_over (_ : A) c := indicator (bound < INR c)).
  apply (mean_cheaper w distance _ _ program questions_within is_over is_over).
  intros a c c' Less%le_INR. unfold is_over. decide_events; lra.
Qed.
