(* Experiments in rounds, of which each sees something that depends on the state, and moves it on. *)

From Proofs Require Export Experimenting Martingales.

Section Task.
Context {task : Task}.
Local Notation Trial := (Experiment R X).

(** The densities at a point *)

Definition profile_at x := map (fun i => H i x) (below n).

Lemma profile_at_eq x i : (i < n)%nat -> density_in i (profile_at x) = H i x.
Proof. apply (tabulate_eq n (fun i => H i x)). Qed.

Lemma expect_densities_at x f : expect (densities_at n x) f = f (profile_at x).
Proof.
  unfold densities_at, profile_at. revert f. induction (below n) as [| i l IH]; intros f; [reflexivity |].
  cbn [in_turn go_on expect]. now rewrite expect_go_on, IH.
Qed.

Lemma always_densities_at x : always (densities_at n x) (eq (profile_at x)).
Proof.
  eapply always_weaken; [apply (always_in_turn _ _ (fun i h => h = H i x)); reflexivity |].
  unfold profile_at. induction 1; simpl; congruence.
Qed.

(** The densities at a sample of P, and at a draw from a mixture of the candidates *)

Definition two_profiles q : Trial (list R * list R) :=
  at_X <<- Sample (densities_at n); source <<- flip (draw n q); at_Y <<- DrawFrom source (densities_at n);
  Finish (at_X, at_Y).

Lemma always_two_profiles q (p : _ -> Prop) :
  (forall x y, p (profile_at x, profile_at y)) -> always (two_profiles q) p.
Proof.
  intros Each x. eapply always_go_on; [apply always_densities_at |]. intros _ <- source _ y.
  eapply always_go_on; [apply always_densities_at |]. intros _ <-. apply Each.
Qed.

Lemma expect_two_profiles q g : expect (two_profiles q) g
  = P (fun x => E (draw n q) (fun i => under (H (i mod n)) (fun y => g (profile_at x, profile_at y)))).
Proof.
  unfold two_profiles. cbn [go_on expect]. apply mean_ext. intros x. rewrite expect_go_on, expect_densities_at.
  cbn [draw flip go_on expect]. apply mean_ext. intros i. apply mean_ext. intros y.
  now rewrite expect_go_on, expect_densities_at.
Qed.

Lemma expect_at_sample (Valid : valid) q g :
  expect (two_profiles q) (fun seen => g (fst seen)) = P (fun x => g (profile_at x)).
Proof.
  rewrite expect_two_profiles. apply mean_ext. intros x. cbn [fst].
  rewrite (E_ext _ _ (fun _ => g (profile_at x))); [apply E_constant |]. intros i.
  assert (I : (i mod n < n)%nat) by (apply Nat.mod_upper_bound; pose proof (several Valid); lia).
  apply (law_constant (density_is_law Valid _ (candidate_valid Valid _ I))).
Qed.

Lemma expect_at_draw (Valid : valid) q g : distribution n q -> is_bounded (fun y => g (profile_at y)) ->
  expect (two_profiles q) (fun seen => g (snd seen)) = under (mix n q H) (fun y => g (profile_at y)).
Proof.
  intros Weights Bounded. rewrite expect_two_profiles. cbn [snd].
  rewrite (law_constant (truth_valid Valid)), E_draw, (under_mix Valid) by assumption.
  apply sum_ext. intros i I%in_below. now rewrite Nat.mod_small.
Qed.

(** All that is seen in t rounds *)

Context {State Seen : Type} (look : State -> Trial Seen) (advance : State -> Seen -> State).

Fixpoint history t state : Trial (list Seen) :=
  match t with
  | O => Finish []
  | S t' => x <<- look state; later <<- history t' (advance state x); Finish (x :: later)
  end.

Lemma expect_history t : forall state f,
  expect (history t state) f = walk_mean (fun from => expect (look from)) advance t state f.
Proof.
  induction t as [| t IH]; intros state f; [reflexivity |]. cbn [history walk_mean].
  rewrite expect_go_on. apply mean_ext. intros x. now rewrite expect_go_on, IH.
Qed.

Lemma expect_in_rounds round t f :
  (forall state g, expect (round state) g = expect (look state) (fun x => g (advance state x))) ->
  forall state, expect (in_rounds t round state) f = expect (history t state) (fun seen => f (fold_left advance seen state)).
Proof.
  intros Round. induction t as [| t IH]; intros state; [reflexivity |]. cbn [in_rounds history].
  rewrite !expect_go_on, Round. apply mean_ext. intros x. now rewrite expect_go_on, IH.
Qed.

Variables (live : State -> Prop) (possible : Seen -> Prop).
Hypothesis sees : forall state, live state -> always (look state) possible.
Hypothesis stays : forall state x, live state -> possible x -> live (advance state x).

Lemma always_history t : forall state, live state ->
  always (history t state) (fun seen => length seen = t /\ Forall possible seen).
Proof.
  induction t as [| t IH]; intros state Live; [now split |].
  apply (always_go_on _ _ _ _ (sees state Live)). intros x Possible.
  apply (always_go_on _ _ _ _ (IH _ (stays _ _ Live Possible))). intros later [<- Later]. simpl. auto.
Qed.

(* Azuma's inequality, for the terms of the rounds less what they are at most on average. *)
Lemma probably_total_within (Valid : valid) first (term : State * Seen -> R) (mean : State -> R) low width risk :
  live first -> 0 < width -> 0 < risk < 1 ->
  (forall state, live state -> expect (look state) (fun x => term (state, x)) <= mean state) ->
  (forall state x, live state -> possible x -> low <= term (state, x) <= low + width) ->
  probably risk (history s first) (fun seen => let total := sum (moves advance first seen) in
    total term - total (fun move => mean (fst move)) <= INR s * deviation width (INR s) risk).
Proof.
  intros First Width Risk Mean Range.
  apply (probably_weaken Valid risk _ _ (fun seen => sum (moves advance first seen) (fun move => term move - mean (fst move))
    <= INR s * deviation width (INR s) risk)); [| lra | intros seen; now rewrite sum_minus].
  unfold probably. rewrite chance_eq, expect_history. apply (azuma_of_laws _ _ live); auto using some_samples.
  intros state Live. pose proof (expect_is_law_on Valid _ _ (sees state Live)) as Law.
  specialize (Mean state Live). specialize (fun x => Range state x Live) as Within.
  exists possible, (low - mean state). cbn [fst]. split; [exact Law | split].
  - rewrite (law_minus Law), (law_constant Law); [lra | exact (bounded_on_between _ _ _ _ Within) | auto with dominated].
  - intros x Possible. specialize (Within x Possible). split; [auto | lra].
Qed.

(* The same, for what they are at least on average. *)
Lemma probably_total_reaches (Valid : valid) first (term : State * Seen -> R) (mean : State -> R) low width risk :
  live first -> 0 < width -> 0 < risk < 1 ->
  (forall state, live state -> mean state <= expect (look state) (fun x => term (state, x))) ->
  (forall state x, live state -> possible x -> low <= term (state, x) <= low + width) ->
  probably risk (history s first) (fun seen => let total := sum (moves advance first seen) in
    total (fun move => mean (fst move)) - total term <= INR s * deviation width (INR s) risk).
Proof.
  intros First Width Risk Mean Range. eapply (probably_weaken Valid); [| apply Rle_refl |].
  - apply (probably_total_within Valid first (fun move => -1 * term move) (fun state => -1 * mean state)
      (- low - width) width risk); try assumption.
    + intros state Live. rewrite (law_scale (expect_is_law_on Valid _ _ (sees state Live))).
      * specialize (Mean state Live). lra.
      * exact (bounded_on_between _ _ _ _ (fun x => Range state x Live)).
    + intros state x Live Possible. specialize (Range state x Live Possible). lra.
  - intros seen. cbv beta zeta. rewrite (sum_scale _ (-1) term), (sum_scale _ (-1)). lra.
Qed.
End Task.
