(* The rules of an integral, and of a law: the mean of bounded functions on some set of outcomes. *)

Require Import FunctionalExtensionality.
From Spec Require Export Domains.
From Proofs Require Export Likely.

Lemma mean_ext {A} (I : (A -> R) -> R) f g : (forall x, f x = g x) -> I f = I g.
Proof. intros Same. f_equal. now apply functional_extensionality. Qed.

(** Dominated functions *)

Section Dominated.
Context {A : Type} (g : A -> R).
Implicit Types f h : A -> R.

Lemma dominated_by f h c : dominated g h -> 0 <= c -> (forall x, Rabs (f x) <= c * Rabs (h x)) -> dominated g f.
Proof. intros [M Within] C Less. exists (c * M). intros x. specialize (Within x). specialize (Less x). nra. Qed.

Lemma dominated_between f h : dominated g h -> (forall x, 0 <= f x <= h x) -> dominated g f.
Proof. intros Large Less. apply (dominated_by f h 1 Large); [lra |]. intros x. specialize (Less x). split_Rabs; lra. Qed.

Lemma dominated_zero : dominated g (fun _ => 0).
Proof. exists 0. intros x. rewrite Rabs_R0. lra. Qed.

Lemma dominated_plus f h : dominated g f -> dominated g h -> dominated g (fun x => f x + h x).
Proof. intros [M F] [N G]. exists (M + N). intros x. specialize (F x). specialize (G x). split_Rabs; lra. Qed.

Lemma dominated_times f h : dominated g f -> dominated (fun _ => 1) h -> dominated g (fun x => f x * h x).
Proof.
  intros F [N Bounded]. apply (dominated_by _ f (Rabs N) F (Rabs_pos N)). intros x. specialize (Bounded x).
  rewrite Rabs_mult. pose proof (Rabs_pos (f x)). pose proof (Rle_abs N). nra.
Qed.

Lemma dominated_scale c f : dominated g f -> dominated g (fun x => c * f x).
Proof. intros F. apply (dominated_by _ f (Rabs c) F (Rabs_pos c)). intros x. rewrite Rabs_mult. lra. Qed.

Lemma dominated_div c f : dominated g f -> dominated g (fun x => f x / c).
Proof. intros F. apply (dominated_by _ f (Rabs (/ c)) F (Rabs_pos _)). intros x. unfold Rdiv. rewrite Rabs_mult. lra. Qed.

Lemma dominated_minus f h : dominated g f -> dominated g h -> dominated g (fun x => f x - h x).
Proof. intros [M F] [N G]. exists (M + N). intros x. specialize (F x). specialize (G x). split_Rabs; lra. Qed.

Lemma dominated_abs f : dominated g f -> dominated g (fun x => Rabs (f x)).
Proof. intros [M F]. exists M. intros x. now rewrite Rabs_Rabsolu. Qed.

Lemma dominated_positive_part f : dominated g f -> dominated g (fun x => Rmax (f x) 0).
Proof. intros F%dominated_abs. apply (dominated_between _ _ F). intros x. apply Rmax_case_strong; split_Rabs; lra. Qed.

Lemma dominated_sum {B} (l : list B) (f : B -> A -> R) :
  (forall i, In i l -> dominated g (f i)) -> dominated g (fun x => sum l (fun i => f i x)).
Proof.
  induction l as [| i l IH]; intros Each; [exact dominated_zero |].
  apply (dominated_plus (f i)); auto with datatypes.
Qed.
End Dominated.

Notation is_bounded := (dominated (fun _ => 1)).

Lemma bounded_between {A} low high (f : A -> R) : (forall x, low <= f x <= high) -> is_bounded f.
Proof. intros Range. exists (Rabs low + Rabs high). intros x. specialize (Range x). split_Rabs; lra. Qed.

Lemma bounded_constant {A} c : is_bounded (fun _ : A => c).
Proof. apply (bounded_between c c). intros. lra. Qed.

(* [auto with dominated] shows that a formula of dominated and bounded functions is dominated. *)
Create HintDb dominated.
#[export] Hint Resolve dominated_zero dominated_plus dominated_minus dominated_scale dominated_div dominated_times
  dominated_abs dominated_positive_part dominated_sum bounded_constant : dominated.

(** Integrals *)

Section Integral.
Context {A : Type} {g : A -> R} {I : (A -> R) -> R} (Integral : is_integral g I).

Lemma integral_plus f h : dominated g f -> dominated g h -> I (fun x => f x + h x) = I f + I h.
Proof.
  intros F G. rewrite <- (Rmult_1_l (I f)), <- (proj1 (Integral f h 1 F G)). apply mean_ext. intros. lra.
Qed.

Lemma integral_zero : I (fun _ => 0) = 0.
Proof.
  pose proof (integral_plus _ _ (dominated_zero g) (dominated_zero g)) as Twice.
  cbv beta in Twice. rewrite Rplus_0_l in Twice. lra.
Qed.

Lemma integral_scale c f : dominated g f -> I (fun x => c * f x) = c * I f.
Proof.
  intros F. rewrite (mean_ext I _ (fun x => c * f x + 0)) by (intros; lra).
  rewrite (proj1 (Integral f _ c F (dominated_zero g))), integral_zero. lra.
Qed.

Lemma integral_div c f : dominated g f -> I (fun x => f x / c) = I f / c.
Proof. intros F. rewrite (mean_ext I _ (fun x => / c * f x)), integral_scale by (easy || intros; lra). lra. Qed.

Lemma integral_minus f h : dominated g f -> dominated g h -> I (fun x => f x - h x) = I f - I h.
Proof.
  intros F G. rewrite (mean_ext I _ (fun x => -1 * h x + f x)) by (intros; lra).
  rewrite (proj1 (Integral h f _ G F)). lra.
Qed.

Lemma integral_nonneg f : dominated g f -> (forall x, 0 <= f x) -> 0 <= I f.
Proof. intros F. apply (Integral f f 0 F F). Qed.

Lemma integral_le f h : dominated g f -> dominated g h -> (forall x, f x <= h x) -> I f <= I h.
Proof.
  intros F G Less. enough (0 <= I h - I f) by lra. rewrite <- integral_minus by assumption.
  apply integral_nonneg; [auto with dominated |]. intros x. specialize (Less x). lra.
Qed.

Lemma integral_sum {B} (l : list B) (f : B -> A -> R) : (forall i, In i l -> dominated g (f i)) ->
  I (fun x => sum l (fun i => f i x)) = sum l (fun i => I (f i)).
Proof.
  induction l as [| i l IH]; intros Each; [exact integral_zero |].
  rewrite sum_cons, <- IH by auto with datatypes. apply (integral_plus (f i)); auto with datatypes dominated.
Qed.
End Integral.

(** Laws *)

Definition bounded_on {A} (p : A -> Prop) (f : A -> R) := exists M, forall a, p a -> Rabs (f a) <= M.

(* [law f] is the mean of f, and every outcome has the property p. *)
Record is_law_on {A} (p : A -> Prop) (law : (A -> R) -> R) : Prop := {
  law_constant : forall c, law (fun _ => c) = c;
  law_linear : forall c f g, bounded_on p f -> bounded_on p g ->
    law (fun a => c * f a + g a) = c * law f + law g;
  law_le : forall f g, bounded_on p f -> bounded_on p g -> (forall a, p a -> f a <= g a) -> law f <= law g;
}.
Arguments law_constant {A p law}.
Arguments law_linear {A p law}.
Arguments law_le {A p law}.
Notation is_law := (is_law_on (fun _ => True)).

Section BoundedOn.
Context {A : Type} (p : A -> Prop).

Lemma bounded_on_between low high f : (forall a, p a -> low <= f a <= high) -> bounded_on p f.
Proof. intros Range. exists (Rabs low + Rabs high). intros a Within%Range. split_Rabs; lra. Qed.

Lemma bounded_everywhere f : is_bounded f -> bounded_on p f.
Proof. intros [M Within]. exists (M * 1). auto. Qed.

Lemma bounded_on_constant c : bounded_on p (fun _ => c).
Proof. apply bounded_everywhere, bounded_constant. Qed.

Lemma bounded_on_indicator event : bounded_on p (fun a => indicator (event a)).
Proof. apply (bounded_on_between 0 1). intros a _. decide_events; lra. Qed.

Lemma bounded_on_plus f g : bounded_on p f -> bounded_on p g -> bounded_on p (fun a => f a + g a).
Proof. intros [M F] [N G]. exists (M + N). intros a Has. specialize (F a Has). specialize (G a Has). split_Rabs; lra. Qed.

Lemma bounded_on_minus f g : bounded_on p f -> bounded_on p g -> bounded_on p (fun a => f a - g a).
Proof. intros [M F] [N G]. exists (M + N). intros a Has. specialize (F a Has). specialize (G a Has). split_Rabs; lra. Qed.

Lemma bounded_on_times f g : bounded_on p f -> bounded_on p g -> bounded_on p (fun a => f a * g a).
Proof.
  intros [M F] [N G]. exists (M * N). intros a Has. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
Qed.
End BoundedOn.

#[export] Hint Resolve bounded_on_constant bounded_on_indicator bounded_on_plus bounded_on_minus bounded_on_times
  bounded_everywhere : dominated.

Section Law.
Context {A : Type} {p : A -> Prop} {law : (A -> R) -> R} (Law : is_law_on p law).

Lemma law_plus f g : bounded_on p f -> bounded_on p g -> law (fun a => f a + g a) = law f + law g.
Proof. intros F G. rewrite <- (Rmult_1_l (law f)), <- (law_linear Law) by easy. apply mean_ext. intros. lra. Qed.

Lemma law_scale c f : bounded_on p f -> law (fun a => c * f a) = c * law f.
Proof.
  intros F. rewrite (mean_ext law _ (fun a => c * f a + 0)) by (intros; lra).
  rewrite (law_linear Law), (law_constant Law) by auto with dominated. lra.
Qed.

Lemma law_minus f g : bounded_on p f -> bounded_on p g -> law (fun a => f a - g a) = law f - law g.
Proof.
  intros F G. rewrite (mean_ext law _ (fun a => -1 * g a + f a)), (law_linear Law) by (easy || intros; lra). lra.
Qed.

Lemma law_between low high f : (forall a, p a -> low <= f a <= high) -> low <= law f <= high.
Proof.
  intros Range. pose proof (bounded_on_between _ _ _ _ Range). split.
  - rewrite <- (law_constant Law low). apply (law_le Law); auto with dominated. apply Range.
  - rewrite <- (law_constant Law high). apply (law_le Law); auto with dominated. apply Range.
Qed.

Lemma law_abs M f : (forall a, p a -> Rabs (f a) <= M) -> Rabs (law f) <= M.
Proof. intros Range. apply Rabs_le, law_between. intros a Within%Range. split_Rabs; lra. Qed.

(* One law, and then another that depends on its outcome. *)
Lemma law_bind {B} (q : B -> Prop) (next : A -> (B -> R) -> R) :
  (forall a, p a -> is_law_on q (next a)) -> is_law_on q (fun f => law (fun a => next a f)).
Proof.
  intros Next.
  assert (Bounded : forall f, bounded_on q f -> bounded_on p (fun a => next a f)).
  { intros f [M Range]. exists M. intros a Has%Next. apply Rabs_le.
    split; [rewrite <- (law_constant Has (- M)) | rewrite <- (law_constant Has M)].
    all: apply (law_le Has); auto with dominated; try now exists M.
    all: intros b Within%Range; split_Rabs; lra. }
  split.
  - intros c. apply Rle_antisym; apply (law_between c c); intros a Has%Next; rewrite (law_constant Has); lra.
  - intros c f g F G. rewrite <- (law_linear Law) by auto.
    apply Rle_antisym; apply (law_le Law); auto 6 with dominated.
    all: intros a Has%Next; rewrite (law_linear Has) by assumption; lra.
  - intros f g F G Less. apply (law_le Law); auto. intros a Has%Next. now apply (law_le Has).
Qed.
End Law.

Lemma point_is_law {A} (p : A -> Prop) a : p a -> is_law_on p (fun f => f a).
Proof. intros Has. split; auto. Qed.

Lemma coins_are_law {A} (coins : Chance A) p : surely coins p -> is_law_on p (E coins).
Proof. intros Sure. split; auto using E_constant, E_linear. Qed.

Lemma bounded_of_true {A} (f : A -> R) : bounded_on (fun _ => True) f -> is_bounded f.
Proof. intros [M Within]. exists M. intros x. rewrite Rmult_1_r. now apply Within. Qed.

Lemma integral_is_law {A} (I : (A -> R) -> R) : is_integral (fun _ => 1) I -> I (fun _ => 1) = 1 -> is_law I.
Proof.
  intros Integral Total. split.
  - intros c. rewrite <- (Rmult_1_r c), (integral_scale Integral c (fun _ => 1)), Total; auto with dominated.
  - intros c f g F%bounded_of_true G%bounded_of_true. now apply Integral.
  - intros f g F%bounded_of_true G%bounded_of_true Less. apply (integral_le Integral); auto.
Qed.
