(* On rationals, each algorithm draws and returns what it does on the same numbers as reals. *)

From Proofs Require Import Arithmetic.
From Proofs Require Export Relating RelatingExperiments.
Open Scope R_scope.

(** The operations *)

Lemma Q2R_reduced a : Q2R (Qred a) = Q2R a.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_whole z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_quotient a b : Q2R (a / b) = Q2R a / Q2R b.
Proof.
  destruct (Qeq_dec b 0) as [Zero | Other]; [| now apply Q2R_div].
  rewrite (Qeq_eqR b 0 Zero), (Qeq_eqR (a / b) 0), RMicromega.Q2R_0
    by (rewrite Zero; apply Qmult_0_r).
  unfold Rdiv. rewrite Rinv_0. lra.
Qed.

Lemma Q2R_ceiling a : Z.to_nat (Qceiling a) = round_up (Q2R a).
Proof.
  pose proof (Qle_Rle _ _ (Qle_ceiling a)) as Above.
  pose proof (Qlt_Rlt _ _ (Qceiling_lt a)) as Near.
  rewrite Q2R_whole in Above, Near. rewrite minus_IZR in Near. unfold round_up.
  rewrite <- (tech_up (- Q2R a) (1 - Qceiling a)); [f_equal; lia | |]; rewrite minus_IZR; lra.
Qed.

Lemma related_whole : carries_over (@whole).
Proof. intros z _ <-. apply Q2R_whole. Qed.

Lemma related_natural : carries_over (@natural).
Proof. intros k _ <-. on_reals. rewrite INR_IZR_INZ. apply Q2R_whole. Qed.

Lemma related_add : carries_over (@add).
Proof. intros a _ <- b _ <-. apply (eq_trans (Q2R_reduced _)), Q2R_plus. Qed.

Lemma related_sub : carries_over (@sub).
Proof. intros a _ <- b _ <-. apply (eq_trans (Q2R_reduced _)), Q2R_minus. Qed.

Lemma related_mul : carries_over (@mul).
Proof. intros a _ <- b _ <-. apply (eq_trans (Q2R_reduced _)), Q2R_mult. Qed.

Lemma related_div : carries_over (@div).
Proof. intros a _ <- b _ <-. apply (eq_trans (Q2R_reduced _)), Q2R_quotient. Qed.

Lemma related_at_most : carries_over (@at_most).
Proof.
  intros a _ <- b _ <-. apply eq_true_iff_eq. rewrite at_most_true.
  split; [intros Below%Qle_bool_iff; now apply Qle_Rle | intros Below%Rle_Qle;
      now apply Qle_bool_iff].
Qed.

Lemma related_ceiling : carries_over (@ceiling).
Proof. intros a _ <-. apply Q2R_ceiling. Qed.

Lemma related_ceiling_log : carries_over (@ceiling_log).
Proof. now intros base _ <- x _ <-. Qed.

Lemma related_ceiling_ln : carries_over (@ceiling_ln).
Proof. now intros cap _ <- a _ <- b _ <-. Qed.

#[local] Hint Resolve related_whole related_natural related_add related_sub related_mul related_div
  related_at_most related_ceiling related_ceiling_log related_ceiling_ln : related.

(** The recursive definitions, each by induction. [relate] unfolds the others. *)

(* Name the next two arguments. *)
Ltac arguments := let a := fresh "a" in intros a ?; take_related a.
(* Induct on the next argument. *)
Ltac on_list := let Lists := fresh in intros ? ? Lists; induction Lists.
Ltac on_count := let k := fresh in intros k _ <-; induction k.

Section Polymorphic.
Context {A A' B B' : Type} {first : Related A A'} {second : Related B B'}.

Lemma related_sum : related (@sum Q with_true_logarithms A) (@sum R reals A').
Proof. on_list; arguments; cbn [sum]; relate. Qed.

Lemma related_largest : related (@largest Q with_true_logarithms A) (@largest R reals A').
Proof. on_list; arguments; cbn [largest]; relate. Qed.

Lemma related_for_each : related (@for_each Q A B) (@for_each R A' B').
Proof. on_list; arguments; cbn [for_each]; relate. Qed.

Lemma related_independent : related (@independent Q A) (@independent R A').
Proof. on_count; arguments; cbn [independent]; relate. Qed.

Lemma related_each : related (@each Q A B) (@each R A' B').
Proof. on_list; arguments; cbn [each]; relate. Qed.

Lemma related_try_in_turn : related (@try_in_turn Q A B) (@try_in_turn R A' B').
Proof. on_list; arguments; cbn [try_in_turn]; relate. Qed.

Lemma related_run : related (fun w d => @run Q w d A) (fun w d => @run R w d A').
Proof.
  intros w w' Semi d d' Apart price _ <-%plain program program' Same.
  induction Same as [a b Results | question next next' _ IH | k p p' next next' Chances _ IH]; cbn [run].
  - relate.
  - apply related_bind; [| relate].
    destruct question as [i j | i j]; cbn [reply fst snd];
      rewrite <- ?(Semi _ _ eq_refl _ _ eq_refl), <- ?(Apart _ _ eq_refl _ _ eq_refl); apply IH.
  - now constructor.
Qed.
End Polymorphic.

#[local] Hint Resolve related_sum related_largest related_for_each related_independent
  related_each related_try_in_turn : related.

(* These are used so often that it pays to relate them once. *)
Lemma related_larger : carries_over (@larger).     Proof. relate. Qed.
Lemma related_argmin : carries_over (@argmin).     Proof. relate. Qed.
Lemma related_tabulate : carries_over (@tabulate). Proof. relate. Qed.
Lemma related_mass : carries_over (@mass).         Proof. relate. Qed.
Lemma related_uniform : carries_over (@uniform).   Proof. relate. Qed.

#[local] Hint Resolve related_larger related_argmin related_tabulate related_mass related_uniform
  : related.

Lemma related_without_replacement : carries_over (@without_replacement).
Proof. on_count; arguments; cbn [without_replacement]; relate. Qed.

Lemma related_insert : carries_over (@insert).
Proof. do 2 arguments. on_list; cbn [insert]; relate. Qed.

Lemma related_longest_good : carries_over (@longest_good).
Proof. do 2 arguments. on_count; cbn [longest_good]; relate. Qed.

Lemma related_ask_all : carries_over (@ask_all).
Proof. relate. Qed.

Lemma related_eliminate : carries_over (@eliminate).
Proof. do 2 arguments. on_count; arguments; cbn [eliminate]; relate. Qed.

Lemma related_climb : carries_over (@climb).
Proof. do 3 arguments. on_count; do 3 arguments; cbn [climb]; relate. Qed.

Lemma related_scan_survivors : carries_over (@scan_survivors).
Proof. do 2 arguments. on_count; arguments; cbn [scan_survivors]; relate. Qed.

Lemma related_first_low : carries_over (@first_low).
Proof. do 4 arguments. intros suspects _ <-%plain. induction suspects; cbn [first_low]; relate. Qed.

Lemma related_counted_rounds : carries_over (@counted_rounds).
Proof. do 2 arguments. on_count; arguments; cbn [counted_rounds]; relate. Qed.

Lemma related_scan_until_proved : carries_over (@scan_until_proved).
Proof.
  do 3 arguments. intros scanned _ <-%plain waiting _ <-%plain. revert scanned.
  induction waiting as [| k later IH]; intros scanned; cbn [scan_until_proved]; relate.
Qed.

#[local] Hint Resolve related_without_replacement related_insert related_longest_good
  related_ask_all related_eliminate related_scan_survivors related_first_low related_counted_rounds
  related_climb related_scan_until_proved : related.

(* mixture-lp uses these several times. *)
Lemma related_mixture_weights : carries_over (@mixture_weights). Proof. relate. Qed.
Lemma related_better_of : carries_over (@better_of).             Proof. relate. Qed.

#[local] Hint Resolve related_mixture_weights related_better_of : related.

Lemma related_halve : carries_over (@halve).
Proof. do 3 arguments. on_count; do 4 arguments; cbn [halve]; relate. Qed.

Lemma related_first_reaching : carries_over (@first_reaching).
Proof. relate. Qed.

#[local] Hint Resolve related_halve related_first_reaching : related.

Lemma related_solve_threshold : carries_over (@solve_threshold).
Proof. do 2 arguments. on_count; do 2 arguments; cbn [solve_threshold]; relate. Qed.

Lemma related_bisect : carries_over (@bisect).
Proof. on_count; do 4 arguments; cbn [bisect]; relate. Qed.

Lemma related_quantile_rounds : carries_over (@quantile_rounds).
Proof. do 2 arguments. on_count; arguments; cbn [quantile_rounds]; relate. Qed.

Lemma related_slide : carries_over (@slide).
Proof. do 3 arguments. on_count; do 2 arguments; cbn [slide]; relate. Qed.

Lemma related_find_prompter : carries_over (@find_prompter).
Proof. do 3 arguments. on_count; do 4 arguments; cbn [find_prompter]; relate. Qed.

#[local] Hint Resolve related_find_prompter : related.

Lemma related_settled_bucket : carries_over (@settled_bucket).
Proof. do 5 arguments. on_count; do 3 arguments; cbn [settled_bucket]; relate. Qed.

#[local] Hint Resolve related_settled_bucket : related.

Lemma related_play {A A'} {states : Related A A'} : related (@play Q A) (@play R A').
Proof.
  arguments. intros state state' States xs xs' Samples. revert state state' States.
  induction Samples as [| x x' xs xs' Heads _ Later]; intros state state' States; cbn [play].
  - relate.
  - apply related_bind; [relate | exact Later].
Qed.

(** Parts of the weighted methods that recur *)

Section Points.
Context {X X' : Type} {points : Related X X'}.

Lemma related_low_quantile : related (@low_quantile Q X with_true_logarithms) (@low_quantile R X' reals).
Proof. relate. Qed.

Lemma related_high_quantile : related (@high_quantile Q X with_true_logarithms) (@high_quantile R X' reals).
Proof. relate. Qed.

Lemma related_test : related (@test Q X with_true_logarithms) (@test R X' reals).
Proof. relate. Qed.
End Points.

#[local] Hint Resolve related_solve_threshold related_bisect related_quantile_rounds related_slide
  related_play related_low_quantile related_high_quantile related_test : related.

Lemma related_two_rounds : carries_over (fun T => @two_rounds T nat).
Proof. do 3 arguments. on_count; do 3 arguments; cbn [two_rounds]; relate. Qed.

#[local] Hint Resolve related_two_rounds : related.

Theorem bridge_holds : bridge_statement.
Proof. unfold bridge_statement. split; [intros; apply related_run | repeat apply conj; relate]. Qed.
