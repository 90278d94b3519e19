(* The result of an experiment has a law, and risks add up along it. *)

From Proofs Require Export Densities Likely.

Section Task.
Context {task : Task}.
Local Notation Trial := (Experiment R X).

(* The result has the property, whatever is drawn. Chances that are no distribution give 0. *)
Fixpoint always {A} (run : Trial A) (p : A -> Prop) : Prop :=
  match run with
  | Finish a => p a
  | Flip k _ next => forall x, (x < k \/ x = 0)%nat -> always (next x) p
  | Sample next | DrawFrom _ next => forall x, always (next x) p
  | Density i x next => always (next (H i x)) p
  end.

Lemma always_weaken {A} (run : Trial A) (p q : A -> Prop) : always run p -> (forall a, p a -> q a) -> always run q.
Proof. intros Always Implies. induction run; simpl in *; auto. Qed.

Lemma always_true {A} (run : Trial A) : always run (fun _ => True).
Proof. induction run; simpl; auto. Qed.

Lemma always_go_on {A B} (run : Trial A) (rest : A -> Trial B) p q :
  always run p -> (forall a, p a -> always (rest a) q) -> always (go_on run rest) q.
Proof. intros Always Then. induction run; simpl in *; auto. Qed.

Lemma always_in_turn {A B} (l : list A) (step : A -> Trial B) (p : A -> B -> Prop) :
  (forall x, In x l -> always (step x) (p x)) -> always (in_turn l step) (Forall2 p l).
Proof.
  induction l as [| x l IH]; intros Each; [constructor |].
  eapply always_go_on; [apply Each; now left |]. intros y First.
  eapply always_go_on; [apply IH; auto with datatypes |]. intros ys Rest. now constructor.
Qed.

Lemma expect_go_on {A B} (run : Trial A) (rest : A -> Trial B) f :
  expect (go_on run rest) f = expect run (fun a => expect (rest a) f).
Proof. induction run; cbn [go_on expect]; auto using mean_ext. Qed.

Lemma expect_flip {A} (coins : Chance A) f : expect (flip coins) f = E coins f.
Proof.
  induction coins as [a | k p next IH]; [reflexivity |]. cbn [flip expect].
  rewrite (E_ext _ _ _ IH). symmetry. apply (E_bind (draw k p)).
Qed.

Lemma surely_drawn k p : surely (draw k p) (fun x => (x < k \/ x = 0)%nat).
Proof.
  intros f g Less. unfold draw. destruct (E_draw_cases k p) as [[[Nonneg _] Eq] | [_ Eq]]; rewrite !Eq; cbn [E]; auto.
  apply sum_le. intros x K%in_below. apply Rmult_le_compat_l; auto.
Qed.

Lemma expect_ext_on {A} (run : Trial A) p f g :
  always run p -> (forall a, p a -> f a = g a) -> expect run f = expect run g.
Proof.
  intros Always Same. induction run; cbn [always expect] in *; auto using mean_ext.
  apply (surely_ext _ _ _ _ (surely_drawn k chances)). auto.
Qed.

Lemma chance_eq {A} (run : Trial A) event : chance run event = expect run (fun a => indicator (event a)).
Proof. reflexivity. Qed.

Hypothesis Valid : valid.

Theorem expect_is_law_on {A} (run : Trial A) p : always run p -> is_law_on p (expect run).
Proof.
  induction run as [a | k chances next IH | next IH | i next IH | i x next IH]; cbn [always]; intros Always.
  - now apply (point_is_law p a).
  - apply (law_bind (coins_are_law _ _ (surely_drawn k chances)) p (fun x => expect (next x))). auto.
  - apply (law_bind (truth_valid Valid) p (fun x => expect (next x))). auto.
  - assert (I : (i mod n < n)%nat) by (apply Nat.mod_upper_bound; pose proof (several Valid); lia).
    apply (law_bind (density_is_law Valid _ (candidate_valid Valid _ I)) p (fun x => expect (next x))). auto.
  - now apply IH.
Qed.

Lemma expect_is_law {A} (run : Trial A) : is_law (expect run).
Proof. apply expect_is_law_on, always_true. Qed.

(** The result lacks the property with probability at most [risk] *)

Definition probably {A} risk (run : Trial A) (p : A -> Prop) := chance run (fun a => ~ p a) <= risk.

Section Rules.
Context {A B : Type}.
Implicit Types (run : Trial A) (p q : A -> Prop) (r : B -> Prop) (rest : A -> Trial B).

Lemma chance_range run p : 0 <= chance run p <= 1.
Proof. apply (law_between (expect_is_law run)). intros a _. fold (indicator (p a)). decide_events; lra. Qed.

Lemma probably_iff risk run p : probably risk run p <-> chance run p >= 1 - risk.
Proof.
  unfold probably. rewrite !chance_eq, (mean_ext _ _ (fun a => 1 - indicator (p a))) by (intros; decide_events; tauto || lra).
  rewrite (law_minus (expect_is_law run)), (law_constant (expect_is_law run)) by auto with dominated. lra.
Qed.

Lemma probably_given risk risk' run p q (known : A -> Prop) :
  always run known -> probably risk run p -> risk <= risk' -> (forall a, known a -> p a -> q a) -> probably risk' run q.
Proof.
  intros Law%expect_is_law_on Likely Less Implies. apply Rle_trans with (2 := Less), Rle_trans with (2 := Likely).
  rewrite !chance_eq. apply (law_le Law); auto with dominated.
  intros a Known. specialize (Implies a). decide_events; tauto || lra.
Qed.

Lemma probably_weaken risk risk' run p q :
  probably risk run p -> risk <= risk' -> (forall a, p a -> q a) -> probably risk' run q.
Proof. intros. apply (probably_given risk risk' run p q (fun _ => True)); auto using always_true. Qed.

Lemma always_probably risk run p : 0 <= risk -> always run p -> probably risk run p.
Proof.
  intros Risk Law%expect_is_law_on. unfold probably. rewrite chance_eq.
  apply (law_between Law 0). intros a Has. decide_events; tauto || lra.
Qed.

(* The union bound. *)
Lemma probably_both risk risk' run p q :
  probably risk run p -> probably risk' run q -> probably (risk + risk') run (fun a => p a /\ q a).
Proof.
  intros First Second. apply Rle_trans with (2 := Rplus_le_compat _ _ _ _ First Second).
  rewrite !chance_eq, <- (law_plus (expect_is_law run)) by auto with dominated.
  apply (law_le (expect_is_law run)); auto with dominated. intros a _. decide_events; tauto || lra.
Qed.

Lemma probably_flip risk (coins : Chance A) p : likely risk coins p -> probably risk (flip coins) p.
Proof. unfold probably, chance. now rewrite expect_flip. Qed.
End Rules.

Lemma probably_go_on {A B} risk risk' total (run : Trial A) (rest : A -> Trial B) p r :
  probably risk run p -> (forall a, p a -> probably risk' (rest a) r) ->
  0 <= risk' -> risk + risk' <= total -> probably total (go_on run rest) r.
Proof.
  unfold probably. intros First Then Risk Total. pose proof (expect_is_law run) as Law.
  rewrite chance_eq in First. unfold chance. rewrite expect_go_on.
  apply Rle_trans with (expect run (fun a => indicator (~ p a) + risk')).
  - apply (law_le Law); [apply (bounded_on_between _ 0 1); intros; apply chance_range | auto with dominated |].
    intros a _. pose proof (chance_range (rest a) (fun b => ~ r b)) as Range. specialize (Then a).
    unfold chance in *. destruct (indicator_cases (~ p a)) as [[_ ->] | [Has%NNPP%Then ->]]; lra.
  - rewrite (law_plus Law), (law_constant Law) by auto with dominated. lra.
Qed.

Lemma probably_then {A B} risk (run : Trial A) (rest : A -> Trial B) p r :
  probably risk run p -> (forall a, p a -> always (rest a) r) -> probably risk (go_on run rest) r.
Proof.
  intros First Then. apply (probably_go_on risk 0 _ _ _ p); try easy; try lra.
  intros a Has. apply always_probably; [lra | auto].
Qed.

Lemma probably_after {A B} risk (run : Trial A) (rest : A -> Trial B) r :
  (forall a, probably risk (rest a) r) -> probably risk (go_on run rest) r.
Proof.
  intros Then. unfold probably, chance. rewrite expect_go_on.
  apply (law_between (expect_is_law run) 0). intros a _. split; [apply chance_range | apply Then].
Qed.

Lemma probably_all {A I} (l : list I) risk (run : Trial A) (p : I -> A -> Prop) :
  (forall i, In i l -> probably risk run (p i)) ->
  probably (INR (length l) * risk) run (fun a => forall i, In i l -> p i a).
Proof.
  induction l as [| i l IH]; intros Each.
  - apply always_probably; [simpl; lra |]. now apply (always_weaken _ _ _ (always_true run)).
  - eapply probably_weaken; [apply probably_both; [apply (Each i) | apply IH]; auto with datatypes | |].
    + cbn [length]. rewrite S_INR. lra.
    + intros a [First Rest] j [<- | J]; auto.
Qed.
End Task.
