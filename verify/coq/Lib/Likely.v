(* Reasoning about a program step by step, while the risks add up. *)

From Proofs Require Export Expectation.

(* The result has the property, whatever is drawn. *)
Definition surely {A} (run : Chance A) (property : A -> Prop) :=
  forall f g, (forall a, property a -> f a <= g a) -> E run f <= E run g.

(* The result lacks it with probability at most [risk]. *)
Definition likely {A} (risk : R) (run : Chance A) (property : A -> Prop) :=
  Pr run (fun a => ~ property a) <= risk.

Section Rules.
Context {A B : Type}.
Implicit Types (run : Chance A) (p q : A -> Prop) (r : B -> Prop) (rest : A -> Chance B).

Lemma surely_return (a : A) p : p a -> surely (Return a) p.
Proof. intros Has f g Each. now apply Each. Qed.

Lemma surely_always run p : (forall a, p a) -> surely run p.
Proof. intros All f g Each. apply E_le. auto. Qed.

Lemma surely_weaken run p q : surely run p -> (forall a, p a -> q a) -> surely run q.
Proof. intros Sure Implies f g Each. apply Sure. auto. Qed.

Lemma surely_both run p q : surely run p -> surely run q -> surely run (fun a => p a /\ q a).
Proof.
  intros First Second f g Each.
  apply Rle_trans with (E run (fun a => indicator (p a) * (f a - g a) + g a)).
  - apply First. intros a Has. decide_events; tauto || lra.
  - apply Second. intros a Has. specialize (Each a). decide_events; intuition lra.
Qed.

Lemma surely_if (premise : Prop) run p : (premise -> surely run p) ->
  surely run (fun a => premise -> p a).
Proof.
  intros Sure. destruct (classic premise) as [Yes%Sure | No].
  - now apply (surely_weaken _ _ _ Yes).
  - now apply surely_always.
Qed.

Lemma surely_bind run rest p r :
  surely run p -> (forall a, p a -> surely (rest a) r) -> surely (bind run rest) r.
Proof. intros First Then f g Each. rewrite !E_bind. apply First. intros a Has. now apply Then. Qed.

Lemma surely_after run rest r : (forall a, surely (rest a) r) -> surely (bind run rest) r.
Proof. intros Then. apply surely_bind with (p := fun _ => True); auto using surely_always. Qed.

Lemma surely_ext run p f g : surely run p -> (forall a, p a -> f a = g a) -> E run f = E run g.
Proof.
  intros Sure Each. apply Rle_antisym; apply Sure; intros a Has; rewrite Each by easy; lra.
Qed.

Lemma likely_iff risk run p : likely risk run p <-> Pr run p >= 1 - risk.
Proof. unfold likely. rewrite Pr_not. lra. Qed.

Lemma likely_given risk risk' run p q (known : A -> Prop) :
  surely run known -> likely risk run p -> risk <= risk' -> (forall a, known a -> p a -> q a) ->
  likely risk' run q.
Proof.
  intros Sure Likely Less Implies. apply Rle_trans with (2 := Less), Rle_trans with (2 := Likely).
  rewrite !Pr_as_E. apply Sure. intros a Known. specialize (Implies a). decide_events; tauto || lra.
Qed.

Lemma likely_weaken risk risk' run p q :
  likely risk run p -> risk <= risk' -> (forall a, p a -> q a) -> likely risk' run q.
Proof.
  intros. apply (likely_given risk risk' run p q (fun _ => True)); auto using surely_always.
Qed.

Lemma surely_likely risk run p : 0 <= risk -> surely run p -> likely risk run p.
Proof.
  intros Risk Sure. unfold likely. rewrite Pr_as_E, <- (E_constant run risk).
  apply Sure. intros a Has. decide_events; tauto.
Qed.

Lemma likely_return risk (a : A) p : 0 <= risk -> p a -> likely risk (Return a) p.
Proof. auto using surely_likely, surely_return. Qed.

(* The union bound. *)
Lemma likely_both risk risk' run p q :
  likely risk run p -> likely risk' run q -> likely (risk + risk') run (fun a => p a /\ q a).
Proof.
  intros First Second. apply Rle_trans with (2 := Rplus_le_compat _ _ _ _ First Second).
  rewrite !Pr_as_E, <- E_plus. apply E_le. intros a. decide_events; tauto || lra.
Qed.

Lemma likely_bind risk risk' total run rest p r :
  likely risk run p -> (forall a, p a -> likely risk' (rest a) r) ->
  0 <= risk' -> risk + risk' <= total -> likely total (bind run rest) r.
Proof.
  unfold likely. intros First Then Risk Total. rewrite Pr_as_E in First. rewrite Pr_as_E, E_bind.
  apply Rle_trans with (E run (fun a => indicator (~ p a) + risk'));
    [| rewrite E_plus, E_constant; lra].
  apply E_le. intros a. destruct (indicator_cases (~ p a)) as [[_ ->] | [Has%NNPP ->]].
  - apply E_at_most. intros b. decide_events; lra.
  - rewrite Rplus_0_l. now apply Then.
Qed.

Lemma likely_after risk run rest p r :
  surely run p -> (forall a, p a -> likely risk (rest a) r) -> likely risk (bind run rest) r.
Proof.
  intros First Then. unfold likely, Pr. rewrite E_bind, <- (E_constant run risk). now apply First.
Qed.

Lemma likely_after_any risk run rest r : (forall a, likely risk (rest a) r) ->
  likely risk (bind run rest) r.
Proof. intros Then. apply likely_after with (p := fun _ => True); auto using surely_always. Qed.
End Rules.

Lemma likely_then {A B} risk (run : Chance A) (rest : A -> Chance B) p r :
  likely risk run p -> (forall a, p a -> surely (rest a) r) -> likely risk (bind run rest) r.
Proof.
  intros First Then. apply (likely_bind risk 0 _ _ _ p); try easy; try lra.
  intros a Has. apply surely_likely; [lra | auto].
Qed.

Lemma likely_all {A I} (l : list I) risk (run : Chance A) (p : I -> A -> Prop) :
  (forall i, In i l -> likely risk run (p i)) ->
  likely (INR (length l) * risk) run (fun a => forall i, In i l -> p i a).
Proof.
  induction l as [| i l IH]; intros Each.
  - apply surely_likely; [simpl; lra | now apply surely_always].
  - eapply likely_weaken; [apply likely_both; [apply (Each i) | apply IH]; auto with datatypes | |].
    + cbn [length]. rewrite S_INR. lra.
    + intros a [First Rest] j [<- | J]; auto.
Qed.
