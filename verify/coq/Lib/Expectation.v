(* The laws of expectation. *)

From Proofs Require Export Sums.

Notation Chance := (Random R).

Lemma E_draw_cases k p :
  (distribution k p /\ forall A (next : nat -> Chance A) f,
     E (Draw k p next) f = sum (below k) (fun x => p x * E (next x) f)) \/
  (~ distribution k p /\ forall A (next : nat -> Chance A) f, E (Draw k p next) f = E (next O) f).
Proof. cbn [E]. destruct (is_true (distribution k p)) as [Yes%NNPP | No]; auto. Qed.

Lemma E_draw k p f : distribution k p -> E (draw k p) f = sum (below k) (fun x => p x * f x).
Proof. intros D. destruct (E_draw_cases k p) as [[_ Eq] | [Not _]]; [apply Eq | easy]. Qed.

Lemma E_le {A} (run : Chance A) f g : (forall a, f a <= g a) -> E run f <= E run g.
Proof.
  intros Each. induction run as [a | k p next IH]; [apply Each |].
  destruct (E_draw_cases k p) as [[[Nonneg _] Eq] | [_ Eq]]; rewrite !Eq; [| apply IH].
  apply sum_le. intros x X%in_below. apply Rmult_le_compat_l; auto.
Qed.

Lemma E_ext {A} (run : Chance A) f g : (forall a, f a = g a) -> E run f = E run g.
Proof. intros Each. apply Rle_antisym; apply E_le; intros a; rewrite Each; lra. Qed.

Lemma E_constant {A} (run : Chance A) c : E run (fun _ => c) = c.
Proof.
  induction run as [a | k p next IH]; [reflexivity |].
  destruct (E_draw_cases k p) as [[[_ Total] Eq] | [_ Eq]]; rewrite Eq; [| apply IH].
  rewrite (sum_ext _ _ (fun x => p x * c)), sum_scale_right, Total; [lra |].
  intros x _. now rewrite IH.
Qed.

Lemma E_linear {A} (run : Chance A) c f g : E run (fun a => c * f a + g a) = c * E run f + E run g.
Proof.
  induction run as [a | k p next IH]; [reflexivity |].
  destruct (E_draw_cases k p) as [[_ Eq] | [_ Eq]]; rewrite !Eq; [| apply IH].
  rewrite <- sum_scale, <- sum_add. apply sum_ext. intros x _. rewrite IH. lra.
Qed.

Lemma E_bind {A B} (first : Chance A) (rest : A -> Chance B) f :
  E (bind first rest) f = E first (fun a => E (rest a) f).
Proof.
  induction first as [a | k p next IH]; [reflexivity |]. cbn [bind].
  destruct (E_draw_cases k p) as [[_ Eq] | [_ Eq]]; rewrite !Eq; [| apply IH].
  apply sum_ext. intros x _. now rewrite IH.
Qed.

Section Linearity.
Context {A : Type} (run : Chance A).

Lemma E_plus f g : E run (fun a => f a + g a) = E run f + E run g.
Proof. rewrite <- (Rmult_1_l (E run f)), <- E_linear. apply E_ext. intros. lra. Qed.

Lemma E_scale c f : E run (fun a => c * f a) = c * E run f.
Proof.
  transitivity (E run (fun a => c * f a + 0)); [apply E_ext; intros; lra |].
  rewrite E_linear, E_constant. lra.
Qed.

Lemma E_scale_right c f : E run (fun a => f a * c) = E run f * c.
Proof. rewrite Rmult_comm, <- E_scale. apply E_ext. intros. lra. Qed.

Lemma E_minus f g : E run (fun a => f a - g a) = E run f - E run g.
Proof.
  transitivity (E run (fun a => -1 * g a + f a)); [apply E_ext; intros; lra |].
  rewrite E_linear. lra.
Qed.

Lemma E_sum {B} (l : list B) (f : B -> A -> R) :
  E run (fun a => sum l (fun x => f x a)) = sum l (fun x => E run (f x)).
Proof. induction l as [| x l IH]; simpl; [apply E_constant | now rewrite E_plus, IH]. Qed.

Lemma E_at_most f c : (forall a, f a <= c) -> E run f <= c.
Proof. intros Each. rewrite <- (E_constant run c). now apply E_le. Qed.

Lemma E_at_least f c : (forall a, c <= f a) -> c <= E run f.
Proof. intros Each. rewrite <- (E_constant run c). now apply E_le. Qed.
End Linearity.

(* Independent programs may run in either order. *)
Lemma E_swap {A B} (first : Chance A) (second : Chance B) (f : A -> B -> R) :
  E first (fun a => E second (f a)) = E second (fun b => E first (fun a => f a b)).
Proof.
  induction first as [a | k p next IH]; [reflexivity |].
  destruct (E_draw_cases k p) as [[_ Eq] | [_ Eq]];
    rewrite Eq, (E_ext second _ _ (fun b => Eq _ _ _)).
  - rewrite E_sum. apply sum_ext. intros x _. now rewrite E_scale, IH.
  - apply IH.
Qed.

Lemma E_independent_S {A} t (trial : Chance A) f :
  E (independent (S t) trial) f
    = E trial (fun x => E (independent t trial) (fun xs => f (x :: xs))).
Proof. cbn [independent]. rewrite E_bind. apply E_ext. intros x. now rewrite E_bind. Qed.

Lemma Pr_as_E {A} (run : Chance A) event : Pr run event = E run (fun a => indicator (event a)).
Proof. reflexivity. Qed.

Lemma Pr_not {A} (run : Chance A) event : Pr run (fun a => ~ event a) = 1 - Pr run event.
Proof.
  rewrite !Pr_as_E, <- (E_constant run 1), <- E_minus. apply E_ext. intros a.
  decide_events; tauto || lra.
Qed.

Lemma Pr_le {A} (run : Chance A) (event larger : A -> Prop) :
  (forall a, event a -> larger a) -> Pr run event <= Pr run larger.
Proof.
  intros Each. rewrite !Pr_as_E. apply E_le. intros a. specialize (Each a).
  decide_events; tauto || lra.
Qed.

Lemma Pr_of_test {A} (run : Chance A) test :
  Pr run (fun a => test a = true) = E run (fun a => if test a then 1 else 0).
Proof. rewrite Pr_as_E. apply E_ext. intros a. decide_events; now destruct (test a). Qed.

(* Markov's inequality, in the form that the exponential method uses. *)
Lemma Pr_le_E {A} (run : Chance A) (event : A -> Prop) f :
  (forall a, 0 <= f a) -> (forall a, event a -> 1 <= f a) -> Pr run event <= E run f.
Proof. intros Nonneg Large. rewrite Pr_as_E. apply E_le. intros a. decide_events; auto. Qed.

Lemma uniform_distribution k : (1 <= k)%nat -> distribution k (fun _ => 1 / INR k).
Proof.
  intros K%INR_positive. split; [intros; apply div_nonneg; lra |].
  rewrite sum_below_constant. field. lra.
Qed.

Lemma E_uniform k f : (1 <= k)%nat -> E (uniform k) f = sum (below k) f / INR k.
Proof.
  intros K. unfold uniform. on_reals. rewrite E_draw, sum_scale by now apply uniform_distribution.
  lra.
Qed.

Lemma coin_distribution chance : 0 <= chance <= 1 ->
  distribution 2 (fun x => if x =? O then chance else 1 - chance).
Proof. intros Range. split; [intros [| x] _ |]; simpl; lra. Qed.

Lemma E_toss chance f : 0 <= chance <= 1 ->
  E (toss chance) f = chance * f true + (1 - chance) * f false.
Proof. intros Coin%coin_distribution. unfold toss. rewrite E_bind, E_draw by exact Coin. simpl. lra. Qed.

Lemma E_choice {A} (none : A) l f : l <> [] -> E (choice none l) f = sum l f / INR (length l).
Proof.
  intros L. unfold choice. rewrite E_bind, E_uniform by (destruct l; [easy | simpl; lia]).
  cbn [E]. now rewrite sum_by_index.
Qed.

Lemma Pr_choice {A} (none : A) l test :
  l <> [] -> Pr (choice none l) (fun x => test x = true) = share l test.
Proof. intros L. now rewrite Pr_of_test, E_choice, share_as_sum. Qed.

(* Some outcome is no smaller than the mean. *)
Lemma E_attained {A} (run : Chance A) f : exists a, E run f <= f a.
Proof.
  induction run as [a | k p next IH]; [exists a; simpl; lra |].
  destruct (E_draw_cases k p) as [[[Nonneg Total] Eq] | [_ Eq]]; rewrite Eq; [| apply IH].
  assert (Top : forall l, exists a, forall x, In x l -> E (next x) f <= f a).
  { induction l as [| y l [a Above]]; [destruct (IH O) as [a _]; now exists a |].
    destruct (IH y) as [b B]. destruct (Rle_dec (f a) (f b)); [exists b | exists a].
    all: intros x [<- | X%Above]; lra. }
  destruct (Top (below k)) as [a Above]. exists a.
  rewrite <- (Rmult_1_l (f a)), <- Total, <- sum_scale_right. apply sum_le. intros x X.
  apply Rmult_le_compat_l; [now apply Nonneg, in_below | auto].
Qed.
